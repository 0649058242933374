"""The comparators' path lengths: they never fall, and the Euclidean one is at most the ℓ₁ one."""

from ...statements.dynamic import move, move_l1, path_l1
from ...statements.partitions import path
from ..prelude import *

_displacement = comparator(t) - comparator(t - 1)
distance_moved = sqrt(square(_displacement))

path_grows = direct(
    "the Euclidean path grows by one move",
    [t >= 2],
    (distance_moved >= 0) & eq(path(t), path(t - 1) + distance_moved),
    norm(X=_displacement),
    path.unfold(t),
)
path_starts_at_zero = direct(
    "the Euclidean path starts at 0", [], eq(path(1), 0), path.unfold(1), path.unfold(0)
)


@lemma("the Euclidean path never falls", [s >= 1, s <= t], path(s) <= path(t), induction=t - s)
def path_never_falls(proof: Proof) -> None:
    """Each round adds a distance."""
    proof.qed(path_grows(), proof.earlier(t=t - 1))


@lemma("a move's ℓ₁ length is not negative", [i >= 0], move_l1(t, i) >= 0, induction=i)
def move_is_nonnegative(proof: Proof) -> None:
    """It is a sum of absolute values."""
    proof.qed(move_l1.unfold(t, i), proof.earlier(i=i - 1))


@lemma(
    "a move's sum of squares is at most the square of its ℓ₁ length",
    [t >= 2, i >= 0],
    partial_dot(_displacement, _displacement, i) <= move_l1(t, i) ** 2,
    induction=i,
)
def squares_below_l1(proof: Proof) -> None:
    """Induct on the coordinates, with a² + y² ≤ (a + |y|)² for a ≥ 0."""
    entry = coordinate(_displacement, i)
    difference = coordinate(comparator(t), i) - coordinate(comparator(t - 1), i)
    is_the_move = proof.have(eq(entry, move(t, i)), proof.identity(entry, difference))
    proof.qed(
        is_the_move,
        move_is_nonnegative(i=i - 1),
        move_l1.unfold(t, i),
        partial_dot.unfold(_displacement, _displacement, i),
        proof.earlier(i=i - 1),
    )


@lemma(
    "the Euclidean path is at most the ℓ₁ path",
    [t >= 0],
    (path(t) >= 0) & (path(t) <= path_l1(t)),
    induction=t,
)
def euclidean_below_l1(proof: Proof) -> None:
    """Compare the two lengths of each move, and add up."""
    nonnegative = proof.have(move_l1(t, d) >= 0, setting(), move_is_nonnegative(i=d))
    squared = proof.have(
        implies(t >= 2, square(_displacement) <= move_l1(t, d) ** 2),
        setting(),
        in_coordinates(X=_displacement, Y=_displacement),
        squares_below_l1(i=d),
    )
    one_move = proof.have(
        implies(t >= 2, (distance_moved >= 0) & (distance_moved <= move_l1(t, d))),
        nonnegative,
        squared,
        norm(X=_displacement),
    )
    proof.qed(nonnegative, one_move, path.unfold(t), path_l1.unfold(t), proof.earlier(t=t - 1))
