"""Strong convexity gives exp-concavity."""

from ..checker.logic import Proof
from ..checker.terms import eq, exp
from ..facts import cosh_bound, exp_inverse, ln_increasing, ln_product
from ..notation import a, b, c, r, x, y, z
from ..statements import inequalities as stated
from ..statements.inequalities import f0, f1, fm, gap, steepest, strength
from .algebra import positive_product, scaled
from .registry import direct, lemma, proves


@lemma("a sum in the exponent", [eq(z, x + y)], (exp(x) > 0) & eq(exp(z), exp(x) * exp(y)))
def exp_sum(proof: Proof) -> None:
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
    mean, half = (x + y) / 2, (x - y) / 2
    top = mean + half * half / 2
    parts = proof.have(
        exp(x) + exp(y) <= 2 * exp(top),
        exp_sum(x=mean, y=half, z=x),
        exp_sum(x=mean, y=-half, z=y),
        exp_sum(x=mean, y=half * half / 2, z=top),
        cosh_bound(x=half),
    )
    proof.qed(parts, exp_inverse(x=top), exp_inverse(x=z), ln_increasing(x=exp(top), y=exp(z)))


@proves(stated.strong_convexity_gives_exp_concavity)
def _exp_concavity(proof: Proof) -> None:
    spread = direct(
        "the losses' spread is within the curvature",
        [x <= c * r, -x <= c * r, a > 0, a * c**2 <= b],
        a * x * x <= b * r * r,
    )
    curved = proof.have(
        a * (f0 - f1) * (f0 - f1) <= 4 * (f0 + f1 - 2 * fm),
        spread(x=f0 - f1, c=steepest, r=gap, b=strength),
    )
    proof.qed(
        curved,
        scaled(c=a, x=a * (f0 - f1) * (f0 - f1), y=4 * (f0 + f1 - 2 * fm)),
        exp_mean(x=-a * f0, y=-a * f1, z=-a * fm),
    )
