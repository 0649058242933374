"""Tables for tests, and the numbers in the scenarios that are made of them."""

from fractions import Fraction
from itertools import pairwise


def table(*lines):
    """The text with these lines."""
    return "".join(f"{line}\n" for line in lines)


def targets(outcome):
    """Each round's target."""
    assert outcome.status == 0, outcome.err
    return [float(Fraction(loss["y"])) for loss in outcome.json["losses"]]


def features(outcome):
    """Each round's features."""
    assert outcome.status == 0, outcome.err
    return [[float(Fraction(entry)) for entry in loss["a"]] for loss in outcome.json["losses"]]


def ratios(outcome):
    """Each round's exact ratios of prices."""
    assert outcome.status == 0, outcome.err
    return [list(map(Fraction, loss["r"])) for loss in outcome.json["losses"]]


def ratios_of(*prices):
    """The ratios that these rows of prices should give. A row is written as "10.5 21"."""
    rows = [list(map(Fraction, row.split())) for row in prices]
    return [[new / old for old, new in zip(*pair)] for pair in pairwise(rows)]


def upper(outcome, field):
    """The upper end of an enclosure that `eflh regret --json` printed."""
    assert outcome.status == 0, outcome.err
    return float(Fraction(outcome.json[field]["upper"]))
