"""The contact of all teeth of a misaligned gear coupling, under one turn of the hub."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ....meshes.mesh import Flags, Floats, Ints
from ...geometry.coupling_gap import CouplingGap
from ...mechanics.materials import contact_modulus, materials_of
from ...memo import shared
from ...solution import OutOfBudget
from ...solving.seated import press, softness_of
from .coupling_rings import Flanks, JointCompliance, Side, flanks_of

_MOST_POINTS = 9000


@dataclass(frozen=True, eq=False)
class Points:
    """Where half of the teeth may touch, tooth by tooth and then by height and by y.

    They are the sleeve's nodes, so that a wedge's apex is one. At each end of the overlap, the
    nearest of them moves onto that end.
    """

    tooth: Ints
    row: Ints
    layer: Ints
    y: Floats
    hub_y: Floats
    gap: Floats
    area: Floats
    at_end: Flags

    @classmethod
    def on(cls, sleeve: Flanks, exact: CouplingGap) -> Points:
        teeth, radii = np.arange(sleeve.half)[:, None], sleeve.radii
        nodes = sleeve.length.nodes
        low, high = (end[..., None] for end in exact.overlap(teeth, radii))
        first, last = (np.abs(nodes - end).argmin(axis=-1, keepdims=True) for end in (low, high))
        layers = np.arange(len(nodes))
        y = np.where(layers == first, low, np.where(layers == last, high, nodes))
        kept = (layers >= first) & (layers <= last)
        gap, hub_y = exact.on_hub(teeth[..., None], radii[:, None], y)
        tooth, row, layer = np.nonzero(kept)
        area = sleeve.height.weights[row] * sleeve.length.weights[layer]
        at_end = (layers == first) | (layers == last)
        return cls(tooth, row, layer, y[kept], hub_y[kept], gap[kept], area, at_end[kept])

    def readers(self, flanks: Flanks, y: Floats) -> list[sparse.csr_array]:
        """Return for each tooth the matrix that interpolates a flank's nodes along y."""
        along = sparse.coo_array(flanks.length.values(y).round(12))
        count = len(flanks.length.nodes)
        columns = along.col + count * self.row[along.row]
        whole = sparse.csr_array(
            (along.data, (along.row, columns)), (len(y), count * len(flanks.radii))
        )
        return [whole[self.tooth == tooth] for tooth in range(flanks.half)]


@dataclass(frozen=True, eq=False)
class Seated:
    """The solved coupling. `turn` is the hub's, on its base circle, from where the gap is zero.

    `radii` are those of the points' rows.
    """

    points: Points
    radii: Floats
    forces: Floats
    turn: float
    unknowns: int
    size: float

    @property
    def nbytes(self) -> int:
        return 8 * self.forces.nbytes

    @property
    def by_tooth(self) -> Floats:
        return np.bincount(self.points.tooth, self.forces).astype(float)

    def offset(self, tooth: int) -> float:
        """Return the y of the load's centre on a loaded tooth of the hub."""
        own = self.points.tooth == tooth
        return float(np.average(self.points.hub_y[own], weights=self.forces[own]))

    def layers(self, tooth: int) -> float:
        """Return over how many nodes along a tooth its load is spread, were it spread evenly."""
        own = self.points.tooth == tooth
        along = np.bincount(self.points.layer[own], self.forces[own])
        return float(along.sum() ** 2 / (along @ along))


@shared(megabytes=50)
def seated(frozen: tuple[tuple[str, Any], ...], level: int, plain: bool) -> Seated:
    """Solve one level. The one before says where to start."""
    inputs = dict(frozen)
    exact, materials = CouplingGap(inputs), materials_of(inputs)
    lengths = inputs["tooth_length"], inputs["sleeve_length"]
    hub = flanks_of(exact.teeth, False, lengths, materials[0].poisson, level, plain)
    sleeve = flanks_of(exact.teeth, True, lengths[::-1], materials[1].poisson, level, plain)
    points = Points.on(sleeve, exact)
    sides = [
        Side(flanks, material.young, points.readers(flanks, y))
        for flanks, material, y in zip(
            (hub, sleeve), materials, (points.hub_y, points.y), strict=True
        )
        if not material.rigid
    ]
    compliance = JointCompliance(sides, np.searchsorted(points.tooth, np.arange(hub.half + 1)))
    start = points.gap <= np.quantile(points.gap, 0.1)
    if level:
        start = _start(points, sleeve, seated(frozen, level - 1, plain))
    if start.sum() > _MOST_POINTS:
        raise OutOfBudget(f"a finer mesh would have over {_MOST_POINTS} points in contact")
    load = inputs["torque"] / exact.teeth.base_radius / 2
    softness = softness_of(points.area, contact_modulus(*materials), sleeve.length.sizes.min())
    found = press(compliance, points.gap, np.ones(len(start)), load, start, softness)
    unknowns, size = hub.unknowns + sleeve.unknowns, float(hub.length.sizes.mean())
    return Seated(points, sleeve.radii, found.forces, float(found.motion[0]), unknowns, size)


def _start(points: Points, sleeve: Flanks, coarse: Seated) -> Flags:
    """Mark the points whose nearest neighbour on a coarser mesh touches."""
    from scipy.spatial import KDTree

    def places(own: Points, radii: Floats) -> Floats:
        return np.column_stack([10 * np.ptp(points.y) * own.tooth, radii[own.row], own.y])

    nearest = KDTree(places(coarse.points, coarse.radii)).query(places(points, sleeve.radii))[1]
    return (coarse.forces[nearest] > 0) | (points.gap == points.gap.min())
