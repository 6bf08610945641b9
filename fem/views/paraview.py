"""The one exporter: solved bodies as fields at their nodes, and as a mesh for ParaView."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...meshes.mesh import Floats, Mesh
from ...meshes.shapes.pitch import turned
from ..assembly import Body
from ..mechanics.continuum import Continuum
from ..mechanics.kinematics import Kinematics
from ..probes.stress import nodal_stress, recover, sample_points, von_mises
from ..state import State

if TYPE_CHECKING:
    import meshio


@dataclass(frozen=True, eq=False)
class NodalFields:
    """A body with, at each node, its displacement, stress tensor and contact pressure."""

    mesh: Mesh
    displacement: Floats
    stress: Floats
    pressure: Floats

    def times(self, factor: float) -> NodalFields:
        """Return the fields under a load that is so many times as large."""
        fields = self.displacement, self.stress, self.pressure
        return NodalFields(self.mesh, *(factor * values for values in fields))

    def turned(self, angle: float) -> NodalFields:
        """Return the body turned clockwise about z, as a pitch of a ring is."""
        axes = turned(np.eye(3), angle)
        mesh = self.mesh.moved(turned(self.mesh.points, angle))
        stress = axes.T @ self.stress @ axes
        return NodalFields(mesh, turned(self.displacement, angle), stress, self.pressure)


def nodal_pressure(state: State, body: str) -> Floats:
    """Return the contact pressure at each node of a body, from all its contacts."""
    pressure = np.zeros(len(state.assembly.body(body).mesh.points))
    for contact in state.contacts:
        for side, face in enumerate(contact.faces):
            if face.body == body:
                pressure += contact.interface.nodal_pressure(side, contact.forces, len(pressure))
    return pressure


def fields_of(state: State) -> list[NodalFields]:
    """Return the fields of each body, as far as it is modelled."""
    return [
        NodalFields(
            body.mesh,
            state.displacement(body.name),
            nodal_stress(state, body.name),
            nodal_pressure(state, body.name),
        )
        for body in state.assembly.bodies
    ]


def fields_from(body: Body, kinematics: Kinematics, displacement: Floats) -> NodalFields:
    """Return the fields of a body whose displacement is known, with no contact pressure."""
    mesh, cells = body.mesh, np.arange(len(body.mesh.cells))
    stress = np.zeros((len(mesh.points), 3, 3))
    if not body.rigid:
        continuum = Continuum(mesh, kinematics, body.regions)
        samples = continuum.stresses(displacement, cells, sample_points(mesh.kind))
        stress = recover(mesh, cells, samples)
    return NodalFields(mesh, displacement, stress, np.zeros(len(mesh.points)))


def paraview_mesh(bodies: Sequence[NodalFields]) -> meshio.Mesh:
    """Join the bodies, unmerged. Stress is in ParaView's order: xx, yy, zz, xy, yz, xz."""
    import meshio

    def in_space(vectors: Floats) -> Floats:
        return np.pad(vectors, ((0, 0), (0, 3 - vectors.shape[1])))

    starts = np.cumsum([0] + [len(body.mesh.points) for body in bodies[:-1]])
    stress = np.concatenate([body.stress for body in bodies])
    return meshio.Mesh(
        np.concatenate([in_space(body.mesh.points) for body in bodies]),
        [(b.mesh.kind, b.mesh.cells + start) for b, start in zip(bodies, starts, strict=True)],
        point_data={
            "displacement": np.concatenate([in_space(body.displacement) for body in bodies]),
            "stress": stress[:, (0, 1, 2, 0, 1, 0), (0, 1, 2, 1, 2, 2)],
            "von_mises": von_mises(stress),
            "pressure": np.concatenate([body.pressure for body in bodies]),
        },
        cell_data={"body": [np.full(len(b.mesh.cells), n) for n, b in enumerate(bodies, 1)]},
    )
