"""Fixtures that give a table to `eflh scenario`, and a log to `eflh regret`."""

from pathlib import Path

import pytest


@pytest.fixture
def scenario(eflh):
    """Makes a scenario of a table. The loss is `squared` unless an option names another."""

    def scenario(table, *options):
        data = table if isinstance(table, bytes) else table.encode()
        return eflh("scenario", "-", "--loss=squared", "--algorithm=basic", *options, stdin=data)

    return scenario


@pytest.fixture
def portfolio(scenario):
    """Makes a scenario of a table of prices."""
    return lambda table, *options: scenario(table, "--prices", "--loss=log_wealth", *options)


@pytest.fixture
def regret(eflh):
    """Measures the regret in a scenario that was just made. `log` has other plays to measure."""

    def regret(made, *options, log=None):
        if log is not None:
            Path("plays.csv").write_text(log, encoding="utf-8")
            options += ("--plays", "plays.csv")
        return eflh("regret", "-", *options, stdin=made.json)

    return regret
