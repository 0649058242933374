"""The model's state, as objects of the code's own classes, and the runs that are held to it.

Each part runs some code from the model's state, and requires all that it ends with to be the
model's next state. By induction on t, the code is then in the model's state in every round.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from eflh_ref.paper import experts
from eflh_ref.paper.algorithm_1 import Algorithm1
from eflh_ref.paper.algorithm_2 import Algorithm2
from eflh_ref.paper.algorithm_3 import Algorithm3
from eflh_ref.paper.lifespans import Life
from eflh_ref.paper.state import ActiveExpert
from eflh_ref.setting.game import Game
from eflh_ref.variants.surrogate import InnerGame, SurrogateReduction

from .. import model
from .. import surrogate_model as outer
from ..checker.logic import Statement
from ..checker.terms import Symbol, Term, both, choose, eq, implies, number
from ..model import (
    BASIC,
    DISTINCT,
    EXP_CONCAVE,
    FULL,
    NEWTON,
    STRONGLY_CONVEX,
    D,
    G,
    K,
    T,
    birth,
    births,
    index,
    is_born,
    level_of,
    period,
)
from ..notation import X, gradient, j, k, m, nearest, t, value
from .primitives import ARITHMETIC, any_domain, any_loss
from .source import attribute
from .translator import Translator
from .values import Joined, Listing, Record, Table, retire

FIRST = number(1)
WARM = Symbol("warm_start", "Bool")()
# The model lets a round's newborns begin anywhere in the domain. The code has these two choices.
_STARTS = eq(model.start_at(t + 1), choose(WARM, nearest(model.domain, model.play(t)), model.start))
# The paper keeps a level whose size is T exactly, and the code would not. But the code's ε is a
# fraction, so each size 2^((1+ε)^k)/2 is irrational.
_NO_TIE = implies(model.LEVELLED, ~eq(model.level_size(K), T))
_DOMAIN = any_domain(model.domain)
_ANY_H = Symbol("any_H")()


def _object(kind: type, **fields: Any) -> Record:
    """An object of one of the code's classes, with these fields and no others."""
    return Record(kind, fields)


def _game(start: Term) -> Record:
    """The model's game, in which an expert begins at `start`."""
    constants = {"G": G, "D": D, "T": T, "arithmetic": ARITHMETIC, "warm_start": WARM}
    return _object(Game, domain=_DOMAIN, start=start, **constants)


# The schedule.

# With `levels="distinct"`, a level is kept if it is the last, or if the next has another length.
LENGTHS = Listing(k, K, ~DISTINCT | eq(k, K) | ~eq(period(k + 1), period(k)), period(k))


def _life(born: Term, level: Term) -> Record:
    """The life of the expert of this round and level."""
    lifespan = 4 * period(level)
    l = choose(BASIC, lifespan, period(level))
    return _object(Life, born=born, level=level, lifespan=lifespan, l=l)


def _lives_by_level(algorithm: Term, now: Term) -> Any:
    """The lives that begin in round `now`, in order of level."""
    if algorithm == BASIC:
        return [_life(now, model.level(now))]
    return Listing(k, K, is_born(now, k), _life(now, k))


def _lives_by_number(now: Term) -> Listing:
    """The same list, as `two_orders` shows, in order of the experts' numbers."""
    return Listing(j, births(now), births(now - 1) < j, _life(now, level_of(j)))


def _is_newborn(j: Term) -> Term:
    """The formula that j is one of the numbers that are given out in round t."""
    return (births(t - 1) < j) & (j <= births(t))


