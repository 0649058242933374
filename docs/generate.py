"""Write docs/proofs, and refill the generated parts of the manual. The tests fail on drift.

    python docs/generate.py                 every page, without running the experiments
    python docs/generate.py spec README     only these pages; "proofs" is the folder docs/proofs
    python docs/generate.py tradeoff        run this experiment, and refill the page that shows it
    python docs/generate.py figures         draw docs/figures again

A generated part lies between `<!-- generated: KIND ARGUMENTS -->` and `<!-- end -->`. In a
`console` block, each `$` command is run, and its output is put beneath it.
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
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import get_args

from eflh_ref import cli
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.text_files import write_atomically
from proofs_check import __main__ as proofs
from proofs_check.claims import CLAIMS, PAPER, outcome_of
from proofs_check.evidence.verdicts import Finding, Outcome
from proofs_check.report import table as report
from proofs_check.report.pages import pages

DOCS = Path(__file__).resolve().parent
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
# The arguments of `eflh plot` that draw most pictures of docs/figures.
FIGURES = {
    "lifetimes": "lifetimes --algorithm basic --horizon 80 --interval 3 75",
    "nile": "plays examples/nile.json --first-round 1871",
    "regret": "regret examples/switching.json",
    "experts": "experts --up-to 1e100",
}
_PART = re.compile(r"(<!-- generated: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)
_CONSOLE = re.compile(r"(```console\n)(.*?)(```)", re.DOTALL)
_EXPERIMENT = re.compile(r"<!-- generated: experiment (\S+)")
_PROGRAMS = {"eflh ": cli.main, "python -m proofs_check ": proofs.main}


def source(*names: str) -> str:
    """A code block with these classes, functions or methods, named from inside `eflh_ref`."""
    objects = [pkgutil.resolve_name(f"eflh_ref.{name}") for name in names]
    texts = [textwrap.dedent(inspect.getsource(one)) for one in objects]
    return "```python\n" + "\n".join(texts) + "```"


def example(name: str) -> str:
    """A code block with a whole file of docs/examples."""
    return f"```python\n{(DOCS / 'examples' / name).read_text('utf-8')}```"


def outcomes() -> list[Outcome]:
    """The result of checking every claim."""
    return [outcome_of(claim.id) for claim in CLAIMS]


def verdicts_in_brief() -> str:
    """A table of the paper's claims, grouped by finding, with the gravest finding first."""
    groups: dict[str, list[str]] = {finding: [] for finding in reversed(get_args(Finding))}
    for claim in PAPER:
        entry = report.title(claim)
        verdict = outcome_of(claim.id).printed
        if verdict != "proved":
            entry += f" ({verdict})"
        groups[claim.finding].append(entry)
    rows = (f"| {finding} | {', '.join(titles)} |" for finding, titles in groups.items())
    return "\n".join(["| finding | claims |", "|---|---|", *rows])


# The function that writes each kind of generated part, from the arguments in its marker.
KINDS = {
    "source": source,
    "example": example,
    "brief": verdicts_in_brief,
    "verdicts": lambda: report.markdown_table(outcomes()),
    "mistakes": lambda: "\n".join(f"- `{m.name}`: {m.words}." for m in MISTAKES.values()),
}


