"""Undercut, internal and tall teeth, the names that stand in or that formulas use, and the cycle.

A pressure at C is Hertz's at the flanks' radii there, worked by hand to the digits shown.
"""

import json
import math
from contextlib import suppress
from types import SimpleNamespace

import numpy as np
import pytest

import crossfem
from crossfem.validation.cli import main
from crossfem.validation.problems.shared.spur_gears import gears_of
from crossfem.validation.problems.spur_pair import PROBLEM

DEFAULTS = {p.name: p.default for p in PROBLEM.all_parameters.values() if p.default is not None}
HERTZ, ISO, FEM, *_ = PROBLEM.models
MEASURES = {measure.name: measure.value for measure in PROBLEM.measures}
needs_gmsh = pytest.mark.needs("gmsh")


def gears(module, teeth1, teeth2, face_width, torque, **more):
    sizes = {"module": module, "teeth1": teeth1, "teeth2": teeth2, "face_width": face_width}
    inputs = DEFAULTS | sizes | {"torque": 1000.0 * torque, "position": "C"} | more
    PROBLEM.check(inputs)
    return inputs


UNDERCUT, INTERNAL = (2.5, 14, 42, 25, 60), (2.0, 22, -70, 20, 30)
TALL = {"addendum": 1.2, "dedendum": 1.45}
C14 = (4.5, 16, 24, 14, 200), {"shift1": 0.1817, "shift2": 0.1715, "E1": 206e3, "E2": 206e3}


