"""The cup of a wave gear's flexible wheel: shell, ring and the edge effect at their junction."""

from __future__ import annotations

import math
from functools import partial

from ...problem import Parameter, Problem, Quantity, Solver
from ..shared.flexspline import CLASSICAL
from ..shared.references import later, with_plain
from ..shared.witnesses import calculix_version
from .checks import check, unread, warnings
from .findings import findings
from .formulas import FORMULAS

QUANTITIES = (
    Quantity("generator_pressure", "MPa", "amplitude on the ring's bore"),
    Quantity("shell_hoop_bending", "MPa", "the wave's, at mid-shell (S)"),
    Quantity("ring_hoop_bending", "MPa", "the wave's, at mid-ring (G)"),
    Quantity("junction_moment", "N*mm/mm", "the wave's axial moment where shell meets ring"),
    Quantity("junction_axial_bending", "MPa", "the wave's, one wall clear of the fillet (J)"),
    Quantity("junction_hoop_bending", "MPa", "the wave's, one wall clear of the fillet (J)"),
    Quantity("fillet_stress", "MPa", "the wave's greatest along the fillet's surface"),
    Quantity("torque_shear", "MPa", "greatest membrane shear around mid-shell (S)"),
    Quantity("peak_von_mises", "MPa", "under wave and torque, from mid-shell to the open end",
             von_mises=1.0),
    Quantity("diaphragm_stress", "MPa", "greatest von Mises stress in a real diaphragm under wave "
             "and torque, one wall clear of its clamp and of the shell", von_mises=1.0,
             on_request=True),
    Quantity("axial_bending_along", "MPa", "the wave's axial bending stress on the major axis",
             coordinate=Parameter("s", "mm", "from the closed end to the open one"),
             on_request=True),
)  # fmt: skip

_solver = partial(Solver, assumptions="Linear elasticity and small displacements.", ratio=1.5)
_in_bricks = partial(_solver, levels=4, orders={q.name: 2.0 for q in QUANTITIES}, memory=2e9)

PROBLEM = Problem(
    name="flex-cup",
    title="The cup of a wave gear's flexible wheel: shell, ring and their junction",
    parameters=(
        Parameter("radius", "mm", "mid-radius of the shell"),
        Parameter("wall", "mm", "thickness of the shell"),
        Parameter("length", "mm", "of the shell, from the diaphragm to the ring"),
        Parameter("ring_thickness", "mm", "from the bore that it shares with the shell"),
        Parameter("ring_width", "mm", "axial width of the ring"),
        Parameter("fillet", "mm", "radius between shell and ring; 0 is a sharp step",
                  kind="non-negative"),
        Parameter("deflection", "mm", "amplitude of the two waves at mid-ring",
                  kind="non-negative"),
        Parameter("torque", "N*mm", "on the ring's outer face", kind="number"),
        Parameter("mesh_half_angle", "rad", "of the two zones of torque; 0 is uniform",
                  kind="non-negative", default=0.0, maximum=math.pi / 2),
        Parameter("diaphragm", "1", "ideal lets the closed end warp; real is a plate as thick as "
                  "the wall, clamped at half the radius", kind="choice", default="ideal",
                  choices=("ideal", "real")),
    ),
    quantities=QUANTITIES,
    models=(
        *FORMULAS,
        *with_plain(_solver(
            "fem-harmonic", later("models.flexspline.cup_harmonic"), levels=6, quick=True,
            source="Finite elements: a solid of revolution in 9-node quadrilaterals, one Fourier "
            "harmonic at a time",
        )),
        _in_bricks("fem-3d", later("witnesses.cup_solid"),
                   source="Finite elements: a quarter of the cup in 27-node hexahedra"),
        _in_bricks("calculix", later("witnesses.calculix_cup"), version=calculix_version,
                   source="CalculiX (G. Dhondt and K. Wittig): a quarter in C3D20R bricks"),
    ),
    reference="fem-harmonic",
    example={"radius": "40 mm", "wall": "0.5 mm", "length": "60 mm", "ring_thickness": "0.8 mm",
             "ring_width": "12 mm", "fillet": "0.6 mm", "deflection": "0.4 mm",
             "torque": "100 N*m"},
    yield_in="in the cup, and in its diaphragm if diaphragm_stress is named",
    unread=unread,
    bodies="One smooth cup (body 1), held at its closed end by the diaphragm and free elsewhere. "
    "The generator is a pressure p cos 2φ on the ring's bore, scaled to the deflection. The torque "
    "is a hoop traction on the ring's outer face: uniform, or in two cos² zones on the major axis, "
    "with the bore then kept round. Bending stresses are linearised through the wall, on the major "
    "axis, and positive when the outer face is in tension.",
    caveats=(
        CLASSICAL,
        "Teeth, friction, lift-off of the coned ring, buckling and fatigue are left out.",
        "A real diaphragm's clamp, and its sharp corner with the shell, are singular. No stress is "
        "read within a wall of either.",
        "With mesh zones, the peak leaves out the bore within a wall of the junction and its "
        "fillet, where the edge of the generator's support is singular.",
    ),
    check=check,
    warnings=warnings,
    findings=findings,
)  # fmt: skip
