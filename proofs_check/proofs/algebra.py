"""Laws of products, logarithms, powers and quotients, derived from the allow-list."""

from fractions import Fraction

from ..checker.logic import Proof
from ..checker.terms import both, div, eq, iff, ln, number, power, sqrt
from ..facts import *
from ..notation import (
    HALF,
    X,
    Y,
    a,
    b,
    c,
    h,
    least,
    log2,
    m,
    n,
    power_3_4,
    q,
    square,
    x,
    y,
    z,
)
from .registry import direct, lemma

scaled = direct("an inequality, scaled", [c >= 0, x <= y], c * x <= c * y)
product_grows = direct(
    "a product grows", [x >= 0, y >= 0, x <= a, y <= b], (x * y >= 0) & (x * y <= a * b)
)
summed = direct("two bounds, added", [c >= 0, x <= c * a, y <= c * b, a + b <= z], x + y <= c * z)
weakened = direct("a bound, weakened", [c >= 0, x <= c * a, a <= b], x <= c * b)
distributes = direct("a product distributes", [eq(z, x + y)], eq(c * z, c * x + c * y))
square_is_nonnegative = direct("a square is not negative", [c >= 0], c * x**2 >= 0)

root = direct("the square root", [x >= 0], (sqrt(x) >= 0) & eq(sqrt(x) * sqrt(x), x))
root_below = direct("a bound on a root", [x >= 0, y >= 0, x <= y * y], sqrt(x) <= y)
distance_is_a_root = direct(
    "a norm is the root of the squared norm",
    [],
    (sqrt(square(X)) >= 0) & eq(sqrt(square(X)) * sqrt(square(X)), square(X)),
    norm(),
)
root_product = direct("the root of a product", [x >= 0, y >= 0], eq(sqrt(x * y), sqrt(x) * sqrt(y)))

ln_one = direct("ln 1 is 0", [], eq(ln(1), 0), ln_product(x=1, y=1))
ln_nonnegative = direct(
    "ln x is not negative for x ≥ 1", [x >= 1], ln(x) >= 0, ln_one(), ln_increasing(y=1)
)


@lemma("the logarithm of a quotient", [x > 0, y > 0], eq(ln(x / y), ln(x) - ln(y)))
def ln_quotient(proof: Proof) -> None:
    """Apply the logarithm of a product to (x/y)·y = x."""
    proof.qed(proof.have((x / y > 0) & eq(x / y * y, x)), ln_product(x=x / y))


@lemma("a lower bound on a logarithm's growth", [x > 0, y > 0], (y - x) / y <= ln(y) - ln(x))
def ln_growth(proof: Proof) -> None:
    """This is ln z ≤ z − 1, at z = x/y."""
    proof.qed(ln_quotient(), ln_above(x=x / y))


@lemma(
    "bounds on ln 2",
    [],
    both(ln(2) >= Fraction(2, 3), ln(2) <= Fraction(3, 4), eq(ln(4), 2 * ln(2))),
)
def ln_two(proof: Proof) -> None:
    """Go from 1 to 2 in ten steps, and add up the lemma above in each direction."""
    steps = [(Fraction(e, 10), Fraction(e + 1, 10)) for e in range(10, 20)]
    upward = [ln_growth(x=low, y=high) for low, high in steps]
    downward = [ln_growth(x=high, y=low) for low, high in steps]
    proof.qed(ln_one(), *upward, *downward, ln_product(x=2, y=2))


ln_large = direct(
    "ln x is at least 1/2 from 2 on, and at least 1 from 4 on",
    [x >= 2],
    (ln(x) >= HALF) & ((x < 4) | (ln(x) >= 1)),
    ln_two(),
    ln_increasing(y=2),
    ln_increasing(y=4),
)

ln_tangent_at_2 = direct(
    "ln x lies below its tangent at 2",
    [x > 0],
    ln(x) <= x / 2 - 1 + ln(2),
    ln_product(x=x / 2, y=2),
    ln_above(x=x / 2),
)


