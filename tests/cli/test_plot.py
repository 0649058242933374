import sys
from pathlib import Path

import pytest

from ..helpers import EXP_CONCAVE, fields, linear, squared


@pytest.mark.parametrize(
    ("words", "suffix", "magic"),
    [
        (
            "lifetimes --algorithm full --epsilon 1/2 --horizon 40 --interval 3 37",
            "png",
            b"\x89PNG",
        ),
        ("plays -", "svg", b"<?xml"),
        ("regret -", "pdf", b"%PDF"),
        ("experts --up-to 1000", "png", b"\x89PNG"),
    ],
)
def test_plots(eflh, words, suffix, magic):
    scenario = fields(algorithm=EXP_CONCAVE, losses=[squared(1), squared(0)] * 6)
    assert eflh("plot", *words.split(), "-o", f"picture.{suffix}", stdin=scenario).status == 0
    assert Path(f"picture.{suffix}").read_bytes().startswith(magic)


def test_plots_without_matplotlib(eflh, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert eflh("plot", "experts").refused("pip install matplotlib")


def test_too_long_a_game_is_refused_before_it_is_played(eflh, monkeypatch):
    monkeypatch.setattr("eflh_ref.cli.pictures.run", None)
    game = fields(losses=[{"name": "absolute", "a": [1], "y": 0}] * 2_001)
    assert eflh("plot", "regret", "-", stdin=game).refused("limited to 2,000")


@pytest.fixture
def legend(eflh, monkeypatch):
    """A function that draws a picture, and gives the lines of its first axes by their labels."""

    def drawn(*words, stdin):
        figures = []
        monkeypatch.setattr(
            "matplotlib.figure.Figure.savefig", lambda f, *_, **__: figures.append(f)
        )
        assert eflh("plot", *words, stdin=stdin).status == 0
        return {line.get_label(): list(line.get_ydata()) for line in figures[0].axes[0].lines}

    return drawn


def test_logs_are_drawn_beside_the_reference(legend):
    Path("worst.csv").write_text("1\n" * 4)
    Path("middle.csv").write_text("0\n" * 4)
    game = fields(losses=[linear(1)] * 4)
    lines = legend("regret", "-", "--plays=worst.csv", "--plays=middle.csv", stdin=game)
    # On [−1, 1] with G = 1, the play 1 pays G·D a round, and the play 0 half of that.
    assert (lines["worst.csv"], lines["middle.csv"]) == ([1, 2, 3, 4], [0.5, 1, 1.5, 2])
    assert "Algorithm 1" in lines


@pytest.mark.parametrize(
    ("algorithm", "names"),
    [
        (EXP_CONCAVE | {"name": "surrogate"}, ["surrogate, ε = 0.5", "plain ons"]),
        ({"name": "saol"}, ["SAOL", "plain ogd", "FLH, with ogd"]),
    ],
)
def test_the_scenarios_learner_comes_first_and_once(legend, algorithm, names):
    game = fields(algorithm=algorithm, losses=[squared(1), squared(0)] * 3)
    assert list(legend("regret", "-", stdin=game))[: len(names)] == names


def test_plays_have_the_scenarios_names_as_plain_text(legend):
    simplex = {"name": "simplex", "dimension": 3}
    game = fields(domain=simplex, losses=[linear(1, 0, 0)] * 3, names=["oil", "$x^$", "_id"])
    assert list(legend("plays", "-", stdin=game)) == ["oil", r"\$x^\$", " _id"]
