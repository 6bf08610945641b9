"""The gears pressed together at one place in the mesh.

At each layer of nodes, a row of cells of even pressure crosses the band of each tooth pair.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ....meshes.generate.lobatto import Line
from ....meshes.mesh import Flags, Floats
from ...mechanics.materials import Elastic, contact_modulus
from ...probes.peaks import summits
from ...probes.ripple import ripple_of
from ...solution import OutOfBudget
from ...solving.seated import RowCompliance, press
from .bodies import Gear, SolidGear, fine_cells, solid_gear
from .flanks import Modified, Rows

_MOST_CELLS = 40_000
_SQUARE = 3e-4  # rad: normals that part by less are taken as one
_FULL_CELL = 0.56
"""A band that ends just at a corner has 1/(√8 − 1) as much in its last cell as in the next."""


@dataclass(frozen=True)
class Loaded:
    """The gears under a torque on one level, with rows of `count` cells that are `cell` wide."""

    modified: Modified
    torque: float
    materials: tuple[Elastic, Elastic]
    plain: bool = False
    held_ends: bool = False
    level: int = 0
    cell: float = 0.0
    count: int = 0

    @cached_property
    def gears(self) -> list[Gear]:
        flanks, held = self.modified.flanks, self.held_ends
        return [
            Gear(flanks, number, material.poisson, self.level, self.plain, held)
            for number, material in enumerate(self.materials)
        ]

    @property
    def face(self) -> Line:
        return self.gears[0].face

    @property
    def solids(self) -> list[SolidGear]:
        """Those that are not rigid."""
        return [solid_gear(gear) for gear in self.gears if not self.materials[gear.number].rigid]

    @property
    def force(self) -> float:
        """Along the transverse line of action."""
        return self.torque / float(self.modified.flanks.bases[0])


@dataclass(frozen=True, eq=False)
class Meshing:
    """One solved place in the mesh. Arrays are (row, cell), with each row running from the tip.

    Attributes:
        place: That of pair 0, at mid-face.
        depths: Of the cells' middles, on the gear that `rows.gears` names.
        live: The cells that have both flanks.
        closing: For each row, its normal gap's share of the pinion's advance.
        nodal: For each elastic gear by number, the forces (pair, load row) from the first pair on.
    """

    loaded: Loaded
    place: float
    rows: Rows
    depths: Floats
    live: Flags
    forces: Floats
    closing: Floats
    advance: float
    nodal: dict[int, Floats]

    @property
    def nbytes(self) -> int:
        return 3 * self.forces.nbytes + sum(forces.nbytes for forces in self.nodal.values())

    def on_face(self, values: np.ndarray) -> np.ndarray:
        """Set a value for each row out as (pair, layer), from the first pair on. The rest is 0."""
        rows = self.rows
        table = np.zeros((np.ptp(rows.pairs) + 1, len(self.loaded.face.nodes)), values.dtype)
        table[rows.pairs - rows.pairs[0], rows.layers] = values
        return table

    @cached_property
    def line_loads(self) -> Floats:
        """Each row's force along the transverse line of action, for a unit of face width."""
        return self._rippled * self._smoothing

    @cached_property
    def _rippled(self) -> Floats:
        return self.closing * self.forces.sum(axis=1) / self.loaded.face.weights[self.rows.layers]

    @cached_property
    def _smoothing(self) -> Floats:
        """The factor that takes the elements' ripple out of each row's load."""
        rows, loads = self.rows, self._rippled
        if not self.loaded.modified.flanks.lead:
            return np.ones(len(loads))
        smooth = self.on_face((loads > 0) & (rows.room > self.loaded.cell))
        smooth[:, [0, -1]] = False  # The load falls steeply at a free end.
        lines = zip(self.on_face(loads), smooth, strict=True)
        ripples = np.array([ripple_of(self.loaded.face.nodes, *line) for line in lines])
        return 1 - ripples[rows.pairs - rows.pairs[0], rows.layers]

    @cached_property
    def pressures(self) -> Floats:
        lengths = self.loaded.face.weights[self.rows.layers] / self.loaded.modified.flanks.slant
        # A band's pressure goes as the root of its load.
        return self.forces * (np.sqrt(self._smoothing) / (self.loaded.cell * lengths))[:, None]

    @cached_property
    def peaks(self) -> Floats:
        """Each row's, from a parabola through the squared pressures at the cells' middles."""
        means = self.pressures
        middles = means - np.pad(np.diff(means, 2), ((0, 0), (1, 1))) / 24
        return np.sqrt(summits(np.arange(means.shape[1] + 0.0), middles**2))

    @cached_property
    def cells_across(self) -> Floats:
        """How many cells a half-width has, were each row's pressure an ellipse."""
        return 2 / np.pi * self.pressures.sum(axis=1) / np.where(self.peaks, self.peaks, 1)

    @cached_property
    def corners(self) -> Flags:
        """The rows whose band runs over a tip or the edge of an undercut."""
        forces, live = np.pad(self.forces, ((0, 0), (1, 1))), np.pad(self.live, ((0, 0), (1, 1)))
        before, at, after = (slice(n, n + self.forces.shape[1]) for n in range(3))
        first = ~live[:, before] & (forces[:, at] > _FULL_CELL * forces[:, after])
        last = ~live[:, after] & (forces[:, at] > _FULL_CELL * forces[:, before])
        return np.count_nonzero(first | last, axis=1) > 0

    @property
    def overflows(self) -> bool:
        """Whether a band reaches the end of its row, where the flank goes on."""
        lengths, cell = self.loaded.modified.flanks.lengths[self.rows.gears], self.loaded.cell
        room = np.column_stack([self.depths[:, 0], lengths - self.depths[:, -1]]) > 0.51 * cell
        return bool(self.forces[:, [0, -1]][room].any())


