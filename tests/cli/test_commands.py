import errno
import json
import os
import shlex
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path
from types import SimpleNamespace

import pytest

from eflh_ref.cli import shell
from eflh_ref.oracle.suite import packaged

from ..helpers import EXAMPLES, EXP_CONCAVE, SERVE, fields, linear, squared

NILE = EXAMPLES / "nile.json"
STEPS = fields(losses=[linear("1/2"), linear(1), linear(-1)], horizon=16)
EFLH = [sys.executable, "-m", "eflh_ref"]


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


def test_run_json(eflh):
    first, second, _ = eflh("run", "-", "--json", stdin=STEPS).lines
    expert = {"born": 1, "level": 0, "lifespan": 4, "share": "1/1", "x": ["0/1"]}
    assert first == {"t": 1, "x": ["0/1"], "loss": "0/1", "experts": [expert]}
    assert (second["x"], second["loss"]) == (["-1/4"], "-1/4")


def test_run_certify_says_where_it_stops(eflh):
    kink = {"name": "absolute", "a": [1], "y": 0}
    scenario = fields(losses=[linear(0), linear(1), linear(-1), kink, linear(1)])
    outcome = eflh("run", "-", "--json", "--certify", stdin=scenario)
    assert F(outcome.lines[3]["error"]) < F(1, 10**36)
    assert outcome.lines[4]["error"] is None
    assert "kink" in outcome.err
    assert "unknown" in eflh("run", "-", "--certify", stdin=scenario).out


@pytest.mark.parametrize("name", ["nile.json", "macrodata.json"])
def test_both_engines_run_the_examples_alike(eflh, name):
    Path("log").write_text(eflh("run", EXAMPLES / name, "--engine", "numpy", "--json").out)
    report = eflh("compare", EXAMPLES / name, "log", "--json").json
    assert report["divergence"] is None
    assert 0 < F(report["largest_gap"]) < 1e-13


def test_two_runs_give_the_same_bytes(eflh):
    words, env = ["run", str(NILE), "--json"], os.environ | {"PYTHONHASHSEED": "7"}
    assert subprocess.check_output([*EFLH, *words], env=env, text=True) == eflh(*words).out


def test_a_closed_pipe_ends_a_run_quietly():
    pipe = subprocess.PIPE
    with subprocess.Popen([*EFLH, "run", NILE, "--json"], stdout=pipe, stderr=pipe) as process:
        assert process.stdout.readline().startswith(b'{"t": 1')
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_schedule(eflh):
    words = ["schedule", "--algorithm", "basic", "--horizon", "2^10", "--round", 5, "--json"]
    lives = [(2, 1, 8), (3, 0, 4), (4, 1, 8), (5, 0, 4)]
    assert eflh(*words).json == {
        "experts": [dict(zip(("born", "level", "lifespan"), l)) for l in lives]
    }
    huge = eflh(
        *[
            "schedule",
            "--algorithm",
            "exp-concave",
            "--epsilon",
            "1/4",
            "--horizon",
            "1e100",
            "--round",
            "1e100",
            "--json",
        ]
    )
    assert max(e["born"] for e in huge.json["experts"]) > 10**100 - 3


def test_regret_of_given_plays(eflh):
    Path("plays").write_text("0\n1\n1\n")
    Path("comparators").write_text("-1\n0\n1\n")

    def measured(*words):
        return eflh("regret", "-", "--plays", "plays", "--json", *words, stdin=STEPS).json

    def exactly(text):
        return {"lower": text, "upper": text}

    def where_and_what(*words):
        found = measured(*words)
        return found["interval"], found["regret"]

    assert measured() == {
        "interval": [1, 3],
        "regret": exactly("1/2"),
        "best_point": ["-1/1"],
        "best_loss": exactly("-1/2"),
        "first_play_outside": None,
    }
    assert where_and_what("--interval", 2, 2) == ([2, 2], exactly("2/1"))
    assert where_and_what("--worst") == ([1, 2], exactly("5/2"))
    assert [row["interval"] for row in measured("--by-length")["by_length"]] == [
        [2, 2],
        [1, 2],
        [1, 3],
    ]
    assert measured("--dynamic")["regret"] == exactly("5/2")
    moving = measured("--dynamic", "--comparators", "comparators")
    assert (moving["regret"], moving["path_length"]["l1"]) == (exactly("3/2"), "2/1")


