"""Two rigid gears, and the path of contact along which they are rated."""

from __future__ import annotations

from ...drafting.view import View
from ...problem import Inputs
from ..shared.gear_drawing import in_mesh, whole_gears
from ..shared.spur_gears import gears_of


def views(inputs: Inputs) -> list[View]:
    drawing = gears_of(inputs).drawing
    whole = whole_gears(inputs, drawing, 0.0, bored=False)
    whole.values("speed")
    return [whole, in_mesh(inputs, drawing, 0.0, bored=False)]
