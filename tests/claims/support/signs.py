"""Identities and inequalities that sympy can show for all values. False means "not shown".

Every symbol is positive. An inequality is shown by its value at p = 0 and its derivative in p, so
a range is written in terms of p: "x ≥ 1" is 1 + p, and "0 ≤ z < 1" is p/(1 + p).
"""

from math import prod

import sympy

p = sympy.Symbol("p", positive=True)


def always_equal(a, b):
    """Whether a = b for all values of the symbols."""
    difference = sympy.expand_power_base(a - b)
    difference = sympy.expand_log(sympy.powdenest(difference))
    difference = sympy.powsimp(difference)
    difference = difference.replace(lambda e: e.is_Pow, lambda e: e.base ** sympy.factor(e.exp))
    return bool(sympy.simplify(difference) == 0)


def always_at_most(small, large):
    """Whether small ≤ large for all values of the symbols."""
    return _sign(sympy.S.One * (large - small), derivatives=3) in (0, 1)


def at_most_up_to(end, small, large):
    """Whether small ≤ large for 0 ≤ p ≤ end: the gap is concave, and not negative at the ends."""
    gap = large - small
    is_concave = always_at_most(gap.diff(p, 2).subs(p, end * p / (1 + p)), 0)
    return is_concave and always_at_most(0, gap.subs(p, 0)) and always_at_most(0, gap.subs(p, end))


def _sign(f, derivatives):
    """1 if f is never negative, −1 if it is never positive, 0 if both, and None if not shown.

    It takes at most so many `derivatives` in p.
    """
    for form in (f, sympy.factor(f)):
        if form.is_zero:
            return 0
        if form.is_nonnegative:
            return 1
        if form.is_nonpositive:
            return -1
    if not f.has(p):
        return 0 if always_equal(f, 0) else None
    if f.is_Mul:
        signs = [_sign(factor, derivatives) for factor in f.args]
        return None if None in signs else prod(signs)
    if derivatives == 0:
        return None
    start = _sign(f.subs(p, 0), derivatives=3)
    if start is None:
        return None
    slope = _sign(f.diff(p), derivatives - 1)
    if slope is None or start * slope < 0:
        return None
    return slope if start == 0 else start
