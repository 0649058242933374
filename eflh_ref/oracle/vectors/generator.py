"""The generator of the shipped vectors. An id, once shipped, keeps its scenario for good."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from gmpy2 import mpq

from ...arithmetic.rationals import Number, brief, exact_text
from ...scenario.certify import certificates
from ...scenario.format import FORMAT, Scenario, load_scenario, scenario_fields
from ...scenario.run import Round, rounds_of, run
from ...tables.replies import Reply
from ...text_files import to_json
from ..compare import FLOAT32_TOLERANCE, TOLERANCE, first_divergence
from ..mistakes.catalogue import MISTAKES
from . import stress
from .cases import Plan, Recipe, combinations, draw, is_ordinary

_PLACES = 30
_MOST_DRAWS = 40

# The mistakes that the cases of each part take turns to be after.
_TARGETS = {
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


def _exact_kink(algorithm: dict[str, str]) -> dict[str, Any]:
    """Every expert stays at the start, on the kink, until the last two rounds."""
    labels = ["0.5"] * 4 + ["2.5", "2.5"]
    return {
        "format": FORMAT,
        "algorithm": algorithm,
        "domain": {"name": "box", "lower": [-1], "upper": [1]},
        "start": ["0.25"],
        "losses": [{"name": "absolute", "a": [2], "y": y} for y in labels],
    }


def _particular() -> Iterator[Plan]:
    basic = Recipe("basic", "ogd", "box", ("linear",), rounds=20, dimension=1)
    full = replace(basic, algorithm="full", epsilon="0.5", levels="all")
    third = replace(full, algorithm="exp-concave", expert="ons", losses=("squared",))
    convex, curved = ("linear", "absolute", "squared"), ("quadratic", "logistic", "log_wealth")

    yield Plan("basic-two-rounds", "printed-first-weight", replace(basic, rounds=2, horizon=2))
    yield Plan("basic-linear-update", "exponential-update", replace(basic, rounds=40))
    yield Plan("basic-round-32", "printed-pruning-rule", replace(basic, rounds=70))
    yield Plan("basic-level-3", "no-level-3", replace(basic, rounds=660, horizon=660))
    yield Plan("basic-all-clipped", "unclipped-rate", replace(basic, rounds=40, horizon=10**6))
    yield Plan(
        "basic-mixed", "shared-gradient", replace(basic, losses=convex + curved, dimension=3)
    )
    yield Plan("basic-interval-ball", "no-projection", replace(basic, domain="ball", rounds=40))
    yield Plan("basic-exact-kink", "slope-at-the-kink", _exact_kink({"name": "basic"}))
    yield Plan(
        "full-exact-kink", "slope-at-the-kink", _exact_kink({"name": "full", "epsilon": ".5"})
    )
    yield Plan(
        "full-mixed", "tuned-to-lifespan", replace(full, losses=convex + curved, dimension=2)
    )
    yield Plan("exp-concave-mixed", "without-alpha", replace(third, losses=curved, dimension=2))
    for base in (full, third):
        for name, after, changes in [
            ("two-rounds", "ignored-start", {"rounds": 2, "horizon": 2, "epsilon": "0.9"}),
            ("top-level-at-horizon", "missing-top-level", {"rounds": 17, "horizon": 17}),
            ("top-level-past-horizon", "length-without-the-1", {"rounds": 16, "horizon": 16}),
            ("repeated-lengths", "merged-levels", {"epsilon": "0.1", "horizon": 20}),
            ("distinct-lengths", "unmerged-levels", {"epsilon": "0.1", "levels": "distinct"}),
            ("far-horizon", "no-restarts", {"rounds": 30, "horizon": 10**6}),
            ("long", "lifespan-one-too-long", {"rounds": 200, "horizon": 200}),
        ]:
            yield Plan(f"{base.algorithm}-{name}", after, replace(base, **changes))  # type: ignore[arg-type]
    for domain in ("box", "ball", "simplex"):
        active = replace(third, domain=domain, dimension=3, rounds=30, losses=("quadratic",))
        yield Plan(f"exp-concave-a-norm-{domain}", "euclidean-ons", active)
    for base in (basic, full, third):
        curving = replace(base, expert="ogd-strongly-convex", losses=("squared", *curved))
        yield Plan(f"{base.algorithm}-strongly-convex-line", "age-from-2", curving)


def _ordinary() -> Iterator[Plan]:
    for n, recipe in enumerate(combinations()):
        parts = (recipe.algorithm, recipe.expert, recipe.domain, *recipe.losses)
        targets = " ".join(_TARGETS.get(part, "") for part in parts).split()
        yield Plan("-".join(parts), targets[n % len(targets)], recipe)
    yield from _particular()


def plans() -> Iterator[Plan]:
    return chain(_ordinary(), stress.plans())


def catches(scenario: Scenario, trace: list[Round], after: str, by: Number) -> bool:
    """Whether the mistake shows in the plays alone, by this much."""
    wrong = rounds_of(MISTAKES[after].start_playing(scenario.setup), scenario.losses)
    replies = (Reply(record.x) for record in wrong)
    return first_divergence(scenario.setup, trace, replies, by) is not None


def _case(plan: Plan) -> tuple[Scenario, list[Round], str]:
    by = 2 * FLOAT32_TOLERANCE if is_ordinary(plan.id) else 20 * TOLERANCE
    if isinstance(plan.source, Recipe):
        cases: Any = (draw(plan.source, f"{plan.id}/{n}") for n in range(_MOST_DRAWS))
    else:
        cases = [(scenario := load_scenario(plan.source), list(run(scenario)))]
    for scenario, trace in cases:
        for after in plan.after.split():
            if catches(scenario, trace, after, by):
                return scenario, trace, after
    raise ValueError(f"no draw of {plan.id} shows the mistake {plan.after}")


def _stored(q: Number) -> str:
    return exact_text(mpq((2 * q * 10**_PLACES + 1) // 2, 10**_PLACES))


def vector_text(plan: Plan) -> str:
    scenario, trace, after = _case(plan)
    errors, reasons = zip(*certificates(scenario, trace))
    # The stored plays are rounded, which adds half a unit in their last place.
    total = None if reasons[-1] else max(errors) + mpq(1, 2 * 10**_PLACES)
    head = {
        "id": plan.id,
        "after": after,
        "mistake": MISTAKES[after].words,
        "error": total and brief(total, 1, +1),
        "uncertified": reasons[-1],
    }
    plays = [list(map(_stored, record.x)) for record in trace]
    return (
        f'{to_json(head)[:-1]},\n  "scenario": {to_json(scenario_fields(scenario))},\n'
        f'  "plays": {to_json(plays)}}}'
    )


def generate(watch: Callable[[list[Plan]], Iterable[Plan]] = iter) -> bytes:
    """The whole of vectors.json."""
    body = ",\n ".join(map(vector_text, watch(list(plans()))))
    return f'{{"format": {FORMAT}, "vectors": [\n {body}\n]}}\n'.encode()
