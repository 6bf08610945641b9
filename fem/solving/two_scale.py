"""A block of any shape, as a fine flat slab plus what a coarse mesh shows of the difference.

    C = C(flat, fine) + P [C(true, coarse) − C(flat, coarse)] Pᵀ

The two coarse meshes have the same lines, so their errors near the contact cancel. They refine
with the level, which puts the error of the difference inside the error bar.
"""

from __future__ import annotations

import math
from functools import lru_cache, reduce

import numpy as np

from ...meshes.generate.surface_grid import SurfaceGrid
from ...meshes.mesh import Floats
from ...meshes.shapes.blocks import (
    Block,
    HalfCylinder,
    Layout,
    Shape,
    box_lines,
    contact_grid,
)
from ...meshes.shapes.fitted import FittedFace
from ...meshes.shapes.zone import Fineness, Zone, smooth, snap
from ..assembly import FittedBlock
from ..blocks import inward, kinematics_of, meshed_block
from ..mechanics.loads import rows_along
from ..mechanics.materials import Elastic
from ..memo import shared
from .compliance import condense
from .prism import Prism
from .slab import Slab, SlabLine
from .wave_compliance import ByWave, LowRank, WaveCompliance, check_points
from .waves import Ladder, Waves

_FAR = {1: 2.0**20, 2: 2.0**15}  # in contact half-lengths: a size that does not matter
_MOST_GRADED = 2.0**36  # a block's size over its least element, beyond which rounding shows
_COARSE = {  # on each level from 1 on. The difference arises far out, so that is meshed well.
    "plane": ((1.5, 1.3), (2.5, 0.85), (4.0, 0.58), (5.5, 0.42), (7.5, 0.32)),
    "section": ((2.0, 1.55), (2.5, 1.15), (3.3, 0.85), (4.3, 0.65)),
    "solid": ((1.33, 2.3), (1.6, 1.6), (3.0, 1.45), (4.5, 1.15)),
}
_STEP = {True: 0.9, False: 0.45}  # of a prism's ladder, by whether it has under two free ends
_SPECK = 2e-3  # of a body's size
_ROOMY = 40.0  # in zones: the coarse blocks on level 0, which is well past a surface's levelling


def compliance_of(block: FittedBlock) -> tuple[WaveCompliance, int]:
    """Return that of its contact points at its own modulus, and the fine slab's unknowns."""
    check_points(_expected_points(block.face))  # Better now than after the costly part.
    (slab, unit), grid, young = slab_of(block), block.face.grid, block.elastic.young
    across, unknowns = _flat(slab)
    along = slab.near(1) / math.sqrt(unit) ** (len(grid.lines) - 1)
    if any(block.seat):
        cosines = _cosines(grid, block.seat)
        across = across * np.outer(cosines[0], cosines[0])
        along = along * cosines[1][:, None] if len(cosines) == 2 else along
    products = []
    if block.zone and _is_prism(block):
        difference, root = _prism_terms(block, slab, unit)
        across = across + difference
        if root is not None:
            products.append(LowRank(root / young, root))
    elif block.zone and not is_flat(block):
        layout = coarse_layout(block)
        difference = _difference(block.shape, block.elastic.poisson, layout, block.seat)
        lift = transfer(grid, contact_grid(layout))
        factors = lift @ (difference / young), lift
        products.append(LowRank(*(f.reshape(len(grid.nodes[0]), len(along), -1) for f in factors)))
    return WaveCompliance([ByWave(across / young, along)], products), unknowns


def _expected_points(face: FittedFace) -> int:
    """Count the points between the contact's expected edges, with one more beyond each."""
    return math.prod(
        len(x[max(np.searchsorted(x, low, "right") - 1, 0) : np.searchsorted(x, high) + 1])
        for x, (low, high) in zip(face.grid.nodes, face.edges, strict=True)
    )


def is_flat(block: FittedBlock) -> bool:
    """Whether the fine slab is the whole truth."""
    shape, ends = block.shape, any(axis.ends for axis in block.face.axes)
    return isinstance(shape, Block) and not (shape.surface or ends or any(block.seat))


def slab_of(block: FittedBlock) -> tuple[Slab, float]:
    """Return the fine slab and its unit of length, in which like contacts share it."""
    width = block.shape.width if isinstance(block.shape, HalfCylinder) else None
    return _slab(block.face, width, block.shape.depth, block.elastic.poisson)


@lru_cache(maxsize=8)
def _slab(
    face: FittedFace, width: float | None, depth: float, poisson: float
) -> tuple[Slab, float]:
    unit = face.halves[0]
    extent = max(abs(x) for edges in face.edges for x in edges)
    far = min(_FAR[len(face.axes)] * max(face.halves), _MOST_GRADED * face.grid.finest)
    far = max(far, 64 * extent, 64 * depth if math.isfinite(depth) else 0)
    far = unit * 2.0 ** round(math.log2(far / unit))
    lines = []
    for axis, near in enumerate(face.grid.elements):
        ends, first = face.whole(axis, far if face.axes[axis].passes else width or far)
        lines.append(SlabLine(_rounded(ends / unit), first, len(near.sizes)))
    (scaled,) = _rounded(np.array([min(depth, far) / unit]))
    return Slab(tuple(lines), face.degree, scaled, poisson), unit


