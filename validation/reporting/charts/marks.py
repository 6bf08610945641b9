"""The data of a chart as shapes: series, the tolerance band and tiles."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from .chart import Chart, Point, Series, Value
from .scales import Scale
from .shapes import INK, WHITE, XY, Polylines, Shape, Text, rectangle, text_width

BAND = "#e0f0e3"
MOST_MARKERS = 40  # on a line; more would hide it

# The reference's ink, then hues after Okabe and Ito that colour-blind readers can tell apart.
_COLOURS = (INK, "#d55e00", "#0072b2", "#009e73", "#b5589a", "#b08400", "#56b4e9")
_DASHES = ((), (7, 3), (2, 2.5), (8, 3, 2, 3), (4, 4), (12, 3))
_MARKERS = (
    (16, 0, 2.7),
    (4, 45, 5.0),
    (3, -90, 5.4),
    (4, 0, 5.0),
    (3, 90, 5.4),
)  # sides, turn, size


@dataclass(frozen=True)
class Frame:
    """The plotting area and its scales."""

    left: float
    top: float
    right: float
    bottom: float
    x: Scale
    y: Scale

    def across(self, x: Value) -> float:
        return self.left + self.x(x) * (self.right - self.left)

    def down(self, y: Value) -> float:
        return self.bottom - self.y(y) * (self.bottom - self.top)


def line(lines: Sequence[Sequence[XY]], style: int) -> Polylines:
    return Polylines(lines, colour(style), width=1.6, dash=dashes(style))


def markers(centres: Sequence[XY], style: int, hollow: bool = False) -> Polylines:
    sides, turn, size = marker_shape(style)
    size *= 1 if len(centres) <= MOST_MARKERS else 0.55
    angles = [math.radians(turn + 360 * n / sides) for n in range(sides)]
    corners = [(size * math.cos(angle), size * math.sin(angle)) for angle in angles]
    outlines = [[(x + dx, y + dy) for dx, dy in corners] for x, y in centres]
    return Polylines(outlines, colour(style), WHITE if hollow else colour(style), width=1.1)


def _runs(series: Series, frame: Frame) -> list[list[XY]]:
    """Return the unbroken stretches of a series' line. A word's slot is joined to nothing."""
    groups = groupby(series.points, lambda p: p.y is not None and not isinstance(p.x, str))
    return [
        [(frame.across(p.x), frame.down(p.y)) for p in run if p.y is not None]
        for joined, run in groups
        if joined and series.line
    ]


def marked(series: Series, frame: Frame, shift: float) -> list[tuple[float, float, Point]]:
    """Return the points that get a marker, each after its place."""
    shown = [
        (frame.across(p.x) + shift * isinstance(p.x, str), frame.down(p.y), p)
        for p in series.points
        if p.y is not None
    ]
    if max(map(len, _runs(series, frame)), default=0) > MOST_MARKERS:
        return shown[:: math.ceil(2 * len(shown) / MOST_MARKERS)]
    return shown


def draw_series(series: Series, frame: Frame, shift: float) -> Iterator[Shape]:
    """`shift` moves points sideways within a word's slot, so that models do not overlap."""
    if series.ribbon:
        yield _ribbon(series, frame)
    if series.line:
        yield line(_runs(series, frame), series.style)
    if not series.markers:
        return
    shown = marked(series, frame, shift)
    bars = []
    for x, _, point in shown:
        if point.uncertainty and isinstance(point.y, float | int):
            low, high = (frame.down(point.y + sign * point.uncertainty) for sign in (-1, 1))
            cap = 3.5 if len(shown) <= MOST_MARKERS else 0
            bars += [[(x, low), (x, high)]]
            bars += [[(x - cap, y), (x + cap, y)] for y in (low, high) if cap]
    yield Polylines(bars, colour(series.style))
    for hollow in (False, True):
        centres = [(x, y) for x, y, point in shown if point.hollow == hollow]
        yield markers(centres, series.style, hollow)


def _ribbon(series: Series, frame: Frame) -> Polylines:
    low, high = (
        [
            (frame.across(p.x), frame.down(p.y + sign * (p.uncertainty or 0)))
            for p in series.points
            if isinstance(p.y, float | int)
        ]
        for sign in (-1, 1)
    )
    outline = [(x, min(max(y, frame.top), frame.bottom)) for x, y in (*low, *reversed(high))]
    return Polylines([outline], fill=colour(series.style), opacity=0.25)


def draw_band(band: float, frame: Frame) -> Iterator[Shape]:
    top, bottom = frame.down(band), frame.down(-band)
    yield Polylines([rectangle(frame.left, top, frame.right, bottom)], fill=BAND)
    yield Polylines(
        [[(frame.left, y), (frame.right, y)] for y in (top, bottom)], "#5d9a6b", width=0.8
    )


def draw_tiles(chart: Chart, frame: Frame) -> Iterator[Shape]:
    """Each tile bears its sign and its text, as far as they fit."""
    width = (frame.right - frame.left) / len(frame.x.slots)
    height = (frame.bottom - frame.top) / len(frame.y.slots)
    for number, kind in enumerate(chart.tile_kinds):
        tiles = [(frame.across(t.x), frame.down(t.y), t) for t in chart.tiles if t.kind == number]
        boxes = [
            rectangle(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
            for x, y, _ in tiles
        ]
        yield Polylines(boxes, WHITE, kind.colour, width=min(1.0, width / 20))
        for x, y, tile in tiles:
            if tile.text:
                yield Text(x, y - 6.5, kind.sign, size=10.5)
                yield Text(x, y + 6.5, tile.text, size=min(10.5, width / text_width(tile.text, 1)))
            else:
                yield Text(x, y, kind.sign, size=min(10.5, width, height))
    lines = [
        [(frame.left + (i + 0.5) * width, frame.bottom - (j + 0.5) * height) for i, j in piece]
        for piece in chart.boundary
    ]
    yield boundary(lines)


def boundary(lines: Sequence[Sequence[XY]]) -> Polylines:
    return Polylines(lines, "#14532d", width=2.2, opacity=0.85)


def colour(style: int) -> str:
    return _COLOURS[style % len(_COLOURS)]


def dashes(style: int) -> tuple[float, ...]:
    return _DASHES[style % len(_DASHES)]


def marker_shape(style: int) -> tuple[int, int, float]:
    """Return a marker's number of sides, its turn in degrees, and its size."""
    return _MARKERS[style % len(_MARKERS)]
