"""A coated contact: finite elements, the transform solution and the formulas against each other."""

import math

import numpy as np
import pytest

import crossfem
from crossfem import analytic
from crossfem.analytic import coatings
from crossfem.fem.mechanics.materials import Elastic
from crossfem.fem.models.contact import coated_contact
from crossfem.fem.witnesses import transform

FLAT = {"radius1": math.inf, "radius2": 10.0, "length": 1.0}
STEEL = {"E1": 210e3, "nu1": 0.3, "E2": 210e3, "nu2": 0.3}
NAMES = "half_width", "peak_pressure", "interface_shear", "coating_stress", "substrate_stress"
# Stored values of a separate transform solution with a parabolic gap. The circle's differs by up
# to 0.06 % at these sizes, and the values have four or five digits.
WORKED = [
    ("cylinder", 100, 0.02, 420e3, 0.25, (0.10198, 613.7, 142.2, -428.4, -374.9)),
    ("cylinder", 100, 0.1, 3e3, 0.4, (0.30391, 237.5, 47.94, -150.4, -124.5)),
    ("sphere", 500, 0.05, 420e3, 0.25, (0.31181, 2385.6, 488.6, -1044.3, -1138.8, 0.010070)),
    ("sphere", 500, 0.1, 3e3, 0.4, (0.59399, 870.2, 117.0, -561.3, -446.5, 0.020238)),
]


def point(shape, load, thickness, young, poisson, **others):
    layer = {"coating_thickness": thickness, "coating_E": young, "coating_nu": poisson}
    return FLAT | STEEL | {"shape": shape, "load": load} | layer | others


def values(solution):
    return {name: own() if callable(own) else own for name, own in solution.values.items()}


def typed(inputs):
    """Leave out what a user would be warned of."""
    unused = ["length"] * (inputs["shape"] == "sphere")
    unused += [f"nu{n}" for n in "12" if math.isinf(inputs[f"E{n}"])]
    return {name: value for name, value in inputs.items() if name not in unused}


@pytest.mark.parametrize("case", WORKED)
def test_the_transform_meets_the_stored_values(case):
    found = transform.solve(point(*case[:5]), 0).values
    for name, stored in zip((*NAMES, "approach"), case[5], strict=False):
        assert found[name] == pytest.approx(stored, rel=1e-3)


@pytest.mark.parametrize("case", WORKED[1:3])
def test_the_error_bars_cover_the_transform(case):
    inputs = point(*case[:5])
    found = crossfem.solve("coated-contact", accuracy="1%", **typed(inputs))
    for name, exact in transform.solve(inputs, 1).values.items():
        assert found[name].status == "ok"
        assert abs(found[name].value - exact) <= found[name].uncertainty


def test_a_wave_sinks_the_surface_as_burmisters_closed_form_says():
    kh, coating, substrate = np.geomspace(1e-3, 20, 30), Elastic(5.0, 0.2), Elastic(2.0, 0.4)
    m, e = coating.shear / substrate.shear, np.exp(-2 * kh)
    lam, kappa = 1 - 4 * 0.8 / (1 + m * (3 - 4 * 0.4)), (m - 1) / (m + 3 - 4 * 0.2)
    above = 1 + 4 * kappa * kh * e - lam * kappa * e**2
    below = 1 - (lam + kappa + 4 * kappa * kh**2) * e + lam * kappa * e**2
    found = transform.bonded_wave(kh, coating, substrate).sinking
    assert found == pytest.approx(above / below, rel=1e-12)


@pytest.mark.parametrize("seed", range(6))
def test_a_layer_of_the_substrates_material_is_hertzs_body(seed):
    """At a/R under 0.001 the circle is a parabola to 1e-6. Level 1 has errors under 0.1 %."""
    random = np.random.default_rng(seed)
    young, poisson = 10 ** random.uniform(3, 5.5), random.uniform(0, 0.499)
    inputs = point("sphere", 1e-8 * young, 10 ** random.uniform(-3.5, -1.5), young, poisson)
    inputs |= {"E1": young, "nu1": poisson, "E2": math.inf}
    ball = analytic.point_contact(inputs["load"], (0.1, 0.1), young / (1 - poisson**2))
    exact = ball.semi_major, ball.peak_pressure, ball.approach, 1.5 * inputs["load"] / ball.approach
    for solution, within in (
        (transform.solve(inputs, 0), 3e-6),
        (coated_contact.solve(inputs, 1), 3e-3),
    ):
        found = values(solution)
        assert [found[name] for name in coated_contact.QUANTITIES[:4]] == pytest.approx(
            exact, within
        )
        assert found["coating_stress"] == pytest.approx(found["substrate_stress"], rel=1e-9)


