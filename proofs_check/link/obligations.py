"""What must be proved for a value of the code to be the model's."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any, NamedTuple

from ..checker.terms import Term, eq, iff, substitute
from ..notation import n
from .values import TRUE, Joined, Listing, Record, Table


class Obligation(NamedTuple):
    """What must be proved: `goal` holds where the `conditions` do."""

    name: str
    conditions: tuple[Term, ...]
    goal: Term
    line: str  # The last line that was run before it arose.


class Ledger:
    """Collects the `obligations` that arise while some code is run."""

    def __init__(self) -> None:
        self.obligations: list[Obligation] = []
        self.conditions: tuple[Term, ...] = ()  # Those of the branches and the loop that it is in.
        self.in_a_loop = False
        self.line = ""  # The line that is being run, for messages.

    def call(self, callee: Any, *args: Any) -> Any:
        """The result of a function of the code, which the translator works out."""
        raise NotImplementedError

    @contextmanager
    def assuming(self, *conditions: Term, loop: bool = False) -> Iterator[None]:
        """Enter a branch, or the body of a loop, which is run only under these conditions."""
        if loop and self.in_a_loop:
            raise TypeError("a loop within a loop")
        before = self.conditions, self.in_a_loop
        self.conditions += conditions
        self.in_a_loop |= loop
        yield
        self.conditions, self.in_a_loop = before

    def require(self, name: str, goal: Term) -> None:
        """Add the obligation that `goal` holds here."""
        self.obligations.append(Obligation(name, self.conditions, goal, self.line))

    def matched(self, name: str, code: Any, model: Any) -> Any:
        """Require the code's value to be the model's, field by field. Return the model's."""
        if isinstance(code, Term) and isinstance(model, Term):
            same = iff if model.sort == "Bool" else eq
            self.require(name, TRUE if code == model else same(code, model))
        elif isinstance(code, Record) and isinstance(model, Record) and code.kind is model.kind:
            if strays := code.fields.keys() ^ model.fields.keys():
                raise TypeError(f"only the code or only the model has {name}.{min(strays)}")
            for key in model.fields:
                self.matched(f"{name}.{key}", code.fields[key], model.fields[key])
        elif isinstance(code, Table) and isinstance(model, Table):
            self.matched(name, code.entries, model.entries)
        elif isinstance(code, Listing | Joined) and isinstance(model, Listing):
            self._match_lists(name, code, model)
        elif type(code) is type(model) is list:
            for item, expected in zip(code, model, strict=True):
                self.matched(f"{name}[]", item, expected)
        elif code is model:
            self.require(name, TRUE)
        elif callable(model):  # A step size is a function of an expert's age n.
            with self.assuming(n >= 1):
                self.matched(f"{name}()", self.call(code, n), model(n))
        else:
            raise TypeError(f"{name} is not the kind of thing that the model has there")
        return model

    def _match_lists(self, name: str, code: Listing | Joined, model: Listing) -> None:
        """Require the same indices, in increasing order, with the same item at each."""
        if self.in_a_loop:  # The loop's conditions would then narrow the list's own index.
            raise TypeError(f"{name} is made within a loop")
        parts = code if isinstance(code, Joined) else (code,)
        if any(part.index != model.index for part in parts):
            raise TypeError(f"{name} does not run over what the model's does")
        self.matched(name, reduce(operator.or_, (part.has for part in parts)), model.has)
        if isinstance(code, Joined):
            with self.assuming(code.first.has, substitute(code.second.has, {model.index: n})):
                self.require(f"{name}, in order", model.index < n)
        for part in parts:
            with self.assuming(part.has):
                self.matched(f"{name}[]", part.item, model.item)
