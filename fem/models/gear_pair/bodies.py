"""Each gear's compliance: a coarse solid ring, less its own section, plus a fine section.

All is at unit modulus, and none of it depends on a modification or a position. Only the fine
section depends on the torque, through the width of its cells.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ....meshes.generate.graded import with_midpoints
from ....meshes.generate.lobatto import Line, gauss
from ....meshes.mesh import Floats, Mesh
from ....meshes.shapes.pitch import Pitch, side_directions, swept
from ...assembly import Body, Support
from ...mechanics.kinematics import PlaneStrain, Solid
from ...mechanics.loads import rows_along
from ...mechanics.materials import Elastic
from ...memo import shared
from ...probes.fillet import largest_principal, surface_stress
from ...probes.peaks import summits
from ...solution import OutOfBudget
from ...solving.cyclic import Ring, close_ring
from ...solving.mirrored import MirroredRing, close_mirrored_ring
from .flanks import Flanks

RATIO = math.sqrt(2)
TRIAL_DEPTHS = np.array([0.1, 0.3, 0.5, 0.65, 0.8])  # of loads, as shares of the flank
_MOST_ROWS = 7500  # of one solid pitch, whose dense compliance then needs about 2 GB to find


@dataclass(frozen=True)
class Gear:
    """One gear on one level. With `held_ends` its end faces cannot move along the axis."""

    flanks: Flanks
    number: int
    poisson: float
    level: int
    plain: bool = False
    held_ends: bool = False

    @cached_property
    def pitch(self) -> Pitch:
        drawing = self.flanks.drawing
        return Pitch(drawing.generated[self.number], drawing.held_radius(self.number))

    def count(self, on_level_2: float) -> int:
        return max(1, round(on_level_2 * RATIO ** (self.level - 2)))

    @cached_property
    def face(self) -> Line:
        """Its elements are shorter toward the free ends, and follow the slant of a contact line."""
        flanks = self.flanks
        modules = flanks.width / flanks.drawing.tool.module
        overlap = abs(flanks.lead) * flanks.width / flanks.base_pitch
        half = max(3.6 + modules / 7, 2.5 + 3 * overlap)
        even = np.linspace(-1, 1, 2 * self.count(half) + 1)
        crowding = min(modules / 12, 0.9) / (1 + overlap / 8)
        bent = (1 - crowding) * even + crowding * np.sin(np.pi / 2 * even)
        return Line(flanks.width / 2 * (bent - bent[::-1]) / 2)

    @cached_property
    def flank(self) -> Line:
        """The coarse elements, by the tooth's arc length."""
        return Line(np.linspace(self.pitch.foot, self.pitch.tooth.length, self.count(7.2) + 1))

    @cached_property
    def fillet(self) -> Floats:
        """Only the pinion's stress is read, so the wheel's fillet is the coarser."""
        return self.pitch.fillet_ends((1.7 if self.number else 1.1) * RATIO ** (-0.8 * self.level))

    @cached_property
    def section(self) -> Mesh:
        count, first = self.count(3.1), 0.33 / RATIO**self.level
        rows = np.linspace(0, 1, count + 1) ** math.log(1 / first, count)
        return self.pitch.section(self.fillet, self.flank.ends, rows, self.count(self._rim))

    @property
    def _rim(self) -> float:
        """How many elements the rim needs under the tooth's rows, on level 2."""
        root, held = self.pitch.tooth.radius(0), self.pitch.held_radius
        return 1.3 * math.log(1 + root * math.log(root / held) / (0.45 * self.pitch.height))

    def spread(self, depths: Floats) -> Floats:
        """Return (..., flank node): the shares of a force that is spread over one coarse element.

        The coarse mesh's local error is then the same wherever the force acts, and so cancels.
        """
        ends, size = self.flank.ends, self.flank.sizes[0]
        middles = (ends[-1] - depths.ravel()).clip(ends[0], ends[-1])
        half = np.minimum(middles - ends[0], ends[-1] - middles).clip(1e-9 * size, size / 2)
        joint = ends[0] + size * np.rint((middles - ends[0]) / size)
        marks = np.array(
            [middles - half, joint.clip(middles - half, middles + half), middles + half]
        )
        shares = np.zeros((len(middles), len(self.flank.nodes)))
        for start, length in zip(marks, np.diff(marks, axis=0), strict=False):
            for place, weight in zip(*gauss(2), strict=True):
                values = self.flank.values(start + place * length)
                shares += (weight * length / (2 * half))[:, None] * values
        return shares.reshape(*depths.shape, -1)

    def body(self, mesh: Mesh) -> Body:
        ends = [Support("ends", "z")] * (self.held_ends and mesh.dimension == 3)
        return Body("pitch", mesh, Elastic(1.0, self.poisson), (Support("held"), *ends))

    def ring(
        self, mesh: Mesh, loads: sparse.csr_array, gauges: sparse.csr_array | None = None
    ) -> Ring | MirroredRing:
        """Close a section, in which only a tooth's own compliance is wanted, or a solid pitch."""
        body, teeth = self.body(mesh), self.pitch.tooth.teeth
        options: dict[str, Any] = {"fading": self.pitch.fading, "plain": self.plain}
        if mesh.dimension == 2:
            return close_ring(body, PlaneStrain(), teeth, loads, gauges, reach=0, **options)
        options["reach"] = self.flanks.reach
        if self.flanks.lead:
            return close_ring(body, Solid(), teeth, loads, gauges, **options)
        return close_mirrored_ring(body, teeth, loads, gauges, **options)

    def normal_rows(self, section: Mesh, flank: Floats) -> sparse.csr_array:
        normals = self.pitch.tooth.normal(with_midpoints(flank))
        return rows_along(section, section.groups["flank"], normals)


