"""One record for each numbered claim of the paper, and then those that this project adds."""

from functools import cache, partial

from .checker.kernel import Checker
from .evidence import counterexamples as case
from .evidence.verdicts import Claim, Open, Outcome, Proved, Refuted, Undefined, judge
from .facts import FACTS
from .model import MODEL
from .proofs import PROOFS
from .statements import (
    dynamic,
    experts,
    inequalities,
    kink,
    lower_bounds,
    partitions,
    regret,
    schedules,
    shipped,
    tightness,
)
from .surrogate_model import SURROGATE_MODEL

_WITNESS_BOUND = "the regret on [i, t] is at most 3·G·D·√(t − i) + 3·G·D·√(ln T·(t − i))."
_SPLIT = (
    "The printed induction counts round i twice. Here [s, t] splits into [s, i − 1] and [i, t]."
)
_WELL_DEFINED = (
    "Someone is always alive, since the lowest level is born every few rounds. A round multiplies "
    "a weight by at least 1/2, so all weights stay positive. A convex set holds their mean."
)
_PEEL = (
    "Induct on |I|. The covering lemma gives an expert, born in round i, that is old enough and "
    "still alive in round t. The rounds from i on cost at most 6·G·D·√(ln T·(t − i)), the "
    "induction pays for the rounds before i, and the recursion shows that the two fit in the bound."
)

