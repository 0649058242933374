"""Edits to the reference, which the tie between model and code must notice."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from eflh_ref import Box, Game
from eflh_ref.arithmetic.vectors import plus, scaled
from eflh_ref.paper import algorithm_2, experts, schedules
from eflh_ref.paper.algorithm_1 import Algorithm1
from eflh_ref.paper.algorithm_3 import Algorithm3
from eflh_ref.paper.lifespans import Life
from eflh_ref.variants import surrogate
from proofs_check.evidence import model_to_code

from .. import evidence


def test_every_rule_of_the_model_holds_on_real_runs():
    evidence.ties.append(found := model_to_code.tie_to_the_code())
    assert found.mismatches == []


def always_the_start(self, play=Algorithm1.play):
    play(self)
    self.x = self.game.start


def rewarding_losses(self, loss, update=Algorithm1.update):
    negated = SimpleNamespace(value=lambda *args: -loss.value(*args), gradient=loss.gradient)
    update(self, negated)


def underweight(self, life, w, newborn=Algorithm3.newborn):
    return newborn(self, life, w if life.born == 1 else 1 / (1 / w + 1))


def stuck(self, loss):
    return replace(self, A=experts.matrix_sum(self.A, self.A))


@pytest.mark.parametrize(
    ("game", "owner", "name", "edit", "words"),
    [
        (0, Algorithm1, "play", always_the_start, "weighted mean"),
        (0, Algorithm1, "predict", lambda self: self.game.start, "weighted mean"),
        (0, Game, "project", lambda self, y: y, "gradient step"),
        (0, Box, "project", lambda self, y, arithmetic: y, "nearest point"),
        (0, experts, "descend", lambda x, size, g: plus(x, scaled(size, g)), "gradient step"),
        (0, Algorithm1, "update", rewarding_losses, "update"),
        (0, schedules.BasicSchedule, "alive", lambda self, t: [], "disagree"),
        (2, Life, "covers", lambda self, t: t <= self.born + self.lifespan, "mean"),
        (4, Algorithm3, "newborn", underweight, "newcomer"),
        (5, experts.NewtonStep, "after", stuck, "Newton step"),
        (5, experts, "newton_beta", lambda G, D, alpha: alpha / 2, "Newton step"),
        (
            8,
            surrogate.ExpConcaveSurrogate,
            "gradient",
            lambda self, x, arithmetic: self.g,
            "stand-in|convex",
        ),
        (2, algorithm_2, "clipped_rate", lambda T, l, arithmetic: 1 // 0, "ZeroDivisionError"),
    ],
)
def test_an_edit_is_noticed(monkeypatch, game, owner, name, edit, words):
    monkeypatch.setattr(model_to_code, "GAMES", [model_to_code.GAMES[game]])
    monkeypatch.setattr(owner, name, edit)
    (mismatch,) = model_to_code.tie_to_the_code.__wrapped__().mismatches
    assert re.search(words, mismatch)


def test_a_rule_that_no_run_reaches_is_no_pass(monkeypatch):
    monkeypatch.setattr(model_to_code, "GAMES", model_to_code.GAMES[:1])
    assert (
        "'the projected Newton step' never applied"
        in model_to_code.tie_to_the_code.__wrapped__().mismatches
    )
