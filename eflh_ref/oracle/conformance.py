"""Playing cases against a candidate, and diagnosing its simplest failure."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..arithmetic.rationals import Number, exact_text
from ..errors import InputError, quote
from ..files.replies import Reply, read_reply
from ..files.scenario import Scenario, describe, fields_text, scenario_fields, setup_fields
from ..files.text import Numeral, write_atomically
from ..files.trace import run
from ..setting.losses import Loss
from .candidates import Candidate, Crash, Hang
from .cases import steady_trace
from .compare import Divergence, first_divergence, largest_gap, plays_like
from .shrink import shrink, truncated
from .suite import Case

_CRASHES_IN_A_ROW = 5
_ROUNDS_PAST = 64  # played past the first difference, to tell one mistake from another
_WITNESSES = 6  # the most failures that are consulted for that


class _Skip(Exception):
    pass


@dataclass(frozen=True)
class Result:
    """`status` is "passed", "wrong", "crashed", "skipped" or "not_run"."""

    case: Case
    status: str
    why: str | None = None
    divergence: Divergence | None = None
    round: int = 0  # the last one that was begun


@dataclass(frozen=True)
class Diagnosis:
    """One failure, made small. After a crash, it is only cut short."""

    result: Result
    scenario: Scenario
    divergence: Divergence | None = None
    mistakes: Sequence[str] = ()
    gap: Number | None = None  # the largest error of a play, in units of D
    steady: bool = True
    saved: Path | None = None
    unsaved: str | None = None


def _sent(q: Number) -> Numeral:
    """With a point, so that a typed language reads every real number as one."""
    text = exact_text(q)
    return Numeral(text if "." in text else f"{text}.0")


class _Dialogue:
    """The candidate's replies to one scenario."""

    def __init__(self, candidate: Candidate, scenario: Scenario) -> None:
        self.candidate, self.scenario, self.round = candidate, scenario, 0

    def __iter__(self) -> Iterator[Reply]:
        self._tell({"op": "start", **setup_fields(self.scenario.setup, _sent)})
        for t, loss in enumerate(self.scenario.losses, 1):
            self.round = t
            yield self._predict()
            self._update(loss)

    def _update(self, loss: Loss) -> None:
        self._tell({"op": "update", "loss": describe(loss, _sent)})

    def _predict(self) -> Reply:
        reply = self._ask({"op": "predict"})
        try:
            return read_reply(reply, self.scenario.setup.domain.dimension)
        except InputError as error:
            raise self._crash("predict", str(error)) from None

    def _tell(self, message: Mapping[str, Any]) -> None:
        if (reply := self._ask(message)).get("ok") not in (True, [True]):  # R boxes a scalar
            fields = ", ".join(map(quote, list(reply)[:5])) or "none"
            raise self._crash(
                message["op"], f'expected {{"ok": true}}, but the fields are {fields}'
            )

    def _ask(self, message: Mapping[str, Any]) -> Mapping[str, Any]:
        try:
            reply = self.candidate.ask(message)
        except Crash as crash:
            raise self._crash(message["op"], str(crash), type(crash)) from None
        if "skip" in reply:  # also at `update`, since `start` does not tell the losses
            raise _Skip(str(reply["skip"])[:200])
        return reply

    def _crash(self, op: str, why: str, kind: type[Crash] = Crash) -> Crash:
        self.candidate.reset()
        return kind(f"at {op}{f' of round {self.round}' if self.round else ''}: {why}")


def _play(candidate: Candidate, case: Case, tolerance: Number) -> tuple[Result, bool]:
    """The result, and whether the candidate hung."""
    dialogue = _Dialogue(candidate, case.scenario)
    try:
        found = first_divergence(case.scenario.setup, run(case.scenario), dialogue, tolerance)
    except _Skip as skip:
        return Result(case, "skipped", str(skip)), False
    except Crash as crash:
        return Result(case, "crashed", str(crash), round=dialogue.round), isinstance(crash, Hang)
    status, why = ("wrong", str(found)) if found else ("passed", None)
    return Result(case, status, why, found, dialogue.round), False


def play_all(candidate: Candidate, cases: Iterable[Case], tolerance: Number) -> list[Result]:
    """A hang, or a run of crashes, ends the check: the remaining cases are not run."""
    results, crashes = [], 0
    for case in cases:
        if crashes >= _CRASHES_IN_A_ROW:
            results.append(Result(case, "not_run"))
            continue
        result, hung = _play(candidate, case, tolerance)
        crashes = _CRASHES_IN_A_ROW if hung else crashes + 1 if result.status == "crashed" else 0
        results.append(result)
    return results


def diagnose(
    candidate: Candidate, results: Sequence[Result], tolerance: Number, folder: Callable[[], Path]
) -> Diagnosis | None:
    """Shrink the wrong case that fails soonest, or else cut short the first crash; and save it."""
    wrong = sorted(
        (result for result in results if result.status == "wrong"),
        key=lambda result: (result.round, result.case.scenario.setup.domain.dimension),
    )
    crashed = [result for result in results if result.status == "crashed" and result.round]
    if wrong:
        diagnosis = _examined(candidate, wrong, tolerance)
    elif crashed:
        diagnosis = Diagnosis(crashed[0], truncated(crashed[0].case.scenario, crashed[0].round))
    else:
        return None
    path = folder() / f"eflh-failure-{diagnosis.result.case.id}.json"
    try:
        write_atomically(path, fields_text(scenario_fields(diagnosis.scenario)).encode())
    except InputError as error:  # the verdict matters more than the file
        return replace(diagnosis, unsaved=str(error))
    return replace(diagnosis, saved=path)


def _examined(candidate: Candidate, wrong: Sequence[Result], tolerance: Number) -> Diagnosis:
    first, hung = wrong[0], False

    def replies(result: Result) -> list[Reply]:
        nonlocal hung
        seen: list[Reply] = []
        with suppress(_Skip):
            try:
                longer = truncated(result.case.scenario, result.round + _ROUNDS_PAST)
                seen.extend(() if hung else _Dialogue(candidate, longer))
            except Crash as crash:
                hung = isinstance(crash, Hang)
        return seen

    def departs(scenario: Scenario) -> Divergence | None:
        nonlocal hung
        if hung:
            return None
        result, hung = _play(candidate, Case(first.case.id, scenario), tolerance)
        return result.divergence

    scenario, seen = first.case.scenario, replies(first)
    mistakes = plays_like(scenario, seen, tolerance)
    for other in wrong[:: -max(1, len(wrong) // _WITNESSES)][:_WITNESSES]:
        # Several mistakes can agree on one case, and one can show only in the experts of another.
        if len(mistakes) != 1 and other is not first:
            also = plays_like(other.case.scenario, replies(other), tolerance)
            mistakes = [name for name in mistakes if name in also] or mistakes or also
    assert first.divergence is not None
    steady = steady_trace(truncated(scenario, first.round)) is not None
    small, found = shrink(scenario, first.divergence, departs, keep_steady=steady)
    gap = largest_gap(scenario.setup, run(scenario), seen)
    # Only a user's scenario gets the warning: the exact-kink vectors are safe for floats.
    return Diagnosis(first, small, found, mistakes, gap, steady or first.case.id != "scenario")
