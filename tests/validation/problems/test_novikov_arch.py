"""Arched Novikov teeth: the brute-force envelope against closed forms."""

import math
import random

import pytest

import crossfem
from crossfem.validation.problems.novikov_tooth import PROBLEM
from crossfem.validation.problems.shared.novikov import RACK, rack_of

TOOTH = {p.name: p.default for p in RACK} | {
    "module": 5.0, "teeth": 24, "helix_angle": 0.0, "section": 0.0,
}  # fmt: skip
formula, envelope = PROBLEM.model("arched").evaluate, PROBLEM.model("geometry").solve


@pytest.mark.parametrize("radius", [1e12, -1e12, math.inf])
def test_an_endless_arch_is_the_helical_tooth_in_every_section(radius):
    """1e-6 mm covers the envelope's differences on its second level."""
    helical = TOOTH | {"helix_angle": math.radians(15)}
    expected = PROBLEM.model("matyushenko").evaluate(helical)
    arched = helical | {"arch_radius": radius, "section": 30.0}
    assert formula(arched) == pytest.approx(expected, abs=1e-8)
    assert envelope(arched, 1).values == pytest.approx(expected, abs=1e-6)


def test_a_rack_of_arched_teeth_is_what_two_rings_leave():
    """On a rack the normal plane is a radial line of one ring, which meets a circle of the next.

    The gear of 2000 teeth differs from its rack by 0.002 mm on the head.
    """
    radius, section, pitch = 100.0, 40.0, 5 * math.pi
    rack = rack_of(TOOTH)
    blade = pitch / 2 - 5 * rack.point("head", rack.pressure_angle)[0]
    sine = section / (radius + pitch / 2 - 5 * rack.pitch_width)
    other = pitch * math.sqrt(1 - sine**2) + math.sqrt((radius - blade) ** 2 - (pitch * sine) ** 2)
    found = envelope(TOOTH | {"teeth": 2000, "arch_radius": radius, "section": section}, 0)
    assert found.values["head_thickness"] == pytest.approx(other - radius - blade, abs=0.004)


def test_a_tooth_with_no_helix_is_the_same_at_both_ends():
    one, other = (formula(TOOTH | {"arch_radius": 80.0, "section": z}) for z in (-30.0, 30.0))
    assert one == pytest.approx(other, abs=1e-10)


def test_random_arches_agree_with_the_envelope_to_a_millionth_of_the_module():
    rng, compared = random.Random(1), 0
    for _ in range(8):
        radius = rng.choice([-1, 1]) * 30 * 10 ** rng.random()
        inputs = TOOTH | {
            "teeth": rng.choice([14, 40, 300]), "helix_angle": rng.uniform(0, 0.9),
            "arch_radius": radius, "section": radius * rng.uniform(-0.8, 0.3),
        }  # fmt: skip
        try:
            PROBLEM.check(inputs)
        except ValueError:
            continue
        assert formula(inputs) == pytest.approx(envelope(inputs, 0).values, abs=5e-6), inputs
        compared += 1
    assert compared >= 5


def test_the_findings_give_the_thinning_and_the_reach_of_the_algorithm():
    parameters = {"module": 5, "teeth": 24, "helix_angle": 0, "arch_radius": 100}
    results = crossfem.run(
        {"problem": "novikov-tooth", "parameters": parameters, "sweep": {"section": [0, 50]}}
    )
    ends = [formula(TOOTH | parameters | {"section": z})["head_thickness"] for z in (0, 50)]
    assert f"thins by {100 * (1 - ends[1] / ends[0]):.3g} %" in results.findings[0]
    assert "off elsewhere" in results.findings[1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"arch_radius": 10}, "too tight"),
        ({"arch_radius": 100, "section": 120}, "between -86.6 and 86.6 mm"),
        ({"arch_radius": 25, "section": 12}, "turns back"),
        ({"arch_radius": 100, "section": 70}, "ends in a point"),
    ],
)
def test_impossible_arches_are_refused(change, cause):
    with pytest.raises(crossfem.InputError, match=cause):
        crossfem.solve("novikov-tooth", helix_angle=0, **change)
