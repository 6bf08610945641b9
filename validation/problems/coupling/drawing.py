"""A barrelled tooth on a wedge, with their slight slopes exaggerated, and both from the end."""

from __future__ import annotations

import math

from ...drafting.plane import DOWN, LEFT, RIGHT, UP, box, clamp, spaced
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import body_name, is_rigid
from ..shared.side_drawing import shown_tilt

_SLOPE, _SAG = 0.16, 0.1  # as drawn: the wedge's slope, and the barrel's drop over half its length


def views(inputs: Inputs) -> list[View]:
    return [_along(inputs), _end(inputs)]


def _along(inputs: Inputs) -> View:
    view, half = View("Along the teeth"), inputs["tooth_length"] / 2
    thick = clamp(inputs["tooth_thickness"], 0.45 * half, half)
    slope, tilt = _SLOPE * bool(inputs["wedge_angle"]), shown_tilt(inputs)
    land = inputs["land_half_width"] and clamp(inputs["land_half_width"], 0.2 * half, 0.7 * half)
    rounding = 0.1 * half * bool(inputs["corner_radius"])
    bend = math.copysign(_SAG / half, inputs["radius"]) * math.isfinite(inputs["radius"])

    def wedge(x: float) -> float:
        def ramp(beyond: float) -> float:
            return max(beyond, 0) + max(rounding - abs(beyond), 0) ** 2 / (4 * rounding or 1)

        return -slope * (ramp(x - land) + ramp(-x - land))

    places = sorted({*spaced(-half, half, 81), land, -land})
    lift = max(wedge(x) - bend * x**2 + tilt * x for x in places)
    barrel = [complex(x, lift + bend * x**2 - tilt * x) for x in places]
    backs = box(-half, -thick, half, thick)
    view.body([*barrel, *backs[2:]], rigid=is_rigid(inputs, 1))
    view.body(
        [*(complex(x, wedge(x)) for x in places), *backs[1::-1]], tone=2, rigid=is_rigid(inputs, 2)
    )
    view.line([1.05j * thick, -0.1j * thick], "centre")
    if inputs["support"] != "root":  # The roots show from the end.
        view.support(backs[:2], "sliding")
        view.support(backs[2:], "sliding")
    view.force(1j * thick, DOWN, "load")
    view.length(backs[0], backs[1], "tooth_length", side=DOWN)
    to_scale = thick == inputs["tooth_thickness"] and not wedge(0)
    view.length(1j * wedge(0), backs[0], "tooth_thickness", side=LEFT, to_scale=to_scale)
    if land:
        to_scale = land == inputs["land_half_width"]
        view.length(0, complex(-land, wedge(land)), "land_half_width", side=DOWN, to_scale=to_scale)
    if slope:
        view.angle(land, 1.12 * half, complex(half, wedge(half)), "wedge_angle", to_scale=False)
    if rounding:
        view.leader(complex(land, wedge(land)), "corner_radius", way=DOWN)
    view.leader(barrel[14], "radius", "tilt" * bool(tilt), way=UP)
    view.name(complex(0.5 * half, 0.65 * thick), *body_name(inputs, 1))
    view.name(complex(0.5 * half, -0.7 * thick), *body_name(inputs, 2))
    view.note("The barrel, the wedge and any tilt are exaggerated.")
    return view


def _end(inputs: Inputs) -> View:
    view, half = View("From the end", share=0.45), inputs["height"] / 2
    thick = clamp(inputs["tooth_thickness"], 0.7 * half, 2 * half)
    upper, lower = box(-half, 0, half, thick), box(-half, -thick, half, 0)
    view.body(upper, rigid=is_rigid(inputs, 1))
    view.body(lower, tone=2, rigid=is_rigid(inputs, 2))
    if inputs["support"] == "root":
        view.support([upper[3], upper[0]], "clamped")
        view.support(lower[1:3], "clamped")
    else:
        view.support(upper[2:], "sliding")
        view.support(lower[:2], "sliding")
    view.length(lower[0], lower[1], "height", side=DOWN)
    view.length(
        upper[1],
        upper[2],
        "tooth_thickness",
        side=RIGHT,
        to_scale=thick == inputs["tooth_thickness"],
    )
    view.values("support")
    return view
