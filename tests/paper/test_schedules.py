import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp, mpf

from eflh_ref import FLH, SAOL, Basic, ExpConcave, Full, InputError, Plain
from eflh_ref.paper.lifespans import levels_up_to
from eflh_ref.paper.schedules import peak_experts

from ..helpers import epsilons, level_rules

eflh_algorithms = st.one_of(
    st.just(Basic()),
    st.builds(Full, epsilons, level_rules),
    st.builds(ExpConcave, epsilons, st.just(1), level_rules),
)


@given(eflh_algorithms | st.sampled_from([Plain(), FLH(1), SAOL()]), st.integers(2, 700))
def test_alive_equals_a_round_by_round_simulation(algorithm, T):
    schedule, alive = algorithm.schedule(T), []
    for t in range(1, T + 1):
        alive = [life for life in alive if t <= life.born + life.lifespan - 1] + schedule.born(t)
        assert schedule.alive(t) == alive


def test_distinct_keeps_the_largest_level_of_each_length():
    assert Full("1/4").lengths(4) == {1: 2, 2: 2, 3: 2, 4: 3}
    assert Full("1/4", "distinct").lengths(4) == {3: 2, 4: 3}
    assert levels_up_to(4, mpq(1, 4)) == Full("1/4").lengths(4)


def test_distinct_merges_long_lengths_too():
    assert list(Full("1/2000", "distinct").lengths(270).values()) == list(range(2, 271))


@pytest.mark.parametrize("algorithm", [Basic(), Full("1/4"), ExpConcave("1/4", 1), FLH(1), SAOL()])
def test_a_googol_of_rounds(algorithm):
    T = 10**100
    schedule = algorithm.schedule(T)
    alive = schedule.alive(T)
    assert len(alive) > 20
    assert all(life.covers(T) and life in schedule.born(life.born) for life in alive)


def test_the_baselines_lifetimes():
    assert [FLH(1).schedule(9).born(t)[0].lifespan for t in (1, 2, 3, 4, 6)] == [5, 9, 5, 17, 9]
    intervals = [(i, i + n - 1) for i, _, n, _ in SAOL().schedule(20).alive(13)]
    assert sorted(intervals) == [(8, 15), (12, 13), (12, 15), (13, 13)]


def test_peak_experts():
    for algorithm in (Basic(), Full("1/10"), Full("1/4"), ExpConcave("1/4", 1), SAOL()):
        alive = algorithm.schedule(1000).alive
        assert peak_experts(algorithm.schedule(1000), 1000, 1000) == max(
            len(alive(t)) for t in range(1, 1001)
        )


def test_tiny_epsilon_is_refused_with_one_that_would_do():
    with pytest.raises(InputError, match="levels") as refusal:
        Full("1e-9").schedule(1000)
    levels = mp.log(mp.log(2000, 2)) / mp.log(1 + mpf(str(refusal.value).split()[-3]))
    assert 9000 < levels <= 10_000
