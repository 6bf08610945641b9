"""One pitch of a gear: a structured section of its tooth and rim, and its sweep along a helix.

Rows of cells wrap each half of the tooth, from mid-gap to the tip, and end on its centre line.
A polar block lies under them. The frame and the signs of an internal gear are those of `teeth.py`,
and z runs along the axis.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..cells import nodes_at
from ..generate.graded import graded_line, grid, with_midpoints
from ..mesh import REFERENCE_NODES, Floats, Ints, Mesh
from .teeth import Tooth

_FADING = 0.7  # The least rate at which a load dies away along a held rim, for each rim's depth.
_FAINT = 1e-4


@dataclass(frozen=True, eq=False)
class Pitch:
    """A tooth on its share of the rim, which is held at a radius behind the root.

    Places on its side are the tooth's arc lengths. They are negative on the root land.
    """

    tooth: Tooth
    held_radius: float

    @property
    def foot(self) -> float:
        """Where the fillet ends and the flank begins."""
        return float(self.tooth.breaks[-2])

    @cached_property
    def height(self) -> float:
        return self.tooth.radius(self.tooth.length) - self.tooth.radius(0)

    @property
    def fading(self) -> int:
        """How many pitches away a load is no longer felt, to one part in ten thousand."""
        depth = abs(math.log(self.tooth.radius(0) / self.held_radius))
        return math.ceil(-math.log(_FAINT) * depth / (_FADING * 2 * abs(self._half_pitch)))

    def fillet_ends(self, coarseness: float) -> Floats:
        """Return element ends from mid-gap to the foot. At a coarseness of 1 there are about 5."""
        marks = self.tooth.fillet_divisions(8)
        middles, sizes = (marks[1:] + marks[:-1]) / 2, 2.2 * np.diff(marks)

        def size(places: Floats) -> Floats:
            return coarseness * (sizes + 0.7 * np.abs(places[:, None] - middles)).min(axis=1)

        return graded_line([self._mid_gap, self._corner, self.foot], size)

    def section(self, fillet: Floats, flank: Floats, rows: Floats, rim: int) -> Mesh:
        """Mesh the section with 9-node cells.

        `fillet` is from `fillet_ends`, and `flank` has the element ends from the foot to the tip.
        `rows` has those from the surface (0) to the centre line (1), and `rim` more lie under them.

        The groups `fillet` and `flank` list the nodes of the side at positive x, toward the tip,
        at the `with_midpoints` of those lines. `left` and `right` list those of the two cuts in
        one order, and `held` is the bore.
        """
        side = np.append(fillet, flank[1:])
        under = int(np.abs(fillet - self._corner).argmin())  # elements that end on the polar block
        places, depths = with_midpoints(side), with_midpoints(rows)
        outer, inner = self._surface(places), self._inner(places, 2 * under)
        wrapped = outer[:, None] + depths[:, None] * (inner - outer)[:, None]
        arc = inner[: 2 * under + 1]
        block = np.repeat(arc[:, None], 2 * rim + 1, axis=1)
        block[..., 1] = with_midpoints(self._rim_radii(rim))

        in_rows = np.arange(wrapped[..., 0].size).reshape(wrapped.shape[:2])
        in_block = in_rows.size + np.arange(block[..., 0].size).reshape(block.shape[:2])
        in_block[:, 0] = in_rows[: len(arc), -1]
        angle, radius = np.concatenate([wrapped.reshape(-1, 2), block.reshape(-1, 2)]).T
        half = radius[:, None] * np.column_stack([np.sin(angle), np.cos(angle)])
        twin = np.arange(len(half)) + len(half) * (angle != 0)  # The centre line is its own mirror.
        cells = [_cells(nodes) for nodes in (in_rows, in_block)]
        cells += [_cells(twin[nodes[::-1]]) for nodes in (in_rows, in_block)]
        used, numbers = np.unique(np.concatenate(cells), return_inverse=True)
        cut = np.append(in_rows[0], in_block[0, 1:])
        groups = {
            "fillet": in_rows[: 2 * len(fillet) - 1, 0],
            "flank": in_rows[2 * len(fillet) - 2 :, 0],
            "right": cut,
            "left": twin[cut],
            "held": np.union1d(in_block[:, -1], twin[in_block[:, -1]]),
        }
        return Mesh(
            np.concatenate([half, half * [-1, 1]])[used],
            numbers.reshape(-1, 9),
            "quad9",
            {name: np.searchsorted(used, nodes) for name, nodes in groups.items()},
        )

    @property
    def _half_pitch(self) -> float:
        return math.pi / self.tooth.teeth

    @cached_property
    def _mid_gap(self) -> float:
        return min((self.tooth.half_angle(0) - self._half_pitch) * self.tooth.radius(0), 0.0)

    @cached_property
    def _corner(self) -> float:
        """The place whose line of nodes ends where the centre line meets the polar block."""
        return float(self.tooth.fillet_divisions(5)[2])

    @cached_property
    def _block_radius(self) -> float:
        root = self.tooth.radius(0)
        return root - min(0.45 * self.height, 0.5 * (root - self.held_radius))

    def _rim_radii(self, count: int) -> Floats:
        """Cells deepen with their distance from the tooth, but less so toward a small bore."""
        root = self.tooth.radius(0)
        top, bottom = math.log(self._block_radius / root), math.log(self.held_radius / root)
        return root * np.exp(np.geomspace(top, bottom, count + 1))

    def _surface(self, places: Floats) -> Floats:
        """Return the clockwise angle and the radius at places on the side."""
        sign = np.sign(self.tooth.teeth)
        x, y = sign * self.tooth.point(places.clip(0)).T
        angle = np.arctan2(x, y) - places.clip(max=0) / self.tooth.radius(0)
        angle[0] = self._half_pitch
        return np.column_stack([angle, sign * np.hypot(x, y)])

    def _inner(self, places: Floats, corner: int) -> Floats:
        """Return where each line of nodes ends: on the block, and then on the centre line."""
        radius = self._surface(places)[:, 1]
        left = (radius[-1] - radius) / (radius[-1] - radius[corner])
        dropped = radius - (radius[corner] - self._block_radius) * left**2
        dropped[: corner + 1] = self._block_radius
        angle = self._half_pitch * (1 - np.arange(len(places)) / corner).clip(0)
        return np.column_stack([angle, dropped])


def _cells(nodes: Ints) -> Ints:
    """Return the cells on an array of node numbers."""
    return nodes.ravel()[grid(*(np.arange(count // 2 + 1.0) for count in nodes.shape)).cells]


def turned(vectors: Floats, angles: Floats | float) -> Floats:
    """Turn points or vectors (..., axis) clockwise about z. A third component stays as it is."""
    flat = (vectors[..., 0] + 1j * vectors[..., 1]) * np.exp(-1j * np.asarray(angles))
    rest = np.broadcast_to(vectors[..., 2:], (*flat.shape, vectors.shape[-1] - 2))
    return np.concatenate([flat.real[..., None], flat.imag[..., None], rest], axis=-1)


def swept(section: Mesh, face: Floats, twist: float = 0.0) -> Mesh:
    """Sweep a section over these element ends along z, turning it clockwise by `twist` rad/mm.

    Nodes are numbered as (section's node, layer), and so is each group. `ends` is the end faces.
    """
    # The middles are plain means, so that a symmetric face stays so to the last digit.
    layers = np.insert(face, np.arange(1, len(face)), (face[:-1] + face[1:]) / 2)
    points = np.empty((len(section.points), len(layers), 3))
    points[..., :2], points[..., 2] = turned(section.points[:, None], twist * layers), layers
    nodes = np.arange(points[..., 0].size).reshape(points.shape[:2])
    local = REFERENCE_NODES["hexahedron27"]
    across = section.cells[:, None, nodes_at("quad9", local[:, :2])]
    along = 2 * np.arange(len(face) - 1)[:, None] + (2 * local[:, 2]).astype(int)
    groups = {name: nodes[group].ravel() for name, group in section.groups.items()}
    groups["ends"] = nodes[:, [0, -1]].ravel()
    return Mesh(points.reshape(-1, 3), nodes[across, along].reshape(-1, 27), "hexahedron27", groups)


def side_directions(tooth: Tooth, places: Floats, layers: Floats, twist: float = 0.0) -> Floats:
    """Return (2, place, layer, axis): a swept side's outward normal, and its tangent to the tip."""
    (x, y), (nx, ny) = tooth.point(places).T, tooth.normal(places).T
    normals = np.column_stack([nx, ny, -twist * (nx * y - ny * x)])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    tangents = np.column_stack([-ny, nx, 0 * nx])
    return turned(np.array([normals, tangents])[:, :, None], twist * layers)
