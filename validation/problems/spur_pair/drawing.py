"""The gears with the sectors that are modelled, and their teeth at the position under study."""

from __future__ import annotations

from ....fem.mechanics.materials import materials_of
from ....fem.models.gears.spur_contact import Engagement
from ...drafting.plane import toward
from ...drafting.view import View
from ...problem import Inputs
from ..shared.gear_drawing import add_sectors, in_mesh, touching, whole_gears
from ..shared.spur_gears import gears_of


def views(inputs: Inputs) -> list[View]:
    drawing, cycle = gears_of(inputs).drawing, inputs["position"] == "cycle"
    roll = drawing.roll_at("C" if cycle else inputs["position"])
    whole, detail = (
        whole_gears(inputs, drawing, roll, True),
        in_mesh(inputs, drawing, roll, True),
    )
    add_sectors(whole, drawing, roll, [*Engagement(drawing, roll, 0.0, materials_of(inputs)).rolls])
    whole.note("The pinion's held faces turn together under the torque.")
    whole.note("Over the cycle, each rim goes on and is held on its bore alone." * cycle)
    if cycle:
        detail.values("position")
    else:
        detail.leader(touching(drawing, [roll])[0], "position", way=toward(70))
    return [whole, detail]
