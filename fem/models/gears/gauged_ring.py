"""A whole gear, and what gauges in one fillet read under forces on any of its flanks.

By reciprocity, a gauge reads under a unit force what that flank moves under the gauge's own
pattern of forces. Lengths are in modules and Young's modulus is 1, as stresses do not depend on it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline

from ....meshes.generate.graded import graded_line, mirrored, with_midpoints
from ....meshes.generate.lobatto import Line
from ....meshes.mesh import Floats, Mesh
from ....meshes.shapes.gauged_gear import GaugedGear
from ....meshes.shapes.pitch import side_directions, swept
from ...assembly import Body, Support
from ...mechanics.kinematics import PlaneStrain, Solid
from ...mechanics.loads import rows_along
from ...mechanics.materials import Elastic
from ...solving.cyclic import Ring, close_ring
from ...views.paraview import NodalFields, fields_from

REACH = 2  # teeth on each side of the gauged one whose loads are followed


@dataclass(frozen=True)
class GaugedRing:
    """A gear with no face width is in plane strain."""

    gear: GaugedGear
    poisson: float
    level: int

    @property
    def coarseness(self) -> float:
        return 1.3 / 1.5**self.level

    @cached_property
    def side(self) -> Floats:
        """Element ends from mid-gap to the tip, closest at the gauge."""
        pitch, gauge = self.gear.pitch, self.gear.gauge
        breaks = sorted([*pitch.fillet_ends(100.0), gauge, pitch.tooth.length])
        return graded_line(breaks, lambda s: self.coarseness * (0.066 + 0.6 * np.abs(s - gauge)))

    @property
    def flank(self) -> Floats:
        return self.side[self.side >= self.gear.pitch.foot]

    @cached_property
    def face(self) -> Floats:
        """Element ends along z, finer toward the free ends."""
        half = self.gear.face_width / 2
        largest = max(1.5, half / 6)
        ends = graded_line(
            [0, half], lambda z: 1.3 * self.coarseness * np.minimum(0.5 + (half - z), largest)
        )
        return mirrored(ends, ends)[0]

    @property
    def layers(self) -> Floats:
        return with_midpoints(self.face) if self.gear.face_width else np.zeros(1)

    @cached_property
    def body(self) -> Body:
        pitch = self.gear.pitch
        rows = graded_line([0, 1], lambda depth: 2.2 * self.coarseness * (0.04 + depth))
        rim = max(1, round(0.65 / self.coarseness))
        mesh = pitch.section(self.side[self.side <= pitch.foot], self.flank, rows, rim)
        if self.gear.face_width:
            mesh = swept(mesh, self.face, self.gear.twist)
        return Body("pitch", mesh, Elastic(1.0, self.poisson), (Support("held"),))

    def closed(self, loads: sparse.csr_array, reads: sparse.csr_array | None, reach: int) -> Ring:
        kinematics = Solid() if self.gear.face_width else PlaneStrain()
        teeth, fading = self.gear.teeth, self.gear.pitch.fading
        return close_ring(self.body, kinematics, teeth, loads, reads, reach=reach, fading=fading)

    @property
    def pushes(self) -> sparse.csr_array:
        """A row for each node of the flank, by (place, layer): a unit force into the tooth."""
        mesh, places = self.body.mesh, with_midpoints(self.flank)
        normals = side_directions(self.gear.pitch.tooth, places, self.layers, self.gear.twist)[0]
        return rows_along(mesh, mesh.groups["flank"], -normals.reshape(-1, 3)[:, : mesh.dimension])

    def spread(self, rolls: Floats, z: Floats) -> Floats:
        """Return (force, node of the flank): how its nodes share unit forces at these places."""
        across = Line(self.flank).values(self.gear.places(rolls))
        along = Line(self.face).values(z) if self.gear.face_width else np.ones((len(rolls), 1))
        return (across[:, :, None] * along[:, None]).reshape(len(rolls), -1)


def stresses_per_force(
    ring: GaugedRing, gauges: Floats, rolls: Floats, z: Floats, offset: int = 0
) -> Floats:
    """Return (gauge, force): the stresses under unit forces on the tooth that is so far ahead."""
    at_layers = _response(ring)[:, REACH + offset] @ ring.spread(rolls, z).T
    return np.asarray(CubicSpline(ring.layers, at_layers)(gauges))


def plane_stresses(ring: GaugedRing, heights: Floats) -> Floats:
    """Return the gauge stress of the virtual spur gear, under unit line loads at these heights."""
    plane = GaugedRing(ring.gear.virtual, ring.poisson, ring.level)
    rolls = np.array([plane.gear.roll_at(height) for height in heights])
    return plane.spread(rolls, 0 * rolls) @ _response(plane)[0, REACH]


def loaded_teeth(ring: GaugedRing, forces: Floats) -> list[NodalFields]:
    """Return the fields of the teeth from −REACH on, under forces (tooth, node of its flank)."""
    closed = ring.closed(sparse.csr_array(forces) @ ring.pushes, None, 2 * REACH)
    turns = 2 * np.pi / ring.gear.teeth * np.arange(-REACH, REACH + 1)
    return [
        fields_from(ring.body, Solid(), moved).turned(turn)
        for moved, turn in zip(closed.displacements(np.eye(len(forces))), turns, strict=True)
    ]


@lru_cache(maxsize=32)
def _response(ring: GaugedRing) -> Floats:
    """Return (gauge's layer, tooth from −REACH on, node of that tooth's flank)."""
    gauges = _gauge_rows(ring, ring.body.mesh)
    closed, count = ring.closed(gauges, ring.pushes, REACH), gauges.shape[0]
    # The gauged tooth stands last among the teeth behind it, and first among those ahead.
    forces = np.zeros((2, count, REACH + 1, count))
    forces[0, :, -1] = forces[1, :, 0] = np.eye(count)
    behind, ahead = closed.read(forces)
    return np.concatenate([behind[:, :-1], ahead], axis=1)


def _gauge_rows(ring: GaugedRing, mesh: Mesh) -> sparse.csr_array:
    """Return a row for each layer: the surface stress square to the tooth, from two strains."""
    layers, nu = ring.layers, ring.poisson
    middle = int(np.abs(ring.side - ring.gear.gauge).argmin())
    # Corner nodes are the most accurate, so the strain is differenced between them.
    three = slice(middle - 1, middle + 2)
    nodes = mesh.groups["fillet"].reshape(-1, len(layers))[::2][three].ravel()
    across = np.gradient(np.eye(3), ring.side[three], axis=0)[1]
    up = np.kron(across, np.eye(len(layers))).astype(float)
    points = mesh.points[nodes]

    def stretch(slopes: Floats) -> Floats:
        """The strain along the line on which `slopes` differentiates, as (layer, node, axis)."""
        tangents = slopes @ points
        return slopes[:, :, None] * (tangents / (tangents**2).sum(axis=1, keepdims=True))[:, None]

    if len(layers) == 1:
        weights = stretch(up)
    else:
        by_layer = CubicSpline(layers, np.eye(len(layers)))(layers, 1)
        along = np.kron([0, 1, 0], by_layer).astype(float)
        helix, profile = along @ points, up @ points
        lean = (helix * profile).sum(axis=1, keepdims=True) / (helix**2).sum(axis=1, keepdims=True)
        weights = stretch(up - lean * along) + nu * stretch(along)
    each = [rows_along(mesh, nodes, axis) for axis in np.eye(mesh.dimension)]
    rows = sum(sparse.csr_array(weights[..., n]) @ own for n, own in enumerate(each))
    return sparse.csr_array(rows / (1 - nu**2))
