"""The teeth's geometry, under the names that formulas may use."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

from ...problem import Inputs, Measure
from .spur_gears import gears_of

if TYPE_CHECKING:
    from ....analytic.iso6336 import InvolutePair


def involutes(inputs: Inputs) -> InvolutePair:
    """Return the pair as the standards see it, with involute flanks from tip to tip."""
    from ....analytic.iso6336 import InvolutePair

    gears = gears_of(inputs)
    angle, width = gears.straight_angle or gears.pressure_angle, inputs["face_width"]
    teeth = gears.module, gears.teeth, gears.shifts, angle
    return InvolutePair(*teeth, gears.distance, width, gears.addenda, abs(gears.helix_angle))


def tool_sizes(inputs: Inputs) -> tuple[float, float]:
    """Return the dedendum and the tip radius that the tool really has, in modules."""
    gears = gears_of(inputs)
    radius = gears.tool.tip_radius / gears.module if gears.straight_angle else gears.tool_tip_radius
    return gears.dedendum, radius


def _flank_radius(gear: int, inputs: Inputs, over_cycle: str = "C") -> float:
    """Return an involute's roll length. The flanks of other racks have no value."""
    if gears_of(inputs).straight_angle is None:
        return math.nan
    pair, position = gears_of(inputs).pair, inputs["position"]
    travel = pair.travel_at(over_cycle if position == "cycle" else position)
    at = pair.meshing(pair.height_at(travel))
    return float(at.lever2 if gear else at.lever1)


def _section(part: int, inputs: Inputs) -> float:
    from ....analytic.iso6336 import critical_section

    if gears_of(inputs).straight_angle is None:
        return math.nan
    return inputs["module"] * critical_section(involutes(inputs), *tool_sizes(inputs))[part]


def _load_line(inputs: Inputs) -> tuple[float, float]:
    """A helical tooth is loaded as its virtual spur gear, to which its root's chord belongs."""
    pair, roll = involutes(inputs), _flank_radius(0, inputs, over_cycle="D")
    if pair.helix_angle and inputs["position"] == "cycle":
        roll = pair.outer_single_roll
    elif pair.helix_angle:
        height = math.hypot(roll, pair.base_radius(1)) - pair.reference_radius(1)
        radius = pair.module * pair.virtual_teeth(1) / 2
        roll = math.sqrt((radius + height) ** 2 - (radius * math.cos(pair.pressure_angle)) ** 2)
    return pair.load_line(roll)


MEASURES = (
    Measure("contact_ratio", "1", "length of the path of contact, in base pitches",
            lambda inputs: gears_of(inputs).pair.contact_ratio),
    Measure("rho1", "mm", "radius of curvature of the pinion's flank, at the position or else at C",
            partial(_flank_radius, 0)),
    Measure("rho2", "mm", "radius of curvature of the wheel's flank; negative if internal",
            partial(_flank_radius, 1)),
    Measure("root_chord", "mm", "the pinion's thickness between the 30° tangents, s_Fn",
            partial(_section, 0)),
    Measure("bending_arm", "mm", "from that chord to the load's line, at the position or else at D",
            lambda inputs: inputs["module"] * _load_line(inputs)[1] - _section(1, inputs)),
    Measure("load_angle", "rad", "between that line and the chord",
            lambda inputs: _load_line(inputs)[0]),
    Measure("fillet_radius", "mm", "of the pinion's fillet at the 30° tangent, ρ_F",
            partial(_section, 2)),
    Measure("tangential_force", "N", "on the reference circle, F_t",
            lambda inputs: involutes(inputs).tangential_force(inputs["torque"])),
)  # fmt: skip
