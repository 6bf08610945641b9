"""Sets a formula's boxes as text and rules, so that it can be selected and searched."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from reportlab import platypus
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from ....equations.boxes import Box
from ...charts.fonts import REGULAR, font, has_letters, legible
from ...charts.shapes import INK, XY

UPRIGHT, ITALIC = "DejaVuSerif", "DejaVuSerif-Italic"
ASCENT, DESCENT, AXIS = 0.76, 0.22, 0.31  # in em; a fraction's bar lies on the axis
INDEX, SMALLEST = 0.72, 4.5  # the share of the size, and the least size in points


class _Letters(NamedTuple):
    x: float
    y: float
    text: str
    face: str
    size: float
    stretch: float = 1.0


@dataclass(frozen=True)
class Set:
    """Marks that are placed from the left end of their baseline, in points."""

    width: float = 0.0
    above: float = 0.0
    below: float = 0.0
    letters: tuple[_Letters, ...] = ()
    rules: tuple[Sequence[XY], ...] = ()


def _together(width: float, *placed: tuple[float, float, Set]) -> Set:
    return Set(
        width,
        max((y + part.above for _, y, part in placed), default=0),
        max((part.below - y for _, y, part in placed), default=0),
        tuple(t._replace(x=t.x + x, y=t.y + y) for x, y, part in placed for t in part.letters),
        tuple([(a + x, b + y) for a, b in rule] for x, y, part in placed for rule in part.rules),
    )


def in_a_row(parts: Sequence[Set]) -> Set:
    starts = [sum(part.width for part in parts[:n]) for n in range(len(parts) + 1)]
    return _together(starts[-1], *((x, 0, part) for x, part in zip(starts, parts, strict=False)))


def _text(text: str, size: float, face: str = UPRIGHT) -> Set:
    text = text.replace("∗", "*")
    face = face if has_letters(text, face) else REGULAR
    letters = _Letters(0, 0, legible(text, face), font(face), size)
    return Set(stringWidth(letters.text, face, size), ASCENT * size, DESCENT * size, (letters,))


def set_box(box: Box, size: float, nested: bool = False) -> Set:
    """A fraction that is `nested` in another, or in an index, is set smaller."""
    kind, small = box.kind, max(INDEX * size, SMALLEST)
    if kind in ("gap", "times"):
        return Set(0.14 * size)
    if kind == "sign":
        gap = Set((0.1 if nested else 0.25) * size)
        return in_a_row([gap, _text(box.text, size), gap])
    if kind in ("letter", "word", "number", "prose", "mark"):
        is_italic = kind == "letter" and (box.text.isascii() or box.text.islower())
        return _text(box.text + " " * (box.text == ","), size, ITALIC if is_italic else UPRIGHT)
    if kind == "row":
        return in_a_row([set_box(part, size, nested) for part in box.parts])
    if kind == "fraction":
        size = max(0.85 * size, SMALLEST) if nested else size
        top, bottom = (set_box(part, size, True) for part in box.parts)
        return _fraction(top, bottom, size)
    if kind == "large":
        lower, upper = (set_box(part, small, True) for part in box.parts)
        return _large(box.text, lower, upper, size)
    inner = set_box(box.parts[0], size, nested)
    if kind == "brackets":
        opening, closing = (_stretched(mark, inner, size, box.is_tall) for mark in box.text)
        return in_a_row([opening, inner, closing])
    lesser = [set_box(part, small, True) for part in box.parts[1:]]
    if kind == "root":
        return _root(inner, lesser[0] if lesser else Set(), size)
    return _scripts(inner, lesser[0], lesser[1], size)


def _fraction(top: Set, bottom: Set, size: float) -> Set:
    width, gap = max(top.width, bottom.width) + 0.4 * size, 0.15 * size
    bar = Set(rules=([(0.1 * size, 0), (width - 0.1 * size, 0)],))
    return _together(
        width,
        ((width - top.width) / 2, AXIS * size + gap + top.below, top),
        (0, AXIS * size, bar),
        ((width - bottom.width) / 2, AXIS * size - gap - bottom.above, bottom),
    )


def _stretched(mark: str, around: Set, size: float, grows: bool = True) -> Set:
    own = _text(mark, size)
    stretch = (around.above + around.below) / (own.above + own.below)
    if not grows or stretch <= 1:
        return own
    tall = own.letters[0]._replace(y=0.16 * size * stretch - around.below, stretch=1.05 * stretch)
    return Set(own.width, around.above, around.below, (tall,))


def _root(inner: Set, degree: Set, size: float) -> Set:
    top, low = inner.above + 0.15 * size, -inner.below
    start, knee = max(degree.width - 0.3 * size, 0.08 * size), low + 0.5 * size
    left = start + 0.7 * size
    end = left + inner.width + 0.1 * size
    hook = [(start, knee - 0.07 * size), (start + 0.13 * size, knee), (start + 0.33 * size, low)]
    sign = Set(0, top + 0.08 * size, 0, rules=([*hook, (left - 0.08 * size, top), (end, top)],))
    return _together(
        end + 0.08 * size, (0, knee + 0.2 * size, degree), (0, 0, sign), (left, 0, inner)
    )


def _scripts(base: Set, index: Set, power: Set, size: float) -> Set:
    down = max(base.below + 0.05 * size * bool(power.width), index.above - 0.45 * size)
    up = max(base.above - 0.35 * size, power.below + 0.25 * size)
    width = base.width + max(index.width, power.width + 0.05 * size) + 0.04 * size
    placed = [(base.width, -down, index), (base.width + 0.05 * size, up, power)]
    return _together(width, (0, 0, base), *(entry for entry in placed if entry[2].width))


def _large(operator: str, lower: Set, upper: Set, size: float) -> Set:
    sign = _text(operator, size if operator.isascii() else 1.5 * size)
    if not operator.isascii():
        sign = _together(sign.width, (0, -0.15 * size, replace(sign, below=0.35 * size)))
    if operator == "∫":
        return in_a_row([_scripts(sign, lower, upper, size), Set(0.1 * size)])
    width = max(sign.width, lower.width, upper.width)
    levels = (0, sign), (-sign.below - lower.above, lower), (sign.above + upper.below, upper)
    return _together(width + 0.15 * size, *(((width - p.width) / 2, y, p) for y, p in levels))


class Maths(platypus.Flowable):
    """One row of a formula. It shrinks if it is wider than its `room`."""

    def __init__(self, marks: Set, room: float, indent: float = 0.0, gap: float = 0.0) -> None:
        super().__init__()
        self.marks, self.indent, self.gap = marks, indent, gap
        self.share = min(1.0, (room - indent) / (marks.width or 1))
        self.width, self.height = room, self.share * (marks.above + marks.below) + 2 * gap

    def draw(self) -> None:
        canvas: Canvas = self.canv
        canvas.translate(self.indent, self.gap + self.share * self.marks.below)
        canvas.scale(self.share, self.share)
        canvas.setFillColor(INK)
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.5)
        text = canvas.beginText()
        for letters in self.marks.letters:
            text.setFont(letters.face, letters.size)
            text.setTextTransform(1, 0, 0, letters.stretch, letters.x, letters.y)
            text.textOut(letters.text)
        canvas.drawText(text)
        for rule in self.marks.rules:
            path = canvas.beginPath()
            for n, point in enumerate(rule):
                (path.lineTo if n else path.moveTo)(*point)
            canvas.drawPath(path)
