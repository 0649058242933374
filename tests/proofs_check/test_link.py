"""The link leaves no field and no function out, and refuses the Python that it does not know.

`test_wrong_edits.py` has the command notice edits to the real source.
"""

import ast
import inspect
import linecache
import textwrap
from dataclasses import fields, is_dataclass

import pytest

from eflh_ref import OGD, ONS, Basic, Box, ExpConcave, Full, Learner, Quadratic, Surrogate
from eflh_ref.paper import algorithm_1, algorithm_2, algorithm_3, experts, lifespans, state
from eflh_ref.paper.algorithm_1 import Algorithm1
from eflh_ref.paper.algorithm_2 import Algorithm2
from eflh_ref.setting.game import Game
from eflh_ref.variants import surrogate
from proofs_check.checker.kernel import Checker
from proofs_check.claims import CHECKER, CLAIMS
from proofs_check.evidence.verdicts import judge
from proofs_check.link import check, source
from proofs_check.link.parts import PARTS
from proofs_check.link.translator import Translator
from proofs_check.report.table import footer

PART = {part.name: part for part in PARTS}
A_ROUND = "Algorithm 1, from round t to t + 1"
# An algorithm's proof holds for any domain and any expert, and so does not look inside them.
OPAQUE = (".domain", ".K", ".box", ".new_expert", "[].expert")
THEOREMS = {}


def obligations_of(name):
    translator = Translator()
    PART[name].run(translator)
    return {obligation.name for obligation in translator.obligations}


def fields_of(value, path):
    """The path of every field within a real object, such as self.S[].life.born."""
    if isinstance(value, list):
        return fields_of(value[0], f"{path}[]")
    if path.endswith(OPAQUE):
        return {path}
    if isinstance(value, state.OnlineAlgorithm):
        names = vars(value)
    elif is_dataclass(value):
        names = [field.name for field in fields(value)]
    else:
        names = getattr(value, "_fields", ())
    inner = (fields_of(getattr(value, name), f"{path}.{name}") for name in names)
    return set().union(*inner) or {path}


def without_an_obligation(value, path, part):
    """The fields of a real object of which this part requires nothing."""
    names = obligations_of(part)
    paths = fields_of(value, path)
    return [p for p in paths if not any(n == p or n.startswith((f"{p}.", f"{p}(")) for n in names)]


def running(algorithm, expert=None):
    """A real algorithm, after one round."""
    learner = Learner(algorithm, Box([0], [1]), G=2, horizon=9, expert=expert)
    learner.update(Quadratic([1], 1))
    return learner._running


@pytest.mark.parametrize("when", ["in round 1", "from round t to t + 1"])
@pytest.mark.parametrize(
    ("name", "algorithm"),
    [
        ("Algorithm 1", Basic()),
        ("Algorithm 2", Full("1/2")),
        ("Algorithm 3", ExpConcave("1/2", "1/9")),
        ("the surrogate for exp-concave losses", Surrogate("1/2", alpha="1/9")),
    ],
)
def test_every_field_of_an_algorithm_has_an_obligation(name, algorithm, when):
    assert {"self.t", "self.S[].life.born", "self.game.G"} < fields_of(running(algorithm), "self")
    assert without_an_obligation(running(algorithm), "self", f"{name}, {when}") == []


@pytest.mark.parametrize("when", ["at its birth", "in a step"])
@pytest.mark.parametrize(("name", "choice"), [("ogd", OGD()), ("ons", ONS("1/9"))])
def test_every_field_of_an_expert_has_an_obligation(name, choice, when):
    expert = running(Basic(), choice).S[0].expert
    assert without_an_obligation(expert, "expert", f"{name}, {when}") == []


def test_a_field_with_no_obligation_is_noticed():
    algorithm = running(Basic())
    algorithm.momentum = 1
    assert without_an_obligation(algorithm, "self", A_ROUND) == ["self.momentum"]


def test_every_function_of_the_algorithms_is_translated_but_for_the_copies(monkeypatch):
    translated = set()
    monkeypatch.setattr(Translator, "call", noting(Translator.call, translated))
    for part in PARTS:
        part.run(Translator())
    left_out = set()
    for module in (algorithm_1, algorithm_2, algorithm_3, experts, lifespans, state):
        own = [v for v in vars(module).values() if getattr(v, "__module__", "") == module.__name__]
        members = [m for kind in own if inspect.isclass(kind) for m in vars(kind).values()]
        for function in filter(is_written, map(inspect.unwrap, [*own, *members])):
            text = textwrap.dedent(inspect.getsource(function))
            has_a_body = "NotImplementedError" not in text and len(ast.parse(text).body[0].body) > 1
            if function not in translated and has_a_body:
                left_out.add(function.__qualname__)
    # The samples of `Learner` play on copies.
    assert left_out == {"OnlineAlgorithm.copy"}


def is_written(value):
    """Whether this is a function with a source, and not one that was generated."""
    is_ours = inspect.isfunction(value) and source.is_in_the_product(value)
    return is_ours and value.__code__.co_filename.endswith(".py")


