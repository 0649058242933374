"""What a pass covered: the cells of the table that the cases which passed are known to fill."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .conformance import Result
from .styles import PLAIN
from .suite import OWN
from .table.conditions import COLUMNS, NEW_KIND, TWIN
from .table.games import games
from .table.steps import ROWS, rows_in

# The cases in other styles are of these kinds.
_STYLES = {"calls": "other orders of calls", "spelling": "other spellings of JSON"}


class Coverage:
    """`met[part][condition]` lists the cases in which a part that was played met a condition."""

    def __init__(self, results: Sequence[Result]) -> None:
        played = [result for result in results if result.round]
        self._passed = [result.case for result in played if result.status == "passed"]
        rows = {result.case.id: rows_in(result.case.scenario) for result in played}
        seen = {row for case in self._passed for row in rows[case.id]}
        self.met: dict[str, dict[str, list[str]]] = {row: {} for row in ROWS if row in seen}
        for n, result in enumerate(played):
            case = result.case
            # What reaches the plays at a case's own tolerance may be lost in a wider one.
            is_as_measured = case.style is PLAIN and result.tolerance <= case.record.tolerance
            if result.status != "passed" or not is_as_measured:
                continue
            cells = list(case.record.met)
            before = played[n - 1].case
            if case.kind == "twin" and not (n and games()[case.id].follows == before.id):
                cells = [(row, condition) for row, condition in cells if condition != TWIN.name]
            if n and len(before.scenario.setup.start) == len(case.scenario.setup.start):
                new_rows = {row for row, _ in cells} - rows[before.id]
                cells += [(row, NEW_KIND.name) for row in new_rows]
            for row, condition in cells:
                self.met[row].setdefault(condition, []).append(case.id)

    def missed(self, row: str) -> list[str]:
        """The conditions that a part which was played could have met, and did not."""
        possible = [column.name for column in COLUMNS if row not in column.impossible]
        return [name for name in possible if name not in self.met[row]]

    def covered(self) -> list[str]:
        """What each part met, in words. Parts that have the same words share a phrase."""
        if self._is_a_users_own():
            return ["this game"]
        groups = defaultdict(list)
        for row, met in self.met.items():
            names = [column.name for column in COLUMNS if column.name in met]
            groups[_in_words(names, self.missed(row))].append(row)
        return [f"{', '.join(rows)}: {words}" for words, rows in groups.items()]

    def not_covered(self) -> list[str]:
        """The parts and the styles that no case which passed has, in words."""
        if self._is_a_users_own():
            return ["any other game"]
        kinds = {case.kind for case in self._passed}
        styles = [words for kind, words in _STYLES.items() if kind not in kinds]
        parts = [row for row in ROWS if row not in self.met]
        lists = [", ".join(names) for names in (parts, styles) if names]
        return [*lists, "any condition that is not in the table"]

    def lines(self) -> Iterator[str]:
        """Both of those, for a person."""
        if not self._is_a_users_own():
            yield f"What each part met, of the {len(COLUMNS)} conditions in docs/oracle.md:"
            yield from (f"  {phrase}" for phrase in self.covered())
        yield f"Not covered: {'; '.join(self.not_covered())}."

    def _is_a_users_own(self) -> bool:
        return [case.id for case in self._passed] == [OWN]


def _in_words(met: Sequence[str], missed: Sequence[str]) -> str:
    """The shorter of the two lists, as a phrase."""
    if not missed:
        return "all that can arise"
    if not met:
        return "none"
    return f"all but {', '.join(missed)}" if len(missed) < len(met) else f"only {', '.join(met)}"