@contextmanager
def scratch_checkout() -> Iterator[None]:
    """Work in a temporary folder with docs/examples in it, where an example may write files."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(DOCS / "examples", "docs/examples")
        yield


def filtered(lines: list[str], command: str) -> list[str]:
    """The lines that `head -N`, `grep WORD` or `grep -e WORD -e WORD` would let through."""
    program, *arguments = shlex.split(command)
    if program == "head":
        return lines[: int(arguments[0].removeprefix("-"))]
    if program == "grep":
        words = [argument for argument in arguments if argument != "-e"]
        # grep's patterns are not Python's, so only plain words are taken.
        if all(re.fullmatch(r"\w[\w :-]*", word) for word in words):
            return [line for line in lines if any(word in line for word in words)]
    raise ValueError(f"a console block can pipe only into head -N, or grep for words: {command}")


def output_of(line: str) -> str:
    """What a command of a `console` block prints. It may be piped into `head` or `grep`."""
    command, *filters = line.split(" | ")
    prefix = next((prefix for prefix in _PROGRAMS if f"{command} ".startswith(prefix)), None)
    if prefix is None:
        raise ValueError(f"a console block can run only eflh and proofs_check, not: {line}")
    # A candidate is run by this interpreter, whatever is on the PATH.
    python = shlex.quote(sys.executable)
    replacements = {"-- eflh ": f"-- {python} -m eflh_ref ", "-- python ": f"-- {python} "}
    for shown, used in replacements.items():
        command = command.replace(shown, used)
    output = io.StringIO()
    # argparse ends --help and --version by exiting.
    with redirect_stdout(output), redirect_stderr(output), suppress(SystemExit):
        _PROGRAMS[prefix](shlex.split(command[len(prefix) :]))
    lines = output.getvalue().splitlines(keepends=True)
    for words in filters:
        lines = filtered(lines, words)
    text = "".join(lines)
    for shown, used in replacements.items():
        text = text.replace(used, shown)
    return text


def run_experiment(name: str, *arguments: str) -> str:
    """Run a script of docs/experiments with these arguments, and return what it prints."""
    command = [sys.executable, "-m", f"docs.experiments.{name}", *arguments]
    return subprocess.check_output(command, cwd=DOCS.parent, encoding="utf-8")


def refilled(text: str, experiments: Collection[str] = ()) -> str:
    """A page's text with its generated parts made anew. Only the named experiments are run."""

    def part(match: re.Match[str]) -> str:
        """A generated part, with its markers."""
        kind, *arguments = match[2].split()
        if kind != "experiment":
            return f"{match[1]}{KINDS[kind](*arguments)}\n{match[3]}"
        if arguments[0] not in experiments:
            return match[0]
        return f"{match[1]}{run_experiment(arguments[0])}{match[3]}"

    def console(match: re.Match[str]) -> str:
        """A `console` block, with the output of each command beneath it."""
        commands = re.findall(r"^\$ (.*)$", match[2], re.MULTILINE)
        session = "".join(f"$ {command}\n{output_of(command)}" for command in commands)
        return match[1] + session + match[3]

    with scratch_checkout():
        return _CONSOLE.sub(console, _PART.sub(part, text))


def experiments_of(page: Path) -> list[str]:
    """The names of the experiments whose output a page shows."""
    return _EXPERIMENT.findall(page.read_text("utf-8"))


def names_of(page: Path) -> list[str]:
    """The names that select a page: its own, and those of its experiments."""
    return [page.stem, *experiments_of(page)]


def write_proofs() -> None:
    """Write the pages of docs/proofs, and delete any that no claim has any more."""
    texts = pages(outcomes())
    for file_name, text in texts.items():
        write_atomically(DOCS / "proofs" / file_name, text.encode())
    for page in (DOCS / "proofs").glob("*.md"):
        if page.name not in texts:
            page.unlink()


def draw_figures() -> None:
    """Draw the pictures of docs/figures."""
    with chdir(DOCS):
        for figure, words in FIGURES.items():
            cli.main(["plot", *words.split(), "-o", f"figures/{figure}.png"])
    run_experiment("tightness", "docs/figures/tightness.png")


def main(arguments: list[str]) -> None:
    """Generate what the arguments name, as the docstring of this file says."""
    names = [Path(argument).stem for argument in arguments]  # docs/spec.md means spec
    known = ["proofs", "figures", *(name for page in PAGES for name in names_of(page))]
    for name in names:
        if name not in known:
            sys.exit(f"There is no page or experiment '{name}'. Choose from: {', '.join(known)}.")
    if not names or "proofs" in names:
        write_proofs()
    for page in PAGES:
        if not names or set(names) & set(names_of(page)):
            write_atomically(page, refilled(page.read_text("utf-8"), names).encode())
    if "figures" in names:
        draw_figures()


if __name__ == "__main__":
    main(sys.argv[1:])
