"""The built-in parts: their formulas as published, and the findings that the docs state."""

import math

import pytest

import crossfem
from crossfem.validation.catalogue import campaign_files, find_problem, problem_folder

PARTS = ("plate-with-hole", "shouldered-shaft", "press-fit", "lug")
needs_gmsh = pytest.mark.needs("gmsh")


def formula(part, model, **parameters):
    return {name: own.value for name, own in crossfem.solve(part, model, **parameters).items()}


@pytest.mark.parametrize("name", PARTS)
def test_it_is_a_part_file_and_a_campaign_and_says_where_its_formulas_came_from(name):
    files = {file.name for file in problem_folder(name).iterdir()}
    assert files == {"part.toml", "equations.toml", f"{name}.toml"}
    assert name in campaign_files()
    problem = find_problem(name)
    sources = [own.source for own in problem.models if isinstance(own, crossfem.Formula)]
    assert problem.caveats and any("second-hand" in source for source in sources)


@needs_gmsh
@pytest.mark.parametrize("h_over_r", [1.5, 3])
def test_roarks_shoulder_fits_end_at_one(h_over_r):
    # The published coefficients sum to 1 for 2h/D = 1, within their rounding, so a mistyped
    # one shows. Here 2h/D is 0.999.
    found = formula("shouldered-shaft", "roark", d=0.1, D=100, r=49.95 / h_over_r)
    assert found and all(value == pytest.approx(1, abs=0.005) for value in found.values())


@needs_gmsh
def test_petersons_torsion_by_hand():
    # With h/r = 4 the four published coefficients are these, and 2h/D is a third.
    found = formula("shouldered-shaft", "peterson", d=20, D=30, r=1.25)
    assert found["kt_torsion"] == pytest.approx(2.171 - 2.163 / 3 + 1.391 / 9 - 0.375 / 27)


@needs_gmsh
def test_the_plate_meets_howland():
    # Howland (1930) gives 4.32 on the gross stress at half the width. Later series give 4.35.
    # Both are recalled.
    kt = crossfem.solve("plate-with-hole", d=50, width=100)["kt"]
    assert 2 * kt.value == pytest.approx(4.35, abs=0.01)
    assert kt.place == pytest.approx((25, 0), abs=0.5)


@needs_gmsh
def test_the_shaft_meets_tiptons_fits_and_not_roarks():
    # Tipton, Sorem and Rolovic (1996) fitted FE results. Their formulas are recalled here, and
    # 3 % allows for the fit.
    ratio, fillet = 1.5, 0.1
    root = math.sqrt(
        (3.43 - 3.41 * ratio**2 + 0.0232 * ratio**4) / (1 - 8.85 * ratio**2 - 0.078 * ratio**4)
    )
    tension = 0.493 + 0.48 * ratio**-2.43 + fillet**-0.48 * root
    root = math.sqrt(
        (-0.14 - 0.363 * ratio**2 + 0.503 * ratio**4) / (1 - 2.39 * ratio**2 + 3.368 * ratio**4)
    )
    bending = 0.632 + 0.377 * ratio**-4.4 + fillet**-0.5 * root
    found = crossfem.solve("shouldered-shaft", d=20, D=30, r=2)
    assert found["kt_tension"].value == pytest.approx(tension, rel=0.03)
    assert found["kt_bending"].value == pytest.approx(bending, rel=0.03)
    assert formula("shouldered-shaft", "roark")["kt_tension"] < 0.9 * found["kt_tension"].value


@needs_gmsh
def test_lame_holds_in_mid_hub_and_misses_the_edge():
    results = crossfem.run("press-fit", jobs=1)
    results.assert_expected()
    edge = {row.parameters["r"]: row for row in results.rows if row.quantity == "edge_pressure"}
    assert edge[0].verdict == "singular"
    # Lamé by hand: 210000 × 0.04 / 80 × (1 − 1/4). The docs say 11 times as much.
    assert edge[2].value == pytest.approx(78.75)
    assert edge[2].reference / 78.75 == pytest.approx(11, abs=0.5)


@needs_gmsh
def test_clearance_uses_up_the_margin_of_a_narrow_lug():
    lug = {"d": 20, "width": 20 / 0.7, "head": 20 / 0.7, "load": "10 kN"}
    fit = formula("lug", "frocht-hill", **lug)["kt"]
    close, loose = (crossfem.solve("lug", clearance=c, **lug)["kt"].value for c in (0.02, 0.2))
    # These are the docs' figures, within the campaign's accuracy of 1 %.
    assert (fit / close, fit / loose) == pytest.approx((1.077, 1.0), abs=0.01)


@pytest.mark.parametrize(
    ("name", "wrong", "rule"),
    [
        ("press-fit", {"interference": -0.01}, "interference > 0"),
        ("plate-with-hole", {"d": 120}, "width > d"),
        ("shouldered-shaft", {"D": 15}, "D > d"),
        ("lug", {"clearance": -0.01}, "clearance >= 0"),
    ],
)
def test_dimensions_that_make_no_such_part_are_refused(name, wrong, rule):
    with pytest.raises(crossfem.InputError, match=f"requires {rule}, but has"):
        crossfem.solve(name, **wrong)
