"""The quantities of a flexspline cup, from any model's responses to the wave and the torque."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....meshes.mesh import Floats, Ints
from ....meshes.shapes.cup import CupSection
from ...probes.stress import (
    von_mises,
)
from .cup_response import PHI, R, Response, Z


@dataclass(frozen=True)
class LoadedCup:
    """The two unit responses, superposed. The torque's is solved only if it is needed.

    `zone` is the half-angle of the two mesh zones, which lie on the major axis; 0 means uniform.
    """

    wave: Response
    twist: Callable[[], Response]
    deflection: float
    torque: float
    zone: float

    @property
    def section(self) -> CupSection:
        return self.wave.section

    @property
    def angles(self) -> Floats:
        """Half a turn about the major axis, in steps fine enough for any peak."""
        steps = max(90, round(15 * math.pi / self.zone)) if self.zone else 90
        return np.linspace(-math.pi / 2, math.pi / 2, 2 * steps + 1)

    @cached_property
    def pressure(self) -> float:
        """The amplitude of the generator's pressure that gives the deflection at mid-ring."""
        mid_ring = self.section.index(self.section.shape.probes[2])
        return self.deflection / self.wave.deflection(mid_ring)

    def values(self) -> dict[str, float | Callable[[], float]]:
        shell, junction, ring = (
            self.bending(self.section.index(z)) for z in self.section.shape.probes
        )
        return {
            "generator_pressure": self.pressure,
            "shell_hoop_bending": float(shell[PHI, PHI]),
            "ring_hoop_bending": float(ring[PHI, PHI]),
            "junction_moment": self.pressure * self.wave.junction_moment(),
            "junction_axial_bending": float(junction[Z, Z]),
            "junction_hoop_bending": float(junction[PHI, PHI]),
            "fillet_stress": self.fillet_stress(),
            "torque_shear": self.torque_shear,
            "peak_von_mises": self.peak_von_mises,
            **(
                {"diaphragm_stress": self.diaphragm_stress}
                if self.section.shape.clear_radii
                else {}
            ),
        }

    def bending(self, line: int) -> Floats:
        """The wave's bending stress tensor on a line through the wall, on the major axis."""
        return self.pressure * self.wave.linearised(line, np.zeros(1))[1, 0]

    def fillet_stress(self) -> float:
        """The wave's largest stress along the fillet's surface, or in a sharp step's corner."""
        section, shape = self.section, self.section.shape
        if shape.sharp:
            return self.pressure * float(self.wave.nodal_stress[0, self._corner()[0], Z, Z])
        arc = slice(section.index(shape.fillet_start), section.index(shape.length) + 1)
        sines = (section.stations[arc] - shape.fillet_start) / (shape.fillet or 1)
        tangents = np.zeros((len(sines), 3))
        tangents[:, R], tangents[:, Z] = sines, np.sqrt(np.maximum(1 - sines**2, 0))
        tensors = self.wave.nodal_stress[0, section.outside[arc]]
        along = np.einsum("ni,nij,nj->n", tangents, tensors, tangents)
        return self.pressure * float(along[np.abs(along).argmax()])

    def torque_shear(self) -> float:
        """The torque's membrane shear at mid-shell, where it is greatest around the cup."""
        if not self.torque:
            return 0.0
        line = self.section.index(self.section.shape.probes[0])
        return self.torque * float(self.twist().linearised(line, self.angles)[0, :, PHI, Z].max())

    def peak_von_mises(self) -> float:
        """The greatest over the faces, from mid-shell to the open end, and all round.

        A sharp step's peak is in its corner, even on a mesh too coarse to show it there.
        """
        nodes = self._corner() if self.section.shape.sharp else self.faces()
        return float(von_mises(self.stress_at(self.angles, nodes)).max())

    def diaphragm_stress(self) -> float:
        """The greatest von Mises stress on the diaphragm's faces, clear of its singular edges."""
        return float(von_mises(self.stress_at(self.angles, self.section.diaphragm_faces)).max())

    def stress_at(self, angles: Floats, nodes: Ints | slice = slice(None)) -> Floats:
        """Return (angle, node, 3, 3) under both loads."""
        stress = self.pressure * self.wave.stress_at(angles, nodes)
        return (
            stress + self.torque * self.twist().stress_at(angles, nodes) if self.torque else stress
        )

    def displacement_at(self, angles: Floats) -> Floats:
        """Return (angle, node, 3) under both loads."""
        motion = self.pressure * self.wave.displacement_at(angles)
        return (
            motion + self.torque * self.twist().displacement_at(angles) if self.torque else motion
        )

    def _corner(self) -> Ints:
        shape, points = self.section.shape, self.section.mesh.points
        distances = np.abs(points - (shape.length, shape.bore + shape.wall)).sum(axis=1)
        return distances.argmin(keepdims=True)

    def faces(self) -> Ints:
        """The nodes of the bore and the outside, from mid-shell to the open end."""
        section, shape = self.section, self.section.shape
        middle, clear = map(section.index, shape.probes[:2])
        bore = section.bore
        if self.zone and self.torque:  # where the held bore ends, the support itself is singular
            bore = np.delete(bore, slice(clear + 1, section.index(shape.ring_edge)))
        return np.concatenate([bore[middle:], section.outside[middle:]])
