"""Sets the precision of `support.reals` for every test in this folder."""

import pytest

pytest.register_assert_rewrite("tests.claims.support")


@pytest.fixture(autouse=True)
def _precise_reals():
    from .support.reals import REALS  # imported late, so that its folder's asserts are rewritten

    with REALS:
        yield
