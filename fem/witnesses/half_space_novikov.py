"""Novikov flanks as half-spaces, with the same exact gap as the finite elements."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from ..geometry.novikov_flanks import Flanks
from ..models.contact.novikov_contact import kept_on_arc, pair_of
from ..models.contact.novikov_sharing import PATCH, on_flanks
from ..solution import Solution
from ..solving.run import unloaded
from .half_space import press
from .half_space_models import patch_solution


def solve(inputs: Mapping[str, Any], level: int) -> Solution:
    return on_flanks(inputs, level, partial(_one_patch, inputs))


def _one_patch(inputs: Mapping[str, Any], exact: Flanks, load: float, level: int) -> Solution:
    if not load:
        return unloaded(PATCH)
    pair = pair_of(inputs, exact, load)
    across, along = ((-axis.reach, axis.reach) for axis in pair.axes)
    patch = press(pair.gap, pair.load, pair.modulus, (across, along), level)
    minor, major = patch.extent(0), patch.extent(1)
    found = patch_solution(
        patch,
        pair.modulus,
        {"semi_major": major.half, "semi_minor": minor.half, "approach": patch.approach},
        {"semi_major": major.resolution, "semi_minor": minor.resolution},
    )
    return kept_on_arc(found, exact, patch.x, patch.y, patch.pressure)
