"""The whole check in Coq, and its report."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from . import compiler, theorems, vectors


@dataclass
class Report:
    """What was established, up to the first failure if there was one."""

    version: str = ""  # of Coq
    confirmed: list[str] = field(default_factory=list)  # the propositions of Statements.v
    axioms: list[str] = field(default_factory=list)
    played: int = 0  # the vectors that Coq played as they are stored
    largest_error: float = 0.0  # among those, in units of D
    left_out: dict[str, int] = field(default_factory=dict)  # the number of vectors, by reason
    rechecked: bool = False  # whether coqchk accepted the proofs too
    failure: str | None = None

    @property
    def passed(self) -> bool:
        """Whether every theorem is confirmed, every vector agreed, and nothing failed."""
        return self.failure is None and bool(self.confirmed) and self.played > 0

    def lines(self) -> list[str]:
        """The report, for a terminal."""
        lines = []
        if self.confirmed:
            lines.append(f"Coq {self.version} confirmed these propositions of Statements.v:")
            lines += [f"  {name}" for name in self.confirmed]
            lines.append("Nothing is admitted. The axioms are these, of the standard library:")
            lines += [f"  {name}" for name in self.axioms]
        if self.played:
            lines.append(
                f"The same functions played {self.played} stored vectors in binary64. "
                f"The largest error is {self.largest_error:.0e}·D."
            )
            lines += [f"{count} are left out: {why}." for why, count in self.left_out.items()]
        if self.rechecked:
            lines.append("coqchk accepted the compiled proofs.")
        if self.failure is not None:
            lines.append(f"FAILED: {self.failure}")
            if self.version != compiler.TESTED_VERSION:
                lines.append(f"This is Coq {self.version}. We tested {compiler.TESTED_VERSION}.")
        return lines


def _establish(report: Report, folder: Path, coqchk: bool) -> None:
    """Enter each result in the report, once it is established."""
    report.version = compiler.version(folder)
    compiler.copy_sources(folder)
    theorems.refuse_assumptions(folder)
    compiler.build(folder)
    report.axioms = theorems.audit(folder)
    report.confirmed = list(theorems.PROPOSITIONS)

    stored = vectors.stored_vectors()
    reasons = [vectors.reason_to_leave_out(vector) for vector in stored]
    playable = [vector for vector, reason in zip(stored, reasons) if reason is None]
    report.largest_error = float(vectors.play_vectors(folder, playable))
    report.played = len(playable)
    report.left_out = dict(Counter(reason for reason in reasons if reason is not None))

    if coqchk:
        compiler.recheck(folder)
        report.rechecked = True


def check(coqchk: bool = False) -> Report:
    """Build the proofs in a temporary folder, audit them, and play the vectors.

    With `coqchk`, Coq's stand-alone checker reads the proofs again. If Coq is not installed, this
    raises an InputError that says how to install it.
    """
    compiler.require("coqc")
    if coqchk:
        compiler.require("coqchk")
    report = Report()
    with TemporaryDirectory(prefix="eflh-coq-") as folder:
        try:
            _establish(report, Path(folder), coqchk)
        except compiler.CoqFailure as failure:
            report.failure = str(failure)
    return report
