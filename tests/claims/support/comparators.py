"""Moving comparators, for the claims about dynamic regret."""

from itertools import pairwise
from typing import NamedTuple

from .reals import Q

_SEVENTEEN_SCALES = [Q(n, 16) for n in range(17)]


class Comparators(NamedTuple):
    """One point for each round, with the length of their path in the ℓ₁ and the Euclidean norm."""

    points: list
    path_l1: Q
    path_l2: Q


def following_the_target(run, scales=_SEVENTEEN_SCALES):
    """For each scale, the comparators that follow the adversary's target that much of the way.

    At the scale 1 they are the target, and so each round's best point. At 0 they stay at its mean
    position. Those between trade a higher loss for a shorter path.
    """
    problem, targets = run.problem, run.targets
    distance = problem.radius * sum(abs(after - before) for before, after in pairwise(targets))
    l1_per_distance = sum(map(abs, problem.direction))
    mean = sum(targets) / len(targets)
    distinct_targets = set(targets)
    for scale in scales:
        points = {z: problem.diameter.point(mean + scale * (z - mean)) for z in distinct_targets}
        path = scale * distance
        yield Comparators([points[z] for z in targets], l1_per_distance * path, path)