two_orders = Statement(
    "a round's births in order of level are its births in order of number",
    [t >= 1],
    both(
        implies(is_born(t, k), choose(BASIC, model.level(t), 1) <= k),
        implies(is_born(t, k), k <= choose(BASIC, model.level(t), K)),
        implies(is_born(t, k), _is_newborn(index(t, k))),
        implies(is_born(t, k), eq(birth(index(t, k)), t) & eq(level_of(index(t, k)), k)),
        implies(
            _is_newborn(j), both(j >= 1, is_born(t, level_of(j)), eq(index(t, level_of(j)), j))
        ),
        implies(both(is_born(t, k), is_born(t, m), k < m), index(t, k) < index(t, m)),
    ),
)


# The algorithms. They are run with experts of which nothing is known, so a user's own is covered.


@dataclass
class _Run:
    """A run of one algorithm's code, under the model's hypothesis `algorithm`."""

    translator: Translator
    kind: type
    algorithm: Term

    def __post_init__(self) -> None:
        newborn = self.expert(birth(j))

        def new_expert(game: Record, l: Term) -> Record:
            """Expert j in the round of its birth, if it is given that expert's game and length."""
            self.translator.matched("a newborn's game", game, _game(model.start_at(birth(j))))
            self.translator.matched("a newborn's length", l, model.tuning_length(j))
            return newborn

        self.new_expert = new_expert

    def expert(self, now: Term) -> Record:
        """Expert j in round `now`."""

        def after(loss: Record) -> Record:
            """Expert j in the next round, if it is shown the loss of this one."""
            self.translator.matched("an expert's loss", loss, any_loss(model.loss(now)))
            return self.expert(now + 1)

        return Record(object, {"its round": now, "x": model.point(j, now)}, {"after": after})

    def active_experts(self, now: Term) -> Listing:
        """The set S of round `now`."""
        fields = {
            "life": _life(birth(j), level_of(j)),
            "expert": self.expert(now),
            "w": model.w(j, now),
            "eta": model.alpha if self.algorithm == EXP_CONCAVE else model.eta(j),
        }
        active = Record(ActiveExpert, fields, one_per_item=True)
        return Listing(j, births(now), model.alive(j, now), active)

    def state(self, now: Term) -> Record:
        """All that the algorithm holds in round `now`."""
        S = self.active_experts(now)
        share = 1 / model.total_weight(now, births(now)) * model.w(j, now)
        state = _object(self.kind, game=_game(model.start), new_expert=self.new_expert, t=now)
        state.fields |= {"S": S, "shares": replace(S, item=share), "x": model.play(now)}
        if self.algorithm != BASIC:
            state.fields["lengths"] = Table(replace(LENGTHS))
        if self.algorithm == EXP_CONCAVE:
            state.fields["alpha"] = model.alpha
        return state

    def arguments(self) -> list[Any]:
        """What the algorithm is made from."""
        alpha = [model.alpha] if self.algorithm == EXP_CONCAVE else []
        levels = [] if self.algorithm == BASIC else [model.eps, DISTINCT]
        return [_game(model.start), self.new_expert, *alpha, *levels]

    def loss(self) -> Record:
        """The loss that the algorithm is shown in round t."""
        return any_loss(model.loss(t))

    def play(self, now: Term) -> Term:
        """What the algorithm must predict in round `now`."""
        return model.play(now)

    def checkpoints(self, now: Term) -> dict[str, Callable[..., Any]]:
        """Where a value of the code is matched with the model's, on the way to round `now`."""
        matched = self.translator.matched

        def born(run: Callable[[], Any], *_: Any) -> Listing:
            lives = run()
            matched("born", lives, _lives_by_level(self.algorithm, now))
            if isinstance(lives, Listing):
                retire(lives)
            return _lives_by_number(now)

        def play(run: Callable[[], Any], algorithm: Record) -> Any:
            if self.translator.conditions:  # S would be matched in one branch, and replaced in all.
                raise TypeError("play is called in a branch or a loop")
            S = algorithm.fields["S"]
            algorithm.fields["S"] = matched("self.S", S, self.active_experts(now))
            for part in S if isinstance(S, Joined) else [S]:
                retire(part.item, part)
            return run()

        return {
            "period": lambda run, level: matched("period", run(), period(level)),
            "levels_up_to": lambda run, *_: matched("lengths", run(), Table(replace(LENGTHS))),
            "born": born,
            "play": play,
        }

    def reach(self, now: Term) -> None:
        """Require the code to reach the model's state, in the first round or from round t."""
        translator = self.translator
        translator.checkpoints = self.checkpoints(now)
        translator.stops = {"born": model.level(now), "levels_up_to": K + 1}
        if now == FIRST:
            algorithm, method, arguments = _object(self.kind), "__init__", self.arguments()
        else:
            algorithm, method, arguments = self.state(t), "update", [self.loss()]
        translator.call(attribute(algorithm, method), *arguments, writable=algorithm)
        translator.matched("self", algorithm, self.state(now))
        prediction = translator.call(attribute(algorithm, "predict"))
        translator.matched("the prediction", prediction, self.play(now))


