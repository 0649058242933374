import json
import re

import pytest

from eflh_ref import InputError, load_scenario, run
from eflh_ref.scenario.format import scenario_fields, scenario_text, setup_fields
from eflh_ref.text_files import write_atomically

from ..helpers import EXP_CONCAVE, FULL, fields, linear, squared

FORMAT_1 = """{"format": 1,
 "algorithm": {"name": "full", "epsilon": "1/4"},
 "expert": {"name": "ogd"},
 "domain": {"name": "box", "lower": ["-1"], "upper": ["1"]},
 "G": "1", "D": "2", "horizon": 3, "start": ["0"], "precision": 128,
 "losses": [{"name": "linear", "g": ["1"]}, {"name": "linear", "g": [0.1]},
            {"name": "linear", "g": ["-1/3"]}]}"""


def load_bytes(tmp_path, data):
    path = tmp_path / "scenario.json"
    path.write_bytes(data)
    return load_scenario(path)


def test_a_number_means_exactly_what_is_written(tmp_path):
    scenario = load_bytes(tmp_path, FORMAT_1.replace("0.1", "0.1000000000000000000001").encode())
    assert str(scenario.losses[1].g[0]) == f"{10**21 + 1}/{10**22}"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    saved = load_bytes(tmp_path, FORMAT_1.replace("\n", newline).encode(encoding))
    assert saved == load_scenario(json.loads(FORMAT_1))


def test_defaults():
    filled = scenario_fields(load_scenario(fields(algorithm=EXP_CONCAVE)))
    assert filled["algorithm"]["levels"] == "all"
    assert filled["expert"] == {"name": "ons", "alpha": "0.125"}
    assert [filled[name] for name in ("G", "D", "horizon", "start", "precision")] == [
        "4",
        "2",
        3,
        ["0"],
        128,
    ]
    assert load_scenario(fields(losses=[linear(0)] * 2)).setup.G == 1


def test_curvature_is_derived_and_what_is_suggested_does_for_the_whole_file():
    # On [−1, 1] the loss (x − y)² has α = 1/(2·(1 + y)²), so the last round decides.
    losses, third = list(map(squared, (1, 2, 3, 4))), {"name": "exp-concave", "epsilon": "1/2"}
    descent = {"name": "ogd-strongly-convex"}
    setup = load_scenario(fields(algorithm=third, expert=descent, losses=losses)).setup
    assert (50 * setup.algorithm.alpha, setup.expert.lambda_) == (1, 2)
    for changes, words in [
        ({"algorithm": third | {"alpha": 1}}, "alpha = 1/50 would do"),
        ({"G": 1}, "G = 10 would do"),
    ]:
        with pytest.raises(InputError, match=words):
            load_scenario(fields(losses=losses, **changes))


def test_a_start_in_floats_is_told_its_sum_and_what_would_do():
    game = fields(domain={"name": "simplex", "dimension": 3}, losses=[linear(1, 0, 0)] * 2)
    with pytest.raises(InputError, match=r"0\.9999999999999999.*would do") as refusal:
        load_scenario(game | {"start": [1 / 3] * 3})
    suggested = json.loads(re.search(r"\[.*\]", str(refusal.value))[0])
    assert sum(load_scenario(game | {"start": suggested}).setup.start) == 1


def test_irrational_defaults_are_rounded_up():
    simplex = {"name": "simplex", "dimension": 2}
    setup = load_scenario(fields(domain=simplex, losses=[linear(1, 2)] * 2)).setup
    assert 0 < (setup.G**2 - 5) * 10**36 < 1
    assert 0 < (setup.D**2 - 2) * 10**36 < 1


def test_fewer_losses_than_the_horizon():
    assert len(list(run(load_scenario(fields(horizon="1e100"))))) == 3
    assert list(run(load_scenario(fields(horizon=5, losses=[])))) == []


def test_a_saved_scenario_loads_as_itself(tmp_path):
    scenario = load_scenario(json.loads(FORMAT_1))
    assert load_bytes(tmp_path, scenario_text(scenario).encode()) == scenario


@pytest.mark.parametrize("name", ["income", "2020", "", 'a "b"\n\x1b[2J', "été", "\ud800"])
def test_names_are_saved_as_text(tmp_path, name):
    scenario = load_scenario(fields(names=[name]))
    assert load_bytes(tmp_path, scenario_text(scenario).encode()).names == (name,)


def test_names_are_optional_and_no_part_of_the_game():
    named = load_scenario(fields(names=["level"]))
    unnamed = load_scenario(fields())
    assert unnamed.names is None
    assert "names" not in scenario_text(unnamed)
    assert scenario_fields(named) == scenario_fields(unnamed)
    assert setup_fields(named.setup) == setup_fields(unnamed.setup)


