"""The parameters of flex-teeth, and the shapes and loads that follow from them."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

from ...problem import Inputs, Parameter
from ..shared import spur_gears

if TYPE_CHECKING:
    from ....meshes.shapes.rack_tool import RackTool
    from ....meshes.shapes.toothed_rim import ToothedRim

_SPUR = {parameter.name: parameter for parameter in spur_gears.PARAMETERS}
_of_cup = partial(Parameter, unit="mm", optional=True)
CUP = (
    _of_cup("length", description="of a cup's shell; giving it puts the rim on that cup"),
    _of_cup("wall", description="thickness of the cup's shell and diaphragm"),
    _of_cup("ring_width", description="axial width of the rim on the cup"),
    _of_cup("fillet", description="radius between the cup's shell and the rim"),
)
PARAMETERS = (
    _SPUR["module"],
    Parameter("teeth", "1", "on the rim", kind="integer", minimum=20, maximum=2000),
    Parameter("shift", "1", "profile shift, in modules", kind="number", minimum=-3, maximum=30),
    _SPUR["pressure_angle"],
    replace(_SPUR["tool_tip_radius"], description="radius of the tool's tip, in modules"),
    replace(_SPUR["dedendum"], description="dedendum, in modules"),
    Parameter("thickness", "mm", "of the rim, under the roots"),
    Parameter("deflection", "mm", "amplitude of the two waves, at mid-rim", kind="non-negative"),
    Parameter("torque", "N*mm", "spread evenly round the rim", kind="number"),
    Parameter("fatigue_limit", "MPa", "of a smooth specimen in reversed bending"),
    *CUP,
)


def gears_of(inputs: Inputs) -> spur_gears.Gears:
    """Return two gears with the rim's teeth, which give the tool as in spur-pair."""
    twins = {f"{name}{n}": inputs[name] for name in ("teeth", "shift") for n in (1, 2)}
    return spur_gears.gears_of({**inputs, **twins, "rack": "involute", "tip_relief": 0.0})


def rim_of(inputs: Inputs) -> ToothedRim:
    return _rim(gears_of(inputs).tool, int(inputs["teeth"]), inputs["shift"], inputs["thickness"])


@lru_cache(maxsize=64)
def _rim(tool: RackTool, teeth: int, shift: float, thickness: float) -> ToothedRim:
    from ....meshes.shapes.toothed_rim import ToothedRim

    return ToothedRim(tool, teeth, shift, thickness)


def mid_radius(inputs: Inputs) -> float:
    """Return that of the rim under the teeth."""
    root = inputs["module"] * (inputs["teeth"] / 2 + inputs["shift"] - inputs["dedendum"])
    return root - inputs["thickness"] / 2


def cup_point(inputs: Inputs, stiffening: float) -> dict[str, Any]:
    """Return the point of flex-cup whose smooth ring has the rim's bore and rigidity."""
    return {
        **inputs,
        "radius": mid_radius(inputs) + (inputs["wall"] - inputs["thickness"]) / 2,
        "ring_thickness": inputs["thickness"] * stiffening ** (1 / 3),
        "diaphragm": "real",
        "mesh_half_angle": 0.0,
    }
