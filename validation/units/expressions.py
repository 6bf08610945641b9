"""Parses an expression into a flat list of arithmetic steps.

The text never reaches Python's own evaluator. It can only name numbers and the functions listed
here, and as the steps hold no loop, the time to run them is bounded by the length of the text.
"""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import InputError, intended_name, matching_name, unknown_name
from ..files.text import plain
from .table import UNITS, Unit

MAX_LENGTH = 4000
MAX_DEPTH = 60

# The least and the most arguments of each function.
FUNCTIONS = {
    **dict.fromkeys(("sqrt", "cbrt", "exp", "ln", "log10", "log2", "abs", "sign"), (1, 1)),
    **dict.fromkeys(("sin", "cos", "tan", "cot", "asin", "acos", "atan", "inv"), (1, 1)),
    **dict.fromkeys(("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"), (1, 1)),
    **dict.fromkeys(("floor", "ceil", "round", "degrees", "radians"), (1, 1)),
    **dict.fromkeys(("pow", "atan2", "hypot"), (2, 2)),
    **dict.fromkeys(("min", "max"), (2, 100)),
    "log": (1, 2),
    "if": (3, 3),
}
_ALIASES = {
    "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan", "tg": "tan",
    "ctg": "cot", "lg": "log10", "power": "pow", "where": "if",
}  # fmt: skip
CONSTANTS = {"pi": math.pi, "π": math.pi, "inf": math.inf, "flat": math.inf, "rigid": math.inf}
KEYWORDS = ("if", "else", "and", "or", "not")

WORD = re.compile(r"(?<![\w.])[^\W\d]\w*")  # a name, but not the E of a number's exponent

_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_BINDING = {"if": 1, "or": 2, "and": 3, "+": 6, "-": 6, "*": 7, "/": 7, "^": 9}
_BINDING |= dict.fromkeys(_COMPARISONS, 5)
_PREFIX_BINDING = {"not": 4, "-": 8, "+": 8, "√": 9}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>[^\W\d]\w*|°)"
    r"|\*\*|[<>=!]=|<>|\S"
)


class Step(NamedTuple):
    """Takes `arity` values off the stack and puts one back."""

    operation: str  # "number", "name", "compare", an operator or a function
    arity: int
    position: int
    detail: Any = None  # a number as a Unit, a name, or a chain of comparisons


class Token(NamedTuple):
    kind: str
    text: str
    position: int


@dataclass(frozen=True)
class Expression:
    text: str
    steps: Sequence[Step]

    @property
    def names(self) -> list[str]:
        """The values that it reads. Another model's is named like `popov(half_width)`."""
        return list(dict.fromkeys(s.detail for s in self.steps if s.operation == "name"))


def parse(
    text: str, names: Collection[str], models: Mapping[str, Sequence[str]] | None = None
) -> Expression:
    """Parse text that may use these names, and call these models for their quantities."""
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"the expression is over the limit of {MAX_LENGTH} characters. "
            "Split it into named intermediate values."
        )
    parser = Parser(re.sub(r"\s", " ", plain(text)).removeprefix("=").strip(), names, models or {})
    if not parser.tokens:
        raise InputError("the expression is empty.")
    parser.expression()
    if parser.next.kind != "end":
        raise parser.unexpected("an operator")
    return Expression(parser.text, tuple(parser.steps))


def pointing(text: str, position: int) -> str:
    """Return two lines that show a place in an expression."""
    start = max(0, position - 60)
    shown = "".join(c if c.isprintable() else "?" for c in text[start : position + 30])
    return f"\n    {shown}\n    {' ' * (position - start)}^"


