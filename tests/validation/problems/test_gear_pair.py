"""gear-pair against stored values, spur-pair, a directly meshed band, and equilibrium.

The stored values come from a separate program of the same method, on meshes of its own. They are
good to about 1 %, and are held to 2 %. On helical teeth they keep the elements' ripple, which
puts 2 % on a face load factor.
"""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import crossfem
from crossfem.analytic.iso6336 import root_factors
from crossfem.fem.models.gear_pair import readings
from crossfem.fem.models.gear_pair.contact import meshing
from crossfem.fem.models.gear_pair.cycle import Cycle
from crossfem.fem.models.gear_pair.pair import loaded_gears, solve
from crossfem.fem.models.gear_pair.sizing import on_level
from crossfem.fem.witnesses.gear_band import Band, by_band, by_rings
from crossfem.validation.inputs.campaigns.load import load_campaign
from crossfem.validation.problems.gear_pair import PROBLEM
from crossfem.validation.problems.shared.spur_gears import gears_of
from crossfem.validation.problems.shared.spur_measures import involutes
from crossfem.validation.results.schema import Row
from crossfem.validation.running.details import spread_points

USUAL = {name: p.default for name, p in PROBLEM.all_parameters.items() if p.default is not None}
C14 = {"module": 4.5, "teeth1": 16, "teeth2": 24, "shift1": 0.1817, "shift2": 0.1715}
C14 |= {"face_width": 14, "torque": 200e3, "E1": 206e3, "E2": 206e3}
EXAMPLE = C14 | {"module": 8, "teeth1": 17, "teeth2": 103, "shift1": 0.145, "shift2": 0}
EXAMPLE |= {"face_width": 100, "torque": 9e6, "helix_angle": math.radians(15.8), "steps": 12}
EXAMPLE |= {"centre_distance": 500, "dedendum": 1.4, "tool_tip_radius": 0.39}
POPOV = {"module": 5, "teeth1": 44, "teeth2": 66, "face_width": 150, "torque": 4_134_650}
NAMES = "pitch_pressure", "peak_pressure", "root_stress", "transmission_error", "face_load_factor"


def typed(point):
    units = dict.fromkeys(("tilt", "turn_angle", "helix_angle"), "rad") | {"torque": "N*mm"}
    return {name: f"{v} {units[name]}" if name in units else v for name, v in point.items()}


def on_mesh(point, level, **options):
    inputs = USUAL | point
    return solve(gears_of(inputs | {"tip_relief": 0.0}).drawing, inputs, level, **options)


def loaded(point):
    inputs = USUAL | point
    return loaded_gears(gears_of(inputs | {"tip_relief": 0.0}).drawing, inputs)


def pressed(point, position, level=0):
    gears = loaded(point)
    place = gears.modified.flanks.place(position)
    return meshing(on_level(gears, (place,), level), place)


@pytest.mark.parametrize(
    ("point", "level", "stored"),
    [
        (C14 | {"position": "C", "tilt": 1e-3}, 2, (1351, 1594, 266, 0.03040, 1.395)),
        (C14 | {"position": "C", "crowning": 0.01}, 2, (1590, 1590, 246, 0.03364, 1.385)),
        (C14 | {"tip_relief": 0.04}, 2, (1355, 1525, 279, 0.03135, 1.016)),
        (EXAMPLE, 1, (1252, None, 343, 0.0706, None)),
        (EXAMPLE | {"tip_relief": 0.07}, 1, (1436, 1649, 419, 0.0877, None)),
        (POPOV, 2, (664, None, 116, 0.01012, 1.008)),
        (POPOV | {"tilt": 1e-4}, 2, (None, None, 168, None, 1.86)),
        (POPOV | {"tip_relief": 0.1, "turn_angle": 7.9e-3}, 2, (None, 1206, 346, None, None)),
    ],
)
def test_the_stored_values(point, level, stored):
    found = on_mesh(point, level).values
    expected = {name: value for name, value in zip(NAMES, stored, strict=True) if value}
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=0.02)


def test_a_helical_line_carries_a_smooth_load():
    """The elements alone leave second differences of 7 %, where the load should be level."""
    found = pressed(EXAMPLE | {"tip_relief": 0.07}, "C", 1)
    middle = found.line_loads[found.rows.pairs == 0][6:11]
    assert np.abs(np.diff(middle, 2)).max() < 0.025 * middle.mean()


