"""`assert_regret`: play anyone's learner against the adversaries, and audit every game."""

import json
import os
import shlex
import tempfile
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from random import Random
from typing import Any

from ..arithmetic.exact import NumberLike, VectorLike, to_float
from ..arithmetic.formatting import brief, exact_text
from ..arithmetic.parsing import integer
from ..arithmetic.rationals import Number, Vector
from ..bounds.bounds import Bounds
from ..errors import InputError, at
from ..learner.choices import Algorithm, Basic, BuiltInExpert
from ..learner.setup import Setup
from ..limits import MAX_AUDIT_CALLED_ROUNDS, MAX_WORST_ROUNDS
from ..oracle.candidates import Crash, Factory
from ..protocol.replies import read_point
from ..regret.audit import Audit, bounds_behind
from ..regret.measured import Regret
from ..scenario.format import Scenario, describe, scenario_text, setup_fields
from ..setting.domains import Box, BuiltIn
from ..setting.game import Domain, Loss
from ..text_files import write_atomically
from .games import Move, moves, random_diameter
from .targets import Adversary, lineup

_DEFAULT_HORIZON = 1000
_NOTHING_TESTED = (
    "NOTHING TESTED: the bound is never below G·D·|I|, which any player meets. "
    "Try a longer horizon."
)


def assert_regret(
    factory: Callable[[dict[str, Any]], Any],
    bound: Bounds | Callable[[int, int], Any],
    *,
    domain: Domain | None = None,
    G: NumberLike | None = None,
    horizon: NumberLike | None = None,
    algorithm: Algorithm | None = None,
    expert: BuiltInExpert | None = None,
    start: VectorLike | None = None,
    warm_start: bool = False,
    loss: str = "linear",
    seed: int = 0,
    save: str | os.PathLike[str] | None = None,
) -> dict[str, Any]:
    """Raise an AssertionError unless the regret is within `bound` on every interval of every game.

    A pass prints how much was tested, and returns the same as a dict. If the bound is never below
    the trivial one, it also warns that nothing was tested.

    Args:
        factory: as for `assert_conforms`. It makes a new learner for each adversary.
        bound: a function of the first and last round (s, t), in units of loss; or a `Bounds`, or
            one of its methods. A `Bounds` fixes the domain, G, horizon, algorithm and expert.
        domain: a `Box`, `Ball` or `Simplex`. The default is the interval [0, 1].
        G: the largest gradient norm, 1 by default.
        horizon: the number of rounds, 1,000 by default.
        algorithm, expert, start, warm_start: as for `Learner`. The factory is told them, and may
            ignore them. Two of the adversaries aim at the algorithm's schedule.
        loss: "linear", "absolute", "quadratic" or "squared".
        seed: chooses the adversaries' parameters, and the directions in which they pull.
        save: the folder for a failing game and its plays. The default is a temporary one.
    """
    __tracebackhide__ = True
    given = {"domain": domain, "G": G, "horizon": horizon, "algorithm": algorithm, "expert": expert}
    bounds = bounds_behind(bound)
    setup = Setup(**_game_of(bounds, given), start=start, warm_start=warm_start)
    longest = MAX_WORST_ROUNDS if bounds else MAX_AUDIT_CALLED_ROUNDS
    if setup.horizon > longest:
        raise InputError(f"the horizon is limited to {longest:,} rounds for an audit of this bound")
    if not isinstance(setup.domain, BuiltIn):
        raise InputError("domain must be a Box, Ball or Simplex, which the factory can be told")
    if not isinstance(setup.playing_expert, BuiltInExpert):
        raise InputError("expert must be a built-in one, which the factory can be told")
    random = Random(integer(seed, "seed", -(2**128), 2**128))
    audits = []
    for adversary in lineup(setup.horizon, random):
        with at(f"against {adversary}"):
            game = _played(factory, adversary, setup, loss, random)
            plays, _, losses = zip(*game)
            audit = Regret(setup.domain, losses, plays).audit(bound, G=setup.G)
        if audit.verdict != "holds":
            # A file cannot carry the caller's function, so its interval is measured again instead.
            question = ["--audit"] if bounds else ["--interval", str(audit.s), str(audit.t)]
            replay = _saved(Scenario(setup, losses), plays, question, save)
            raise AssertionError(f"{audit.verdict.upper()}: {_words(adversary, audit)}\n{replay}")
        audits.append((adversary, audit))
    report = _report(audits)
    print(report["summary"])
    if report["tests_nothing"]:
        warnings.warn(_NOTHING_TESTED, stacklevel=2)
    return report


