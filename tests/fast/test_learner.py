"""`FloatLearner`, as a user's own loop calls it."""

import copy
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from eflh_ref import (
    OGD,
    ONS,
    Absolute,
    Ball,
    Basic,
    Box,
    Constants,
    ExpConcave,
    FloatLearner,
    Full,
    InputError,
    Learner,
    Linear,
    Logistic,
    LogWealth,
    OGDAnytime,
    OGDStronglyConvex,
    Pinball,
    Plain,
    Quadratic,
    Simplex,
    Squared,
    Surrogate,
    assert_conforms,
    load_scenario,
    run,
    to_numpy,
)
from eflh_ref.scenario.format import ALGORITHMS, DOMAINS, EXPERTS, LOSSES, build

from ..helpers import EXAMPLES, fields, squared

ALPHA = "1/20"
BALL = Ball([0, 0, 0], 1)
each_algorithm = pytest.mark.parametrize(
    "algorithm",
    [Basic(), Full("1/2"), ExpConcave("1/2", ALPHA), Surrogate("1/2", ALPHA)],
    ids=lambda algorithm: algorithm.name,
)


class OwnSquared:
    """(a·x − y)², as a user would write it."""

    def __init__(self, a, y):
        self.a, self.y = a, y

    def value(self, x, arithmetic):
        return (self.a @ x - self.y) ** 2

    def gradient(self, x, arithmetic):
        return 2 * (self.a @ x - self.y) * self.a


class Answers:
    """A loss that gives these answers at every point."""

    def __init__(self, value=0.0, gradient=(0.0, 0.0, 0.0)):
        self.value = lambda x, arithmetic: value
        self.gradient = lambda x, arithmetic: gradient


