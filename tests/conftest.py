"""Seeds for hypothesis, ways to run commands, and the tables that end a session."""

import pytest
from hypothesis import HealthCheck, settings

from . import evidence
from .helpers import outcome_of_command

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


@pytest.fixture(autouse=True)
def _no_hurry(monkeypatch):
    """Shrinking is limited by work too, so without its clock a slow machine gets the same case."""
    monkeypatch.setattr("eflh_ref.oracle.diagnosis.SECONDS_ALLOWED", 3600, raising=False)


@pytest.fixture
def eflh(tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return outcome_of_command
