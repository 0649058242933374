"""What a check found, for a person and for a program."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from ..arithmetic.formatting import fraction_text
from ..arithmetic.rationals import Number
from ..scenario.format import Scenario, scenario_fields
from ..text_files import printable
from .compare import Divergence
from .conformance import Result, Status
from .coverage import Coverage
from .diagnosis import Diagnosis
from .mistakes.catalogue import MISTAKES
from .resemblance import Resemblance
from .suite import NEED_BINARY64, PARTS, WARM, Case, Part
from .table.steps import steps

_MOST_LISTED = 4  # cases with one status

# What a report says of each step that can be at fault. It names all that could be behind it.
_WORDS_FOR_A_STEP = {
    "schedule": "the schedule",
    "expert's start": "an expert's first point",
    "expert's step": "an expert's gradient, step or projection",
    "first round's weight": "a first weight",
    "newborn's weight": "a newborn's weight, against those of the others",
    "weight's update": "a weight's update, or the rate or the losses in it",
    "sum of the shares": "the shares",
    "play": "the play, since the experts and their shares agree",
}

ROUNDING = (
    "Rounding could explain every difference that was seen. If it is rounding, print more digits, "
    "or set the tolerance (--float32, --tolerance)."
)
_WARM_START = (
    "The paper allows that. To be checked that way, use `eflh check --warm-start`, "
    '`warm_start=True` from pytest, or "warm_start": true in a scenario.'
)
# What a pass says if the reference's play never leaves its start, by whether anything acts.
STILL = {
    False: "This scenario tests next to nothing: no step of the reference is as long as the "
    "tolerance, so a learner that never moves agrees too. The steps shrink with G, which one "
    "large loss can set.",
    True: "The reference's play never leaves its start, so a learner that never moves agrees too. "
    "But its experts take steps, which a projection or the mean undoes, and that was tested.",
}


def anything_acts(scenario: Scenario, tolerance: Number) -> bool:
    """Whether some expert's step or projection matters to a play by more than the tolerance."""
    return any(max(step.effects.values()) > tolerance for step in steps(scenario))


def explain(found: Divergence, resembles: Resemblance, could_be_rounding: bool) -> Iterator[str]:
    """The lines that follow a divergence: what is at fault, and which mistakes it is like."""
    if found.step == "unknown":
        yield (
            'The plays alone cannot show which step is at fault. Add "experts" to each play, to '
            "learn if it is the schedule, a weight or an expert's step."
        )
    elif found.step == "step or weight":
        yield (
            "At fault: an expert's step or projection, or else a weight. The experts' points were "
            "within the tolerance, but far enough off to move a share this much."
        )
    else:
        yield f"At fault: {_WORDS_FOR_A_STEP[found.step]} ({found.line})."
    for name in resembles.mistakes:
        yield f"It plays like the known mistake {name}: {MISTAKES[name].words}."
        if name == "warm-start":
            yield _WARM_START
    if resembles.mistakes and resembles.games_left_out:
        left_out = _plural(resembles.games_left_out, "case")
        yield f"There was no time to compare that with {left_out}, which might rule it out."
    if could_be_rounding:
        yield (
            "This scenario nears a kink or amplifies rounding, so a correct floating-point "
            "program could differ here too. The built-in cases allow for that."
        )


def _names(parts: set[Part]) -> list[str]:
    """The parts in words, such as "expert ons", in the order of `PARTS`."""
    kinds = [*PARTS, WARM[0]]
    in_order = sorted(parts, key=lambda part: (kinds.index(part[0]), part[1]))
    return [f"{kind} {name}" for kind, name in in_order]


