"""Edits to the reference, which the tie between model and code must notice."""

import re
from dataclasses import replace

import pytest

from eflh_ref import Box, Game
from eflh_ref.arithmetic.vectors import plus, scaled
from eflh_ref.paper import algorithms, experts, schedules
from eflh_ref.variants import surrogate
from proofs_check.evidence import model_to_code

from .. import evidence


def test_every_rule_of_the_model_holds_on_real_runs():
    evidence.ties.append(found := model_to_code.tie_to_the_code())
    assert found.mismatches == []


def always_the_start(self, t, members, begin=algorithms.Committee.begin):
    begin(self, t, members)
    self.x = self.game.start


def stuck(self, loss):
    return replace(self, A=experts.matrix_sum(self.A, self.A))


@pytest.mark.parametrize(
    ("game", "owner", "name", "edit", "words"),
    [
        (0, algorithms.Committee, "begin", always_the_start, "weighted mean"),
        (0, algorithms.Committee, "predict", lambda self: self.game.start, "weighted mean"),
        (0, Game, "project", lambda self, y: y, "gradient step"),
        (0, Box, "project", lambda self, y, arithmetic: y, "nearest point"),
        (0, experts, "descend", lambda x, size, g: plus(x, scaled(size, g)), "gradient step"),
        (0, algorithms, "gain", lambda eta, play, own: 1 - eta * (play - own), "update"),
        (0, schedules.BasicSchedule, "alive", lambda self, t: [], "disagree"),
        (2, schedules.Life, "covers", lambda self, t: t <= self.born + self.lifespan, "mean"),
        (4, algorithms, "newcomer_share", lambda t: algorithms.ONE / (t + 1), "newcomer"),
        (5, experts.NewtonStep, "after", stuck, "Newton step"),
        (5, experts, "newton_beta", lambda G, D, alpha: alpha / 2, "Newton step"),
        (8, surrogate.Valley, "gradient", lambda self, x, arithmetic: self.g, "stand-in|convex"),
        (2, algorithms, "clipped_rate", lambda T, l, arithmetic: 1 // 0, "ZeroDivisionError"),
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
