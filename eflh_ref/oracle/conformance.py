"""Playing cases against a candidate."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

from gmpy2 import mpq

from ..arithmetic.rationals import ONE, ZERO, Number, Vector
from ..errors import InputError, at, quote
from ..learner.learner import expert_states
from ..paper.state import OnlineAlgorithm
from ..protocol.digits import Printed
from ..protocol.replies import Reply, read_reply
from ..scenario.format import describe, setup_fields
from ..scenario.run import Round
from .accuracy import needed_tolerance
from .candidates import Candidate, Crash, Hang
from .compare import Divergence, Judgement, distance, judge
from .suite import FRESH, NEED_MANY_DIGITS, STORED_ERROR, Case
from .tolerances import FLOAT32_TOLERANCE, TOLERANCE, tolerance_for

Status: TypeAlias = Literal["passed", "wrong", "crashed", "skipped", "not_run"]

_MOST_CRASHES_IN_A_ROW = 5
_TRUE = (True, [True])  # R writes a scalar as a list of one.
_TOO_FEW_DIGITS = (
    "it prints too few digits for a domain so small or so far from 0; print with %.17g"
)


class Skip(Exception):
    """The candidate declined the case."""


@dataclass(frozen=True)
class Result:
    """What happened in one case."""

    case: Case
    status: Status
    why: str | None = None  # unless it passed or was not run
    judged: Judgement = field(default_factory=Judgement)
    round: int = 0  # of the divergence, or else the last one that was begun
    hung: bool = False
    tolerance: Number = TOLERANCE  # that this case was held to
    plays: Sequence[Vector] = field(default=(), repr=False)  # the candidate's, as far as they went
    announced: bool = False  # whether its reply to `start` said that it can start warm

    @property
    def divergence(self) -> Divergence | None:
        """The first difference from the reference, if there is one."""
        return self.judged.found


class Dialogue:
    """One case, sent to a candidate. Iterating gives its reply to each `predict`.

    `meanwhile` is called while the candidate works on an `update`, with the number of the next
    round.
    """

    def __init__(
        self, candidate: Candidate, case: Case, meanwhile: Callable[[int], None] = lambda t: None
    ) -> None:
        self._candidate = candidate
        self._case = case
        self._meanwhile = meanwhile
        self._messages_sent = 0
        self.round = 0  # of the latest message; 0 for `start`
        self.announced = False  # whether the reply to `start` said that it can start warm

    def __iter__(self) -> Iterator[Reply]:
        scenario = self._case.scenario
        for op, t in self._case.style.calls(len(scenario.losses)):
            self.round = t
            try:
                if op == "start":
                    reply = self._ask(op, setup_fields(scenario.setup, mpq))
                    _expect_ok(reply)
                    self.announced = reply.get("warm_start") in _TRUE
                elif op == "update":
                    _expect_ok(self._ask(op, {"loss": describe(scenario.losses[t - 1], mpq)}))
                else:
                    yield _as_play(self._ask(op, {}), scenario.setup.domain.dimension)
            except Crash as crash:
                self._candidate.reset()
                place = f"{op} of round {t}" if t else op
                raise type(crash)(f"at {place}: {crash}") from None

    def _ask(self, op: str, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        """Send one message in the case's style, and return the reply unless it is a skip."""
        line = self._case.style.line({"op": op, **fields}, self._messages_sent)
        self._messages_sent += 1
        self._candidate.send(op, line)
        if op == "update":
            self._meanwhile(self.round + 1)
        reply = self._candidate.receive()
        if "skip" in reply:  # It may come at `update` too, since `start` does not tell the losses.
            raise Skip(str(reply["skip"])[:200])
        return reply


def _expect_ok(reply: Mapping[str, Any]) -> None:
    if reply.get("ok") not in _TRUE:
        fields = ", ".join(map(quote, list(reply)[:5])) or "none"
        raise Crash(f'expected {{"ok": true}}, but the fields are {fields}')


def _as_play(reply: Mapping[str, Any], dimension: int) -> Reply:
    try:
        return read_reply(reply, dimension)
    except InputError as error:
        raise Crash(str(error)) from None


