"""Spur or helical gears in 3D, with relief, crowning, tilt or turned teeth, over the mesh cycle."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from ....fem.solution import Solution
from ...problem import Inputs, Parameter, Problem, Quantity, Solver
from ..shared import hertzian
from ..shared.contact_curves import LINE_LOAD, contact_curves
from ..shared.named_places import NamedPlaces
from ..shared.references import with_plain
from ..shared.spur_gears import (
    CYCLE_CURVES,
    LOADED_PARAMETERS,
    STAND_INS,
    gears_of,
    path_landmarks,
)
from ..shared.spur_measures import MEASURES, involutes
from . import checks
from .findings import findings
from .formulas import ISO, POPOV, WEBER

_OWN: dict[str, dict[str, Any]] = {
    "module": {"description": "normal module"},
    "teeth2": {"description": "teeth of the wheel"},
    "pressure_angle": {"description": "normal pressure angle"},
    "tool_tip_radius": {"description": "radius of the tool's tip, in modules"},
    "dedendum": {"description": "dedendum, in modules"},
    "torque": {"kind": "positive"},
    "power": {"kind": "positive"},
}
_GEARS = tuple(
    replace(parameter, **_OWN.get(parameter.name, {}))
    for parameter in LOADED_PARAMETERS
    if parameter.name != "rack"
)
_STEEPEST = math.radians(45)
_BORE = "where the {} is held; left out, by rim_thickness, and at least 0.4 of the root radius"
PARAMETERS = (
    *_GEARS,
    Parameter("helix_angle", "rad", "on the reference cylinder; when positive, the end y > 0 leads",
              kind="number", default=0.0, minimum=-_STEEPEST, maximum=_STEEPEST),
    Parameter("tilt", "rad", "misalignment in the plane of action, which closes the gap at y > 0",
              kind="number", default=0.0),
    Parameter("crowning", "mm", "parabolic relief at each end of the face, of both gears together",
              kind="non-negative", default=0.0),
    Parameter("turn_angle", "rad", "Popov's turn of each tooth of a spur pinion", kind="number",
              default=0.0),
    Parameter("turn_about", "1", "the turn's axis: the pitch point's normal, or the pitch circle's "
              "tangent, which makes a plain cone", kind="choice", default="normal",
              choices=("normal", "tangent")),
    Parameter("bore_radius1", "mm", _BORE.format("pinion"), optional=True),
    Parameter("bore_radius2", "mm", _BORE.format("wheel"), optional=True),
    Parameter("position", "1", "cycle; or where one tooth pair is at mid-face: A (start), B, C "
              "(pitch point), D, E (end), or 0 to 1", kind="number", default="cycle", minimum=0,
              maximum=1, choices=NamedPlaces((*"ABCDE", "cycle"), path_landmarks)),
    Parameter("steps", "1", "equal steps over the cycle; or adaptive, which adds more to 24 until "
              "no peak can hide between them", kind="integer", default=24, minimum=6, maximum=400,
              choices=("adaptive",)),
)  # fmt: skip


def _fem(inputs: Inputs, level: int, plain: bool = False) -> Solution:
    from ....fem.models.gear_pair.pair import solve

    return solve(gears_of({**inputs, "tip_relief": 0.0}).drawing, inputs, level, plain=plain)


def _over_cycle(inputs: Inputs) -> bool:
    return inputs["position"] == "cycle"


def _deflection(inputs: Inputs) -> float:
    """Return a rough size of the transmission error, which itself may pass through zero."""
    width, per_turn = inputs["face_width"], 0.1 if inputs["turn_about"] == "normal" else 0.4
    load = inputs["torque"] / involutes(inputs).base_radius(1) / width
    skew = abs(inputs["tilt"]) + per_turn * abs(inputs["turn_angle"])
    return float(6 * load / hertzian.modulus(inputs) + skew * width / 4 + inputs["tip_relief"] / 4)


QUANTITIES = (
    Quantity("pitch_pressure", "MPa", "peak across the band at mid-face, with a pair at C",
             von_mises=hertzian.PEAK_PRESSURE.von_mises),
    hertzian.PEAK_PRESSURE,
    Quantity("root_stress", "MPa", "largest principal stress in the pinion's fillet",
             von_mises=0.89),
    Quantity("load_share", "1", "the pair's share of the torque", scale=lambda _: 1.0,
             on_request=_over_cycle),
    Quantity("face_load_factor", "1", "K_Hβ: the largest load on a unit of face, over the mean"),
    Quantity("mesh_stiffness", "MPa", "line load over approach; 1 GPa is 1 N/(mm·µm)"),
    Quantity("transmission_error", "mm", "the pinion's advance on its base circle",
             scale=_deflection),
    Quantity("transmission_error_range", "mm", "from peak to peak; its errors are relative to the "
             "teeth's deflection", scale=_deflection,
             on_request=lambda inputs: not _over_cycle(inputs)),
    replace(LINE_LOAD, description="of all pairs, along the line of action; the cycle's mean"),
    *CYCLE_CURVES,
    contact_curves(", at mid-face")[0],
)  # fmt: skip

PROBLEM = Problem(
    name="gear-pair",
    title="Spur and helical gears in 3D, through the mesh cycle",
    parameters=PARAMETERS,
    quantities=QUANTITIES,
    models=(
        ISO,
        WEBER,
        POPOV,
        *with_plain(
            Solver(
                "fem-3d",
                _fem,
                source="Finite elements: one pitch of 27-node hexahedra closed into a whole gear, "
                "corrected by a fine plane section of the same gear",
                assumptions="Small strain, no friction, and no errors of manufacture. Relief, "
                "crowning, tilt and turn act through the gap alone.",
                ratio=math.sqrt(2),
                levels=4,
                orders={quantity.name: 2.0 for quantity in QUANTITIES},
                memory=1.5e9,
                warnings=checks.solved_warnings,
            )
        ),
    ),
    reference="fem-3d",
    example={
        "module": "4.5 mm",
        "teeth1": 16,
        "teeth2": 24,
        "face_width": "14 mm",
        "torque": "200 N*m",
    },
    yield_in="under the contact or in the pinion's fillet",
    stand_ins=STAND_INS,
    measures=MEASURES,
    unread=checks.unread,
    bodies="Two whole solid gears, as the rack generates them, with flush and free end faces. The "
    "wheel is clamped on its bore. The pinion's bore turns rigidly under the torque.",
    caveats=(
        "There are no shafts, bearings or webs, so a tilt stays as it is given under load.",
        "The load is static and frictionless, and only the working flanks touch.",
        "Stiffness and transmission error belong to the supports: they change with the bores.",
    ),
    check=checks.check,
    warnings=checks.warnings,
    findings=findings,
)
