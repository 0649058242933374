"""Signs and identities that sympy decides, by a value and a derivative. True means shown.

Every symbol is positive, and a range is written in terms of one: [0, 1) is p/(1 + p).
"""

from math import prod
from typing import Any, TypeAlias

import sympy

Expression: TypeAlias = Any
p = sympy.Symbol("p", positive=True)  # the one that derivatives are taken in


def _tidy(f: Expression) -> Expression:
    f = sympy.expand_log(sympy.powdenest(sympy.expand_power_base(f)))
    return sympy.powsimp(f).replace(lambda e: e.is_Pow, lambda e: e.base ** sympy.factor(e.exp))


def same(a: Expression, b: Expression) -> bool:
    return bool(sympy.simplify(_tidy(a - b)) == 0)


def sign(f: Expression, depth: int = 3) -> int | None:
    """1 if f is never negative, −1 if it is never positive, 0 if both, and None if not shown."""
    f = sympy.S.One * f
    for form in (f, sympy.factor(f)):
        if form.is_zero or form.is_nonnegative or form.is_nonpositive:
            return 0 if form.is_zero else 1 if form.is_nonnegative else -1
    if not f.has(p):
        return 0 if same(f, 0) else None
    if f.is_Mul:
        signs = [sign(factor, depth) for factor in f.args]
        return None if None in signs else prod(filter(None, signs)) * all(signs)
    if depth and (start := sign(f.subs(p, 0))) is not None:
        slope = sign(f.diff(p), depth - 1)
        if slope is not None and start * slope >= 0:
            return start or slope
    return None


def at_most(small: Expression, large: Expression) -> bool:
    return sign(large - small) in (0, 1)


def at_most_between(small: Expression, large: Expression, end: Expression) -> bool:
    """For p from 0 to `end`: the gap is concave, and not negative at either end."""
    gap = large - small
    bend = gap.diff(p, 2).subs(p, end * p / (1 + p))
    return at_most(bend, 0) and at_most(0, gap.subs(p, 0)) and at_most(0, gap.subs(p, end))
