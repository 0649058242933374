"""The notation in which the checked statements are shown: the paper's symbols, and short names.

A definition that has no entry here is shown under its own name, with its equation.
"""

from typing import NamedTuple

from .. import model as M
from .. import notation as N
from .. import surrogate_model as outer
from ..checker import terms
from ..checker.terms import Term, variables
from ..notation import A, S, X, Y, c, g, h, i, j, k, n, s, t, u, x, y
from ..statements import dynamic, experts, grid, kink, lower_bounds, partitions, regret, schedules

(f,) = variables("f", "Function")
first, second = variables("p q", "Bool")


class Name(NamedTuple):
    """The notation for a term. In `latex`, #v stands for whatever is in the place of variable v.

    A page gives the `meaning`, if there is one, after the first use.
    """

    term: Term
    latex: str
    meaning: str = ""


def _says(term: Term, words: str, meaning: str = "") -> Name:
    """A condition that is shown in words, and not as a formula."""
    return Name(term, rf"\text{{{words}}}", meaning)


def _size(name: Name) -> int:
    """The number of parts of a name's term."""
    return len(list(terms.subterms(name.term)))


_basic = schedules.basic_covering_expert(s, t)
_full = schedules.full_covering_expert(s, t)

STANDARD = [
    Name(terms.iff(first, second), r"\left(#p \iff #q\right)"),
    Name(N.absolute(x), r"\lvert #x\rvert"),
    Name(N.least(x, y), r"\min\left(#x, #y\right)"),
    Name(N.most(x, y), r"\max\left(#x, #y\right)"),
    Name(N.divides(h, n), r"#h \text{ divides } #n"),
    Name(N.log2(x), r"\log_2\left(#x\right)"),
    Name(N.floor(x), r"\lfloor #x\rfloor"),
    Name(N.coordinate(X, i), r"\left[#X\right]_{#i}", "coordinate $i$ of the point $X$"),
    Name(N.square(X), r"\lVert #X\rVert^2"),
    Name(X @ Y, r"\langle #X, #Y\rangle"),
    Name(terms.form(A, X, Y), r"\langle #X, #Y\rangle_{#A}", r"$X^\top A Y$"),
    Name(terms.sqrt(N.square(X)), r"\lVert #X\rVert"),
    Name(N.origin, "0"),
    Name(N.axis(i), "e_{#i}", "the unit vector of coordinate $i$"),
    Name(N.member(X, S), r"#X \in #S"),
    Name(N.nearest(S, Y), r"\Pi_{#S}\left(#Y\right)", "the point of $S$ that is nearest to $Y$"),
    Name(
        N.nearest_in_norm(S, A, Y),
        r"\Pi_{#S}^{#A}\left(#Y\right)",
        "the point of $S$ that is nearest to $Y$ in the norm of the matrix $A$",
    ),
    Name(N.value(f, X), r"#f(#X)"),
    Name(N.gradient(f, X), r"\nabla #f(#X)"),
    Name(N.scalar(c), r"\left(#c\,\mathbf{I}\right)"),
    Name(N.updated(A, g), r"\left(#A + #g\,{#g}^\top\right)"),
    Name(N.solve(A, g), r"{#A}^{-1}\,#g"),
    Name(N.det(A), r"\det #A"),
    Name(N.trace(A), r"\mathrm{trace}\,#A"),
]

