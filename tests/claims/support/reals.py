"""Square roots, logarithms and powers, for writing the paper's formulas without rounding error.

An irrational result is a narrow interval that contains the true value. It mixes with integers and
rationals under +, −, · and /. A comparison that the intervals do not settle raises an error, so
it never passes by luck.
"""

from gmpy2 import mpq
from hypothesis import strategies as st

from eflh_ref.arithmetic.enclosures import Enclosing

REALS = Enclosing(bits=1024)

Q = mpq  # Q(3, 4) is the rational 3/4.
ln = REALS.log
exp = REALS.exp
power = REALS.power
minimum = REALS.min
maximum = REALS.max
# Turns a rational of very many digits into an interval, which keeps a long product quick.
shortened = REALS.weight


def sqrt(x):
    """The square root, which stays exact if it is rational."""
    return REALS.sqrt(x * Q(1))


# Whole numbers up to 2²⁶⁰. They lie near powers of 2, where the schedules change level.
huge_numbers = st.builds(
    lambda exponent, offset: max(1, 2**exponent + offset),
    st.integers(0, 260) | st.integers(254, 258),
    st.integers(-40, 40),
)

_tiny = st.integers(1, 30).map(lambda digits: Q(1, 10**digits))
_ordinary = st.fractions(0, 1, max_denominator=99).filter(lambda q: 0 < q < 1).map(Q)
# Rationals strictly between 0 and 1. Some are within 10⁻³⁰ of an end.
between_0_and_1 = _ordinary | _tiny | _tiny.map(lambda q: 1 - q)
