"""The pictures of `eflh plot`. They are drawn in floats, and decide no verdict."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..arithmetic.enclosures import Enclosing, lower
from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.formatting import exact_text
from ..bounds.assumptions import BOUNDED_ALGORITHMS
from ..bounds.bounds import bounds_of
from ..errors import InputError
from ..learner.choices import FLH, OGD, SAOL, Algorithm, Basic, ExpConcave, Full, Levelled, Plain
from ..learner.loss_constants import constants
from ..learner.setup import Setup
from ..limits import MAX_DRAWN_EXPERTS
from ..paper.lifespans import Life
from ..paper.schedules import PapersSchedule, peak_experts
from ..regret.interval_search import Worst
from ..regret.measured import Regret
from ..scenario.format import Scenario
from ..scenario.run import run
from ..setting.game import Loss
from ..setting.losses import Absolute, Quadratic, Squared

STYLE = {
    "figure.figsize": (9, 4.6),
    "figure.constrained_layout.use": True,
    "savefig.dpi": 110,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "legend.frameon": False,
    "svg.hashsalt": "eflh",
}
_TITLES = {
    "basic": "Algorithm 1",
    "full": "Algorithm 2",
    "exp-concave": "Algorithm 3",
    "surrogate": "surrogate",
}
_LEGEND_BESIDE: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
_MAX_LEGEND_ENTRIES = 8
_MAX_ROUNDS_WITH_SINGLE_EXPERTS = 400  # in a longer game, a band of shares is a whole level

# A band is a level and a round of birth. Its shares are pairs of a round, from 0, and a share.
_Bands: TypeAlias = dict[tuple[int, int], list[tuple[int, float]]]


def lifetimes(algorithm: Algorithm, T: int, s: int, t: int) -> Figure:
    """A bar for each expert's life in a game of T rounds, with those that cover [s, t] marked."""
    schedule = algorithm.schedule(T)
    if not isinstance(schedule, PapersSchedule):
        raise InputError("the baselines have no covering experts")
    if T * len(schedule.born(1)) > MAX_DRAWN_EXPERTS:
        raise InputError(
            f"horizon times levels is limited to {MAX_DRAWN_EXPERTS:,} in this picture"
        )
    lives = [life for i in range(1, T + 1) for life in schedule.born(i)]
    levels = sorted({life.level for life in lives})

    def height(life: Life) -> float:
        lane = 4 * life.born // life.lifespan % 4  # a level's experts take its four lanes in turn
        return levels.index(life.level) + (lane - 1.5) / 5

    figure = Figure()
    axes = figure.subplots()
    axes.axvspan(s - 0.5, t + 0.5, color="#f0f0f0", label=f"the interval [{s}, {t}]")
    whole_lives = [(life, life.born + life.lifespan - 1) for life in lives]
    for bars, color, label in [
        (whole_lives, "#9ecae1", "an expert's life"),
        (schedule.chain(s, t), "#d55e00", "a covering expert, from its birth"),
    ]:
        if bars:
            heights = [height(life) for life, _ in bars]
            widths = [last - life.born + 0.6 for life, last in bars]
            lefts = [life.born - 0.3 for life, _ in bars]
            axes.barh(heights, widths, height=0.13, left=lefts, color=color, label=label)
    ticks = range(0, len(levels), 1 + len(levels) // 20)
    axes.set_yticks(ticks, [str(levels[n]) for n in ticks])
    axes.set(xlim=(0.5, T + 0.5), xlabel="round", ylabel="level")
    axes.set_title(f"{_title(algorithm)}: the covering experts tile an interval from its end")
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def plays(scenario: Scenario, first_round: int) -> Figure:
    """The reference's plays, with the experts' shares beneath. `first_round` labels round 1."""
    T = len(scenario.losses)
    if T < 2:
        raise InputError("this picture needs at least two rounds")
    points = []
    bands: _Bands = defaultdict(list)
    for record in run(scenario):
        points.append(to_numpy(record.x[:_MAX_LEGEND_ENTRIES]))
        for expert in record.experts:
            born = expert.born if T <= _MAX_ROUNDS_WITH_SINGLE_EXPERTS else 0
            bands[expert.level, born].append((record.t - 1, to_float(expert.share)))

    figure = Figure(figsize=(9, 5.6))
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    rounds = np.arange(T) + first_round
    _draw_plays(above, rounds, np.array(points), scenario)
    _draw_shares(below, rounds, bands)
    below.set_xlabel("round" if first_round == 1 else "")
    return figure


def regret(scenario: Scenario) -> Figure:
    """The worst regret at each interval length, for the scenario's learner and the baselines."""
    GD = scenario.setup.G * scenario.setup.D
    lengths = np.arange(1, len(scenario.losses) + 1)
    figure = Figure()
    axes = figure.subplots()
    own_worst: list[Worst] = []
    for name, setup in _learners_to_compare(scenario):
        points = [record.x for record in run(Scenario(setup, scenario.losses))]
        worst = list(Regret(setup.domain, scenario.losses, points).by_length())
        if setup is scenario.setup:
            own_worst = worst
        heights = [to_float(found.regret.upper / GD) for found in worst]
        positive_heights = np.ma.masked_less_equal(heights, 0)
        axes.plot(lengths, positive_heights, label=name, lw=2.5 if worst is own_worst else 1.2)
    axes.plot(lengths, lengths, color="black", lw=1, label="trivial bound")
    _draw_bounds(axes, scenario.setup, own_worst)
    axes.set(xscale="log", yscale="log", xlabel="interval length", ylabel="regret / (G·D)")
    axes.set_title("The worst regret at each length (a line ends where it turns negative)")
    axes.legend(**_LEGEND_BESIDE)
    return figure


def experts(largest: int) -> Figure:
    """The number of live experts, for horizons up to `largest`."""
    figure = Figure()
    axes = figure.subplots()
    bits = _spread(2, largest.bit_length(), count=120)
    horizons = [min(2**n - 1, largest) for n in bits]
    digits = [math.log10(T) for T in horizons]
    for algorithm in (Full("1/10"), Full("1/4"), ExpConcave("1/4", 1), Full("1/2"), Basic()):
        axes.plot(
            digits,
            [peak_experts(algorithm.schedule(T), T) for T in horizons],
            label=_title(algorithm),
        )
    axes.plot(digits, bits, "--", color="black", label="geometric covering,\n⌊log₂ T⌋ + 1")
    axes.xaxis.set_major_formatter(lambda value, _: f"$10^{{{value:g}}}$")
    axes.set(xlabel="horizon T", ylabel="experts alive", xlim=(0, digits[-1]), ylim=0)
    axes.set_title("Where log log T falls below log T")
    axes.legend(**_LEGEND_BESIDE)
    return figure


def _draw_plays(axes: Axes, rounds: Any, points: Any, scenario: Scenario) -> None:
    """A line for each coordinate of the plays. In one dimension, the data is drawn too."""
    if scenario.setup.domain.dimension == 1:
        targets = list(map(_target, scenario.losses))
        if not np.isnan(targets).all():
            axes.plot(rounds, targets, ".", color="#888888", label="observed")
        axes.plot(rounds, points[:, 0], label="play")
    else:
        for i, coordinate in enumerate(points.T):
            axes.plot(rounds, coordinate, label=f"x[{i}]")
    axes.set(ylabel="x", title=f"{_title(scenario.setup.algorithm)}: plays and shares")
    axes.legend(**_LEGEND_BESIDE)


def _target(loss: Loss) -> float:
    """In one dimension, the point that the loss pulls toward. NaN if it has none."""
    if isinstance(loss, Quadratic):
        return to_float(loss.z[0])
    if isinstance(loss, Squared | Absolute) and loss.a[0]:
        return to_float(loss.y / loss.a[0])
    return math.nan


def _draw_shares(axes: Axes, rounds: Any, bands: _Bands) -> None:
    """The experts' shares as stacked bands, with the highest level at the bottom."""
    levels = sorted({level for level, _ in bands}, reverse=True)
    colors = dict(zip(levels, colormaps["viridis"](np.linspace(0.1, 0.9, len(levels)))))
    bottom = np.zeros(len(rounds))
    for level, born in sorted(bands, key=lambda band: (-band[0], band[1])):
        top = bottom.copy()
        for index, share in bands[level, born]:
            top[index] += share
        axes.fill_between(
            rounds, bottom, top, step="mid", facecolor=colors[level], edgecolor="white", lw=0.3
        )
        bottom = top
    stride = math.ceil(len(levels) / _MAX_LEGEND_ENTRIES)
    entries = [Patch(color=colors[k], label=f"level {k}") for k in levels[::-stride]]
    axes.legend(handles=entries, **_LEGEND_BESIDE)
    axes.set(ylim=(0, 1), xlim=(rounds[0], rounds[-1]), ylabel="the experts' shares")


def _learners_to_compare(scenario: Scenario) -> Iterator[tuple[str, Setup]]:
    """The scenario's own learner, and each baseline that can play its losses, with a label."""
    setup = scenario.setup
    expert = setup.expert.name
    if isinstance(setup.algorithm, BOUNDED_ALGORITHMS):
        yield _title(setup.algorithm), setup
    yield f"plain {expert}", replace(setup, algorithm=Plain())
    yield "SAOL, with ogd", replace(setup, algorithm=SAOL(), expert=OGD())
    with Enclosing() as reals:
        alphas = [constants(loss, setup.domain, reals).alpha for loss in scenario.losses]
        least_alpha = min((lower(alpha) for alpha in alphas if alpha is not None), default=0)
    if least_alpha > 0:  # FLH needs exp-concave losses
        alpha = getattr(setup.algorithm, "alpha", None) or least_alpha
        yield f"FLH, with {expert}", replace(setup, algorithm=FLH(alpha))


def _draw_bounds(axes: Axes, setup: Setup, worst: Sequence[Worst]) -> None:
    """The computed and the paper's bound, on some of the `worst` intervals of each length."""
    try:
        bounds = bounds_of(setup)
    except InputError:  # this algorithm, or this expert, has no bounds
        return
    lengths = _spread(1, len(worst), count=40)
    intervals = [worst[length - 1] for length in lengths]
    for bound, style, label in [
        (bounds.computed, "--", "computed bound,\non the same intervals"),
        (bounds.paper, ":", "the paper's bound"),
    ]:
        try:
            heights = [to_float(bound(s, t)) for s, t, _ in intervals]
        except InputError:  # it is past its limit, or too large to draw
            continue
        axes.plot(lengths, heights, style, color="black", lw=1.2, label=label)


def _spread(first: int, last: int, count: int) -> list[int]:
    """Up to `count` whole numbers from `first` to `last`, evenly spread on a logarithmic axis."""
    return sorted({round(n) for n in np.geomspace(first, last, count)})


def _title(algorithm: Algorithm) -> str:
    """The algorithm's name in a picture, with its ε if it has one."""
    name = _TITLES.get(algorithm.name, algorithm.name.upper())
    if isinstance(algorithm, Levelled):
        return f"{name}, ε = {exact_text(algorithm.epsilon)[:12]}"
    return name
