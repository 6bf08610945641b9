"""A ring on its generator, with its deflection exaggerated, and its section."""

from __future__ import annotations

import cmath
import math

from ...drafting.plane import DOWN, RIGHT, Line, arc, box, clamp, spaced, toward
from ...drafting.view import View
from ...problem import Inputs


def views(inputs: Inputs) -> list[View]:
    view, radius = View("The ring, deflected"), inputs["radius"]
    wave = inputs["deflection"] and max(inputs["deflection"], 0.1 * radius)
    half = max(inputs["thickness"], 0.06 * radius) / 2

    def face(offset: float, start: float = 0, stop: float = 360) -> Line:
        angles = spaced(start, stop, 1 + round(abs(stop - start) / 3))
        return [(radius + offset + wave * (toward(a) ** 2).real) * toward(a) for a in angles]

    view.body(face(half), face(-half))
    view.modelled(face(half, 0, 90) + face(-half, 90, 0))
    _add_generator(view, inputs, face(-half))
    view.line(arc(0, radius), "centre")
    view.cross(0, 1.06 * (radius + wave + half))
    view.radius(0, radius * toward(112), "radius")
    if wave:
        view.length(-radius, -radius - wave, "deflection", side=DOWN, to_scale=False)
    view.values("generator")
    view.note("The ring is drawn thicker than it is." * (2 * half > inputs["thickness"]))
    return [view, _section(inputs)]


def _add_generator(view: View, inputs: Inputs, bore: Line) -> None:
    generator, angle, major = inputs["generator"], inputs["angle"], bore[0].real

    def on_bore(phi: float) -> complex:
        return min(bore, key=lambda at: abs(cmath.phase(at * cmath.exp(-1j * phi))))

    if generator == "waves":
        for sign in (1, -1):
            points = [at for at in bore[:-1:4] if sign * (at * at).real > 0]
            ways = [(at * at).real * at / abs(at) ** 3 for at in points]
            view.forces(points, ways, *["pressure"] * (sign > 0), pull=sign < 0)
    elif generator == "cam":
        view.body(bore, rigid=True)
    elif generator == "discs":
        for sign in (-1, 1):
            view.body(arc(sign * 0.36 * major, 0.64 * major), rigid=True)
    else:
        turn = angle if generator == "four-roller" else 0.0
        for at in dict.fromkeys(
            on_bore(phi) for phi in (turn, -turn, math.pi - turn, math.pi + turn)
        ):
            view.body(arc(0.84 * at, 0.16 * abs(at)), rigid=True)
            view.force(at, at)
    if generator in ("four-roller", "discs") and angle:
        view.angle(0, 0.5 * major, cmath.exp(1j * angle), "angle")


def _section(inputs: Inputs) -> View:
    view, width = View("Its section", share=0.5), inputs["width"]
    thickness = clamp(inputs["thickness"], 0.04 * width, 3 * width)
    view.body(corners := box(0, 0, width, thickness))
    view.length(corners[0], corners[1], "width", side=DOWN)
    to_scale = thickness == inputs["thickness"]
    view.length(corners[1], corners[2], "thickness", side=RIGHT, to_scale=to_scale)
    view.values("stiffening")
    return view
