"""Write docs/proofs, and refill the generated parts of the manual. The tests fail on drift.

    python docs/generate.py              the quick parts
    python docs/generate.py tradeoff …   also these experiments, or "figures"

A part lies between `<!-- generated: KIND ARGUMENTS -->` and `<!-- end -->`. In a `console` block,
each `$` command is run, and its output is put beneath it.
"""

import inspect
import io
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Collection, Iterator
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import get_args

from eflh_ref import cli
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.text_files import write_atomically
from proofs_check import __main__ as proofs
from proofs_check.claims import CLAIMS, PAPER, outcome_of
from proofs_check.evidence.verdicts import Finding
from proofs_check.report import table as report
from proofs_check.report.pages import pages

DOCS = Path(__file__).resolve().parent
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
FIGURES = {
    "lifetimes": "lifetimes --algorithm basic --horizon 80 --interval 3 75",
    "nile": "plays examples/nile.json --first-round 1871",
    "regret": "regret examples/switching.json",
    "experts": "experts --up-to 1e100",
}
_PART = re.compile(r"(<!-- generated: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)
_CONSOLE = re.compile(r"(```console\n)(.*?)(```)", re.DOTALL)
_PROGRAMS = {"eflh ": cli.main, "python -m proofs_check ": proofs.main}


def source(*names: str) -> str:
    paths = (f"eflh_ref.{name}" for name in names)
    parts = (inspect.getsource(pkgutil.resolve_name(path)) for path in paths)
    return "```python\n" + "\n".join(map(textwrap.dedent, parts)) + "```"


def outcomes() -> list:
    return [outcome_of(claim.id) for claim in CLAIMS]


def verdicts_in_brief() -> str:
    groups: dict[str, list[str]] = {finding: [] for finding in reversed(get_args(Finding))}
    for outcome in outcomes()[: len(PAPER)]:
        verdict = f" ({outcome.printed})" * (outcome.printed != "proved")
        groups[outcome.claim.finding].append(report.title(outcome.claim) + verdict)
    rows = (f"| {finding} | {', '.join(titles)} |" for finding, titles in groups.items())
    return "\n".join(["| finding | claims, proved as printed unless marked |", "|---|---|", *rows])


KINDS = {
    "source": source,
    "brief": verdicts_in_brief,
    "verdicts": lambda: report.markdown_table(outcomes()),
    "mistakes": lambda: "\n".join(f"- `{m.name}`: {m.words}." for m in MISTAKES.values()),
}


@contextmanager
def scratch_checkout() -> Iterator[None]:
    """A folder with docs/examples in it, where an example may write files."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(DOCS / "examples", "docs/examples")
        yield


def output_of(line: str) -> str:
    command, _, head = line.partition(" | head -")
    prefix = next(prefix for prefix in _PROGRAMS if f"{command} ".startswith(prefix))
    # A candidate is run by this interpreter, whatever is on the PATH.
    real = {"-- eflh ": f"-- {shlex.quote(sys.executable)} -m eflh_ref "}
    real["-- python "] = f"-- {shlex.quote(sys.executable)} "
    for shown, used in real.items():
        command = command.replace(shown, used)
    with redirect_stdout(out := io.StringIO()), redirect_stderr(out):
        _PROGRAMS[prefix](shlex.split(command[len(prefix) :]))
    text = "".join(out.getvalue().splitlines(keepends=True)[: int(head) if head else None])
    for shown, used in real.items():
        text = text.replace(used, shown)
    return text


def refilled(text: str, experiments: Collection[str] = ()) -> str:
    def part(match: re.Match[str]) -> str:
        kind, *arguments = match[2].split()
        if kind != "experiment":
            return f"{match[1]}{KINDS[kind](*arguments)}\n{match[3]}"
        if arguments[0] not in experiments:
            return match[0]
        command = [sys.executable, "-m", f"docs.experiments.{arguments[0]}"]
        table = subprocess.check_output(command, cwd=DOCS.parent, encoding="utf-8")
        return f"{match[1]}{table}{match[3]}"

    def console(match: re.Match[str]) -> str:
        commands = re.findall(r"^\$ (.*)$", match[2], re.MULTILINE)
        return match[1] + "".join(f"$ {c}\n{output_of(c)}" for c in commands) + match[3]

    with scratch_checkout():
        return _CONSOLE.sub(console, _PART.sub(part, text))


if __name__ == "__main__":
    for name, text in pages(outcomes()).items():
        write_atomically(DOCS / "proofs" / name, text.encode())
    for page in PAGES:
        write_atomically(page, refilled(page.read_text("utf-8"), sys.argv[1:]).encode())
    with chdir(DOCS):
        for name, words in FIGURES.items() if "figures" in sys.argv else ():
            cli.main(["plot", *words.split(), "-o", f"figures/{name}.png"])
