"""`eflh serve`: the candidate's side of the protocol."""

import json
import sys
from argparse import Namespace
from typing import Any

from ..arithmetic.rationals import fraction_text
from ..errors import InputError, at, quote, unknown
from ..fast.player import EnginePlayer, ExactPlayer
from ..learner.setup import Setup
from ..limits import MAX_OUTPUT_BYTES
from ..oracle.mistakes.catalogue import MISTAKES
from ..oracle.vectors.cases import NOT_BASELINES
from ..scenario.format import LOSSES, build, check_fields, parse_start
from ..scenario.run import experts_json
from ..text_files import decode, parse_json
from . import options

_OPS = ("start", "predict", "update")


def register(commands: Any) -> None:
    parser = options.command(
        commands,
        "serve",
        _serve,
        "check -- eflh serve --engine numpy",
        "check -- eflh serve --mistake flipped-sign",
    )
    options.add_engine(parser)
    parser.add_argument(
        "--mistake", metavar="NAME", help="serve a wrong learner from docs/checks.md"
    )


class Server:
    def __init__(self, engine: str, mistake: str | None) -> None:
        self.engine, self.mistake = engine, mistake
        self.player: ExactPlayer | EnginePlayer | None = None

    def answer(self, message: Any) -> dict[str, Any]:
        if not isinstance(message, dict) or "op" not in message:
            raise InputError(f'a message is an object with an "op", not {quote(message)}')
        if message["op"] not in _OPS:
            raise unknown("op", message["op"], _OPS)
        if message["op"] == "start":
            return self._start(parse_start(message))
        if self.player is None:
            raise InputError(f"{message['op']} came before start")
        if message["op"] == "predict":
            x = list(map(fraction_text, self.player.predict()))
            return {"x": x, "experts": experts_json(self.player.experts())}
        check_fields(message, ("op", "loss"))
        with at(f"round {self.t}"):
            self.setup.admit(loss := build(message["loss"], LOSSES, "loss"), self.t)
            self.player.update(loss)
        self.t += 1
        return {"ok": True}

    def _start(self, setup: Setup) -> dict[str, Any]:
        self.setup, self.t, self.player = setup, 1, None
        if self.engine == "exact":
            wrong = self.mistake and MISTAKES[self.mistake].start_playing(setup)
            self.player = ExactPlayer(wrong or setup.start_playing())
        elif setup.algorithm.name in NOT_BASELINES:
            self.player = EnginePlayer(setup)
        return {"ok": True} if self.player else {"skip": "the NumPy engine has no baselines"}


def _serve(args: Namespace) -> None:
    """Answer the protocol of `eflh check` on standard input and output."""
    if args.mistake and args.mistake not in MISTAKES:
        raise unknown("mistake", args.mistake, MISTAKES)
    if args.mistake and args.engine != "exact":
        raise InputError("--mistake applies to the exact engine only")
    server = Server(args.engine, args.mistake)
    for n, line in enumerate(iter(lambda: sys.stdin.buffer.readline(MAX_OUTPUT_BYTES), b""), 1):
        with at(f"line {n}"):
            if len(line) == MAX_OUTPUT_BYTES:
                raise InputError(f"it is past the limit of {MAX_OUTPUT_BYTES >> 20} MiB")
            if not (text := decode(line).strip()):
                continue
            try:
                print(json.dumps(server.answer(parse_json(text))), flush=True)
            except (ArithmeticError, ValueError) as error:
                if isinstance(error, InputError) or not args.mistake:
                    raise
                raise InputError("the wrong learner has left the loss's domain") from None
