"""Why a run's answer is of little use: the learner hardly moved, or the domain is too small.

This is advice, and no verdict. The remedies that could help are played, and only the one that
lowers the learner's loss most is named.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from statistics import median
from typing import Any, TypeAlias

import numpy as np

from ..arithmetic.exact import Enclosure
from ..arithmetic.formatting import brief
from ..arithmetic.parsing import rational
from ..arithmetic.rationals import HALF, ONE, Number, Vector
from ..arithmetic.rounding import Unrounded
from ..arithmetic.vectors import minus, norm_squared, plus, scaled
from ..errors import InputError
from ..scenario.format import DERIVED, Scenario, describe, load_scenario, setup_fields
from ..scenario.run import run
from ..setting.domains import Ball, Box, Simplex, extent
from ..setting.float_forms import is_regression
from ..setting.losses import Labelled, Linear
from .measured import Regret

_SAMPLE = 1000  # A trial plays at most this many rounds, evenly spaced.
_WORTHWHILE = ONE / 20  # A smaller share of the total loss is not worth a remark.
_SHORT_STEPS = "the learner moved too little, as {}; {}"
_TOO_SMALL = "the {0.name} cannot reach the {1}; widen it with --radius {2}"

# A cause with its remedy in words, and the fields of the scenario that the remedy changes.
Remedy: TypeAlias = tuple[str, dict[str, Any]]


def start_loss(scenario: Scenario, s: int, t: int) -> Enclosure:
    """The total loss on [s, t] of never leaving the start."""
    setup, losses = scenario.setup, scenario.losses[s - 1 : t]
    return Regret(setup.domain, losses, [setup.start] * len(losses)).total_loss()


def out_of_reach(scenario: Scenario) -> str | None:
    """The diagnosis that needs no plays: most targets need more than twice the domain's radius."""
    domain = scenario.setup.domain
    if not isinstance(domain, Ball | Box):
        return None
    factors = []
    for loss in filter(is_regression, _sample(scenario.losses)):
        low, high = extent(domain, loss.a, Unrounded())
        if low < high:
            factors.append(abs(2 * loss.y - low - high) / (high - low))
    if not factors or median(factors) <= 2:
        return None
    radius = rational(brief(2 * median(factors) * _radius(domain), 1), "the radius")
    return _TOO_SMALL.format(domain, "targets", brief(radius))


def diagnosis(scenario: Scenario, plays: Sequence[Vector], regret: Regret) -> str | None:
    """What is wrong with the scenario's own `plays`, if anything. `regret` measures them."""
    far = out_of_reach(scenario)
    if far or scenario.setup.algorithm.is_baseline:  # A baseline has no quick form for trials.
        return far
    domain, start, best = scenario.setup.domain, scenario.setup.start, regret.best_point()
    total, excess = regret.total_loss().upper, regret.interval().upper
    distance = median(norm_squared(minus(x, start)) for x in _sample(plays))
    is_halfway = 4 * distance >= norm_squared(minus(best, start))
    hardly_moved = not is_halfway and excess > _WORTHWHILE * abs(total)
    is_at_boundary = not domain.contains(plus(best, scaled(ONE / 1000, minus(best, domain.middle))))
    is_mostly_regret = 2 * excess > abs(total)

    remedies = list(_centred_rows(scenario))
    if hardly_moved or is_mostly_regret:
        remedies += _longer_steps(scenario)
    if is_at_boundary and not is_mostly_regret:
        for radius, changes in _other_radii(scenario, 2, 10, 1000):
            remedies.append((_TOO_SMALL.format(domain, "data", radius), changes))
    if remedies and (before := _trial(scenario, {})) is not None:
        tried = [(_trial(scenario, changes), advice) for advice, changes in remedies]
        after, advice = min((before if after is None else after, advice) for after, advice in tried)
        # A learner that did find its way is worth a remark only if its loss can be halved.
        share = HALF if is_mostly_regret and not hardly_moved else _WORTHWHILE
        if before - after > share * abs(before):
            return (
                f"{advice}. In a trial on {len(_sample(plays)):,} rounds, that took the total loss "
                f"from {brief(before, 3)} to {brief(after, 3)}"
            )
    if hardly_moved:
        return _SHORT_STEPS.format("its steps suit the worst case", "no remedy helped in a trial")
    return None


