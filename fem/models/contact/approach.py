"""By how much the supports of two blocks come closer."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from ....meshes.generate.graded import grid
from ....meshes.shapes.blocks import Block, HalfCylinder
from ...assembly import Body, Support
from ...mechanics.kinematics import Solid
from ...mechanics.loads import rows_along
from ...mechanics.materials import Elastic
from ...probes import floors
from ...probes.grid_patch import GridPatch
from ...probes.grid_readings import scatter
from ...probes.reading import Reading
from ...solving.equilibrium import influence
from .pair import BlockPair


def approach(pair: BlockPair, patch: GridPatch) -> Reading:
    """Read it at the origin. The supports of a block with no depth are its distant points.

    Those come closer without limit unless the load can spread both ways along the surface.
    """
    missing = 0.0
    for n, (shape, material) in enumerate(zip(pair.shapes, pair.materials, strict=True)):
        if not isinstance(shape, Block) or math.isfinite(shape.depth) or material.rigid:
            continue
        if len(pair.axes) == 1 or any(axis.of(n).ends for axis in pair.axes):
            endless = f"it grows with the logarithm of the depth of body {n + 1}, which has no end"
            if len(pair.axes) == 1 or any(axis.longer == 0 for axis in pair.axes):
                endless += f". Give depth{n + 1}"
            return Reading(math.inf, unresolved=endless)
        if patch.level is None:  # Whole meshes stop short of the distant points.
            mesh = patch.state.assembly.bodies[n].mesh
            depth = float(np.abs(mesh.points[mesh.groups["axis"], -1]).min())
            missing += pair.load * _beyond_block(material.poisson) / material.young / depth
    value = float(patch.state.motions["body1"][0] + missing)
    kind = "approach" if len(pair.axes) == 2 else "pressure"
    squeeze = value - float(patch.gap.min())  # A tilt may bring the approach itself to zero.
    floor = scatter(patch, kind, squeeze)
    if any(isinstance(shape, HalfCylinder) for shape in pair.shapes):
        level = 2 if patch.level is None else patch.level
        share = floors.ROUND_APPROACH[len(pair.axes) - 1] * floors.FITTED_SHRINK ** (level - 2)
        floor = max(floor, share * squeeze)
    return Reading(value, floor, floors.BLOCK_SHARE * missing)


@cache
def _beyond_block(poisson: float) -> float:
    """Return the compliance that a block of unit size and modulus lacks against an endless one.

    That share falls as 1/size, so it is twice what doubling the block adds.
    """
    compliances = []
    for count in (4, 5):
        line = np.append(0.0, 2.0 ** np.arange(count) / 8)
        mesh = grid(line, line, line)
        x, y, z = mesh.points.T
        mesh = mesh.with_groups(x=x == 0, y=y == 0, z=z == line[-1])
        quarter = Body("block", mesh, Elastic(1.0, poisson), tuple(Support(a, a) for a in "xyz"))
        centre = rows_along(mesh, np.array([0]), np.array([0.0, 0.0, 1.0]))
        compliances.append(influence(quarter, Solid(), centre)[0, 0] / 4)
    return float(2 * (compliances[1] - compliances[0]))
