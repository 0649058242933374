"""`pytest tests/claims` leaves out no row of the table of verdicts."""

from pathlib import Path

from proofs_check.claims import CLAIMS


def test_some_file_asks_for_each_verdict():
    text = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    assert [claim.id for claim in CLAIMS if f'verdict("{claim.id}")' not in text] == []
