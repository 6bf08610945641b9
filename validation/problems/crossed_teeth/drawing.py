"""Two flanks as cylinders: in section, in plan, and from the side if tilted or crowned."""

from __future__ import annotations

import cmath
import math

from ....fem.models.contact.crossed_teeth import pair_of
from ...drafting.plane import DOWN, RIGHT, box
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import across, cylinders, is_rigid
from ..shared.side_drawing import RELIEF, along, dimension_tilt, shown_tilt

_LEAST_TURN = math.radians(10)  # as drawn


def views(inputs: Inputs) -> list[View]:
    drawn = [across("Across the teeth", inputs, cylinders(pair_of(inputs), inputs)), _plan(inputs)]
    return [*drawn, _side(inputs)] if inputs["tilt"] or inputs["crowning"] else drawn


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


def _side(inputs: Inputs) -> View:
    width, radii = inputs["face_width"], (inputs["radius1"], inputs["radius2"])
    crown = RELIEF * width * bool(inputs["crowning"])
    side = along(
        inputs, width, radii, lambda y: crown * (2 * y / width) ** 2, tilt=shown_tilt(inputs)
    )
    if crown:
        end = side.face[-1 if inputs["tilt"] >= 0 else 0]
        side.view.length(end - 1j * crown, end, "crowning", side=end.real * RIGHT, to_scale=False)
    dimension_tilt(side, inputs)
    return side.view
