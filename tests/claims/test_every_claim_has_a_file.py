"""Every row of the table of verdicts has a file here, of the common form, that `-k` can select."""

import ast
from pathlib import Path

import pytest

from proofs_check.claims import CLAIMS

PARTS = ["test_verdict", "test_calculation", "test_property", "test_negative_control"]


def faults_in_the_file_of(claim_id):
    """The ways in which the claim's file departs from the form that `tests.claims` describes."""
    paths = Path(__file__).parent.glob(f"test_{claim_id.replace('-', '_')}*.py")
    texts = [path.read_text("utf-8") for path in paths]
    texts = [text for text in texts if f'verdict("{claim_id}")' in text]
    if len(texts) != 1:
        return [f"{len(texts)} files ask for its verdict"]
    return faults_in(texts[0])


def faults_in(text):
    """The ways in which a file with this text departs from that form."""
    module = ast.parse(text)
    functions = [node for node in module.body if isinstance(node, ast.FunctionDef)]
    tests = {part: [test for test in functions if test.name.startswith(part)] for part in PARTS}
    lines = [test.lineno for part in PARTS for test in tests[part]]
    drawn = [test for test in tests["test_property"] if "@given(" in ast.unparse(test)]
    requirements = {
        "it has no docstring": ast.get_docstring(module),
        "it has no verdict": tests["test_verdict"],
        "hypothesis tries no property": drawn,
        "it has no negative control": tests["test_negative_control"],
        "its parts are out of order": lines == sorted(lines),
    }
    return [fault for fault, is_met in requirements.items() if not is_met]


def test_every_row_of_the_verdicts_has_a_file_of_the_right_form():
    faults = {claim.id: faults_in_the_file_of(claim.id) for claim in CLAIMS}
    assert {claim: found for claim, found in faults.items() if found} == {}


def test_a_missing_file_or_part_is_noticed():
    assert faults_in_the_file_of("lemma-1") == ["0 files ask for its verdict"]
    assert faults_in("def test_property(): ...\ndef test_verdict(): ...") == [
        "it has no docstring",
        "hypothesis tries no property",
        "it has no negative control",
        "its parts are out of order",
    ]


def selection(words, *files):
    """A case in which `pytest -k WORDS`, run in the background, must select just these files."""
    command = pytest.mark.spawn(
        "pytest", "--collect-only", "-q", "-p", "no:cacheprovider", "-k", words
    )
    return pytest.param({f"test_{name}.py" for name in files}, marks=command)


@pytest.mark.parametrize(
    "files",
    [
        selection("covering", "lemma_4_covering", "lemma_15_covering"),
        selection(
            "recursion", "lemma_6_recursion", "lemma_14_recursion", "lemma_12_exp_concave_regret"
        ),
        selection("lower_bound", "proposition_9_lower_bound", "theorem_3_tight_lower_bound"),
        selection(
            "theorem_3",
            "theorem_3_adaptive_regret",
            "theorem_3_sharp",
            "theorem_3_tight_lower_bound",
        ),
    ],
)
def test_a_subject_selects_its_files(files, spawned):
    lines = spawned.stdout.decode().splitlines()
    paths = [Path(line.split("::")[0]) for line in lines if "::" in line]
    assert {path.name for path in paths if path.parent.name == "claims"} == files
