"""What the tests found, for the summary."""

from collections import Counter, defaultdict

from proofs_check.evidence.second_solver import summary
from proofs_check.live.tally import Tally

outcomes = {}
tallies = defaultdict(Tally)
ties = []
cvc5 = Counter()
samples = Counter()  # for each statement, the values at which its hypotheses were met


def remarks():
    yield from (tie.line() for tie in ties)
    if cvc5:
        yield summary(cvc5)
    if samples:
        yield (
            f"Cross-check, not proof: {len(samples)} statements and facts were "
            f"evaluated directly at {samples.total():,} sets of values."
        )
    yield "Details: python -m proofs_check theorem-3"
