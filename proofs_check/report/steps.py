"""Write out the checked statements, and the steps of their proofs, in Markdown and LaTeX."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from ..checker.logic import Definition, Statement, Step, Unfolding, Use, binding
from ..checker.terms import Term, free_variables
from ..claims import CHECKER
from .formulas import Printer, has_name
from .prose import OWNER
from .symbols import Name

_KINDS = {
    "Int": "integers",
    "Real": "reals",
    "Point": "points",
    "Set": "sets",
    "Matrix": "matrices",
}


def escaped(text: str) -> str:
    """Plain text, made safe to stand in Markdown."""
    return re.sub(r"([|_*\[\]])", r"\\\1", text).replace("<", "&lt;")


def anchor(statement: Statement) -> str:
    """The id by which a link finds a statement on its page."""
    return re.sub(r"[^a-z0-9]+", "-", statement.name.lower()).strip("-")


class Writer:
    """Writes the paragraphs of one page, and defines each symbol after its first use.

    `shown` holds the statements that this page shows, beside its claim's own. `letters` maps the
    names of variables to the letters that they are shown as.
    """

    def __init__(
        self, shown: Collection[Statement] = (), letters: Mapping[str, str] | None = None
    ) -> None:
        self._shown = shown
        self._printer = Printer(letters)
        self._defined: set[Name | Definition] = set()
        self._stated: set[Statement] = set()

    def link(self, statement: Statement) -> str:
        """A statement's title, as a link if some page shows the statement."""
        title = escaped(statement.name)
        if statement in CHECKER.allowed:
            return f"[{title}](assumed.md#{anchor(statement)})"
        if statement in OWNER:
            return f"[{title}]({OWNER[statement].id}.md#{anchor(statement)})"
        if statement in self._shown:
            return f"[{title}](#{anchor(statement)})"
        return title

    def heading(self, statement: Statement) -> str:
        """A statement's title as a heading, which links can lead to."""
        title = statement.name
        if title[0].isascii():  # a Greek letter would become another symbol
            title = title[0].upper() + title[1:]
        return f'### <a id="{anchor(statement)}"></a>{escaped(title)}'

    def statement(self, statement: Statement, opening: str = "") -> Iterator[str]:
        """What a statement says: its variables, its hypotheses and its conclusion."""
        for given in statement.given:
            if given in self._stated:
                yield f"Hypothesis, as above: {escaped(given.name)}."
            else:
                self._stated.add(given)
                yield from self.statement(given, f"Hypothesis: {escaped(given.name)}. In full:")
        if statement.given:
            opening = "The statement itself:"
        sentences = [opening] if opening else []
        ranges = []
        for sort, kind in _KINDS.items():
            letters = [self._math(v) for v in free_variables(statement.formula) if v.sort == sort]
            if letters:
                ranges.append(f"{kind} {', '.join(letters)}")
        if ranges:
            sentences.append(f"Take any {_listed(ranges)}.")
        if statement.hypotheses:
            conditions = "; ".join(self._math(hypothesis) for hypothesis in statement.hypotheses)
            sentences.append(f"Assume {conditions}.")
        yield from self._assertion(" ".join([*sentences, "Then"]), statement.conclusion)
        yield from self._definitions()

    def proof(self, statement: Statement) -> Iterator[str]:
        """Each step of a statement's checked proof, with what it follows from."""
        proof = CHECKER.proofs[statement]
        if proof.measure is not None:
            yield f"The proof is by induction on {self._math(proof.measure)}."
        for position, step in enumerate(proof.steps, 1):
            if step.goal is None:
                yield f"**Step {position}.** The statement follows."
            else:
                yield from self._assertion(f"**Step {position}.** We have", step.goal)
            yield self._justification(step, statement)
            yield from self._definitions()

    def _math(self, term: Term) -> str:
        return f"${self._printer.latex(term)}$"

    def _assertion(self, opening: str, term: Term) -> Iterator[str]:
        """The opening words, and then each part of a conjunction as a displayed formula."""
        if term.head == "=>":
            condition, term = term.args
            opening += f", if {self._math(condition)},"
        yield opening
        for part in _conjuncts(term):
            yield _displayed(self._printer.latex(part))

    def _definitions(self) -> Iterator[str]:
        """Define the symbols that were first used since the last call."""
        meanings, equations = [], []
        # The list grows in the loop, whenever an equation uses a further symbol.
        for name in self._printer.met:
            if name in self._defined:
                continue
            self._defined.add(name)
            if isinstance(name, Definition):
                equations.append(_displayed(self._printer.equation(name)))
            elif name.meaning:
                meanings.append(f"- ${self._printer.name(name)}$: {name.meaning}.")
        self._printer.met.clear()
        if meanings or equations:
            yield "\n".join(["Here:", *meanings])
        yield from equations

    def _justification(self, step: Step, within: Statement) -> str:
        """The sentence that says what a step of the proof of `within` follows from."""
        if step.identity:
            return "sympy expands the two sides to the same polynomial."
        reasons = []
        for use in step.uses:
            if isinstance(use, Step):
                reasons.append(f"step {CHECKER.proofs[within].steps.index(use) + 1}")
            elif isinstance(use, Unfolding):
                self._printer.met.append(use.definition)
                reasons.append(f"the definition of {self._math(use.definition(*use.args))}")
            else:
                reasons.append(self._reason(use, within))
        return f"z3 derives this from: {'; '.join(dict.fromkeys(reasons)) or 'the hypotheses'}."

    def _reason(self, use: Use, within: Statement) -> str:
        """A statement that a step uses, with the values at which it is used if it can be read."""
        reason = self.link(use.statement) if use.statement else "the induction hypothesis"
        if use.statement and reason == escaped(use.statement.name):
            return reason
        values = binding(use.statement or within, use.values).items()
        changed = [f"{self._math(v)} = {self._math(value)}" for v, value in values if v != value]
        if changed:
            reason += f" at {', '.join(changed)}"
        return reason + "".join(f", with {self.link(proved)}" for proved in use.grants)


def _displayed(latex: str) -> str:
    return f"$$\n{latex}\n$$"


def _listed(words: Sequence[str]) -> str:
    """The words as a list in a sentence: "a, b and c"."""
    *most, last = words
    return f"{', '.join(most)} and {last}" if most else last


def _conjuncts(term: Term) -> list[Term]:
    """The parts of a conjunction. One that has a notation of its own stays whole."""
    if term.head != "and" or has_name(term):
        return [term]
    return [part for arg in term.args for part in _conjuncts(arg)]
