"""An expression as a tree, with the notation that only built-in equations use."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..units.expressions import Parser, Step, Token

# Each is written NAME(expression, variable, low, high).
OVER_WHOLE_NUMBERS = ("sum", "largest_of", "least_of", "index_of_least")
OVER_A_RANGE = (*OVER_WHOLE_NUMBERS, "integral", "largest", "least", "place_of_largest")
# derivative(expression, variable), and root(left == right, low, high) for an implicit equation.
_NOTATION = {**dict.fromkeys(OVER_A_RANGE, 4), "derivative": 2, "root": 3}
_CHAINS = {"+": "terms", "-": "terms", "*": "factors", "/": "factors", "and": "and", "or": "or"}


class Node(NamedTuple):
    """An operation on its parts.

    Attributes:
        kind: "number", "name", "call", "terms", "factors", "compare", an operator or a function.
        text: A number as it was typed, or the name of a value or of a defined function.
        signs: The operator before each part of a chain but the first.
    """

    kind: str
    parts: tuple[Node, ...] = ()
    text: str = ""
    signs: tuple[str, ...] = ()


class _Notation(Parser):
    """Also reads the notation and calls of defined functions, and keeps numbers as typed."""

    def __init__(self, text: str, names: Collection[str], functions: Collection[str]) -> None:
        models: dict[str, list[str]] = {}
        for model, _, quantity in (name.partition("(") for name in names if "(" in name):
            models.setdefault(model, []).append(quantity[:-1])
        super().__init__(text, set(names), models)
        self.functions = functions
        self.names = {*names, *self._variables()}

    def _variables(self) -> Iterator[str]:
        """Find the variables of ranges beforehand, as each is used before it is named."""
        calls: list[list[str]] = []
        for index, token in enumerate(self.tokens):
            if token.text in "([{":
                calls.append([self.peek(index - 1).text])
            elif token.text in ")]}" and calls:
                calls.pop()
            elif token.text == "," and calls:
                calls[-1].append(",")
                if calls[-1][0] in OVER_A_RANGE and len(calls[-1]) == 2:
                    yield self.peek(index + 1).text

    def is_callable(self, name: str) -> bool:
        return name in self.functions or super().is_callable(name)

    def number(self, token: Token) -> None:
        super().number(token)
        typed = self.text[token.position : self.next.position].strip()
        self.steps[-1] = self.steps[-1]._replace(detail=typed)

    def name(self, token: Token) -> None:
        super().name(token)
        if self.steps[-1].operation == "number":
            typed = "pi" if token.text.lower() in ("pi", "π") else "inf"
            self.steps[-1] = self.steps[-1]._replace(detail=typed)

    def function(self, token: Token) -> None:
        if token.text not in self.functions and token.text not in _NOTATION:
            return super().function(token)
        self.expression()
        count = 1
        while self.next.text == ",":
            self.take()
            self.expression()
            count += 1
        if token.text in self.functions:
            return self.steps.append(Step("call", count, token.position, token.text))
        if count != _NOTATION[token.text]:
            raise self.error(f"{token.text} takes {_NOTATION[token.text]} values.", token)
        return self.steps.append(Step(token.text, count, token.position))


def read_tree(text: str, names: Collection[str], functions: Collection[str] = ()) -> Node:
    """Parse text that may use these names, and call those of them that are `functions`."""
    parser = _Notation(text, names, functions)
    parser.expression()
    if parser.next.kind != "end":
        raise parser.unexpected("an operator")
    stack: list[Node] = []
    for step in parser.steps:
        start = len(stack) - step.arity
        stack[start:] = [_node(step, tuple(stack[start:]))]
    return stack[0]


def _node(step: Step, parts: tuple[Node, ...]) -> Node:
    operation = step.operation
    if kind := _CHAINS.get(operation):  # A chain is flat, so that a long one is not deep.
        first = parts[0] if parts[0].kind == kind else Node(kind, parts[:1])
        return Node(kind, (*first.parts, parts[1]), signs=(*first.signs, operation))
    if operation == "compare":
        return Node(operation, parts, signs=tuple(step.detail))
    if operation == "else":
        return Node("if", (parts[1], parts[0], parts[2]))
    return Node(operation, parts, step.detail or "")


def names_in(node: Node) -> list[str]:
    """Return the values and functions that it shows, without the variables of its ranges."""
    found: dict[str, None] = {}
    waiting: list[tuple[Node, tuple[str, ...]]] = [(node, ())]
    while waiting:
        node, variables = waiting.pop()
        if node.kind in ("name", "call") and node.text not in variables:
            found[node.text] = None
        parts = [(part, variables) for part in node.parts[: 1 if node.kind == "root" else None]]
        if node.kind in OVER_A_RANGE:
            parts[:2] = [(node.parts[0], (*variables, node.parts[1].text))]
        waiting += reversed(parts)
    return list(found)
