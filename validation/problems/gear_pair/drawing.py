"""Two whole gears on their bores, their path of contact, and their teeth along the face."""

from __future__ import annotations

import cmath
import math

from ...drafting.plane import DOWN, arc, box, clamp, lines_within, toward
from ...drafting.view import View
from ...problem import Inputs
from ..shared.gear_drawing import in_mesh, touching, whole_gears
from ..shared.side_drawing import crowned_side
from ..shared.spur_gears import gears_of


def views(inputs: Inputs) -> list[View]:
    drawing, cycle = gears_of(inputs).drawing, inputs["position"] == "cycle"
    roll = drawing.roll_at("C" if cycle else inputs["position"])
    whole, detail = whole_gears(inputs, drawing, roll, True), in_mesh(inputs, drawing, roll, True)
    for gear in (0, 1):
        centre, bore = 1j * gear * drawing.centre_distance, abs(drawing.held_radius(gear))
        whole.support(arc(centre, bore)[:: -1 if drawing.teeth[gear] > 0 else 1], "clamped")
        whole.radius(centre, centre + bore * toward(25), f"bore_radius{gear + 1}")
    whole.note("The pinion's bore turns as one under the torque.")
    if cycle:
        detail.values("position")
    else:
        detail.leader(touching(drawing, [roll])[0], "position", way=toward(70))
    drawn = [whole, detail]
    if inputs["helix_angle"] or inputs["turn_angle"]:
        drawn.append(_face(inputs))
    if inputs["tilt"] or inputs["crowning"]:
        drawn.append(crowned_side(inputs, (math.inf, math.inf)))
    return drawn


def _face(inputs: Inputs) -> View:
    """Unroll a few teeth of the pinion's reference cylinder."""
    view, half = View("The pinion's teeth along the face", share=0.6), inputs["face_width"] / 2
    helix = inputs["helix_angle"]
    pitch, way = math.pi * inputs["module"] / math.cos(helix), cmath.exp(1j * helix)
    high = clamp(1.5 * pitch, 0.5 * half, 1.6 * half)
    view.body(corners := box(-half, -high, half, high))
    count = math.ceil((high + half) / pitch)
    teeth = [
        [1j * n * pitch + end * half * way for end in (-2, 2)] for n in range(-count, count + 1)
    ]
    for line in lines_within(teeth, (corners[0], corners[2])):
        view.line(line, "thin")
    view.length(corners[0], corners[1], "face_width", side=DOWN)
    if helix:
        view.angle(0, 1.25 * half / math.cos(helix), way, "helix_angle")
    if inputs["turn_angle"]:
        view.values("turn_angle", "turn_about")
    return view
