"""`assert_regret` passes adaptive learners, rejects others, and says how much it tested."""

import re
import shlex
from fractions import Fraction
from math import dist, log, sqrt

import pytest

from docs.examples import test_ladder as example
from docs.examples.candidate import EFLH
from docs.examples.ladder import Ladder
from docs.examples.test_ladder import FollowTheLeader, Hedge
from eflh_ref import Ball, Basic, Bounds, Box, ExpConcave, Full, InputError, assert_regret

from ..helpers import ROOT

T = 200


def square_root(s, t):
    """At T = 200 the ladder's own bound is 7.6·√n, which is below this one."""
    return 8 * sqrt(t - s + 1)


class Still:
    """Plays the start."""

    def __init__(self, fields):
        self.x = fields["start"]

    def predict(self):
        return self.x

    def update(self, loss):
        pass


def failure(*arguments, **options):
    with pytest.raises(AssertionError) as raised:
        assert_regret(*arguments, **options)
    return str(raised.value)


def test_a_pass_counts_the_comparisons_that_could_have_failed(capsys):
    report = assert_regret(Ladder, square_root, horizon=T)
    # 8·√n < n for n > 64, and a game has T − n + 1 intervals of n rounds.
    below_trivial = report["games"] * sum(T - n + 1 for n in range(65, T + 1))
    assert report["comparisons"] == report["games"] * T * (T + 1) // 2
    assert (report["below_trivial"], report["tests_nothing"]) == (below_trivial, False)
    assert 0 < report["highest_ratio"] < 1
    assert f"{below_trivial:,} had a bound below the trivial one" in capsys.readouterr().out


def test_a_bound_that_any_player_meets_tests_nothing(capsys):
    with pytest.warns(UserWarning, match="NOTHING TESTED"):
        report = assert_regret(Still, Bounds(Basic(), 50).paper)
    assert (report["below_trivial"], report["tests_nothing"]) == (0, True)
    assert "PASS" not in capsys.readouterr().out


def test_follow_the_leader_is_rejected_and_its_game_can_be_measured_again(eflh, tmp_path):
    message = failure(FollowTheLeader, square_root, horizon=T, save=tmp_path)
    # After 100 rounds of one slope, it loses 1 in each of the 100 rounds of the other.
    assert message.startswith(
        "VIOLATED: against CrossingOnce(after=100, crossing=1), the regret on [101, 200] is 100, "
        "and the bound is 80."
    )
    _, *words = shlex.split(message.split("Replay: ")[1])
    assert list(map(Fraction, eflh(*words, "--json").json["regret"].values())) == [100, 100]


def test_hedge_is_rejected_though_its_regret_on_the_whole_game_is_small(tmp_path):
    def on_the_whole_game(s, t):
        return sqrt(T * log(2) / 2) if (s, t) == (1, T) else float("inf")

    report = assert_regret(Hedge, on_the_whole_game, horizon=T)
    assert report["comparisons"] == report["below_trivial"] == report["games"]
    assert "VIOLATED" in failure(Hedge, square_root, horizon=T, save=tmp_path)


def test_the_manual_shows_what_its_example_gives(capsys, tmp_path):
    manual = (ROOT / "docs/your-learner.md").read_text("utf-8")
    example.test_the_ladder()
    assert f"```text\n{capsys.readouterr().out}```" in manual
    for learner in (FollowTheLeader, Hedge):
        example.test_a_learner_that_never_forgets(learner, tmp_path)
    verdict, _ = failure(Hedge, example.bound, horizon=example.T, save=tmp_path).splitlines()
    assert verdict in manual


@pytest.mark.parametrize(
    ("bounds", "options"),
    [
        (Bounds(Full("9/10"), 150, G=3, D=5), {"warm_start": True}),
        (Bounds(Full("9/10"), 150, domain=Ball([1, 2], 3)), {"start": [1, 5], "seed": 7}),
        (Bounds(ExpConcave("9/10", 1), 150), {"loss": "quadratic"}),
    ],
    ids=["G and D", "a ball", "Algorithm 3"],
)
def test_a_bounds_tells_the_factory_its_game(bounds, options):
    games = []

    def factory(fields):
        games.append(fields)
        return EFLH(fields)

    assert assert_regret(factory, bounds, **options)["below_trivial"] > 0
    told = [games[0][name] for name in ("G", "D", "horizon")]
    assert told == [bounds.G, bounds.D, 150]
    assert games[0]["algorithm"]["name"] == bounds.algorithm.name
    assert games[0].get("warm_start") == options.get("warm_start")