def rows(rounds, d=3):
    """Pairs (a, y) with ‖a‖ <= 1 and |y| <= 1, whose best point changes sign halfway."""
    A = np.random.default_rng(0).uniform(-1, 1, (rounds, d)) / math.sqrt(d)
    signs = np.where(np.arange(rounds) < rounds // 2, 1, -1)
    return list(zip(A, signs * np.tanh(3 * A.sum(axis=1))))


def stream(rounds, kind=Squared, d=3):
    return [kind(a, y) for a, y in rows(rounds, d)]


def new(algorithm=None, domain=BALL, kind=FloatLearner, **options):
    return kind(algorithm or Basic(), domain, **{"G": 6, "horizon": 1000, **options})


def plays(learner, losses):
    """The play after each loss."""
    found = []
    for loss in losses:
        learner.update(loss)
        x = learner.predict()
        found.append(x if isinstance(x, np.ndarray) else to_numpy(x))
    return np.array(found)


def gap(ours, theirs, losses):
    return np.abs(plays(ours, losses) - plays(theirs, losses)).max()


@each_algorithm
@pytest.mark.parametrize("domain", [BALL, Box([-0.5] * 3, [0.2] * 3), Simplex(3)], ids=repr)
def test_it_agrees_with_the_exact_learner(algorithm, domain):
    ours = new(algorithm, domain)
    exact = new(algorithm, domain, Learner)
    assert gap(ours, exact, stream(120)) < 1e-12
    assert ours.t == exact.t == 121
    for mine, theirs in zip(ours.experts(), exact.experts(), strict=True):
        assert mine[:3] == theirs[:3]
        assert abs(mine.share - theirs.share) < 1e-12
        assert np.abs(mine.x - to_numpy(theirs.x)).max() < 1e-12


def test_the_learners_may_part_at_a_kink():
    """An expert steps to 2/5, the second kink. Rounded to a binary grid, it lies just below."""

    def last_play(**options):
        learner = new(domain=Box([-1], [1]), G=5, horizon=40, **options)
        return plays(learner, [Absolute([2], 0.9), Absolute([1], 0.4)])[-1, 0]

    unrounded = last_play(kind=Learner, precision=None)
    assert last_play() == pytest.approx(unrounded, abs=1e-12)
    assert last_play(kind=Learner) == 0.24866904755831212  # as in every release
    assert last_play(kind=Learner) - unrounded > 0.06


def test_that_agreement_tells_another_learner_apart():
    assert gap(new(horizon=1001), new(kind=Learner), stream(120)) > 1e-9


@pytest.mark.parametrize("ridge", [0, 0.25])
@pytest.mark.parametrize(
    "kind",
    [
        lambda a, y, ridge: Linear(a, ridge=ridge),
        lambda a, y, ridge: Quadratic(a, 1.5, ridge=ridge),
        lambda a, y, ridge: Absolute(a, y, ridge=ridge),
        lambda a, y, ridge: Pinball(a, y, 0.9, ridge=ridge),
        lambda a, y, ridge: Logistic(a, np.sign(y), ridge=ridge),
        lambda a, y, ridge: LogWealth(np.exp(a), ridge=ridge),
    ],
    ids=["linear", "quadratic", "absolute", "pinball", "logistic", "log_wealth"],
)
def test_each_built_in_loss_agrees_with_the_exact_one(kind, ridge):
    losses = [kind(a, y, ridge) for a, y in rows(40)]
    assert gap(new(domain=Simplex(3)), new(domain=Simplex(3), kind=Learner), losses) < 1e-12


@pytest.mark.parametrize("domain", [Ball([0] * 32, 1), Simplex(32)], ids=["ball", "simplex"])
def test_ons_agrees_in_a_dimension_that_defers_its_terms(domain):
    exact = new(ExpConcave("9/10", ALPHA), domain, Learner, horizon=20)
    assert gap(new(ExpConcave("9/10", ALPHA), domain, horizon=20), exact, stream(20, d=32)) < 1e-12


@each_algorithm
def test_a_loss_of_ones_own_plays_like_the_built_in_one(algorithm):
    own = plays(new(algorithm), stream(100, OwnSquared))
    assert np.abs(own - plays(new(algorithm), stream(100))).max() < 1e-12


def test_a_loss_of_ones_own_may_change_its_point_and_reuse_its_answer():
    buffer = np.empty(3)

    class InPlace(OwnSquared):
        def value(self, x, arithmetic):
            x *= self.a
            return (x.sum() - self.y) ** 2

        def gradient(self, x, arithmetic):
            x *= self.a
            return np.multiply(2 * (x.sum() - self.y), self.a, out=buffer)

    assert np.abs(plays(new(), stream(50, InPlace)) - plays(new(), stream(50))).max() < 1e-12


def test_a_gradient_may_be_in_single_precision():
    single = Answers(gradient=np.array([0.5, 0, -0.25], np.float32))
    double = Answers(gradient=[0.5, 0, -0.25])
    assert np.array_equal(plays(new(), [single] * 5), plays(new(), [double] * 5))


def test_one_loss_of_ones_own_serves_both_learners():
    class SoftHinge:
        def value(self, x, arithmetic):
            return arithmetic.sqrt(1 + arithmetic.max(1 - x[0], 0) ** 2)

        def gradient(self, x, arithmetic):
            return (-arithmetic.max(1 - x[0], 0) / self.value(x, arithmetic), 0, 0)

    assert gap(new(), new(kind=Learner), [SoftHinge()] * 30) < 1e-12


def test_a_subclass_of_a_built_in_loss_keeps_its_own_formula():
    class Halved(Linear):
        def phi(self, u, arithmetic):
            return u / 2

        def slope(self, u, arithmetic):
            return 0.5

    halved = plays(new(), [Halved(a) for a, _ in rows(20)])
    assert np.abs(halved - plays(new(), [Linear(a / 2) for a, _ in rows(20)])).max() < 1e-12


def test_no_array_is_shared_with_the_caller():
    learner, buffer, losses = new(), np.empty(3), []
    for a, y in rows(20):
        buffer[:] = a
        losses.append(Squared(buffer, y))
    buffer[:] = np.nan
    for loss in losses:
        learner.predict()[:] = np.nan
        learner.experts()[0].x[:] = np.nan
        learner.update(loss)
    assert np.array_equal(learner.predict(), plays(new(), stream(20))[-1])


def test_a_row_of_floats_is_never_turned_into_rationals():
    losses = stream(10)
    plays(new(ExpConcave("1/2", ALPHA)), losses)
    assert not any(
        "exact" in vars(part) for loss in losses for part in (loss.stored_row, loss.stored_label)
    )


class StatesItsConstants(Answers):
    def constants(self, domain, arithmetic):
        return Constants(G=7)


REFUSED = [
    (lambda: Squared(np.array([0, np.nan, 0]), 0), r"a\[1\] must be a finite number"),
    (lambda: Squared(np.zeros(3), np.inf), "y must be a finite number"),
    (lambda: Squared(np.zeros(2), 0), "round 8: the loss has dimension 2"),
    (lambda: Squared(np.ones(3), 1), "round 8: G = 6 is below"),
    (lambda: Squared(np.full(3, 1e200), 1), "round 8: G = 6 is below"),
    (lambda: LogWealth(np.ones(3)), "round 8: log_wealth needs"),
    (lambda: {"name": "linear"}, "round 8: a loss needs value and gradient"),
    (StatesItsConstants, "round 8: G = 6 is below"),
    (lambda: Answers(value=math.nan), "round 8: the loss's value must be a finite"),
    (lambda: Answers(value=np.zeros(3)), "round 8: the loss's value must be a number"),
    (lambda: Answers(value=None), "round 8: the loss's value must be a number"),
    (lambda: Answers(gradient=np.array([0, np.nan, 0])), r"round 8: the gradient\[1\] must be"),
    (lambda: Answers(gradient=np.zeros(1)), "round 8: the gradient has dimension 1"),
    (lambda: Answers(gradient=np.zeros((3, 1))), "round 8: the gradient must be a list"),
    (lambda: Answers(gradient=np.array([0, 6.001, 0])), "round 8: G = 6 is below .* 6.001"),
    (lambda: Answers(gradient=np.full(3, 1e300)), "round 8: G = 6 is below"),
]


@each_algorithm
@pytest.mark.parametrize(("make_loss", "words"), REFUSED, ids=range(len(REFUSED)))
def test_a_refused_round_changes_nothing(algorithm, make_loss, words):
    learner, losses = new(algorithm), stream(12)
    plays(learner, losses[:7])
    with pytest.raises(InputError, match=words):
        learner.update(make_loss())
    assert learner.t == 8
    assert np.array_equal(plays(learner, losses[7:]), plays(new(algorithm), losses)[7:])


@pytest.mark.parametrize(
    ("elsewhere", "words"), [(math.nan, "finite"), (math.inf, "finite"), (99.0, "differ by 99")]
)
def test_the_values_at_the_experts_points_are_checked_too(elsewhere, words):
    learner = new()
    plays(learner, stream(7))
    play = learner.predict()
    loss = Answers()
    loss.value = lambda x, arithmetic: 0.0 if np.array_equal(x, play) else elsewhere
    with pytest.raises(InputError, match=words):
        learner.update(loss)
    assert learner.t == 8


@pytest.mark.parametrize(
    ("options", "loss", "words"),
    [
        ({"algorithm": ExpConcave("1/2", 1)}, Squared([1, 0, 0], 1), "alpha = 1/8 would do"),
        ({"expert": ONS(1)}, Squared([1, 0, 0], 1), "expert's alpha = 1"),
        ({"expert": OGDStronglyConvex(2)}, Quadratic([0, 0, 0], 1), "lambda = 1 would do"),
    ],
)
def test_alpha_and_lambda_are_checked(options, loss, words):
    with pytest.raises(InputError, match=words):
        new(**options).update(loss)


@pytest.mark.parametrize("G", [1e-200, 1e200])
def test_gradients_whose_squares_are_beyond_floats_are_still_held_to_G(G):
    learner = new(G=G)
    with pytest.raises(InputError, match="is below a gradient"):
        learner.update(Answers(gradient=np.array([G, G, 0])))
    learner.update(Answers(gradient=np.array([G, 0, 0])))
    assert learner.predict()[0] == pytest.approx(-0.5)


def test_threads_get_the_serial_plays_and_leave_numpys_settings():
    settings = np.geterr()
    serial = plays(new(), stream(300))
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(lambda _: plays(new(), stream(300)), range(8)):
            assert np.array_equal(found, serial)
    assert np.geterr() == settings


@pytest.mark.parametrize("kind", [Squared, OwnSquared])
def test_the_horizon_ends_the_game(kind):
    with pytest.raises(InputError, match="round 3: there are more losses than the horizon"):
        plays(new(horizon=2), stream(3, kind))


def test_constants_may_be_off_by_rounding_but_by_no_more():
    learner = FloatLearner(Basic(), Simplex(3), G=1, D=1.41421356237, horizon=99, start=[1 / 3] * 3)
    plays(learner, [Linear(a / np.linalg.norm(a)) for a, _ in rows(50)])
    with pytest.raises(InputError, match="G = 1 is below"):
        learner.update(Linear(np.array([1 + 1e-8, 0, 0])))
    with pytest.raises(InputError, match="below the domain's diameter"):
        new(D=1.9999999)
    with pytest.raises(InputError, match="start lies outside"):
        new(start=[1.0000001, 0, 0])


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda learner: pickle.loads(pickle.dumps(learner))]
)
@pytest.mark.parametrize(
    ("algorithm", "expert", "d"),
    [
        (Basic(), OGD(), 3),
        (Full("1/2"), OGDAnytime(), 3),
        (ExpConcave("1/2", ALPHA), None, 3),
        (ExpConcave("1/2", ALPHA), None, 40),
        (Surrogate("1/2", ALPHA), None, 3),
    ],
    ids=range(5),
)
def test_a_copy_plays_on_to_the_same_bits(algorithm, expert, d, duplicate):
    losses, ball = stream(50, d=d), Ball([0] * d, 1)
    expected = plays(new(algorithm, ball, expert=expert), losses)
    original = new(algorithm, ball, expert=expert)
    plays(original, losses[:21])
    plays(duplicate(original), reversed(losses))
    assert np.array_equal(plays(duplicate(original), losses[21:]), expected[21:])
    assert np.array_equal(plays(original, losses[21:]), expected[21:])


