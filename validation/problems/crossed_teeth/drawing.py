"""Two flanks as cylinders: in section, in plan, and from the side if tilted or crowned."""

from __future__ import annotations

import cmath
import math

from ....fem.models.contact.crossed_teeth import pair_of
from ...drafting.plane import DOWN, box
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import across, cylinders, is_rigid
from ..shared.side_drawing import crowned_side

_LEAST_TURN = math.radians(10)  # as drawn


def views(inputs: Inputs) -> list[View]:
    drawn = [across("Across the teeth", inputs, cylinders(pair_of(inputs), inputs)), _plan(inputs)]
    if inputs["tilt"] or inputs["crowning"]:
        drawn.append(crowned_side(inputs, (inputs["radius1"], inputs["radius2"])))
    return drawn


def _plan(inputs: Inputs) -> View:
    view, half, angle = View("Plan", share=0.85), inputs["face_width"] / 2, inputs["angle"]
    shown = math.copysign(max(abs(angle), _LEAST_TURN), angle) if angle else 0.0
    turn, outline = cmath.exp(1j * shown), box(-half, -0.22 * half, half, 0.22 * half)
    view.body([turn * at for at in outline], tone=2, rigid=is_rigid(inputs, 2))
    view.body(outline, rigid=is_rigid(inputs, 1))
    for way in (1, turn):
        view.line([-1.1 * half * way, 1.1 * half * way], "centre")
    view.length(outline[0], outline[1], "face_width", side=DOWN)
    if angle:
        view.angle(0, 1.25 * half, turn, "angle", to_scale=shown == angle)
    view.note("In plan, the widths of the bodies are not to scale.")
    return view
