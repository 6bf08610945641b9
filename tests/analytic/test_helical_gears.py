"""ISO 6336 for helical gears, and Weber's stiffness."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from crossfem.analytic import iso6336
from crossfem.analytic.conjugate import tight_centre_distance
from crossfem.analytic.iso6336 import InvolutePair
from crossfem.analytic.weber import WeberPair

ANGLE = math.radians(20)
MODULUS = 206_000 / (2 * (1 - 0.3**2))
EXAMPLE = InvolutePair(8, (17, 103), (0.145, 0), ANGLE, 500, 100, helix_angle=math.radians(15.8))
C14 = InvolutePair(4.5, (16, 24), (0.1817, 0.1715), ANGLE, 91.5, 14)
POPOV = InvolutePair(5, (44, 66), (0, 0), ANGLE, 275, 150)


def test_the_first_example_of_iso_tr_6336_30():
    """As the program Drivetrain transcribes it. The last two depend on the tips' diameters."""
    assert iso6336.contact_factors(EXAMPLE, MODULUS)[0] == pytest.approx(2.39533, abs=1e-5)
    assert iso6336.single_stiffness(EXAMPLE, 9e6, 1.4, 206e3) == pytest.approx(12_370.47, abs=0.01)
    assert iso6336.mesh_stiffness(EXAMPLE, 9e6, 1.4, 206e3) == pytest.approx(17_464.85, rel=2e-4)
    assert iso6336.nominal_contact_stress(EXAMPLE, 9e6, MODULUS) == pytest.approx(1206.58, rel=1e-4)


def test_gearpies_report_h501_to_its_printed_digits():
    """It shortens the tips, puts the force on the working circle, and has Z_β = √cos β."""
    helix = math.radians(15)
    pair = InvolutePair(3.5, (20, 30), (0.1809, 0.0891), ANGLE, 91.5, 23, (0.99103,) * 2, helix)
    torque = 100e3 * pair.reference_radius(1) / 36.6
    contact = iso6336.nominal_contact_stress(pair, torque, MODULUS) * math.cos(helix)
    assert contact == pytest.approx(627.27, abs=0.01)
    assert iso6336.root_factors(pair, 1.25, 0.3) == pytest.approx((1.479, 2.047), abs=5e-4)
    assert iso6336.nominal_root_stress(pair, torque, 1.25, 0.3) == pytest.approx(95.80, abs=0.01)


@pytest.mark.parametrize("tilt", [0, 5e-5, -1e-4, 4e-4])
def test_the_face_load_factor_is_that_of_a_bed_of_springs(tilt):
    """The tolerance is that of 4,000 springs."""
    y, line_load = (np.arange(4000) + 0.5) / 4000 * 150 - 75, POPOV.tangential_force(4e6) / 150
    low, high = -1.0, 1.0
    for _ in range(50):
        approach = (low + high) / 2
        carried = 0.85 * 20e3 * (approach + tilt * y).clip(0).mean()
        low, high = (approach, high) if carried < line_load else (low, approach)
    peak = 0.85 * 20e3 * (approach + abs(tilt) * 75) / line_load
    assert iso6336.face_load_factor(POPOV, 4e6, tilt, 20e3) == pytest.approx(peak, rel=1e-6)


def test_a_narrow_face_counts_as_three_tooth_heights():
    assert iso6336.root_load_exponent(C14, 1.25) == pytest.approx(9 / 13)
    assert iso6336.root_load_exponent(POPOV, 1.25) == pytest.approx(1 / (1 + 0.075 + 0.075**2))


@pytest.mark.parametrize("seed", range(8))
def test_the_pressure_of_a_wide_helical_pair_is_hertzs_on_its_contact_lines(seed):
    """But for Z_β, the load is spread over lines of the mean length b ε_α/cos β_b."""
    pick = random.Random(seed)
    teeth, helix = (pick.randint(17, 40), pick.randint(40, 120)), pick.uniform(0.2, 0.6)
    distance = 1.5 * sum(teeth) / math.cos(helix) + pick.uniform(0, 0.5)
    pair = InvolutePair(3, teeth, (0.1, -0.1), ANGLE, distance, 80, helix_angle=helix)
    cosine, roll = math.cos(pair.base_helix_angle), pair.landmarks["C"]
    line_load = 1e6 / (pair.base_radius(1) * cosine) / (80 * pair.contact_ratio / cosine)
    radius = roll * (1 - roll / pair.line_length) / cosine
    hertz = math.sqrt(line_load * MODULUS / (math.pi * radius))
    for hand in pair, replace(pair, helix_angle=-helix):
        found = iso6336.nominal_contact_stress(hand, 1e6, MODULUS)
        assert found * math.sqrt(math.cos(helix)) == pytest.approx(hertz, rel=1e-12)
        assert iso6336.nominal_root_stress(hand, 1e6, 1.25, 0.3) == pytest.approx(
            iso6336.nominal_root_stress(pair, 1e6, 1.25, 0.3), rel=1e-12
        )


@pytest.mark.parametrize(
    ("gears", "torque", "modulus", "stored"),
    [(C14, 200e3, 206e3, 15_990), (POPOV, 4_134_650, 210e3, 17_790)],
)
def test_webers_stiffness_at_the_pitch_point(gears, torque, modulus, stored):
    """The values are stored ones, from a separate script, to their four digits."""
    pair = WeberPair(gears, 1.25, 0.38, (modulus, modulus), (0.3, 0.3))
    assert pair.mesh_stiffness(gears.landmarks["C"], torque) == pytest.approx(stored, abs=5)


@pytest.mark.parametrize("seed", range(5))
def test_webers_stiffness_does_not_depend_on_which_gear_drives(seed):
    pick = random.Random(seed)
    teeth, shifts = (pick.randint(15, 40), pick.randint(20, 90)), (pick.uniform(0.1, 0.4), 0.0)
    distance = tight_centre_distance(2, sum(teeth), sum(shifts), ANGLE)
    gears = InvolutePair(2, teeth, shifts, ANGLE, distance, 20)
    pair = WeberPair(gears, 1.25, 0.3, (210e3, 110e3), (0.3, 0.34))
    other = WeberPair(gears.swapped, 1.25, 0.3, (110e3, 210e3), (0.34, 0.3))
    mean = pair.mean_stiffness(1e5)
    assert other.mean_stiffness(1e5 * teeth[1] / teeth[0]) == pytest.approx(mean, rel=1e-9)
    # The jump from two pairs to one lies between two of these 100 steps.
    rolls = gears.landmarks["A"] + gears.base_pitch * (np.arange(100) + 0.5) / 100
    assert np.mean([pair.mesh_stiffness(r, 1e5) for r in rolls]) == pytest.approx(mean, rel=4e-3)
