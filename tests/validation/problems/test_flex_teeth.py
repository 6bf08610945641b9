"""flex-teeth against another model's values, bounds from energy, statics and flex-cup."""

import math
import random

import numpy as np
import pytest

import crossfem
from crossfem.fem.assembly import Assembly, Body, Support, Traction
from crossfem.fem.mechanics.kinematics import Antiplane
from crossfem.fem.mechanics.materials import Elastic
from crossfem.fem.models.flexspline.teeth import twist_factor
from crossfem.fem.probes.stress import free_edge_stress
from crossfem.fem.solving.equilibrium import solve
from crossfem.meshes.generate.graded import grid
from crossfem.validation.problems import flex_cup
from crossfem.validation.problems.flex_teeth import PROBLEM
from crossfem.validation.problems.flex_teeth.design import cup_point, rim_of

RIM = {
    "module": 0.4, "teeth": 200, "shift": 2.625, "pressure_angle": math.radians(20),
    "tool_tip_radius": 0.38, "dedendum": 1.25, "thickness": 0.8, "deflection": 0.4, "torque": 1e5,
    "fatigue_limit": 500.0, "E1": 2.1e5, "nu1": 0.3,
}  # fmt: skip
CUP = {"length": 60.0, "wall": 0.5, "ring_width": 12.0, "fillet": 0.6}
FACTORS = "stiffening", "concentration", "shear_concentration"
# From a separate model in scikit-fem, which is not kept here. Each is good to 0.2 %.
WORKED = {
    1: ((1.743, 2.071, 1.878), (1.793, 1.703, 1.646), (1.904, 1.450, 1.489)),
    1.5: ((1.451, 2.348, 2.020), (1.480, 1.930, 1.773), (1.544, 1.645, 1.608)),
    2: ((1.309, 2.526, 2.103), (1.329, 2.089, 1.848), (1.373, 1.801, 1.681)),
    3: ((1.183, 2.712, 2.190), (1.196, 2.266, 1.927), (1.222, 1.992, 1.758)),
    4: ((1.129, 2.794, 2.231), (1.138, 2.350, 1.964), (1.157, 2.089, 1.795)),
}


def on_level(level, model="fem-plane", **change):
    values = PROBLEM.model(model).solve(RIM | change, level).values
    return {name: value() if callable(value) else value for name, value in values.items()}


def test_antiplane_shear_doubles_at_a_hole():
    """u = γ(r + 1/r) cos φ is exact round a free hole, and its traction loads the outer edge."""
    polar = grid(np.geomspace(1, 3, 9), np.linspace(0, math.pi / 2, 13))
    r, angle = polar.points.T
    mesh = polar.moved(r[:, None] * np.column_stack([np.cos(angle), np.sin(angle)]))
    mesh = mesh.with_groups(hole=r == 1, edge=r == r.max(), middle=angle == angle.max())
    load = Traction("edge", lambda places, normals: (1 - 1 / 9) * normals[:, :1])
    body = Body("plate", mesh, Elastic(7e4, 0.45), (Support("middle"),), (load,))
    places, shear = free_edge_stress(solve(Assembly(Antiplane(), (body,))), "plate", "hole")
    assert np.abs(shear) == pytest.approx(2 * places[:, 1], abs=1e-3)


@pytest.mark.parametrize("modules", WORKED)
def test_worked_factors(modules):
    for radius, factors in zip((0.1, 0.2, 0.38), WORKED[modules], strict=True):
        found = on_level(2, thickness=0.4 * modules, tool_tip_radius=radius)
        assert [found[name] for name in FACTORS] == pytest.approx(factors, rel=2e-3)


def test_the_example_and_its_formulas():
    found = crossfem.solve("flex-teeth", accuracy="0.2%")
    assert {one.status for one in found.values()} == {"ok"}
    stresses = [found[name].value for name in ("root_stress", "root_shear", "fatigue_margin")]
    assert stresses == pytest.approx([154.6, 20.74, 3.21], rel=1e-3)  # that model's
    smooth = PROBLEM.model("smooth").evaluate(RIM)["root_stress"]
    assert smooth == pytest.approx(3 * 2.1e5 * 0.8 * 0.4 / (2 * 40.15**2))
    assert PROBLEM.model("handbook").evaluate(RIM)["root_stress"] == pytest.approx(2.66 * smooth)