def coarse_layout(block: FittedBlock) -> Layout:
    """Return that of the two meshes whose difference is added to the slab."""
    assert block.zone
    if len(block.zone) == 1:
        return _layout("plane", block.zone, block.face.level, None)
    return _layout("solid", block.zone, block.face.level, _ROOMY)


def _layout(kind: str, zone: Zone, level: int, size: float | None) -> Layout:
    step = max(level - 1, 0)
    own = Fineness(*_COARSE[kind][step])
    return Layout(smooth(zone), step, own=own, size=size and size * 1.5**step)


def transfer(fine: SurfaceGrid, coarse: SurfaceGrid) -> Floats:
    """Return P: it takes the coarse grid's values to the fine one, and Pᵀ takes forces back."""
    across, *along = (a.means_of(b) for a, b in zip(fine.elements, coarse.elements, strict=True))
    if not along:
        return across
    return (across[:, None, :, None] * along[0][:, None]).reshape(fine.areas.size, -1)


def _rounded(lengths: Floats) -> tuple[float, ...]:
    """Drop the last bits, in which like lines differ by rounding alone."""
    fraction, exponent = np.frexp(lengths)
    return tuple(np.ldexp(np.round(fraction * 2.0**40), exponent - 40).tolist())


@lru_cache(maxsize=16)
def _flat(slab: Slab) -> tuple[Floats, int]:
    return slab.by_wave(), slab.unknowns


@lru_cache(maxsize=128)
def _difference(shape: Shape, poisson: float, layout: Layout, seat: tuple[float, ...]) -> Floats:
    """Return the true body's compliance less its flat twin's, at unit modulus."""
    found = []
    for flat in (False, True):
        body = meshed_block("", shape, Elastic(1.0, poisson), layout, flat=flat)
        directions = inward(contact_grid(layout), () if flat else seat)
        rows = rows_along(body.mesh, body.mesh.groups["contact"], directions)
        found.append(condense(body, kinematics_of(len(layout.zone)), rows).compliance)
    cosines = reduce(np.multiply.outer, _cosines(contact_grid(layout), seat)).ravel()
    return found[0] - found[1] * np.outer(cosines, cosines)


def _cosines(grid: SurfaceGrid, seat: tuple[float, ...]) -> list[Floats]:
    """Return, along each axis, the share of a force on a seat that presses a flat block.

    A flat block's far field moves its whole face, which must open the gap as a rigid motion does.
    """
    bends = seat or (0.0,) * len(grid.nodes)
    pairs = zip(grid.nodes, bends, strict=False)
    return [np.sqrt(np.maximum(1 - (x * bend) ** 2, 0.01)) for x, bend in pairs]


def _is_prism(block: FittedBlock) -> bool:
    """Whether it has one section all along a face that has ends, and no rigid turn to stop."""
    shape, axes = block.shape, block.face.axes
    extruded = isinstance(shape, HalfCylinder) or shape.extruded
    return len(axes) == 2 and axes[1].faced and extruded and any(axis.mirrored for axis in axes)


def _prism_terms(block: FittedBlock, slab: Slab, unit: float) -> tuple[Floats, Floats | None]:
    """Return what the true section adds to each wave, and the root of what any free ends add."""
    assert block.zone
    face, along = block.face, block.face.axes[1]
    free_ends = 0 if along.passes else 1 if along.mirrored else 2
    across, reach = block.zone[0], face.axes[1].reach
    # Far from the end faces, a speck of contact is corrected as well by a wider zone.
    clear = reach - abs(block.zone[1].centre) - block.zone[1].half
    widest = min(_SPECK * min(block.shape.depth, reach, across.axis.reach), clear / 50)
    if across.axis.mirrored and widest > across.half:
        across = snap(across.axis, -widest, widest)
    layout = _layout("section", (across,), face.level, _ROOMY * max(reach / across.half, 1))
    true, flat = _prisms(block.shape, block.elastic.poisson, layout, block.seat[:1], free_ends)
    line, numbers, shapes = slab.waves(1)
    waves = Waves(line, numbers / unit, shapes / math.sqrt(unit))
    near = slab.near(1) / math.sqrt(unit)
    lift = face.grid.elements[0].means_of(contact_grid(layout).elements[0])
    root = np.tensordot(lift, true.release(waves, near), 1) if free_ends else None
    (cosines,) = _cosines(contact_grid(layout), block.seat)
    difference = true.by_wave(waves) - flat.by_wave(waves) * np.outer(cosines, cosines)
    return lift @ difference @ lift.T, root


@shared(megabytes=100)
def _prisms(
    shape: Shape, poisson: float, layout: Layout, seat: tuple[float, ...], free_ends: int
) -> tuple[Prism, Prism]:
    """Return the true section with so many free ends, and its flat twin with sliding ones."""
    lines, grid = box_lines(shape, layout), contact_grid(layout)
    # With two free ends a short body can bend as a plate, and that changes fast from rung to rung.
    step = _STEP[free_ends < 2] / 1.2**layout.level
    ladder = Ladder(1 / max(np.abs(ends).max() for ends in lines), step)
    true, flat = (
        Prism(
            meshed_block("", shape, Elastic(1.0, poisson), layout, flat=flat),
            lines,
            inward(grid, () if flat else seat),
            0 if flat else free_ends,
            ladder,
        )
        for flat in (False, True)
    )
    return true, flat
