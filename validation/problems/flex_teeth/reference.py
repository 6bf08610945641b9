"""The reference: FE gives the factors and the cup's stresses, and the shared rule the rest."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache, partial

from ....analytic.toothed_rim import ToothFactors, fatigue_margin, wave_curvature
from ....fem.mechanics.materials import Elastic
from ....fem.models.flexspline import teeth
from ....fem.models.flexspline.cup_response import TOO_SLENDER
from ....fem.models.flexspline.cup_results import cup_of
from ....fem.models.flexspline.wheel import Wheel
from ....fem.probes import floors
from ....fem.solution import Solution
from ...problem import Inputs
from .design import cup_point, mid_radius, rim_of
from .formulas import at_root

_OF_THE_CUP = {"junction_margin": "junction", "diaphragm_margin": "diaphragm"}
_RIM_LEVEL = 2  # Finer cups move the rim's stresses by under CUP_PEAK, and serve their own margins.
_IDLE = "nothing is loaded"


def solve(inputs: Inputs, level: int, plain: bool = False) -> Solution:
    rim, material = rim_of(inputs), Elastic(inputs["E1"], inputs["nu1"])
    curvature = wave_curvature(inputs["deflection"], rim.radius)
    by_name, found = teeth.solve(rim, material, curvature, level, plain)
    factors = ToothFactors(**by_name)
    if "length" not in inputs:
        missing = dict.fromkeys(_OF_THE_CUP, "there is no cup until its length is given")
        return _with(replace(found, unresolved=missing), at_root(inputs, factors), _scatter(level))
    shape = cup_of(cup_point(inputs, factors.stiffening))[0]
    loads = inputs["deflection"], inputs["torque"]
    wheel = cache(partial(Wheel.of, shape, material, loads, plain=plain))
    coarse = wheel(min(level, _RIM_LEVEL))
    raised = _raised(inputs, factors, teeth.twist_factor(rim, level, plain), coarse)
    scatter = _scatter(level) + floors.CUP_PEAK + coarse.cup.wave.rounding
    found = _with(found, at_root(inputs, factors, raised), scatter)

    def margin(place: str) -> float:
        stress, shear = getattr(wheel(level), place)
        return fatigue_margin(stress, shear, inputs["fatigue_limit"])

    def floor(place: str) -> float:
        return (floors.CUP_PEAK + wheel(level).cup.wave.rounding) * margin(place)

    places = _OF_THE_CUP.items() if any(loads) else ()
    swamped = TOO_SLENDER if coarse.cup.wave.rounding > floors.CUP_SWAMPED else ""
    doubt = swamped if any(loads) else _IDLE
    of_teeth = found.pictures or list
    return replace(
        found,
        values={**found.values, **{name: partial(margin, place) for name, place in places}},
        floors={**found.floors, **{name: partial(floor, place) for name, place in places}},
        unknowns=found.unknowns + coarse.cup.wave.unknowns,
        unresolved={**found.unresolved, **dict.fromkeys(_OF_THE_CUP if doubt else (), doubt)},
        mesh=f"{found.mesh} {inputs['length']}",
        pictures=lambda: [*coarse.pictures(), *of_teeth()],
    )


def _raised(inputs: Inputs, factors: ToothFactors, twist_factor: float, wheel: Wheel) -> float:
    """Return the root's von Mises amplitude on a cup, over that of the free rim.

    The rim bends and twists as the cup's smooth ring does. The bending peaks on the axes of the
    wave and the twist at its nodes, so the greater of the two counts.
    """
    hoop, twist = wheel.rim_face
    twisting = math.sqrt(3) * twist * twist_factor / (factors.stiffening * factors.concentration)
    curvature = wave_curvature(1.0, mid_radius(inputs))
    free = inputs["E1"] * curvature * wheel.cup.section.shape.ring_thickness / 2
    return max(hoop, twisting) / free


def _scatter(level: int) -> float:
    """The root's stress has two factors, and so twice the floor of one."""
    return 2 * floors.TOOTHED_RIM / 2**level


def _with(found: Solution, values: dict[str, float], scatter: float) -> Solution:
    """Add values with a relative floor. A margin is NaN where nothing is stressed."""
    idle = {name: _IDLE for name, value in values.items() if math.isnan(value)}
    values = {name: value for name, value in values.items() if name not in idle}
    return replace(
        found,
        values={**found.values, **values},
        floors={**found.floors, **{name: scatter * value for name, value in values.items()}},
        unresolved={**found.unresolved, **idle},
    )
