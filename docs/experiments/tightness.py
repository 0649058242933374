"""How near are the bounds to the regret of Algorithms 1 and 2, at their worst horizons?

It prints a table. Given the name of a PNG file, it draws Algorithm 1's picture there instead.
"""

import sys
from math import log, sqrt

from matplotlib import rc_context
from matplotlib.figure import Figure

from docs.experiments.tradeoff import against, player_for
from eflh_ref import Basic, Bounds, Box, Full, to_float
from eflh_ref.adversaries.targets import Adversary, Steady, Switching
from eflh_ref.learner.setup import Setup

HORIZONS = [2**n - 1 for n in range(3, 18)]  # of the picture
# The lower bound is proved for the horizons 2^(2^k − 1) − 1, of which the next is about 2·10⁹.
PROVED_HORIZONS = [7, 127, 32767]
# Each algorithm, with some of the last rounds before a new level appears.
ALGORITHMS = {
    "Algorithm 1": (Basic(), PROVED_HORIZONS),
    "Algorithm 2, ε = 1/4": (Full("1/4"), [318, 1597, 12009]),
    "Algorithm 2, ε = 1/2": (Full("1/2"), [96, 1342, 69558]),
}

LOWER_BOUND = "proved lower bound"
# How each column of the table is drawn, from the top of the picture down.
STYLES = {
    "sharp bound": {"color": "#0072b2", "linestyle": ":"},
    "trivial bound": {"color": "#999999", "linewidth": 1},
    "computed bound": {"color": "#0072b2", "linestyle": "--"},
    "measured regret": {"color": "black", "marker": "."},
    LOWER_BOUND: {"color": "#d55e00", "marker": "^", "linestyle": "none"},
}


def rate(algorithm, T: int) -> float:
    """The sharp bound's rate of growth: √(ln T) times a power of T."""
    if algorithm == Basic():
        return sqrt(log(T)) * T ** (3 / 4)
    gamma = float(algorithm.epsilon / (1 + algorithm.epsilon))
    return sqrt(log(T)) * T ** ((1 + gamma) / 2)


def measured_regret(algorithm, T: int, adversary: Adversary, warm_start: bool = False) -> float:
    """The regret of a whole game on [0, 1] with G = 1, which begins at the first loss's worst."""
    setup = Setup(algorithm, Box([0], [1]), G=1, horizon=T, start=[0], warm_start=warm_start)
    return to_float(against(adversary, player_for(setup), setup).interval().lower)


def lower_bound(algorithm, T: int) -> float | None:
    """The proved lower bound, if T is the last round before a new level, and it applies there."""
    if algorithm == Basic():
        return rate(algorithm, T) / 32 if T in PROVED_HORIZONS else None
    has_few_levels = max(algorithm.lengths(T)) <= 4 * sqrt(log(T))
    return rate(algorithm, T) / 96 if has_few_levels else None


def regret_and_bounds(algorithm, T: int) -> dict[str, float]:
    """The regret on one constant loss, and each bound that is proved for it, by name."""
    bounds = Bounds(algorithm, T)
    values = {
        "sharp bound": float(bounds.sharp(1, T)),
        "trivial bound": float(bounds.trivial(1, T)),
        "computed bound": float(bounds.computed(1, T)),
        "measured regret": measured_regret(algorithm, T, Steady()),
    }
    if least := lower_bound(algorithm, T):
        values[LOWER_BOUND] = least
    return values


def print_table() -> None:
    """Print a row for each algorithm and horizon: four regrets, and then three ratios."""
    columns = [LOWER_BOUND, "measured regret", "computed bound", "sharp bound"]
    ratios = ["regret over the rate", "on alternating slopes", "the same, warm"]
    print(f"| | T | {' | '.join(columns + ratios)} |\n{'|---' * 9}|")
    for name, (algorithm, horizons) in ALGORITHMS.items():
        for T in horizons:
            values = regret_and_bounds(algorithm, T)
            regrets = [
                values["measured regret"],
                measured_regret(algorithm, T, Switching(1)),
                measured_regret(algorithm, T, Switching(1), warm_start=True),
            ]
            cells = [f"{values[column]:,.1f}" if column in values else "-" for column in columns]
            cells += [f"{regret / rate(algorithm, T):.2f}" for regret in regrets]
            print(f"| {name} | {T:,} | {' | '.join(cells)} |", flush=True)


def draw(games: dict[int, dict[str, float]], path: str) -> None:
    """Draw the regret and the bounds against the horizon, and again divided by the rate."""
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    plain, divided = figure.subplots(1, 2)
    for name, style in STYLES.items():
        horizons = [T for T in games if name in games[T]]
        plain.loglog(horizons, [games[T][name] for T in horizons], label=name, **style)
        divided.loglog(horizons, [games[T][name] / rate(Basic(), T) for T in horizons], **style)
    plain.set(xlabel="horizon T", title="Regret on [1, T], in units of G·D")
    divided.set(xlabel="horizon T", title="The same, divided by √(ln T)·T^(3/4)")
    divided.set_yticks([1 / 32, 1 / 8, 1 / 2, 1, 4], ["1/32", "1/8", "1/2", "1", "4"])
    divided.tick_params(axis="y", which="minor", left=False)
    figure.legend(loc="outside lower center", ncols=len(STYLES), frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    if len(sys.argv) == 1:
        print_table()
    else:
        with rc_context({"axes.spines.top": False, "axes.spines.right": False}):
            draw({T: regret_and_bounds(Basic(), T) for T in HORIZONS}, sys.argv[1])
