"""A name that a problem gained after its release does not change what a stored campaign means."""

import json
from pathlib import Path

import pytest

import crossfem
from crossfem import Formula, Parameter, Problem, Quantity
from crossfem.validation.added_names import added_names
from crossfem.validation.catalogue import campaign_files, find_problem, problem_names
from crossfem.validation.inputs.campaigns.load import load_campaign
from crossfem.validation.inputs.campaigns.one_line import point_campaign

# Each problem's names at its first release. An entry is never changed.
FIRST = json.loads(Path(__file__).with_name("first_names.json").read_text(encoding="utf-8"))
GEARS = {"module": 4.5, "teeth1": 16, "teeth2": 24, "face_width": 14, "position": "B"}
GEARS |= {"torque": "200 N*m", "shift1": 0.18}
LINE = {"radius1": 50, "radius2": "flat", "length": 100}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(problem, parameters, reference="hertz", **tables):
    compare = {"reference": reference} | tables.pop("compare", {})
    return crossfem.run({"problem": problem, "parameters": parameters, "compare": compare} | tables)


def example(problem, *left_out):
    return {n: v for n, v in find_problem(problem).example.items() if n not in left_out}


@pytest.mark.parametrize("name", problem_names())
def test_no_released_name_is_lost_and_every_later_one_is_listed(name):
    problem, first = find_problem(name), set(FIRST[name].split())
    now = {*problem.all_parameters, *(one.name for one in (*problem.quantities, *problem.models))}
    assert first <= now and now - first == added_names(name)


def test_no_built_in_campaign_has_a_value_renamed():
    drawn = {"lug", "plate-with-hole", "press-fit", "shouldered-shaft"}  # They need gmsh.
    for name in campaign_files().keys() - drawn:
        assert not [key for key in load_campaign(name).points[0] if key.startswith("own_")]


@pytest.mark.parametrize("name", ["lewis", "Dolan_Broghamer", "scikit-fem"])
def test_a_formula_keeps_a_name_that_a_model_took_later(name):
    formulas = {name: {"peak_pressure": "1234"}}
    results = run("spur-pair", GEARS, formulas=formulas, compare={"models": [name]})
    assert [(row.model, row.value) for row in results.rows] == [(name, 1234)]


def test_a_released_models_name_is_still_not_free():
    with pytest.raises(crossfem.InputError, match="'iso-6336' is not free"):
        run("spur-pair", GEARS, formulas={"iso-6336": {"peak_pressure": "1234"}})


def test_a_step_is_compared_only_where_it_is_asked_for():
    mine = {"approach": "load/length/E_star", "half_width": "sqrt(4*approach*radius1/pi)"}
    campaign = {"problem": "line-contact", "parameters": LINE | {"load": 5e4}}
    campaign |= {"formulas": {"mine": mine}}
    plain = load_campaign(campaign | {"compare": {"models": ["mine"]}})
    assert plain.quantities == ["half_width"] and "is taken as a step" in plain.warnings[0]
    asked = load_campaign(campaign | {"compare": {"models": ["mine"], "quantities": [*mine]}})
    assert asked.quantities == [*mine] and not asked.warnings


def test_a_step_may_have_the_name_of_a_later_parameter_that_is_left_out():
    formulas = {"mine": {"skew": "2", "peak_pressure": "300*skew"}}
    point, compare = example("novikov-contact"), {"models": ["mine"]}
    assert run("novikov-contact", point, formulas=formulas, compare=compare).rows[0].value == 600
    with pytest.raises(crossfem.InputError, match="skew is a parameter"):
        run("novikov-contact", point | {"skew": 0}, formulas=formulas)


