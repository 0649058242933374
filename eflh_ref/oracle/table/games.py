"""The games of the table. Each family puts many learners and losses under one condition."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

from gmpy2 import mpq

from ...arithmetic.rationals import ONE, ZERO, Number, Vector
from ...arithmetic.vectors import dot, minus, plus, scaled
from ...scenario.format import DOMAINS, EXPERTS, Scenario
from ...setting.domains import Ball, Box, Simplex
from ...setting.losses import Absolute, Linear, Logistic, LogWealth, Pinball, Quadratic, Squared
from ..drawing import (
    DEFAULT_LOSSES,
    Fields,
    GameSpec,
    Place,
    RandomSource,
    draw,
    suitable_losses,
    usual_losses,
    usual_place,
)
from ..mistakes.mistake import ANY_ALGORITHM

_SURROGATES = {"ons": "alpha", "ogd-strongly-convex": "lambda"}  # by the expert inside
_LOSSES = (*DEFAULT_LOSSES, "pinball")
_WITHOUT_UNITS = ("logistic", "log_wealth")
_PIECEWISE_LINEAR = ("linear", "absolute", "pinball")
_NEARLY_FLAT = (*_PIECEWISE_LINEAR, "logistic")  # Others make 1/(λ·age) overshoot.
_FAR = 3_000  # Binary64 still rounds by less than the accuracy that a program needs.
_EXTREME = 20  # as a power of ten


class TableGame(NamedTuple):
    """A game that is made to meet one condition. Not every draw of it does."""

    id: str
    condition: str
    spec: GameSpec
    seed: str = ""  # if that is not its id
    follows: str | None = None  # the id of a twin, which is played just before it

    def drawn(self, n: int) -> Scenario:
        """Its draw number n, from 0."""
        seed = self.seed or self.id
        return draw(self.spec, f"{seed}/{n}" if n else seed)


@cache
def games() -> dict[str, TableGame]:
    """Every game of the table, by its id."""
    every = list(_long_games())
    for turn, (prefix, condition, shape) in enumerate(_FAMILIES):
        for spec in _learners_and_losses(turn):
            learner = _SURROGATES[spec.expert] if spec.algorithm == "surrogate" else spec.expert
            options = ["ridge"] * spec.ridge + ["warm"] * spec.warm_start
            source = RandomSource(
                "-".join([prefix, spec.algorithm, learner, spec.domain, *options])
            )
            shaped = shape(_varied(spec, source), source)
            if shaped:
                loss = shaped.losses[0] if len(shaped.losses) == 1 else "losses"
                name = "-".join([prefix, spec.algorithm, learner, spec.domain, loss, *options])
                game = TableGame(name, condition, shaped)
                every += _twins(game) if condition == "twin games" else [game]
    return {game.id: game for game in every}


def _learners_and_losses(turn: int) -> Iterator[GameSpec]:
    """Each algorithm, expert and domain with one loss; and some again with a ridge, or warm.

    The losses take turns, and `turn` moves them on, so each family has other combinations.
    """
    learners = [
        (algorithm, expert, domain)
        for algorithm, expert, domain in product(ANY_ALGORITHM, EXPERTS, DOMAINS)
        if algorithm != "surrogate" or expert in _SURROGATES
    ]
    for n, (algorithm, expert, domain) in enumerate(learners, turn):
        suitable = suitable_losses(algorithm, expert)
        losses = _LOSSES if suitable == DEFAULT_LOSSES else suitable
        spec = GameSpec(algorithm, expert, domain, (losses[n % len(losses)],))
        yield spec
        if n % 4 == 0:  # A ridge makes any loss strongly convex.
            yield replace(spec, losses=(_LOSSES[n // 4 % len(_LOSSES)],), ridge=True)
        if n % 5 == 0:
            yield replace(spec, losses=(suitable[n // 5 % len(suitable)],), warm_start=True)


def _varied(spec: GameSpec, source: RandomSource) -> GameSpec:
    """A small game. Most have one dimension in common, so that state can leak between them."""
    return replace(
        spec,
        rounds=14,
        dimension=source.choice((3, 3, 3, 2, 4)),
        epsilon=source.choice(("0.5", "0.6", "0.75")),
        horizon=source.choice((14, 50, 120)),
        shift=0 if "log_wealth" in spec.losses else source.choice((0, -1, -2)),
        starts_at_bounds=spec.expert == "ons" or source.choice((True, False)),
    )


def _pulling(spec: GameSpec, start: Vector, v: Vector, source: RandomSource) -> Any:
    """A loss of the game's kind that falls along v, from the start."""
    name = source.choice(spec.losses) if len(spec.losses) > 1 else spec.losses[0]
    label = dot(v, start) + sum(map(abs, v)) * source.choice((mpq(1, 4), ONE, 2 * ONE))
    if name == "linear":
        return Linear(scaled(-1, v))
    if name == "quadratic":
        return Quadratic(plus(start, v), source.tenth(6, 14))
    if name == "squared":
        return Squared(v, label)
    if name == "absolute":
        return Absolute(v, label)
    if name == "pinball":
        return Pinball(v, label, source.tenth(1, 9))
    if name == "logistic":
        sign = source.choice((-1, 1))
        return Logistic(scaled(sign, v), sign)
    if name == "log_wealth":  # Every entry of v is above −2.
        return LogWealth(tuple(2 + entry for entry in v))
    raise ValueError(f"there is no way to draw the loss {name}")