def test_regret_shows_a_violated_bound(eflh):
    Path("plays").write_text("1\n" * 100)
    out = eflh("regret", "-", "--plays", "plays", stdin=fields(losses=[linear(1)] * 100)).out
    assert "(holds, but is vacuous)" in out
    assert "(VIOLATED)" in out


def test_bound(eflh):
    bound = eflh(
        *["bound", "--algorithm", "basic", "--horizon", "1000", "--interval", "1", "1000", "--json"]
    ).json
    assert [int(F(bound[name])) for name in ("trivial", "paper", "computed")] == [1000, 16825, 376]
    assert bound["vacuous"] == {"paper": True, "sharp": True, "computed": False}
    far = eflh(
        *["bound", "--algorithm", "full", "--epsilon", "1/2", "--horizon", "1e30", "--json"]
    ).json
    assert far["computed"] is None
    assert "limited" in far["notes"][0]


def test_bound_says_which_constant_it_assumes(eflh):
    words = [
        "bound",
        "--algorithm",
        "exp-concave",
        "--epsilon",
        "1/2",
        "--horizon",
        "99",
        "--G",
        "4",
        "--D",
        "2",
        "--alpha",
        "1/8",
    ]
    assert "constant, 96, is proved for ons" in eflh(*words, "--dimension", 3).out
    assert "constant, 4, is proved" in eflh(*words, "--lambda", 2).out
    assert "constant, 7, is as given" in eflh(*words, "--expert-constant", 7).out


def test_check_prints_a_command_that_replays_the_failure(eflh):
    outcome = eflh("check", "--id", "full-mixed", "--", *SERVE, "--mistake", "tuned-to-lifespan")
    assert outcome.status == 1
    assert "known mistake tuned-to-lifespan" in outcome.out
    replay = shlex.split(outcome.out.partition("Replay: ")[2].splitlines()[0])[1:]
    assert eflh(*replay).status == 1
    assert eflh(*replay[:-2]).status == 0


def test_compare_names_the_round_the_values_and_the_mistake(eflh):
    Path("plays").write_text("0\n-0.25\n-0.569036\n")  # the mean of −1, −1/√2 and 0
    outcome = eflh("compare", "-", "plays", "--tolerance", "1e-6", "--json", stdin=STEPS)
    found = outcome.json["divergence"]
    assert (outcome.status, found["round"], F(found["got"])) == (1, 3, F("-0.569036"))
    assert float(F(found["expected"])) == pytest.approx((-17 - 15 / 2**0.5) / 48)
    assert "uniform-average" in outcome.json["plays_like"]


def test_compare_warns_of_a_kink(eflh):
    Path("plays").write_text("0\n0.5\n")
    scenario = fields(losses=[{"name": "absolute", "a": [1], "y": 0}] * 2)
    assert "nears a kink" in eflh("compare", "-", "plays", stdin=scenario).out


def test_vectors(eflh):
    assert eflh("vectors").out.encode() == packaged("vectors.json")
    assert eflh("vectors", "out").status == 0
    assert Path("out/vectors.schema.json").read_text() == eflh("vectors", "--schema").out
    assert "basic-round-32 " in eflh("vectors", "--list").out
    vector = json.loads(Path("out/vectors.json").read_text())["vectors"][5]
    Path("case").write_text(eflh("vectors", "--id", vector["id"]).out)
    assert eflh("compare", "case", "-", "--tolerance", "1e-30", stdin=vector).status == 0