class _Reference:
    """The reference's rounds in one case. It is run only if the stored plays do not settle it."""

    def __init__(self, case: Case, tolerance: Number) -> None:
        self._case = case
        self._allowed_from_stored = tolerance * case.scenario.setup.D - STORED_ERROR
        self._running: OnlineAlgorithm | None = None

    def to_compare_with(self, reply: Reply, t: int) -> Round:
        """Round t, in as much detail as it takes to judge this reply."""
        if reply.experts is None and self._case.stored_plays:
            stored: Any = tuple(map(mpq, self._case.stored_plays[t - 1]))
            if distance(stored, reply.x) <= self._allowed_from_stored:
                return Round(t, stored, ZERO, experts=())
        running = self._in_round(t)
        experts = () if reply.experts is None else expert_states(running)
        return Round(t, running.predict(), ZERO, experts)

    def work_ahead(self, t: int) -> None:
        """If the reference is being run, compute round t now, so that two cores can be busy."""
        if self._running and self._running.t < t <= len(self._case.scenario.losses):
            self._in_round(t)

    def _in_round(self, t: int) -> OnlineAlgorithm:
        scenario = self._case.scenario
        if self._running is None or self._running.t > t:  # The game begins, or begins again.
            self._running = scenario.setup.start_playing()
        while self._running.t < t:
            with at(f"round {self._running.t}"):
                self._running.update(scenario.losses[self._running.t - 1])
        return self._running


def play(
    candidate: Candidate,
    case: Case,
    tolerance: Number,
    printed: Printed,
    in_time: Callable[[], bool] = lambda: True,
) -> Result:
    """Play one case, for as long as `in_time()` holds and there is something to learn.

    `printed` keeps track of how many digits the candidate prints.
    """
    reference = _Reference(case, tolerance)
    dialogue = Dialogue(candidate, case, reference.work_ahead)
    plays = []

    def pairs() -> Iterator[tuple[Reply, Round]]:
        for reply in dialogue:
            if not in_time():
                return
            plays.append(reply.x)
            yield reply, reference.to_compare_with(reply, dialogue.round)

    try:
        judged = judge(case.scenario.setup, pairs(), tolerance, printed)
    except Skip as skip:
        return Result(case, "skipped", str(skip), tolerance=tolerance)
    except Crash as crash:
        hung = isinstance(crash, Hang)
        return Result(
            case, "crashed", str(crash), round=dialogue.round, hung=hung, tolerance=tolerance
        )
    passed = Result(case, "passed", None, judged, dialogue.round, tolerance=tolerance, plays=plays)
    passed = replace(passed, announced=dialogue.announced)
    if not judged.found:
        return passed
    digits_suit_other_cases = printed.slack(ONE) <= tolerance
    if judged.rounding == "digits" and case.kind in NEED_MANY_DIGITS and digits_suit_other_cases:
        return Result(case, "skipped", _TOO_FEW_DIGITS, tolerance=tolerance)
    return replace(passed, status="wrong", why=str(judged.found), round=judged.found.round)


def play_all(
    candidate: Candidate, cases: Iterable[Case], tolerance: Number, exitfirst: bool = False
) -> list[Result]:
    """The result of each case that is for this candidate.

    The rest are not run after a hang, a run of crashes or, with `exitfirst`, any failure.
    """
    results = []
    printed = Printed()
    crashes_in_a_row = 0
    has_given_up = False
    has_announced = False
    for case in cases:
        if case.if_announced and not has_announced:
            continue
        allowed = tolerance_for(case.plain_id, tolerance)
        if has_given_up:
            results.append(Result(case, "not_run", tolerance=allowed))
            continue
        result = play(candidate, case, allowed, printed)
        # No table can hold the tolerance of every fresh case, so it is derived when it matters.
        is_close = result.divergence and result.divergence.gap < FLOAT32_TOLERANCE
        if case.kind == FRESH and is_close and tolerance >= TOLERANCE:
            needed = needed_tolerance(case.scenario)
            if needed > tolerance:
                result = play(candidate, case, needed, printed)
        results.append(result)
        crashes_in_a_row = crashes_in_a_row + 1 if result.status == "crashed" else 0
        has_given_up = result.hung or crashes_in_a_row >= _MOST_CRASHES_IN_A_ROW
        has_given_up |= exitfirst and result.status in ("wrong", "crashed")
        has_announced |= result.announced
    return results
