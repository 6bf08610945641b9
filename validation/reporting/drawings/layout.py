"""From a stored drawing to shapes. A page is cut around what is on it, so nothing is clipped."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ...drafting.plane import Line, Window, bounds, toward
from ...results.drawing import REGIONS, STROKES, DrawingRecord, MarkRecord, ViewRecord, points_of
from ..charts.shapes import INK, MUTED, Drawing, Polylines, Shape, Text, wrapped
from . import dimensions, symbols
from .board import Board, Room, on_page, scan
from .gaps import with_gaps
from .labels import SIZE, Choice, form_of, write

WIDTH = 400.0  # pixels: that of a view, at most
_MARGIN = 6.0
_BODIES = 290.0  # the room for the bodies alone; a slim upright one gets more
_FAR = 2000.0  # pixels: nothing is drawn further out
_TINTS = {"body1": "#dde9f6", "body2": "#f6ead3", "body3": "#cfe6d2", "rigid": "#d9dce1"}
_HATCH, _HATCH_PITCH = "#8494a8", 6.0
_STYLES = {
    "edge": (INK, 1.4, ()),
    "thin": (MUTED, 0.7, ()),
    "hidden": (MUTED, 0.8, (4, 3)),
    "centre": (MUTED, 0.6, (12, 3, 2, 3)),
    "contact": ("#d9822b", 2.4, ()),
}
_SUPPORTS = {"clamped": symbols.clamped, "sliding": symbols.sliding, "held": symbols.held}
_LOADS = dict.fromkeys(("push", "pull", "moment"), symbols.forces) | {"torque": symbols.torque}
_DIMENSIONS = {
    "length": dimensions.length,
    "radius": dimensions.radius,
    "angle": dimensions.angle,
    "leader": dimensions.leader,
    "dot": dimensions.named_point,
}


def views_of(drawing: DrawingRecord | None) -> list[Drawing]:
    """Return each view with its title, at most `WIDTH` wide unless a label alone is wider."""
    return [_or_apology(view) for view in drawing["views"]] if drawing else []


def caption_of(drawing: DrawingRecord | None) -> str:
    return " ".join(drawing["notes"]) if drawing else ""


def thumbnail_of(drawing: DrawingRecord) -> Drawing:
    """Return the first view, small and with no dimensions."""
    if not drawing["views"]:
        return Drawing(160, 120, [Text(80, 60, "no drawing", colour=MUTED)])
    view = drawing["views"][0]
    marks = [mark for mark in view["marks"] if mark["kind"] not in (*_DIMENSIONS, "name", "values")]
    bare = view | {"marks": [{**mark, "label": []} for mark in marks]}
    return _page(_drawn(bare, 0.6))


def in_one_column(views: Sequence[Drawing], caption: str) -> Drawing:
    width, top, shapes = max([WIDTH, *(view.width for view in views)]), 0.0, list[Shape]()
    for view in views:
        shapes += _moved(view.shapes, (width - view.width) / 2, top)
        top += view.height + 8
    for row in filter(None, wrapped(caption, width - 2 * _MARGIN, SIZE)):
        shapes.append(Text(_MARGIN, top + 7, row, "start", SIZE, MUTED))
        top += 15
    return Drawing(width, top + 4, shapes)


def _or_apology(view: ViewRecord) -> Drawing:
    """A view that is damaged in results.json is not worth the report."""
    try:
        return _fitted(view)
    except (ArithmeticError, LookupError, ValueError):
        return Drawing(220, 30, [Text(110, 15, "This view could not be drawn.", colour=MUTED)])


def _fitted(view: ViewRecord) -> Drawing:
    """Shrink the bodies until their labels fit beside them."""
    share = 1.0
    for _ in range(8):
        board = _drawn(view, share)
        low, high = bounds(board.extent)
        if (excess := (high - low).real - board.width) <= 0:
            break
        share *= max(0.96 - excess / (share * _BODIES), 0.6)
    _add_foot(board, view)
    return _page(board)


def _drawn(view: ViewRecord, share: float) -> Board:
    marks, board = view["marks"], Board(WIDTH - 2 * _MARGIN)
    outlines = (
        line for mark in marks if mark["kind"] in REGIONS + STROKES for line in mark["lines"]
    )
    low, high = bounds(point for line in outlines for point in points_of(line))
    wide, tall = (high - low).real, (high - low).imag
    room = _BODIES * min(max(0.6 * tall / (wide or tall), 1), 1.4) * view.get("share", 1.0)
    scale = share * room / max(wide, tall)

    def placed(numbers: list[float], far: float = _FAR) -> Line:
        points = [(point - (low + high) / 2) * scale for point in points_of(numbers)]
        return [point if abs(point) < far else far * point / abs(point) for point in points]

    def each(kinds: Iterable[str]) -> Iterator[tuple[MarkRecord, Line]]:
        chosen = (mark for mark in marks if mark["kind"] in kinds)
        for mark in chosen:
            far = math.inf if mark["kind"] == "radius" else _FAR  # Its centre only gives a way.
            yield from ((mark, placed(line, far)) for line in mark["lines"])

    window, hatches = bounds(placed(view["window"])) if "window" in view else None, []
    for mark in marks:
        kind, lines = mark["kind"], list(map(placed, mark["lines"]))
        if kind == "modelled":
            hatches.append((len(board.shapes), lines))
        elif kind in _TINTS:
            board.tint(lines, _TINTS[kind])
            _outline(board, lines if mark.get("outlined", True) else [], window)
        elif kind in _STYLES:
            board.stroke(lines, *_STYLES[kind])
    for mark, line in each(_SUPPORTS):
        _SUPPORTS[mark["kind"]](board, mark, line)
    loads = [(mark, _LOADS[mark["kind"]](board, mark, line)) for mark, line in each(_LOADS)]
    # Extension lines can give way least, so they come first.
    for mark, line in sorted(each(["length"]), key=lambda own: "ways" not in own[0]):
        dimensions.length(board, mark, line)
    for mark, anchors in loads:
        if mark.get("label"):
            symbols.name_load(board, mark, anchors)
    for mark, line in each(_DIMENSIONS.keys() - {"length"}):
        _DIMENSIONS[mark["kind"]](board, mark, line)
    for mark, line in each(["name"]):
        dimensions.name(board, mark, line)
    for place, loops in reversed(hatches):
        hatch = Polylines(on_page(_hatch(loops, board.rooms)), _HATCH, width=0.6)
        board.shapes[place:place] = [hatch] if hatch.lines else []
    return board


def _outline(board: Board, loops: list[Line], window: Window | None) -> None:
    """Where a window cuts a body off, its edge is a faint line."""

    def is_cut(side: tuple[complex, complex]) -> bool:
        offsets = ((side[0] - corner, side[1] - corner) for corner in window or ())
        return any(
            min(abs(a.real) + abs(b.real), abs(a.imag) + abs(b.imag)) < 0.05 for a, b in offsets
        )

    runs: dict[bool, list[Line]] = {True: [], False: []}
    for loop in loops:
        for cut, run in groupby(pairwise([*loop, loop[0]]), is_cut):
            sides = list(run)
            runs[cut].append([sides[0][0], *(end for _, end in sides)])
    board.stroke(runs[True], _HATCH, 0.5)
    board.stroke(runs[False], *_STYLES["edge"])


def _hatch(loops: list[Line], labels: Sequence[Room]) -> list[Line]:
    """Return lines at 45°, which break off around each label."""
    slant, lines = toward(45), []
    corners = [
        [
            room.centre + c
            for c in (room.half, -room.half.conjugate(), -room.half, room.half.conjugate())
        ]
        for room in labels
    ]
    inside, covered = (
        scan(([point / slant for point in loop] for loop in own), _HATCH_PITCH)
        for own in (loops, corners)
    )
    for row, places in inside.items():
        gaps = [-math.inf, *covered.get(row, ()), math.inf]
        for start, stop in zip(places[::2], places[1::2], strict=False):
            for low, high in zip(gaps[::2], gaps[1::2], strict=False):
                if (ends := (max(start, low), min(stop, high)))[0] < ends[1]:
                    lines.append([complex(x, (row + 0.5) * _HATCH_PITCH) * slant for x in ends])
    return lines


def _add_foot(board: Board, view: ViewRecord) -> None:
    """Write the title under the view, and under that the values that have no place in it."""
    low, high = bounds(board.extent)
    middle, plain = complex((low + high).real / 2, low.imag - 14), MarkRecord(kind="name", lines=[])
    for title in wrapped(view["title"], board.width - 4, SIZE):
        write(board, Choice(0, middle, form_of([(title, "")])), plain, MUTED)
        middle -= 16j
    values = (mark for mark in view["marks"] if mark["kind"] == "values")
    named = {line["text"]: line.get("parameter", "") for mark in values for line in mark["label"]}
    for row in _rows(named, board.width):
        forms = [form_of([(text, named[text])]) for text in row]
        left = middle - sum(form.half.real + 4 for form in forms)
        for form in forms:
            write(board, Choice(0, left + form.half.real + 4, form), plain)
            left += 2 * form.half.real + 8
        middle -= 15j


def _rows(words: Iterable[str], width: float) -> Iterator[list[str]]:
    row: list[str] = []
    for word in words:
        if row and 2 * form_of([("    ".join([*row, word]), "")]).half.real > width:
            yield row
            row = []
        row.append(word)
    if row:
        yield row


def _page(board: Board) -> Drawing:
    low, high = bounds(board.extent)
    shapes = _moved(with_gaps(board.shapes), _MARGIN - low.real, _MARGIN + high.imag)
    return Drawing((high - low).real + 2 * _MARGIN, (high - low).imag + 2 * _MARGIN, shapes)


def _moved(shapes: Iterable[Shape], right: float, down: float) -> list[Shape]:
    return [
        replace(shape, x=shape.x + right, y=shape.y + down)
        if isinstance(shape, Text)
        else replace(shape, lines=[[(x + right, y + down) for x, y in own] for own in shape.lines])
        for shape in shapes
    ]