def test_a_violation_of_the_computed_bound_is_found_again_by_the_command(eflh, tmp_path):
    message = failure(Still, Bounds(Full("9/10"), 150, G=3, D=5), start=[0], save=tmp_path)
    interval = re.match(r"VIOLATED: against Steady\(\), the regret on (\[.*?\])", message)[1]
    _, *words = shlex.split(message.split("Replay: ")[1])
    replay = eflh(*words)
    assert (replay.status, words[-1]) == (1, "--audit")
    assert f"(VIOLATED)\n    on {interval}, " in replay.out


@pytest.mark.long
@pytest.mark.parametrize("domain", [Box([0], [1]), Box([1, -2, 0], [2, 5, 1])], ids=repr)
def test_the_ladder_meets_the_bound_of_its_best_expert(domain):
    """That is (√Λ + 1/2)·min_k (√l_k + n/√l_k), from which the manual's bound follows."""
    horizon, lengths = 2000, [500, 500 / 16]
    factor = (sqrt(1 + log(2 * horizon)) + 1 / 2) * 3 * dist(domain.lower, domain.upper)
    by_length = [factor * min(sqrt(l) + n / sqrt(l) for l in lengths) for n in range(horizon + 1)]
    report = assert_regret(
        Ladder, lambda s, t: by_length[t - s + 1], domain=domain, G=3, horizon=horizon
    )
    assert not report["tests_nothing"]


def test_the_seed_fixes_the_games():
    def losses(seed):
        seen = []

        class Recording(Still):
            def update(self, loss):
                seen.append(loss)

        assert_regret(Recording, lambda s, t: 0.9 * (t - s + 1), horizon=20, seed=seed)
        return seen

    assert losses(1) == losses(1) != losses(2)


def test_a_violation_is_reported_even_if_it_cannot_be_saved(tmp_path):
    (tmp_path / "a file").touch()
    message = failure(FollowTheLeader, square_root, horizon=T, save=tmp_path / "a file")
    assert re.match("VIOLATED.*\nThe game was not saved", message)


def playing(play):
    """A factory whose learner's `predict` is this function."""
    return type("Learner", (Still,), {"predict": lambda self: play()})


def declining():
    raise NotImplementedError("no boxes")


@pytest.mark.parametrize(
    ("play", "cause"),
    [
        (lambda: 1 / 0, "it raised ZeroDivisionError"),
        (lambda: [0, 0], "x has dimension 2"),
        (lambda: [float("nan")], "nan"),
        (declining, "it declined the game: no boxes"),
    ],
)
def test_a_broken_learner_fails_with_the_cause(play, cause):
    message = failure(playing(play), square_root, horizon=T)
    assert message.startswith("against Steady(), in round 1: ")
    assert cause in message


def test_a_learner_cannot_lower_its_regret_by_leaving_the_domain():
    with pytest.raises(InputError, match=r"against Steady.*round 1.*outside"):
        assert_regret(playing(lambda: [1.5]), square_root, horizon=T)


@pytest.mark.parametrize(
    ("bound", "options", "cause"),
    [
        (square_root, {"loss": "linaer"}, "did you mean 'linear'"),
        (square_root, {"horizon": 1}, "horizon"),
        (square_root, {"horizon": 10**9}, "limited to 10,000 rounds"),
        (Bounds(Basic(), 10**9), {}, "limited to 100,000 rounds"),
        (square_root, {"seed": None}, "seed"),
        (square_root, {"expert": Still}, "expert must be a built-in one"),
        (square_root, {"domain": "box"}, "domain must be"),
        (8, {"horizon": 5}, "the bound must be"),
        (Bounds(Basic(), 50), {"domain": Box([0], [2])}, "give domain only to it"),
        (Bounds(ExpConcave("1/2", 1), 50), {}, "loss='linear'.*alpha"),
    ],
)
def test_bad_input_is_refused(bound, options, cause):
    with pytest.raises(InputError, match=cause):
        assert_regret(Still, bound, **options)
