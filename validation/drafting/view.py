"""One view of a problem's bodies, as it is declared."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..results.drawing import MarkKind
from .plane import Line, Window, area

Points = Iterable[complex]


@dataclass(frozen=True)
class Mark:
    """As a `MarkRecord`, but that a label is still only a parameter's name or some words."""

    kind: MarkKind
    lines: list[Line]
    ways: Sequence[complex] = ()
    label: Sequence[str] = ()
    to_scale: bool = True
    outlined: bool = True


@dataclass
class View:
    """Marks are drawn in their order, and the labels of earlier ones get the better places.

    A label is a parameter's name, which is then shown with its value, or any other words. Leave
    every position of text to the layout. With a `window`, the view is a detail that ends there.
    A minor view takes only a `share` of the usual room.

    >>> view = View("Side")
    >>> view.body([0, 100, 100 + 10j, 10j])
    >>> view.support([10j, 0], "clamped")
    >>> view.force(100 + 10j, -1j, "load")
    >>> view.length(0, 100, "length", side=-1j)
    >>> [mark.kind for mark in view.marks]
    ['body1', 'clamped', 'push', 'length']
    """

    title: str
    window: Window | None = None
    share: float = 1.0
    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def body(self, outline: Points, *holes: Points, tone: int = 1, rigid: bool = False) -> None:
        """Add a tinted body. `tone` is 1 or 2, or 3 for a layer or a third body."""
        self.marks.append(Mark(_tint(tone, rigid), _region(outline, holes)))

    def fill(self, loops: Iterable[Points], tone: int = 1, rigid: bool = False) -> None:
        """Tint a body whose edges are drawn apart. A hole runs against its outline."""
        self.marks.append(Mark(_tint(tone, rigid), list(map(_line, loops)), outlined=False))

    def modelled(self, outline: Points, *holes: Points) -> None:
        """Hatch the region that finite elements model, where that is not all that is drawn."""
        self.marks.append(Mark("modelled", _region(outline, holes)))

    def line(
        self, points: Points, style: Literal["edge", "thin", "hidden", "centre", "contact"] = "edge"
    ) -> None:
        self.marks.append(Mark(style, [_line(points)]))

    def cross(self, centre: complex, reach: float) -> None:
        """Add the two centre lines of something round."""
        for way in (reach, 1j * reach):
            self.line([centre - way, centre + way], "centre")

    def support(self, points: Points, kind: Literal["clamped", "sliding"]) -> None:
        """Hold a line. The symbols stand on its right, which is outside an anticlockwise loop."""
        self.marks.append(Mark(kind, [_line(points)]))

    def held(self, points: Points, ways: Points) -> None:
        """Hold single points, each by a triangle that points along its way."""
        self.marks.append(Mark("held", [_line(points)], _line(ways)))

    def force(self, at: complex, way: complex, *label: str, pull: bool = False) -> None:
        """Add an arrow that ends at a point, or with `pull` starts there."""
        self.forces([at], [way], *label, pull=pull)

    def forces(self, points: Points, ways: Points, *label: str, pull: bool = False) -> None:
        """Add a spread load, whose arrows are in proportion to their `ways`."""
        self.marks.append(Mark("pull" if pull else "push", [_line(points)], _line(ways), label))

    def torque(self, centre: complex, start: complex, degrees: float, *label: str) -> None:
        """Add an arrow that runs round a centre, anticlockwise for a positive angle."""
        self.marks.append(Mark("torque", [_line([centre, start])], [complex(degrees)], label))

    def moment(self, at: complex, axis: complex, *label: str) -> None:
        """Add a torque about an axis that lies in the view, as an arrow with two heads."""
        self.marks.append(Mark("moment", [_line([at])], [complex(axis)], label))

    def length(
        self, start: complex, end: complex, *label: str, side: complex = 0, to_scale: bool = True
    ) -> None:
        """Dimension two points, square to the `side` on which the dimension is to stand.

        With no side it runs straight from one to the other, as for a thickness.
        """
        self.marks.append(Mark("length", [_line([start, end])], [complex(side)], label, to_scale))

    def radius(self, centre: complex, at: complex, *label: str, to_scale: bool = True) -> None:
        self.marks.append(Mark("radius", [_line([centre, at])], (), label, to_scale))

    def angle(
        self, vertex: complex, start: complex, end: complex, *label: str, to_scale: bool = True
    ) -> None:
        """Dimension the angle between two rays, by an arc through `start`."""
        self.marks.append(Mark("angle", [_line([vertex, start, end])], (), label, to_scale))

    def leader(self, at: complex, *label: str, way: complex = 0) -> None:
        """Point at something, from the given way if there is room."""
        self.marks.append(Mark("leader", [_line([at])], [complex(way)], label))

    def name(self, at: complex, *label: str) -> None:
        """Write on or near a point of a body, or else point at it."""
        self.marks.append(Mark("name", [_line([at])], (), label))

    def dot(self, at: complex, *label: str) -> None:
        """Mark a point, and name it close by."""
        self.marks.append(Mark("dot", [_line([at])], (), label))

    def values(self, *label: str) -> None:
        """List, under the view, the parameters that have no place in it."""
        self.marks.append(Mark("values", [], (), label))

    def note(self, sentence: str) -> None:
        self.notes += [sentence] * bool(sentence)


def _tint(tone: int, rigid: bool = False) -> MarkKind:
    tints: tuple[MarkKind, ...] = "body1", "body2", "body3"
    return "rigid" if rigid else tints[(tone - 1) % 3]


def _line(points: Points) -> Line:
    line = list(map(complex, points))
    if not math.isfinite(abs(sum(line))):
        raise ValueError("a point of the drawing is not finite")
    return line


def _region(outline: Points, holes: Iterable[Points]) -> list[Line]:
    """A hole must run against its outline, for the fill to leave it out."""
    loops = [_line(outline), *map(_line, holes)]
    return [loop if (area(loop) > 0) != bool(n) else loop[::-1] for n, loop in enumerate(loops)]
