import json
from pathlib import Path

from eflh_ref.oracle.suite import packaged


def test_vectors(eflh):
    assert eflh("vectors").out.encode() == packaged("vectors.json")
    assert eflh("vectors", "out").status == 0
    assert Path("out/vectors.schema.json").read_text() == eflh("vectors", "--schema").out
    assert Path("out/vectors-0.2.json").read_bytes() == packaged("vectors-0.2.json")
    every = [vector["id"] for vector in eflh("vectors", "--all").json["vectors"]]
    assert every == eflh("vectors", "--all", "--list").out.split()[::2]
    assert "fields-zero-rows" in every
    assert "fields-zero-rows" not in eflh("vectors", "--list").out
    assert "basic-round-32 " in eflh("vectors", "--list").out
    vector = json.loads(Path("out/vectors.json").read_text())["vectors"][5]
    Path("case").write_text(eflh("vectors", "--id", vector["id"]).out)
    assert eflh("compare", "case", "-", "--tolerance", "1e-30", stdin=vector).status == 0
