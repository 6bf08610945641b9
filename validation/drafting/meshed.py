"""Draws bodies, supports and loads from the faces of their meshes. A solid is seen obliquely."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...fem.views import sketch
from ...meshes.faces import face_points
from ...meshes.mesh import Floats, Mesh
from ..units.values import format_value
from .plane import DOWN, RIGHT, Line, bounds, dot
from .view import View

_IN_TRIANGLE = np.array([[2, 2], [1, 1], [4, 1], [1, 4]]) / 6

Spot = Mesh | Floats
"""Where a support or a load acts: on faces, or on points (point, axis)."""


class Shell(NamedTuple):
    """The faces around a body."""

    name: str
    faces: Mesh
    rigid: bool = False


def flat(points: Floats) -> Line:
    """Return points or vectors as they lie on the page."""
    return (sketch.on_page(points) @ np.array([1, 1j])).tolist()


def strokes(points: Floats) -> list[Line]:
    """Split a line of `sketch` where it is broken."""
    runs = groupby(flat(points), key=lambda point: point != point)
    return [_smooth(np.array(list(run))) for broken, run in runs if not broken]


def _smooth(nodes: NDArray[np.complex128]) -> Line:
    """Follow each curved quadratic edge between its three nodes."""
    start, middle, end = nodes[:-1:2, None], nodes[1::2, None], nodes[2::2, None]
    bulge, shares = middle - (start + end) / 2, np.arange(6) / 6
    points = start + shares * (end - start) + 4 * shares * (1 - shares) * bulge
    kept = (shares == 0) | (np.abs(bulge) > 1e-4 * np.abs(end - start))
    return [*points[kept].tolist(), complex(nodes[-1])]


def size_of(shells: Sequence[Shell]) -> float:
    points = np.concatenate([own.faces.points[own.faces.cells.ravel()] for own in shells])
    return float(np.ptp(points, axis=0).max())


def add_bodies(view: View, shells: Sequence[Shell], mirrors: Collection[int] = ()) -> None:
    """In the plane, also draw the images across some axes, and hatch what is modelled."""
    if shells[0].faces.dimension == 3:
        return _add_solids(view, shells)
    every = [strokes(sketch.rim(shell.faces)) for shell in shells]
    near = 1e-7 * size_of(shells)
    signs = [(x, y) for x in (1, -1)[: 1 + (0 in mirrors)] for y in (1, -1)[: 1 + (1 in mirrors)]]

    def images(lines: list[Line]) -> list[Line]:
        return [
            [complex(x * at.real, y * at.imag) for at in line][:: x * y]
            for line in lines
            for x, y in signs
        ]

    def is_seam(side: tuple[complex, complex]) -> bool:
        return any(all(abs(dot(at, 1j**axis)) < near for at in side) for axis in mirrors)

    for tone, (shell, loops) in enumerate(zip(shells, every, strict=True), 1):
        view.fill(images(loops), tone, shell.rigid)
        for loop in loops:
            runs = [list(run) for seam, run in groupby(pairwise(loop), is_seam) if not seam]
            for line in images([[run[0][0], *(end for _, end in run)] for run in runs]):
                view.line(line)
        if mirrors:
            view.modelled(*sorted(loops, key=lambda own: -abs(np.subtract(*bounds(own)))))
    low, high = bounds(at for loops in every for loop in images(loops) for at in loop)
    for way in (1j ** (1 - axis) for axis in mirrors):
        start, end = dot(low, way), dot(high, way)
        view.line(
            [way * (1.015 * start - 0.015 * end), way * (1.015 * end - 0.015 * start)], "centre"
        )


def _add_solids(view: View, shells: Sequence[Shell]) -> None:
    fronts = [sketch.front(shell.faces) for shell in shells]
    cover = np.concatenate([faces.points[faces.cells[:, :3]] for faces in fronts])
    for n in sorted(range(len(shells)), key=lambda n: sketch.nearness(fronts[n])):
        view.fill(strokes(sketch.rim(fronts[n])), n + 1, shells[n].rigid)
    for shell in shells:
        for line in strokes(sketch.outline(shell.faces, cover)):
            view.line(line)


def add_names(view: View, shells: Sequence[Shell]) -> None:
    """Name each body at the point of it that is furthest from its edges."""
    for shell in shells:
        faces = shell.faces if shell.faces.dimension == 2 else sketch.front(shell.faces)
        loops = [np.array(loop) for loop in strokes(sketch.rim(faces))]
        starts = np.concatenate([loop[:-1] for loop in loops])
        sides = np.concatenate([np.diff(loop) for loop in loops])
        (low, high), shares = bounds(starts), np.linspace(0.03, 0.97, 17)
        tried = (
            low + shares * (high - low).real + 1j * shares[:, None] * (high - low).imag
        ).ravel()
        apart = starts - tried[:, None]
        with np.errstate(all="ignore"):
            inside = np.abs(np.angle((apart + sides) / apart).sum(axis=1)) > np.pi
            nearest = apart + sides * np.nan_to_num((-apart / sides).real).clip(0, 1)
        depth = np.abs(nearest).min(axis=1) - 0.02 * np.abs(tried - (low + high) / 2)
        if inside.any():
            view.name(tried[np.where(inside, depth, -np.inf).argmax()], shell.name)


def add_overall(view: View, shells: Sequence[Shell]) -> None:
    """Give the overall size, for bodies that have no dimension of their own."""
    points = np.concatenate([own.faces.points[own.faces.cells.ravel()] for own in shells])
    sizes = [format_value(size, "mm") for size in np.ptp(points, axis=0)]
    if len(sizes) == 3:
        return view.values(f"overall {' × '.join(sizes)}")
    for way, side, size in ((RIGHT, DOWN, sizes[0]), (-DOWN, RIGHT, sizes[1])):
        line = sorted(flat(points), key=lambda at: -dot(at, side))
        along = [round(dot(at, way) / np.ptp(points), 9) for at in line]
        view.length(line[np.argmin(along)], line[np.argmax(along)], size, side=side)


def samples(spot: Spot, most: int, least: float) -> tuple[Floats, Floats]:
    """Return a few points that are spread over a spot, with its outward normals there."""
    if isinstance(spot, Mesh):
        local = np.linspace(0, 1, 25)[:, None] if spot.dimension == 2 else _IN_TRIANGLE
        found = face_points(sketch.triangles(spot), local, np.ones(len(local)))
        points, normals = found.places, found.normals
    else:
        points, normals = spot, np.zeros_like(spot)
    order = np.argsort(-np.linalg.norm(points - points.mean(axis=0), axis=1), kind="stable")
    chosen = order[sketch.spread(points[order], most, least)]
    return points[chosen], normals[chosen]


def add_face(view: View, spot: Spot, contact: bool = False) -> None:
    """Show where a face lies. In the plane only a contact needs that."""
    if isinstance(spot, Mesh) and (contact or spot.dimension == 3):
        for line in strokes(sketch.rim(spot)):
            view.line(line, "contact" if spot.dimension == 2 else "hidden")


def add_support(
    view: View, spot: Spot, directions: Collection[str], size: float, words: str = ""
) -> None:
    """Hold a spot along any of x, y, z and its normal. A solid's face is named in `words`."""
    points, normals = samples(spot, 5, size / 12)
    axes = [
        own
        for own, letter in zip(np.eye(points.shape[1]), "xyz", strict=False)
        if letter in directions
    ]
    if isinstance(spot, Mesh) and spot.dimension == 2:
        square = all(np.abs(normals @ axis).min() > 0.999 for axis in axes)
        if (clamped := len(axes) == 2) or (square and (axes or "normal" in directions)):
            for line in strokes(sketch.rim(spot)):
                view.support(line, "clamped" if clamped else "sliding")
            return
    if isinstance(spot, Mesh) and spot.dimension == 3:  # Many symbols would hide a solid.
        add_face(view, spot)
        many, their = samples(spot, 30, 0.0)
        middle = [np.linalg.norm(many - many.mean(axis=0), axis=1).argmin()]
        points, normals = many[middle], their[middle]
        view.leader(flat(points)[0], "clamped" if len(axes) == 3 else words)
    ways = [axis * np.where(normals @ axis > 1e-6, -1, 1)[:, None] for axis in axes]
    for way in ways + [-normals] * ("normal" in directions):
        view.held(flat(points), flat(way))


def add_load(
    view: View,
    spot: Spot,
    vectors: Callable[[Floats, Floats], Floats],
    label: Sequence[str],
    size: float,
) -> None:
    """`vectors` gives the load from points and their normals. Arrows stay outside the body."""
    points, normals = samples(spot, 9, size / 22)
    ways = vectors(points, normals) + np.zeros_like(points)
    add_face(view, spot)
    pull = (ways * normals).sum() > 1e-9 * np.abs(ways).max()
    view.forces(flat(points), flat(ways), *label, pull=pull)
