"""Runs Coq's programs on a copy of the sources, in a folder of the caller's."""

import re
import shutil
import subprocess
from concurrent.futures import Future, ThreadPoolExecutor
from graphlib import TopologicalSorter
from pathlib import Path

from eflh_ref.errors import InputError

SOURCES = Path(__file__).parent
TESTED_VERSION = "8.16.1"
_SECONDS_ALLOWED = 1800  # This is for one program, and ends only a run that hangs.
_LIBRARY = ("-Q", ".", "EFLH")
_REQUIRED = re.compile(r"^From EFLH Require (?:Import |Export )?([\w ]+)\.", re.MULTILINE)


class CoqFailure(Exception):
    """Coq rejected a file, or what it accepted is not what must be proved."""


def require(program: str) -> None:
    """Say how to install Coq, if this program of it is missing."""
    if not shutil.which(program):
        raise InputError(
            f"this check needs Coq, and {program} is not on the PATH. On Debian 12, run "
            f"`apt-get install --no-install-recommends coq`. With opam, run "
            f"`opam install coq.{TESTED_VERSION}`, which is the version that was tested"
        )


def _run(folder: Path, *command: str) -> str:
    """What a program prints, if it succeeds."""
    what = f"{command[0]} {command[-1]}"
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", timeout=_SECONDS_ALLOWED
        )
    except subprocess.TimeoutExpired:
        raise CoqFailure(f"{what} did not end in {_SECONDS_ALLOWED} seconds") from None
    if done.returncode != 0:
        raise CoqFailure(f"{what} ended with the status {done.returncode}\n{done.stderr.strip()}")
    return done.stdout


def version(folder: Path) -> str:
    """The version of Coq that is installed, such as "8.16.1"."""
    return _run(folder, "coqc", "-print-version").partition(" ")[0]


def copy_sources(folder: Path) -> None:
    """Put every Coq file of the package into the folder, side by side."""
    for file in SOURCES.rglob("*.v"):
        shutil.copyfile(file, folder / file.name)


def compile_file(folder: Path, name: str) -> str:
    """Compile one file, and return what it prints. No proof may rely on a generated name."""
    return _run(folder, "coqc", "-q", "-noglob", "-mangle-names", "_", *_LIBRARY, f"{name}.v")


def run_script(folder: Path, name: str, script: str) -> str:
    """Compile a file with this text, which may use the others, and return what it prints."""
    (folder / f"{name}.v").write_text(script, "utf-8")
    return compile_file(folder, name)


def build(folder: Path) -> None:
    """Compile every file in the folder, each as soon as those that it requires are done."""
    requires = {
        file.stem: " ".join(_REQUIRED.findall(file.read_text("utf-8"))).split()
        for file in sorted(folder.glob("*.v"))
    }
    jobs: dict[str, Future[None]] = {}

    def compile_when_ready(name: str) -> None:
        for required in requires.get(name, []):
            jobs[required].result()
        compile_file(folder, name)

    order = list(TopologicalSorter(requires).static_order())
    with ThreadPoolExecutor(max_workers=len(order)) as pool:
        for name in order:
            jobs[name] = pool.submit(compile_when_ready, name)
    for job in jobs.values():
        job.result()


def recheck(folder: Path) -> None:
    """Have Coq's stand-alone checker read the compiled proofs, and the libraries below them."""
    _run(folder, "coqchk", "-silent", *_LIBRARY, "EFLH.Binary64", "EFLH.Theorems")
