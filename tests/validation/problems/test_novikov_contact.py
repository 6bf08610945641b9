"""A pinion of 24 teeth and a wheel of 72, with a module of 5 mm and a helix of 15°, under 5 kN.

The tabled figures are stored values, from the rack's analytic envelopes by a script not kept here.
"""

import math

import numpy as np
import pytest

import crossfem
from crossfem.analytic.novikov import relative_curvatures
from crossfem.fem.geometry.novikov_flanks import flanks
from crossfem.validation.problems.novikov_contact import PROBLEM
from crossfem.validation.problems.shared.novikov import RACK, gear_of

PAIR = {p.name: p.default for p in RACK} | {
    "module": 5.0, "teeth1": 24, "teeth2": 72, "helix_angle": math.radians(15), "load": 5000.0,
    "centre_distance_error": 0.0, "E1": 206e3, "nu1": 0.3, "E2": 206e3, "nu2": 0.3,
    "skew": 0.0, "second_patch": "same-tooth",
}  # fmt: skip
PATCH = ("semi_major", "semi_minor", "peak_pressure")
hertz = PROBLEM.model("hertz").evaluate


@pytest.mark.parametrize(
    ("error", "formula", "exact", "patch"),
    [
        (-0.1, 36.644, 36.648, (4.916, 0.6672, 727.8)),
        (-0.05, 31.696, 31.698, (5.182, 0.6501, 708.6)),
        (0.0, 27.0, 27.0, (5.5037, 0.63067, 687.79)),
        (0.05, 22.492, 22.495, (5.904, 0.6081, 664.9)),
        (0.1, 18.128, 18.143, (6.424, 0.5807, 639.9)),
    ],
)
def test_the_contact_moves_with_the_centre_distance(error, formula, exact, patch):
    """The table's ellipses are at the exact angle, which changes them by up to 4e-4."""
    inputs = PAIR | {"centre_distance_error": error}
    values = hertz(inputs)
    assert math.degrees(values["contact_angle"]) == pytest.approx(formula, abs=1e-3)
    assert math.degrees(flanks(inputs, 1).contact_angle) == pytest.approx(exact, abs=1e-3)
    assert [values[name] for name in PATCH] == pytest.approx(patch, rel=5e-4)


@pytest.mark.parametrize(
    ("teeth1", "teeth2", "helix"), [(24, 72, 15), (72, 24, 15), (8, 8, 5), (500, 9, 55)]
)
def test_curvatures_match_the_differenced_gap(teeth1, teeth2, helix):
    """1e-4 covers the splines through the envelopes, and the differences."""
    inputs = PAIR | {"teeth1": teeth1, "teeth2": teeth2, "helix_angle": math.radians(helix)}
    gears = gear_of(inputs, "teeth1"), gear_of(inputs, "teeth2")
    expected = relative_curvatures(*gears, inputs["pressure_angle"])
    assert list(flanks(inputs, 2).curvatures[::-1]) == pytest.approx(expected, rel=1e-4)


def test_the_gap_has_one_valley():
    exact = flanks(PAIR | {"centre_distance_error": 0.1}, 1)
    x, y = np.meshgrid(np.linspace(-8, 8, 81), np.linspace(-80, 80, 81))
    floor = exact.gap(x, y).min(axis=1)
    assert floor[40] == pytest.approx(0, abs=1e-10)
    assert (np.diff(floor[40:]) > 0).all()
    assert (np.diff(floor[:41]) < 0).all()


def test_the_exact_gap_lowers_the_half_spaces_peak():
    """686.87 MPa is a stored value, from 129 × 129 cells not kept here. Hertz gives 687.79."""
    found = crossfem.solve("novikov-contact", model="half-space", E="206 GPa")["peak_pressure"]
    assert abs(found.value - 686.87) <= found.uncertainty < 0.5


def test_finite_elements_agree_with_the_half_space():
    """On the second mesh pressures are good to about 1 % and lengths to 3 %."""
    solid = PROBLEM.model("fem-3d").solve(PAIR, 1)
    exact = PROBLEM.model("half-space").solve(PAIR, 2).values
    assert not solid.invalid
    for name, tolerance in zip(PATCH, (0.03, 0.03, 0.01), strict=True):
        assert solid.values[name] == pytest.approx(exact[name], rel=tolerance)


def test_no_load_gives_no_patch_but_still_its_place():
    found = crossfem.solve("novikov-contact", load=0)
    assert [found[name].value for name in PATCH] == [0, 0, 0]
    assert found["contact_angle"].value == pytest.approx(math.radians(27), abs=2e-6)


def test_a_patch_that_leaves_the_arcs_gets_no_verdict():
    inputs = PAIR | {"centre_distance_error": 0.19}
    assert "leaves the arcs" in PROBLEM.model("hertz").out_of_range(inputs)
    assert "runs off" in PROBLEM.model("half-space").solve(inputs, 0).invalid
    assert "links" in PROBLEM.warnings(inputs)[0]
    assert not PROBLEM.warnings(PAIR)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"helix_angle": 0}, "straight Novikov teeth"),
        ({"centre_distance_error": 0.3}, "between -0.224 and 0.219 mm"),
        ({"centre_distance_error": -5}, "runs off the arcs"),
        ({"addendum": 1.04, "dedendum": 1.0}, "tip runs into"),
        ({"teeth1": 8, "centre_distance_error": -0.205}, "ends below"),
        ({"foot_radius": 1.15}, "does not fit"),
        ({"E": "rigid"}, "both bodies are rigid"),
    ],
)
def test_impossible_pairs_are_refused(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("novikov-contact", **change)
