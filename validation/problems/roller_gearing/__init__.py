"""An eccentric gear with intermediate rollers: does the roller that the paper chooses fit?"""

from __future__ import annotations

from functools import partial

from ...problem import Formula, Parameter, Problem, Quantity, Solver
from ..shared.references import later
from . import elastic
from .checks import check, warnings
from .findings import findings
from .formulas import DESIGN, OF_ONE_ROLLER, floor_touches, strelnikov, strelnikov_cycle

_RIGID = "clearance", "ratio", "largest_roller", "pressure_angle", "idle_room", *OF_ONE_ROLLER
_ELASTIC_ONLY = "geometry takes the rollers as rigid. The model fem-plane does not."
_of_one = partial(Quantity, unit="mm", on_request=lambda inputs: "roller" not in inputs)

PROBLEM = Problem(
    name="roller-gearing",
    title="Interference in an eccentric gear with intermediate rollers",
    parameters=(
        *DESIGN,
        Parameter("angle", "rad", "of the input eccentric", kind="number", default=0.0),
        Parameter(
            "roller",
            "1",
            "number of one roller, from the deepest at the start of the mesh cycle",
            kind="integer",
            optional=True,
        ),
        *elastic.PARAMETERS,
    ),
    quantities=(
        Quantity(
            "clearance",
            "mm",
            "room for the tightest roller less its diameter, with the satellite free to turn; "
            "negative is a jam",
            scale=lambda inputs: 1e-3 * inputs["seat_radius"],
        ),
        Quantity("ratio", "1", "input speed over output speed; the output turns backwards"),
        Quantity("largest_roller", "mm", "largest roller radius that fits over the whole cycle"),
        Quantity(
            "pressure_angle", "rad", "between the loaded roller's force and the ring's radius"
        ),
        Quantity(
            "idle_room",
            "mm",
            "largest diameter that passes the idle flanks while the loaded roller just touches",
        ),
        _of_one(
            "overlap",
            description="of that roller's driving corner with its seat, in uniform motion",
            scale=lambda inputs: 1e-3 * inputs["seat_radius"],
        ),
        _of_one(
            "driving_corner_room",
            description="largest diameter that passes that roller's driving corner while the "
            "loaded roller just touches",
        ),
        _of_one("idle_corner_room", description="the same at its idle corner"),
        *elastic.QUANTITIES,
    ),
    models=(
        Formula(
            "strelnikov",
            strelnikov,
            source="V. N. Strelnikov and G. S. Sukov, A study of interference in gearing with "
            "intermediate rolling bodies (in Russian, 2007), equations (1) to (23)",
            assumptions="Rigid parts. Only the pockets' corners touch the rollers, and the roller "
            "is sized at an input angle of zero.",
            quantities=_RIGID,
            out_of_range=floor_touches,
            pictures=strelnikov_cycle,
        ),
        Solver(
            "geometry",
            later("geometry.roller_gearing"),
            source="Brute force: distances to the satellite's sampled outline, searched over its "
            "turn and over the mesh cycle",
            assumptions="Rigid parts.",
            quantities=_RIGID,
            quick=True,
            unread=lambda _: dict.fromkeys((p.name for p in elastic.PARAMETERS), _ELASTIC_ONLY),
        ),
        *elastic.MODELS,
    ),
    reference="geometry",
    example={
        "rim_radius": "77.7 mm",
        "seat_circle_radius": "82.5 mm",
        "eccentricity": "3.3 mm",
        "seat_radius": "7 mm",
        "pocket_radius": "7.03 mm",
        "roller_radius": "6.975 mm",
        "pockets": 24,
    },
    elastic=False,
    bodies="A fixed ring holds a loose roller in each seat. A satellite disc with one pocket fewer "
    "rides on the eccentric and is free to turn. All parts are rigid, but for rollers that are "
    "given a length. Each of those is squeezed between a corner and its seat.",
    caveats=(
        "Seats count as full circles, so a collision of the satellite with the ring's bore is not "
        "checked.",
        "The paper's rollers are thin-walled, and pass a small jam by bending. It gives no wall, "
        "length or torque, so any that are used here are ours.",
        "Elastic rollers are frictionless and long. The give of the ring, the satellite and its "
        "bearing is left out, and so is the stress under a corner, which is infinite if sharp.",
    ),
    check=check,
    warnings=warnings,
    findings=findings,
)
