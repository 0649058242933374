"""From which horizon does each algorithm keep fewer experts than its predecessors?"""

from math import log10

from eflh_ref import FLH, SAOL, Basic, ExpConcave, Full
from eflh_ref.bounds.covering import peak_experts

BITS = range(2, 801)
EPSILONS = ("1/20", "1/10", "1/4", "1/2", "9/10")
ALGORITHMS = {
    "Algorithm 1": Basic(),
    **{f"Algorithm 2, ε = {e}": Full(e) for e in EPSILONS},
    **{f"Algorithm 3, ε = {e}": ExpConcave(e, 1) for e in EPSILONS},
}
RIVALS = {"geometric covering": SAOL(), "pruned FLH": FLH(1)}


def counts(algorithm) -> dict[int, int]:
    """At T = 2^n − 1, the last horizon before geometric covering gains an expert."""
    return {n: peak_experts(algorithm, 2**n - 1) for n in BITS}


def fewer_from(ours: dict[int, int], theirs: dict[int, int]) -> str:
    n = max((n for n in BITS if ours[n] >= theirs[n]), default=1)
    return f"2^{n} = {2**n:,}" if n < 20 else f"2^{n} ≈ 10^{n * log10(2):.0f}"


def at_ordinary_horizons(algorithm) -> list[str]:
    return [str(peak_experts(algorithm, T, window=1000)) for T in (10**3, 10**6, 10**9)]


if __name__ == "__main__":
    rivals = list(map(counts, RIVALS.values()))
    print("| | T = 10³ | 10⁶ | 10⁹ | fewer than geometric covering from | than pruned FLH from |")
    print("|---|---|---|---|---|---|")
    for name, algorithm in ALGORITHMS.items():
        ours = counts(algorithm)
        cells = [*at_ordinary_horizons(algorithm), *(fewer_from(ours, r) for r in rivals)]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    for name, algorithm in RIVALS.items():
        print(f"| {name} | {' | '.join(at_ordinary_horizons(algorithm))} | | |")
