"""Pilot solves on the coarsest gears, which size the cells to the bands that they find."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...memo import shared
from ...solution import OutOfBudget
from .bodies import RATIO
from .contact import Loaded, Meshing, meshing

_ACROSS = 2.6  # the fewest cells in a half-width, on level 0
_FIRST = 7  # The first cells are a module over this power of the ratio.
_MOST_ON_FLANK = 450  # cells on level 0


def on_level(loaded: Loaded, places: tuple[float, ...], level: int) -> Loaded:
    """Give the gears their cells, for solves at places like these."""
    power, count = _pilot(replace(loaded, plain=False), places)
    return _with_cells(replace(loaded, level=level), power + level, count * RATIO**level)


def _with_cells(loaded: Loaded, power: int, count: float) -> Loaded:
    """Widths come from one series, so that unlike torques and levels can share a fine section."""
    flanks = loaded.modified.flanks
    cell = flanks.drawing.tool.module / RATIO**power
    most = int(flanks.lengths.min() / cell)
    return replace(loaded, cell=cell, count=min(math.ceil(count) | 1, most))


@shared(megabytes=1)
def _pilot(loaded: Loaded, places: tuple[float, ...]) -> tuple[int, int]:
    flanks = loaded.modified.flanks
    finest = math.floor(
        math.log(_MOST_ON_FLANK * flanks.drawing.tool.module / flanks.lengths.max(), RATIO)
    )
    power, count = _FIRST, 7.0
    while True:
        sized = _with_cells(loaded, power, count)
        steps = [meshing(sized, place) for place in places]
        at_pitch = meshing(sized, flanks.place("C"))
        across = _across(steps, at_pitch)
        widest = max(int(np.count_nonzero(s.forces, axis=1).max()) for s in (*steps, at_pitch))
        if across >= _ACROSS or power >= finest:
            break
        finer = min(math.ceil(math.log(_ACROSS / across, RATIO) - 0.3) or 1, finest - power)
        power, count = power + finer, (widest + 1) * RATIO**finer
    if across < 1:
        raise OutOfBudget(
            "the torque is so small that the band of contact is narrower than the finest cells"
        )
    return power, widest + 2


def _across(steps: list[Meshing], at_pitch: Meshing) -> float:
    """Return the cells in the half-width of the bands whose pressures are read."""
    corners = np.concatenate([step.corners for step in steps])
    cells = np.concatenate([step.cells_across for step in steps])
    # Once a corner is loaded there is no peak to find, and the heaviest band stands in.
    loads = np.concatenate([step.line_loads if corners.any() else step.peaks for step in steps])
    if not loads[~corners].any():
        return 2 * float(cells.max())
    highest = float(cells[~corners & (loads > 0.95 * loads[~corners].max())].min())
    middle = at_pitch.cells_across[(at_pitch.rows.pairs == 0) & (at_pitch.rows.y == 0)]
    return float(np.clip(middle[0], highest / 2, highest)) if middle.any() else highest
