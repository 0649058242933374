"""From which horizon does each algorithm keep fewer experts than its predecessors?"""

from math import log10

from eflh_ref import FLH, SAOL, Basic, ExpConcave, Full
from eflh_ref.paper.schedules import peak_experts

# The horizons are T = 2^n − 1 for these n. Each is the last before SAOL gains an expert.
EXPONENTS = range(2, 801)
EPSILONS = ("1/20", "1/10", "1/4", "1/2", "9/10")
ALGORITHMS = {
    "Algorithm 1": Basic(),
    **{f"Algorithm 2, ε = {epsilon}": Full(epsilon) for epsilon in EPSILONS},
    **{f"Algorithm 3, ε = {epsilon}": ExpConcave(epsilon, 1) for epsilon in EPSILONS},
}
BASELINES = {"geometric covering": SAOL(), "pruned FLH": FLH(1)}


def counts(algorithm) -> dict[int, int]:
    """For each n, the most experts alive in the last rounds of a game of 2^n − 1 rounds."""
    return {n: peak_experts(algorithm.schedule(2**n - 1), 2**n - 1) for n in EXPONENTS}


def fewer_from(ours: dict[int, int], theirs: dict[int, int]) -> str:
    """The horizon from which our `counts` stay below theirs, as a cell of the table."""
    n = max((n for n in EXPONENTS if ours[n] >= theirs[n]), default=1)
    if n < 20:
        return f"2^{n} = {2**n:,}"
    return f"2^{n} ≈ 10^{n * log10(2):.0f}"


def at_ordinary_horizons(algorithm) -> list[str]:
    """The most experts alive in the last 1,000 rounds, at T = 10³, 10⁶ and 10⁹."""
    return [str(peak_experts(algorithm.schedule(T), T, window=1000)) for T in (10**3, 10**6, 10**9)]


if __name__ == "__main__":
    baseline_counts = [counts(baseline) for baseline in BASELINES.values()]
    print("| | T = 10³ | 10⁶ | 10⁹ | fewer than geometric covering from | than pruned FLH from |")
    print("|---|---|---|---|---|---|")
    for name, algorithm in ALGORITHMS.items():
        ours = counts(algorithm)
        crossovers = [fewer_from(ours, theirs) for theirs in baseline_counts]
        cells = " | ".join(at_ordinary_horizons(algorithm) + crossovers)
        print(f"| {name} | {cells} |", flush=True)
    for name, algorithm in BASELINES.items():
        cells = " | ".join(at_ordinary_horizons(algorithm))
        print(f"| {name} | {cells} | | |")
