"""A check's simplest failure: does it stand alone, what does it play like, how small can it be?"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..errors import InputError
from ..protocol.digits import Printed
from ..scenario.format import Scenario, fields_text, scenario_fields
from ..text_files import write_atomically
from .accuracy import largest_error
from .candidates import Candidate, Crash, Hang
from .compare import Divergence
from .conformance import Dialogue, Result, Skip, play
from .resemblance import Observation, Resemblance, resemblance
from .shrink import shrink, truncated
from .stability import could_be_rounding
from .styles import PLAIN
from .suite import NEED_BINARY64, OWN, Case
from .tolerances import TOLERANCE

SECONDS_ALLOWED = 10  # for shrinking, and again for the comparison with the known mistakes
_MOST_ROUNDS = 2_000  # A failure that comes later is only cut short.
# To tell mistakes apart, so many failures are played for so many rounds past their divergence.
_FAILURES_PLAYED_ON = 6
_ROUNDS_PLAYED_ON = 64


@dataclass(frozen=True)
class Diagnosis:
    """One failure, made small. After a crash, it is only cut short."""

    result: Result
    scenario: Scenario
    divergence: Divergence | None = None
    resembles: Resemblance = field(default_factory=Resemblance)
    could_be_rounding: bool = False  # whether a correct program could differ as much here
    ran_out_of_time: bool = False  # while it was being shrunk
    only_in_its_style: bool = False  # whether the same game passed when it was sent plainly
    leak: str | None = None  # the evidence that the case depends on the games before it
    shown_by: Sequence[str] = ()  # ids that show the failure, where no scenario file can
    saved: Path | None = None
    why_unsaved: str | None = None


def start_timer() -> Callable[[], bool]:
    """A function that is true for the next `SECONDS_ALLOWED` seconds."""
    deadline = time.monotonic() + SECONDS_ALLOWED
    return lambda: time.monotonic() < deadline


def diagnose(
    candidate: Candidate, results: Sequence[Result], folder: Callable[[], Path]
) -> Diagnosis | None:
    """Explain the simplest failure, if there is one, and save it as a scenario in `folder()`."""
    failure = _simplest_failure(results)
    if failure is None:
        return None
    case = failure.case
    diagnosis = Diagnosis(failure, truncated(case.scenario, failure.round), failure.divergence)
    replays = _Replays(candidate, results)
    if failure.round > _MOST_ROUNDS:
        diagnosis = replace(diagnosis, ran_out_of_time=failure.status == "wrong")
    elif not failure.hung:
        shown_by = replays.cases_that_show_a_leak(failure)
        if shown_by is not None:
            leak = "it failed, and the first game, which had passed, fails when it is played again."
            if candidate.restarts:
                leak = "it failed after other games, but passes in a fresh process."
            return replace(diagnosis, leak=leak, shown_by=shown_by)
        if failure.status == "wrong" and case.style is PLAIN:
            diagnosis = replace(replays.shrunk(diagnosis), resembles=replays.resemblance(failure))
    if case.style is not PLAIN:  # A scenario file cannot say how it is to be sent.
        passed = {result.case.id for result in results if result.status == "passed"}
        return replace(diagnosis, only_in_its_style=case.plain_id in passed, shown_by=[case.id])
    path = folder() / f"eflh-failure-{case.id}.json"
    try:
        write_atomically(path, fields_text(scenario_fields(diagnosis.scenario)).encode())
    except InputError as error:  # The verdict matters more than the file.
        return replace(diagnosis, why_unsaved=str(error))
    return replace(diagnosis, saved=path)


def _simplest_failure(results: Sequence[Result]) -> Result | None:
    """The wrong case that fails soonest, or else the first crash.

    It avoids other styles, and numbers so extreme that they would suggest a problem of precision.
    """

    def complexity(result: Result) -> tuple[int, ...]:
        is_unusual = result.case.style is not PLAIN
        if result.status == "crashed":
            return is_unusual, True
        dimension = result.case.scenario.setup.domain.dimension
        is_extreme = result.case.kind in NEED_BINARY64
        return is_unusual, False, is_extreme, bool(result.judged.rounding), result.round * dimension

    # A crash at a plain `start` has no rounds to save.
    failures = [
        result
        for result in results
        if result.status in ("wrong", "crashed")
        if result.round or result.case.style is not PLAIN
    ]
    if failures and failures[0].case.style is not PLAIN:  # It may have spoiled the later cases.
        return failures[0]
    return min(failures, key=complexity, default=None)


class _Replays:
    """More games with a candidate that has failed. A hang ends them."""

    def __init__(self, candidate: Candidate, results: Sequence[Result]) -> None:
        self._candidate = candidate
        self._results = results
        self._has_hung = any(result.hung for result in results)
        self._printed = Printed()
        self._in_time: Callable[[], bool] = lambda: True

    def _again(self, result: Result, afresh: bool = False, case: Case | None = None) -> Result:
        """Play the result's case, or another in its place. `afresh` restarts the candidate."""
        if self._has_hung or not self._in_time():
            return Result(result.case, "not_run")
        if afresh:
            self._candidate.reset()
        case = case or result.case
        again = play(self._candidate, case, result.tolerance, self._printed, self._in_time)
        self._has_hung = again.hung
        return again

    def cases_that_show_a_leak(self, failure: Result) -> list[str] | None:
        """None unless state leaks between games. Otherwise the ids that show it, if any do."""
        position = self._results.index(failure)
        before = [result for result in self._results[:position] if result.round]
        if not before:
            return None
        if not self._candidate.restarts:  # Then see whether a game that passed still does.
            first = before[0]
            return [] if first.status == "passed" and self._again(first).why else None
        if self._again(failure, afresh=True).status != "passed":
            return None
        for earlier in (before[0], before[-1]):
            if earlier.round <= _MOST_ROUNDS:
                self._again(earlier, afresh=True)
                if self._again(failure).status == failure.status:
                    return [earlier.case.id, failure.case.id]
        return []

    def shrunk(self, diagnosis: Diagnosis) -> Diagnosis:
        """The same diagnosis, with a smaller scenario on which the candidate is still wrong."""
        failure = diagnosis.result
        assert failure.divergence is not None
        self._in_time = start_timer()

        def divergence_in(scenario: Scenario, afresh: bool = False) -> Divergence | None:
            judged = self._again(failure, afresh, Case(failure.case.id, scenario)).judged
            # A smaller case must not trade a real fault for one of rounding.
            is_alike = failure.judged.rounding or judged.rounding != "digits"
            return judged.found if is_alike else None

        # The built-in cases are known to be fair, and only a user's own may not be.
        if failure.case.id == OWN and could_be_rounding(diagnosis.scenario, failure.divergence.gap):
            diagnosis = replace(diagnosis, could_be_rounding=True)
        small, found = shrink(diagnosis.scenario, failure.divergence, divergence_in, self._in_time)
        diagnosis = replace(diagnosis, ran_out_of_time=not self._in_time())
        # The saved case must fail in a fresh process, and must pass once the program is mended.
        can_replay = self._in_time() and self._candidate.restarts
        if can_replay and divergence_in(small, afresh=True) != found:
            return diagnosis
        if small != diagnosis.scenario and not diagnosis.could_be_rounding:
            is_fair = largest_error(small) <= max(failure.tolerance, TOLERANCE)
            if not is_fair:
                return diagnosis
        return replace(diagnosis, scenario=small, divergence=found)

    def resemblance(self, failure: Result) -> Resemblance:
        """The known mistakes that fit this failure, and every other play that was seen."""
        self._in_time = start_timer()
        plain = [result for result in self._results if result.plays and result.case.style is PLAIN]
        wrong = [r for r in plain if r.status == "wrong" and r.round <= _MOST_ROUNDS]
        spread = wrong[:: max(1, len(wrong) // _FAILURES_PLAYED_ON)]
        chosen = [failure, *(r for r in spread if r is not failure)][:_FAILURES_PLAYED_ON]
        chosen_ids = {result.case.id for result in chosen}
        others = [
            Observation(r.case.scenario, r.plays, r.tolerance, r.case.aimed_at)
            for r in plain
            if r.case.id not in chosen_ids
        ]
        return resemblance(list(map(self._played_on, chosen)), others, self._in_time)

    def _played_on(self, failure: Result) -> Observation:
        """The plays of a failed case, some way past the round in which it failed."""
        scenario = failure.case.scenario
        longer = Case(failure.case.id, truncated(scenario, failure.round + _ROUNDS_PLAYED_ON))
        plays = []
        try:
            for reply in () if self._has_hung else Dialogue(self._candidate, longer):
                if not self._in_time():
                    break
                plays.append(reply.x)
        except (Skip, Crash) as stop:
            self._has_hung = isinstance(stop, Hang)
        return Observation(scenario, max(plays, failure.plays, key=len), failure.tolerance)