@lemma("ln(1 + x) ≥ x − x² for x ≥ −1/2", [x >= -HALF], x - x * x <= ln(1 + x))
def ln_below(proof: Proof) -> None:
    """For x ≥ −1/2, the denominator in the fact `ln_well_below` is at least 1."""
    proof.qed(proof.have(x * x / (2 * least(1, 1 + x)) <= x * x), ln_well_below())


@lemma("x^a·x^b is x^(a+b)", [x > 0, eq(c, a + b)], eq(power(x, a) * power(x, b), power(x, c)))
def power_sum(proof: Proof) -> None:
    """Both sides are positive and have the same logarithm, so they are equal."""
    first, second = power(x, a), power(x, b)
    powers = real_power(), real_power(a=b), real_power(a=c)
    logs = proof.have(
        eq(ln(first * second), ln(power(x, c))), *powers, ln_product(x=first, y=second)
    )
    proof.qed(logs, *powers, ln_increasing(x=first * second, y=power(x, c)))


@lemma("the exponents 0 and 1", [x > 0], eq(power(x, 0), 1) & eq(power(x, 1), x))
def powers_0_and_1(proof: Proof) -> None:
    """x^0 has the logarithm of 1, and x^1 has the logarithm of x."""
    proof.qed(
        real_power(a=0),
        ln_one(),
        ln_increasing(x=power(x, 0), y=1),
        real_power(a=1),
        ln_increasing(x=power(x, 1), y=x),
    )


@lemma(
    "a power of a product", [x > 0, y > 0, eq(z, x * y)], eq(power(z, a), power(x, a) * power(y, a))
)
def power_product(proof: Proof) -> None:
    """Both sides are positive, and have the logarithm a·(ln x + ln y)."""
    first, second = power(x, a), power(y, a)
    base = proof.have((z > 0) & eq(ln(z), ln(x) + ln(y)), ln_product())
    powers = real_power(), real_power(x=y), real_power(x=z)
    logs = proof.have(
        eq(ln(first * second), ln(power(z, a))), base, *powers, ln_product(x=first, y=second)
    )
    proof.qed(base, logs, *powers, ln_increasing(x=first * second, y=power(z, a)))


@lemma("a power of a power", [x > 0, eq(c, a * b)], eq(power(power(x, a), b), power(x, c)))
def power_power(proof: Proof) -> None:
    """Both sides are positive, and have the logarithm a·b·ln x."""
    inner = power(x, a)
    powers = real_power(), real_power(x=inner, a=b), real_power(a=c)
    proof.qed(*powers, ln_increasing(x=power(inner, b), y=power(x, c)))


power_of_2 = direct(
    "2^x compares with y as x does with log₂ y",
    [y > 0],
    both(power(2, x) > 0, iff(power(2, x) <= y, x <= log2(y)), iff(y <= power(2, x), log2(y) <= x)),
    ln_two(),
    real_power(x=2, a=x),
    ln_increasing(x=power(2, x)),
)
power_nonnegative = direct(
    "a power is not negative", [x >= 0, a > 0], power(x, a) >= 0, real_power(), zero_power()
)


@lemma("a power grows with its base", [x > 0, x <= y, a >= 0], power(x, a) <= power(y, a))
def base_increasing(proof: Proof) -> None:
    """Compare the logarithms, which are a·ln x and a·ln y."""
    logs = proof.have(a * ln(x) <= a * ln(y), ln_increasing())
    proof.qed(logs, real_power(), real_power(x=y), ln_increasing(x=power(x, a), y=power(y, a)))


@lemma("a power grows with its exponent", [x >= 1, a <= b], power(x, a) <= power(x, b))
def exponent_increasing(proof: Proof) -> None:
    """Compare the logarithms, which are a·ln x and b·ln x, where ln x ≥ 0."""
    logs = proof.have(a * ln(x) <= b * ln(x), ln_nonnegative())
    proof.qed(logs, real_power(), real_power(a=b), ln_increasing(x=power(x, a), y=power(x, b)))


