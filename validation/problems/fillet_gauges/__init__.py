"""The load along a tooth, recovered from a few strain gauges in its fillet."""

from __future__ import annotations

import math
from dataclasses import replace

from ....fem.solution import Solution
from ...problem import Inputs, Parameter, Problem, Quantity, Solver
from ..shared.hertzian import UNDER_THE_PRESSURE
from .checks import check, unread, warnings
from .findings import KERNELS, findings
from .formulas import gauge_formula, peak_pressure
from .lines import contact_line, on_gear, rack_height, stretch_of

_PAPER = (
    "M. Ya. Aristov, M. A. Birillo, A. M. Bassovsky and Yu. M. Selivanovsky, Computational and "
    "experimental determination of pressures in the tooth contact zone of a full-scale gearbox "
    "(Russian conference abstract)"
)


def _fem(inputs: Inputs, level: int) -> Solution:
    from ....fem.models.gears import fillet_gauges, helical_gauges

    if on_gear(inputs):
        solution = helical_gauges.solve(contact_line(inputs), inputs, level)
    else:
        solution = fillet_gauges.solve({**inputs, "load_height": rack_height(inputs)}, level)
    values = {name: v() if callable(v) else v for name, v in solution.values.items()}
    peak = values["load_factor"] * values["total_load"] / stretch_of(inputs).length
    values["peak_pressure"] = peak_pressure(inputs, peak)
    if "readings" not in inputs:
        return replace(solution, values=values)
    unknown = dict.fromkeys(values, "the load behind your own readings is not known")
    return replace(
        solution, values=dict.fromkeys(values, math.nan), unresolved=unknown, fields=None
    )


PROBLEM = Problem(
    name="fillet-gauges",
    title="Load along a tooth from strain gauges in its fillet",
    parameters=(
        Parameter("module", "mm", "of the tooth, in its normal section"),
        Parameter("face_width", "mm", "width of the gear"),
        Parameter("load_height", "mm", "of the line of contact above the root, at mid-face"),
        Parameter("helix_angle", "rad", "on the reference cylinder; if positive, the line of "
                  "contact rises along the face", kind="number", optional=True,
                  minimum=-math.pi / 4, maximum=math.pi / 4),
        Parameter("phase", "1", "of the mesh cycle, in which the line climbs one base pitch; it is "
                  "at load_height at 0.5, or if left out", kind="non-negative", optional=True,
                  maximum=1.0),
        Parameter("teeth", "1", "of the gauged gear; if left out, it is a rack", kind="integer",
                  optional=True, minimum=18, maximum=2000),
        Parameter("neighbour_load", "1", "line load on the other teeth in mesh over this one's, "
                  "which no method knows of; if left out, none", kind="non-negative",
                  optional=True, maximum=3.0),
        Parameter("gauges", "1", "at the middles of equal lengths of the face", kind="integer",
                  default=7, minimum=3, maximum=21),
        Parameter("noise", "1", "each gauge's standard deviation over the mean reading",
                  kind="non-negative", default=0.01, maximum=0.25),
        Parameter("seed", "1", "of the noise", kind="integer", default=1, minimum=0),
        Parameter("load", "N", "total force along the flank's normal"),
        Parameter("load_slope", "1", "s in the line load's shape 1 + s ξ + h cos πξ, for ξ from "
                  "−1 to 1 along the face", kind="number", default=0.0),
        Parameter("load_hump", "1", "h in that shape", kind="number", default=0.0),
        Parameter("position", "1", "of line_load, from 0 to 1 along the face", kind="non-negative",
                  default=0.5, maximum=1.0),
        Parameter("relative_radius", "mm", "of the flanks, for the pressure; if left out, that of "
                  "a pinion of 20 teeth at the pitch point", optional=True),
        Parameter("kernel", "1", "the influence that is inverted: a thin plate's, or that of a 3D "
                  "FE tooth", kind="choice", choices=tuple(KERNELS), default="plate"),
        Parameter("readings", "MPa", "your own gauge stresses in order, in place of FE's, as in "
                  "\"67.1; 97.4; 125.6\"", kind="text", optional=True),
        Parameter("calibration", "1/mm", "your gauges' stress under a uniform load of 1 N/mm at "
                  "load_height; if left out, that of this tooth in plane strain", optional=True),
    ),
    quantities=(
        Quantity("total_load", "N", "force on the tooth"),
        Quantity("load_factor", "1", "largest line load over the mean"),
        Quantity("peak_pressure", "MPa", "Hertz's pressure under the largest line load",
                 von_mises=0.56),
        Quantity("line_load", "N/mm", "load per length at position",
                 scale=lambda inputs: inputs["load"] / inputs["face_width"]),
    ),
    models=(
        gauge_formula("direct", f"{_PAPER}. The influence matrix is ours.",
                      "The load is constant over each gauge's length of the face."),
        gauge_formula("iterative", f"{_PAPER}. The influence matrix and the update are ours.",
                      "The load and all readings are positive."),
        gauge_formula("tikhonov", "Tikhonov's regularisation on second differences, which is not "
                      "in the paper", "The load is smooth and nowhere negative."),
        Solver(
            "fem-3d",
            _fem,
            source="The known load, on a tooth of 27-node hexahedra that gives the readings",
            assumptions="Small strain. The values are those of the applied load, and the pressure "
            "is Hertz's under it.",
            ratio=1.5,
            levels=3,
            memory=8e8,
            given="the applied load",
            unread=lambda _: {"kernel": "Only the methods that invert the readings have one."},
        ),
    ),
    reference="fem-3d",
    example={
        "module": "4 mm",
        "face_width": "40 mm",
        "load_height": "7 mm",
        "load": "8 kN",
        "load_slope": 0.5,
        "load_hump": 0.2,
    },
    yield_in=UNDER_THE_PRESSURE,
    unread=unread,
    bodies="One straight rack tooth with 20° flanks, 2.25 modules high, with fillets of 0.38 "
    "modules and free end faces. Its rim is 3 modules deep and three pitches wide, and is clamped "
    "underneath and on both cut sides. Gauges read the stress along the profile on the loaded "
    "side, where the fillet makes 30° with the centre line. With helix_angle, teeth or "
    "neighbour_load, it is the whole gear that this rack cuts, clamped 3 modules under its roots. "
    "Its gauges lie square to the tooth, and only those under the line of contact are used.",
    caveats=(
        "The abstract gives no kernel, rule of iteration or data, so this tests its two ideas and "
        "not its authors' program. Their gears were helical, and so is this one only with "
        "helix_angle. Its sizes are ours.",
        "A method's uncertainty covers 95 % of the scatter from gauge noise. Its error beyond that "
        "comes from its influence matrix and its smoothing.",
    ),
    check=check,
    warnings=warnings,
    findings=findings,
)  # fmt: skip
