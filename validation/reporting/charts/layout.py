"""Lays a chart out: legend on top, then the frame with its ticks, and a colour bar below."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from . import fields, marks
from .chart import Chart, Value
from .legend import draw_legend
from .marks import Frame
from .scales import Scale, Tick, band_scale, fit_scale, linear, padded, tick_label
from .shapes import (
    FONT_SIZE,
    MUTED,
    WHITE,
    Drawing,
    Polylines,
    Shape,
    Text,
    rectangle,
    text_width,
    wrapped,
)
from .spots import find_spots
from .tags import draw_tags

WIDTH = 420.0  # shrinks to a phone's screen with its text still legible
RIGHT = WIDTH - 14
HEIGHT = 210.0  # of the frame
TALLEST = 300.0  # of a frame that is to scale
TICK_SIZE = 11.0


def draw(chart: Chart) -> Drawing:
    legend, top = draw_legend(chart, WIDTH)
    frame = _frame(chart, top + 8 + 12 * bool(chart.x.landmarks))
    letters = max(6, int(50 / max(len(frame.x.slots), 1)))
    across = _spaced(frame.x.ticks, frame.across, lambda t: text_width(t, TICK_SIZE) + 4, letters)
    down = _spaced(frame.y.ticks, frame.down, lambda _: TICK_SIZE + 3, 14)
    levels = fields.contour_levels(chart.surfaces)

    shapes = [*legend, *(marks.draw_band(chart.band, frame) if chart.band else ())]
    if chart.tiles:
        shapes += marks.draw_tiles(chart, frame)
    elif not chart.surfaces:
        grid = [[(x, frame.top), (x, frame.bottom)] for x, _ in across]
        grid += [[(frame.left, y), (frame.right, y)] for y, _ in down]
        shapes.append(Polylines(grid, MUTED, width=0.6, opacity=0.22))
    for surface in chart.surfaces:
        shapes += fields.draw_surface(surface, levels, frame)
    shapes += _axes(chart, frame, across, down)
    styles = sorted({series.style for series in chart.series})
    gap = min(9.0, 0.6 * (frame.right - frame.left) / max(len(frame.x.slots) * len(styles), 1))
    shifts = [gap * (styles.index(one.style) - (len(styles) - 1) / 2) for one in chart.series]
    data: list[Shape] = []
    for series, shift in zip(chart.series, shifts, strict=True):
        data += marks.draw_series(series, frame, shift)
    shapes += [*_landmarks(chart, frame), *data, *draw_tags(chart.series, frame, data)]
    height = frame.bottom + 44
    if chart.surfaces:
        shapes += _colour_bar(chart.surfaces[0].label, levels, height + 4)
        height += 54
    shapes = [shape for shape in shapes if isinstance(shape, Text) or shape.lines]
    return Drawing(WIDTH, height, shapes, find_spots(chart, frame, shifts))


def _frame(chart: Chart, top: float) -> Frame:
    xs, ys = _extent(chart)
    if chart.to_scale:
        return _frame_to_scale([float(x) for x in xs], [float(y) for y in ys], top)
    if chart.surfaces:
        x, y = (linear(*padded(float(min(v)), float(max(v)), margin=0)) for v in (xs, ys))
    else:
        x = fit_scale(chart.x, xs)
        y = band_scale(chart.band, [*map(float, ys)]) if chart.band else fit_scale(chart.y, ys, 2)
    height = min(HEIGHT + 40, 40.0 * max(len(y.slots), 3)) if chart.tiles else HEIGHT
    return Frame(_left_margin(y), top, RIGHT, top + height, x, y)


def _extent(chart: Chart) -> tuple[list[Value], list[Value]]:
    corners = [corner for surface in chart.surfaces for corner in surface.corners()]
    xs: list[Value] = [x for x, _ in corners]
    ys: list[Value] = [y for _, y in corners]
    for point in (point for series in chart.series for point in series.points):
        if point.y is None:
            continue
        xs.append(point.x)
        ys.append(point.y)
        # The bar of an unsettled value may be vast. It is cut off and does not set the scale.
        bar = point.uncertainty
        if bar and not isinstance(point.y, str) and bar < max(abs(point.y) / 2, 2 * chart.band):
            ys += [point.y - bar, point.y + bar]
    return xs, ys


def _frame_to_scale(xs: Sequence[float], ys: Sequence[float], top: float) -> Frame:
    (x0, x1), (y0, y1) = (padded(min(v), max(v), margin=0.02) for v in (xs, ys))
    left = _left_margin(linear(y0, y1)) + 6
    per_pixel = max((x1 - x0) / (RIGHT - left), (y1 - y0) / TALLEST)
    width, height = max((x1 - x0) / per_pixel, 140), max((y1 - y0) / per_pixel, 90)
    x, y = (
        linear(middle - pixels * per_pixel / 2, middle + pixels * per_pixel / 2, int(pixels / 45))
        for middle, pixels in (((x0 + x1) / 2, width), ((y0 + y1) / 2, height))
    )
    left += (RIGHT - left - width) / 2
    return Frame(left, top, left + width, top + height, x, y)


def _left_margin(y: Scale) -> float:
    return max(54, 32 + max((text_width(_cut(t, 14), TICK_SIZE) for _, t in y.ticks), default=0))


def _spaced(
    ticks: Sequence[Tick],
    place: Callable[[Value], float],
    room: Callable[[str], float],
    letters: int,
) -> list[tuple[float, str]]:
    """Shorten words to so many letters, and leave out a tick that would touch an earlier one."""
    kept: list[tuple[float, str]] = []
    for value, label in ticks:
        at, label = place(value), _cut(label, letters) if isinstance(value, str) else label
        if all(abs(at - other) >= (room(label) + room(text)) / 2 for other, text in kept):
            kept.append((at, label))
    return kept


def _axes(
    chart: Chart,
    frame: Frame,
    across: Sequence[tuple[float, str]],
    down: Sequence[tuple[float, str]],
) -> Iterator[Shape]:
    left, top, right, bottom = frame.left, frame.top, frame.right, frame.bottom
    lines = [[(left, top), (left, bottom), (right, bottom)]]
    lines += [[(x, bottom), (x, bottom + 4)] for x, _ in across]
    lines += [[(left - 4, y), (left, y)] for y, _ in down]
    if frame.x.span[0]:  # the axis is broken after the slot for zero
        gap = left + 0.8 * frame.x.span[0] * (right - left)
        lines += [[(x - 2, bottom + 4), (x + 2, bottom - 4)] for x in (gap - 2, gap + 2)]
    yield Polylines(lines, MUTED, width=0.9)
    for x, label in across:
        x = min(x, WIDTH - text_width(label, TICK_SIZE) / 2)
        yield Text(x, bottom + 13, label, size=TICK_SIZE, colour=MUTED)
    for y, label in down:
        yield Text(left - 7, y, label, "end", TICK_SIZE, MUTED)
    centre, middle = (left + right) / 2, (top + bottom) / 2
    yield from _title(chart.x.label, centre, bottom + 32, 2 * min(centre, WIDTH - centre) - 8)
    room = 2 * min(middle - top + 8, bottom + 44 - middle)  # It keeps clear of the legend.
    yield from _title(chart.y.label, left - _left_margin(frame.y) + 12, middle, room, upright=True)


def _title(label: str, x: float, y: float, room: float, upright: bool = False) -> Iterator[Text]:
    """Shrink an axis title to fit, then break it in two, and last shorten it but keep its unit."""
    size = min(FONT_SIZE, FONT_SIZE * room / max(text_width(label), 1))
    lines = [label]
    if size < 9:
        size = 9.0
        name, bracket, unit = label.rpartition(" [") if " [" in label else (label, "", "")
        letters = min(len(name), 200)
        while len(lines := wrapped(_cut(name, letters) + bracket + unit, room, size)) > 2:
            if (letters := letters - 1) < 2:
                break
    for n, line in enumerate(lines[:2]):
        step = 10.5 * (n - (len(lines[:2]) - 1) / 2)
        yield Text(x + step * upright, y + step * (not upright), line, size=size, upright=upright)


def _cut(text: str, letters: int) -> str:
    return text if len(text) <= letters else text[: letters - 1] + "…"


def _landmarks(chart: Chart, frame: Frame) -> Iterator[Shape]:
    """Draw a line at each named place, with its name above the frame. Near names share a label."""
    groups: list[tuple[float, str]] = []
    lines = []
    for value, name in sorted(chart.x.landmarks):
        if frame.x.low <= value <= frame.x.high:
            x = frame.across(value)
            lines.append([(x, frame.top - 3), (x, frame.bottom)])
            if groups and x - groups[-1][0] < text_width(groups[-1][1] + name, TICK_SIZE) / 2 + 3:
                before, names = groups.pop()
                x, name = (before + x) / 2, f"{names} {name}"
            groups.append((x, name))
    yield Polylines(lines, MUTED, width=0.7, dash=(2, 2))
    for x, name in groups:
        x = min(x, WIDTH - text_width(name, TICK_SIZE) / 2)
        yield Text(x, frame.top - 10, name, size=TICK_SIZE)


def _colour_bar(label: str, levels: Sequence[float], top: float) -> Iterator[Shape]:
    left, bands = 60.0, len(levels) - 1
    width = (RIGHT - 16 - left) / bands
    for band, colour in enumerate(fields.band_colours(levels)):
        start = left + band * width
        yield Polylines([rectangle(start, top, start + width, top + 11)], MUTED, colour, width=0.4)
    if levels[-1] - levels[-2] > 1.5 * (levels[1] - levels[0]):  # it stretches to a sharp peak
        yield Text(left + (bands - 0.5) * width, top + 5.5, "//", size=TICK_SIZE, colour=WHITE)
    labels = [tick_label(level, 10) for level in levels]
    stride = math.ceil((text_width(max(labels, key=len), TICK_SIZE) + 6) / width)
    for band in range(bands, -1, -stride):
        yield Text(left + band * width, top + 21, labels[band], size=TICK_SIZE, colour=MUTED)
    yield from _title(label, left + bands * width / 2, top + 38, RIGHT - left)
