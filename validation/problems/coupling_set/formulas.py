"""The claim of an even load, and the model of independent springs."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ....fem.solution import Curve
from ...problem import Inputs

if TYPE_CHECKING:
    from ....analytic.coupling_springs import Sharing

STEEL_PAIR = 14_000.0  # MPa


def even(inputs: Inputs) -> dict[str, float]:
    return {"overload_factor": 1.0, "least_load_factor": 1.0, "loaded_teeth": inputs["teeth"]}


def sharing_of(inputs: Inputs) -> Sharing:
    from ....analytic.coupling_springs import Relief, share

    teeth, length = inputs["teeth"], min(inputs["tooth_length"], inputs["sleeve_length"])
    base_radius = inputs["module"] * teeth / 2 * math.cos(inputs["pressure_angle"])
    mean = inputs["torque"] / (teeth * base_radius)
    relief = Relief(inputs["radius"], inputs["wedge_angle"], inputs["land_half_width"], length)
    return share(relief, teeth, inputs["misalignment"], mean / (inputs["tooth_stiffness"] * length))


def springs(inputs: Inputs) -> dict[str, float]:
    factors, clearance, approach, offset = sharing_of(inputs)
    return {
        "overload_factor": max(factors),
        "least_load_factor": min(factors),
        "loaded_teeth": sum(factor > 0 for factor in factors),
        "clearance": clearance,
        "approach": approach,
        "contact_offset": offset,
    }


def not_steel(inputs: Inputs) -> str:
    """The springs read no modulus, so other metals need a stiffness of their own."""
    steel = all(190e3 <= inputs[name] <= 220e3 for name in ("E1", "E2"))
    if steel or inputs["tooth_stiffness"] != STEEL_PAIR:
        return ""
    return "it reads no modulus, and this tooth_stiffness is that of steel on steel"


def even_pictures(inputs: Inputs) -> list[Curve]:
    return _around([0, 360], [1, 1])


def springs_pictures(inputs: Inputs) -> list[Curve]:
    """The springs count from the tooth whose flank has its normal in the plane of the tilt."""
    teeth, factors = inputs["teeth"], sharing_of(inputs).factors
    first = 90 + math.degrees(inputs["pressure_angle"]) - 90 / teeth
    around = sorted(((first + 360 * n / teeth) % 360, own) for n, own in enumerate(factors))
    return _around([angle for angle, _ in around], [own for _, own in around])


def _around(angles: list[float], factors: list[float]) -> list[Curve]:
    from ....fem.models.gears.coupling_views import AROUND

    return [Curve(*AROUND, angles, factors)]