power_between = direct(
    "a power between 1 and its base",
    [x >= 1, a >= 0, a <= 1],
    (power(x, a) >= 1) & (power(x, a) <= x),
    powers_0_and_1(),
    exponent_increasing(a=0, b=a),
    exponent_increasing(b=1),
)
base_increasing_from_zero = direct(
    "a power grows with its base, from 0",
    [x >= 0, x <= y, a > 0],
    (power(x, a) >= 0) & (power(x, a) <= power(y, a)),
    base_increasing(),
    zero_power(),
    power_nonnegative(),
    power_nonnegative(x=y),
)
complementary_powers = direct(
    "x^a·x^(1−a) is x",
    [x > 0],
    both(power(x, a) > 0, power(x, 1 - a) > 0, eq(power(x, a) * power(x, 1 - a), x)),
    real_power(),
    real_power(a=1 - a),
    power_sum(b=1 - a, c=1),
    powers_0_and_1(),
)


THREE_QUARTERS = number(Fraction(3, 4))


@lemma(
    "the powers 1/4 and 3/4, by square roots",
    [x >= 0],
    eq(power(x, 1 - THREE_QUARTERS), sqrt(sqrt(x))) & eq(power(x, THREE_QUARTERS), power_3_4(x)),
)
def by_square_roots(proof: Proof) -> None:
    """Multiply by x^(1/4) three times. The case x = 0 has a rule of its own."""
    quarter = 1 - THREE_QUARTERS
    proof.qed(
        complementary_powers(a=THREE_QUARTERS),
        power_sum(a=quarter, b=quarter, c=HALF),
        power_sum(a=HALF, b=quarter, c=THREE_QUARTERS),
        zero_power(a=quarter),
        zero_power(a=THREE_QUARTERS),
    )


@lemma(
    "a concave power lies below its tangent",
    [x >= 0, y > 0, a > 0, a <= 1],
    a * (y - x) <= (power(y, a) - power(x, a)) * power(y, 1 - a),
)
def power_below_tangent(proof: Proof) -> None:
    """Apply Bernoulli's inequality to x/y, and multiply by y. The case x = 0 is taken apart."""
    ratio = proof.have((x <= 0) | ((x / y > 0) & eq(x, x / y * y)))
    proof.qed(
        ratio,
        complementary_powers(x=y),
        bernoulli(x=x / y),
        power_product(x=x / y, z=x),
        zero_power(),
    )


@lemma(
    "how fast a concave power rises, at least",
    [x >= 0, x <= y, y <= z, z > 0, a > 0, a <= 1],
    a * (y - x) <= (power(y, a) - power(x, a)) * power(z, 1 - a),
)
def rises_at_least(proof: Proof) -> None:
    """The function x^a is concave, so up to z its slope is at least its slope at z."""
    proof.qed(
        power_below_tangent(), base_increasing_from_zero(), base_increasing(x=y, y=z, a=1 - a)
    )


@lemma(
    "how fast a concave power rises, at most",
    [x > 0, x <= y, a <= 1],
    (power(y, a) - power(x, a)) * power(y, 1 - a) <= y - x,
)
def rises_at_most(proof: Proof) -> None:
    """Multiply out, and use x^a·y^(1−a) ≥ x^a·x^(1−a) = x."""
    proof.qed(complementary_powers(), complementary_powers(x=y), base_increasing(a=1 - a))


multiples_compare = direct(
    "a common factor of integers cancels", [h >= 1, h * m < h * n + h], m <= n
)
quotient = direct(
    "the quotient is unique",
    [h >= 1, h * q <= n, n < h * q + h],
    eq(div(n, h), q),
    division(),
    multiples_compare(m=q, n=div(n, h)),
    multiples_compare(m=div(n, h), n=q),
)
quotient_increasing = direct(
    "the quotient increases",
    [h >= 1, m <= n],
    div(m, h) <= div(n, h),
    division(),
    division(n=m),
    multiples_compare(m=div(m, h), n=div(n, h)),
)


@lemma(
    "an inner product is at most the product of the norms",
    [a >= 0, b >= 0, square(X) <= a * a, square(Y) <= b * b],
    (X @ Y <= a * b) & (-(X @ Y) <= a * b),
)
def inner_product_bound(proof: Proof) -> None:
    """By the Cauchy–Schwarz inequality, the inner product's square is at most (a·b)²."""
    bounded = proof.have((X @ Y) ** 2 <= (a * b) ** 2, cauchy_schwarz(), norm(), norm(X=Y))
    proof.qed(bounded)
