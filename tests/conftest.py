"""Seeds, work for the second core, and the summary that ends a run."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import HealthCheck, settings

from proofs_check.claims import CLAIMS
from proofs_check.live.tally import summary
from proofs_check.report import table as report

from . import evidence
from .helpers import ROOT, outcome_of_command

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.get_closest_marker("spawn") is not None)


@pytest.fixture(scope="session", autouse=True)
def _spawned(request):
    """The commands of `spawn` markers run one by one, beside the other tests."""
    pool, options = ThreadPoolExecutor(1), {"cwd": ROOT, "capture_output": True}
    yield {
        item.nodeid: pool.submit(subprocess.run, [sys.executable, "-m", *marker.args], **options)
        for item in request.session.items
        if (marker := item.get_closest_marker("spawn"))
    }
    pool.shutdown(cancel_futures=True)


@pytest.fixture
def spawned(request, _spawned):
    return _spawned[request.node.nodeid].result()


@pytest.fixture(autouse=True)
def _no_hurry(monkeypatch):
    """Shrinking is limited by work too, so without its clock a slow machine gets the same case."""
    monkeypatch.setattr("eflh_ref.oracle.diagnosis.SECONDS_ALLOWED", 3600, raising=False)


@pytest.fixture
def eflh(tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return outcome_of_command


def pytest_terminal_summary(terminalreporter):
    outcomes = [evidence.outcomes[claim.id] for claim in CLAIMS if claim.id in evidence.outcomes]
    sections = {
        "measured on the reference's runs (samples, not proof)": evidence.tallies
        and summary(evidence.tallies),
        "verdicts": outcomes and [*report.table(outcomes), *evidence.remarks()],
    }
    for title, lines in sections.items():
        if lines:
            terminalreporter.section(title)
            for line in lines:
                terminalreporter.line(line)
