"""Playing cases against a candidate."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import Any

from ..arithmetic.rationals import ONE, Number, exact_text
from ..errors import InputError, quote
from ..scenario.format import Scenario, describe, setup_fields
from ..scenario.run import Round, run
from ..setting.losses import Loss
from ..tables.digits import Printed
from ..tables.replies import Reply, read_reply
from ..text_files import Numeral
from .candidates import Candidate, Crash, Hang
from .compare import Divergence, Judgement, judge
from .suite import RESCALED, Case

_CRASHES_IN_A_ROW = 5
_UNJUDGED = Judgement()


class Skip(Exception):
    """The candidate declined."""


@dataclass(frozen=True)
class Result:
    """`status` is "passed", "wrong", "crashed", "skipped" or "not_run"."""

    case: Case
    status: str
    why: str | None = None
    judged: Judgement = _UNJUDGED
    round: int = 0  # of the divergence, or else the last one that was begun
    hung: bool = False

    @property
    def divergence(self) -> Divergence | None:
        return self.judged.found


def _sent(q: Number) -> Numeral:
    """With a point, so that a typed language reads every real number as one."""
    text = exact_text(q)
    return Numeral(text if "." in text else f"{text}.0")


class Dialogue:
    """The candidate's replies to one scenario."""

    def __init__(self, candidate: Candidate, scenario: Scenario) -> None:
        self.candidate, self.scenario, self.round = candidate, scenario, 0
        self._meanwhile: Callable[[], None] = lambda: None

    def beside_the_reference(self) -> Iterator[tuple[Reply, Round]]:
        """Each of our rounds is computed while the candidate computes its own."""
        ours = run(self.scenario)
        ready: list[Round] = []
        self._meanwhile = lambda: ready.extend(islice(ours, 1 - len(ready)))
        for reply in self:
            self._meanwhile()
            yield reply, ready.pop()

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
            reply = self.candidate.ask(message, self._meanwhile)
        except Crash as crash:
            raise self._crash(message["op"], str(crash), type(crash)) from None
        if "skip" in reply:  # also at `update`, since `start` does not tell the losses
            raise Skip(str(reply["skip"])[:200])
        return reply

    def _crash(self, op: str, why: str, kind: type[Crash] = Crash) -> Crash:
        self.candidate.reset()
        return kind(f"at {op}{f' of round {self.round}' if self.round else ''}: {why}")


def play(
    candidate: Candidate,
    case: Case,
    tolerance: Number,
    printed: Printed,
    in_time: Callable[[], bool] = lambda: True,
) -> Result:
    dialogue, setup = Dialogue(candidate, case.scenario), case.scenario.setup
    pairs = takewhile(lambda _: in_time(), dialogue.beside_the_reference())
    try:
        judged = judge(setup, pairs, tolerance, printed)
    except Skip as skip:
        return Result(case, "skipped", str(skip))
    except Crash as crash:
        hung = isinstance(crash, Hang)
        return Result(case, "crashed", str(crash), round=dialogue.round, hung=hung)
    if not judged.found:
        return Result(case, "passed", None, judged, dialogue.round)
    if (
        judged.rounding == "digits"
        and case.kind in RESCALED
        and _does_at_scale_1(printed, tolerance)
    ):
        why = "it prints too few digits for a domain so small or so far from 0; print 17 with %g"
        return Result(case, "skipped", why)
    return Result(case, "wrong", str(judged.found), judged, judged.found.round)


def _does_at_scale_1(printed: Printed, tolerance: Number) -> bool:
    return bool(printed.slack(ONE) <= tolerance)


def play_all(candidate: Candidate, cases: Iterable[Case], tolerance: Number) -> list[Result]:
    """A hang, or a run of crashes, ends the check: the remaining cases are not run."""
    results, crashes, printed = [], 0, Printed()
    for case in cases:
        if crashes >= _CRASHES_IN_A_ROW:
            results.append(Result(case, "not_run"))
            continue
        results.append(result := play(candidate, case, tolerance, printed))
        crashed = result.status == "crashed"
        crashes = _CRASHES_IN_A_ROW if result.hung else crashes + 1 if crashed else 0
    return results
