import shlex

from ..helpers import SERVE


def test_check_prints_a_command_that_replays_the_failure(eflh):
    outcome = eflh("check", "--id", "full-mixed", "--", *SERVE, "--mistake", "tuned-to-lifespan")
    assert outcome.status == 1
    assert "known mistake tuned-to-lifespan" in outcome.out
    replay = shlex.split(outcome.out.partition("Replay: ")[2].splitlines()[0])[1:]
    assert eflh(*replay).status == 1
    assert eflh(*replay[:-2]).status == 0
