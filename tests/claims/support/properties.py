"""Checking a property on a run, and counting how much the check was worth.

A property is a function that takes a run and yields comparisons. `assert_holds` checks them all,
and adds them to the table that ends the test session. `rejects` is for negative controls.
"""

from dataclasses import dataclass
from functools import wraps
from typing import Any, NamedTuple

from hypothesis import currently_in_test_context, target

from eflh_ref import Enclosure

from ... import evidence


class Comparison(NamedTuple):
    """On the rounds s to t, `measured` must be at most `bound`.

    No player's regret passes the trivial bound G·D·(t − s + 1), so a bound on a regret is vacuous
    unless it is below that.
    """

    s: int
    t: int
    measured: Any
    bound: Any
    is_regret: bool = True


def in_round(t, measured, bound):
    """A comparison in round t of something that is not a regret."""
    return Comparison(t, t, measured, bound, is_regret=False)


def true_in_round(t, condition):
    """A comparison that fails unless `condition` is true in round t."""
    return in_round(t, measured=0 if condition else 1, bound=0)


def table_row(name, out_of_reach=""):
    """Decorate a property with the name of its row in the table.

    If no game of the default run lets it reject a wrong learner, `out_of_reach` says so there.
    """

    def decorate(property_):
        property_.row = name
        property_.out_of_reach = out_of_reach
        return property_

    return decorate


@dataclass
class Result:
    """How the comparisons of one property came out on one run."""

    row: evidence.Row
    violated: Comparison | None = None  # the first one that certainly fails
    undecided: Comparison | None = None  # the first one whose enclosures overlap

    @property
    def holds(self):
        """Whether every comparison certainly holds."""
        return self.violated is None and self.undecided is None


def judge(comparisons, slack, GD):
    """Decide each comparison exactly.

    A measured value may pass its bound by `slack`, and a regret by `slack` times G·D.
    """
    result = Result(evidence.Row())
    for comparison in comparisons:
        measured = _enclosed(comparison.measured)
        bound = _enclosed(comparison.bound)
        allowed = slack * GD if comparison.is_regret else slack
        if measured.lower > bound.upper + allowed:
            result.violated = result.violated or comparison
        elif measured.upper > bound.lower + allowed:
            result.undecided = result.undecided or comparison
        trivial = GD * (comparison.t - comparison.s + 1)
        result.row.count(
            ratio=float(measured.upper) / float(bound.upper) if bound.upper else None,
            is_below_trivial=bound.upper < trivial if comparison.is_regret else None,
        )
    result.row.failed = not result.holds
    return result


def _enclosed(value):
    """A rational, a real of `reals` or an enclosure, as an enclosure."""
    return value if isinstance(value, Enclosure) else Enclosure.of(value)


def assert_holds(property_, run):
    """Fail unless the property holds on the run. Return the counts of its comparisons."""
    result = judge(property_(run), run.slack, run.GD)
    result.row.out_of_reach = property_.out_of_reach
    evidence.rows[property_.row].add(result.row)
    assert result.holds, f"{property_.row}: {result.violated or result.undecided}"
    if currently_in_test_context() and result.row.highest is not None:
        target(result.row.highest, label=property_.row)  # steers hypothesis toward close calls
    return result.row


def rejects(property_, run):
    """Whether some comparison certainly fails on a wrong learner's run. If so, the table says."""
    is_rejected = judge(property_(run), run.slack, run.GD).violated is not None
    if is_rejected:
        evidence.rows[property_.row].rejected.add(run.mistake)
    return is_rejected


def not_vacuous(property_, at_least):
    """Decorate a test, so that it fails unless it made that many comparisons that could fail.

    Those are the comparisons of `property_` whose bound is below the trivial one.
    """

    def decorate(test):
        @wraps(test)
        def counted_test(*args, **kwargs):
            row = evidence.rows[property_.row]
            before = row.not_vacuous
            test(*args, **kwargs)
            count = row.not_vacuous - before
            assert count >= at_least, f"only {count} bounds were below the trivial one"

        return counted_test

    return decorate
