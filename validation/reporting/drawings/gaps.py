"""Where a label found no free place, the lines under it break off, as on any technical drawing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ..charts.shapes import XY, Polylines, Shape, Text, text_width

Box = tuple[XY, XY]  # the range of x, and that of y
_HALF_HEIGHT = 0.45  # of the font's size, which spares an underline


def with_gaps(shapes: Sequence[Shape]) -> list[Shape]:
    """Return the shapes with no line through a text. The texts must be centred."""
    boxes = [_box(shape) for shape in shapes if isinstance(shape, Text)]
    return [
        _broken(shape, boxes) if isinstance(shape, Polylines) and not shape.fill else shape
        for shape in shapes
    ]


def _box(text: Text) -> Box:
    wide, tall = text_width(text.text, text.size) / 2, _HALF_HEIGHT * text.size
    wide, tall = (tall, wide) if text.upright else (wide, tall)
    return (text.x - wide, text.x + wide), (text.y - tall, text.y + tall)


def _broken(shape: Polylines, boxes: Sequence[Box]) -> Polylines:
    lines: list[Sequence[XY]] = []
    for line in filter(None, shape.lines):
        (xs, ys), pieces = zip(*line, strict=True), [line]
        left, right, top, bottom = min(xs), max(xs), min(ys), max(ys)
        for box in boxes:
            if left < box[0][1] and right > box[0][0] and top < box[1][1] and bottom > box[1][0]:
                pieces = [part for piece in pieces for part in _outside(piece, box) if part[1:]]
        lines += pieces
    return replace(shape, lines=lines)


def _outside(line: Sequence[XY], box: Box) -> Iterator[list[XY]]:
    piece = [line[0]]
    for a, b in pairwise(line):
        enter, leave = _shares_inside(a, b, box)
        if enter >= leave:
            piece.append(b)
            continue
        start, end = ((a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) for t in (enter, leave))
        yield [*piece, start] if enter else piece
        piece = [end, b] if leave < 1 else [b]
    yield piece


def _shares_inside(a: XY, b: XY, box: Box) -> tuple[float, float]:
    """Return where a segment enters and leaves a box, from 0 at its start to 1 at its end."""
    enter, leave = 0.0, 1.0
    for start, end, (low, high) in zip(a, b, box, strict=True):
        if max(start, end) <= low or min(start, end) >= high:
            return 1.0, 0.0
        if start != end:
            near, far = sorted((side - start) / (end - start) for side in (low, high))
            enter, leave = max(enter, near), min(leave, far)
    return enter, leave
