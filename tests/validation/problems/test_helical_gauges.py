"""Fillet gauges on a whole gear, against the rack's own model, which has another mesh and rim."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import crossfem
from crossfem.analytic.fillet_gauges import plate_influence
from crossfem.fem.models.gears.gauged_ring import (
    REACH,
    GaugedRing,
    loaded_teeth,
    plane_stresses,
    stresses_per_force,
)
from crossfem.fem.models.gears.gauged_tooth import GaugedTooth, plane_stress_per_load
from crossfem.meshes.shapes.gauged_gear import RACK, ContactLine, GaugedGear
from crossfem.meshes.shapes.pitch import side_directions, turned
from crossfem.validation.problems.fillet_gauges import PROBLEM
from crossfem.validation.problems.fillet_gauges.lines import rack_height

FEM = PROBLEM.model("fem-3d")
SPUR = {
    "module": 4.0, "face_width": 20.0, "load_height": 6.0, "gauges": 5, "noise": 0.0, "seed": 1,
    "load": 8000.0, "load_slope": 0.5, "load_hump": 0.2, "position": 0.5, "kernel": "solid",
    "E1": 210e3, "nu1": 0.3, "E2": 210e3, "nu2": 0.3,
}  # fmt: skip
HELICAL = SPUR | {"helix_angle": 0.5, "teeth": 30, "face_width": 32.0, "gauges": 7, "phase": 0.9}


def readings(inputs, level=1):
    return np.array(FEM.solve(inputs, level).outputs["gauge_readings"])


@pytest.mark.parametrize("phase", [0.5, 0.9])
def test_a_vanishing_helix_gives_the_straight_rack(phase):
    """The two meshes of this level each lie about 0.5 % from their limit."""
    straight = SPUR | {"phase": phase}
    slight = straight | {"helix_angle": math.radians(0.01)}
    # The rack's readings keep the error of their section's mesh, which its calibration shares.
    planes = [
        plane_stress_per_load(GaugedTooth(rack_height(straight) / 4, 0, 0.3, n)) for n in (2, 5)
    ]
    expected = readings(straight, 2) * planes[1] / planes[0]
    assert readings(slight, 2) == pytest.approx(expected, rel=0.005)
    for kernel in "plate", "solid":
        first, second = (
            PROBLEM.model("tikhonov").evaluate(p | FEM.solve(p, 2).outputs | {"kernel": kernel})
            for p in (straight, slight)
        )
        for name, (value, spread) in first.items():
            assert second[name][0] == pytest.approx(value, abs=spread + second[name][1])


def test_no_helix_at_the_middle_phase_changes_nothing():
    assert FEM.solve(SPUR | {"helix_angle": 0.0, "phase": 0.5}, 0).outputs == (
        FEM.solve(SPUR, 0).outputs
    )


@pytest.mark.parametrize("height", [1.0, 2.1])
def test_a_wide_helical_rack_has_the_plane_strain_of_its_normal_section(height):
    """Ten modules from each end, 0.5 % is what Saint-Venant and the mesh leave."""
    gear = GaugedGear(RACK, math.radians(30), 20.0)
    z = np.linspace(-10, 10, 801)[1::2]
    rolls = np.full(len(z), gear.roll_at(height))
    ring, heights = GaugedRing(gear, 0.3, 1), np.array([height])
    found = stresses_per_force(ring, np.zeros(1), rolls, z).mean() * 20 / math.cos(gear.helix)
    found *= (plane_stresses(replace(ring, level=5), heights) / plane_stresses(ring, heights))[0]
    assert found == pytest.approx(plane_stress_per_load(GaugedTooth(height, 0, 0.3, 4)), rel=0.005)


def test_the_other_hand_gives_the_mirror_image():
    right = HELICAL | {"neighbour_load": 1.0}
    left = right | {"helix_angle": -0.5, "load_slope": -0.5}
    assert 3 <= len(readings(right)) < 7
    assert readings(left)[::-1] == pytest.approx(readings(right), rel=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_the_lines_of_contact_are_straight_and_lie_in_one_plane_of_action(seed):
    draw = np.random.default_rng(seed)
    gear = GaugedGear(int(draw.integers(18, 150)), draw.uniform(-0.7, 0.7), 30.0)
    middle, tooth = ContactLine.at(gear, draw.uniform(1, 2), draw.random()), gear.pitch.tooth
    points, normals = [], []
    for offset in (o for o in (-1, 0, 1) if middle.on_tooth(o).length):
        line, turn = middle.on_tooth(offset), 2 * math.pi * offset / gear.teeth
        for z in np.linspace(*line.span, 4):
            place = gear.places(line.rolls(np.array([z])))
            points += [turned(np.append(tooth.point(place), z), turn + gear.twist * z)]
            normals += [turned(side_directions(tooth, place, np.array([z]), gear.twist)[0], turn)]
    assert np.ptp(np.reshape(normals, (-1, 3)), axis=0) == pytest.approx(0, abs=1e-5)
    assert np.linalg.svd(points - np.mean(points, axis=0))[1][-1] < 1e-4


@pytest.mark.parametrize("offset", [-1, 0])
def test_the_reciprocal_readings_are_the_stresses_of_the_loaded_gear(offset):
    """The fields' stress comes from inside the cells. The tolerance is 0.5 % of the 21 under the
    tooth's own load, and a quarter of what the tooth behind it adds.
    """
    gear = GaugedGear(30, 0.3, 3.0)
    ring, z = GaugedRing(gear, 0.3, 2), np.linspace(-1.5, 1.5, 41)[1::2]
    rolls = np.full(len(z), gear.roll_at(1.8))
    forces = np.zeros((2 * REACH + 1, ring.pushes.shape[0]))
    forces[REACH + offset] = ring.spread(rolls, z).sum(axis=0)
    fields = loaded_teeth(ring, forces)[REACH]
    gauge = np.append(gear.pitch.tooth.point(gear.gauge), 0)
    stress = fields.stress[np.linalg.norm(fields.mesh.points - gauge, axis=1).argmin()]
    normal = side_directions(gear.pitch.tooth, np.array([gear.gauge]), np.zeros(1), gear.twist)[0]
    square = np.cross(normal.ravel(), [gear.twist * gauge[1], -gear.twist * gauge[0], 1])
    read = stresses_per_force(ring, np.zeros(1), rolls, z, offset).sum()
    assert read == pytest.approx(square @ stress @ square / (square @ square), abs=0.1)


def test_the_plates_cells_add_up_on_a_part_of_the_face():
    heights = np.linspace(3, 8, 10)
    whole = plate_influence(7, 10, 40, 9, heights)
    assert plate_influence(7, 6, 40, 9, heights[:6], span=(0, 0.6)) == pytest.approx(whole[:, :6])
    assert whole[:, 4] == pytest.approx(plate_influence(7, 10, 40, 9, heights[4])[:, 4])


def test_own_readings_give_the_load_on_a_short_line_and_name_the_gauges_used():
    truth = FEM.solve(HELICAL, 2)
    found = truth.outputs["gauge_readings"]
    point = {k: v for k, v in HELICAL.items() if not k.startswith(("load_s", "load_hu", "seed"))}
    point |= {"helix_angle": "0.5 rad", "readings": [*found, *[0.0] * (7 - len(found))]}
    del point["load"]
    with pytest.warns(UserWarning) as caught:
        own = crossfem.solve("fillet-gauges", "tikhonov", **point | {"position": 0.95})
    said = " ".join(str(warning.message) for warning in caught)
    assert f"only gauges 1 to {len(found)}" in said and "other teeth in mesh" in said
    for name in "total_load", "load_factor":
        assert abs(own[name].value - truth.values[name]) <= own[name].uncertainty
    assert own["total_load"].uncertainty < 0.02 * 8000
    assert own["line_load"].value == 0


def test_the_bar_of_own_readings_covers_a_peak_beyond_the_outer_gauge():
    """The outer gauge's cell has the mean of its load, which is 8 % under that at its end."""
    wide = SPUR | {"face_width": 120.0, "load_slope": 0.6, "load_hump": 0.0}
    own = wide | {"readings": str(readings(wide, 0).tolist())}
    found = PROBLEM.model("direct").evaluate(own | FEM.solve(own, 0).outputs)
    value, spread = found["load_factor"]
    assert value < 1.55 and value + spread >= 1.6


