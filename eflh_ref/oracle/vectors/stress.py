"""Plans for the vectors that leave the ordinary game. An id begins with its kind."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, product
from typing import Any

from gmpy2 import mpq

from ...arithmetic.vectors import plus, scaled
from ...paper.lifespans import level_length
from ...scenario.format import DOMAINS, EXPERTS, FORMAT
from ...setting.losses import Pinball, Squared
from .cases import EFLH, FIRST_LOSSES, Dice, Plan, Recipe

_FAR = 130_000  # binary64 still resolves 2·10⁻¹¹ there, but a square only 2·10⁻⁶
_POWER = 12
_ONS = Recipe("exp-concave", "ons", "box", ("squared",), epsilon="0.5", levels="all")
_OGD = Recipe("full", "ogd", "box", ("linear",), dimension=1, epsilon="0.5", levels="all")
_THIRD = replace(_OGD, algorithm="exp-concave", losses=("quadratic",))
_ANY = " frozen-weights flipped-sign"  # for a case that is after no wrong learner of its own


def _along_one_line(loss: Any, dice: Dice) -> Any:
    """Most gradients are nearly G long and parallel, which makes A far from a multiple of I."""
    return loss if dice.whole(1, 8) == 1 else Squared((1, -2, 1), dice.pick((-12, 12)))


_SKEWED = replace(_ONS, dimension=3, epsilon="0.9", horizon=10**4, edit=_along_one_line)


def _projections() -> Iterator[Plan]:
    def sparse(loss: Any, dice: Dice) -> Any:
        """A coordinate with no gradient moves only through A, so either side of a bound is near."""
        a = tuple(entry * dice.pick((0, 1)) for entry in loss.a)
        return loss.but(a=a) if any(a) else loss

    def returns(loss: Any, dice: Dice) -> Any:
        return loss.but(r=tuple(mpq(dice.whole(80, 120), 100) for _ in loss.r))

    for algorithm, domain in product(EFLH, DOMAINS):
        base = replace(_ONS, algorithm=algorithm, domain=domain, cornered=True, horizon=100)
        name, after = f"projection-{algorithm}-{domain}", "projection-cut-short"
        yield Plan(f"{name}-20", after, replace(base, dimension=20, rounds=8))
        if domain != "ball":
            loss, edit = ("squared", sparse) if domain == "box" else ("log_wealth", returns)
            freed = replace(base, dimension=10, rounds=12, losses=(loss,), edit=edit)
            yield Plan(f"{name}-freed", "bound-never-freed", freed)
    for domain in DOMAINS:
        base = replace(_ONS, domain=domain, cornered=True, losses=("quadratic",))
        wide = replace(base, dimension=32, rounds=4, horizon=4)
        yield Plan(f"projection-{domain}-32", "projection-cut-short", wide)
    for domain, rounds in zip(DOMAINS, (1200, 500, 400)):
        skewed = replace(_SKEWED, domain=domain, rounds=rounds)
        yield Plan(f"projection-{domain}-skewed", "projection-for-a-round-matrix", skewed)


def _capacities() -> Iterator[Plan]:
    for base in (_OGD, _THIRD):
        many = replace(base, epsilon="0.03", horizon=10**4, rounds=24)
        yield Plan(f"capacity-{base.algorithm}-experts", "room-for-64-experts", many)
        most = replace(many, epsilon="0.004", horizon=1000, rounds=10)
        yield Plan(f"capacity-{base.algorithm}-levels", "room-for-32-levels", most)
    after = "room-for-32-coordinates"
    for (domain, d), base in zip(
        product(DOMAINS, (70, 130, 300)), cycle([replace(_OGD, algorithm="basic"), _OGD, _THIRD])
    ):
        wide = replace(base, domain=domain, dimension=d, rounds=4, horizon=4)
        yield Plan(f"capacity-{base.algorithm}-{domain}-{d}", after, wide)
    widest = replace(_OGD, algorithm="basic", dimension=1100, rounds=2, horizon=2)
    yield Plan("capacity-basic-box-1100", after, widest)
    yield Plan("capacity-ons-66", after, replace(_ONS, dimension=66, rounds=3, horizon=3))


def _horizons() -> Iterator[Plan]:
    after = "horizon-in-32-bits"
    for name, T in (("past-2-32", 2**32 + 20), ("1e10", 10**10), ("1e15", 10**15)):
        # Algorithm 1 clips every rate, and so hides the horizon, until round 128.
        basic = replace(_OGD, algorithm="basic", horizon=T, rounds=132)
        yield Plan(f"horizon-basic-{name}", after, basic)
        for base in (_OGD, _THIRD):
            huge = replace(base, horizon=T, epsilon="0.25" if T < 10**15 else "0.8", rounds=8)
            yield Plan(f"horizon-{base.algorithm}-{name}", after + _ANY, huge)
    for base in (_OGD, _THIRD):
        many = replace(base, horizon=10**11, epsilon="0.1", rounds=6)
        yield Plan(f"horizon-{base.algorithm}-lifespans", "lifespan-in-32-bits", many)
    # l_3 is 8 below ε = 4^(1/3) − 1, and 9 above it. In single precision these two are one number.
    for base, (side, epsilon) in product(
        (_OGD, _THIRD), {"below": "0.587401051963", "above": "0.587401051973"}.items()
    ):
        close = replace(base, epsilon=epsilon, horizon=10**6, rounds=12)
        after = "single-precision-levels length-without-the-1"
        yield Plan(f"horizon-{base.algorithm}-floor-{side}", after, close)
    top = level_length(mpq(1, 2), 8)
    for side, T in (("at", top), ("past", top - 1)):
        after = "missing-top-level length-without-the-1"
        yield Plan(f"horizon-top-level-{side}", after, replace(_THIRD, horizon=T, rounds=6))


def _losses_for(algorithm: str, expert: str) -> tuple[str, ...]:
    if expert == "ogd-strongly-convex":
        return ("quadratic",)
    curved = algorithm == "exp-concave" or expert == "ons"
    return ("squared", "quadratic") if curved else ("linear", "absolute", "squared", "quadratic")


def _scales() -> Iterator[Plan]:
    after = "padded-matrix padded-sum small-steps-ignored padded-gradient-bound" + _ANY
    words = {-_POWER: "tiny", 0: "unit", _POWER: "huge"}
    for n, (algorithm, expert, domain) in enumerate(product(EFLH, EXPERTS, DOMAINS)):
        if expert == "ogd-anytime" and domain != "box":
            continue
        base = Recipe(algorithm, expert, domain, (), 7, 3, cornered=expert == "ons")
        sizes = (0,) if domain == "simplex" else (-_POWER, _POWER)
        for m, units in enumerate(product((-_POWER, _POWER), sizes)):
            names = _losses_for(algorithm, expert)
            loss = names[(n + n // len(DOMAINS) + m) % len(names)]
            if not sum(units) and expert != "ogd-strongly-convex" and n % 2:  # these have no units
                loss = ("logistic", "log_wealth")[(n // 2 + m) % 2]
            # The ordinary games are all in the positive orthant.
            shift = 0 if loss == "log_wealth" else -1 - (n + m) % 3
            name = f"scale-{algorithm}-{expert}-{domain}-{words[units[0]]}-g-{words[units[1]]}-d"
            yield Plan(name, after, replace(base, losses=(loss,), units=units, shift=shift))
    for algorithm in EFLH:
        squares = Recipe(algorithm, "ogd", "box", ("quadratic", "squared"), 7, 2, shift=-2)
        for name, units in (("tiny-g", (-_POWER, 0)), ("tiny-d", (0, -_POWER))):
            yield Plan(
                f"scale-{algorithm}-{name}",
                "padded-gradient-bound small-steps-ignored",
                replace(squares, units=units),
            )


def _offsets() -> Iterator[Plan]:
    experts = ("ogd", "ogd-strongly-convex", "ons")
    for n, (algorithm, expert, domain) in enumerate(product(EFLH, experts, ("box", "ball"))):
        losses, shift = _losses_for(algorithm, expert), _FAR * (-1) ** (n + n // 2)
        far = Recipe(algorithm, expert, domain, losses, 12, 2, cornered=True, shift=shift)
        yield Plan(f"offset-{algorithm}-{expert}-{domain}", "expanded-square" + _ANY, far)
    for algorithm, loss in product(EFLH, ("quadratic", "squared")):
        far = Recipe(algorithm, "ogd", "box", (loss,), 40, 1, shift=_FAR)
        yield Plan(f"offset-{algorithm}-{loss}", "expanded-square", far)


def _overflows() -> Iterator[Plan]:
    def steep(loss: Any, _: Dice) -> Any:
        return loss.but(a=scaled(10_000, loss.a))

    def sure(loss: Any, dice: Dice) -> Any:
        return loss.but(a=(loss.y * mpq(dice.whole(100, 102), 100),))

    def distant(loss: Any, _: Dice) -> Any:
        return loss.but(z=plus(loss.z, (60,) * len(loss.z)))

    for algorithm in EFLH:
        base = Recipe(algorithm, "ogd", "box", ("logistic",), 10, 1, epsilon="0.5")
        if algorithm != "exp-concave":  # α would be below e^−1000
            margins = replace(base, edit=steep, shift=-1, dimension=2)
            yield Plan(f"overflow-{algorithm}-large-margin", "clamped-margin", margins)
            tail = replace(base, edit=sure, shift=40)
            yield Plan(f"overflow-{algorithm}-small-loss", "lost-tail", tail)
    for expert in ("ogd", "ogd-strongly-convex", "ons"):
        base = replace(_ONS, expert=expert, domain="simplex", dimension=3, rounds=12)
        large = replace(base, losses=("quadratic",), edit=distant)
        yield Plan(f"overflow-{expert}-large-loss", "underflowing-weights", large)
    for name, power in (("huge", 40), ("tiny", -40)):

        def wealth(loss: Any, _: Dice, power: int = power) -> Any:
            return loss.but(r=scaled(mpq(10) ** power, loss.r))

        returns = replace(base, losses=("log_wealth",), edit=wealth)
        yield Plan(f"overflow-{name}-returns", "without-alpha" + _ANY, returns)


def _by_hand(algorithm: str, domain: dict[str, Any], losses: Any, **more: Any) -> dict[str, Any]:
    levelled = {} if algorithm == "basic" else {"epsilon": "0.5"}
    fields = {"format": FORMAT, "algorithm": {"name": algorithm, **levelled}, "domain": domain}
    return fields | {"losses": losses} | more


def _portfolio(rows: list[list[Any]], expert: str, start: list[Any], G: str) -> dict[str, Any]:
    simplex = {"name": "simplex", "dimension": 3}
    losses = [{"name": "log_wealth", "r": r} for r in rows]
    game = {"expert": {"name": expert}, "start": start, "G": G, "D": "1.5"}
    return _by_hand("exp-concave", simplex, losses, **game)


def _memories() -> Iterator[Plan]:
    first, third = [1, "0.001", "0.001"], ["0.001", "0.001", 1]
    # Round 1 moves its experts away for good. They then lose for a long time, and then win.
    for expert, falling, rising in (("ogd-anytime", 130, 100), ("ons", 70, 66)):
        rows = [[1, "1e-9", "1e-9"], *[third] * falling, *[first] * rising]
        fields = _portfolio(rows, expert, [0, "0.95", "0.05"], G="1.1e9")
        yield Plan(f"memory-{expert}-comeback", "floored-weights", fields)
    # Each newborn keeps 10⁻⁵⁰ of its weight, and that of round 7 moves to the asset that wins next.
    # None may linger near the start, where rounding would decide its loss.
    rows = [*[[1, "1e-50", "1e-50"]] * 6, [1, "1e-50", 1], *[third] * 23]
    fields = _portfolio(rows, "ogd-anytime", [0, 1, 0], G="1.5e50")
    yield Plan("memory-sudden-fall", "clamped-exponent", fields)
    yield Plan("memory-full-1100-rounds", "no-pruning", replace(_OGD, rounds=1100, epsilon="0.9"))


def _degenerate() -> Iterator[Plan]:
    """Zero gradients, a start at the centre, ties, and a box with a side of no width."""
    domains: list[dict[str, Any]] = [
        {"name": "box", "lower": [-1, 2, -1], "upper": [1, 2, 0]},
        {"name": "ball", "center": [0, 0, 0], "radius": "0.25"},
        {"name": "simplex", "dimension": 4},
    ]
    rows = [([0, 0, 0], 1), ([1, 1, 1], 3), ([0, 0, 0], 0), ([1, 1, 0], 4), ([2, 0, -1], -3)]
    for domain, (algorithm, expert) in product(domains, zip(EFLH, ("ogd", "ogd-anytime", "ons"))):
        d = domain.get("dimension", 3)
        losses = [{"name": "squared", "a": (a + a)[:d], "y": y} for a, y in rows * 2]
        fields = _by_hand(algorithm, domain, losses, expert={"name": expert}, G=32, D="2.5")
        if algorithm == "exp-concave":
            fields["algorithm"]["alpha"] = fields["expert"]["alpha"] = "0.01"
        yield Plan(f"degenerate-{algorithm}-{domain['name']}", "halved-gradient", fields)
    # These steps keep the sum at 1, so only a sign shows that they have left the simplex.
    targets = [[2, -1, 0, 0], [-1, -1, 3, 0], [0, -2, 1, 2]] * 4
    losses = [{"name": "quadratic", "z": z, "lambda": 1} for z in targets]
    game = {"expert": {"name": "ons", "alpha": "0.05"}, "start": ["0.5", 0, "0.25", "0.25"]}
    level = _by_hand("full", domains[2], losses, G=5, D="1.5", **game)
    yield Plan("degenerate-full-level-steps", "euclidean-ons", level)


def _on_request() -> Iterator[Plan]:
    def ridged(loss: Any, dice: Dice) -> Any:
        return loss.but(ridge=mpq(dice.whole(3, 9), 10))

    def pinball(loss: Any, dice: Dice) -> Any:
        return Pinball(loss.a, loss.y, dice.pick(("0.1", "0.25", "0.9")))

    def both(loss: Any, dice: Dice) -> Any:
        return ridged(pinball(loss, dice), dice)

    for domain, algorithm in zip(DOMAINS, EFLH):
        expert = "ogd" if algorithm == "basic" else "ogd-strongly-convex"
        recipe = Recipe(algorithm, expert, domain, FIRST_LOSSES, 24, edit=ridged)
        yield Plan(f"ridge-{algorithm}-{domain}", "ignored-ridge", recipe)
    for domain, algorithm in product(DOMAINS, EFLH[:2]):
        recipe = Recipe(algorithm, "ogd", domain, ("absolute",), edit=pinball)
        yield Plan(f"pinball-{algorithm}-{domain}", "mirrored-quantile", recipe)
    on_the_kink = [{"name": "pinball", "a": [2], "y": y, "quantile": "0.25"} for y in (1, 1, 3, 3)]
    line = {"name": "box", "lower": [0], "upper": [1]}
    yield Plan("pinball-exact-kink", "mirrored-quantile", _by_hand("basic", line, on_the_kink))
    for domain, (name, expert) in product(
        DOMAINS, {"alpha": "ons", "lambda": "ogd-strongly-convex"}.items()
    ):
        base = Recipe("surrogate", expert, domain, ("quadratic",), 16, 3, cornered=True)
        after = "uncorrected-gradient" if domain != "box" else "no-stand-in"
        curved = ("squared", "logistic", "log_wealth") if expert == "ons" else base.losses
        yield Plan(f"surrogate-{name}-{domain}", after, replace(base, losses=curved))
        for loss, edit in (("absolute", ridged), ("pinball", both)):
            kinked = replace(base, losses=("absolute",), edit=edit)
            yield Plan(f"surrogate-{name}-{domain}-{loss}", after, kinked)


def plans() -> Iterator[Plan]:
    kinds = (_projections, _capacities, _horizons, _scales, _offsets, _overflows, _memories)
    for kind in (*kinds, _degenerate, _on_request):
        yield from kind()


# Too long to store. They are drawn when they are asked for.
LONG = {
    "long-basic-level-4": replace(_OGD, algorithm="basic", rounds=33_000),
    "long-full": replace(_OGD, rounds=6_000, dimension=2, domain="ball"),
    **{f"long-ons-{K}": replace(_SKEWED, domain=K, rounds=6_000) for K in DOMAINS},
}
