"""CalculiX against our own finite elements. The two share meshes, but no element or solver."""

import math

import pytest

import crossfem
from crossfem.fem.witnesses import ccx
from crossfem.validation.catalogue import find_problem
from crossfem.validation.cli import main

AGREEMENT = 0.015  # what the docs promise
STEEL = {"E1": 210e3, "E2": 210e3, "nu1": 0.3, "nu2": 0.3}
FLAT = math.inf
ROLLER = STEEL | {"radius1": 50.0, "radius2": FLAT, "load": 5e4, "length": 100.0}
BALL = STEEL | {"radius1x": 10.0, "radius1y": 10.0, "radius2x": FLAT, "radius2y": FLAT}
GEAR = STEEL | {"radius1": 37.62, "radius2": 56.43, "face_width": 150.0, "load": 4e4}


@pytest.mark.needs("ccx")
def test_line_contact_agrees_within_the_error_bars():
    ours = crossfem.solve("line-contact")
    theirs = crossfem.solve("line-contact", model="calculix")
    assert set(theirs) == {"peak_pressure", "half_width"}
    for name, estimate in theirs.items():
        spread = estimate.uncertainty + ours[name].uncertainty
        assert estimate.status == "ok"
        assert abs(estimate.value - ours[name].value) <= spread < AGREEMENT * estimate.value


@pytest.mark.needs("ccx")
@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("line-contact", ROLLER | {"E2": 70e3, "load": 5e5}),
        ("line-contact", ROLLER | {"E1": math.inf, "radius2": -80.0}),
        ("line-contact", ROLLER | {"radius1": FLAT, "radius2": 50.0, "depth1": 0.5}),
        ("point-contact", BALL | {"angle": 0.0, "load": 500.0}),
        ("point-contact", BALL | {"radius1y": 100.0, "angle": 0.0, "load": 500.0}),
        ("crossed-teeth", GEAR | {"angle": 0.0079, "tilt": 0.0, "crowning": 0.0}),
    ],
    ids=["unlike materials", "rigid in a seat", "thin layer", "ball", "ellipse", "turned teeth"],
)
def test_it_agrees_on_one_mesh(name, point):
    problem = find_problem(name)
    theirs = problem.model("calculix").solve(point, 1)
    ours = problem.model(problem.reference).solve(point, 2).values
    assert not theirs.invalid
    assert theirs.values == pytest.approx({q: ours[q] for q in theirs.values}, rel=AGREEMENT)
    assert ("CPE8R" if name == "line-contact" else "C3D20R") in theirs.deck()


@pytest.mark.needs("ccx")
def test_a_deck_that_ccx_rejects_raises_with_its_reason():
    with pytest.raises(ccx.CalculixError, match=r"CalculiX stopped: .*NOWHERE"):
        ccx.run("*NODE\n1,0,0,0\n*BOUNDARY\nNOWHERE,1\n")


def test_a_missing_ccx_is_bad_input_that_says_how_to_install_it(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["solve", "line-contact", "--model", "calculix"]) == 2
    assert "calculix-ccx" in capsys.readouterr().err
