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

ROOT = Path(__file__).resolve().parents[1]
HEADING = "| file | edits | noticed | the rest |\n|---|---|---|---|"
_MEMORY_LIMIT = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))\n"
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


def lost_branches(node):
    """Each choice is made the same way every time."""
    if isinstance(node, ast.If | ast.IfExp):
        yield from (("test", ast.Constant(always)) for always in (True, False))
    if isinstance(node, ast.ListComp | ast.SetComp | ast.DictComp) and node.generators[0].ifs:
        first, *others = deepcopy(node.generators)
        first.ifs = []
        yield "generators", [first, *others]
    if isinstance(node, ast.BoolOp):
        yield from (("values", [value]) for value in node.values)
    name = isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2]
    if name in ("min", "max") and len(node.args) == 2:
        yield from (("args", [argument] * 2) for argument in node.args)


def mutants(source, edits_of=small_edits):
    tree = ast.parse(source)
    for place, node in enumerate(ast.walk(tree)):
        for field, value in edits_of(node):
            edited = deepcopy(tree)
            setattr(new := list(ast.walk(edited))[place], field, value)
            before, after = (ast.unparse(one).split("\n")[0][:60] for one in (node, new))
            yield Mutant(f"line {node.lineno}: {before} → {after}", ast.unparse(edited))


def is_noticed(check, path, source):
    """Whether the program `check` fails in a copy of the project that has this source at `path`."""
    with tempfile.TemporaryDirectory() as folder:
        for part in ("eflh_ref", "proofs_check", "docs/examples"):
            shutil.copytree(ROOT / part, Path(folder, part))
        Path(folder, path).write_text(source, "utf-8")
        command = [sys.executable, "-c", _MEMORY_LIMIT + check]
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, timeout=90)
        except subprocess.TimeoutExpired:  # the edit made an endless loop
            return True
        return done.returncode != 0


def table_row(check, path, edits_of=small_edits):
    source = (ROOT / path).read_text("utf-8")
    assert not is_noticed(check, path, source)
    edits = list(mutants(source, edits_of))
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda edit: is_noticed(check, path, edit.source), edits))
    missed = "; ".join(f"`{edit.words}`" for edit, noticed in zip(edits, found) if not noticed)
    return f"| {Path(path).name} | {len(edits)} | {sum(found)} | {missed} |"
