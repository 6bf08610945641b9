"""A ring that is its own mirror image in z = 0, solved on one half for each parity.

That takes about a quarter of the time. The loads need not be symmetric.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...meshes.mesh import Floats, Ints, Mesh
from ..assembly import Body, Support
from ..mechanics.kinematics import Solid
from .cyclic import Ring, close_ring


class _Half(NamedTuple):
    """One parity. The matrices lead from its rows and its displacements to those of the whole."""

    ring: Ring
    loads: sparse.csr_array
    gauges: sparse.csr_array
    unknowns: sparse.csr_array

    def forces(self, whole: Floats) -> Floats:
        return _apply(self.loads.T, whole) / 2


@dataclass(frozen=True, eq=False)
class MirroredRing:
    """It answers as the `Ring` of the whole pitch would."""

    halves: list[_Half]
    _between: dict[int, Floats] = field(default_factory=dict)

    @property
    def unknowns(self) -> int:
        return self.halves[0].unknowns.shape[0]

    @property
    def nbytes(self) -> int:
        return 2 * sum(half.ring.nbytes for half in self.halves)

    def between(self, offset: int) -> Floats:
        if offset < 0:
            return self.between(-offset).T
        if offset not in self._between:
            one, other = (h.loads @ (h.loads @ h.ring.between(offset).T).T for h in self.halves)
            self._between[offset] = (one + other) / 2
        return self._between[offset]

    def read(self, forces: Floats) -> Floats:
        one, other = (_apply(h.gauges, h.ring.read(h.forces(forces))) for h in self.halves)
        return one + other

    def displacements(self, forces: Floats) -> Floats:
        one, other = (
            _apply(h.unknowns, h.ring.displacements(h.forces(forces)).reshape(len(forces), -1))
            for h in self.halves
        )
        return (one + other).reshape(len(forces), -1, 3)


def close_mirrored_ring(
    pitch: Body,
    pitches: int,
    loads: sparse.csr_array,
    gauges: sparse.csr_array | None = None,
    **options: Any,
) -> MirroredRing:
    """Like `close_ring`, for a whole solid pitch of one material with no cell across z = 0."""
    mesh, twins = _upper_half(pitch.mesh)
    gauges = loads[:0] if gauges is None else gauges
    below, halves = pitch.mesh.points[:, 2:] < 0, []
    for signs, held in ([1.0, 1, -1], "z"), ([-1.0, -1, 1], "xy"):
        entries = np.where(below, signs, 1).ravel(), (3 * twins[:, None] + np.arange(3)).ravel()
        unknowns = sparse.csr_array((*entries, np.arange(3 * len(twins) + 1)))
        (own_loads, to_loads), (own_gauges, to_gauges) = (
            _distinct(rows @ unknowns) for rows in (loads, gauges)
        )
        half = replace(pitch, mesh=mesh, supports=(*pitch.supports, Support("middle", held)))
        ring = close_ring(half, Solid(), pitches, own_loads, own_gauges, **options)
        halves.append(_Half(ring, to_loads, to_gauges, unknowns))
    return MirroredRing(halves)


def _upper_half(mesh: Mesh) -> tuple[Mesh, Ints]:
    """Return it, and the number there of each node or of its image."""
    folded = np.column_stack([mesh.points[:, :2], np.abs(mesh.points[:, 2])])
    points, twins = np.unique(folded, axis=0, return_inverse=True)
    twins, upper = twins.ravel(), mesh.points[:, 2] >= 0
    if len(points) != np.count_nonzero(upper):
        raise ValueError("the pitch is not its own mirror image in z = 0")
    groups = {name: twins[nodes[upper[nodes]]] for name, nodes in mesh.groups.items()}
    cells = twins[mesh.cells[upper[mesh.cells].all(axis=1)]]
    return Mesh(points, cells, mesh.kind, groups).with_groups(middle=points[:, 2] == 0), twins


def _distinct(rows: sparse.csr_array) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Return the rows that differ by more than a sign, and the matrix from those to all."""
    rows.sort_indices()
    numbers: dict[bytes, int] = {}
    kept: list[int] = []
    columns, signs = np.zeros(rows.shape[0], dtype=np.int64), np.ones(rows.shape[0])
    for row, (start, end) in enumerate(zip(rows.indptr, rows.indptr[1:], strict=False)):
        sign = np.sign(rows.data[start]) if end > start else 1.0
        key = rows.indices[start:end].tobytes() + (sign * rows.data[start:end]).tobytes()
        if key not in numbers:
            numbers[key] = len(kept)
            kept.append(row)
        columns[row], signs[row] = numbers[key], sign
    spread = signs * signs[kept][columns], columns, np.arange(len(columns) + 1)
    return rows[kept], sparse.csr_array(spread, shape=(len(columns), len(kept)))


def _apply(matrix: Any, vectors: Floats) -> Floats:
    """Multiply vectors (..., column) by a sparse matrix."""
    flat = vectors.reshape(int(np.prod(vectors.shape[:-1])), -1)
    return (matrix @ flat.T).T.reshape(*vectors.shape[:-1], -1)