@pytest.mark.parametrize("seed", range(5))
def test_any_rim_is_stiffer_than_its_ring_and_the_same_at_any_size(seed):
    """Added metal can only stiffen, and never beyond a ring that is solid up to the tips."""
    rng = random.Random(seed)
    teeth, modules = rng.randrange(41, 400, 2), 10 ** rng.uniform(-0.4, 0.9)
    shape = {"teeth": teeth, "shift": rng.uniform(0, 0.015) * teeth}
    shape["tool_tip_radius"] = rng.uniform(0.1, 0.38)
    small, large = (
        shape | {"module": module, "thickness": modules * module} for module in (0.4, 7.0)
    )
    PROBLEM.check(RIM | small)
    first, second = on_level(0, **small), on_level(0, **large, E1=7e4)
    assert 1 < first["stiffening"] < (1 + 2.25 / modules) ** 3
    for name in FACTORS:
        assert first[name] == pytest.approx(second[name], rel=1e-5)


def test_plain_scikit_fem_agrees():
    assert on_level(0, "scikit-fem") == pytest.approx(on_level(0), rel=1e-7)


def test_a_wide_rim_bears_the_hoop_force_of_its_curled_edge():
    """At the free edge of a long bent tube it is ν/√(3(1 − ν²)) of the bending (Lamb, 1891).

    The tolerance is for the coning, which is only nearly straight, and the ring's own curvature.
    """
    wide = CUP | {"length": 100.0, "ring_width": 30.0, "wall": 0.8}
    raised = on_level(0, **wide)["root_stress"] / on_level(0)["root_stress"]
    assert raised == pytest.approx(130 / 115 * (1 + 0.3 / math.sqrt(3 * 0.91)), rel=0.05)


def test_a_thick_rim_twists_with_the_factor_of_even_shear():
    """The teeth are 2 % of this rim's depth, so the twist is nearly an even shear to them."""
    thick = {"teeth": 2000, "shift": 0, "thickness": 40.0}
    even = on_level(0, **thick)["shear_concentration"]
    assert 1 < twist_factor(rim_of(RIM | thick), 0) / even < 1.05


def test_a_short_cup_twists_its_rim():
    """A cone of slope ψ twists by 3ψ/2R. The narrow rim's edges relieve that by some percent."""
    short = CUP | {"length": 6.0, "ring_width": 6.0}
    shear = 2.1e5 / 2.6 * 0.8 * 1.5 * (0.4 / 9) / 40.15 * twist_factor(rim_of(RIM), 0)
    assert on_level(0, **short)["root_stress"] == pytest.approx(math.sqrt(3) * shear, rel=0.05)


def test_the_diaphragms_margin_is_that_of_flex_cup():
    found = on_level(0, torque=0, **CUP)
    point = cup_point(RIM | CUP | {"torque": 0}, found["stiffening"])
    diaphragm = flex_cup.PROBLEM.model("fem-harmonic").solve(point, 0).values["diaphragm_stress"]
    assert found["diaphragm_margin"] == pytest.approx(500 / diaphragm())


def test_under_torque_alone_the_diaphragms_margin_follows_from_statics():
    shear = 1e5 / (2 * math.pi * 20.5**2 * 0.5)
    exact = 500 / math.sqrt(3) / (shear / 2)
    formula = PROBLEM.model("smooth").evaluate(RIM | CUP | {"deflection": 0})
    assert formula["diaphragm_margin"] == pytest.approx(exact)
    assert on_level(0, deflection=0, **CUP)["diaphragm_margin"] == pytest.approx(exact, rel=1e-3)


def test_an_unloaded_wheel_has_factors_but_no_margin():
    found = PROBLEM.model("fem-plane").solve(RIM | CUP | {"torque": 0, "deflection": 0}, 0)
    assert found.values["root_stress"] == 0 and found.values["stiffening"] > 1
    assert sorted(found.unresolved) == ["diaphragm_margin", "fatigue_margin", "junction_margin"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"thickness": 0.05}, "a quarter of the module"),
        ({"thickness": 30}, "40 % of the root radius"),
        ({"shift": 8}, "come to a point"),
        ({"shift": 30, "teeth": 21}, "come to a point"),
        ({"shift": -1, "teeth": 21}, "undercut"),
        ({"shift": 1.25, "tool_tip_radius": 0}, "corner in the root"),
        ({"tool_tip_radius": 0.6}, "does not fit on the tool"),
        ({"length": 60}, "Give wall, ring_width and fillet"),
        (CUP | {"wall": 1}, "would cut the shell"),
        (CUP | {"length": 2}, "too short"),
        ({"E": "rigid"}, "cannot be rigid"),
    ],
)
def test_impossible_wheels_are_refused_with_the_cause(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("flex-teeth", **change)
