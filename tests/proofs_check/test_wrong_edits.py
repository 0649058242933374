"""`python -m proofs_check` notices wrong edits that a short game in two dimensions does not.

Each edit matters only late, in many dimensions, or in a rare branch. It is made in a copy of the
source. The last two tests run the whole command, and the others only its part about the code.
"""

import re
import shutil
import subprocess
import sys
from functools import cache
from random import Random
from typing import NamedTuple

import pytest

from eflh_ref.arithmetic.rounding import Rounded
from proofs_check.evidence.samplers.learners import rounded_games

from ..helpers import ROOT

SHORT_GAMES = """
from eflh_ref import *
for algorithm in Basic(), Full("1/2"), ExpConcave("1/2", "1/99"), Surrogate("1/2", alpha="1/99"):
    for domain in Box([0, 0], [1, 1]), Simplex(2):
        learner = Learner(algorithm, domain, G=3, horizon=32)
        for t in range(10):
            learner.update(Quadratic([t % 2, "0.3"], 1))
            print(tuple(learner.predict()))
"""


class Edit(NamedTuple):
    """A change to a file of `eflh_ref`, and some words that the command must then print."""

    file: str
    old: str
    new: str
    words: str


AGAINST_THE_LINK = {
    "Algorithm 1's update flips its sign after round 15": Edit(
        "paper/algorithm_1.py",
        "1 + j.eta * (play",
        "1 + (j.eta if self.t <= 15 else -j.eta) * (play",
        "self.S[].w is not shown",
    ),
    "Algorithm 1's levels stop at 3": Edit(
        "paper/algorithm_1.py", "while t % period", "while k < 3 and t % period", "loop's test"
    ),
    "Algorithm 2 never prunes its long experts": Edit(
        "paper/algorithm_2.py",
        "j.life.covers(self.t)",
        "j.life.covers(self.t) or j.life.lifespan > 16",
        "self.S is not shown",
    ),
    "Algorithm 3's newborn weighs 1/min(t, 300)": Edit(
        "paper/algorithm_3.py", "ONE / self.t", "ONE / min(self.t, 300)", "self.S[].w is not shown"
    ),
    "the rate stops growing with the horizon": Edit(
        "paper/algorithm_1.py", "log(T)", "log(min(T, 10000))", "self.S[].w is not shown"
    ),
    "Algorithm 1's lifespans have a cap": Edit(
        "paper/algorithm_1.py", "= 4 * period(k)", "= min(4 * period(k), 100000)", "lifespan is not"
    ),
    "Algorithm 2 skips the births of one round": Edit(
        "paper/algorithm_2.py", "% l == 0", "% l == 0 and t != 1025", "born is not shown"
    ),
    "Algorithm 3 later keeps every level that is due": Edit(
        "paper/algorithm_3.py", "if t == 1 else", "if t == 1 or t > 5000 else", "born is not shown"
    ),
    "Algorithm 3 caps a large factor": Edit(
        "paper/algorithm_3.py", "times(j.w, factor)", "times(j.w, min(factor, 50))", "self.S[].w is"
    ),
    "there are at most 40 levels": Edit(
        "paper/lifespans.py", ") <= T:  #", ") <= T and k <= 40:  #", "loop's test"
    ),
    "the distinct levels are the first of each length": Edit(
        "paper/lifespans.py", "get(k + 1)", "get(k - 1)", "lengths is not shown"
    ),
    "a long life ends a round late": Edit(
        "paper/lifespans.py",
        "self.born + self.lifespan",
        "self.born + self.lifespan + (1 if self.lifespan > 500 else 0)",
        "self.S is not shown",
    ),
    "the warm start ends after round 100": Edit(
        "paper/state.py", "life.born > 1:", "1 < life.born < 100:", "start is not shown"
    ),
    "an old expert stops ageing": Edit(
        "paper/experts.py", "self.age + 1", "min(self.age + 1, 1000)", "expert.age is not shown"
    ),
    "a step for a small λ has a cap": Edit(
        "paper/experts.py", "1 / (lambda_ * age)", "min(1 / (lambda_ * age), 99)", "size() is not"
    ),
    "ONS has another matrix in many dimensions": Edit(
        "paper/experts.py",
        "diagonal(1 /",
        "diagonal((1 if len(game.start) < 10 else 2) /",
        "expert.A is not shown",
    ),
    "the surrogate removes only a part of a large outward gradient": Edit(
        "variants/surrogate.py",
        "scaled(outward /",
        "scaled((outward if outward > -100 else outward / 2) /",
        "the surrogate's value is not shown",
    ),
}
AGAINST_THE_SAMPLES = {
    "the projection on a simplex is wrong from three dimensions": Edit(
        "setting/domains.py",
        "accumulate(arithmetic.descending(y))",
        "accumulate(arithmetic.descending(y)[:2])",
        "dimension 3: it is not so that a simplex projects to the nearest point",
    ),
    "a box clips only eight coordinates from below": Edit(
        "setting/domains.py",
        "map(arithmetic.max, y, self.lower)",
        "[*map(arithmetic.max, y[:8], self.lower), *y[8:]]",
        "dimension 13: it is not so that a box projects",
    ),
    "a ball's projection forgets that it is off centre": Edit(
        "setting/domains.py",
        "plus(self.center, scaled(shrink, offset))",
        "scaled(shrink, y)",
        "a ball projects to the nearest point",
    ),
    "a projection in a norm never frees a bound from three dimensions": Edit(
        "setting/projections.py",
        "if not can_fall and not can_rise:",
        "if len(x) > 2 or not can_fall and not can_rise:",
        "projects to the nearest point in a norm",
    ),
    "the shortcut accepts its first guess of a face": Edit(
        "setting/shortcuts.py", "if next_held == held:", "if True:", "the quick projection on a"
    ),
    "the shortcut's grid ignores an off-centre start": Edit(
        "setting/shortcuts.py", "zip(x, arithmetic.start)", "zip(x, [0] * len(x))", "the quick step"
    ),
    "a tiny weight gets no share": Edit(
        "arithmetic/rounding.py", "max(numerator, 1)", "numerator", "the shares are positive"
    ),
    "exp is 0 far below 0": Edit(
        "arithmetic/rounding.py", "-fine.precision - _NEGLIGIBLE", "-fine.precision", "exp is e^x"
    ),
    "a weighted sum has at most 256 terms": Edit(
        "arithmetic/vectors.py", "zip(*points)", "zip(*points[:256])", "weighted_sum is Σ w·x"
    ),
    "the absolute loss is too steep at its kink": Edit(
        "setting/losses.py",
        "-ONE if u < self.y else ZERO",
        "-ONE if u < self.y else 2 * ONE",
        "absolute on a",
    ),
    "the pinball loss has the slope of the wrong side at its kink": Edit(
        "setting/losses.py",
        "-self.quantile if u < self.y else ZERO",
        "-self.quantile if u < self.y else self.quantile - 1",
        "pinball on a",
    ),
    "a copy of a learner loses its long experts' weights": Edit(
        "paper/state.py",
        "other.S = [copy(j) for j in self.S]",
        "other.S = [replace(j, w=j.eta) if j.life.l > 500 else copy(j) for j in self.S]",
        "a long game is that of the linked code",
    ),
    "a learner runs a subclass that stops late": Edit(
        "learner/choices.py",
        "return Algorithm1(game, expert)",
        "update = lambda self, loss: self.t < 999 and Algorithm1.update(self, loss)\n"
        '        return type("Late", (Algorithm1,), {"update": update})(game, expert)',
        "basic runs its linked code",
    ),
    "a learner's horizon has a cap": Edit(
        "learner/setup.py",
        "self.D, self.horizon, self.start",
        "self.D, min(self.horizon, 10**6), self.start",
        "basic runs its linked code",
    ),
    "the quick game has a projection of its own": Edit(
        "setting/shortcuts.py",
        "    __slots__ = ()",
        "    __slots__ = ()\n"
        "    project = lambda self, y: Game.project(self, y) if self.T != 999 else y",
        "the quick game overrides only its shortcuts",
    ),
}
ENDLESS = Edit(
    "setting/projections.py",
    "held.remove(min(can_fall + can_rise))",
    "held.remove(min(can_fall + can_rise)) if len(x) < 3 else None",
    "still running after",
)


