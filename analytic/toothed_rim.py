"""The root of a wave gear's toothed rim, as a smooth ring times factors. Units: mm, N and MPa."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .cup import BentCup, Floats, meridian


class ToothFactors(NamedTuple):
    """What the teeth multiply: the bending rigidity, and the nominal bending and shear stress."""

    stiffening: float
    concentration: float
    shear_concentration: float


SMOOTH = ToothFactors(1.0, 1.0, 1.0)
HANDBOOK = ToothFactors(1.4, 1.9, 1.425)
"""The middles of ranges that are recalled from handbooks, and were not checked against one.

For narrow gaps they are 1.35 to 1.5, 1.8 to 2, and 0.7 to 0.8 of the last.
"""


def wave_curvature(deflection: float, radius: float) -> float:
    """The amplitude of the change of curvature of a ring that deflects by w₀ cos 2φ."""
    return 3 * deflection / radius**2


def root_stress(factors: ToothFactors, young: float, thickness: float, curvature: float) -> float:
    """The amplitude. A generator imposes a curvature and not a moment, so both factors act."""
    return factors.stiffening * factors.concentration * young * thickness * curvature / 2


def root_shear(factors: ToothFactors, torque: float, radius: float, thickness: float) -> float:
    """Bredt's shear stress of a torque that is spread evenly, times its factor."""
    return factors.shear_concentration * abs(torque) / (2 * math.pi * radius**2 * thickness)


def fatigue_margin(stress: ArrayLike, shear: ArrayLike, limit: float) -> float:
    """Return the least n = n_σ n_τ/√(n_σ² + n_τ²) over some places, or NaN if none is stressed.

    The rule is eq. 31 of online article 1072 of the Vestnik of Bauman MSTU, Mechanical Engineering
    series. Ours are n_σ = σ₋₁/σ for a reversed amplitude σ, and n_τ = (σ₋₁/√3)/(τ/2) for a shear
    that pulsates from zero to τ. They assume full notch sensitivity and no effect of mean stress.
    """
    most = float(np.hypot(stress, math.sqrt(3) / 2 * np.asarray(shear)).max())
    return limit / most if most else math.nan


def von_mises_amplitude(first: Floats, second: Floats, twist: ArrayLike) -> Floats:
    """The greatest round a wave, of two normal stresses in cos 2φ and a shear in sin 2φ."""
    return np.sqrt(np.maximum(first**2 - first * second + second**2, 3 * np.square(twist)))


def shell_amplitude(bent: BentCup) -> float:
    """The wave's greatest von Mises stress on the shell's faces, from its middle to the ring."""
    shell = bent.cup.shell
    wall = bent.stress(shell, meridian(shell, shell.end / 2))
    faces = (
        von_mises_amplitude(wall.axial_bending, wall.hoop_bending + membrane, wall.twist)
        for membrane in (wall.hoop_membrane, -wall.hoop_membrane)
    )
    return float(max(face.max() for face in faces))
