"""Seeds for hypothesis, commands that run beside the tests, and the tables that end a session."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import HealthCheck, settings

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


def pytest_configure(config):
    config.pluginmanager.register(evidence)


def pytest_collection_modifyitems(items):
    """Run the tests that wait for a command last, so that the command has time to finish."""
    items.sort(key=lambda item: item.get_closest_marker("spawn") is not None)


@pytest.fixture(scope="session", autouse=True)
def _spawned(request):
    """The commands of `spawn` markers run one by one, beside the other tests."""
    pool, futures = ThreadPoolExecutor(1), {}
    for item in request.session.items:
        marker = item.get_closest_marker("spawn")
        if marker:
            command = [sys.executable, "-m", *marker.args]
            futures[item.nodeid] = pool.submit(
                subprocess.run, command, cwd=ROOT, capture_output=True
            )
    yield futures
    pool.shutdown(cancel_futures=True)


@pytest.fixture
def spawned(request, _spawned):
    """The finished process of this test's `spawn` marker."""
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
