"""A view along a line of contact, with any relief and tilt exaggerated. Body 1 is on top."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...drafting.plane import DOWN, UP, Line, box, clamp, spaced
from ...drafting.view import View
from ...problem import Inputs
from .contact_drawing import is_rigid

RELIEF = 0.05  # of the length: how deep a relief is drawn


@dataclass(frozen=True)
class Lengthwise:
    """A view along a contact. `face` is body 1's, and `height` that of its back."""

    view: View
    face: Line
    height: float
    tilt: float

    def on_back(self, y: float) -> complex:
        return complex(y, self.height - self.tilt * y)

    def at(self, y: float) -> complex:
        return min(self.face, key=lambda point: abs(point.real - y))


def along(
    inputs: Inputs,
    length: float,
    radii: Sequence[float],
    drop: Callable[[float], float] = lambda _: 0.0,
    *,
    tilt: float = 0.0,
    longer: bool = False,
    tallest: float = 0.35,
    marks: Sequence[float] = (),
) -> Lengthwise:
    """Draw the side of both bodies. `drop` and `tilt` are as they are to be drawn.

    Body 2 may be `longer`, and neither is drawn over `tallest` lengths high.
    The face has a point at each of `marks`.
    """
    view, half = View("Along the contact", share=0.8), length / 2
    heights = [
        clamp(2 * r, 0.15 * length, tallest * length) if 0 < r < math.inf else 0.2 * length
        for r in radii
    ]
    if any(0 < r < math.inf and 2 * r != h for r, h in zip(radii, heights, strict=True)):
        view.note("Along the contact, the heights of the bodies are not to scale.")
    places = sorted({*(half * math.sin(math.radians(a)) for a in spaced(-90, 90, 91)), *marks})
    gaps = [drop(y) - tilt * y for y in places]
    face = [complex(y, gap - min(gaps)) for y, gap in zip(places, gaps, strict=True)]
    top, reach = max(heights[0], 2 * max(gaps) - 2 * min(gaps)), half * (1.3 if longer else 1)
    view.body(
        [*face, *(complex(y, top - tilt * y) for y in (half, -half))], rigid=is_rigid(inputs, 1)
    )
    view.body(box(-reach, -heights[1], reach, 0), tone=2, rigid=is_rigid(inputs, 2))
    axes = (0.5j * top, half * complex(1, -tilt)), (-0.5j * heights[1], complex(reach))
    for radius, (middle, way) in zip(radii, axes, strict=True):
        if 0 < radius < math.inf:
            view.line([middle - 1.08 * way, middle + 1.08 * way], "centre")
    view.force(1j * top, DOWN)
    return Lengthwise(view, face, top, tilt)


def dimension_length(side: Lengthwise, name: str) -> None:
    side.view.length(
        side.on_back(side.face[0].real), side.on_back(side.face[-1].real), name, side=UP
    )


def shown_tilt(inputs: Inputs) -> float:
    """Return the slope at which a tilt is drawn."""
    return math.copysign(0.07, inputs["tilt"]) if inputs["tilt"] else 0.0


def dimension_tilt(side: Lengthwise, inputs: Inputs) -> None:
    """Show the angle of body 1's axis, beside the end that it lifts."""
    if slope := shown_tilt(inputs):
        vertex, reach = 0.5j * side.height, -1.4 * math.copysign(side.face[-1].real, slope)
        end = vertex + reach * complex(1, -slope)
        side.view.angle(vertex, vertex + reach, end, "tilt", to_scale=False)


def cylinder_side(inputs: Inputs, radii: Sequence[float]) -> View:
    """Draw two straight cylinders of the parameter `length`."""
    side = along(inputs, inputs["length"], radii, tallest=1.0)
    side.view.share = 0.62
    dimension_length(side, "length")
    return side.view


def crowned_side(inputs: Inputs, radii: Sequence[float]) -> View:
    """Draw two flanks of the parameter `face_width`, with their `crowning` and `tilt`."""
    width = inputs["face_width"]
    crown = RELIEF * width * bool(inputs["crowning"])
    side = along(
        inputs, width, radii, lambda y: crown * (2 * y / width) ** 2, tilt=shown_tilt(inputs)
    )
    if crown:
        end = side.face[-1 if inputs["tilt"] >= 0 else 0]
        side.view.length(end - 1j * crown, end, "crowning", side=end.real, to_scale=False)
    dimension_tilt(side, inputs)
    return side.view
