"""Names for a series' lines. Each stands in a free place, with a leader to its line."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from .chart import Series
from .marks import Frame, colour
from .shapes import XY, Polylines, Shape, Text, rectangle, text_width

SIZE = 10.0
CELL = 3.0  # pixels, of the grid that records what is drawn
APART = 5.0  # A leader ends only where the other lines are at least this far away.
_REACHES = (9, 16, 26, 40, 56)
_DIRECTIONS = ((1, 0), (-1, 0), (0.7, -0.7), (0.7, 0.7), (-0.7, -0.7), (-0.7, 0.7), (0, -1), (0, 1))

Cells = set[tuple[int, int]]


def draw_tags(series: Sequence[Series], frame: Frame, data: Sequence[Shape]) -> Iterator[Shape]:
    """Name a series' lines if every name has room clear of the `data`."""
    tagged = [one for one in series if any(point.tag for point in one.points)]
    if not tagged:
        return
    taken = _cells(
        [*line, line[0]] if shape.fill else line
        for shape in data
        if isinstance(shape, Polylines)
        for line in shape.lines
        if line
    )
    for one in tagged:
        shapes, wanted = [], set(taken)
        lines = _lines(one, frame)
        for tag, line in (entry for entry in lines if entry[0]):
            others = [other for _, other in lines if other is not line]
            if not (found := _place(tag, _anchors(line, others), frame, wanted)):
                break
            shapes.append((found[0], Text(*found[1], tag, size=SIZE, colour=colour(one.style))))
        else:
            taken = wanted
            yield Polylines([leader for leader, _ in shapes], colour(one.style), width=0.5)
            yield from (text for _, text in shapes)


def _lines(series: Series, frame: Frame) -> list[tuple[str, list[XY]]]:
    runs = [list(run) for _, run in groupby(series.points, lambda point: point.y is None)]
    lines = [
        (
            max(point.tag for point in run),
            [
                (frame.across(p.x), frame.down(p.y))
                for p in run
                if p.y is not None and not isinstance(p.x, str)
            ],
        )
        for run in runs
    ]
    return [(tag, line) for tag, line in lines if line]


def _anchors(line: Sequence[XY], others: Sequence[Sequence[XY]]) -> list[XY]:
    """Return points that belong to this line beyond doubt, the clearest first."""

    def clearance(point: XY) -> float:
        return min((math.dist(point, p) for other in others for p in other), default=math.inf)

    ranked = sorted(((clearance(p), p) for p in line[:: math.ceil(len(line) / 24)]), reverse=True)
    return [point for gap, point in ranked[:6] if gap >= APART]


def _place(
    tag: str, anchors: Sequence[XY], frame: Frame, taken: Cells
) -> tuple[list[XY], XY] | None:
    """Return a leader and the label's centre, and add both to what is taken."""
    wide, high = text_width(tag, SIZE) / 2 + 1, SIZE / 2 + 1
    for reach in _REACHES:
        for x, y in anchors:
            for dx, dy in _DIRECTIONS:
                end = x + reach * dx, y + reach * dy
                cx = end[0] + (math.copysign(wide, dx) if dx else 0)
                cy = end[1] + (0 if dx else math.copysign(high, dy))
                left, top, right, bottom = cx - wide, cy - high, cx + wide, cy + high
                if not (frame.left < left and right < frame.right):
                    continue
                if not (frame.top < top and bottom < frame.bottom):
                    continue
                box = {
                    (i, j)
                    for i in range(int(left // CELL), int(right // CELL) + 1)
                    for j in range(int(top // CELL), int(bottom // CELL) + 1)
                }
                leader = [(x + 3 * dx, y + 3 * dy), end]
                # A leader may leave its own marker, but crosses nothing after that.
                beyond = _cells([[(x + 8 * dx, y + 8 * dy), end]])
                if taken.isdisjoint(box) and taken.isdisjoint(beyond):
                    taken |= box | _cells([leader, rectangle(left, top, right, bottom)])
                    return leader, (cx, cy)
    return None


def _cells(lines: Iterable[Sequence[XY]]) -> Cells:
    cells = set()
    for line in lines:
        for (xa, ya), (xb, yb) in pairwise(line):
            steps = math.ceil(math.dist((xa, ya), (xb, yb))) or 1
            for share in (n / steps for n in range(steps + 1)):
                x, y = xa + share * (xb - xa), ya + share * (yb - ya)
                cells.add((int(x // CELL), int(y // CELL)))
    return cells