def _sample(rounds: Sequence[Any]) -> Sequence[Any]:
    return rounds[:: 1 + (len(rounds) - 1) // _SAMPLE]


def _trial(scenario: Scenario, changes: dict[str, Any]) -> Number | None:
    """The learner's total loss with these fields changed, or None if that game cannot be played."""
    fields = setup_fields(scenario.setup)
    fields["losses"] = list(map(describe, _sample(scenario.losses)))
    del fields["G"], fields["D"], fields["horizon"]  # A remedy works by changing the constants.
    for part in (fields["algorithm"], fields.get("expert", {})):
        part |= dict.fromkeys(part.keys() & {"alpha", "lambda"}, DERIVED)
    for engine in ("numpy", "exact"):  # Floats are quicker, but cannot play every game.
        with suppress(InputError):
            return sum(one.loss for one in run(load_scenario(fields | changes), engine))
    return None


def _radius(domain: Ball | Box) -> Number:
    """A ball's radius, or half of a box's longest side."""
    return domain.radius if isinstance(domain, Ball) else max(minus(domain.upper, domain.middle))


def _other_radii(scenario: Scenario, *factors: Number) -> Iterator[tuple[str, dict[str, Any]]]:
    """The radius and the field `domain`, for a ball or box that is stretched by each factor."""
    domain = scenario.setup.domain
    # A linear loss only grows with the domain, and its best point is always at the boundary.
    are_linear = all(isinstance(loss, Linear) and not loss.ridge for loss in scenario.losses)
    if are_linear or not isinstance(domain, Ball | Box):
        return
    for factor in factors:
        if isinstance(domain, Ball):
            stretched: Ball | Box = Ball(domain.center, factor * domain.radius)
        else:
            half = scaled(factor, minus(domain.upper, domain.middle))
            stretched = Box(minus(domain.middle, half), plus(domain.middle, half))
        yield brief(_radius(stretched)), {"domain": describe(stretched)}


def _centred_rows(scenario: Scenario) -> Iterator[Remedy]:
    """The remedy for a mixture of forecasts. As the weights sum to 1, it changes no loss."""
    if isinstance(scenario.setup.domain, Simplex) and all(map(is_regression, scenario.losses)):
        rows = _rows(scenario)
        cure = "centre them: subtract each row's mean feature from its features and its target"
        centred = _with_rows(scenario, rows - rows[:, :-1].mean(axis=1, keepdims=True))
        yield _SHORT_STEPS.format("the numbers are far from 0", cure), centred


def _longer_steps(scenario: Scenario) -> Iterator[Remedy]:
    """The other remedies for a learner that moved too little."""
    domain = scenario.setup.domain
    cause = "each new expert begins at the start again"
    yield _SHORT_STEPS.format(cause, "make the scenario with --warm-start"), {"warm_start": True}
    for radius, changes in _other_radii(scenario, HALF, ONE / 5, ONE / 50, ONE / 1000):
        cure = f"make the scenario with --radius {radius}"
        yield _SHORT_STEPS.format("the domain is too wide", cure), changes
    if isinstance(domain, Simplex) or not all(isinstance(f, Labelled) for f in scenario.losses):
        return
    rows = _rows(scenario)
    sizes = [size or ONE for size in abs(rows[:, :-1]).max(axis=0)]
    cure = "scale them: divide each by its largest absolute value"
    rescaled = _with_rows(scenario, rows / [*sizes, ONE])
    yield _SHORT_STEPS.format("the features are far from 1 in size", cure), rescaled
    if all(map(is_regression, scenario.losses)):
        varies = (rows != rows[0]).any(axis=0)  # An intercept must stay.
        cure = "centre them: subtract each column's mean"
        centred = _with_rows(scenario, rows - varies * rows.mean(axis=0))
        yield _SHORT_STEPS.format("the numbers are far from 0", cure), centred


def _rows(scenario: Scenario) -> Any:
    """The sample's features and, in the last column, its targets, as an array of rationals."""
    return np.array([(*loss.a, loss.y) for loss in _sample(scenario.losses)], dtype=object)


def _with_rows(scenario: Scenario, rows: Any) -> dict[str, Any]:
    """The field `losses`, with these in place of the sample's `_rows`."""
    losses = zip(_sample(scenario.losses), rows)
    return {"losses": [describe(loss) | {"a": row[:-1], "y": row[-1]} for loss, row in losses]}
