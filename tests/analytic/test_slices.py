import math

import numpy as np
import pytest

from crossfem.analytic.slices import SliceLaw, palmgren_law, sliced_contact

SUMS = 2e-5  # the trapezoidal rule on 400 slices or more


@pytest.mark.parametrize("load", [1e-9, 1, 5000])
def test_linear_springs_on_a_parabola(load):
    """The load is 2 k c a³/3 on a gap c y²/2, and a tilt t moves the contact by t/c."""
    sliced = sliced_contact(load, 50, lambda y: 1e-4 * y**2 / 2 - 1e-3 * y, SliceLaw(4e4))
    half = math.cbrt(1.5 * load / (4e4 * 1e-4))
    assert sliced.load_centre == pytest.approx(10, abs=SUMS * half)
    assert sliced.end - sliced.start == pytest.approx(2 * half, rel=SUMS)
    assert sliced.line_load.max() == pytest.approx(0.75 * load / half, rel=SUMS)


def test_a_tilt_that_lifts_one_end_leaves_a_triangle():
    sliced = sliced_contact(1000, 50, lambda y: -1e-3 * y, SliceLaw(4e4))
    length = math.sqrt(2 * 1000 / (4e4 * 1e-3))
    found = sliced.start, sliced.end, sliced.load_centre, sliced.line_load[-1]
    assert found == pytest.approx((50 - length, 50, 50 - length / 3, 2000 / length), rel=SUMS)


def test_palmgrens_law_gives_the_handbook_approach_for_steel():
    law = palmgren_law(20, 206e3 / 1.82)
    sliced = sliced_contact(5000, 10, lambda y: 0 * y, law)
    approach = (sliced.line_load[0] / law.stiffness) ** (1 / law.exponent)
    assert approach == pytest.approx(3.84e-5 * 5000**0.9 / 20**0.8, rel=3e-3)  # three digits


def test_a_logarithmic_gap_closes_inside_the_last_slice():
    """The contact ends where the gap equals the compression at mid-length."""
    sliced = sliced_contact(
        130, 10, lambda y: -np.log((1 - (y / 10) ** 2).clip(1e-300)), SliceLaw(1)
    )
    edge = 10 * math.sqrt(1 - math.exp(-sliced.line_load.max()))
    assert sliced.y[-2] < edge and (sliced.start, sliced.end) == pytest.approx((-edge, edge), SUMS)
