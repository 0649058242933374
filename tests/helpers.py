"""Small scenarios, strategies and a way to run commands, for all the tests."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from hypothesis import strategies as st

from eflh_ref import Ball, Box, Simplex, load_scenario, run
from eflh_ref.cli import main

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "docs" / "examples"
NILE = EXAMPLES / "nile.json"
EFLH = [sys.executable, "-m", "eflh_ref"]
SERVE = [*EFLH, "serve"]

BASIC = {"name": "basic"}
FULL = {"name": "full", "epsilon": "1/2"}
EXP_CONCAVE = {"name": "exp-concave", "epsilon": "1/2", "alpha": "1/8"}


def linear(*g):
    return {"name": "linear", "g": list(g)}


def squared(y, *a):
    return {"name": "squared", "a": list(a or [1]), "y": y}


def fields(**changes):
    """The fields of a small scenario on [−1, 1], with these changes."""
    box = {"name": "box", "lower": [-1], "upper": [1]}
    losses = [squared(1), squared(0), squared(1)]
    return {"format": 1, "algorithm": BASIC, "domain": box, "losses": losses} | changes


STEPS = fields(losses=[linear("1/2"), linear(1), linear(-1)], horizon=16)


def trace(**changes):
    """The rounds of the scenario `fields(**changes)`."""
    return list(run(load_scenario(fields(**changes))))


class Outcome(NamedTuple):
    """How a command ended, and what it printed."""

    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def lines(self):
        return list(map(json.loads, self.out.splitlines()))

    def refused(self, *words):
        """Assert that the input was refused: status 2, and one line that has these words."""
        assert (self.status, self.err.count("\n")) == (2, 1), self
        assert all(word in self.err for word in words), self.err
        return True


def outcome_of_command(*words, stdin=b"", program=main):
    """Run a command in this process. A dict as `stdin` is sent as JSON."""
    data = json.dumps(stdin).encode() if isinstance(stdin, dict) else stdin
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    source = patch("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    with source, redirect_stdout(out), redirect_stderr(err):
        try:
            status = program(list(map(str, words)))
        except SystemExit as stop:  # --help and --version
            status = stop.code
    return Outcome(status, *(stream.buffer.getvalue().decode() for stream in (out, err)))


def rationals(low=-3, high=3):
    return st.integers(int(low * 60), int(high * 60)).map(lambda n: Fraction(n, 60))


def points(d, low=-3, high=3):
    return st.tuples(*[rationals(low, high)] * d)


@st.composite
def domains(draw, most=4):
    """A box, ball or simplex of at most `most` dimensions."""
    kind = draw(st.sampled_from([Box, Ball, Simplex]))
    d = draw(st.integers(1, most))
    if kind is Simplex:
        return Simplex(max(d, 2))
    corner = draw(points(d))
    widths = draw(points(d, 0, 2))
    if kind is Ball:
        return Ball(corner, widths[0] + Fraction(1, 10))
    upper = [c + w for c, w in zip(corner, widths)]
    return Box(corner, [upper[0] + Fraction(1, 10), *upper[1:]])


epsilons = st.sampled_from(["1/10", "1/4", "1/2", "9/10"])
level_rules = st.sampled_from(["all", "distinct"])


def run_module(*words):
    """The finished process of `python -m WORDS`."""
    return subprocess.run([sys.executable, "-m", *words], cwd=ROOT, capture_output=True)
