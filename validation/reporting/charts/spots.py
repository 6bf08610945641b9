"""The places on a chart that tell their values when the pointer rests on them."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...wording import measured, number, thinned, with_unit
from .chart import Axis, Chart, Point, Series, Value
from .marks import MOST_MARKERS, Frame, marked
from .shapes import Spot

RADIUS = 6.0
SAME = 3.0  # Points that are nearer than this hide each other, so they share a spot.
MOST_SHARING = 6


def find_spots(chart: Chart, frame: Frame, shifts: list[float]) -> list[Spot]:
    """`shifts` are those with which the series were drawn."""
    shared: list[tuple[float, float, list[str]]] = []
    for series, shift in zip(chart.series, shifts, strict=True):
        drawn = marked(series, frame, shift)
        for x, y, point in drawn if series.markers else thinned(drawn, MOST_MARKERS):
            near = (s for s in shared if abs(s[0] - x) < SAME and math.dist(s[:2], (x, y)) < SAME)
            if spot := next(near, None):
                spot[2].append(_told(chart, series, point))
            else:
                shared.append((x, y, [_told(chart, series, point)]))
    return [*(Spot(x, y, RADIUS, _joined(texts)) for x, y, texts in shared), *_tiles(chart, frame)]


def _joined(texts: list[str]) -> str:
    more = [f"and {len(texts) - MOST_SHARING} more"] * (len(texts) > MOST_SHARING)
    return "\n\n".join([*texts[:MOST_SHARING], *more])


def _told(chart: Chart, series: Series, point: Point) -> str:
    assert point.y is not None
    lines = [
        series.label,
        _reading(chart.x, point.x) if point.x != series.label else "",
        _reading(chart.y, point.y, point.uncertainty),
        point.note or chart.hollow * point.hollow,
    ]
    return "\n".join(filter(None, lines))


def _reading(axis: Axis, value: Value, uncertainty: float | None = None) -> str:
    """Such as "centre pressure: 688.2 ± 3.1 MPa"."""
    name, unit = axis.name_and_unit
    if isinstance(value, str):
        return f"{name}: {value}"
    sound = uncertainty and math.isfinite(uncertainty) and math.isfinite(value)
    text = measured(value, uncertainty) if sound else number(value)
    return f"{name}: {with_unit(text, unit)}"


def _tiles(chart: Chart, frame: Frame) -> Iterator[Spot]:
    if chart.tiles:
        width = (frame.right - frame.left) / len(frame.x.slots)
        height = (frame.bottom - frame.top) / len(frame.y.slots)
    for tile in chart.tiles:
        lines = _reading(chart.x, tile.x), _reading(chart.y, tile.y), tile.note
        place = frame.across(tile.x), frame.down(tile.y)
        yield Spot(*place, min(width, height) / 2, "\n".join(filter(None, lines)))
