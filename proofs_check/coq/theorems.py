"""What Coq must prove, and what it may assume."""

import re
from pathlib import Path

from .compiler import CoqFailure, run_script

# Each claim that Coq confirms, by its id, with its propositions in Statements.v.
CONFIRMS: dict[str, tuple[str, ...]] = {
    "theorem-3": ("Theorem_3",),
    "lemma-4": ("Lemma_4",),
    "lemma-5": ("Lemma_5",),
    "lemma-6": ("Lemma_6",),
    "theorem-8": ("Theorem_8",),
    "proposition-9": ("Proposition_9",),
    "theorem-11": ("Theorem_11_ons", "Theorem_11_ogd", "Theorem_11_rate"),
    "lemma-12": ("Lemma_12", "Lemma_12_rate"),
    "lemma-14": ("Lemma_14",),
    "lemma-15": ("Lemma_15",),
}
# The last two say that the levels are the paper's, and that the hypotheses can all be met.
PROPOSITIONS = (*(name for names in CONFIRMS.values() for name in names), "Levels", "Some_game")

# The standard library's real numbers rest on these.
ALLOWED_AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)

_ASSUMING = re.compile(r"\b(Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?)\b")


def refuse_assumptions(folder: Path) -> None:
    """Fail if a file admits or assumes anything, even a lemma that no theorem uses."""
    for file in sorted(folder.glob("*.v")):
        for number, line in enumerate(file.read_text("utf-8").splitlines(), 1):
            if word := _ASSUMING.search(line):
                raise CoqFailure(f"{file.name}, line {number}: `{word[0]}` is not allowed")


def audit(folder: Path) -> list[str]:
    """Have Coq confirm each proposition by name, and return the axioms that their proofs use."""
    proofs = ",\n".join(f"Theorems.{name.lower()} : Statements.{name}" for name in PROPOSITIONS)
    script = (
        "From EFLH Require Statements Theorems.\n"
        f"Definition proofs := (\n{proofs}).\n"
        "Print Assumptions proofs.\n"
    )
    answer = run_script(folder, "Audit", script).removeprefix("Axioms:")
    # An entry begins with its name, and its further lines are indented. Coq lists a definition
    # that escaped one of the kernel's checks in the same way.
    axioms = sorted(re.findall(r"^\S+", answer, re.MULTILINE))
    if others := [name for name in axioms if name not in ALLOWED_AXIOMS]:
        raise CoqFailure(f"the proofs assume {', '.join(others)}, which is not allowed")
    return axioms
