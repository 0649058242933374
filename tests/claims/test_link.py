"""The code is the model. This is what makes the other verdicts ones about the code that runs.

On real numbers, the source of each algorithm begins in the model's first state, and each round
takes it to the model's next one. If that proof fails, each claim about that code has the verdict
"model only" in place of "proved", and its test fails too.

The rounding, the projections, the shortcuts and the losses are not translated. They are sampled.
"""

from proofs_check.evidence.sampling import take_samples

from .. import evidence
from .support.verdicts import verdict


def test_verdict():
    """Run the machine check, which docs/proofs/link.md explains."""
    assert verdict("link") == {"as printed": "proved"}


def test_property_the_rest_of_the_code_is_as_the_model_assumes():
    samples = take_samples()
    evidence.remarks.append(samples.line())
    assert samples.failures == []
