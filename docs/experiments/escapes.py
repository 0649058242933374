"""What escapes the vectors: a lost branch of the reference, or an edit of the Python example?"""

import ast
import sys

from eflh_ref import load_scenario, run
from eflh_ref.oracle.suite import vectors
from tests.mutation import HEADING, ROOT, lost_branches, small_edits, table_row

CHECK = """
from eflh_ref import load_scenario, run
from eflh_ref.scenario.format import scenario_fields
from eflh_ref.oracle.suite import ON_REQUEST, Case, vectors
from eflh_ref.setting import shortcuts
from docs.examples.candidate import EFLH

shortcuts._FROM_DIMENSION = 20  # so that the plain projection is the one at work

def reference(scenario):
    return (one.x for one in run(scenario))

def example(scenario):
    if not Case("", scenario).parts & ON_REQUEST:
        learner = EFLH(fields := scenario_fields(scenario, float))
        for loss in fields["losses"]:
            yield learner.predict()
            learner.update(loss)

for vector in vectors():
    scenario = load_scenario(vector["scenario"])
    for x, stored in zip(PLAYER(scenario), vector["plays"]):
        gaps = (abs(float(a) - float(b)) for a, b in zip(x, stored, strict=True))
        assert all(gap <= 1e-9 * scenario.setup.D for gap in gaps)
"""
REFERENCE = "paper/schedules paper/algorithms beyond/surrogate setting/losses setting/domains"


def lines_that_play() -> dict[str, set[int]]:
    """Those of every function that is called while a vector is played."""
    called, scenarios = set(), [load_scenario(vector["scenario"]) for vector in vectors()]
    sys.setprofile(lambda frame, event, _: event == "call" and called.add(frame.f_code))
    for scenario in scenarios:
        list(run(scenario))
    sys.setprofile(None)
    lines: dict[str, set[int]] = {}
    for code in called:
        lines.setdefault(code.co_filename, set()).update(line for *_, line in code.co_lines())
    return lines


if __name__ == "__main__":
    print(HEADING)
    playing = lines_that_play()
    for path in (f"eflh_ref/{name}.py" for name in [*REFERENCE.split(), "setting/projections"]):

        def branches(node, lines=playing[str(ROOT / path)]):
            refuses = isinstance(node, ast.If) and isinstance(node.body[0], ast.Raise)
            return (
                lost_branches(node) if getattr(node, "lineno", 0) in lines and not refuses else ()
            )

        print(table_row(CHECK.replace("PLAYER", "reference"), path, branches), flush=True)
    example = ROOT / "docs/examples/candidate.py"
    protocol = ast.parse(example.read_text("utf-8")).body[-1].lineno  # which CHECK does not use

    def edits(node):
        return small_edits(node) if getattr(node, "lineno", protocol) < protocol else ()

    print(table_row(CHECK.replace("PLAYER", "example"), example.relative_to(ROOT), edits))
