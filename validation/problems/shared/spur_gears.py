"""What spur-pair, gear-pair and rack-criteria have in common: the gears and their parameters."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from ...errors import unknown_name
from ...problem import Inputs, Parameter, Quantity

if TYPE_CHECKING:
    from ....analytic.conjugate import GearPair, RackFlank
    from ....meshes.shapes.gear_pair import GearDrawing
    from ....meshes.shapes.rack_tool import RackTool

NAMED_RACKS = ("involute", "sine")
USUAL_TIP_RADIUS = 0.38

PARAMETERS = (
    Parameter("module", "mm", "module"),
    Parameter("teeth1", "1", "teeth of the pinion", kind="integer", minimum=6, maximum=2000),
    Parameter("teeth2", "1", "teeth of the wheel", kind="integer", minimum=6, maximum=2000),
    Parameter("pressure_angle", "rad", "the rack's profile angle on its datum line",
              default=math.radians(20), minimum=math.radians(10), maximum=math.radians(35)),
    Parameter("shift1", "1", "profile shift of the pinion, in modules", kind="number",
              default=0.0, minimum=-1, maximum=1.5),
    Parameter("shift2", "1", "profile shift of the wheel, in modules", kind="number",
              default=0.0, minimum=-1, maximum=1.5),
    Parameter("face_width", "mm", "face width"),
    Parameter("rack", "1", "basic rack: involute, sine, or the tooth's half-thickness in mm as an "
              "expression in the height h, module and pressure_angle",
              kind="text", default="involute", choices=NAMED_RACKS),
    Parameter("tool_tip_radius", "1", "radius of the tool's tip, in modules; not for the sine rack",
              kind="non-negative", default=USUAL_TIP_RADIUS, maximum=1),
    Parameter("dedendum", "1", "dedendum, in modules; not for the sine rack",
              default=1.25, minimum=1, maximum=2),
    Parameter("centre_distance", "mm", "centre distance; left out, that of zero backlash",
              optional=True),
    Parameter("tip_relief", "mm", "parabolic relief at both gears' tips, starting at the outer "
              "point of single contact", kind="non-negative", default=0.0),
)  # fmt: skip

_AFTER = {
    "module": (Parameter("diametral_pitch", "1", "teeth for each inch of the reference diameter, "
                         "in place of module", optional=True),),
    "dedendum": (Parameter("addendum", "1", "addendum of both gears, in modules; left out, 1",
                           optional=True, minimum=0.5, maximum=1.6),),
}  # fmt: skip
_WHEEL = Parameter("teeth2", "1", "teeth of the wheel; negative for an internal gear",
                   kind="integer", minimum=-2000, maximum=2000)  # fmt: skip

# Elastic teeth can take more kinds of gears than the criteria of rigid ones.
LOADED_PARAMETERS = (
    *(
        parameter
        for usual in PARAMETERS
        for parameter in (_WHEEL if usual.name == "teeth2" else usual, *_AFTER.get(usual.name, ()))
    ),
    Parameter("rim_thickness", "mm", "depth of both rims, from the root circle to where they are "
              "held; left out, 4 modules", optional=True),
    Parameter("torque", "N*mm", "torque on the pinion", kind="non-negative"),
    Parameter("power", "N*mm/s", "power, with speed in place of torque", kind="non-negative",
              optional=True),
    Parameter("speed", "rad/s", "speed of the pinion; it only turns power into torque",
              optional=True),
)  # fmt: skip
STAND_INS = {"module": "25.4 mm / diametral_pitch", "torque": "power / speed"}

_PHASE = Parameter(
    "phase", "1", "of the mesh cycle, from a pair's entry at A (0) to the next's (1)"
)
CYCLE_CURVES = (
    Quantity("error_over_cycle", "mm", "transmission error", coordinate=_PHASE, on_request=True),
    Quantity("stiffness_over_cycle", "MPa", "mesh stiffness", coordinate=_PHASE, on_request=True),
)


@dataclass(frozen=True)
class Gears:
    """The geometric inputs. Formulas get `pair`, and references get `drawing`.

    For helical gears both are the transverse section, while the inputs are those of the normal one.
    """

    module: float
    teeth1: int
    teeth2: int
    pressure_angle: float
    shift1: float
    shift2: float
    rack: str
    tool_tip_radius: float
    dedendum: float
    centre_distance: float | None
    tip_relief: float
    addendum: float = 1.0
    rim_thickness: float | None = None
    helix_angle: float = 0.0
    bore_radius1: float | None = None
    bore_radius2: float | None = None

    @property
    def internal(self) -> bool:
        return self.teeth2 < 0

    @property
    def teeth(self) -> tuple[int, int]:
        return int(self.teeth1), int(self.teeth2)

    @property
    def shifts(self) -> tuple[float, float]:
        return self.shift1, self.shift2

    @property
    def addenda(self) -> tuple[float, float]:
        """In modules. An internal gear's is cut back where it would touch the pinion's fillets."""
        if not self.internal:
            return self.addendum, self.addendum
        tooth = self.drawing.generated[1]
        return self.addendum, tooth.radius(
            tooth.length
        ) / self.module - self.teeth2 / 2 - self.shift2

    @property
    def depth(self) -> float:
        """The dedendum in mm. The sine's is its amplitude."""
        sine = self.rack == "sine"
        return self.module * (0.5 / math.tan(self.pressure_angle) if sine else self.dedendum)

    @cached_property
    def flank(self) -> RackFlank:
        """The rack tooth's half-thickness at heights above its datum line."""
        from ....analytic.conjugate import sine_rack, straight_rack

        m, angle = self.module, self.pressure_angle
        if self.rack == "involute":
            return straight_rack(m, angle)
        if self.rack == "sine":
            return sine_rack(m, self.depth)
        if self.rack.isalpha():
            raise unknown_name("rack", self.rack, NAMED_RACKS)
        from ...units.arithmetic import vectorised

        return vectorised(self.rack, "h", constants={"module": m, "m": m, "pressure_angle": angle})

    @cached_property
    def straight_angle(self) -> float | None:
        """The profile angle of a straight rack, which cuts involutes. None for any other."""
        import numpy as np

        slopes = -np.diff(self.flank(self.module * np.linspace(-1, 1, 41))) / (self.module / 20)
        return math.atan(slopes.mean()) if np.ptp(slopes) < 1e-9 else None

    @cached_property
    def tight_distance(self) -> float:
        from ....analytic.conjugate import tight_centre_distance

        angle = self.straight_angle or self.pressure_angle
        module, shifts, angle = self.transverse(sum(self.shifts), angle)
        return tight_centre_distance(module, sum(self.teeth), shifts, angle)

    def transverse(self, height: float, angle: float) -> tuple[float, float, float]:
        """Return the transverse module, a height in terms of it, and a profile angle there."""
        if not self.helix_angle:
            return self.module, height, angle
        cosine = math.cos(self.helix_angle)
        return self.module / cosine, height * cosine, math.atan(math.tan(angle) / cosine)

    @property
    def distance(self) -> float:
        """The centre distance, which is negative for an internal gear."""
        if self.centre_distance is None or self.straight_angle is None:
            return self.tight_distance
        return math.copysign(self.centre_distance, self.teeth2)

    @cached_property
    def tool(self) -> RackTool:
        """The usual tip radius gives way to a full round where it does not fit, as on a hob."""
        from ....meshes.shapes.rack_tool import RackTool

        sharp = RackTool(self.flank, self.module, self.depth, 0.0, self.addendum, self.helix_angle)
        if self.rack == "sine":
            return sharp
        radius = min(self.tool_tip_radius * self.module, sharp.largest_tip_radius())
        return replace(sharp, tip_radius=radius)

    @cached_property
    def pair(self) -> GearPair:
        """The meshing, on the path of contact that any undercut leaves."""
        from ....analytic.conjugate import shortened

        pair = self.uncut_pair
        for gear, tooth in enumerate(self.drawing.generated):
            if tooth.undercut and self.straight_angle:
                pair = shortened(pair, gear + 1, tooth.radius(tooth.breaks[-2]))
        return pair

    @cached_property
    def uncut_pair(self) -> GearPair:
        """The meshing from tip to tip."""
        from ....analytic.conjugate import involute_pair, rack_pair

        if self.straight_angle is None:
            return rack_pair(self.flank, self.module, self.teeth, self.shift1, self.addendum)
        module, unit, angle = self.transverse(1.0, self.straight_angle)
        shifts, addenda = ((unit * one, unit * two) for one, two in (self.shifts, self.addenda))
        return involute_pair(module, self.teeth, shifts, angle, self.distance, addenda)

    @cached_property
    def drawing(self) -> GearDrawing:
        from ....meshes.shapes.gear_pair import GearDrawing

        rims = self.rim_thickness, (self.bore_radius1, self.bore_radius2)
        return GearDrawing(
            self.tool, self.teeth, self.shifts, self.distance, self.tip_relief, *rims
        )


_known_gears = lru_cache(maxsize=64)(Gears)


def gears_of(inputs: Inputs) -> Gears:
    """Return the gears of a point. Points of one geometry share them, and their cached shapes."""
    values = {"addendum": 1.0, "rack": "involute", "helix_angle": 0.0, **inputs}
    return _known_gears(*(values.get(field.name) for field in fields(Gears)))


def path_landmarks(inputs: Inputs) -> dict[str, float]:
    """Return the points A to E as fractions of the way along the path of contact."""
    travel = gears_of(inputs).pair.landmarks
    return {name: (at - travel["A"]) / (travel["E"] - travel["A"]) for name, at in travel.items()}
