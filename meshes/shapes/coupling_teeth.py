"""The teeth of a gear coupling: a hub and a sleeve on one involute, with no shift.

Both are in the frames of `teeth.py`. Barrel and wedge are too slight to be meshed.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..generate.graded import graded_line
from ..mesh import Floats, Mesh
from .gear_pair import RIM_DEPTH
from .internal_tooth import internal_tooth
from .pitch import Pitch
from .rack_tool import RackTool
from .teeth import generate_tooth

ADDENDUM = 0.8  # modules, as are the rest
HUB_DEDENDUM, HUB_ROUNDING = 1.25, 0.38
SLEEVE_DEDENDUM, SLEEVE_FILLET = 1.0, 0.2
_LEAST_BORE = 0.4  # of the hub's root radius


class Fineness(NamedTuple):
    """How many elements lie along each way of a tooth. `fillet` is a coarseness, as in `Pitch`."""

    half_length: int
    height: int
    rows: int
    rim: int
    fillet: float


@dataclass(frozen=True)
class CouplingTeeth:
    """One pitch of the hub and one of the sleeve. The module is in mm."""

    module: float
    teeth: int
    pressure_angle: float

    @property
    def pitch_radius(self) -> float:
        return self.module * self.teeth / 2

    @property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(self.pressure_angle)

    @cached_property
    def hub(self) -> Pitch:
        tooth = generate_tooth(self._tool(HUB_DEDENDUM, HUB_ROUNDING), self.teeth, 0.0)
        root = tooth.radius(0)
        return Pitch(tooth, max(root - RIM_DEPTH * self.module, _LEAST_BORE * root))

    @cached_property
    def sleeve(self) -> Pitch:
        """Its tips are bored out, where they would otherwise reach the hub's fillets."""
        tool = replace(self._tool(SLEEVE_DEDENDUM, 0.0), tip_radius=SLEEVE_FILLET * self.module)
        tooth = internal_tooth(tool, -self.teeth, 0.0, self.working_radii[0])
        return Pitch(tooth, tooth.radius(0) - RIM_DEPTH * self.module)

    @cached_property
    def working_radii(self) -> tuple[float, float]:
        """The radius of the sleeve's tips, and that of the hub's."""
        reach, form = ADDENDUM * self.module, self.hub.tooth.radius(self.hub.foot)
        return max(self.pitch_radius - reach, form), self.pitch_radius + reach

    def half_angle(self, radius: Floats) -> Floats:
        """Return the clockwise angle of the involute from the centre line of the hub's tooth."""
        roll = np.sqrt(np.maximum((radius / self.base_radius) ** 2 - 1, 0))
        at_pitch = math.tan(self.pressure_angle) - self.pressure_angle
        return math.pi / (2 * self.teeth) + at_pitch - roll + np.arctan(roll)

    def section(self, body: Pitch, fineness: Fineness) -> tuple[Mesh, Floats]:
        """Mesh a body's section, and also return the ends of the elements on its working flank."""
        tooth = body.tooth
        inner, outer = self.working_radii
        start = tooth.length_at(inner if tooth.teeth > 0 else -outer)
        # Each body's tip bears on the other, so the elements crowd toward both ends.
        shares = np.sin(np.linspace(0, math.pi / 2, fineness.height + 1)) ** 2
        flank = (1 - shares) * start + shares * tooth.length
        fillet = body.fillet_ends(fineness.fillet)
        # The flank below the working height joins the fillet, and must leave no sliver there.
        sliver = start - fillet[-1] < 0.4 * (fillet[-1] - fillet[-2])
        fillet = np.append(fillet[:-1] if sliver else fillet, start)
        rows = np.linspace(0, 1, fineness.rows + 1) ** 1.8
        return body.section(fillet, flank, rows, fineness.rim), flank

    def _tool(self, dedendum: float, rounding: float) -> RackTool:
        module, slope = self.module, math.tan(self.pressure_angle)
        sharp = RackTool(
            lambda height: math.pi * module / 4 - slope * height,
            module,
            dedendum * module,
            0.0,
            ADDENDUM,
        )
        return replace(sharp, tip_radius=min(rounding * module, sharp.largest_tip_radius()))


coupling_teeth = lru_cache(maxsize=16)(CouplingTeeth)


def half_face(length: float, shared: float, elements: int) -> Floats:
    """Return element ends from mid-tooth to its end. So many lie on the half that is `shared`.

    They are shorter in the middle, where a wedge has its apex, and grow beyond the mate's end.
    """
    inner = np.linspace(0, 1, elements + 1)
    ends = shared / 2 * (inner + 3 * inner**2) / 4
    last = ends[-1] - ends[-2]
    if length - shared < last:
        return ends * length / shared
    outer = graded_line([shared / 2, length / 2], lambda y: last + (y - shared / 2) * 3 / elements)
    return np.append(ends, outer[1:])
