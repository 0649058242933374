"""Judging comparisons, and counting what they were worth."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from eflh_ref.arithmetic.rationals import ZERO, Number, brief
from eflh_ref.cli.shell import columns

from .checks import CHECKS, ONE_STEP, Check, Comparison
from .observed import Observed


@dataclass
class Tally:
    """A comparison holds by its upper end, is violated by its lower end, or is left open."""

    checked: int = 0
    useful: int = 0  # the bound was below the trivial |I|
    highest: Number = ZERO  # of measured/bound
    highest_useful: Number = ZERO
    violated: Comparison | None = None
    left_open: Comparison | None = None

    @property
    def holds(self) -> bool:
        return self.violated is None and self.left_open is None

    def count(self, comparisons: Iterable[Comparison], slack: Number) -> "Tally":
        for comparison in comparisons:
            s, t, measured, bound = comparison
            self.checked += 1
            ratio = measured.upper / bound if bound else ZERO
            self.highest = max(self.highest, ratio)
            if bound < t - s + 1:
                self.useful, self.highest_useful = self.useful + 1, max(self.highest_useful, ratio)
            if measured.upper > bound + slack:
                if measured.lower > bound + slack:
                    self.violated = self.violated or comparison
                else:
                    self.left_open = self.left_open or comparison
        return self

    def absorb(self, other: "Tally") -> None:
        self.checked, self.useful = self.checked + other.checked, self.useful + other.useful
        self.highest = max(self.highest, other.highest)
        self.highest_useful = max(self.highest_useful, other.highest_useful)
        self.violated = self.violated or other.violated
        self.left_open = self.left_open or other.left_open


def judge(run: Observed, checks: Mapping[str, Check] = CHECKS) -> dict[str, Tally]:
    return {name: Tally().count(check(run), run.slack) for name, check in checks.items()}


def summary(tallies: Mapping[str, Tally]) -> list[str]:
    rows = [["check", "checked", "highest measured/bound", "not vacuous", "highest of those", ""]]
    for name, tally in tallies.items():
        figures = [brief(tally.highest, 3), f"{tally.useful:,}", brief(tally.highest_useful, 3)]
        shown = 0 if name in ONE_STEP else 1 if name == "potential" else 3 if tally.useful else 2
        figures[shown:] = ["-"] * (3 - shown)
        rows.append([name, f"{tally.checked:,}", *figures, "" if tally.holds else "FAILED"])
    return columns(rows).splitlines()
