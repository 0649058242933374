"""Measure each case of `eflh check`: its tolerance, and the conditions that its parts meet.

`python -m docs.experiments.survey [PREFIX…]` measures the cases whose ids begin so, or all of them,
and rewrites eflh_ref/oracle/table/records.json. Run it after any change in that folder.
"""

import json
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from gmpy2 import mpq

from eflh_ref import load_scenario, run
from eflh_ref.arithmetic.formatting import brief, to_digits
from eflh_ref.arithmetic.parsing import rational
from eflh_ref.oracle.accuracy import needed_tolerance
from eflh_ref.oracle.compare import distance
from eflh_ref.oracle.stability import is_clear_of_the_kink
from eflh_ref.oracle.suite import vectors
from eflh_ref.oracle.table.conditions import COLUMNS, CONDITIONS, OLD, TWIN
from eflh_ref.oracle.table.games import games
from eflh_ref.oracle.table.records import Record, records
from eflh_ref.oracle.table.steps import ROWS, rows_in, steps
from eflh_ref.oracle.tolerances import TOLERANCE
from eflh_ref.text_files import write_atomically

RECORDS = Path(__file__).parents[2] / "eflh_ref/oracle/table/records.json"
VISIBLE = 10  # An effect counts if it is this many times the case's tolerance.
WIDEST_TOLERANCE = 100 * TOLERANCE  # of a game of the table
MOST_DRAWS = 6
COSTLY = 30_000  # A game that takes more work than this is not drawn again for a better one.
EARLY = 400  # To save time, only the steps of old experts are measured after this round.


class Measured:
    """The largest effect of each part under each condition, on the reference's run of a game."""

    def __init__(self, scenario, twin=None):
        self.scenario = scenario
        conditions = [*CONDITIONS, replace(TWIN, holds=lambda step: twin is not None)]
        self.effects = defaultdict(mpq)
        for step in steps(scenario, lambda t, age: t <= EARLY or age > OLD):
            for condition in (one for one in conditions if one.holds(step)):
                for row, effect in step.effects.items():
                    cell = row, condition.name
                    self.effects[cell] = max(self.effects[cell], effect)
        # These two conditions count only as far as they change the plays.
        for name, other in [("long numbers", with_data_cut), (TWIN.name, lambda _: twin)]:
            cells = [cell for cell in self.effects if cell[1] == name]
            gap = gap_in_the_plays(scenario, other(scenario)) if cells else 0
            self.effects.update((cell, min(self.effects[cell], gap)) for cell in cells)

    def met(self, tolerance):
        """Each row and condition whose effect is visible at this tolerance."""
        cells = ((row, condition.name) for condition in COLUMNS for row in ROWS)
        return tuple(cell for cell in cells if self.effects[cell] > VISIBLE * tolerance)

    def record(self, draw=0):
        """All that is kept of these measurements."""
        tolerance = needed_tolerance(self.scenario)
        return Record(work(self.scenario), tolerance, draw, self.met(tolerance))


def work(scenario):
    """The cost of a game to the reference, in units of about 10 µs."""
    setup, rounds = scenario.setup, len(scenario.losses)
    schedule = setup.algorithm.schedule(setup.horizon)
    lives = (life for t in range(1, rounds + 1) for life in schedule.born(t))
    steps_taken = sum(min(life.lifespan - 1, rounds - life.born) for life in lives)
    d = setup.domain.dimension
    of_a_step = 4 + d
    if setup.playing_expert.name == "ons":
        of_a_step = 10 + d * d // 2
    if "ons-on-ball" in rows_in(scenario):  # Its projection solves many linear systems.
        of_a_step += 40 + d**3 // 16
    return steps_taken * of_a_step + rounds * (20 + 2 * d)


def with_data_cut(scenario):
    """The same game, with each loss's data cut to 6 digits."""

    def cut(loss):
        data = tuple(rational(to_digits(entry, 6)) for entry in loss.stored_row.exact)
        return loss.but(**{loss.row_name: data})

    return replace(scenario, losses=tuple(map(cut, scenario.losses)))


def gap_in_the_plays(scenario, other):
    """The largest difference between the plays of two games, in units of D."""
    gaps = (distance(mine.x, theirs.x) for mine, theirs in zip(run(scenario), run(other)))
    return max(gaps) / scenario.setup.D


def is_clear_of_kinks(scenario):
    """Whether every gradient is taken 10⁻⁴·D from any kink; or 10⁻⁶·D, in a long game."""
    by = mpq(1, 10**4 if len(scenario.losses) <= EARLY else 10**6)
    return not any(loss.has_kink for loss in scenario.losses) or all(
        is_clear_of_the_kink(loss, scenario.setup, one.x, [j.x for j in one.experts], by)
        for one, loss in zip(run(scenario), scenario.losses)
    )


def best_draw(game):
    """The record of the fair draw in which most parts meet the game's condition, if any do."""
    tried = []
    for n in range(MOST_DRAWS):
        measured = Measured(game.drawn(n))
        rows = {row for row, condition in measured.met(TOLERANCE) if condition == game.condition}
        if rows and is_clear_of_kinks(measured.scenario):
            tried.append((-len(rows), n, measured))
        if tried and (rows == rows_in(measured.scenario) or work(measured.scenario) > COSTLY):
            break
    for _, n, measured in sorted(tried):
        record = measured.record(n)
        is_met = any(condition == game.condition for _, condition in record.met)
        if is_met and record.tolerance <= WIDEST_TOLERANCE:
            return record
    return None


def measured_record(name):
    """The record of a vector or of a game of the table; or None, if that game is of no use."""
    game = games().get(name)
    if game and game.condition == TWIN.name:  # Twins share one draw, whatever each of them meets.
        twin = games()[game.follows].drawn(0) if game.follows else None
        record = Measured(game.drawn(0), twin).record()
        is_fair = is_clear_of_kinks(game.drawn(0)) and record.tolerance <= WIDEST_TOLERANCE
        return record if is_fair else None
    if game:
        return best_draw(game)
    (vector,) = vectors([name])
    return Measured(load_scenario(vector["scenario"])).record()


def case_ids():
    """The id of each vector, and of each game of the table."""
    return [*(vector["id"] for vector in vectors()), *games()]


def write(measured):
    """Put these records in the file. It keeps its others, so long as their cases still exist."""
    records.cache_clear()
    every = records() | measured
    lines = []
    for name in filter(every.get, sorted(case_ids())):
        record = every[name]
        rows = defaultdict(list)
        for row, condition in record.met:
            rows[condition].append(row)
        met = {condition: " ".join(names) for condition, names in rows.items()}
        entry = [record.work, brief(record.tolerance), record.draw, met]
        lines.append(f"{json.dumps(name)}: {json.dumps(entry)}")
    write_atomically(RECORDS, ("{\n" + ",\n".join(lines) + "\n}\n").encode())


if __name__ == "__main__":
    prefixes = tuple(sys.argv[1:]) or ("",)
    write({name: measured_record(name) for name in case_ids() if name.startswith(prefixes)})
