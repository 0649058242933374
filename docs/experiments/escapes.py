"""How many small edits of the Python example change the plays of some vector?

The edits that change none are printed on standard error, for a person to read.
"""

import ast

from docs.experiments.mutation import HEADING, ROOT, small_edits, table_row
from eflh_ref.oracle.suite import VECTOR_FILES
from eflh_ref.oracle.table.records import records

EXAMPLE = "docs/examples/candidate.py"
# This program fails if the example's plays leave the stored ones. It tries short vectors first.
CHECK = """
import json, runpy
from pathlib import Path

EFLH = runpy.run_path("docs/examples/candidate.py")["EFLH"]

def in_floats(value):
    if isinstance(value, dict):
        return {k: v if k in ("name", "levels") else in_floats(v) for k, v in value.items()}
    if isinstance(value, list):
        return list(map(in_floats, value))
    return float(value) if isinstance(value, str) else value

files = [Path("eflh_ref/oracle/vectors", name) for name in FILES]
vectors = [vector for path in files for vector in json.loads(path.read_bytes())["vectors"]]
for vector in sorted(vectors, key=lambda vector: len(vector["plays"]) * len(vector["plays"][0])):
    if vector["scenario"]["algorithm"]["name"] == "surrogate":
        continue
    game = in_floats(vector["scenario"])
    allowed = TOLERANCES[vector["id"]] * game["D"]
    learner = EFLH(game)
    for loss, stored in zip(game["losses"], in_floats(vector["plays"])):
        assert all(abs(a - b) <= allowed for a, b in zip(learner.predict(), stored, strict=True))
        learner.update(loss)
"""


def main() -> None:
    """Print the table."""
    tree = ast.parse((ROOT / EXAMPLE).read_text("utf-8"))
    # The vectors do not go through the protocol, which begins at the function `main`.
    protocol_line = next(node.lineno for node in tree.body if getattr(node, "name", "") == "main")

    def edits_before_the_protocol(node):
        return small_edits(node) if getattr(node, "lineno", protocol_line) < protocol_line else ()

    tolerances = {name: float(record.tolerance) for name, record in records().items()}
    print(HEADING)
    check = f"FILES = {VECTOR_FILES}\nTOLERANCES = {tolerances}\n{CHECK}"
    print(table_row(check, EXAMPLE, edits_before_the_protocol))


if __name__ == "__main__":
    main()
