"""Which tooth a point of fillet-gauges has, and where its line of contact lies."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from ...problem import Inputs

if TYPE_CHECKING:
    from ....meshes.shapes.gauged_gear import ContactLine

_ANGLE = math.radians(20)
RISE = math.pi * math.cos(_ANGLE) * math.sin(_ANGLE)  # modules: of a rack's contact in one cycle


class Stretch(NamedTuple):
    """The loaded part of the face, in fractions of it, with its line's length and its gauges."""

    start: float
    end: float
    length: float
    gauges: list[int]


def on_gear(inputs: Inputs) -> bool:
    """Whether it needs the whole gear. Else one straight rack tooth serves."""
    neighbours = "neighbour_load" in inputs and "readings" not in inputs
    # A calibration belongs to load_height, and only the gear's model carries it to another phase.
    moved = "calibration" in inputs and inputs.get("phase", 0.5) != 0.5
    return bool(inputs.get("helix_angle") or "teeth" in inputs or neighbours or moved)


def rack_height(inputs: Inputs) -> float:
    """Return the height of a straight rack's contact at the phase."""
    return float(inputs["load_height"] + (inputs.get("phase", 0.5) - 0.5) * RISE * inputs["module"])


def contact_line(inputs: Inputs) -> ContactLine:
    from ....meshes.shapes.gauged_gear import RACK, ContactLine, GaugedGear

    module, teeth = inputs["module"], int(inputs.get("teeth", RACK))
    gear = GaugedGear(teeth, inputs.get("helix_angle", 0.0), inputs["face_width"] / module)
    return ContactLine.at(gear, inputs["load_height"] / module, inputs.get("phase", 0.5))


def stretch_of(inputs: Inputs) -> Stretch:
    if not on_gear(inputs):
        return Stretch(0.0, 1.0, inputs["face_width"], list(range(inputs["gauges"])))
    from ....meshes.shapes.rack_tooth import gauge_places

    line = contact_line(inputs)
    face = line.gear.face_width
    start, end = (z / face + 0.5 for z in line.span)
    under = line.covers(gauge_places(inputs["gauges"], face)).nonzero()[0]
    return Stretch(start, end, line.length * inputs["module"], under.tolist())


def relative_radius(inputs: Inputs) -> float:
    """Left out, it is that at the pitch point against a pinion of 20 teeth."""
    if "relative_radius" in inputs:
        return float(inputs["relative_radius"])
    in_modules = contact_line(inputs).gear.relative_radius if on_gear(inputs) else None
    return float(inputs["module"] * (in_modules or 10 * math.sin(_ANGLE)))
