"""The verdicts and proofs for people and programs. Nothing here decides anything."""
