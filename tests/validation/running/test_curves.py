"""Curves through the harness, on a toy whose exact curve and errors are known."""

import csv
import json
import math
import re
import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import crossfem
from crossfem import Formula, InputError, Parameter, Problem, Quantity, Solution, Solver
from crossfem.validation.judging.band import banded
from crossfem.validation.running.traces import plain_trace

ALONG = Parameter("x", "mm", "from the left support")
SINE = "height * sin(pi*x/span)"


def arch(inputs, level):
    x = np.linspace(0, inputs["span"], 20 * 2**level + 1)
    shape = np.sin(np.pi * x / inputs["span"]) + 0.01 * np.sin(5 * x / inputs["span"]) / 4**level
    curves = {"sag": lambda: (x, inputs["height"] * shape)}
    return Solution({"top": inputs["height"]}, len(x), x[1], curves=curves)


def toy(solve=arch):
    return Problem(
        name="arch",
        title="An arch",
        parameters=[Parameter("span", "mm", ""), Parameter("height", "mm", "", kind="number")],
        quantities=[Quantity("top", "mm", ""), Quantity("sag", "mm", "its line", coordinate=ALONG)],
        models=[
            Solver("fem", solve, orders={"sag": 2.0}),
            Formula("sine", lambda p: {"top": p["height"]},
                    curves={"sag": lambda p, x: p["height"] * np.sin(np.pi * x / p["span"])}),
        ],
        reference="fem",
        example={"span": 10, "height": 2},
        elastic=False,
    )  # fmt: skip


def run(formula=None, problem=None, out=None, **tables):
    campaign = {"problem": problem or toy(), "parameters": {"span": 10, "height": 2}}
    campaign["compare"] = {"quantities": ["sag"]} | tables.pop("compare", {})
    if formula:
        campaign["formulas"] = {"mine": formula}
    return crossfem.run(campaign | tables, out=out, jobs=1)


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("seed", range(10))
def test_the_error_is_the_rms_of_the_difference_over_that_of_the_reference(seed):
    """Sines are orthogonal, so the exact error is the root of the sum of the squares."""
    factor, ripple = np.random.default_rng(seed).uniform(-0.08, 0.08, 2)
    text = f"{1 + factor} * {SINE} + {ripple} * height * sin(7*pi*x/span)"
    row, true = run({"sag": text}).rows[0], math.hypot(factor, ripple)
    assert abs(row.error - true) <= row.error_uncertainty < 0.005
    assert row.verdict in ("inconclusive", "agree" if true < 0.05 else "disagree")


@pytest.mark.parametrize("seed", range(20))
def test_a_band_covers_an_error_that_falls_at_any_credited_order(seed):
    random, x = np.random.default_rng(seed), np.linspace(0, 1, 400)
    order, ratio = random.uniform(0.6, 3), random.uniform(1.4, 2)
    error = 0.01 * np.sin(random.uniform(1, 30) * x + random.uniform(0, 6))
    levels = [plain_trace((x, np.exp(x) + error / ratio ** (order * n))).lists for n in range(3)]
    curve, settled = banded(levels, ratio, 2.0, 0.0)
    assert settled and (np.abs(curve.values - np.exp(curve.places)) <= curve.band).all()


def test_no_added_place_lies_a_rounding_error_beside_the_solvers_own():
    """A formula with a pole at such a place would be huge beside it, and swamp the mean square."""
    for half in np.random.default_rng(0).uniform(0.1, 10, 40):
        level = plain_trace(([-half, 0.0, half], [0.0, 1.0, 0.0])).lists
        assert np.diff(banded([level] * 3, 2.0, 2.0, 0.0).curve.places).min() > 1e-6 * half


