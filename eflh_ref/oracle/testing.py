"""The check, as one call from a test."""

import os
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ..arithmetic.exact import NumberLike
from ..scenario.format import load_scenario
from .candidates import Factory
from .compare import checked_tolerance
from .conformance import play_all
from .diagnosis import diagnose
from .report import Report
from .suite import FRESH_CASES, own_case, select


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
) -> dict[str, Any]:
    """Raise an AssertionError with the report, unless the factory's learners match the reference.

    `factory(fields)` gets the fields of the protocol's `start`, and returns an object with
    `predict()`, `update(loss)` and optionally `experts()`. Losses are dicts, and numbers are
    floats. Raising NotImplementedError skips the case. The options and the returned dict are
    those of `eflh check --json`; a failing case is saved in a temporary folder, or in `save`.
    """
    __tracebackhide__ = True
    allowed, candidate = checked_tolerance(tolerance, float32), Factory(factory)
    filters = {"algorithm": algorithm, "expert": expert, "domain": domain, "loss": loss}
    if scenario is None:
        chosen = select(
            filters, seed, cases, tolerance=allowed, ridge=ridge, long=long, released=released
        )
    else:
        chosen = [own_case(load_scenario(scenario))]
    results = play_all(candidate, chosen, allowed)
    diagnosis = diagnose(
        candidate, results, allowed, lambda: Path(save or tempfile.mkdtemp(prefix="eflh-"))
    )
    name = getattr(factory, "__name__", "factory")
    extra = ", float32=True" if float32 else f", tolerance={tolerance!r}" if tolerance else ""
    report = Report(
        results,
        allowed,
        lambda path: f"assert_conforms({name}, scenario={str(path)!r}{extra})",
        diagnosis,
    )
    if not report.ok:
        raise AssertionError(f"the learner does not conform\n\n{report}")
    return report.as_json()
