"""Statements and their proofs in prose, for a terminal or as GitHub Markdown."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence

from ..checker.logic import Definition, Statement, Step, Unfolding, Use, binding
from ..checker.terms import Term, free_variables
from ..claims import CHECKER
from .dependencies import home, is_routine, sources
from .glossary import Name
from .printing import Printer, plain

_KINDS = {
    "Int": "integers",
    "Real": "reals",
    "Point": "points",
    "Set": "sets",
    "Matrix": "matrices",
}


def anchor(statement: Statement) -> str:
    return re.sub(r"[^a-z0-9]+", "-", statement.name.lower()).strip("-")


def escaped(text: str) -> str:
    return re.sub(r"([|_*\[\]])", r"\\\1", text).replace("<", "&lt;")


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def conjuncts(term: Term, printer: Printer) -> list[Term]:
    if term.head != "and" or printer.has_name(term):
        return [term]
    return [part for arg in term.args for part in conjuncts(arg, printer)]


class Writer:
    """Its methods give paragraphs. Each name is defined after the first one that uses it."""

    def __init__(self, markdown: bool, letters: Mapping[str, str] | None = None) -> None:
        self.markdown, self.printer = markdown, Printer(markdown, letters)
        self.defined: set[Name | Definition] = set()
        self.stated: set[Statement] = set()

    def words(self, text: str) -> str:
        """Prose, with LaTeX between dollar signs."""
        parts = text.split("$")
        if not self.markdown:
            return "".join(plain(part) if n % 2 else part for n, part in enumerate(parts))
        return "".join(
            self.inline(part) if n % 2 else escaped(part) for n, part in enumerate(parts)
        )

    def inline(self, formula: str) -> str:
        return f"$`{formula}`$" if self.markdown else formula

    def math(self, term: Term) -> str:
        return self.inline(self.printer(term))

    def display(self, *formulas: str) -> str:
        if not self.markdown:
            return "\n".join(f"    {formula}" for formula in formulas)
        return "\n\n".join(f"```math\n{formula}\n```" for formula in formulas)

    def labelled(self, label: str, text: str) -> str:
        return f"**{label}:** {text}" if self.markdown else f"{label}: {text}"

    def heading(self, statement: Statement, depth: int) -> str:
        title = statement.name[0].upper() + statement.name[1:]
        if not self.markdown:
            return f"== {title} =="
        return f'<a id="{anchor(statement)}"></a>\n\n{"#" * depth} {escaped(title)}'

    def link(self, statement: Statement) -> str:
        if not self.markdown:
            return statement.name
        if statement in CHECKER.allowed:
            return f"[{escaped(statement.name)}](assumed.md#{anchor(statement)})"
        if statement not in CHECKER.proofs:
            return f"the hypothesis that {escaped(statement.name)}"
        return f"[{escaped(statement.name)}]({home(statement).id}.md#{anchor(statement)})"

    def definitions(self) -> Iterator[str]:
        """Of the names used since the last call, and of those that their definitions use."""
        meanings, equations = [], []
        for name in self.printer.met:  # which grows
            if name not in self.defined:
                self.defined.add(name)
                if isinstance(name, Definition):
                    equations.append(self.printer.equation(name))
                elif name.meaning:
                    shown = self.inline(self.printer.name(name))
                    meanings.append(f"- {shown}: {self.words(name.meaning)}.")
        self.printer.met.clear()
        if meanings or equations:
            yield "Here:" + "".join(f"\n{meaning}" for meaning in meanings)
        if equations:
            yield self.display(*equations)

    def formula(self, opening: str, term: Term) -> Iterator[str]:
        if term.head == "=>":
            opening, term = f"{opening}, if {self.math(term.args[0])},", term.args[1]
        yield opening
        yield self.display(*map(self.printer, conjuncts(term, self.printer)))

    def statement(self, statement: Statement, opening: str = "") -> Iterator[str]:
        for given in statement.given:
            if given in self.stated:
                yield f"Hypothesis, as above: {self.words(given.name)}."
            else:
                self.stated.add(given)
                yield from self.statement(
                    given, f"Hypothesis: {self.words(given.name)}. It says this. "
                )
        opening += "Now the statement. " if statement.given else ""
        free = free_variables(statement.formula)
        kinds = {
            kind: [self.math(v) for v in free if v.sort == sort] for sort, kind in _KINDS.items()
        }
        ranges = [f"{kind} {', '.join(names)}" for kind, names in kinds.items() if names]
        conditions = [self.math(hypothesis) for hypothesis in statement.hypotheses]
        opening += f"Take any {listed(ranges)}. " if ranges else ""
        opening += f"Assume {'; '.join(conditions)}. " if conditions else ""
        yield from self.formula(opening + "Then", statement.conclusion)
        yield from self.definitions()

    def _reason(self, use: Use, within: Statement) -> str:
        values = binding(use.statement or within, use.values).items()
        at = [f"{self.math(v)} = {self.math(value)}" for v, value in values if v != value]
        name = self.link(use.statement) if use.statement else "the induction hypothesis"
        grants = "".join(f", with {self.link(proved)}" for proved in use.grants)
        return name + (f" at {', '.join(at)}" if at else "") + grants

    def _because(self, step: Step, within: Statement) -> str:
        steps, reasons, algebra = CHECKER.proofs[within].steps, [], []
        for use in step.uses:
            if isinstance(use, Step):
                reasons.append(f"step {steps.index(use) + 1}")
            elif isinstance(use, Unfolding):
                self.printer.met.append(use.definition)
                reasons.append(f"the definition of {self.math(use.definition(*use.args))}")
            elif use.statement and is_routine(use.statement):
                algebra.append(self.words(use.statement.name))
            else:
                reasons.append(self._reason(use, within))
        reasons += [f"algebra ({'; '.join(dict.fromkeys(algebra))})"] * bool(algebra)
        return f"By {'; '.join(reasons) or 'algebra'}. [{'sympy' if step.identity else 'z3'}]"

    def proof(self, statement: Statement) -> Iterator[str]:
        proof = CHECKER.proofs[statement]
        if proof.measure is not None:
            yield f"The proof is by induction on {self.math(proof.measure)}."
        for position, step in enumerate(proof.steps, 1):
            label = f"**Step {position}.**" if self.markdown else f"Step {position}."
            if step.goal is None:
                yield f"{label} The statement follows. {self._because(step, statement)}"
            else:
                yield from self.formula(f"{label} We have", step.goal)
                yield self._because(step, statement)
            yield from self.definitions()

    def outline(self, statement: Statement) -> str:
        """What its proof uses, without the steps."""
        proof, used = CHECKER.proofs[statement], sources(statement)
        how = (
            f"By induction on {self.math(proof.measure)}, from"
            if proof.measure is not None
            else "From"
        )
        names = [self.link(source) for source in used if not is_routine(source)]
        return f"{how} {'; '.join([*names, 'the definitions and algebra'])}."

    def text(self, paragraphs: Iterator[str]) -> str:
        if self.markdown:
            return "\n\n".join(paragraphs) + "\n"
        lines = (line for paragraph in paragraphs for line in paragraph.split("\n"))
        return "\n".join(
            ("\n" if line.startswith("==") else "")
            + textwrap.fill(line, 100, subsequent_indent=" " * 8)
            for line in lines
        )
