"""A proof of how far each rounded play lies from the real-number algorithm's."""

from collections.abc import Iterable, Iterator
from itertools import tee
from typing import NamedTuple

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, Undecided, Unsupported, lower, upper
from ..arithmetic.exact import Exact
from ..arithmetic.rationals import Vector, short_repr, to_digits
from ..arithmetic.rounding import DEFAULT_BITS
from ..limits import MAX_CERTIFY_BITS
from .format import Scenario
from .run import Round, run

_FRUITLESS_TRIES = 3  # doublings of the precision that may all stop at one branch


class Certificate(NamedTuple):
    """Either a proved bound on the max-norm error of the play, or the reason for having none."""

    error: Exact | None
    why_not: str | None = None

    def __repr__(self) -> str:
        return short_repr(self)


def certify(scenario: Scenario) -> Iterator[tuple[Round, Certificate]]:
    """The reference's trace, each round with its certificate."""
    trace, copy = tee(run(scenario))
    return zip(trace, certificates(scenario, copy))


def certificates(scenario: Scenario, trace: Iterable[Round]) -> Iterator[Certificate]:
    enclosures = _enclosures(scenario)
    why_not = None
    for record in trace:
        if why_not is None:
            try:
                box = next(enclosures)
            except Undecided as obstacle:
                why_not = f"in round {record.t - 1}, {obstacle}"
            else:
                error = max(max(x - low, high - x) for x, (low, high) in zip(record.x, box))
                yield Certificate(mpq(*to_digits(error, 3, +1).as_integer_ratio()))
                continue
        yield Certificate(None, why_not)


def _enclosures(scenario: Scenario) -> Iterator[list[Vector]]:
    """The ends of each coordinate of each real-number play.

    When the balls grow wide or fail to settle a branch, the run starts again with twice the bits.
    """
    precision = scenario.setup.precision or DEFAULT_BITS
    narrow = scenario.setup.D / 2 ** (precision + 8)
    bits, done, fruitless = 2 * precision, 0, 0
    while done < len(scenario.losses):
        try:
            for t, box in enumerate(_ball_run(scenario, bits), 1):
                if t > done:
                    if bits < MAX_CERTIFY_BITS and any(high - low > narrow for low, high in box):
                        break
                    done, fruitless = t, 0
                    yield box
        except Undecided as obstacle:
            fruitless += 1
            final = isinstance(obstacle, Unsupported) or bits >= MAX_CERTIFY_BITS
            if final or fruitless >= _FRUITLESS_TRIES:
                raise
        bits = min(2 * bits, MAX_CERTIFY_BITS)


def _ball_run(scenario: Scenario, bits: int) -> Iterator[list[Vector]]:
    with Enclosing(bits) as reals:
        running = scenario.setup.start_playing(reals)
    for previous in (None, *scenario.losses[:-1]):
        with reals:  # left before each yield, since the precision is global
            if previous is not None:
                running.update(previous)
            box: list[Vector] = [(lower(x), upper(x)) for x in running.predict()]
        yield box
