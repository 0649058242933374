"""The proofs in words are tied to checked statements, and the formulas are shown as they are."""

import re
from importlib import resources

import pytest

from proofs_check import model
from proofs_check.checker.terms import choose, sqrt
from proofs_check.claims import CHECKER, CLAIMS, outcome_of
from proofs_check.notation import power_3_4, x, y, z
from proofs_check.report.formulas import Printer
from proofs_check.report.github import to_github
from proofs_check.report.pages import details, notation
from proofs_check.report.prose import (
    CITATION,
    builds_on,
    cited_in,
    names_in,
    prose_of,
    statement_named,
)
from proofs_check.report.terminal import plain_formula

CLAIM = {claim.id: claim for claim in CLAIMS}
each_claim = pytest.mark.parametrize("claim_id", CLAIM)


def checked_for(*claim_ids):
    """Every statement that the checker proved or assumed for these claims."""
    outcomes = [outcome_of(claim_id) for claim_id in claim_ids]
    return {one for o in outcomes for one in (*o.proved, *o.lemmas, *o.assumes)}


def bad_citations(prose, checked):
    """The names that a text cites, and that stand for none of the `checked` statements."""
    names = [name for citation in CITATION.findall(prose) for name in names_in(citation)]
    return [name for name in names if statement_named(name) not in checked]


def steps_without_a_citation(prose):
    """The numbers of the steps of a proof that cite no checked statement."""
    _, *parts = re.split(r"\*\*Step (\d+)", prose)
    steps = zip(parts[::2], parts[1::2])
    return [int(number) for number, text in steps if not CITATION.search(text)]


def test_there_is_one_text_for_each_claim():
    stored = {file.name for file in (resources.files("proofs_check") / "prose").iterdir()}
    assert stored == {f"{name}.md" for name in [*CLAIM, "notation"]}


@each_claim
def test_a_text_has_a_statement_and_a_proof_in_numbered_steps(claim_id):
    prose = prose_of(claim_id)
    assert re.findall(r"^## (.*)", prose, re.MULTILINE) == ["Statement", "Proof"]
    numbers = [int(number) for number in re.findall(r"\*\*Step (\d+)", prose)]
    assert numbers
    assert numbers == list(range(1, len(numbers) + 1))


@each_claim
def test_each_step_cites_statements_that_were_checked_for_its_claim(claim_id):
    prose = prose_of(claim_id)
    assert steps_without_a_citation(prose) == []
    assert bad_citations(prose, checked_for(claim_id)) == []


def test_the_notation_cites_checked_statements():
    assert bad_citations(prose_of("notation"), checked_for(*CLAIM)) == []


def test_a_step_that_nothing_backs_is_noticed():
    prose = (
        "**Step 1: right.** [checked: lemma_4]\n"
        "**Step 2: with no citation.**\n"
        "**Step 3: with no such name, and with another claim's.** [checked: lemma_44, lemma_6]"
    )
    assert steps_without_a_citation(prose) == [2]
    assert bad_citations(prose, checked_for("lemma-4")) == ["lemma_44", "lemma_6"]


@each_claim
def test_a_claim_builds_only_on_what_its_checked_proof_uses(claim_id):
    """The checked proof reaches a statement of that claim, or a lemma that its text cites."""
    reached = checked_for(claim_id) - CHECKER.allowed
    for other in builds_on(CLAIM[claim_id]):
        assert reached & {*other.statements, *cited_in(prose_of(other.id))}, other.id


def test_theorem_3_builds_on_its_own_algorithm_and_lemmas():
    """These are the results that the paper's proof of Theorem 3 uses."""
    used = [claim.id for claim in builds_on(CLAIM["theorem-3"])]
    assert used == ["algorithm-1", "lemma-4", "lemma-5", "lemma-6", "lemma-7"]


def leftover_markup(text):
    """The pieces of LaTeX or Markdown that a text for a terminal still has."""
    return re.findall(r"\\[A-Za-z]*|\$|\*\*|\]\(\S*#|\.md\b|\[checked", text)


@each_claim
def test_every_formula_uses_only_known_commands(claim_id):
    """The terminal leaves an unknown command as it is, and GitHub knows all that it knows."""
    assert leftover_markup(details(outcome_of(claim_id), with_lemmas=True)) == []


def test_an_unknown_command_is_noticed():
    assert leftover_markup(notation()) == []
    assert leftover_markup(plain_formula(r"\operatorname (x)")) == [r"\operatorname"]


@pytest.mark.parametrize(
    ("term", "latex", "plain"),
    [
        (x - (y - z), "x - (y - z)", "x − (y − z)"),
        (x - y - z, "x - y - z", "x − y − z"),
        ((x + y) * z, r"(x + y)\,z", "(x + y) z"),
        (x / (y * z), r"\frac{x}{y\,z}", "x/(y z)"),
        ((x + y) / z, r"\frac{x + y}{z}", "(x + y)/z"),
        (x / y * z, r"\frac{x}{y}\,z", "(x/y) z"),
        ((x / y) ** 2, r"\left(\frac{x}{y}\right)^{2}", "(x/y)²"),
        (sqrt(x + y), r"\sqrt{x + y}", "√(x + y)"),
        (sqrt(sqrt(x + y)), "(x + y)^{1/4}", "(x + y)^(1/4)"),
        (power_3_4(x - y), "(x - y)^{3/4}", "(x − y)^(3/4)"),
        (x >= 1, r"x \ge 1", "x ≥ 1"),
        (model.eps < 1, r"\epsilon < 1", "ε < 1"),
        (
            choose(x < y, z, choose(x < z, y, x)),
            r"\begin{cases} z & \text{if } x < y \\ y & \text{if } x < z \\ "
            r"x & \text{otherwise} \end{cases}",
            "{z if x < y; y if x < z; x otherwise}",
        ),
    ],
)
def test_a_term_keeps_its_meaning_on_the_page_and_in_the_terminal(term, latex, plain):
    assert Printer().latex(term) == latex
    assert plain_formula(latex) == plain


def test_formulas_get_the_delimiters_that_github_does_not_read_as_markdown():
    text = "Let $a_1 <\nb_1$.\n\n$$\nx > 0 \\tag{1}\n$$"
    inline, displayed = r"Let $`a_1 \lt b_1`$.", r"x \gt 0 \qquad \text{(1)}"
    assert to_github(text) == f"{inline}\n\n```math\n{displayed}\n```"
    assert to_github(text, is_folded=True) == f"{inline}\n\n> $`\\displaystyle {displayed}`$"