@pytest.mark.parametrize(
    ("problem", "name", "value", "derived", "model"),
    [
        ("spur-pair", "helix_angle", "10 deg", {"module": "4.5/cos(NAME)"}, "hertz"),
        ("spur-pair", "addendum", "4.5 mm", {"dedendum": "NAME/module + 0.25"}, "hertz"),
        ("novikov-contact", "skew", "0.2 mrad", {"k": "NAME", "load": "5e3*(1 + k)"}, "hertz"),
        ("novikov-contact", "Skew", "0.2 mrad", {"load": "5e3*(1 + NAME)"}, "hertz"),
        ("roller-gearing", "E", 2, {"roller_radius": "6.9 + NAME*1E-2"}, "strelnikov"),
        ("spur-pair", "speed", 1400, {"face_width": "NAME/100"}, "hertz"),
        ("roller-gearing", "roller", 13.95, {"roller_radius": "NAME/2"}, "strelnikov"),
    ],
)
def test_a_value_of_ones_own_acts_as_under_any_other_name(problem, name, value, derived, model):
    quantity = find_problem(problem).quantities_of(find_problem(problem).model(model))[0]

    def under(own):
        function = eval(f"lambda {own}: {{'{quantity}': {own}}}")
        results = run(
            problem,
            example(problem, *derived) | {own: value},
            model,
            derived={key: text.replace("NAME", own) for key, text in derived.items()},
            formulas={"typed": {quantity: f"2*{own}"}, "coded": function},
            compare={"models": ["typed", "coded"]},
        )
        return [(row.value, row.reference) for row in results.rows], " ".join(results.warnings)

    (rows, said), (expected, _) = under(name), under("mine")
    assert rows == expected and len(rows) == 2
    assert f"'{name}' does not set the parameter" in said and f"own_{name}" in said


@pytest.mark.parametrize(
    ("problem", "name", "value", "derived"),
    [
        ("spur-pair", "addendum", 1.1, {"dedendum": "addendum + 0.25"}),
        ("roller-gearing", "E", 70_000, {"pocket_radius": "seat_radius + 3E-2"}),
        ("novikov-tooth", "arch_radius", 100, {"section": "arch_radius/10"}),
        ("roller-gearing", "roller_length", 20, {"k": "roller_length", "roller_bore": "k/4"}),
    ],
)
def test_a_later_parameter_counts_where_it_must_be_meant(problem, name, value, derived):
    given = example(problem, "helix_angle", *derived) | {name: value}
    given |= {"roller_length": 20} if problem == "roller-gearing" else {}
    given |= {"helix_angle": 0} if problem == "novikov-tooth" else {}
    campaign = load_campaign({"problem": problem, "parameters": given, "derived": derived})
    assert campaign.points[0][name] == value


def test_a_stand_in_that_is_needed_is_never_renamed():
    given = example("spur-pair", "module", "face_width") | {"diametral_pitch": 5}
    derived = {"face_width": "60/diametral_pitch"}
    (point,) = load_campaign(
        {"problem": "spur-pair", "parameters": given, "derived": derived}
    ).points
    assert (point["module"], point["face_width"]) == pytest.approx((5.08, 12))


def test_a_derived_addendum_that_another_rule_reads_is_ones_own():
    derived = {"addendum": "module", "dedendum": "addendum/module + 0.25"}
    (point,) = load_campaign(
        {"problem": "spur-pair", "parameters": GEARS, "derived": derived}
    ).points
    assert "addendum" not in point and (point["own_addendum"], point["dedendum"]) == (4.5, 1.25)


def test_a_name_that_has_set_the_parameter_is_held_to_its_limits():
    points, derived = [{"addendum": 1}, {"addendum": 1.7}], {"dedendum": "addendum + 0.25"}
    with pytest.raises(crossfem.InputError, match=r"addendum.*1\.6"):
        run("spur-pair", GEARS, points=points, derived=derived)


def test_another_spelling_and_a_searchs_base_follow_the_renaming():
    campaign = {"problem": "novikov-contact", "derived": {"load": "5e3*(1 + skew)"}}
    campaign |= {"parameters": example("novikov-contact", "load") | {"skew": 1}}
    swept = load_campaign(campaign | {"sweep": {"Skew": [2, 3]}}).points
    assert [(point["skew"], point["load"]) for point in swept] == [(0, 15e3), (0, 20e3)]
    search = {"quantity": "peak_pressure", "model": "hertz", "base": "700*skew", "skew": [1, 5]}
    assert load_campaign(campaign | {"discover": search}).search.base == "700*own_skew"


