"""How far does a correct floating-point learner stray, on the vectors and 300 fresh cases?"""

import numpy as np

from eflh_ref import run
from eflh_ref.fast.losses import float_loss
from eflh_ref.fast.surrogate import engine_for
from eflh_ref.oracle.suite import select
from eflh_ref.oracle.tolerances import FLOAT32_TOLERANCE


def errors(scenario, trace, dtype):
    """Of each play and each expert's point, in units of D, and of each share."""
    engine, D = engine_for(scenario.setup, dtype), float(scenario.setup.D)
    for record, loss in zip(trace, scenario.losses):
        yield np.abs(np.array(record.x, float) - engine.predict()).max() / D
        for ours, theirs in zip(record.experts, engine.experts(), strict=True):
            yield np.abs(np.array(ours.x, float) - np.array(theirs.x, float)).max() / D
            yield abs(float(ours.share) - float(theirs.share))
        engine.update(float_loss(loss, dtype))


if __name__ == "__main__":
    print("| format | cases | largest error | tolerance |\n|---|---|---|---|")
    every = select({}, seed=1, fresh=300, long=True)
    delicate = [case for case in every if case.kind in ("offset", "memory")]
    single = select({}, seed=1, fresh=300, tolerance=FLOAT32_TOLERANCE)
    for dtype, words, cases, tolerance in [
        (np.float64, "binary64 | `offset` and `memory`", delicate, "1e-9, the default"),
        (np.float64, "binary64 | all others", [c for c in every if c not in delicate], "1e-9"),
        (np.float32, "binary32 | those that it is sent", single, "1e-4, with `--float32`"),
    ]:
        largest = max(max(errors(case.scenario, run(case.scenario), dtype)) for case in cases)
        print(f"| {words} | {largest:.1e} | {tolerance} |")
