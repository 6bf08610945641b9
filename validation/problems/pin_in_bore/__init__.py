"""A pin in a close-fitting bore, where the contact grows too wide for Hertz."""

from __future__ import annotations

from ...problem import Formula, Parameter, Problem, Quantity, Solver
from ..shared import hertzian
from ..shared.contact_curves import ORDERS, contact_curves, hertz_curves
from ..shared.references import later, with_plain
from .findings import findings
from .formulas import (
    hertz,
    hertz_out_of_range,
    hertz_pictures,
    persson,
    persson_out_of_range,
    persson_pictures,
    persson_profile,
    strip_of,
)

PROBLEM = Problem(
    name="pin-in-bore",
    title="A pin in a close-fitting bore",
    parameters=(
        Parameter("radius", "mm", "radius of the pin, body 1"),
        Parameter(
            "clearance", "mm", "radius of the bore less that of the pin", kind="non-negative"
        ),
        hertzian.LOAD,
        Parameter("length", "mm", "length of the pin in the bore"),
    ),
    quantities=(
        hertzian.PEAK_PRESSURE,
        Quantity("contact_half_angle", "rad", "half the arc of the pin in contact"),
        *contact_curves(body="the pin"),
    ),
    models=(
        Formula(
            "hertz",
            hertz,
            source=hertzian.HERTZ_SOURCE,
            assumptions="Frictionless half-spaces with a parabolic gap; the half-angle is the "
            "half-width over the pin's radius, and is under 0.1 rad.",
            out_of_range=hertz_out_of_range,
            pictures=hertz_pictures,
            curves=hertz_curves(strip_of),
        ),
        Formula(
            "persson",
            persson,
            source="A. Persson (1964), in the closed form of M. Ciavarella and P. Decuzzi, "
            "Int. J. Solids Struct. 38 (2001), 4507",
            assumptions="No friction, one material, an infinite plate, a pin loaded at its centre "
            "and a clearance under 2 % of the radius.",
            out_of_range=persson_out_of_range,
            pictures=persson_pictures,
            curves={"pressure_profile": persson_profile},
        ),
        *with_plain(
            Solver(
                "fem-plane",
                later("models.contact.pin_in_bore"),
                source="Finite elements: 9-node cells in rings, frictionless mortar contact",
                assumptions="Plane strain, small strain, the exact gap between the two circles.",
                ratio=1.5,
                levels=7,
                orders={"peak_pressure": 2.0, "contact_half_angle": 2.0, **ORDERS},
                quick=True,
            )
        ),
    ),
    reference="fem-plane",
    example={"radius": "20 mm", "clearance": "0.02 mm", "load": "10 kN", "length": "30 mm"},
    yield_in=hertzian.UNDER_THE_PRESSURE,
    unread=hertzian.unread_ratios,
    bodies="A solid pin, loaded by a force at its centre, lies in the bore of a round plate that "
    "is clamped at 1000 bore radii, where its size no longer matters.",
    caveats=(
        "A real lug is narrow and a real pin bends, and both raise the pressure; mesh-contact "
        "takes their shapes.",
    ),
    check=hertzian.check_materials,
    findings=findings,
)
