"""Verdicts over two swept parameters, with the limit of validity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ...results.schema import Row
from ...wording import SIGNS, signed, spoken, thinned
from ..charts.chart import Axis, Chart, Point, Series, Tile, TileKind, Value
from ..charts.shapes import XY
from ..document import Figure
from ..study import Study
from .diagnosis import has_limit, valid_ranges
from .hovering import error_line, row_note
from .landmarks import in_place

MOST_COLUMNS, MOST_ROWS = 32, 22  # finer tiles could not carry their signs
MOST_NUMBERED = 10, 8  # columns and rows of tiles that have room for a number
MOST_POINTS = 300

_KINDS = {
    "agree": TileKind("agree", "#cfe8d4", SIGNS["agree"]),
    "low": TileKind("too low", "#b9d6f0", "▼"),
    "high": TileKind("too high", "#f8c9b4", "▲"),
    "off": TileKind("disagree", "#f8c9b4", SIGNS["disagree"]),
    "inconclusive": TileKind("inconclusive", "#e6e8eb", SIGNS["inconclusive"]),
    "singular": TileKind("singular", "#dfd2f0", SIGNS["singular"]),
    "failed": TileKind("failed", "#f3e3a0", SIGNS["failed"]),
}
_STYLES = {"agree": 3, "low": 4, "high": 2, "off": 2, "inconclusive": 0, "singular": 5, "failed": 1}

Place = tuple[int, int]


def map_figures(study: Study, quantity: str) -> Iterator[Figure]:
    """Map the verdicts of the first quantity, and of others whose verdicts vary."""
    if len(study.axes) < 2 or (not study.on_grid and len(study.axes) > 2):
        return
    for model in study.models_of(quantity):
        rows = study.rows(quantity, model)
        columns = study.slices(rows, study.axes[1:]).values() if study.on_grid else [rows]
        varies = any(len({row.verdict for row in column}) > 1 for column in columns)
        limited = any(map(has_limit, valid_ranges(study, model, quantity)))
        if quantity == study.quantities[0] or varies or limited:
            figure = _tiled(study, rows) if study.on_grid else _scattered(study, rows)
            changes = limited or len({row.verdict for row in rows}) > 1
            yield replace(figure, kind="changing verdicts" if changes else "verdicts")


def _kind(study: Study, row: Row) -> str:
    if row.verdict == "disagree" and study.coordinate(row.quantity):
        return "off"
    if row.verdict == "disagree":
        return "low" if (row.error or 0) < 0 else "high"
    return row.verdict


def _tiled(study: Study, rows: Sequence[Row]) -> Figure:
    model, quantity = rows[0].model, rows[0].quantity
    names = study.axes[:2]
    xs = thinned(in_place(study, names[0]), MOST_COLUMNS)
    ys = thinned(in_place(study, names[1]), MOST_ROWS)
    by_values = {study.key(r.parameters, names): r for r in study.through_focus(rows, names)}
    grid = {
        (i, j): by_values[x, y]
        for i, x in enumerate(xs)
        for j, y in enumerate(ys)
        if (x, y) in by_values
    }
    x_axis, y_axis = (
        Axis(study.heading(name), "even", [study.scaled(name, value) for value in values])
        for name, values in zip(names, (xs, ys), strict=True)
    )
    numbered = len(xs) <= MOST_NUMBERED[0] and len(ys) <= MOST_NUMBERED[1]
    kinds = list(_KINDS)
    tiles = [
        Tile(
            x_axis.values[i],
            y_axis.values[j],
            kinds.index(_kind(study, row)),
            _label(study, row) * numbered,
            error_line(row) + row_note(study, row, (), values=numbered),
        )
        for (i, j), row in grid.items()
    ]
    boundary = list(_boundary(grid, _sharpened(study, model, quantity, names, (xs, ys))))
    where = study.at(study.focus, study.others(*names))
    caption = f"Verdicts of {model} on {spoken(quantity)}{where}."
    if numbered:
        inside = all(row.in_range for row in grid.values())
        kind = "RMS errors" if study.coordinate(quantity) else "errors"
        caption += f" Numbers are {kind} in %{'' if inside else ', bracketed out of range'}."
        caption += study.scale_note(quantity)
    if len(grid) < len(by_values):
        caption += f" {len(grid):,} of {len(by_values):,} points are drawn."
    chart = Chart(x_axis, y_axis, tiles=tiles, tile_kinds=[*_KINDS.values()], boundary=boundary)
    return Figure(caption, chart)


def _label(study: Study, row: Row) -> str:
    if row.error is None:
        return ""
    text = signed(row.error if abs(row.error) > row.tolerance / 100 else 0)
    text = text.replace("+", "") if study.coordinate(row.quantity) else text
    return text if row.in_range else f"({text})"


def _sharpened(
    study: Study, model: str, quantity: str, names: Sequence[str], values: Sequence[Sequence[Value]]
) -> dict[tuple[Place, Place], float]:
    """Return, for neighbouring tiles, the fraction of the way at which the validity limit lies."""
    shares = {}
    for entry in (entry for line in valid_ranges(study, model, quantity) for entry in line):
        at = {**study.focus, **entry["at"]}
        rest = study.others(*names)
        if entry["parameter"] not in names or study.key(at, rest) != study.key(study.focus, rest):
            continue
        axis = names.index(entry["parameter"])
        (level,) = study.key(at, [names[1 - axis]])
        if level not in values[1 - axis]:
            continue
        line = values[1 - axis].index(level)
        for n, (a, b) in enumerate(pairwise(values[axis])):
            for end in (entry["low"], entry["high"]):
                if not isinstance(a, str) and not isinstance(b, str) and a < end < b:
                    pair = ((line, n), (line, n + 1)) if axis else ((n, line), (n + 1, line))
                    shares[pair] = (end - a) / (b - a)
    return shares


def _boundary(
    grid: Mapping[Place, Row], shares: Mapping[tuple[Place, Place], float]
) -> Iterator[list[XY]]:
    """Marching squares on whether the error is within tolerance, run out to the map's edges."""
    within = {p: abs(r.error) <= r.tolerance for p, r in grid.items() if r.error is not None}
    if not shares:
        return
    last = max(i for i, _ in grid), max(j for _, j in grid)

    def clamp(place: Place) -> Place:
        return min(max(place[0], 0), last[0]), min(max(place[1], 0), last[1])

    def crossing(a: Place, b: Place) -> XY:
        share = shares.get((clamp(a), clamp(b)), 0.5)
        x, y = (min(max(a[n] + share * (b[n] - a[n]), -0.5), last[n] + 0.5) for n in (0, 1))
        return x, y

    for i in range(-1, last[0] + 1):
        for j in range(-1, last[1] + 1):
            a, b, c, d = (i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)
            crossings = [
                crossing(start, end)
                for start, end in ((a, b), (b, c), (d, c), (a, d))
                if {within.get(clamp(start)), within.get(clamp(end))} == {True, False}
            ]
            yield from (crossings[n : n + 2] for n in range(0, len(crossings) - 1, 2))


def _scattered(study: Study, rows: Sequence[Row]) -> Figure:
    points = defaultdict(list)
    for row in thinned(rows, MOST_POINTS):
        x, y = (study.scaled(name, row.parameters.get(name)) for name in study.axes)
        note = error_line(row) + row_note(study, row, (), values=True)
        points[_kind(study, row)].append(Point(x, y, hollow=not row.in_range, note=note))
    series = [
        Series(_KINDS[kind].label, points[kind], style, line=False)
        for kind, style in _STYLES.items()
        if kind in points
    ]
    x_axis, y_axis = (Axis(study.heading(name)) for name in study.axes)
    caption = f"Verdicts of {rows[0].model} on {spoken(rows[0].quantity)}."
    return Figure(caption, Chart(x_axis, y_axis, series, hollow="out of range"))
