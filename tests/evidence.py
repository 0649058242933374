"""A pytest plugin that collects what the tests established, and ends the session with two tables.

Under pytest-xdist each worker collects its own share, and sends it to the controller as plain data.
"""

from collections import Counter, defaultdict
from dataclasses import asdict, dataclass, field

import pytest

from eflh_ref.cli.shell import columns
from proofs_check.claims import CLAIMS
from proofs_check.evidence import second_solver
from proofs_check.evidence.verdicts import Outcome
from proofs_check.report import table


@dataclass
class Row:
    """The counts of one property, in the table of measured regret. None stands for "no value"."""

    checked: int = 0
    highest: float | None = None  # the highest ratio of a measured value to its bound
    regrets: int = 0  # the comparisons that were of a regret
    not_vacuous: int = 0  # those of them whose bound was below the trivial one
    highest_not_vacuous: float | None = None
    failed: bool = False
    rejected: set[str] = field(default_factory=set)  # the wrong learners that it was seen to reject
    out_of_reach: str = ""  # why the default run has no game in which it can reject one

    def count(self, ratio, is_below_trivial):
        """Count one comparison. `is_below_trivial` is None if it is not of a regret."""
        self.checked += 1
        self.highest = _higher(self.highest, ratio)
        if is_below_trivial is not None:
            self.regrets += 1
        if is_below_trivial:
            self.not_vacuous += 1
            self.highest_not_vacuous = _higher(self.highest_not_vacuous, ratio)

    def add(self, other):
        """Add the counts of another run."""
        self.checked += other.checked
        self.highest = _higher(self.highest, other.highest)
        self.regrets += other.regrets
        self.not_vacuous += other.not_vacuous
        self.highest_not_vacuous = _higher(self.highest_not_vacuous, other.highest_not_vacuous)
        self.failed = self.failed or other.failed
        self.rejected |= other.rejected
        self.out_of_reach = self.out_of_reach or other.out_of_reach

    def cells(self):
        """Its cells in the table, after the property's name."""
        return [
            f"{self.checked:,}",
            _ratio_text(self.highest),
            f"{self.not_vacuous:,}" if self.regrets else "-",
            _ratio_text(self.highest_not_vacuous),
            self._rejected_text(),
            "FAILED" if self.failed else "",
        ]

    def _rejected_text(self):
        if len(self.rejected) > 2:
            return f"{len(self.rejected)} wrong learners"
        return ", ".join(sorted(self.rejected)) or self.out_of_reach or "-"


def _higher(a, b):
    """The higher of two ratios, either of which may be None."""
    return max((value for value in (a, b) if value is not None), default=None)


def _ratio_text(ratio):
    return "-" if ratio is None else f"{ratio:.3g}"


rows = defaultdict(Row)  # by the name of the property
outcomes = {}  # the verdicts, by the claim's id
remarks = []  # further lines, for beneath the table of verdicts
cvc5 = Counter()  # the second solver's answers
samples = Counter()  # for each formal statement, how often sampled values met its hypotheses


def measured_regret():
    """The lines of the table of measured regret. There are none if no property was checked."""
    if not rows:
        return []
    header = ["check", "checked", "highest ratio", "not vacuous", "highest of those", "rejects", ""]
    body = [[name, *rows[name].cells()] for name in sorted(rows, key=_place_in_the_table)]
    return [
        *columns([header, *body]).splitlines(),
        "A ratio is measured/bound. A bound is vacuous unless it is below G·D·|I|, which holds for",
        "any player. Each check is worth only what it rejects. See docs/checks.md.",
    ]


def _place_in_the_table(name):
    """The paper's claims come first, by number. The other regrets follow, and then the rest."""
    numbers = [int(word) for word in name.replace(",", "").split() if word.isdigit()]
    return not rows[name].regrets, not numbers, numbers, name


def verdicts():
    """The lines of the table of verdicts. There are none if no verdict was asked for."""
    if not outcomes:
        return []
    in_order = [outcomes[claim.id] for claim in CLAIMS if claim.id in outcomes]
    lines = table.table(in_order)
    lines += dict.fromkeys(remarks)
    if cvc5:
        lines.append(second_solver.summary(cvc5))
    if samples:
        lines.append(
            f"Cross-check, not proof: {len(samples)} statements and facts were "
            f"evaluated directly at {samples.total():,} sets of values."
        )
    return [*lines, table.footer(in_order)]


def pytest_sessionfinish(session):
    """A worker hands over what it has collected."""
    if hasattr(session.config, "workeroutput"):
        session.config.workeroutput["evidence"] = {
            "rows": {name: asdict(row) for name, row in rows.items()},
            "outcomes": {name: _shown_of(outcome) for name, outcome in outcomes.items()},
            "remarks": remarks,
            "cvc5": dict(cvc5),
            "samples": {statement.name: count for statement, count in samples.items()},
        }


def _shown_of(outcome):
    """The fields of an outcome that the table shows. The others hold formulas."""
    return {name: getattr(outcome, name) for name in ("printed", "repaired", "failures")}


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    """The controller adds a worker's share to its own. A worker that crashed has none."""
    share = getattr(node, "workeroutput", {}).get("evidence")
    if share is None:
        return
    for name, counts in share["rows"].items():
        rows[name].add(Row(**counts))
    for claim in CLAIMS:
        if claim.id in share["outcomes"]:
            outcomes[claim.id] = Outcome(claim, **share["outcomes"][claim.id])
    remarks.extend(share["remarks"])
    cvc5.update(share["cvc5"])
    samples.update(share["samples"])


def pytest_terminal_summary(terminalreporter):
    """End the session with the verdicts and the measured regret of the tests that ran."""
    sections = {
        "verdicts": verdicts(),
        "measured on real runs (samples, not proof)": measured_regret(),
    }
    for title, lines in sections.items():
        if lines:
            terminalreporter.section(title)
            for line in lines:
                terminalreporter.line(line)
