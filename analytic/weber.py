"""The stiffness of spur teeth by Weber and Banaschek, in mm, N, MPa and rad.

Source: C. Weber and K. Banaschek, Formänderung und Profilrücknahme bei gerad- und schrägverzahnten
Rädern (1953). It was not read, and the formula is as recalled. A tooth is a beam on a half-plane,
in plane strain, and its flank flattens as Hertz's cylinder does. The tool's sizes are in modules.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .hertz import contact_modulus, line_contact
from .iso6336 import InvolutePair
from .lewis import tooth_side


@dataclass(frozen=True)
class WeberPair:
    """An external spur pair, with the tool that cut it and its two materials."""

    gears: InvolutePair
    dedendum: float
    tool_radius: float
    moduli: tuple[float, float]
    poissons: tuple[float, float]

    @cached_property
    def _sides(self) -> list[tuple[NDArray[np.complex128], NDArray[np.complex128]]]:
        pairs = self.gears, self.gears.swapped
        return [tooth_side(pair, self.dedendum, self.tool_radius) for pair in pairs]

    def pair_stiffness(self, roll: float, line_load: float) -> float:
        """Return that of one tooth pair, in MPa, at the pinion's roll and a load in N/mm."""
        rolls = roll, self.gears.line_length - roll
        if min(*rolls, line_load) <= 0:
            return math.nan
        modulus = contact_modulus(
            self.moduli[0], self.poissons[0], self.moduli[1], self.poissons[1]
        )
        band = line_contact(line_load, 1, math.prod(rolls) / sum(rolls), modulus)
        return 1 / sum(self._compliance(gear, rolls[gear], band.half_width) for gear in (0, 1))

    def mesh_stiffness(self, roll: float, torque: float) -> float:
        """Return the sum over the pairs between A and E, one of which is at this roll.

        They share the load so that they deflect alike. That sum is ours, and not the source's.
        """
        marks, pitch = self.gears.landmarks, self.gears.base_pitch
        # A pair that is just at A or E counts, whatever the rounding.
        first = math.ceil((marks["A"] - roll) / pitch - 1e-9)
        rolls = roll + pitch * np.arange(first, (marks["E"] - roll) / pitch + 1e-9)
        line_load = torque / (self.gears.base_radius(1) * self.gears.face_width)
        stiffnesses = np.ones(len(rolls))
        for _ in range(3):  # The load enters by a logarithm, so each pass gains two digits.
            loads = line_load * stiffnesses / stiffnesses.sum()
            stiffnesses = np.array(list(map(self.pair_stiffness, rolls, loads)))
        return float(stiffnesses.sum())

    def mean_stiffness(self, torque: float) -> float:
        """Return the mean of `mesh_stiffness` over a base pitch."""
        start, pitch = self.gears.landmarks["A"], self.gears.base_pitch
        places, weights = np.polynomial.legendre.leggauss(4)
        jump, mean = self.gears.contact_ratio % 1, 0.0
        for low, high in (0, jump), (jump, 1):
            rolls = start + pitch * (low + (high - low) * (places + 1) / 2)
            values = [self.mesh_stiffness(roll, torque) for roll in rolls]
            mean += (high - low) / 2 * float(weights @ values)
        return mean

    def _compliance(self, gear: int, roll: float, half_width: float) -> float:
        """Return one tooth's deflection along the load, for a unit line load."""
        pair, nu = (self.gears, self.gears.swapped)[gear], self.poissons[gear]
        angle, top = pair.load_line(roll)
        fillet, flank = self._sides[gear]
        heights = np.linspace(fillet[0].imag, top, 801)
        # Where the tool undercuts the involute, the thinner of the two is what is left.
        chords = 2 * np.minimum(
            np.interp(heights, fillet.imag, fillet.real, right=math.inf),
            np.interp(heights, flank.imag, flank.real, left=math.inf),
        )
        slope, arm = math.tan(angle) ** 2, (top - heights[0]) / chords[0]
        along = 12 * (top - heights) ** 2 / chords**3 + (2.4 / (1 - nu) + slope) / chords
        beam = (along[1:] + along[:-1]) @ np.diff(heights) / 2
        body = 18 / math.pi * arm**2 + 2 * (1 - 2 * nu) / (1 - nu) * arm
        body += 4.8 / math.pi * (1 + (1 - nu) * slope / 2.4)
        depth = roll - pair.base_radius(1) * math.tan(angle)
        flattening = 2 / math.pi * (math.log(2 * depth / half_width) - nu / (2 * (1 - nu)))
        total = math.cos(angle) ** 2 * (beam + body) + flattening
        return float((1 - nu**2) / self.moduli[gear] * total)
