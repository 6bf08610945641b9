"""The marks of a formula, in a form that MathML, TeX and plain text are all written from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

Kind = Literal[
    "letter", "word", "number", "prose", "mark", "sign", "gap", "times",
    "row", "fraction", "root", "scripts", "brackets", "large",
]  # fmt: skip

_SCRIPT = 0.72  # The size of an index.
_CHARACTER = 0.62  # In em, for DejaVu, which is the widest of the usual fonts.
_MARGINS = {"sign": 0.6, "gap": 0.17, "times": 0.17, "root": 1.0, "brackets": -0.4}


@dataclass(frozen=True)
class Box:
    """Some marks.

    A letter is italic, and a word upright. A sign has room around it, and a mark has none.
    A gap is a thin space, and `times` one that multiplies. A root has its radicand and any degree
    as parts. `scripts` has a base, an index and a power, and `large` an operator's lower and upper
    limits; an absent one is an empty row. The text of `brackets` is the pair.

    Attributes:
        width: An estimate, in em.
        is_tall: Whether brackets around it have to grow.
    """

    kind: Kind
    text: str = ""
    parts: tuple[Box, ...] = ()
    width: float = 0.0
    is_tall: bool = False

    def __bool__(self) -> bool:
        return self.kind != "row" or bool(self.parts)


class Line(NamedTuple):
    """Pieces between which a line may break, and the plain text that follows them."""

    pieces: list[Box]
    words: str = ""


def box(kind: Kind, text: str = "", *parts: Box) -> Box:
    """Return a box with its size."""
    widths = [part.width for part in parts]
    width = _CHARACTER * len(text) + sum(widths)
    if kind == "fraction":
        width = max(widths) + 0.4
    elif kind == "scripts":
        width = widths[0] + _SCRIPT * max(widths[1:])
    elif kind == "large":
        width = max(1.4, _CHARACTER * len(text), _SCRIPT * max(widths)) + 0.8 * (text == "∫")
    width += _MARGINS.get(kind, 0.0)
    is_tall = kind in ("fraction", "large", "root") or any(part.is_tall for part in parts)
    return Box(kind, text, parts, width, is_tall)


NOTHING = box("row")
GAP, TIMES, DOT = box("gap"), box("times"), box("sign", "·")


def row(*boxes: Box) -> Box:
    """Return the boxes side by side, with no row inside a row."""
    parts = [part for each in boxes for part in (each.parts if each.kind == "row" else (each,))]
    return parts[0] if len(parts) == 1 else box("row", "", *parts)


def sign(text: str) -> Box:
    return box("sign", text)


def brackets(inner: Box, pair: str = "()") -> Box:
    return box("brackets", pair, inner)


def scripts(base: Box, index: Box = NOTHING, power: Box = NOTHING) -> Box:
    return box("scripts", "", base, index, power) if index or power else base


def listed(boxes: list[Box]) -> Box:
    """Return the boxes with commas between them."""
    return row(*[part for each in boxes for part in (box("mark", ","), each)][1:])
