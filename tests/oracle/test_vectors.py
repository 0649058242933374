import hashlib
import json

import jsonschema
import pytest

from eflh_ref import Basic
from eflh_ref.oracle.cases import combinations
from eflh_ref.oracle.generator import plans, vector_text
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.oracle.suite import packaged, select, vectors


@pytest.mark.spawn("eflh_ref", "vectors", "--regenerate")
def test_the_generator_reproduces_the_vectors_byte_for_byte(spawned):
    assert (
        hashlib.sha256(spawned.stdout).digest() == hashlib.sha256(packaged("vectors.json")).digest()
    )
    assert len(spawned.stdout) < 2 * 10**6


def test_released_ids_keep_their_scenarios():
    # New vectors go at the end of the generator's list, and leave this digest as it is.
    released = json.dumps([(v["id"], v["scenario"]) for v in vectors()[:172]]).encode()
    assert hashlib.sha256(released).hexdigest()[:16] == "a327f8e7b51256bd"


def test_the_schema_admits_the_vectors_and_no_damaged_one():
    schema = json.loads(packaged("vectors.schema.json"))
    jsonschema.Draft202012Validator.check_schema(schema)
    valid = jsonschema.Draft202012Validator(schema).is_valid
    assert valid(json.loads(packaged("vectors.json")))
    good = vectors()[0]
    for damage in (
        {"plays": [[0.5]]},
        {"error": None},
        {"extra": 1},
        {"scenario": good["scenario"] | {"expert": {"name": "ons"}}},
        {"scenario": good["scenario"] | {"losses": [{"name": "linear", "a": ["1"]}]}},
    ):
        assert not valid({"format": 1, "vectors": [good | damage]})


def test_what_the_vectors_cover():
    scenarios = [v["scenario"] for v in vectors()]
    ids = {v["id"] for v in vectors()}
    assert all(
        "-".join((r.algorithm, r.expert, r.domain, *r.losses)) in ids for r in combinations()
    )
    assert {len(s["start"]) for s in scenarios} == {1, 2, 3, 4, 5}
    assert {v["after"] for v in vectors()} == set(MISTAKES)
    assert all(v["uncertified"] or float(v["error"]) < 1e-29 for v in vectors())
    level_3 = Basic().schedule(999).born(128)[0]
    assert len(vectors(["basic-level-3"])[0]["plays"]) > level_3.born + level_3.lifespan


def test_fresh_cases_follow_the_seed_and_the_filters():
    filters = {"algorithm": "full", "expert": "ogd", "domain": ["box"], "loss": "linear,absolute"}
    first, again, other = (select(filters, seed, 3)[-3:] for seed in (1, 1, 2))
    assert first == again
    assert [case.scenario for case in first] != [case.scenario for case in other]
    assert all(("algorithm", "full") in case.parts for case in first)


@pytest.mark.lowest
@pytest.mark.parametrize(
    "name", ["basic-mixed", "full-ogd-simplex-logistic", "exp-concave-a-norm-ball"]
)
def test_a_few_vectors_byte_for_byte(name):
    plan = next(plan for plan in plans() if plan.id == name)
    assert vector_text(plan).encode() in packaged("vectors.json")