def test_a_turn_of_a_milliradian_flattens_the_error_and_a_cone_is_worse_than_a_twist():
    relieved = POPOV | {"tip_relief": 0.025}
    ranges = [on_mesh(relieved | {"turn_angle": turn}, 2).values for turn in (0, 1e-3)]
    assert [one["transmission_error_range"] for one in ranges] == pytest.approx(
        [0.00151, 0.00061], abs=4e-5
    )
    cone = pressed(POPOV | {"turn_angle": 7.9e-3, "turn_about": "tangent"}, 0.25, 2)
    assert readings.pressure(cone).number == pytest.approx(1930, rel=0.04)


def test_a_cycle_with_sharp_tips_and_the_relief_that_it_names():
    with pytest.warns(UserWarning, match="between the 24 steps, root_stress reaches 26"):
        found = crossfem.solve("gear-pair", accuracy="2%", **typed(C14))
    stored = {"root_stress": 261, "mesh_stiffness": 17_030, "transmission_error_range": 0.01028}
    assert {name: found[name].value for name in stored} == pytest.approx(stored, rel=0.02)
    assert {len(one.levels) for one in found.values() if one.status == "ok"} == {3}
    assert found["peak_pressure"].status == "singular"
    relief = float(found["peak_pressure"].note.split("tip_relief of ")[1].split()[0]) / 1000
    for share, on_corner in (1, False), (0.85, True):
        solved = on_mesh(C14 | {"tip_relief": share * relief, "steps": "adaptive"}, 2)
        assert ("peak_pressure" in solved.unresolved) == on_corner


def test_equal_steps_say_what_they_miss():
    """Six steps miss the end of single contact, which an adaptive cycle finds as 96 steps do."""
    point = C14 | {"tip_relief": 0.04}
    few = on_mesh(point | {"steps": 6}, 2)
    (warning,) = PROBLEM.model("fem-3d").warnings(USUAL | point | {"steps": 6} | few.outputs)
    assert "between the 6 steps" in warning
    adaptive, many = (on_mesh(point | {"steps": steps}, 0) for steps in ("adaptive", 96))
    for name in "root_stress", "transmission_error_range":
        slack = adaptive.biases.get(name, 0) + 0.002 * many.values[name]
        assert few.values[name] < 0.99 * many.values[name] < adaptive.values[name] + slack


@pytest.mark.needs("gmsh")
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_with_its_ends_held_it_is_the_plane_model():
    """The rims are thin, so that spur-pair's cuts beside its teeth do not matter."""
    point = C14 | {"rim_thickness": 6.75, "position": 0.8, "tip_relief": 0.04}
    names = ["peak_pressure", "root_stress", "load_share"]
    plane = crossfem.solve("spur-pair", quantities=names, accuracy="0.5%", **typed(point))
    solid = on_mesh(point, 2, held_ends=True).values
    assert {name: solid[name] for name in names} == pytest.approx(
        {name: plane[name].value for name in names}, rel=0.005
    )
    assert solid["face_load_factor"] == pytest.approx(1, abs=1e-6)


def test_a_directly_meshed_band_agrees():
    """Helical, tilted and crowned at once. A large torque makes the band cheap to mesh."""
    point = C14 | {"helix_angle": math.radians(25), "tilt": 2e-3, "crowning": 0.005}
    gears = loaded(point | {"torque": 8e5, "rim_thickness": 4.5})
    rings, band = by_rings(gears, 1), by_band(gears, Band(0.42, 8, 4, 0.9))
    # Four linear pieces cannot follow the load's fall at the ends, but they do give its centre.
    del rings["face_load_factor"], band["face_load_factor"]
    assert rings.pop("load_centre") == pytest.approx(band.pop("load_centre"), abs=0.003 * 14)
    assert rings == pytest.approx(band, rel=0.02)


def test_the_plain_path_gives_the_same():
    gears = loaded(C14 | {"tip_relief": 0.03, "torque": 6e5, "tilt": 1e-3, "E2": math.inf})
    place = gears.modified.flanks.place(0.2)
    fast, plain = (
        meshing(replace(gears, plain=plain, cell=0.3, count=9), place) for plain in (False, True)
    )
    assert plain.forces == pytest.approx(fast.forces, abs=1e-6 * fast.forces.max())


def test_the_other_hand_with_the_other_tilt_is_the_mirror_image():
    one, other = (
        pressed(C14 | {"helix_angle": sign * 0.3, "tilt": sign * 1e-3}, 0.3) for sign in (1, -1)
    )
    assert readings.line_load(one) == pytest.approx(readings.line_load(other)[::-1], rel=1e-5)
    assert readings.root_stresses([one])[0] == pytest.approx(
        readings.root_stresses([other])[0], rel=1e-5
    )


