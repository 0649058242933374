"""The pictures of `eflh plot`. They are drawn in floats, and decide no verdict."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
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
from ..arithmetic.rationals import Vector
from ..bounds.bounds import bounds_of
from ..errors import InputError
from ..learner.choices import (
    FLH,
    OGD,
    ONS,
    SAOL,
    Algorithm,
    Basic,
    ExpConcave,
    Full,
    OGDStronglyConvex,
    Plain,
)
from ..learner.loss_constants import constants
from ..learner.setup import Setup
from ..limits import MAX_DRAWN_EXPERTS
from ..paper.lifespans import Life
from ..paper.schedules import peak_experts
from ..regret.interval_search import Worst
from ..regret.measured import Regret
from ..scenario.format import Scenario
from ..scenario.run import run
from ..setting.game import Loss
from ..setting.losses import Labelled, Quadratic
from ..text_files import printable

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
_LONGEST_LABEL = 30  # characters
_MAX_ROUNDS_WITH_SINGLE_EXPERTS = 400  # in a longer game, a band of shares is a whole level

# A band is a level and a round of birth. Its shares are pairs of a round, from 0, and a share.
_Bands: TypeAlias = dict[tuple[int, int], list[tuple[int, float]]]


def lifetimes(algorithm: Algorithm, T: int, s: int, t: int) -> Figure:
    """A bar for each expert's life in a game of T rounds, with those that cover [s, t] marked."""
    if algorithm.is_baseline:
        raise InputError("the baselines have no covering experts")
    schedule: Any = algorithm.schedule(T)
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


def regret(scenario: Scenario, logs: Mapping[str, list[Vector]] | None = None) -> Figure:
    """The worst regret at each interval length, of the learner, the baselines and named logs."""
    GD = scenario.setup.G * scenario.setup.D
    lengths = np.arange(1, len(scenario.losses) + 1)
    figure = Figure()
    axes = figure.subplots()

    def draw(points: list[Vector], name: str, **style: Any) -> list[Worst]:
        worst = list(Regret(scenario.setup.domain, scenario.losses, points).by_length())
        heights = [to_float(found.regret.upper / GD) for found in worst]
        axes.plot(lengths, np.ma.masked_less_equal(heights, 0), label=name, **style)
        return worst

    def plays_of(setup: Setup) -> list[Vector]:
        return [record.x for record in run(Scenario(setup, scenario.losses))]

    own_worst = draw(plays_of(scenario.setup), _title(scenario.setup.algorithm), lw=2.5)
    for name, setup in _baselines(scenario):
        draw(plays_of(setup), name, lw=1.2)
    for name, points in (logs or {}).items():
        draw(points, _as_label(name), lw=2.5, ls="-.")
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
    """A line for each of the plays' first coordinates. In one dimension, the data is drawn too."""
    d = scenario.setup.domain.dimension
    names = ["play"] if d == 1 else [f"x[{i}]" for i in range(d)]
    if d == 1:
        targets = list(map(_target, scenario.losses))
        if not np.isnan(targets).all():
            axes.plot(rounds, targets, ".", color="#888888", label="observed")
    for name, coordinate in zip(scenario.names or names, points.T):
        axes.plot(rounds, coordinate, label=_as_label(name))
    axes.set(ylabel="x", title=f"{_title(scenario.setup.algorithm)}: plays and shares")
    shown = f"the first {points.shape[1]} of {d:,}" if d > points.shape[1] else None
    axes.legend(title=shown, **_LEGEND_BESIDE)


def _as_label(name: str) -> str:
    """A user's name for a legend, where $ would start a formula and a first _ would hide it."""
    text = printable(name)
    if len(text) > _LONGEST_LABEL:
        half = _LONGEST_LABEL // 2
        text = f"{text[:half]}…{text[-half:]}"
    return (f" {text}" if text.startswith("_") else text).replace("$", r"\$")


def _target(loss: Loss) -> float:
    """In one dimension, the point that the loss pulls toward. NaN if it has none."""
    if isinstance(loss, Quadratic):
        return to_float(loss.z[0])
    if isinstance(loss, Labelled) and not loss.has_classes and loss.a[0]:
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


def _baselines(scenario: Scenario) -> Iterator[tuple[str, Setup]]:
    """Each baseline that can play the scenario's losses, and is not its learner, with a label."""
    setup = scenario.setup
    own: Any = setup.algorithm
    expert = setup.expert
    if own.is_reduction:  # Its expert is tuned to the surrogate losses, and not to the true ones.
        expert = ONS(own.alpha) if own.alpha else OGDStronglyConvex(own.lambda_)
    choices: dict[str, tuple[Algorithm, Any]] = {
        f"plain {expert.name}": (Plain(), expert),
        "SAOL, with ogd": (SAOL(), OGD()),
    }
    with Enclosing() as reals:
        alphas = [constants(loss, setup.domain, reals).alpha for loss in scenario.losses]
        least_alpha = min((lower(alpha) for alpha in alphas if alpha is not None), default=0)
    if least_alpha > 0:  # FLH needs exp-concave losses.
        alpha = getattr(own, "alpha", None) or least_alpha
        choices[f"FLH, with {expert.name}"] = FLH(alpha), expert
    for name, (algorithm, its_expert) in choices.items():
        if (algorithm, its_expert) != (own, setup.expert):
            yield name, replace(setup, algorithm=algorithm, expert=its_expert)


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
    epsilon = getattr(algorithm, "epsilon", None)
    return name if epsilon is None else f"{name}, ε = {exact_text(epsilon)[:12]}"
