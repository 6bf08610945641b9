"""What the problems that test Hertz's formulas have in common: checks, ranges and curves."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ....fem.solution import Curve
from ...problem import Inputs, Parameter, Quantity

if TYPE_CHECKING:
    from ....analytic.hertz import LineContact, PointContact

HERTZ_SOURCE = "H. Hertz (1882), as in K. L. Johnson, Contact Mechanics (1985), chapter 4"
SMALL = 0.1  # a contact is small while its half-width is under this share of the body's size
MOST_TILT = 0.1  # rad: a tilt enters the gap as a small angle

LOAD = Parameter("load", "N", "total force on the contact", kind="non-negative")
TILT = Parameter(
    "tilt",
    "rad",
    "misalignment that closes the gap toward one end",
    kind="number",
    default=0.0,
    minimum=-MOST_TILT,
    maximum=MOST_TILT,
)
DEPTHS = tuple(
    Parameter(f"depth{n}", "mm", f"depth of body {n} where it is a block", optional=True)
    for n in (1, 2)
)
# In line and point contact alike, von Mises stress peaks at 0.56 to 0.62 of the pressure.
PEAK_PRESSURE = Quantity("peak_pressure", "MPa", "largest contact pressure", von_mises=0.56)
SUBSURFACE = (
    Quantity("max_shear", "MPa", "largest Tresca shear stress in body 1", von_mises=3**0.5),
    Quantity("max_shear_depth", "mm", "depth of that shear stress"),
    Quantity("max_von_mises", "MPa", "largest von Mises stress in body 1", von_mises=1.0),
)
_on_request = partial(Quantity, on_request=True)
ORTHOGONAL_SHEAR = _on_request(
    "orthogonal_shear",
    "MPa",
    "largest amplitude of the shear parallel to the surface, in body 1",
)
APPROACH = _on_request("approach", "mm", "by how much the supports come closer")
UNDER_THE_PRESSURE = "under the contact, as the peak pressure implies for a deep body"
IN_BODY_1 = "in body 1; body 2 is tested only as the peak pressure implies for a deep body"


def materials(inputs: Inputs) -> tuple[float, float, float, float]:
    return inputs["E1"], inputs["nu1"], inputs["E2"], inputs["nu2"]


def modulus(inputs: Inputs) -> float:
    from ....analytic.hertz import contact_modulus

    return contact_modulus(*materials(inputs))


def strip_approach(inputs: Inputs, line_load: float, half_width: float) -> float:
    """Return that of two half cylinders' axes. Hertz has none for an elastic block."""
    from ....analytic.rolling import cylinder_compression

    bodies = [(inputs[f"radius{n}"], inputs[f"E{n}"], inputs[f"nu{n}"]) for n in (1, 2)]
    elastic = [body for body in bodies if math.isfinite(body[1])]
    if line_load and not all(0 < body[0] < math.inf for body in elastic):
        return math.nan
    return sum(cylinder_compression(line_load, half_width, *body) for body in elastic)


def unread_ratios(inputs: Inputs, bodies: Sequence[int] = (1, 2)) -> dict[str, str]:
    """Name the Poisson's ratio of each of these bodies that is rigid."""
    return {f"nu{n}": f"Body {n} is rigid." for n in bodies if math.isinf(inputs[f"E{n}"])}


def unread_of_body_2(inputs: Inputs) -> dict[str, str]:
    """For a problem that reads the stress in body 1, which depends on nu1 even if it is rigid."""
    unread = unread_ratios(inputs, [2])
    return unread | {"depth2": unread["nu2"]} if unread and "depth2" in inputs else unread


def yield_warnings(inputs: Inputs) -> list[str]:
    """For a problem that reads the stress in body 1: warn where body 2 is the one in danger."""
    if "yield_strength" not in inputs or math.isinf(inputs["E2"]):
        return []
    if math.isinf(inputs["E1"]):
        tested = "body 1, which is rigid, and not in body 2"
    elif "depth2" in inputs:
        tested = "body 1, and not in the layer of depth2"
    else:
        return []
    return [f"yield_strength is tested in {tested}. `solve --fields` shows the stress in both."]


def check_materials(inputs: Inputs) -> None:
    if math.isinf(inputs["E1"]) and math.isinf(inputs["E2"]):
        raise ValueError("both bodies are rigid, so nothing spreads the load. Give E1 or E2.")


def check_cylinders(inputs: Inputs) -> None:
    """Refuse `radius1` and `radius2` unless they touch along one line."""
    check_materials(inputs)
    radii = inputs["radius1"], inputs["radius2"]
    if all(map(math.isinf, radii)):
        raise ValueError(
            "two flats touch everywhere, at the pressure load / area. Give radius1 a convex "
            "radius, or use mesh-contact for a flat punch."
        )
    convex = [radius for radius in radii if 0 < radius < math.inf]
    if not convex:
        raise ValueError(
            "neither body is convex, so they would touch only at their edges. Make radius1 or "
            "radius2 positive, or use mesh-contact."
        )
    if 1 / radii[0] + 1 / radii[1] <= 0:
        raise ValueError(
            f"the concave radius ({-min(radii):g} mm) must be larger than the convex one "
            f"({convex[0]:g} mm), or the body does not fit its seat. For a cylinder in a close "
            "fit use pin-in-bore."
        )


def not_small(inputs: Inputs, size: float, *radii: float) -> str:
    """Say why a contact of this half-size is too large for half-spaces, or give ""."""
    radius = min(map(abs, radii))
    if size > SMALL * radius:
        return f"the contact is not small: it reaches {size / radius:.2g} of a surface's radius"
    for depth in DEPTHS:
        if size > SMALL * inputs.get(depth.name, math.inf):
            share = size / inputs[depth.name]
            return f"the contact is not small: it reaches {share:.2g} of {depth.name}"
    return ""


def curve_across(pressure: Callable[[float], float], half_width: float) -> Curve:
    x = _crowded(-half_width, half_width)
    return Curve("Pressure across the contact", "x [mm]", "pressure [MPa]", x, [*map(pressure, x)])


def curve_along(pressure: Callable[[float], float], start: float, end: float) -> Curve:
    y = _crowded(start, end)
    return Curve("Pressure along the contact", "y [mm]", "pressure [MPa]", y, [*map(pressure, y)])


def ellipse_curves(ellipse: PointContact) -> list[Curve]:
    reach = ellipse.semi_major
    return [
        curve_across(ellipse.pressure, ellipse.semi_minor),
        curve_along(lambda y: ellipse.pressure(0, y), -reach, reach),
    ]


def curve_below(contact: LineContact | PointContact, poisson: float, half_width: float) -> Curve:
    from ....analytic.subsurface import axis_stresses, tresca_shear

    depths = [half_width * step / 20 for step in range(61)]
    shear = [tresca_shear(axis_stresses(contact, poisson, depth)) for depth in depths]
    return Curve("Shear stress below the centre", "depth [mm]", "shear stress [MPa]", depths, shear)


def _crowded(start: float, end: float) -> list[float]:
    """Return places that crowd toward both ends, where the pressure falls steeply."""
    return [start + (end - start) * math.sin(math.pi * step / 160) ** 2 for step in range(81)]
