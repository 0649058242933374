"""The code around the algorithms: a learner runs the linked code, with the right constants."""

from collections.abc import Iterator
from random import Random
from types import SimpleNamespace
from typing import Any

from gmpy2 import mpq

from eflh_ref import (
    OGD,
    ONS,
    Basic,
    ExpConcave,
    Full,
    Learner,
    OGDAnytime,
    OGDStronglyConvex,
    Quadratic,
    Surrogate,
)
from eflh_ref.arithmetic.rounding import Rounded, Unrounded
from eflh_ref.paper import experts
from eflh_ref.paper.algorithm_1 import Algorithm1
from eflh_ref.paper.algorithm_2 import Algorithm2
from eflh_ref.paper.algorithm_3 import Algorithm3
from eflh_ref.paper.state import OnlineAlgorithm
from eflh_ref.setting.game import Game
from eflh_ref.variants.surrogate import SurrogateReduction, inner_game

from ... import model
from ... import surrogate_model as outer
from ...statements.surrogate import surrogate_smoothness
from ..evaluate import Evaluator
from .draws import Properties, domains, inner, targets, toward, vector

_EPSILON, _ALPHA, _ONS_ALPHA, _LAMBDA = mpq(1, 5), mpq(1, 3000), mpq(1, 5000), mpq(7, 10)
_ROUNDS = 12
_UNROUNDED_ROUNDS = 3  # Without rounding, the numbers soon grow too long.


def inner_games(random: Random, d: int) -> Properties:
    """The surrogate's box and constants are those that its model has."""
    G = mpq(random.randint(1, 99), 10)
    for domain in domains(random, d):
        for alpha, lambda_ in ((_ALPHA, None), (mpq(9), None), (None, _LAMBDA)):
            box, D, inner_G, inner_alpha, H, gamma = inner_game(domain, G, alpha, lambda_)
            diagonal = toward(box.upper, box.lower, -1)
            yield "D is at least the box's diameter", inner(diagonal, diagonal) <= D * D
            for y in targets(random, domain):
                yield "the box holds the domain", box.contains(domain.project(y, Unrounded()))
            meanings: dict[Any, Any] = {model.G: inner_G, model.D: D, model.BOX: True}
            meanings |= {model.alpha: inner_alpha, model.ons_alpha: inner_alpha, model.lam: lambda_}
            meanings |= {model.algorithm: 3, model.expert: 3 if lambda_ else 4}
            evaluator = Evaluator(meanings | {outer.true_G: G, outer.true_alpha: alpha or 1})
            yield "the constants are the model's", evaluator.at(outer.inner_constants.conclusion)
            yield "H is the model's", H == evaluator.at(surrogate_smoothness)
            yield "γ is the model's", gamma == (evaluator.at(outer.gamma()) if alpha else None)


def _linked_code(game: Game) -> Iterator[tuple[Any, Any, OnlineAlgorithm]]:
    """Choices of an algorithm and an expert, each with the linked code that it stands for."""

    def ons(alpha: Any) -> experts.ExpertFactory:
        return lambda game, l: experts.ons(game, alpha)

    def anytime(game: Game, l: int) -> experts.Expert:
        return experts.ogd_anytime(game)

    def strongly_convex(game: Game, l: int) -> experts.Expert:
        return experts.ogd_strongly_convex(game, _LAMBDA)

    yield Basic(), OGD(), Algorithm1(game, experts.ogd)
    for levels, distinct in (("all", False), ("distinct", True)):
        yield Full(_EPSILON, levels), OGDAnytime(), Algorithm2(game, anytime, _EPSILON, distinct)
    choice = ExpConcave(_EPSILON, _ALPHA, "distinct")
    yield choice, ONS(_ONS_ALPHA), Algorithm3(game, ons(_ONS_ALPHA), _ALPHA, _EPSILON, True)
    linked = Algorithm3(game, strongly_convex, _ALPHA, _EPSILON, False)
    yield ExpConcave(_EPSILON, _ALPHA), OGDStronglyConvex(_LAMBDA), linked
    for alpha, lambda_ in ((_ALPHA, None), (None, _LAMBDA)):
        inside = inner_game(game.domain, game.G, alpha, lambda_)
        expert = ons(inside.alpha) if alpha else strongly_convex
        linked = SurrogateReduction(game, expert, inside, _EPSILON, True)
        yield Surrogate(_EPSILON, alpha, lambda_, "distinct"), None, linked


