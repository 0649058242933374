"""All evidence but the proofs, and the rule that turns evidence into a verdict."""
