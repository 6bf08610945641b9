"""The meridian section of a flexspline cup, and the solid that it sweeps."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..generate.graded import graded_line, grid, simpson_weights
from ..mesh import REFERENCE_NODES, Floats, Ints, Mesh

_GROWTH = 0.7  # of the element size, per unit of distance from a place that needs a fine mesh


@dataclass(frozen=True)
class CupShape:
    """A shell of mid-radius `radius` from z = 0 to `length`, then a thicker ring with its bore.

    The fillet is tangent to the shell and ends at z = `length`: on the ring's outer face, or as a
    quarter circle on its side if it is smaller than the step. With `diaphragm`, a plate as thick as
    the wall lies behind z = 0 and runs in to half the radius.
    """

    radius: float
    wall: float
    length: float
    ring_thickness: float
    ring_width: float
    fillet: float
    diaphragm: bool = False

    @property
    def bore(self) -> float:
        return self.radius - self.wall / 2

    @property
    def step(self) -> float:
        """The radial step from the shell's outside to the ring's. A rounding error is no step."""
        step = self.ring_thickness - self.wall
        return step if step > 1e-6 * self.wall else 0.0

    @property
    def sharp(self) -> bool:
        return bool(self.step and not self.fillet)

    @property
    def shoulder(self) -> float:
        """The height of the ring's flat side, above any fillet. A sliver is not meshed."""
        height = self.step - self.fillet
        return height if self.sharp or height > 1e-4 * self.wall else 0.0

    @property
    def fillet_angle(self) -> float:
        return math.acos(max(1 - self.step / self.fillet, 0.0)) if self.fillet else 0.0

    @property
    def fillet_start(self) -> float:
        return self.length - self.fillet * math.sin(self.fillet_angle)

    @property
    def probes(self) -> tuple[float, float, float]:
        """The z of mid-shell (S), of one wall clear of the fillet (J) and of mid-ring (G)."""
        return self.length / 2, self.fillet_start - self.wall, self.length + self.ring_width / 2

    @property
    def ring_edge(self) -> float:
        """The z from which the ring's stresses are clear of the concentration at the junction."""
        return self.length + min(self.wall, self.ring_width / 4)

    @property
    def clear_radii(self) -> tuple[float, float] | None:
        """The part of the diaphragm that is a wall clear of its clamp and of the shell, if any."""
        inner, outer = self.radius / 2 + self.wall, self.bore - self.wall
        return (inner, outer) if self.diaphragm and outer - inner > self.wall / 10 else None


@dataclass(frozen=True, eq=False)
class CupSection:
    """A mesh in (z, r), with the groups `ring_bore`, `ring_outside`, `whole` and `support`.

    The support is the face at z = 0, or the diaphragm's hub.

    Attributes:
        lines: The nodes of each radial line through the wall, outward, from z = 0 to the open end.
        stations: The z of each line.
    """

    shape: CupShape
    mesh: Mesh
    lines: list[Ints]
    stations: Floats

    @property
    def nbytes(self) -> int:
        return 2 * self.mesh.cells.nbytes

    def index(self, z: float) -> int:
        """The number of the line at z."""
        return int(np.abs(self.stations - z).argmin())

    @property
    def bore(self) -> Ints:
        return np.array([line[0] for line in self.lines])

    @property
    def outside(self) -> Ints:
        return np.array([line[-1] for line in self.lines])

    @property
    def diaphragm_faces(self) -> Ints:
        """The nodes on both faces of the diaphragm, between its `clear_radii`."""
        shape, (z, r) = self.shape, self.mesh.points.T
        inner, outer = shape.clear_radii or (math.inf, 0.0)
        slack = 1e-6 * shape.wall
        on_face = np.abs(np.abs(z + shape.wall / 2) - shape.wall / 2) < slack
        return np.flatnonzero(on_face & (inner - slack < r) & (r < outer + slack))

    @property
    def ring_widths(self) -> Floats:
        """Each node's share of the ring's width, for turning a traction into nodal forces."""
        return simpson_weights(self.stations[self.index(self.shape.length) :: 2])


def cup_section(shape: CupShape, refinement: float) -> CupSection:
    """Mesh the section, with a line at each probe and elements that are `refinement` times finer.

    A grid is laid over the path along the outer face and the radius. Cells off the cup are
    dropped, and under a fillet the wall's layers are stretched out to its arc.
    """
    path, radii = _path(shape, refinement), _radii(shape, refinement)
    box = grid(path, radii)
    along, r = box.points.T
    arc = shape.fillet * shape.fillet_angle
    turn = np.clip(along - shape.fillet_start, 0, arc) / (shape.fillet or 1)
    z = along + shape.fillet * (np.sin(turn) - turn)
    swollen = r + np.minimum((r - shape.bore) / shape.wall, 1) * shape.fillet * (1 - np.cos(turn))

    centre_z, centre_r = z[box.cells[:, -1]], r[box.cells[:, -1]]
    kept = np.where(centre_r < shape.bore, centre_z < 0, True)
    kept &= np.where(centre_r > shape.bore + shape.wall, centre_z > shape.length, True)
    used, cells = np.unique(box.cells[kept], return_inverse=True)
    numbers = np.full(len(z), -1)
    numbers[used] = np.arange(len(used))
    columns = numbers.reshape(2 * len(path) - 1, -1)
    wall = columns[2 * np.searchsorted(path, 0.0) :, 2 * np.searchsorted(radii, shape.bore) :]
    lines = [line[line >= 0] for line in wall]

    points = np.column_stack([z, swollen])[used]
    assert box.slots is not None
    hub, stations = columns[:, 0], points[[line[0] for line in lines], 0]
    ring = lines[np.abs(stations - shape.length).argmin() :]
    mesh = Mesh(points, cells.reshape(-1, 9), "quad9", slots=box.slots[kept]).with_groups(
        support=hub[hub >= 0] if shape.diaphragm else lines[0],
        ring_bore=[line[0] for line in ring],
        ring_outside=[line[-1] for line in ring],
        whole=np.arange(len(points)),
    )
    return CupSection(shape, mesh, lines, stations)