@pytest.mark.parametrize(
    ("shape", "status"),
    [
        (lambda x, n: 1 / np.sqrt(x + 2.0**-n), "singular"),
        (lambda x, n: np.sin(x * np.pi / 10) + 0.01 * np.sin(7 * x + n) * (x < 3), "unresolved"),
        (lambda x, n: np.full(len(x), np.nan), "unresolved"),
    ],
)
def test_levels_that_do_not_converge_give_no_verdict(shape, status):
    def solve(inputs, level):
        x = np.linspace(0, 10, 2001)
        return Solution({}, 9, 2.0**-level, curves={"sag": lambda: (x, shape(x, level))})

    (row,) = run(problem=toy(solve)).rows
    assert (row.reference_status, row.verdict) == (
        status,
        status.replace("unresolved", "inconclusive"),
    )


def test_a_trough_is_a_peak_too_and_a_flat_curve_agrees():
    down, flat = run(parameters={"span": 10}, sweep={"height": [-2, 0]}).rows
    assert (down.value, down.reference) == pytest.approx((-2, -2), rel=1e-3)  # the toy's own error
    assert (down.verdict, flat.verdict, flat.error) == ("agree", "agree", None)


def by_name(x, span, height):
    return {"sag": height * np.sin(np.pi * x / span), "top": height}


def sag(x, span, height):
    return height * np.sin(np.pi * x / span), 0.01


@pytest.mark.parametrize(
    "formula", [{"sag": SINE}, {"sag": "sine(sag)"}, by_name, sag, {"sag": sag}]
)
def test_every_way_to_write_a_formula_gives_the_same_curve(formula):
    mine, built_in = run(formula).rows
    assert (mine.verdict, mine.error) == ("agree", pytest.approx(built_in.error, rel=1e-9))


def test_two_formulas_are_compared_along_the_solvers_curve():
    (row,) = run({"sag": f"1.1 * {SINE}"}, compare={"reference": "sine"}).rows
    assert (row.error, row.worst_error, row.worst_at) == pytest.approx((0.1, 0.1, 5), rel=1e-9)
    assert (row.verdict, row.error_uncertainty) == ("disagree", 0)


@pytest.mark.parametrize(
    ("formula", "verdict", "note"),
    [
        ({"sag": "sqrt(25 - x^2)"}, "inconclusive", "no value at x = 5.01 mm. Where it is meant"),
        ({"sag": "1 / x"}, "inconclusive", "infinite at x = 0"),
        ({"sag": lambda x: math.sin(x)}, "failed", "x is an array, so use NumPy"),
        ({"sag": lambda x: [1, 2]}, "failed", "one value for each"),
    ],
)
def test_a_formula_that_gives_no_curve_says_why(formula, verdict, note):
    row = run(formula).rows[0]
    assert (row.verdict, row.error) == (verdict, None) and note in row.note


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ({"sag": SINE, "top": "sag"}, "top is a single number, so it cannot depend on x"),
        ({"top": "sine(sag)"}, "top is a single number"),
        ({"x": "2", "sag": SINE}, "x is the coordinate of sag"),
    ],
)
def test_a_misused_coordinate_is_refused(formula, message):
    with pytest.raises(InputError, match=message):
        run(formula)


def test_x_stays_free_for_a_formula_that_gives_no_curve():
    def top(height, x=1.0):
        return height * x

    for formula in ({"x": "height", "top": "x"}, top):
        assert run(formula, compare={"quantities": ["top"]}).rows[0].verdict == "agree"


def test_a_flat_radius_is_taken_to_its_limit_along_a_curve():
    rho = "radius1*radius2/(radius1 + radius2)"
    text = f"pressure_profile = E_star/2 * sqrt(max(0, hertz(half_width)^2 - x^2)) / ({rho})"
    assert crossfem.check("line-contact", text, tolerance="0.5%").rows[0].verdict == "agree"


MEASURED = "span,x [cm],sag,sag uncertainty\n10,0.5,2.2,0.01\n10,0.25,1.4142,0.01\n10,2,7,0.01\n"


