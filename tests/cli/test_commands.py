import sys
from types import SimpleNamespace

import pytest

from ..helpers import STEPS, fields


@pytest.mark.parametrize(
    "command",
    ["", *["run", "schedule", "regret", "bound", "check", "compare", "vectors", "serve", "plot"]],
)
def test_help_has_examples(eflh, command):
    status, out, _ = eflh(*command.split(), "--help")
    assert status == 0
    assert "examples:\n  eflh " in out


def test_version(eflh):
    assert eflh("--version").out.startswith("eflh 0.")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("", "required"),
        ("run missing.json", "missing.json: cannot be read"),
        ("run . ", "cannot be read"),
        ("run - --certify --engine numpy", "exact engine only"),
        ("schedule --algorithm full --horizon 9 --round 1", "needs --epsilon"),
        ("schedule --algorithm basic --epsilon 1/2 --horizon 9 --round 1", "does not apply"),
        ("schedule --algorithm basic --horizon 9 --round 10", "round must be at most 9"),
        ("schedule --algorithm basic --horizon 9^9999999 --round 1", "horizon"),
        ("regret - --interval 2 9", "at most 3"),
        ("regret - --plays -", "only one file"),
        ("bound --algorithm saol --horizon 9", "only"),
        ("bound --algorithm basic --horizon 9 --lambda 1", "exp-concave and surrogate only"),
        ("check", "after --"),
        ("check --loss hinge -- true", "unknown loss"),
        ("check --id basic-round32 -- true", "did you mean 'basic-round-32'"),
        ("check --algorithm exp-concave --loss linear -- true", "no case fits"),
        ("check --tolerance 2 -- true", "tolerance"),
        ("serve --mistake typo", "unknown mistake"),
        ("plot experts -o picture.bmp", "picture format"),
        ("plot lifetimes --algorithm basic --horizon 1e9", "limited"),
    ],
)
def test_bad_arguments(eflh, words, expected):
    assert eflh(*words.split(), stdin=STEPS).refused(expected)


def test_the_surrogate_in_every_command(eflh):
    kinks = [{"name": "absolute", "a": [1], "y": t / 9, "ridge": 1} for t in range(9)]
    game = fields(algorithm={"name": "surrogate", "epsilon": "1/2", "lambda": 1}, losses=kinks)
    assert "Theorem 11 bound" in eflh("regret", "-", "--path-budget=1/2", stdin=game).out
    assert "Theorem 11" in eflh("bound", "-", "--path-length=1", stdin=game).out
    assert eflh("run", "-", "--certify", "--json", stdin=game).lines[-1]["error"]
    for picture in ("plays", "regret"):
        assert eflh("plot", picture, "-", "-o", "out.png", stdin=game).status == 0
    assert (
        eflh(
            "schedule", "--algorithm=surrogate", "--epsilon=1/2", "--horizon=9", "--round=3"
        ).status
        == 0
    )
    both = game | {"algorithm": game["algorithm"] | {"alpha": 1}}
    assert eflh("run", "-", stdin=both).refused("exactly one of alpha and lambda")


@pytest.mark.parametrize("words", ["bound -", "regret -", "regret - --worst", "scenario -"])
def test_progress_is_shown_on_a_terminal_only(eflh, monkeypatch, words):
    watched = []
    monkeypatch.setattr("tqdm.tqdm", lambda items, **_: watched.append(items) or items)
    assert (eflh(*words.split(), stdin=fields()).status, watched) == (0, [])
    terminal = SimpleNamespace(isatty=lambda: True)
    monkeypatch.setattr(
        "eflh_ref.cli.shell.sys", SimpleNamespace(**vars(sys) | {"stderr": terminal})
    )
    assert eflh(*words.split(), stdin=fields()).status == 0
    assert watched
