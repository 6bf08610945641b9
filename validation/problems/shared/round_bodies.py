"""What the problems of either a cylinder or a sphere have in common."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...problem import Inputs, Parameter, Quantity

if TYPE_CHECKING:
    from ....analytic.hertz import LineContact, PointContact

SHAPE = Parameter("shape", "1", "of the bodies", kind="choice", choices=("cylinder", "sphere"))
LENGTH = Parameter("length", "mm", "of a cylinder", optional=True)
HALF_WIDTH = Quantity("half_width", "mm", "half the contact's width, or its radius")


def is_sphere(inputs: Inputs) -> bool:
    return inputs.get("shape") == "sphere"


def check_length(inputs: Inputs) -> None:
    if not is_sphere(inputs) and "length" not in inputs:
        raise ValueError("a cylinder's load is spread over its length. Give length.")


def unread_length(inputs: Inputs) -> dict[str, str]:
    return {"length": "A sphere has no length."} if is_sphere(inputs) and "length" in inputs else {}


def span(inputs: Inputs) -> float:
    """Return what a total force is divided by, to give the load that the formulas take."""
    return 1.0 if is_sphere(inputs) else inputs["length"]


def relative_radius(inputs: Inputs) -> float:
    from ....analytic import hertz

    return hertz.relative_radius(inputs["radius1"], inputs["radius2"])


def hertz_contact(inputs: Inputs, modulus: float) -> LineContact | PointContact:
    from ....analytic.hertz import line_contact, point_contact

    radius = relative_radius(inputs)
    if is_sphere(inputs):
        return point_contact(inputs["load"], (1 / radius, 1 / radius), modulus)
    return line_contact(inputs["load"], inputs["length"], radius, modulus)
