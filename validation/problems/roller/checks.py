"""Which points of roller are refused, and which of its parameters a profile does not read."""

from __future__ import annotations

import math
import re

from ...errors import InputError, located, unknown_name
from ...problem import Inputs
from ...units.expressions import parse
from ..shared import hertzian
from .profiles import IN_EXPRESSIONS, NAMED, effective_length, outline_of

_READ_BY = {"crowning": "crowned", "design_load": "lundberg"}


def _reads(inputs: Inputs, name: str) -> bool:
    if inputs["profile"] in NAMED:
        return inputs["profile"] == _READ_BY[name]
    return name in parse(inputs["profile"], ["y", *IN_EXPRESSIONS]).names


def check(inputs: Inputs) -> None:
    hertzian.check_cylinders(inputs)
    if inputs["corner_radius"] >= min(inputs["length"] / 2, inputs["radius1"]):
        raise ValueError(
            f"a corner_radius of {inputs['corner_radius']:g} mm does not fit the roller. Make it "
            "less than radius1 and than half the length."
        )
    profile = inputs["profile"]
    with located("profile"):
        is_word = re.fullmatch(r"[a-zA-Z]{2,}[- ]?\d*", profile) and profile not in IN_EXPRESSIONS
        if is_word and profile not in NAMED:
            raise unknown_name("profile", profile, NAMED)
        needs_crowning = _reads(inputs, "crowning")
    if profile not in NAMED and not _reads(inputs, "y"):
        raise ValueError(
            f"the profile '{profile}' does not change along y. Write the drop as an expression in "
            "y, or use 'straight', or 'crowned' with crowning."
        )
    if needs_crowning and "crowning" not in inputs:
        raise ValueError("this profile needs crowning, the drop at each end, as in '10 um'.")
    _check_drop(inputs)


def _check_drop(inputs: Inputs) -> None:
    import numpy as np

    outline = outline_of(inputs)
    y = outline.places
    drops = outline.profile(y)
    sound = np.isfinite(drops)
    sound[[0, -1]] |= drops[[0, -1]] == math.inf
    if not sound.all():
        raise InputError(
            f"the profile has no value at y = {y[~sound][0]:g} mm. Give the drop in mm for all y "
            f"between ±{outline.land:g} mm. It may be infinite at those two ends only."
        )
    inner = drops[np.abs(y) <= 0.9 * outline.land]
    if np.ptp(inner) > hertzian.MOST_TILT * effective_length(inputs) / 4:
        raise InputError(
            f"the profile drops by {np.ptp(inner):.3g} mm, which is no slight relief of this "
            "roller. Give the drop with its unit, as in '10 um', or use point-contact for a barrel."
        )


def unread(inputs: Inputs) -> dict[str, str]:
    return hertzian.unread_ratios(inputs) | {
        name: f"Only the profile '{reader}', or an expression that names it, reads it."
        for name, reader in _READ_BY.items()
        if name in inputs and not _reads(inputs, name)
    }
