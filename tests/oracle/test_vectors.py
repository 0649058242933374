import hashlib
import json

import jsonschema
import pytest

from eflh_ref import Basic, Full
from eflh_ref.oracle.drawing import combinations
from eflh_ref.oracle.mistakes.catalogue import MISTAKES
from eflh_ref.oracle.suite import ON_REQUEST, VECTOR_FILES, packaged, select, vectors
from eflh_ref.oracle.table.games import games
from eflh_ref.oracle.vectors.generator import generate, vector_text


@pytest.mark.parametrize(
    "name", [pytest.param(VECTOR_FILES[0], marks=pytest.mark.long), *VECTOR_FILES[1:]]
)
def test_the_generator_reproduces_each_file_byte_for_byte(name):
    assert generate(vectors(files=[name])) == packaged(name)


def test_the_released_vectors_keep_their_bytes():
    # The digest is of the 172 vectors with which the file began, less the brackets that close it.
    text = packaged("vectors.json")
    released = text[: text.index(b',\n {"id": "projection-')]
    assert hashlib.sha256(released).hexdigest()[:16] == "e759566a7a684c47"
    assert hashlib.sha256(text).hexdigest()[:16] == "4a0a3cacc7e1d063"
    assert len(select({}, released=True)) == 184


def test_new_parts_are_sent_only_when_they_are_named():
    def asked(*filters, **options):
        return {
            part for case in select(dict(filters), **options) for part in case.parts
        } & ON_REQUEST

    assert asked() == asked(released=True) == set()
    assert asked(("algorithm", "surrogate")) == {("algorithm", "surrogate")}
    assert asked(("loss", "pinball")) == {("loss", "pinball")}
    assert asked(ridge=True) == {("loss", "ridge")}


def test_binary64_can_decide_every_level():
    """No 2^((1+ε)^k)/2 is so near a whole number that `pow` could round it across."""
    pairs = {
        (v["scenario"]["algorithm"].get("epsilon"), v["scenario"]["horizon"]) for v in vectors()
    }
    for game in games().values():  # Only two kinds change their ε once they are drawn.
        spec = game.spec
        if game.id.startswith(("digits", "twin")) and spec.algorithm != "basic":
            setup = game.drawn(0).setup
            pairs.add((setup.algorithm.epsilon, setup.horizon))
        else:
            pairs.update((spec.epsilon, T) for T in (spec.horizon or 1000, spec.rounds))
    for epsilon, T in ((e, int(T)) for e, T in pairs if e):
        lengths = Full(epsilon).lengths(T)
        sizes = [2 ** (1 + float(epsilon)) ** k / 2 for k in range(1, len(lengths) + 2)]
        for wobble in (1 - 2e-13, 1 + 2e-13):
            assert [int(size * wobble) + 1 for size in sizes[:-1]] == list(lengths.values())
            assert sizes[-2] * wobble <= T < sizes[-1] * wobble


def test_the_schema_admits_the_vectors_and_no_damaged_one():
    schema = json.loads(packaged("vectors.schema.json"))
    jsonschema.Draft202012Validator.check_schema(schema)
    valid = jsonschema.Draft202012Validator(schema).is_valid
    assert all(valid(json.loads(packaged(name))) for name in VECTOR_FILES)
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
    assert {len(s["start"]) for s in scenarios} >= {1, 2, 3, 4, 5, 20, 70, 1100}
    assert {v["after"] for v in vectors()} == set(MISTAKES) - {"no-level-4"}  # that needs --long
    for v, s in zip(vectors(), scenarios):
        assert v["uncertified"] or float(v["error"]) < 1e-29 * max(1, float(s["D"]))
    level_3 = Basic().schedule(999).born(128)[0]
    assert len(vectors(["basic-level-3"])[0]["plays"]) > level_3.born + level_3.lifespan


def test_fresh_cases_follow_the_seed_and_the_filters():
    filters = {"algorithm": "full", "expert": "ogd", "domain": ["box"], "loss": "linear,absolute"}
    first, again, other = (
        [case.scenario for case in select(filters, seed, 3) if case.kind == "seed"]
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert [scenario.setup.algorithm.name for scenario in first] == ["full"] * 3


@pytest.mark.lowest
@pytest.mark.parametrize(
    "name", ["basic-mixed", "full-ogd-simplex-logistic", "exp-concave-a-norm-ball"]
)
def test_a_few_vectors_byte_for_byte(name):
    assert vector_text(*vectors([name])).encode() in packaged("vectors.json")
