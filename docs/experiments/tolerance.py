"""How far does a correct floating-point learner stray, on the vectors and 300 fresh cases?"""

import numpy as np

from eflh_ref import run
from eflh_ref.fast.losses import float_loss
from eflh_ref.fast.surrogate import engine_for
from eflh_ref.oracle.suite import select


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
    cases = [(case.scenario, list(run(case.scenario))) for case in select({}, seed=1, fresh=300)]
    print("| format | largest error | tolerance |\n|---|---|---|")
    for name, dtype, tolerance in [
        ("binary64", np.float64, "1e-9, the default"),
        ("binary32", np.float32, "1e-4, with `--float32`"),
    ]:
        print(f"| {name} | {max(max(errors(*case, dtype)) for case in cases):.1e} | {tolerance} |")