def _state(running: OnlineAlgorithm) -> tuple[Any, ...]:
    """An algorithm's numbers, with its classes and its fields' names, which tell what code runs."""
    game = running.game
    active = [(j.life, j.w, j.eta, type(j.expert), j.expert.x) for j in running.S]
    return type(running), vars(running).keys(), game.G, game.D, game.T, running.t, active


def choices(random: Random, d: int) -> Properties:
    """`Learner` runs the linked code, from both starts, and with a loss of the user's own too."""
    domain, G, D = domains(random, d)[-1], mpq(30), mpq(2)
    start = domain.project(targets(random, domain)[3], Unrounded())
    losses: list[Any] = [Quadratic(toward(start, vector(random, d, 2)), 1) for _ in range(_ROUNDS)]
    losses[1] = SimpleNamespace(value=losses[1].value, gradient=losses[1].gradient)
    for T, warm_start, rounds in ((24, False, _ROUNDS), (24, True, _ROUNDS), (10**12, False, 1)):
        game = Game(domain, G, D, T, start, Rounded(64, start, G, D), warm_start)
        options: dict[str, Any] = {"G": G, "D": D, "horizon": T, "start": start}
        options |= {"precision": 64, "warm_start": warm_start}
        for algorithm, expert, linked in _linked_code(game):
            learner = Learner(algorithm, domain, expert=expert, **options)
            for loss in losses[:rounds]:
                learner.update(loss)
                linked.update(loss)
                play, name = tuple(learner.predict()), algorithm.name
                yield f"{name} runs its linked code", _state(learner._running) == _state(linked)
                yield f"{name} plays as its linked code does", play == linked.predict()
                yield f"{name} plays in the domain", domain.contains(play)


def rounded_games(random: Random, d: int) -> Properties:
    """The link reads the code without rounding, so it cannot see rounding in the wrong place."""
    domain, G, D = domains(random, d)[0], mpq(30), mpq(2)
    start = domain.middle
    losses = [Quadratic(toward(start, vector(random, d)), 1) for _ in range(_UNROUNDED_ROUNDS)]
    rounded = _linked_code(Game(domain, G, D, 24, start, Rounded(128, start, G, D)))
    unrounded = _linked_code(Game(domain, G, D, 24, start, Unrounded(256)))
    for (algorithm, _, coarse), (_, _, fine) in zip(rounded, unrounded):
        for loss in losses:
            coarse.update(loss)
            fine.update(loss)
            errors = toward(coarse.predict(), fine.predict(), -1)
            is_close = all(type(error) is mpq and abs(error) < mpq(1, 2**100) for error in errors)
            yield f"{algorithm.name} loses only its last bits to rounding", is_close


def long_games(random: Random, d: int) -> Properties:
    """`Learner` plays each round on a copy, which must lose nothing, however old the experts."""
    domain, G, D, T = domains(random, d)[0], mpq(30), mpq(2), 700
    start = domain.middle
    linked = Algorithm1(Game(domain, G, D, T, start, Rounded(64, start, G, D)), experts.ogd)
    learner = Learner(Basic(), domain, G=G, D=D, horizon=T, precision=64)
    for _ in range(T):
        loss = Quadratic(toward(start, vector(random, d)), 1)
        learner.update(loss)
        linked.update(loss)
        yield "a long game is that of the linked code", tuple(learner.predict()) == linked.predict()


def schedules(random: Random, d: int) -> Properties:
    """A schedule's `alive`, which no algorithm calls, lists the births that cover a round."""
    levelled = [Full(_EPSILON), Full(_EPSILON, "distinct"), ExpConcave(_EPSILON, 1)]
    for algorithm, T in ((Basic(), 2**15 + 600), *((choice, 2000) for choice in levelled)):
        schedule = algorithm.schedule(T)
        lives = [life for i in range(1, T + 1) for life in schedule.born(i)]
        for t in (*range(1, 12), 640, T, *random.sample(range(1, T), 12)):
            alive = [life for life in lives if life.covers(t)]
            yield f"{algorithm.name} lists who is alive in round {t}", schedule.alive(t) == alive
