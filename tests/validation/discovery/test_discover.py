"""The search, on laws that are known: Hertz's, and invented ones whose values are exact."""

import math
import random
import tomllib

import numpy as np
import pytest

import crossfem
from crossfem.validation.catalogue import campaign_files
from crossfem.validation.cli import main
from crossfem.validation.discovery.blocks import building_blocks
from crossfem.validation.discovery.design import corners
from crossfem.validation.discovery.form import Form, Sample, fit
from crossfem.validation.discovery.pinning import without_idle_shapes
from crossfem.validation.discovery.shapes import RATIONAL

UNITS = {"a": "mm", "b": "mm", "load": "N", "angle": "rad", "k": "1"}
FLAT = {"radius1x": 10, "radius2x": "flat", "radius2y": "flat", "load": 10}


def law(function, unit="MPa", units=UNITS, check=None):
    return crossfem.Problem(
        name="law",
        title="An invented law",
        parameters=[crossfem.Parameter(name, u, "", kind="number") for name, u in units.items()],
        quantities=[crossfem.Quantity("y", unit, "")],
        models=[crossfem.Formula("law", lambda p: {"y": function(**p)})],
        reference="law",
        example=dict.fromkeys(units, 1.0),
        elastic=False,
        check=check,
    )


def errors(problem, entry, points, reference="law", **fixed):
    """Paste a formula into a campaign, as a user would, and return its errors and any warning."""
    results = crossfem.run(
        {
            "problem": problem,
            "parameters": fixed,
            "points": points,
            "formulas": {"pasted": {entry["quantity"]: entry["expression"]}},
            "compare": {"reference": reference, "models": ["pasted"]},
        }
    )
    assert not results.warnings  # Such as one of a wrong dimension.
    return [abs(row.error) for row in results.rows]


def holding(results):
    return next(entry for entry in results.discoveries if entry["holds"])


def test_hertzs_half_width_comes_from_fe_with_exact_exponents(tmp_path, capsys):
    words = "line-contact half_width radius2=flat load=1kN..50kN radius1=20..200 length=50..200"
    assert main(["discover", *words.split(), "--out", str(tmp_path), "--jobs", "1"]) == 0
    results = crossfem.load(tmp_path)
    found = results.discoveries[0]
    factor, _, rest = found["expression"].partition(" * ")
    assert rest == "sqrt(radius1*load/(E_star*length))" and found["constants"] == 1
    assert float(factor) == pytest.approx(2 / math.sqrt(math.pi), rel=0.005)
    assert f"half_width = {found['expression']}" in capsys.readouterr().out
    assert found["range"]["load"] == [1000, 50_000] and found["holds"]
    # The stated error follows from the rows, and the corners are among those outside the fit.
    rows = [*results.rows, *results.check_rows]
    assert max(abs(r.error) + r.error_uncertainty for r in rows) <= found["worst_error"]
    assert len(results.check_rows) == found["checked_points"]
    ends = {(r.parameters["load"], r.parameters["radius1"]) for r in results.check_rows}
    assert ends >= {(1000, 20), (1000, 200), (50_000, 20), (50_000, 200)}
    assert "about the one curve of formula-1" in (tmp_path / "report.html").read_text("utf-8")


def test_ellipticity_needs_at_most_three_constants_and_can_be_pasted_into_check():
    name, sweep = "semi_major/semi_minor", {"radius1y": "10..10000"}
    results = crossfem.discover(
        "point-contact", name, model="hertz", tolerance=0.006, **FLAT, **sweep
    )
    found = holding(results)
    assert found["constants"] <= 3 and found["quantity"] == name
    points = [{"radius1y": 10 * 1000 ** (n / 60)} for n in range(61)]
    assert max(errors("point-contact", found, points, "hertz", **FLAT)) <= found["worst_error"]


def test_a_combinations_error_bar_covers_the_exact_value():
    formula = "peak_pressure * half_width = 2 * load / (pi * length)"  # Hertz's load balance.
    (row,) = crossfem.check("line-contact", formula, load=1000).rows
    assert row.unit == "N/mm" and abs(row.error) <= row.error_uncertainty < 0.01


def test_the_built_in_search_finds_its_group_in_an_invented_law_of_turned_teeth():
    table = tomllib.loads(campaign_files()["turned-teeth-formula"].read_text("utf-8"))
    group = "angle^2 * face_width^3 * E_star / (load * (radius1 + radius2))"
    invented = f"hertz_line(centre_pressure) * (1 + (0.1 * {group})^1.5)^0.11"
    table["formulas"] = {"invented": {"centre_pressure": invented}}
    table["discover"]["model"] = "invented"
    results = crossfem.run(table)
    results.assert_expected()
    found = holding(results)
    assert found["constants"] <= 3 and found["worst_error"] < 0.005
    assert found["groups"] == ["E_star*face_width^3*angle^2/(load*(radius1 + radius2))"]


