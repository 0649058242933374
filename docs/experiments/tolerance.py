"""How far does a correct floating-point learner stray, on the vectors and 300 fresh cases?"""

import numpy as np

from eflh_ref import run
from eflh_ref.fast.losses import float_loss
from eflh_ref.fast.surrogate import engine_for
from eflh_ref.oracle.suite import select
from eflh_ref.oracle.tolerances import FLOAT32_TOLERANCE


def largest_error(scenario, dtype):
    """The NumPy engine's largest error in a play or a point, in units of D, or in a share."""
    engine = engine_for(scenario.setup, dtype)
    D = float(scenario.setup.D)

    def gap(exact, rounded):
        return np.abs(np.array(exact, float) - np.array(rounded, float)).max()

    largest = 0.0
    for record, loss in zip(run(scenario), scenario.losses):
        largest = max(largest, gap(record.x, engine.predict()) / D)
        for ours, theirs in zip(record.experts, engine.experts(), strict=True):
            largest = max(largest, gap(ours.x, theirs.x) / D, gap(ours.share, theirs.share))
        engine.update(float_loss(loss, dtype))
    return largest


def main():
    """Print the table."""
    cases = select({}, seed=1, fresh=300)
    every = [case for case in cases if case.stored_plays or case.kind == "seed"]
    delicate = [case for case in every if case.kind in ("offset", "memory")]
    others = [case for case in every if case.kind not in ("offset", "memory")]
    single = select({}, seed=1, fresh=300, tolerance=FLOAT32_TOLERANCE)
    print("| format | cases | largest error | tolerance |\n|---|---|---|---|")
    for dtype, words, cases, tolerance in [
        (np.float64, "binary64 | `offset` and `memory`", delicate, "1e-9, the default"),
        (np.float64, "binary64 | all others", others, "1e-9"),
        (np.float32, "binary32 | those that it is sent", single, "1e-4, with `--float32`"),
    ]:
        largest = max(largest_error(case.scenario, dtype) for case in cases)
        print(f"| {words} | {largest:.1e} | {tolerance} |")


if __name__ == "__main__":
    main()
