"""One record for each numbered claim of the paper, and one for the computed bound."""

from functools import cache, partial

from .checker.kernel import Checker
from .evidence import counterexamples as case
from .evidence import twins
from .evidence.verdicts import Cited, Claim, Outcome, Proved, Refuted, Undefined, judge
from .facts import FACTS
from .model import MODEL
from .proofs import PROOFS
from .statements import inequalities, limits, partitions, regret, schedules

_WITNESS_BOUND = "the regret on [i, t] is at most 3·G·D·√(t − i) + 3·G·D·√(ln T·(t − i))."
_SPLIT = (
    "The printed induction counts round i twice. Here [s, t] splits into [s, i − 1] and [i, t]."
)
_AT_ONE = "At T = 1 the bound is 0, so it is read with T ≥ 2."

CLAIMS = [
    Claim(
        "algorithm-1",
        "basic version is well defined",
        "a case; induction on t",
        ("undefined", "proved"),
        Undefined(case.no_lifespan),
        Proved([regret.algorithm_1], twins.algorithm_1),
        says="Every step is defined, and every play lies in the domain.",
        repair="The level of round t is the largest k ≥ 0 for which 2^(2^k − 1) divides t.",
        notes=[
            "The first expert's weight is its rate η, like any other's. The printed 1/(2·G·D) "
            "differs from that only at T = 2."
        ],
    ),
    Claim(
        "algorithm-2",
        "full version is well defined",
        "a case; induction on t",
        ("undefined", "proved"),
        Undefined(case.no_levels),
        Proved([regret.algorithm_2], twins.algorithm_2),
        says="For any ε > 0, every step is defined, and every play lies in the domain.",
        repair="Take 0 < ε < 1. The algorithm itself is unchanged.",
    ),
    Claim(
        "algorithm-3",
        "exp-concave version stays in K",
        "exact run; induction on t",
        ("refuted", "proved"),
        Refuted(case.leaves_the_domain),
        Proved([regret.algorithm_3], twins.algorithm_3),
        says="Every step is defined, and every play lies in the domain.",
        repair="Rescale the survivors to sum to 1, and make room only when an expert is born.",
    ),
    Claim(
        "definition-1",
        "strong convexity does its job",
        "cosh bound; induction",
        ("proved", None),
        Proved(
            [inequalities.strong_convexity_gives_exp_concavity, regret.ogd_strongly_convex],
            twins.definition_1,
        ),
        says="A λ-strongly convex loss is λ/G²-exp-concave, and gives OGD logarithmic regret.",
        notes=["Concavity is proved at midpoints, which is enough for a continuous function."],
    ),
    Claim(
        "definition-2",
        "exp-concavity does its job",
        "enclosure; Jensen",
        ("refuted", "proved"),
        Refuted(case.convex_is_not_enough),
        Proved([regret.mixture_step], twins.definition_2),
        says="If exp(−α·f) is convex, then the play's loss is at most the mixture's.",
        repair="exp(−α·f) is concave.",
    ),
    Claim(
        "theorem-3",
        "regret ≤ 36·GD·√ln T·|I|^(3/4)",
        "induction on |I|",
        ("proved", None),
        Proved([regret.theorem_3, schedules.lemma_5], twins.theorem_3),
        says="On every interval I, Algorithm 1 with OGD has regret at most "
        "36·G·D·√(ln T)·|I|^(3/4), with O(log log T) experts.",
        notes=[_SPLIT, _AT_ONE],
    ),
    Claim(
        "lemma-4",
        "an old enough expert covers I",
        "explicit witness",
        ("proved", None),
        Proved([schedules.lemma_4], twins.lemma_4),
        says="Some expert born from round s to t − √(t − s)/2 is alive in round t.",
        slips=[case.candidate_too_early],
    ),
    Claim(
        "lemma-5",
        "O(log log T) experts are alive",
        "counting, by induction",
        ("proved", None),
        Proved([schedules.lemma_5], twins.lemma_5),
        says="|S_t| = O(log log T). Explicitly, |S_t| ≤ 4·⌊log₂(1 + log₂ t)⌋ + 1.",
        slips=[case.closed_lifespans],
    ),
    Claim(
        "lemma-6",
        "Theorem 3's recursion holds",
        "real algebra",
        ("proved", None),
        Proved([inequalities.lemma_6, inequalities.basic_monotone], twins.lemma_6),
        says="For x ≥ 1, 6·(x − √x/2)^(3/4) + √(√x/2) ≤ 6·x^(3/4).",
        notes=["The printed proof takes y ≥ 1, where x ≥ 1 gives only y² ≥ 1/2."],
    ),
    Claim(
        "lemma-7",
        "regret on the witness's rounds",
        "exact run; potential",
        ("refuted", "proved"),
        Refuted(partial(case.zero_age, case.BASIC)),
        Proved(
            [
                regret.lemma_7,
                regret.ogd,
                regret.ogd_anytime,
                regret.potential_bound,
                regret.behind_an_expert,
            ],
            twins.lemma_7,
        ),
        says=f"For Lemma 4's witness i, {_WITNESS_BOUND}",
        repair="Take t > i, and a witness of the age that Lemma 4 is proved with here.",
        notes=[
            "In the printed proof the Jensen step is ≤, not =; the last display has 1/(G·D) for "
            "G·D; and [i, t] has t − i + 1 rounds."
        ],
    ),
    Claim(
        "theorem-8",
        "regret ≤ 48·GD·√ln T·|I|^((1+ε)/2)",
        "a case; induction on |I|",
        ("undefined", "proved"),
        Undefined(case.constant_matters),
        Proved([regret.theorem_8, schedules.full_size], twins.theorem_8),
        says="On every interval I, Algorithm 2 with OGD has regret at most "
        "48·c·G·D·√(ln T)·|I|^((1+ε)/2), with O(log log T / ε) experts.",
        repair="c = 1, for 0 < ε < 1. There are at most 4·⌊log_(1+ε) log₂(2T)⌋ experts.",
        notes=[_SPLIT, _AT_ONE],
        slips=[case.count_too_small, case.no_fitting_level],
    ),
    Claim(
        "proposition-9",
        "short pieces force large regret",
        "enclosure; induction",
        ("refuted", "proved"),
        Refuted(case.bounded_solution, [limits.bounded_solution_recurs]),
        Proved(
            [limits.proposition_9, limits.no_smaller_power, limits.vanishing_is_possible],
            twins.proposition_9,
        ),
        says="If R(y − x) + C1·√x ≤ R(y) with 0 < x < min(C2·y^(1/n), y/2), then "
        "R(y) ≥ C1/(2·√C2)·y^(1 − 1/(2n)).",
        repair="Take whole numbers with x ≥ 1, n ≥ 1, and R(1) ≥ C1.",
        notes=[
            "The remark that follows it rules out vanishing regret for triple-exponential "
            "lifespans. Only O(y^β) with β < 1 is ruled out: pieces that grow at all allow o(y)."
        ],
    ),
    Claim(
        "proposition-10",
        "the best piece for regret y^β",
        "enclosure; Bernoulli",
        ("refuted", "proved"),
        Refuted(case.theta_is_too_loose),
        Proved(
            [limits.proposition_10, limits.overhead, limits.shorter_pieces_fail],
            twins.proposition_10,
        ),
        says="Any x = Θ(y^((1−β)/(1−α))) gives x^α ≤ (2/β)·(y^β − (y − x)^β), at an overhead of "
        "O((1−β)/(β−α)·log log T). A smaller order of x does not.",
        repair="x = y^((1−β)/(1−α)) exactly. The overhead is ln log₂ T / ln((1−α)/(1−β)) levels.",
    ),
    Claim(
        "theorem-11",
        "dynamic regret of Algorithm 3",
        "exact run; sum of pieces",
        ("refuted", "conditional"),
        Refuted(case.zero_path),
        Proved([partitions.theorem_11, schedules.full_size], twins.theorem_11),
        says="The dynamic regret is Õ(T^(1/3 + ε)·P^(2/3)/ε), with O(log log T / ε) experts.",
        repair="Put max(1, T^(1/3)·P^(2/3)) for T^(1/3)·P^(2/3), keep the factors in the "
        "dimension, and assume Proposition 13 with interval regret.",
        notes=["It inherits every hypothesis of Proposition 13: see that row."],
    ),
    Claim(
        "lemma-12",
        "regret O(|I|^ε·log T / ε)",
        "induction on |I|",
        ("proved", None),
        Proved(
            [
                regret.lemma_12,
                regret.few_levels,
                regret.behind_the_mixture,
                inequalities.logarithmic_recursion,
                inequalities.printed_recursion,
                inequalities.strong_convexity_gives_exp_concavity,
                schedules.full_size,
            ],
            twins.lemma_12,
        ),
        says="If the expert's regret in m rounds is at most C·(1 + ln m), then Algorithm 3's on "
        "any interval I is O(|I|^ε·log T / ε). "
        "Explicitly: (2·|I|^ε/ε)·(C·(1 + ln T) + ln T/α) + ln(levels)/α + 2·G·D.",
        notes=[
            "This is for the repaired Algorithm 3.",
            "C = G²/(2λ) is proved for ogd-strongly-convex. ONS's constant is not proved here.",
        ],
    ),
    Claim(
        "proposition-13",
        "a partition bounds dynamic regret",
        "exact run; Baby and Wang",
        ("refuted", "cited"),
        Refuted(case.zero_path),
        Cited(partitions.proposition_13),
        says="The game splits into O(T^(1/3)·P^(2/3)) pieces, and the dynamic regret is at most "
        "the sum, over them, of an expert's regret, the regret against it, and Õ(1).",
        repair="Allow max(1, T^(1/3)·P^(2/3)) pieces, and charge each its interval regret, since "
        "Algorithm 3 need not have one expert that spans it.",
        notes=[
            "The paper takes this from Baby and Wang (2021, 2022). Their texts were not read for "
            "this project, and this restatement has not been compared with them.",
            "Check their hypotheses before relying on it. Their exp-concave result is reported to "
            "need a box domain, and the 2021 learner to play outside it. The paper states neither.",
        ],
    ),
    Claim(
        "lemma-14",
        "Theorem 8's recursion holds",
        "Bernoulli; real algebra",
        ("proved", None),
        Proved([inequalities.lemma_14, inequalities.full_monotone], twins.lemma_14),
        says="For x ≥ 1 and ε < 1/2, "
        "8·(x − x^(1−ε)/2)^((1+ε)/2) + (x/2)^((1−ε)/2) ≤ 8·x^((1+ε)/2).",
        notes=["It is proved for all of 0 ≤ ε ≤ 1."],
    ),
    Claim(
        "lemma-15",
        "covering, for Algorithms 2 and 3",
        "a case; explicit witness",
        ("refuted", "proved"),
        Refuted(case.no_witness),
        Proved([schedules.lemma_15], twins.lemma_15),
        says="Some expert born from round s to t − (t − s)^(1−ε)/2 is alive in round t.",
        repair="Take t − s ≥ 2.",
    ),
    Claim(
        "lemma-16",
        "Lemma 7, for Algorithm 2",
        "exact run; potential",
        ("refuted", "proved"),
        Refuted(partial(case.zero_age, case.FULL)),
        Proved([regret.lemma_16], twins.lemma_16),
        says=f"For Lemma 15's witness i, {_WITNESS_BOUND}",
        repair="Take t − s ≥ 2, and a witness of the age that Lemma 15 is proved with here.",
        notes=[
            "The printed argument drops a term that diverges as ε → 0. The constants hold for "
            "every ε all the same, because the levels that share a length are copies."
        ],
    ),
    Claim(
        "computed-bound",
        "our bounds from `eflh bound`",
        "induction on a tiling",
        ("proved", None),
        Proved(
            [
                partitions.computed_bound,
                partitions.computed_logarithmic_bound,
                partitions.dynamic_bound,
            ],
            twins.computed_bound,
        ),
        says="Not in the paper. The regret on an interval is at most the cost of any tiling by "
        "single rounds and experts' first rounds. Blocks turn that into dynamic regret.",
    ),
]

CITED = [
    evidence.statement
    for claim in CLAIMS
    for evidence in (claim.printed, claim.repaired)
    if isinstance(evidence, Cited)
]
CHECKER = Checker({*FACTS, *MODEL}, PROOFS)


@cache
def outcome_of(claim_id: str) -> Outcome:
    return judge(next(claim for claim in CLAIMS if claim.id == claim_id), CHECKER, CITED)
