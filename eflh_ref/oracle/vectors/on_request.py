"""The vectors of the parts that are sent only on request: ridge, pinball and surrogate."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, product
from typing import Any

from gmpy2 import mpq

from ...arithmetic.rationals import ZERO
from ...scenario.format import DOMAINS, EXPERTS
from ...setting.losses import Linear, Pinball
from ..mistakes.mistake import PAPERS_ALGORITHMS
from .drawing import DEFAULT_LOSSES, GameSpec, RandomSource, VectorSpec, written_out


def combined() -> Iterator[VectorSpec]:
    """These parts where a program may not expect them: changing, with zeros, and at a kink."""
    yield from _changing_fields()
    yield from _sparse_rows()
    yield from _exact_kinks()
    yield _small_lambda()


def _with_ridge(loss: Any, source: RandomSource) -> Any:
    return loss.but(ridge=mpq(source.integer(3, 9), 10))


def _as_pinball(loss: Any, source: RandomSource) -> Any:
    return Pinball(loss.a, loss.y, source.choice(("0.1", "0.25", "0.9")))


def _as_pinball_with_ridge(loss: Any, source: RandomSource) -> Any:
    return _with_ridge(_as_pinball(loss, source), source)


def each_part() -> Iterator[VectorSpec]:
    """Each of the three parts, on every domain."""
    for domain, algorithm in zip(DOMAINS, PAPERS_ALGORITHMS):
        expert = "ogd" if algorithm == "basic" else "ogd-strongly-convex"
        game = GameSpec(algorithm, expert, domain, DEFAULT_LOSSES, 24, adjust_loss=_with_ridge)
        yield VectorSpec(f"ridge-{algorithm}-{domain}", "ignored-ridge", game)

    for domain, algorithm in product(DOMAINS, ("basic", "full")):
        game = GameSpec(algorithm, "ogd", domain, ("absolute",), adjust_loss=_as_pinball)
        yield VectorSpec(f"pinball-{algorithm}-{domain}", "mirrored-quantile", game)
    interval = {"name": "box", "lower": [0], "upper": [1]}
    losses = [{"name": "pinball", "a": [2], "y": y, "quantile": "0.25"} for y in (1, 1, 3, 3)]
    on_the_kink = written_out("basic", interval, losses)
    yield VectorSpec("pinball-exact-kink", "mirrored-quantile", on_the_kink)

    curvatures = [
        ("alpha", "ons", ("squared", "logistic", "log_wealth")),
        ("lambda", "ogd-strongly-convex", ("quadratic",)),
    ]
    for domain, (constant, expert, smooth_losses) in product(DOMAINS, curvatures):
        name = f"surrogate-{constant}-{domain}"
        after = "no-stand-in" if domain == "box" else "uncorrected-gradient"
        game = GameSpec("surrogate", expert, domain, smooth_losses, rounds=16, dimension=3)
        game = replace(game, starts_at_bounds=True)
        yield VectorSpec(name, after, game)
        absolute = replace(game, losses=("absolute",), adjust_loss=_with_ridge)
        yield VectorSpec(f"{name}-absolute", after, absolute)
        pinball = replace(absolute, adjust_loss=_as_pinball_with_ridge)
        yield VectorSpec(f"{name}-pinball", after, pinball)


def _changing_fields() -> Iterator[VectorSpec]:
    """A ridge that comes and goes, and a quantile that differs in each round."""

    def sometimes_with_ridge(loss: Any, source: RandomSource) -> Any:
        return _with_ridge(loss, source) if source.integer(0, 1) else loss

    def with_any_quantile(loss: Any, source: RandomSource) -> Any:
        return Pinball(loss.a, loss.y, mpq(source.integer(1, 999), 1000))

    for algorithm, expert, domain, losses in [
        ("basic", "ogd", "box", DEFAULT_LOSSES),
        ("full", "ogd-anytime", "ball", DEFAULT_LOSSES),
        ("exp-concave", "ons", "simplex", ("squared", "logistic", "log_wealth")),
        ("surrogate", "ogd-strongly-convex", "box", ("quadratic",)),
    ]:
        game = GameSpec(algorithm, expert, domain, losses, rounds=12, dimension=2)
        game = replace(game, adjust_loss=sometimes_with_ridge)
        yield VectorSpec(f"ridge-comes-and-goes-{algorithm}", "sticky-ridge", game)

    game = GameSpec("basic", "ogd", "box", ("linear",), dimension=1, adjust_loss=_with_ridge)
    yield VectorSpec("ridge-in-the-value", "ridge-only-in-the-gradient", game)

    for algorithm in ("basic", "full"):
        game = GameSpec(algorithm, "ogd-anytime", "box", ("absolute",), rounds=10, dimension=2)
        game = replace(game, adjust_loss=with_any_quantile)
        yield VectorSpec(f"pinball-changing-quantile-{algorithm}", "first-quantile", game)


def _sparse_rows() -> Iterator[VectorSpec]:
    """Rows of features that are partly or wholly 0, where the ridge alone gives the gradient."""

    def sparse_with_ridge(loss: Any, source: RandomSource) -> Any:
        mask = source.choice([(0, 0), (0, 1), (1, 0)])
        row = tuple(entry if is_kept else ZERO for entry, is_kept in zip(loss.direction, mask))
        sparse = loss.but(g=row) if isinstance(loss, Linear) else loss.but(a=row)
        return _with_ridge(sparse, source)

    losses = ("linear", "squared", "absolute", "logistic")
    domains = cycle(DOMAINS)
    mistakes = cycle(["ridge-skips-zero-rows", "ridge-skips-zero-features"])
    for algorithm, expert in product(PAPERS_ALGORITHMS, EXPERTS):
        game = GameSpec(algorithm, expert, next(domains), losses, rounds=10, dimension=2)
        game = replace(game, adjust_loss=sparse_with_ridge)
        yield VectorSpec(f"ridge-sparse-{algorithm}-{expert}", next(mistakes), game)
    for constant, expert in (("alpha", "ons"), ("lambda", "ogd-strongly-convex")):
        game = GameSpec("surrogate", expert, "box", losses, rounds=10, dimension=2)
        game = replace(game, adjust_loss=sparse_with_ridge)
        yield VectorSpec(f"ridge-sparse-surrogate-{constant}", next(mistakes), game)

    def sparse_pinball(loss: Any, source: RandomSource) -> Any:
        return sparse_with_ridge(_as_pinball(loss, source), source)

    def sparse_returns(loss: Any, source: RandomSource) -> Any:
        return _with_ridge(loss.but(r=(loss.r[0], ZERO)), source)

    base = GameSpec("basic", "ogd", "box", ("absolute",), rounds=10, dimension=2)
    game = replace(base, adjust_loss=sparse_pinball)
    yield VectorSpec("ridge-sparse-pinball", "ridge-skips-zero-rows", game)
    game = replace(base, losses=("log_wealth",), adjust_loss=sparse_returns)
    yield VectorSpec("ridge-sparse-returns", "ridge-skips-zero-features", game)


def _exact_kinks() -> Iterator[VectorSpec]:
    """In the first three rounds the start is exactly on the kink, in numbers that floats hold."""
    square = {"name": "box", "lower": [-1, -1], "upper": [1, 1]}
    start = ["0.5", "-0.25"]
    labels = ["1.25", "1.25", "1.25", -4, 4]  # a·start is 1.25

    def losses(name: str, **fields: str) -> list[dict[str, Any]]:
        return [{"name": name, "a": [2, -1], "y": y, **fields} for y in labels]

    for algorithm, quantile in (("basic", "0.75"), ("full", "0.125")):
        others = {"expert": {"name": "ogd-anytime"}, "start": start, "G": 3, "D": 3}
        game = written_out(algorithm, square, losses("pinball", quantile=quantile), **others)
        yield VectorSpec(f"pinball-kink-{algorithm}", "pinball-slope-at-the-kink", game)

    others = {"expert": {"name": "ogd"}, "start": start, "G": 3, "D": 3}
    absolute = written_out("basic", square, losses("absolute", ridge="0.25"), **others)
    yield VectorSpec("ridge-kink-absolute", "ridge-lost-at-the-kink", absolute)
    with_ridge = losses("pinball", quantile="0.25", ridge="0.25")
    pinball = written_out("exp-concave", square, with_ridge, **others)
    pinball["algorithm"]["alpha"] = "0.025"
    yield VectorSpec("ridge-kink-pinball", "ridge-lost-at-the-kink", pinball)


def _small_lambda() -> VectorSpec:
    """The surrogate learner uses the λ that it is given, though the losses have a larger one."""
    interval = {"name": "box", "lower": [-1], "upper": [1]}
    targets = ["0.25", "-0.125", "0.5", "0.25", "-0.5", 0, "0.125"]
    losses = [{"name": "quadratic", "z": [z], "lambda": 1} for z in targets]
    game = written_out("surrogate", interval, losses, G=2)
    game["algorithm"]["lambda"] = "0.6"
    return VectorSpec("surrogate-small-lambda", "no-stand-in", game)
