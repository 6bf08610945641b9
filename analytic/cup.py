"""A flexspline cup by classical shell theory. Units: mm, N, MPa and rad.

The shell and its ring cone without stretching (Flügge, Stresses in Shells, inextensional
deformation of cylinders). The edge effect of a cylinder (Timoshenko and Woinowsky-Krieger, Theory
of Plates and Shells, ch. 15) then joins the two. Values are amplitudes of cos 2φ, z runs from the
diaphragm, w is outward, and a positive moment stretches the outer face.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .ring import Ring, ring_under_waves

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Tube:
    """A thin cylinder of mid-radius `radius`, from z = `start` to `end`."""

    radius: float
    thickness: float
    start: float
    end: float
    young: float
    poisson: float

    @property
    def rigidity(self) -> float:
        return self.young * self.thickness**3 / (12 * (1 - self.poisson**2))

    @property
    def decay(self) -> float:
        """The decay constant β in 1/mm: an edge effect falls as exp(−β × distance)."""
        return (3 * (1 - self.poisson**2)) ** 0.25 / math.sqrt(self.radius * self.thickness)

    def edge_waves(self, z: Floats, order: int) -> Floats:
        """Return the derivative of this order in z of the four edge-effect solutions.

        They are exp(−βx) cos βx and exp(−βx) sin βx, with x measured first from the tube's start
        and then from its end.
        """
        root = (-1 + 1j) * self.decay
        forward = root**order * np.exp(root * (z - self.start))
        backward = (-root) ** order * np.exp(root * (self.end - z))
        return np.array([forward.real, forward.imag, backward.real, backward.imag])

    def torque_shear(self, torque: float) -> float:
        """Bredt's shear stress, T/(2πR²h)."""
        return torque / (2 * math.pi * self.radius**2 * self.thickness)


@dataclass(frozen=True)
class Cup:
    """A shell on an ideal diaphragm, and at its open end a thicker ring with the same bore."""

    radius: float
    wall: float
    length: float
    ring_thickness: float
    ring_width: float
    young: float = 210_000.0
    poisson: float = 0.3

    @property
    def offset(self) -> float:
        """The radial distance from the shell's mid-surface out to the ring's."""
        return (self.ring_thickness - self.wall) / 2

    @property
    def mid_ring(self) -> float:
        return self.length + self.ring_width / 2

    @property
    def bore(self) -> float:
        return self.radius - self.wall / 2

    @property
    def shell(self) -> Tube:
        return Tube(self.radius, self.wall, 0.0, self.length, self.young, self.poisson)

    @property
    def ring(self) -> Tube:
        radius, end = self.radius + self.offset, self.length + self.ring_width
        return Tube(radius, self.ring_thickness, self.length, end, self.young, self.poisson)

    def fillet_start(self, fillet: float) -> float:
        """Return the z at which a fillet of this radius must start, to end at the ring."""
        step = min(2 * self.offset, fillet)
        return self.length - math.sqrt(max(2 * fillet * step - step**2, 0.0))

    def straightness(self, count: int = 2) -> float:
        """The deflection at mid-shell by Vlasov's semi-membrane theory, over that of a cone.

        For n waves w⁗ + 4α⁴w = 0, with α⁴ = n⁴(n² − 1)²h²/(48(1 − ν²)R⁶) and w″ = 0 at both ends.
        """
        alpha = count * math.sqrt((count**2 - 1) * self.wall / self.radius**3)
        root = (1 + 1j) * alpha / (48 * (1 - self.poisson**2)) ** 0.25
        ratio = cmath.sinh(root * self.length / 2) / cmath.sinh(root * self.mid_ring)
        return ratio.real * self.mid_ring / (self.length / 2)


@dataclass(frozen=True)
class WallStress:
    """Amplitudes along a tube. The faces carry membrane ± bending; twist goes with sin 2φ."""

    axial_bending: Floats
    hoop_bending: Floats
    hoop_membrane: Floats
    twist: float


