"""The gauged tooth in section, and its load and gauges along the face."""

from __future__ import annotations

import math

import numpy as np

from ....meshes.shapes import rack_tooth
from ...drafting.plane import DOWN, LEFT, Line, arc, box, clamp, mirrored, spaced, toward
from ...drafting.view import View
from ...problem import Inputs
from .lines import contact_line, on_gear, rack_height, stretch_of

_FINENESS = 0.4  # the coarseness of the mesh whose surface is drawn


def views(inputs: Inputs) -> list[View]:
    module, ends = inputs["module"], rack_tooth.surface_line(_FINENESS)
    nodes = rack_tooth.half_tooth(_FINENESS).points[: 2 * len(ends) - 1]
    side: Line = (module * nodes @ np.array([1, 1j])).tolist()
    gauge = side[2 * int(np.abs(ends - rack_tooth.GAUGE).argmin())]
    found = [_section(inputs, side, gauge), _face(inputs, gauge.imag)]
    return [*found, _from_above(inputs)] if on_gear(inputs) else found


def _section(inputs: Inputs, side: Line, gauge: complex) -> View:
    view, module, height = View("Section"), inputs["module"], inputs["load_height"]
    if on_gear(inputs):
        view.note("The section is that of the rack which cuts the gear. The rim is a whole ring.")
    foot = side[-1] - 1j * module * rack_tooth.RIM_DEPTH
    held = [-side[-1].conjugate(), -foot.conjugate(), foot, side[-1]]
    view.body([*mirrored(side), *side, *held[2:0:-1]])
    view.line([1j * foot.imag, 1.1j * side[0].imag], "centre")
    view.support(held[1:3] if on_gear(inputs) else held, "clamped")
    view.body(arc(gauge, 0.09 * module), tone=3)
    rising = side[::-1]
    at = complex(np.interp(height, np.imag(rising), np.real(rising)), height)
    loaded = clamp(rack_height(inputs), 0, side[0].imag)
    pressed = complex(np.interp(loaded, np.imag(rising), np.real(rising)), loaded)
    view.force(pressed, -toward(math.degrees(rack_tooth.FLANK_ANGLE)), "load")
    view.length(held[0], -at.conjugate(), "load_height", side=LEFT)
    view.leader(gauge + 0.09 * module, "gauges", way=toward(20))
    view.values("module")
    return view


def _face(inputs: Inputs, gauge: float) -> View:
    view, module, half = View("The loaded flank"), inputs["module"], inputs["face_width"] / 2
    height = rack_tooth.HEIGHT * module
    stretch = clamp(height, 0.3 * half, 1.5 * half) / height
    view.body(corners := box(-half, 0, half, stretch * height))
    count, used = inputs["gauges"], stretch_of(inputs)
    across = spaced(2 * used.start - 1, 2 * used.end - 1, 13)
    heights = np.full(len(across), rack_height(inputs))
    if on_gear(inputs):
        line = contact_line(inputs)
        heights = module * line.gear.heights(line.rolls(np.array(across) * half / module))
    points = (half * np.array(across) + 1j * stretch * heights).tolist()
    view.line(points, "contact")
    for n in range(count):
        at = complex(half * ((2 * n + 1) / count - 1), stretch * gauge)
        size = half * min(0.025, 0.6 / count)
        view.body([at + own for own in box(-size, -size, size, size)], tone=2 + (n in used.gauges))
    sizes = [
        1 + inputs["load_slope"] * x + inputs["load_hump"] * math.cos(math.pi * x) for x in across
    ]
    view.forces(points, [size * DOWN for size in sizes], "load_slope", "load_hump")
    view.length(corners[0], corners[1], "face_width", side=DOWN)
    view.note("On the flank, heights are not to scale." * (stretch != 1))
    if len(used.gauges) < count:
        view.note(f"Only gauges {used.gauges[0] + 1} to {used.gauges[-1] + 1} lie under the line.")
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
    view.values(*(name for name in ("teeth", "phase", "neighbour_load") if name in inputs))
    return view
