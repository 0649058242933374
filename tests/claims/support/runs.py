"""A finished run, as anyone could log it: the plays, and each expert's point and share."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from eflh_ref import Basic, Enclosure, ExpConcave, Regret
from eflh_ref.arithmetic.rounding import DEFAULT_BITS, Rounded
from eflh_ref.learner.learner import ExpertState
from eflh_ref.paper.lifespans import level_length, period

from .reals import Q


class Run:
    """The losses and the plays of a game. Rounds count from 1.

    `setup` holds what was fixed before round 1: the algorithm, the domain, G, D and so on. With a
    `stride` above 1, only the intervals that begin and end on a grid of that spacing are checked.
    `mistake` names the wrong learner that played, if one did.
    """

    slack = 0  # how far a measured value may pass its bound

    def __init__(self, setup, losses, plays, stride=1, mistake=None):
        self.setup = setup
        self.mistake = mistake
        self.losses = list(losses)
        self.plays = list(plays)
        self.stride = stride
        self.rounds = len(self.plays)
        self.T = setup.horizon
        self.G = setup.G
        self.D = setup.D
        self.GD = setup.G * setup.D
        self.bits = setup.precision or DEFAULT_BITS
        # The checks round at twice the run's precision, so the run's slack covers them too.
        self.arithmetic = Rounded(2 * self.bits, setup.start, setup.G, setup.D)
        self._regrets = {}

    @property
    def starts(self):
        """The rounds in which the checked intervals begin."""
        return range(1, self.rounds + 1, self.stride)

    def ends(self, s):
        """The rounds in which the checked intervals from round s end."""
        return range(self.rounds, s - 1, -self.stride)

    def intervals(self):
        """Every checked interval, as its first and last round."""
        return [(s, t) for s in self.starts for t in self.ends(s)]

    @cached_property
    def measured(self):
        """The library's `Regret` of the plays."""
        return Regret(self.setup.domain, self.losses, self.plays)

    def regret(self, s, t):
        """An exact enclosure of the regret on [s, t], against the best fixed point."""
        if (s, t) not in self._regrets:
            self._regrets[s, t] = self.measured.interval(s, t)
        return self._regrets[s, t]

    def loss_of(self, t, x):
        """ℓ_t(x)."""
        return self.losses[t - 1].value(x, self.arithmetic)


class LongRun(Run):
    """A run of which only the plays are kept. `targets` are the adversary's, in the `problem`."""

    def __init__(self, setup, losses, plays, problem, targets, mistake=None):
        super().__init__(setup, losses, plays, max(1, setup.horizon // 64), mistake)
        self.problem = problem
        self.targets = targets

    def largest_regret(self):
        """The largest regret on any interval at all. The losses must be linear.

        A sum of them is least at an end of the diameter, so one pass for each end is enough.
        """
        assert self.problem.loss == "linear"
        largest = Q(0)
        for end in map(self.problem.diameter.point, (-1, 1)):
            ending_here = Q(0)
            for t, x in enumerate(self.plays, 1):
                ending_here = max(0, ending_here + self.loss_of(t, x) - self.loss_of(t, end))
                largest = max(largest, ending_here)
        return largest

    def dynamic_regret(self, comparators):
        """The regret against one comparator a round."""
        # Few pairs of a loss and a comparator are distinct, so each is evaluated only once.
        loss_with_id = {id(loss): loss for loss in self.losses}
        point_with_id = {id(u): u for u in comparators}
        pairs = Counter(zip(map(id, self.losses), map(id, comparators), strict=True))
        theirs = sum(
            count * loss_with_id[loss].value(point_with_id[u], self.arithmetic)
            for (loss, u), count in pairs.items()
        )
        return self._total_loss - theirs

    @cached_property
    def _total_loss(self):
        return sum(self.loss_of(t, x) for t, x in enumerate(self.plays, 1))


class ExpertInRound(NamedTuple):
    """One live expert in round t."""

    t: int
    state: ExpertState  # its birth, level, share of the weight, and point x
    l: int  # the length that its level is tuned to
    lead: Q  # the play's loss less its own, in this round
    total_lead: Q  # the same, summed from its birth through this round

    @property
    def name(self):
        """Its birth and its level, which tell it from all others."""
        return self.state.born, self.state.level

    @property
    def age(self):
        """The rounds that it has played, this one included."""
        return self.t - self.state.born + 1


class ExactRun(Run):
    """A run in exact arithmetic, whose `trace` also records every expert in every round."""

    def __init__(self, setup, losses, trace, stride=1, mistake=None):
        self.trace = list(trace)
        super().__init__(setup, losses, [record.x for record in self.trace], stride, mistake)
        self._lengths = {}

    @cached_property
    def experts(self):
        """For each round t, its live experts: {t: [ExpertInRound, …]}."""
        experts, total_leads = {}, Counter()
        for t, record in enumerate(self.trace, 1):
            play_loss = self.loss_of(t, record.x)
            experts[t] = []
            for state in record.experts:
                name = state.born, state.level
                lead = play_loss - self.loss_of(t, state.x)
                total_leads[name] += lead
                l = self._length(state.level)
                experts[t].append(ExpertInRound(t, state, l, lead, total_leads[name]))
        return experts

    def experts_at_ends(self):
        """Every live expert, in every round in which a checked interval ends."""
        return [expert for t in self.ends(1) for expert in self.experts[t]]

    def own_regret(self, expert):
        """An expert's regret since its birth: the play's regret, less the expert's lead."""
        lead = expert.total_lead
        return self.regret(expert.state.born, expert.t) - Enclosure(lead, lead)

    def _length(self, level):
        """The length that a level should be tuned to: its lifespan in Algorithm 1, and else l_k."""
        if level not in self._lengths:
            algorithm = self.setup.algorithm
            if isinstance(algorithm, Basic):
                self._lengths[level] = int(4 * period(level))
            else:
                self._lengths[level] = level_length(algorithm.epsilon, level)
        return self._lengths[level]

    @cached_property
    def slack(self):
        """How far rounding can move any checked quantity, in its natural unit (G·D, D or 1).

        With u = 2^-precision and n experts in d dimensions, one round moves the shares by at most
        2·(n + 4)·u in all, a weight by 8·u of itself, and a point by (d + 2)·u·D. Together that is
        under 16·(n + d + 4)·u. A proof divides such an error by a rate or by a step, which
        multiplies it by at most the longest lifespan or by 1/(α·G·D). It adds up T rounds for one
        expert, and at most T experts for one interval.
        """
        algorithm, d = self.setup.algorithm, self.setup.domain.dimension
        n = max(len(record.experts) for record in self.trace)
        levels = {state.level for record in self.trace for state in record.experts}
        magnification = max(map(self._length, levels))
        if not isinstance(algorithm, Basic):
            magnification *= 4
        if isinstance(algorithm, ExpConcave):
            magnification = max(magnification, 1 / (algorithm.alpha * self.GD))
        return 16 * (n + d + 4) * magnification * self.rounds**2 / Q(2) ** self.bits
