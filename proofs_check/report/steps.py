"""Write out the checked statements, and the steps of their proofs, in Markdown and LaTeX."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from ..checker.logic import Definition, Statement, Step, Unfolding, Use, binding
from ..checker.terms import Term, free_variables
from ..claims import CHECKER
from .formulas import Printer, has_name
from .prose import OWNER
from .symbols import SHORTHANDS, Name

# The noun for a variable of each sort, in the singular and in the plural.
_NOUNS = {
    "Int": ("integer", "integers"),
    "Real": ("real", "reals"),
    "Point": ("point", "points"),
    "Set": ("set", "sets"),
    "Matrix": ("matrix", "matrices"),
}


def escaped(text: str) -> str:
    """Plain text, made safe to stand in Markdown. What is between backticks stays as it is."""
    parts = text.split("`")
    parts[::2] = [re.sub(r"([|_*\[\]<])", r"\\\1", part) for part in parts[::2]]
    return "`".join(parts)


def anchor(statement: Statement) -> str:
    """The id by which a link finds a statement on its page."""
    return re.sub(r"[^a-z0-9]+", "-", statement.name.lower()).strip("-")


def link(statement: Statement) -> str:
    """A link to an assumption, to a claim's statement, or else to a lemma on the same page."""
    page = ""
    if statement in CHECKER.allowed:
        page = "assumed.md"
    elif statement in OWNER:
        page = f"{OWNER[statement].id}.md"
    return f"[{escaped(statement.name)}]({page}#{anchor(statement)})"


def is_lemma(statement: Statement) -> bool:
    """Whether a statement is proved on the way to the claims, and so has no page of its own."""
    return statement in CHECKER.proofs and statement not in OWNER


def lemmas_used_by(statements: Collection[Statement]) -> list[Statement]:
    """The lemmas that the steps of these statements' proofs name, in order."""
    named = []
    for statement in statements:
        for step in CHECKER.proofs[statement].steps:
            for use in step.uses:
                if isinstance(use, Use) and use.statement:
                    named += [use.statement, *use.grants]
    return [statement for statement in dict.fromkeys(named) if is_lemma(statement)]


class Writer:
    """Writes the paragraphs of one text, and defines each symbol after its first use there.

    `letters` maps the names of variables to the letters that they are shown as.
    """

    def __init__(self, letters: Mapping[str, str] | None = None) -> None:
        self._printer = Printer(letters)
        self._defined: set[Name | Definition] = set()
        self._stated: set[Statement] = set()

    def statement(self, statement: Statement, opening: str = "") -> Iterator[str]:
        """What a statement says: its variables, its hypotheses and its conclusion.

        `opening` is a sentence to begin with.
        """
        for given in statement.given:
            if given in self._stated:
                yield f"**Hypothesis,** as above: {escaped(given.name)}."
            else:
                self._stated.add(given)
                yield from self.statement(given, f"**Hypothesis:** {escaped(given.name)}. In full:")
        if statement.given:
            opening = "**The statement itself.**"
        sentences = [opening] if opening else []
        ranges = self._ranges(statement)
        if ranges:
            sentences.append(f"Take any {_listed(ranges)}.")
        if statement.hypotheses:
            conditions = "; ".join(self._math(hypothesis) for hypothesis in statement.hypotheses)
            sentences.append(f"Assume {conditions}.")
        sentences.append("Then" if sentences else "We have")
        yield from self._assertion(" ".join(sentences), statement.conclusion)
        yield from self._definitions()

    def proof(self, statement: Statement) -> Iterator[str]:
        """Each step of a statement's checked proof, with what it follows from."""
        proof = CHECKER.proofs[statement]
        if proof.measure is not None:
            yield f"The proof is by induction on {self._math(proof.measure)}."
        for position, step in enumerate(proof.steps, 1):
            if step.goal is None:
                yield f"**Step {position}.** The conclusion follows."
            else:
                yield from self._assertion(f"**Step {position}.** We have", step.goal)
            yield self._justification(step, statement)
            yield from self._definitions()

    def _math(self, term: Term) -> str:
        """A term as a formula within a line."""
        return f"${self._printer.latex(term)}$"

    def _ranges(self, statement: Statement) -> list[str]:
        """A phrase, such as "integers s, t", for each sort of the statement's variables."""
        phrases = []
        for sort, (singular, plural) in _NOUNS.items():
            letters = [self._math(v) for v in free_variables(statement.formula) if v.sort == sort]
            if letters:
                noun = singular if len(letters) == 1 else plural
                phrases.append(f"{noun} {', '.join(letters)}")
        return phrases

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
        items = []
        # The list grows in the loop, whenever an equation uses a further symbol.
        for name in self._printer.met:
            if name in self._defined:
                continue
            self._defined.add(name)
            if isinstance(name, Definition):
                items.append(f"- ${self._printer.equation(name)}$.")
            elif name in SHORTHANDS:
                items.append(f"- ${self._printer.expansion(name)}$.")
            elif name.meaning:
                items.append(f"- ${self._printer.name(name)}$: {name.meaning}.")
        self._printer.met.clear()
        if items:
            # A shorthand and the definition that it names have the same equation.
            yield "\n".join(["Here:", *dict.fromkeys(items)])

    def _justification(self, step: Step, within: Statement) -> str:
        """The paragraph that says what a step of the proof of `within` follows from."""
        if step.identity:
            return "sympy expands the two sides to the same polynomial."
        kinds: dict[str, list[str]] = {
            "this proof": [],
            "results": [],
            "lemmas": [],
            "definitions": [],
            "assumptions": [],
        }
        for use in step.uses:
            kind, reason = self._reason(use, within)
            if reason not in kinds[kind]:
                kinds[kind].append(reason)
        items = [f"- {kind}: {'; '.join(reasons)}" for kind, reasons in kinds.items() if reasons]
        if not items:
            return "z3 derives this from the hypotheses alone."
        return "\n".join(["z3 derives this from:", *items])

    def _reason(self, use: Use | Unfolding | Step, within: Statement) -> tuple[str, str]:
        """The kind of a reason for a step of the proof of `within`, and the reason in words."""
        if isinstance(use, Step):
            return "this proof", f"step {CHECKER.proofs[within].steps.index(use) + 1}"
        if isinstance(use, Unfolding):
            definition = use.definition
            self._printer.met.append(definition)
            return "definitions", self._math(definition(*definition.parameters))
        used = use.statement
        if used is None:
            kind, reason = "this proof", "the induction hypothesis"
        elif used in within.given:
            kind, reason = "this proof", f"the hypothesis that {escaped(used.name)}"
        elif used in CHECKER.allowed:
            kind, reason = "assumptions", link(used)
        else:
            kind, reason = ("lemmas" if is_lemma(used) else "results"), link(used)
        # A small lemma's many values would bury the step.
        if kind != "lemmas":
            reason += self._values(used or within, use)
        for proved in use.grants:
            reason += f", with {link(proved)}"
        return kind, reason

    def _values(self, statement: Statement, use: Use) -> str:
        """The words, such as " at t = i − 1", for the values at which a statement is used."""
        equations = [
            f"${self._printer.latex(variable)} = {self._printer.latex(value)}$"
            for variable, value in binding(statement, use.values).items()
            if variable != value
        ]
        return f" at {', '.join(equations)}" if equations else ""


def _displayed(latex: str) -> str:
    """A formula as a paragraph of its own."""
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
