"""For each field of the format: which vector would notice if a program got it wrong?

A program that ignores a field, or reads it only once, plays some other scenario than the one that
it was sent. So each test makes that other scenario, and looks for a vector whose plays then change.
"""

import inspect
from copy import deepcopy
from functools import cache

import pytest

from eflh_ref import InputError, load_scenario, run
from eflh_ref.oracle.compare import distance
from eflh_ref.oracle.suite import vectors
from eflh_ref.oracle.tolerances import TOLERANCE, tolerance_for
from eflh_ref.scenario.format import LOSSES, Scenario, build

PAPERS = ["basic", "full", "exp-concave"]
WITH_LEVELS = ["full", "exp-concave", "surrogate"]
EVERY_ALGORITHM = [*PAPERS, "surrogate"]
LEFT_OUT = None  # The program works the value out for itself, as a scenario file's default does.

# The place of a field, the value that a program might use instead, and the algorithms that read it.
WRONG_VALUES = [
    ("algorithm.epsilon", "0.5", WITH_LEVELS),
    ("algorithm.levels", "all", WITH_LEVELS),
    ("algorithm.levels", "distinct", WITH_LEVELS),
    ("algorithm.alpha", "derived", ["exp-concave", "surrogate"]),
    ("algorithm.lambda", "derived", ["surrogate"]),
    ("expert", LEFT_OUT, PAPERS),
    ("expert.alpha", "derived", PAPERS),
    ("expert.lambda", "derived", PAPERS),
    ("G", LEFT_OUT, EVERY_ALGORITHM),
    ("D", LEFT_OUT, PAPERS),  # The surrogate learner uses the diameter of its own box.
    ("horizon", LEFT_OUT, EVERY_ALGORITHM),
    ("start", LEFT_OUT, EVERY_ALGORITHM),
]
LOSS_FIELDS = [
    (name, parameter.rstrip("_"))
    for name, kind in LOSSES.items()
    for parameter in inspect.signature(kind).parameters
]


@cache
def shortest_first():
    return sorted(vectors(), key=lambda vector: len(str(vector["plays"])))


def changes_the_plays(vector, scenario):
    allowed = 10 * tolerance_for(vector["id"], TOLERANCE) * scenario.setup.D
    right = run(load_scenario(vector["scenario"]))
    return any(distance(one.x, other.x) > allowed for one, other in zip(right, run(scenario)))


def with_another_value(fields, place, value):
    """The scenario with this value at this place, or None if there is no such valid scenario."""
    fields = deepcopy(fields)
    part_name, _, name = place.rpartition(".")
    part = fields.get(part_name, {}) if part_name else fields
    if part.get(name, value) == value:
        return None
    part[name] = value
    if value is LEFT_OUT:
        del part[name]
    try:
        return load_scenario(fields)
    except InputError:
        return None


@pytest.mark.parametrize(
    ("place", "value", "algorithm"),
    [(place, value, name) for place, value, names in WRONG_VALUES for name in names],
)
def test_a_vector_notices_a_field_of_start_that_is_ignored(place, value, algorithm):
    def notices(vector):
        scenario = with_another_value(vector["scenario"], place, value)
        return scenario is not None and changes_the_plays(vector, scenario)

    chosen = [v for v in shortest_first() if v["scenario"]["algorithm"]["name"] == algorithm]
    assert any(map(notices, chosen))


@pytest.mark.parametrize(("name", "field"), LOSS_FIELDS)
def test_a_vector_notices_a_field_of_a_loss_that_is_read_only_once(name, field):
    def notices(vector):
        losses = vector["scenario"]["losses"]
        values = [loss[field] for loss in losses if loss["name"] == name and field in loss]
        if not values:
            return False
        stale = [loss | {field: values[0]} if loss["name"] == name else loss for loss in losses]
        setup = load_scenario(vector["scenario"]).setup
        built = tuple(build(loss, LOSSES, "loss") for loss in stale)
        return changes_the_plays(vector, Scenario(setup, built))

    assert any(map(notices, shortest_first()))


def test_an_unchanged_scenario_is_not_taken_for_a_changed_one():
    vector = shortest_first()[0]
    assert not changes_the_plays(vector, load_scenario(vector["scenario"]))
