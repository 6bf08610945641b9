"""flex-cup as a user meets it."""

import math
from functools import cache

import numpy as np
import pytest

import crossfem
from crossfem.fem.solving import banded
from crossfem.validation.problems.flex_cup import PROBLEM

NAMES = "radius", "wall", "length", "ring_thickness", "ring_width", "fillet", "deflection", "torque"
SMALL = dict(zip(NAMES, (40, 0.5, 60, 0.8, 12, 0.6, 0.4, 1e5), strict=True))
LARGE = dict(zip(NAMES, (500, 10, 700, 14, 100, 12, 2.5, 3e8), strict=True))
DEFAULTS = {"mesh_half_angle": 0.0, "diaphragm": "ideal", "E1": 2.1e5, "nu1": 0.3}
SECTION_VALUES = [q.name for q in PROBLEM.quantities[:6]] + ["torque_shear"]


@cache
def estimates(model, **point):
    return crossfem.solve("flex-cup", model=model, **point | {"torque": f"{point['torque']} N*mm"})


def on_level(model, level, **change):
    solution = PROBLEM.model(model).solve(SMALL | DEFAULTS | change, level)
    return {name: v() if callable(v) else v for name, v in solution.values.items()}


# Stored section values, from scripts that are not kept here: of shell theory to six digits, and of
# a harmonic model with 16 elements through the wall, good to 0.1 %. Last comes its fillet stress.
EXAMPLES = [
    (
        SMALL,
        (0.0224722, 19.6678, 65.4962, 0.842187, 21.522, 41.6438, 19.8944),
        (0.0219929, 19.8691, 65.6601, 0.829773, 21.4652, 41.8945, 19.8936),
        24.5586,
    ),
    (
        SMALL | {"fillet": 0},
        (0.0224722, 19.6678, 65.4962, 0.842187, 21.1662, 41.847, 19.8944),
        (0.0218951, 19.8701, 65.566, 0.814289, 20.5122, 41.9036, 19.8936),
        None,
    ),
    (
        LARGE,
        (0.04379, 16.1538, 44.8468, 225.945, 14.8409, 33.0566, 19.0986),
        (0.0432225, 16.2912, 44.8922, 215.759, 14.3621, 33.087, 19.0967),
        16.0678,
    ),
    (
        LARGE | {"fillet": 0},
        (0.04379, 16.1538, 44.8468, 225.945, 14.5078, 33.3323, 19.0986),
        (0.0429471, 16.2908, 44.8583, 216.059, 13.8434, 33.2922, 19.0967),
        None,
    ),
]


@pytest.mark.parametrize(("point", "by_formula", "by_fe", "fillet_stress"), EXAMPLES)
def test_worked_examples(point, by_formula, by_fe, fillet_stress):
    formula, fe = estimates("ring-shell", **point), estimates("fem-harmonic", **point)
    assert [formula[name].value for name in SECTION_VALUES] == pytest.approx(by_formula, rel=1e-5)
    assert [fe[name].value for name in SECTION_VALUES] == pytest.approx(by_fe, rel=1e-3)
    assert {fe[name].status for name in SECTION_VALUES} == {"ok"}
    if fillet_stress:
        assert abs(fe["fillet_stress"].value - fillet_stress) < fe["fillet_stress"].uncertainty
    else:
        assert fe["fillet_stress"].status == fe["peak_von_mises"].status == "singular"


def test_torque_alone_peaks_in_the_fillet():
    peak = on_level("fem-harmonic", 2, deflection=0)["peak_von_mises"]
    assert peak == pytest.approx(math.sqrt(3) * 23.5928, rel=2e-3)  # that model's peak shear


def test_a_real_diaphragm_needs_more_pressure():
    ideal, real = (on_level("fem-harmonic", 0, diaphragm=kind) for kind in ("ideal", "real"))
    assert real["generator_pressure"] / ideal["generator_pressure"] == pytest.approx(
        1.044, abs=1e-3
    )


