"""The toothed rim of a wave gear's flexible wheel, free or on its cup."""

from __future__ import annotations

from functools import partial

from ....fem.solution import Solution
from ...problem import Inputs, Problem, Quantity, Solver
from ..shared.flexspline import CLASSICAL
from ..shared.references import with_plain
from .checks import check, unread, warnings
from .design import PARAMETERS
from .findings import findings
from .formulas import FORMULAS

_OF_THE_RIM = (
    Quantity("root_stress", "MPa", "amplitude of the wave's largest stress along the root; on a "
             "cup, von Mises's", von_mises=1.0),
    Quantity("stiffening", "1", "bending rigidity, over that of the ring under the teeth"),
    Quantity("concentration", "1", "largest stress along the root, over 6M/h²"),
    Quantity("shear_concentration", "1", "largest shear along the root, over the ring's mean"),
    Quantity("root_shear", "MPa", "the torque's largest shear along the root", von_mises=3**0.5),
    Quantity("fatigue_margin", "1", "of the root, under the reversed wave and a pulsating torque"),
)  # fmt: skip
_on_cup = partial(Quantity, on_request=lambda inputs: "length" not in inputs)


def _solve(inputs: Inputs, level: int, plain: bool = False) -> Solution:
    from .reference import solve

    return solve(inputs, level, plain)


PROBLEM = Problem(
    name="flex-teeth",
    title="The toothed rim of a wave gear's flexible wheel, free or on its cup",
    parameters=PARAMETERS,
    quantities=(
        *_OF_THE_RIM,
        _on_cup("junction_margin", "1", "the same margin, of the cup from mid-shell to the rim"),
        _on_cup("diaphragm_margin", "1", "the same margin, of the diaphragm, one wall clear of its "
                "clamp and of the shell"),
    ),
    models=(
        *FORMULAS,
        *with_plain(Solver(
            "fem-plane",
            _solve,
            source="Finite elements: half a pitch in 9-node quadrilaterals, and any cup as a solid "
            "of revolution",
            assumptions="Linear elasticity and small displacements. The rim bends in plane stress.",
            orders={quantity.name: 2.0 for quantity in _OF_THE_RIM},
            quick=True,
        )),
    ),
    reference="fem-plane",
    example={"module": "0.4 mm", "teeth": 200, "shift": 2.625, "thickness": "0.8 mm",
             "deflection": "0.4 mm", "torque": "100 N*m", "fatigue_limit": "500 MPa"},
    yield_in="in the root",
    unread=unread,
    bodies="Half a pitch of the rim (body 1), from a tooth's centre line to the middle of the gap. "
    "The bore and the teeth are free. The cut at mid-gap stays plane: it turns for the wave's "
    "curvature, and slides along the axis for the torque. A cup is that of flex-cup, with a real "
    "diaphragm and a smooth ring as rigid as the rim. The root then bends and twists as that "
    "ring's outer face does, and is read where its von Mises amplitude is largest.",
    caveats=(
        CLASSICAL,
        "Every model shares one rule for the margins, so FE tests the stresses and not the law of "
        "fatigue. Reversed bending, a torque that pulsates from zero, full notch sensitivity and "
        "no effect of mean stress are our choices.",
        "The torque is spread evenly and the forces on the teeth are left out, so the root's "
        "margin is an upper estimate under load.",
        "On a cup, the teeth's ends and their stiffness along the axis are left out, and so are "
        "the concentrations at the diaphragm's clamp and corner. No error bar covers these. The "
        "clamp is at half the radius, and a larger hub would lower the diaphragm's margin.",
    ),
    check=check,
    warnings=warnings,
    findings=findings,
)  # fmt: skip
