"""Sets a tree as a mathematician would write it, with only the brackets that it needs."""

from __future__ import annotations

import re
from collections.abc import Mapping

from .boxes import DOT, GAP, NOTHING, TIMES, Box, box, brackets, listed, row, scripts, sign
from .symbols import is_word, symbol_box, usual_symbol
from .tree import OVER_A_RANGE, OVER_WHOLE_NUMBERS, Node

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_PAIRS = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_SPELT = {
    "asin": "arcsin", "acos": "arccos", "atan": "arctan", "asinh": "arsinh", "acosh": "arcosh",
    "atanh": "artanh", "sign": "sgn", "log": "ln",
}  # fmt: skip
_LARGE = dict(
    zip(OVER_A_RANGE, ("∑", "max", "min", "argmin", "∫", "max", "min", "argmax"), strict=True)
)
_CIRCULAR = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")
_BARE = (*_CIRCULAR, "ln", "inv")  # These take a lone symbol without brackets.
_NUMBER = re.compile(r"([\d.]+)(?:[eE]([+-]?)0*(\d+))?\s*(.*)")

# How tightly each kind holds together. Any other is as tight as a symbol.
OR, AND, NOT, COMPARE, TERMS, FACTORS, POWER, ATOM = range(8)
_TIGHTNESS = {
    "or": OR, "and": AND, "not": NOT, "compare": COMPARE, "terms": TERMS, "negative": TERMS,
    "factors": FACTORS, "fraction": FACTORS, "derivative": FACTORS, "pow": POWER,
    "sqrt": POWER, "cbrt": POWER, **dict.fromkeys(OVER_A_RANGE, FACTORS),
}  # fmt: skip


def arranged(node: Node) -> Node:
    """Return the tree with fractions in place of divisions, and a product's minus in front."""
    parts = tuple(map(arranged, node.parts))
    if node.kind == "hypot":
        squares = tuple(Node("pow", (part, Node("number", text="2"))) for part in parts)
        return Node("sqrt", (Node("terms", squares, signs=("+",)),))
    if node.kind != "factors":
        return node._replace(parts=parts)
    is_negative = parts[0].kind == "negative"
    groups: list[tuple[list[Node], list[Node]]] = [([], [])]
    first = parts[0].parts[0] if is_negative else parts[0]
    for operator, part in zip(("*", *node.signs), (first, *parts[1:]), strict=True):
        if operator == "*" and groups[-1][1]:
            groups.append(([], []))
        groups[-1][operator == "/"].append(part)
    whole = _product(
        [
            Node("fraction", (_product(over), _product(under))) if under else _product(over)
            for over, under in groups
        ]
    )
    return Node("negative", (whole,)) if is_negative else whole


def _product(factors: list[Node]) -> Node:
    flat = [part for f in factors for part in (f.parts if f.kind == "factors" else (f,))]
    return flat[0] if len(flat) == 1 else Node("factors", tuple(flat))


def unit_box(unit: str) -> Box:
    """Set a unit such as `N/mm^2` upright."""
    boxes: list[Box] = []
    for power, name, mark in re.findall(r"(?:\^|\*\*)\s*([\d.]+)|([^\s*/^()]+)|(\S)", unit):
        if power and boxes:
            boxes[-1] = scripts(boxes[-1], power=box("number", power))
        elif name:
            boxes += [GAP] * (bool(boxes) and boxes[-1].kind != "mark")
            boxes.append(box("word", "°" if name == "deg" else name))
        else:
            boxes.append(box("mark", mark.replace("*", "·")))
    return row(*boxes)


