"""The index: a record for each numbered claim of the paper, and for each result that we add.

A record names the evidence for its claim. The claim in words is in `prose/`, under the same id.
"""

from functools import cache, partial

from .checker.kernel import Checker
from .evidence import counterexamples as case
from .evidence.verdicts import Claim, Linked, Outcome, Proved, Refuted, Undefined, judge
from .facts import FACTS
from .link.parts import two_orders
from .model import MODEL
from .proofs import PROOFS
from .statements import (
    dynamic,
    experts,
    grid,
    inequalities,
    kink,
    lower_bounds,
    partitions,
    regret,
    schedules,
    shipped,
    surrogate,
    tightness,
)
from .surrogate_model import SURROGATE_MODEL

_ROUND_COUNTED_TWICE = (
    "The printed induction counts round i twice. Here [s, t] splits into [s, i − 1] and [i, t]."
)

PAPER = [
    Claim(
        id="algorithm-1",
        words="basic version is well defined",
        method="a case; induction on t",
        expected=("undefined", "proved"),
        finding="defect",
        printed=Undefined(case.no_lifespan),
        repaired=Proved([regret.algorithm_1]),
        repair="The level of round t is the largest k ≥ 0 for which 2^(2^k − 1) divides t.",
        notes=[
            "The first expert's weight is its rate η, like any other's. The printed 1/(2·G·D) "
            "differs from that only at T = 2."
        ],
    ),
    Claim(
        id="algorithm-2",
        words="full version is well defined",
        method="induction on t",
        expected=("proved", None),
        finding="edge case",
        printed=Proved([regret.algorithm_2]),
        checked_notes=[case.no_levels],
    ),
    Claim(
        id="algorithm-3",
        words="its plays stay in the domain",
        method="exact run; induction on t",
        expected=("refuted", "proved"),
        finding="defect",
        printed=Refuted(case.leaves_the_domain),
        repaired=Proved([regret.algorithm_3]),
        repair="Rescale the survivors to sum to 1, and make room only when an expert is born.",
    ),
    Claim(
        id="definition-1",
        words="strongly convex is exp-concave",
        method="a bound on ln; induction",
        expected=("proved", None),
        finding="none",
        printed=Proved([regret.tangent_form, experts.ogd_strongly_convex]),
    ),
    Claim(
        id="definition-2",
        words="the weighted mean loses little",
        method="Jensen",
        expected=("proved", None),
        finding="typo",
        printed=Proved([regret.mixture_step]),
        notes=["The definition says that exp(−α·f) is convex. The paper uses it as concave."],
        checked_notes=[case.convex_is_not_enough],
    ),
    Claim(
        id="theorem-3",
        words="regret ≤ 36·GD·√ln T·|I|^(3/4)",
        method="induction on |I|",
        expected=("proved", None),
        finding="typo",
        printed=Proved([regret.theorem_3, schedules.lemma_5, shipped.theorem_3]),
        notes=[_ROUND_COUNTED_TWICE],
    ),
    Claim(
        id="lemma-4",
        words="an old enough expert covers I",
        method="explicit covering expert",
        expected=("proved", None),
        finding="proof gap",
        printed=Proved([schedules.lemma_4]),
        checked_notes=[case.candidate_too_early],
    ),
    Claim(
        id="lemma-5",
        words="O(log log T) experts are alive",
        method="counting, by induction",
        expected=("proved", None),
        finding="edge case",
        printed=Proved([schedules.lemma_5, schedules.full_size]),
        checked_notes=[case.closed_lifespans],
    ),
    Claim(
        id="lemma-6",
        words="Theorem 3's recursion holds",
        method="real algebra",
        expected=("proved", None),
        finding="proof gap",
        printed=Proved([inequalities.lemma_6, inequalities.basic_monotone]),
        notes=[
            "The printed proof substitutes its own variable y = √(√x/2). It takes y ≥ 1, where "
            "only y² ≥ 1/2 is given. Its polynomial is positive there all the same."
        ],
    ),
    Claim(
        id="lemma-7",
        words="regret on the covered rounds",
        method="potential",
        expected=("proved", None),
        finding="proof gap",
        printed=Proved(
            [
                regret.lemma_7,
                regret.multiplicative_weights_regret,
                regret.potential_bound,
                experts.ogd,
                experts.ogd_anytime,
                shipped.lemma_7,
            ]
        ),
        notes=[
            "The printed proof has three gaps, which the end of our proof sets out. It also has "
            "three slips: the Jensen step is ≤, not =; the last display has 1/(G·D) for G·D; and "
            "[i, t] has t − i + 1 rounds."
        ],
        checked_notes=[case.unclipped_rate, partial(case.zero_age, case.BASIC)],
    ),
    Claim(
        id="theorem-8",
        words="regret ≤ 48·GD·√ln T·|I|^((1+ε)/2)",
        method="induction on |I|",
        expected=("proved", None),
        finding="typo",
        printed=Proved([regret.theorem_8, shipped.theorem_8, schedules.full_size]),
        notes=[
            "The printed bound has a stray factor c. The paper's own proof has none.",
            _ROUND_COUNTED_TWICE,
            "There are at most 4·⌊log_(1+ε) log₂(2T)⌋ experts. The printed proof has T for 2T.",
        ],
        checked_notes=[
            case.constant_matters,
            case.count_too_small,
        ],
    ),
    Claim(
        id="proposition-9",
        words="short pieces force large regret",
        method="enclosure; induction",
        expected=("refuted", "proved"),
        finding="edge case",
        printed=Refuted(case.bounded_solution, [lower_bounds.bounded_solution_recurs]),
        repaired=Proved(
            [
                lower_bounds.proposition_9,
                lower_bounds.no_smaller_power,
                lower_bounds.vanishing_is_possible,
            ]
        ),
        repair="Take whole numbers with x ≥ 1, n ≥ 1, and R(1) ≥ C1, as the printed proof does.",
        letters={"n": "y"},
        hypotheses=[lower_bounds.constants, lower_bounds.recursion, lower_bounds.growing],
        notes=[
            "The remark that follows it rules out vanishing regret for triple-exponential "
            "lifespans. Only O(y^β) with β < 1 is ruled out: pieces that grow at all allow o(y)."
        ],
    ),
    Claim(
        id="proposition-10",
        words="the best piece for regret y^β",
        method="Bernoulli",
        expected=("proved", None),
        finding="none",
        printed=Proved(
            [lower_bounds.proposition_10, lower_bounds.overhead, lower_bounds.shorter_pieces_fail]
        ),
        letters={"a": "alpha", "b": "beta", "r": "rho"},
        notes=["The overhead is ln log₂ T / ln((1−α)/(1−β)) levels."],
        checked_notes=[case.theta_is_too_loose],
    ),
    Claim(
        id="theorem-11",
        words="dynamic regret of Algorithm 3",
        method="experts' potentials; induction on |I|",
        expected=("proved", None),
        finding="proof gap",
        printed=Proved(
            [
                dynamic.theorem_11,
                dynamic.theorem_11_blocks,
                shipped.theorem_11,
                regret.lemma_12_rate,
                schedules.full_size,
            ]
        ),
        notes=[
            "The printed proof rests on Proposition 13, which fails for losses with kinks. This "
            "proof does not use it.",
            "This proof looks inside the experts ons and ogd-strongly-convex. Unlike Lemma 12, it "
            "does not cover an expert that is known only by its regret bound.",
        ],
        checked_notes=[case.zero_path],
    ),
    Claim(
        id="lemma-12",
        words="regret O(|I|^ε·log T / ε)",
        method="induction on |I|",
        expected=("proved", None),
        finding="typo",
        printed=Proved(
            [
                regret.lemma_12,
                regret.lemma_12_rate,
                regret.lemma_12_general,
                regret.lemma_12_built_in,
                regret.exponential_weights_regret,
                inequalities.logarithmic_recursion,
                inequalities.printed_recursion,
                shipped.lemma_12,
                schedules.full_size,
            ]
        ),
        hypotheses=[experts.logarithmic_expert],
        notes=["Two displays at the end of the printed proof lack a logarithm."],
    ),
    Claim(
        id="proposition-13",
        words="a partition bounds dynamic regret",
        method="drifting kink; shifted grid",
        expected=("refuted", "proved"),
        finding="defect",
        printed=Refuted(case.drifting_kink, [kink.kink_is_allowed, kink.proposition_13_fails]),
        repaired=Proved([grid.grid_lemma, grid.grid_theorem, shipped.grid_lemma]),
        repair="Take H-smooth losses on a box or a simplex, and let R bound the regret on every "
        "interval. Then the shifted-grid lemma bounds the dynamic regret.",
        hypotheses=[kink.pieces, grid.interval_regret, grid.smooth],
        notes=[
            "The paper draws it from Baby and Wang. The counterexample is to the form printed "
            "here, which asks for no smoothness, and says nothing of their results."
        ],
    ),
    Claim(
        id="lemma-14",
        words="Theorem 8's recursion holds",
        method="Bernoulli; real algebra",
        expected=("proved", None),
        finding="none",
        printed=Proved([inequalities.lemma_14, inequalities.full_monotone]),
        notes=["It is proved for all of 0 ≤ ε ≤ 1."],
    ),
    Claim(
        id="lemma-15",
        words="covering, for Algorithms 2 and 3",
        method="explicit covering expert",
        expected=("proved", None),
        finding="edge case",
        printed=Proved([schedules.lemma_15, schedules.lemma_15_general]),
        notes=["It is proved for |I| ≥ 3."],
        checked_notes=[case.no_covering_expert],
    ),
    Claim(
        id="lemma-16",
        words="Lemma 7, for Algorithm 2",
        method="potential",
        expected=("proved", None),
        finding="proof gap",
        printed=Proved([regret.lemma_16]),
        notes=["The printed argument drops a term that diverges as ε → 0."],
        checked_notes=[partial(case.zero_age, case.FULL), case.no_fitting_level],
    ),
]