# The symbols that `prose/notation.md` defines, and so need no meaning here.
OF_THE_NOTATION = [
    _says(M.BASIC, "Algorithm 1"),
    _says(M.FULL, "Algorithm 2"),
    _says(M.EXP_CONCAVE, "Algorithm 3"),
    _says(M.MULTIPLICATIVE, "Algorithm 1 or 2"),
    _says(M.LEVELLED, "Algorithm 2 or 3"),
    _says(M.DESCENDS, "experts of any ogd"),
    _says(M.OGD, "ogd experts"),
    _says(M.ANYTIME, "ogd-anytime experts"),
    _says(M.STRONGLY_CONVEX, "ogd-strongly-convex experts"),
    _says(M.NEWTON, "ons experts"),
    _says(M.DISTINCT, "distinct levels"),
    # The game.
    Name(M.T, "T"),
    Name(M.G, "G"),
    Name(M.D, "D"),
    Name(M.GD, "GD"),
    Name(N.d, "d"),
    Name(M.domain, r"\mathcal{K}"),
    Name(M.loss(t), r"\ell_{#t}"),
    Name(M.play(t), "x_{#t}"),
    Name(M.play_loss(t), r"\ell_{#t}(x_{#t})"),
    Name(M.comparator(t), "u_{#t}"),
    Name(M.alpha, r"\alpha"),
    Name(M.lam, r"\lambda"),
    Name(regret.length, r"\lvert I\rvert"),
    Name(M.regret(u, s, t), r"\mathrm{Regret}_{[#s, #t]}(#u)"),
    Name(M.dynamic_regret(s, t), r"\mathrm{DRegret}_{[#s, #t]}"),
    Name(dynamic.P, "P"),
    # The algorithms and their experts.
    Name(M.eps, r"\epsilon"),
    Name(M.K, r"k_{\max}"),
    Name(M.start_at(i), r"\xi_{#i}"),
    Name(M.alive(j, t), r"#j \in S_{#t}"),
    Name(M.births(t), "N_{#t}"),
    Name(M.birth(j), "i_{#j}"),
    Name(M.period_of(j), "h_{#j}"),
    Name(M.tuning_length(j), "L_{#j}"),
    Name(M.point(j, t), "x_{#t}^{(#j)}"),
    Name(M.own_loss(j, t), r"\ell_{#t}(x_{#t}^{(#j)})"),
    Name(M.w(j, t), "w_{#t}^{(#j)}"),
    Name(M.total_weight(t, M.births(t)), "W_{#t}"),
    Name(M.eta(j), r"\eta_{#j}"),
    Name(M.rate(j), r"\rho_{#j}"),
    Name(M.regret_to_expert(j, t), r"\mathrm{Lag}(#j, #t)"),
    Name(M.own_regret(j, u, t), r"\mathrm{OwnRegret}(#j, #u, #t)"),
]

# The symbols that a page defines by their equations, which it takes from the checker's terms.
SHORTHANDS = [
    Name(M.beta(), r"\beta"),
    Name(experts.BUILT_IN, r"\text{built-in experts}"),
    Name(schedules.gamma(), r"\gamma"),
    Name(regret.exp_concave_bound(x), "R(#x)"),
    Name(regret.exp_concave_bound(x, y), "R_{#y}(#x)"),
    Name(dynamic.rate_factor, r"\mu"),
    Name(dynamic.sigma_0(), r"\sigma_0"),
    Name(dynamic.sigma_1(), r"\sigma_1"),
    Name(grid.sides_squared(N.d), "B"),
    Name(grid.kappa(), r"\kappa"),
    Name(outer.gamma(), r"\gamma_f"),
    Name(outer.corrected(t), r"\tilde{g}_{#t}"),
]

