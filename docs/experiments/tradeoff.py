"""What do fewer experts cost? The worst regret on any interval, in units of G·D, as ε varies."""

from random import Random

from eflh_ref import OGD, SAOL, Basic, Box, Full, Learner, Linear, Plain, Regret
from eflh_ref.paper.schedules import peak_experts

T = 4096
DOMAIN = Box([1], [3])
G, D = 1, 2
ALGORITHMS = {
    **{f"Algorithm 2, ε = {e}": Full(e) for e in ("1/20", "1/10", "1/4", "1/2", "3/4", "9/10")},
    "Algorithm 1": Basic(),
    "SAOL": SAOL(),
    "plain OGD": Plain(),
}


def stream(switches) -> list[Linear]:
    """Linear losses whose slope begins at −1, and changes sign in round t if `switches(t)`."""
    slope, losses = -1, []
    for t in range(1, T + 1):
        if switches(t):
            slope = -slope
        losses.append(Linear([slope]))
    return losses


coin = Random(1)
STREAMS = {
    "no switch": stream(lambda t: False),
    "a switch every 512": stream(lambda t: t % 512 == 0),
    "every 32": stream(lambda t: t % 32 == 0),
    "random signs": stream(lambda t: coin.random() < 0.5),
}


def worst_regret(algorithm, losses) -> float:
    """The algorithm's worst regret on any interval, when its experts start at the low end."""
    learner = Learner(algorithm, DOMAIN, G=G, horizon=T, start=DOMAIN.lower, expert=OGD())
    plays = []
    for loss in losses:
        plays.append(learner.predict())
        learner.update(loss)
    worst = Regret(DOMAIN, losses, plays).worst()
    return float(worst.regret.upper / (G * D))


if __name__ == "__main__":
    print(f"| | experts | {' | '.join(STREAMS)} |\n{'|---' * (2 + len(STREAMS))}|")
    for name, algorithm in ALGORITHMS.items():
        cells = " | ".join(f"{worst_regret(algorithm, losses):.1f}" for losses in STREAMS.values())
        print(
            f"| {name} | {peak_experts(algorithm.schedule(T), T, window=T)} | {cells} |", flush=True
        )
