"""From stored equations to lines that fit a phone, and to the legend of their symbols.

No format here breaks a fraction or a root. So what is too wide gets a letter and a line of its own,
and so does a conditional inside an expression.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ..errors import InputError
from ..results.schema import Equation, FormulaRecord
from .boxes import DOT, NOTHING, TIMES, Box, Line, box, row, sign
from .layout import Layout, arranged
from .symbols import is_word, symbol_box, usual_symbol
from .text import text
from .tree import OVER_A_RANGE, Node, names_in, read_tree

ROOM = 20.0  # The widest piece, in em. A page of 400 px has 22, less an indent and a sign.
_LEAST_ROOM = 5.0
_CHAINS = ("terms", "factors", "negative", "compare", "and", "or")
_TESTS = ("compare", "and", "or", "not")
_CONTINUING = re.compile(r"(of|in|on|at|from|between|under|across|along|that|the (same|wave))\b")
_PLACING = re.compile(r"(from|across|along)\b")
MENTION = re.compile(r"\{(\w+)\}")  # A name in an equation's words.


class Typeset(NamedTuple):
    """A formula's lines. `code` says where it is, if it is Python code."""

    title: str
    lines: list[Line]
    code: str


class LegendRow(NamedTuple):
    symbol: Box
    name: str
    meaning: str
    unit: str


def typeset_formula(record: FormulaRecord, only: Sequence[Equation] = ()) -> Typeset:
    """Set all of a formula's equations, or `only` some."""
    writer = _Writer(record)
    new = [equation for equation in record["equations"] if not equation.get("repeated")]
    lines = [line for equation in only or new for line in writer.lines(equation)]
    title = ", ".join(filter(None, (record["model"], record.get("case"))))
    title += " (the rest as in its first case)" * (len(new) < len(record["equations"]))
    return Typeset(title, lines, record.get("code", ""))


def legend(records: Iterable[FormulaRecord]) -> list[LegendRow]:
    """Return each symbol that has a meaning once, the Latin letters before the Greek."""
    rows = {
        (own["symbol"], name if own["named"] else "", own["description"], own["unit"])
        for record in records
        for name, own in record["symbols"].items()
        if own["description"] or own["named"]
    }
    return [
        LegendRow(symbol_box(symbol), name, _whole(meaning, name), "" if unit == "1" else unit)
        for symbol, name, meaning, unit in sorted(rows, key=lambda r: (r[0].lower(), r))
    ]


def _whole(description: str, name: str) -> str:
    """A description such as "of the pinion" continues a name, and so needs that before it."""
    if not (name and _CONTINUING.match(description)):
        return description
    if not is_word(usual_symbol(name)):  # It would only repeat its symbol.
        return f"measured {description}" if _PLACING.match(description) else description
    joint = ":" * description.startswith(("that", "the"))
    if name.endswith("_radius") and description.startswith(
        "of "
    ):  # not "roller radius of a roller"
        name = "radius"
    return f"{name.replace('_', ' ').rstrip('12')}{joint} {description}"


