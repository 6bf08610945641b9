"""Cylinders or spheres that are pressed together and then pulled along, up to full sliding."""

from __future__ import annotations

from dataclasses import replace

from ...problem import Inputs, Parameter, Problem, Quantity
from ..shared import hertzian, round_bodies, rubbing
from .findings import findings
from .formulas import FORMULAS


def _check(inputs: Inputs) -> None:
    rubbing.check(inputs)
    if not inputs["friction"] and inputs["tangential_ratio"] < 1:
        raise ValueError(
            "with no friction nothing sticks, so the bodies can only slide. Give friction a value, "
            "or set tangential_ratio = 1."
        )
    if inputs["bulk_stress"] and not inputs["load"]:
        raise ValueError("with no load there is no contact for bulk_stress to act on. Give a load.")
    if abs(inputs["bulk_stress"]) > 0.1 * inputs["E1"]:
        raise ValueError(
            "bulk_stress is over a tenth of E1, where small-strain theory does not hold. "
            "Check the units of both."
        )
    if round_bodies.is_sphere(inputs) and inputs["bulk_stress"]:
        raise ValueError(
            "bulk_stress is for cylinders only. Leave it out, or set shape = cylinder."
        )
    round_bodies.check_length(inputs)


def _unread(inputs: Inputs) -> dict[str, str]:
    return hertzian.unread_of_body_2(inputs) | round_bodies.unread_length(inputs)


def _half_width(inputs: Inputs) -> float:
    return rubbing.hertz_of(inputs).half_width


PROBLEM = Problem(
    name="sliding-contact",
    title="Cylinders or spheres with friction, from partial slip to full sliding",
    parameters=(
        replace(round_bodies.SHAPE, default="cylinder"),
        *rubbing.RADII,
        hertzian.LOAD,
        round_bodies.LENGTH,
        rubbing.FRICTION,
        rubbing.TANGENTIAL_RATIO,
        Parameter(
            "bulk_stress",
            "MPa",
            "along x in body 1, rising with that force; for cylinders",
            kind="number",
            default=0.0,
        ),
    ),
    quantities=(
        round_bodies.HALF_WIDTH,
        Quantity("peak_pressure", "MPa", "largest contact pressure"),
        rubbing.STICK_HALF_WIDTH,
        Quantity(
            "stick_offset",
            "mm",
            "from the contact's centre to the stick zone's, along +x",
            scale=_half_width,
        ),
        Quantity("tangential_shift", "mm", "of distant points, along the force; for spheres"),
        Quantity("max_tension", "MPa", "largest stress along x on the face of body 1"),
        Quantity("max_von_mises", "MPa", "largest von Mises stress in body 1", von_mises=1.0),
        *rubbing.CURVES,
    ),
    models=(
        *FORMULAS,
        *rubbing.solvers(
            "sliding",
            "fem",
            "Small strain and slip, and the exact circular gap. A cylinder is in plane strain, and "
            "a sphere in Fourier harmonics round its axis.",
        ),
    ),
    reference="fem",
    example={
        "radius1": "10 mm",
        "radius2": "flat",
        "load": "1 kN",
        "length": "10 mm",
        "friction": 0.6,
        "tangential_ratio": 0.5,
    },
    yield_in=hertzian.IN_BODY_1,
    unread=_unread,
    warnings=hertzian.yield_warnings,
    bodies=f"{rubbing.BLOCKS} The load rises from zero with friction acting. It is then held, "
    "while the force along x and the bulk stress rise together.",
    caveats=(
        "This is the first loading. Cycles of fretting move the stick zone, and wear the surfaces.",
    ),
    check=_check,
    findings=findings,
)
