"""Every small edit of a Python source: an operator, a comparison, a constant, min for max."""

import ast
from copy import deepcopy
from typing import NamedTuple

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


def edits_of(node):
    """Each is a field of the node, with its new value."""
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


def mutants(source):
    tree = ast.parse(source)
    for place, node in enumerate(ast.walk(tree)):
        for field, value in edits_of(node):
            edited = deepcopy(tree)
            setattr(new := list(ast.walk(edited))[place], field, value)
            before, after = (ast.unparse(one).split("\n")[0][:60] for one in (node, new))
            yield Mutant(f"line {node.lineno}: {before} → {after}", ast.unparse(edited))
