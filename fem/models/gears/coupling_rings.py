"""The hub and the sleeve of a gear coupling, each condensed onto its working flanks.

Under a tilt, the tooth half a turn away is the mirror image of a tooth in y. So each ring is seen
from half of its teeth.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....meshes.generate.graded import with_midpoints
from ....meshes.generate.lobatto import Line
from ....meshes.mesh import Floats, Ints, Mesh
from ....meshes.shapes.coupling_teeth import CouplingTeeth, Fineness, half_face
from ....meshes.shapes.pitch import side_directions, swept
from ...assembly import Body, Support
from ...mechanics.loads import rows_along
from ...mechanics.materials import Elastic
from ...memo import shared
from ...solving.mirrored import MirroredRing, close_mirrored_ring

LEVELS = [
    Fineness(half_length=4, height=1, rows=2, rim=1, fillet=3.0),
    Fineness(half_length=6, height=2, rows=2, rim=1, fillet=1.4),
    Fineness(half_length=9, height=3, rows=3, rim=1, fillet=1.1),
    Fineness(half_length=14, height=4, rows=3, rim=2, fillet=0.9),
]
"""The length decides the error. Rows and rim decide the cost, and a bias covers what they leave."""


@dataclass(frozen=True, eq=False)
class SweptPitch:
    """One pitch of a ring, and the rows that read its working flank along the normal.

    `height` has the flank's elements in arc length, and `radii` its nodes, from the body's root.
    """

    mesh: Mesh
    rows: sparse.csr_array
    radii: Floats
    height: Line
    length: Line

    @classmethod
    def of(
        cls, teeth: CouplingTeeth, is_sleeve: bool, lengths: tuple[float, float], level: int
    ) -> SweptPitch:
        """`lengths` are those of its own teeth and of its mate's."""
        pitch = teeth.sleeve if is_sleeve else teeth.hub
        section, flank = teeth.section(pitch, LEVELS[level])
        face = half_face(lengths[0], min(lengths), LEVELS[level].half_length)
        face = np.append(-face[:0:-1], face)
        mesh, places = swept(section, face), with_midpoints(flank)
        normals = side_directions(pitch.tooth, places, with_midpoints(face))[0].reshape(-1, 3)
        radii = np.abs([pitch.tooth.radius(place) for place in places])
        return cls(
            mesh, rows_along(mesh, mesh.groups["flank"], normals), radii, Line(flank), Line(face)
        )

    def body(self, material: Elastic) -> Body:
        return Body("pitch", self.mesh, material, (Support("held"),))

    def ring(self, material: Elastic, teeth: int, plain: bool = False) -> MirroredRing:
        return close_mirrored_ring(self.body(material), teeth, self.rows, plain=plain)


@dataclass(frozen=True, eq=False)
class Flanks:
    """The working flanks of half a ring, at unit modulus. Nodes are (height, y), radius rising.

    Attributes:
        height: The elements along the profile, in arc length.
        length: Those along the tooth.
        blocks: For each offset, clockwise from −(half − 1) on: how a flank moves along its normal
            under unit forces on another and on the mirror image of that.
    """

    radii: Floats
    height: Line
    length: Line
    blocks: Floats
    unknowns: int

    @property
    def nbytes(self) -> int:
        return self.blocks.nbytes

    @property
    def half(self) -> int:
        return (len(self.blocks) + 1) // 2

    def toward(self, tooth: int) -> Floats:
        """Return the blocks from this tooth to each one."""
        return self.blocks[self.half - 1 - tooth :][: self.half]


@shared(megabytes=900)
def flanks_of(
    teeth: CouplingTeeth,
    is_sleeve: bool,
    lengths: tuple[float, float],
    poisson: float,
    level: int,
    plain: bool,
) -> Flanks:
    """Condense a ring. The result serves every tilt, relief, torque and modulus."""
    pitch, half = SweptPitch.of(teeth, is_sleeve, lengths, level), teeth.teeth // 2
    ring = pitch.ring(Elastic(1.0, poisson), teeth.teeth, plain)
    order = -1 if is_sleeve else 1  # A sleeve's pitches and heights count the other way.
    nodes = np.arange(pitch.rows.shape[0]).reshape(len(pitch.radii), -1)[::order]
    own, image = (np.ix_(nodes.ravel(), loaded.ravel()) for loaded in (nodes, nodes[:, ::-1]))
    blocks = np.empty((2 * half - 1, nodes.size, nodes.size))
    for offset in range(half):
        near, opposite = (ring.between(order * (offset - away)) for away in (0, half))
        blocks[half - 1 + offset] = near[own] + opposite[image]
        blocks[half - 1 - offset] = blocks[half - 1 + offset].T
    return Flanks(pitch.radii[::order], pitch.height, pitch.length, blocks, ring.unknowns)


@dataclass(frozen=True, eq=False)
class Side:
    """One ring, seen from the contact points.

    Attributes:
        readers: For each tooth, the matrix from its flank's nodes to its points.
    """

    flanks: Flanks
    young: float
    readers: list[sparse.csr_array]


@dataclass(frozen=True, eq=False)
class JointCompliance:
    """How the gaps at the points of all teeth open under forces there. It is never formed whole."""

    sides: list[Side]
    starts: Ints

    def __matmul__(self, forces: Floats) -> Floats:
        opened, by_tooth = np.zeros(len(forces)), np.split(forces, self.starts[1:-1])
        for side in self.sides:
            moved = np.zeros((side.flanks.half, side.flanks.blocks.shape[1]))
            for tooth, own in enumerate(by_tooth):
                if own.any():
                    moved += side.flanks.toward(tooth) @ (own @ side.readers[tooth])
            opened += (
                np.concatenate([r @ m for r, m in zip(side.readers, moved, strict=True)])
                / side.young
            )
        return opened

    def among(self, points: Ints) -> Floats:
        cuts = np.searchsorted(points, self.starts)
        matrix = np.zeros((len(points), len(points)))
        for side in self.sides:
            chosen = []
            for tooth, reader in enumerate(side.readers):
                part = slice(*cuts[tooth : tooth + 2])
                rows = reader[points[part] - self.starts[tooth]]
                nodes = np.unique(rows.indices)
                if len(nodes):
                    chosen.append((tooth, part, nodes, rows[:, nodes].toarray()))
            for n, (loaded, columns, from_nodes, spread) in enumerate(chosen):
                blocks = side.flanks.toward(loaded)
                for tooth, part, nodes, read in chosen[n:]:
                    block = read @ blocks[tooth].take(nodes, 0).take(from_nodes, 1) @ spread.T
                    matrix[part, columns] += block / side.young
                    matrix[columns, part] = matrix[part, columns].T
        return matrix
