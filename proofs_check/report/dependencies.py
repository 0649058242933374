"""What depends on what, and so on which page each statement is shown."""

from collections.abc import Iterator
from functools import cache

from .. import notation
from ..checker import terms
from ..checker.logic import Definition, Statement, Use
from ..checker.terms import Symbol, subterms
from ..claims import CHECKER, CLAIMS
from ..evidence.verdicts import Claim

_TEXTBOOK = {
    getattr(value, "head", value)
    for module in (terms, notation)
    for value in vars(module).values()
    if isinstance(value, Symbol | terms.Term) and not isinstance(value, Definition)
}
# A statement that several rows need belongs to the one that lists it earliest.
OWNER: dict[Statement, Claim] = {
    statement: min(
        (claim for claim in CLAIMS if statement in claim.statements),
        key=lambda claim: claim.statements.index(statement),
    )
    for claim in CLAIMS
    for statement in claim.statements
}


def sources(statement: Statement) -> list[Statement]:
    """What its own steps use."""
    uses = (use for step in CHECKER.proofs[statement].steps for use in step.uses)
    named = ((use.statement, *use.grants) for use in uses if isinstance(use, Use))
    return list(dict.fromkeys(source for several in named for source in several if source))


def _lemmas(statement: Statement) -> list[Statement]:
    return [source for source in sources(statement) if source in CHECKER.proofs]


@cache
def is_routine(statement: Statement) -> bool:
    """Algebra that mentions no run, and leans on no row."""
    symbols = {part.head for part in subterms(statement.formula) if isinstance(part.head, Symbol)}
    plain = statement in CHECKER.proofs and statement not in OWNER and symbols <= _TEXTBOOK
    return plain and all(map(is_routine, _lemmas(statement)))


@cache
def _reached(claim_id: str) -> list[Statement]:
    """Its statements and their lemmas, from the top down, stopping at other rows' statements."""
    found = list(next(claim for claim in CLAIMS if claim.id == claim_id).statements)
    for statement in found:
        if statement not in OWNER or OWNER[statement].id == claim_id:
            found += [lemma for lemma in _lemmas(statement) if lemma not in found]
    return found


def builds_on(claim: Claim) -> list[Claim]:
    owners = {OWNER[statement].id for statement in _reached(claim.id) if statement in OWNER}
    return [other for other in CLAIMS if other.id in owners - {claim.id}]


def beneath(claim: Claim) -> set[str]:
    return {name for other in builds_on(claim) for name in (other.id, *beneath(other))}


@cache
def home(statement: Statement) -> Claim:
    """A lemma that several rows use is shown with the one that has least beneath it."""
    users = (claim for claim in CLAIMS if statement in _reached(claim.id))
    return OWNER.get(statement) or min(users, key=lambda claim: len(beneath(claim)))


def helpers(claim: Claim) -> list[Statement]:
    shown = (one for one in _reached(claim.id) if one not in OWNER and not is_routine(one))
    return [statement for statement in shown if home(statement) is claim]


def edges() -> Iterator[tuple[Claim, Claim]]:
    """Each row with one that builds on it, less those that follow from the others."""
    for claim in CLAIMS:
        implied = {name for other in builds_on(claim) for name in beneath(other)}
        yield from ((other, claim) for other in builds_on(claim) if other.id not in implied)
