"""A check's simplest failure: does it stand alone, what does it play like, how small can it be?"""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path

from ..arithmetic.rationals import Number
from ..errors import InputError
from ..scenario.format import Scenario, fields_text, scenario_fields
from ..tables.digits import Printed
from ..tables.replies import Reply
from ..text_files import write_atomically
from .candidates import Candidate, Crash, Hang
from .compare import Divergence, plays_like
from .conformance import Dialogue, Result, Skip, play
from .shrink import shrink, truncated
from .suite import Case
from .vectors.cases import is_steady

BUDGET = 10  # seconds, for naming and shrinking
_MOST_ROUNDS = 2_000  # a failure that comes later is only cut short
_ROUNDS_PAST = 64  # played past the first difference, to tell one mistake from another
_WITNESSES = 6  # the most failures that are consulted for that
_LEAKS = {
    True: "it failed after other games, but passes in a fresh process.",
    False: "it failed, and the first game, which had passed, fails when it is played again.",
}


@dataclass(frozen=True)
class Diagnosis:
    """One failure, made small. After a crash, it is only cut short."""

    result: Result
    scenario: Scenario
    divergence: Divergence | None = None
    mistakes: Sequence[str] = ()
    steady: bool = True
    unfinished: bool = False  # the budget ran out
    leaks: str | None = None  # the evidence that the case depends on the games before it
    shown_by: Sequence[str] = ()  # cases that show the leak, if played in this order
    saved: Path | None = None
    unsaved: str | None = None


def budget() -> Callable[[], bool]:
    """A function that is true until the time is up."""
    deadline = time.monotonic() + BUDGET
    return lambda: time.monotonic() < deadline


def diagnose(
    candidate: Candidate, results: Sequence[Result], tolerance: Number, folder: Callable[[], Path]
) -> Diagnosis | None:
    """Shrink the wrong case that fails soonest, or else cut short the first crash; and save it."""
    wrong = sorted(
        (result for result in results if result.status == "wrong"),
        key=lambda r: (bool(r.judged.rounding), r.round, r.case.scenario.setup.domain.dimension),
    )
    crashed = [result for result in results if result.status == "crashed" and result.round]
    if not (failures := wrong or crashed):
        return None
    first, again = failures[0], _Again(candidate, tolerance, results)
    diagnosis = Diagnosis(first, truncated(first.case.scenario, first.round), first.divergence)
    if first.round > _MOST_ROUNDS:
        diagnosis = replace(diagnosis, unfinished=bool(wrong))
    elif not first.hung and (shown_by := again.leak(first)) is not None:
        return replace(diagnosis, leaks=_LEAKS[candidate.restarts], shown_by=shown_by)
    elif wrong:
        diagnosis = again.examined(diagnosis, wrong)
    path = folder() / f"eflh-failure-{first.case.id}.json"
    try:
        write_atomically(path, fields_text(scenario_fields(diagnosis.scenario)).encode())
    except InputError as error:  # the verdict matters more than the file
        return replace(diagnosis, unsaved=str(error))
    return replace(diagnosis, saved=path)


class _Again:
    """More games with a candidate that has failed. A hang ends them."""

    def __init__(self, candidate: Candidate, tolerance: Number, results: Sequence[Result]) -> None:
        self.candidate, self.tolerance, self.results = candidate, tolerance, results
        self.hung = any(result.hung for result in results)
        self.printed = Printed()
        self.in_time: Callable[[], bool] = lambda: True

    def play(self, case: Case, afresh: bool = False) -> Result:
        if self.hung or not self.in_time():
            return Result(case, "not_run")
        if afresh:
            self.candidate.reset()
        result = play(self.candidate, case, self.tolerance, self.printed, self.in_time)
        self.hung = result.hung
        return result

    def leak(self, failure: Result) -> list[str] | None:
        """If state leaks between games, the cases that show it, as far as they are known."""
        before = [r for r in self.results[: self.results.index(failure)] if r.round]
        if not before:
            return None
        if not self.candidate.restarts:  # then see whether a game that passed still does
            return [] if before[0].status == "passed" and self.play(before[0].case).why else None
        if self.play(failure.case, afresh=True).status != "passed":
            return None
        for earlier in (before[0], before[-1]):
            if earlier.round <= _MOST_ROUNDS:
                self.play(earlier.case, afresh=True)
                if self.play(failure.case).status == failure.status:
                    return [earlier.case.id, failure.case.id]
        return []

    def replies(self, result: Result) -> list[Reply]:
        seen: list[Reply] = []
        longer = truncated(result.case.scenario, result.round + _ROUNDS_PAST)
        with suppress(Skip):
            try:
                dialogue = () if self.hung else Dialogue(self.candidate, longer)
                seen.extend(takewhile(lambda _: self.in_time(), dialogue))
            except Crash as crash:
                self.hung = isinstance(crash, Hang)
        return seen

    def examined(self, plain: Diagnosis, wrong: Sequence[Result]) -> Diagnosis:
        first, self.in_time = plain.result, budget()

        def like(result: Result) -> list[str]:
            seen = self.replies(result)
            return plays_like(result.case.scenario, seen, self.tolerance, self.in_time)

        def departs(scenario: Scenario, afresh: bool = False) -> Divergence | None:
            judged = self.play(Case(first.case.id, scenario), afresh).judged
            # A smaller case must not trade a real fault for one of rounding.
            is_alike = first.judged.rounding or judged.rounding != "digits"
            return judged.found if is_alike else None

        mistakes = like(first)
        assert first.divergence is not None
        small, found = shrink(plain.scenario, first.divergence, departs, self.in_time)
        if self.in_time() and self.candidate.restarts and departs(small, afresh=True) != found:
            small, found = plain.scenario, first.divergence  # the replay must fail too
        for other in wrong[:: -max(1, len(wrong) // _WITNESSES)][:_WITNESSES]:
            # Several mistakes can agree on one case, and one can show only in another's experts.
            if len(mistakes) != 1 and other is not first and other.round <= _MOST_ROUNDS:
                also = like(other)
                mistakes = [name for name in mistakes if name in also] or mistakes or also
        # Only a user's scenario gets the warning: the exact-kink vectors are safe for floats.
        steady = first.case.id != "scenario" or is_steady(plain.scenario)
        return Diagnosis(first, small, found, mistakes, steady, not self.in_time())
