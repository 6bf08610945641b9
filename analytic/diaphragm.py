"""The diaphragm of a flexspline cup, as a thin annular plate. Units: mm, N, MPa and rad.

Under two waves a Kirchhoff plate deflects by (A r² + B r⁻² + C r⁴ + D) cos 2φ (Timoshenko and
Woinowsky-Krieger, Theory of Plates and Shells, ch. 9). Joining it to the coned shell is our own
use of that solution.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .cup import Cup, Floats

_POWERS = np.array([2.0, -2.0, 4.0, 0.0])


@dataclass(frozen=True)
class Diaphragm:
    """A plate as thick as the cup's wall, clamped at half its radius. The wave is at mid-ring."""

    cup: Cup
    deflection: float

    @property
    def clear_radii(self) -> Floats:
        """Radii from a wall outside the clamp to a wall inside the shell's bore."""
        cup = self.cup
        return np.linspace(cup.radius / 2 + cup.wall, cup.bore - cup.wall, 41)

    def _terms(self, r: ArrayLike) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """Return each term's deflection, slope, and radial, hoop and twisting curvature."""
        radii, n = np.asarray(r, dtype=float)[..., None], _POWERS
        w = (radii / self.cup.radius) ** n
        bend = w / radii**2
        return w, n * w / radii, n * (n - 1) * bend, (n - 4) * bend, 2 * (n - 1) * bend

    @cached_property
    def constants(self) -> Floats:
        """The four amplitudes, from the clamp and from the shell.

        A cone of slope ψ warps its end by Rψ/4 and turns it by ψ. The plate's moment turns the
        shell's edge back, against a spring of 2βD.
        """
        cup = self.cup
        cone = self.deflection / (cup.mid_ring + cup.wall / 2)
        w, slope, radial, hoop, _ = self._terms(cup.radius)
        turn = slope + (radial + cup.poisson * hoop) / (2 * cup.shell.decay)
        rows = [*self._terms(cup.radius / 2)[:2], w, turn]
        return np.linalg.solve(np.array(rows), [0, 0, cup.radius * cone / 4, cone])

    def stresses(self, r: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """Return the amplitudes on a face: radial and hoop of cos 2φ, and shear of sin 2φ."""
        cup, nu = self.cup, self.cup.poisson
        radial, hoop, twist = (term @ self.constants for term in self._terms(r)[2:])
        modulus = 6 * cup.shell.rigidity / cup.wall**2
        return (
            modulus * (radial + nu * hoop),
            modulus * (hoop + nu * radial),
            modulus * (1 - nu) * twist,
        )

    def torque_shear(self, torque: float, r: Floats) -> Floats:
        """The shear in the plate's plane, T/(2πr²h)."""
        return abs(torque) / (2 * math.pi * r**2 * self.cup.wall)

    def von_mises(self, torque: float) -> float:
        """Return the greatest on either face and all round, between the `clear_radii`."""
        r, phases = self.clear_radii, np.linspace(0, math.pi / 2, 181)[:, None]
        radial, hoop, twist = self.stresses(r)
        normal = (radial**2 - radial * hoop + hoop**2) * np.cos(phases) ** 2
        shear = self.torque_shear(torque, r) + np.abs(twist) * np.sin(phases)
        return math.sqrt((normal + 3 * shear**2).max()) if r[0] < r[-1] else math.nan
