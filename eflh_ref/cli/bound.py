"""`eflh bound`."""

import json
from argparse import Namespace
from typing import Any

from ..arithmetic.rationals import Number, brief, exact_text, fraction_text, integer, positive
from ..bounds.bounds import Bounds, bounds_of, cube
from ..errors import InputError, unknown
from ..learner.choices import Algorithm, ExpConcave, OGDStronglyConvex, Surrogate
from ..limits import MAX_DIMENSION
from ..scenario.format import DOMAINS, load_scenario
from ..setting.domains import Ball, Domain, Simplex
from . import options
from .shell import columns, progress

_CURVED = {
    "alpha": "the losses' exp-concavity (default: 1)",
    "lambda": "their strong convexity: use ogd-strongly-convex experts, not ons",
    "dimension": "of the domain (default: 1)",
    "domain": "box, which is a cube of diameter D (default); ball; or simplex",
}
_ALGORITHM_3 = {
    "smoothness": "the losses' H, which lets Theorem 11 apply",
    "expert-constant": "any expert whose regret in m rounds is at most X·(1 + ln m)",
}


def register(commands: Any) -> None:
    parser = options.command(
        commands,
        "bound",
        _bound,
        "bound --algorithm basic --horizon 1000 --interval 1 1000",
        "bound --algorithm surrogate --epsilon 1/4 --horizon 1e7 --lambda 1 --path-length 2",
        "bound docs/examples/macrodata.json --path-length 2",
    )
    parser.add_argument("scenario", nargs="?", metavar="SCENARIO", help="take the game from this")
    options.add_algorithm(parser, required=False)
    options.add_interval(parser)
    parser.add_argument("--path-length", metavar="P", help="bound dynamic regret too; P is in ℓ2")
    parser.add_argument("--G", metavar="X", help="for exp-concave and surrogate (default: 1)")
    parser.add_argument("--D", metavar="X", help="and for P's units (default: 1)")
    for name, meaning in (_CURVED | _ALGORITHM_3).items():
        parser.add_argument(f"--{name}", metavar="X", help=meaning)
    options.add_json(parser)


def _bound(args: Namespace) -> None:
    """Print the trivial, the paper's, the sharp and the computed regret bound, in units of G·D."""
    flags = ("algorithm", "horizon", "epsilon", "levels", "G", "D", *_CURVED, *_ALGORITHM_3)
    given = {flag: v for flag in flags if (v := getattr(args, flag.replace("-", "_"))) is not None}
    notes: list[str] = []
    if args.scenario:
        if given:
            raise InputError(f"--{next(iter(given))} does not apply beside a scenario")
        scenario = load_scenario(args.scenario, watch=progress)
        algorithm, T = scenario.setup.algorithm, scenario.setup.horizon
        bounds = bounds_of(scenario.setup, scenario.losses, progress)
    else:
        if missing := [f"--{flag}" for flag in flags[:2] if flag not in given]:
            raise InputError(f"give a scenario, or {' and '.join(missing)}")
        algorithm, T = options.algorithm_and_horizon(args)
        bounds, notes = _from_flags(algorithm, T, given)
    s, t = options.interval(args, T)
    values = {"trivial": bounds.trivial(s, t), "paper": bounds.paper(s, t)}
    useful = {"paper": bounds.paper_useful_from()}
    if not isinstance(algorithm, ExpConcave | Surrogate):
        values["sharp"], useful["sharp"] = bounds.sharp(s, t), bounds.sharp_useful_from()
        if (useful["paper"] or T + 1) > T and (horizon := bounds.useful_horizon()):
            notes.append(
                f"the paper's bound says nothing in a game of under {_count(horizon)} rounds"
            )
    dynamic = None if args.path_length is None else bounds.dynamic(s, t, args.path_length)
    rows: dict[str, Number] = {**values, "computed": None}
    try:
        rows["computed"] = bounds.computed(s, t)
    except InputError as past_its_limit:
        notes.insert(0, str(past_its_limit))
    useful["computed"] = bounds.computed_useful_from(s)
    if dynamic is not None:
        rows["dynamic"] = dynamic
        if (s, t) == (1, T) and isinstance(algorithm, ExpConcave | Surrogate):
            notes.append(_source_of(dynamic, bounds, args.path_length))
    if args.json:
        print(json.dumps({"sharp": None} | _bound_json(rows, useful, notes) | {"interval": [s, t]}))
    else:
        print(f"regret on [{_count(s)}, {_count(t)}] in units of G·D, rounded up:")
        lines = [_bound_row(name, rows, useful, s) for name in rows]
        print("\n".join([columns(lines, str.ljust), *(f"note: {note}" for note in notes)]))


