"""The generated teeth, and the rack that cuts them."""

from __future__ import annotations

from ....fem.geometry.novikov_tooth import NovikovTooth
from ...drafting.plane import UP
from ...drafting.view import View
from ...problem import Inputs
from ..shared.novikov_drawing import add_pitch_circle, helix_view, rack_view, teeth_of


def views(inputs: Inputs) -> list[View]:
    tooth, module = NovikovTooth(inputs, inputs["teeth"], 0), inputs["module"]
    centre = -1j * tooth.pitch_radius
    view = View("Transverse section", (module * (-4.8 - 3j), module * (4.8 + 1.6j)))
    view.body([centre + at for at in teeth_of(tooth, 0.0)])
    add_pitch_circle(view, centre, tooth.pitch_radius)
    view.line([-3j * module, 1.3j * module], "centre")
    view.leader(complex(0.2 * module, tooth.rack.top), "teeth", way=UP)
    return [view, rack_view(inputs), helix_view(inputs)]
