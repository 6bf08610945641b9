"""Strelnikov and Sukov's formulas, with the design that they take."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ....fem.solution import Curve
from ...problem import Inputs, Parameter

if TYPE_CHECKING:
    from ....analytic.roller_gearing import RollerGear

DESIGN = (
    Parameter("rim_radius", "mm", "of the satellite disc"),
    Parameter("seat_circle_radius", "mm", "of the centres of the ring's seats"),
    Parameter("eccentricity", "mm", "between the axes of the ring and the satellite"),
    Parameter("seat_radius", "mm", "of a seat in the ring"),
    Parameter("pocket_radius", "mm", "of a pocket in the satellite"),
    Parameter("roller_radius", "mm", "of a roller, which lies loose in its seat"),
    Parameter("pockets", "1", "in the satellite; the ring has one more seat", kind="integer",
              minimum=4, maximum=200),
)  # fmt: skip
OF_ONE_ROLLER = "overlap", "driving_corner_room", "idle_corner_room"


def gear_of(inputs: Inputs) -> RollerGear:
    from ....analytic.roller_gearing import RollerGear

    return RollerGear(*(inputs[parameter.name] for parameter in DESIGN))


def strelnikov(inputs: Inputs) -> dict[str, float]:
    from ....analytic import roller_gearing as paper

    gear = gear_of(inputs)
    pose = paper.loaded_pose(gear, inputs["angle"])
    own = {}
    if "roller" in inputs:
        roller, angle = int(inputs["roller"]), inputs["angle"] % (math.tau / (gear.pockets + 1))
        rooms = paper.rooms(gear, pose, roller) if pose else (math.nan, math.nan)
        own = dict(zip(OF_ONE_ROLLER, (paper.overlap(gear, roller, angle), *rooms), strict=True))
    return own | {
        "largest_roller": paper.largest_roller(gear),
        "clearance": paper.clearance(gear, pose) if pose else math.nan,
        "ratio": -pose.ratio if pose else math.nan,
        "pressure_angle": pose.pressure_angle if pose else math.nan,
        "idle_room": paper.least_rooms(gear, pose)[1] if pose else math.nan,
    }


def floor_touches(inputs: Inputs) -> str:
    from ....analytic.roller_gearing import largest_roller

    loose = largest_roller(gear_of(inputs)) > inputs["seat_radius"]
    return "the pockets are so wide that their floors touch before their corners" if loose else ""


def strelnikov_cycle(inputs: Inputs) -> list[Curve]:
    degrees = [10 * step / (inputs["pockets"] + 1) for step in range(37)]
    values = [strelnikov({**inputs, "angle": math.radians(angle)}) for angle in degrees]
    axes = "Clearance over one mesh cycle", "input angle [°]", "clearance [µm]"
    return [Curve(*axes, degrees, [1e3 * value["clearance"] for value in values])]
