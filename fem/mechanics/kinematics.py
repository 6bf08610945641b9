"""How the displacements of a mesh's nodes make a strain in space, and what volume a cell has.

Tensors are always 3 × 3. Their first axes are the mesh's own; in a plane mesh the third is the
thickness, or the hoop direction of a revolved body.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...meshes.mesh import Floats
from .materials import Elastic


@dataclass(frozen=True)
class Kinematics:
    """What the kinds below share. A kind says where it differs from a body in space."""

    @property
    def components(self) -> int:
        """The displacements of a node."""
        return 3

    @property
    def length_power(self) -> int:
        """A body's stiffness grows as this power of its size."""
        return 1

    @property
    def stressed(self) -> Floats:
        """The stress tensor of a unit tension on every axis that can carry one."""
        return np.eye(3)

    def lame(self, material: Elastic) -> tuple[float, float]:
        """Split Lamé's constant into the part that is safe, and the part that would lock."""
        return material.lame - material.locking, material.locking

    def rigidly(self, motion: Floats) -> Floats:
        """Return a drive's motion (node, axis) as displacements (node, component)."""
        return np.pad(motion, ((0, 0), (0, self.components - motion.shape[1])))

    def measure(self, places: Floats) -> Floats:
        """Return the factor from the mesh's own area or volume to the body's, at (..., axis)."""
        return np.ones(places.shape[:-1])

    def rates(self, gradients: Floats, values: Floats, nodes: Floats) -> Floats:
        """Return (cell, point, rate, node): all that the strain needs of each shape function."""
        return gradients

    def terms(self) -> Floats:
        """Return (3, 3, component, rate): each rate's share of the displacement gradient."""
        axes = np.eye(3, self.components)
        return np.einsum("ia,jb->ijab", axes, axes)


@dataclass(frozen=True)
class Solid(Kinematics):
    """A body in space."""


@dataclass(frozen=True)
class PlaneStrain(Kinematics):
    """A slice of a long body. Forces are for a unit of thickness."""

    @property
    def components(self) -> int:
        return 2

    @property
    def length_power(self) -> int:
        return 0


@dataclass(frozen=True)
class PlaneStress(PlaneStrain):
    """A thin plate with free faces. Forces are for a unit of thickness."""

    @property
    def stressed(self) -> Floats:
        return np.diag([1.0, 1.0, 0.0])

    def lame(self, material: Elastic) -> tuple[float, float]:
        return 2 * material.shear * material.poisson / (1 - material.poisson), 0.0


@dataclass(frozen=True)
class Antiplane(Kinematics):
    """A slice of a long body that moves only along its length, and so only shears.

    That is a node's one displacement, which a `Support` holds unless it is given directions.
    """

    @property
    def components(self) -> int:
        return 1

    @property
    def length_power(self) -> int:
        return 0

    def lame(self, material: Elastic) -> tuple[float, float]:
        return 0.0, 0.0

    def terms(self) -> Floats:
        terms = np.zeros((3, 3, 1, 2))
        terms[2, :2, 0] = np.eye(2)
        return terms


@dataclass(frozen=True)
class Revolved(Kinematics):
    """A body of revolution about the mesh's `axis`. Forces are totals round the ring.

    With harmonic n, the displacements in the section vary as cos nφ and that round the axis as
    sin nφ. Harmonic 0 is axisymmetry, and has the third displacement only with `torsion`.
    """

    harmonic: int = 0
    torsion: bool = False
    axis: int = 1

    @property
    def components(self) -> int:
        return 3 if self.harmonic or self.torsion else 2

    def measure(self, places: Floats) -> Floats:
        return 2 * math.pi * places[..., 1 - self.axis]

    def rates(self, gradients: Floats, values: Floats, nodes: Floats) -> Floats:
        """The two slopes, then the value over the radius."""
        radii = nodes[..., 1 - self.axis] @ values.T
        return np.concatenate([gradients, (values / radii[..., None])[:, :, None]], axis=2)

    def terms(self) -> Floats:
        n, radial, hoop = self.harmonic, 1 - self.axis, 2
        terms = np.einsum("ia,jb->ijab", np.eye(3), np.diag([1.0, 1.0, 0.0]))
        terms[:, hoop, :, 2] = np.diag([-n, -n, n])
        terms[radial, hoop, hoop, 2], terms[hoop, hoop, radial, 2] = -1, 1
        return terms[:, :, : self.components]
