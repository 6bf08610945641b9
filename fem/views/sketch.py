"""Line drawings of a mesh and its places. Lines are (point, axis), broken by NaN."""

from __future__ import annotations

import numpy as np

from ...meshes.cells import face_nodes, surface
from ...meshes.elements import interpolation
from ...meshes.faces import face_points
from ...meshes.mesh import REFERENCE_NODES, Flags, Floats, Ints, Mesh
from ..mechanics.loads import faces_of

_VIEW = np.array([[0.819, 0.0, -0.574], [-0.242, 0.906, -0.346]])  # a solid's axes on the page
_TOWARD = np.cross(*_VIEW)
_TRIED = 400  # points of all edges, about, at which to see if they are hidden
_SHARP = 0.9  # the cosine below which two faces meet in an edge that is drawn


def page_axes(dimension: int) -> tuple[str, str]:
    return "x [mm]" if dimension == 2 else "x to the right, z to the left [mm]", "y [mm]"


def on_page(points: Floats) -> Floats:
    return points @ _VIEW.T if points.shape[-1] == 3 else points


def seen(mesh: Mesh) -> Mesh:
    """Return a plane mesh, or the faces of a solid that the viewer sees, furthest first."""
    if mesh.dimension == 2:
        return mesh
    faces = surface(mesh, np.arange(len(mesh.points)))
    centres = face_points(faces, np.array([[1 / 3, 1 / 3]]), np.ones(1))
    order = np.argsort(centres.places @ _TOWARD)
    order = order[centres.normals[order] @ _TOWARD > 0]
    corners = mesh.points[faces.cells[order, :3]]
    order = order[~hidden(corners.mean(axis=1), np.ptp(corners, axis=1).max(axis=1), corners)]
    return Mesh(on_page(mesh.points), faces.cells[order], faces.kind)


