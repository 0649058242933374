"""Where should a new expert begin? The regret from each start, and the mean loss on real data.

Plain OGD and the ladder, which start no new experts, stand beside them.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from random import Random

from docs.examples.ladder import Ladder
from docs.experiments.tradeoff import GAME, STREAMS, T, against, player_for, worst
from eflh_ref import Full, Plain, Regret, load_scenario, to_float, to_numpy
from eflh_ref.adversaries.games import InRationals
from eflh_ref.adversaries.targets import Switching
from eflh_ref.arithmetic.rounding import Unrounded
from eflh_ref.learner.setup import Setup
from eflh_ref.scenario.format import scenario_fields, setup_fields

EXAMPLES = Path(__file__).parents[1] / "examples"
REAL_DATA = ["nile.json", "macrodata.json"]
COLUMNS = "Algorithm 1 | warm | Algorithm 2 | warm | Algorithm 3 | warm | plain OGD | ladder"


class LadderOnGradients:
    """The ladder, which takes only linear losses, given each loss's gradient at its play."""

    def __init__(self, setup: Setup) -> None:
        self._ladder = Ladder(setup_fields(setup, to_float))
        self.predict = InRationals(self._ladder).predict

    def update(self, loss) -> None:
        self._ladder.update({"g": to_numpy(loss.gradient(self.predict(), Unrounded()))})


def players(basic: Setup, exp_concave: Setup | None = None) -> Iterator:
    """A new player for each column, or None for Algorithm 3 if the losses do not allow it."""
    for setup in (basic, replace(basic, algorithm=Full("1/2")), exp_concave):
        for warm_start in (False, True):
            yield setup and player_for(replace(setup, warm_start=warm_start))
    yield player_for(replace(basic, algorithm=Plain()))
    yield LadderOnGradients(basic)


def on_linear_losses(adversary) -> list[float | None]:
    """The worst regrets against an adversary, in the game of tradeoff.py."""
    return [player and worst(against(adversary, player, GAME), GAME) for player in players(GAME)]


def on_curved_losses(domain: dict, losses: list[dict]) -> tuple[list[float], list[float]]:
    """The worst regrets and the mean losses, from the domain's middle, with G and α derived."""
    game = {"format": 1, "domain": domain, "losses": losses}
    basic = load_scenario(game | {"algorithm": {"name": "basic"}})
    exp_concave = load_scenario(game | {"algorithm": {"name": "exp-concave", "epsilon": "1/2"}})
    worst_regrets, mean_losses = [], []
    for player in players(basic.setup, exp_concave.setup):
        plays = []
        for loss in basic.losses:
            plays.append(player.predict())
            player.update(loss)
        regret = Regret(basic.setup.domain, basic.losses, plays)
        worst_regrets.append(worst(regret, basic.setup))
        mean_losses.append(to_float(regret.total_loss().upper) / len(plays))
    return worst_regrets, mean_losses


def noise_around_the_start() -> list[float]:
    """The worst regrets on [−1, 1], for squared errors whose labels are ±1/2 at random."""
    coin = Random(0)
    losses = [{"name": "squared", "a": [1], "y": coin.choice(("-1/2", "1/2"))} for _ in range(T)]
    worst_regrets, _ = on_curved_losses({"name": "box", "lower": [-1], "upper": [1]}, losses)
    return worst_regrets


def print_table(title: str, rows: Iterable[tuple[str, list]]) -> None:
    """Print each row's name and figures, to three digits or as a whole number."""
    print(f"| {title} | {COLUMNS} |\n{'|---' * 9}|")
    for name, figures in rows:
        cells = ("-" if x is None else f"{x:,.0f}" if x >= 100 else f"{x:#.3g}" for x in figures)
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    adversaries = STREAMS | {"alternating slopes": Switching(1)}
    regrets = {name: on_linear_losses(adversary) for name, adversary in adversaries.items()}
    regrets["noise around the start"] = noise_around_the_start()
    mean_losses = {}
    for name in REAL_DATA:
        fields = scenario_fields(load_scenario(EXAMPLES / name))
        link = f"[{name}](examples/{name})"
        regrets[link], mean_losses[link] = on_curved_losses(fields["domain"], fields["losses"])
    print_table("worst regret", regrets.items())
    print()
    print_table("mean loss", mean_losses.items())