@pytest.mark.parametrize(
    ("algorithm", "d"), [(Basic(), 3), (Full("1/2"), 3), (ExpConcave("1/2", ALPHA), 32)], ids=repr
)
def test_memory_does_not_grow_with_the_rounds(algorithm, d):
    learner = new(algorithm, Ball([0] * d, 1), horizon=10**4)
    losses = stream(160, d=d)
    sizes = []
    for _ in range(10):
        plays(learner, losses)
        sizes.append(len(pickle.dumps(learner)))
    assert sizes[-1] < sizes[0] + 100  # A later round takes one more byte to write.


class Adapter:
    """A `FloatLearner` that takes the protocol's fields, whose numbers are floats."""

    def __init__(self, fields):
        algorithm = build(fields["algorithm"], ALGORITHMS, "algorithm")
        domain = build(fields["domain"], DOMAINS, "domain")
        options = {name: fields[name] for name in ("G", "D", "horizon", "start")}
        if "expert" in fields:
            options["expert"] = build(fields["expert"], EXPERTS, "expert")
        self.learner = FloatLearner(algorithm, domain, **options)

    def predict(self):
        return self.learner.predict()

    def experts(self):
        return [expert._asdict() for expert in self.learner.experts()]

    def update(self, loss):
        self.learner.update(build(loss, LOSSES, "loss"))


