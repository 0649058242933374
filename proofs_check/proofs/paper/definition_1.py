"""Strong convexity gives exp-concavity."""

from ...statements import inequalities as stated
from ...statements.inequalities import G, f0, f1, fm, gap, lambda_
from ..prelude import *


@lemma("a sum in the exponent", [eq(z, x + y)], (exp(x) > 0) & eq(exp(z), exp(x) * exp(y)))
def exp_sum(proof: Proof) -> None:
    """Both sides are positive, and have the logarithm x + y."""
    proof.qed(
        exp_inverse(),
        exp_inverse(x=y),
        exp_inverse(x=z),
        ln_product(x=exp(x), y=exp(y)),
        positive_product(x=exp(x), y=exp(y)),
        ln_increasing(x=exp(z), y=exp(x) * exp(y)),
    )


@lemma(
    "the mean of two exponentials",
    [(x + y) / 2 + (x - y) ** 2 / 8 <= z],
    exp(x) + exp(y) <= 2 * exp(z),
)
def exp_mean(proof: Proof) -> None:
    """Factor out the exponential of the mean of x and y. What is left is 2·cosh((x − y)/2)."""
    mean, half_difference = (x + y) / 2, (x - y) / 2
    exponent = mean + half_difference * half_difference / 2
    parts = proof.have(
        exp(x) + exp(y) <= 2 * exp(exponent),
        exp_sum(x=mean, y=half_difference, z=x),
        exp_sum(x=mean, y=-half_difference, z=y),
        exp_sum(x=mean, y=half_difference * half_difference / 2, z=exponent),
        cosh_bound(x=half_difference),
    )
    proof.qed(
        parts, exp_inverse(x=exponent), exp_inverse(x=z), ln_increasing(x=exp(exponent), y=exp(z))
    )


@proves(stated.strong_convexity_gives_exp_concavity)
def _exp_concavity(proof: Proof) -> None:
    """Compare the losses f0 and f1 of two points with the loss fm of their midpoint.

    f0 and f1 differ by at most G times the distance, and strong convexity puts fm below their mean
    by a multiple of its square. That is as much as the bound on cosh asks for.
    """
    spread = direct(
        "the losses' spread is within the curvature",
        [x <= c * r, -x <= c * r, a > 0, a * c**2 <= b],
        a * x * x <= b * r * r,
    )
    curved = proof.have(
        a * (f0 - f1) * (f0 - f1) <= 4 * (f0 + f1 - 2 * fm),
        spread(x=f0 - f1, c=G, r=gap, b=lambda_),
    )
    proof.qed(
        curved,
        scaled(c=a, x=a * (f0 - f1) * (f0 - f1), y=4 * (f0 + f1 - 2 * fm)),
        exp_mean(x=-a * f0, y=-a * f1, z=-a * fm),
    )