def test_the_diaphragm_tends_to_a_kirchhoff_plate_as_it_thins():
    """Shell theory's error at a junction falls as √(wall/radius), so a quarter wall halves it."""
    errors = []
    for wall in (0.5, 0.125):
        change = {"wall": wall, "ring_thickness": 1.6 * wall, "torque": 0, "diaphragm": "real"}
        plate = PROBLEM.model("annular-plate").evaluate(SMALL | DEFAULTS | change)
        solid = on_level("fem-harmonic", 1, **change)
        errors.append(1 - plate["diaphragm_stress"] / solid["diaphragm_stress"])
    assert 0 < errors[1] < 0.6 * errors[0] < 0.03


def test_torque_alone_shears_the_diaphragm_as_statics_demands():
    """τ = T/(2πr²h) is exact in a disc, here a wall outside the clamp."""
    found = on_level("fem-harmonic", 1, deflection=0, diaphragm="real")["diaphragm_stress"]
    assert found == pytest.approx(math.sqrt(3) * 1e5 / (2 * math.pi * 20.5**2 * 0.5), rel=1e-3)


@pytest.mark.parametrize(
    ("change", "cause"),
    [({}, "diaphragm=real"), ({"diaphragm": "real", "wall": 9, "ring_thickness": 9}, "so thick")],
)
def test_a_diaphragm_with_nothing_to_read_says_why(change, cause):
    found = crossfem.solve("flex-cup", quantities=["diaphragm_stress"], **change)
    assert found["diaphragm_stress"].value is None and cause in found["diaphragm_stress"].note


def test_a_fillet_smaller_than_the_step_raises_the_stress_without_a_jump():
    over, under, small = (
        on_level("fem-harmonic", 0, fillet=fillet, torque=0) for fillet in (0.301, 0.299, 0.1)
    )
    assert under == pytest.approx(over, rel=2e-3)  # The fillets differ by 0.7 %.
    assert small["fillet_stress"] > 1.25 * under["fillet_stress"]
    assert 0.814289 < small["junction_moment"] < 0.829773  # the sharp and the filleted example


@pytest.mark.parametrize(
    ("model", "point"),
    [("fem-3d", LARGE), pytest.param("calculix", SMALL, marks=pytest.mark.needs("ccx"))],
)
def test_bricks_agree_with_harmonics_within_their_error_bars(model, point):
    for name, harmonic in estimates("fem-harmonic", **point).items():
        solid = estimates(model, **point)[name]
        assert solid.status == "ok"
        assert abs(solid.value - harmonic.value) <= solid.uncertainty + harmonic.uncertainty
        assert solid.value == pytest.approx(harmonic.value, rel=0.015)


@pytest.mark.parametrize(
    "model", ["fem-3d", pytest.param("calculix", marks=pytest.mark.needs("ccx"))]
)
def test_bricks_agree_on_mesh_zones_and_a_real_diaphragm(model):
    """The zones' load is a series in one and nodal forces in the other. 1 % suits these meshes."""
    change = {"mesh_half_angle": 0.6, "diaphragm": "real"}
    assert on_level(model, 1, **change) == pytest.approx(
        on_level("fem-harmonic", 1, **change), rel=0.01
    )


@pytest.mark.needs("ccx")
def test_the_deck_carries_the_real_loads():
    from crossfem.fem.witnesses import ccx

    deck = PROBLEM.model("calculix").solve(SMALL | DEFAULTS, 0).deck()
    wave_motions, _, _, twist_stresses = ccx.printed(deck)
    assert wave_motions[:, 1].max() == pytest.approx(0.4 * 72 / 66, rel=0.02)  # a cone's open end
    shears = np.hypot(*twist_stresses[:, 6:].T)
    assert np.isclose(shears, 19.89, rtol=0.01).mean() > 1 / 3  # T/(2πR²h) all along the shell


