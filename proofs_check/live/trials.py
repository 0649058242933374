"""Which check rejects which wrong learner."""

from collections.abc import Iterator, Mapping
from functools import cache

from eflh_ref import OGD, Basic, ExpConcave, Full, OGDStronglyConvex, load_scenario
from eflh_ref.learner.choices import Algorithm
from eflh_ref.oracle.mistakes.catalogue import MISREADINGS
from eflh_ref.oracle.mistakes.mistake import Mistake
from eflh_ref.oracle.suite import vectors
from eflh_ref.paper.experts import ExpertFactory
from eflh_ref.scenario.run import rounds_of

from .adversaries import Arena, steady, switches
from .checks import CHECKS, INSIDE_THE_PROOFS, ON_THE_PLAY, Check
from .observed import Observed
from .tally import judge

_STRAIGHT, _CURVED = Arena("linear", radius=4), Arena("quadratic")
# Just long enough for Lemma 7, Lemma 16 and Lemma 12 to say something.
LONG_GAMES: list[tuple[Arena, Algorithm, int, ExpertFactory]] = [
    (_STRAIGHT, Basic(), 640, OGD()),
    (_STRAIGHT, Full("1/2"), 300, OGD()),
    (_CURVED, ExpConcave("1/4", _CURVED.alpha), 1100, OGDStronglyConvex(2)),
]
IN_LONG_GAMES = ("flipped-sign", "uniform-average", "frozen-weights", "no-restarts", "worst-point")


def _games(mistake: Mistake) -> Iterator[tuple[Observed, Mapping[str, Check]]]:
    scenario = load_scenario(next(v for v in vectors() if v["after"] == mistake.name)["scenario"])
    trace = rounds_of(mistake.start_playing(scenario.setup), scenario.losses)
    yield Observed(scenario, trace, stride=1 + len(scenario.losses) // 4), CHECKS
    for arena, algorithm, _, expert in LONG_GAMES:
        if mistake.applies(short := arena.setup(algorithm, 24, expert)):
            yield (
                Observed(*arena.play(short, mistake.start_playing(short), switches, 12), 6),
                CHECKS,
            )
            break
    for arena, algorithm, T, expert in LONG_GAMES if mistake.name in IN_LONG_GAMES else ():
        setup = arena.setup(algorithm, T, expert)
        run = Observed(*arena.play(setup, mistake.start_playing(setup), steady), stride=T // 5)
        yield run, ON_THE_PLAY | (INSIDE_THE_PROOFS if isinstance(algorithm, Full) else {})


@cache
def rejections(name: str) -> set[str]:
    verdicts = (judge(run, checks) for run, checks in _games(MISREADINGS[name]))
    return {check for verdict in verdicts for check, tally in verdict.items() if tally.violated}


def markdown_table() -> str:
    rows = [["wrong learner", *CHECKS], ["---"] * (1 + len(CHECKS))]
    for name in MISREADINGS:
        label = f"`{name}`{' †' if name in IN_LONG_GAMES else ''}"
        rows.append([label, *("✗" if check in rejections(name) else "" for check in CHECKS)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
