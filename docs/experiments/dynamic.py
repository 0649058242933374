"""How does the regret against the best path of length P grow with the horizon T, and with P?"""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

import numpy as np

from eflh_ref import InputError, Regret, load_scenario, run, to_float

THIRD, DESCENT = {"name": "exp-concave", "epsilon": "1/4"}, {"name": "ogd-strongly-convex"}
SURROGATE = {"name": "surrogate", "epsilon": "1/4"}
LEARNERS = {
    "Algorithm 3": {"algorithm": THIRD, "expert": DESCENT},
    "Algorithm 3, ε = 3/4": {"algorithm": THIRD | {"epsilon": "3/4"}, "expert": DESCENT},
    "Algorithm 3, with ONS": {"algorithm": THIRD},
    "surrogate, by λ": {"algorithm": SURROGATE | {"lambda": "derived"}},
    "surrogate, by α": {"algorithm": SURROGATE | {"alpha": "derived"}},
    "pruned FLH": {"algorithm": {"name": "flh"}, "expert": DESCENT},
    "no restarts": {"algorithm": {"name": "plain"}, "expert": DESCENT},
}
HORIZONS, FIXED_P = [2**n for n in range(8, 14)], 4
PATHS, FIXED_T = [1, 2, 4, 8, 16, 32], 2**12


def jumping(T: int, P: int, jumps: int) -> Iterator[dict]:
    """The labels' mean goes back and forth, a distance P in all."""
    random = Random(0)
    for t in range(T):
        mean = Fraction(P, 2 * jumps) * (-1) ** (t * (jumps + 1) // T)
        yield {"name": "squared", "a": [1], "y": mean + Fraction(random.choice((-1, 1)), 2)}


def drifting_kink(T: int, P: int) -> Iterator[dict]:
    """|x − u| + x²/2, where u sweeps [0, 1] P times. Its least point is u."""
    for t in range(T):
        u = 1 - abs(Fraction(P * t, T) % 2 - 1)
        yield {"name": "absolute", "a": [1], "y": u, "ridge": 1}


STREAMS = {
    "many small jumps": lambda T, P: jumping(T, P, round(T ** (1 / 3) * P ** (2 / 3))),
    "few large jumps": lambda T, P: jumping(T, P, P),
    "drifting kink": drifting_kink,
}


def regrets(losses: list[dict], P: int) -> dict[str, float]:
    game = {"format": 1, "domain": {"name": "box", "lower": [-1], "upper": [1]}, "losses": losses}
    found, gain = {}, None
    for name, learner in LEARNERS.items():
        scenario = load_scenario(game | learner)
        try:
            plays = [one.x for one in run(scenario, "numpy")]
        except InputError:  # that engine has no baselines
            plays = [one.x for one in run(scenario)]
        regret = Regret(scenario.setup.domain, scenario.losses, plays)
        if gain is None:  # of the best path over the best point, which no learner changes
            gain = regret.path_budget(P).upper - regret.interval().lower
        found[name] = to_float(regret.interval().upper + gain)
    return found


if __name__ == "__main__":
    print("| stream | | T = 256 | T = 8,192 | exponent of T | P = 1 | P = 32 | exponent of P |")
    print("|---|---|---|---|---|---|---|---|")
    for stream, make in STREAMS.items():
        by_T = [regrets(list(make(T, FIXED_P)), FIXED_P) for T in HORIZONS]
        by_P = [regrets(list(make(FIXED_T, P)), P) for P in PATHS]
        for name in LEARNERS:
            cells = []
            for xs, games in ((HORIZONS, by_T), (PATHS, by_P)):
                ys = [game[name] for game in games]
                slope = np.polyfit(np.log(xs), np.log(ys), 1)[0]
                cells += [f"{ys[0]:.1f}", f"{ys[-1]:.1f}", f"{slope:.2f}"]
            print(f"| {stream} | {name} | {' | '.join(cells)} |", flush=True)
