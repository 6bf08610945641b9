"""What a finished drawing is made of. Lengths are in pixels, from the top left corner."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

XY = tuple[float, float]

INK = "#1b2430"
MUTED = "#566170"
WHITE = "#ffffff"
FONT_SIZE = 12.0
_WIDTHS = dict.fromkeys(" .,:;()[]/-fijlrt", 0.34) | dict.fromkeys("mwMW%", 0.88)


@dataclass(frozen=True)
class Polylines:
    """Lines of one style. With a fill they are closed, and a reversed loop is a hole."""

    lines: Sequence[Sequence[XY]]
    stroke: str = ""
    fill: str = ""
    width: float = 1.0
    dash: tuple[float, ...] = ()
    opacity: float = 1.0
    parameter: str = ""  # the one that it dimensions, for a page to highlight


@dataclass(frozen=True)
class Text:
    """One line of text, centred on `y`. Upright text reads from bottom to top."""

    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    size: float = FONT_SIZE
    colour: str = INK
    upright: bool = False
    parameter: str = ""


Shape = Polylines | Text


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    shapes: Sequence[Shape]


def rectangle(left: float, top: float, right: float, bottom: float) -> list[XY]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """A little over its width in Helvetica, since the reader's machine picks the font."""
    return size * sum(_WIDTHS.get(letter, 0.59 if letter.isascii() else 0.7) for letter in text)
