"""A whole flexible wheel: a cup whose smooth ring is as rigid as the toothed rim."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ....meshes.mesh import Floats, Ints
from ....meshes.shapes.cup import CupShape
from ...mechanics.materials import Elastic
from ...probes.stress import von_mises
from ...solution import Curve
from .cup import LoadedCup
from .cup_harmonic import under_torque, under_wave
from .cup_response import PHI, Z

_AXIS_AND_NODE = np.array([0.0, math.pi / 4])  # The wave's von Mises stress peaks at one of them.


@dataclass(frozen=True)
class Wheel:
    """The stresses of the wave and of an even torque, kept apart, as they cycle differently."""

    cup: LoadedCup

    @classmethod
    def of(
        cls,
        shape: CupShape,
        material: Elastic,
        loads: tuple[float, float],
        level: int,
        plain: bool,
    ) -> Wheel:
        """`loads` are the deflection at mid-ring and the torque."""
        twist = partial(under_torque, shape, material, level, 0.0, plain)
        return cls(LoadedCup(under_wave(shape, material, level, plain), twist, *loads, 0.0))

    @property
    def rim_face(self) -> tuple[float, float]:
        """The wave's largest hoop stress and largest twisting shear on the ring's outer face.

        Both are for a unit deflection. The deflection alone does not give the first: a wide ring
        cannot curl across its width as a narrow one does, and its edges carry a hoop force.
        """
        section, wave = self.cup.section, self.cup.wave
        face = section.outside[section.index(section.shape.length) :]
        axis, node = np.abs(wave.stress_at(_AXIS_AND_NODE, face))
        deflection = wave.deflection(section.index(section.shape.probes[2]))
        return axis[:, PHI, PHI].max() / deflection, node[:, PHI, Z].max() / deflection

    @property
    def junction(self) -> tuple[Floats, Floats]:
        """The `_stresses` on both faces, from mid-shell to the ring.

        The outer face ends three quarters of the way round the fillet. Beyond that lies a corner
        which only the smooth ring has, and at which no stress settles.
        """
        section, shape = self.cup.section, self.cup.section.shape
        lines = slice(section.index(shape.probes[0]), section.index(shape.length) + 1)
        end = shape.fillet_start + shape.fillet * math.sin(0.75 * shape.fillet_angle)
        z = section.stations[lines]
        inner, outer = self._stresses(section.bore[lines]), self._stresses(section.outside[lines])
        wave, shear = (
            np.append(bore, np.interp(np.minimum(z, end), z, face))
            for bore, face in zip(inner, outer, strict=True)
        )
        return wave, shear

    @property
    def diaphragm(self) -> tuple[Floats, Floats]:
        """The `_stresses` on both faces, a wall clear of the clamp and of the shell."""
        return self._stresses(self.cup.section.diaphragm_faces)

    def _stresses(self, nodes: Ints) -> tuple[Floats, Floats]:
        """Return the wave's von Mises amplitude, and the torque's shear, at some nodes."""
        cup = self.cup
        wave = cup.pressure * von_mises(cup.wave.stress_at(_AXIS_AND_NODE, nodes)).max(axis=0)
        if not cup.torque:
            return wave, 0 * wave
        twist = von_mises(cup.twist().stress_at(np.zeros(1), nodes))[0]
        return wave, abs(cup.torque) * twist / math.sqrt(3)

    def pictures(self) -> list[Curve]:
        """Draw the stresses from the diaphragm's hub, over the outer faces, to the rim."""
        section, shape = self.cup.section, self.cup.section.shape
        z, r = section.mesh.points.T
        plate = section.diaphragm_faces[z[section.diaphragm_faces] < -shape.wall / 2]
        shell = section.outside[section.index(shape.wall) : section.index(shape.length)]
        nodes = np.append(plate[r[plate].argsort()], shell)
        along = np.where(z[nodes] < 0, r[nodes] - shape.radius, z[nodes])
        title = "Stress in the diaphragm (left of zero) and in the shell"
        axes = "from their corner [mm]", "outer face [MPa]"
        x, wave, shear = np.insert([along, *self._stresses(nodes)], len(plate), np.nan, axis=1)
        return [
            Curve(title, *axes, x, wave, "wave, von Mises amplitude"),
            Curve(title, *axes, x, shear, "torque, shear"),
        ]
