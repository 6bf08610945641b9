"""Which points of flex-cup are refused, and which bring a warning."""

from __future__ import annotations

import math

from ...problem import Inputs
from ..shared.flexspline import NO_BODY_2, check_deflection, check_thickness, linearity_warnings
from .formulas import THIN_SHELL, cup_of

NARROWEST_ZONE = math.radians(5)


def check(inputs: Inputs) -> None:
    check_thickness(inputs, "wall")
    check_thickness(inputs, "ring_thickness")
    wall, radius = inputs["wall"], inputs["radius"]
    if inputs["ring_thickness"] < wall * (1 - 1e-9):
        raise ValueError(
            f"the ring is thinner than the wall: ring_thickness is {inputs['ring_thickness']:g} mm "
            f"and wall {wall:g} mm. Give the ring's whole thickness, from the bore they share."
        )
    if inputs["diaphragm"] == "real" and wall > radius / 2:
        raise ValueError("a wall over half the radius leaves no room for a real diaphragm.")
    for name, least in (("length", wall), ("ring_width", wall / 10)):
        if not least <= inputs[name] <= 50 * radius:
            raise ValueError(
                f"{name} ({inputs[name]:g} mm) must lie between {least:g} mm and 50 radii. "
                "Check its unit."
            )
    check_deflection(inputs["deflection"], radius - wall / 2)
    _check_fillet(inputs)
    if 0 < inputs["mesh_half_angle"] < NARROWEST_ZONE * (1 - 1e-9):
        raise ValueError("mesh_half_angle must be at least 5°, or 0 for a uniform torque.")


def _check_fillet(inputs: Inputs) -> None:
    fillet, wall, length = inputs["fillet"], inputs["wall"], inputs["length"]
    step = inputs["ring_thickness"] - wall
    if 0 < fillet < min(step, wall / 100) * (1 - 1e-9):
        raise ValueError(
            f"the fillet ({fillet:g} mm) is under a hundredth of the wall, too small to be meshed. "
            "Give a larger one, or 0 for a sharp step."
        )
    reach = length - cup_of(inputs).fillet_start(fillet)
    if reach + wall >= 0.49 * length:
        cause = (
            "the fillet does not fit"
            if reach > wall and length > 5 * wall
            else "the shell is too short"
        )
        raise ValueError(
            f"{cause}: the fillet runs {reach:.4g} mm along the shell, and with one more wall "
            f"({wall:g} mm) it must end short of half the length ({length:g} mm)."
        )


def unread(inputs: Inputs) -> dict[str, str]:
    found = dict(NO_BODY_2)
    if not inputs["torque"]:
        found["mesh_half_angle"] = "There is no torque."
    if inputs["ring_thickness"] == inputs["wall"]:
        found["fillet"] = "The ring is as thin as the wall, so there is no step to round."
    return found


def warnings(inputs: Inputs) -> list[str]:
    cup = cup_of(inputs)
    found = linearity_warnings(inputs["deflection"], cup.radius)
    if cup.radius < THIN_SHELL * cup.wall * (1 - 1e-9):
        found.append(
            f"the radius is only {cup.radius / cup.wall:.3g} walls. Under {THIN_SHELL}, thin-shell "
            "theory loses accuracy at the junction; FE does not."
        )
    if inputs["diaphragm"] == "real":
        found.append(
            "peak_von_mises leaves out the diaphragm, whose stress may be higher. That is the "
            "quantity diaphragm_stress, which is given where it is named."
        )
    return found