def edited_source(edit, root=ROOT):
    """The file with this edit, and the number of the edited line."""
    source = (root / "eflh_ref" / edit.file).read_text("utf-8")
    assert source.count(edit.old) == 1, edit
    return source.replace(edit.old, edit.new), source.partition(edit.old)[0].count("\n") + 1


def python(folder, *words):
    command = [sys.executable, "-X", "utf8", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


@cache
def plays_of_short_games(folder):
    process = python(folder, "-c", SHORT_GAMES)
    assert process.returncode == 0, process.stderr
    return process.stdout


def output_after(edits, folder, *words):
    """What the command prints, once these edits are made in a copy of the source in `folder`."""
    for package in ("eflh_ref", "proofs_check"):
        shutil.copytree(ROOT / package, folder / package)
    for edit in edits:
        (folder / "eflh_ref" / edit.file).write_text(edited_source(edit, folder)[0], "utf-8")
    assert plays_of_short_games(folder) == plays_of_short_games(ROOT)
    process = python(folder, "-m", "proofs_check", *words)
    assert (process.returncode, process.stderr) == (1, "")
    return process.stdout


def test_each_edit_fits_the_source():
    for edit in (*AGAINST_THE_LINK.values(), *AGAINST_THE_SAMPLES.values(), ENDLESS):
        compile(edited_source(edit)[0], edit.file, "exec")


@pytest.mark.long
@pytest.mark.parametrize("edit", AGAINST_THE_LINK.values(), ids=AGAINST_THE_LINK)
def test_the_link_fails_and_names_the_line(edit, tmp_path):
    output = output_after([edit], tmp_path, "lemma-6").partition("TO BE THE MODEL")[2]
    assert edit.words in output
    assert re.search(rf"eflh_ref/{edit.file}:{edited_source(edit)[1]}\b", output)


@pytest.mark.long
@pytest.mark.parametrize("edit", AGAINST_THE_SAMPLES.values(), ids=AGAINST_THE_SAMPLES)
def test_a_sample_fails(edit, tmp_path):
    assert edit.words in output_after([edit], tmp_path, "lemma-6").partition("A SAMPLE FAILS")[2]


def test_rounding_in_the_wrong_place_fails_a_sample(monkeypatch):
    # Multiplying a weight with `*` is right on real numbers, but keeps only 53 bits.
    monkeypatch.setattr(Rounded, "times", lambda _, w, factor: w * factor)
    assert not all(holds for _, holds in rounded_games(Random(1), 1))


@pytest.mark.long
def test_only_rows_about_no_algorithm_stay_proved(tmp_path):
    output = output_after(list(AGAINST_THE_LINK.values())[:4], tmp_path)
    proved = re.findall(r"^(\S+) .*  proved\b", output, re.MULTILINE)
    assert proved == ["lemma-6", "proposition-9", "proposition-10", "lemma-14"]
    assert "To see the claim that failed: python -m proofs_check link" in output


@pytest.mark.long
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer of processor time")
def test_an_endless_loop_is_a_failure_and_no_hang(tmp_path):
    assert ENDLESS.words in output_after([ENDLESS], tmp_path)