def test_fields_hold_the_whole_cup():
    solution = PROBLEM.model("fem-harmonic").solve(SMALL | DEFAULTS, 0)
    mesh = solution.fields()
    assert mesh.cells[0].type == "hexahedron27"
    assert mesh.points.min(axis=0) == pytest.approx([-40.55, -40.55, 0])
    outward = (mesh.point_data["displacement"] * mesh.points)[:, :2].sum(axis=1) / 40
    assert np.abs(outward).max() == pytest.approx(0.4 * 72 / 66, rel=0.03)  # a cone's open end
    peak = solution.values["peak_von_mises"]()
    assert mesh.point_data["von_mises"].max() == pytest.approx(peak, rel=0.01)  # planes 7.5° apart


def test_torque_and_deflection_sweeps_reuse_one_solve(monkeypatch):
    first = on_level("fem-harmonic", 0)
    monkeypatch.delattr(banded, "cholesky_banded")
    doubled = on_level("fem-harmonic", 0, deflection=0.8, torque=2e5)
    assert doubled == pytest.approx({name: 2 * value for name, value in first.items()}, rel=1e-12)


@pytest.mark.parametrize(
    "odd",
    [
        {"deflection": 0, "torque": 0},
        {"torque": -1e5, "mesh_half_angle": math.pi / 2},
        {"ring_thickness": 0.5},
        {"fillet": 0.30001},
        {"fillet": 0.29999},
        {"fillet": 500},
        {"length": 2.2},
        {"length": 2000},
        {"ring_width": 0.05},
        {"wall": 20, "ring_thickness": 30, "fillet": 12, "length": 100, "diaphragm": "real"},
        {"nu1": 0.499},
    ],
)
def test_odd_cups_solve_and_draw(odd):
    point = SMALL | DEFAULTS | odd
    PROBLEM.check(point)
    coarse, fine = (on_level("fem-harmonic", level, **odd) for level in (0, 1))
    assert coarse["generator_pressure"] == pytest.approx(fine["generator_pressure"], rel=5e-3)
    formula = PROBLEM.model("ring-shell")
    assert all(map(math.isfinite, [*fine.values(), *formula.evaluate(point).values()]))
    drawn = {picture.title for picture in PROBLEM.model("fem-harmonic").solve(point, 0).pictures()}
    assert {curve.title for curve in formula.pictures(point)} < drawn


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"wall": 1.0, "ring_thickness": 1.6}, ""),
        ({"wall": 2.0, "ring_thickness": 2.0}, "under 40 walls"),
        ({"ring_width": 1.0}, "stout"),
        ({"length": 15.0}, "short"),
        ({"length": 400.0}, "long"),
    ],
)
def test_shell_theory_knows_its_range(change, cause):
    said = PROBLEM.model("ring-shell").out_of_range(SMALL | DEFAULTS | change)
    assert cause in said and bool(said) == bool(cause)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"fillet": 0.001}, "too small to be meshed"),
        ({"fillet": 5000}, "fillet does not fit"),
        ({"length": 1}, "too short"),
        ({"ring_thickness": 0.4}, "thinner than the wall"),
        ({"wall": 0.001}, "thousandth"),
        ({"mesh_half_angle": "1 deg"}, "at least 5"),
    ],
)
def test_impossible_cups_are_refused_with_the_cause(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("flex-cup", **change)


def test_large_deflection_warns():
    assert not PROBLEM.warnings(SMALL | DEFAULTS)
    assert "linear theory" in PROBLEM.warnings(SMALL | DEFAULTS | {"deflection": 4})[0]


def test_the_report_says_what_the_edge_effect_adds(tmp_path):
    fixed = {name: SMALL[name] for name in ("radius", "length", "ring_width", "deflection")}
    campaign = {
        "problem": "flex-cup",
        "parameters": fixed | {"torque": "100 N*m"},
        "sweep": {"wall": [0.5, 2]},
        "derived": {"ring_thickness": "1.6 * wall", "fillet": "1.2 * wall"},
    }
    edge, thick, ring = crossfem.run(campaign, out=tmp_path, jobs=1).findings
    assert "11.6 against 21.5 MPa" in edge and float(edge.split("within ")[1].split()[0]) < 2
    assert "7 % off at 20" in thick
    assert "ring alone" in ring