PAPER = [
    Claim(
        "algorithm-1",
        "basic version is well defined",
        "a case; induction on t",
        ("undefined", "proved"),
        "defect",
        Undefined(case.no_lifespan),
        Proved([regret.algorithm_1, shipped.weights]),
        says="Every step is defined, and every play lies in the domain.",
        repair="The level of round t is the largest k ≥ 0 for which 2^(2^k − 1) divides t.",
        idea=_WELL_DEFINED,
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
        "edge case",
        Undefined(case.no_levels),
        Proved([regret.algorithm_2]),
        says="For any ε > 0, every step is defined, and every play lies in the domain.",
        repair="Take 0 < ε < 1. The algorithm itself is unchanged.",
        idea=_WELL_DEFINED,
    ),
    Claim(
        "algorithm-3",
        "exp-concave version stays in K",
        "exact run; induction on t",
        ("refuted", "proved"),
        "defect",
        Refuted(case.leaves_the_domain),
        Proved([regret.algorithm_3]),
        says="Every step is defined, and every play lies in the domain.",
        repair="Rescale the survivors to sum to 1, and make room only when an expert is born.",
        idea="Some expert always lives on into the next round, so the rescaling is defined. By "
        "induction the weights are positive and sum to 1, and a convex set holds their mean.",
    ),
    Claim(
        "definition-1",
        "strong convexity does its job",
        "cosh bound; induction",
        ("proved", None),
        "none",
        Proved([inequalities.strong_convexity_gives_exp_concavity, experts.ogd_strongly_convex]),
        says="A λ-strongly convex loss is λ/G²-exp-concave, and gives OGD logarithmic regret.",
        idea="Take two points that are `gap` apart, with the losses f₀ and f₁. Their midpoint has "
        "the loss fₘ, and `tilt` is its gradient times the way to the first point. Strong "
        "convexity lowers fₘ by more than the bound on cosh asks for. For OGD, the step 1/(λ·age) "
        "makes the distances to the comparator telescope, and leaves a harmonic sum.",
        notes=["Concavity is proved at midpoints, which is enough for a continuous function."],
    ),
    Claim(
        "definition-2",
        "exp-concavity does its job",
        "Jensen",
        ("proved", None),
        "typo",
        Proved([regret.mixture_step]),
        says="If the losses are α-exp-concave, then the play's loss is at most the mixture's.",
        idea="exp(−α·loss) lies below its tangent at the play, and the weighted mean of those "
        "tangents is its value there.",
        notes=["The definition says that exp(−α·f) is convex. The paper uses it as concave."],
        checked_notes=[case.convex_is_not_enough],
    ),
    Claim(
        "theorem-3",
        "regret ≤ 36·GD·√ln T·|I|^(3/4)",
        "induction on |I|",
        ("proved", None),
        "typo",
        Proved([regret.theorem_3, schedules.lemma_5, shipped.theorem_3]),
        says="On every interval I, Algorithm 1 with OGD has regret at most "
        "36·G·D·√(ln T)·|I|^(3/4), with O(log log T) experts.",
        idea=_PEEL,
        notes=[_SPLIT],
    ),
    Claim(
        "lemma-4",
        "an old enough expert covers I",
        "explicit witness",
        ("proved", None),
        "proof gap",
        Proved([schedules.lemma_4]),
        says="Some expert born from round s to t − √(t − s)/2 is alive in round t. The paragraph "
        "after the lemma adds that it has lived a quarter of its lifespan.",
        idea="Take the largest period h with 4h ≤ |I|, so that |I| < 8h². One odd multiple of h "
        "lies 2h to 4h − 1 rounds before t, and its expert lives for 4h rounds.",
        checked_notes=[case.candidate_too_early],
    ),
    Claim(
        "lemma-5",
        "O(log log T) experts are alive",
        "counting, by induction",
        ("proved", None),
        "edge case",
        Proved([schedules.lemma_5, schedules.full_size]),
        says="|S_t| = O(log log T). Explicitly, |S_t| ≤ 4·⌊log₂(1 + log₂ t)⌋ + 1.",
        idea="A lifespan holds four multiples of its period, so a level has at most four experts. "
        "The two lowest levels lose some to higher ones, and no period past t has a birth yet.",
        checked_notes=[case.closed_lifespans],
    ),
    Claim(
        "lemma-6",
        "Theorem 3's recursion holds",
        "real algebra",
        ("proved", None),
        "proof gap",
        Proved([inequalities.lemma_6, inequalities.basic_monotone]),
        says="For x ≥ 1, 6·(x − √x/2)^(3/4) + √(√x/2) ≤ 6·x^(3/4).",
        idea="Name the fourth roots. Both statements are then polynomial inequalities.",
        notes=[
            "The printed proof takes y ≥ 1, where only y² ≥ 1/2 is given. Its polynomial is "
            "positive there all the same."
        ],
    ),
    Claim(
        "lemma-7",
        "regret on the witness's rounds",
        "potential",
        ("proved", None),
        "typo",
        Proved(
            [
                regret.lemma_7,
                regret.behind_an_expert,
                regret.potential_bound,
                experts.ogd,
                experts.ogd_anytime,
                shipped.lemma_7,
            ]
        ),
        says=f"For Lemma 4's witness, born in round i, {_WITNESS_BOUND}",
        idea="The regret is the witness's own, plus how far the play falls behind it. OGD bounds "
        "the first. For the second, divide each weight by its rate. By Jensen's inequality no "
        "round raises the sum of these, so the witness's is at most the number of experts.",
        notes=[
            "In the printed proof the Jensen step is ≤, not =; the last display has 1/(G·D) for "
            "G·D; and [i, t] has t − i + 1 rounds."
        ],
        checked_notes=[partial(case.zero_age, case.BASIC)],
    ),
    Claim(
        "theorem-8",
        "regret ≤ 48·GD·√ln T·|I|^((1+ε)/2)",
        "induction on |I|",
        ("proved", None),
        "typo",
        Proved([regret.theorem_8, shipped.theorem_8, schedules.full_size]),
        says="On every interval I, Algorithm 2 with OGD has regret at most "
        "48·G·D·√(ln T)·|I|^((1+ε)/2), with O(log log T / ε) experts.",
        idea=_PEEL,
        notes=[
            "The printed bound has a stray factor c. The paper's own proof has none.",
            _SPLIT,
            "There are at most 4·⌊log_(1+ε) log₂(2T)⌋ experts. The proof has T for 2T.",
        ],
        checked_notes=[
            case.constant_matters,
            case.count_too_small,
        ],
    ),
    Claim(
        "proposition-9",
        "short pieces force large regret",
        "enclosure; induction",
        ("refuted", "proved"),
        "edge case",
        Refuted(case.bounded_solution, [lower_bounds.bounded_solution_recurs]),
        Proved(
            [
                lower_bounds.proposition_9,
                lower_bounds.no_smaller_power,
                lower_bounds.vanishing_is_possible,
            ]
        ),
        says="If R(y − x) + C1·√x ≤ R(y) with 0 < x < min(C2·y^(1/n), y/2), then "
        "R(y) ≥ C1/(2·√C2)·y^(1 − 1/(2n)).",
        repair="Take whole numbers with x ≥ 1, n ≥ 1, and R(1) ≥ C1, as the printed proof does.",
        idea="Induct on the length. A concave power loses little over one short piece, and the "
        "piece's own cost makes up for that.",
        letters={"n": "y"},
        hypotheses=[lower_bounds.constants, lower_bounds.recursion, lower_bounds.growing],
        notes=[
            "The remark that follows it rules out vanishing regret for triple-exponential "
            "lifespans. Only O(y^β) with β < 1 is ruled out: pieces that grow at all allow o(y)."
        ],
    ),
    Claim(
        "proposition-10",
        "the best piece for regret y^β",
        "Bernoulli",
        ("proved", None),
        "none",
        Proved(
            [lower_bounds.proposition_10, lower_bounds.overhead, lower_bounds.shorter_pieces_fail]
        ),
        says="Some x = Θ(y^((1−β)/(1−α))) gives x^α ≤ (2/β)·(y^β − (y − x)^β), at an overhead of "
        "O((1−β)/(β−α)·log log T). A smaller order of x does not.",
        idea="y^β is concave, so over a piece x it rises by at least β·x·y^(β−1), and by at most "
        "x·y^(β−1). The piece y^((1−β)/(1−α)) is where that meets x^α.",
        letters={"a": "alpha", "b": "beta", "r": "rho"},
        notes=["The overhead is ln log₂ T / ln((1−α)/(1−β)) levels."],
        checked_notes=[case.theta_is_too_loose],
    ),
    Claim(
        "theorem-11",
        "dynamic regret of Algorithm 3",
        "shifted grid; Lemma 12",
        ("open", "proved"),
        "defect",
        Open(
            "The printed proof rests on Proposition 13, so it does not cover losses with kinks. "
            "We have no counterexample for the theorem's own experts."
        ),
        Proved(
            [dynamic.theorem_11, dynamic.theorem_11_rate, shipped.theorem_11, schedules.full_size]
        ),
        says="The dynamic regret is Õ(T^(1/3 + ε)·P^(2/3)/ε), with O(log log T / ε) experts.",
        repair="Take the repaired Algorithm 3, and H-smooth losses on a box or a simplex. For any "
        "convex domain, and for kinks, "
        "use the surrogate learner.",
        idea="Round the comparators to a grid of n cells a side, shifted at random. They then "
        "change at most n·κ·P times on average, and Lemma 12 pays R for each stretch between "
        "changes. The rounding is unbiased, so smoothness makes it cost only its variance. The "
        "best n gives the rate, since R is O(T^ε·log T / ε).",
        hypotheses=[dynamic.smooth],
        checked_notes=[case.zero_path],
    ),
    Claim(
        "lemma-12",
        "regret O(|I|^ε·log T / ε)",
        "induction on |I|",
        ("proved", None),
        "typo",
        Proved(
            [
                regret.lemma_12,
                regret.lemma_12_built_in,
                regret.lemma_12_rate,
                regret.behind_the_mixture,
                inequalities.logarithmic_recursion,
                inequalities.printed_recursion,
                shipped.lemma_12,
                schedules.full_size,
            ]
        ),
        says="If the expert's regret in m rounds is at most C·(1 + ln m), as that of both built-in "
        "experts is, then Algorithm 3's on any interval I is O(|I|^ε·log T / ε), with "
        "O(log log T / ε) experts.",
        idea="As in Theorem 3, peel off the witness's rounds. Its weight began at 1/t or more and "
        "never passes 1, so the play falls behind it by O(log T). Each piece lowers |I|^ε by ε/2.",
        hypotheses=[experts.logarithmic_expert],
        notes=["Two displays at the end of the printed proof lack a logarithm."],
    ),
    Claim(
        "proposition-13",
        "a partition bounds dynamic regret",
        "drifting kink; shifted grid",
        ("refuted", "proved"),
        "defect",
        Refuted(case.drifting_kink, [kink.kink_is_allowed, kink.proposition_13_fails]),
        Proved([dynamic.grid_lemma]),
        says="The game splits into O(T^(1/3)·P^(2/3)) pieces, and the dynamic regret is at most "
        "the sum, over them, of an expert's regret, the regret against it, and Õ(1). The learner "
        "cancels: the pieces' best fixed points must lose only Õ(1) each to the comparators.",
        repair="Take H-smooth losses on a box or a simplex, and let R bound the regret on every "
        "interval. Then the shifted-grid lemma bounds the dynamic regret.",
        idea="Round each comparator down to a grid of n cells a side, after one shift that all "
        "rounds share. On a simplex, round the running sums. Average over N equally spaced shifts. "
        "Hermite's identity gives the rounding's mean, and how often it changes, to within 1/N, "
        "so the gradient's term cancels as N grows. Each change costs R.",
        hypotheses=[kink.pieces, dynamic.interval_regret, dynamic.smooth],
        notes=[
            "The paper draws it from Baby and Wang. The counterexample is to the form printed "
            "here, which asks for no smoothness, and says nothing of their results."
        ],
    ),
    Claim(
        "lemma-14",
        "Theorem 8's recursion holds",
        "Bernoulli; real algebra",
        ("proved", None),
        "none",
        Proved([inequalities.lemma_14, inequalities.full_monotone]),
        says="For x ≥ 1 and ε < 1/2, "
        "8·(x − x^(1−ε)/2)^((1+ε)/2) + (x/2)^((1−ε)/2) ≤ 8·x^((1+ε)/2).",
        idea="A concave power lies below its tangent, so it drops by enough to pay for the piece.",
        notes=["It is proved for all of 0 ≤ ε ≤ 1."],
    ),
    Claim(
        "lemma-15",
        "covering, for Algorithms 2 and 3",
        "explicit witness",
        ("proved", None),
        "edge case",
        Proved([schedules.lemma_15]),
        says="Some expert born from round s to t − (t − s)^(1−ε)/2 is alive in round t.",
        idea="Take the largest length l_k that is at most |I|/2. The next one is past that, so l_k "
        "is long enough. One of its births lies l_k to 2·l_k − 1 rounds before t.",
        notes=["It is proved from |I| = 3."],
        checked_notes=[case.no_witness],
    ),
    Claim(
        "lemma-16",
        "Lemma 7, for Algorithm 2",
        "potential",
        ("proved", None),
        "proof gap",
        Proved([regret.lemma_16]),
        says=f"For Lemma 15's witness, born in round i, {_WITNESS_BOUND}",
        idea="As Lemma 7, but a small ε has very many levels, and so very many births. Then many "
        "levels share the witness's length. Their experts are exact copies, which share the "
        "potential, so only the births for each copy count.",
        notes=["The printed argument drops a term that diverges as ε → 0."],
        checked_notes=[partial(case.zero_age, case.FULL), case.no_fitting_level],
    ),
]

