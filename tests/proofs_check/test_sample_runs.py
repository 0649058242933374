"""Real runs meet every rule of the model, so the rules do not contradict each other."""

from collections import Counter
from dataclasses import replace
from functools import partial

import pytest

from eflh_ref import Scenario
from eflh_ref.paper import experts

from .sample_runs import GAMES, RULES, rules_met_by, scenario_of


def test_every_rule_of_the_model_holds_and_applies():
    scenarios = [scenario_of(game) for game in GAMES]
    # Wrapping the expert hides its name, so the model takes it for "any other expert".
    setup, losses = scenarios[0].setup, scenarios[0].losses
    scenarios.append(Scenario(replace(setup, expert=partial(setup.expert)), losses))
    met = sum(map(rules_met_by, scenarios), Counter())
    assert [rule.name for rule in RULES if not met[rule]] == []


def test_an_expert_that_never_moves_breaks_a_rule(monkeypatch):
    monkeypatch.setattr(experts, "descend", lambda x, size, g: x)
    with pytest.raises(AssertionError, match="gradient step"):
        rules_met_by(scenario_of(GAMES[0]))
