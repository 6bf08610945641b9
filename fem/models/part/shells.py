"""The faces of a part's bodies and places. An outline in the plane gives them without gmsh."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....meshes.mesh import Floats, Mesh
from ....meshes.part.drawing import Loop
from ....meshes.part.geometry import Geometry, meshed
from ....meshes.part.places import Boundary, Place, body_faces
from ....meshes.part.shapes import Drawn
from ...mechanics.loads import faces_of

_ALONG_ARC = 12  # cells


class Shells(NamedTuple):
    """The faces around each body, and for each place its faces or points on each body."""

    bodies: dict[str, Mesh]
    places: dict[str, list[Mesh | Floats]]


def shells_of(geometry: Geometry) -> Shells:
    """Raises MeshError for a place that selects nothing."""
    drawn = {name: shape for name, shape in geometry.bodies if isinstance(shape, Drawn)}
    if geometry.dimension == 2 and len(drawn) == len(geometry.bodies):
        edges = {name: edges_of(shape) for name, shape in drawn.items()}
        places = {place.name: _selected(place, edges) for place in geometry.places}
        if all(places.values()):  # If not, the mesh has more corners, or says what is wrong.
            return Shells({name: own.faces for name, own in edges.items()}, places)
    meshes, found = meshed(geometry, (), 1.0), Shells({}, {})
    for mesh in meshes:
        found.bodies.update({name: body_faces(mesh, name) for name in mesh.cell_groups})
        for name, nodes in mesh.groups.items():
            faces = faces_of(mesh, name)
            found.places.setdefault(name, []).append(
                faces if len(faces.cells) else mesh.points[nodes]
            )
    return found


def edges_of(shape: Drawn) -> Boundary:
    """Return an outline and its holes as quadratic cells, with the material on their left."""
    points, cells, labels = list[complex](), list[list[int]](), list[int]()
    for number, loop in enumerate(shape.loops):
        first, backward = len(points), _is_clockwise(loop) != bool(number)
        for segment in loop:
            count, label = 1 if segment.centre is None else _ALONG_ARC, max(labels, default=-1) + 1
            points += segment.points(np.arange(2 * count) / (2 * count)).tolist()
            labels += [label] * count
        for start in range(first, len(points), 2):
            end = start + 2 if start + 2 < len(points) else first
            cells.append([end, start, start + 1] if backward else [start, end, start + 1])
    places = np.column_stack([np.real(points), np.imag(points)])
    return Boundary(Mesh(places, np.array(cells), "line3"), np.array(labels), [])


def _is_clockwise(loop: Loop) -> bool:
    points = np.concatenate([segment.points(np.arange(8) / 8) for segment in loop]) - loop[0].start
    return bool((points.conj() * np.roll(points, -1)).imag.sum() < 0)


def _selected(place: Place, edges: dict[str, Boundary]) -> list[Mesh | Floats]:
    spots: list[Mesh | Floats] = []
    for own in (own for name, own in edges.items() if place.body in ("", name)):
        points, cells = own.faces.points, own.faces.cells
        if place.where and (whole := (own.shares(place.where) == 1)[own.labels]).any():
            spots.append(Mesh(points, cells[whole], "line3"))
        elif place.point:
            ends = points[cells[np.unique(own.labels, return_index=True)[1], :2].ravel()]
            if np.linalg.norm(ends - place.point, axis=1).min() <= 1e-7 * np.ptp(points):
                spots.append(np.array([place.point]))
    return spots
