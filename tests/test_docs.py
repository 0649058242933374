"""The manual is true: its generated parts are current, its examples run, and its links work."""

import re
from collections import Counter
from fractions import Fraction
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest

import eflh_ref
from docs import generate
from eflh_ref import limits

from .helpers import ROOT

PROOFS = generate.DOCS / "proofs"
each_page = pytest.mark.parametrize("page", generate.PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text("utf-8")


# Generated text.


@each_page
def test_tables_code_and_command_output_have_not_drifted(page):
    text = text_of(page)
    assert generate.refilled(text) == text, f"run: python docs/generate.py {page.stem}"


def test_the_proofs_pages_have_not_drifted():
    stored = {page.name: text_of(page) for page in PROOFS.iterdir()}
    current = generate.pages(generate.outcomes())
    drifted = [name for name in stored | current if stored.get(name) != current.get(name)]
    assert drifted == [], "run: python docs/generate.py proofs"


@pytest.mark.long
@pytest.mark.parametrize("experiment", generate.experiments_of(generate.DOCS / "findings.md"))
def test_the_findings_have_not_drifted(experiment):
    text = text_of(generate.DOCS / "findings.md")
    assert generate.refilled(text, [experiment]) == text


def test_stale_output_and_stale_code_are_replaced():
    command = "```console\n$ eflh --version\nstale\n```\n"
    code = "<!-- generated: source paper.lifespans.period -->\nstale\n<!-- end -->"
    refilled = generate.refilled(command + code)
    assert "stale" not in refilled
    assert eflh_ref.__version__ in refilled
    assert "def period(" in refilled


def test_output_is_filtered_as_a_shell_would():
    lines = ["claim\n", "theorem-3\n", "lemma-4\n"]
    assert generate.filtered(lines, "head -2") == ["claim\n", "theorem-3\n"]
    assert generate.filtered(lines, "grep -e lemma -e claim") == ["claim\n", "lemma-4\n"]
    with pytest.raises(ValueError, match="grep for words"):
        generate.filtered(lines, "grep -v lemma")


@each_page
def test_every_generated_part_is_closed(page):
    """Without its end marker, a part would be left as it is, or would swallow the next one."""
    markers = re.findall(r"^<!-- (generated|end)\b", text_of(page), re.MULTILINE)
    assert markers == ["generated", "end"] * markers.count("generated")


# Examples.


def python_examples(text):
    """The code of a page's Python blocks, less those that are copied from the source."""
    text = re.sub(r"<!-- generated.*?<!-- end -->", "", text, flags=re.DOTALL)
    return "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))


def printed_and_promised(code, capsys):
    """The lines that the code prints, and those that the comments after its `print` calls give."""
    with generate.scratch_checkout():
        exec(code, {"__name__": __name__})
    return capsys.readouterr().out.splitlines(), re.findall(r"print\(.*\)  # (.*)", code)


@pytest.mark.parametrize(
    "page",
    [page for page in generate.PAGES if python_examples(text_of(page))],
    ids=lambda page: page.name,
)
def test_python_examples_print_what_their_comments_say(page, capsys):
    printed, promised = printed_and_promised(python_examples(text_of(page)), capsys)
    assert printed == promised


def test_a_wrong_comment_in_an_example_is_noticed(capsys):
    code = python_examples("```python\nprint(1 + 1)  # 3\n```")
    assert printed_and_promised(code, capsys) == (["2"], ["3"])


def test_the_readme_goes_from_a_table_to_a_regret(eflh):
    making, measuring = re.findall(r"^eflh (.*)", text_of(ROOT / "README.md"), re.MULTILINE)[:2]
    words, path = making.split(" > ")
    with generate.scratch_checkout():
        Path(path).write_text(eflh(*words.split()).out, "utf-8")
        found = eflh(*measuring.split(), "--json").json
    # The least-squares fit lies inside the unit ball, so it is the best point.
    income, consumption = np.loadtxt(
        generate.DOCS / "examples/macrodata.csv", delimiter=",", skiprows=1, usecols=(1, 2)
    ).T
    best = [float(Fraction(entry)) for entry in found["best_point"]]
    assert best == pytest.approx(np.polyfit(income, consumption, 1))


def test_the_scenario_in_the_manual_runs(eflh):
    text = text_of(generate.DOCS / "scenarios.md")
    scenario = re.search(r"```json\n(.*?)```", text, re.DOTALL)[1]
    assert len(eflh("run", "-", "--json", stdin=scenario.encode()).lines) == 3


# Links.


def without_code_blocks(text):
    return re.sub(r"^ *```.*?^ *```", "", text, flags=re.DOTALL | re.MULTILINE)


def anchors_of(page):
    """How often each anchor stands on a page: its ids, and those that GitHub gives to headings."""
    text = without_code_blocks(text_of(page))
    anchors = Counter(re.findall(r'<a id="(.*?)"', text))
    headings = Counter()
    for heading in re.findall(r"^#+ (.*)", text, re.MULTILINE):
        words = re.sub(r"\]\(.*?\)", "", heading)  # Of a link, only the words count.
        slug = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")
        repeats = headings[slug]
        anchors[f"{slug}-{repeats}" if repeats else slug] += 1
        headings[slug] += 1
    return anchors


def broken_links(page):
    """The page's links that lead to no file, or not to exactly one anchor. URLs are not tried."""
    words = re.sub(r"`[^`]*`", "", without_code_blocks(text_of(page)))
    broken = []
    for link in dict.fromkeys(re.findall(r"(?<!\\)\]\(([^)]*)\)", words)):
        if link.startswith(("https://", "http://")):
            continue
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        if not link or not target.exists() or (anchor and anchors_of(target)[anchor] != 1):
            broken.append(link)
    return broken


@pytest.mark.parametrize(
    "page",
    [*generate.PAGES, *sorted(PROOFS.iterdir())],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_every_link_leads_to_a_file_and_an_anchor(page):
    assert broken_links(page) == []


def test_a_link_to_nothing_is_noticed(tmp_path):
    other = [
        "# What `eflh` can't do",
        '<a id="once"></a> <a id="twice"></a> <a id="twice"></a>',
        "```sh\n# a comment\n```",
    ]
    (tmp_path / "other.md").write_text("\n".join(other), "utf-8")
    good = ["other.md", "other.md#what-eflh-cant-do", "other.md#once", "#here"]
    bad = ["", "gone.md", "other.md#gone", "other.md#twice", "other.md#a-comment", "#once"]
    links = " ".join(f"[words]({link})" for link in good + bad)
    page = tmp_path / "page.md"
    page.write_text(f"## Here\n{links}", "utf-8")
    assert broken_links(page) == bad


def test_the_pages_that_the_source_names_exist():
    """Docstrings, messages and `--help` send the reader to the manual too."""
    sources = [*(ROOT / "eflh_ref").rglob("*.py"), *(ROOT / "proofs_check").rglob("*.py")]
    named = {name for path in sources for name in re.findall(r"docs/[\w/-]+\.\w+", text_of(path))}
    assert named
    assert [name for name in sorted(named) if not (ROOT / name).exists()] == []


def test_the_readme_links_to_every_page():
    readme = text_of(ROOT / "README.md")
    assert [page.name for page in generate.PAGES[1:] if f"(docs/{page.name}" not in readme] == []


def test_the_manual_names_every_public_name_and_limit():
    manual = "".join(text_of(page) for page in generate.PAGES)
    names = [*eflh_ref.__all__, *filter(str.isupper, vars(limits))]
    assert [name for name in names if not re.search(rf"`{name}\b", manual)] == []