class Layout:
    """Sets arranged trees that have no conditional in them, with these symbols by name."""

    def __init__(self, symbols: Mapping[str, str]) -> None:
        self.symbols = symbols

    def symbol(self, name: str) -> str:
        return self.symbols.get(name) or usual_symbol(name)

    def set(self, node: Node, least: int = OR) -> Box:
        """Return a node's box, in brackets if it is less tight than `least`."""
        own = getattr(self, f"_{node.kind}", self._function)(node)
        return brackets(own) if _tightness(node) < least else own

    def _name(self, node: Node) -> Box:
        return symbol_box(self.symbol(node.text))

    def _number(self, node: Node) -> Box:
        if not (match := _NUMBER.fullmatch(node.text)):
            return box("letter", "π") if node.text == "pi" else box("word", "∞")
        digits, minus, power, unit = match.groups()
        value = box("number", "0" * digits.startswith(".") + digits.removesuffix("."))
        if power:
            exponent = row(box("mark", "−") if minus == "-" else NOTHING, box("number", power))
            ten = scripts(box("number", "10"), power=exponent)
            value = ten if digits == "1" else row(value, box("mark", "×"), ten)
        return row(value, GAP if unit not in ("", "deg", "°") else NOTHING, unit_box(unit))

    def _group(self, node: Node) -> Box:
        return brackets(self.set(node.parts[0]))

    def _terms(self, node: Node) -> Box:
        boxes = [self.set(node.parts[0], TERMS)]
        for operator, part in zip(node.signs, node.parts[1:], strict=True):
            opens = operator == "+" and part.kind == "terms" and part.parts[0].kind != "negative"
            boxes += [sign(_SIGNS.get(operator, operator)), self.set(part, FACTORS - opens)]
        return row(*boxes)

    def _negative(self, node: Node) -> Box:
        return row(box("mark", "−"), self.set(node.parts[0], FACTORS))

    def _factors(self, node: Node) -> Box:
        boxes: list[Box] = []
        for index, part in enumerate(node.parts):
            following = node.parts[index + 1 : index + 2]
            # What follows must not seem to belong to a function's argument, or to a sum.
            if following and _is_bare(part) and not _is_bare(following[0]):
                own = self._circular(part, bare=False)
            else:
                own = self.set(part, POWER if following and part.kind in _LARGE else FACTORS)
            if index:
                boxes.append(DOT if self._needs_dot(node.parts[index - 1], part) else TIMES)
            boxes.append(own)
        return row(*boxes)

    def _needs_dot(self, left: Node, right: Node) -> bool:
        first, last = (node.parts[0] if node.kind == "pow" else node for node in (right, left))
        words = [node.kind == "name" and is_word(self.symbol(node.text)) for node in (first, last)]
        if any(words) or _has_unit(last) or right.kind == "cbrt":  # Its 3 is no power.
            return True
        if right.kind == "fraction":  # 2 beside a half would read as two and a half.
            return left.kind == "number" and left.text != "pi"
        return first.kind == "number" and first.text != "pi"

    def _fraction(self, node: Node) -> Box:
        return box("fraction", "", *map(self.set, node.parts))

    def _pow(self, node: Node) -> Box:
        if _is_power_of_circular(node):
            return self._circular(node, _is_bare(node))
        base, power = self.set(node.parts[0], ATOM), self._small(node.parts[1])
        if node.parts[0].kind in _BARE:
            base = brackets(base)
        elif base.kind == "scripts":
            letter, index, label = base.parts
            return scripts(brackets(base), power=power) if label else scripts(letter, index, power)
        return scripts(base, power=power)

    def _small(self, node: Node) -> Box:
        """Set a power or a limit, where a fraction of one thing takes a slash."""
        if node.kind == "negative" and node.parts[0].kind == "fraction":
            return row(box("mark", "−"), self._small(node.parts[0]))
        if node.kind == "fraction" and not node.parts[0].parts:
            return row(self.set(node.parts[0]), box("mark", "/"), self.set(node.parts[1], ATOM))
        return self.set(node)

    def _sqrt(self, node: Node) -> Box:
        return box("root", "", self.set(node.parts[0]))

    def _cbrt(self, node: Node) -> Box:
        return box("root", "", self.set(node.parts[0]), box("number", "3"))

    def _call(self, node: Node) -> Box:
        return row(self._name(node), brackets(listed([self.set(part) for part in node.parts])))

    def _circular(self, node: Node, bare: bool) -> Box:
        """Set sin x, or sin² x."""
        inner, power = node.parts if node.kind == "pow" else (node, None)
        name = scripts(box("word", inner.kind), power=self.set(power) if power else NOTHING)
        argument = self.set(inner.parts[0])
        return row(name, GAP, argument) if bare else row(name, brackets(argument))

    def _function(self, node: Node) -> Box:
        kind, parts = node.kind, node.parts
        if kind in _BARE:
            return self._circular(node, _is_bare(node))
        if kind in _PAIRS:
            return brackets(self.set(parts[0]), _PAIRS[kind])
        if kind in _LARGE:
            return self._over_a_range(node)
        name = box("word", _SPELT.get(kind, kind))
        if kind in ("log10", "log2"):
            name = scripts(box("word", "log"), box("number", kind[3:]))
        elif kind == "log" and len(parts) == 2:
            name, parts = scripts(box("word", "log"), self._small(parts[1])), parts[:1]
        return row(name, brackets(listed([self.set(part) for part in parts])))

    def _over_a_range(self, node: Node) -> Box:
        body, variable = self.set(node.parts[0], FACTORS), self.set(node.parts[1])
        low, high = map(self._small, node.parts[2:])
        if node.kind == "integral":
            return row(box("large", "∫", low, high), body, GAP, box("word", "d"), variable)
        if node.kind == "sum":
            return row(box("large", "∑", row(variable, box("mark", "="), low), high), GAP, body)
        span = row(low, box("mark", "≤"), variable, box("mark", "≤"), high)
        if node.kind in OVER_WHOLE_NUMBERS:
            span = row(variable, box("mark", "="), low, box("mark", "…"), high)
        return row(box("large", _LARGE[node.kind], span, NOTHING), GAP, GAP, body)

    def _derivative(self, node: Node) -> Box:
        (inner, variable), order = node.parts, NOTHING
        if inner.kind == "derivative" and inner.parts[1] == variable:
            inner, order = inner.parts[0], box("number", "2")
        over = row(scripts(box("word", "d"), power=order), self.set(inner, POWER))
        under = row(box("word", "d"), scripts(self.set(variable), power=order))
        return box("fraction", "", over, under)

    def _compare(self, node: Node) -> Box:
        boxes = [self.set(node.parts[0], TERMS)]
        for operator, part in zip(node.signs, node.parts[1:], strict=True):
            boxes += [sign(_SIGNS.get(operator, operator)), self.set(part, TERMS)]
        return row(*boxes)

    def _and(self, node: Node) -> Box:
        word = box("prose", f" {node.kind} ")
        return row(*[each for part in node.parts for each in (word, self.set(part, NOT))][1:])

    _or = _and

    def _not(self, node: Node) -> Box:
        return row(box("prose", "not "), self.set(node.parts[0], TERMS))


def _has_unit(node: Node) -> bool:
    return bool(node.kind == "number" and (match := _NUMBER.fullmatch(node.text)) and match[4])


def _tightness(node: Node) -> int:
    match = _NUMBER.fullmatch(node.text) if node.kind == "number" else None
    if match and (match[3] or match[4]):  # It has a power of ten, or a unit.
        return FACTORS
    return _TIGHTNESS.get(node.kind, ATOM)


def _is_power_of_circular(node: Node) -> bool:
    if node.kind != "pow" or node.parts[0].kind not in _CIRCULAR:
        return False
    return node.parts[1].kind == "number" and node.parts[1].text.isdigit()


def _is_bare(node: Node) -> bool:
    inner = node.parts[0] if _is_power_of_circular(node) else node
    return inner.kind in _BARE and inner.parts[0].kind == "name"
