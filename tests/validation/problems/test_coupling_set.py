"""A whole gear coupling. The example is that of Popov and Savenkov, at 6250 N a tooth."""

import math
import random

import numpy as np
import pytest

import crossfem
from crossfem.analytic.coupling_springs import Relief, share
from crossfem.fem.geometry.coupling_gap import CouplingGap
from crossfem.fem.models.gears.coupling_contact import seated
from crossfem.fem.models.gears.coupling_rings import flanks_of
from crossfem.validation.inputs.campaigns.one_line import point_campaign
from crossfem.validation.problems.coupling_set import PROBLEM

PAPER = dict(point_campaign("coupling-set", {}).points[0])
SMALL = PAPER | {"teeth": 16, "pressure_angle": math.radians(28), "torque": 4e6}
springs, solve = PROBLEM.model("springs").evaluate, PROBLEM.model("fem-3d").solve


def tilted(misalignment, wedge_angle, inputs=PAPER):
    return inputs | {"misalignment": misalignment / 1000, "wedge_angle": wedge_angle / 1000}


@pytest.mark.parametrize(
    ("angles", "factor", "least", "loaded", "clearance", "approach", "offset"),
    [
        ((2.5, 0), 1.364, 0.63, 40, 9.01, 18.8, 7.16),
        ((5, 0), 2.18, 0, 34, 36.0, 32.9, 13.1),
        ((8.7, 0), 2.69, 0, 24, 102.9, 60.0, 17.2),
        ((2.5, 1.72), 1.154, 0.86, 40, 1.09, 16.3, 2.76),
        ((5, 3.44), 1.37, 0.71, 40, 4.37, 18.5, 4.49),
        ((8.7, 5.99), 1.81, 0.50, 40, 13.2, 24.0, 7.58),
    ],
)
def test_worked_values(angles, factor, least, loaded, clearance, approach, offset):
    """Stored values of a separate program on a finer mesh, not kept here. They are good to 2 %."""
    found = solve(tilted(*angles), 1).values
    names = "overload_factor", "clearance", "approach", "contact_offset"
    expected = factor, clearance / 1000, approach / 1000, offset
    assert [found[name] for name in names] == pytest.approx(expected, rel=0.02)
    assert found["least_load_factor"] == pytest.approx(least, abs=0.02)
    assert found["loaded_teeth"] == loaded


@pytest.mark.parametrize("crowding", [0.5, 1.9, 4, 30])
def test_many_springs_give_the_closed_form(crowding):
    """With gaps in sin² φ the sums become integrals. 4000 teeth leave 1e-5 of the factor."""
    from scipy.optimize import brentq

    found = share(Relief(3000, 0, 0, 40), 4000, 0.005, 3000 * 0.005**2 / 2 / crowding)
    factor, arc = 1 + crowding / 2, math.pi / 2
    if crowding > 2:
        arc = brentq(
            lambda g: math.sin(2 * g) / 2 - g * math.cos(2 * g) - math.pi / crowding, 0, arc
        )
        factor = crowding * math.sin(arc) ** 2
    assert max(found.factors) == pytest.approx(factor, rel=1e-4)
    assert np.count_nonzero(found.factors) == pytest.approx(8000 * arc / math.pi, abs=4)


def test_springs_touch_where_a_search_finds_the_gap_least():
    rng, y = random.Random(0), np.linspace(0, 20, 20_001)
    for _ in range(20):
        radius = rng.choice([math.inf, rng.uniform(500, 8000)])
        wedge, land, tilt = rng.uniform(0, 0.008), rng.uniform(0, 10), rng.uniform(0, 0.01)
        closed = tilt * y - y**2 / (2 * radius) - wedge * (y - land).clip(0)
        found = Relief(radius, wedge, land, 40).touch(tilt)
        assert found == pytest.approx((y[closed.argmax()], closed.max()), abs=1e-3)


def test_the_exact_gap_is_the_distance_between_the_tilted_outlines():
    """A generated hub flank is tilted point by point. Its samples leave 1e-5 mm."""
    inputs, number, radius, y = tilted(8.7, 0) | {"radius": math.inf}, 7, 121.0, -15.0
    exact = CouplingGap(inputs)
    tooth, turn = exact.teeth.hub.tooth, np.exp(-2j * math.pi * number / 40)
    on_sleeve, step = (
        turn * complex(*at(tooth.length_at(radius))) for at in (tooth.point, tooth.normal)
    )
    gap, along = exact.on_hub(number, np.array(radius), y)
    flank = turn * (tooth.point(np.linspace(tooth.breaks[-2], tooth.length, 20_001)) @ [1, 1j])
    cos, sin = math.cos(0.0087), math.sin(0.0087)
    hub = np.array([flank.real, flank.imag * cos + along * sin, along * cos - flank.imag * sin])
    apart = np.array([[on_sleeve.real], [on_sleeve.imag], [y]]) - hub
    nearest = apart[:, np.linalg.norm(apart, axis=0).argmin()]
    assert gap == pytest.approx(nearest[:2] @ [step.real, step.imag], abs=1e-5)
    assert abs(gap) > 0.05


def test_springs_and_finite_elements_load_the_same_teeth():
    """Their curves share one plot. The peaks agree to a pitch, of 9°."""
    inputs = tilted(5, 0)
    curves = PROBLEM.model("springs").pictures(inputs)[0], solve(inputs, 0).pictures()[0]
    one, other = (curve.x[np.argmax(curve.y)] % 180 for curve in curves)
    assert one == pytest.approx(other, abs=9)


