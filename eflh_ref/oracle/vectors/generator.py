"""The generator of the files of vectors. An id, once shipped, keeps its scenario for good."""

from collections.abc import Iterator

from gmpy2 import mpq

from ...arithmetic.formatting import brief, exact_text
from ...arithmetic.rationals import Number
from ...progress import Progress, no_progress
from ...protocol.replies import Reply
from ...scenario.certify import certificates
from ...scenario.format import FORMAT, Scenario, load_scenario, scenario_fields
from ...scenario.run import Round, rounds_of, run
from ...text_files import to_json
from ..compare import first_divergence
from ..mistakes.catalogue import MISTAKES
from ..suite import STORED_ERROR, STORED_PLACES, is_ordinary
from ..tolerances import FLOAT32_TOLERANCE, TOLERANCE
from . import extremes, fields, on_request, ordinary
from .drawing import GameSpec, VectorSpec, draw_stable

_MOST_DRAWS = 40


def specs(file_name: str) -> list[VectorSpec]:
    """The specification of every vector in one of the `VECTOR_FILES`."""
    groups = {
        "vectors.json": [ordinary.specs, extremes.specs, on_request.each_part],
        "vectors-0.2.json": [on_request.combined, fields.specs],
    }
    return [spec for group in groups[file_name] for spec in group()]


def generate(file_name: str, watch: Progress = no_progress) -> bytes:
    """The whole of one of the `VECTOR_FILES`, computed afresh. `watch` shows the progress."""
    every = specs(file_name)
    body = ",\n ".join(map(vector_text, watch(every, len(every), "case")))
    return f'{{"format": {FORMAT}, "vectors": [\n {body}\n]}}\n'.encode()


def vector_text(spec: VectorSpec) -> str:
    """One vector as JSON, on three lines: what it is for, its scenario and its plays."""
    scenario, trace, after = _game_that_catches_a_mistake(spec)
    proofs = list(certificates(scenario, trace))
    why_uncertified = proofs[-1].why_not
    error = None
    if why_uncertified is None:
        largest = max(proof.error or 0 for proof in proofs)
        error = brief(largest + STORED_ERROR, 1, direction=+1)
    head = {
        "id": spec.id,
        "after": after,
        "mistake": MISTAKES[after].words,
        "error": error,
        "uncertified": why_uncertified,
    }
    plays = [list(map(_stored, record.x)) for record in trace]
    return (
        f"{to_json(head).removesuffix('}')},\n"
        f'  "scenario": {to_json(scenario_fields(scenario))},\n'
        f'  "plays": {to_json(plays)}}}'
    )


def catches(scenario: Scenario, trace: list[Round], mistake: str, by: Number) -> bool:
    """Whether the mistake moves some play of the scenario's `trace` by more than by·D."""
    wrong_trace = rounds_of(MISTAKES[mistake].start_playing(scenario.setup), scenario.losses)
    plays = (Reply(record.x) for record in wrong_trace)
    return first_divergence(scenario.setup, trace, plays, by) is not None


def _game_that_catches_a_mistake(spec: VectorSpec) -> tuple[Scenario, list[Round], str]:
    """The first game that catches one of the vector's mistakes, its trace, and that mistake."""
    by = 2 * FLOAT32_TOLERANCE if is_ordinary(spec.id) else 20 * TOLERANCE
    for scenario, trace in _games(spec):
        for mistake in spec.after.split():
            if catches(scenario, trace, mistake, by):
                return scenario, trace, mistake
    raise ValueError(f"no draw of {spec.id} shows the mistake {spec.after}")


def _games(spec: VectorSpec) -> Iterator[tuple[Scenario, list[Round]]]:
    if isinstance(spec.game, GameSpec):
        for n in range(_MOST_DRAWS):
            yield draw_stable(spec.game, f"{spec.id}/{n}")
    else:
        scenario = load_scenario(spec.game)
        yield scenario, list(run(scenario))


def _stored(q: Number) -> str:
    """q rounded to the places that the file keeps."""
    unit = mpq(1, 10**STORED_PLACES)
    return exact_text((q / unit + mpq(1, 2)) // 1 * unit)
