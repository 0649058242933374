"""The ways in which one game can be sent to a candidate: orders of calls, and spellings of JSON.

The default check sends every game in the plain style. `--all` sends some in each of the others.
"""

import json
import random
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from gmpy2 import mpq

from ..arithmetic.formatting import exact_text
from ..arithmetic.rationals import ZERO, Number


class Style:
    """The plain style. Each subclass departs from it in one respect."""

    name = ""  # It begins the id of each case that is sent in this style.
    words = ""  # what is unusual about it, for a report
    needs_a_parser = False  # whether it shows only in the text, which a Python factory never sees

    def calls(self, rounds: int) -> Iterator[tuple[str, int]]:
        """The `op` of each message of a game of so many rounds, with its round; 0 for `start`."""
        yield "start", 0
        for t in range(1, rounds + 1):
            yield "predict", t
            yield "update", t

    def line(self, message: Mapping[str, Any], n: int) -> str:
        """The game's message number n as JSON. Its counts are ints, and its reals are rationals."""
        return self._written(message, n)

    def _written(self, value: Any, n: int) -> str:
        """Any value of message number n as JSON, in this style."""
        if isinstance(value, str):
            return self._string(value)
        if isinstance(value, list):
            return "[" + self._punctuation(",", n).join(self._written(v, n) for v in value) + "]"
        if isinstance(value, dict):
            colon = self._punctuation(":", n)
            keys = self._in_order(list(value), n)
            fields = (self._string(key) + colon + self._written(value[key], n) for key in keys)
            return "{" + self._punctuation(",", n).join(fields) + "}"
        if value is None or isinstance(value, int):
            return json.dumps(value)
        return self._real(value, n)

    def _in_order(self, keys: list[str], n: int) -> list[str]:
        return keys

    def _punctuation(self, mark: str, n: int) -> str:
        return f"{mark} "

    def _string(self, text: str) -> str:
        return f'"{text}"'  # Every string that is sent is a plain name, with nothing to escape.

    def _real(self, q: Number, n: int) -> str:
        """With a point, so that a typed language reads every real number as one."""
        text = exact_text(q)
        return text if "." in text else f"{text}.0"


class _PredictTwice(Style):
    """Catches a `predict` that changes the learner."""

    name = "calls-predict-twice"
    words = "predict comes twice before each update"

    def calls(self, rounds: int) -> Iterator[tuple[str, int]]:
        for op, t in super().calls(rounds):
            yield op, t
            if op == "predict":
                yield op, t


class _NoPredict(Style):
    """Catches an `update` that relies on work done in `predict`."""

    name = "calls-no-predict"
    words = "most updates come with no predict before them"

    def calls(self, rounds: int) -> Iterator[tuple[str, int]]:
        for op, t in super().calls(rounds):
            if op != "predict" or t % 3 == 0 or t == rounds:
                yield op, t


class _StartAgain(Style):
    """Catches a `start` that does not drop the game in progress."""

    name = "calls-start-again"
    words = "start comes right after a start, and right after a predict"

    def calls(self, rounds: int) -> Iterator[tuple[str, int]]:
        yield "start", 0
        *abandoned, _last_update = super().calls(min(rounds, 3))
        yield from abandoned
        yield from super().calls(rounds)


class _KeyOrder(Style):
    """Catches a parser that reads fields by their position."""

    name = "spelling-key-order"
    words = "the keys of each object come in another order"

    def _in_order(self, keys: list[str], n: int) -> list[str]:
        if n % 4 == 0:  # This puts `op` and `name` last, in `start` and in every other update.
            return keys[::-1]
        source = random.Random(n)
        return sorted(keys, key=lambda _: source.random())


class _Exponents(Style):
    """Catches a parser that reads only plain decimals."""

    name = "spelling-exponents"
    words = "real numbers have exponents, as in 1.5e+0, 15E-1 and 0.15e01"
    needs_a_parser = True

    def _real(self, q: Number, n: int) -> str:
        decimal = Decimal(exact_text(q))
        sign = "-" if q < 0 else ""
        digits = "".join(map(str, decimal.as_tuple().digits))
        exponent = int(decimal.as_tuple().exponent)
        spellings = [
            f"{decimal:e}",
            f"{sign}{digits}E{exponent}",
            f"{sign}0.{digits}e{exponent + len(digits):02}",
        ]
        return spellings[(n + len(digits)) % len(spellings)]


class _LongNumbers(Style):
    """Catches a parser that keeps only the first characters of a number."""

    name = "spelling-long-numbers"
    words = "real numbers have up to 300 characters, as in 0.000…015e250 and 15000…0e-250"
    needs_a_parser = True

    def _real(self, q: Number, n: int) -> str:
        shift = (30, -70, 250, -30, 70, -250)[n // 2 % 6]
        return f"{exact_text(q / mpq(10) ** shift)}e{shift}"


class _WholeNumbers(Style):
    """Catches a program that takes a number with no point for an integer."""

    name = "spelling-whole-numbers"
    words = "a whole real number has no point, zero is -0, and other numbers end in zeros"
    needs_a_parser = True

    def _real(self, q: Number, n: int) -> str:
        if q == 0:
            return "-0"
        text = exact_text(q)
        return f"{text}000" if "." in text else text


class _WhiteSpace(Style):
    """Catches a parser that expects one space after each comma and colon."""

    name = "spelling-white-space"
    words = "some lines have no white space, and others have spaces, tabs and a carriage return"
    needs_a_parser = True

    def line(self, message: Mapping[str, Any], n: int) -> str:
        text = super().line(message, n)
        if n % 3 == 2:
            return text
        for bracket in "{}[]":
            text = text.replace(bracket, f" {bracket} ")
        return f"{text}\r"

    def _punctuation(self, mark: str, n: int) -> str:
        return mark if n % 3 == 2 else f" {mark}\t "


class _Escapes(Style):
    """Catches a parser that does not decode strings."""

    name = "spelling-escapes"
    words = 'the first letter of each string is an escape, as in "\\u006fp" for "op"'
    needs_a_parser = True

    def _string(self, text: str) -> str:
        return f'"\\u{ord(text[0]):04x}{text[1:]}"'


class _ZeroRidge(Style):
    """Catches a program that takes any ridge that is given to be positive."""

    name = "spelling-zero-ridge"
    words = 'a loss with no ridge has "ridge": 0.0'

    def line(self, message: Mapping[str, Any], n: int) -> str:
        if "loss" in message:
            loss = message["loss"]
            message = {**message, "loss": loss | {"ridge": loss.get("ridge", ZERO)}}
        return super().line(message, n)


class _NullPrecision(Style):
    """Catches a program that takes `precision` to be a number."""

    name = "precision-null"
    words = 'start has "precision": null'

    def calls(self, rounds: int) -> Iterator[tuple[str, int]]:
        # An exact candidate may then not round at all, so its numbers grow very fast.
        return super().calls(min(rounds, 3))

    def line(self, message: Mapping[str, Any], n: int) -> str:
        if "precision" in message:
            message = {**message, "precision": None}
        return super().line(message, n)


PLAIN = Style()
OTHER_STYLES = [
    _PredictTwice(),
    _NoPredict(),
    _StartAgain(),
    _KeyOrder(),
    _Exponents(),
    _LongNumbers(),
    _WholeNumbers(),
    _WhiteSpace(),
    _Escapes(),
    _ZeroRidge(),
    _NullPrecision(),
]
