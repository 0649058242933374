"""The pictures. Only this module imports matplotlib, and nothing in it decides a verdict."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..arithmetic.enclosures import Enclosing, lower
from ..arithmetic.exact import to_float, to_numpy
from ..arithmetic.rationals import exact_text
from ..bounds.bounds import bounds_of
from ..bounds.covering import chain, peak_experts
from ..errors import InputError
from ..learner.choices import FLH, OGD, SAOL, Algorithm, Basic, ExpConcave, Full, Levelled, Plain
from ..learner.loss_constants import constants
from ..learner.setup import Setup
from ..limits import MAX_DRAWN_EXPERTS
from ..regret.measured import Regret
from ..scenario.format import Scenario
from ..scenario.run import run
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
_NAMES = {
    "basic": "Algorithm 1",
    "full": "Algorithm 2",
    "exp-concave": "Algorithm 3",
    "surrogate": "surrogate",
}
_BESIDE: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
_WITNESS, _BANDS, _KEYS = "#d55e00", 400, 8


def _name(algorithm: Algorithm) -> str:
    name = _NAMES.get(algorithm.name, algorithm.name.upper())
    if not isinstance(algorithm, Levelled):
        return name
    return f"{name}, ε = {exact_text(algorithm.epsilon)[:12]}"


def lifetimes(algorithm: Algorithm, T: int, s: int, t: int) -> Figure:
    if algorithm.name not in _NAMES:
        raise InputError("the baselines have no witnesses")
    schedule = algorithm.schedule(T)
    if T * len(schedule.born(1)) > MAX_DRAWN_EXPERTS:
        raise InputError(
            f"horizon times levels is limited to {MAX_DRAWN_EXPERTS:,} in this picture"
        )
    lives = [life for i in range(1, T + 1) for life in schedule.born(i)]
    levels = sorted({life.level for life in lives})

    def height(life: Any) -> float:  # each level has four lanes, which its experts take in turn
        return float(levels.index(life.level) + (4 * life.born // life.lifespan % 4 - 1.5) / 5)

    figure = Figure()
    axes = figure.subplots()
    axes.axvspan(s - 0.5, t + 0.5, color="#f0f0f0", label=f"the interval [{s}, {t}]")
    thickness = 0.13
    spans = [(life, life.born + life.lifespan - 1) for life in lives]
    for pieces, color, text in [
        (spans, "#9ecae1", "an expert's life"),
        (chain(algorithm, T, s, t), _WITNESS, "a witness, from its birth"),
    ]:
        widths = [last - life.born + 0.6 for life, last in pieces]
        lefts = [life.born - 0.3 for life, _ in pieces]
        heights = [height(life) for life, _ in pieces]
        if pieces:
            axes.barh(heights, widths, thickness, lefts, color=color, label=text)
    ticks = range(0, len(levels), 1 + len(levels) // 20)
    axes.set_yticks(ticks, [str(levels[n]) for n in ticks])
    axes.set(xlim=(0.5, T + 0.5), xlabel="round", ylabel="level")
    axes.set_title(f"{_name(algorithm)}: the witnesses tile an interval from its end")
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def _target(loss: Any) -> float:
    """In one dimension, the point that the loss pulls toward."""
    if isinstance(loss, Quadratic):
        return to_float(loss.z[0])
    if isinstance(loss, Squared | Absolute) and loss.a[0]:
        return to_float(loss.y / loss.a[0])
    return math.nan


def plays(scenario: Scenario, first_round: int) -> Figure:
    if len(scenario.losses) < 2:
        raise InputError("this picture needs at least two rounds")
    T, x = len(scenario.losses), []
    shares: dict[tuple[int, int], list[tuple[int, float]]] = {}
    for record in run(scenario):
        x.append(to_numpy(record.x[:_KEYS]))
        for expert in record.experts:
            band = (expert.level, expert.born if T <= _BANDS else 0)
            shares.setdefault(band, []).append((record.t - 1, to_float(expert.share)))
    figure, rounds = Figure(figsize=(9, 5.6)), np.arange(T) + first_round
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    targets = list(map(_target, scenario.losses)) if len(x[0]) == 1 else [math.nan]
    if not np.isnan(targets).all():
        above.plot(rounds, targets, ".", color="#888888", label="observed")
    for i, coordinate in enumerate(np.array(x).T):
        above.plot(rounds, coordinate, label="play" if len(x[0]) == 1 else f"x[{i}]")
    above.set(ylabel="x", title=f"{_name(scenario.setup.algorithm)}: plays and shares")
    above.legend(**_BESIDE)

    levels = sorted({level for level, _ in shares}, reverse=True)
    colors = dict(zip(levels, colormaps["viridis"](np.linspace(0.1, 0.9, len(levels)))))
    floor = np.zeros(T)
    for band in sorted(shares, key=lambda band: (-band[0], band[1])):
        ceiling = floor.copy()
        np.add.at(ceiling, *map(list, zip(*shares[band])))
        below.fill_between(
            rounds, floor, ceiling, step="mid", facecolor=colors[band[0]], edgecolor="white", lw=0.3
        )
        floor = ceiling
    keys = levels[:: -(1 + (len(levels) - 1) // _KEYS)]
    below.legend(handles=[Patch(color=colors[k], label=f"level {k}") for k in keys], **_BESIDE)
    below.set(ylim=(0, 1), xlim=(rounds[0], rounds[-1]), ylabel="the experts' shares")
    below.set_xlabel("round" if first_round == 1 else "")
    return figure


def _rivals(scenario: Scenario) -> Iterator[tuple[str, Setup]]:
    setup = scenario.setup
    expert = getattr(setup.expert, "name", "expert")
    if setup.algorithm.name in _NAMES:
        yield _name(setup.algorithm), setup
    yield f"plain {expert}", replace(setup, algorithm=Plain())
    yield "SAOL, with ogd", replace(setup, algorithm=SAOL(), expert=OGD())
    with Enclosing() as reals:
        alphas = [constants(loss, setup.domain, reals).alpha for loss in scenario.losses]
        alpha = min((lower(alpha) for alpha in alphas if alpha is not None), default=0)
    if alpha > 0:
        flh = FLH(getattr(setup.algorithm, "alpha", None) or alpha)
        yield f"FLH, with {expert}", replace(setup, algorithm=flh)


def regret(scenario: Scenario) -> Figure:
    domain, GD = scenario.setup.domain, scenario.setup.G * scenario.setup.D
    figure, lengths = Figure(), np.arange(1, len(scenario.losses) + 1)
    axes, intervals = figure.subplots(), []
    for name, setup in _rivals(scenario):
        x = [record.x for record in run(Scenario(setup, scenario.losses))]
        worst = list(Regret(domain, scenario.losses, x).by_length())
        heights = [to_float(w.regret.upper / GD) for w in worst]
        ours = setup is scenario.setup
        axes.plot(lengths, np.ma.masked_less_equal(heights, 0), label=name, lw=2.5 if ours else 1.2)
        intervals += [(w.s, w.t) for w in worst if ours]
    axes.plot(lengths, lengths, color="black", lw=1, label="trivial bound")
    with suppress(InputError):  # not every algorithm and expert has bounds
        bounds = bounds_of(scenario.setup)
        sample = np.unique(np.geomspace(1, len(lengths), 40).round().astype(int))
        for bound, style, name in [
            (bounds.computed, "--", "computed bound,\non the same intervals"),
            (bounds.paper, ":", "the paper's bound"),
        ]:
            heights = [to_float(bound(*intervals[n - 1])) for n in sample]
            axes.plot(sample, heights, style, color="black", lw=1.2, label=name)
    axes.set(xscale="log", yscale="log", xlabel="interval length", ylabel="regret / (G·D)")
    axes.set_title("The worst regret at each length (a line ends where it turns negative)")
    axes.legend(**_BESIDE)
    return figure


def experts(largest: int) -> Figure:
    figure = Figure()
    axes = figure.subplots()
    bits = np.unique(np.geomspace(2, largest.bit_length(), 120).round().astype(int)).tolist()
    horizons = [min(2**n - 1, largest) for n in bits]
    digits = [math.log10(T) for T in horizons]
    for algorithm in (Full("1/10"), Full("1/4"), ExpConcave("1/4", 1), Full("1/2"), Basic()):
        axes.plot(digits, [peak_experts(algorithm, T) for T in horizons], label=_name(algorithm))
    axes.plot(digits, bits, "--", color="black", label="geometric covering,\n⌊log₂ T⌋ + 1")
    axes.xaxis.set_major_formatter(lambda value, _: f"$10^{{{value:g}}}$")
    axes.set(xlabel="horizon T", ylabel="experts alive", xlim=(0, digits[-1]), ylim=0)
    axes.set_title("Where log log T falls below log T")
    axes.legend(**_BESIDE)
    return figure
