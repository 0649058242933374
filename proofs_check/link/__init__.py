"""The link: a proof that the source code of the algorithms is the model.

The code is run on the checker's terms in place of numbers, from the model's state in a round t.
What it ends with must be the model's state in round t + 1. A sceptic reads these files, in order.

- `values.py`: the code's objects and lists, with terms inside them.
- `classes.py`: which classes have objects that only hold their fields.
- `primitives.py`: what the functions mean whose source is not translated.
- `source.py`: which code Python would run for a name.
- `obligations.py`: what must be proved for a value of the code to be the model's.
- `translator.py`: what each piece of Python means.
- `parts.py`: the model's state, and the runs of the code that are held to it.
- `check.py` hands every obligation to the checker.

`proofs.py` proves the obligations. The checker confirms it, so it need not be read.
"""
