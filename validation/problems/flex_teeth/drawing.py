"""Some teeth of the rim with the half pitch that is modelled, and any cup under them."""

from __future__ import annotations

import math

import numpy as np

from ....meshes.shapes.cup import CupShape
from ...drafting.plane import LEFT, RIGHT, arc, toward
from ...drafting.view import View
from ...problem import Inputs
from ..flex_cup.drawing import junction_view, section_view
from .design import cup_point, rim_of


def views(inputs: Inputs) -> list[View]:
    if "length" not in inputs:
        return [_teeth(inputs)]
    cup = cup_point(inputs, 1.0)
    names = "radius", "wall", "length", "ring_thickness", "ring_width", "fillet"
    shape = CupShape(**{name: cup[name] for name in names}, diaphragm=True)
    section = section_view(shape, inputs)
    section.note("The cup is drawn up to the roots of its teeth.")
    return [_teeth(inputs), section, junction_view(shape, "thickness")]


def _teeth(inputs: Inputs) -> View:
    rim, view = rim_of(inputs), View("The rim on the major axis")
    pitch, tooth = 360 / rim.teeth, rim.tooth
    gap = rim.root_radius * toward(90 - pitch / 2)
    side = np.append(gap, tooth.point(np.linspace(0, tooth.length, 41)) @ np.array([1, 1j]))
    one = np.append(side, -side[::-1].conj())
    beside = min(max(math.ceil(rim.thickness / (4 * inputs["module"])), 1), rim.teeth // 8)
    outside = [at * toward(n * pitch) for n in range(-beside, beside + 1) for at in one]
    reach = (beside + 0.5) * pitch
    view.body([*outside, *arc(0, rim.bore, 90 + reach, 90 - reach)])
    tip = 1j * side[-1].imag
    view.modelled([*side, tip, *arc(0, rim.bore, 90, 90 - pitch / 2)])
    view.line([1j * (rim.bore - 0.3 * rim.thickness), tip + 0.3j * inputs["module"]], "centre")
    end = toward(90 + reach)
    view.length(rim.bore * end, rim.root_radius * end, "thickness", side=end * 1j)
    view.leader(rim.radius * toward(90 - pitch / 2), "cut that turns and slides", way=RIGHT - 1j)
    view.leader(-side[8].conjugate(), "root", way=LEFT + 2j)
    view.values("module", "teeth", "shift", "pressure_angle", "tool_tip_radius")
    return view
