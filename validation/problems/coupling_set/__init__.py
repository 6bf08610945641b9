"""Every tooth of Popov's gear coupling, with its shafts misaligned."""

from __future__ import annotations

import math

from ...problem import Formula, Parameter, Problem, Quantity, Solver
from ..shared.references import later, with_plain
from .checks import at_ends, check, unread, warnings
from .findings import findings
from .formulas import STEEL_PAIR, even, even_pictures, not_steel, springs, springs_pictures

_QUANTITIES = (
    Quantity("overload_factor", "1", "largest force on a tooth, over the mean"),
    Quantity(
        "least_load_factor", "1", "least force on a tooth, over the mean", scale=lambda inputs: 1.0
    ),
    Quantity(
        "loaded_teeth",
        "1",
        "teeth that carry load",
        scale=lambda inputs: max(inputs["teeth"], 25),
        step=2,
    ),
    Quantity("clearance", "mm", "largest gap of any pair when the first one touches"),
    Quantity("approach", "mm", "turn of the hub from first touch, on its base circle"),
    Quantity(
        "contact_offset",
        "mm",
        "from mid-tooth to the load's centre, on the most loaded hub tooth",
        scale=lambda inputs: inputs["tooth_length"] / 2,
    ),
)

PROBLEM = Problem(
    name="coupling-set",
    title="Every tooth of a misaligned gear coupling",
    parameters=(
        Parameter("module", "mm", "module"),
        Parameter(
            "teeth",
            "1",
            "of hub and sleeve; an even number",
            kind="integer",
            minimum=12,
            maximum=120,
        ),
        Parameter(
            "pressure_angle",
            "rad",
            "on the pitch circle",
            default=math.radians(20),
            minimum=math.radians(14),
            maximum=math.radians(30),
        ),
        Parameter("tooth_length", "mm", "length of the teeth of the hub, body 1"),
        Parameter("sleeve_length", "mm", "length of the teeth of the sleeve, body 2"),
        Parameter("radius", "mm", "radius of the barrel on the hub's teeth", kind="radius"),
        Parameter(
            "wedge_angle",
            "rad",
            "slope of each side of the sleeve's teeth",
            kind="non-negative",
            maximum=0.1,
        ),
        Parameter(
            "land_half_width",
            "mm",
            "half the width of the flat that cuts off the wedge's ridge",
            kind="non-negative",
            default=0.0,
        ),
        Parameter(
            "misalignment", "rad", "angle between the two shafts", kind="non-negative", maximum=0.05
        ),
        Parameter("torque", "N*mm", "that the coupling carries"),
        Parameter(
            "tooth_stiffness",
            "MPa",
            "of a pair, for each unit of its length; only springs reads it",
            default=STEEL_PAIR,
        ),
    ),
    quantities=_QUANTITIES,
    models=(
        Formula(
            "even",
            even,
            source="The claim of A. P. Popov and O. I. Savenkov, Contact strength of gear "
            "couplings with longitudinal teeth modification (in Russian), which has no formula",
            assumptions="Every pair stays in mesh, and all carry the same force.",
            quantities=("overload_factor", "least_load_factor", "loaded_teeth"),
            pictures=even_pictures,
        ),
        Formula(
            "springs",
            springs,
            source="Ours, in the manner of the literature on couplings. The default stiffness is "
            "the usual figure for a gear pair, as we recall it",
            assumptions="Each pair is a linear spring of its own, behind a gap that is of first "
            "order in the tilt.",
            out_of_range=not_steel,
            pictures=springs_pictures,
            reads=("tooth_stiffness",),
        ),
        *with_plain(
            Solver(
                "fem-3d",
                later("models.gears.coupling_set"),
                source="27-node hexahedra on one pitch of each ring, closed by cyclic symmetry; "
                "frictionless penalty contact of all teeth at once",
                assumptions="Small strain. Tilt, barrel and wedge enter through the exact gap.",
                ratio=1.5,
                levels=4,
                orders={quantity.name: 2.0 for quantity in _QUANTITIES},
                memory=1.5e9,
                warnings=at_ends,
                unread=lambda _: {"tooth_stiffness": "Only the model springs reads it."},
            )
        ),
    ),
    reference="fem-3d",
    example={
        "module": "6 mm",
        "teeth": 40,
        "tooth_length": "40 mm",
        "sleeve_length": "50 mm",
        "radius": "3000 mm",
        "wedge_angle": "5.99 mrad",
        "misalignment": "8.7 mrad",
        "torque": "28190.8 N*m",
    },
    yield_in="elsewhere; here no stress is read, so it is not tested",
    unread=unread,
    bodies="A hub and a sleeve on one involute, with addenda of 0.8 modules. Each is a whole ring "
    "with free ends, clamped 4 modules behind its roots. The hub is tilted about a diameter, with "
    "one tooth in the plane of the tilt, and then turned under the torque.",
    caveats=(
        "The teeth are perfect: there are no pitch errors, no friction and no wear, and only the "
        "working flanks touch. A thinner rim, or a hub that floats, may share the load otherwise.",
        "Only forces are compared, as the pressure is infinite at the apex, the ends and the tips. "
        "A wedge that evens them out also narrows the contact: the problem coupling shows that.",
    ),
    check=check,
    warnings=warnings,
    findings=findings,
)
