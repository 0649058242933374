"""The shipped test vectors, and the `generator` that computes their plays afresh."""
