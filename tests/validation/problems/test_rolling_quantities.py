"""The orthogonal shear, the approach of line contacts, and a patch that a shoulder cuts off."""

import math

import numpy as np
import pytest

import crossfem
from crossfem.analytic.rolling import orthogonal_shear
from crossfem.fem.models.contact import point_contact
from crossfem.fem.models.contact.pair import MeshedPair
from crossfem.fem.probes.grid_readings import extent
from crossfem.fem.solving.sizing import on_level
from crossfem.validation.errors import InputError

STEEL = {"E1": 210e3, "nu1": 0.3, "E2": 210e3, "nu2": 0.3}
GROOVE = {"radius1x": 5.0, "radius1y": 5.0, "radius2x": -5.2, "radius2y": 20.0, "angle": 0.0}
GROOVE |= {"load": 500.0, "depth2": 5.0, **STEEL}
BOTH = ["orthogonal_shear", "approach"]


def rows(problem, quantities, **parameters):
    compare = {"models": ["hertz"], "quantities": quantities, "accuracy": "2%"}
    campaign = {"problem": problem, "parameters": parameters, "compare": compare}
    return {row.quantity: row for row in crossfem.run(campaign, jobs=1).rows}


@pytest.mark.parametrize("aspect", np.random.default_rng(1).uniform(0.2, 3, 3).tolist())
def test_lundberg_and_palmgrens_shear_is_the_sum_of_boussinesqs_point_loads(aspect):
    # Johnson, eq. 3.21, summed over an ellipse. The grid of places finds the peak to 0.3 %.
    radii, turns = np.meshgrid((np.arange(60) + 0.5) / 60, np.arange(120) * math.pi / 60)
    forces = (np.sqrt(1 - radii**2) * radii).ravel() * aspect * math.pi / 3600
    xs, ys = (aspect * radii * np.cos(turns)).ravel(), (radii * np.sin(turns)).ravel()
    x = aspect * np.linspace(0.7, 0.95, 11)[:, None, None]
    z = min(aspect, 1) * np.linspace(0.25, 0.65, 17)[:, None]
    shear = 1.5 / math.pi * (x - xs) * z**2 / ((x - xs) ** 2 + ys**2 + z**2) ** 2.5 @ forces
    assert orthogonal_shear(1, aspect) == pytest.approx(shear.max(), rel=3e-3)


@pytest.mark.parametrize(
    ("problem", "parameters"),
    [
        ("line-contact", {"radius1": 50, "radius2": 30, "load": 5e3, "length": 100}),
        ("point-contact", {"radius1x": 10, "radius1y": 30, "radius2x": "flat", "load": 20}),
    ],
)
def test_a_small_contact_has_hertzs_values_within_the_error_bars(problem, parameters):
    flat = {"radius2y": "flat"} if problem == "point-contact" else {}
    for row in rows(problem, BOTH, **parameters, **flat).values():
        assert row.reference_status == "ok"
        assert abs(row.error) <= row.error_uncertainty + 1e-3  # The bodies' finite size adds 0.1 %.


def test_crossed_teeth_have_the_ellipses_shear_but_other_supports():
    teeth = {"radius1": 37.62, "radius2": 56.43, "face_width": 150, "load": 4e4}
    found = rows("crossed-teeth", BOTH, **teeth, angle="50 mrad")
    assert abs(found["orthogonal_shear"].error) < 0.01  # As the pressure, on these finite bodies.
    assert "distant points" in found["approach"].note


def test_the_approach_of_an_endless_block_is_singular_in_the_plane():
    (row,) = rows(
        "line-contact", ["approach"], radius1=5, radius2="flat", load=1, length=1
    ).values()
    assert row.reference_status == "singular"


def test_they_are_given_only_on_request():
    assert set(BOTH).isdisjoint(crossfem.solve("line-contact", "hertz"))
    named = crossfem.solve("line-contact", "hertz", quantities=["peak_pressure", BOTH[0]])
    assert list(named) == ["peak_pressure", BOTH[0]]
    with pytest.raises(crossfem.InputError, match="orthogonal_shear"):
        crossfem.solve("line-contact", "hertz", quantities="orthogonal")
    found = crossfem.find("line-contact", "orthogonal_shear = 250", "hertz", load="1kN..500kN")
    assert found.estimates["peak_pressure"].value == pytest.approx(1000, rel=1e-3)


@pytest.mark.parametrize(
    "changes",
    [{"shoulder_x": 0.8}, {"shoulder_x": 0.25, "radius2x": math.inf, "radius2y": -6.0}],
    ids=["along", "across"],
)
def test_a_shoulder_acts_as_on_whole_meshes(changes):
    # The tolerances are twice what the next level changes on these whole meshes.
    pair = point_contact.pair_of(GROOVE | changes)
    fitted, whole = (model.patch(on_level(model, 1, False)) for model in (pair, MeshedPair(pair)))
    assert fitted.pressure[0, 0] == pytest.approx(whole.pressure[0, 0], rel=0.008)
    assert fitted.state.motions["body1"] == pytest.approx(whole.state.motions["body1"], rel=0.03)
    assert extent(fitted, 0).high == pytest.approx(extent(whole, 0).high, rel=0.02)


def test_a_loaded_shoulder_is_singular_and_a_distant_one_is_not_felt():
    found = point_contact.solve(GROOVE | {"shoulder_x": 0.8, "depth2": math.inf}, 2)
    cut = found.values
    assert found.unresolved["approach"].endswith("Give depth2")
    assert cut["peak_pressure"] == cut["max_shear"] == math.inf
    assert cut["semi_major"] == 0.8
    clear, none = (point_contact.solve(GROOVE | own, 1) for own in ({"shoulder_x": 4.0}, {}))
    difference = clear.values["peak_pressure"] - none.values["peak_pressure"]
    assert abs(difference) < none.floors["peak_pressure"]


@pytest.mark.parametrize(
    ("surface", "axis"),
    [
        ({}, 1),
        ({"radius2x": 20.0, "radius2y": -5.2, "angle": 0.3}, 0),
        ({"radius2x": math.inf, "radius2y": math.inf, "radius1x": 9.0}, 1),
        ({"radius2x": math.inf, "radius2y": math.inf, "radius1x": 9.0, "angle": math.pi / 2}, 0),
    ],
)
def test_the_shoulder_follows_body_2s_own_axis(surface, axis):
    axes = point_contact.pair_of(GROOVE | surface | {"shoulder_x": 1.0}).axes
    assert [own.ends for own in axes] == [axis == 0, axis == 1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"shoulder_x": 6}, "cannot reach"), ({"radius1y": 4, "angle": "5 deg"}, "at a slant")],
)
def test_an_impossible_shoulder_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        crossfem.solve("point-contact", "hertz", **GROOVE | {"shoulder_x": 1} | changes)
