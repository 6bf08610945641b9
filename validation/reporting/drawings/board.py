"""A view while it is being drawn: its shapes so far, and which room they take."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...drafting.plane import Line, bounds
from ..charts.shapes import INK, XY, Polylines, Shape

_CELL = 3.0  # pixels
_ORIGIN = 2000  # cells to the left of x = 0, so that a column is a bit of a whole number
Rows = defaultdict[int, int]


class Room(NamedTuple):
    """A box, by its centre and half its size."""

    centre: complex
    half: complex

    def reach(self, way: complex) -> float:
        """Return how far it extends from its centre along a unit vector."""
        return abs(way.real) * self.half.real + abs(way.imag) * self.half.imag

    def overlaps(self, other: Room) -> bool:
        apart, both = self.centre - other.centre, self.half + other.half
        return abs(apart.real) < both.real and abs(apart.imag) < both.imag


class Board:
    """What is taken is kept as rows of bits, so that trying a place costs a few operations."""

    def __init__(self, width: float) -> None:
        self.width = width
        self.shapes: list[Shape] = []
        self.rooms: list[Room] = []
        self.extent: Line = []
        self._lines: Rows = defaultdict(int)
        self._bodies: Rows = defaultdict(int)
        self._labels: Rows = defaultdict(int)

    def stroke(
        self,
        lines: Sequence[Line],
        colour: str = INK,
        width: float = 0.7,
        dash: tuple[float, ...] = (),
        parameter: str = "",
    ) -> None:
        if lines:
            self.shapes.append(
                Polylines(on_page(lines), colour, "", width, dash, parameter=parameter)
            )
            self._take(lines)

    def solid(self, loops: Sequence[Line], colour: str, parameter: str = "") -> None:
        """Add small filled symbols, such as arrowheads."""
        if loops:
            self.shapes.append(Polylines(on_page(loops), "", colour, parameter=parameter))
            self._take([[*loop, loop[0]] for loop in loops])

    def tint(self, loops: Sequence[Line], colour: str) -> None:
        self.shapes.append(Polylines(on_page(loops), "", colour))
        for row, crossings in scan(loops, _CELL).items():
            for start, stop in zip(crossings[::2], crossings[1::2], strict=False):
                self._bodies[row] |= _bits(start, stop)
                self._lines[row] &= ~_bits(start, stop)  # It hides what was drawn before.
        self.extent += [point for loop in loops for point in loop]

    def reserve(self, room: Room) -> None:
        self.rooms.append(room)
        self.extent += [room.centre - room.half, room.centre + room.half]
        rows, bits = _cells_of(room)
        for row in rows:
            self._labels[row] |= bits

    def covers(self, point: complex) -> bool:
        """Say whether a point lies within the box around all that is drawn."""
        low, high = bounds(self.extent)
        return low.real <= point.real <= high.real and low.imag <= point.imag <= high.imag

    def room_cost(self, room: Room, on_body: float = 0.03) -> float:
        """Return how bad a place is for a label. It is infinite on top of another one."""
        if any(map(room.overlaps, self.rooms)):
            return math.inf
        rows, bits = _cells_of(room)
        lines = sum((self._lines[row] & bits).bit_count() for row in rows)
        bodies = sum((self._bodies[row] & bits).bit_count() for row in rows)
        beyond = abs(room.centre.real) + room.half.real - self.width / 2
        return 6 * lines + 20 * bool(lines) + on_body * bodies + 0.6 * max(beyond, 0)

    def line_cost(self, line: Line, on_line: float = 1.5, on_body: float = 0.1) -> float:
        cost = 0.0
        for row, column in _cells_along(line):
            cost += 40 * (self._labels[row] >> column & 1)
            cost += on_line * (self._lines[row] >> column & 1)
            cost += on_body * (self._bodies[row] >> column & 1)
        return cost

    def _take(self, lines: Iterable[Line]) -> None:
        for line in lines:
            self.extent += line
            for row, column in _cells_along(line):
                self._lines[row] |= 1 << column


def on_page(lines: Iterable[Line]) -> list[list[XY]]:
    return [[(point.real, -point.imag) for point in line] for line in lines]


def scan(loops: Iterable[Line], pitch: float) -> dict[int, list[float]]:
    """Return where closed loops cross the middle of each row of this height, from the left."""
    crossings = defaultdict(list)
    for loop in loops:
        for a, b in pairwise([*loop, loop[0]]):
            low, high = sorted((math.ceil(a.imag / pitch - 0.5), math.ceil(b.imag / pitch - 0.5)))
            for row in range(low, high):
                share = ((row + 0.5) * pitch - a.imag) / (b.imag - a.imag)
                crossings[row].append(a.real + share * (b.real - a.real))
    return {row: sorted(places) for row, places in crossings.items()}


def _column(x: float) -> int:
    return max(0, math.floor(x / _CELL) + _ORIGIN)


def _bits(left: float, right: float) -> int:
    return (2 << _column(right)) - (1 << _column(left))


def _cells_of(room: Room) -> tuple[range, int]:
    low, high = room.centre - room.half + (1 + 2j), room.centre + room.half - (1 + 2j)
    rows = range(math.floor(low.imag / _CELL), math.floor(high.imag / _CELL) + 1)
    return rows, _bits(low.real, high.real)


def _cells_along(line: Line) -> Iterator[tuple[int, int]]:
    for start, end in pairwise(line):
        steps = int(abs(end - start) / _CELL) + 1
        step = (end - start) / steps
        for n in range(steps):
            point = start + n * step
            yield math.floor(point.imag / _CELL), _column(point.real)