# Each family is a function that puts a game under its condition, or gives None to leave it out.


def _is_among_the_few(spec: GameSpec) -> bool:
    """Whether a costly family keeps the game. Each algorithm, expert and domain is in some."""
    place = ANY_ALGORITHM.index(spec.algorithm) + list(DOMAINS).index(spec.domain)
    is_in_turn = (place + list(EXPERTS).index(spec.expert)) % 3 == 0
    return is_in_turn or spec.algorithm == "surrogate"


def _middle_aged(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    if not _is_among_the_few(spec):
        return None
    # Algorithm 1's first expert to reach that age is born in round 128.
    rounds = 400 if spec.algorithm == "basic" else 290
    return replace(spec, rounds=rounds, horizon=5_000, epsilon="0.9", dimension=2)


def _held_for_long(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    aged = _middle_aged(spec, source)
    if aged and spec.algorithm == "basic" and spec.expert == "ogd":
        aged = replace(aged, losses=_PIECEWISE_LINEAR)
    if aged and spec.domain == "ball" and "log_wealth" in spec.losses:  # It cannot pull inward.
        aged = replace(aged, losses=("squared",))
    return aged and replace(aged, dimension=3, starts_at_bounds=True, stream=_pressing_for_long)


def _pressing_for_long(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """Losses that press the start against its bounds. The last ten let go of two coordinates."""
    domain, start = place
    outward = [1 if entry > middle else -1 for entry, middle in zip(start, domain.middle)]
    for t in range(spec.rounds):
        turns = (1, 1, 1) if t < spec.rounds - 10 else (-1, 1, -1)
        if spec.domain == "ball":  # It has one bound, which is freed and then met again.
            turns = (-1, -1, -1) if spec.rounds - t in (9, 10) else (1, 1, 1)
        v = tuple(sign * turn * source.tenth(10, 18) for sign, turn in zip(outward, turns))
        yield _pulling(spec, start, v, source)


def _cascading(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    if spec.domain != "simplex":
        return None
    d = 131 if spec.expert == "ons" else 523
    if spec.ridge:  # Only a steep loss keeps the ridge from emptying the last two coordinates.
        spec = replace(spec, losses=("squared",))
    elif spec.algorithm in ("basic", "full") and spec.expert == "ogd":
        spec = replace(spec, losses=_PIECEWISE_LINEAR)
    on_an_edge = Simplex(d), (ZERO,) * (d - 2) + (mpq(1, 2),) * 2
    return replace(
        _dense(spec, d, rounds=3 if spec.expert == "ons" else 5),
        place=lambda *_: on_an_edge,
        stream=_graded_losses,
    )


def _graded_losses(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """Losses that favour the last two coordinates, and many of the others by only a little less."""
    size = mpq(1, 100) if "quadratic" in spec.losses else ONE  # A step of 1/λ goes all the way.
    for _ in range(spec.rounds):
        others = (1 - mpq(source.integer(1, 1000), 1000) ** 3 for _ in range(spec.dimension - 2))
        v = scaled(size, (*others, mpq(11, 10), mpq(9, 10)))
        yield _pulling(spec, place[1], v, source)


def _wide(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    """Only ONS has these, for more rounds than it can have in the very wide games."""
    if spec.expert != "ons" or not _is_among_the_few(spec):
        return None
    if spec.domain == "ball":
        return _dense(spec, dimension=35, rounds=6)
    return _dense(spec, dimension=source.choice((37, 67)), rounds=12)


def _very_wide(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    if spec.expert != "ons":
        return _dense(spec, dimension=source.choice((259, 301, 301, 303, 523, 1031)), rounds=6)
    if spec.ridge or spec.warm_start or not _is_among_the_few(spec):
        return None
    if spec.domain == "ball" and spec.algorithm != "surrogate":
        return _dense(spec, dimension=129, rounds=2)  # One exact projection takes seconds.
    wide = _dense(spec, dimension=131, rounds=4)
    if spec.domain == "simplex" and spec.algorithm != "surrogate":
        # ONS's norm shows only in a long step, which must still leave most coordinates above 0.
        even = Simplex(131), (mpq(7, 1000),) * 130 + (mpq(9, 100),)
        return replace(wide, place=lambda *_: even, stream=partial(_dense_losses, shortens=False))
    return wide


def _power_of_2(spec: GameSpec, source: RandomSource) -> GameSpec:
    dimensions = (16, 16, 32) if spec.expert == "ons" else (16, 32, 64, 128, 256)
    return _dense(spec, dimension=source.choice(dimensions), rounds=4)


def _dense(spec: GameSpec, dimension: int, rounds: int) -> GameSpec:
    few_experts = replace(spec, dimension=dimension, rounds=rounds, horizon=rounds, epsilon="0.9")
    return replace(few_experts, starts_at_bounds=spec.domain == "box", stream=_dense_losses)


def _dense_losses(
    spec: GameSpec, place: Place, source: RandomSource, shortens: bool = True
) -> Iterator[Any]:
    """Losses with no entry of 0, which mostly pull out of a ball.

    On a simplex a long step leaves few coordinates above 0, so all but the last are short.
    """
    domain, start = place
    outward = [1 if entry > middle else -1 for entry, middle in zip(start, domain.middle)]
    turns = (1, 1, 1, -1) if spec.domain == "ball" else (1, -1)
    for t in range(1, spec.rounds + 1):
        is_short = shortens and spec.domain == "simplex" and t < spec.rounds - 1
        size = mpq(1, 10**5 if is_short else 10**3) * (1 if spec.dimension > 100 else 10)
        v = tuple(size * source.integer(1, 30) * sign * source.choice(turns) for sign in outward)
        yield _pulling(spec, start, v, source)


def _bounds(spec: GameSpec, source: RandomSource, frees: bool) -> GameSpec | None:
    """Games that begin on the boundary. ONS needs one for each way in which its norm can act."""
    cornered = replace(spec, dimension=131, rounds=8, horizon=8, epsilon="0.9", place=_in_a_corner)
    cornered = replace(cornered, stream=partial(_pressing_losses, frees=frees))
    if spec.algorithm == "surrogate" and spec.domain != "box":  # Its experts play in a box.
        return None
    if spec.domain == "ball":
        return replace(spec, dimension=5, rounds=24) if frees else None
    if spec.expert != "ons":
        return cornered if frees else None
    if spec.ridge or spec.warm_start or not _is_among_the_few(spec):
        return None
    rounds = 3 if spec.domain == "simplex" else 4
    return replace(cornered, rounds=rounds, horizon=rounds, losses=("squared",))


def _in_a_corner(spec: GameSpec, source: RandomSource) -> Place:
    """A corner of a box; or a point of a simplex with all but the last 5 coordinates at 0."""
    domain, _ = usual_place(spec, source)
    if isinstance(domain, Box):
        return domain, tuple(map(source.choice, zip(domain.lower, domain.upper)))
    return domain, (ZERO,) * (spec.dimension - 5) + (mpq(1, 5),) * 5


def _pressing_losses(
    spec: GameSpec, place: Place, source: RandomSource, frees: bool
) -> Iterator[Any]:
    """Losses that press the start against its bounds, and then let go.

    The first loss ties three coordinates to all the others, in ONS's matrix. The next two press on
    those three, and hardly on the others. The step that ONS aims at then takes all the others to
    the wrong side of their bounds, and its projection must bring each one back.
    """
    domain, start = place
    if isinstance(domain, Box):
        outward = [-1 if entry == low else 1 for entry, low in zip(start, domain.lower)]
    else:
        outward = [0 if entry else -1 for entry in start]
    hardly = mpq(3, 10_000)
    side = -1 if frees else 1
    # The outward force on the first three coordinates, and on the others.
    forces = [(7 * side, 1), (10, hardly), (10, side * hardly), (-1, -1), (1, 1), (-2, -2)] * 2
    if spec.domain == "simplex":  # Its first step leaves no bound, so none has to return.
        del forces[1]
    for t, (on_three, on_others) in enumerate(forces[: spec.rounds]):
        v = tuple(
            sign * (on_three if i < 3 else on_others) * mpq(source.integer(95, 105), 10_000)
            for i, sign in enumerate(outward)
        )
        if spec.domain == "simplex":
            # A strong pull on the last five keeps the first step from leaving a bound. It differs a
            # little between them, since the reference is slow to confirm that nothing moves at all.
            on_five = mpq(8, 100) if t == 0 else ZERO
            v = tuple(entry or on_five + mpq(i % 5, 10**7) for i, entry in enumerate(v))
        if spec.expert == "ons":  # With this residual, each gradient is nearly G long.
            residual = mpq(1, 2) if spec.domain == "simplex" else 1 + spec.dimension // 40
            yield Squared(v, dot(v, start) + residual)
        else:
            yield _pulling(spec, start, v, source)


def _many_experts(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    is_kept = spec.algorithm == "full" or spec.ridge or spec.warm_start or _is_among_the_few(spec)
    if spec.algorithm == "basic" or not is_kept:
        return None
    epsilon = "0.002" if spec.algorithm == "surrogate" and spec.domain == "box" else "0.008"
    d = 5 if (spec.expert, spec.domain) == ("ons", "box") else 2  # so that one bound is active
    return replace(spec, epsilon=epsilon, levels="all", horizon=1000, rounds=5, dimension=d)


def _huge_horizon(spec: GameSpec, source: RandomSource) -> GameSpec:
    # Algorithm 1 clips every rate, and so hides the horizon, until round 128.
    rounds = 132 if spec.algorithm == "basic" else 8
    horizon = source.choice((2**32 + 20, 10**12, 10**15))
    return replace(spec, horizon=horizon, epsilon="0.8", rounds=rounds, dimension=2)


def _scaled(spec: GameSpec, source: RandomSource, of_G: int, of_D: int) -> GameSpec:
    """The game with G and D each made tiny (−1) or huge (+1). A simplex keeps its D."""
    if spec.domain == "simplex":
        of_D = 0
    if spec.losses[0] in _WITHOUT_UNITS and of_G + of_D:  # These fit only if G·D stays as it is.
        spec = replace(spec, losses=("squared",))
    return replace(spec, rewrite=partial(_in_other_units, of_G * _EXTREME, of_D * _EXTREME))


def _scaled_and_freed(spec: GameSpec, source: RandomSource, sign: int) -> GameSpec | None:
    """A bound is freed while G is tiny (−1) or huge (+1), and D is the opposite."""
    spec = replace(spec, rounds=22)
    if spec.algorithm == "surrogate" and spec.domain != "box":  # Its experts play in a box.
        return None
    if spec.expert == "ons" and spec.domain != "ball":
        spec = replace(spec, dimension=13, rounds=10, losses=("squared",), epsilon="0.9")
        spec = replace(spec, place=_in_a_corner, stream=partial(_pressing_losses, frees=True))
    return _scaled(spec, source, of_G=sign, of_D=-sign)


def _in_other_units(power_of_G: int, power_of_D: int, fields: Fields) -> Fields:
    """The same game in other units, so that G and D are multiplied by these powers of ten."""
    length = mpq(10) ** power_of_D
    root_of_loss = mpq(10) ** ((power_of_G + power_of_D) // 2)
    loss = root_of_loss * root_of_loss
    usual = dict.fromkeys(("lower", "upper", "center", "radius", "z", "start", "D"), length)
    usual |= dict.fromkeys(("G", "g", "a"), loss / length)
    usual |= dict.fromkeys(("lambda", "ridge"), loss / length**2)
    usual |= {"y": loss, "alpha": 1 / loss, "r": 1 / length}
    in_a_square = usual | {"a": root_of_loss / length, "y": root_of_loss}
    losses = [
        _multiplied(in_a_square if one["name"] == "squared" else usual, one)
        for one in fields["losses"]
    ]
    return _multiplied(usual, fields) | {"losses": losses}


def _multiplied(factors: dict[str, Number], fields: Fields) -> Fields:
    """The fields, with each that has a factor multiplied by it. The losses stay as they are."""
    changed = dict(fields)
    for name, value in fields.items():
        if isinstance(value, dict):
            changed[name] = _multiplied(factors, value)
        elif name in factors:
            is_vector = isinstance(value, list)
            changed[name] = (
                list(scaled(factors[name], value)) if is_vector else factors[name] * value
            )
    return changed


def _far_from_0(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    if spec.domain == "simplex":
        return None
    side = 1 if "log_wealth" in spec.losses else source.choice((-1, 1))
    return replace(spec, shift=side * _FAR, stream=_with_small_margins)


def _with_small_margins(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """The usual losses. The features of a logistic one sum to 0, so a shift leaves it alone."""
    for loss in usual_losses(spec, place, source):
        if isinstance(loss, Logistic):
            loss = loss.but(a=(*loss.a[:-1], -sum(loss.a[:-1])))
        yield loss


def _long_numbers(spec: GameSpec, source: RandomSource) -> GameSpec:
    """Far from 0, where the domain allows it, even the 12th digit of a point matters."""
    a_little = RandomSource(spec.expert, more_digits=40).tenth(1, 9) / 100
    factors = dict.fromkeys(("G", "D", "epsilon"), 1 + a_little)
    factors |= dict.fromkeys(("alpha", "lambda"), 1 - a_little)
    spec = _far_from_0(spec, source) or spec
    return replace(spec, rounds=10, more_digits=40, rewrite=partial(_multiplied, factors))


def _loose(spec: GameSpec, source: RandomSource) -> GameSpec:
    factors = {"G": source.choice((1, 30)), "D": 30, "alpha": mpq(1, 100), "lambda": mpq(1, 100)}
    return replace(spec, rewrite=partial(_multiplied, factors))


def _repeated(spec: GameSpec, source: RandomSource) -> GameSpec:
    return replace(spec, rounds=26, stream=_repeated_losses)


def _repeated_losses(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """Runs of one loss. Each differs from the last in one number, as a cache may not notice."""
    others = usual_losses(spec, place, source)
    loss = next(others)
    for n, length in enumerate((5, 2, 1, 2, 12, 1, 3)):
        yield from [loss] * length
        other = next(others)
        scalars = [name for name in ("y", "lambda_", "quantile") if hasattr(loss, name)]
        name = [loss.row_name, *scalars][n % (1 + len(scalars))]
        value = getattr(other, name)
        if name == loss.row_name:
            value = (*getattr(loss, name)[:-1], value[-1])
        loss = loss.but(**{name: value})


def _mixed(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    losses = _LOSSES if spec.ridge else suitable_losses(spec.algorithm, spec.expert)
    return replace(spec, losses=losses, shift=0, rounds=20) if len(losses) > 1 else None


def _tied(spec: GameSpec, source: RandomSource) -> GameSpec:
    return replace(spec, dimension=5, place=_symmetric_place, stream=_coarse_losses)


def _symmetric_place(spec: GameSpec, source: RandomSource) -> Place:
    """A small domain that is the same in every coordinate, but for a box's one flat side."""
    d = spec.dimension
    center = (ONE if "log_wealth" in spec.losses else ZERO,) * d
    radius = mpq(1, 4)
    half_widths = (radius, ZERO) + (radius,) * (d - 2)
    box = Box(minus(center, half_widths), plus(center, half_widths))
    domain = {"box": box, "ball": Ball(center, radius), "simplex": Simplex(d)}[spec.domain]
    on_the_boundary = {
        "box": box.upper,
        "ball": plus(center, (radius / 2,) * 4 + (ZERO,) * (d - 4)),
        "simplex": (mpq(1, 4),) * 4 + (ZERO,) * (d - 4),
    }[spec.domain]
    return domain, source.choice((domain.middle, on_the_boundary))


def _coarse_losses(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """Losses whose entries are −1, 0 and 1. Most pull one way, and some do not pull at all."""
    _, start = place
    usual = [source.choice((-1, 1)) for _ in start]
    for t in range(spec.rounds):
        signs = (0,) if t % 5 == 0 else (1, 1, 1, 0, 0, -1)
        v = tuple(ONE * entry * source.choice(signs) for entry in usual)
        yield _pulling(spec, start, v, source)


def _on_a_line(spec: GameSpec, source: RandomSource) -> GameSpec:
    return replace(spec, dimension=2 if spec.domain == "simplex" else 1, rounds=20)


def _first_twin(spec: GameSpec, source: RandomSource) -> GameSpec | None:
    if not (_is_among_the_few(spec) or spec.ridge):
        return None
    # With this ε, some levels have the same length.
    return replace(spec, rounds=7, horizon=7, epsilon="0.25", levels="all", starts_at_bounds=True)


def _twins(first: TableGame) -> Iterator[TableGame]:
    """A game, and then others that each differ from the last in one field, as a cache may miss."""
    spec = first.spec
    has_field = dict.fromkeys(("G", "D", "horizon", "start"), True)
    has_field |= dict.fromkeys(("levels", "epsilon"), spec.algorithm != "basic")
    has_field["alpha"] = spec.algorithm == "exp-concave" or spec.expert == "ons"
    has_field["lambda"] = spec.expert == "ogd-strongly-convex"
    has_field["domain"] = spec.domain != "simplex"
    names = [name for name, is_there in has_field.items() if is_there]
    last = first
    yield first
    for n, name in enumerate(names, 1):
        changed = replace(spec, rewrite=partial(_with_fields_changed, names[:n]))
        last = TableGame(f"{first.id}-{name}", first.condition, changed, first.id, last.id)
        yield last


def _with_fields_changed(names: list[str], fields: Fields) -> Fields:
    """The same game, with another valid value in each of these fields."""
    factors = {"G": 2, "D": 2, "horizon": 9, "epsilon": 2, "alpha": mpq(1, 50), "lambda": mpq(1, 2)}
    fields = _multiplied({name: factors[name] for name in names if name in factors}, fields)
    domain = fields["domain"]
    if "levels" in names:
        fields["algorithm"]["levels"] = "distinct"
    if "start" in names:  # It goes to the center, or to a corner.
        fields["start"] = domain.get("center") or domain.get("lower") or fields["start"][::-1]
    if "domain" in names and domain["name"] == "ball":
        domain["radius"] /= 100
    if "domain" in names and domain["name"] == "box":
        domain["upper"] = [low + mpq(1, 100) for low in domain["lower"]]
    return fields


# The beginning of each family's ids, the condition that it is made to meet, and its function.
_FAMILIES: list[tuple[str, str, Callable[[GameSpec, RandomSource], GameSpec | None]]] = [
    ("aged", "middle age", _middle_aged),
    ("wide", "wide", _wide),
    ("widest", "very wide", _very_wide),
    ("blocks", "power of 2", _power_of_2),
    ("active", "active bounds", partial(_bounds, frees=False)),
    ("freed", "freed bounds", partial(_bounds, frees=True)),
    ("crowded", "many experts", _many_experts),
    ("horizon", "huge horizon", _huge_horizon),
    ("scale-tiny-huge", "tiny G", partial(_scaled, of_G=-1, of_D=+1)),
    ("scale-huge-tiny", "huge G", partial(_scaled, of_G=+1, of_D=-1)),
    ("scale-tiny-tiny", "tiny D", partial(_scaled, of_G=-1, of_D=-1)),
    ("scale-huge-huge", "huge D", partial(_scaled, of_G=+1, of_D=+1)),
    ("scale-tiny-freed", "freed at tiny G", partial(_scaled_and_freed, sign=-1)),
    ("scale-huge-freed", "freed at huge G", partial(_scaled_and_freed, sign=+1)),
    ("offset", "far from 0", _far_from_0),
    ("digits", "long numbers", _long_numbers),
    ("loose", "loose bounds", _loose),
    ("repeated", "repeated loss", _repeated),
    ("mixed", "mixed losses", _mixed),
    ("ties", "ties", _tied),
    ("line", "one line", _on_a_line),
    ("held", "late release", _held_for_long),
    ("cascade", "cascade", _cascading),
    ("twin", "twin games", _first_twin),
]


def _long_games() -> Iterator[TableGame]:
    """These cost the most by far, so they are few, and most mix many kinds of loss."""
    full = GameSpec("full", "ogd", "ball", ("linear",), 6_000, 2, epsilon="0.5", levels="all")
    few_experts = replace(full, epsilon="0.9", horizon=20_000, rounds=10_100)
    shorter = replace(few_experts, rounds=4_300)
    anytime = replace(few_experts, expert="ogd-anytime", domain="simplex", losses=DEFAULT_LOSSES)
    # In Algorithm 3, an old expert keeps some weight only if the losses never change their ways.
    steady = replace(shorter, domain="box", shift=-1, stream=_independent_losses)
    curved = replace(steady, expert="ogd-strongly-convex", losses=("quadratic",), rounds=8_400)
    any_sign = tuple(name for name in _LOSSES if name != "log_wealth")
    surrogate = replace(steady, algorithm="surrogate", losses=any_sign, ridge=True)
    warm = replace(shorter, expert="ogd-anytime", warm_start=True)
    specs = {
        # Algorithm 1 has no expert of such an age before that of round 32,768.
        "basic-level-4": replace(full, algorithm="basic", domain="box", dimension=1, rounds=37_000),
        "full": full,
        "anytime": anytime,
        "strongly-convex": replace(curved, algorithm="exp-concave"),
        "surrogate-alpha": replace(surrogate, expert="ons"),
        "surrogate-lambda": replace(surrogate, expert="ogd-strongly-convex", losses=_NEARLY_FLAT),
        "warm": replace(warm, epsilon="0.83", rounds=5_500),  # One born in round 1,189 gets old.
    }
    ons = GameSpec("exp-concave", "ons", "box", ("squared",), 6_000, 3, 10_000, "0.9", "all")
    for domain in DOMAINS:
        specs[f"ons-{domain}"] = replace(ons, domain=domain, stream=_mostly_along_one_line)
    for name, spec in specs.items():
        yield TableGame(f"long-{name}", "old age", spec)


def _independent_losses(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """The usual losses, with a new target in every round."""
    for _ in range(spec.rounds):
        yield next(usual_losses(spec, place, source))


def _mostly_along_one_line(spec: GameSpec, place: Place, source: RandomSource) -> Iterator[Any]:
    """Most gradients are parallel and nearly G long, so ONS's A is far from a multiple of I."""
    for loss in usual_losses(spec, place, source):
        is_kept = source.integer(1, 8) == 1
        yield loss if is_kept else Squared((1, -2, 1), source.choice((-12, 12)))
