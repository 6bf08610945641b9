"""What a chart shows, in the units of its axes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Value = float | str
"""A place on an axis. A word gets a slot of its own beside the numbers."""


@dataclass(frozen=True)
class Axis:
    """
    Attributes:
        spacing: "auto" is logarithmic where the values span decades. "even" gives every value a
            slot, in the order of `values`.
        values: Places that it must show, beside those of the data.
        whole: It counts things, so its ticks are whole numbers.
        landmarks: Places that have a name, such as the pitch point.
    """

    label: str
    spacing: Literal["auto", "linear", "log", "even"] = "auto"
    values: Sequence[Value] = ()
    whole: bool = False
    landmarks: Sequence[tuple[float, str]] = ()

    @property
    def name_and_unit(self) -> tuple[str, str]:
        """The parts of a label such as "load [kN]". A pure number has no unit."""
        name, bracket, unit = self.label.rpartition(" [")
        if not (bracket and unit.endswith("]")):
            return self.label, ""
        return name, "" if unit == "–]" else unit[:-1]


@dataclass(frozen=True)
class Point:
    """A point of a series. One with no `y` breaks the line, and a `tag` names the line.

    The `note` is shown on hovering, below its values.
    """

    x: Value
    y: Value | None
    uncertainty: float | None = None
    hollow: bool = False
    tag: str = ""
    note: str = ""


@dataclass(frozen=True)
class Series:
    """Style 0 is the reference's. Each style has its own colour, dash and marker.

    With a `ribbon`, the uncertainties are shaded along the line.
    """

    label: str
    points: Sequence[Point]
    style: int = 0
    line: bool = True
    markers: bool = True
    ribbon: bool = False


@dataclass(frozen=True)
class Surface:
    """A value at each node of a mesh of triangles, drawn as filled contours.

    Nothing is drawn outside a `window` of (left, right, bottom, top).
    """

    label: str
    nodes: Sequence[Sequence[float]]
    triangles: Sequence[Sequence[int]]
    values: Sequence[float | None]
    edges: Sequence[Sequence[int]] = ()
    window: Sequence[float] | None = None

    def corners(self) -> list[tuple[float, float]]:
        """The lowest and the highest x and y that are drawn."""
        left, right, bottom, top = self.window or (-math.inf, math.inf) * 2
        xs, ys = zip(*self.nodes, strict=True)
        return [
            (max(left, min(xs)), max(bottom, min(ys))),
            (min(right, max(xs)), min(top, max(ys))),
        ]


@dataclass(frozen=True)
class Tile:
    """One cell of a map. Its kind indexes the chart's `tile_kinds`."""

    x: Value
    y: Value
    kind: int
    text: str
    note: str = ""


@dataclass(frozen=True)
class TileKind:
    label: str
    colour: str
    sign: str


@dataclass(frozen=True)
class Chart:
    """
    Attributes:
        band: Shades y from -band to band, as the tolerance.
        hollow: What a hollow marker means.
        boundary: Lines over the tiles, counted in tiles from the centre of the first.
    """

    x: Axis
    y: Axis
    series: Sequence[Series] = ()
    band: float = 0.0
    hollow: str = ""
    surfaces: Sequence[Surface] = ()
    tiles: Sequence[Tile] = ()
    tile_kinds: Sequence[TileKind] = ()
    boundary: Sequence[Sequence[tuple[float, float]]] = ()
    to_scale: bool = False
