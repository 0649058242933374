"""What do fewer experts cost? The worst regret on any interval, in units of G·D, as ε varies."""

from eflh_ref import OGD, SAOL, Basic, Full, Plain, Regret
from eflh_ref.bounds.covering import peak_experts
from proofs_check.live.adversaries import Arena, random_signs, steady, switches

T = 4096
ALGORITHMS = {
    **{f"Algorithm 2, ε = {e}": Full(e) for e in ("1/20", "1/10", "1/4", "1/2", "3/4", "9/10")},
    "Algorithm 1": Basic(),
    "SAOL": SAOL(),
    "plain OGD": Plain(),
}
STREAMS = {
    "no switch": (steady, 1),
    "a switch every 512": (switches, 512),
    "every 32": (switches, 32),
    "random signs": (random_signs, 1),
}


def worst_regret(algorithm, adversary, knob: int) -> float:
    arena = Arena("linear")
    setup = arena.setup(algorithm, T, OGD())
    scenario, trace = arena.play(setup, setup.start_playing(), adversary, knob)
    worst = Regret(setup.domain, scenario.losses, [record.x for record in trace]).worst()
    return float(worst.regret.upper / (setup.G * setup.D))


if __name__ == "__main__":
    print(f"| | experts | {' | '.join(STREAMS)} |\n{'|---' * (2 + len(STREAMS))}|")
    for name, algorithm in ALGORITHMS.items():
        cells = " | ".join(f"{worst_regret(algorithm, *s):.1f}" for s in STREAMS.values())
        print(f"| {name} | {peak_experts(algorithm, T, window=T)} | {cells} |", flush=True)
