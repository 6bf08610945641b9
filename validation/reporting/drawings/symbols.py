"""The symbols of supports and loads. Each load returns the places that its label could take."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from ...drafting.plane import Line, arc
from ...results.drawing import MarkRecord, points_of
from .board import Board
from .dimensions import head, unit
from .labels import Choice, around, best, forms_of, parameter_of, write

LOAD = "#b4321f"
SUPPORT = "#1d6b52"
_SINGLE, _SPREAD = 40.0, 22.0  # pixels: the length of one arrow, and of the longest of several

Anchors = list[tuple[complex, complex]]
"""Points of a load, the best first, each with the way in which a label may stand off."""


def _along(line: Line, pitch: float) -> Iterator[tuple[complex, complex]]:
    """Yield evenly spaced points of a line, each with the line's direction there."""
    sides = [(a, b) for a, b in pairwise(line) if a != b]
    ends = list(accumulate(abs(b - a) for a, b in sides))
    count, side = max(1, round(ends[-1] / pitch)) if ends else 0, 0
    for n in range(count):
        reach = (n + 0.5) * ends[-1] / count
        while ends[side] < reach:
            side += 1
        way = unit(sides[side][1] - sides[side][0])
        yield sides[side][1] - way * (ends[side] - reach), way


def clamped(board: Board, mark: MarkRecord, line: Line) -> None:
    board.stroke([line], SUPPORT, 1.8)
    board.stroke([[at, at - way * (5 + 7j)] for at, way in _along(line, 6)], SUPPORT, 0.9)


def sliding(board: Board, mark: MarkRecord, line: Line) -> None:
    """Rollers on a fixed base hold a face along its normal only."""
    rollers = [arc(at - 3.4j * way, 2.8)[::10] for at, way in _along(line, 15)]
    board.stroke(rollers, SUPPORT, 0.9)
    base = [at - 6.8j * way for at, way in _along(line, 4)]
    board.stroke([base], SUPPORT, 1.1)
    board.stroke([[at, at - way * (3 + 4j)] for at, way in _along(base, 6)], SUPPORT, 0.8)


def held(board: Board, mark: MarkRecord, points: Line) -> None:
    ways = points_of(mark["ways"])
    board.solid([head(at, unit(way), 8, 4) for at, way in zip(points, ways, strict=True)], SUPPORT)


def forces(board: Board, mark: MarkRecord, points: Line) -> Anchors:
    """A moment's arrow has two heads."""
    size = _SINGLE if len(points) == 1 else _SPREAD
    pushes, width = mark["kind"] == "push", 2.0 if len(points) == 1 else 1.2
    shafts, heads, anchors = [], [], []
    for at, way in zip(points, points_of(mark.get("ways", [])), strict=False):
        if size * abs(way) > 3:
            tail, along = at - size * way * pushes, unit(way)
            tip, long = tail + size * way, min(5 * width + 1, size * abs(way))
            shafts.append([tail, tip - 0.8 * long * along])
            for back in (0, 8) if mark["kind"] == "moment" else (0,):
                heads.append(head(tip - back * along, along, long, 0.36 * long))
            anchors.append((tail, -along) if pushes else (tip, along))
    board.stroke(shafts, LOAD, width, parameter=parameter_of(mark))
    board.solid(heads, LOAD, parameter_of(mark))
    middle = sum(points) / len(points)
    anchors.sort(key=lambda anchor: abs(anchor[0] - middle))
    for tail, tip in shafts if len(points) == 1 else ():
        way = unit(tip - tail)
        at = tail + (0.3 if pushes else 0.5) * (tip - tail)
        anchors += [(at + side * way, side * way) for side in (1j, -1j)]
    return anchors or [(points[0], 1j)]


def torque(board: Board, mark: MarkRecord, points: Line) -> Anchors:
    (centre, start), turn = points, mark["ways"][0]
    size, begin = max(abs(start - centre), 15), math.degrees(cmath.phase(unit(start - centre)))
    short = math.copysign(math.degrees(8 / size), turn)
    bow, tip = (
        arc(centre, size, begin, begin + turn - short),
        arc(centre, size, begin, begin + turn),
    )
    board.stroke([bow], LOAD, 1.8, parameter=parameter_of(mark))
    board.solid([head(tip[-1], unit(tip[-1] - bow[-1]), 10, 3.6)], LOAD, parameter_of(mark))
    places = bow[len(bow) // 2], bow[0], bow[-1]
    return [(at, side * unit(at - centre)) for side in (1, -1) for at in places]


def name_load(board: Board, mark: MarkRecord, anchors: Anchors) -> None:
    forms = forms_of(mark)
    near = (
        Choice(rank + number, form.beside(at, way, 5), form)
        for rank, (at, way) in enumerate(anchors)
        for number, form in enumerate(forms)
    )
    write(board, best(board, near, around(anchors[0][0], forms, 12)), mark, LOAD)
