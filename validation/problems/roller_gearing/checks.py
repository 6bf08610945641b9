"""Which points of roller-gearing are refused, and which bring a warning."""

from __future__ import annotations

import math

from ...problem import Inputs
from .elastic import PARAMETERS, filled
from .formulas import gear_of

_LONG = 20  # length² over radius × wall, from which a bent tube is in plane strain


def check(inputs: Inputs) -> None:
    gear = gear_of(inputs)
    seat, rim = gear.seat_radius, gear.rim_radius
    floor = gear.pocket_circle_radius - gear.pocket_radius
    if gear.roller_radius > seat:
        raise ValueError(
            f"roller_radius {gear.roller_radius:g} mm does not fit a seat of {seat:g} mm. "
            "Make the roller smaller or seat_radius larger."
        )
    if seat >= (most := gear.seat_circle_radius * math.sin(math.pi / (gear.pockets + 1))):
        raise ValueError(
            f"neighbouring seats overlap. Keep seat_radius under {most:.5g} mm, or use fewer "
            "pockets."
        )
    if floor <= 0:
        raise ValueError("the pockets pass the satellite's axis. Make eccentricity smaller.")
    if rim >= gear.pocket_circle_radius + gear.pocket_radius:
        raise ValueError("the pockets are closed holes inside the rim. Make rim_radius smaller.")
    if rim <= (least := floor + 2 * (seat - gear.roller_radius)):
        raise ValueError(
            "the rollers never reach into the pockets, so nothing is driven. Make rim_radius over "
            f"{least:.5g} mm, or roller_radius larger."
        )
    if 2 * gear.roller_radius <= seat:
        raise ValueError("the rollers are too loose. Make roller_radius over half of seat_radius.")
    if gear.pocket_half_angle >= math.pi / gear.pockets:
        raise ValueError(
            "neighbouring pockets overlap and leave no rim. Make pocket_radius or rim_radius "
            "smaller, or use fewer pockets."
        )
    if inputs.get("roller", 0) not in gear.rollers:
        raise ValueError(
            f"the rollers are numbered from {gear.rollers[0]} to {gear.rollers[-1]}. Give roller "
            "one of those."
        )
    if "roller_length" in inputs:
        _check_elastic(filled(inputs))
    elif given := [parameter.name for parameter in PARAMETERS if parameter.name in inputs]:
        raise ValueError(f"{given[0]} is for elastic rollers. Give roller_length too.")


def _check_elastic(point: Inputs) -> None:
    radius, bore = point["roller_radius"], point["roller_bore"]
    if math.isinf(point["E"]):
        raise ValueError("rigid rollers have no force. Give E a value, or leave roller_length out.")
    if bore > 0.98 * radius * (1 + 1e-9):
        raise ValueError(
            f"roller_bore ({bore:g} mm) is a radius, and must leave a wall of 2 % of "
            f"roller_radius. Keep it under {0.98 * radius:.5g} mm."
        )
    if 0 < bore < 0.01 * radius * (1 - 1e-9):
        raise ValueError(
            "roller_bore is under a hundredth of roller_radius. Check its unit, or give 0 for a "
            "solid roller."
        )
    if not 1e-4 * (1 - 1e-9) <= point["corner_width"] / radius <= 0.2 * (1 + 1e-9):
        raise ValueError(
            f"corner_width must lie between {1e-4 * radius:.3g} and {0.2 * radius:.3g} mm, which "
            "are 0.01 and 20 % of roller_radius."
        )


def warnings(inputs: Inputs) -> list[str]:
    radius, bore = inputs["roller_radius"], inputs.get("roller_bore", 0.0)
    if inputs.get("roller_length", math.inf) ** 2 >= _LONG * (radius**2 - bore**2) / 2:
        return []
    return [
        "the rollers are short for their wall. Every model takes them in plane strain, and so "
        f"up to {100 * (1 / (1 - filled(inputs)['nu'] ** 2) - 1):.2g} % too stiff."
    ]
