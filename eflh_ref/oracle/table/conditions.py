"""The columns of the table: the conditions in which programs break.

A part *meets* a condition in a case if the condition holds of some step of the reference's run, and
the part's work in that step moves the next play by much more than the case's tolerance.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from gmpy2 import mpq

from ...arithmetic.formatting import to_digits
from ...arithmetic.rationals import Number, Vector
from ...arithmetic.rounding import Unrounded
from ...arithmetic.vectors import minus
from ...setting.domains import Ball, Simplex
from .steps import Step

OLD = 4096  # rounds
_EXTREME = mpq(10) ** 15
_MANY_CONSTRAINTS = 100


@dataclass(frozen=True)
class Condition:
    """One column of the table."""

    name: str  # for a report
    words: str  # what `holds` asks, for the manual
    holds: Callable[[Step], object]
    impossible: Mapping[str, str] = field(default_factory=dict)  # why a row cannot meet it


def _is_wide(step: Step, least: int) -> bool:
    d = len(step.after)
    return d > least and d % 2 == 1 and _is_dense(step)


def _fills_its_blocks(step: Step) -> bool:
    d = len(step.after)
    return d >= 16 and d.bit_count() == 1 and _is_dense(step)


def _is_dense(step: Step) -> bool:
    vectors = step.data, step.after, minus(step.after, step.before)
    return all(3 * sum(map(bool, v)) >= 2 * len(v) for v in vectors)


def _is_many(step: Step, constraints: int) -> bool:
    is_one_enough = isinstance(step.setup.domain, Ball) and not step.setup.algorithm.is_reduction
    return constraints > (0 if is_one_enough else _MANY_CONSTRAINTS)


def _cascades(step: Step) -> bool:
    if not isinstance(step.setup.domain, Simplex):
        return False
    kept = list(step.aim)
    for _ in range(8):
        lowered_by = (sum(kept) - 1) / len(kept)
        if min(kept) >= lowered_by:
            return False
        kept = [entry for entry in kept if entry > lowered_by]
    return True


def _is_far_from_0(step: Step) -> bool:
    return bool(abs(step.after[0]) > 500 * step.setup.D)


def _has_long_numbers(step: Step) -> bool:
    def is_long(q: Number) -> bool:
        return bool(mpq(*to_digits(q, 30).as_integer_ratio()) != q)

    return is_long(step.setup.G) and is_long(step.setup.D) and any(map(is_long, step.data))


def _repeats_its_loss(step: Step) -> bool:
    last_four = step.scenario.losses[max(0, step.t - 4) : step.t]
    return step.age >= 4 and all(loss == step.loss for loss in last_four)


def _changes_kind(step: Step) -> bool:
    return step.age >= 2 and type(step.scenario.losses[step.t - 2]) is not type(step.loss)


def _has_ties(step: Step) -> bool:
    def is_tied(v: Vector) -> bool:
        return len(set(v)) < len(v)

    return len(step.data) <= 8 and is_tied(step.data) and is_tied(step.before)


def _is_loose(step: Step) -> bool:
    return bool(step.setup.D > 10 * step.setup.domain.diameter(Unrounded(16)))


def _is_a_line(step: Step) -> bool:
    return len(step.after) == (2 if isinstance(step.setup.domain, Simplex) else 1)


_NO_SCALE = dict.fromkeys(("simplex", "ons-on-simplex"), "A simplex's diameter is always √2.")
_NEAR_0 = dict.fromkeys(("simplex", "ons-on-simplex"), "A simplex lies within 1 of 0.")
_NO_NORM = dict.fromkeys(
    ("ons-on-box", "ons-on-ball"), "In one dimension, every norm gives the nearest point."
)

CONDITIONS = [
    Condition("middle age", "The expert is over 256 rounds old.", lambda step: step.age > 256),
    Condition("old age", "It is over 4,096 rounds old.", lambda step: step.age > OLD),
    Condition(
        "wide",
        "d is odd and over 32. Two thirds of the data, of the point and of the step are not 0.",
        partial(_is_wide, least=32),
    ),
    Condition(
        "very wide",
        "The same, with d over 256; or over 128 for ONS, which is limited to 200.",
        lambda step: _is_wide(step, 128 if step.is_newton else 256),
    ),
    Condition("power of 2", "The same, but d is a power of 2, from 16.", _fills_its_blocks),
    Condition(
        "active bounds",
        "Over 100 bounds are active, or a ball's one. For ONS, the nearest point meets none.",
        lambda step: _is_many(step, step.made_active),
    ),
    Condition(
        "freed bounds",
        "As many have been freed. For ONS on a box or a simplex, the nearest point meets them all.",
        lambda step: _is_many(step, step.freed),
    ),
    Condition(
        "late release",
        "A bound has been freed, after the active bounds stayed the same for over 250 rounds.",
        lambda step: step.held_for > 250,
    ),
    Condition(
        "cascade",
        "Lowering the coordinates to sum to 1, and dropping those below 0, takes over 8 passes.",
        _cascades,
        dict.fromkeys(("box", "ball", "ons-on-box", "ons-on-ball"), "Only a simplex has a sum."),
    ),
    Condition(
        "many experts",
        "Over 256 experts are alive.",
        lambda step: step.experts_alive > 256,
        {"basic": "Algorithm 1 keeps at most 4 experts of a level, and has 12 levels at most."},
    ),
    Condition(
        "huge horizon",
        "T is over 2³², and the expert's life is long enough to depend on T.",
        lambda step: step.setup.horizon > 2**32 and step.lifespan >= 512,
    ),
    Condition("tiny G", "G is under 10⁻¹⁵.", lambda step: step.setup.G * _EXTREME < 1),
    Condition("huge G", "G is over 10¹⁵.", lambda step: step.setup.G > _EXTREME),
    Condition("tiny D", "D is under 10⁻¹⁵.", lambda step: step.setup.D * _EXTREME < 1, _NO_SCALE),
    Condition("huge D", "D is over 10¹⁵.", lambda step: step.setup.D > _EXTREME, _NO_SCALE),
    Condition(
        "freed at tiny G",
        "G is under 10⁻¹⁵, and a bound has been freed.",
        lambda step: step.freed and step.setup.G * _EXTREME < 1,
    ),
    Condition(
        "freed at huge G",
        "G is over 10¹⁵, and a bound has been freed.",
        lambda step: step.freed and step.setup.G > _EXTREME,
    ),
    Condition("far from 0", "The point is over 500·D from 0.", _is_far_from_0, _NEAR_0),
    Condition(
        "long numbers",
        "G, D and the data have over 30 digits. Cutting the data to 6 changes the plays.",
        _has_long_numbers,
    ),
    Condition("loose bounds", "D is over 10 times the diameter.", _is_loose),
    Condition("repeated loss", "The expert sees one loss four times running.", _repeats_its_loss),
    Condition("mixed losses", "The expert's last loss was of another kind.", _changes_kind),
    Condition("ties", "With d up to 8, the data and the point each have equal entries.", _has_ties),
    Condition("one line", "The domain is an interval or a segment.", _is_a_line, _NO_NORM),
]

# These two depend on the order of the cases, and not only on one run.
TWIN = Condition(
    "twin games",
    "The game before differs in just one field of `start`, and that changes the plays.",
    lambda step: False,
)
NEW_KIND = Condition(
    "new kind of game",
    "The game before has the same dimension, and lacks the part.",
    lambda step: False,
)
COLUMNS = [*CONDITIONS, TWIN, NEW_KIND]
