"""What a model describes: bodies with their supports and loads, and the faces that may touch.

All of it is plain data, in mm, N and MPa, and it is the engine's only input. A group is a name in
a body's mesh.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..meshes.generate.surface_grid import SurfaceGrid
from ..meshes.mesh import Floats, Ints, Mesh
from ..meshes.shapes.blocks import Shape
from ..meshes.shapes.fitted import FittedFace
from ..meshes.shapes.zone import Zone
from .mechanics.continuum import Regions
from .mechanics.kinematics import Kinematics
from .mechanics.materials import Elastic


@dataclass(frozen=True)
class Support:
    """Holds a group of nodes along some axes. In a revolved body, z is the hoop direction.

    A plane of symmetry holds the axis across it, and a plane of antisymmetry the others.
    """

    group: str
    directions: str = "xyz"


@dataclass(frozen=True)
class Traction:
    """A force for each unit of area on a group of faces.

    `stress` gives it as (point, component), from the points' places and outward normals.
    """

    group: str
    stress: Callable[[Floats, Floats], Floats]
    size: float = 1.0


@dataclass(frozen=True, eq=False)
class Forces:
    """Forces (node, component) on single nodes. Loads that differ only in `size` share all work."""

    nodes: Ints
    vectors: Floats
    size: float = 1.0


Load = Traction | Forces


@dataclass(frozen=True)
class Push:
    """Frees a body's supports to slide together along a unit direction, under this force."""

    direction: tuple[float, ...]
    size: float

    def motion(self, points: Floats) -> Floats:
        """Return each point's displacement for a unit of travel."""
        return np.broadcast_to(self.direction, points.shape)


@dataclass(frozen=True)
class Torque:
    """Frees a body's supports to turn together about the origin, or about z, under this torque.

    `sense` is 1 for anticlockwise and −1 for clockwise.
    """

    sense: int
    size: float

    def motion(self, points: Floats) -> Floats:
        """Return each point's displacement for one radian."""
        return np.pad(
            points[:, 1::-1] * (-self.sense, self.sense), ((0, 0), (0, len(points.T) - 2))
        )


@dataclass(frozen=True, eq=False)
class Loose:
    """A motion (node, component) that only pins stop. Contact must stop it, or the loads balance.

    `name` completes the words "is free to".
    """

    name: str
    field: Floats
    size = 0.0

    def motion(self, points: Floats) -> Floats:
        return self.field


Drive = Push | Torque | Loose


@dataclass(frozen=True, eq=False)
class Body:
    """A mesh with its material, or with a material for each group of cells.

    Attributes:
        supports: They must leave no free motion. `drives` give some back, for contact to stop.
        watched: The group of cells whose stress is usually wanted, if not all. The rest then
            costs no memory, but a second solve if it is asked for.
    """

    name: str
    mesh: Mesh
    material: Elastic | Mapping[str, Elastic]
    supports: tuple[Support, ...]
    loads: tuple[Load, ...] = ()
    drives: tuple[Drive, ...] = ()
    watched: str | None = None

    @property
    def regions(self) -> Regions:
        if isinstance(self.material, Elastic):
            return ((None, self.material),)
        return tuple(self.material.items())

    @property
    def rigid(self) -> bool:
        return all(material.rigid for _, material in self.regions)

    def material_at(self, nodes: Ints) -> Elastic:
        """Return the material that lies most on these nodes."""
        if isinstance(self.material, Elastic):
            return self.material
        touched = np.isin(self.mesh.cells, nodes).sum(axis=1)
        most = max(self.material, key=lambda group: touched[self.mesh.cell_groups[group]].sum())
        return self.material[most]


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedBlock(Body):
    """A block or half cylinder that is solved in the waves of its face, and not cell by cell.

    Its `mesh` is only the points of that face, as the group `contact`.

    Attributes:
        zone: That of the coarse meshes that give its true shape. Without it, it is a flat slab.
        seat: The curvature of the face along each axis, positive where it is convex.
        below: Whether it lies below the plane of contact.
    """

    shape: Shape
    face: FittedFace
    zone: Zone | None
    seat: tuple[float, ...]
    below: bool

    @classmethod
    def of(
        cls,
        name: str,
        shape: Shape,
        material: Elastic,
        seat: tuple[float, ...],
        drives: tuple[Drive, ...],
        face: FittedFace,
        zone: Zone | None,
        below: bool,
    ) -> FittedBlock:
        points = face.grid.points
        mesh = Mesh(points, np.empty((0, 2), np.int64), "line", {"contact": np.arange(len(points))})
        own = {"shape": shape, "face": face, "zone": zone, "seat": seat, "below": below}
        return cls(name, mesh, material, (), drives=drives, **own)  # type: ignore[arg-type]

    @property
    def elastic(self) -> Elastic:
        return self.regions[0][1]


class Face(NamedTuple):
    """A group of nodes on the outside of a named body."""

    body: str
    group: str


@dataclass(frozen=True, eq=False)
class SurfaceContact:
    """Contact between faces whose meshes need not match. A `Staged` assembly may add friction.

    Attributes:
        first: It carries the pressure. Where the meshes differ much, make it the coarser one.
        second: None for a fixed, rigid obstacle, which `gap` describes.
        gap: Gives the gap at places on `first`, where that is known better than the meshes show.
        reach: Faces that are further apart are never tried.
        depth: How far the bodies overlap, if that is over a hundredth of the first face's size.
        pruned: Try the nearest points first, and more only if they are needed. That saves time
            on large faces, but unlike loads no longer share their work.
        along_second: Forces act along the second face's normals, as where a corner of the first
            presses on a smooth face. Otherwise they do so only if that face is much the flatter.
    """

    first: Face
    second: Face | None
    gap: Callable[[Floats], Floats] | None = None
    reach: float = math.inf
    pruned: bool = False
    along_second: bool = False
    depth: float = 0.0


@dataclass(frozen=True, eq=False)
class GridContact:
    """Contact, node to node, between faces that both list the nodes of one grid.

    Attributes:
        second: None for a fixed, rigid obstacle.
        gap: At each node, along the normal.
        normals: (node, axis), from the first face toward the second.
        stretch: The faces' true area over the grid's, at each node.
    """

    first: Face
    second: Face | None
    grid: SurfaceGrid
    gap: Floats
    normals: Floats
    stretch: Floats | float = 1.0


@dataclass(frozen=True, eq=False)
class Tie:
    """Makes nodes move by `travel` along directions (node, component), whatever force that takes.

    A node is listed once for each direction. With `motions` (node, motion), the nodes may also
    move together in any mixture of those, as under a rigid plate.
    """

    first: Face
    nodes: Ints
    directions: Floats
    travel: Floats | float = 0.0
    motions: Floats | None = None
    second = None


ContactPair = SurfaceContact | GridContact | Tie


@dataclass(frozen=True, eq=False)
class Assembly:
    """Any number of bodies, with or without contact between them."""

    kinematics: Kinematics
    bodies: tuple[Body, ...]
    contacts: tuple[ContactPair, ...] = ()

    def body(self, name: str) -> Body:
        return {body.name: body for body in self.bodies}[name]