def noting(call, callees):
    def noted(self, callee, *args, **named):
        if inspect.isfunction(callee):
            callees.add(callee)
        return call(self, callee, *args, **named)

    return noted


def define(monkeypatch, module, text):
    """Add the functions and classes of this source to a module."""
    text = textwrap.dedent(text)
    file = f"added {hash(text)}.py"
    monkeypatch.setitem(linecache.cache, file, (len(text), None, text.splitlines(True), file))
    names = dict(vars(module))
    exec(compile(text, file, "exec"), names)
    for name in names.keys() - vars(module).keys():
        monkeypatch.setattr(module, name, names[name], raising=False)


def edit(monkeypatch, owner, name, old, new):
    """Put an edited copy of a function in its place, with the same line numbers."""
    function = inspect.unwrap(getattr(owner, name))
    lines, first = inspect.getsourcelines(function)
    text = "\n" * (first - 1) + textwrap.dedent("".join(lines))
    assert text.count(old) == 1
    text = text.replace(old, new)
    file = f"edited {hash(text)}.py"
    monkeypatch.setitem(linecache.cache, file, (len(text), None, text.splitlines(True), file))
    names = {}
    exec(compile(text, file, "exec"), function.__globals__, names)
    monkeypatch.setattr(owner, name, names[name])


def new_checker():
    """A checker that knows what has been proved, and may be given false obligations."""
    checker = Checker(CHECKER.allowed, dict(CHECKER.proofs))
    THEOREMS.update(CHECKER.theorems)
    checker.theorems = THEOREMS
    return checker


def result_of(part):
    return check.check_part(PART[part], new_checker())


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("del self.shares", "statement is not known"),
        ("try: pass\n    finally: pass", "statement is not known"),
        ("first = self.S[0]", "expression is not known"),
        ("half = self.t // 2", "expression is not known"),
        ("half = 0.5", "not an exact number"),
        ("half = 1 / self.t", "gives a float"),
        ("most = max(self.t, 2)", "max has no meaning"),
        ("self.S.reverse()", "no translation"),
        ("self.momentum = 1", "only the code or only the model has self.momentum"),
        ("game = self.game; game.G = 1", "fields of game may not be assigned"),
        ("if self.t > 15: self.t += 1", "may not be assigned"),
        ("for j in self.S: self.t += 1", "fields of self may not be assigned"),
        ("for j in self.S: play_loss = j.w", "assigns to a name from outside"),
        ("for j in self.S: j.w = len([1 for i in self.S])", "loop within a loop"),
        ("S = self.S[-1:]\n    for j in S: j.w = 0", "no translation"),
        ("late = [lambda x: j.w for j in self.S]", "expression is not known: lambda"),
        ("if 1 < 0: yield", "update has `(yield)`"),
        ("if 1 < 0: global W", "update has `global W`"),
        ("self.__class__ = 1", "uses the attribute __class__"),
        ("old = 1 < 0 and (new := 1) > 0; old = new", "new has no value"),
        ("A = [j for j in self.S]; n = [len(A if j.w > 1 else self.S) for j in A]", "loop's item"),
        ("shares = arithmetic.point(self.shares)", "rounding is for a Point"),
        ("value = loss.value(self.x, self)", "the game's arithmetic"),
        ("for i in [Life(1, 1, 1, 1) for j in self.S]: i.l = 2", "may not change these items"),
    ],
)
def test_unknown_python_is_refused(monkeypatch, statement, words):
    edit(monkeypatch, Algorithm1, "update", "self.t += 1", f"{statement}\n    self.t += 1")
    assert words in result_of(A_ROUND).failure


@pytest.mark.parametrize(
    "statements",
    [
        "S = self.S; self.play(); S += [self.newborn(life) for life in self.born(1)]",
        "S = self.S if self.game.T > 9 else self.S[-1:]; S += S[-1:]; self.play()",
    ],
)
def test_a_change_through_a_second_name_is_refused(monkeypatch, statements):
    edit(monkeypatch, Algorithm1, "initialize", "self.play()", statements)
    assert "no translation" in result_of("Algorithm 1, in round 1").failure


class Capped:
    """A descriptor that is not a property."""

    def __set__(self, owner, value):
        vars(owner)["t"] = min(value, 100)


@pytest.mark.parametrize(
    ("kind", "name", "member", "words"),
    [
        (Game, "__post_init__", Game.project, "special method or property __post_init__"),
        (Algorithm1, "__setattr__", lambda *_: None, "special method or property __setattr__"),
        (Algorithm1, "t", Capped(), "special method or property t"),
        (Game, "__init__", Game.project, "Game has a constructor of its own"),
        (lifespans.Life, "l", 4, "Life does not keep its argument l"),
    ],
)
def test_code_that_python_would_run_unseen_is_refused(monkeypatch, kind, name, member, words):
    monkeypatch.setattr(kind, name, member, raising=False)
    assert words in result_of(A_ROUND).failure


