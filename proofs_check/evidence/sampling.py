"""Samples of the code that the link does not translate. They can only find mistakes."""

from dataclasses import dataclass, field
from functools import cache
from random import Random

from .samplers import arithmetic, domains, learners, losses
from .time_limit import time_limit

DIMENSIONS = (*range(1, 9), 13, 40)
# Each sampler has the dimensions that it is run in. Exact work with matrices is slow in many.
SAMPLERS = {
    arithmetic.vectors: DIMENSIONS,
    arithmetic.functions: DIMENSIONS,
    arithmetic.rounding: DIMENSIONS,
    domains.projections: DIMENSIONS,
    domains.projections_in_norm: DIMENSIONS[:-1],
    domains.shortcuts: DIMENSIONS[:-1],
    losses.losses: DIMENSIONS,
    learners.inner_games: DIMENSIONS,
    learners.choices: (1, 5),
    learners.rounded_games: (1,),
    learners.long_games: (1,),
    learners.schedules: (1,),
}
_UNSOUND = "THE CODE IS NOT AS THE PROOFS ASSUME, so no verdict above can be relied on for it."


@dataclass
class Samples:
    """How many times a sampler was run, how many properties held, and what failed."""

    runs: int = 0
    held: int = 0
    failures: list[str] = field(default_factory=list)

    def line(self) -> str:
        """The result in words, with a line for each failure."""
        if self.failures:
            return "\n".join([_UNSOUND, *(f"A SAMPLE FAILS: {text}" for text in self.failures)])
        return (
            "Rounding, projections, shortcuts and losses are sampled, not proved: "
            f"{self.held:,} samples held, in 1 to {DIMENSIONS[-1]} dimensions."
        )


@cache
def take_samples() -> Samples:
    """Run each sampler, up to its first failure."""
    samples = Samples()
    for sampler, dimensions in SAMPLERS.items():
        try:
            for d in dimensions:
                samples.runs += 1
                with time_limit():
                    for words, holds in sampler(Random(d), d):
                        if not holds:
                            raise ValueError(f"it is not so that {words}")
                        samples.held += 1
        except Exception as error:  # Edited code can fail in any way at all.
            why = str(error) if type(error) is ValueError else repr(error)
            samples.failures.append(f"{sampler.__name__}, in dimension {d}: {why}")
    return samples