@dataclass(frozen=True)
class BentCup:
    """A cup with two waves of amplitude `deflection` at mid-ring.

    A uniform `pressure` on the ring's bore adds to the values on the major axis. Without
    `edge_effect`, shell and ring each keep their coning state and do not quite meet.
    """

    cup: Cup
    deflection: float
    pressure: float = 0.0
    edge_effect: bool = True

    def coning(self, tube: Tube) -> float:
        """Return k, where the coning of the tube changes the hoop curvature by k z."""
        return 3 * self.deflection / (self.cup.mid_ring * tube.radius**2)

    @property
    def generator_pressure(self) -> float:
        """The amplitude of the wave generator's pressure on the ring's bore.

        It follows from the bending and twisting energy of the coning state.
        """
        cup = self.cup
        energy = 0.0
        for tube in (cup.shell, cup.ring):
            bending = (tube.end**3 - tube.start**3) / 3
            twisting = (1 - cup.poisson) * tube.radius**2 * (tube.end - tube.start) / 2
            energy += tube.rigidity * (bending + twisting) / tube.radius**3
        return 9 * self.deflection * energy / (cup.mid_ring**2 * cup.ring_width * cup.bore)

    @property
    def swelling(self) -> float:
        """The radial growth of the free ring under the uniform pressure."""
        ring = self.cup.ring
        return self.pressure * self.cup.bore * ring.radius / (ring.young * ring.thickness)

    @cached_property
    def constants(self) -> Floats:
        """The amplitudes of the shell's two edge waves and the ring's four.

        Six conditions fix them: deflection, slope, moment and Kirchhoff shear are continuous at
        the junction, and the last two vanish at the open end.
        """
        if not self.edge_effect:
            return np.zeros(6)
        cup, nu = self.cup, self.cup.poisson
        shell, ring, junction = cup.shell, cup.ring, np.array(cup.length)
        rows = []
        for order in range(4):
            left, right = (shell.rigidity, ring.rigidity) if order > 1 else (1.0, 1.0)
            shell_side = -left * shell.edge_waves(junction, order)[2:]
            rows.append([*shell_side, *right * ring.edge_waves(junction, order)])
        rows += [[0, 0, *ring.edge_waves(np.array(ring.end), order)] for order in (2, 3)]
        kink = cup.radius * cup.offset * self.coning(shell)
        jump = ring.rigidity * self.coning(ring) - shell.rigidity * self.coning(shell)
        at_junction = [
            kink * cup.length - self.swelling,
            -kink,
            nu * cup.length * jump,
            (2 - nu) * jump,
        ]
        at_end = [nu * ring.end * self.coning(ring), (2 - nu) * self.coning(ring)]
        return np.linalg.solve(np.array(rows), np.array(at_junction + at_end))

    def disturbance(self, tube: Tube, z: ArrayLike, order: int = 0) -> Floats:
        """Return the deflection that the edge effect adds to a tube, or a derivative of it in z."""
        waves = tube.edge_waves(np.asarray(z, dtype=float), order)
        return self.constants[2:] @ waves if tube.start else self.constants[:2] @ waves[2:]

    def stress(self, tube: Tube, z: ArrayLike) -> WallStress:
        """The stresses at places z on the cup's shell or ring."""
        hoop, axial = self.coning(tube) * np.asarray(z), -self.disturbance(tube, z, 2)
        stretch = self.disturbance(tube, z) + (self.swelling if tube.start else 0.0)
        modulus = 6 * tube.rigidity / tube.thickness**2
        return WallStress(
            modulus * (axial + tube.poisson * hoop),
            modulus * (hoop + tube.poisson * axial),
            tube.young * stretch / tube.radius,
            modulus * (1 - tube.poisson) * self.coning(tube) * tube.radius / 2,
        )

    @property
    def junction_moment(self) -> float:
        """The axial moment in the shell where it meets the ring, in N·mm per mm."""
        cup = self.cup
        return float(self.stress(cup.shell, cup.length).axial_bending) * cup.wall**2 / 6

    def von_mises(self, torque: float, zone: float, angles: Floats) -> Floats:
        """Return the greatest von Mises stress at each angle, from mid-shell to the open end.

        Both faces are searched. The ring gathers the torque evenly along its width. Where the
        torque enters in two zones of half-angle `zone`, the ring spreads it by hoop force, so that
        the shell still gets it evenly.
        """
        cup = self.cup
        cos, sin = np.cos(2 * angles)[:, None], np.sin(2 * angles)[:, None]
        peaks = []
        for tube in (cup.shell, cup.ring):
            z = meridian(tube, max(tube.start, cup.length / 2))
            wall = self.stress(tube, z)
            shear = tube.torque_shear(torque) * np.minimum((cup.ring.end - z) / cup.ring_width, 1)
            spread = zone_hoop_stress(cup, torque, zone, angles)[:, None] if tube.start else 0.0
            for face in (1, -1):
                axial = face * wall.axial_bending * cos
                hoop = (wall.hoop_membrane + face * wall.hoop_bending) * cos + spread
                twist = shear + face * wall.twist * sin
                peaks.append((axial**2 - axial * hoop + hoop**2 + 3 * twist**2).max(axis=1))
        return np.sqrt(np.max(peaks, axis=0))


def ring_alone(cup: Cup, deflection: float, torque: float) -> tuple[float, float, float]:
    """Return the generator pressure, hoop bending and von Mises stress of the bare ring."""
    ring = Ring(cup.ring.radius, cup.ring_thickness, cup.ring_width, cup.young, cup.poisson)
    bent = ring_under_waves(ring, deflection)
    bending, shear = bent.bending(0.0), cup.ring.torque_shear(torque)
    # A pressure p cos 2φ has the resultant 2/3 p × bore × width on half the ring.
    pressure = 1.5 * bent.force / (cup.bore * cup.ring_width)
    return pressure, bending, math.hypot(bending, math.sqrt(3) * shear)


def meridian(tube: Tube, start: float) -> Floats:
    """Return values of z from `start` to the tube's end, within reach of its edge effects."""
    reach = np.linspace(0, min(6 / tube.decay, tube.end - start), 61)
    return np.unique(np.clip(np.concatenate([start + reach, tube.end - reach]), start, tube.end))


def zone_hoop_stress(cup: Cup, torque: float, zone: float, angles: Floats) -> Floats:
    """The ring's hoop stress within ±π/2 of the centre of a cos² zone of tangential load.

    The ring alone is taken to even out the load, so this is an upper bound.
    """
    if not zone:
        return np.zeros_like(angles)
    phase = math.pi * np.clip(angles / zone, -1, 1)
    force = torque / (2 * math.pi * cup.ring.radius) * (angles - (phase + np.sin(phase)) / 2)
    return force / (cup.ring_width * cup.ring_thickness)