def test_two_meshes_that_agree_by_chance_still_leave_a_bar():
    outputs = dict(FEM.solve(HELICAL, 1).outputs)
    outputs["coarse_readings"] = outputs["gauge_readings"]
    value, spread = PROBLEM.model("tikhonov").evaluate(HELICAL | outputs)["total_load"]
    assert 0.005 < spread / value < 0.015


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"helix_angle": "40 deg", "face_width": 160}, "Use more gauges"),
        ({"teeth": 40, "load_height": 9, "phase": 1}, "out of mesh"),
        ({"load_height": 9, "phase": 1}, "off the flank"),
        ({"teeth": 12}, "at least 18"),
        ({"helix_angle": "60 deg"}, "45"),
    ],
)
def test_a_line_that_cannot_be_gauged_is_refused(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("fillet-gauges", **change)


def test_findings_follow_the_rows():
    def row(helix, neighbours, error):
        point = SPUR | {"helix_angle": math.radians(helix), "neighbour_load": neighbours}
        found = {"value": 8000 * (1 + error), "error": error, "reference": 8000.0}
        sound = {"status": "ok", "reference_status": "ok", "verdict": "agree"}
        return SimpleNamespace(
            parameters=point, model="direct", quantity="total_load", **found, **sound
        )

    said = " ".join(PROBLEM.findings([row(0, 0, 0.01), row(20, 0, -0.2), row(20, 1, -0.24)]))
    assert "1.0 % at 0° and 20.0 % at 20°" in said and "-5.0 %" in said
    assert not PROBLEM.findings([row(20, 1, 0.1)])
