"""What the oracle's tests share: right candidates, a way to plant a bug, and the cases."""

import sys
from functools import cache
from pathlib import Path

from docs.examples.candidate import EFLH
from eflh_ref.cli.serve import Server
from eflh_ref.oracle.suite import select
from eflh_ref.text_files import parse_json

from ..helpers import EXAMPLES

EXAMPLE = ["--", sys.executable, str(EXAMPLES / "candidate.py")]


def edited(*changes):
    """The words that run the Python example with some changes: old text, new text, old, new, …"""
    source = (EXAMPLES / "candidate.py").read_text("utf-8")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert source.count(old) == 1
        source = source.replace(old, new)
    Path("mine.py").write_text(source, "utf-8")
    return ["--", sys.executable, "mine.py"]


class Served:
    """`eflh serve`, without the process."""

    restarts = True

    def __init__(self, mistake=None, shows_experts=True, engine="exact"):
        self.server = Server(engine, mistake)
        self.shows_experts = shows_experts

    def send(self, op, line):
        self.message = parse_json(line)

    def receive(self):
        reply = self.server.answer(self.message)
        return reply if self.shows_experts else reply | {"experts": None}

    def reset(self):
        pass


class ShowsExperts(EFLH):
    """The Python example, which also lists its experts. No two levels may have the same length."""

    def experts(self):
        total = sum(expert.w for expert in self.alive)
        return [
            {
                "born": expert.born,
                "level": self.level(expert),
                "lifespan": expert.lifespan,
                "share": expert.w / total,
                "x": expert.x,
            }
            for expert in self.alive
        ]

    def level(self, expert):
        if self.name == "basic":
            return [4, 8, 32, 512].index(expert.lifespan)
        return self.lengths.index(expert.l) + 1


@cache
def short_cases():
    """The vectors that `--all` sends to any candidate, in every style."""
    return [case for case in select({}, all=True) if case.stored_plays and not case.if_announced]
