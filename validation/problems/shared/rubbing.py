"""What sliding-contact and rolling-contact share: parameters, checks, ranges and the solver."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ....fem.solution import Curve
from ...problem import Inputs, Parameter, Quantity, Solver
from ...results.rows import is_measured
from ...results.schema import Row
from ...wording import percent_bound, signed, spoken
from . import hertzian
from .contact_curves import Along, contact_curves
from .evidence import error_bound
from .references import later, with_plain
from .round_bodies import hertz_contact, is_sphere, relative_radius

_LIKE = 1e-3  # Dundurs' β, under which two materials count as alike

RADII = (
    Parameter("radius1", "mm", "radius of body 1; negative when concave", kind="radius"),
    Parameter("radius2", "mm", "radius of body 2; negative when concave", kind="radius"),
)
FRICTION = Parameter(
    "friction", "1", "Coulomb's coefficient, for stick and slip alike", kind="number"
)
TANGENTIAL_RATIO = Parameter(
    "tangential_ratio", "1", "the force along +x on body 1, over friction × load", kind="number"
)
STICK_HALF_WIDTH = Quantity("stick_half_width", "mm", "half the width of all that sticks")
_CURVES = contact_curves()
CURVES = (
    *_CURVES,
    replace(_CURVES[0], name="traction_profile", description="friction on body 1, along +x"),
)
BLOCKS = (
    "Both bodies are flat blocks, held on their backs and so large that their size does not "
    "matter. Curvature enters through the gap alone, and nothing rotates."
)


class Hertz(NamedTuple):
    """The frictionless contact that the classical formulas start from."""

    half_width: float
    peak_pressure: float
    radius: float


class StickZone(NamedTuple):
    """Its half-width and offset, over the contact's half-width, and the stress that moved it."""

    size: float
    offset: float = 0.0
    bulk_stress: float = 0.0


def hertz_of(inputs: Inputs) -> Hertz:
    found = vars(hertz_contact(inputs, hertzian.modulus(inputs)))
    half_width = found["semi_major" if is_sphere(inputs) else "half_width"]
    return Hertz(half_width, found["peak_pressure"], relative_radius(inputs))


def beta_of(inputs: Inputs) -> float:
    from ....analytic.friction import dundurs_beta

    return dundurs_beta(*hertzian.materials(inputs))


def not_small(inputs: Inputs) -> str:
    return hertzian.not_small(
        inputs, hertz_of(inputs).half_width, inputs["radius1"], inputs["radius2"]
    )


def not_classical(inputs: Inputs) -> str:
    """Say why pressure and friction act on each other, or why the bodies are no half-spaces."""
    if inputs["friction"] and abs(beta := beta_of(inputs)) > _LIKE:
        return f"the materials are unlike: Dundurs' β is {beta:.2g}"
    return not_small(inputs)


def check(inputs: Inputs) -> None:
    hertzian.check_cylinders(inputs)
    friction, ratio = inputs["friction"], inputs["tangential_ratio"]
    if friction < 0:
        raise ValueError(f"friction is {friction:g}, but it can only resist slip. Give 0 or more.")
    if ratio > 1:
        raise ValueError(
            f"tangential_ratio is {ratio:g}, but friction holds no more than friction × load, so "
            "the bodies would speed up. Give 1 for full sliding, or less."
        )
    if ratio < 0:
        raise ValueError(
            f"tangential_ratio is {ratio:g}, but x points along the force on body 1. Give its "
            "size, or swap the bodies."
        )


def solvers(function: str, name: str, assumptions: str) -> tuple[Solver, Solver]:
    """Return the reference, for a function of `friction_contact`, and its twin `scikit-fem`."""
    return with_plain(
        Solver(
            name,
            later("models.contact.friction_contact", function),
            source="Finite elements: 9-node cells graded toward the edges of contact and stick; "
            "Coulomb friction by semi-smooth Newton",
            assumptions=assumptions,
            levels=6,
            quick=True,
            memory=1e9,
        )
    )


def classical_curves(zone: Callable[[Inputs], StickZone | None]) -> dict[str, Along]:
    """Return the curves of Hertz's pressure, with the traction that a stick zone leaves."""
    return {name: partial(_classical, name, zone) for name in (curve.name for curve in CURVES)}


def _classical(
    name: str, zone: Callable[[Inputs], StickZone | None], inputs: Inputs, at: Any
) -> Any:
    import numpy as np

    from ....analytic import sliding_fields as fields

    (a, peak, _), stuck, friction = hertz_of(inputs), zone(inputs), inputs["friction"]
    if stuck is None or not a:
        return np.full(len(at), np.nan if a else 0.0)
    at, field = np.asarray(at) / a, fields.hamilton if is_sphere(inputs) else fields.mcewen
    if name.endswith("profile"):
        pressure = np.sqrt((1 - at**2).clip(min=0))
        held = np.sqrt((stuck.size**2 - (at - stuck.offset) ** 2).clip(min=0))
        return peak * (pressure if name == "pressure_profile" else friction * (pressure - held))
    state = field, friction, stuck.size, inputs["nu1"], stuck.offset, stuck.bulk_stress / peak
    stress = fields.partial_slip(0 * at, at, *state)
    return peak * (fields.tresca_shear if name == "shear_below" else fields.von_mises)(stress)


def traction_picture(zone: Callable[[Inputs], StickZone | None], inputs: Inputs) -> list[Curve]:
    if not (a := hertz_of(inputs).half_width) or zone(inputs) is None:
        return []
    x = [-a * math.cos(math.pi * step / 240) for step in range(241)]
    axes = "Stick and slip across the contact", "x [mm]", "traction on body 1 [MPa]"
    return [Curve(*axes, x, _classical("traction_profile", zone, inputs, x))]


def by_likeness(rows: Sequence[Row], model: str, quantities: Sequence[str]) -> list[str]:
    """Say where unlike materials break a classical formula, and how it fares on like ones."""
    own = [
        row
        for row in rows
        if row.model == model and row.quantity in quantities and is_measured(row)
    ]
    like = [row for row in own if row.in_range]
    unlike = [
        row for row in own if abs(beta_of(row.parameters)) > _LIKE and not not_small(row.parameters)
    ]
    sentences = []
    for quantity in quantities:
        broken = [row for row in unlike if row.quantity == quantity and row.verdict == "disagree"]
        if broken:
            first = min(broken, key=lambda row: abs(beta_of(row.parameters)))
            worst = max(broken, key=lambda row: abs(row.error or 0.0))
            cases = [
                f"{signed(row.error or 0.0)} % at β = {beta_of(row.parameters):.2g}".replace(
                    "-", "−"
                )
                for row in ([first] if first is worst else [first, worst])
            ]
            sentences.append(
                f"Unlike materials break the {spoken(quantity)} of {model}: it is off by "
                f"{', and by '.join(cases)} (Dundurs' parameter)."
            )
    if like and all(row.verdict == "agree" for row in like):
        bound = percent_bound(error_bound(like))
        sentences.append(
            f"For like materials, and within its range, {model} is within {bound}, "
            "error bars included."
        )
    return sentences
