"""The patch between a Novikov pinion's head and its wheel's foot, and where it moves to."""

from __future__ import annotations

from ...problem import Formula, Parameter, Problem, Quantity
from ..shared import hertzian, novikov
from ..shared.contact_curves import contact_curves, hertz_curves
from ..shared.references import block_solvers, later
from ..shared.witnesses import half_space
from .checks import check, unread, warnings
from .findings import findings
from .formulas import ellipse_of, hertz, leaves_arcs

_NUMBERS = ("contact_angle", "peak_pressure", "semi_major", "semi_minor", "line_share")

PROBLEM = Problem(
    name="novikov-contact",
    title="Contact of Novikov teeth under centre-distance error",
    parameters=(
        novikov.MODULE,
        novikov.teeth("teeth1", "of the pinion"),
        novikov.teeth("teeth2", "of the wheel"),
        novikov.HELIX_ANGLE,
        Parameter(
            "centre_distance_error",
            "mm",
            "positive moves the gears apart",
            kind="number",
            default=0.0,
        ),
        Parameter(
            "load",
            "N",
            "normal force on one patch; under a skew, two patches share twice this",
            kind="non-negative",
        ),
        *novikov.RACK,
        Parameter(
            "skew",
            "rad",
            "turn of the wheel's axis about the line of centres; positive loads a pinion tooth's "
            "head and relieves its foot",
            kind="number",
            default=0.0,
            minimum=-hertzian.MOST_TILT,
            maximum=hertzian.MOST_TILT,
        ),
        Parameter(
            "second_patch",
            "1",
            "the pinion's tooth whose foot shares the load with the head's patch",
            kind="choice",
            choices=("same-tooth", "next-tooth"),
            default="same-tooth",
        ),
    ),
    quantities=(
        Quantity("contact_angle", "rad", "the rack's profile angle at the point of first touch"),
        hertzian.PEAK_PRESSURE,
        Quantity("semi_major", "mm", "half the length of the patch, along the tooth"),
        Quantity("semi_minor", "mm", "half the width of the patch, along the profile"),
        Quantity(
            "line_share",
            "1",
            "share of the pinion's head in the normal force on both lines of action",
            scale=lambda inputs: 1.0,
            on_request=lambda inputs: not inputs["skew"],
        ),
        *contact_curves(", on the minor axis", "the pinion"),
    ),
    models=(
        Formula(
            "hertz",
            hertz,
            source=f"{hertzian.HERTZ_SOURCE}, on the flanks' curvatures by envelope theory",
            assumptions="Frictionless half-spaces with a quadratic gap. The contact normal passes "
            "through the centres of both arcs, and the patch stays on the arcs. A skew only opens "
            "one gap against the other, which is our addition.",
            out_of_range=leaves_arcs,
            pictures=lambda inputs: hertzian.ellipse_curves(ellipse_of(inputs)),
            curves=hertz_curves(ellipse_of),
        ),
        half_space(later("witnesses.half_space_novikov", "solve"), _NUMBERS),
        *block_solvers("novikov_contact", 3, "Small strain, the generated flanks' exact gap."),
    ),
    reference="fem-3d",
    example={
        "module": "5 mm",
        "teeth1": 24,
        "teeth2": 72,
        "helix_angle": "15 deg",
        "load": "5 kN",
    },
    yield_in=hertzian.UNDER_THE_PRESSURE,
    unread=unread,
    bodies="Two blocks, so large that their size does not matter, each held on its back in the "
    "load direction only. Between them is the exact gap of the pinion's head on the wheel's foot. "
    "For line_share, two more have that of the pinion's foot on the wheel's head.",
    caveats=(
        novikov.TEST_RACK,
        "This is the local contact of the patch on the pinion's head. The teeth's bending, their "
        "ends and the loss of backlash are not modelled.",
        "The skew and the sharing between one patch on each line of action are our geometry. Teeth "
        "and shafts that bend share more evenly than line_share says.",
    ),
    check=check,
    warnings=warnings,
    findings=findings,
)
