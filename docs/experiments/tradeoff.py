"""What do fewer experts cost? The worst regret on any interval, in units of G·D, as ε varies."""

from dataclasses import replace
from functools import partial

from eflh_ref import SAOL, Basic, Box, Full, Plain, Regret, to_float
from eflh_ref.adversaries.games import Diameter, InRationals, moves
from eflh_ref.adversaries.targets import Adversary, RandomSigns, Steady, Switching
from eflh_ref.fast.learner import float_learner_for
from eflh_ref.learner.setup import Setup
from eflh_ref.paper.schedules import peak_experts

T = 4096
# The first play is the low end, and the losses at first pull toward the high end.
GAME = Setup(Basic(), Box([1], [3]), G=1, horizon=T, start=[1])
ALGORITHMS = {
    **{f"Algorithm 2, ε = {e}": Full(e) for e in ("1/20", "1/10", "1/4", "1/2", "3/4", "9/10")},
    "Algorithm 1": Basic(),
    "SAOL": SAOL(),
    "plain OGD": Plain(),
}
STREAMS = {
    "no switch": Steady(),
    "a switch every 512": Switching(512),
    "a switch every 32": Switching(32),
    "random signs": RandomSigns(seed=1),
}


def player_for(setup: Setup):
    """A learner on the NumPy engine, unless it is a baseline, which that engine lacks."""
    if setup.algorithm.is_baseline:
        return setup.start_playing()
    return InRationals(float_learner_for(setup))


def against(adversary: Adversary, player, setup: Setup) -> Regret:
    """The regret of a game of linear losses on a line segment."""
    diameter = Diameter(setup.domain.lower, setup.domain.upper)
    loss_toward = partial(diameter.loss_toward, kind="linear", G=setup.G, D=setup.D)
    plays, _, losses = zip(*moves(player, adversary, setup, diameter, loss_toward))
    return Regret(setup.domain, losses, plays)


def worst(regret: Regret, setup: Setup) -> float:
    """The worst regret on any interval, in units of G·D."""
    return to_float(regret.worst().regret.upper / (setup.G * setup.D))


if __name__ == "__main__":
    print(f"| | experts | {' | '.join(STREAMS)} |\n{'|---' * (2 + len(STREAMS))}|")
    for name, algorithm in ALGORITHMS.items():
        setup = replace(GAME, algorithm=algorithm)
        regrets = (against(adversary, player_for(setup), setup) for adversary in STREAMS.values())
        cells = " | ".join(f"{worst(regret, setup):.1f}" for regret in regrets)
        experts = peak_experts(algorithm.schedule(T), T, window=T)
        print(f"| {name} | {experts} | {cells} |", flush=True)