@dataclass(frozen=True, eq=False)
class SolidGear:
    """A gear's solid ring. Its gauges are the motions of the pinion's fillet.

    Its load rows are (probe, layer). The probes are the flank's normals, and then the tangents at
    its foot and at its tip, since a corner presses along its mate's normal.

    Attributes:
        own: The compliance of one tooth, less that of its section within each layer.
        gains: The root stress of a fine section over that of this one, at the `TRIAL_DEPTHS`.
    """

    gear: Gear
    body: Body
    ring: Ring | MirroredRing
    own: Floats
    gains: Floats

    @property
    def nbytes(self) -> int:
        return self.ring.nbytes + self.own.nbytes

    def between(self, pairs: int) -> Floats:
        """Return how the tooth so many pairs ahead moves under forces on another."""
        return self.ring.between((-1) ** self.gear.number * pairs) if pairs else self.own

    def root_stresses(self, forces: Floats) -> tuple[Floats, Floats]:
        """Return places in the pinion's fillet, and (..., pair, layer, place): its tension there.

        The forces are (..., pair, load row).
        """
        gear, mesh = self.gear, self.body.mesh
        points = mesh.points[mesh.groups["fillet"]].reshape(-1, len(gear.face.nodes), 3)
        moved = self.ring.read(-forces).reshape(*forces.shape[:-1], *points.shape)
        unit = Elastic(1.0, gear.poisson)
        places, stresses = surface_stress(gear.fillet, gear.face.ends, points, moved, unit)
        return places, largest_principal(stresses).swapaxes(-1, -2)


@shared(megabytes=900)
def solid_gear(gear: Gear) -> SolidGear:
    twist, face, groups = gear.flanks.twist(gear.number), gear.face, gear.section.groups
    read = (
        len(groups["flank"]) + 2 * len(groups["left"]) + len(groups["fillet"]) * (not gear.number)
    )
    if 3 * read * len(face.nodes) > _MOST_ROWS * (1 if twist else 2):
        raise OutOfBudget("a finer mesh of these teeth would need over 2 GB")
    mesh = swept(gear.section, face.ends, twist)
    normals, tangents = side_directions(gear.pitch.tooth, gear.flank.nodes, face.nodes, twist)
    nodes = mesh.groups["flank"].reshape(normals.shape[:2])
    probes = np.concatenate([normals, tangents[[0, -1]]]).reshape(-1, 3)
    loads = rows_along(mesh, np.append(nodes, nodes[[0, -1]]), probes)
    ring = gear.ring(mesh, loads, None if gear.number else _motions(mesh))

    plane = gear.ring(gear.section, gear.normal_rows(gear.section, gear.flank.ends)).between(0)
    within = np.kron(np.pad(plane, (0, 2)), np.diag(gear.flanks.slant / face.weights))
    gains = np.empty(0) if gear.number else _root_gains(gear)
    return SolidGear(gear, gear.body(mesh), ring, ring.between(0) - within, gains)


@shared(megabytes=100)
def fine_cells(gear: Gear, cell: float) -> Floats:
    """Return the plane compliance of cells of even pressure, one element each, from the tip on."""
    pitch = gear.pitch
    count = round((pitch.tooth.length - pitch.foot) / cell)
    flank = np.append(pitch.foot, pitch.tooth.length - cell * np.arange(count)[::-1])
    first = min(2 * cell / pitch.height, 0.1)
    rows = np.append(0, np.geomspace(first, 1, math.ceil(math.log(1 / first, 2.2)) + 1))
    finer = replace(gear, level=gear.level + 1)
    section = pitch.section(finer.fillet, flank, rows, finer.count(2 * gear._rim))
    simpson = np.tile([1 / 6, 4 / 6, 1 / 6], count), Line(flank).cells[::-1].ravel()
    means = sparse.csr_array((*simpson, 3 * np.arange(count + 1)))
    return gear.ring(section, means @ gear.normal_rows(section, flank)).between(0)


def _motions(mesh: Mesh) -> sparse.csr_array:
    """Rows that read each displacement of the fillet."""
    nodes, axes = mesh.groups["fillet"], np.eye(mesh.dimension)
    return rows_along(mesh, np.repeat(nodes, len(axes)), np.tile(axes, (len(nodes), 1)))


def _root_gains(gear: Gear) -> Floats:
    fine = replace(gear, level=gear.level + 4, plain=False)
    return _plane_root_stresses(fine) / _plane_root_stresses(gear)


def _plane_root_stresses(gear: Gear) -> Floats:
    """Return the largest under a unit load at each of the trial depths."""
    section, flank = gear.section, gear.flank
    depths = np.ptp(flank.ends) * TRIAL_DEPTHS
    loads = sparse.csr_array(gear.spread(depths)) @ gear.normal_rows(section, flank.ends)
    moved = gear.ring(section, loads, _motions(section)).read(-np.eye(len(depths))[:, None])
    # The section stands for one element of a long tooth.
    points = swept(section, np.arange(2.0)).points.reshape(-1, 3, 3)[section.groups["fillet"]]
    moved = np.pad(moved.reshape(len(depths), -1, 1, 2), [(0, 0)] * 3 + [(0, 1)]).repeat(3, axis=2)
    unit = Elastic(1.0, gear.poisson)
    places, stresses = surface_stress(gear.fillet, np.arange(2.0), points, moved, unit)
    return summits(places, stresses[0, ..., 1])
