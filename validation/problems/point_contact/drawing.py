"""Two bodies in their principal sections, and in plan if their axes are turned."""

from __future__ import annotations

import cmath
import math

from ...drafting.plane import arc
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import Profile, across, depth_of


def views(inputs: Inputs) -> list[View]:
    angle = inputs["angle"]
    # Each section of body 1 is shown with the nearer one of body 2.
    others = "yx" if abs(math.sin(angle)) > abs(math.cos(angle)) else "xy"
    drawn = []
    for own, other in zip("xy", others, strict=True):
        title = f"Along {own} of body 1 and {other} of body 2" if angle else f"Section along {own}"
        drawn.append(across(title, inputs, [_profile(inputs, 1, own), _profile(inputs, 2, other)]))
    if angle:
        return [*drawn, _plan(angle)]
    drawn[1].values("angle")
    return drawn


def _profile(inputs: Inputs, body: int, axis: str) -> Profile:
    name, is_sphere = f"radius{body}{axis}", inputs[f"radius{body}x"] == inputs[f"radius{body}y"]
    end = "shoulder_x" * (name == "radius2x" and "shoulder_x" in inputs)
    whole = is_sphere and not (body == 2 and "shoulder_x" in inputs)
    return Profile(name, inputs[name], whole, False, depth_of(inputs, body), end)


def _plan(angle: float) -> View:
    view = View("Plan", share=0.65)
    for body, way in ((2, cmath.exp(1j * angle)), (1, 1)):
        view.body([way * complex(at.real, 0.35 * at.imag) for at in arc(0, 1)], tone=body)
    for body, way in ((2, cmath.exp(1j * angle)), (1, 1)):
        view.line([-2 * way, 2 * way], "centre")
        view.leader(-1.6 * way, f"x of body {body}")
    view.angle(0, 1.6, cmath.exp(1j * angle), "angle")
    return view