def _plural(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _paragraphs(*blocks: Iterable[str]) -> str:
    """Each block of lines that is not empty, followed by a blank line."""
    texts = map("\n".join, blocks)
    return "".join(f"{text}\n\n" for text in texts if text)


@dataclass(frozen=True)
class Report:
    """The results of one check."""

    results: Sequence[Result]
    tolerance: Number  # that the user asked for
    replay: Callable[[Diagnosis], str | None]  # gives the words that show a failure again
    could_test_more: bool = False  # whether `--all` would add cases
    diagnosis: Diagnosis | None = None
    exitfirst: bool = False

    def having(self, *statuses: Status) -> list[Result]:
        """The results with any of these statuses."""
        return [result for result in self.results if result.status in statuses]

    def _cases(self, *statuses: Status) -> list[Case]:
        return [result.case for result in self.having(*statuses)]

    def _parts(self, *statuses: Status) -> set[Part]:
        return {part for case in self._cases(*statuses) for part in case.parts}

    @property
    def ok(self) -> bool:
        """Whether some case passed, and all the others passed or were skipped."""
        return bool(self.having("passed")) and not self.having("wrong", "crashed", "not_run")

    @property
    def untested(self) -> list[str]:
        """The parts that only skipped cases have."""
        return _names(self._parts("skipped") - self._parts("passed", "wrong"))

    @property
    def _is_still(self) -> bool:
        """Whether a learner that never moves would have passed too."""
        return self.ok and not any(result.judged.moved for result in self.results)

    @property
    def tests_nothing(self) -> bool:
        """Whether, besides, no step or projection of the reference had any work to do."""
        acting = (anything_acts(one.case.scenario, one.tolerance) for one in self.having("passed"))
        return self._is_still and not any(acting)

    @property
    def may_be_rounding(self) -> bool:
        """Whether too few digits, or single precision, would give all of these results."""
        failed = self.having("wrong", "crashed")
        diagnosis = self.diagnosis
        if not failed or (diagnosis and (diagnosis.resembles.mistakes or diagnosis.leak)):
            return False
        if all(result.judged.rounding == "digits" for result in failed):
            return True
        # Single precision spoils nearly every case, and some kinds of case entirely.
        played = self.having("passed", "wrong", "crashed")
        fair = [result for result in played if result.case.kind not in NEED_BINARY64]
        explained = [result.judged.rounding for result in fair if result.status != "passed"]
        return all(explained) and 2 * len(explained) > len(fair)

    def as_json(self) -> dict[str, Any]:
        """What `eflh check --json` prints."""
        cases = [
            {
                "id": result.case.id,
                "status": result.status,
                "why": result.why,
                "tolerance": fraction_text(result.tolerance),
                "divergence": result.divergence and result.divergence.as_json(),
            }
            for result in self.results
        ]
        coverage = Coverage(self.results)
        return {
            **{status: len(self.having(status)) for status in get_args(Status)},
            "ok": self.ok,
            "tolerance": fraction_text(self.tolerance),
            "untested": self.untested,
            "covered": coverage.covered(),
            "not_covered": coverage.not_covered(),
            "met": coverage.met,
            "tests_nothing": self.tests_nothing,
            "may_be_rounding": self.may_be_rounding,
            "failure": self.diagnosis and self._failure_as_json(self.diagnosis),
            "cases": cases,
        }

    def _failure_as_json(self, diagnosis: Diagnosis) -> dict[str, Any]:
        """The field `failure` of the JSON report."""
        return {
            "id": diagnosis.result.case.id,
            "divergence": diagnosis.divergence and diagnosis.divergence.as_json(),
            "plays_like": list(diagnosis.resembles.mistakes),
            "cases_not_compared": diagnosis.resembles.games_left_out,
            "scenario": scenario_fields(diagnosis.scenario),
            "saved": diagnosis.saved and str(diagnosis.saved),
            "replay": self.replay(diagnosis),
            "state_leaks": bool(diagnosis.leak),
        }

    def __str__(self) -> str:
        return self.findings() + self.conclusion()

    def findings(self) -> str:
        """The first part of the text, which is known before the diagnosis."""
        return _paragraphs(self._listed("wrong"), self._listed("crashed"), self._skips())

    def conclusion(self) -> str:
        """The rest of the text. Its last line is the verdict."""
        explanation = self._explanation(self.diagnosis) if self.diagnosis else ()
        if self.tests_nothing:
            return _paragraphs([STILL[False]]) + self._verdict("NOTHING TESTED")
        if not self.ok:
            remarks = [ROUNDING] if self.may_be_rounding else []
            return _paragraphs(explanation, remarks) + self._verdict("FAIL")
        lines = [STILL[True]] if self._is_still else []
        lines += Coverage(self.results).lines()
        if self.could_test_more:
            lines.append("--all tests more: every part, condition, order of calls and spelling.")
        return "\n".join([*lines, self._verdict("PASS")])

    def _verdict(self, word: str) -> str:
        """The last line: `word`, such as PASS, and then the counts."""
        statuses: list[Status] = ["passed", "wrong", "crashed", "skipped"]
        counts = [f"{len(self.having(status))} {status}" for status in statuses]
        not_run = len(self.having("not_run"))
        if not_run:
            why = "one failure ends it" if self.exitfirst else "the candidate hung or kept crashing"
            counts.append(f"{not_run} not run, since {why}")
        verdict = f"{word}: {', '.join(counts)}."
        if not self.having("passed", "wrong", "crashed"):
            verdict += " Nothing was tested."
        return verdict

    def _listed(self, status: Status) -> Iterator[str]:
        """The first few cases with this status, and what they all have in common."""
        results = self.having(status)
        for result in results[:_MOST_LISTED]:
            why = " ".join(str(result.why).split())
            yield f"{status}: {result.case.id}: {printable(why)}"
        if len(results) > _MOST_LISTED:
            yield f"{status}: {len(results) - _MOST_LISTED} more"
        if len(results) > 2:
            in_all_of_these = set.intersection(*(result.case.parts for result in results))
            played = self._cases("passed", "wrong", "crashed")
            telling = in_all_of_these - set.intersection(*(case.parts for case in played))
            if telling:
                yield f"Every {status} case has: {', '.join(_names(telling))}."

    def _skips(self) -> Iterator[str]:
        """The commonest reasons for a skip, and what the skips left untested."""
        reasons = Counter(result.why for result in self.having("skipped"))
        for why, count in reasons.most_common(_MOST_LISTED):
            yield f"skipped: {_plural(count, 'case')}: {why!r}"
        if self.untested:
            yield f"The skips left untested: {', '.join(self.untested)}."
        elif reasons:
            yield "Each part of the skipped cases was tested, but in other combinations."

    def _explanation(self, diagnosis: Diagnosis) -> Iterator[str]:
        """The lines about the one failure that was looked into."""
        case = diagnosis.result.case
        if diagnosis.leak:
            yield f"{case.id}: {diagnosis.leak}"
            yield "  So state leaks between games, or the plays are random. Reset it all at start."
        elif case.style.words:
            yield f"{case.id}: in this case, {case.style.words}."
            if diagnosis.only_in_its_style:
                yield "  The same game passed when it was sent in the usual way."
        else:
            rounds = _plural(len(diagnosis.scenario.losses), "round")
            dimensions = _plural(diagnosis.scenario.setup.domain.dimension, "dimension")
            yield f"{case.id}, shrunk to {rounds} in {dimensions}:"
            found = diagnosis.divergence
            if found:
                yield f"  In {found}."
                for line in explain(found, diagnosis.resembles, diagnosis.could_be_rounding):
                    yield f"  {line}"
            if diagnosis.ran_out_of_time:
                yield "  Shrinking it further would take too long."
        replay = self.replay(diagnosis)
        if replay:
            yield f"  Replay: {replay}"
        elif diagnosis.why_unsaved:
            yield f"  Not saved: {diagnosis.why_unsaved}"
