"""The formulas of gear-pair. The values are stored ones, from a separate script."""

import math

import pytest

from crossfem.validation.problems.gear_pair.formulas import ISO, POPOV, WEBER

USUAL = {
    "pressure_angle": math.radians(20), "shift1": 0, "shift2": 0, "tool_tip_radius": 0.38,
    "dedendum": 1.25, "position": "cycle", "E1": 206e3, "E2": 206e3, "nu1": 0.3, "nu2": 0.3,
    **dict.fromkeys(("helix_angle", "tilt", "crowning", "turn_angle", "tip_relief"), 0.0),
}  # fmt: skip
C14 = USUAL | {"module": 4.5, "teeth1": 16, "teeth2": 24, "face_width": 14, "torque": 200e3}
C14 |= {"shift1": 0.1817, "shift2": 0.1715}
EXAMPLE = USUAL | {"module": 8, "teeth1": 17, "teeth2": 103, "face_width": 100, "torque": 9e6}
EXAMPLE |= {"shift1": 0.145, "helix_angle": math.radians(15.8), "centre_distance": 500}
EXAMPLE |= {"dedendum": 1.4, "tool_tip_radius": 0.39}
PAPER = USUAL | {"module": 5, "teeth1": 44, "teeth2": 66, "face_width": 150, "torque": 4_134_650}
PAPER |= {"E1": 210e3, "E2": 210e3}


@pytest.mark.parametrize(
    ("gears", "pressure", "root", "stiffness"),
    [(C14, 1239, 275, 16_570), (EXAMPLE, 1206, 393, 17_470), (PAPER, 568, 125, 22_900)],
)
def test_iso_to_the_stored_digits(gears, pressure, root, stiffness):
    found = ISO.evaluate(gears)
    assert (found["pitch_pressure"], found["root_stress"]) == pytest.approx(
        (pressure, root), abs=0.6
    )
    assert found["mesh_stiffness"] == pytest.approx(stiffness, rel=2e-3)
    assert not ISO.out_of_range(gears)
    assert not ISO.unlike_reference(gears)


@pytest.mark.parametrize(("tilt", "factor"), [(0, 1), (1e-4, 1.58), (-4e-4, 3.05)])
def test_isos_face_load_factor(tilt, factor):
    found = ISO.evaluate(PAPER | {"tilt": tilt})["face_load_factor"]
    assert found == pytest.approx(factor, abs=0.005)


def test_weber_and_popov_at_the_pitch_point():
    """Popov's paper prints 466 MPa. Its baseline is 0.418 √(E F/(ρ b)), here by hand."""
    assert WEBER.evaluate(C14 | {"position": "C"})["mesh_stiffness"] == pytest.approx(15_990, abs=5)
    for angle, printed in (0, 658), (0.0079, 466):
        point = PAPER | {"turn_angle": angle}
        assert POPOV.evaluate(point)["pitch_pressure"] == pytest.approx(printed, abs=1)
        assert not POPOV.out_of_range(point)


@pytest.mark.parametrize(
    ("formula", "name"),
    [
        *((ISO, name) for name in ("crowning", "turn_angle", "tip_relief")),
        *(
            (WEBER, name)
            for name in ("crowning", "turn_angle", "tip_relief", "tilt", "helix_angle")
        ),
        *((POPOV, name) for name in ("crowning", "tilt", "helix_angle")),
    ],
)
def test_a_formula_says_what_it_passes_over(formula, name):
    point = PAPER | {name: 0.01}
    assert name in (formula.out_of_range(point) or formula.unlike_reference(point)["root_stress"])
