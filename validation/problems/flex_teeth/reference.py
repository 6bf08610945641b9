"""The reference: FE gives the factors and the cup's stresses, and the shared rule the rest."""

from __future__ import annotations

import math
from dataclasses import replace

from ....analytic.toothed_rim import ToothFactors, fatigue_margin, wave_curvature
from ....fem.mechanics.materials import Elastic
from ....fem.models.flexspline import teeth
from ....fem.models.flexspline.cup_response import TOO_SLENDER
from ....fem.models.flexspline.cup_results import cup_of
from ....fem.models.flexspline.wheel import Wheel
from ....fem.probes import floors
from ....fem.solution import Solution
from ...problem import Inputs
from .design import cup_point, rim_of
from .formulas import at_root

_OF_THE_CUP = "junction_margin", "diaphragm_margin"


def solve(inputs: Inputs, level: int, plain: bool = False) -> Solution:
    rim, material = rim_of(inputs), Elastic(inputs["E1"], inputs["nu1"])
    curvature = wave_curvature(inputs["deflection"], rim.radius)
    by_name, found = teeth.solve(rim, material, curvature, level, plain)
    factors = ToothFactors(**by_name)
    if "length" not in inputs:
        missing = dict.fromkeys(_OF_THE_CUP, "there is no cup until its length is given")
        return _with(replace(found, unresolved=missing), at_root(inputs, factors), _scatter(level))
    loads = inputs["deflection"], inputs["torque"]
    wheel = Wheel.of(*cup_of(cup_point(inputs, factors.stiffening)), loads, level, plain)
    rounding, limit = wheel.cup.wave.rounding, inputs["fatigue_limit"]
    found = _with(found, at_root(inputs, factors, wheel.coning), _scatter(level))
    margins = (fatigue_margin(*stresses, limit) for stresses in (wheel.junction, wheel.diaphragm))
    found = _with(found, dict(zip(_OF_THE_CUP, margins, strict=True)), floors.CUP_PEAK + rounding)
    swamped = dict.fromkeys(_OF_THE_CUP, TOO_SLENDER) if rounding > floors.CUP_SWAMPED else {}
    of_teeth = found.pictures or list
    return replace(
        found,
        unknowns=found.unknowns + wheel.cup.wave.unknowns,
        unresolved={**found.unresolved, **swamped},
        mesh=f"{found.mesh} {inputs['length']}",
        pictures=lambda: [*of_teeth(), *wheel.pictures()],
    )


def _scatter(level: int) -> float:
    """The root's stress has two factors, and so twice the floor of one."""
    return 2 * floors.TOOTHED_RIM / 2**level


def _with(found: Solution, values: dict[str, float], scatter: float) -> Solution:
    """Add values with a relative floor. A margin is NaN where nothing is stressed."""
    idle = {name: "nothing is loaded" for name, value in values.items() if math.isnan(value)}
    values = {name: value for name, value in values.items() if name not in idle}
    return replace(
        found,
        values={**found.values, **values},
        floors={**found.floors, **{name: scatter * value for name, value in values.items()}},
        unresolved={**found.unresolved, **idle},
    )
