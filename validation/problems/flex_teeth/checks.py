"""Which points of flex-teeth are refused, and which bring a warning."""

from __future__ import annotations

import math

from ...problem import Inputs
from ...wording import listed
from ..flex_cup import checks as cup_checks
from ..shared.flexspline import NO_BODY_2, check_deflection, check_thickness, linearity_warnings
from ..shared.spur_checks import check_tool
from .design import CUP, cup_point, gears_of, mid_radius, rim_of

_THINNEST = 0.25  # modules, of the rim
_LEAST_FILLET = 0.02  # modules, of its length


def check(inputs: Inputs) -> None:
    module, thickness, radius = inputs["module"], inputs["thickness"], mid_radius(inputs)
    if not _THINNEST * module * (1 - 1e-9) <= thickness <= radius / 2:
        raise ValueError(
            f"thickness ({thickness:g} mm) must lie between a quarter of the module and "
            f"{0.4 * (radius + thickness / 2):.4g} mm, which is 40 % of the root radius."
        )
    check_thickness({**inputs, "radius": radius}, "thickness")
    check_deflection(inputs["deflection"], radius - thickness / 2)
    check_tool(gears_of(inputs))
    _check_tooth(inputs)
    if missing := [parameter.name for parameter in CUP if parameter.name not in inputs]:
        if len(missing) < len(CUP):
            raise ValueError(f"a cup needs all four of its sizes. Give {listed(missing)} too.")
    else:
        _check_cup(inputs)


def _check_tooth(inputs: Inputs) -> None:
    module, shift, angle = inputs["module"], inputs["shift"], inputs["pressure_angle"]
    tool = gears_of(inputs).tool
    straight = (tool.depth - tool.tip_radius * (1 - math.sin(angle))) / module
    if shift < (least := straight - inputs["teeth"] * math.sin(angle) ** 2 / 2):
        raise ValueError(
            f"the teeth are undercut. Raise shift over {least:.3g}, or use more teeth."
        )
    pointed = ValueError(
        f"with a shift of {shift:g} the teeth come to a point. Lessen it, or use more teeth."
    )
    try:
        tooth = rim_of(inputs).tooth
    except ValueError:  # The tool's rounding then reaches the tips, and leaves no flank.
        raise pointed from None
    if tooth.half_angle(tooth.length) * mid_radius(inputs) < 0.01 * module:
        raise pointed
    if tooth.breaks[-2] < _LEAST_FILLET * module:
        raise ValueError(
            "the tool's sharp tip leaves a corner in the root, where the stress is infinite. "
            "Raise tool_tip_radius."
        )


def _check_cup(inputs: Inputs) -> None:
    wall, thickness = inputs["wall"], inputs["thickness"]
    if wall > thickness * (1 + 1e-9):
        raise ValueError(
            f"the wall ({wall:g} mm) is thicker than the rim under its roots ({thickness:g} mm), "
            "so the tool would cut the shell. Lessen wall, or raise thickness."
        )
    if wall > mid_radius(inputs) / 6:
        raise ValueError(
            "a wall over a sixth of the radius leaves no diaphragm to read. Lessen it."
        )
    # Teeth add under half a module to the smooth ring that stands for the rim.
    cup_checks.check(cup_point(inputs, (1 + inputs["module"] / (2 * thickness)) ** 3))


def unread(inputs: Inputs) -> dict[str, str]:
    free = {} if "length" in inputs else {"nu1": "A free rim's factors do not depend on it."}
    return NO_BODY_2 | free


def warnings(inputs: Inputs) -> list[str]:
    found = linearity_warnings(inputs["deflection"], mid_radius(inputs))
    fitting = gears_of(inputs).tool.tip_radius / inputs["module"]
    if fitting < inputs["tool_tip_radius"] - 1e-3:
        found.append(
            f"a tool tip radius of {inputs['tool_tip_radius']:g} modules does not fit this rack, "
            f"so the tip is fully rounded, at {fitting:.3f}."
        )
    return found
