"""The proofs of the paper's claims, as printed or as repaired. None uses a result of `added`."""
