import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import eflh_ref
from docs import generate
from eflh_ref import limits

each_page = pytest.mark.parametrize("page", generate.PAGES, ids=lambda page: page.name)


@each_page
def test_tables_code_and_command_output_have_not_drifted(page):
    text = page.read_text("utf-8")
    assert generate.refilled(text) == text, "run: python docs/generate.py"


def test_the_proofs_pages_have_not_drifted():
    stored = {page.name: page.read_text("utf-8") for page in (generate.DOCS / "proofs").iterdir()}
    assert stored == generate.pages(generate.outcomes()), "run: python docs/generate.py"
    links = {link for text in stored.values() for link in re.findall(r"\]\((.*?)#(.*?)\)", text)}
    assert [link for link in links if f'id="{link[1]}"' not in stored[link[0]]] == []


def test_drift_is_noticed():
    stale = "```console\n$ eflh run none\nfine\n```\n<!-- generated: brief -->\n<!-- end -->"
    assert "cannot be read" in generate.refilled(stale)
    assert "Lemma 4" in generate.refilled(stale)


@pytest.mark.long
@pytest.mark.parametrize("experiment", ["crossover", "tradeoff", "dynamic"])
def test_the_findings_have_not_drifted(experiment):
    text = (generate.DOCS / "findings.md").read_text("utf-8")
    assert generate.refilled(text, [experiment]) == text


def examples(page):
    text = re.sub(r"<!-- generated.*?<!-- end -->", "", page.read_text("utf-8"), flags=re.DOTALL)
    return re.findall(r"```python\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("page", list(filter(examples, generate.PAGES)), ids=lambda p: p.name)
def test_python_examples_print_what_their_comments_say(page, capsys):
    code = "\n".join(examples(page))
    with generate.scratch_checkout():
        exec(code, {"__name__": __name__})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


def test_the_readme_goes_from_a_table_to_a_regret(eflh):
    making, measuring = re.findall(r"^eflh (.*)", generate.PAGES[0].read_text("utf-8"), re.M)[:2]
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
    text = (generate.DOCS / "scenarios.md").read_text("utf-8")
    scenario = re.search(r"```json\n(.*?)```", text, re.DOTALL)[1]
    assert len(eflh("run", "-", "--json", stdin=scenario.encode()).lines) == 3


@each_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_manual_names_every_public_name_and_limit():
    manual = "".join(page.read_text("utf-8") for page in generate.PAGES)
    names = [*eflh_ref.__all__, *filter(str.isupper, vars(limits))]
    assert [name for name in names if not re.search(rf"`{name}\b", manual)] == []
