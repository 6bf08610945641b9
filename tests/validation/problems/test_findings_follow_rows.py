"""A problem's findings take their verbs and numbers from the rows, which are made up here."""

import math

import pytest

import crossfem
from crossfem.validation.judging.verdict import Answer, judge
from crossfem.validation.problems import (
    coupling,
    flex_teeth,
    novikov_contact,
    pin_in_bore,
    rack_criteria,
    relieved_contact,
    roller_gearing,
    spur_pair,
)
from crossfem.validation.results.schema import Estimate, Row

GEAR = {
    "rim_radius": 77.7, "seat_circle_radius": 82.5, "eccentricity": 3.3, "seat_radius": 7.0,
    "pocket_radius": 7.03, "roller_radius": 6.975, "pockets": 24, "angle": 0.0,
}  # fmt: skip


def row(point, quantity, reference, bar=0.0, *, error=0.0, model="mine", by="fem", status="ok"):
    ours, theirs = (
        Estimate(reference * (1 + error), "1", None),
        Estimate(reference, "1", bar, status),
    )
    found = judge((model, Answer(ours)), (by, Answer(theirs)), 0.05, None)
    return Row(
        parameters=point, model=model, quantity=quantity, unit="1", value=ours.value,
        uncertainty=None, status="ok", reference_model=by, reference=reference,
        reference_uncertainty=bar, reference_status=status, error=found.error,
        error_uncertainty=found.error_uncertainty, tolerance=0.05, ratio=None,
        reference_ratio=None, verdict=found.verdict, in_range=True, note="",
    )  # fmt: skip


def said(module, rows):
    return " ".join(module.PROBLEM.findings(rows))


@pytest.mark.parametrize(
    ("landed", "expected"),
    [
        ([99.9], "changes the window pressure by no more than the error bars"),
        ([99.7], "lowers the window pressure 1.003 times"),
        ([125], "raises the window pressure 1.25 times"),
        ([40, 125], "2.50 times in 1 of 2 cases and raises the window pressure 1.25 times in 1 of"),
        ([40, 49.99, 60], "happens in 1 of these 3 comparisons, with 1 more too close to call"),
    ],
)
def test_what_a_land_does(landed, expected):
    rows = [
        row({"land_half_width": float(width)}, "window_pressure", pressure, 0.1)
        for width, pressure in enumerate([100, *landed])
    ]
    assert expected in said(coupling, rows)


def test_a_land_of_a_micrometre_is_not_said_to_lower_anything():
    teeth = {"radius": 3000, "height": 9.6, "tooth_length": 2000, "tooth_thickness": 1000}
    campaign = {
        "problem": "coupling",
        "parameters": teeth | {"load": 6250, "wedge_angle": 0},
        "sweep": {"land_half_width": [0, "1 um"]},
        "compare": {"models": ["half-plane"], "quantities": ["window_pressure"]},
    }
    (finding,) = crossfem.run(campaign, jobs=1).findings
    assert "by no more than the error bars" in finding and "lowers" not in finding


@pytest.mark.parametrize(
    ("angles", "expected"),
    [
        ([20, 60], "among them is 60°, and the largest among the rest is 20°."),
        ([50, 55], "at 2 of 2 points. The least helix angle among them is 50°. Its"),
    ],
)
def test_a_sampled_helix_angle_is_not_called_a_threshold(angles, expected):
    campaign = {
        "problem": "novikov-tooth",
        "parameters": {"module": 5, "teeth": 24},
        "sweep": {"helix_angle": [f"{angle} deg" for angle in angles]},
    }
    assert expected in crossfem.run(campaign, jobs=1).findings[1]


@pytest.mark.parametrize(
    ("largest", "expected"),
    [
        (6.9, "by up to 150.0 ± 4.0 µm. The largest that fits has radius 6.9000 ± 0.0020 mm"),
        (6.974, "is within the error bar of the largest that fits"),
        (6.99, "fits throughout its 14.4° mesh cycle"),
    ],
)
def test_the_largest_roller_is_that_of_the_rows_with_its_bar(largest, expected):
    rows = [row(GEAR, "largest_roller", largest, 0.002, by="geometry")]
    assert expected in said(roller_gearing, rows)


def test_clearances_speak_only_for_their_own_angles():
    def at_degrees(*clearances):
        return [
            row(GEAR | {"angle": math.radians(angle)}, "clearance", clearance, 0.1, by="geometry")
            for angle, clearance in enumerate(clearances)
        ]

    assert (
        said(roller_gearing, at_degrees(1, -0.05)) == "No jam shows at the 2 input angles solved."
    )
    assert "3 of the 4 input angles solved (0° to 1° and 3°)" in said(
        roller_gearing, at_degrees(-1, -1, 1, -1)
    )


