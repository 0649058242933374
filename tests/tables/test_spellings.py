"""However a table is spelt, it gives the same game, or a refusal that says how to settle it."""

from fractions import Fraction
from random import Random

import pytest

from eflh_ref import InputError, load_scenario
from eflh_ref.tables.logs import read_log
from eflh_ref.tables.table import Settings

from ..helpers import fields, linear
from .spellings import written

TABLES = 300


def read_as_data(eflh, table, options):
    """The table's rows as `eflh scenario` reads them."""
    words = ["scenario", "-", "--loss=linear", "--algorithm=basic", *options]
    outcome = eflh(*words, stdin=table.text.encode())
    if table.mark:
        untold = outcome
        words += [f"--missing={table.mark}", "--drop-missing"]
        outcome = eflh(*words, stdin=table.text.encode())
        assert "--missing" in untold.err or "is ambiguous" in untold.err, table.text
    if outcome.status:
        raise InputError(outcome.err)
    assert outcome.json["names"] == ["AAA", "BBB", "CCC"]
    return [list(map(Fraction, loss["g"])) for loss in outcome.json["losses"]]


def read_as_log(eflh, table, options):
    """The table's rows as the plays of a scenario that has its names in another order."""
    box = {"name": "box", "lower": [0] * 3, "upper": [2000] * 3}
    losses = [linear(1, 1, 1)] * len(table.rows)
    scenario = load_scenario(fields(domain=box, losses=losses, names=["CCC", "BBB", "AAA"]))
    with open("plays.csv", "w", encoding="utf-8", newline="") as file:
        file.write(table.text)
    settings = Settings(None, *options[1::2])
    return [list(reply.x[::-1]) for reply in read_log("plays.csv", scenario, settings).replies]


@pytest.mark.parametrize("read", [read_as_data, read_as_log])
def test_every_spelling_gives_the_same_rows_or_names_the_ambiguity(eflh, read):
    refused = 0
    for seed in range(TABLES):
        table = written(Random(seed), is_log=read is read_as_log)
        try:
            assert read(eflh, table, []) == table.rows, table.text
        except InputError as error:
            refused += 1
            assert "is ambiguous" in str(error), table.text
            if "write dates as 2020-01-31" not in str(error):
                assert read(eflh, table, table.options) == table.rows, table.text
    # A reader that refused everything would pass the checks above.
    assert 0 < refused < TABLES / 10
