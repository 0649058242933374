"""Which code of `eflh_ref` Python would run for a name. Anything out of the ordinary is refused."""

import ast
import builtins
import inspect
import textwrap
from collections.abc import Sequence
from functools import cache, partial
from numbers import Rational
from types import FunctionType
from typing import Any

from eflh_ref.paper.lifespans import levels_up_to

from .classes import refuse_hidden_code
from .primitives import FUNCTIONS, constant
from .values import Record, Table

# Each of these changes the meaning of its whole function, even from a branch that is never taken.
_NOT_LOCAL = (ast.Yield, ast.YieldFrom, ast.Global, ast.Nonlocal)


def is_in_the_product(value: Any) -> bool:
    """Whether this is a function or a class of `eflh_ref`."""
    return isinstance(value, (FunctionType, type)) and value.__module__.startswith("eflh_ref.")


@cache
def syntax_of(function: FunctionType) -> ast.FunctionDef:
    """The syntax tree of a function, with the line numbers of its file."""
    lines, first = inspect.getsourcelines(function.__code__)
    (tree,) = ast.parse(textwrap.dedent("".join(lines))).body
    code = function.__code__
    if not isinstance(tree, ast.FunctionDef) or tree.name != code.co_name:
        raise TypeError(f"{code.co_name} is not defined by a plain `def`")
    if set(code.co_freevars) - {"__class__"}:
        raise TypeError(f"{code.co_name} reads a variable of another function")
    for node in ast.walk(tree):
        if isinstance(node, _NOT_LOCAL):
            raise TypeError(f"{code.co_name} has `{ast.unparse(node)}`")
        # Python renames such an attribute, or gives it a meaning of its own.
        if isinstance(node, ast.Attribute) and node.attr[:2] == "__" and node.attr != "__init__":
            raise TypeError(f"{code.co_name} uses the attribute {node.attr}")
    return ast.increment_lineno(tree, first - 1)


def arguments(callee: Any, args: Sequence[Any], named: dict[str, Any]) -> dict[str, Any]:
    """The value of each parameter in a call, in order."""
    signature = inspect.signature(callee, follow_wrapped=False)
    given = signature.bind(*args, **named).arguments
    return {
        name: given[name] if name in given else constant(parameter.default)
        for name, parameter in signature.parameters.items()
    }


def global_name(name: str, function: FunctionType) -> Any:
    """What a name from outside a function stands for: a number, a primitive, or more code."""
    if name in (*function.__code__.co_varnames, *function.__code__.co_cellvars):
        raise TypeError(f"{name} has no value here")
    value = (vars(builtins) | function.__globals__)[name]
    if isinstance(value, Rational):
        return constant(value)
    if callable(value) and value in FUNCTIONS:
        return FUNCTIONS[value]
    # No other cache is accepted. This one cannot go stale, since a game's levels never change.
    if value is levels_up_to:
        value = getattr(value, "__wrapped__", value)
    if value is partial or is_in_the_product(value):
        return value
    raise TypeError(f"{name} has no meaning in the model")


def attribute(owner: Any, name: str) -> Any:
    """A field or a method of an object."""
    if isinstance(owner, Table) and name in ("items", "get"):
        return getattr(owner, name)
    if not isinstance(owner, Record):
        raise TypeError(f"{name} is not an attribute of an object")
    refuse_hidden_code(owner.kind)
    if name in owner.fields:
        return owner.fields[name]
    return owner.methods.get(name) or method(owner, name, owner.kind.__mro__)


def method(owner: Record, name: str, classes: Sequence[type]) -> Any:
    """The method of this name in the first of the classes that has one, bound to its object."""
    found: Any = next((vars(kind)[name] for kind in classes if name in vars(kind)), None)
    if not isinstance(found, FunctionType) or not is_in_the_product(found):
        raise TypeError(f"{name} is not a known field, nor a plain method")
    return partial(found, owner)


def inherited(function: FunctionType, names: dict[str, Any], name: str) -> Any:
    """What `super().name` is in this method, which has these local names."""
    if "super" in names | function.__globals__:
        raise TypeError("super has another meaning here")
    owner = names[function.__code__.co_varnames[0]]
    bases = owner.kind.__mro__
    defined_in = inspect.getclosurevars(function).nonlocals["__class__"]
    return method(owner, name, bases[bases.index(defined_in) + 1 :])