_EACH_ROUND = (
    "On a short interval the trivial bound is enough. On a long one, the witness has a length "
    "that grows with |I| and has lived for a fixed part of it, so each of its rounds costs little."
    " Peel its rounds off, and induct on |I|."
)
ADDED = [
    Claim(
        "theorem-3-sharp",
        "Theorem 3, with 4 for 36",
        "cost of a round",
        ("proved", None),
        "none",
        Proved([regret.theorem_3_sharp, shipped.theorem_3_sharp]),
        says="On every interval I, Algorithm 1 with OGD has regret at most "
        "4·G·D·√(ln T)·|I|^(3/4).",
        idea=_EACH_ROUND,
    ),
    Claim(
        "theorem-3-tight",
        "Theorem 3's rate is attained",
        "one linear loss; induction",
        ("proved", None),
        "none",
        Proved([tightness.theorem_3_tight]),
        says="On one linear loss, from the worst start, Algorithm 1 with OGD has regret at least "
        "G·D·√(ln T)·T^(3/4)/32 at each of the horizons T = 2^(2^k − 1) − 1 with k ≥ 2.",
        idea="Every expert is born at the worst point. If no weight is large, a newborn has a "
        "large share, and its round is costly. If a weight is large, the rounds in which it grew "
        "were costly.",
        hypotheses=[tightness.one_linear_loss],
        notes=[
            "It uses that every expert begins at the same start, which the paper leaves unsaid. "
            "It says nothing of experts that begin at the current play."
        ],
    ),
    Claim(
        "theorem-8-sharp",
        "Theorem 8, with 12 for 48",
        "cost of a round",
        ("proved", None),
        "none",
        Proved([regret.theorem_8_sharp, shipped.theorem_8_sharp]),
        says="On every interval I, Algorithm 2 with OGD has regret at most "
        "12·G·D·√(ln T)·|I|^((1+ε)/2).",
        idea=_EACH_ROUND,
    ),
    Claim(
        "ons-regret",
        "ONS has logarithmic regret",
        "log-determinant",
        ("proved", None),
        "none",
        Proved([experts.ons, experts.built_in_expert, shipped.ons]),
        says="In its first m rounds, ONS has regret at most (1 + d·ln(1 + m·β²·G²·D²/d))/(2β), "
        "and also at most C·(1 + ln m) for C = d/(2β).",
        idea="An exp-concave loss lies above its tangent by a square. That square pays for the "
        "growth of the matrix, so the distances to the comparator in its norm telescope. What is "
        "left sums to the growth of ln det A, which the trace bounds.",
    ),
    Claim(
        "theorem-11-surrogate",
        "Theorem 11 in its full setting",
        "reduction to a box",
        ("proved", None),
        "none",
        Proved([dynamic.surrogate_theorem, dynamic.surrogate_rate, dynamic.surrogate_interval]),
        says="On any convex domain, and for exp-concave or strongly convex losses with kinks, the "
        "surrogate learner has Theorem 11's rate. Its constants are those of the inner game.",
        idea="Algorithm 3 runs on a box around the domain, and the play is its nearest point. Each "
        "loss gets a quadratic stand-in, built from one corrected gradient, on which the inner "
        "play loses at least as much to any comparator. The stand-ins are smooth, so Theorem 11 "
        "applies to them.",
    ),
    Claim(
        "computed-bound",
        "our bounds from `eflh bound`",
        "induction on a tiling",
        ("proved", None),
        "none",
        Proved(
            [
                partitions.computed_bound,
                partitions.computed_logarithmic_bound,
                partitions.computed_built_in_bound,
                partitions.dynamic_bound,
            ]
        ),
        says="The regret on an interval is at most the cost of any tiling by single rounds and "
        "experts' first rounds. Any blocks turn that into dynamic regret.",
        idea="Remove the last tile, and induct. For dynamic regret, follow each block's first "
        "comparator, from which the others stray by at most the block's path.",
        hypotheses=[partitions.tiling, experts.logarithmic_expert, partitions.blocks],
        notes=["Tests check that the table of `eflh bound` is such a tiling."],
    ),
]

CLAIMS = [*PAPER, *ADDED]
CHECKER = Checker({*FACTS, *MODEL, *SURROGATE_MODEL}, PROOFS)


@cache
def outcome_of(claim_id: str) -> Outcome:
    return judge(next(claim for claim in CLAIMS if claim.id == claim_id), CHECKER)
