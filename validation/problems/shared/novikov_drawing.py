"""The rack of circular arcs, and the teeth that it generates."""

from __future__ import annotations

import cmath
import math

import numpy as np

from ....fem.geometry.novikov_tooth import NovikovTooth, RackOutline
from ...drafting.plane import DOWN, RIGHT, UP, Line, mirrored, spaced
from ...drafting.view import View
from ...problem import Inputs


def rack_view(inputs: Inputs) -> View:
    view, rack, module = View("The basic rack, in modules"), RackOutline(inputs), inputs["module"]
    heights = rack.bottom + (rack.top - rack.bottom) * np.linspace(0, 1, 90) ** 2
    side: Line = (rack.half_width(heights) + 1j * heights).tolist()
    base = [complex(x, rack.bottom - 0.4 * module) for x in (-side[0].real, side[0].real)]
    view.body([*side, *mirrored(side), *base])
    view.line([-1.08 * rack.half_pitch, 1.08 * rack.half_pitch], "centre")
    view.line([1j * base[0].imag, 1j * (rack.top + 0.1 * module)], "centre")
    view.length(rack.half_pitch, side[-1], "addendum", side=RIGHT)
    view.length(rack.half_pitch, side[0], "dedendum", side=RIGHT)
    centre, way = rack.head_centre, cmath.exp(1j * inputs["pressure_angle"])
    if centre:
        view.length(centre, 0, "head_offset", side=DOWN)
    view.angle(centre, centre + 0.6 * rack.head, centre + way, "pressure_angle")
    view.radius(centre, centre + rack.head * way, "head_radius")
    foot = -rack.foot_centre.conjugate()
    view.radius(foot, foot + rack.foot * way.conjugate(), "foot_radius")
    view.values("module", "backlash")
    return view


def teeth_of(tooth: NovikovTooth, turn: float) -> Line:
    """Return a gear about the origin, with five teeth about +y that are turned clockwise."""
    rack, count = tooth.rack, min(2, (tooth.teeth - 1) // 2)
    radii = (
        tooth.pitch_radius + rack.bottom + (rack.top - rack.bottom) * np.linspace(0.02, 1, 40) ** 2
    )
    side = 1j * radii * np.exp(-1j * np.maximum(tooth.half_angle(radii), 0))
    turns = turn + 2 * math.pi * np.arange(-count, count + 1) / tooth.teeth
    return [*(np.append(-side.conj(), side[::-1]) * np.exp(-1j * turns[:, None])).ravel(), 0]


def add_pitch_circle(view: View, centre: complex, radius: float) -> None:
    """Add the arc that touches the x axis at the origin."""
    assert view.window
    reach = min(1.5 * view.window[1].real / radius, math.pi / 2)
    view.line(centre - centre * np.exp(1j * np.linspace(-reach, reach, 61)), "centre")


def helix_view(inputs: Inputs) -> View:
    """Draw a tooth's line on the pitch cylinder, unrolled."""
    view, angle = View("A tooth's line, with the axis upright", share=0.4), inputs["helix_angle"]
    way = UP * cmath.exp(-1j * angle)
    arch = inputs.get("arch_radius", math.inf)
    bend = math.copysign(0.5, arch) * math.isfinite(arch)

    def on_tooth(along: float, across: float) -> complex:
        return way * complex(along, across - bend * along**2 / 2)

    places = spaced(-1, 1, 21)
    view.body([*(on_tooth(s, -0.14) for s in places), *(on_tooth(-s, 0.14) for s in places)])
    if bend:
        view.leader(on_tooth(-0.6, -0.28 * bend), "arch_radius")
        view.note("The arch is exaggerated.")
    view.line([-1.1j, 1.1j], "centre")
    view.line([-1.1 * way, 1.1 * way], "centre")
    if angle:
        view.angle(0, 1.25j, way, "helix_angle")
    return view
