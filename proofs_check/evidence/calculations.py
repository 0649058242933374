"""The paper's displayed calculations, replayed by sympy line by line. The proofs do not use them.

Each function returns its lines: what the line says, and whether it was shown.
"""

from collections.abc import Callable
from typing import TypeAlias

from sympy import Rational, exp, log, sqrt, symbols

from .counterexamples import Case
from .signs import Expression, at_most, at_most_between, p, same

Lines: TypeAlias = dict[str, bool]
x, y, q, r, C1, C2 = symbols("x y q r C1 C2", positive=True)
_HALF, _QUARTER = Rational(1, 2), Rational(1, 4)
_unit, _e = p / (1 + p), q / (1 + q)  # any number between 0 and 1, and ε


def replay(what: str, calculation: Callable[[], Lines], slips: str = "") -> Callable[[], Case]:
    """`slips` words a printed line that one of the checked lines contradicts."""

    def run() -> Case:
        lines = calculation()
        if failed := [words for words, shown in lines.items() if not shown]:
            return Case(False, f"sympy could not confirm, in {what}: {'; '.join(failed)}")
        verdict = f"It slips at one place: {slips}." if slips else "Every line holds."
        return Case(True, f"sympy replays {what}: {'; '.join(lines)}. {verdict}")

    return run


def lemma_6() -> Lines:
    whole, c = 4 * y**4, 12 * sqrt(2)
    powered = (c * y**3 - y) ** 4 - 6**4 * (4 * y**4 - y**2) ** 3
    reduced = (c * y**2 - 1) ** 4 - 1296 * y**2 * (4 * y**2 - 1) ** 3
    printed = (62208 - 13824 * sqrt(2)) * y**6 - 13824 * y**4 + (1296 - 48 * sqrt(2)) * y**2 + 1
    from_half = sqrt(_HALF + p)
    return {
        "the substitution": same(sqrt(sqrt(whole) / 2), y)
        and same(6 * whole ** (3 * _QUARTER), c * y**3),
        "both sides may be raised to the fourth power": at_most(1, c * from_half**2),
        "y⁴ cancels": same(powered, y**4 * reduced),
        "the polynomial's coefficients": same(reduced, printed),
        "y is below 1 at x = 1": bool(sqrt(sqrt(1) / 2) < 1),
        "the polynomial is positive from y² = 1/2 all the same": at_most(
            0, printed.subs(y, from_half).expand()
        ),
    }


def _monotonicity(constant: int, a: Expression, printed: Expression) -> Lines:
    """f(y) = constant·(x − y)^a + √y, from y = x^(2 − 2a)/2. `printed` is f′'s coefficient."""
    f, least = constant * (x - y) ** a + sqrt(y), x ** (2 - 2 * a) / 2
    return {
        "the derivative": same(
            f.diff(y).subs(x, y + r), 1 / (2 * sqrt(y)) - printed / r ** (1 - a)
        ),
        "x in place of x − y": at_most(printed / (r + p) ** (1 - a), printed / r ** (1 - a)),
        "√(2y) in place of the power of x": at_most(x ** (1 - a), sqrt(2 * (least + p))),
        "the sign": at_most(1 / (2 * sqrt(y)), printed / sqrt(2 * y)),
    }


def theorem_3() -> Lines:
    return _monotonicity(6, 3 * _QUARTER, 9 * _HALF)


def theorem_8() -> Lines:
    return _monotonicity(8, (1 + _e) / 2, 4 * (1 + _e))


def _concave_power() -> Lines:
    return {
        "ln(1 − z) ≤ −z": at_most(log(1 / (1 + p)), -_unit),
        "exp(−z) ≤ 1 − z/2 up to z = 1": at_most_between(exp(-p), 1 - p / 2, 1),
    }


def lemma_14() -> Lines:
    a, b = (1 + _e) / 2, (1 - _e) / 2
    return _concave_power() | {
        "x is factored out": same(x - x ** (1 - _e) / 2, x * (1 - x**-_e / 2)),
        "the gap that is left": same(x**a * (1 + _e) / 8 * x**-_e, (1 + _e) / 8 * x**b),
        "eight gaps pay for the piece": at_most(b * log(x / 2) - b * log(x), 0),
    }


def lemma_12() -> Lines:
    return _concave_power() | {
        "x^(1+ε) is factored out": same(x ** (1 + _e) - x, x ** (1 + _e) * (1 - x**-_e)),
        "the gap is ε·x^(ε²)/2": same(x ** (_e * (1 + _e)) * _e * x**-_e / 2, _e * x**_e**2 / 2),
        "that is at least ε/2": at_most(_e / 2, _e * (1 + p) ** _e**2 / 2),
    }


def proposition_9() -> Lines:
    n, share = 1 + q, 1 / (1 + p) ** 2
    beta, c, piece = 1 - 1 / (2 * n), C1 / (2 * sqrt(C2)), share * C2 * y ** (1 / n)
    lost = c * y**beta * 2 * beta * piece / y
    return {
        "ln(1 − z) ≥ −2z up to z = 1/2": at_most_between(-2 * p, log(1 - p), _HALF),
        "exp(−z) ≥ 1 − z": at_most(1 - p, exp(-p)),
        "the piece's cost covers what is lost": same(lost / (C1 * sqrt(piece)), beta / (1 + p))
        and at_most(beta / (1 + p), 1),
    }


def proposition_10() -> Lines:
    a, b = 1 - q, 1 - r
    gamma, z = (1 - b) / (1 - a), y ** ((a - b) / (1 - a))
    return _concave_power() | {
        "y is factored out": same(y - y**gamma, y * (1 - z)),
        "the gap is β·r(x)/2": same(y**b * b * z / 2, b * y ** (a * gamma) / 2),
        "the lengths' ratio": same(1 + (b - a) / (1 - b), 1 / gamma),
    }