class Parser:
    """Precedence climbing, which writes the steps in postfix order."""

    def __init__(
        self, text: str, names: Collection[str], models: Mapping[str, Sequence[str]]
    ) -> None:
        self.text, self.names, self.models = text, names, models
        spelling = {"**": "^", "<>": "!="}
        self.tokens = [
            Token(m.lastgroup or "sign", spelling.get(m[0], m[0]), m.start())
            for m in _TOKEN.finditer(text)
        ]
        self.steps: list[Step] = []
        self.index = self.depth = 0

    def peek(self, ahead: int) -> Token:
        index = self.index + ahead
        inside = 0 <= index < len(self.tokens)
        return self.tokens[index] if inside else Token("end", "", len(self.text))

    @property
    def next(self) -> Token:
        return self.peek(0)

    def take(self, text: str | None = None) -> Token:
        if text is not None and self.next.text != text:
            raise self.unexpected(f"'{text}'")
        self.index += 1
        return self.peek(-1)

    def error(self, message: object, token: Token) -> InputError:
        return InputError(f"{message}{pointing(self.text, token.position)}")

    def unexpected(self, wanted: str) -> InputError:
        token, after_value = self.next, wanted != "a value"
        hint = {
            "=": " To compare, write ==.",
            ".": " Attributes and modules are not available: write sqrt(x), not math.sqrt(x).",
            "?": " Write a conditional as if(condition, a, b).",
            "|": " Write abs(x).",
        }.get(token.text, "")
        if token.kind == "end":
            return self.error(f"the expression ends where {wanted} is needed.", token)
        if token.text == "," and self.peek(1).kind == "number":
            hint = " In an expression, write a number with a decimal point and no commas."
        elif not after_value and (self.peek(-2).text, self.peek(-1).text) == ("E", "*"):
            hint = " The contact modulus is written E_star."
        elif after_value and token.text in _CLOSING.values() and wanted == "an operator":
            return self.error("this bracket was never opened.", token)
        elif after_value and (token.kind != "sign" or token.text in _CLOSING):
            hint = " To multiply, write *."
        return self.error(f"{wanted} is needed here, not {token.text[:40]!r}.{hint}", token)

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"this is nested over the limit of {MAX_DEPTH} deep.", self.next)
        yield
        self.depth -= 1

    def expression(self, least_binding: int = 0) -> None:
        with self.deeper():
            self.operand()
            while _BINDING.get(self.next.text, -1) >= least_binding:
                self.operator(self.take())

    def operator(self, token: Token) -> None:
        binding = _BINDING[token.text]
        self.expression(binding if token.text == "^" else binding + 1)
        if token.text == "if":
            self.take("else")
            self.expression(binding)
            self.steps.append(Step("else", 3, token.position))
        elif token.text in _COMPARISONS:
            chain = [token.text]
            while self.next.text in _COMPARISONS:
                chain.append(self.take().text)
                self.expression(binding + 1)
            self.steps.append(Step("compare", len(chain) + 1, token.position, chain))
        else:
            self.steps.append(Step(token.text.replace("^", "pow"), 2, token.position))

    def operand(self) -> None:
        token = self.next
        if token.text in _PREFIX_BINDING:
            self.expression(_PREFIX_BINDING[self.take().text])
            if operation := {"-": "negative", "√": "sqrt", "not": "not"}.get(token.text):
                self.steps.append(Step(operation, 1, token.position))
        elif token.text in _CLOSING:
            self.take()
            self.expression()
            self.take(_CLOSING[token.text])
        elif token.kind == "number":
            self.number(self.take())
        elif token.kind != "name":
            raise self.unexpected("a value")
        elif self.peek(1).text == "(" and self.is_callable(token.text):
            self.call(self.take())
        else:
            self.name(self.take())

    def is_callable(self, name: str) -> bool:
        return name not in self.names or name in FUNCTIONS or name in self.models

    def is_unit(self, token: Token) -> bool:
        return token.kind == "name" and token.text in UNITS and token.text not in self.names

    def number(self, token: Token) -> None:
        """Read a number with its unit, if it has one: `2`, `2 deg`, `200 N/mm^2`."""
        value, sign = Unit(float(token.text)), 1
        while self.is_unit(self.next) and self.peek(1).text != "(":
            unit = UNITS[self.take().text]
            if self.next.text == "^" and self.peek(1).text in ("2", "3", "4"):
                self.take()
                unit **= int(self.take().text)
            value *= unit**sign
            joined = self.next.text in ("*", "/") and self.is_unit(self.peek(1))
            if not joined or self.peek(2).text == "(":
                break
            sign = 1 if self.take().text == "*" else -1
        if math.isinf(value.size):
            raise self.error("this number is too large.", token)
        self.steps.append(Step("number", 0, token.position, value))

    def name(self, token: Token) -> None:
        name = token.text
        if name in self.names:
            self.steps.append(Step("name", 0, token.position, name))
        elif name.lower() in CONSTANTS:
            self.steps.append(Step("number", 0, token.position, Unit(CONSTANTS[name.lower()])))
        elif self.next.text == ".":
            raise self.unexpected("an operator")
        elif name in FUNCTIONS or name in self.models:
            raise self.error(f"'{name}' needs brackets after it, as in {name}(...).", token)
        elif name == "e" and self.next.text == "^":
            raise self.error("unknown name 'e'. Write the exponential as exp(x).", token)
        else:
            raise self.error(unknown_name("name", name, [*self.names, "pi"]), token)

    def call(self, token: Token) -> None:
        self.take("(")
        if token.text in self.models:
            self.model_value(token)
        elif token.text.lower() == "pi":  # As in a spreadsheet.
            self.name(token)
        else:
            self.function(token)
        self.take(")")

    def model_value(self, token: Token) -> None:
        argument, known = self.take(), self.models[token.text]
        if (quantity := matching_name(argument.text, known)) is None:
            raise self.error(unknown_name(f"{token.text} quantity", argument.text, known), argument)
        self.steps.append(Step("name", 0, token.position, f"{token.text}({quantity})"))

    def function(self, token: Token) -> None:
        name = _ALIASES.get(token.text.lower(), token.text.lower())
        if name not in FUNCTIONS:
            guess = intended_name(name, [*FUNCTIONS, *self.models])
            hint = f"Did you mean '{guess}'?" if guess else f"Known: {', '.join(FUNCTIONS)}."
            raise self.error(f"unknown function '{token.text}'. {hint}", token)
        self.expression()
        count, (least, most) = 1, FUNCTIONS[name]
        while self.next.text == ",":
            if count == most and self.peek(1).kind == "number":
                raise self.unexpected("')'")
            self.take()
            self.expression()
            count += 1
        if not least <= count <= most and self.next.text == ")":
            wanted = {1: "one value", 2: "two values", 3: "three values"}[least]
            raise self.error(f"{name} takes {wanted}, not {count}.", token)
        self.steps.append(Step(name, count, token.position))