HELPERS = """
    from dataclasses import InitVar, dataclass
    from functools import lru_cache, partial

    from eflh_ref.arithmetic.enclosures import decide

    def is_late(t, reals):
        return 1 if t == 100 else 0

    @lru_cache
    def cached_round(algorithm):
        return algorithm.t

    def play(algorithm):
        return 0

    def born(lives):
        return lives

    class Reset:
        def __init__(self, S):
            for j in S:
                j.w = 1

    @dataclass
    class Forgetful:
        age: InitVar[int] = 1

    class Shared:
        def __new__(cls):
            return cls
"""


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("now = cached_round(self)", "cached_round has no meaning"),
        ("late = decide(partial(is_late, self.t), most_bits=9)", "no translation"),
        ("zero = play(self) if self.t < 100 else 0", "play is called in a branch"),
        ("reset = Reset(self.S)", "Reset has a constructor of its own"),
        ("age = Forgetful(2).age", "Forgetful does not keep its argument age"),
        ("shared = Shared()", "special method or property __new__"),
        ("n = arithmetic.total(self.lengths)", "no translation"),
        ("A = [j.life for j in self.S]; B = [born(A) for j in A]", "born is made within a loop"),
    ],
)
def test_a_helper_whose_meaning_would_be_missed_is_refused(monkeypatch, statement, words):
    define(monkeypatch, algorithm_2, HELPERS)
    edit(monkeypatch, Algorithm2, "update", "self.t += 1", f"{statement}\n    self.t += 1")
    assert words in result_of("Algorithm 2, from round t to t + 1").failure


def test_a_surrogate_loss_that_could_change_is_refused(monkeypatch):
    edit(monkeypatch, surrogate.SurrogateReduction, "surrogate_loss", "(lambda_, c", "(self, c")
    part = "the surrogate for strongly convex losses, from round t to t + 1"
    assert "holds an object" in result_of(part).failure


def test_a_step_size_is_known_only_at_an_age(monkeypatch):
    edit(
        monkeypatch,
        experts.GradientDescent,
        "after",
        "game = self.game",
        "game, _ = self.game, self.size(0)",
    )
    assert "expert's age is not shown" in result_of("ogd, in a step").failure


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1 + j.eta * (play_loss - own_loss)", "1 - (own_loss - play_loss) * j.eta"),
        ("j.life.covers(self.t)", "self.t - j.life.born < j.life.lifespan"),
        ("self.t += 1", "self.t = 1 + self.t"),
    ],
)
def test_other_words_for_the_same_algorithm_are_accepted(monkeypatch, old, new):
    edit(monkeypatch, Algorithm1, "update", old, new)
    assert result_of(A_ROUND).failure == ""


def test_a_late_mistake_is_refuted_at_its_line_with_a_round(monkeypatch):
    lines, first = inspect.getsourcelines(Algorithm1.update)
    line = first + next(i for i, text in enumerate(lines) if "j.eta" in text)
    edit(monkeypatch, Algorithm1, "update", "j.eta", "(j.eta if self.t != 10**2 else 0)")
    result = result_of(A_ROUND)
    assert result.line == f"eflh_ref/paper/algorithm_1.py:{line}"
    assert "self.S[].w is not shown" in result.failure
    assert "t = 100" in result.failure


def verdicts_of(monkeypatch, part, *ids):
    """The outcomes of these rows. To save time, the link has only the one part."""
    monkeypatch.setattr(check, "PARTS", [PART[part]])
    checker = new_checker()
    return [judge(claim, checker) for claim in CLAIMS if claim.id in ids]


def test_a_broken_algorithm_leaves_no_row_about_it_proved(monkeypatch):
    edit(monkeypatch, Algorithm2, "born", "4 * l", "4 * l if t < 1000 else l")
    about_it = ["algorithm-2", "lemma-15"]
    others = ["lemma-4", "lemma-14"]
    outcomes = verdicts_of(
        monkeypatch, "Algorithm 2, from round t to t + 1", *about_it, *others, "link"
    )
    assert {outcome.claim.id: outcome.printed for outcome in outcomes} == {
        **dict.fromkeys(about_it, "model only"),
        **dict.fromkeys(others, "proved"),
        "link": "open",
    }
    for outcome in outcomes:
        assert outcome.as_recorded or "eflh_ref/paper/algorithm_2.py:" in outcome.failures[0]
    assert footer(outcomes).endswith("proofs_check link")


def test_a_broken_expert_leaves_the_rows_about_schedules_proved(monkeypatch):
    edit(monkeypatch, experts, "newton_beta", "4 * G", "3 * G")
    outcomes = verdicts_of(monkeypatch, "ons, at its birth", "lemma-4", "ons-regret")
    assert [outcome.printed for outcome in outcomes] == ["proved", "model only"]


def test_a_translator_that_requires_nothing_fails_the_negative_control(monkeypatch):
    monkeypatch.setattr(Translator, "require", lambda *_: None)
    (outcome,) = verdicts_of(monkeypatch, A_ROUND, "link")
    assert outcome.failures == ["the link accepts its negative control"]
