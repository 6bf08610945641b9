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
_WIDTHS = {
    letter: width
    for letters, width in (
        ("ijl'", 0.28), (" .,I·", 0.32), (":;/|-f", 0.36), ("()[]rt!", 0.41), ("cszJ_*–?°", 0.55),
        ("aekovxyFLT", 0.62), ("ABEKPSVXYZCR", 0.7), ("DGHNOQU&", 0.79), ("wM+−±×=<>^~#∞", 0.86),
        ("mW%@—…жмфшщюМФЫω", 1.0), ("ЖШЩЮ", 1.1),
    )
    for letter in letters
}  # fmt: skip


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
class Spot:
    """An unseen disc that shows its lines of text under the pointer."""

    x: float
    y: float
    radius: float
    text: str


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    shapes: Sequence[Shape]
    spots: Sequence[Spot] = ()


def rectangle(left: float, top: float, right: float, bottom: float) -> list[XY]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """Enough for Helvetica and the wider DejaVu Sans, since the reader's machine picks the font."""
    return size * sum(_WIDTHS.get(letter) or _usual_width(letter) for letter in text)


def _usual_width(letter: str) -> float:
    if letter.isascii():
        return 0.64
    return 1.0 if letter >= "\u2e80" else 0.68 if letter.islower() else 0.8


def wrapped(text: str, width: float, size: float = FONT_SIZE) -> list[str]:
    """Break a text into lines that fit: at a space if there is one, and else within the word."""
    lines, line = [], ""
    for letter in text:
        if line and text_width(line + letter, size) > width:
            head, space, tail = line.rpartition(" ")
            lines.append(head if space else line)
            line = tail if space else ""
        line += letter
    return [*lines, line]
