"""Shows the verdicts and the proofs to people and to programs. Nothing here decides a verdict."""
