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

    A page gives the `meaning` after the first use. What is standard needs none.
    """

    term: Term
    latex: str
    meaning: str = ""


def _says(term: Term, words: str, meaning: str = "") -> Name:
    """A condition that is shown in words, and not as a formula."""
    return Name(term, rf"\text{{{words}}}", meaning)


_basic, _full = schedules.basic_covering_expert(s, t), schedules.full_covering_expert(s, t)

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
    Name(N.d, "d", "the dimension"),
    Name(N.origin, "0"),
    Name(N.axis(i), "e_{#i}", "the unit vector of coordinate $i$"),
    Name(N.member(X, S), r"#X \in #S"),
    Name(N.nearest(S, Y), r"\Pi_{#S}\left(#Y\right)", "the point of $S$ that is nearest to $Y$"),
    Name(
        N.nearest_in_norm(S, A, Y),
        r"\Pi_{#S}^{#A}\left(#Y\right)",
        "the point of $S$ that is nearest to $Y$ in the norm of the matrix $A$",
    ),
    Name(N.value(f, X), r"#f\left(#X\right)"),
    Name(N.gradient(f, X), r"\nabla #f\left(#X\right)"),
    Name(N.scalar(c), r"#c\,\mathbf{I}"),
    Name(N.updated(A, g), r"\left(#A + #g\,{#g}^\top\right)"),
    Name(N.solve(A, g), r"{#A}^{-1}\,#g"),
    Name(N.det(A), r"\det #A"),
    Name(N.trace(A), r"\mathrm{trace}\,#A"),
]

OF_THE_PAPER = [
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
    _says(
        M.DISTINCT, "distinct levels", "of the levels that share a length, only the last is born"
    ),
    _says(M.ON_A_GRID, "a box or a simplex"),
    _says(M.BOX, "a box"),
    _says(M.SIMPLEX, "a simplex"),
    _says(
        outer.SURROGATE,
        "the surrogate",
        r"$\mathcal{K}$, $\ell_t$, $x_t$, $G$ and $D$ are then its inner game's",
    ),
    Name(M.algorithm, r"\mathrm{algorithm}", "the algorithm's number"),
    Name(M.T, "T"),
    Name(M.G, "G"),
    Name(M.D, "D"),
    Name(M.GD, "GD"),
    # An induction on the length ends at the empty interval, where t is s − 1.
    Name(s <= t + 1, r"[s, t] \text{ is an interval, which may be empty}"),
    Name(M.domain, r"\mathcal{K}"),
    Name(M.loss(t), r"\ell_{#t}"),
    Name(M.play(t), "x_{#t}"),
    Name(M.play_loss(t), r"\ell_{#t}(x_{#t})"),
    Name(M.eps, r"\epsilon", "the algorithm's parameter, between 0 and 1"),
    Name(M.alpha, r"\alpha", "Algorithm 3's rate, for which the losses are exp-concave"),
    Name(M.ons_alpha, r"\alpha'", "the exp-concavity that ons is told"),
    Name(M.lam, r"\lambda", "the losses' strong convexity"),
    Name(M.K, r"k_{\max}", "the number of levels"),
    Name(M.start, r"x_{\mathrm{start}}", "the point at which every built-in expert begins"),
    Name(M.comparator(t), "u_{#t}", r"the moving comparator of round $t$, the paper's $x_t^*$"),
    Name(M.low(i), "a_{#i}", "the least value of coordinate $i$ in the domain"),
    Name(M.side(i), "b_{#i}", "the domain's side in coordinate $i$, which is 1 on a simplex"),
    Name(M.least_side, r"b_{\min}", "a box's least side that is not 0"),
    # Regret.
    Name(regret.length, r"\lvert I\rvert", "$t - s + 1$, the length of $I = [s, t]$"),
    Name(
        M.regret(u, s, t),
        r"\mathrm{Regret}_{[#s, #t]}(#u)",
        r"$\sum_{\tau=s}^{t} (\ell_\tau(x_\tau) - \ell_\tau(u))$",
    ),
    Name(
        M.dynamic_regret(s, t),
        r"\mathrm{DRegret}_{[#s, #t]}",
        r"$\sum_{\tau=s}^{t} (\ell_\tau(x_\tau) - \ell_\tau(u_\tau))$, against moving comparators "
        r"$u_\tau$",
    ),
    Name(
        M.regret_to_expert(j, t),
        r"\mathrm{Lag}(#j, #t)",
        "the plays' loss less expert $j$'s, from its birth to round $t$",
    ),
    Name(
        M.own_regret(j, u, t),
        r"\mathrm{OwnRegret}(#j, #u, #t)",
        "expert $j$'s loss less that of the point $u$, from its birth to round $t$",
    ),
    # Experts.
    Name(_basic, "j^*", "the covering expert that Lemma 4 gives for $[s, t]$"),
    Name(_full, "j^*", "the covering expert that Lemma 15 gives for $[s, t]$"),
    Name(M.birth(_basic), "i", "the birth round of Lemma 4's covering expert for $[s, t]$"),
    Name(M.birth(_full), "i", "the birth round of Lemma 15's covering expert for $[s, t]$"),
    Name(
        M.alive(j, t),
        r"#j \in S_{#t}",
        "expert $j$ is alive in round $t$. Experts are numbered in order of birth",
    ),
    Name(M.birth(j), "i_{#j}", "the round in which expert $j$ is born"),
    Name(M.period_of(j), "h_{#j}", "a quarter of expert $j$'s lifespan"),
    Name(M.level_of(j), "k_{#j}", "expert $j$'s level"),
    Name(
        M.tuning_length(j),
        "L_{#j}",
        "the length that expert $j$ is tuned to: its lifespan in Algorithm 1, and otherwise a "
        "quarter of that",
    ),
    Name(
        M.period(k),
        "l_{#k}",
        "a quarter of level $k$'s lifespan. In Algorithm 1 it is $p_k = 2^{2^k - 1}$",
    ),
    Name(M.level(i), r"\mathrm{level}(#i)", "the level of Algorithm 1's expert of round $i$"),
    Name(M.is_born(i, k), r"\mathrm{born}(#i, #k)", "an expert of level $k$ is born in round $i$"),
    Name(M.index(i, k), r"\mathrm{expert}(#i, #k)", "the expert of level $k$ born in round $i$"),
    Name(M.births(t), "N_{#t}", "the number of experts born by round $t$"),
    Name(
        M.replacement(i, k),
        r"\mathrm{replacement}(#i, #k)",
        "level $k$, or the higher one that is born for it in round $i$",
    ),
    Name(M.point(j, t), "x_{#t}^{(#j)}", "expert $j$'s point in round $t$"),
    Name(M.own_loss(j, t), r"\ell_{#t}(x_{#t}^{(#j)})", "the loss of expert $j$'s point"),
    Name(M.w(j, t), "w_{#t}^{(#j)}", "expert $j$'s weight in round $t$"),
    Name(M.total_weight(t, M.births(t)), "W_{#t}", "the sum of the weights in round $t$"),
    Name(
        M.eta(j),
        r"\eta_{#j}",
        r"expert $j$'s rate, $\rho_j/(GD)$",
    ),
    Name(
        M.rate(j),
        r"\rho_{#j}",
        r"$\min(1/2, \sqrt{\ln T / L_j})$, where $L_j$ is the length that expert $j$ is tuned to",
    ),
    Name(
        M.beta(), r"\beta", r"half the lesser of $1/(4GD)$ and the exp-concavity that ons is told"
    ),
    Name(M.matrix(j, t), "A_{#t}^{(#j)}", "the matrix of the ons expert $j$, after round $t$"),
    Name(
        regret.pseudo_weight(j, t),
        r"\tilde{w}(#j, #t)",
        "expert $j$'s weight over its rate, after round $t$. It is 1 before birth, and frozen "
        "after death",
    ),
    Name(experts.C, "C", r"the constant in an expert's regret $C (1 + \ln m)$ on $m$ rounds"),
    # Dynamic regret.
    Name(
        dynamic.P,
        "P",
        r"the comparators' path length, $\sum_t \lVert u_{t+1} - u_t\rVert_1$",
    ),
    Name(
        dynamic.sigma_0(),
        r"\sigma_0",
        r"the constant term of $S(a) = \sigma_0 + \sigma_1 a$. It is $1/(2 \beta D^2)$ for ons, "
        "and 0 for ogd-strongly-convex",
    ),
    Name(
        dynamic.sigma_1(),
        r"\sigma_1",
        r"the slope of $S(a)$. It is $\beta G^2/2$ for ons, and $\lambda/2$ for "
        "ogd-strongly-convex",
    ),
    Name(
        grid.scaled_path(M.T),
        "Q",
        "the comparators' path length with each side of the box scaled to 1. On a simplex, that of "
        "their running sums",
    ),
    Name(
        grid.sides_squared(N.d),
        "B",
        "the sum of the squared sides of the box, or the dimension of the simplex",
    ),
    Name(
        grid.kappa(),
        r"\kappa",
        "1 over the least side of the box that is not 0, or $(d - 1)/2$ on a simplex of dimension "
        "$d$",
    ),
    Name(
        dynamic.rate_factor,
        r"\mu",
        r"$\max(1, T^{1/3} P^{2/3})$, where $P$ is the comparators' path length in $\ell_1$",
    ),
    Name(grid.R, "R", "a bound on the regret of every interval"),
    Name(grid.H, "H", "the losses' smoothness"),
    Name(partitions.M, "M", "the number of pieces"),
    Name(partitions.cut(n), "t_{#n}", "the last round of piece $n$"),
    Name(partitions.block_length, "L", "the most rounds in a block"),
    Name(partitions.cost(s, t), r"\mathrm{cost}(#s, #t)", "the table that `eflh bound` fills"),
    Name(
        partitions.last_expert(s, t),
        r"\mathrm{last}(#s, #t)",
        "the expert of the table's last tile",
    ),
    Name(kink.anchor(n), "z_{#n}", "the fixed point of piece $n$"),
    Name(outer.true_domain, r"\mathcal{K}'", "the true domain"),
    Name(outer.true_loss(t), "f_{#t}", "the true loss of round $t$"),
    Name(outer.true_play(t), "y_{#t}", "the true play"),
    Name(outer.true_G, "G'", "the bound on the true gradients"),
    Name(outer.true_alpha, r"\alpha_f", "the true losses' exp-concavity"),
    Name(
        outer.gamma(),
        r"\gamma",
        r"half the lesser of $1/(G' D)$ and the true losses' exp-concavity",
    ),
    # Propositions 9 and 10.
    Name(lower_bounds.R(n), "R(#n)", "the regret bound for an interval of that length"),
    Name(
        lower_bounds.piece(n),
        "x(#n)",
        "the rounds at the end of the interval that one expert covers",
    ),
    Name(lower_bounds.root, "n", "the root that bounds the pieces"),
    Name(lower_bounds.C1, "C_1", "the constant in an expert's regret"),
    Name(lower_bounds.C2, "C_2", "the constant in the pieces' bound"),
]

# The first name that fits a term is used, so a larger term comes before any that it contains.
NAMES = sorted([*OF_THE_PAPER, *STANDARD], key=lambda name: -len(list(terms.subterms(name.term))))

# The letters of those variables that are not shown under their own names.
LETTERS = {"e": "epsilon", "f0": "f_0", "f1": "f_1", "fm": "f_m"}
