"""Nothing that a user asks of a built-in problem is passed over in silence."""

import json

import pytest

import crossfem
from crossfem.validation.catalogue import campaign_files, find_problem, problem_names
from crossfem.validation.cli import main
from crossfem.validation.inputs.campaigns.load import load_campaign
from crossfem.validation.inputs.campaigns.one_line import check_campaign, point_campaign

RACK = "pi*module/4 - 0.38*h"
READINGS = {"readings": "60; 90; 120", "gauges": 3}
UNUSED = [  # a problem, a choice, and two values of a parameter that it makes idle
    ("flex-ring", {"generator": "cam"}, "angle", ("10 deg", "20 deg")),
    ("flex-ring", {"generator": "waves"}, "E2", ("70 GPa", "rigid")),
    ("flex-cup", {}, "nu2", (0.1, 0.4)),
    ("flex-cup", {"torque": 0}, "mesh_half_angle", (0, "20 deg")),
    ("flex-cup", {"ring_thickness": 0.5}, "fillet", (0, 1)),
    ("line-contact", {"E2": "rigid"}, "nu2", (0.1, 0.4)),
    ("line-contact", {"E2": "rigid"}, "depth2", (10, 20)),
    ("crossed-teeth", {"E1": "rigid"}, "nu1", (0.1, 0.4)),
    ("coupling", {"wedge_angle": 0}, "land_half_width", (0, 1)),
    ("coupling", {"wedge_angle": 0}, "corner_radius", (0, 1)),
    ("coupling", {}, "support", ("root", "back")),
    ("relieved-contact", {"shape": "quartic"}, "flat_half_length", (2, 5)),
    ("rack-criteria", {"rack": "sine"}, "dedendum", (1.3, 1.4)),
    ("rack-criteria", {"rack": RACK}, "pressure_angle", ("15 deg", "25 deg")),
    ("fillet-gauges", {"noise": 0}, "seed", (2, 3)),
    ("fillet-gauges", READINGS, "load_slope", (0.1, 0.2)),
    ("fillet-gauges", READINGS | {"teeth": 30}, "neighbour_load", (0, 1)),
]


def solved(capsys, problem, *words):
    assert main(["solve", problem, *words, "--accuracy", "10%", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(("problem", "choice", "name", "values"), UNUSED)
def test_what_is_called_unused_does_not_change_the_reference(problem, choice, name, values):
    one, other = (point_campaign(problem, choice | {name: value}) for value in values)
    assert name in one.unused()
    first, second = (
        {q: v() if callable(v) else v for q, v in c.reference.solve(c.points[0], 0).values.items()}
        for c in (one, other)
    )
    assert first == pytest.approx(second, rel=1e-9, nan_ok=True)  # to rounding


HOLLOW = {"roller_length": 20, "roller_bore": 6}


@pytest.mark.parametrize(
    ("problem", "values", "solver", "formula"),
    [
        ("coupling-set", {"tooth_stiffness": 9000}, "fem-3d", "springs"),
        ("fillet-gauges", {"kernel": "solid"}, "fem-3d", "direct"),
        ("roller-gearing", HOLLOW, "geometry", "winkler"),
    ],
)
def test_what_only_a_formula_reads_is_unused_without_it(problem, values, solver, formula):
    alone, both = (
        point_campaign(problem, values, models) for models in ([solver], [solver, formula])
    )
    assert values.keys() <= alone.unused().keys() and not values.keys() & both.unused().keys()


def test_an_unused_value_is_marked_and_brings_a_warning_if_it_was_given(capsys):
    words = ["solve", "flex-ring", "generator=cam", "--model", "thin-ring"]
    assert main([*words, "angle=10deg", "E2=70GPa"]) == 0
    out, err = capsys.readouterr()
    marked = [line.split()[0] for line in out.splitlines() if line.endswith("(unused)")]
    assert marked == ["angle", "E2", "nu2"]
    assert sorted(line.split("'")[1] for line in err.splitlines()) == ["E2", "angle"]
    assert main([*words, "E=70GPa"]) == 0
    assert not capsys.readouterr().err


def test_a_value_counts_if_any_point_solver_or_formula_reads_it():
    def unused(formula, generator):
        return check_campaign("flex-ring", formula, {"generator": generator}).unused()

    assert "angle" in unused("force = width", ["cam", "waves"])
    assert "angle" not in unused("force = width", ["cam", "discs"])
    assert "angle" not in unused("force = width * cos(angle)", "cam")
    assert not point_campaign("coupling", {"support": "root"}, ["fem-3d"]).unused()


@pytest.mark.needs("gmsh")  # A part is meshed as its campaign is loaded.
@pytest.mark.parametrize("name", campaign_files())
def test_no_built_in_campaign_gives_an_unused_value(name):
    campaign = load_campaign(name)
    assert not campaign.unused().keys() & campaign.stated


@pytest.mark.parametrize(
    ("problem", "words", "warning"),
    [
        ("line-contact", "--model hertz E1=rigid", "body 1, which is rigid"),
        ("point-contact", "--model hertz depth2=0.4", "not in the layer of depth2"),
        ("coupling", "--model half-plane E1=rigid", "body 1, which is rigid"),
        ("spur-pair", "--model hertz E1=rigid", "body 1, which is rigid"),
        ("coupling", "--model popov-elliptic", "is not tested"),
        ("line-contact", "--model hertz depth2=0.4 E2=rigid", None),
        ("line-contact", "--model hertz", None),
    ],
)
def test_a_yield_strength_that_misses_a_body_brings_a_warning(capsys, problem, words, warning):
    found = solved(capsys, problem, *words.split(), "yield_strength=90GPa")["warnings"]
    about_yield = [text for text in found if "yield_strength" in text]
    assert [warning in text for text in about_yield] == ([True] if warning else [])


def test_each_elastic_problem_says_where_yield_is_tested():
    for problem in filter(lambda p: p.elastic, map(find_problem, problem_names())):
        assert not problem.all_parameters["yield_strength"].description.endswith("passed")


def test_fields_are_written_where_the_values_are_inputs(capsys, tmp_path):
    import meshio

    path = tmp_path / "f.vtu"
    solved(capsys, "fillet-gauges", "face_width=8", "--fields", str(path), "--model", "fem-3d")
    assert abs(meshio.read(path).point_data["displacement"]).max() > 0


@pytest.mark.needs("gmsh")
def test_a_version_stands_under_the_name_of_its_program():
    import gmsh
    import skfem

    parameters = {**find_problem("spur-pair").example, "torque": 0}
    compare = {"models": ["scikit-fem"]}
    versions = crossfem.run(
        {"problem": "spur-pair", "parameters": parameters, "compare": compare}
    ).versions
    assert (versions["gmsh"], versions["scikit-fem"]) == (gmsh.__version__, skfem.__version__)
    assert "fem-plane" not in versions