def test_scikit_fem_gives_the_same():
    inputs = point("sphere", 500, 0.1, 3e3, 0.45)
    fast, plain = (values(coated_contact.solve(inputs, 0, plain)) for plain in (False, True))
    assert plain == pytest.approx(fast, rel=1e-6)  # Only rounding differs.


@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
@pytest.mark.parametrize("poisson", [0.3, 0.5])
def test_the_thin_layer_formulas_are_the_transforms_limits(shape, poisson):
    """They depart in proportion to h/a, by a factor of under 2."""
    inputs = point(shape, 1.0, 0.001, 10.0, poisson, E1=math.inf, E2=math.inf)
    layer, exact = (1.0, 10.0, 0.001, 10.0), transform.solve(inputs, 0).values
    if poisson == 0.5:
        formula = coatings.thin_incompressible(*layer, shape == "sphere")
    else:
        formula = coatings.thin_layer(*layer, poisson, shape == "sphere")
    within = 2 * 0.001 / exact["half_width"]
    assert formula[:2] == pytest.approx((exact["half_width"], exact["peak_pressure"]), within)


def test_gaos_weight_is_the_first_order_effect_of_a_film():
    """A film 0.1 % stiffer leaves a second-order error of 0.1 % in its own effect."""
    found = transform.solve(point("sphere", 1e-3, 0.003, 210_210, 0.3, E2=math.inf), 0).values
    weight = coatings.film_weight(0.003, found["half_width"], 0.3, 0.3)
    gain = found["stiffness"] / (2 * found["half_width"] * 210e3 / 0.91) - 1
    assert gain == pytest.approx(1e-3 * weight, rel=3e-3)


def test_what_a_point_does_not_have_is_unresolved_with_its_cause():
    inputs = point("cylinder", 1, 0.1, 3e3, 0.4, E1=math.inf, E2=math.inf)
    found = crossfem.solve("coated-contact", accuracy="10%", **typed(inputs))
    assert (found["approach"].value, found["substrate_stress"].value) == (None, None)
    assert "sphere only" in found["approach"].note and "rigid" in found["substrate_stress"].note


def test_an_incompressible_layer_is_left_to_the_transform():
    inputs = typed(point("sphere", 1, 0.1, 3e3, 0.5))
    found = crossfem.solve("coated-contact", **inputs)["half_width"]
    assert found.value is None and "transform takes 0.5" in found.note
    assert (
        crossfem.solve("coated-contact", model="transform", **inputs)["half_width"].status == "ok"
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"shape": "cylinder"}, "Give length"),
        ({"coating_E": "rigid"}, "rigid coating"),
        ({"radius1": 0.05}, "less than radius1"),
        ({"radius2": "flat"}, "two flats"),
    ],
)
def test_a_point_that_makes_no_sense_is_refused(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("coated-contact", **typed(point("sphere", 1, 0.1, 3e3, 0.3)) | change)


def test_the_findings_follow_the_rows(tmp_path):
    campaign = {
        "problem": "coated-contact",
        "parameters": typed(point("sphere", 100, 1, 420e3, 0.3, E2=math.inf)),
        "sweep": {"coating_thickness": [0.0015, 0.15]},
        "compare": {"reference": "transform", "models": ["hertz-substrate", "gao"]},
    }
    del campaign["parameters"]["coating_thickness"]
    rows = crossfem.run(campaign, out=tmp_path, jobs=1).rows
    from crossfem.validation.problems.coated_contact.findings import findings

    limit, worst = findings(rows)
    error = max(row.error for row in rows if row.model == "gao")
    assert "up to h/a = 0.01," in limit and f"{100 * error:+.0f} % at 2." in worst
    assert findings([row for row in rows if row.parameters["coating_thickness"] < 0.1]) == []
