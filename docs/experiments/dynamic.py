"""How does dynamic regret grow with the horizon T, and with the path budget P?"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

import numpy as np

from eflh_ref import Regret, Scenario, load_scenario, run, to_float

ALGORITHM_3 = {"name": "exp-concave", "epsilon": "1/4"}
SURROGATE = {"name": "surrogate", "epsilon": "1/4"}
DESCENT = {"name": "ogd-strongly-convex"}
LEARNERS = {
    "Algorithm 3": {"algorithm": ALGORITHM_3, "expert": DESCENT},
    "Algorithm 3, warm start": {"algorithm": ALGORITHM_3, "expert": DESCENT, "warm_start": True},
    "Algorithm 3, ε = 3/4": {"algorithm": ALGORITHM_3 | {"epsilon": "3/4"}, "expert": DESCENT},
    "Algorithm 3, with ONS": {"algorithm": ALGORITHM_3},
    "pruned FLH": {"algorithm": {"name": "flh"}, "expert": DESCENT},
    "no restarts": {"algorithm": {"name": "plain"}, "expert": DESCENT},
    "surrogate, by λ": {"algorithm": SURROGATE | {"lambda": "derived"}},
    "surrogate, by α": {"algorithm": SURROGATE | {"alpha": "derived"}},
}
DOMAIN = {"name": "box", "lower": [-1], "upper": [1]}

# One series of games varies T and holds P fixed, and the other does the reverse.
HORIZONS = [2**n for n in range(8, 14)]
FIXED_P = 4
PATH_BUDGETS = [1, 2, 4, 8, 16, 32]
FIXED_T = 2**12


def jumping(T: int, P: int, jumps: int) -> Iterator[dict]:
    """T squared losses with noisy labels, whose mean jumps back and forth by P in all."""
    random = Random(0)
    for t in range(T):
        jumps_so_far = t * (jumps + 1) // T
        mean = Fraction(P, 2 * jumps) * (-1) ** jumps_so_far
        noise = Fraction(random.choice((-1, 1)), 2)
        yield {"name": "squared", "a": [1], "y": mean + noise}


def drifting_kink(T: int, P: int) -> Iterator[dict]:
    """T losses |x − u| + x²/2, whose least point u sweeps across [0, 1] P times."""
    for t in range(T):
        travelled = Fraction(P * t, T)
        u = 1 - abs(travelled % 2 - 1)
        yield {"name": "absolute", "a": [1], "y": u, "ridge": 1}


STREAMS = {
    "many small jumps": lambda T, P: jumping(T, P, round(T ** (1 / 3) * P ** (2 / 3))),
    "few large jumps": lambda T, P: jumping(T, P, P),
    "drifting kink": drifting_kink,
}


def regret_of(scenario: Scenario) -> Regret:
    """Play the scenario, on the NumPy engine unless it is a baseline, which that engine lacks."""
    trace = run(scenario) if scenario.setup.algorithm.is_baseline else run(scenario, "numpy")
    return Regret(scenario.setup.domain, scenario.losses, [record.x for record in trace])


def dynamic_regrets(losses: list[dict], P: int) -> dict[str, float]:
    """For each learner, an upper bound on its regret against the best comparators of path P."""
    game = {"format": 1, "domain": DOMAIN, "losses": losses}
    regrets = {name: regret_of(load_scenario(game | one)) for name, one in LEARNERS.items()}
    # The best path beats the best fixed point by the same amount whoever plays, so find it once.
    first = regrets["Algorithm 3"]
    advantage = first.path_budget(P).upper - first.interval().lower
    return {name: to_float(one.interval().upper + advantage) for name, one in regrets.items()}


def growth(sizes: Sequence[int], regrets: Sequence[float]) -> str:
    """Three cells of the table: the first regret, the last, and the slope on a log-log plot."""
    slope = np.polyfit(np.log(sizes), np.log(regrets), 1)[0]
    return f"{regrets[0]:.1f} | {regrets[-1]:.1f} | {slope:.2f}"


if __name__ == "__main__":
    print("| stream | | T = 256 | T = 8,192 | exponent of T | P = 1 | P = 32 | exponent of P |")
    print("|---|---|---|---|---|---|---|---|")
    for stream, losses in STREAMS.items():
        by_T = [dynamic_regrets(list(losses(T, FIXED_P)), FIXED_P) for T in HORIZONS]
        by_P = [dynamic_regrets(list(losses(FIXED_T, P)), P) for P in PATH_BUDGETS]
        for name in LEARNERS:
            in_T = growth(HORIZONS, [game[name] for game in by_T])
            in_P = growth(PATH_BUDGETS, [game[name] for game in by_P])
            print(f"| {stream} | {name} | {in_T} | {in_P} |", flush=True)
