"""The vectors that go far from the ordinary game. Each id begins with its kind."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import cycle, product
from typing import Any

from gmpy2 import mpq

from ...arithmetic.rationals import Number
from ...arithmetic.vectors import plus, scaled
from ...paper.lifespans import level_length
from ...scenario.format import DOMAINS, EXPERTS
from ...setting.losses import Squared
from ..mistakes.mistake import PAPERS_ALGORITHMS
from .drawing import ANY_MISTAKE, GameSpec, RandomSource, VectorSpec, written_out

_FAR = 130_000  # Binary64 still resolves 2·10⁻¹¹ there, but a square only 2·10⁻⁶.
_TINY = -12  # as a power of ten
_HUGE = 12

_FULL = GameSpec("full", "ogd", "box", ("linear",), dimension=1, epsilon="0.5", levels="all")
_BASIC = replace(_FULL, algorithm="basic")
_EXP_CONCAVE = replace(_FULL, algorithm="exp-concave", losses=("quadratic",))
_ONS = GameSpec("exp-concave", "ons", "box", ("squared",), epsilon="0.5", levels="all")


def specs() -> Iterator[VectorSpec]:
    """The specification of each of these vectors, in the order of the file."""
    yield from _projections()
    yield from _capacities()
    yield from _horizons()
    yield from _scales()
    yield from _offsets()
    yield from _overflows()
    yield from _memories()
    yield from _degenerate()


def long_specs() -> Iterator[VectorSpec]:
    """The games of `--long`. They are too long to store, and are drawn when they are asked for."""
    yield VectorSpec("long-basic-level-4", "no-level-4", replace(_BASIC, rounds=33_000))
    full = replace(_FULL, rounds=6_000, dimension=2, domain="ball")
    yield VectorSpec("long-full", "no-pruning", full)
    for domain in DOMAINS:
        skewed = _skewed(domain, 6_000)
        yield VectorSpec(f"long-ons-{domain}", "projection-for-a-round-matrix", skewed)


def _skewed(domain: str, rounds: int) -> GameSpec:
    """Most gradients are parallel and nearly G long, so ONS's A is far from a multiple of I."""

    def mostly_along_one_line(loss: Any, source: RandomSource) -> Any:
        if source.integer(1, 8) == 1:
            return loss
        return Squared((1, -2, 1), source.choice((-12, 12)))

    game = replace(_ONS, domain=domain, rounds=rounds, dimension=3, epsilon="0.9", horizon=10**4)
    return replace(game, adjust_loss=mostly_along_one_line)


def _projections() -> Iterator[VectorSpec]:
    """Games in which ONS's projection is hard."""

    def sparse(loss: Any, source: RandomSource) -> Any:
        """A coordinate with no gradient moves only through A, so either side of a bound is near."""
        a = tuple(entry * source.choice((0, 1)) for entry in loss.a)
        return loss.but(a=a) if any(a) else loss

    def returns_near_1(loss: Any, source: RandomSource) -> Any:
        return loss.but(r=tuple(mpq(source.integer(80, 120), 100) for _ in loss.r))

    for algorithm, domain in product(PAPERS_ALGORITHMS, DOMAINS):
        name = f"projection-{algorithm}-{domain}"
        base = replace(_ONS, algorithm=algorithm, domain=domain, starts_at_bounds=True, horizon=100)
        yield VectorSpec(
            f"{name}-20", "projection-cut-short", replace(base, dimension=20, rounds=8)
        )
        freed = replace(base, dimension=10, rounds=12)
        if domain == "box":
            freed = replace(freed, adjust_loss=sparse)
            yield VectorSpec(f"{name}-freed", "bound-never-freed", freed)
        if domain == "simplex":
            freed = replace(freed, losses=("log_wealth",), adjust_loss=returns_near_1)
            yield VectorSpec(f"{name}-freed", "bound-never-freed", freed)
    for domain in DOMAINS:
        base = replace(_ONS, domain=domain, starts_at_bounds=True, losses=("quadratic",))
        wide = replace(base, dimension=32, rounds=4, horizon=4)
        yield VectorSpec(f"projection-{domain}-32", "projection-cut-short", wide)
    for domain, rounds in (("box", 1200), ("ball", 500), ("simplex", 400)):
        skewed = _skewed(domain, rounds)
        yield VectorSpec(f"projection-{domain}-skewed", "projection-for-a-round-matrix", skewed)