@dataclass
class _SurrogateRun(_Run):
    """A run of the surrogate learner: Algorithm 3 on the inner game, and a projection."""

    true_domain: Record
    gamma: Term | None  # It is None if the true losses are strongly convex.

    def inner_game(self) -> Record:
        """The inner game's constants. With γ, nothing is known of the smoothness H."""
        H = model.lam if self.gamma is None else _ANY_H
        return _object(InnerGame, box=_DOMAIN, D=D, G=G, alpha=model.alpha, H=H, gamma=self.gamma)

    def state(self, now: Term) -> Record:
        state = super().state(now)
        state.fields |= {"K": self.true_domain, "inner": self.inner_game()}
        state.fields["true_play"] = outer.true_play(now)
        return state

    def arguments(self) -> list[Any]:
        game = _game(model.start)
        game.fields |= {"domain": self.true_domain, "G": outer.true_G, "D": Symbol("true_D")()}
        return [game, self.new_expert, self.inner_game(), model.eps, DISTINCT]

    def loss(self) -> Record:
        return any_loss(outer.true_loss(t))

    def play(self, now: Term) -> Term:
        return outer.true_play(now)

    def checkpoints(self, now: Term) -> dict[str, Callable[..., Any]]:
        translator = self.translator

        def surrogate_loss(run: Callable[[], Any], *_: Any) -> Record:
            loss = run()
            if not all(isinstance(field, Term) for field in loss.fields.values()):
                raise TypeError("the surrogate loss holds an object, which could change later")
            for name, meaning in (("value", value), ("gradient", gradient)):
                result = translator.call(attribute(loss, name), X, ARITHMETIC)
                translator.matched(f"the surrogate's {name}", result, meaning(model.loss(t), X))
            return any_loss(model.loss(t))

        return super().checkpoints(now) | {"surrogate_loss": surrogate_loss}


# The built-in experts.


def _step_size(translator: Translator) -> Callable[[Term], Term]:
    """The step size of expert j, as a function of its age. It is known at the ages 1, 2, … only."""

    def size(age: Term) -> Term:
        if age.sort != "Int":
            raise TypeError("an age must be an integer")
        translator.require("expert's age", age >= 1)
        return model.step(j, birth(j) + age - 1)

    return size


def _built_in_expert(expert: Term, now: Term, size: Callable[[Term], Term]) -> Record:
    """All that expert j holds in round `now`, if it is of the kind `expert`."""
    shared = {"game": _game(model.start_at(birth(j))), "x": model.point(j, now)}
    if expert == NEWTON:
        return _object(experts.NewtonStep, beta=model.beta(), A=model.matrix(j, now - 1), **shared)
    return _object(experts.GradientDescent, size=size, age=model.age(j, now), **shared)


def _be_born(expert: Term, function: str, arguments: list[Term], translator: Translator) -> None:
    """Require this function of `experts.py` to give the model's newborn."""
    game = _game(model.start_at(birth(j)))
    newborn = translator.call(getattr(experts, function), game, *arguments)
    translator.matched(
        "expert", newborn, _built_in_expert(expert, birth(j), _step_size(translator))
    )