def test_a_rigid_pinion_on_a_wheel_of_half_the_modulus_has_the_same_pressure():
    """Hertz's pressure depends on the two moduli through E* alone."""
    rigid = on_mesh(C14 | {"position": "C", "E1": math.inf, "E2": 103e3}, 1)
    assert rigid.values["pitch_pressure"] == pytest.approx(1355, rel=0.01)
    assert rigid.unresolved["root_stress"] == "a rigid pinion has no stress"


def test_the_curves_carry_the_torque():
    found, flanks = on_mesh(C14 | {"position": "C", "tilt": 1e-3}, 2), loaded(C14).modified.flanks
    along, across = (found.curves[name]() for name in ("line_load", "pressure_profile"))
    total = np.trapezoid(along.values, along.places)
    assert total * flanks.bases[0] == pytest.approx(C14["torque"], rel=1e-3)
    at_middle = np.interp(0, along.places, along.values)
    assert np.trapezoid(across.values, across.places) == pytest.approx(at_middle, rel=0.01)


def test_the_fields_are_two_gears_in_mesh():
    found = on_mesh(C14 | {"position": "C", "helix_angle": 0.3, "tip_relief": 0.03}, 0)
    mesh = found.fields()
    bodies = np.zeros(len(mesh.points), dtype=int)
    for block, numbers in zip(mesh.cells, mesh.cell_data["body"], strict=True):
        bodies[block.data] = numbers[0]
    pressure = mesh.point_data["pressure"]
    assert pressure.max() == pytest.approx(found.values["peak_pressure"], rel=0.05)
    # Both gears are squeezed hardest beside the band.
    squeeze = -mesh.point_data["stress"][:, :3].sum(axis=1)
    for body in 1, 2:
        worst = mesh.points[np.where(bodies == body, squeeze, 0).argmax()]
        assert np.linalg.norm(mesh.points[pressure > 0] - worst, axis=1).min() < 0.4 * 4.5


@pytest.mark.parametrize("seed", range(3))
def test_random_gears_balance_their_torque(seed):
    draw, point = np.random.default_rng(seed), None
    while point is None:
        point = C14 | {"teeth1": int(draw.integers(12, 40)), "teeth2": int(draw.integers(20, 90))}
        point |= {"shift1": draw.uniform(-0.1, 0.4), "helix_angle": draw.uniform(-0.4, 0.4)}
        point |= {"tilt": draw.uniform(-2e-3, 2e-3), "tip_relief": draw.uniform(0, 0.03)}
        try:
            PROBLEM.check(USUAL | point)
        except ValueError:
            point = None
    found = pressed(point, draw.random())
    assert found.forces.min() >= 0
    assert readings.line_load(found) @ found.loaded.face.weights == pytest.approx(
        found.loaded.force, rel=0.005
    )
    twice = meshing(replace(found.loaded, torque=2 * found.loaded.torque), found.place)
    assert twice.advance > found.advance


