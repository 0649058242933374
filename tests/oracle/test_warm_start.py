"""A warm start is sent only to a candidate that is known to want it."""

import pytest

from docs.examples.candidate import EFLH
from eflh_ref import assert_conforms

from ..helpers import SERVE
from .candidates import EXAMPLE, edited

FEW = {"algorithm": "basic", "expert": "ogd", "domain": "ball", "loss": "quadratic", "cases": 1}
CHECK = ["check", *(f"--{name}={value}" for name, value in FEW.items())]
ASKED = 'self.game.get("warm_start")'
NEVER_WARM = (ASKED, "False")
SILENT = ('reply["warm_start"] = True', "pass")


@pytest.mark.parametrize("words", [EXAMPLE, ["--", *SERVE], ["--", *SERVE, "--engine=numpy"]])
def test_the_flag_sends_only_warm_games(eflh, words):
    report = eflh(*CHECK, "--warm-start", "--json", *words).json
    assert report["ok"] and "warm_start" in report["met"]
    assert all("warm" in case["id"] or "seed" in case["id"] for case in report["cases"])


def test_a_program_that_ignores_the_field_fails_only_if_it_is_asked(eflh):
    released = edited(*NEVER_WARM, *SILENT)
    report = eflh(*CHECK, "--all", "--json", *released).json
    assert (report["ok"], report["skipped"]) == (True, 0)
    assert "warm_start" in report["not_covered"][0]
    assert "known mistake ignored-warm-start" in eflh(*CHECK, "--warm-start", *released).out


def test_all_holds_a_program_to_what_it_announces(eflh):
    boasting = edited(*NEVER_WARM)
    assert eflh(*CHECK, *boasting).status == 0
    report = eflh(*CHECK, "--all", "-x", "--json", *boasting).json
    assert "warm" in report["failure"]["id"]


def test_a_program_that_starts_warm_unasked_is_told_how_to_be_checked(eflh):
    always_warm = edited(ASKED, "True", *SILENT)
    report = eflh(*CHECK, *always_warm).out
    assert "The paper allows that" in report and "eflh check --warm-start" in report
    assert eflh(*CHECK, "--warm-start", "--all", *always_warm).status == 0


def test_a_factory_announces_it_with_an_attribute():
    class Silent(EFLH):
        accepts_warm_start = False

    assert "warm_start" in assert_conforms(EFLH, all=True, **FEW)["met"]
    assert "warm_start" not in assert_conforms(Silent, all=True, **FEW)["met"]
    assert "warm_start" in assert_conforms(Silent, warm_start=True, **FEW)["met"]
