import math

import numpy as np
import pytest

from crossfem.analytic import iso6336, lewis
from crossfem.meshes.shapes.rack_tool import RackTool
from crossfem.meshes.shapes.teeth import generate_tooth

ANGLE = math.radians(20)


def pair(z1, z2, shift=0.0, addendum=1.0):
    return iso6336.InvolutePair(1, (z1, z2), (shift, 0), ANGLE, (z1 + z2) / 2, 1, (addendum, 1))


@pytest.mark.parametrize(
    ("z1", "z2", "printed"),
    [(21, 21, 0.33), (21, 135, 0.35), (135, 21, 0.43), (26, 55, 0.37), (135, 135, 0.49)],
)
def test_the_notched_stress_gives_agmas_geometry_factor(z1, z2, printed):
    """AGMA 908-B89's table of J, as open programs transcribe it, to its two digits.

    Its tool's tip radius of 0.25 and its thinning by 0.024 modules are recalled.
    """
    thinning = 0.024 / (2 * math.tan(ANGLE))
    gears = pair(z1, z2, -thinning, 1 + thinning)
    factor = gears.tangential_force(1) / lewis.notched_stress(gears, 1, 1.25, 0.25)
    assert factor == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize(("teeth", "printed"), [(12, 0.245), (20, 0.322), (50, 0.409), (400, 0.48)])
def test_the_form_factor_is_near_shigleys(teeth, printed):
    """His table 14-2 does not say which tool cut the teeth, so this only rules out a gross slip."""
    assert lewis.form_factor(pair(teeth, teeth), 1.25, 0.38) == pytest.approx(printed, rel=0.05)


@pytest.mark.parametrize("seed", range(5))
def test_the_parabola_touches_the_generated_tooth(seed):
    """The mesher's outline is found apart from the formula's. Each has some 4,000 points."""
    draw = np.random.default_rng(seed)
    teeth, shift, radius = (
        int(draw.integers(10, 200)),
        draw.uniform(-0.2, 0.4),
        draw.uniform(0, 0.4),
    )
    tool = RackTool(lambda h: math.pi / 4 - h * math.tan(ANGLE), 1.0, 1.25, radius)
    tooth, height = generate_tooth(tool, teeth, shift), teeth / 2 + shift + draw.uniform(0, 0.8)
    x, y = tooth.point(np.linspace(0, tooth.length, 4000)).T
    chord, arm = lewis.parabola_section(pair(teeth, 50, shift), height, 1.25, radius)
    assert arm / chord**2 == pytest.approx(((height - y) / (2 * x) ** 2).max(), rel=1e-5)
