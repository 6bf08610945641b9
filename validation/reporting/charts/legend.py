"""A chart's legend, which stands above the frame and wraps so that no label is cut."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from . import marks
from .chart import Chart, Series, TileKind
from .scales import VAST, tick_label
from .shapes import MUTED, Polylines, Shape, Text, rectangle, text_width, wrapped

SIZE = 11.0
LINE = 16.0
MARGIN = 6.0
KEY = 28.0  # the width of a sample of the line

Key = Callable[[float, float], Sequence[Shape]]


def draw_legend(chart: Chart, width: float) -> tuple[list[Shape], float]:
    """Return the legend's shapes, and where it ends."""
    shapes: list[Shape] = []
    x, y = MARGIN, 9.0
    for label, key in _entries(chart).items():
        if x + KEY + text_width(label, SIZE) > width - MARGIN and shapes:
            x, y = MARGIN, y + LINE
        lines = wrapped(label, width - 2 * MARGIN - KEY, SIZE)
        shapes += key(x, y)
        shapes += [Text(x + KEY, y + n * LINE, text, "start", SIZE) for n, text in enumerate(lines)]
        x += KEY + text_width(label, SIZE) + 10
        y += (len(lines) - 1) * LINE
    return shapes, y + LINE / 2 if shapes else 0


def _entries(chart: Chart) -> dict[str, Key]:
    entries: dict[str, Key] = {s.label: partial(_stroke, s) for s in chart.series if s.label}
    hollow = [s for s in chart.series if any(p.hollow and p.y is not None for p in s.points)]
    if hollow:
        entries[chart.hollow] = lambda x, y: [marks.markers([(x + 16, y)], hollow[0].style, True)]
    if chart.band:
        entries["tolerance"] = partial(_swatch, TileKind("", marks.BAND, ""))
    for number in sorted({tile.kind for tile in chart.tiles}):
        entries[chart.tile_kinds[number].label] = partial(_swatch, chart.tile_kinds[number])
    if chart.boundary:
        entries["limit of validity"] = lambda x, y: [marks.boundary([[(x + 4, y), (x + 23, y)]])]
    heights = (p.y for s in chart.series for p in s.points if isinstance(p.y, float))
    if any(abs(y) > VAST for y in heights):
        entries[f"values beyond ±{tick_label(VAST)} are drawn at the edge"] = lambda x, y: []
    return entries


def _stroke(series: Series, x: float, y: float) -> list[Shape]:
    shapes: list[Shape] = [marks.line([[(x, y), (x + 24, y)]], series.style)] * series.line
    return shapes + [marks.markers([(x + 12, y)], series.style)] * series.markers


def _swatch(kind: TileKind, x: float, y: float) -> list[Shape]:
    box = Polylines([rectangle(x + 5, y - 6, x + 23, y + 6)], MUTED, kind.colour, width=0.4)
    return [box, Text(x + 14, y, kind.sign, size=10)] if kind.sign else [box]