def _junction_size(shape: CupShape) -> float:
    if shape.sharp:
        return min(shape.wall, shape.step) / 6
    return min(shape.wall / 3, shape.fillet / 6) if shape.step else shape.wall / 3


def _path(shape: CupShape, refinement: float) -> Floats:
    """Return the element boundaries along the outer face, as lengths along it.

    They equal z up to the fillet, and then follow its arc.
    """
    start, finest = shape.fillet_start, _junction_size(shape)
    junction = start + shape.fillet * shape.fillet_angle
    detour = junction - shape.length
    end = junction + shape.ring_width
    places = [(start, finest), (junction, finest), (end, shape.ring_thickness / 2)]
    middle, clear, mid_ring = shape.probes
    breaks = [0.0, middle, clear, junction, shape.ring_edge + detour, mid_ring + detour, end]
    if shape.step and shape.fillet:
        breaks.append(start)
    if shape.sharp:  # so that the corner's elements shrink by exactly the ratio of the levels
        breaks += [junction - finest / refinement, junction + finest / refinement]
    if shape.diaphragm:
        places.append((0.0, shape.wall / 2))
        breaks.append(-shape.wall)
    edge_zone = math.sqrt(shape.radius * shape.wall)

    def size(x: Floats) -> Floats:
        distances = np.abs(x - np.array(places)[:, :1])
        near = (np.array(places)[:, 1:] + _GROWTH * distances).min(axis=0)
        sizes = np.minimum(near, 0.5 * edge_zone + 0.3 * distances.min(axis=0))
        on_arc = (start < x) & (x < junction)
        return np.where(on_arc, np.minimum(sizes, shape.fillet / 6), sizes) / refinement

    ordered = np.sort(breaks)
    return graded_line(ordered[np.diff(ordered, prepend=-np.inf) > 1e-3 * finest].tolist(), size)


def _radii(shape: CupShape, refinement: float) -> Floats:
    """Return the radii of the element boundaries: in the wall, any shoulder and any diaphragm."""
    outside = shape.bore + shape.wall
    finest = _junction_size(shape) / (1 if shape.sharp else 2)
    breaks = [shape.bore, outside]
    if shape.sharp:
        corner = finest / refinement
        breaks += [outside - corner, outside + corner]
    if shape.shoulder:
        breaks.append(outside + shape.shoulder)
    if shape.diaphragm:
        breaks += [shape.radius / 2, *(shape.clear_radii or ())]

    def size(r: Floats) -> Floats:
        in_wall = np.minimum(finest + _GROWTH * np.abs(r - outside), shape.ring_thickness / 2)
        in_wall = np.where(r < outside, np.minimum(in_wall, shape.wall / 2), in_wall)
        from_rims = np.minimum(shape.bore - r, r - shape.radius / 2)
        in_plate = np.minimum(shape.wall / 2 + _GROWTH * from_rims, shape.radius / 8)
        return np.where(r < shape.bore, in_plate, in_wall) / refinement

    return graded_line(sorted(breaks), size)


def frames(angles: Floats) -> Floats:
    """Return the directions r, φ and z at each angle, as the rows of (angle, 3, 3)."""
    cos, sin, zero = np.cos(angles), np.sin(angles), np.zeros_like(angles)
    return np.moveaxis(
        np.array([[cos, sin, zero], [-sin, cos, zero], [zero, zero, zero + 1]]), 2, 0
    )


def revolved(section: Mesh, angles: Floats) -> Mesh:
    """Sweep a (z, r) mesh about the z axis, with a plane of nodes at each of `angles`.

    Nodes are numbered as (plane, section's node), and cells as (slice, section's cell). With an
    even number of planes, the last slice closes on the first plane.
    """
    z, r = section.points.T
    points = np.stack(
        np.broadcast_arrays(np.outer(np.cos(angles), r), np.outer(np.sin(angles), r), z), axis=-1
    )
    brick = REFERENCE_NODES["hexahedron27"]
    in_section = (brick[:, None, :2] == REFERENCE_NODES["quad9"]).all(axis=2).argmax(axis=1)
    slices = np.arange(len(angles) // 2)
    planes = (2 * slices[:, None, None] + (2 * brick[:, 2]).astype(int)) % len(angles)
    cells = planes * len(z) + section.cells[:, in_section]
    assert section.slots is not None
    slots = np.column_stack(
        [np.tile(section.slots, (len(slices), 1)), np.repeat(slices, len(section.cells))]
    )
    return Mesh(points.reshape(-1, 3), cells.reshape(-1, 27), "hexahedron27", slots=slots)
