"""A helical gear with gauges in one fillet, and its lines of contact. Lengths are in modules.

The rack of `rack_tooth.py` cuts it, and it meshes with an unshifted pinion of 20 teeth. z runs
along the axis from mid-face, and a roll is a flank's transverse radius of curvature.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import brentq

from ..mesh import Floats
from .pitch import Pitch, side_directions
from .rack_tool import RackTool
from .rack_tooth import FILLET, FLANK_ANGLE, HEIGHT, RIM_DEPTH
from .teeth import generate_tooth

RACK = 20_000  # teeth: so many that the gear is a rack
MATE = 20  # teeth
_DEDENDUM = HEIGHT - 1


@dataclass(frozen=True)
class GaugedGear:
    """With a positive `helix` the end at positive z leads, so the contact is higher there."""

    teeth: int
    helix: float
    face_width: float

    @property
    def pitch(self) -> Pitch:
        return _pitch(self.teeth, abs(self.helix))

    @property
    def twist(self) -> float:
        """The teeth's clockwise turn for each unit of z."""
        return 2 * math.sin(self.helix) / self.teeth

    @property
    def base_helix(self) -> float:
        return math.asin(math.sin(self.helix) * math.cos(FLANK_ANGLE))

    @property
    def base_pitch(self) -> float:
        return 2 * math.pi * self._base / self.teeth

    @property
    def virtual(self) -> GaugedGear:
        """The spur gear that stands for the normal section. It has no face, as in plane strain."""
        flattening = math.cos(self.base_helix) ** 2 * math.cos(self.helix)
        return GaugedGear(min(round(self.teeth / flattening), RACK), 0.0, 0.0)

    @property
    def relative_radius(self) -> float:
        """That of the two flanks at the pitch point, across the line of contact."""
        transverse = self._radius(self.teeth) * math.sin(self._angle) * MATE / (self.teeth + MATE)
        return transverse / math.cos(self.base_helix)

    @cached_property
    def gauge(self) -> float:
        """The place on the side where, in the normal section, it makes 30° with the centre line."""

        def beyond(place: float) -> float:
            normals = side_directions(self.pitch.tooth, np.array([place]), np.zeros(1), self.twist)
            return float(normals[0, 0, 0, 1]) - math.sin(math.pi / 6)

        return float(brentq(beyond, 0, self.pitch.foot))

    @property
    def path(self) -> tuple[float, float]:
        """The rolls at which the pinion's tip and this gear's own are in contact."""
        mate, sine = self._radius(MATE), math.sin(self._angle)
        beyond = math.sqrt((mate + 1) ** 2 - (mate * math.cos(self._angle)) ** 2) - mate * sine
        return self._radius(self.teeth) * sine - beyond, self.roll_at(HEIGHT)

    def roll_at(self, height: float) -> float:
        """Return the roll at a height above the root."""
        return math.sqrt((self._radius(self.teeth) - _DEDENDUM + height) ** 2 - self._base**2)

    def heights(self, rolls: Floats) -> Floats:
        return np.hypot(rolls, self._base) - self._radius(self.teeth) + _DEDENDUM

    def places(self, rolls: Floats) -> Floats:
        """Return the arc lengths on the tooth's side, by the length of an involute."""
        return self.pitch.tooth.length - (self.path[1] ** 2 - rolls**2) / (2 * self._base)

    def _radius(self, teeth: int) -> float:
        return teeth / (2 * math.cos(self.helix))

    @property
    def _angle(self) -> float:
        return math.atan(math.tan(FLANK_ANGLE) / math.cos(self.helix))

    @property
    def _base(self) -> float:
        return self._radius(self.teeth) * math.cos(self._angle)


@dataclass(frozen=True)
class ContactLine:
    """The straight line on one flank that, drawn on if need be, has this roll at mid-face."""

    gear: GaugedGear
    roll: float

    @classmethod
    def at(cls, gear: GaugedGear, height: float, phase: float) -> ContactLine:
        """It crosses mid-face at `height` in the middle of the cycle, and climbs a base pitch."""
        return cls(gear, gear.roll_at(height) + (phase - 0.5) * gear.base_pitch)

    def on_tooth(self, offset: int) -> ContactLine:
        """Return the line on the tooth that is so many pitches ahead."""
        return ContactLine(self.gear, self.roll + offset * self.gear.base_pitch)

    def rolls(self, z: Floats) -> Floats:
        return self.roll + z * math.tan(self.gear.base_helix)

    @property
    def span(self) -> tuple[float, float]:
        """The stretch of z on which it lies within the path of contact. It may have no length."""
        (first, last), end = self.gear.path, self.gear.face_width / 2
        if not self.gear.helix:
            return (-end, end) if first <= self.roll <= last + 1e-9 else (0.0, 0.0)
        ends = (np.array([first, last]) - self.roll) / math.tan(self.gear.base_helix)
        low, high = np.sort(ends).clip(-end, end).tolist()
        return low, high

    @property
    def length(self) -> float:
        return (self.span[1] - self.span[0]) / math.cos(self.gear.base_helix)

    def covers(self, z: Floats) -> np.ndarray:
        return (self.span[0] < z) & (z < self.span[1])


@lru_cache(maxsize=16)
def _pitch(teeth: int, helix: float) -> Pitch:
    def flank(heights: Floats) -> Floats:
        return math.pi / 4 - heights * math.tan(FLANK_ANGLE)

    tooth = generate_tooth(RackTool(flank, 1.0, _DEDENDUM, FILLET, helix=helix), teeth, 0.0)
    return Pitch(tooth, tooth.radius(0) - RIM_DEPTH)
