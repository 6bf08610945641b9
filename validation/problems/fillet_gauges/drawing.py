"""The gauged tooth in section, and its load and gauges along the face."""

from __future__ import annotations

import math

import numpy as np

from ....meshes.shapes import rack_tooth
from ...drafting.plane import DOWN, LEFT, Line, arc, box, clamp, mirrored, spaced, toward
from ...drafting.view import View
from ...problem import Inputs

_FINENESS = 0.4  # the coarseness of the mesh whose surface is drawn


def views(inputs: Inputs) -> list[View]:
    module, ends = inputs["module"], rack_tooth.surface_line(_FINENESS)
    nodes = rack_tooth.half_tooth(_FINENESS).points[: 2 * len(ends) - 1]
    side: Line = (module * nodes @ np.array([1, 1j])).tolist()
    gauge = side[2 * int(np.abs(ends - rack_tooth.GAUGE).argmin())]
    return [_section(inputs, side, gauge), _face(inputs, gauge.imag)]


def _section(inputs: Inputs, side: Line, gauge: complex) -> View:
    view, module, height = View("Section"), inputs["module"], inputs["load_height"]
    foot = side[-1] - 1j * module * rack_tooth.RIM_DEPTH
    held = [-side[-1].conjugate(), -foot.conjugate(), foot, side[-1]]
    view.body([*mirrored(side), *side, *held[2:0:-1]])
    view.line([1j * foot.imag, 1.1j * side[0].imag], "centre")
    view.support(held, "clamped")
    view.body(arc(gauge, 0.09 * module), tone=3)
    rising = side[::-1]
    at = complex(np.interp(height, np.imag(rising), np.real(rising)), height)
    view.force(at, -toward(math.degrees(rack_tooth.FLANK_ANGLE)), "load")
    view.length(held[0], -at.conjugate(), "load_height", side=LEFT)
    view.leader(gauge + 0.09 * module, "gauges", way=toward(20))
    view.values("module")
    return view


def _face(inputs: Inputs, gauge: float) -> View:
    view, module, half = View("The loaded flank"), inputs["module"], inputs["face_width"] / 2
    height = rack_tooth.HEIGHT * module
    stretch = clamp(height, 0.3 * half, 1.5 * half) / height
    view.body(corners := box(-half, 0, half, stretch * height))
    level, count = stretch * inputs["load_height"], inputs["gauges"]
    view.line([complex(-half, level), complex(half, level)], "contact")
    for n in range(count):
        at = complex(half * ((2 * n + 1) / count - 1), stretch * gauge)
        size = half * min(0.025, 0.6 / count)
        view.body([at + own for own in box(-size, -size, size, size)], tone=3)
    across = spaced(-1, 1, 13)
    sizes = [
        1 + inputs["load_slope"] * x + inputs["load_hump"] * math.cos(math.pi * x) for x in across
    ]
    points = [complex(half * x, level) for x in across]
    view.forces(points, [size * DOWN for size in sizes], "load_slope", "load_hump")
    view.length(corners[0], corners[1], "face_width", side=DOWN)
    view.note("On the flank, heights are not to scale." * (stretch != 1))
    return view
