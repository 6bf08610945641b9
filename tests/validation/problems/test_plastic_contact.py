"""A body that yields under a flat: stored values, Hertz, CalculiX, and the formulas."""

import math
from dataclasses import replace

import numpy as np
import pytest

import crossfem
from crossfem import analytic
from crossfem.analytic import flattening
from crossfem.fem.models.contact import plastic_contact
from crossfem.fem.solving import yielding
from crossfem.fem.witnesses import calculix_plastic
from crossfem.validation.problems.plastic_contact import PROBLEM, formulas

BALL = {"shape": "sphere", "radius": 10.0, "yield_strength": 420.0}
FULL = BALL | {"E": 210e3, "nu": 0.3, "tangent_modulus": 0.0, "length": 1.0}
FIRST = 0.00021316  # mm: Jackson and Green's interference at first yield


def values(inputs, level):
    found = plastic_contact.solve(FULL | inputs, level).values
    return {name: own() if callable(own) else own for name, own in found.items()}


# Stored values of a separate program, which are good to 0.5 % in force and 1 % in the rest.
@pytest.mark.parametrize(
    ("inputs", "stored"),
    [
        ({"interference": 50 * FIRST}, (596, 50 * FIRST, 0.422, 0.643 * 50 * FIRST)),
        ({"shape": "cylinder", "load": 150}, (150, 0.002353, 0.0994, 0.000103)),
    ],
)
def test_it_meets_the_stored_values(inputs, stored):
    found = values(inputs, 2)
    assert found["force"] == pytest.approx(stored[0], rel=0.005)
    names = "approach", "half_width", "residual_approach"
    assert [found[name] for name in names] == pytest.approx(stored[1:], rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_a_load_and_its_interference_give_each_other(seed):
    """The two paths take other steps, which leaves under 1 % on this mesh."""
    random = np.random.default_rng(seed)
    body = {"shape": ["cylinder", "sphere"][seed % 2], "nu": random.uniform(0, 0.499)}
    body["tangent_modulus"] = random.choice([0, 4e3])
    driven = values(body | {"interference": random.uniform(0.002, 0.008)}, 1)
    assert values(body | {"load": driven["force"]}, 1) == pytest.approx(driven, rel=0.01)


@pytest.mark.parametrize(("shape", "nu"), [("sphere", 0.3), ("cylinder", 0.1), ("cylinder", 0.4)])
def test_a_small_contact_first_yields_at_hertzs_load(shape, nu):
    """At a/R under 1e-4 the body is a half-space. The floor on level 1 is 0.1 %."""
    inputs = FULL | {"shape": shape, "nu": nu, "yield_strength": 4.0, "load": 0.0}
    load, modulus = plastic_contact.solve(inputs, 1).values["yield_load"](), 210e3 / (1 - nu**2)
    if shape == "sphere":
        contact = analytic.point_contact(load, (0.1, 0.1), modulus)
    else:
        contact = analytic.line_contact(load, 1.0, 10.0, modulus)
    assert analytic.subsurface_maxima(contact, nu).max_von_mises == pytest.approx(4.0, rel=5e-4)
    onset = flattening.green_onset(nu, shape == "sphere")
    assert 4.0 * onset == pytest.approx(contact.peak_pressure, rel=2e-3)


def test_an_interference_takes_the_place_of_the_examples_load():
    found = crossfem.solve("plastic-contact", model="hertz", interference=[1e-4, 4e-4])["force"]
    assert found[1].value == pytest.approx(8 * found[0].value)


def test_below_yield_no_dent_stays():
    found = crossfem.solve("plastic-contact", **BALL, load=1, accuracy="5%")
    assert (found["residual_approach"].value, found["residual_approach"].status) == (0, "ok")
    ball = analytic.point_contact(1, (0.1, 0.1), 210e3 / 0.91)
    assert abs(found["half_width"].value - ball.semi_major) <= found["half_width"].uncertainty


@pytest.mark.needs("ccx")
def test_calculix_gives_the_same_force():
    inputs = FULL | {"shape": "cylinder", "tangent_modulus": 4200.0, "interference": 0.004}
    ours = plastic_contact.solve(inputs, 1).values["force"]
    assert calculix_plastic.solve(inputs, 0).values["force"] == pytest.approx(ours, rel=0.015)
    elastic = plastic_contact.solve(inputs | {"yield_strength": 4200.0}, 0).values["force"]
    assert ours < 0.97 * elastic  # So an elastic solve would not pass.


def test_a_wide_contact_gets_a_warning_and_no_verdict(tmp_path):
    campaign = {
        "problem": "plastic-contact",
        "parameters": BALL | {"yield_strength": 4200, "interference": 0.1},
        "compare": {"models": ["jackson-green"], "quantities": ["force"]},
    }
    results = crossfem.run(campaign, out=tmp_path, jobs=1)
    assert [row.verdict for row in results.rows] == ["inconclusive"]
    (warning,) = results.warnings
    assert "over 0.1 of the radius" in warning


def test_a_path_that_does_not_converge_leaves_no_number(monkeypatch):
    monkeypatch.setattr(yielding, "_MOST_ITERATIONS", 0)
    solution = plastic_contact.solve(FULL | {"load": 123.0}, 0)
    assert all(map(math.isnan, solution.values.values())) and "converge" in solution.invalid


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"load": 1, "interference": 0.01}, "not both"),
        ({}, "Give load or interference"),
        ({"load": 1, "tangent_modulus": "210 GPa"}, "less than E"),
        ({"load": 1, "shape": "cylinder"}, "Give length"),
        ({"load": 1, "E": "rigid"}, "cannot be"),
        ({"interference": 10}, "less than the radius"),
    ],
)
def test_a_point_that_makes_no_sense_is_refused(inputs, cause):
    campaign = {"problem": "plastic-contact", "parameters": BALL | inputs}
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.run(campaign, out="unused", jobs=1)