def test_it_conforms():
    report = assert_conforms(Adapter)
    assert report["passed"] > 0
    assert report["skipped"] == 0


@pytest.mark.parametrize("name", ["nile.json", "macrodata.json"])
def test_run_gives_the_same_floats_as_rationals(name):
    scenario = load_scenario(EXAMPLES / name)
    setup = scenario.setup
    learner = FloatLearner(setup.algorithm, setup.domain, G=setup.G, horizon=setup.horizon)
    trace = list(run(scenario, "numpy"))
    for record, exact, loss in zip(trace, run(scenario), scenario.losses, strict=True):
        assert list(record.x) == learner.predict().tolist()
        assert [e.share for e in record.experts] == [e.share for e in learner.experts()]
        assert float(record.loss) == pytest.approx(float(exact.loss))
        learner.update(loss)


class OwnBall(Ball):
    """A domain that might have changed any of `Ball`'s methods."""


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"algorithm": Plain()}, "no baselines, such as plain; use the exact engine"),
        ({"expert": lambda game, l: None}, "only the built-in experts"),
        ({"domain": OwnBall([0], 1)}, "only the domains"),
        ({"domain": Ball([0], "1e400")}, "too large for floating point; rescale"),
        ({"G": "1e-400"}, "too large for floating point; rescale"),
        ({"horizon": "1e999", "algorithm": Full("1/2")}, "horizon = 1e.999 is too large"),
    ],
    ids=range(6),
)
def test_what_floats_cannot_play_is_refused_with_what_to_do(options, words):
    with pytest.raises(InputError, match=words):
        new(**options)


