"""A limit refuses as early as the input shows it, and in little memory.

No test is timed. Each hides a fault farther on in its input, which must never be reached.
"""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from eflh_ref import InputError, limits, load_scenario

from .helpers import ROOT, fields, squared

BAD_LOSS = squared("never read")


def ball(d):
    return {"name": "ball", "center": [0] * d, "radius": 1}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "round 1: y must be a finite number"),  # Within the limits, the fault is reached.
        ({"precision": limits.MIN_PRECISION - 1}, "precision must be at least"),
        ({"precision": limits.MAX_PRECISION + 1}, "precision must be at most"),
        ({"horizon": 10**limits.MAX_HORIZON_DIGITS + 1}, "horizon must be at most"),
        ({"horizon": 2}, "more losses than the horizon"),
        ({"G": "1" * 2 * limits.MAX_DIGITS}, "G is past the limit"),
        ({"algorithm": {"name": "exp-concave", "epsilon": "1e-9"}}, "10,000 levels"),
        ({"domain": {"name": "simplex", "dimension": limits.MAX_DIMENSION + 1}}, "at most 100000"),
        (
            {"expert": {"name": "ons"}, "domain": ball(limits.MAX_ONS_DIMENSION + 1)},
            "ons is limited to dimension 200, but the domain has 201",
        ),
    ],
    ids=range(9),
)
def test_a_scenarios_own_fields_are_refused_before_its_losses_are_read(changes, words):
    with pytest.raises(InputError, match=words):
        load_scenario(fields(losses=[BAD_LOSS] * 3, **changes))


@pytest.mark.parametrize(
    ("command", "rounds", "d"),
    [
        ("regret game.json --worst", limits.MAX_WORST_ROUNDS + 1, 1),
        ("regret game.json --worst", limits.MAX_WORST_SEARCHED_ROUNDS + 1, 2),
        ("regret game.json --by-length", limits.MAX_BY_LENGTH_SEARCHED_ROUNDS + 1, 2),
        ("plot regret game.json -o regret.png", limits.MAX_BY_LENGTH_SEARCHED_ROUNDS + 1, 2),
        ("regret game.json --path-budget 1", limits.MAX_BUDGET_ROUNDS + 1, 1),
        ("regret game.json --path-budget 1", 2, limits.MAX_BUDGET_DIMENSION + 1),
    ],
)
def test_a_game_too_large_to_measure_is_refused_after_its_first_loss(eflh, command, rounds, d):
    losses = [squared(0, *[1] * d)] + [None] * (rounds - 1)
    Path("game.json").write_text(json.dumps(fields(domain=ball(d), losses=losses)), "utf-8")
    assert eflh(*command.split()).refused("limited to")


@pytest.mark.parametrize("command", ["run", "scenario"])
@pytest.mark.parametrize("entry", [-1.5e-9, "1/3"])
def test_a_long_vector_is_refused_before_the_json_is_parsed(eflh, command, entry):
    def unfinished(entries):
        return b'{"format": 1,\n "start": ' + json.dumps([entry] * entries).encode()

    longest = limits.MAX_DIMENSION
    assert eflh(command, "-", stdin=unfinished(longest)).refused("broken JSON")
    assert eflh(command, "-", stdin=unfinished(longest + 1)).refused("line 2: start must have 1 to")


# It runs `eflh` with 200 MiB more address space than the interpreter has by then.
CAPPED = """
import resource, sys
from eflh_ref.cli import main
with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 200 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
sys.exit(main(sys.argv[1:]))
"""


def write_long_vector(file):
    file.write(b'{"start": [' + b"0," * 10**7 + b"0]}")


def write_deep_nesting(file):
    file.write(b"[" * 10**7)


def write_long_number(file):
    file.write(json.dumps(fields(G="1" * 10**7)).encode())


def write_huge_file(file):
    file.truncate(4 * limits.MAX_FILE_BYTES)


def write_too_many_experts(file):
    d = limits.MAX_DIMENSION
    algorithm = {"name": "full", "epsilon": "1/100"}
    game = fields(algorithm=algorithm, domain=ball(d), losses=[], horizon=10**6)
    file.write(json.dumps(game).encode())


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set through Linux's /proc")
@pytest.mark.parametrize(
    ("write", "words"),
    [
        (write_long_vector, "100,000 entries"),
        (write_deep_nesting, "16 levels"),
        (write_long_number, "100,000 digits"),
        (write_huge_file, "256 MiB"),
        (write_too_many_experts, "do not fit in memory"),
    ],
)
def test_a_refusal_fits_under_a_cap_on_memory(tmp_path, write, words):
    path = tmp_path / "game.json"
    with path.open("wb") as file:
        write(file)
    command = [sys.executable, "-c", CAPPED, "run", path, "--engine", "numpy"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1), result.stderr
    assert words in result.stderr
