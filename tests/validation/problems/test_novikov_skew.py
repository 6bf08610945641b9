"""Both lines of action of a Novikov pair, with its axes parallel and skew."""

import math
import random

import pytest

import crossfem
from crossfem.analytic.novikov_lines import line_spacing
from crossfem.fem.geometry.novikov_lines import lines
from crossfem.validation.problems.novikov_contact import PROBLEM
from crossfem.validation.problems.novikov_contact.formulas import angle_of
from crossfem.validation.problems.shared.novikov import RACK, gear_of

PAIR = {p.name: p.default for p in RACK} | {
    "module": 5.0, "teeth1": 24, "teeth2": 72, "helix_angle": math.radians(15), "load": 5000.0,
    "centre_distance_error": 0.0, "E1": 206e3, "nu1": 0.3, "E2": 206e3, "nu2": 0.3,
    "skew": 0.0, "second_patch": "same-tooth",
}  # fmt: skip
hertz, half_space = PROBLEM.model("hertz").evaluate, PROBLEM.model("half-space").solve


def test_a_skew_opens_one_gap_by_its_moment_about_the_line_of_centres():
    """The closed form is of first order, and leaves under 1 % at these skews."""
    rng = random.Random(1)
    for tooth in ("same-tooth", "next-tooth"):
        inputs = PAIR | {
            "teeth1": rng.randint(12, 60), "helix_angle": rng.uniform(0.2, 0.7),
            "centre_distance_error": rng.uniform(-0.1, 0.1), "skew": rng.uniform(-3e-4, 3e-4),
            "second_patch": tooth,
        }  # fmt: skip
        both, angle = lines(inputs, 0), angle_of(inputs)
        spacing = line_spacing(gear_of(inputs, "teeth1"), angle, tooth == "next-tooth")
        expected = inputs["skew"] * spacing * math.cos(angle) * math.cos(inputs["helix_angle"])
        assert both.lead * both.levers[1] == pytest.approx(expected, rel=0.01)


def test_a_vanishing_skew_gives_the_single_patch():
    """Equal gears share equally, by symmetry, so the head's patch carries `load` again."""
    parallel = PAIR | {"teeth2": 24}
    one, both = (half_space(parallel | {"skew": skew}, 0).values for skew in (0.0, 1e-12))
    assert (one["line_share"](), both["line_share"]) == pytest.approx((0.5, 0.5), abs=1e-6)
    for name in ("contact_angle", "peak_pressure", "semi_major", "semi_minor"):
        assert both[name] == pytest.approx(one[name], rel=1e-5)


def test_finite_elements_share_the_load_as_half_spaces_and_hertz_do():
    """The exact gap moves Hertz's share by under 0.002."""
    inputs = PAIR | {"skew": 2e-4}
    solid, exact = PROBLEM.model("fem-3d").solve(inputs, 1), half_space(inputs, 1).values
    assert abs(solid.values["line_share"] - exact["line_share"]) < solid.floors["line_share"] < 2e-3
    assert solid.values["peak_pressure"] == pytest.approx(exact["peak_pressure"], rel=0.01)
    assert hertz(inputs)["line_share"] == pytest.approx(exact["line_share"], abs=2e-3)


def test_swapping_the_gears_and_reversing_the_skew_gives_the_other_patch():
    inputs = PAIR | {"skew": 2e-4}
    swapped = inputs | {"teeth1": 72, "teeth2": 24, "skew": -2e-4}
    shares = [half_space(pair, 0).values["line_share"] for pair in (inputs, swapped)]
    assert sum(shares) == pytest.approx(1, abs=1e-3)
    assert "swap teeth1" in PROBLEM.warnings(swapped)[-1]


def test_a_skew_lifts_either_patch_and_hardly_turns_the_contact():
    """Hertz's approach under the whole load is 21.7 µm, which a skew of 0.56 mrad opens."""
    found = {skew: half_space(PAIR | {"skew": skew}, 0) for skew in (-6e-4, 6e-4)}
    assert [one.values["line_share"] for one in found.values()] == [0, 1]
    assert found[-6e-4].values["peak_pressure"] == 0
    whole = hertz(PAIR | {"load": 10_000.0})["peak_pressure"]
    assert found[6e-4].values["peak_pressure"] == pytest.approx(whole, rel=0.01)
    for one in found.values():
        assert math.degrees(one.values["contact_angle"]) == pytest.approx(27, abs=0.35)


def test_the_share_is_given_unasked_only_under_a_skew():
    assert "line_share" not in crossfem.solve("novikov-contact", model="hertz")
    assert (
        crossfem.solve("novikov-contact", model="hertz", skew="0.1 mrad")["line_share"].value > 0.6
    )


def test_a_skew_that_reaches_the_links_is_refused():
    with pytest.raises(crossfem.InputError, match=r"Keep skew within ±2\.\d+ mrad"):
        crossfem.solve("novikov-contact", skew="5 mrad")
