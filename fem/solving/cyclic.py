"""A ring of equal pitches, solved from one of them.

The pitch is condensed onto its rows and its two cuts. Forces on the cuts then join each pitch to
the next, which is one small problem for each harmonic round the ring.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from ...meshes.mesh import Floats
from ..assembly import Body
from ..mechanics.kinematics import Kinematics
from ..mechanics.loads import held_by, rows_along
from .compliance import condense, modulus_of
from .condensed import Unsupported
from .equilibrium import influence


@dataclass(frozen=True, eq=False)
class Ring:
    """A whole ring, seen from the same rows on each pitch. Each pitch has its own turned axes.

    Pitches count up toward the cut `right`. Forces are given as (pitch, load row) on successive
    pitches, of which there may be `reach` + 1, or all if `reach` is half of them.

    Attributes:
        own: How the load rows and then the gauges of a lone pitch move under its load rows.
        by_cuts: How they move under forces on its right cut, and then on its left.
        joints: For each offset from −reach − 1 on: the forces on that pitch's right cut, under
            the load rows of pitch 0.
    """

    pitches: int
    own: Floats
    by_cuts: Floats
    joints: Floats
    unknowns: int
    _displacement: Callable[[Floats], Floats]
    _between: dict[int, Floats] = field(default_factory=dict)

    @property
    def reach(self) -> int:
        return len(self.joints) // 2 - 1

    @property
    def nbytes(self) -> int:
        between = 8 * (self.reach + 1) * self.own.shape[1] ** 2
        return self.own.nbytes + self.by_cuts.nbytes + self.joints.nbytes + between

    def between(self, offset: int) -> Floats:
        """Return how the load rows of the pitch at this offset move under those of pitch 0."""
        offset = self._nearest(offset)
        if offset < 0:
            return self.between(-offset).T
        if offset not in self._between:
            loaded = self.own.shape[1]
            moved = self.by_cuts[:loaded] @ self._on_cuts(offset)
            self._between[offset] = moved if offset else self.own[:loaded] + (moved + moved.T) / 2
        return self._between[offset]

    def read(self, forces: Floats) -> Floats:
        """Return (..., pitch, gauge): what the gauges read under forces (..., pitch, load row)."""
        loaded = self.own.shape[1]
        return forces @ self.own[loaded:].T + self._cut_forces(forces) @ self.by_cuts[loaded:].T

    def displacements(self, forces: Floats) -> Floats:
        """Return (pitch, node, component). The first call solves the pitch once more."""
        on_gauges = np.zeros((len(forces), len(self.own) - forces.shape[1]))
        on_rows = np.hstack([forces, on_gauges, self._cut_forces(forces)])
        return np.array([self._displacement(row) for row in on_rows])

    def _cut_forces(self, forces: Floats) -> Floats:
        count = forces.shape[-2]
        right = np.zeros((*forces.shape[:-2], count + 1, self.joints.shape[1]))  # from pitch −1 on
        for cut, pitch in np.ndindex(count + 1, count):
            right[..., cut, :] += forces[..., pitch, :] @ self._joint(cut - 1 - pitch).T
        return np.concatenate([right[..., 1:, :], -right[..., :-1, :]], axis=-1)

    def _on_cuts(self, offset: int) -> Floats:
        return np.concatenate([self._joint(offset), -self._joint(offset - 1)])

    def _joint(self, offset: int) -> Floats:
        offset = self._nearest(offset)
        if not -self.reach - 1 <= offset <= self.reach:
            raise ValueError(f"the ring was closed with a reach of only {self.reach} pitches")
        return self.joints[offset + self.reach + 1]

    def _nearest(self, offset: int) -> int:
        half = (self.pitches - 1) // 2
        return (offset + half) % self.pitches - half


def close_ring(
    pitch: Body,
    kinematics: Kinematics,
    pitches: int,
    loads: sparse.csr_array,
    gauges: sparse.csr_array | None = None,
    *,
    reach: int | None = None,
    fading: int | None = None,
    plain: bool = False,
) -> Ring:
    """Close a supported pitch into a ring about z. Its groups `left` and `right` must match.

    `loads` are the rows that forces may act on, and `gauges` those that are only read. `reach` is
    the largest offset between two loaded pitches. `fading` is how many pitches away a load is no
    longer felt, which saves harmonics in a large ring. Without it the result is exact.
    """
    reach = pitches // 2 if reach is None else min(reach, pitches // 2)
    probes = loads if gauges is None else sparse.vstack([loads, gauges])
    cuts = [_cut_rows(pitch, kinematics, group) for group in ("right", "left")]
    rows = sparse.csr_array(sparse.vstack([probes, *cuts]))
    compliance = influence(pitch, kinematics, rows, plain)
    count, loaded, cut = probes.shape[0], loads.shape[0], cuts[0].shape[0]
    period = pitches if fading is None else min(pitches, max(fading, reach + 1) + reach + 1)
    if pitch.rigid:
        joints = np.zeros((2 * reach + 2, cut, loaded))
    else:
        joints = _joints(compliance[count:, count:], compliance[count:, :loaded], period, reach)
    return Ring(
        pitches,
        compliance[:count, :loaded].copy(),
        compliance[:count, count:].copy(),
        joints,
        pitch.mesh.points.size,
        partial(_displacement, pitch, kinematics, rows, plain),
    )


def _cut_rows(pitch: Body, kinematics: Kinematics, group: str) -> sparse.csr_array:
    """Read a cut's free motions in polar axes, which are the same from both of its sides."""
    mesh, components = pitch.mesh, kinematics.components
    nodes = mesh.groups[group]
    x, y = (mesh.points[nodes, :2] / np.hypot(*mesh.points[nodes, :2].T)[:, None]).T
    axes = np.array([[x, y, 0 * x], [-y, x, 0 * x], [0 * x, 0 * x, 1 + 0 * x]])
    directions = np.moveaxis(axes[:components, :components], -1, 0)
    free = ~held_by(mesh, components, pitch.supports)[nodes]
    return rows_along(mesh, np.repeat(nodes, components)[free.ravel()], directions[free])