def test_a_functions_default_holds_unless_the_later_parameter_is_given():
    tables = {"formulas": {"mine": lambda skew=0.5: {"peak_pressure": 1000 * (1 + skew)}}}
    left_out, given = (
        run("novikov-contact", point, compare={"models": ["mine"]}, **tables).rows[0].value
        for point in (example("novikov-contact"), example("novikov-contact") | {"skew": 0})
    )
    assert (left_out, given) == (1500, 1000)


def test_a_value_of_ones_own_comes_before_a_functions_default():
    """`speed` is also a stand-in for the torque, and `approach` a quantity."""

    def value(problem, parameters, derived, function):
        tables = {"derived": derived, "formulas": {"mine": function}}
        return run(problem, parameters, compare={"models": ["mine"]}, **tables).rows[0].value

    gears = example("spur-pair", "torque") | {"speed": 1500}
    torque, load = {"torque": "3e8/speed"}, {"load": "1000*approach"}
    assert value("spur-pair", gears, torque, lambda speed=1: {"peak_pressure": speed}) == 1500
    line = LINE | {"approach": 2}
    assert value("line-contact", line, load, lambda approach=1: {"peak_pressure": approach}) == 2


@pytest.mark.parametrize(
    ("problem", "title", "word", "is_skipped"),
    [
        ("novikov-contact", "second_patch", "yes", True),
        ("novikov-contact", "second_patch", "next-tooth", False),
        ("novikov-tooth", "arch_radius", "flat", False),
    ],
)
def test_words_are_remarks_only_if_the_parameter_takes_none(problem, title, word, is_skipped):
    quantity = next(q.name for q in find_problem(problem).quantities if q.unit == "mm")
    Path("rig.csv").write_text(f"{quantity},{title}\n2,{word}\n")
    campaign = {"problem": problem, "parameters": example(problem)}
    found = load_campaign(campaign | {"data": {"rig": {"file": "rig.csv"}}})
    assert (title in found.from_data) != is_skipped
    assert any("is skipped" in text for text in found.warnings) == is_skipped


def test_a_column_of_remarks_may_have_a_later_name():
    Path("rig.csv").write_text("load [kN],peak_pressure,approach\n10,271,film\n40,542,sound\n")
    data = {"rig": {"file": "rig.csv"}}
    results = run("line-contact", LINE, data=data, compare={"models": ["rig"]})
    assert [row.value for row in results.rows] == [271, 542]
    assert "'approach' is skipped" in results.warnings[0]


@pytest.mark.needs("gmsh")
@pytest.mark.parametrize("name", ["unit", "kind", "Axis", "friction"])
def test_a_scripts_variable_may_have_the_name_of_a_later_parameter(name):
    script = (Path(__file__).parents[3] / "examples/hollow_roller.geo").read_text(encoding="utf-8")
    Path("own.geo").write_text(script.replace("bore = 5;", f"{name} = 1;\nbore = 5*{name};"))
    Path("usual.geo").write_text(script)
    own, usual = (
        point_campaign("mesh-contact", {"mesh": file, "load": 100} | values)
        for file, values in (("own.geo", {name: "1.5 mm"}), ("usual.geo", {"bore": 7.5}))
    )
    found, expected = (c.reference.solve(c.points[0], 0).values["approach"] for c in (own, usual))
    assert found == pytest.approx(expected, rel=1e-6) and len(own.warnings) == 1
    assert not own.problem.warnings(own.points[0])


def test_a_problems_own_parameter_may_be_called_quantities():
    problem = Problem(
        name="twice",
        title="Twice",
        parameters=[Parameter("quantities", "1", "a count")],
        quantities=[Quantity("total", "1", "twice as many")],
        models=[Formula("double", lambda p: {"total": 2 * p["quantities"]})],
        reference="double",
        example={"quantities": 1},
    )
    assert crossfem.solve(problem, quantities=3)["total"].value == 6
    assert crossfem.solve(problem)["total"].value == 2