def test_measured_data_are_compared_at_their_readings():
    Path("rig.csv").write_text(MEASURED, encoding="utf-8")
    tables = {"data": {"rig": {"file": "rig.csv"}}, "parameters": {"height": 2}}
    results = run(compare={"models": ["rig"]}, out="out", **tables)
    (row,) = results.rows
    # Of the two readings on the arch, one is off by 0.2, and the curve there is 2 and √2.
    assert abs(row.error - 0.2 / math.sqrt(6)) <= row.error_uncertainty
    assert (row.value, row.worst_at, row.verdict) == (2.2, 5, "disagree")
    assert "1 of the 3 readings" in row.note and results.curve(row)["x"].tolist() == [2.5, 5]
    (row,) = run(compare={"reference": "rig", "models": ["sine"]}, **tables).rows
    assert (row.reference, row.worst_at, row.worst_error) == pytest.approx((7, 20, 1), rel=1e-9)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("span,sag\n10,2\n", "needs a column for its coordinate"),
        ("x,sag\n1,2\n,3\n", "for x holds no"),
    ],
)
def test_a_measured_curve_needs_its_coordinate(text, message):
    Path("rig.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        run(data={"rig": {"file": "rig.csv"}}, parameters={"height": 2})


def test_check_finds_a_range_and_words_the_error_without_a_sign():
    results = crossfem.check(toy(), f"sag = (1 - span/100) * {SINE}", span="1..20", out="out")
    (found,) = results.validity
    assert abs(found["high"] - 5) <= found["high_uncertainty"]  # The error is span / 100.
    said = str(results)
    assert not results.fits and "No correction is fitted" in said and "% RMS on sag" in said
    assert not {"high", "low", "exponent"} & set(said.replace(".", " ").split())
    assert results.curve(results.check_rows[0])["value"].max() > 0
    assert "RMS error in sag" in crossfem.report("out", against="out").read_text("utf-8")


def test_any_points_arrays_come_back_from_a_folder():
    results = run(parameters={"height": 2}, sweep={"span": list(range(1, 31))}, out="out")
    loaded = crossfem.load("out")
    assert loaded.curves == results.curves
    curve = loaded.curve("sag", span="1.7 cm")
    exact = 2 * np.sin(np.pi * curve["x"] / 17)
    assert curve["value"] == pytest.approx(exact, abs=1e-5)  # Six digits are stored.
    assert (np.abs(curve["reference"] - exact) <= curve["reference_uncertainty"]).all()
    assert np.isnan(curve["uncertainty"]).all() and len(json.dumps(loaded.curves[0])) < 6000
    for at, message in (({}, "30 points fit"), ({"span": 99}, "no point has span = 99")):
        with pytest.raises(InputError, match=message):
            loaded.curve("sag", **at)


def test_only_a_table_with_curves_has_their_columns():
    for quantity, last in (("top", ["in_range", "note"]), ("sag", ["worst_error", "worst_at"])):
        run(compare={"quantities": [quantity]}, out=quantity)
        lines = Path(quantity, "results.csv").read_text(encoding="utf-8").splitlines()
        assert next(csv.reader(lines))[-2:] == last


def test_solve_gives_a_curve_that_is_not_on_request():
    found = crossfem.solve(toy())["sag"]
    assert found.value == pytest.approx(max(found.curve["value"]), abs=1e-5)  # six digits
    hidden = replace(toy().quantity("sag"), on_request=True)
    problem = replace(toy(), quantities=[toy().quantity("top"), hidden])
    assert list(crossfem.solve(problem)) == ["top"]
    assert crossfem.check(problem, f"sag = {SINE}").rows[0].verdict == "agree"


def test_list_shows_the_coordinate(command):
    assert "a curve along phi [rad]" in " ".join(command("list", "flex-ring")[1].split())


def test_the_manuals_examples(command):
    page = (Path(__file__).parents[3] / "docs" / "curves.md").read_text(encoding="utf-8")
    for language, block in re.findall(r"```(sh|python)\n(.*?)```", page, re.DOTALL):
        if language == "python":
            exec(block, {})
        else:
            status, printed, _ = command(*shlex.split(block.replace("\\\n", ""))[1:])
            assert status == 0 and "off by 18 % RMS" in printed
