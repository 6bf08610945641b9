"""Elastic rollers in roller-gearing, against the rigid gear, closed forms and statics."""

import math
import random

import pytest

import crossfem
from crossfem.analytic import roller_gearing as paper
from crossfem.fem.geometry.roller_gearing import Drive
from crossfem.fem.mechanics.materials import Elastic
from crossfem.fem.models.gears.hollow_roller import SeatedRoller
from crossfem.fem.models.gears.roller_sharing import balanced
from crossfem.fem.probes import floors
from crossfem.validation.problems.roller_gearing import PROBLEM
from crossfem.validation.problems.roller_gearing.formulas import gear_of

STEEL = Elastic(210_000.0, 0.3)
PLANE_MODULUS = 210_000 / 0.91
GEAR = {
    "rim_radius": 77.7, "seat_circle_radius": 82.5, "eccentricity": 3.3, "seat_radius": 7.0,
    "pocket_radius": 7.03, "roller_radius": 6.975, "pockets": 24, "angle": math.radians(7.2),
    "roller_length": 20.0,
}  # fmt: skip


def solved(model="fem-plane", level=0, **change):
    return PROBLEM.model(model).solve(GEAR | change, level)


@pytest.mark.parametrize("degrees", [0, 3.1, 3.2, 7.2, 11.2, 11.3])
def test_a_solid_roller_bears_a_force_just_where_the_rigid_one_jams(degrees):
    angle = math.radians(degrees)
    jams = solved("geometry", 2, angle=angle).values["clearance"] < 0
    assert (solved(angle=angle).values["roller_force"] > 0) == jams == (3.16 < degrees < 11.24)


def test_a_light_torque_rests_on_the_papers_one_roller():
    found = solved(angle=0.02, torque=100.0).values
    lever = paper.loaded_pose(gear_of(GEAR), 0.02).lever
    assert found == pytest.approx({"roller_force": 100 / lever, "torque_share": 1}, rel=1e-5)


def test_a_solid_roller_is_squeezed_as_a_compressed_disc():
    """Johnson, Contact Mechanics, (5.57): each half gives (P/πE′)(2 ln(4R/a) − 1) under Hertz.

    The mean under an even strip of half-width c is the same with 2 ln(R/c) + 1 in the bracket.
    Both neglect a/R, here 0.3 %.
    """
    force, radius, strip = 50.0, 7.0, 0.04
    roller = SeatedRoller(radius, 0.0, 2 * radius, strip, STEEL, 2)
    half_width = math.sqrt(4 * force * 2 * radius / (math.pi * PLANE_MODULUS))
    brackets = 2 * math.log(4 * radius / half_width) - 1 + 2 * math.log(2 * radius / strip) + 1
    exact = force / (math.pi * PLANE_MODULUS) * brackets
    assert roller.response(force).squeeze == pytest.approx(exact, rel=3e-3)


def test_a_thin_wall_is_the_classical_ring():
    """Each of two rollers takes up the jam. Thin-ring theory neglects wall/radius, here 2 %."""
    wall, radius = 0.14, 6.905
    squeeze = -solved("geometry", 2).values["clearance"]
    force = squeeze * PLANE_MODULUS * 20 * wall**3 / 12 / ((math.pi / 4 - 2 / math.pi) * radius**3)
    exact = {"roller_force": force, "roller_stress": 6 * force * radius / (math.pi * 20 * wall**2)}
    formula = PROBLEM.model("thin-ring").evaluate(GEAR | {"roller_bore": 6.835})
    found = solved(level=1, roller_bore=6.835).values
    for name, value in exact.items():
        assert formula[name] == pytest.approx(value, rel=1e-5)
        assert found[name] == pytest.approx(value, rel=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_each_force_gives_its_own_squeeze_and_all_hold_the_torque(seed):
    """Each roller is solved again at its force, which shows the ladder's error on level 0."""
    rng = random.Random(seed)
    roller = SeatedRoller(6.975, 5.975, 7.0, 0.07, STEEL, 0)
    torque = rng.uniform(500, 2000)
    pose = balanced(Drive.of(GEAR, 2), roller, rng.uniform(0, 0.25), torque)
    assert pose.moments.sum() == pytest.approx(torque, rel=1e-8)
    for number, response in pose.responses.items():
        assert response.squeeze == pytest.approx(pose.squeezes[number], rel=floors.SEATED_ROLLER)


def test_in_a_loose_seat_the_rollers_share_as_winklers_rings_do():
    """The seat then touches at one point. The dents that the formula lacks are under 2 %."""
    change = {"roller_radius": 6.8, "roller_bore": 6.1, "torque": 2e4, "angle": 0.2}
    formula = PROBLEM.model("winkler").evaluate(GEAR | change)
    assert formula["torque_share"] < 0.7
    assert solved(level=1, **change).values == pytest.approx(formula, rel=0.02)


def test_plain_scikit_fem_agrees():
    change = {"roller_bore": 5.0, "torque": 1e5}
    assert solved("scikit-fem", **change).values == pytest.approx(solved(**change).values, rel=1e-6)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"torque": 6e4}, "past the mouth"),
        ({"torque": 1e4, "pocket_radius": 7.3, "roller_radius": 7.0}, "pocket's arc"),
        ({"torque": 1e9}, "squeezed by over 3 %"),
    ],
)
def test_what_the_model_cannot_hold_gets_no_verdict(change, cause):
    found = solved(**{"roller_bore": 5.975} | change)
    assert cause in found.invalid and cause in found.unresolved["roller_force"]


def test_the_thinnest_wall_settles_in_its_seat():
    coarse, fine = (solved(level=level, roller_bore=6.835, torque=70.0).values for level in (1, 2))
    assert fine == pytest.approx(coarse, rel=floors.SEATED_ROLLER)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"roller_bore": 5}, "Give roller_length"),
        ({"roller_length": 20, "roller_bore": 12}, "is a radius"),
        ({"roller_length": 20, "roller_bore": 0.005}, "under a hundredth"),
        ({"roller_length": 20, "corner_width": 3}, "corner_width must lie"),
        ({"roller_length": 20, "E": "rigid"}, "no force"),
        ({"roller": 13}, "from -12 to 12"),
    ],
)
def test_impossible_rollers_are_refused(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("roller-gearing", **change)


def test_asking_for_a_force_picks_the_elastic_reference_and_the_findings_follow_the_rows():
    campaign = {
        "problem": "roller-gearing",
        "parameters": GEAR | {"angle": "7.2 deg", "roller_bore": 5.975},
        "sweep": {"torque": ["0 N*m", "40 N*m"]},
        "compare": {"quantities": ["roller_force", "torque_share"]},
    }
    results = crossfem.run(campaign, jobs=1)
    assert {row.reference_model for row in results.rows} == {"fem-plane"}
    jam, sharing, ours = results.findings
    assert f"{results.rows[0].reference:.3f} ± " in jam and "a wall of 1 mm" in jam
    assert "alone at 0 of the 1 point" in sharing
    assert f"{100 * results.rows[-1].reference:.2f}"[:-1] in sharing
    assert "no wall" in ours


def test_each_rollers_table_is_met_but_for_its_three_misprints():
    results = crossfem.run("roller-tables", jobs=1)
    assert {row.verdict for row in results.rows} == {"agree"}
    for entry in results.printed:  # Three decimals are printed.
        assert (abs(entry["printed"] - entry["reference"]) > 1e-3) == bool(entry["misprint"])
    assert len(results.printed) == 149
