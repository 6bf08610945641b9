"""Contact for a model that has its compliance already, as from closed rings of teeth."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...meshes.mesh import Flags, Floats, Ints
from ..contact.law import Balance, Compliance, penalty, solve_contact


@dataclass(frozen=True, eq=False)
class RowCompliance:
    """Rows of cells on coarsely meshed bodies, with a fine term that acts within each row.

    Attributes:
        bodies: For each, the share (cell, node) of a cell's force that each node takes, and the
            compliance of those nodes.
        blocks: The fine term (row, cell, cell). Cells are numbered row by row.
    """

    bodies: tuple[tuple[sparse.csr_array, Floats], ...]
    blocks: Floats

    def among(self, points: Ints) -> Floats:
        rows, cells = np.divmod(points, self.blocks.shape[1])
        first, second = np.nonzero(rows[:, None] == rows)
        matrix = np.zeros((len(points),) * 2)
        matrix[first, second] = self.blocks[rows[first], cells[first], cells[second]]
        for shares, nodal in self.bodies:
            chosen = shares[points]
            matrix += chosen @ (chosen @ nodal).T
        return matrix

    def __matmul__(self, forces: Floats) -> Floats:
        fine = (self.blocks @ forces.reshape(len(self.blocks), -1, 1)).ravel()
        return sum((shares @ (nodal @ (shares.T @ forces)) for shares, nodal in self.bodies), fine)

    def lumped(self, shapes: Floats) -> RowCompliance:
        """Return that of whole rows, each loaded in a fixed shape (row, cell)."""
        starts = np.arange(len(shapes) + 1) * shapes.shape[1]
        by_row = sparse.csr_array((shapes.ravel(), np.arange(shapes.size), starts))
        bodies = tuple((by_row @ shares, nodal) for shares, nodal in self.bodies)
        return RowCompliance(bodies, shapes[:, None] @ self.blocks @ shapes[..., None])


def press(
    compliance: Compliance,
    gap: Floats,
    closing: Floats,
    load: float,
    start: Flags,
    softness: Floats | None = None,
) -> Balance:
    """Close the gaps by one rigid motion under a load. A unit of it closes each by `closing`.

    `start` guesses the touching points, of which there must be one. It does not change the answer.
    A point's penetration is its force times its `softness`, or else nothing.
    """
    softness = np.zeros(len(gap)) if softness is None else softness
    return solve_contact(compliance, gap, softness, closing[:, None], np.array([load]), start)


def softness_of(areas: Floats, modulus: float, element_size: float) -> Floats:
    """Return the engine's usual penalty as the `softness` of points with these areas."""
    return 1 / (penalty(modulus, element_size) * areas)