def _take_a_step(expert: Term, translator: Translator) -> None:
    """Require `after` to take the model's expert from round t to round t + 1."""
    size = _step_size(translator)
    after = attribute(_built_in_expert(expert, t, size), "after")
    older = translator.call(after, any_loss(model.loss(t)))
    translator.matched("expert", older, _built_in_expert(expert, t + 1, size))


# The parts.


@dataclass(frozen=True)
class Part:
    """Some code, which `run` translates. Its obligations may assume the `hypotheses`."""

    name: str
    about: Term  # The formula that this code is the one that is run.
    rules: Sequence[Statement]  # The rules of the model that it must obey.
    hypotheses: list[Term]
    run: Callable[[Translator], None]
    now: Term  # The round that the code reaches.


def _rounds(name: str, about: Term, hypotheses: list[Term], *run: Any) -> list[Part]:
    """The first round and a later round, of the run that `run` gives the class and fields of."""
    kind, *fields = run

    def reach(now: Term, translator: Translator) -> None:
        kind(translator, *fields).reach(now)

    rules = outer.SURROGATE_MODEL if about == outer.SURROGATE else model.MODEL
    first, later = [*hypotheses, _NO_TIE], [*hypotheses, t >= 1, _STARTS]
    return [
        Part(f"{name}, in round 1", about, rules, first, partial(reach, FIRST), FIRST),
        Part(f"{name}, from round t to t + 1", about, rules, later, partial(reach, t + 1), t + 1),
    ]


def _surrogate(losses: str, expert: Term, gamma: Term | None) -> list[Part]:
    """The surrogate learner for one kind of losses, on a box and on any other domain."""
    name = f"the surrogate for {losses} losses"
    run = (_SurrogateRun, SurrogateReduction, EXP_CONCAVE)
    hypotheses = [EXP_CONCAVE, outer.SURROGATE, expert]
    # On a box, the code takes for granted that the inner play is inside, as is proved elsewhere.
    on_a_box = [*hypotheses, eq(outer.true_domain, model.domain), model.inside(model.play(t))]
    return [
        *_rounds(name, outer.SURROGATE, hypotheses, *run, any_domain(outer.true_domain), gamma),
        *_rounds(f"{name} on a box", outer.SURROGATE, on_a_box, *run, _DOMAIN, gamma),
    ]


def life_of(expert: Term, function: str, *arguments: Term) -> list[Part]:
    """The birth and a step of the kind of expert that this function of `experts.py` makes."""
    be_born = partial(_be_born, expert, function, list(arguments))
    step = partial(_take_a_step, expert)
    rules = [model.first_point, model.newton_step if expert == NEWTON else model.descent]
    return [
        Part(f"{function}, at its birth", expert, rules, [expert, j >= 1], be_born, birth(j)),
        Part(f"{function}, in a step", expert, rules, [expert, model.alive(j, t)], step, t + 1),
    ]


PARTS = [
    *_rounds("Algorithm 1", BASIC, [BASIC], _Run, Algorithm1, BASIC),
    *_rounds("Algorithm 2", FULL, [FULL], _Run, Algorithm2, FULL),
    *_rounds("Algorithm 3", EXP_CONCAVE, [EXP_CONCAVE], _Run, Algorithm3, EXP_CONCAVE),
    *life_of(model.OGD, "ogd", model.tuning_length(j)),
    *life_of(model.ANYTIME, "ogd_anytime"),
    *life_of(STRONGLY_CONVEX, "ogd_strongly_convex", model.lam),
    *life_of(NEWTON, "ons", model.ons_alpha),
    *_surrogate("strongly convex", STRONGLY_CONVEX, None),
    *_surrogate("exp-concave", NEWTON, outer.gamma()),
]
