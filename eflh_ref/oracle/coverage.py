"""What a pass covered, and what it did not. Both are read off the cases that passed."""

from collections.abc import Sequence

from ..arithmetic.rationals import Number, brief, rational, to_digits
from .conformance import Result
from .suite import KINDS, PARTS


def _short(q: Number, direction: int) -> str:
    """Rounded into the range."""
    if isinstance(q, int) and q < 10**6:
        return f"{q:,}"
    cut = to_digits(rational(q), 2, direction)
    return brief(rational(cut), 2) if -3 <= cut.adjusted() < 4 else f"{cut:e}".replace("e+", "e")


def _range(name: str, values: Sequence[Number]) -> list[str]:
    if len(set(values)) < 2:
        return [f"{name} {_short(value, 0)}" for value in values[:1]]
    low, high = min(values), max(values)
    is_wide = high > 2 * low
    return [f"{name} {_short(low, +is_wide)} to {_short(high, -is_wide)}"]


def covered(passed: Sequence[Result]) -> list[str]:
    if not passed:
        return []
    setups = [result.case.scenario.setup for result in passed]
    reach = max(max(map(abs, setup.start)) / setup.D for setup in setups)
    return [
        *_range("d", [setup.domain.dimension for setup in setups]),
        *_range("G", [setup.G for setup in setups]),
        *_range("D", [setup.D for setup in setups]),
        *_range("ε", [e for setup in setups if (e := getattr(setup.algorithm, "epsilon", None))]),
        *_range("horizon", [setup.horizon for setup in setups]),
        f"up to {max(result.judged.rounds for result in passed):,} rounds, "
        f"{max(result.judged.most_experts for result in passed):,} experts "
        f"and {_short(reach, -1)}·D from 0",
    ]


def not_covered(passed: Sequence[Result]) -> list[str]:
    if [result.case.id for result in passed] == ["scenario"]:
        return ["any other game"]
    seen = {part for result in passed for part in result.case.parts}
    parts = [name for kind, names in PARTS.items() for name in names if (kind, name) not in seen]
    parts += [] if ("loss", "ridge") in seen else ["ridge"]
    kinds = {result.case.kind for result in passed}
    lists = (parts, [words for kind, words in KINDS.items() if kind not in kinds])
    return [*(", ".join(names) for names in lists if names), "anything past those ranges"]
