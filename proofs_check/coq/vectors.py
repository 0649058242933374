"""Has the functions of Algorithms.v play the stored vectors, in binary64."""

import json
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import isfinite
from pathlib import Path
from typing import Any, TypeAlias

from eflh_ref.oracle.suite import VECTOR_FILES, packaged

from .compiler import CoqFailure, run_script

Fields: TypeAlias = dict[str, Any]  # an object in a file of vectors
Plays: TypeAlias = list[list[float]]

TOLERANCE = Fraction(1, 10**9)  # A coordinate may be off by this, times D.
_PROCESSES = 2

# The fields of each part, in the order in which its function in Coq takes them.
_ARGUMENTS = {
    "ogd": (),
    "ogd-anytime": (),
    "ogd-strongly-convex": ("lambda",),
    "ons": ("alpha",),
    "box": ("lower", "upper"),
    "ball": ("center", "radius"),
    "simplex": (),
    "linear": ("g",),
    "quadratic": ("z", "lambda"),
    "squared": ("a", "y"),
    "absolute": ("a", "y"),
    "pinball": ("a", "y", "quantile"),
    "logistic": ("a", "y"),
    "log_wealth": ("r",),
}
_ALGORITHMS = {
    ("basic", None): "algorithm_1 {expert}",
    ("full", "all"): "algorithm_2 {expert} {epsilon}",
    ("full", "distinct"): "multiplicative {expert} (born_2 (distinct (lengths {epsilon})))",
    ("exp-concave", "all"): "algorithm_3 {expert} {alpha} {epsilon}",
    ("exp-concave", "distinct"): (
        "exponential {expert} {alpha} (born_3 (distinct (lengths {epsilon})))"
    ),
}
_PREAMBLE = """From EFLH Require Import Binary64.
Set Printing Depth 1000000.
"""


def stored_vectors() -> list[Fields]:
    """Every vector that is shipped."""
    return [vector for name in VECTOR_FILES for vector in json.loads(packaged(name))["vectors"]]


def reason_to_leave_out(vector: Fields) -> str | None:
    """Why Coq cannot play this vector, if it cannot."""
    if vector["scenario"]["algorithm"]["name"] == "surrogate":
        return "the surrogate is not one of the paper's algorithms, and is not written in Coq"
    return None


def _term(value: Any) -> str:
    """A number, a list, an expert, a domain or a loss, as Coq text."""
    if isinstance(value, list):
        return f"[{'; '.join(map(_term, value))}]"
    if not isinstance(value, dict):
        return f"({float(Fraction(value)).hex()})"
    arguments = [_term(value[field]) for field in _ARGUMENTS[value["name"]]]
    text = f"({' '.join([value['name'].replace('-', '_'), *arguments])})"
    return f"(ridge {_term(value['ridge'])} {text})" if "ridge" in value else text


def _command(scenario: Fields) -> str:
    """The Coq command that prints the plays of this scenario."""
    choice = scenario["algorithm"]
    numbers = {field: _term(choice[field]) for field in ("alpha", "epsilon") if field in choice}
    template = _ALGORITHMS[choice["name"], choice.get("levels")]
    algorithm = template.format(expert=_term(scenario["expert"]), **numbers)
    fields = ("horizon", "G", "D", "start", "domain", "losses")
    game = " ".join(_term(scenario[field]) for field in fields)
    warm = "true" if scenario.get("warm_start") else "false"
    rounds = len(scenario["losses"])
    return f"Eval vm_compute in let game := scenario {warm} {game} in plays ({algorithm}) {rounds}."


def _runs(folder: Path, name: str, vectors: Sequence[Fields]) -> list[Plays]:
    """Coq's plays for each of the vectors, from one process."""
    commands = [_command(vector["scenario"]) for vector in vectors]
    answer = run_script(folder, name, _PREAMBLE + "\n".join(commands))
    one_line = " ".join(answer.replace("neg_infinity", "-infinity").split())
    runs = re.findall(r"= \[(.*?)\] : list", one_line)
    if len(runs) != len(vectors):
        raise CoqFailure(f"Coq printed {len(runs)} runs for {len(vectors)} vectors")
    return [
        [[float(number) for number in play.split(";")] for play in re.findall(r"\[(.+?)\]", run)]
        for run in runs
    ]


def error_of(plays: Plays, vector: Fields) -> Fraction:
    """The largest error of a coordinate, in units of D. It fails past the tolerance."""
    stored, D = vector["plays"], Fraction(vector["scenario"]["D"])
    if len(plays) != len(stored):
        raise CoqFailure(f"{vector['id']}: Coq played {len(plays)} rounds, not {len(stored)}")
    largest = Fraction(0)
    for t, (play, expected) in enumerate(zip(plays, stored), 1):
        errors = [abs(Fraction(a) - Fraction(b)) for a, b in zip(play, expected) if isfinite(a)]
        if not len(errors) == len(play) == len(expected) or max(errors) > TOLERANCE * D:
            raise CoqFailure(f"{vector['id']}, round {t}: Coq played {play}, not {expected}")
        largest = max(largest, *errors)
    return largest / D


def play_vectors(folder: Path, vectors: Sequence[Fields]) -> Fraction:
    """Play the vectors, fail if one differs from its stored plays, and return the largest error."""
    shares = {f"Vectors{i}": vectors[i::_PROCESSES] for i in range(_PROCESSES)}
    with ThreadPoolExecutor(_PROCESSES) as pool:
        jobs = {name: pool.submit(_runs, folder, name, share) for name, share in shares.items()}
    return max(
        error_of(plays, vector)
        for name, share in shares.items()
        for plays, vector in zip(jobs[name].result(), share)
    )