def _game_of(bounds: Bounds | None, given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of the game's `Setup`: a `Bounds`' own, or else the caller's and defaults."""
    given = {name: value for name, value in given.items() if value is not None}
    if bounds is None:
        defaults = {"domain": Box([0], [1]), "G": 1, "horizon": _DEFAULT_HORIZON}
        return defaults | {"algorithm": Basic()} | given
    if given:
        raise InputError(f"a Bounds describes its own game, so give {', '.join(given)} only to it")
    return {
        "algorithm": bounds.algorithm,
        "expert": bounds.expert,
        "domain": bounds.domain or Box([0], [bounds.D]),
        "G": bounds.G,
        "D": bounds.D,
        "horizon": bounds.horizon,
    }


def _played(
    factory: Callable[[dict[str, Any]], Any],
    adversary: Adversary,
    setup: Setup,
    kind: str,
    random: Random,
) -> list[Move]:
    """One game of a new learner, on losses of that kind, along a random diameter."""
    __tracebackhide__ = True
    diameter = random_diameter(setup.domain, random)

    def loss_toward(target: Number) -> Loss:
        loss = diameter.loss_toward(target, kind, setup.G, setup.D)
        with at(f"loss={kind!r}"):
            setup.admit(loss, t=1)
        return loss

    candidate = _Candidate(factory, setup)
    try:
        candidate.start()
        return list(moves(candidate, adversary, setup, diameter, loss_toward))
    except Crash as crash:
        raise AssertionError(f"against {adversary}, in round {candidate.t}: {crash}") from crash


class _Candidate:
    """A factory's learner, which works on the protocol's plain data, as a `Player`."""

    def __init__(self, factory: Callable[[dict[str, Any]], Any], setup: Setup) -> None:
        self._learner = Factory(factory)
        self._setup = setup
        self.t = 1

    def start(self) -> None:
        self._ask("start", **setup_fields(self._setup, to_float))

    def predict(self) -> Vector:
        try:
            return read_point(self._ask("predict").get("x"), self._setup.domain.dimension)
        except InputError as error:
            raise Crash(str(error)) from None

    def update(self, loss: Loss) -> None:
        self._ask("update", loss=describe(loss, to_float))
        self.t += 1

    def _ask(self, op: str, **fields: Any) -> Mapping[str, Any]:
        self._learner.send(op, json.dumps({"op": op, **fields}))
        reply = self._learner.receive()
        if "skip" in reply:  # All the games are alike, so to skip one is to test nothing.
            raise Crash(f"it declined the game: {reply['skip']}")
        return reply


def _words(adversary: Adversary, audit: Audit) -> str:
    """The interval with the highest ratio of regret to bound, as a sentence."""
    return (
        f"against {adversary}, the regret on [{audit.s}, {audit.t}] is "
        f"{brief(audit.regret.lower, 6)}, and the bound is {brief(audit.bound, 6, +1)}."
    )


def _saved(
    scenario: Scenario,
    plays: Sequence[Vector],
    question: Sequence[str],
    folder: str | os.PathLike[str] | None,
) -> str:
    """Save a game and its plays, and give the `eflh regret` command that asks this of them."""
    place = Path(folder or tempfile.mkdtemp(prefix="eflh-"))
    game, log = place / "eflh-regret-game.json", place / "eflh-regret-plays.jsonl"
    lines = (json.dumps({"x": list(map(exact_text, x))}) + "\n" for x in plays)
    try:
        write_atomically(game, scenario_text(scenario).encode())
        write_atomically(log, "".join(lines).encode())
    except InputError as error:  # The verdict matters more than the files.
        return f"The game was not saved: {error}"
    command = ["eflh", "regret", str(game), "--plays", str(log), *question]
    return f"Replay: {shlex.join(command)}"


def _report(audits: Sequence[tuple[Adversary, Audit]]) -> dict[str, Any]:
    """What a pass has shown."""
    comparisons = sum(audit.comparisons for _, audit in audits)
    below_trivial = sum(audit.below_trivial or 0 for _, audit in audits)
    adversary, closest = max(audits, key=lambda pair: pair[1].ratio.upper)
    summary = (
        f"PASS: {len(audits)} games, and {comparisons:,} comparisons, of which {below_trivial:,} "
        f"had a bound below the trivial one.\nClosest call: {_words(adversary, closest)}"
    )
    return {
        "games": len(audits),
        "comparisons": comparisons,
        "below_trivial": below_trivial,
        "tests_nothing": not below_trivial,
        "highest_ratio": to_float(closest.ratio.upper),
        "summary": summary if below_trivial else _NOTHING_TESTED,
    }
