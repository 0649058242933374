from fractions import Fraction as F


def test_bound(eflh):
    bound = eflh(
        *["bound", "--algorithm", "basic", "--horizon", "1000", "--interval", "1", "1000", "--json"]
    ).json
    assert [int(F(bound[name])) for name in ("trivial", "paper", "computed")] == [1000, 16825, 376]
    assert bound["vacuous"] == {"paper": True, "sharp": True, "computed": False}
    far = eflh(
        *["bound", "--algorithm", "full", "--epsilon", "1/2", "--horizon", "1e30", "--json"]
    ).json
    assert far["computed"] is None
    assert "limited" in far["notes"][0]


def test_bound_says_which_constant_it_assumes(eflh):
    words = [
        "bound",
        "--algorithm",
        "exp-concave",
        "--epsilon",
        "1/2",
        "--horizon",
        "99",
        "--G",
        "4",
        "--D",
        "2",
        "--alpha",
        "1/8",
    ]
    assert "constant, 96, is proved for ons" in eflh(*words, "--dimension", 3).out
    assert "constant, 4, is proved" in eflh(*words, "--lambda", 2).out
    assert "constant, 7, is as given" in eflh(*words, "--expert-constant", 7).out


def test_bound_reports_theorem_11_where_it_applies_and_is_smaller(eflh):
    words = "bound --algorithm exp-concave --epsilon 1/20 --horizon 1e12 --lambda 1 --path-length 1"
    assert eflh(*words.split(), "--domain=ball").out.endswith("bound is Theorem 11's\n")
    assert eflh(*words.split(), "--smoothness=1").out.endswith("by the shifted-grid lemma\n")
    assert "which is no smaller" in eflh(*words.split(), "--interval", 1, 500).out


def test_bound_takes_the_diameter_of_a_simplex_and_refuses_a_smaller_one(eflh):
    words = (
        "bound --algorithm exp-concave --epsilon 1/2 --horizon 99 --domain simplex --dimension 3"
    )
    assert "D = √2" in eflh(*words.split()).out
    assert eflh(*words.split(), "--D=1").refused("below the domain's diameter")


def test_help_offers_just_the_algorithms_that_have_bounds(eflh):
    for command in (["bound"], ["plot", "lifetimes"]):
        words = " ".join(eflh(*command, "--help").out.split())
        assert "basic, full, exp-concave, surrogate --epsilon" in words
        assert not any(name in words for name in ("plain", " flh", "saol"))
