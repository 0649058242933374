"""Run the source of `eflh_ref` on terms. Any Python that is not listed here is refused.

An expression has no effect. A statement may assign to the fields of one object only: the algorithm
or, in a `for` loop, an active expert. A loop or a comprehension is run once, for an item that
stands for all of them, so no pass may depend on an earlier one.
"""

import ast
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from types import FunctionType
from typing import Any

from eflh_ref.arithmetic.enclosures import decide
from eflh_ref.paper.state import ActiveExpert

from ..checker.places import place
from ..checker.terms import Term, both, number
from ..notation import k
from . import source
from .classes import refuse_unless_plain_data
from .obligations import Ledger
from .primitives import ARITHMETIC, OPERATORS, compared, constant
from .values import FALSE, TRUE, ZERO, Joined, Listing, Record, Table, either, retire


@dataclass
class Frame:
    """A call in progress: its local names, and the one object whose fields it may assign to."""

    function: FunctionType
    names: dict[str, Any]
    writable: Record | None

    def inner(self, writable: Record | None = None) -> "Frame":
        """A frame for a branch or a loop. What is assigned to a name there is not seen here."""
        return Frame(self.function, dict(self.names), writable)


class Translator(Ledger):
    """Translates calls, and collects the obligations under which its results are right.

    Two kinds of help are given by the name of a function. A checkpoint is called in the function's
    place, with a way to run it, and may put the model's value for one that it has `matched`.
    `stops` says where the counter of a `while` loop stops, which then becomes an obligation. So
    help that goes to another function of the same name can prove nothing false.
    """

    def __init__(self) -> None:
        super().__init__()
        self.checkpoints: Mapping[str, Callable[..., Any]] = {}
        self.stops: Mapping[str, Term] = {}
        # For messages, these are the lines that gave each value.
        self.lines: dict[Term, list[str]] = defaultdict(list)

    # Calls.

    def call(self, callee: Any, *args: Any, writable: Record | None = None, **named: Any) -> Any:
        """The result of a call, which may assign to the fields of `writable` alone."""
        if isinstance(callee, partial):
            named = callee.keywords | named
            return self.call(callee.func, *callee.args, *args, writable=writable, **named)
        if isinstance(callee, type) and source.is_in_the_product(callee):
            return self._construct(callee, args, named)
        if not source.is_in_the_product(callee):  # Then it is a primitive: no other is let in.
            return callee(*args, **named)
        frame = Frame(callee, source.arguments(callee, args, named), writable)
        run = partial(self._block, source.syntax_of(callee).body, frame)
        checkpoint = self.checkpoints.get(callee.__name__)
        line = self.line
        result = checkpoint(run, *frame.names.values()) if checkpoint else run()
        self.line = line or self.line
        return result

    def _construct(self, kind: type[Any], args: Sequence[Any], named: dict[str, Any]) -> Record:
        """A new object of a dataclass or a named tuple."""
        refuse_unless_plain_data(kind)
        record = Record(kind, source.arguments(kind, args, named), one_per_item=self.in_a_loop)
        for value in record.fields.values():
            self._noted(value)
        return record

    # Statements.

    def _block(self, statements: list[ast.stmt], frame: Frame) -> Any:
        """Run the rest of a function, and give what it returns."""
        for position, statement in enumerate(statements, 1):
            match self._at(statement, frame):
                case ast.Return(ast.expr() as value):
                    return self._expression(value, frame)
                case ast.If(test, then, otherwise):
                    rest = statements[position:]
                    return self._branch(self._block, test, then + rest, otherwise + rest, frame)
                case _:
                    self._statement(statement, frame)
        return None

    def _branch(
        self, run: Callable[..., Any], test: ast.expr, then: Any, otherwise: Any, frame: Frame
    ) -> Any:
        """The result of one of two branches. Unless the test is settled, both are translated."""
        condition = self._truth(test, frame)
        if condition in (TRUE, FALSE):
            return run(then if condition == TRUE else otherwise, frame)
        with self.assuming(condition):
            first = run(then, frame.inner())
        with self.assuming(~condition):
            second = run(otherwise, frame.inner())
        self._at(test, frame)
        return self._noted(either(condition, first, second))

    def _statement(self, statement: ast.stmt, frame: Frame) -> None:
        """Run a statement that neither branches nor returns."""
        match self._at(statement, frame):
            case ast.Expr(ast.Constant(str())):
                pass
            case ast.Expr(ast.Call() as call):
                self._call_as_written(call, frame, frame.writable)
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                self._assign(target, self._expression(value, frame), frame)
            case ast.AugAssign(target, ast.Add(), value):
                old, more = self._expression(target, frame), self._expression(value, frame)
                if type(old) is type(more) is Listing:
                    self._assign(target, Joined(replace(old), replace(more)), frame)
                    retire(old)
                else:
                    self._assign(target, number(old) + number(more), frame)
            case ast.For(ast.Name(name), items, body, []):
                nodes = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
                if any(isinstance(v.ctx, ast.Store) and v.id in frame.names for v in nodes):
                    raise TypeError("a loop assigns to a name from outside it")
                self._change_each(name, self._expression(items, frame), body, frame)
            case ast.While(test, [*entry, ast.AugAssign(ast.Name(counter)) as last], []) if (
                ast.unparse(last) == f"{counter} += 1"
            ):
                self._count(counter, test, entry, frame)
            case _:
                raise TypeError("this kind of statement is not known")

    def _assign(self, target: ast.expr, value: Any, frame: Frame) -> None:
        """Give a value to a name, to a field, or to each of a tuple of those."""
        match target:
            case ast.Name(name):
                frame.names[name] = value
            case ast.Tuple(targets) if type(value) is tuple:
                for one, part in zip(targets, value, strict=True):
                    self._assign(one, part, frame)
            case ast.Attribute(ast.Name(owner), name) if frame.writable:
                if frame.names[owner] is not frame.writable:
                    raise TypeError(f"the fields of {owner} may not be assigned to here")
                frame.writable.fields[name] = self._noted(value)
            case _:
                raise TypeError("this may not be assigned to here")

    def _change_each(self, name: str, items: Listing, body: list[ast.stmt], frame: Frame) -> None:
        """Run a `for` loop, which assigns to the fields of its items."""
        old = items.item
        if old.kind is not ActiveExpert or not old.one_per_item or not frame.writable:
            raise TypeError("this loop may not change these items")
        items.item = replace(old, fields=dict(old.fields))
        retire(old)
        inner = frame.inner(writable=items.item)
        inner.names[name] = items.item
        with self.assuming(items.has, loop=True):
            for statement in body:
                self._statement(statement, inner)

    def _count(self, counter: str, test: ast.expr, entry: list[ast.stmt], frame: Frame) -> None:
        """Run a `while` loop that counts upward, and may enter each count in a dictionary."""
        start, stop = frame.names[counter], self.stops[frame.function.__name__]
        if start.sort != "Int":
            raise TypeError("a counter must be an integer")
        self.require("the loop's start", start <= stop)
        inner = frame.inner()
        inner.names[counter] = k
        with self.assuming(start <= k, k < stop, loop=True):
            match entry:
                case []:
                    self.require("the loop's test", self._truth(test, inner))
                case [ast.Assign([ast.Subscript(ast.Name(table), ast.Name(key))], value)] if (
                    key == counter and start == number(1)
                ):
                    if frame.names[table].entries.size != ZERO:
                        raise TypeError(f"{table} is not a new dictionary")
                    retire(frame.names[table].entries)
                    self.require("the loop's test", self._truth(test, inner))
                    entries = Listing(k, stop - 1, TRUE, self._expression(value, inner))
                    frame.names[table] = Table(entries)
                case _:
                    raise TypeError("this loop does more than count, and fill a new dictionary")
        self._assign(ast.Name(counter), stop, frame)
        self.require("the loop's end", ~self._truth(test, frame))

    # Expressions.

    def _expression(self, node: ast.expr, frame: Frame) -> Any:
        """The value of an expression."""
        value_of = partial(self._expression, frame=frame)
        match node:
            case ast.Constant(value):
                return constant(value)
            case ast.Name(name) if name in frame.names:
                return frame.names[name]
            case ast.Name(name):
                return source.global_name(name, frame.function)
            case ast.Attribute(ast.Call(ast.Name("super"), [], []), name):
                return source.inherited(frame.function, frame.names, name)
            case ast.Attribute(owner, name):
                return source.attribute(value_of(owner), name)
            case ast.Tuple(parts):
                return tuple(map(value_of, parts))
            case ast.List(parts):
                return list(map(value_of, parts))
            case ast.Dict([], []):
                return Table(Listing(k, ZERO, TRUE, ZERO))
            case ast.NamedExpr(ast.Name(name), value) if name not in frame.names:
                return frame.names.setdefault(name, value_of(value))
            case ast.IfExp(test, then, otherwise):
                return self._branch(self._expression, test, then, otherwise, frame)
        return self._noted(self._computed(node, frame))

    def _computed(self, node: ast.expr, frame: Frame) -> Any:
        """The value of an expression that computes something new."""
        value_of = partial(self._expression, frame=frame)
        match node:
            case ast.BinOp(left, op, right) if type(op) in OPERATORS:
                return OPERATORS[type(op)](number(value_of(left)), number(value_of(right)))
            case ast.UnaryOp(ast.USub(), operand):
                return -number(value_of(operand))
            case ast.Compare(left, ops, others):
                sides = self._operands([left, *others], frame)
                return both(*map(compared, sides, ops, sides[1:]))
            case ast.BoolOp(op, parts):
                connective, decisive = ("and", FALSE) if isinstance(op, ast.And) else ("or", TRUE)
                formula = Term(connective, self._operands(parts, frame), "Bool")
                return decisive if decisive in formula.args else formula
            case ast.Call():
                return self._call_as_written(node, frame, writable=None)
            case ast.Subscript(items, part) if ast.unparse(part) == "-1:":
                return Listing.last_only(value_of(items))
            case ast.ListComp(item, [clause]):
                return self._comprehension(item, clause, frame)
            case ast.DictComp(key, value, [clause]):
                pairs = self._comprehension(ast.Tuple([key, value], ast.Load()), clause, frame)
                if pairs.item[0] == pairs.index:
                    return Table(replace(pairs, item=pairs.item[1]))
        raise TypeError(f"this kind of expression is not known: {ast.unparse(node)}")

    def _operands(self, nodes: list[ast.expr], frame: Frame) -> tuple[Any, ...]:
        """The values of operands of which Python may skip all but the first, with any `:=`."""
        first = self._expression(nodes[0], frame)
        return first, *(self._expression(node, frame.inner()) for node in nodes[1:])

    def _call_as_written(self, node: ast.Call, frame: Frame, writable: Record | None) -> Any:
        """The result of a call in the source."""
        callee = self._expression(node.func, frame)
        named = {str(word.arg): self._expression(word.value, frame) for word in node.keywords}
        match node.args:
            # A lambda reads its variables when it is called, and `decide` calls it at once.
            case [ast.Lambda(ast.arguments([], [reals], None, [], [], None, []), body)] if (
                callee is decide
            ):
                inner = frame.inner()
                inner.names[reals.arg] = ARITHMETIC
                return self._expression(body, inner)
        args = [self._expression(arg, frame) for arg in node.args]
        return self.call(callee, *args, writable=writable, **named)

    def _comprehension(self, item: ast.expr, clause: ast.comprehension, frame: Frame) -> Listing:
        """The list `[item for … in … if …]`."""
        items = self._expression(clause.iter, frame)
        if type(items) is not Listing:
            raise TypeError("this cannot be run through")
        inner = frame.inner()
        self._assign(clause.target, items.item, inner)
        with self.assuming(items.has, loop=True):
            tests = [self._truth(test, inner) for test in clause.ifs]
            with self.assuming(*tests):
                value = self._expression(item, inner)
        return replace(items, guard=both(items.guard, *tests), item=value)

    def _truth(self, test: ast.expr, frame: Frame) -> Term:
        """The formula that a condition holds, or that a list is not empty."""
        value = self._expression(test, frame)
        if isinstance(value, Listing):
            return value.count() > 0
        if not isinstance(value, Term) or value.sort != "Bool":
            raise TypeError("this is not a condition")
        return value

    # For messages.

    def _at(self, node: Any, frame: Frame) -> Any:
        """Note that this piece of syntax is being run, and return it."""
        self.line = place(frame.function.__module__, node.lineno)
        return node

    def _noted(self, value: Any) -> Any:
        """Note that the current line gave this value, and return it."""
        if isinstance(value, Term):
            self.lines[value].append(self.line)
        return value
