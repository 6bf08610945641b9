"""Arched Novikov teeth, by envelope theory. The geometry is ours: no paper gives one.

The cutter has the profile of the rack's space, and goes along a circular arc in the rack's pitch
plane. At mid-face that arc has the gear's helix angle. Every space so has one normal width, and a
tooth is what two passes leave. Lengths are in mm and angles in rad; z runs from mid-face.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from .novikov import Chord, Gear, ToothPart

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Arch:
    """A gear whose cutter follows an arc. A positive radius makes the working flank concave.

    The working flank is side 1, and the other is side −1.
    """

    gear: Gear
    radius: float

    @property
    def reach(self) -> float:
        """Half a transverse pitch. A chord ends within this distance of its section."""
        return math.pi * self.gear.module / (2 * math.cos(self.gear.helix_angle))

    def sine(self, side: int, u: float, z: float) -> float:
        """The sine of the helix angle at which the rack's point u crosses the section z."""
        from_middle = side * self.gear.module * (math.pi / 2 - u)
        return (math.sin(self.gear.helix_angle) + z / self.radius) / (1 + from_middle / self.radius)

    def across(self, side: int, u: float, z: float) -> float:
        """Where the rack's point u crosses the section z, along the pitch line.

        The difference of the two arcs' sagittas is written so that it holds for an endless radius.
        """
        helix, module = self.gear.helix_angle, self.gear.module
        d = side * module * (math.pi / 2 - u)
        cosine = (1 + d / self.radius) * math.sqrt(1 - self.sine(side, u, z) ** 2)
        rise = 2 * (z * math.sin(helix) - d) + (z**2 - d**2) / self.radius
        return side * self.reach + rise / (math.cos(helix) + cosine)

    def nominal_point(self, part: ToothPart, side: int, z: float) -> Point:
        """The point of a flank that the rack cuts at its nominal pressure angle, in a section.

        The rack cuts where its normal meets the pitch line: h cot α cos β(z) from that line.
        """
        gear, angle = self.gear, self.gear.rack.pressure_angle
        u, h = gear.rack.point(part, angle)
        h, r = h * gear.module, gear.pitch_radius
        x = side * h / math.tan(angle) * math.sqrt(1 - self.sine(side, u, z) ** 2)
        polar = math.atan(x / (r + h)) - (x - self.across(side, u, z)) / r
        return math.hypot(x, r + h) * math.cos(polar), math.hypot(x, r + h) * math.sin(polar), z

    def chord(self, part: ToothPart, section: float) -> Chord:
        """The thickness in the plane that is normal to the working flank's pitch line there."""
        from scipy.optimize import brentq

        gear = self.gear
        r, u = gear.pitch_radius, gear.rack.pitch_width
        polar, slope = self.across(1, u, section) / r, math.tan(math.asin(self.sine(1, u, section)))

        def end(side: int) -> Point:
            def off_plane(z: float) -> float:
                x, y, _ = self.nominal_point(part, side, z)
                return (y * math.cos(polar) - x * math.sin(polar)) * slope + z - section

            z = brentq(off_plane, section - self.reach, section + self.reach, xtol=1e-14)
            return self.nominal_point(part, side, z)

        first, second = end(1), end(-1)
        middle = math.hypot(first[0] + second[0], first[1] + second[1]) / 2
        return Chord(math.dist(first, second), r + gear.module * gear.rack.addendum - middle)
