"""Which points of coupling-set are refused, which bring a warning, and what is not read."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ...problem import Inputs
from ..shared import hertzian

if TYPE_CHECKING:
    from ....meshes.shapes.coupling_teeth import CouplingTeeth

_LENGTHS = 1, 40  # modules: what the fixed number of elements along a tooth can follow


def teeth_of(inputs: Inputs) -> CouplingTeeth:
    from ....meshes.shapes.coupling_teeth import coupling_teeth

    return coupling_teeth(inputs["module"], inputs["teeth"], inputs["pressure_angle"])


def check(inputs: Inputs) -> None:
    hertzian.check_materials(inputs)
    if inputs["teeth"] % 2:
        raise ValueError(
            "the model pairs each tooth with its opposite. Give an even number of teeth."
        )
    if inputs["radius"] < 0:
        raise ValueError("a hollow tooth rests on its ends. Make radius positive, or flat.")
    least, most = (inputs["module"] * modules for modules in _LENGTHS)
    for name in ("tooth_length", "sleeve_length"):
        if not least <= inputs[name] <= most:
            raise ValueError(
                f"{name} is {inputs[name] / inputs['module']:.3g} modules. Keep it between "
                f"{least:g} and {most:g} mm, or check the unit of module."
            )
    if inputs["wedge_angle"] and inputs["land_half_width"] >= inputs["sleeve_length"] / 2:
        raise ValueError(
            "the land leaves no slope on the sleeve's teeth. Make land_half_width less than half "
            "of sleeve_length, or set wedge_angle to 0."
        )
    _check_profile(inputs)
    _check_reliefs(inputs)
    _check_tilt(inputs)


def _check_profile(inputs: Inputs) -> None:
    from ....meshes.shapes.coupling_teeth import ADDENDUM

    fewest = 2 * math.ceil(ADDENDUM / (1 - math.cos(inputs["pressure_angle"])))
    if inputs["teeth"] < fewest:
        raise ValueError(
            "the sleeve's tips lie inside the base circle, where there is no involute. Use at "
            f"least {fewest} teeth, or a larger pressure_angle."
        )
    try:
        _ = teeth_of(inputs).sleeve
    except ValueError:
        raise ValueError(
            "the sleeve's gaps come to a point above its root circle. Use more teeth, or a smaller "
            "pressure_angle."
        ) from None


def _check_reliefs(inputs: Inputs) -> None:
    """Both flanks of a tooth are relieved, so each may take half of its tip."""
    teeth = teeth_of(inputs)
    barrel = inputs["tooth_length"] ** 2 / (8 * inputs["radius"])
    wedge = inputs["wedge_angle"] * (inputs["sleeve_length"] / 2 - inputs["land_half_width"])
    for relief, pitch, words, fix in (
        (barrel, teeth.hub, "barrel cuts through the hub's", "radius larger"),
        (wedge, teeth.sleeve, "wedge cuts through the sleeve's", "wedge_angle smaller"),
    ):
        if relief >= pitch.tooth.point(pitch.tooth.length)[0]:
            raise ValueError(
                f"the {words} tips: it takes {relief:.3g} mm off each flank at the ends. Make "
                f"{fix}, or the teeth shorter."
            )


def _check_tilt(inputs: Inputs) -> None:
    from ....meshes.shapes.coupling_teeth import ADDENDUM, SLEEVE_DEDENDUM

    teeth, half = teeth_of(inputs), min(inputs["tooth_length"], inputs["sleeve_length"]) / 2
    into_root = (SLEEVE_DEDENDUM - ADDENDUM) * inputs["module"] / half
    sliding_out = half / 2 / teeth.working_radii[1]
    if inputs["misalignment"] >= (most := min(into_root, sliding_out)):
        fault = "hits the sleeve's root" if most == into_root else "slides a quarter of its length"
        raise ValueError(
            f"under this tilt a tooth of the hub {fault}. Keep misalignment under "
            f"{1000 * most:.3g} mrad."
        )


def warnings(inputs: Inputs) -> list[str]:
    from ....meshes.shapes.coupling_teeth import ADDENDUM

    inner, outer = teeth_of(inputs).working_radii
    lost = 2 * ADDENDUM * inputs["module"] - (outer - inner)
    bored = (
        f"the sleeve's tips would reach the hub's fillets, so they are bored out by {lost:.2g} mm."
    )
    return [bored] if lost > 0.005 * inputs["module"] else []


def at_ends(inputs: Inputs) -> list[str]:
    sentence = (
        "the contact reaches the ends of the teeth, where the pressure has no limit. The forces "
        "still converge."
    )
    return [sentence] if inputs["force_on_ends"][0] else []


def unread(inputs: Inputs) -> dict[str, str]:
    flat = {"land_half_width": "With no wedge_angle, the sleeve's teeth are straight throughout."}
    return hertzian.unread_ratios(inputs) | ({} if inputs["wedge_angle"] else flat)
