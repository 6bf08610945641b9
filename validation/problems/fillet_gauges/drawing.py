"""The gauged tooth in section, and its line of contact and gauges along the face."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ....meshes.shapes import rack_tooth
from ...drafting.plane import DOWN, LEFT, Line, arc, box, clamp, mirrored, toward
from ...drafting.view import View
from ...problem import Inputs
from .lines import contact_line, on_gear, rack_height, stretch_of

_FINENESS = 0.4  # the coarseness of the mesh whose surface is drawn
_ARROWS = 13


class _Tooth(NamedTuple):
    """A section in modules, from the middle of the tooth's root, and the line along its flank.

    Attributes:
        side: The loaded side, from the tip to the root.
        held: The clamped faces, anticlockwise.
        line: Points of the line of contact, as the place along the face and the height.
    """

    outline: Line
    side: Line
    held: Line
    gauge: complex
    line: Line


def views(inputs: Inputs) -> list[View]:
    tooth = _of_gear(inputs) if on_gear(inputs) else _of_rack(inputs)
    drawn = [_section(inputs, tooth), _face(inputs, tooth)]
    return [*drawn, _from_above(inputs)] if on_gear(inputs) else drawn


def _of_rack(inputs: Inputs) -> _Tooth:
    ends, module = rack_tooth.surface_line(_FINENESS), inputs["module"]
    side: Line = (rack_tooth.half_tooth(_FINENESS).points[: 2 * len(ends) - 1] @ [1, 1j]).tolist()
    foot = side[-1] - 1j * rack_tooth.RIM_DEPTH
    held = [*mirrored([foot, side[-1]]), foot, side[-1]]
    places = np.linspace(-0.5, 0.5, _ARROWS) * inputs["face_width"] + 1j * rack_height(inputs)
    gauge = side[2 * int(np.abs(ends - rack_tooth.GAUGE).argmin())]
    return _Tooth([*mirrored(side), *side, *held[2:0:-1]], side, held, gauge, [*places / module])


def _of_gear(inputs: Inputs) -> _Tooth:
    """Draw three teeth of the transverse section."""
    line = contact_line(inputs)
    tooth, turn = line.gear.pitch.tooth, 2 * math.pi / line.gear.teeth
    root = 1j * tooth.radius(0)
    side = tooth.point(np.linspace(tooth.length, 0, 60)) @ np.array([1, 1j])
    land = root * np.exp(-0.5j * turn)
    one = np.array([*mirrored([*side, land]), *side, land])
    teeth = (one * np.exp(1j * turn * np.array([[1], [0], [-1]]))).ravel() - root
    reach = 1.5 * math.degrees(turn)
    held = arc(-root, root.imag - rack_tooth.RIM_DEPTH, 90 + reach, 90 - reach)
    z = np.linspace(*line.span, _ARROWS)
    gauge = complex(*tooth.point(line.gear.gauge)) - root
    places = z + 1j * line.gear.heights(line.rolls(z))
    return _Tooth([*teeth, *held[::-1]], [*side - root], held, gauge, [*places])


def _section(inputs: Inputs, tooth: _Tooth) -> View:
    view, module, height = View("Section"), inputs["module"], inputs["load_height"]
    view.body([module * at for at in tooth.outline])
    view.line(module * np.array([-1j * rack_tooth.RIM_DEPTH, 1.1j * rack_tooth.HEIGHT]), "centre")
    view.support([module * at for at in tooth.held], "clamped")
    view.body(arc(module * tooth.gauge, 0.09 * module), tone=3)
    rising, loaded = np.array(tooth.side[::-1]), tooth.line[_ARROWS // 2].imag
    at = module * complex(np.interp(loaded, rising.imag, rising.real), loaded)
    view.force(at, -toward(math.degrees(rack_tooth.FLANK_ANGLE)), "load")
    view.length(0, 1j * height, "load_height", side=LEFT)
    view.leader(module * (tooth.gauge + 0.09), "gauges", way=toward(20))
    view.values("module", "phase" * (not on_gear(inputs)))
    view.note("The whole gear is modelled, and three of its teeth are drawn." * on_gear(inputs))
    return view


def _face(inputs: Inputs, tooth: _Tooth) -> View:
    view, module, half = View("The loaded flank"), inputs["module"], inputs["face_width"] / 2
    height = rack_tooth.HEIGHT * module
    stretch = clamp(height, 0.3 * half, 1.5 * half) / height
    view.body(corners := box(-half, 0, half, stretch * height))
    line = [module * complex(at.real, stretch * at.imag) for at in tooth.line]
    view.line(line, "contact")
    size = half * min(0.025, 0.6 / inputs["gauges"])
    used = stretch_of(inputs).gauges
    for n, place in enumerate(rack_tooth.gauge_places(inputs["gauges"], 2 * half)):
        at = complex(place, stretch * module * tooth.gauge.imag)
        view.body([at + own for own in box(-size, -size, size, size)], tone=2 + (n in used))
    across = np.real(line) / half
    sizes = 1 + inputs["load_slope"] * across + inputs["load_hump"] * np.cos(math.pi * across)
    view.forces(line, sizes * DOWN, "load_slope", "load_hump")
    view.length(corners[0], corners[1], "face_width", side=DOWN)
    view.note("On the flank, heights are not to scale." * (stretch != 1))
    if len(used) < inputs["gauges"]:
        view.note(f"Only gauges {used[0] + 1} to {used[-1] + 1} lie under the line.")
    return view


def _from_above(inputs: Inputs) -> View:
    """Draw three teeth, unrolled from the reference cylinder, with their lines of contact."""
    view, module, line = View("Three teeth from above"), inputs["module"], contact_line(inputs)
    gear, half = line.gear, line.gear.face_width / 2
    tooth, radius = gear.pitch.tooth, gear.teeth / (2 * math.cos(gear.helix))

    def at(offset: int, z: float, place: float, side: int = 1) -> complex:
        angle = 2 * math.pi * offset / gear.teeth + gear.twist * z + side * tooth.half_angle(place)
        return module * complex(z, -radius * angle)

    for offset in (-1, 0, 1):
        corners = (-half, 1), (half, 1), (half, -1), (-half, -1)
        for place in (gear.gauge, tooth.length):
            view.body([at(offset, z, place, side) for z, side in corners], tone=2 - (not offset))
        own = line.on_tooth(offset)
        if own.length and (not offset or inputs.get("neighbour_load")):
            along = np.linspace(*own.span, 13)
            places = zip(along, gear.places(own.rolls(along)), strict=True)
            view.line([at(offset, z, place) for z, place in places], "contact")
    for z in rack_tooth.gauge_places(inputs["gauges"], gear.face_width):
        view.body(
            arc(at(0, z, gear.gauge), module * half * min(0.025, 0.6 / inputs["gauges"])), tone=3
        )
    if gear.helix:
        start, end = (at(-1, z, gear.gauge, -1) for z in (-half, half))
        vertex, far = (start, end) if gear.helix > 0 else (end, start)
        view.angle(vertex, vertex + 0.6 * (far - vertex).real, far, "helix_angle")
    view.values("teeth", "phase", "neighbour_load")
    return view