def meshing(loaded: Loaded, place: float) -> Meshing:
    """Solve with pair 0 at this place at mid-face, on rows that are wide enough for the bands."""
    rows = loaded.modified.rows(place, loaded.face.nodes)
    most = int(loaded.modified.flanks.lengths.min() / loaded.cell)
    while (found := _press(loaded, place, rows)).overflows and loaded.count < most:
        loaded = replace(loaded, count=min(round(1.5 * loaded.count), most))
    return found


def _press(loaded: Loaded, place: float, rows: Rows) -> Meshing:
    flanks, cell, count = loaded.modified.flanks, loaded.cell, loaded.count
    if len(rows.pairs) * count > _MOST_CELLS:
        raise OutOfBudget(f"the bands would need over {_MOST_CELLS:,} cells")
    # Each row is centred on its closest point, unless it would then overhang its gear's flank.
    lowest = flanks.lengths[rows.gears] - count * cell
    starts = (rows.closest - (count // 2 + 0.5) * cell).clip(0, lowest.clip(0))
    depths = starts[:, None] + cell * (np.arange(count) + 0.5)
    gaps, opposite, _ = (values.T for values in rows.facing(depths.T))
    nearest = rows.facing(rows.closest)
    # The mate's cells are as wide, and run the other way.
    evenly = nearest.depth[:, None] - (depths - rows.closest[:, None])
    mates = flanks.lengths[1 - rows.gears, None]
    live = (np.minimum(evenly, opposite) > 0.499 * cell) & (evenly < mates - 0.499 * cell)

    # A corner or a relieved head presses along its mate's normal, and not its own involute's.
    swing = np.where((rows.room < cell) | (np.abs(nearest.swing) > _SQUARE), nearest.swing, 0.0)
    rolls = flanks.roll(rows.gears, rows.closest)
    levers = np.where(rows.gears, 1.0, np.cos(swing) - rolls / flanks.bases[0] * np.sin(swing))
    closing = flanks.slant * levers

    bodies, blocks, used = [], np.zeros((len(starts), count, count)), {}
    for solid in loaded.solids:
        number = solid.gear.number
        own, young = (rows.gears == number)[:, None], loaded.materials[number].young
        turn = swing[:, None] * own
        shares, used[number], nodal = _coarse(solid, rows, np.where(own, depths, opposite), turn)
        bodies.append((shares, nodal / young))
        fine = _blocks(fine_cells(solid.gear, cell), np.where(own, depths, evenly) / cell - 0.5)
        per_length = flanks.slant / loaded.face.weights[rows.layers, None] / young
        blocks += fine * (per_length * np.cos(turn) ** 2)[..., None]
    compliance = RowCompliance(tuple(bodies), blocks)
    gaps = np.where(live, flanks.slant * gaps, flanks.line)

    start = _guess(loaded, rows, compliance, gaps, closing)
    found = press(compliance, gaps.ravel(), closing.repeat(count), loaded.force, start.ravel())
    on_nodes = {}
    for solid, (shares, _) in zip(loaded.solids, bodies, strict=True):
        on_nodes[solid.gear.number] = forces = np.zeros((np.ptp(rows.pairs) + 1, len(solid.own)))
        forces.ravel()[used[solid.gear.number]] = shares.T @ found.forces
    forces, advance = found.forces.reshape(gaps.shape), float(found.motion[0])
    return Meshing(loaded, place, rows, depths, live, forces, closing, advance, on_nodes)


def _coarse(
    solid: SolidGear, rows: Rows, depths: Floats, swing: Floats
) -> tuple[sparse.csr_array, np.ndarray, Floats]:
    """Return the cells' shares of some of (pair, load row), which those are, their compliance."""
    gear, each = solid.gear, len(solid.own)
    at_tip = depths < gear.flanks.lengths[gear.number] / 2
    sideways = (gear.flanks.slant * np.sin(swing))[..., None] * np.stack([~at_tip, at_tip], axis=-1)
    dense = np.concatenate([np.cos(swing)[..., None] * gear.spread(depths), sideways], axis=-1)
    row, cell, probe = np.nonzero(dense)
    columns = (rows.pairs - rows.pairs[0])[row] * each + probe * len(gear.face.nodes)
    used, columns = np.unique(columns + rows.layers[row], return_inverse=True)
    entries = dense[row, cell, probe], (row * depths.shape[1] + cell, columns)
    shares = sparse.csr_array(entries, shape=(depths.size, len(used)))

    pairs, starts = np.unique(used // each, return_index=True)
    parts = list(zip(pairs.tolist(), np.split(used % each, starts[1:]), strict=True))
    nodal = [
        [solid.between(one - two)[first][:, second] for two, second in parts]
        for one, first in parts
    ]
    return shares, used, np.block(nodal)


def _blocks(fine: Floats, places: Floats) -> Floats:
    """Return the compliance of cells (row, cell) that are one apart, at any place among its own.

    It is interpolated along the diagonal, which keeps its peak there.
    """
    below = np.floor(places[:, :1])
    share = (places[:, :1] - below)[..., None]
    cells = np.rint(below + places - places[:, :1]).astype(int)
    low, high = (np.clip(cells + step, 0, len(fine) - 1) for step in (0, 1))
    return (1 - share) * fine[low[..., None], low[:, None]] + share * fine[
        high[..., None], high[:, None]
    ]


def _guess(
    loaded: Loaded, rows: Rows, compliance: RowCompliance, gaps: Floats, closing: Floats
) -> Flags:
    """Guess the touching cells, by solving for whole rows. It only saves iterations."""
    lengths = loaded.face.weights[rows.layers] / loaded.modified.flanks.slant
    least, modulus = gaps.min(axis=1), contact_modulus(*loaded.materials)
    loads = np.full(len(gaps), loaded.force / loaded.modified.flanks.width)
    touching = least <= np.median(least)
    for _ in range(2):
        room = (0.64 * loads / modulus + least)[:, None] - gaps
        shapes = np.sqrt(room.clip(0)) + 1e-30 * (gaps == least[:, None])
        shapes /= shapes.sum(axis=1, keepdims=True)
        mean_gaps = (shapes * gaps).sum(axis=1)
        forces = press(compliance.lumped(shapes), mean_gaps, closing, loaded.force, touching).forces
        loads, touching = forces / lengths, forces > 0
    return touching[:, None] & (gaps <= (least + 0.62 * loads / modulus)[:, None])
