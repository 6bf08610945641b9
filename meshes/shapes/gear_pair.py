"""Two generated gears set in mesh, from their outlines alone.

The pinion is centred on the origin and drives clockwise. The wheel is centred on the y axis,
at the centre distance. That is negative for an internal gear, like its teeth and radii.
`roll` is the pinion's angle from the moment at which a tooth pair touches at the pitch point.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..mesh import Floats
from .internal_tooth import internal_tooth
from .rack_tool import RackTool
from .teeth import Tooth, generate_tooth

RIM_DEPTH = 4.0  # modules below the root circle
_LEAST_BORE = 0.4  # of the root radius
_CLEAR = 1e-3  # modules

Angle = TypeVar("Angle", float, Floats)


@dataclass(frozen=True)
class GearDrawing:
    """The drawing data of a gear pair, pinion first. Shifts are in modules, the rest in mm.

    The relief grows as the square of the roll, from the outer point of single contact to the tip.
    """

    tool: RackTool
    teeth: tuple[int, int]
    shifts: tuple[float, float]
    centre_distance: float
    tip_relief: float = 0.0
    rim_thickness: float | None = None
    bores: tuple[float | None, float | None] = None, None

    @property
    def pitch(self) -> float:
        """The roll from one tooth pair to the next."""
        return 2 * math.pi / self.teeth[0]

    def pitch_radius(self, gear: int) -> float:
        return self.centre_distance * self.teeth[gear] / sum(self.teeth)

    def held_radius(self, gear: int) -> float:
        """Return the radius of a gear's bore, or of an internal gear's outside."""
        if bore := self.bores[gear]:
            return bore
        root = self.generated[gear].radius(0)
        radius = root - (self.rim_thickness or RIM_DEPTH * self.tool.module)
        return max(radius, _LEAST_BORE * root) if root > 0 else radius

    @cached_property
    def generated(self) -> tuple[Tooth, ...]:
        """Both gears' teeth as they are cut."""
        pinion, teeth = generate_tooth(self.tool, self.teeth[0], self.shifts[0]), self.teeth[1]
        if teeth > 0:
            return pinion, generate_tooth(self.tool, teeth, self.shifts[1])
        return pinion, internal_tooth(self.tool, teeth, self.shifts[1], self._clear_tip(pinion))

    def _clear_tip(self, pinion: Tooth) -> float:
        """Return the tip radius of an internal gear that just keeps off the pinion's fillets."""
        (x, y), (nx, ny) = pinion.point(pinion.breaks[-2]), pinion.normal(pinion.breaks[-2])
        base, roll = nx * y - ny * x, nx * x + ny * y
        ring_base = -base * self.teeth[1] / self.teeth[0]
        between = math.sqrt(max(self.centre_distance**2 - (ring_base - base) ** 2, 0))
        return math.hypot(ring_base, between + roll) + _CLEAR * self.tool.module

    @cached_property
    def finished(self) -> tuple[Tooth, ...]:
        """Both gears' teeth with their tip relief."""
        return tuple(map(self._relieved, (0, 1))) if self.tip_relief else self.generated

    @cached_property
    def landmarks(self) -> dict[str, float]:
        """The roll at the points A to E of the path of contact. B to D is single contact."""
        start = self.undercut_rolls.get(0, self._tip_rolls[1])
        end = self.undercut_rolls.get(1, self._tip_rolls[0])
        return {"A": start, "B": end - self.pitch, "C": 0.0, "D": start + self.pitch, "E": end}

    @cached_property
    def undercut_rolls(self) -> dict[int, float]:
        """For each gear whose undercut shortens the path, the roll at the edge of its flank."""
        rolls = {}
        for gear, tooth in enumerate(self.generated):
            if tooth.undercut:
                roll = float(self.roll_of(gear, tooth.breaks[-2]))
                if abs(roll) < abs(self._tip_rolls[1 - gear]):
                    rolls[gear] = roll
        return rolls

    @cached_property
    def _tip_rolls(self) -> list[float]:
        return [float(self.roll_of(g, tooth.length)) for g, tooth in enumerate(self.generated)]

    @property
    def contact_ratio(self) -> float:
        return (self.landmarks["E"] - self.landmarks["A"]) / self.pitch

    @property
    def base_radius(self) -> float:
        """The pinion's lever about the normal at the pitch point."""
        tooth = self.generated[0]
        length = tooth.length_at(self.pitch_radius(0))
        (x, y), (nx, ny) = tooth.point(length), tooth.normal(length)
        return float(nx * y - ny * x)

    def flank_edge(self, gear: int, roll: float) -> complex:
        """Return the lower end of a tooth's working flank, as x + iy."""
        tooth = self.finished[gear]
        return complex(*self.placed(gear, roll, tooth.point(tooth.breaks[-2])))

    def roll_at(self, position: float | str) -> float:
        if isinstance(position, str):
            return self.landmarks[position]
        return (1 - position) * self.landmarks["A"] + position * self.landmarks["E"]

    def roll_of(self, gear: int, lengths: ArrayLike) -> Floats:
        """Return the roll at which the normal of a flank point meets the pitch point."""
        tooth = self.generated[gear]
        (x, y), (nx, ny) = tooth.point(lengths).T, tooth.normal(lengths).T
        turn = np.arctan2(ny, nx) - np.arccos((nx * y - ny * x) / self.pitch_radius(gear))
        return (turn + self._pitch_angles[gear]) / self._speed(gear)

    def placed(self, gear: int, roll: float, points: Floats) -> Floats:
        """Move points from the frame of a gear's tooth into the pair's, at a roll."""
        angle = self._angle(gear, roll) + math.pi * gear
        cosine, sine = math.cos(angle), math.sin(angle)
        turned = points @ np.array([[cosine, -sine], [sine, cosine]])
        return turned + np.array([0, gear * self.centre_distance])

    def seen(self, gear: int, roll: float, places: Any) -> Any:
        """Move places x + iy from the pair's frame into that of a gear's tooth."""
        from_centre = (places - 1j * gear * self.centre_distance) * (-1) ** gear
        return from_centre * cmath.exp(1j * self._angle(gear, roll))

    def radii(self, gear: int, places: Any) -> Any:
        """Return the radii of places x + iy on a gear. They rise from its root to its tip."""
        return np.abs(places - 1j * gear * self.centre_distance) * np.sign(self.teeth[gear])

    def nearest(self, gear: int, roll: float, place: complex) -> complex:
        """Return the point of a tooth's working side that is nearest to a place x + iy."""
        tooth, seen = self.finished[gear], self.seen(gear, roll, place)
        target, lengths = np.array([seen.real, seen.imag]), np.linspace(0, tooth.length, 200)
        length = lengths[np.hypot(*(tooth.point(lengths) - target).T).argmin()]
        for _ in range(4):  # each step gains the ratio of the distance to the radius of curvature
            length += (target - tooth.point(length)) @ tooth.point(length, 1)
            length = min(max(length, 0), tooth.length)
        return complex(*self.placed(gear, roll, tooth.point(length)))

    def tip_intrusion(self, gear: int) -> float:
        """Return how far, in mm, a gear's tip corner would cut into the other's side."""
        tooth, mate = self.generated[gear], self.generated[1 - gear]
        rolls = np.linspace(-3, 3, 1201) * self.pitch
        if min(self.teeth) < 0:  # In a ring the tips may clash far from the path of contact.
            rolls = np.linspace(-1, 1, 8001) * math.pi / abs(self._speed(gear))
        corner = tooth.point(tooth.length) @ np.array([1, 1j])
        seen = 1j * self.centre_distance - corner * np.exp(-1j * self._angle(gear, rolls))
        x, y = mate.point(np.linspace(0, mate.length, 2001)).T
        sign, pitch = np.sign(mate.teeth), 2 * math.pi / abs(mate.teeth)
        radii, angles = sign * np.hypot(x, y), np.arctan2(x, sign * y)
        side = np.interp(sign * np.abs(seen), radii, angles, right=-np.inf)
        corner_angle = np.arctan2(sign * seen.real, sign * seen.imag) - self._angle(1 - gear, rolls)
        corner_angle = (corner_angle + pitch / 2) % pitch - pitch / 2
        return float(((side - np.abs(corner_angle)) * np.abs(seen)).max())

    def _angle(self, gear: int, roll: Angle) -> Angle:
        """The clockwise angle of a gear's tooth from the line of centres."""
        return roll * self._speed(gear) - self._pitch_angles[gear]

    def _speed(self, gear: int) -> float:
        return -self.teeth[0] / self.teeth[1] if gear else 1.0

    @cached_property
    def _pitch_angles(self) -> list[float]:
        return [
            t.half_angle(t.length_at(self.pitch_radius(g))) for g, t in enumerate(self.generated)
        ]

    def _relieved(self, gear: int) -> Tooth:
        tooth = self.generated[gear]
        start, tip = self.landmarks["DB"[gear]], self._tip_rolls[gear]
        deepest = tooth.length_at(self.centre_distance - self._tip_radius(1 - gear))
        lowest = max(deepest, tooth.breaks[-2])

        def depth(lengths: Floats) -> Floats:
            beyond = (self.roll_of(gear, lengths.clip(lowest)) - start) / (tip - start)
            return self.tip_relief * beyond.clip(0) ** 2

        return tooth.relieved(depth)

    def _tip_radius(self, gear: int) -> float:
        return self.generated[gear].radius(self.generated[gear].length)