def test_serve(eflh):
    start = {k: v for k, v in STEPS.items() if k != "losses"} | {"op": "start", "G": 1}
    messages = [start, {"op": "update", "loss": linear(0.5)}, {"op": "predict"}, {"op": "predikt"}]
    outcome = eflh("serve", stdin="\n".join(map(json.dumps, messages)).encode())
    assert [reply.get("x", reply) for reply in outcome.lines] == [{"ok": True}] * 2 + [["-1/4"]]
    assert outcome.refused("line 4", "did you mean 'predict'")


@pytest.mark.parametrize(
    ("words", "suffix", "magic"),
    [
        (
            "lifetimes --algorithm full --epsilon 1/2 --horizon 40 --interval 3 37",
            "png",
            b"\x89PNG",
        ),
        ("plays -", "svg", b"<?xml"),
        ("regret -", "pdf", b"%PDF"),
        ("experts --up-to 1000", "png", b"\x89PNG"),
    ],
)
def test_plots(eflh, words, suffix, magic):
    scenario = fields(algorithm=EXP_CONCAVE, losses=[squared(1), squared(0)] * 6)
    assert eflh("plot", *words.split(), "-o", f"picture.{suffix}", stdin=scenario).status == 0
    assert Path(f"picture.{suffix}").read_bytes().startswith(magic)


def test_plots_without_matplotlib(eflh, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert eflh("plot", "experts").refused("pip install matplotlib")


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


def test_the_engine_refuses_numbers_beyond_floats(eflh):
    scenario = fields(losses=[squared("1e200")] * 2)
    assert eflh("run", "-", "--engine", "numpy", stdin=scenario).refused("floating point")
    assert eflh("run", "-", stdin=scenario).status == 0


def test_a_closed_pipe_on_windows(monkeypatch):
    def write():
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(shell, "discard_output", lambda: None)
    assert shell.guarded("eflh", write) == 2
    monkeypatch.setattr(sys, "platform", "win32")
    assert shell.guarded("eflh", write) == 0


PORTFOLIO = fields(
    algorithm=EXP_CONCAVE | {"alpha": 1},
    domain={"name": "simplex", "dimension": 2},
    losses=[{"name": "log_wealth", "r": r} for r in ([1.2, 0.8], [1.1, 0.9], [0.7, 1.3])],
)


def measured(eflh, log, *words):
    Path("plays.csv").write_text(log)
    return eflh("regret", "-", "--plays", "plays.csv", *words, stdin=PORTFOLIO)


def test_plays_outside_the_domain_are_named_and_no_bound_is_judged(eflh):
    report = measured(eflh, "50,50\n" * 3).out
    assert "-13.8" in report and "round 1 is outside the domain" in report
    assert "holds" not in report
    assert measured(eflh, "0.5,0.5\n0.6,0.5\n2,-1\n", "--json").json["first_play_outside"] == 2
    rounded = measured(eflh, "0.5,0.5\n0.3333,0.6666\n0.1234,0.8766\n", "--json")
    assert rounded.json["first_play_outside"] is None


def test_regret_follows_the_round_column(eflh):
    assert "0.2352" in measured(eflh, "t,x1,x2\n3,0.9,0.1\n2,0.7,0.3\n1,0.5,0.5\n").out


@pytest.mark.parametrize("words", ["--worst", "--by-length", "--path-budget=1"])
def test_a_limit_is_checked_before_any_round_is_played(eflh, monkeypatch, words):
    monkeypatch.setattr("eflh_ref.cli.measuring.run", None)
    game = fields(losses=[{"name": "absolute", "a": [1], "y": 0}] * 10_001)
    assert eflh("regret", "-", words, stdin=game).refused("limited to")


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


def test_bound_reports_theorem_11_where_it_applies_and_is_smaller(eflh):
    words = "bound --algorithm exp-concave --epsilon 1/20 --horizon 1e12 --lambda 1 --path-length 1"
    assert "the dynamic bound is Theorem 11's" in eflh(*words.split(), "--smoothness=1").out
    assert eflh(*words.split(), "--smoothness=1", "--domain=ball").refused("limited to")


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