def _source_of(dynamic: Number, bounds: Bounds, P: str) -> str:
    try:
        theorem = bounds.theorem_11(bounds.in_l1(P))
    except InputError as does_not_apply:
        return str(does_not_apply)
    if theorem == dynamic:
        return "the dynamic bound is Theorem 11's"
    return f"Theorem 11 gives {brief(theorem, 6, +1)}, which is no smaller"


def _from_flags(algorithm: Algorithm, T: int, given: dict[str, Any]) -> tuple[Bounds, list[str]]:
    is_third = isinstance(algorithm, ExpConcave)
    is_curved = is_third or isinstance(algorithm, Surrogate)
    for flag in given:
        if (flag in _CURVED and not is_curved) or (flag in _ALGORITHM_3 and not is_third):
            raise InputError(
                f"--{flag} applies to exp-concave{' and surrogate' * (flag in _CURVED)} only"
            )
    G, D = positive(given.get("G", 1), "G"), positive(given.get("D", 1), "D")
    d = integer(given.get("dimension", 1), "dimension", 1, MAX_DIMENSION)
    domain = _domain(shape := given.get("domain", "box"), d, D)
    if isinstance(domain, Simplex) and D * D < 2:
        raise InputError("a simplex has the diameter √2; --D 1.41421357 would do")
    bounds = Bounds(
        algorithm,
        T,
        G=G,
        D=D,
        expert=OGDStronglyConvex(given["lambda"]) if "lambda" in given else None,
        expert_constant=given.get("expert-constant"),
        domain=domain,
        smoothness=given.get("smoothness"),
        watch=progress,
    )
    if not isinstance(algorithm, ExpConcave | Surrogate):
        return bounds, []
    source = "proved for " + (
        "ogd-strongly-convex" if "lambda" in given else f"ons in dimension {d}"
    )
    curvature = (
        f"alpha = {exact_text(algorithm.alpha)}"
        if algorithm.alpha
        else f"lambda = {given['lambda']}"
    )
    notes = [
        f"{curvature}, G = {exact_text(G)}, D = {exact_text(D)}; the expert's constant, "
        f"{brief(bounds.expert_constant, 6, +1)}, is "
        f"{'as given' if 'expert-constant' in given else source}"
    ]
    if not is_third or "smoothness" in given:
        kind = {"box": "cube of diameter D", "ball": "ball of diameter D"}.get(shape, shape)
        notes.append(f"the domain is a {kind} in dimension {d}; a scenario can give any other")
    return bounds, notes


def _domain(name: str, d: int, D: Number) -> Domain:
    if name not in DOMAINS:
        raise unknown("domain", name, DOMAINS)
    return cube(d, D) if name == "box" else Ball([0] * d, D / 2) if name == "ball" else Simplex(d)


def _bound_json(
    values: dict[str, Number], useful: dict[str, int | None], notes: list[str]
) -> dict[str, Any]:
    known = {name: value for name, value in values.items() if value is not None}
    return {
        **dict.fromkeys(values),
        **{name: fraction_text(value) for name, value in known.items()},
        "vacuous": {n: bool(v >= values["trivial"]) for n, v in known.items() if n != "trivial"},
        "useful_from": useful,
        "notes": notes,
    }


def _count(n: int) -> str:
    return f"{n:,}" if n < 10**15 else brief(n, 6)


def _bound_row(
    name: str, values: dict[str, Number], useful: dict[str, int | None], s: int
) -> list[str]:
    if (value := values[name]) is None:
        return [f"  {name}", "-", ""]
    remarks = ["vacuous"] if name != "trivial" and value >= values["trivial"] else []
    if (length := useful.get(name)) and name != "computed":
        remarks.append(f"beats the trivial bound from length {_count(length)}")
    elif length:
        remarks.append(f"first beats the trivial bound on [{_count(s)}, {_count(s + length - 1)}]")
    return [f"  {name}", brief(value, 6, +1), "; ".join(remarks)]
