"""The ordinary vectors: every combination of parts, and the edges of each algorithm.

Each id begins with the name of an algorithm.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .drawing import GameSpec, VectorSpec, combinations, written_out

# The mistakes that the vectors with each part take turns to be after.
_MISTAKES_BY_PART = {
    "basic": "flipped-sign unclipped-rate unit-first-weight lifespan-one-too-long binary-logarithm "
    "tuned-to-period frozen-weights no-pruning",
    "full": "normalised-weights born-a-round-early unitless-rate lifespan-one-too-short "
    "length-without-the-1 uniform-average rate-from-birth",
    "exp-concave": "algorithm-3-as-printed large-newcomer rescaled-before-pruning without-alpha "
    "smallest-level-born no-restarts",
    "ogd": "anytime-step unitless-step worst-point",
    "ogd-anytime": "age-from-2 round-for-age",
    "ogd-strongly-convex": "round-for-age no-projection",
    "ons": "stale-ons-matrix ons-beta-not-halved ons-from-identity",
    "squared": "halved-gradient shared-gradient",
    "quadratic": "shared-gradient warm-start",
    "linear": "no-projection ignored-start",
}

_BASIC = GameSpec("basic", "ogd", "box", ("linear",), rounds=20, dimension=1)
_FULL = replace(_BASIC, algorithm="full", epsilon="0.5", levels="all")
_EXP_CONCAVE = replace(_FULL, algorithm="exp-concave", expert="ons", losses=("squared",))
_CURVED = ("quadratic", "logistic", "log_wealth")
_MIXED = ("linear", "absolute", "squared", *_CURVED)


def specs() -> Iterator[VectorSpec]:
    """The specification of each ordinary vector, in the order of the file."""
    for n, game in enumerate(combinations()):
        parts = (game.algorithm, game.expert, game.domain, *game.losses)
        mistakes = [name for part in parts for name in _MISTAKES_BY_PART.get(part, "").split()]
        yield VectorSpec("-".join(parts), mistakes[n % len(mistakes)], game)
    for name, after, edge in _edges():
        yield VectorSpec(name, after, edge)


def _edges() -> Iterator[tuple[str, str, GameSpec | dict[str, Any]]]:
    """The id, the mistake and the game of each vector that is aimed at one edge."""
    yield "basic-two-rounds", "printed-first-weight", replace(_BASIC, rounds=2, horizon=2)
    yield "basic-linear-update", "exponential-update", replace(_BASIC, rounds=40)
    yield "basic-round-32", "printed-pruning-rule", replace(_BASIC, rounds=70)
    yield "basic-level-3", "no-level-3", replace(_BASIC, rounds=660, horizon=660)
    yield "basic-all-clipped", "unclipped-rate", replace(_BASIC, rounds=40, horizon=10**6)
    yield "basic-mixed", "shared-gradient", replace(_BASIC, losses=_MIXED, dimension=3)
    yield "basic-interval-ball", "no-projection", replace(_BASIC, domain="ball", rounds=40)
    yield "basic-exact-kink", "slope-at-the-kink", _exact_kink("basic")
    yield "full-exact-kink", "slope-at-the-kink", _exact_kink("full")
    yield "full-mixed", "tuned-to-lifespan", replace(_FULL, losses=_MIXED, dimension=2)
    yield "exp-concave-mixed", "without-alpha", replace(_EXP_CONCAVE, losses=_CURVED, dimension=2)

    edges_of_levels: list[tuple[str, str, dict[str, Any]]] = [
        ("two-rounds", "ignored-start", {"rounds": 2, "horizon": 2, "epsilon": "0.9"}),
        ("top-level-at-horizon", "missing-top-level", {"rounds": 17, "horizon": 17}),
        ("top-level-past-horizon", "length-without-the-1", {"rounds": 16, "horizon": 16}),
        ("repeated-lengths", "merged-levels", {"epsilon": "0.1", "horizon": 20}),
        ("distinct-lengths", "unmerged-levels", {"epsilon": "0.1", "levels": "distinct"}),
        ("far-horizon", "no-restarts", {"rounds": 30, "horizon": 10**6}),
        ("long", "lifespan-one-too-long", {"rounds": 200, "horizon": 200}),
    ]
    for base in (_FULL, _EXP_CONCAVE):
        for name, after, changes in edges_of_levels:
            yield f"{base.algorithm}-{name}", after, replace(base, **changes)

    for domain in ("box", "ball", "simplex"):
        game = replace(_EXP_CONCAVE, domain=domain, dimension=3, rounds=30, losses=("quadratic",))
        yield f"exp-concave-a-norm-{domain}", "euclidean-ons", game

    # In one dimension, these losses too are strongly convex.
    for base in (_BASIC, _FULL, _EXP_CONCAVE):
        game = replace(base, expert="ogd-strongly-convex", losses=("squared", *_CURVED))
        yield f"{base.algorithm}-strongly-convex-line", "age-from-2", game


def _exact_kink(algorithm: str) -> dict[str, Any]:
    """Every expert stays at the start, on the kink, until the last two rounds."""
    labels = ["0.5", "0.5", "0.5", "0.5", "2.5", "2.5"]
    losses = [{"name": "absolute", "a": [2], "y": y} for y in labels]
    interval = {"name": "box", "lower": [-1], "upper": [1]}
    return written_out(algorithm, interval, losses, start=["0.25"])
