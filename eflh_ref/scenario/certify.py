"""A proof of how far each rounded play lies from the real-number algorithm's."""

from collections.abc import Iterable, Iterator
from itertools import islice, tee
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from ..arithmetic.enclosures import Enclosing, Undecided, Unsupported, lower, upper
from ..arithmetic.exact import Exact
from ..arithmetic.formatting import to_digits
from ..arithmetic.rationals import Number
from ..arithmetic.reprs import short_repr
from ..arithmetic.rounding import DEFAULT_BITS
from ..limits import MAX_CERTIFY_BITS
from .format import Scenario
from .run import Round, run

# After this many precisions have stopped at the same branch, it is taken to be an exact tie.
_TRIES_AT_ONE_BRANCH = 3

# The lower and the upper end of each coordinate of a play.
_EnclosedPlay: TypeAlias = list[tuple[Number, Number]]


class Certificate(NamedTuple):
    """What is proved about one play of the reference. One of the two fields is None."""

    error: Exact | None  # no coordinate is farther than this from the real-number algorithm's
    why_not: str | None = None  # the reason for which no bound could be proved

    def __repr__(self) -> str:
        return short_repr(self)


def certify(scenario: Scenario) -> Iterator[tuple[Round, Certificate]]:
    """Play a scenario exactly, and give each round with a proved bound on its rounding error."""
    trace, copy = tee(run(scenario))
    return zip(trace, certificates(scenario, copy))


def certificates(scenario: Scenario, trace: Iterable[Round]) -> Iterator[Certificate]:
    """A certificate for each round of `trace`. Once one round has no bound, no later one has."""
    enclosed_plays = _narrow_enclosures(scenario)
    why_not = None
    for record in trace:
        if why_not is None:
            try:
                enclosed = next(enclosed_plays)
            except Undecided as obstacle:
                why_not = f"in round {record.t - 1}, {obstacle}"
        if why_not is None:
            error = max(max(x - low, high - x) for x, (low, high) in zip(record.x, enclosed))
            rounded_up = to_digits(error, 3, direction=+1)
            yield Certificate(mpq(*rounded_up.as_integer_ratio()))
        else:
            yield Certificate(None, why_not)


def _narrow_enclosures(scenario: Scenario) -> Iterator[_EnclosedPlay]:
    """An enclosure of each real-number play, well below the scenario's precision in width.

    When they grow too wide, or cannot decide a branch, the run starts again with twice the bits.
    """
    precision = scenario.setup.precision or DEFAULT_BITS
    widest = scenario.setup.D / 2 ** (precision + 8)
    bits = 2 * precision
    rounds_done = 0
    failed_tries = 0
    while rounds_done < len(scenario.losses):
        is_last_try = bits >= MAX_CERTIFY_BITS
        try:
            for enclosed in islice(_run_on_enclosures(scenario, bits), rounds_done, None):
                is_too_wide = any(high - low > widest for low, high in enclosed)
                if is_too_wide and not is_last_try:
                    break
                rounds_done += 1
                failed_tries = 0
                yield enclosed
        except Undecided as obstacle:
            failed_tries += 1
            is_hopeless = isinstance(obstacle, Unsupported) or failed_tries >= _TRIES_AT_ONE_BRANCH
            if is_hopeless or is_last_try:
                raise
        bits = min(2 * bits, MAX_CERTIFY_BITS)


def _run_on_enclosures(scenario: Scenario, bits: int) -> Iterator[_EnclosedPlay]:
    """The plays of the scenario's algorithm, computed on enclosures of this precision."""
    with Enclosing(bits) as reals:
        running = scenario.setup.start_playing(reals)
    for previous_loss in (None, *scenario.losses[:-1]):
        with reals:  # Arb's precision is global, so the block is left before each yield.
            if previous_loss is not None:
                running.update(previous_loss)
            enclosed = [(lower(x), upper(x)) for x in running.predict()]
        yield enclosed
