"""Lines in the plane, as lists of complex points."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

Line = list[complex]
Window = tuple[complex, complex]
"""The lower left corner and the upper right one."""

RIGHT, UP, LEFT, DOWN = 1 + 0j, 1j, -1 + 0j, -1j


def toward(degrees: float) -> complex:
    """Return the unit vector at this angle from x, anticlockwise."""
    return cmath.rect(1, math.radians(degrees))


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def clamp(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)


def spaced(start: float, stop: float, count: int = 61) -> list[float]:
    return [start + (stop - start) * n / (count - 1) for n in range(count)]


def arc(centre: complex, radius: float, start: float = 0.0, stop: float = 360.0) -> Line:
    """Return an arc between two angles in degrees, or else the whole circle."""
    count = 2 * max(8, math.ceil(abs(stop - start) / 6)) + 1
    return [centre + radius * toward(angle) for angle in spaced(start, stop, count)]


def box(left: float, bottom: float, right: float, top: float) -> Line:
    """Return a rectangle, anticlockwise from its lower left corner."""
    corners = (left, bottom), (right, bottom), (right, top), (left, top)
    return [complex(*corner) for corner in corners]


def mirrored(line: Iterable[complex]) -> Line:
    """Return the image in the y axis, reversed so that it carries the line on."""
    return [-point.conjugate() for point in line][::-1]


def bounds(points: Iterable[complex]) -> Window:
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def area(loop: Sequence[complex]) -> float:
    """It is positive for a loop that runs anticlockwise."""
    from_first = [point - loop[0] for point in loop]
    return sum((a.conjugate() * b).imag for a, b in pairwise(from_first)) / 2


def distance(point: complex, start: complex, end: complex) -> float:
    """Return how far a point is from a segment."""
    share = ((point - start) / (end - start)).real if end != start else 0.0
    return abs(start + min(max(share, 0.0), 1.0) * (end - start) - point)


def simplified(line: Line, tolerance: float) -> Line:
    """Drop the points that move the line by less than `tolerance`, as Douglas and Peucker do."""
    kept, spans = {0, len(line) - 1}, [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        start, chord = line[first], line[last] - line[first]
        if abs(chord) > tolerance:
            along = abs(chord) / chord
            misses = [abs(((point - start) * along).imag) for point in line[first + 1 : last]]
        else:
            misses = [abs(point - start) for point in line[first + 1 : last]]
        if misses and (worst := max(misses)) > tolerance:
            kept.add(middle := first + 1 + misses.index(worst))
            spans += [(first, middle), (middle, last)]
    return [line[n] for n in sorted(kept)]


def _sides(window: Window) -> list[tuple[complex, float]]:
    """Return each side's outward normal, and how far out it lies."""
    low, high = window
    return [(RIGHT, high.real), (UP, high.imag), (LEFT, -low.real), (DOWN, -low.imag)]


def loop_within(loop: Line, window: Window) -> Line:
    """Return what a window shows of a closed loop, which then runs along the window's sides."""
    for normal, limit in _sides(window):
        kept: Line = []
        for a, b in pairwise([*loop[-1:], *loop]):
            before, after = dot(a, normal) - limit, dot(b, normal) - limit
            if before * after < 0:
                kept.append(a + (b - a) * before / (before - after))
            if after <= 0:
                kept.append(b)
        loop = kept
    return loop


def lines_within(lines: list[Line], window: Window) -> list[Line]:
    """Return the pieces of open lines that a window shows."""
    for normal, limit in _sides(window):
        pieces: list[Line] = []
        for line in lines:
            pieces.append([line[0]] if dot(line[0], normal) <= limit else [])
            for a, b in pairwise(line):
                before, after = dot(a, normal) - limit, dot(b, normal) - limit
                if (before > 0) != (after > 0):
                    pieces += [[]] if before > 0 else []
                    pieces[-1].append(a + (b - a) * before / (before - after))
                if after <= 0:
                    pieces[-1].append(b)
        lines = [piece for piece in pieces if len(piece) > 1]
    return lines
