"""The shipped test vectors, and the code that makes them.

`ordinary`, `extremes`, `on_request` and `fields` say what each vector is to contain. `drawing`
draws a game that contains it, and `generator` writes the file.
"""
