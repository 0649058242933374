"""Computing a file of vectors afresh.

A vector's `id`, `after` and `scenario` are its definition, and never change once it is released.
Its plays, their certified error and the words for its mistake all follow from those.
"""

from collections.abc import Sequence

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
from ..suite import STORED_ERROR, STORED_PLACES, StoredVector, is_ordinary
from ..tolerances import FLOAT32_TOLERANCE, TOLERANCE


def generate(definitions: Sequence[StoredVector], watch: Progress = no_progress) -> bytes:
    """The file of the vectors that have these definitions. `watch` shows the progress."""
    body = ",\n ".join(map(vector_text, watch(definitions, len(definitions), "case")))
    return f'{{"format": {FORMAT}, "vectors": [\n {body}\n]}}\n'.encode()


def vector_text(definition: StoredVector) -> str:
    """One vector as JSON, on three lines: what it is for, its scenario and its plays."""
    name, after = definition["id"], definition["after"]
    scenario = load_scenario(definition["scenario"])
    trace = list(run(scenario))
    by = 2 * FLOAT32_TOLERANCE if is_ordinary(name) else 20 * TOLERANCE
    if not catches(scenario, trace, after, by):
        raise ValueError(f"{name} does not show the mistake {after}")
    proofs = list(certificates(scenario, trace))
    why_uncertified = proofs[-1].why_not
    error = None
    if why_uncertified is None:
        largest = max(proof.error or 0 for proof in proofs)
        error = brief(largest + STORED_ERROR, 1, direction=+1)
    head = {
        "id": name,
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


def _stored(q: Number) -> str:
    """q rounded to the places that the file keeps."""
    unit = mpq(1, 10**STORED_PLACES)
    return exact_text((q / unit + mpq(1, 2)) // 1 * unit)