@pytest.mark.parametrize(
    ("name", "force", "half_width"),
    [
        ("hertz", 0.80, -0.23),
        ("chang-etsion-bogy", -0.24, 0.09),
        ("thornton", -0.62, -0.23),
        ("kogut-etsion", -0.005, 0.0),
        ("jackson-green", 0.031, -0.02),
    ],
)
def test_each_law_has_its_stored_error_and_inverts(name, force, half_width):
    """The errors against 596 N and 0.422 mm come from a separate program, to the digits given."""
    found = formulas.evaluate(name, FULL | {"interference": 50 * FIRST})
    errors = found["force"] / 596 - 1, found["half_width"] / 0.422 - 1
    assert errors == pytest.approx((force, half_width), abs=0.006)
    assert formulas.evaluate(name, FULL | {"load": found["force"]}) == pytest.approx(
        found, nan_ok=True
    )


def test_jackson_greens_range_ends_at_their_widest_contact():
    """Their law puts a/R at 0.35 and 0.46 here, on either side of the stated 0.41."""
    inside, outside = (FULL | {"interference": own} for own in (0.45, 0.7))
    assert not formulas.out_of_range("jackson-green", inside)
    assert "over 0.41 of the radius" in formulas.out_of_range("jackson-green", outside)


def test_the_findings_follow_the_rows(tmp_path):
    campaign = {
        "problem": "plastic-contact",
        "parameters": BALL,
        "sweep": {"interference": [1.5 * FIRST, 20 * FIRST]},
        "compare": {"reference": "jackson-green", "models": ["hertz"], "quantities": ["force"]},
    }
    near, far = crossfem.run(campaign, out=tmp_path, jobs=1).rows
    (sentence,) = PROBLEM.findings([near, far])
    assert "up to 1.5 times" in sentence and f"{100 * far.error:+.1f} % off at 20 " in sentence
    assert not PROBLEM.findings([replace(near, verdict="disagree"), far])
