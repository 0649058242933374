"""A log of plays, held against the reference."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from ..arithmetic.formatting import brief, fraction_text
from ..arithmetic.rationals import ZERO, Number
from ..progress import Progress
from ..protocol.digits import Printed
from ..protocol.replies import Reply
from ..scenario.format import Scenario
from ..scenario.run import run
from .compare import distance, first_divergence, judge
from .diagnosis import start_timer
from .report import ROUNDING, STILL, anything_acts, explain
from .resemblance import Observation, Resemblance, resemblance
from .shrink import truncated
from .stability import could_be_rounding

_ROUNDS_PAST_THE_DIVERGENCE = 200  # that every known mistake is tried on
_WORDS_FOR_A_SHIFT = {
    1: "The log is one round ahead: each row is the next round's play. Log each play before its "
    "round's loss, not after the update.",
    -1: "The log is one round behind: each row is the play of the round before.",
}


class LogComparison:
    """The comparison of a log, which has one of `replies` for each round, with the reference.

    `watch` shows the progress of the reference's run.
    """

    def __init__(
        self, scenario: Scenario, replies: Sequence[Reply], tolerance: Number, watch: Progress
    ) -> None:
        self._scenario = scenario
        self._replies = replies
        self._tolerance = tolerance
        self._printed = Printed(entry for reply in replies for entry in reply.x)
        # To save memory, the reference's experts are kept only where the log has its own.
        self._ours = [
            record if reply.experts is not None else record._replace(experts=[])
            for record, reply in zip(watch(run(scenario), len(replies), "round"), replies)
        ]
        self._judged = judge(scenario.setup, zip(replies, self._ours), tolerance, self._printed)
        self.divergence = self._judged.found

    def as_json(self) -> dict[str, Any]:
        """What `eflh compare --json` prints."""
        return {
            "divergence": self.divergence and self.divergence.as_json(),
            "rounds": len(self._replies),
            "largest_gap": fraction_text(self._largest_gap()),
            "tolerance": fraction_text(self._tolerance),
            "plays_like": list(self._resembles.mistakes),
            "rounds_ahead": self._rounds_ahead,
            "may_be_rounding": self._may_be_rounding(),
            "tests_nothing": not (self.divergence or self._judged.moved or self._anything_acts()),
        }

    def lines(self) -> Iterator[str]:
        """The report for a person. The verdict comes first, since its explanation takes a while."""
        found = self.divergence
        if not found:
            gap = brief(self._largest_gap(), 2, direction=+1)
            agree = f"all {len(self._replies)} plays agree; the largest gap is {gap}·D."
            if self._judged.moved:
                yield f"PASS: {agree}"
            else:
                acts = self._anything_acts()
                yield f"{'PASS' if acts else 'NOTHING TESTED'}: {agree}\n{STILL[acts]}"
            return
        yield f"FAIL: {found}."
        if self._rounds_ahead:
            yield _WORDS_FOR_A_SHIFT[self._rounds_ahead]
            return
        if self._judged.rounding != "digits":
            is_unfair = could_be_rounding(truncated(self._scenario, found.round), found.gap)
            yield from explain(found, self._resembles, is_unfair)
        if self._may_be_rounding():
            yield ROUNDING

    def _anything_acts(self) -> bool:
        return anything_acts(self._scenario, self._tolerance)

    def _largest_gap(self) -> Number:
        """The largest difference in any coordinate of any play, in units of D."""
        gaps = (distance(ours.x, reply.x) for ours, reply in zip(self._ours, self._replies))
        return max(gaps, default=ZERO) / self._scenario.setup.D

    def _may_be_rounding(self) -> bool:
        return bool(self._judged.rounding) and not self._resembles.mistakes

    @cached_property
    def _rounds_ahead(self) -> int:
        """1 or −1 if the log would agree but for being a round early or late. Otherwise 0."""
        if not self.divergence or self._judged.rounding:
            return 0
        setup = self._scenario.setup
        plays = [Reply(reply.x) for reply in self._replies]
        for shift, ours, theirs in [(1, self._ours[1:], plays), (-1, self._ours, plays[1:])]:
            # Plays that all stand at the start would match at any shift.
            has_moved = any(reply.x != setup.start for _, reply in zip(ours, theirs))
            differs = first_divergence(setup, ours, theirs, self._tolerance, self._printed)
            if has_moved and not differs:
                return shift
        return 0

    @cached_property
    def _resembles(self) -> Resemblance:
        """The known mistakes that give this log, unless something simpler explains it."""
        if not self.divergence or self._rounds_ahead or self._judged.rounding == "digits":
            return Resemblance()
        plays = [reply.x for reply in self._replies]
        whole = Observation(self._scenario, plays, self._tolerance)
        rounds = self.divergence.round + _ROUNDS_PAST_THE_DIVERGENCE
        if len(plays) <= rounds:
            return resemblance([whole], [], start_timer())
        return resemblance([whole._replace(plays=plays[:rounds])], [whole], start_timer())
