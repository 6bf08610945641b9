"""The sentences, against made-up rows whose errors are known by construction."""

import math

import pytest

from crossfem.validation.reporting.summary import summary
from crossfem.validation.wording import error_range, measured, number

LOADS = {"load": [10_000.0, 20_000.0, 40_000.0]}
FIT = {
    "model": "formula", "quantity": "centre_pressure", "factor": 0.8361, "exponents": {},
    "worst_error": 0.001, "holds": True, "checked_points": 3, "expression": "0.8361 * (a + b)",
    "reference_exponents": {"load": 0.4996}, "model_exponents": {"load": 1 / 3},
}  # fmt: skip
NO_REFERENCE = {"reference": None, "reference_uncertainty": None, "error": None}


def test_the_baseline_story_comes_first_and_is_told_at_the_papers_point(crossed):
    # 663 × (1 + 5 × 0.0079) = 689; popov is 0.6 % low at angle 0 and 32 % low there.
    assert summary(crossed).splitlines()[2] == (
        "- At load 40 kN, going from angle 0 to 7.9 mrad, popov says that centre pressure falls "
        "from 659 to 469 MPa, while FE says that it rises from 663 to 689 MPa."
    )


def test_a_change_within_the_error_bars_is_not_called_a_rise(made_up):
    results = made_up({"angle": [0.0, 0.001]}, {"mine": lambda p: 0}, baseline={"angle": 0.0})
    assert "while FE says that it stays at about 666 MPa" in summary(results)  # 0.5 % against 0.8


def test_a_problems_own_finding_leads_where_the_baseline_brings_no_dispute(made_up):
    swept, errors = {"angle": [0.0, 0.1]}, {"mine": lambda p: 0}
    lines = summary(made_up(swept, errors, baseline={"angle": 0.0}, findings=["Own."])).splitlines()
    assert lines[2] == "- Own."
    assert "mine and FE both say that centre pressure rises from 663 to 99" in lines[3]


def test_rows_out_of_range_are_told_apart(crossed):
    assert (
        "hertz agrees with FE within 5 % on centre pressure at all 6 points inside its stated "
        "range (largest error 1 %). It is up to 40 % low outside its stated range, on centre "
        "pressure."
    ) in summary(crossed)


def test_a_partial_disagreement_says_where(crossed):
    expected = "popov is 12 to 32 % low on centre pressure at 12 of 15 points (angle 2 mrad to 5°)."
    assert expected in summary(crossed)


@pytest.mark.parametrize(
    ("errors", "expected"),
    [
        ((-0.12, -0.2, -0.32), "mine is 12 to 32 % low on centre pressure at every point."),
        ((0.2, 0.2, 0.2), "mine is 20 % high on centre pressure at every point."),
        ((-0.1, 0.1, 0.3), "mine is from 10 % low to 30 % high on centre pressure at every point."),
        ((0.01, -0.02, 0.0), "within 5 % on centre pressure at every point (largest error 2 %)."),
        ((0.01, 0.05, 0.0), "at 2 of 3 points (largest error 1 %; the rest inconclusive)."),
        ((0.01, 0.053, 0.0), "the rest inconclusive, with errors of up to 5.3 %)."),
        ((0.2, 0.05, 0.05), "at 1 of 3 points (load 10 kN; inconclusive at 2)."),
        ((0.05, 0.05, 0.05), "mine gets no verdict on centre pressure"),
    ],
)
def test_errors_in_words(made_up, errors, expected):
    by_load = dict(zip(LOADS["load"], errors, strict=True))
    assert expected in summary(made_up(LOADS, {"mine": lambda p: by_load[p["load"]]}))


def test_a_sample_names_its_worst_point(made_up):
    swept = {"load": [3000.0, 1000.0, 2000.0], "radius": [10.0, 30.0, 20.0]}
    results = made_up(swept, {"mine": lambda p: p["radius"] / 100}, layout="sample")
    assert "(worst at load 1 kN, radius 30 mm)" in summary(results)


def test_a_singular_quantity_points_to_the_finite_ones(made_up):
    singular = NO_REFERENCE | {"verdict": "singular", "reference_status": "singular"}
    results = made_up(
        LOADS,
        {"mine": lambda p: 0},
        quantities=("peak_pressure", "mean_pressure"),
        edit=lambda row: singular if row.quantity == "peak_pressure" else {},
    )
    assert "Peak pressure is singular at every point" in summary(results)
    assert "Compare mean pressure instead." in summary(results)


def test_a_failed_point_is_told_with_its_reason(made_up):
    failed = NO_REFERENCE | {"verdict": "failed", "note": "fem-3d failed: no contact"}
    results = made_up(
        LOADS, {"mine": lambda p: 0}, edit=lambda r: failed if r.parameters["load"] == 2e4 else {}
    )
    assert "failed for 1 of 3 points at load 20 kN: fem-3d failed: no contact." in summary(results)
    assert "at every point" not in summary(results)


