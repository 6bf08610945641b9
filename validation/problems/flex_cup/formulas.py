"""The formulas of flex-cup: the coupled model, two that handbooks use, and the diaphragm's."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ....fem.solution import Picture
from ...problem import Formula, Inputs

if TYPE_CHECKING:
    from ....analytic.cup import BentCup, Cup, Floats

THIN_SHELL = 40  # the least radius over wall at which the junction's stresses stay within 5 %
_OF_THE_RING = ("generator_pressure", "ring_hoop_bending", "peak_von_mises")
_OF_THE_CUP = (
    "generator_pressure", "shell_hoop_bending", "ring_hoop_bending", "junction_moment",
    "junction_axial_bending", "junction_hoop_bending", "fillet_stress", "torque_shear",
    "peak_von_mises",
)  # fmt: skip


def cup_of(inputs: Inputs) -> Cup:
    from ....analytic.cup import Cup

    names = "radius", "wall", "length", "ring_thickness", "ring_width", "E1", "nu1"
    return Cup(*(inputs[name] for name in names))


def _bent(inputs: Inputs, edge_effect: bool) -> BentCup:
    from ....analytic.cup import BentCup

    return BentCup(cup_of(inputs), inputs["deflection"], edge_effect=edge_effect)


def _von_mises_around(bent: BentCup, inputs: Inputs) -> tuple[Floats, Floats]:
    import numpy as np

    angles = np.linspace(-math.pi / 2, math.pi / 2, 361)
    return angles, bent.von_mises(inputs["torque"], inputs["mesh_half_angle"], angles)


def _coupled(inputs: Inputs, edge_effect: bool) -> dict[str, float]:
    bent, cone = _bent(inputs, edge_effect), _bent(inputs, False)
    cup = bent.cup
    fillet_start = cup.fillet_start(inputs["fillet"])
    junction = bent.stress(cup.shell, fillet_start - cup.wall)
    return {
        "generator_pressure": bent.generator_pressure,
        "shell_hoop_bending": float(cone.stress(cup.shell, cup.length / 2).hoop_bending),
        "ring_hoop_bending": float(bent.stress(cup.ring, cup.mid_ring).hoop_bending),
        "junction_moment": bent.junction_moment,
        "junction_axial_bending": float(junction.axial_bending),
        "junction_hoop_bending": float(junction.hoop_bending),
        "fillet_stress": float(bent.stress(cup.shell, fillet_start).axial_bending),
        "torque_shear": cup.shell.torque_shear(inputs["torque"]),
        "peak_von_mises": float(_von_mises_around(bent, inputs)[1].max()),
    }


def _axial_bending(inputs: Inputs, s: Any, edge_effect: bool) -> Floats:
    import numpy as np

    bent = _bent(inputs, edge_effect)
    shell, ring = (
        bent.stress(tube, np.clip(s, tube.start, tube.end)).axial_bending
        for tube in (bent.cup.shell, bent.cup.ring)
    )
    return np.where(s < bent.cup.length, shell, ring)


def _pictures(inputs: Inputs, edge_effect: bool) -> Sequence[Picture]:
    import numpy as np

    from ....analytic.cup import meridian
    from ....fem.models.flexspline import curves

    bent = _bent(inputs, edge_effect)
    parts = []
    for tube in (bent.cup.shell, bent.cup.ring):
        z = meridian(tube, tube.start)
        stress = bent.stress(tube, z)
        parts.append([z, stress.axial_bending, stress.hoop_bending])
    return [
        *curves.along_meridian(*np.hstack(parts)),
        curves.von_mises_around(*_von_mises_around(bent, inputs)),
    ]


def _ring_only(inputs: Inputs) -> dict[str, float]:
    from ....analytic.cup import ring_alone

    found = ring_alone(cup_of(inputs), inputs["deflection"], inputs["torque"])
    return dict(zip(_OF_THE_RING, found, strict=True))


def _plate(inputs: Inputs) -> dict[str, float]:
    from ....analytic.diaphragm import Diaphragm

    plate = Diaphragm(cup_of(inputs), inputs["deflection"])
    real = inputs["diaphragm"] == "real"
    return {"diaphragm_stress": plate.von_mises(inputs["torque"]) if real else math.nan}


def _plate_out_of_range(inputs: Inputs) -> str:
    if inputs["torque"] and inputs["mesh_half_angle"]:
        return "it takes the torque as uniform"
    return beyond_thin_shells(cup_of(inputs))


def _out_of_range(inputs: Inputs) -> str:
    real = "it takes the diaphragm as ideal" if inputs["diaphragm"] == "real" else ""
    return beyond_thin_shells(cup_of(inputs)) or real


def beyond_thin_shells(cup: Cup) -> str:
    """Say which assumption of the coning shell fails, or give ""."""
    if cup.radius < THIN_SHELL * cup.wall * (1 - 1e-9):
        return f"the radius is under {THIN_SHELL} walls"
    if cup.ring.radius < 20 * cup.ring_thickness or cup.ring_width < 2 * cup.ring_thickness:
        return "the ring is too stout to be a thin shell"
    if cup.shell.decay * cup.length < 2 * math.pi:
        return "the shell is so short that the edge effect reaches its middle"
    if abs(cup.straightness() - 1) > 0.01:
        return "the shell is so long that its meridians do not stay straight"
    return ""


def _formula(name: str, edge_effect: bool, source: str, assumptions: str) -> Formula:
    return Formula(
        name,
        partial(_coupled, edge_effect=edge_effect),
        source=source,
        assumptions=f"{assumptions} Thin walls, straight meridians, an ideal diaphragm. It has no "
        "fillet, so its fillet stress is the nominal one where the fillet starts.",
        quantities=_OF_THE_CUP,
        out_of_range=_out_of_range,
        pictures=partial(_pictures, edge_effect=edge_effect),
        curves={"axial_bending_along": partial(_axial_bending, edge_effect=edge_effect)},
    )


FORMULAS = (
    _formula(
        "ring-shell",
        True,
        "Classical: inextensional coning (W. Flügge, Stresses in Shells) and the edge effect "
        "(S. Timoshenko and S. Woinowsky-Krieger, Theory of Plates and Shells)",
        "Shell and ring are joined by six conditions.",
    ),
    _formula(
        "no-edge-effect",
        False,
        "Classical: inextensional coning alone (W. Flügge, Stresses in Shells)",
        "Shell and ring cone without disturbing each other.",
    ),
    Formula(
        "ring-only",
        _ring_only,
        source="Classical inextensible ring under two waves, with the torque's shear in it",
        assumptions="The shell neither stiffens the ring nor is stressed more than it.",
        quantities=_OF_THE_RING,
    ),
    Formula(
        "annular-plate",
        _plate,
        source="Classical: a Kirchhoff plate under two waves (S. Timoshenko and S. Woinowsky-"
        "Krieger, Theory of Plates and Shells), with the torque's shear in its plane",
        assumptions="The rim follows the warping of the coned shell, whose edge is a spring "
        "against turning. The plate does not stretch under the wave.",
        quantities=("diaphragm_stress",),
        out_of_range=_plate_out_of_range,
        on_request=True,
    ),
)
