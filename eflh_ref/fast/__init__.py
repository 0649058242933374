"""The NumPy engine: the same algorithms in floating point, apart from the reference."""
