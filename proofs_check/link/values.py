"""The code's objects, lists and dictionaries, with terms in place of their numbers and points."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

from ..checker.logic import recursion
from ..checker.terms import Term, both, choose, eq, free_variables, number, substitute

TRUE = both()
FALSE = ~TRUE
ZERO = number(0)


def truth(holds: bool) -> Term:
    """Python's True or False, as a formula."""
    return TRUE if holds else FALSE


@dataclass(eq=False)
class Record:
    """An object of the class `kind`. Its `methods` are given a meaning here, and not translated."""

    kind: type
    fields: dict[str, Any]
    methods: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    one_per_item: bool = False  # Whether it stands for another object at each place of a list.


@dataclass(eq=False)
class Listing:
    """The list `[item for index in range(1, size + 1) if guard]`, of any length.

    `index` is a variable, which `guard` and `item` may mention.
    """

    index: Term
    size: Term
    guard: Term
    item: Any

    @property
    def has(self) -> Term:
        """The formula that the list has an item for `index`."""
        return both(self.index >= 1, self.index <= self.size, self.guard)

    def sum(self, name: str, term: Term, zero: Term = ZERO) -> Term:
        """The sum of `term` over the list. `zero` is the empty sum."""
        return _fold(name, self.index, self.size, self.guard, zero, term)

    def count(self) -> Term:
        """The number of items."""
        return self.sum("count", number(1))

    def last_only(self) -> "Listing":
        """The list of the last item alone, or the empty list."""
        last = _fold("last", self.index, self.size, self.guard, ZERO, None)
        return replace(self, guard=self.guard & eq(self.index, last))


@cache
def _fold(name: str, index: Term, size: Term, guard: Term, zero: Term, term: Term | None) -> Term:
    """A recursion over a list, for the sum of `term` or, if that is None, for the last index."""

    def step(before: Term) -> Term:
        return choose(guard, index if term is None else before + term, before)

    others = [variable for variable in free_variables(step(zero)) if variable != index]
    return recursion(name, [*others, index], zero, step, step(zero).sort)(*others, size)


class Joined(NamedTuple):
    """One list after another. All that can be done with it is to compare it with the model's."""

    first: Listing
    second: Listing


class Lookup(NamedTuple):
    """What a dictionary's `get` returns: `value` if the key is `found`, and otherwise None."""

    found: Term
    value: Term


@dataclass(eq=False)
class Table:
    """The dictionary that has each item of the list `entries` under its index."""

    entries: Listing

    def items(self) -> Listing:
        """The list of its keys, each with its value."""
        return replace(self.entries, item=(self.entries.index, self.entries.item))

    def get(self, key: Term) -> Lookup:
        """The value under `key`, if there is one."""
        if key.sort != "Int":
            raise TypeError("a key must be an integer")
        at_the_key = {self.entries.index: key}
        found = substitute(self.entries.has, at_the_key)
        return Lookup(found, substitute(self.entries.item, at_the_key))


def either(condition: Term, then: Any, otherwise: Any) -> Any:
    """The value that is `then` where the condition holds, and `otherwise` where it does not."""
    if then is otherwise:
        return then
    if isinstance(then, Table):
        return Table(either(condition, then.entries, otherwise.entries))
    if not isinstance(then, Listing):
        return choose(condition, then, otherwise)
    if _but_guard(then) != _but_guard(otherwise):
        raise TypeError("two branches give lists that differ in more than their conditions")
    if then.index in free_variables(condition):  # The list's guard would take it for its own index.
        raise TypeError("a choice between lists may not depend on a loop's item")
    merged = replace(then, guard=(condition & then.guard) | (~condition & otherwise.guard))
    retire(then, otherwise)  # The result is one of the two, so a change to it would change that.
    return merged


def _but_guard(listing: Listing) -> tuple[Any, ...]:
    """All that defines a list, but for its guard."""
    return listing.index, listing.size, listing.item


def retire(*values: Record | Listing) -> None:
    """Make any further use of these values an error, as others now stand for the same objects.

    So a change is never missed by a second name for the same object.
    """
    for value in values:
        vars(value).clear()
