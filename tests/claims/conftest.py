"""Sets the precision of `support.reals` for every test in this folder."""

import pytest

from .support.reals import REALS


@pytest.fixture(autouse=True)
def _precise_reals():
    with REALS:
        yield