def test_a_reference_with_nothing_to_compare_gives_its_values(made_up):
    results = made_up({}, {"fem-3d": lambda p: 0}, edit=lambda row: {"uncertainty": 2.5})
    assert "FE gives centre pressure 663.0 ± 2.5 MPa." in summary(results)


def test_validity_gives_an_uncertainty_only_to_an_end_that_was_found(crossed):
    assert "within 5 % on centre pressure for angle from 0.900 ± 0.023° to 5°" in summary(crossed)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, "off by a constant factor on centre pressure. Multiplied by 0.8361, it is within"),
        ({}, "\n    centre_pressure = 0.8361 * (a + b)\n"),
        ({"exponents": {"load": 0.167}}, "FE grows as load^0.50, the formula as load^0.33."),
        ({"range": {"load": [1e4, 4e4]}}, "0.1 % for load from 10 kN to 40 kN, checked at 3"),
        ({"checked_points": 0}, "There are too few points to tell why the formula is off"),
        ({"holds": False, "worst_error": 0.2}, "No power law mends the formula on centre pressure"),
    ],
)
def test_diagnosis(made_up, change, expected):
    assert expected in summary(made_up(LOADS, {"formula": lambda p: 0.2}, fits=[FIT | change]))


@pytest.mark.parametrize(("low", "whole"), [(10_000.0, True), (20_000.0, False)])
def test_a_range_is_the_whole_sweep_only_if_it_reaches_both_ends(made_up, low, whole):
    entry = {
        "model": "mine", "quantity": "centre_pressure", "parameter": "load", "at": {},
        "low": low, "high": 40_000.0, "low_uncertainty": None, "high_uncertainty": None,
    }  # fmt: skip
    text = summary(made_up(LOADS, {"mine": lambda p: 0}, validity=[entry]))
    assert "to 40 kN" in text and ("the whole sweep" in text) == whole


def test_a_formula_that_agrees_is_not_corrected(made_up):
    assert "0.836" not in summary(made_up(LOADS, {"formula": lambda p: 0.001}, fits=[FIT]))


def test_inputs_from_the_example_are_marked(made_up):
    text = summary(made_up({"load": [1.0, math.e]}, {"mine": lambda p: 0}))
    assert "radius = 50 mm (example)" in text
    assert "E1 = 210 GPa (default)" in text


def test_numbers():
    assert [number(v) for v in (0.0, 999.96, -12345.6, 1.5e-9)] == ["0", "1000", "−12346", "1.5e−9"]
    assert measured(6.973991234, 2e-6) == "6.9739912 ± 2e−6"
    assert measured(75.0, math.ulp(75.0)) == "75.00"
    pairs = (606.0612, 0.21), (59.3, 29), (6.0281, 0.02)
    assert [measured(*pair) for pair in pairs] == ["606.06 ± 0.21", "59 ± 29", "6.028 ± 0.020"]
    assert error_range([0.1201, 0.1204]) == "12 % high"


def test_a_fit_that_leaves_much_of_the_error_names_no_cause(made_up):
    fit = FIT | {"exponents": {"load": -0.02}, "worst_error": 0.036}
    text = summary(made_up(LOADS, {"formula": lambda p: 0.07}, fits=[fit]))
    assert "A power law explains only part of the error" in text and "wrong exponent" not in text


def test_a_range_owns_up_to_inconclusive_points_in_it(made_up):
    entry = {
        "model": "mine", "quantity": "centre_pressure", "parameter": "load", "at": {},
        "low": 10_000.0, "high": 40_000.0, "low_uncertainty": None, "high_uncertainty": None,
    }  # fmt: skip
    results = made_up(LOADS, {"mine": lambda p: 0.049 * p["load"] / 40_000}, validity=[entry])
    assert "to 40 kN, though the error bar passes the tolerance at 1 point" in summary(results)


@pytest.mark.parametrize(
    ("error", "verdict", "expected"),
    [
        (0.0, "agree", "on centre pressure at every point"),
        (0.2, "disagree", "and wrong at 1 where the reference is zero"),
    ],
)
def test_a_point_where_the_reference_is_zero_counts(made_up, error, verdict, expected):
    at_zero = {"error": None, "verdict": verdict}
    swept, errors = {"load": [0.0, 1.0, 2.0]}, {"mine": lambda p: error}
    results = made_up(swept, errors, edit=lambda row: {} if row.reference else at_zero)
    assert expected in summary(results)


def test_the_reference_alone_is_quoted_under_load_and_gets_no_tally_of_verdicts(made_up):
    text = summary(made_up({"load": [40_000.0, 0.0]}, {"fem-3d": lambda p: 0}))
    assert "663.0 MPa at load 40 kN" in text and text.endswith("2 points solved by fem-3d.")


def test_words_are_listed_and_not_ranged(made_up):
    swept = {"shape": ["cam", "discs", "waves"], "radius": [5.0, 7.0, 9.0, math.inf]}
    text = summary(made_up(swept, {"mine": lambda p: 0}))
    assert "radius = 5 mm to 9 mm or flat, shape = cam or discs or waves" in text
