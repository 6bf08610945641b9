"""The two formulas of flex-teeth, and the rule by which every model's factors give stresses."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...problem import Formula, Inputs
from ..flex_cup.formulas import beyond_thin_shells, cup_of
from .design import cup_point, mid_radius

if TYPE_CHECKING:
    from ....analytic.toothed_rim import ToothFactors


def at_root(inputs: Inputs, factors: ToothFactors, raised: float = 1.0) -> dict[str, float]:
    """`raised` is the factor by which a cup raises the wave's stress in the root."""
    from ....analytic import toothed_rim as rim

    radius, thickness = mid_radius(inputs), inputs["thickness"]
    curvature = rim.wave_curvature(raised * inputs["deflection"], radius)
    stress = rim.root_stress(factors, inputs["E1"], thickness, curvature)
    shear = rim.root_shear(factors, inputs["torque"], radius, thickness)
    margin = rim.fatigue_margin(stress, shear, inputs["fatigue_limit"])
    return {"root_stress": stress, "root_shear": shear, "fatigue_margin": margin}


def _evaluate(inputs: Inputs, toothed: bool) -> dict[str, float]:
    from ....analytic import toothed_rim as rim
    from ....analytic.cup import BentCup
    from ....analytic.diaphragm import Diaphragm

    factors = rim.HANDBOOK if toothed else rim.SMOOTH
    if "length" not in inputs:
        return factors._asdict() | at_root(inputs, factors)
    cup = cup_of(cup_point(inputs, factors.stiffening))
    deflection, torque, limit = (inputs[n] for n in ("deflection", "torque", "fatigue_limit"))
    plate = Diaphragm(cup, deflection)
    in_shell = rim.shell_amplitude(BentCup(cup, deflection)), cup.shell.torque_shear(torque)
    in_plate = rim.von_mises_amplitude(*plate.stresses(plate.clear_radii))
    return {
        **factors._asdict(),
        **at_root(inputs, factors, cup.ring.end / cup.mid_ring),
        "junction_margin": rim.fatigue_margin(*in_shell, limit),
        "diaphragm_margin": rim.fatigue_margin(
            in_plate, plate.torque_shear(torque, plate.clear_radii), limit
        ),
    }


def _out_of_range(inputs: Inputs) -> str:
    if "length" in inputs:
        return beyond_thin_shells(cup_of(cup_point(inputs, 1.0)))
    stout = inputs["thickness"] > 0.1 * mid_radius(inputs)
    return "the rim is over a tenth of its radius thick" if stout else ""


_formula = partial(Formula, out_of_range=_out_of_range)
_ON_CUP = (
    "A cup is a thin coned shell with no fillet, on a thin plate. Its rim is read at the open end, "
    "as a narrow ring that does not twist."
)
FORMULAS = (
    _formula(
        "handbook",
        partial(_evaluate, toothed=True),
        source="Constants that are recalled from handbooks of wave gears, and not checked against "
        "one: 1.4 for stiffening, 1.9 in bending and 1.425 in shear",
        assumptions="The factors are the same for every rim and tool. Those for the notch are "
        f"meant for fatigue, and so should lie a little below elastic ones. {_ON_CUP}",
    ),
    _formula(
        "smooth",
        partial(_evaluate, toothed=False),
        source="Classical inextensible ring (S. Timoshenko, Strength of Materials)",
        assumptions=f"The teeth are left out, so all three factors are 1. {_ON_CUP}",
    ),
)
