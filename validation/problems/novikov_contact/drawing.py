"""The pinion's head against the wheel's foot, and the rack that cuts both."""

from __future__ import annotations

import cmath
import math

from ....fem.geometry.novikov_tooth import NovikovTooth
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import is_rigid
from ..shared.novikov_drawing import add_pitch_circle, helix_view, rack_view, teeth_of


def views(inputs: Inputs) -> list[View]:
    pinion, wheel = (NovikovTooth(inputs, inputs[name], 0) for name in ("teeth1", "teeth2"))
    module, height = inputs["module"], pinion.rack.nominal["head"]
    radius = pinion.cut_at(height)
    touch = complex(math.sqrt(radius**2 - (pinion.pitch_radius + height) ** 2), height)
    turn = math.asin(touch.real / radius) - float(pinion.half_angle(radius))
    follow = math.pi / wheel.teeth - turn * pinion.teeth / wheel.teeth
    low, high = -1j * pinion.pitch_radius, 1j * wheel.pitch_radius
    view = View("Transverse section", (module * (-3.8 - 2.6j), module * (3.8 + 2.6j)))
    apart = 1j * inputs["centre_distance_error"]
    view.body(
        [high + apart - at for at in teeth_of(wheel, follow)], tone=2, rigid=is_rigid(inputs, 2)
    )
    view.body([low + at for at in teeth_of(pinion, turn)], rigid=is_rigid(inputs, 1))
    add_pitch_circle(view, low, pinion.pitch_radius)
    add_pitch_circle(view, high, wheel.pitch_radius)
    view.line([-2.6j * module, 2.6j * module], "centre")
    view.force(touch, -cmath.exp(1j * cmath.phase(touch)), "load")
    view.name(module * (-1.6 - 2j), "teeth1")
    view.name(module * (-1.6 + 2j), "teeth2")
    view.values("centre_distance_error")
    view.note("Finite elements model only the flanks around the point of contact, as two blocks.")
    return [view, rack_view(inputs), helix_view(inputs)]