# The symbols that a page defines in words.
IN_WORDS = [
    Name(M.algorithm, r"\mathrm{algorithm}", "the algorithm's number"),
    Name(M.ons_alpha, r"\alpha'", "the exp-concavity that ons is told"),
    Name(M.matrix(j, t), "A_{#t}^{(#j)}", "the matrix of the ons expert $j$, after round $t$"),
    Name(experts.C, "C", r"the constant in an expert's regret $C (1 + \ln m)$ on $m$ rounds"),
    # The schedules.
    Name(_basic, "j^*", "the covering expert that Lemma 4 gives for $[s, t]$"),
    Name(_full, "j^*", "the covering expert that Lemma 15 gives for $[s, t]$"),
    Name(M.birth(_basic), "i", "the birth round of Lemma 4's covering expert for $[s, t]$"),
    Name(M.birth(_full), "i", "the birth round of Lemma 15's covering expert for $[s, t]$"),
    Name(M.level_of(j), "k_{#j}", "expert $j$'s level"),
    Name(M.period(k), "l_{#k}", "the period of level $k$. In Algorithm 1 it is $p_k$"),
    Name(M.level(i), r"\mathrm{level}(#i)", "the level of Algorithm 1's expert of round $i$"),
    Name(M.is_born(i, k), r"\mathrm{born}(#i, #k)", "an expert of level $k$ is born in round $i$"),
    Name(M.index(i, k), r"\mathrm{expert}(#i, #k)", "the expert of level $k$ born in round $i$"),
    Name(
        M.replacement(i, k),
        r"\mathrm{replacement}(#i, #k)",
        "level $k$, or the higher one that is born for it in round $i$",
    ),
    Name(
        regret.pseudo_weight(j, t),
        r"\tilde{w}(#j, #t)",
        r"expert $j$'s weight over $\eta_j$, after round $t$. It is 1 before birth, and constant "
        "after death",
    ),
    # The shifted grid, and the counterexample to Proposition 13.
    _says(M.ON_A_GRID, "a box or a simplex", "the domain is one of these"),
    _says(M.BOX, "a box", "the domain is a box"),
    _says(M.SIMPLEX, "a simplex", "the domain is a simplex"),
    Name(M.low(i), "a_{#i}", "the least value of coordinate $i$ in the domain"),
    Name(M.side(i), "b_{#i}", "the domain's side in coordinate $i$, which is 1 on a simplex"),
    Name(M.least_side, r"b_{\min}", "a box's least side that is not 0"),
    Name(
        grid.scaled_path(M.T),
        "Q",
        "the comparators' path length with each side of the box scaled to 1. On a simplex, that of "
        "their running sums",
    ),
    Name(grid.R, "R", "a bound on the regret of every interval"),
    Name(grid.H, "H", "the losses' smoothness"),
    Name(kink.anchor(n), "z_{#n}", "the fixed point of piece $n$"),
    # The computed bound.
    Name(partitions.M, "M", "the number of pieces"),
    Name(partitions.cut(n), "t_{#n}", "the last round of piece $n$"),
    Name(partitions.block_length, "L", "the most rounds in a block"),
    Name(partitions.cost(s, t), r"\mathrm{cost}(#s, #t)", "the table that `eflh bound` fills"),
    Name(partitions.last_expert(s, t), r"\mathrm{last}(#s, #t)", "the expert of the last tile"),
    # The surrogate learner.
    _says(
        outer.SURROGATE,
        "the surrogate learner",
        r"$\mathcal{K}$, $\ell_t$, $x_t$, $G$ and $D$ are then its inner game's",
    ),
    Name(outer.true_domain, r"\mathcal{K}'", "the true domain"),
    Name(outer.true_loss(t), "f_{#t}", "the true loss of round $t$"),
    Name(outer.true_play(t), "y_{#t}", "the true play"),
    Name(outer.true_G, "G'", "the bound on the true gradients"),
    Name(outer.true_alpha, r"\alpha_f", "the true losses' exp-concavity"),
    # Proposition 9.
    Name(lower_bounds.R(n), "R(#n)", "the regret bound for an interval of that length"),
    Name(lower_bounds.piece(n), "x(#n)", "the last rounds of the interval, that one expert covers"),
    Name(lower_bounds.root, "n", "the root that bounds the pieces"),
    Name(lower_bounds.C1, "C_1", "the constant in an expert's regret"),
    Name(lower_bounds.C2, "C_2", "the constant in the pieces' bound"),
]

# The first name that fits a term is used, so a larger term comes before any that it contains.
NAMES = sorted([*OF_THE_NOTATION, *SHORTHANDS, *IN_WORDS, *STANDARD], key=_size, reverse=True)

# The letters of those variables that are not shown under their own names.
LETTERS = {"e": "epsilon", "f0": "f_0", "f1": "f_1", "fm": "f_{1/2}"}
