"""Read the proofs in words of `proofs_check/prose`, and find the statements that they cite.

Each claim has one file there, named after its id, with the headings `## Statement` and `## Proof`.
It is Markdown, with LaTeX between single dollar signs, or between lines that hold two. Each step
of a proof ends with a citation, such as `[checked: lemma_4, regret.theorem_3]`. That lists the
checked statements that back the step, by their names in Python. Where two files use one name,
the file's name goes before it. A proof links to the page of another claim only if it uses that
claim, and "Fact A" becomes a link to that fact in `notation.md`.
"""

import pkgutil
import re
from collections import defaultdict
from functools import cache
from importlib import import_module, resources

from .. import facts, link, model, proofs, statements, surrogate_model
from ..checker.logic import Statement
from ..claims import CLAIMS
from ..evidence.verdicts import Claim

CITATION = re.compile(r"\[checked:([^\]]*)\]")

# The claim on whose page each claimed statement is shown. Several claims may list one statement,
# and it then belongs to the claim in whose list it stands nearest to the front.
OWNER: dict[Statement, Claim] = {
    statement: min(
        (claim for claim in CLAIMS if statement in claim.statements),
        key=lambda claim: claim.statements.index(statement),
    )
    for claim in CLAIMS
    for statement in claim.statements
}


def prose_of(name: str) -> str:
    """The text for a claim's id, or for "notation". It is empty if there is none."""
    file = resources.files("proofs_check") / "prose" / f"{name}.md"
    return file.read_text("utf-8") if file.is_file() else ""


def names_in(citation: str) -> list[str]:
    """The names that a citation lists, given the text after its colon."""
    return [name.strip() for name in citation.split(",")]


def statement_named(name: str) -> Statement | None:
    """The statement that has this name in Python, or None unless there is exactly one."""
    found = _statements_by_name().get(name, set())
    return next(iter(found)) if len(found) == 1 else None


def cited_in(text: str) -> list[Statement]:
    """The statements that a text cites, in order."""
    names = (name for citation in CITATION.findall(text) for name in names_in(citation))
    found = (statement_named(name) for name in names)
    return list(dict.fromkeys(statement for statement in found if statement))


def builds_on(claim: Claim) -> list[Claim]:
    """The other claims that a claim's proof in words cites or links to.

    The checked proof may reach more, because one of its lemmas can serve all three algorithms.
    """
    _, _, proof = prose_of(claim.id).partition("## Proof\n")
    used = {OWNER[statement].id for statement in cited_in(proof) if statement in OWNER}
    used.update(re.findall(r"\]\(([\w-]+)\.md", proof))
    return [other for other in CLAIMS if other.id in used and other is not claim]


@cache
def _statements_by_name() -> dict[str, set[Statement]]:
    """The statements that each name, and each `file.name`, stands for."""
    modules = [facts, model, surrogate_model]
    for package in (statements, proofs, link):
        files = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        modules += [import_module(file.name) for file in files]
    found = defaultdict(set)
    for module in modules:
        file_name = module.__name__.rpartition(".")[2]
        for name, value in vars(module).items():
            if isinstance(value, Statement):
                found[name].add(value)
                found[f"{file_name}.{name}"].add(value)
    return found
