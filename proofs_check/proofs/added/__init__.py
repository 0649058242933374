"""The proofs of the results that this project adds to the paper's."""
