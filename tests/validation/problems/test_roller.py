"""A profiled roller: its formulas, Lundberg's claim, sharp edges, bad input and findings."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import crossfem
from crossfem.analytic.rollers import iso_16281_drop, lundberg_drop, palmgren_approach
from crossfem.validation.errors import InputError
from crossfem.validation.problems.roller import PROBLEM
from crossfem.validation.problems.roller.findings import findings

STEEL = {"E1": 210e3, "nu1": 0.3, "E2": 210e3, "nu2": 0.3}
ROLLER = {"radius1": 5.0, "radius2": math.inf, "length": 10.0, "load": 5e3, "tilt": 0.0}
ROLLER |= {"corner_radius": 0.0, "profile": "lundberg", **STEEL}


def solved(level, model="fem-3d", **changes):
    return PROBLEM.model(model).solve(ROLLER | changes, level)


def unevenness(**changes):
    trace = solved(1, **changes).curves["line_load"]()
    loads = np.interp(np.linspace(-4, 4, 41), trace.places, trace.values)
    return np.ptp(loads) / loads.mean()


def test_palmgrens_law_is_the_familiar_one_for_steel():
    # Both forms have their constant rounded to three digits, which is 0.13 % each.
    found = palmgren_approach(8000, 12, 206.9e3 / (2 * 0.91))
    assert found == pytest.approx(3.84e-5 * 8000**0.9 / 12**0.8, rel=2.6e-3)


def test_the_logarithmic_profiles_by_hand():
    y = np.array([0.0, 3.0, 5.0])  # At 0.6 of the half-length, the logarithm is ln(1/0.64).
    assert lundberg_drop(y, math.pi * 1e3, 10, 1e5) == pytest.approx([0, 4.46287e-4, math.inf])
    assert iso_16281_drop(y, 10, 10) == pytest.approx([0, 1.562005e-3, math.inf])
    assert iso_16281_drop(y + 5, 4, 20) == pytest.approx([0, 8.92574e-4, math.inf])


def test_lundbergs_profile_evens_the_load_between_half_spaces_but_not_under_free_ends():
    assert unevenness(E1=math.inf) < 0.005  # Only a half-space deforms, as Lundberg assumes.
    assert unevenness() > 0.06
    # The roller sinks evenly under an even load, so only the raceway's half of the drop is needed.
    assert unevenness(design_load=2500.0) < 0.03


@pytest.mark.parametrize("seed", range(2))
def test_an_expression_a_mirror_image_and_a_change_of_scale_change_nothing(seed):
    crowning, tilt = np.random.default_rng(seed).uniform((0.02, 1e-4), (0.04, 1e-3)).tolist()
    named = solved(1, profile="crowned", crowning=crowning, tilt=tilt).values
    doubled = {"radius1": 10.0, "length": 20.0, "load": 2e4}
    typed = solved(1, profile=f"{2 * crowning} * (2*y/length)^2 + {tilt} * y", **doubled).values
    # Level 1 scatters by about 0.1 % between unlike meshes.
    assert typed["peak_pressure"] == pytest.approx(named["peak_pressure"], rel=2e-3)
    assert typed["approach"] == pytest.approx(2 * named["approach"], rel=2e-3)


def test_a_constant_in_the_profile_is_no_approach():
    plain, raised = (
        crossfem.solve("roller", "slices", profile=f"{constant} + 0.001 * y^2")["approach"].value
        for constant in (0, 0.01)
    )
    assert raised == pytest.approx(plain, rel=1e-9)


def test_lundbergs_profile_for_no_load_is_straight():
    assert crossfem.solve("roller", "slices", profile="lundberg", load=0)["approach"].value == 0


def test_a_sharp_end_is_singular_unless_the_raceway_is_rigid():
    found = crossfem.solve("roller", profile="straight")
    assert found["peak_pressure"].status == "singular"
    assert found["centre_pressure"].status == found["approach"].status == "ok"
    assert not solved(1, profile="straight", E2=math.inf).unresolved


def test_a_kink_or_a_narrow_ridge_in_the_profile_is_never_passed_as_sure():
    assert "sharp" in solved(1, profile="0.01 * max(abs(y) - 3, 0)").unresolved["peak_pressure"]
    ridge = solved(1, profile="0.001 * y^2 - 0.002 * exp(-((y - 1.3)/0.05)^2)").unresolved
    assert "does not follow the profile" in ridge["line_load"]


def test_the_witness_doubts_a_peak_that_hides_beside_a_corner():
    found = solved(1, "half-space", corner_radius=0.5)
    assert "corner" in found.unresolved["peak_pressure"]
    assert not found.invalid and not found.out_of_range


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"profile": "lundburg"}, "lundberg"),
        ({"profile": "crowned"}, "needs crowning"),
        ({"profile": "crowned", "crowning": 10}, "with its unit"),
        ({"profile": "sqrt(y)/1000"}, "no value at y = -5"),
        ({"profile": "__import__('os')"}, "unknown function"),
        ({"profile": "5 um"}, "does not change along y"),
        ({"corner_radius": 5}, "does not fit"),
        ({"radius2": -4}, "must be larger"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, message):
    with pytest.raises(InputError, match=message):
        crossfem.solve("roller", "slices", **changes)


def test_a_value_that_the_profile_does_not_read_brings_a_warning():
    with pytest.warns(UserWarning, match="crowning"):
        crossfem.solve("roller", "slices", profile="lundberg", crowning="5 um")


def test_findings_follow_the_rows():
    def row(tilt, quantity, value):
        status = "ok" if value else "singular"
        own = {"reference": value, "reference_uncertainty": 5.0, "reference_status": status}
        return SimpleNamespace(
            parameters=ROLLER | {"tilt": tilt}, quantity=quantity, error=0.0, verdict="agree", **own
        )

    def said(*peaks):
        rows = [row(n / 1000, "peak_pressure", peak) for n, peak in enumerate(peaks)]
        return " ".join(
            findings([*rows, *(row(n / 1000, "centre_pressure", 2000) for n in range(3))])
        )

    assert "up to 2 mrad." in said(2000, 2100, 2400)
    assert "up to 1 mrad. At 2 mrad of tilt the peak is 3000" in said(2000, 2100, 3000)
    assert "singular" in said(None, None, None)
    assert "keeps" not in said(2500, 2100, 2100)
    rows = [row(0, name, 2000) for name in ("centre_pressure", "peak_pressure") * 2]
    for one in rows[2:]:
        one.parameters["radius2"] = -30.0
    assert "radius2 = flat," in findings(rows)[0]
