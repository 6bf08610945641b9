"""The points of plastic-contact that make no sense."""

from __future__ import annotations

import math

from ...problem import Inputs
from ..shared import round_bodies


def check(inputs: Inputs) -> None:
    if "load" not in inputs and "interference" not in inputs:
        raise ValueError("nothing presses the body. Give load or interference.")
    round_bodies.check_length(inputs)
    if math.isinf(inputs["E"]):
        raise ValueError("the flat is rigid, so the body cannot be. Give E a value.")
    if inputs["tangent_modulus"] >= inputs["E"]:
        raise ValueError(
            "tangent_modulus is the slope of stress against total strain past yield, so it must "
            "be less than E."
        )
    if inputs["yield_strength"] >= inputs["E"] / 10:
        raise ValueError(
            "yield_strength is a tenth of E or more, so strains are large before anything "
            "yields. Check the units of both."
        )
    if inputs.get("interference", 0) >= inputs["radius"]:
        raise ValueError("interference must be less than the radius. Check its unit.")