def hidden(points: Floats, sizes: Floats, corners: Floats) -> Flags:
    """Mark the points that lie behind one of some triangles, by over a tenth of their `sizes`."""
    flat, depths = on_page(corners), corners @ _TOWARD
    sides = np.linalg.pinv(flat[:, 1:] - flat[:, :1])
    behind = []
    for some in np.array_split(np.arange(len(points)), len(points) // 200 + 1):  # to bound memory
        shares = (on_page(points[some]) - flat[:, :1]) @ sides
        inside = (shares.min(axis=2) >= 0) & (shares.sum(axis=2) <= 1)
        cover = depths[:, :1] + (shares @ (depths[:, 1:] - depths[:, :1])[..., None])[..., 0]
        behind.append((inside & (cover > points[some] @ _TOWARD + 0.1 * sizes[some])).any(axis=0))
    return np.concatenate(behind)


def triangles(faces: Mesh) -> Mesh:
    """Halve the faces of bricks. Other faces stay as they are."""
    if faces.kind != "quad9":
        return faces
    halves = faces.cells[:, [[0, 1, 2, 4, 5, 8], [0, 2, 3, 8, 6, 7]]]
    return Mesh(faces.points, halves.reshape(-1, 6), "triangle6")


def front(faces: Mesh) -> Mesh:
    """Return those faces of a solid that are turned toward the viewer."""
    faces = triangles(faces)
    centres = face_points(faces, np.array([[1 / 3, 1 / 3]]), np.ones(1))
    return Mesh(faces.points, faces.cells[centres.normals @ _TOWARD > 0], faces.kind)


def nearness(faces: Mesh) -> float:
    return float((faces.points[faces.cells[:, 0]] @ _TOWARD).mean())


def rim(faces: Mesh) -> Floats:
    """Draw the loops around a plane body, or around some faces of a solid. Holes run backward."""
    if faces.dimension == 2:
        return _strokes(faces.points, faces.cells)
    sides = faces.cells[:, face_nodes(faces.kind)[1]].reshape(-1, 3)
    return _strokes(faces.points, sides[np.bincount(sides[:, 2])[sides[:, 2]] == 1])


def outline(faces: Mesh, cover: Floats | None = None) -> Floats:
    """Draw a plane body's edges, or a solid's creases, rims and silhouette.

    Edges that lie behind the triangles (triangle, corner, axis) of `cover` are left out.
    """
    if faces.dimension == 2:
        return _strokes(faces.points, faces.cells)
    faces = triangles(faces)
    sides = faces.cells[:, face_nodes(faces.kind)[1]].reshape(-1, 3)
    normals = face_points(faces, np.array([[0.5, 0.0], [0.5, 0.5], [0.0, 0.5]]), np.ones(3)).normals
    sums = np.zeros_like(faces.points)
    np.add.at(sums, sides[:, 2], normals)
    creased = (sums[sides[:, 2]] ** 2).sum(axis=1) < 2 + 2 * _SHARP
    facing = np.sign((normals.reshape(-1, 3, 3).sum(axis=1) @ _TOWARD).repeat(3))
    turning = np.bincount(sides[:, 2], facing)[sides[:, 2]] == 0
    sides = sides[creased | turning]
    if cover is None:
        return _strokes(faces.points, sides)
    edges = Mesh(faces.points, sides[np.unique(sides[:, 2], return_index=True)[1]], "line3")
    start, end, middle = edges.points[edges.cells.T]
    lengths, bulges = np.linalg.norm([end - start, middle - (start + end) / 2], axis=2)
    count = int(np.clip(_TRIED // len(lengths), 1, 24))  # A long edge may be hidden only in part.
    along = interpolation("line3", np.linspace(0, 1, 2 * count + 1)[:, None])
    points = np.vstack([edges.points, (along @ edges.points[edges.cells]).reshape(-1, 3)])
    nodes = np.arange(len(edges.points), len(points)).reshape(len(lengths), -1)
    nodes[:, [0, -1]] = edges.cells[:, :2]
    pieces = np.stack([nodes[:, :-1:2], nodes[:, 2::2], nodes[:, 1::2]], axis=2).reshape(-1, 3)
    sizes = (lengths / count + 40 * bulges).repeat(count)  # Flat triangles may cover a curved edge.
    return _strokes(points, pieces[~hidden(points[pieces[:, 2]], sizes, cover)])


def place_lines(mesh: Mesh, place: str, size: float) -> Floats:
    """Draw a group: a cross on a point, or else its edges."""
    nodes, faces = mesh.groups[place], faces_of(mesh, place)
    if len(nodes) == 1:
        gap = [np.nan, np.nan]
        arms = size / 60 * np.array([gap, [-1, -1], [1, 1], gap, [-1, 1], [1, -1]])
        return mesh.points[nodes] + np.pad(arms, ((0, 0), (0, mesh.dimension - 2)))
    if mesh.dimension == 3 and len(faces.cells):
        return outline(faces)
    if len(faces.cells):  # It stands a little off the outline, which would hide it.
        local = REFERENCE_NODES[faces.kind]
        normals = np.zeros_like(mesh.points)
        np.add.at(normals, faces.cells.ravel(), face_points(faces, local, np.ones(3)).normals)
        normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
        return _strokes(mesh.points + size / 70 * normals, faces.cells)
    edges, kind = mesh.cells[np.isin(mesh.cells, nodes).any(axis=1)], mesh.kind
    while kind != "line3":
        kind, own = face_nodes(kind)
        edges = edges[:, own].reshape(-1, own.shape[1])
    return _strokes(mesh.points, edges[np.isin(edges, nodes).all(axis=1)])


def spread(points: Floats, most: int, least: float) -> list[int]:
    """Choose a few points, each the furthest from those before it, and at `least` so far."""
    chosen = [0]
    while len(chosen) < most:
        apart = np.linalg.norm(points[:, None] - points[chosen], axis=2).min(axis=1)
        if apart.max() < least:
            break
        chosen.append(int(apart.argmax()))
    return chosen


def _strokes(points: Floats, edges: Ints) -> Floats:
    """Join edges end to end where they can be, so that a dashed line keeps its dashes."""
    leaving: dict[int, list[list[int]]] = {}
    for edge in (*edges.tolist(), *edges[:, [1, 0, 2]].tolist()):
        leaving.setdefault(edge[0], []).append(edge)
    done, path = set[int](), list[int]()
    for start in sorted(
        [edge[0] for own in leaving.values() for edge in own], key=lambda n: len(leaving[n]) == 2
    ):
        stroke = [-1, start]
        while onward := [edge for edge in leaving[stroke[-1]] if edge[2] not in done]:
            done.add(onward[0][2])
            stroke += onward[0][:0:-1]
        path += stroke if len(stroke) > 2 else []
    return np.vstack([points, np.full(points.shape[1], np.nan)])[path]