@pytest.mark.parametrize("seed", range(3))
def test_the_stated_error_holds_on_new_points(seed):
    draw = random.Random(seed)
    c, n = draw.uniform(0.3, 2), draw.uniform(0.7, 2)
    problem = law(lambda a, b, load, k, **_: load / a**2 * (1 + c * math.atan((b / a) ** n) * k))
    ranges = {"a": (1, 9), "b": (0.5, 30), "k": (0.5, 1.5)}
    results = crossfem.discover(problem, "y", seed=seed, tolerance="3%", **ranges)
    assert any(entry["holds"] for entry in results.discoveries)
    points = [{name: draw.uniform(*ends) for name, ends in ranges.items()} for _ in range(200)]
    for entry in results.discoveries:
        assert max(errors(problem, entry, points, load=1, angle=0)) <= entry["worst_error"]
    sizes, stated = ([e[key] for e in results.discoveries] for key in ("constants", "worst_error"))
    assert sizes == sorted(set(sizes)) and stated == sorted(stated, reverse=True)


def test_the_same_seed_gives_the_same_formulas_within_the_budget():
    problem = law(lambda a, b, load, **_: load / a**2 * (2 + math.sin(3 * math.log(b / a))))
    first, second = (crossfem.discover(problem, "y", b="0.1..10", points=20) for _ in range(2))
    assert first.discoveries == second.discoveries
    assert len({row.parameters["b"] for row in (*first.rows, *first.check_rows)}) <= 20
    assert not any(entry["holds"] for entry in first.discoveries)
    assert "No formula was found" in str(first)


@pytest.mark.parametrize("seed", range(3))
def test_pure_noise_yields_no_formula(seed):
    problem = law(lambda **p: random.Random(f"{seed}{p}").uniform(1, 2), "1")
    results = crossfem.discover(problem, "y", a="1..9", b="1..9", points=40)
    assert results.discoveries == [] and "No formula was found for y" in str(results)


@pytest.mark.parametrize(
    ("function", "ranges"),
    [
        (lambda a, load, angle, **_: load / a**2 * (1 + 9 * angle**2) ** 0.3, {"angle": "0..1rad"}),
        (lambda a, load, k, **_: -load / a**2 * math.exp(0.4 * k), {"k": "-1..1", "a": "1..5"}),
        (lambda a, b, load, **_: load / a**2 * math.sqrt(1 + a / 7), {"a": "1..50", "b": "1..2"}),
    ],
    ids=["from zero", "negative", "a size that is no parameter"],
)
def test_awkward_laws_are_found(function, ranges):
    assert holding(crossfem.discover(law(function), "y", **ranges))["constants"] <= 4


def test_a_unit_stands_in_where_the_parameters_lack_a_dimension():
    problem = law(lambda a, load: load / (70_000 * a), "mm", {"a": "mm", "load": "N"})
    found = holding(crossfem.discover(problem, "y", a="1..9", load="1..900"))
    assert max(errors(problem, found, [{"a": 300, "load": 1e5}])) < 1e-3  # Four digits.


def test_points_that_the_problem_refuses_are_passed_over_and_that_is_said():
    def check(p):
        if p["b"] >= p["a"]:
            raise ValueError("b must be less than a")

    problem = law(lambda a, b, load, **_: load / (a * (a - b)), check=check)
    results = crossfem.discover(problem, "y", a="2..9", b="1..8")
    assert holding(results)["expression"] == "load/(a*(a - b))"
    assert not holding(results)["covers_range"] and "refuses some points" in str(results)


def test_nothing_holds_where_the_reference_is_singular():
    problem = law(lambda a, load, **_: load / a**2 if a < 8 else math.inf)
    results = crossfem.discover(problem, "y", a="1..9")
    assert results.discoveries and not results.discoveries[0]["holds"]
    assert "The reference is singular at" in str(results)


def test_a_change_of_sign_is_named():
    results = crossfem.discover(law(lambda k, **_: k - 2, "1"), "y", k="1..4")
    assert not results.discoveries and "changes sign" in str(results)


def test_measured_data_are_split_into_a_fit_and_a_test(tmp_path):
    draw, lines = random.Random(1), ["load,a,y"]
    for _ in range(24):
        load, a = draw.uniform(1e3, 5e4), draw.uniform(10, 100)
        lines.append(f"{load},{a},{3 * load / a**2 * draw.uniform(0.995, 1.005)}")
    (tmp_path / "rig.csv").write_text("\n".join(lines))
    found = holding(crossfem.discover(law(lambda **_: 0), "y", data=tmp_path / "rig.csv"))
    factor, _, rest = found["expression"].partition(" * ")
    assert rest == "load/a^2" and float(factor) == pytest.approx(3, rel=0.005)  # The noise.
    assert found["checked_points"] == 8 and found["worst_error"] > 0.004


