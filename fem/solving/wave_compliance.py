"""The compliance of a grid of contact points, kept as the small factors that make it.

Most points only need their opening, which the factors give cheaply. The dense matrix is formed
just for the box of rows and columns that touch.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas

from ...meshes.mesh import Floats, Ints
from ..solution import OutOfBudget

MOST_POINTS = 5000  # in that box


def check_points(count: int) -> None:
    if count > MOST_POINTS:
        raise OutOfBudget(f"the contact would pass the limit of {MOST_POINTS:,} points")


class ByWave(NamedTuple):
    """A compliance across the grid (wave, x, x) for each wave (y, wave) along it."""

    across: Floats
    along: Floats


class LowRank(NamedTuple):
    """The product left rightᵀ of two factors (x, y, mode)."""

    left: Floats
    right: Floats


@dataclass(eq=False)
class WaveCompliance:
    """The sum of some terms of each kind. Points are numbered as a flattened (x, y)."""

    waves: list[ByWave]
    products: list[LowRank]
    _box: tuple[slice, slice] = (slice(0, 0), slice(0, 0))
    _dense: Floats = field(default_factory=lambda: np.empty((0, 0)))

    def __add__(self, other: WaveCompliance) -> WaveCompliance:
        waves = list(self.waves)
        for term in other.waves:
            if np.array_equal(term.along, waves[0].along):
                waves[0] = ByWave(waves[0].across + term.across, term.along)
            else:
                waves.append(term)
        return WaveCompliance(waves, self.products + other.products)

    def __matmul__(self, forces: Floats) -> Floats:
        grid, moved = forces.reshape(self._shape), np.zeros(len(forces))
        for across, along in self.waves:
            moved += ((across @ (grid @ along).T[:, :, None])[:, :, 0].T @ along.T).ravel()
        for left, right in self.products:
            moved += left.reshape(len(forces), -1) @ (forces @ right.reshape(len(forces), -1))
        return moved

    def among(self, points: Ints) -> Floats:
        """Return a new matrix for some points."""
        indices = np.divmod(points, self._shape[1])
        if any(
            i.min() < s.start or i.max() >= s.stop for i, s in zip(indices, self._box, strict=True)
        ):
            x, y = (
                slice(max(i.min() - 1, 0), min(i.max() + 2, count))
                for i, count in zip(indices, self._shape, strict=True)
            )
            self._box, self._dense = (x, y), self._formed(x, y)
        x, y = self._box
        inside = (indices[0] - x.start) * (y.stop - y.start) + indices[1] - y.start
        return self._dense.take(inside, axis=0).take(inside, axis=1)

    @property
    def _shape(self) -> tuple[int, int]:
        return self.waves[0].across.shape[1], len(self.waves[0].along)

    def _formed(self, x: slice, y: slice) -> Floats:
        count = (x.stop - x.start) * (y.stop - y.start)
        check_points(count)
        across = np.concatenate([term.across[:, x, x] for term in self.waves]).transpose(1, 2, 0)
        along = np.concatenate([term.along[y] for term in self.waves], axis=1)
        # A product for each row writes the matrix in its final order, with no transposing.
        dense = (across.copy()[:, None] @ (along[:, :, None] * along.T)).reshape(count, count)
        for term in self.products:
            left, right = (factor[x, y].reshape(count, -1) for factor in term)
            blas.dgemm(1.0, right.T, left.T, 1.0, dense.T, trans_a=True, overwrite_c=True)
        return dense