def test_an_aligned_coupling_shares_evenly_and_balances_its_torque():
    found = seated(tuple(tilted(0, 3, SMALL).items()), 0, False)
    mean = SMALL["torque"] / (16 * 48 * math.cos(SMALL["pressure_angle"]))
    assert found.by_tooth == pytest.approx(mean, rel=1e-9)
    assert found.offset(3) == pytest.approx(0, abs=1e-8)


def test_the_whole_rings_close_the_gap_wherever_they_press():
    """The exported fields come from all teeth, and so test the folding onto half of them."""
    inputs = SMALL | {"sleeve_length": 40.0, "misalignment": 1e-7, "radius": math.inf}
    inputs |= {"wedge_angle": 0.0}
    found = solve(inputs, 0)
    whole = found.fields()
    pressed = whole.point_data["pressure"] > 0
    (x, y, _), (u, v, _) = whole.points[pressed].T, whole.point_data["displacement"][pressed].T
    base, radius = 48 * math.cos(inputs["pressure_angle"]), np.hypot(x, y)
    normal = (y - 1j * x) / radius * np.exp(1j * np.arccos(base / radius))
    hub, sleeve = np.split(u * normal.real + v * normal.imag, 2)
    assert sleeve.mean() - hub.mean() == pytest.approx(found.values["approach"], rel=2e-3)


def test_scikit_fem_solves_the_same_equations():
    teeth = CouplingGap(SMALL).teeth
    fast, plain = (
        flanks_of(teeth, False, (40.0, 50.0), 0.3, 0, way).blocks for way in (False, True)
    )
    assert np.abs(fast - plain).max() < 1e-8 * fast.max()


def test_moduli_and_torque_act_only_through_their_ratio():
    softer = SMALL | {"E1": 70e3, "E2": 70e3, "torque": SMALL["torque"] / 3}
    assert solve(softer, 0).values == pytest.approx(solve(SMALL, 0).values, rel=1e-7)


def test_a_rigid_ring_makes_the_load_less_even():
    factors = [
        solve(SMALL | change, 0).values["overload_factor"]
        for change in ({}, {"E1": math.inf}, {"E2": math.inf})
    ]
    assert factors[0] < min(factors[1:])


def test_a_contact_that_is_narrower_than_the_elements_is_unresolved():
    assert "narrower" in solve(tilted(8.7, 40, SMALL), 1).unresolved["overload_factor"]


def test_a_larger_copy_shares_its_load_alike():
    """The odd scale also leaves no length a round number. Rounding may move a fillet's node."""
    scale = math.e
    larger = {
        name: scale * SMALL[name] for name in ("module", "tooth_length", "sleeve_length", "radius")
    }
    copy, own = solve(SMALL | larger | {"torque": scale**3 * SMALL["torque"]}, 0), solve(SMALL, 0)
    assert copy.values["overload_factor"] == pytest.approx(own.values["overload_factor"], rel=1e-4)
    assert copy.values["approach"] == pytest.approx(scale * own.values["approach"], rel=1e-4)


def test_a_crushing_torque_gets_no_verdict():
    assert "small strain" in solve(SMALL | {"torque": 1e9}, 0).invalid
    assert not solve(SMALL, 0).invalid


def test_the_findings_give_the_papers_wedge_and_the_best_one():
    parameters = {**PROBLEM.example, "misalignment": "5 mrad"}
    del parameters["wedge_angle"]
    results = crossfem.run(
        {
            "problem": "coupling-set",
            "parameters": parameters,
            "sweep": {"ratio": [0, 0.688, 1]},
            "derived": {"wedge_angle": "ratio * misalignment"},
            "compare": {"accuracy": "10%"},
        },
        jobs=1,
    )
    assert "40 of 40 teeth touch, and they carry 0.72 to 1.38" in results.findings[0]
    assert "that of 5 mrad does best" in results.findings[1]
    assert "at an end of the sweep" in results.findings[1]
    assert any("reaches the ends" in warning for warning in results.warnings)
    counts = [row for row in results.rows if row.quantity == "loaded_teeth"]
    assert {(row.reference_status, round(row.reference_uncertainty)) for row in counts} == {
        ("ok", 2)
    }


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"teeth": 41}, "even number"),
        ({"teeth": 24}, "at least 28 teeth"),
        ({"radius": -3000}, "hollow"),
        ({"radius": 60}, "barrel cuts through"),
        ({"wedge_angle": "0.1 rad", "sleeve_length": 80}, "wedge cuts through"),
        ({"land_half_width": 25}, "no slope"),
        ({"tooth_length": 0.04}, "check the unit"),
        ({"misalignment": "45 mrad", "tooth_length": 60, "sleeve_length": 60}, "sleeve's root"),
        ({"misalignment": "45 mrad", "tooth_length": 10}, "slides"),
    ],
)
def test_impossible_couplings_are_refused(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("coupling-set", **change)


def test_tips_that_would_reach_the_fillets_are_bored_out():
    assert "bored out" in PROBLEM.warnings(PAPER | {"teeth": 30})[0]
    assert not PROBLEM.warnings(PAPER)


def test_the_springs_of_steel_are_out_of_range_for_another_metal():
    beyond = PROBLEM.model("springs").out_of_range
    assert "steel" in beyond(PAPER | {"E2": 70e3})
    assert not beyond(PAPER) and not beyond(PAPER | {"E2": 70e3, "tooth_stiffness": 7e3})
