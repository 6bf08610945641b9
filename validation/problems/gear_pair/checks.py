"""Which gear pairs cannot be solved in 3D, and what is doubtful about the others."""

from __future__ import annotations

import math

from ...problem import Inputs
from ...units.values import format_value
from ...wording import listed
from ..shared import hertzian, spur_checks
from ..shared.spur_gears import gears_of
from ..shared.spur_measures import involutes

_NAMES = "pinion", "wheel"
_THINNEST_RIM, _MOST_MODIFICATION = 0.5, 0.05  # modules
_LEAST_BORE = 0.05  # of the root radius
_NARROWEST, _WIDEST = 0.5, 80  # modules
_MOST_OVERLAP = 4.0
_MOST_SLIDE = 0.2  # modules
_MOVED = 0.02  # of a largest value, between the steps and half as many
_MISSED = {  # each extreme's unit, and the share of it that the steps may miss without a word
    "peak_pressure": ("MPa", 0.005),
    "root_stress": ("MPa", 0.005),
    "transmission_error_range": ("mm", 0.02),
}


def check(inputs: Inputs) -> None:
    if inputs["teeth2"] < 0:
        raise ValueError("gear-pair covers only external gears. spur-pair takes an internal one.")
    if inputs["turn_angle"] and inputs["helix_angle"]:
        raise ValueError("turn_angle is for spur teeth only. Leave out either it or helix_angle.")
    spur_checks.check(inputs)
    _check_bores(inputs)
    _check_face(inputs)
    _check_modifications(inputs)


def _check_bores(inputs: Inputs) -> None:
    for gear, tooth in enumerate(gears_of(inputs).drawing.generated):
        name, root = f"bore_radius{gear + 1}", tooth.radius(0)
        least, most = _LEAST_BORE * root, root - _THINNEST_RIM * inputs["module"]
        if not least <= inputs.get(name, least) <= most:
            raise ValueError(
                f"{name} is {inputs[name]:g} mm, but the {_NAMES[gear]}'s root radius is "
                f"{root:.5g} mm. Give a radius from {least:.3g} to {most:.5g} mm, which leaves a "
                f"rim of {_THINNEST_RIM:g} modules."
            )


def _check_face(inputs: Inputs) -> None:
    if not _NARROWEST <= (width := inputs["face_width"] / inputs["module"]) <= _WIDEST:
        raise ValueError(
            f"face_width is {width:.3g} modules, but only {_NARROWEST:g} to {_WIDEST:g} are "
            "covered. Check the units of both."
        )
    if (overlap := involutes(inputs).overlap_ratio) > _MOST_OVERLAP:
        raise ValueError(
            f"the overlap ratio is {overlap:.2f}, but only those up to {_MOST_OVERLAP:g} are "
            "covered. Lessen helix_angle or face_width."
        )


def _check_modifications(inputs: Inputs) -> None:
    module, half = inputs["module"], inputs["face_width"] / 2
    if inputs["crowning"] > _MOST_MODIFICATION * module:
        raise ValueError(
            f"crowning is {inputs['crowning']:g} mm, over {_MOST_MODIFICATION:g} modules. It is "
            "some micrometres: give its unit, as in '10 um'."
        )
    for name, most in ("tilt", 2 * _MOST_MODIFICATION), ("turn_angle", _MOST_SLIDE):
        if (moved := abs(inputs[name]) * half) > most * module:
            raise ValueError(
                f"{name} moves the ends of a tooth by {moved:.3g} mm, over {most:g} modules. It "
                "is a small angle: give its unit, as in '0.5 mrad'."
            )


def unread(inputs: Inputs) -> dict[str, str]:
    found = spur_checks.unread(inputs)
    if inputs["position"] != "cycle":
        found["steps"] = "It divides a cycle, and this is one position."
    if not inputs["turn_angle"]:
        found["turn_about"] = "There is no turn_angle."
    if "bore_radius1" in inputs and "bore_radius2" in inputs:
        found["rim_thickness"] = "Both bores are given."
    return found


def warnings(inputs: Inputs) -> list[str]:
    found, gears = spur_checks.warnings(inputs), gears_of(inputs)
    slide = abs(inputs["turn_angle"]) * inputs["face_width"] / 2
    if slide > gears.depth - gears.addendum * gears.module:
        found.append(
            f"the turn moves the tips by {slide:.2g} mm at one end, which is more than their "
            "clearance. The wheel would need a larger dedendum"
        )
    return found + hertzian.yield_warnings(inputs)


def solved_warnings(state: Inputs) -> list[str]:
    found, corner = [], "on a sharp corner, where the elastic pressure has no limit"
    if any(state.get("neighbour_on_corner", ())):
        found.append(
            f"a neighbouring pair is loaded {corner}. With position = cycle, peak_pressure says "
            "how much tip_relief lifts it"
        )
    if found and math.isfinite(strength := state.get("yield_strength", math.inf)):
        limit = format_value(strength, "MPa")
        found.append(f"the stress at that corner passes yield_strength ({limit}) locally")
    return found + _wedge_warning(state) + _steps_warning(state)


def _wedge_warning(state: Inputs) -> list[str]:
    """An obtuse edge on a much stiffer mate is singular, but often too weakly for a mesh to see."""
    if not any(state.get("on_unlike_wedge", ())):
        return []
    return [
        "helical teeth end in wedges, so with unlike moduli the elastic pressure and line load may "
        "have no limit at one end face, even if the meshes show a finite peak. Crowning that lifts "
        "the ends avoids that"
    ]


def _steps_warning(state: Inputs) -> list[str]:
    missed = []
    for name, (unit, least) in _MISSED.items():
        on_steps, between = state.get(f"{name}_between", (0.0, 0.0))
        if between > (1 + least) * on_steps:
            missed.append(f"{name} reaches {format_value(between, unit, 3)}")
    if missed:
        cause = f"between the {state['steps']} steps, {listed(missed)}"
    elif moved := [name for name in _MISSED if max(state.get(f"{name}_halving", [0])) > _MOVED]:
        cause = f"the largest {listed(moved)} would be lower with half the {state['steps']} steps"
    else:
        return []
    return [f"{cause}. Raise steps, or give steps = adaptive"]
