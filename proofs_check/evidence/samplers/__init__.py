"""Properties of the code that the link does not translate, for `sampling.py` to try.

A sampler takes seeded random numbers and a dimension. It yields properties, each in words and with
whether it held.
"""
