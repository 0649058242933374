"""The one function through which these tests use the proof checker."""

from proofs_check.claims import outcome_of

from ... import evidence


def verdict(claim):
    """Check the proofs and counterexamples of a claim, and return what they establish.

    `claim` is a row of the table of verdicts, such as "lemma-4". The result has the verdict on the
    claim as it is printed and, if the claim needs a repair, the verdict on the repaired claim.
    """
    outcome = outcome_of(claim)
    evidence.outcomes[claim] = outcome
    assert outcome.as_recorded, outcome.failures or f"claims.py expects {outcome.claim.expected}"
    if outcome.repaired is None:
        return {"as printed": outcome.printed}
    return {"as printed": outcome.printed, "repaired": outcome.repaired}