def _capacities() -> Iterator[VectorSpec]:
    """Games that overrun an array of a fixed size."""
    for base in (_FULL, _EXP_CONCAVE):
        many_experts = replace(base, epsilon="0.03", horizon=10**4, rounds=24)
        yield VectorSpec(f"capacity-{base.algorithm}-experts", "room-for-64-experts", many_experts)
        many_levels = replace(base, epsilon="0.004", horizon=1000, rounds=10)
        yield VectorSpec(f"capacity-{base.algorithm}-levels", "room-for-32-levels", many_levels)
    after = "room-for-32-coordinates"
    bases = cycle([_BASIC, _FULL, _EXP_CONCAVE])
    for domain, d in product(DOMAINS, (70, 130, 300)):
        wide = replace(next(bases), domain=domain, dimension=d, rounds=4, horizon=4)
        yield VectorSpec(f"capacity-{wide.algorithm}-{domain}-{d}", after, wide)
    widest = replace(_BASIC, dimension=1100, rounds=2, horizon=2)
    yield VectorSpec("capacity-basic-box-1100", after, widest)
    yield VectorSpec("capacity-ons-66", after, replace(_ONS, dimension=66, rounds=3, horizon=3))


def _horizons() -> Iterator[VectorSpec]:
    """The first rounds of games whose horizon, lifespans or l_k need more than 32 bits."""
    after = "horizon-in-32-bits"
    for name, T in (("past-2-32", 2**32 + 20), ("1e10", 10**10), ("1e15", 10**15)):
        # Algorithm 1 clips every rate, and so hides the horizon, until round 128.
        yield VectorSpec(f"horizon-basic-{name}", after, replace(_BASIC, horizon=T, rounds=132))
        for base in (_FULL, _EXP_CONCAVE):
            huge = replace(base, horizon=T, epsilon="0.25" if T < 10**15 else "0.8", rounds=8)
            yield VectorSpec(f"horizon-{base.algorithm}-{name}", f"{after} {ANY_MISTAKE}", huge)
    for base in (_FULL, _EXP_CONCAVE):
        long_lived = replace(base, horizon=10**11, epsilon="0.1", rounds=6)
        yield VectorSpec(f"horizon-{base.algorithm}-lifespans", "lifespan-in-32-bits", long_lived)
    # l_3 is 8 below ε = 4^(1/3) − 1, and 9 above it. In single precision these two are one number.
    after = "single-precision-levels length-without-the-1"
    for base in (_FULL, _EXP_CONCAVE):
        for side, epsilon in (("below", "0.587401051963"), ("above", "0.587401051973")):
            close = replace(base, epsilon=epsilon, horizon=10**6, rounds=12)
            yield VectorSpec(f"horizon-{base.algorithm}-floor-{side}", after, close)
    after = "missing-top-level length-without-the-1"
    top_length = level_length(mpq(1, 2), 8)
    for side, T in (("at", top_length), ("past", top_length - 1)):
        game = replace(_EXP_CONCAVE, horizon=T, rounds=6)
        yield VectorSpec(f"horizon-top-level-{side}", after, game)


def _losses_with_units(algorithm: str, expert: str) -> tuple[str, ...]:
    """The kinds of loss that suit this algorithm and expert, and can be put in any units."""
    if expert == "ogd-strongly-convex":
        return ("quadratic",)
    if algorithm == "exp-concave" or expert == "ons":
        return ("squared", "quadratic")
    return ("linear", "absolute", "squared", "quadratic")


