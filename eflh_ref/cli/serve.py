"""`eflh serve`: the candidate's side of the protocol."""

import json
import sys
from argparse import Namespace
from dataclasses import fields
from typing import Any

from ..arithmetic.formatting import fraction_text
from ..errors import InputError, at, quote, unknown
from ..fast.learner import FloatLearner, float_learner_for
from ..learner.learner import Learner
from ..learner.setup import Setup
from ..limits import MAX_OUTPUT_BYTES
from ..oracle.mistakes.catalogue import MISTAKES
from ..scenario.format import LOSSES, build, check_fields, parse_start
from ..text_files import decode, parse_json
from . import options

_OPS = ("start", "predict", "update")


def register(commands: Any) -> None:
    """Add `eflh serve` and its options to the subcommands."""
    parser = options.command(
        commands,
        "serve",
        _serve,
        "check -- eflh serve --engine numpy",
        "check -- eflh serve --mistake flipped-sign",
    )
    options.add_engine(parser)
    parser.add_argument(
        "--mistake", metavar="NAME", help="serve a wrong learner from docs/mistakes.md"
    )


def _serve(args: Namespace) -> None:
    """Answer the protocol of `eflh check` on standard input and output."""
    if args.mistake and args.mistake not in MISTAKES:
        raise unknown("mistake", args.mistake, MISTAKES)
    if args.mistake and args.engine != "exact":
        raise InputError("--mistake applies to the exact engine only")
    server = Server(args.engine, args.mistake)
    lines = iter(lambda: sys.stdin.buffer.readline(MAX_OUTPUT_BYTES), b"")
    for n, line in enumerate(lines, 1):
        with at(f"line {n}"):
            if len(line) == MAX_OUTPUT_BYTES:
                raise InputError(f"it is past the limit of {MAX_OUTPUT_BYTES >> 20} MiB")
            text = decode(line).strip()
            if text:
                print(json.dumps(server.answer(parse_json(text))), flush=True)


class Server:
    """A candidate that plays with one of our two engines, or makes the named mistake."""

    def __init__(self, engine: str, mistake: str | None) -> None:
        self._engine = engine
        self._mistake = mistake
        self._learner: Learner | FloatLearner | None = None

    def answer(self, message: Any) -> dict[str, Any]:
        """The reply to one message of the protocol."""
        if not isinstance(message, dict) or "op" not in message:
            raise InputError(f'a message is an object with an "op", not {quote(message)}')
        op = message["op"]
        if op not in _OPS:
            raise unknown("op", op, _OPS)
        if op == "start":
            return self._start(parse_start(message))
        learner = self._learner
        if learner is None:
            raise InputError(f"{op} came before start")
        if op == "predict":
            experts = [
                expert._asdict() | {"share": _text(expert.share), "x": list(map(_text, expert.x))}
                for expert in learner.experts()
            ]
            return {"x": list(map(_text, learner.predict())), "experts": experts}
        check_fields(message, ("op", "loss"))
        with at(f"round {learner.t}"):
            loss = build(message["loss"], LOSSES, "loss")
        try:
            learner.update(loss)
        except (ArithmeticError, ValueError) as error:
            if isinstance(error, InputError) or not self._mistake:
                raise
            cause = "the wrong learner has left the loss's domain"
            raise InputError(f"round {learner.t}: {cause}") from None
        return {"ok": True}

    def _start(self, setup: Setup) -> dict[str, Any]:
        """Drop the game in progress and begin this one. Returns the reply to `start`."""
        self._learner = None
        if self._engine == "exact":
            arguments = {field.name: getattr(setup, field.name) for field in fields(setup)}
            if self._mistake:
                arguments["algorithm"] = MISTAKES[self._mistake].in_place_of_the_algorithm(setup)
            self._learner = Learner(**arguments)
        elif setup.algorithm.is_baseline:
            return {"skip": "the NumPy engine has no baselines"}
        else:
            self._learner = float_learner_for(setup)
        return {"ok": True, "warm_start": True}


def _text(number: Any) -> str:
    """A rational, or the rational that a float equals, as "p/q"."""
    if isinstance(number, float):
        return "{}/{}".format(*number.as_integer_ratio())
    return fraction_text(number)
