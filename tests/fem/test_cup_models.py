"""The cup's mesh and solvers against geometry, equilibrium and exact torsion."""

import math
import random

import numpy as np
import pytest

from crossfem.fem.mechanics.materials import Elastic
from crossfem.fem.models.flexspline import cup_harmonic
from crossfem.fem.models.flexspline.cup_response import PHI, Z
from crossfem.fem.witnesses import cup_solid
from crossfem.meshes.elements import gauss_gradients
from crossfem.meshes.shapes.cup import CupShape, cup_section

STEEL = Elastic(210_000.0, 0.3)
SMALL = CupShape(40, 0.5, 60, 0.8, 12, 0.6)


@pytest.mark.parametrize("seed", range(20))
def test_any_section_has_its_exact_area_and_a_line_at_each_probe(seed):
    rng = random.Random(seed)
    wall = 10 ** rng.uniform(-1.3, 0.5)
    step = wall * rng.choice([0, 0.01, 0.6, 3])
    fillet = step * rng.choice([0, 0.2, 1, 1.001, 2, 10])
    shape = CupShape(40, wall, 120, wall + step, rng.uniform(1, 30), fillet, seed % 2 == 0)
    section = cup_section(shape, 1.5)

    angle = shape.fillet_angle
    area = wall * 120 + (wall + step) * shape.ring_width
    area += fillet**2 * (math.sin(angle) * (1 - math.cos(angle) / 2) - angle / 2)
    area += wall * (20 + wall / 2) * shape.diaphragm
    volumes = gauss_gradients(section.mesh, np.arange(len(section.mesh.cells)))[1]
    assert volumes.sum() == pytest.approx(area, rel=1e-6)  # parabolas stand in for the arc
    for z in (*shape.probes, shape.length):
        assert section.mesh.points[section.lines[section.index(z)], 0] == pytest.approx(z)


@pytest.mark.parametrize(("model", "tolerance"), [(cup_harmonic, 1e-6), (cup_solid, 1e-3)])
def test_uniform_torque_is_saint_venant_torsion(model, tolerance):
    """τ = T r/J is exact in a tube. The bricks only approximate its circle."""
    twist = model.under_torque(SMALL, STEEL, 0, 0.0)
    nodes = twist.section.lines[twist.section.index(30)]
    exact = twist.section.mesh.points[nodes, 1] / (math.pi / 2 * (40.25**4 - 39.75**4))
    assert twist.stress_at(np.zeros(1), nodes)[0, :, PHI, Z] == pytest.approx(exact, rel=tolerance)


def test_mesh_zones_concentrate_shear_and_stretch_the_ring():
    """Stored values, from a model not kept here: 8 elements through the wall, 30 harmonics."""
    twist = cup_harmonic.under_torque(SMALL, STEEL, 1, math.radians(30))
    angles = np.linspace(-math.pi / 2, math.pi / 2, 361)
    shell, junction, ring = (
        1e5 * twist.linearised(twist.section.index(z), angles)[0] for z in SMALL.probes
    )
    found = shell[:, PHI, Z].max() / 19.8944, junction[:, PHI, Z].max() / 19.8944
    assert found == pytest.approx((1.01495, 1.31759), rel=2e-3)
    assert ring[:, PHI, PHI].max() == pytest.approx(42.6724, rel=2e-3)
    assert ring[angles > 0.1, PHI, PHI].min() < -40  # the load pushes the ring ahead of its zone


def test_the_thinnest_cup_is_free_of_rounding():
    """Displacement is exactly inverse to the modulus, but each modulus rounds differently."""
    shape = CupShape(40, 0.04, 60, 0.064, 12, 0.05)
    first, second = (
        young * cup_harmonic.under_wave(shape, Elastic(young, 0.3), 0).deflection(-1)
        for young in (2e5, 2.37e5)
    )
    assert first == pytest.approx(second, rel=1e-6)


def test_bricks_own_up_to_their_rounding():
    shape = CupShape(40, 0.04, 60, 0.064, 12, 0.05)
    first, second = (cup_solid.under_wave(shape, Elastic(E, 0.3), 0) for E in (2e5, 2.37e5))
    scatter = abs(2e5 * first.deflection(-1) / (2.37e5 * second.deflection(-1)) - 1)
    assert scatter < first.rounding + second.rounding < 0.05
