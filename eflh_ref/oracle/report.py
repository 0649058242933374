"""What a check found, for a person and for a program."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..arithmetic.rationals import Number, brief, fraction_text
from ..files.scenario import scenario_fields
from .compare import FLOAT32_TOLERANCE, Divergence
from .conformance import Diagnosis, Result
from .mistakes.catalogue import MISTAKES
from .suite import PARTS, Part

_STATUSES = ("passed", "wrong", "crashed", "skipped", "not_run")
_LISTED = 4
_FAULTS = {
    "schedule": "the schedule",
    "expert": "an expert's start or step",
    "weight": "a weight",
    "play": "the play",
}


def explain(found: Divergence, mistakes: Sequence[str], gap: Number, steady: bool) -> Iterator[str]:
    """The lines that follow a divergence."""
    yield f"At fault: {_FAULTS[found.fault]} ({found.line})."
    if found.fault == "play" and not found.saw_experts:
        yield 'Add "experts" to each play, to learn if a schedule, weight or step is behind it.'
    for name in mistakes:
        yield f"It plays like the known mistake {name}: {MISTAKES[name].words}."
    if not mistakes and 0 < gap <= 10 * FLOAT32_TOLERANCE:
        yield (
            f"No play of this case is off by more than {brief(gap, 2, +1)}·D. If that is "
            "rounding, print more digits, or set the tolerance (--float32, --tolerance)."
        )
    if not steady:
        yield (
            "This scenario nears a kink or amplifies rounding, so a correct floating-point "
            "program could differ here too. The built-in cases do neither."
        )


def _named(parts: set[Part]) -> list[str]:
    return [f"{kind} {name}" for kind in PARTS for k, name in sorted(parts) if k == kind]


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


@dataclass(frozen=True)
class Report:
    """`replay` turns the saved scenario's path into the words that run it again."""

    results: Sequence[Result]
    tolerance: Number
    diagnosis: Diagnosis | None
    replay: Callable[[Path], str]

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
            "replay": diagnosis.saved and self.replay(diagnosis.saved),
        }

    def __str__(self) -> str:
        counts = [f"{len(self.having(status))} {status}" for status in _STATUSES[:4]]
        if left := len(self.having("not_run")):
            counts.append(f"{left} not run, since the candidate hung or kept crashing")
        verdict = f"{'PASS' if self.ok else 'FAIL'}: {', '.join(counts)}."
        if not self.having("passed", "wrong", "crashed"):
            verdict += " Nothing was tested."
        blocks = [self._listed("wrong"), self._listed("crashed"), self._skips(), self._story()]
        return "\n\n".join([*filter(None, map("\n".join, blocks)), verdict])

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
        scenario, found = diagnosis.scenario, diagnosis.divergence
        yield (
            f"{diagnosis.result.case.id}, shrunk to {_plural(len(scenario.losses), 'round')} in "
            f"{_plural(scenario.setup.domain.dimension, 'dimension')}:"
        )
        if found:
            yield f"  In {found}."
            for line in explain(found, diagnosis.mistakes, diagnosis.gap, diagnosis.steady):
                yield f"  {line}"
        if diagnosis.saved:
            yield f"  Replay: {self.replay(diagnosis.saved)}"
        else:
            yield f"  Not saved: {diagnosis.unsaved}"
