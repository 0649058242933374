"""Edits `eflh_ref/paper/` in every small way, and counts what `python -m proofs_check` notices."""

import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))

from tests.mutation import mutants  # noqa: E402

# The part of the command that runs the code. The other proofs cannot change.
CHECK = """
import resource; resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
from proofs_check.claims import CHECKER
from proofs_check.evidence import tie
from proofs_check.statements.shipped import SHIPPED
for statement in SHIPPED: CHECKER.check(statement)
assert not tie.tie_to_the_code().mismatches
"""


def is_noticed(name, source):
    with tempfile.TemporaryDirectory() as folder:
        for package in ("eflh_ref", "proofs_check"):
            shutil.copytree(ROOT / package, Path(folder, package))
        Path(folder, "eflh_ref", "paper", name).write_text(source, "utf-8")
        command = [sys.executable, "-c", CHECK]
        try:
            return (
                subprocess.run(command, cwd=folder, capture_output=True, timeout=40).returncode != 0
            )
        except subprocess.TimeoutExpired:  # the edit made an endless loop
            return True


print("| file | edits | noticed | the rest |\n|---|---|---|---|")
for name in ("schedules.py", "experts.py", "algorithms.py", "guarantees.py"):
    source = (ROOT / "eflh_ref" / "paper" / name).read_text("utf-8")
    assert not is_noticed(name, source)
    edits = list(mutants(source))
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(is_noticed, [name] * len(edits), [edit.source for edit in edits]))
    missed = [f"`{edit.words}`" for edit, noticed in zip(edits, found) if not noticed]
    print(f"| {name} | {len(edits)} | {sum(found)} | {'; '.join(missed)} |", flush=True)