# A result of our own is expected to be proved, and has no printed text to find fault with.
_added = partial(Claim, expected=("proved", None), finding="none")
_TIGHTNESS = [tightness.fixed_start, tightness.one_linear_loss]

ADDED = [
    _added(
        id="theorem-3-sharp",
        words="Theorem 3, with 4 for 36",
        method="cost of a round",
        printed=Proved([regret.theorem_3_sharp, shipped.theorem_3_sharp]),
    ),
    _added(
        id="theorem-3-tight",
        words="Theorem 3's rate is attained",
        method="one linear loss; induction",
        printed=Proved([tightness.theorem_3_tight]),
        hypotheses=_TIGHTNESS,
    ),
    _added(
        id="theorem-8-sharp",
        words="Theorem 8, with 12 and ε/(1+ε)",
        method="cost of a round",
        printed=Proved([regret.theorem_8_sharp, shipped.theorem_8_sharp]),
    ),
    _added(
        id="theorem-8-tight",
        words="Theorem 8's sharp rate is attained",
        method="one linear loss; induction",
        printed=Proved([tightness.theorem_8_tight]),
        hypotheses=_TIGHTNESS,
    ),
    _added(
        id="ons-regret",
        words="ONS has logarithmic regret",
        method="log-determinant",
        printed=Proved([experts.ons, experts.built_in_expert, shipped.ons]),
    ),
    _added(
        id="lemma-12-sharp",
        words="Lemma 12, with ε/(1+ε) for ε",
        method="the least exponent",
        printed=Proved([regret.lemma_12_sharp, shipped.true_exponent]),
        hypotheses=[experts.logarithmic_expert],
    ),
    _added(
        id="theorem-11-sharp",
        words="Theorem 11, with T^((1+2ε)/(3+2ε))",
        method="best block length",
        printed=Proved([dynamic.theorem_11_sharp, dynamic.theorem_11_general]),
    ),
    _added(
        id="theorem-11-surrogate",
        words="Theorem 11 for the surrogate",
        method="reduction to a box",
        printed=Proved(
            [
                surrogate.surrogate_rate,
                surrogate.surrogate_sharp,
                surrogate.surrogate_blocks,
                surrogate.surrogate_grid,
                surrogate.surrogate_interval,
            ]
        ),
    ),
    _added(
        id="computed-bound",
        words="our bounds from `eflh bound`",
        method="induction on a tiling",
        printed=Proved(
            [
                partitions.computed_bound,
                partitions.computed_logarithmic_bound,
                partitions.computed_built_in_bound,
                partitions.dynamic_bound,
            ]
        ),
        hypotheses=[partitions.cost_table, experts.logarithmic_expert, partitions.blocks],
        notes=["Tests check that the table of `eflh bound` is such a tiling."],
    ),
]

LINK = Claim(
    id="link",
    words="the code is the model",
    method="translation of the source",
    expected=("proved", None),
    finding="none",
    printed=Linked([two_orders]),
    notes=["Negative control: the code of ogd-anytime is rejected as the model's ogd."],
)

CLAIMS = [*PAPER, *ADDED, LINK]
CHECKER = Checker({*FACTS, *MODEL, *SURROGATE_MODEL}, PROOFS)


@cache
def outcome_of(claim_id: str) -> Outcome:
    """Check the evidence of the claim with this id, such as "lemma-4". It is checked only once."""
    claim = next(claim for claim in CLAIMS if claim.id == claim_id)
    return judge(claim, CHECKER)