def _scales() -> Iterator[VectorSpec]:
    """Games whose G and D are far from 1. The counters n and m rotate the loss and the shift."""
    after = f"padded-matrix padded-sum small-steps-ignored padded-gradient-bound {ANY_MISTAKE}"
    words = {_TINY: "tiny", 0: "unit", _HUGE: "huge"}
    for n, (algorithm, expert, domain) in enumerate(product(PAPERS_ALGORITHMS, EXPERTS, DOMAINS)):
        if expert == "ogd-anytime" and domain != "box":
            continue
        losses = _losses_with_units(algorithm, expert)
        base = GameSpec(algorithm, expert, domain, losses, rounds=7, dimension=3)
        base = replace(base, starts_at_bounds=expert == "ons")
        powers_of_D = (0,) if domain == "simplex" else (_TINY, _HUGE)
        for m, (power_of_G, power_of_D) in enumerate(product((_TINY, _HUGE), powers_of_D)):
            loss = losses[(n + n // len(DOMAINS) + m) % len(losses)]
            # Two more losses have no units, so they fit if G·D stays as it is.
            if power_of_G + power_of_D == 0 and expert != "ogd-strongly-convex" and n % 2:
                loss = ("logistic", "log_wealth")[(n // 2 + m) % 2]
            # The ordinary games are all in the positive orthant, so these mostly leave it.
            shift = 0 if loss == "log_wealth" else -1 - (n + m) % 3
            game = replace(base, losses=(loss,), units=(power_of_G, power_of_D), shift=shift)
            sizes = f"{words[power_of_G]}-g-{words[power_of_D]}-d"
            yield VectorSpec(f"scale-{algorithm}-{expert}-{domain}-{sizes}", after, game)
    after = "padded-gradient-bound small-steps-ignored"
    for algorithm in PAPERS_ALGORITHMS:
        losses = ("quadratic", "squared")
        base = GameSpec(algorithm, "ogd", "box", losses, rounds=7, dimension=2, shift=-2)
        yield VectorSpec(f"scale-{algorithm}-tiny-g", after, replace(base, units=(_TINY, 0)))
        yield VectorSpec(f"scale-{algorithm}-tiny-d", after, replace(base, units=(0, _TINY)))


def _offsets() -> Iterator[VectorSpec]:
    """Games on a domain far from 0."""
    after = f"expanded-square {ANY_MISTAKE}"
    parts = product(PAPERS_ALGORITHMS, ("ogd", "ogd-strongly-convex", "ons"), ("box", "ball"))
    shifts = cycle([_FAR, -_FAR, -_FAR, _FAR])
    for algorithm, expert, domain in parts:
        losses = _losses_with_units(algorithm, expert)
        game = GameSpec(algorithm, expert, domain, losses, rounds=12, dimension=2)
        game = replace(game, starts_at_bounds=True, shift=next(shifts))
        yield VectorSpec(f"offset-{algorithm}-{expert}-{domain}", after, game)
    for algorithm, loss in product(PAPERS_ALGORITHMS, ("quadratic", "squared")):
        game = GameSpec(algorithm, "ogd", "box", (loss,), rounds=40, dimension=1, shift=_FAR)
        yield VectorSpec(f"offset-{algorithm}-{loss}", "expanded-square", game)


def _overflows() -> Iterator[VectorSpec]:
    """Games in which a careless exp or log overflows, underflows or loses all its digits."""

    def with_large_margin(loss: Any, _: RandomSource) -> Any:
        return loss.but(a=scaled(10_000, loss.a))

    def classified_well(loss: Any, source: RandomSource) -> Any:
        return loss.but(a=(loss.y * mpq(source.integer(100, 102), 100),))

    def with_distant_target(loss: Any, _: RandomSource) -> Any:
        return loss.but(z=plus(loss.z, (60,) * len(loss.z)))

    def with_returns_times(factor: Number, loss: Any, _: RandomSource) -> Any:
        return loss.but(r=scaled(factor, loss.r))

    for algorithm in ("basic", "full"):  # In Algorithm 3, α would be below exp(−1000).
        base = GameSpec(algorithm, "ogd", "box", ("logistic",), rounds=10, epsilon="0.5")
        large = replace(base, adjust_loss=with_large_margin, shift=-1, dimension=2)
        yield VectorSpec(f"overflow-{algorithm}-large-margin", "clamped-margin", large)
        small = replace(base, adjust_loss=classified_well, shift=40, dimension=1)
        yield VectorSpec(f"overflow-{algorithm}-small-loss", "lost-tail", small)
    base = replace(_ONS, domain="simplex", dimension=3, rounds=12)
    for expert in ("ogd", "ogd-strongly-convex", "ons"):
        large = replace(base, expert=expert, losses=("quadratic",), adjust_loss=with_distant_target)
        yield VectorSpec(f"overflow-{expert}-large-loss", "underflowing-weights", large)
    for name, factor in (("huge", mpq(10) ** 40), ("tiny", mpq(10) ** -40)):
        adjust = partial(with_returns_times, factor)
        game = replace(base, losses=("log_wealth",), adjust_loss=adjust)
        yield VectorSpec(f"overflow-{name}-returns", f"without-alpha {ANY_MISTAKE}", game)


def _portfolio(returns: list[Any], expert: str, start: list[Any], G: str) -> dict[str, Any]:
    """Algorithm 3 on three assets, with a row of `returns` for each round."""
    simplex = {"name": "simplex", "dimension": 3}
    losses = [{"name": "log_wealth", "r": r} for r in returns]
    others = {"expert": {"name": expert}, "start": start, "G": G, "D": "1.5"}
    return written_out("exp-concave", simplex, losses, **others)


def _memories() -> Iterator[VectorSpec]:
    """Games in which something from long ago, such as a tiny weight, matters again."""
    first_wins = [1, "0.001", "0.001"]
    third_wins = ["0.001", "0.001", 1]
    # Round 1 moves its experts away for good. They then lose for a long time, and then win.
    for expert, falling, rising in (("ogd-anytime", 130, 100), ("ons", 70, 66)):
        returns = [[1, "1e-9", "1e-9"]] + [third_wins] * falling + [first_wins] * rising
        game = _portfolio(returns, expert, start=[0, "0.95", "0.05"], G="1.1e9")
        yield VectorSpec(f"memory-{expert}-comeback", "floored-weights", game)
    # Each newborn keeps 10⁻⁵⁰ of its weight, and that of round 7 moves to the asset that wins next.
    # None may linger near the start, where rounding would decide its loss.
    returns = [[1, "1e-50", "1e-50"]] * 6 + [[1, "1e-50", 1]] + [third_wins] * 23
    game = _portfolio(returns, "ogd-anytime", start=[0, 1, 0], G="1.5e50")
    yield VectorSpec("memory-sudden-fall", "clamped-exponent", game)
    long_game = replace(_FULL, rounds=1100, epsilon="0.9")
    yield VectorSpec("memory-full-1100-rounds", "no-pruning", long_game)


def _degenerate() -> Iterator[VectorSpec]:
    """Zero gradients, a start at the centre, equal coordinates, and a box with a flat side."""
    box = {"name": "box", "lower": [-1, 2, -1], "upper": [1, 2, 0]}
    ball = {"name": "ball", "center": [0, 0, 0], "radius": "0.25"}
    simplex = {"name": "simplex", "dimension": 4}
    features = [[0, 0, 0, 0], [1, 1, 1, 1], [0, 0, 0, 0], [1, 1, 0, 1], [2, 0, -1, 2]] * 2
    labels = [1, 3, 0, 4, -3] * 2
    learners = [("basic", "ogd"), ("full", "ogd-anytime"), ("exp-concave", "ons")]
    for (domain, d), (algorithm, expert) in product([(box, 3), (ball, 3), (simplex, 4)], learners):
        losses = [{"name": "squared", "a": a[:d], "y": y} for a, y in zip(features, labels)]
        game = written_out(algorithm, domain, losses, expert={"name": expert}, G=32, D="2.5")
        if algorithm == "exp-concave":
            game["algorithm"]["alpha"] = game["expert"]["alpha"] = "0.01"
        name = f"degenerate-{algorithm}-{game['domain']['name']}"
        yield VectorSpec(name, "halved-gradient", game)
    # These steps keep the sum at 1, so only a sign shows that they have left the simplex.
    targets = [[2, -1, 0, 0], [-1, -1, 3, 0], [0, -2, 1, 2]] * 4
    losses = [{"name": "quadratic", "z": z, "lambda": 1} for z in targets]
    others = {"expert": {"name": "ons", "alpha": "0.05"}, "start": ["0.5", 0, "0.25", "0.25"]}
    game = written_out("full", simplex, losses, G=5, D="1.5", **others)
    yield VectorSpec("degenerate-full-level-steps", "euclidean-ons", game)