def test_thirteen_free_inputs_are_refused_before_any_solve():
    units = {f"x{n}": "mm" for n in range(13)}
    with pytest.raises(crossfem.InputError, match="13 inputs are free"):
        crossfem.discover(law(None, "mm", units), "y", **dict.fromkeys(units, "1..2"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"discover": {"quantity": "half_width"}}, "give at least one parameter a range"),
        ({"discover": {"load": "1..2"}}, "quantity"),
        ({"base": "hurtz"}, "Did you mean 'hertz'"),
        ({"base": "fem-plane"}, "no closed formula"),
        ({"points": 3}, "at least 10"),
        ({"quantity": "half_width + peak_pressure"}, "the dimensions clash"),
        ({"quantity": "half_width * yield_strength"}, "yield_strength: .*yield_strength"),
        ({"quantity": "half_width / span"}, "span: unknown name 'span'"),
        ({"base": "hertz", "model": "hertz"}, "the model that the search follows"),
        ({"quantity": ["half_width", "max_shear"]}, "quantity must be one name"),
        ({"length": 3}, r"belongs under \[parameters\]"),
        ({"compare": {"validity": True}}, "validity"),
        ({"sweep": {"length": [1, 2, 3]}}, "either ranges or the given points"),
        ({"expect": {"hertz": "agree"}}, "hertz"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(change, cause):
    table = {
        "problem": "line-contact",
        "parameters": {"radius1": 50, "radius2": "flat", "length": 100, "load": 1000},
        "discover": {"quantity": "half_width", "load": "1kN..2kN"},
    }
    is_section = change.keys() <= {"discover", "compare", "sweep", "expect"}
    (table if is_section else table["discover"]).update(change)
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.run(table)


def test_a_few_corners_reach_both_ends_of_every_range():
    first, second = corners(6, seed=0)[:2]
    assert (first + second == 1).all()
    assert len({tuple(corner) for corner in corners(6, seed=0)}) == 2**6


def test_the_findings_name_what_follows_a_range_and_what_was_passed_over():
    ranges = {"E": iter(("70GPa", "400GPa")), "load": "0..1kN", "accuracy": "1%"}
    results = crossfem.discover("line-contact", "peak_pressure", model="hertz", **ranges)
    text = " ".join(str(results).split())
    assert "with E2 = E1." in text and "The reference is not clear of zero at" in text


def test_a_failed_reference_is_not_called_unresolved():
    results = crossfem.discover(law(lambda a, **_: math.sqrt(8 - a) ** 0, "1"), "y", a="1..9")
    assert "The reference is not solved at" in str(results)


def test_data_that_are_too_few_or_too_rough_are_named_as_the_cause(tmp_path):
    def findings(count):
        rows = (f"{a},{1 / a**2},5" for a in range(1, count + 1))
        (tmp_path / "rig.csv").write_text("\n".join(["a,y,uncertainty [%]", *rows]))
        results = crossfem.discover(law(lambda **_: 0), "y", data=tmp_path / "rig.csv")
        return " ".join(str(results).split())

    assert "at 6 points, which is too few" in (few := findings(6)) and "6 points solved" in few
    assert "The reference's own error bars reach 5" in findings(7)


def test_a_base_from_the_campaign_is_written_out_so_that_the_formula_can_be_pasted():
    problem = law(lambda a, load, **_: 3 * load / a**2)
    table = {
        "problem": problem,
        "parameters": {"b": 1, "load": 1, "angle": 0, "k": 1},
        "formulas": {"mine": {"area": "a^2", "y": "load / area"}},
        "discover": {"quantity": "y", "base": "mine", "a": "1..9"},
    }
    found = holding(crossfem.run(table))
    assert max(errors(problem, found, [{"a": 4}], **table["parameters"])) <= found["worst_error"]
    table["formulas"]["mine"] |= {"area": "c * a^2", "free": {"c": 1}}
    with pytest.raises(crossfem.InputError, match="a search does not fit free constants"):
        crossfem.run(table)


def test_an_input_that_passes_through_zero_is_written_plainly():
    found = holding(crossfem.discover(law(lambda k, **_: 1 + k**2, "1"), "y", k="-1..2"))
    assert "ln(exp" not in found["expression"]


@pytest.mark.parametrize(("below", "shapes"), [(1.0, 0), (0.5, 1)])
def test_a_shape_that_cancels_itself_is_dropped(below, shapes):
    """The form is 2 k (1 + k)/(1 + below k)."""
    k = np.linspace(0.5, 3, 12)
    block = building_blocks({"k": k}, {"k": "1"})[0]
    values = np.array([[1, math.log(2), 0, 0, 0, 0], [1, 0, 1, 1, below, 0]])
    form, logs = Form((RATIONAL,), values, values == math.log(2)), np.log(k)[:, None]
    sample = Sample([block], logs, form.predict(logs), np.zeros(1), 0 * k, 1 + 0 * k, 0.02)
    found = without_idle_shapes(fit(form, sample), sample).form
    assert len(found.shapes) == shapes and found.predict(logs) == pytest.approx(sample.target)


def test_rounding_does_not_choose_between_a_sum_and_a_sum_of_reciprocals():
    def clutters(a, b):
        table = {a: np.linspace(1, 2, 9), b: np.linspace(3, 9, 9) ** 2}
        found = {one.text: one.clutter for one in building_blocks(table, {a: "mm", b: "mm"})}
        return found[f"(1/{a} + 1/{b})"] - found[f"({a} + {b})"]

    assert clutters("radius1", "radius2") < 0 < clutters("D", "d")