class _Writer:
    def __init__(self, record: FormulaRecord) -> None:
        self.symbols = {name: own["symbol"] for name, own in record["symbols"].items()}
        self.names = set(self.symbols)
        self.functions = {e["name"] for e in record["equations"] if e.get("arguments")}
        self.layout = Layout(self.symbols)
        taken = set(self.symbols.values())
        self.spare = (symbol for n in count(1) if (symbol := f"U_{n}") not in taken)
        self.waiting: list[tuple[Node, Node]] = []

    def lines(self, equation: Equation) -> list[Line]:
        name, arguments = equation["name"], equation.get("arguments", [])
        left, typed = _applied(name, arguments), equation["expression"]
        words = MENTION.sub(self._mentioned, equation.get("words", ""))
        if not typed:
            return [Line([row(self.layout.set(left), box("mark", ":"))], words)]
        try:
            tree = read_tree(typed, {*self.names, *arguments}, self.functions)
            self.waiting = []
            lines = list(self._defined(left, arranged(tree)))
            lines[-1] = lines[-1]._replace(words=f"({words})" if words else "")
            while self.waiting:
                lines += self._defined(*self.waiting.pop(0))
        except (InputError, RecursionError):  # It is from a later version, or nested very deep.
            return [Line([row(self.layout.set(left), sign("="))], typed)]
        return lines

    def _mentioned(self, match: re.Match[str]) -> str:
        return text(symbol_box(self.layout.symbol(match[1])))

    def _defined(self, left: Node, right: Node) -> Iterator[Line]:
        variables = [part.text for part in left.parts]
        own = self.layout.set(left)
        word = ""
        while right.kind == "if":
            test, value, right = right.parts
            if test.kind not in _TESTS:
                test = Node("compare", (test, Node("number", text="0")), signs=("!=",))
            word = "else if" if word else "if"
            condition = self._pieces(test, variables, box("prose", f"  {word} "))
            if row(*condition).width <= ROOM:
                condition = [row(*condition)]
            yield Line([*self._equated(own, value, variables), *condition])
        closing = [box("prose", "  otherwise")] if word else []
        yield Line([*self._equated(own, right, variables), *closing])

    def _equated(self, left: Box, right: Node, variables: Sequence[str]) -> list[Box]:
        if right.kind == "root":
            return [row(left, box("prose", " solves ")), *self._pieces(right.parts[0], variables)]
        if right.kind in _TESTS:  # a = b < c would read as a chain.
            right = Node("group", (right,))
        first, *rest = self._pieces(right, variables, sign("="))
        joined = row(left, first)
        return [joined, *rest] if joined.width <= ROOM else [left, first, *rest]

    def _pieces(self, node: Node, variables: Sequence[str], start: Box = NOTHING) -> list[Box]:
        """Break before each sign, and between factors only where a term is too wide."""
        node = self._fitted(self._unconditional(node, variables), variables)
        whole = row(start, self.layout.set(node))
        terms: list[list[Box]] = [[]]
        for part in whole.parts if whole.kind == "row" else (whole,):
            if terms[-1] and part.kind in ("sign", "prose") and part != DOT:
                terms.append([])
            terms[-1].append(part)
        return [piece for term in terms for piece in _by_factors(term)]

    def _unconditional(self, node: Node, variables: Sequence[str]) -> Node:
        if node.kind == "if":
            return self._lettered(node, variables)
        inner = _within(node, variables)
        return node._replace(parts=tuple(self._unconditional(part, inner) for part in node.parts))

    def _fitted(self, node: Node, variables: Sequence[str]) -> Node:
        if node.kind in _CHAINS:
            return node._replace(parts=tuple(self._link(node, p, variables) for p in node.parts))
        return self._narrowed(node, ROOM, variables)

    def _link(self, chain: Node, part: Node, variables: Sequence[str]) -> Node:
        """Fit a part of a chain. One that is a chain too can break, unless it is in brackets."""
        is_looser = chain.kind in ("terms", "factors", "negative") and part.kind != "factors"
        if part.kind in _CHAINS and is_looser and self.layout.set(part).width > ROOM - 1:
            return self._lettered(part, variables)
        return self._fitted(part, variables)

    def _narrowed(self, node: Node, room: float, variables: Sequence[str]) -> Node:
        is_short = node.kind == "call" and not any(part.parts for part in node.parts)
        if is_short or not node.parts or self.layout.set(node).width <= room:
            return node
        if node.kind == "group":
            return node
        inner, parts = _within(node, variables), list(node.parts)
        widths = [self.layout.set(part).width for part in parts]
        has_one_wide = node.kind == "factors" and sum(widths) - max(widths) < room / 2
        if (node.kind in _CHAINS and not has_one_wide) or room < _LEAST_ROOM:
            return self._lettered(node, variables)
        for index in sorted(range(len(parts)), key=lambda index: -widths[index]):
            excess = self.layout.set(node._replace(parts=tuple(parts))).width - room
            if excess > 0 and widths[index] > _LEAST_ROOM:
                left = room - 0.5 if node.kind == "fraction" else widths[index] - excess
                parts[index] = self._narrowed(parts[index], left, inner)
        return node._replace(parts=tuple(parts))

    def _lettered(self, node: Node, variables: Sequence[str]) -> Node:
        """Return a new letter that stands for a node, as a function of the variables in it."""
        name = f" {len(self.symbols)}"  # No name that is typed has a space.
        self.symbols[name] = next(self.spare)
        used = names_in(node)
        letter = _applied(name, [variable for variable in variables if variable in used])
        self.waiting.append((letter, node))
        return letter


def _applied(name: str, arguments: Sequence[str]) -> Node:
    parts = tuple(Node("name", text=argument) for argument in arguments)
    return Node("call" if parts else "name", parts, name)


def _within(node: Node, variables: Sequence[str]) -> Sequence[str]:
    own = [node.parts[1].text] if node.kind in OVER_A_RANGE else []
    return list(dict.fromkeys([*variables, *own]))


def _by_factors(term: list[Box]) -> list[Box]:
    """Break a wide term between its factors, with a dot at the start of each later piece."""
    factors: list[list[Box]] = [[]]
    is_open = False  # An integral or a sum reaches to the end of its term.
    for part in term:
        is_open = is_open or part.kind == "large"
        if part in (TIMES, DOT) and not is_open:
            factors.append([])
        factors[-1].append(part)
    pieces = [row(*factors[0])]
    for joint, *factor in factors[1:]:
        longer = row(pieces[-1], joint, *factor)
        fits = longer.width <= ROOM + DOT.width
        pieces[-1:] = [longer] if fits else [pieces[-1], row(DOT, *factor)]
    return pieces
