import sys
from pathlib import Path

import pytest

from ..helpers import EXP_CONCAVE, fields, squared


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
