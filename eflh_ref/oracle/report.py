"""What a check found, for a person and for a program."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..arithmetic.rationals import Number, fraction_text
from ..scenario.format import scenario_fields
from .compare import Divergence
from .conformance import Result
from .coverage import covered, not_covered
from .diagnosis import BUDGET, Diagnosis
from .mistakes.catalogue import MISTAKES
from .suite import BEYOND_SINGLE, PARTS, Part

_STATUSES = ("passed", "wrong", "crashed", "skipped", "not_run")
_LISTED = 4
_FAULTS = {
    "schedule": "the schedule",
    "expert": "an expert's start or step",
    "weight": "a weight",
    "play": "the play",
}


ROUNDING = (
    "Rounding could explain every difference that was seen. If it is rounding, print more digits, "
    "or set the tolerance (--float32, --tolerance)."
)
TESTS_NOTHING = (
    "This scenario tests nothing: the reference never moves from its start by more than the "
    "tolerance, so a learner that never moves agrees too. The steps shrink with G, which one "
    "large loss can set."
)


def explain(found: Divergence, mistakes: Sequence[str], steady: bool) -> Iterator[str]:
    """The lines that follow a divergence."""
    yield f"At fault: {_FAULTS[found.fault]} ({found.line})."
    if found.fault == "play" and not found.saw_experts:
        yield 'Add "experts" to each play, to learn if a schedule, weight or step is behind it.'
    for name in mistakes:
        yield f"It plays like the known mistake {name}: {MISTAKES[name].words}."
    if not steady:
        yield (
            "This scenario nears a kink or amplifies rounding, so a correct floating-point "
            "program could differ here too. The built-in cases do neither."
        )


def _named(parts: set[Part]) -> list[str]:
    return [f"{kind} {name}" for kind in PARTS for k, name in sorted(parts) if k == kind]


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _paragraphs(*blocks: Iterable[str]) -> str:
    return "".join(f"{text}\n\n" for text in map("\n".join, blocks) if text)


@dataclass(frozen=True)
class Report:
    """`replay` turns the saved scenario's path, or some ids, into the words that run it again."""

    results: Sequence[Result]
    tolerance: Number
    replay: Callable[[Path | Sequence[str]], str]
    diagnosis: Diagnosis | None = None

    def having(self, *statuses: str) -> list[Result]:
        return [result for result in self.results if result.status in statuses]

    @property
    def ok(self) -> bool:
        return bool(self.having("passed")) and not self.having("wrong", "crashed", "not_run")

    def _parts(self, *statuses: str) -> set[Part]:
        return {part for result in self.having(*statuses) for part in result.case.parts}

    def untested(self) -> list[str]:
        """The parts that only skipped cases have."""
        return _named(self._parts("skipped") - self._parts("passed", "wrong"))

    @property
    def tests_nothing(self) -> bool:
        return self.ok and not any(result.judged.moved for result in self.results)

    @property
    def may_be_rounding(self) -> bool:
        """Too few digits, or single precision, would give all of these results."""
        failed = self.having("wrong", "crashed")
        if not failed or (self.diagnosis and (self.diagnosis.mistakes or self.diagnosis.leaks)):
            return False
        if all(result.judged.rounding == "digits" for result in failed):
            return True
        # Single precision spoils nearly every case, and some of them entirely.
        fair = [
            r for r in self.having("passed", "wrong", "crashed") if r.case.kind not in BEYOND_SINGLE
        ]
        explained = [result.judged.rounding for result in fair if result.status != "passed"]
        return all(explained) and 2 * len(explained) > len(fair)

    def as_json(self) -> dict[str, Any]:
        cases = [
            {
                "id": result.case.id,
                "status": result.status,
                "why": result.why,
                "divergence": result.divergence and result.divergence.as_json(),
            }
            for result in self.results
        ]
        return {
            **{status: len(self.having(status)) for status in _STATUSES},
            "ok": self.ok,
            "tolerance": fraction_text(self.tolerance),
            "untested": self.untested(),
            "covered": covered(self.having("passed")),
            "not_covered": not_covered(self.having("passed")),
            "tests_nothing": self.tests_nothing,
            "may_be_rounding": self.may_be_rounding,
            "failure": self.diagnosis and self._failure(self.diagnosis),
            "cases": cases,
        }

    def _failure(self, diagnosis: Diagnosis) -> dict[str, Any]:
        return {
            "id": diagnosis.result.case.id,
            "divergence": diagnosis.divergence and diagnosis.divergence.as_json(),
            "plays_like": list(diagnosis.mistakes),
            "scenario": scenario_fields(diagnosis.scenario),
            "saved": diagnosis.saved and str(diagnosis.saved),
            "replay": self._replay(diagnosis),
            "state_leaks": bool(diagnosis.leaks),
        }

    def _replay(self, diagnosis: Diagnosis) -> str | None:
        has_ids = not any(name.startswith(("seed", "long")) for name in diagnosis.shown_by)
        what = diagnosis.saved or (diagnosis.shown_by if has_ids else ())
        return self.replay(what) if what else None

    def __str__(self) -> str:
        return self.findings() + self.conclusion()

    def findings(self) -> str:
        """What is known before the diagnosis."""
        return _paragraphs(self._listed("wrong"), self._listed("crashed"), self._skips())

    def conclusion(self) -> str:
        counts = [f"{len(self.having(status))} {status}" for status in _STATUSES[:4]]
        if left := len(self.having("not_run")):
            counts.append(f"{left} not run, since the candidate hung or kept crashing")
        word = "NOTHING TESTED" if self.tests_nothing else "PASS" if self.ok else "FAIL"
        verdict = f"{word}: {', '.join(counts)}."
        if not self.having("passed", "wrong", "crashed"):
            verdict += " Nothing was tested."
        remarks = [ROUNDING] if self.may_be_rounding else []
        if self.tests_nothing:
            remarks = [TESTS_NOTHING]
        elif self.ok:
            passed = self.having("passed")
            missing = "; ".join(not_covered(passed))
            verdict = f"Covered: {'; '.join(covered(passed))}.\nNot covered: {missing}.\n{verdict}"
        return _paragraphs(self._story(), remarks) + verdict

    def _listed(self, status: str) -> Iterator[str]:
        results = self.having(status)
        for result in results[:_LISTED]:
            why = " ".join(str(result.why).split())
            yield f"{status}: {result.case.id}: {why if why.isprintable() else repr(why)}"
        if len(results) > _LISTED:
            yield f"{status}: {len(results) - _LISTED} more"
        if len(results) > 2:
            common = set.intersection(*(result.case.parts for result in results))
            played = self.having("passed", "wrong", "crashed")
            everywhere = set.intersection(*(result.case.parts for result in played))
            if shared := _named(common - everywhere):
                yield f"Every {status} case has: {', '.join(shared)}."

    def _skips(self) -> Iterator[str]:
        reasons = Counter(result.why for result in self.having("skipped"))
        for why, count in reasons.most_common(_LISTED):
            yield f"skipped: {_plural(count, 'case')}: {why!r}"
        if untested := self.untested():
            yield f"The skips left untested: {', '.join(untested)}."
        elif reasons:
            yield "Each part of the skipped cases was tested, but in other combinations."

    def _story(self) -> Iterator[str]:
        if not (diagnosis := self.diagnosis):
            return
        scenario, found, name = diagnosis.scenario, diagnosis.divergence, diagnosis.result.case.id
        if diagnosis.leaks:
            yield f"{name}: {diagnosis.leaks}"
            yield "  So state leaks between games, or the plays are random. Reset it all at start."
        else:
            yield (
                f"{name}, shrunk to {_plural(len(scenario.losses), 'round')} in "
                f"{_plural(scenario.setup.domain.dimension, 'dimension')}:"
            )
        if found and not diagnosis.leaks:
            yield f"  In {found}."
            yield from (
                f"  {line}" for line in explain(found, diagnosis.mistakes, diagnosis.steady)
            )
        if diagnosis.unfinished:
            yield f"  Shrinking it further would take more than its budget of {BUDGET} s."
        if replay := self._replay(diagnosis):
            yield f"  Replay: {replay}"
        elif diagnosis.unsaved:
            yield f"  Not saved: {diagnosis.unsaved}"