def test_an_ordinary_helical_gear_by_the_standard():
    """ISO 6336-2 by hand, with Z_β = 1/√cos β."""
    gear = {"module": 3, "teeth1": 21, "teeth2": 47, "face_width": 50, "torque": 200e3}
    gear |= {"helix_angle": math.radians(12)}
    found = crossfem.solve("gear-pair", model="iso-6336", **typed(gear))
    assert found["pitch_pressure"].value == pytest.approx(625.4, abs=0.06)
    assert "ε_α = 1.607 and ε_β = 1.103" in PROBLEM.model("iso-6336").note(USUAL | gear)
    with pytest.raises(crossfem.InputError, match="Use gear-pair"):
        crossfem.solve("spur-pair", position="C", **typed(gear))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"teeth2": -70}, "only external gears"),
        ({"turn_angle": 1e-3, "helix_angle": 0.2}, "spur teeth only"),
        ({"bore_radius1": 30}, "the pinion's root radius is 31.19"),
        ({"helix_angle": 0.3, "centre_distance": 91.5}, "jam at a centre_distance"),
        ({"helix_angle": 0.6, "face_width": 140}, "overlap ratio is 5.59"),
        ({"shift1": 1.4, "shift2": -0.5}, "come to a point"),
        ({"crowning": 10}, "give its unit"),
        ({"tilt": 0.5}, "small angle"),
        ({"face_width": 0.55}, "Check the units"),
    ],
)
def test_impossible_gears_are_refused_with_the_cause(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("gear-pair", **typed(C14 | change))


def rows_of(quantity, name, values, **fixed):
    """Rows of the reference alone, each with a bar of 1 %. None stands for a singular value."""
    same = dict.fromkeys(("error", "error_uncertainty", "ratio", "reference_ratio", "uncertainty"))
    same |= {"model": "fem-3d", "reference_model": "fem-3d", "quantity": quantity, "unit": ""}
    same |= {"status": "ok", "tolerance": 0.05, "verdict": "inconclusive", "in_range": True}
    return [
        Row(
            parameters=USUAL | POPOV | fixed | {name: at},
            value=value,
            reference=value,
            reference_uncertainty=value and value / 100,
            reference_status="singular" if value is None else "ok",
            note="",
            **same,
        )
        for at, value in values.items()
    ]


@pytest.mark.parametrize(
    ("turned", "said"),
    [
        (1200, "at no angle tried lower than unturned .* There the gear has 1200 ± 12 MPa"),
        (500, "least at 7.9 mrad: 500 ± 5 MPa, against 700"),
        (None, "There no relief tried keeps the load off the tips"),
    ],
)
def test_the_finding_on_turned_teeth_follows_the_rows(turned, said):
    values = {0.0: 700, 1e-3: 705, 7.9e-3: turned}
    (sentence,) = PROBLEM.findings(rows_of("peak_pressure", "turn_angle", values, tip_relief=0.1))
    assert re.search(said, sentence)
    assert "Popov's optimum is 7.9 mrad, for 466 MPa" in sentence


def test_the_finding_on_relief_follows_the_rows():
    ranges = {0.0: 0.010, 0.02: 0.002, 0.04: 0.005}
    rows = rows_of("transmission_error_range", "tip_relief", ranges)
    rows += rows_of("peak_pressure", "tip_relief", {0.0: None, 0.02: None, 0.04: 900})
    (sentence,) = PROBLEM.findings(rows)
    assert "the relief of 20 µm is the best tried" in sentence
    assert "finite peak pressure is 40 µm" in sentence
    flat = dict.fromkeys(ranges, 0.01)
    assert not PROBLEM.findings(rows_of("transmission_error_range", "tip_relief", flat))


def test_a_finding_names_its_case_and_does_not_take_unresolved_for_singular():
    ranges, rows = {0.0: 0.010, 0.02: 0.002, 0.04: 0.005}, []
    for width in 100, 150:
        rows += rows_of("transmission_error_range", "tip_relief", ranges, face_width=width)
    unsure, sure = rows_of("peak_pressure", "tip_relief", {0.02: 950, 0.04: 900})
    narrow, wide = PROBLEM.findings([*rows, replace(unsure, reference_status="unresolved"), sure])
    assert narrow.endswith("This is for face_width = 100 mm.")
    assert "resolved peak pressure is 40 µm" in wide


def test_a_corner_that_is_loaded_only_between_the_steps_is_singular():
    solved = on_mesh(C14 | {"tip_relief": 0.022, "steps": 6}, 2)
    gears = loaded(C14 | {"tip_relief": 0.022})
    start = gears.modified.flanks.place("A")
    assert not Cycle.of(on_level(gears, (start,), 2), 6).on_corner
    assert "sharp tip" in solved.unresolved["peak_pressure"]


def test_the_floor_of_a_short_patch_reaches_hertz():
    """Hertz's ellipse for radii of 7.39 and 490 mm under 591 N is 3.9 mm long, with 1069 MPa."""
    point = C14 | {"shift1": 0, "shift2": 0, "E1": 210e3, "E2": 210e3, "torque": 20e3}
    found = readings.pressure(pressed(point | {"crowning": 0.05}, "C", 0))
    assert abs(found.number - 1069) < found.floor < 1069 / 4


def test_the_names_for_formulas_give_the_standards_form_factor_on_helical_teeth():
    def measures(point):
        return {one.name: one.value(USUAL | EXAMPLE | point) for one in PROBLEM.measures}

    found, pair = measures({}), involutes(USUAL | EXAMPLE)
    form = 6 * pair.module * found["bending_arm"] / found["root_chord"] ** 2
    form *= math.cos(found["load_angle"]) / math.cos(pair.pressure_angle)
    assert form == pytest.approx(root_factors(pair, 1.4, 0.39)[0], rel=1e-9)
    tip = pair.module * (pair.virtual_teeth(1) / 2 + 1.145)
    roll = math.sqrt(
        tip**2 - (pair.module * pair.virtual_teeth(1) / 2 * math.cos(math.pi / 9)) ** 2
    )
    assert measures({"position": "E"})["load_angle"] == pytest.approx(pair.load_line(roll)[0])


def test_a_bore_that_is_given_decides_the_warning_on_rims():
    for rim in {}, {"rim_thickness": 18}:
        (warning,) = PROBLEM.warnings(USUAL | C14 | rim | {"bore_radius1": 26})
        assert "thin rims" in warning


def test_the_loaded_ends_of_unlike_helical_teeth_are_warned_of():
    point = C14 | {"position": "C", "helix_angle": 0.3, "tip_relief": 0.06, "E2": math.inf}
    for crowning, warned in (0.0, True), (0.2, False):
        outputs = on_mesh(point | {"crowning": crowning}, 0).outputs
        said = PROBLEM.model("fem-3d").warnings(USUAL | point | outputs)
        assert any("end in wedges" in one for one in said) == warned


def test_a_load_that_rises_at_the_wedge_of_a_plastic_tooth_is_unresolved():
    """Its end grows from 1.19 to 1.22 and 1.28 times the mean on the next levels."""
    point = {"module": 2.56, "teeth1": 19, "teeth2": 126, "shift1": 0.263, "shift2": 0.167}
    point |= {"pressure_angle": 0.3155, "helix_angle": 0.237, "face_width": 13.35, "torque": 3611}
    point |= {"tip_relief": 0.0533, "crowning": 0.0058, "position": 0.476, "rim_thickness": 30.7}
    for moduli, doubted in ({"E2": 3e3}, True), ({"E1": 6e3, "E2": 6e3}, False):
        unresolved = on_mesh(point | moduli, 1).unresolved
        assert ({"peak_pressure", "face_load_factor"} <= unresolved.keys()) == doubted


def test_an_idle_tooth_has_the_error_of_its_loaded_neighbour():
    point = C14 | {"tip_relief": 0.1}
    idle, loaded_one = (on_mesh(point | {"position": at}, 0) for at in (0.0, "D"))
    assert idle.values["load_share"] == 0
    assert idle.floors["root_stress"] > loaded_one.floors["root_stress"]


def test_the_even_load_of_aligned_teeth_is_resolved_in_spite_of_its_ends():
    """The mean is the torque over the base radius and the face: 422 N/mm."""
    point = typed(C14 | {"position": "C"})
    found = crossfem.solve("gear-pair", quantities=["line_load"], accuracy="5%", **point)
    assert found["line_load"].status == "ok"
    assert found["line_load"].value == pytest.approx(422, rel=0.02)


@pytest.mark.parametrize(
    ("campaign", "name", "value"),
    [("popov-gear", "turn_about", "normal"), ("coupling-set", "wedge_ratio", 0.688)],
)
def test_the_last_value_of_a_sweep_is_the_one_that_is_drawn(campaign, name, value):
    assert [point[name] for point in spread_points(load_campaign(campaign), 1)] == [value]


@pytest.mark.parametrize("name", ["tilt", "crowning", "tip_relief", "turn_angle"])
def test_no_formula_rates_the_stiffness_of_teeth_with_a_gap_to_close(name):
    point, iso = USUAL | C14 | {name: 1e-3}, PROBLEM.model("iso-6336")
    assert iso.out_of_range(point) or "mesh_stiffness" in iso.unlike_reference(point)
    assert name in PROBLEM.model("weber").out_of_range(point)


def test_a_peak_beside_a_free_end_has_the_next_level_in_its_floor():
    """On a wide, tilted face the peak lies in the last element, between two layers."""
    point = C14 | {"module": 1.2167, "teeth1": 30, "teeth2": 86, "shift1": -0.0847}
    point |= {"shift2": -0.1261, "pressure_angle": 0.3016, "face_width": 13.77, "torque": 39629}
    point |= {"rim_thickness": 1.825, "tip_relief": 0.0225, "tilt": 0.00108, "position": 0.324}
    coarse, fine = (on_mesh(point, level) for level in (2, 3))
    for name in "peak_pressure", "root_stress", "face_load_factor":
        assert abs(fine.values[name] - coarse.values[name]) < coarse.floors[name]


def test_the_stress_that_is_left_unread_beside_a_low_load_is_a_bias():
    point = C14 | {"module": 3.9, "teeth1": 44, "teeth2": 39, "shift1": 0.2973, "shift2": 0}
    point |= {"pressure_angle": 0.33, "face_width": 49.8, "torque": 772e3}
    low, high = (on_mesh(point | {"position": at}, 1) for at in (0.09, 0.6))
    assert low.biases["root_stress"] > 0.05 * low.values["root_stress"]
    assert not high.biases.get("root_stress")
