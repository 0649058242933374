"""The model-to-code check passes on the reference, and notices each of a range of edits to it."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

import eflh_ref
from eflh_ref import Box, Game
from eflh_ref.arithmetic.rationals import ONE
from eflh_ref.arithmetic.vectors import plus, scaled
from eflh_ref.paper import algorithm_2, experts, schedules
from eflh_ref.paper.algorithm_1 import Algorithm1
from eflh_ref.paper.algorithm_3 import Algorithm3
from eflh_ref.paper.lifespans import Life
from eflh_ref.setting.losses import BuiltInLoss
from eflh_ref.variants.surrogate import ExpConcaveSurrogate
from proofs_check.evidence import model_to_code

from .. import evidence

PUBLIC = [getattr(eflh_ref, name) for name in eflh_ref.__all__]
BUILT_IN_LOSSES = [one for one in PUBLIC if isinstance(one, type) and issubclass(one, BuiltInLoss)]


def mismatches_in_one_game(monkeypatch, game):
    """Run the check afresh, on the game with this place in `GAMES` alone."""
    monkeypatch.setattr(model_to_code, "GAMES", [model_to_code.GAMES[game]])
    return model_to_code.check_model_against_code.__wrapped__().mismatches


def test_every_rule_of_the_model_holds_on_real_runs():
    check = model_to_code.check_model_against_code()
    evidence.model_to_code.append(check)
    assert check.mismatches == []


def test_every_algorithm_plays_every_built_in_loss_that_its_domain_allows():
    assert len(BUILT_IN_LOSSES) == 7
    for game in model_to_code.GAMES:
        played = {type(loss) for loss in model_to_code.scenario_of(game).losses}
        left_out = set() if game["domain"]["name"] == "simplex" else {eflh_ref.LogWealth}
        assert played == set(BUILT_IN_LOSSES) - left_out


@pytest.mark.parametrize("kind", BUILT_IN_LOSSES)
def test_a_wrong_gradient_of_any_built_in_loss_is_noticed(monkeypatch, kind):
    right = kind.gradient
    monkeypatch.setattr(kind, "gradient", lambda *arguments: scaled(-1, right(*arguments)))
    (mismatch,) = mismatches_in_one_game(monkeypatch, 1)
    assert "a loss is convex" in mismatch


def always_the_start(self, play=Algorithm1.play):
    """The play ignores the experts."""
    play(self)
    self.x = self.game.start


def rewarding_losses(self, loss, update=Algorithm1.update):
    """An expert gains weight if it loses more than the play."""
    negated = SimpleNamespace(value=lambda *args: -loss.value(*args), gradient=loss.gradient)
    update(self, negated)


def starting_at_the_play(self, life, newborn=Algorithm1.newborn):
    """A later expert begins at the last play, and not at the start."""
    active = newborn(self, life)
    if life.born > 1:
        active.expert = replace(active.expert, x=self.x)
    return active


def with_weight_one(self, life, newborn=Algorithm1.newborn):
    """An expert's first weight is 1 in place of η."""
    return replace(newborn(self, life), w=self.game.arithmetic.weight(ONE))


def underweight(self, life, w, newborn=Algorithm3.newborn):
    """A later newborn gets the weight 1/(t + 1) in place of 1/t."""
    return newborn(self, life, w if life.born == 1 else 1 / (1 / w + 1))


def never_moving(self, loss):
    """The Newton expert changes its matrix, but not its point."""
    return replace(self, A=experts.matrix_sum(self.A, self.A))


def one_round_too_long(self, t):
    """An expert outlives its lifespan by one round."""
    return t <= self.born + self.lifespan


@pytest.mark.parametrize(
    ("game", "owner", "name", "edit", "words"),
    [
        (0, Algorithm1, "play", always_the_start, "weighted mean"),
        (0, Algorithm1, "predict", lambda self: self.game.start, "weighted mean"),
        (0, Game, "project", lambda self, y: y, "gradient step"),
        (0, Box, "project", lambda self, y, arithmetic: y, "nearest point"),
        (0, experts, "descend", lambda x, size, g: plus(x, scaled(size, g)), "gradient step"),
        (0, Algorithm1, "update", rewarding_losses, "update"),
        (0, Algorithm1, "newborn", starting_at_the_play, "begins at the start"),
        (0, Algorithm1, "newborn", with_weight_one, "first weight"),
        (0, schedules.BasicSchedule, "alive", lambda self, t: [], "disagree"),
        (2, Life, "covers", one_round_too_long, "mean"),
        (4, Algorithm3, "newborn", underweight, "newborn"),
        (5, experts.NewtonStep, "after", never_moving, "Newton step"),
        (5, experts, "newton_beta", lambda G, D, alpha: alpha / 2, "Newton step"),
        (
            8,
            ExpConcaveSurrogate,
            "gradient",
            lambda self, x, _: self.g,
            "surrogate|convex",
        ),
        (2, algorithm_2, "clipped_rate", lambda T, l, arithmetic: 1 // 0, "ZeroDivisionError"),
    ],
)
def test_an_edit_is_noticed(monkeypatch, game, owner, name, edit, words):
    monkeypatch.setattr(owner, name, edit)
    (mismatch,) = mismatches_in_one_game(monkeypatch, game)
    assert re.search(words, mismatch)


def test_a_rule_that_no_run_reaches_is_no_pass(monkeypatch):
    assert "'the projected Newton step' never applied" in mismatches_in_one_game(monkeypatch, 0)
