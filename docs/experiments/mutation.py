"""Small edits of a Python source, and whether a check notices them."""

import ast
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
HEADING = "| file | edits | noticed |\n|---|---|---|"
# An edit may make an endless loop. The limit is on CPU time, so a busy machine changes no count.
_LIMITS = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
resource.setrlimit(resource.RLIMIT_CPU, (90, 90))
"""
_PAIRS = [
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
    (ast.And, ast.Or),
]
SWAPS = dict(_PAIRS) | {b: a for a, b in _PAIRS} | {ast.Pow: ast.Mult, ast.Mod: ast.FloorDiv}
NAMES = {"min": "max", "max": "min", "HALF": "ONE", "plus": "minus", "minus": "plus"}


class Mutant(NamedTuple):
    """A source with one edit, and that edit in words."""

    words: str
    source: str


def small_edits(node):
    """An operator, a comparison, a constant, min for max. Each is a field and its new value."""
    if type(getattr(node, "op", None)) in SWAPS:
        yield "op", SWAPS[type(node.op)]()
    for i, op in enumerate(getattr(node, "ops", ())):
        if type(op) in SWAPS:
            yield "ops", [*node.ops[:i], SWAPS[type(op)](), *node.ops[i + 1 :]]
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        yield "value", node.value + 1
    for field in ("id", "attr"):
        if getattr(node, field, None) in NAMES:
            yield field, NAMES[getattr(node, field)]
    if isinstance(node, ast.If | ast.IfExp):
        yield "test", ast.UnaryOp(ast.Not(), node.test)


def mutants(source, edits_of=small_edits):
    """The source with each of the edits that `edits_of` gives for a node of its syntax tree."""
    tree = ast.parse(source)
    for place, node in enumerate(ast.walk(tree)):
        for field, value in edits_of(node):
            edited = deepcopy(tree)
            new = list(ast.walk(edited))[place]
            setattr(new, field, value)
            before, after = (ast.unparse(one).split("\n")[0][:60] for one in (node, new))
            yield Mutant(f"line {node.lineno}: {before} → {after}", ast.unparse(edited))


def is_noticed(check, path, source):
    """Whether the program `check` fails in a copy of the project that has this source at `path`."""
    with tempfile.TemporaryDirectory() as folder:
        for part in ("eflh_ref", "proofs_check", "docs/examples"):
            shutil.copytree(ROOT / part, Path(folder, part))
        Path(folder, path).write_text(source, "utf-8")
        command = [sys.executable, "-c", _LIMITS + check]
        return subprocess.run(command, cwd=folder, capture_output=True).returncode != 0


def table_row(check, path, edits_of=small_edits):
    """A row under `HEADING` for the file at `path`. The unnoticed edits go to standard error."""
    source = (ROOT / path).read_text("utf-8")
    assert not is_noticed(check, path, source)
    edits = list(mutants(source, edits_of))
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda edit: is_noticed(check, path, edit.source), edits))
    for edit, noticed in zip(edits, found):
        if not noticed:
            print(f"not noticed: {path}, {edit.words}", file=sys.stderr)
    return f"| {Path(path).name} | {len(edits)} | {sum(found)} |"