def _joints(among_cuts: Floats, by_loads: Floats, period: int, reach: int) -> Floats:
    """Return the forces that close every cut, as the mean of their harmonics."""
    (right, across), (_, left) = (np.hsplit(half, 2) for half in np.vsplit(among_cuts, 2))
    on_right, on_left = np.vsplit(by_loads, 2)
    both, even, odd = right + left, across + across.T, across - across.T
    waves = 2 * np.pi * np.arange(period // 2 + 1) / period
    harmonics = np.empty((len(waves), 2, *on_right.shape))
    for wave, harmonic in zip(waves, harmonics, strict=True):
        matrix, opening = np.empty(both.shape, complex, "F"), np.exp(1j * wave) * on_left - on_right
        matrix.real, matrix.imag = both - np.cos(wave) * even, np.sin(wave) * odd
        _, forces, failed = lapack.zposv(matrix, opening, lower=1, overwrite_a=1, overwrite_b=1)
        if failed:
            raise Unsupported
        harmonic[0], harmonic[1] = forces.real, forces.imag
    # Each harmonic stands for its conjugate too, unless it is its own.
    shares = np.where(2 * np.arange(len(waves)) % period, 2.0, 1.0) / period
    phases = shares * np.exp(1j * np.outer(np.arange(-reach - 1, reach + 1), waves))
    return np.tensordot(np.stack([phases.real, -phases.imag], axis=-1), harmonics, 2)


def _displacement(
    pitch: Body, kinematics: Kinematics, rows: sparse.csr_array, plain: bool, forces: Floats
) -> Floats:
    whole = condense(replace(pitch, watched=None), kinematics, rows, plain)
    return whole.displacement(forces) / modulus_of(pitch)
