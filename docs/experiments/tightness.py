"""How near are the bounds to Algorithm 1's regret, on the loss for which Theorem 3 is tight?

It prints a table. Given the name of a PNG file, it also draws the picture there.
"""

import sys
from math import log, sqrt

from matplotlib import rc_context
from matplotlib.figure import Figure

from eflh_ref import Basic, Bounds, Box, FloatLearner, Linear, Regret

# With this loss G = D = 1. Experts start at 0, which loses 1 more than the best point.
DOMAIN = Box([0], [1])
LOSS = Linear([-1])
HORIZONS = [2**n - 1 for n in range(3, 18)]
# The lower bound is proved for the horizons 2^(2^k − 1) − 1, of which the next is about 2·10⁹.
PROVED_HORIZONS = [7, 127, 32767]

LOWER_BOUND = "proved lower bound"
# How each column of the table is drawn, from the top of the picture down.
STYLES = {
    "sharp bound": {"color": "#0072b2", "linestyle": ":"},
    "trivial bound": {"color": "#999999", "linewidth": 1},
    "computed bound": {"color": "#0072b2", "linestyle": "--"},
    "measured regret": {"color": "black", "marker": "."},
    LOWER_BOUND: {"color": "#d55e00", "marker": "^", "linestyle": "none"},
}


def rate(T: int) -> float:
    """Theorem 3's rate of growth, √(ln T)·T^(3/4)."""
    return sqrt(log(T)) * T**0.75


def measured_regret(T: int) -> float:
    """Algorithm 1's regret over a whole game of T rounds, each with the same loss."""
    learner = FloatLearner(Basic(), DOMAIN, G=1, horizon=T, start=[0])
    plays = []
    for _ in range(T):
        plays.append(learner.predict())
        learner.update(LOSS)
    return float(Regret(DOMAIN, [LOSS] * T, plays).interval().lower)


def regret_and_bounds(T: int) -> dict[str, float]:
    """The regret of the game of T rounds, and each bound that is proved for it, by name."""
    bounds = Bounds(Basic(), T)
    values = {
        "sharp bound": float(bounds.sharp(1, T)),
        "trivial bound": float(bounds.trivial(1, T)),
        "computed bound": float(bounds.computed(1, T)),
        "measured regret": measured_regret(T),
    }
    if T in PROVED_HORIZONS:
        values[LOWER_BOUND] = rate(T) / 32
    return values


def print_table(games: dict[int, dict[str, float]]) -> None:
    """Print a row for each horizon that has a lower bound, with the smallest column first."""
    columns = [LOWER_BOUND, "measured regret", "computed bound", "sharp bound"]
    print(f"| T | {' | '.join(columns)} | regret over √(ln T)·T^(3/4) |")
    print("|---|---|---|---|---|---|")
    for T in PROVED_HORIZONS:
        cells = " | ".join(f"{games[T][name]:,.1f}" for name in columns)
        print(f"| {T:,} | {cells} | {games[T]['measured regret'] / rate(T):.2f} |")


def draw(games: dict[int, dict[str, float]], path: str) -> None:
    """Draw the regret and the bounds against the horizon, and again divided by the rate."""
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    plain, divided = figure.subplots(1, 2)
    for name, style in STYLES.items():
        horizons = [T for T in games if name in games[T]]
        plain.loglog(horizons, [games[T][name] for T in horizons], label=name, **style)
        divided.loglog(horizons, [games[T][name] / rate(T) for T in horizons], **style)
    plain.set(xlabel="horizon T", title="Regret on [1, T], in units of G·D")
    divided.set(xlabel="horizon T", title="The same, divided by √(ln T)·T^(3/4)")
    divided.set_yticks([1 / 32, 1 / 8, 1 / 2, 1, 4], ["1/32", "1/8", "1/2", "1", "4"])
    divided.tick_params(axis="y", which="minor", left=False)
    figure.legend(loc="outside lower center", ncols=len(STYLES), frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    picture = sys.argv[1] if len(sys.argv) > 1 else None
    horizons = HORIZONS if picture else PROVED_HORIZONS
    games = {T: regret_and_bounds(T) for T in horizons}
    print_table(games)
    if picture:
        with rc_context({"axes.spines.top": False, "axes.spines.right": False}):
            draw(games, picture)