@pytest.mark.parametrize(
    ("angle", "status", "expected"),
    [
        (0.4, "ok", "towards"),
        (0.6, "ok", "away from"),
        (0.501, "ok", "error bars"),
        (0.4, "unresolved", ""),
    ],
)
def test_which_way_a_novikov_contact_moves(angle, status, expected):
    point = {"module": 5.0, "head_radius": 1.15, "centre_distance_error": 0.0}
    moved = point | {"centre_distance_error": 0.1}
    rows = [
        row(point, "contact_angle", 0.5, 0.01),
        row(moved, "contact_angle", angle, status=status),
    ]
    text = said(novikov_contact, rows)
    assert expected in text and bool(text) == bool(expected)


def test_hertz_has_a_limit_in_a_bore_only_between_agreement_and_disagreement():
    def arcs(*errors):
        return [
            row(
                {"load": n},
                "contact_half_angle",
                math.radians(10 * n),
                1e-3,
                error=e,
                model="hertz",
            )
            for n, e in enumerate(errors, 1)
        ]

    # The error is the square of the angle, and reaches 5 % at 10° × √2.
    expected = "up to about 14° (it agrees at 10° and disagrees at 20°)"
    assert expected in said(pin_in_bore, arcs(0.025, 0.1))
    assert said(pin_in_bore, arcs(0.049, 0.1)) == said(pin_in_bore, arcs(0.01, 0.1, 0.01)) == ""


def test_a_gain_within_the_error_bars_is_not_said_to_be_left():
    pressures = {
        ("elliptic", 0): 1000,
        ("flat", 0): 800,
        ("elliptic", 1e-3): 1100,
        ("flat", 1e-3): 1098,
    }
    rows = [
        row({"shape": shape, "tilt": tilt, "load": 6000}, "peak_pressure", pressure, 5)
        for (shape, tilt), pressure in pressures.items()
    ]
    assert "The gain is lost in the error bars at 1 mrad" in said(relieved_contact, rows)


def test_a_racks_merit_is_the_references_and_not_that_of_the_formula_under_test():
    rows = [
        row({"rack": "involute"}, "wear", 6.0, model="conjugate", error=0.5),
        row({"rack": "sine"}, "wear", 3.0, model="conjugate"),
    ]
    assert "wear 2.00" in said(rack_criteria, rows)


@pytest.mark.parametrize(
    ("bar", "status", "expected"),
    [(1, "ok", "is 2 % above"), (9, "ok", "is within the error bar of"), (1, "unresolved", "")],
)
def test_iso_is_above_the_largest_root_stress_only_beyond_its_bar(bar, status, expected):
    rows = [
        row(
            {"position": n / 4},
            "root_stress",
            200 + n,
            bar,
            error=0.02,
            model="iso-6336",
            status=status,
        )
        for n in range(5)
    ]
    text = said(spur_pair, rows)
    assert expected in text and bool(text) == bool(expected)


def test_the_place_that_governs_a_flexspline_follows_the_rows_and_their_bars():
    margins = {10: (2, 5, 1.5), 20: (2, 5, 1.9), 30: (2, 5, 2.01), 40: (2, 1, 3)}
    names = "fatigue_margin", "junction_margin", "diaphragm_margin"
    rows = [
        row({"length": length, "torque": 1e5}, name, margin, 0.01)
        for length, three in margins.items()
        for name, margin in zip(names, three, strict=True)
    ]
    count, runs = flex_teeth.PROBLEM.findings(rows)
    assert "root in none, the junction in 1 and the diaphragm in 2. In 1 more" in count
    assert "diaphragm governs at a length of 10 to 20 mm (margin 1.500 ± 0.010 to 1.900" in runs
    assert "tie at a length of 30 mm" in runs and "junction governs at a length of 40 mm" in runs
    assert not flex_teeth.PROBLEM.findings(
        [own for own in rows if own.quantity != "junction_margin"]
    )


@pytest.mark.parametrize(
    ("share", "expected"),
    [(1.0, "wholly unloads the pinion's foot"), (0.3, "mrad unloads the pinion's head")],
)
def test_a_skew_unloads_the_line_that_the_rows_say_and_is_called_ours(share, expected):
    rows = [
        row({"skew": skew, "second_patch": "same-tooth"}, "line_share", value)
        for skew, value in ((0.0, 0.5), (5e-4, share))
    ]
    text = said(novikov_contact, rows)
    assert expected in text and "our own geometry" in text
