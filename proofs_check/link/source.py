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

from .primitives import FUNCTIONS, constant
from .values import Record, Table

# No other special method may be written by hand, since Python would call it unseen.
_PLAIN_METHODS = ("__init__", "__copy__", "__repr__")


def is_in_the_product(value: Any) -> bool:
    """Whether this is a function or a class of `eflh_ref`."""
    return isinstance(value, (FunctionType, type)) and value.__module__.startswith("eflh_ref.")


def is_written(value: Any) -> bool:
    """Whether this is a function of `eflh_ref` with a source, and not one that was generated."""
    has_a_source = isinstance(value, FunctionType) and value.__code__.co_filename.endswith(".py")
    return has_a_source and is_in_the_product(value)


@cache
def syntax_of(function: FunctionType) -> ast.FunctionDef:
    """The syntax tree of a function, with the line numbers of its file."""
    lines, first = inspect.getsourcelines(function.__code__)
    (tree,) = ast.parse(textwrap.dedent("".join(lines))).body
    if not isinstance(tree, ast.FunctionDef) or set(function.__code__.co_freevars) - {"__class__"}:
        raise TypeError(f"{function.__name__} is not a plain function")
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
    if type(value) is type(syntax_of):  # It has a cache, which changes no result.
        value = value.__wrapped__
    if value is partial or is_in_the_product(value):
        return value
    raise TypeError(f"{name} has no meaning in the model")


def attribute(owner: Any, name: str) -> Any:
    """A field or a method of an object."""
    if isinstance(owner, Table) and name in ("items", "get"):
        return getattr(owner, name)
    refuse_hidden_code(owner.kind)
    if name in owner.fields:
        return owner.fields[name]
    return owner.methods.get(name) or method(owner, name, owner.kind.__mro__)


def method(owner: Record, name: str, classes: Sequence[type]) -> Any:
    """The method of this name in the first of the classes that has one, bound to its object."""
    found: Any = next((vars(kind)[name] for kind in classes if name in vars(kind)), None)
    if not is_written(found):
        raise TypeError(f"{name} is not a known field, nor a plain method")
    return partial(found, owner)


def refuse_hidden_code(kind: type) -> None:
    """Raise TypeError if the class has a property or a special method, which runs with no call."""
    for base in kind.__mro__:
        for name, member in vars(base).items():
            is_special = name.startswith("__") and name not in _PLAIN_METHODS
            if isinstance(member, property) or (is_special and is_written(member)):
                raise TypeError(f"{kind.__name__} has the special method or property {name}")
