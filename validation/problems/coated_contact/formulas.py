"""The formulas of coated-contact, with their ranges and curves."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from ....fem.solution import Curve, OutOfBudget
from ...problem import Inputs
from ..shared import hertzian, round_bodies
from ..shared.contact_curves import at_each
from ..shared.round_bodies import is_sphere, relative_radius, span

if TYPE_CHECKING:
    from ....analytic.coatings import LayerContact
    from ....analytic.hertz import LineContact, PointContact

_APART = 10  # The sources say "much thinner" or "much thicker", which is taken as this factor.
_RIGID = 1000  # times the layer's modulus, from which a base or an indenter counts as rigid


def _material(material: str, inputs: Inputs) -> tuple[float, float]:
    names = ("E1", "nu1") if material == "substrate" else ("coating_E", "coating_nu")
    return inputs[names[0]], inputs[names[1]]


def _plane_modulus(young: float, poisson: float) -> float:
    return young / (1 - poisson**2)


def _against_body_2(modulus: float, inputs: Inputs) -> float:
    give = 1 / modulus + 1 / _plane_modulus(inputs["E2"], inputs["nu2"])
    return 1 / give if give else math.inf


def hertz_contact(material: str, inputs: Inputs) -> LineContact | PointContact:
    """Between two rigid bodies it has no value."""
    from ....analytic.hertz import LineContact, PointContact

    modulus = _against_body_2(_plane_modulus(*_material(material, inputs)), inputs)
    if math.isinf(modulus):
        return PointContact(*[math.nan] * 4) if is_sphere(inputs) else LineContact(*[math.nan] * 2)
    return round_bodies.hertz_contact(inputs, modulus)


def hertz(material: str, inputs: Inputs) -> dict[str, float]:
    found = vars(hertz_contact(material, inputs))
    approach = found.get("approach", math.nan)
    return {
        "half_width": found["semi_major" if is_sphere(inputs) else "half_width"],
        "peak_pressure": found["peak_pressure"],
        "approach": approach,
        "stiffness": 1.5 * inputs["load"] / approach if approach else 0.0,
    }


def hertz_out_of_range(material: str, inputs: Inputs) -> str:
    size, thickness = hertz(material, inputs)["half_width"], inputs["coating_thickness"]
    if not size > 0:
        return "it gives no contact here"
    if (size / thickness if material == "substrate" else thickness / size) < _APART:
        return f"the layer is {thickness / size:.2g} half-widths thick"
    return hertzian.not_small(inputs, size, inputs["radius1"], inputs["radius2"])


def hertz_pictures(material: str, inputs: Inputs) -> list[Curve]:
    size = hertz(material, inputs)["half_width"]
    return [hertzian.curve_across(hertz_contact(material, inputs).pressure, size)] * (size > 0)


def hertz_profile(material: str, inputs: Inputs, x: Any) -> list[float]:
    return at_each(hertz_contact(material, inputs).pressure, x)


def thin_contact(incompressible: bool, inputs: Inputs) -> LayerContact:
    from ....analytic.coatings import thin_incompressible, thin_layer

    layer = inputs["load"] / span(inputs), relative_radius(inputs), inputs["coating_thickness"]
    if incompressible:
        return thin_incompressible(*layer, inputs["coating_E"], is_sphere(inputs))
    return thin_layer(*layer, inputs["coating_E"], inputs["coating_nu"], is_sphere(inputs))


def thin(incompressible: bool, inputs: Inputs) -> dict[str, float]:
    found = thin_contact(incompressible, inputs)
    return {"half_width": found.half_width, "peak_pressure": found.peak_pressure}


def thin_out_of_range(incompressible: bool, inputs: Inputs) -> str:
    poisson, size = inputs["coating_nu"], thin_contact(incompressible, inputs).half_width
    if poisson < 0.5 if incompressible else poisson > 0.45:
        return f"coating_nu is {poisson:g}"
    if min(inputs["E1"], inputs["E2"]) < _RIGID * inputs["coating_E"]:
        return "the base and the indenter are not both rigid beside the layer"
    if 0 < size < _APART * inputs["coating_thickness"]:
        return f"the layer is {inputs['coating_thickness'] / size:.2g} half-widths thick"
    return ""


def thin_pictures(incompressible: bool, inputs: Inputs) -> list[Curve]:
    found = thin_contact(incompressible, inputs)
    return [hertzian.curve_across(found.pressure, found.half_width)] * (found.half_width > 0)


def thin_profile(incompressible: bool, inputs: Inputs, x: Any) -> list[float]:
    return at_each(thin_contact(incompressible, inputs).pressure, x)


def film(rule: str, inputs: Inputs) -> dict[str, float]:
    """Return the stiffness 2 a E* of a circular contact, with moduli mixed by a named rule."""
    from ....analytic import coatings

    if not is_sphere(inputs):
        return {"stiffness": math.nan}
    (size,) = inputs["contact_radius"]
    ratios = inputs["coating_nu"], inputs["coating_nu" if math.isinf(inputs["E1"]) else "nu1"]
    weight = coatings.film_weight(inputs["coating_thickness"], size, *ratios)
    moduli = (_plane_modulus(*_material(own, inputs)) for own in ("coating", "substrate"))
    mixed = getattr(coatings, rule)(*moduli, weight)
    return {
        "stiffness": 2 * size * _against_body_2(mixed, inputs) if mixed < math.inf else math.nan
    }


def gao_out_of_range(inputs: Inputs) -> str:
    ratio = inputs["coating_E"] / inputs["E1"]
    return "" if 0.5 <= ratio <= 2 else f"the layer's modulus is {ratio:.2g} times the substrate's"


def stress_scale(name: str, inputs: Inputs) -> float:
    """Return the yardstick of a stress that passes through zero: the pressure, unless it is more.

    It comes from the transform solution, so that every model is judged on the same one.
    """
    from ....fem.witnesses.transform import rough_values

    try:
        values = rough_values(inputs)
    except OutOfBudget:
        softer = "coating" if math.isinf(inputs["E1"]) else "substrate"
        return hertz(softer, inputs)["peak_pressure"]
    return max(values["peak_pressure"], abs(values.get(name, 0.0)))