@pytest.mark.lowest
def test_an_overflow_is_refused_and_changes_nothing():
    learner = new(domain=Box([-1], [1]), G=1e201)
    with pytest.raises(InputError, match="round 1: the numbers are beyond floating point"):
        learner.update(Squared([1], 1e200))
    assert (learner.t, learner.predict()[0]) == (1, 0)
    with pytest.raises(InputError, match=r"round 2: in the loss, 1e\+400 is too large"):
        list(run(load_scenario(fields(losses=[squared(1), squared("1e400", "1e-400")])), "numpy"))


@pytest.mark.parametrize(
    ("domain", "G", "loss"),
    [(Box([-1e300], [1e300]), 4, Squared([1e-150], 1e150)), (Ball([0], 1.3e154), 1, Linear([1]))],
)
def test_an_overflow_that_the_projection_would_hide_is_refused(domain, G, loss):
    with pytest.raises(InputError, match="beyond floating point"):
        plays(new(domain=domain, G=G), [loss] * 2)


@each_algorithm
@pytest.mark.parametrize("kind", [Squared, OwnSquared])
def test_a_false_floating_point_flag_changes_nothing(algorithm, kind, monkeypatch):
    """Some builds of BLAS raise flags although their results are right."""
    expected = plays(new(algorithm), stream(9, kind))
    vecdot, calls = np.vecdot, []

    def with_false_flags(*arrays):
        calls.append(np.array([1e300, 0, 1]) / [1e-300, 0, 0])
        return vecdot(*arrays)

    monkeypatch.setattr(np, "vecdot", with_false_flags)
    with np.errstate(all="raise"):
        assert np.array_equal(plays(new(algorithm), stream(9, kind)), expected)
    assert calls


def test_the_callers_numpy_settings_change_nothing():
    losses = [Squared(np.array([1e-200, 0.5, 1e-200]), 1)] * 5
    box = Box([0, 0, 0], [1e-200, 1, 1])
    with np.errstate(all="raise"):
        strict = plays(new(domain=box), losses)
    assert np.array_equal(strict, plays(new(domain=box), losses))


def test_a_tiny_alpha_is_put_down_to_the_scale_of_the_features(eflh):
    Path("data.csv").write_text("x,y\n400,1\n120,0\n380,1\n90,0\n", "utf-8")
    game = eflh("scenario", "data.csv", "--loss", "logistic", "--algorithm", "exp-concave").json
    # On [−1, 1] the feature 400 gives α = exp(−400).
    assert eflh("run", "-", "--engine", "numpy", stdin=game).refused(
        f"alpha = {math.exp(-400):.3g}", "G = 400", "Rescale the features", "basic or full"
    )


def test_the_repr_is_short():
    assert len(repr(new(domain=Ball([0] * 99, 1)))) < 200
