"""The check, as one call from a test."""

import os
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ..arithmetic.exact import NumberLike
from ..arithmetic.formatting import brief
from ..errors import InputError, quote
from ..scenario.format import load_scenario
from .candidates import Factory
from .conformance import play_all
from .diagnosis import Diagnosis, diagnose
from .report import Report
from .suite import FRESH_CASES, own_case, own_tolerance, select
from .tolerances import checked_tolerance


def assert_conforms(
    factory: Callable[[dict[str, Any]], Any],
    *,
    algorithm: str | Iterable[str] | None = None,
    expert: str | Iterable[str] | None = None,
    domain: str | Iterable[str] | None = None,
    loss: str | Iterable[str] | None = None,
    seed: int = 0,
    cases: int = FRESH_CASES,
    scenario: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    tolerance: NumberLike | None = None,
    float32: bool = False,
    save: str | os.PathLike[str] | None = None,
    ridge: bool = False,
    long: bool = False,
    released: bool = False,
    all: bool = False,
    warm_start: bool = False,
    exitfirst: bool = False,
) -> dict[str, Any]:
    """Raise an AssertionError with the report, unless the factory's learners match the reference.

    `factory(fields)` gets the fields of the protocol's `start`, and returns an object with
    `predict()`, `update(loss)` and optionally `experts()`. Losses are dicts, and numbers are
    floats. Raising NotImplementedError skips the case. The options and the returned dict are
    those of `eflh check --json`, so `all=True` asks for every optional part. That includes warm
    starts only if the learner's `accepts_warm_start` is true. A failing case is saved in the
    folder `save`, or else in a temporary one.
    """
    __tracebackhide__ = True
    if not callable(factory):
        raise InputError(f"the factory must be a class or a function, not {quote(factory)}")
    asked = checked_tolerance(tolerance, float32)
    if scenario is None:
        filters = {"algorithm": algorithm, "expert": expert, "domain": domain, "loss": loss}
        switches = {"ridge": ridge, "long": long, "released": released, "all": all}
        chosen = select(
            filters, seed, cases, (), tolerance=asked, warm_start=warm_start, **switches
        )
        chosen = [case for case in chosen if not case.style.needs_a_parser]
        allowed = asked
    else:
        chosen = [own_case(load_scenario(scenario))]
        allowed = own_tolerance(chosen[0].scenario, asked)

    def replay(diagnosis: Diagnosis) -> str | None:
        """The call that shows the saved failure again, if one was saved."""
        if not diagnosis.saved:
            return None
        words = [getattr(factory, "__name__", "factory"), f"scenario={str(diagnosis.saved)!r}"]
        if diagnosis.result.tolerance != asked:
            words.append(f"tolerance={brief(diagnosis.result.tolerance)!r}")
        elif float32:
            words.append("float32=True")
        elif tolerance is not None:
            words.append(f"tolerance={tolerance!r}")
        return f"assert_conforms({', '.join(words)})"

    candidate = Factory(factory)
    results = play_all(candidate, chosen, allowed, exitfirst)
    diagnosis = diagnose(candidate, results, lambda: Path(save or tempfile.mkdtemp(prefix="eflh-")))
    report = Report(results, allowed, replay, diagnosis=diagnosis, exitfirst=exitfirst)
    if not report.ok:
        raise AssertionError(f"the learner does not conform\n\n{report}")
    return report.as_json()