def solved(capsys, words):
    assert main(["solve", "spur-pair", *words.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_diametral_pitch_power_and_speed_stand_in(capsys):
    words = "diametral_pitch=8 teeth1=20 teeth2=40 face_width=1in power=5kW speed=1200rpm"
    found = solved(capsys, f"{words} --model hertz")["models"]["hertz"]["peak_pressure"]
    assert found["value"] == pytest.approx(516.1, abs=0.05)


@pytest.mark.parametrize(
    ("given", "cause"),
    [({"power": "5 kW"}, "Give speed too"), ({"speed": "9 rpm", "torque": "1 N*m"}, "not both")],
)
def test_half_a_stand_in_is_refused(given, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("spur-pair", model="hertz", **given)


def campaign(**sections):
    compare = {"reference": "iso-6336", "quantities": ["root_stress"]}
    parameters = {name: value for name, value in PROBLEM.example.items() if name != "torque"}
    parameters |= {"teeth1": 20} | sections.pop("parameters", {"torque": "200 N*m"})
    table = {"problem": "spur-pair", "parameters": parameters, "compare": compare}
    return crossfem.run(table | sections, jobs=1)


def test_a_user_who_derives_the_torque_keeps_power_and_speed_as_own_names():
    own = {"power": 5, "speed": 1000, "position": "C"}
    mine = {"mine": {"addendum": "module", "rho1": "2", "root_stress": "rho1 * addendum"}}
    (row,) = campaign(parameters=own, derived={"torque": "9.55e6*power/speed"}, formulas=mine).rows
    assert (row.parameters["torque"], row.value) == (pytest.approx(47_750), 9)


def test_formulas_rebuild_the_standards_root_stress_from_the_named_geometry():
    def by_function(tangential_force, root_chord):
        return {"root_stress": tangential_force / root_chord}

    written = {
        "beam": "6 * bending_arm * cos(load_angle) / (root_chord^2 * cos(pressure_angle))",
        "stub": "root_chord / bending_arm",
        "notch": "(1.2 + 0.13*stub) * (root_chord / (2*fillet_radius))^(1 / (1.21 + 2.3/stub))",
        "root_stress": "tangential_force / face_width * beam * notch",
    }
    formulas = {"written": written, "plain": {"root_stress": "tangential_force / root_chord"}}
    at_d = {"torque": "200 N*m", "position": "D"}
    found = campaign(parameters=at_d, formulas=formulas | {"function": by_function})
    rows = {row.model: row for row in found.rows}
    assert rows["written"].error == pytest.approx(0, abs=1e-7)
    assert rows["function"].value == rows["plain"].value
    assert "lewis" not in rows and not [w for w in found.warnings if w.startswith("written")]


def test_a_derived_parameter_cannot_use_the_geometry():
    with pytest.raises(crossfem.InputError, match="only a formula can use it"):
        campaign(derived={"tip_relief": "0.01 mm * contact_ratio"})


def test_the_pressures_and_contact_ratio_of_involute_geometry():
    for sizes, pressure, doubt in ((UNDERCUT, 1092.7, "undercut into"), (INTERNAL, 492.8, "short")):
        inputs = gears(*sizes)
        for model in (HERTZ, ISO):
            assert model.evaluate(inputs)["peak_pressure"] == pytest.approx(pressure, abs=0.05)
        assert doubt in PROBLEM.warnings(inputs)[0]
    tall = gears(2.0, 40, 55, 20, 100, **TALL)
    assert MEASURES["contact_ratio"](tall) == pytest.approx(2.049, abs=5e-4)
    shares = [HERTZ.evaluate(tall | {"position": at})["load_share"] for at in (0.01, 0.3, 0.5)]
    assert shares == [1 / 3, 1 / 2, 1 / 3]


def test_rack_criteria_still_needs_single_contact_on_whole_flanks():
    for change, cause in (({"teeth1": 14}, "undercut"), ({"pressure_angle": "13 deg"}, "under 2")):
        with pytest.raises(crossfem.InputError, match=cause):
            crossfem.solve("rack-criteria", **{"teeth1": 80, "teeth2": 80} | change)


@pytest.mark.parametrize("seed", range(12))
def test_the_drawn_teeth_mesh_as_the_law_of_gearing_says(seed):
    """The outlines' splines are good to 1e-6 modules, and the two sides are found apart."""
    draw, inputs = np.random.default_rng(seed), None
    while inputs is None:
        teeth, addendum = int(draw.integers(10, 40)), draw.uniform(0.8, 1.3)
        wheel = int(draw.integers(12, 90)) + teeth * (seed % 2)
        more = {"addendum": addendum, "dedendum": addendum + 0.3, "shift1": draw.uniform(-0.2, 0.4)}
        with suppress(ValueError):
            inputs = gears(1.0, teeth, (-1) ** seed * wheel, 10, 1, **more)
    inputs["position"], both = draw.uniform(0.05, 0.95), gears_of(inputs)
    drawing = both.drawing
    assert drawing.contact_ratio == pytest.approx(both.pair.contact_ratio, abs=1e-5)
    rho1, rho2 = MEASURES["rho1"](inputs), MEASURES["rho2"](inputs)
    bases = sum(both.teeth) / 2 * math.cos(inputs["pressure_angle"])
    assert math.hypot(rho1 + rho2, bases) == pytest.approx(abs(both.distance))
    pinion, roll = drawing.generated[0], drawing.roll_at(inputs["position"])
    point = pinion.point(pinion.length_at(math.hypot(rho1, drawing.base_radius)))
    place = complex(*drawing.placed(0, roll, point))
    assert drawing.nearest(1, roll, place) == pytest.approx(place, abs=1e-5)


@needs_gmsh
@pytest.mark.parametrize(
    ("sizes", "more"), [(UNDERCUT, {}), (INTERNAL, {}), ((2.0, 40, 55, 20, 100), TALL)]
)
def test_each_kind_of_tooth_follows_hertz_under_its_share_of_the_load(sizes, more):
    """Level 0 has 10 elements across the band, which puts the peak up to 1 % high."""
    inputs = gears(*sizes, **more)
    found, hertz = FEM.solve(inputs, 0).values, HERTZ.evaluate(inputs)
    expected = hertz["peak_pressure"] * math.sqrt(found["load_share"] / hertz["load_share"])
    assert found["peak_pressure"] == pytest.approx(expected, rel=0.012)


@needs_gmsh
def test_the_edge_of_an_undercut_gets_no_confident_peak():
    found = FEM.solve(gears(*UNDERCUT, position="A"), 0)
    assert "edge of an undercut" in found.unresolved["peak_pressure"]


@needs_gmsh
def test_like_gears_have_like_root_stresses_at_the_pitch_point():
    """Each is on its own mesh, which scatters by 0.4 %."""
    found = FEM.solve(gears(2.0, 20, 20, 20, 20), 0).values
    assert found["root_stress2"]() == pytest.approx(found["root_stress"], rel=0.008)


@needs_gmsh
@pytest.mark.parametrize(("rim", "solid"), [(1.5, 17_900), (4.0, 13_900)])
def test_stiffness_follows_the_rim_as_in_whole_solid_gears(rim, solid):
    """A separate program gave these in 3D. Its free ends yield more, by at most 1/(1 − ν²)."""
    found = FEM.solve(gears(*C14[0], **C14[1], rim_thickness=4.5 * rim), 0).values
    assert 1 < found["mesh_stiffness"]() / solid < 1 / 0.91
    line_load = 200e3 / (14 * 36 * math.cos(math.radians(20)))
    assert found["mesh_stiffness"]() * found["transmission_error"]() == pytest.approx(line_load)


@needs_gmsh
def test_the_standards_root_stress_is_judged_against_the_peak_of_the_cycle():
    """A sweep of single positions finds about 186 MPa near 0.57, so σ_F0 = 194.5 MPa is 5 % high.

    That sweep has steps of 0.02 and cut rims, which leave it good to 2 %.
    """
    sizes = {"module": 3, "teeth1": 20, "teeth2": 35, "face_width": 25, "torque": "150 N*m"}
    names = ["peak_pressure", "root_stress", "transmission_error_range", "error_over_cycle"]
    found = crossfem.run(
        {
            "problem": "spur-pair",
            "parameters": sizes | {"position": "cycle"},
            "formulas": {"flat": {"error_over_cycle": "0.01 mm", names[2]: "0.005 mm"}},
            "compare": {"quantities": names},
        },
        jobs=1,
    )
    rows = {(row.model, row.quantity): row for row in found.rows}
    root, swing = rows["iso-6336", "root_stress"], rows["flat", names[2]]
    assert root.value == pytest.approx(194.5, abs=0.05) and root.in_range
    assert root.reference == pytest.approx(186, rel=0.02) and root.reference_status == "ok"
    assert rows["hertz", "peak_pressure"].reference_status == "singular"
    curve = found.curve("error_over_cycle")
    assert np.ptp(curve["reference"]) == pytest.approx(swing.reference, rel=0.01)
    assert curve["reference"][0] == pytest.approx(curve["reference"][-1])


def test_isos_mean_stiffness_is_not_judged_on_relieved_teeth():
    point = gears(*C14[0], **C14[1], position="cycle")
    assert "mesh_stiffness" not in ISO.unlike_reference(point)
    assert "relief" in ISO.unlike_reference(point | {"tip_relief": 0.04})["mesh_stiffness"]


@pytest.mark.parametrize(("teeth", "blamed"), [(12, "undercut"), (20, "tip_relief")])
def test_a_singular_pressure_is_blamed_on_a_tip_alone_only_with_no_undercut(teeth, blamed):
    point = gears(3, teeth, 30, 20, 60)
    singular = {"model": "mine", "quantity": "peak_pressure", "reference_status": "singular"}
    rows = [SimpleNamespace(parameters=point | {"position": p}, **singular) for p in "ABCDE"]
    assert blamed in PROBLEM.findings(rows)[0]