def test_names_must_be_distinct():
    simplex = {"name": "simplex", "dimension": 2}
    with pytest.raises(InputError, match="'a' is given twice"):
        load_scenario(fields(domain=simplex, losses=[linear(1, 0)] * 2, names=["a", "a"]))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"horizn": 3}, "did you mean 'horizon'"),
        ({"format": 2}, "format 2"),
        ({"names": "x"}, "names must be a list of strings"),
        ({"names": None}, "names must be a list of strings, not null"),
        ({"names": ["a", "b"]}, "names has 2 entries, but the domain has dimension 1"),
        ({"names": [2020]}, r"names\[0\] must be a string, not a number"),
        ({"names": [["a"]]}, r"names\[0\] must be a string, not a list"),
        ({"algorithm": {"name": "ful"}}, "did you mean 'full'"),
        ({"algorithm": {"name": "full"}}, "'epsilon' is missing"),
        ({"algorithm": "basic"}, "algorithm: .* must be an object"),
        ({"algorithm": FULL | {"epsilon": 1}}, "epsilon must lie"),
        ({"algorithm": FULL | {"epsilon": 0}}, "epsilon must lie"),
        ({"algorithm": FULL | {"epsilon": "1e-50"}}, "limit of 10,000 levels"),
        ({"algorithm": FULL | {"levels": "some"}}, "unknown levels"),
        ({"algorithm": EXP_CONCAVE | {"alpha": 1}}, "round 1: alpha = 1.*1/8 would do"),
        ({"horizon": 1}, "horizon must be at least 2"),
        ({"horizon": 2}, "round 3: .*more losses"),
        ({"losses": [linear(1)]}, "horizon"),
        ({"start": [2]}, "start lies outside"),
        ({"start": [0, 0]}, "start has dimension 2"),
        ({"G": 3}, "round 1: G = 3 .*G = 4 would do"),
        ({"G": "1e999999999"}, "G .*exponent limit"),
        ({"D": 1}, "D = 2 would do"),
        ({"precision": 63}, "precision must be at least 64"),
        ({"precision": 10**9}, "precision must be at most"),
        ({"domain": {"name": "box", "lower": [1], "upper": [0]}}, "domain: the box is empty"),
        ({"losses": [linear(1), linear(float("nan"))]}, r"round 2: g\[0\] must be a finite"),
        ({"losses": [linear(1), linear(1, 2)]}, "round 2: .*dimension 2"),
        ({"losses": [linear(1), {"name": "linear", "G": [1]}]}, "round 2: .*did you mean 'g'"),
        ({"losses": [{"name": "log_wealth", "r": [1]}] * 2}, "round 1: log_wealth needs"),
        ({"losses": [{"name": "logistic", "a": [1], "y": 0}] * 2}, "round 1: y must be 1 or -1"),
        ({"losses": [squared("__import__('os')")] * 2}, "round 1: y must be a finite number"),
    ],
)
def test_bad_fields(tmp_path, changes, words):
    with pytest.raises(InputError, match=f"scenario.json: .*{words}"):
        load_bytes(tmp_path, json.dumps(fields(**changes)).encode())


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b'{"format": 1,\n "G": }', "broken JSON at line 2, column 7"),
        (b'{"G": 1, "G": 2}', "'G' is given twice"),
        (b"[" * 10**6, "nested"),
        (b'["' + b"[" * 99 + b'\\""]', "expected an object"),
        (b"\xff\xfe{\x00\x00\xd8", "not valid UTF-16"),
    ],
    ids=range(6),
)
def test_bad_files(tmp_path, data, words):
    with pytest.raises(InputError, match=words):
        load_bytes(tmp_path, data)


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path / "taken", b"data")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_the_surrogates_expert_may_state_the_alpha_that_is_derived():
    algorithm = {"name": "surrogate", "epsilon": "1/2", "alpha": "derived"}
    load_scenario(fields(algorithm=algorithm, expert={"name": "ons", "alpha": "1/8"}))
    with pytest.raises(InputError, match="leave it out"):
        load_scenario(fields(algorithm=algorithm, expert={"name": "ons", "alpha": 1}))


def test_what_is_no_scenario_is_named(tmp_path):
    with pytest.raises(InputError, match="if it is a table, `eflh scenario`"):
        load_bytes(tmp_path, b"a,y\n1,2\n")
    with pytest.raises(InputError, match="a path or a dict, not by an int"):
        load_scenario(3)


def test_a_stored_scenario_can_be_given_a_warm_start(eflh):
    stored = json.dumps(fields()).encode()
    filled = eflh("scenario", "-", stdin=stored).json
    assert eflh("scenario", "-", "--warm-start", stdin=stored).json == filled | {"warm_start": True}
