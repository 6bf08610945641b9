"""Two large blocks with the exact gap between a Novikov gear's head and its mate's foot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ....meshes.mesh import Floats
from ....meshes.shapes.blocks import Block
from ....meshes.shapes.surfaces import STEEPEST
from ....meshes.shapes.zone import Axis
from ...geometry.novikov_flanks import Flanks
from ...mechanics.materials import materials_of
from ...probes.grid_patch import GridPatch
from ...probes.grid_readings import extent, peak_pressure
from ...probes.reading import Reading
from ...solution import Solution
from .approach import approach
from .novikov_sharing import PATCH, on_flanks
from .pair import BlockPair, press

_MARGIN = 1.1  # covers the patch between its last loaded point and its edge


def pair_of(inputs: Mapping[str, Any], exact: Flanks, load: float) -> BlockPair:
    axes = tuple(Axis(STEEPEST / float(bend), mirrored=False) for bend in exact.curvatures)
    return BlockPair((Block(), Block()), materials_of(inputs), axes, exact.gap, load)


def solve(inputs: Mapping[str, Any], level: int, plain: bool = False) -> Solution:
    return on_flanks(inputs, level, partial(_one_patch, inputs, plain))


def _one_patch(
    inputs: Mapping[str, Any], plain: bool, exact: Flanks, load: float, level: int
) -> Solution:
    pair = pair_of(inputs, exact, load)
    loaded: list[Floats] = []

    def read(patch: GridPatch) -> dict[str, Reading]:
        loaded.extend([*patch.nodes, patch.forces])
        return {
            "peak_pressure": peak_pressure(patch),
            "semi_major": extent(patch, 1).half,
            "semi_minor": extent(patch, 0).half,
            "approach": approach(pair, patch),
        }

    found = press(pair, level, plain, (*PATCH, "approach"), read)
    return kept_on_arc(found, exact, *loaded) if loaded else found


def kept_on_arc(found: Solution, exact: Flanks, x: Floats, y: Floats, loads: Floats) -> Solution:
    """Give no verdict on a patch that leaves the arc. `loads` stand on the grid of x and y."""
    rows, columns = np.nonzero(loads > 0)
    if exact.on_arc(_MARGIN * x[rows], _MARGIN * y[columns]):
        return found
    return replace(found, invalid=found.invalid or "the patch runs off the pinion's head arc")
