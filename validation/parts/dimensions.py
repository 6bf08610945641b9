"""Finds where each length of a part can be dimensioned, from the expressions of its outline.

Each length is held both at the point drawn and at an unrelated one, as a pair. So a distance is
taken for a parameter only if it follows that parameter, and never by chance.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...fem.models.part.description import Part
from ...meshes.part.shapes import Drawn
from ..drafting.plane import bounds, dot, toward
from ..problem import Inputs
from ..units.arithmetic import evaluate
from ..units.expressions import Expression
from .document import CircleEntry, PartDocument, Point

Pair = NDArray[np.complex128]
_MOST_CORNERS = 60  # that are tried two by two


class Found(NamedTuple):
    """A radius runs from its centre. A length with no `side` runs straight across.

    `mirrors` are the axes across which the part must be mirrored for it to be whole.
    """

    name: str
    start: complex
    end: complex
    is_radius: bool = False
    side: complex = 0
    mirrors: tuple[int, ...] = ()

    @property
    def size(self) -> float:
        apart = self.end - self.start
        return abs(dot(apart, 1j * self.side) if self.side else apart)


class Features:
    """The corners, centres and arcs of a part's outlines."""

    def __init__(self, document: PartDocument, part: Part, inputs: Inputs) -> None:
        other = {
            name: value * (1 + 0.01 * math.sin(1 + 7 * n)) + 1e-3 * math.cos(3 * n)
            for n, (name, value) in enumerate(inputs.items())
        }
        self._points = inputs, other
        self._corners: list[tuple[Pair, bool]] = []  # each with whether a fillet cuts it off
        self._arcs: list[tuple[Pair, complex, complex, bool]] = []  # radius, centre, point, whole
        for body, (_, shape) in zip(document.bodies.values(), part.geometry.bodies, strict=True):
            loops = shape.loops if isinstance(shape, Drawn) else ()
            for entry, loop in zip(body.loops, loops, strict=True):
                arcs = [
                    (s.centre, complex(s.points(np.array(0.5))))
                    for s in loop
                    if s.centre is not None
                ]
                if isinstance(entry, CircleEntry):
                    centre, radius = self._point(entry.centre), self._pair(entry.radius)
                    self._corners.append((centre, False))
                    self._arcs.append((radius, centre[0], centre[0] + radius[0] * toward(35), True))
                    continue
                for corner in entry:
                    at = self._point(corner.at)
                    self._corners.append((at, bool(corner.fillet)))
                    if corner.centre:
                        self._corners.append((centre := self._point(corner.centre), False))
                    if corner.centre and not corner.ellipse:
                        self._add_arc(abs(at - centre).astype(complex), at[0], arcs)
                    if corner.fillet:
                        self._add_arc(self._pair(corner.fillet), at[0], arcs)

    def find(self, name: str, mirrors: Collection[int]) -> Found | None:
        """`mirrors` are the axes across which the part may be taken as symmetric."""
        value = np.array([point[name] for point in self._points])
        for radius, centre, at, whole in self._arcs:
            if _same(radius, value):
                return Found(name, centre, at, True)
            if _same(2 * radius, value) and whole:
                return Found(name, 2 * centre - at, at)
            if _same(2 * radius, value) and 0 in mirrors and not centre.real:
                both = (0, 1) if 1 in mirrors and not centre.imag else (0,)
                return Found(name, centre - radius[0], centre + radius[0], mirrors=both)
        found = min(self._lengths(name, value, mirrors), key=lambda own: own[0], default=None)
        return found[1] if found and value[0] else None

    def _lengths(
        self, name: str, value: Pair, mirrors: Collection[int]
    ) -> Iterator[tuple[float, Found]]:
        """Yield each way to dimension a value, with how far its lines must reach out."""
        if not (corners := self._corners[:_MOST_CORNERS]):
            return
        low, high = bounds(at[0] for at, _ in corners)
        for axis, way in enumerate((1, 1j)):
            along = [(at / way).real for at, _ in corners]
            ends: list[tuple[complex, complex, int, tuple[int, ...]]] = [
                (at[0] - 2 * way * own[0], at[0], 2 * cut, (axis,))
                for (at, cut), own in zip(corners, along, strict=True)
                if axis in mirrors and _same(2 * own, value)
            ]
            for i, j in combinations(range(len(corners)), 2):
                if _same(abs(along[i] - along[j]), abs(value)):
                    ends.append(
                        (corners[i][0][0], corners[j][0][0], corners[i][1] + corners[j][1], ())
                    )
            for start, end, cuts, mirror in ends:
                for side in (1j * way, -1j * way):
                    edge = max(dot(low, side), dot(high, side))
                    if 1 - axis in mirrors:
                        edge = max(edge, -min(dot(low, side), dot(high, side)))
                    reach = 2 * edge - dot(start + end, side) + cuts * abs(high - low)
                    yield reach, Found(name, start, end, False, side, mirror)

    def _add_arc(self, radius: Pair, near: complex, arcs: list[tuple[complex, complex]]) -> None:
        own = [(c, at) for c, at in arcs if math.isclose(abs(at - c), radius[0].real, rel_tol=1e-3)]
        if own:
            centre, at = min(own, key=lambda arc: abs(arc[1] - near))
            self._arcs.append((radius, centre, complex(at), False))

    def _pair(self, expression: Expression) -> Pair:
        with np.errstate(all="ignore"):
            return np.array([evaluate(expression, point) for point in self._points], complex)

    def _point(self, point: Point) -> Pair:
        return self._pair(point[0]) + 1j * self._pair(point[1])


def _same(first: NDArray, second: NDArray) -> bool:
    return all(abs(a - b) <= 1e-9 * abs(b) for a, b in zip(first, second, strict=True))
