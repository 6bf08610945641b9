"""Every fast way of solving a body, held to scikit-fem's own bases, weak forms and solve."""

import math

import numpy as np
import pytest
import skfem
from skfem.models.elasticity import lame_parameters, linear_elasticity

import crossfem
from crossfem.fem.assembly import Assembly, Body, Forces, Support
from crossfem.fem.mechanics.continuum import Continuum
from crossfem.fem.mechanics.kinematics import Antiplane, PlaneStrain, PlaneStress, Revolved, Solid
from crossfem.fem.mechanics.materials import Elastic
from crossfem.fem.models.contact import crossed_teeth, point_contact
from crossfem.fem.models.contact.pair import MeshedPair
from crossfem.fem.models.gears.gauged_tooth import GaugedTooth, plane_stress_per_load
from crossfem.fem.solving.equilibrium import solve
from crossfem.fem.solving.plain import stiffness_matrix
from crossfem.fem.solving.sizing import on_level
from crossfem.meshes.generate.graded import grid
from crossfem.meshes.read.soundness import right_way_round
from crossfem.meshes.refine.simplices import split
from crossfem.meshes.refine.uniform import joined

ROUNDING = 1e-9  # relative: the two sides do the same arithmetic in another order
PLANE = ["line-contact", "coupling", "flex-ring", "flex-cup", "pin-in-bore"]
WITH_GMSH = ["spur-pair", "mesh-contact"]


def bent_box(counts, simplices=False):
    """Return a curved box that stands clear of the axis, with two materials and a held side."""
    mesh = grid(*(np.linspace(1, 2, count + 1) for count in counts))
    if simplices:
        kind = "triangle6" if len(counts) == 2 else "tetra10"
        mesh = joined(*right_way_round(kind, *split(mesh.kind, mesh.cells, mesh.points)), kind)
    first = mesh.points[mesh.cells, 0].mean(axis=1) < 1.5
    mesh = mesh.with_groups(held=mesh.points[:, 1] == 1).with_cell_groups(soft=first, hard=~first)
    return mesh.moved(mesh.points + 0.05 * np.sin(3 * np.roll(mesh.points, 1, axis=1)))


@pytest.mark.parametrize("poisson", [0.3, 0.49])
@pytest.mark.parametrize("simplices", [False, True])
@pytest.mark.parametrize(
    "kinematics",
    [
        PlaneStrain(),
        PlaneStress(),
        Antiplane(),
        Revolved(),
        Revolved(torsion=True),
        Revolved(harmonic=1),
        Revolved(harmonic=4, axis=0),
        Solid(),
    ],
)
def test_any_forces_move_a_body_as_in_scikit_fem(kinematics, simplices, poisson):
    mesh = bent_box((3, 2, 2) if kinematics == Solid() else (8, 7), simplices)
    nodes = np.arange(len(mesh.points))
    load = Forces(nodes, np.random.default_rng(1).normal(size=(len(nodes), kinematics.components)))
    materials = {"soft": Elastic(3e3, poisson), "hard": Elastic(2e5, 0.25)}
    assembly = Assembly(kinematics, (Body("box", mesh, materials, (Support("held"),), (load,)),))
    fast, plain = (solve(assembly, plain=way).displacement("box") for way in (False, True))
    assert np.abs(fast - plain).max() < ROUNDING * np.abs(plain).max()


@pytest.mark.parametrize("mirror", [(), (0,), (1,), (0, 1), (2,)])
def test_a_scaled_copy_that_shares_its_factors_equals_one_that_does_not(mirror):
    copy = bent_box((2, 2, 2)).scaled(3.0, mirror)
    load = Forces(np.array([40, 70]), np.array([[1.0, 2, 3], [-4, 5, 6]]))
    shared, own = (
        solve(
            Assembly(Solid(), (Body("box", mesh, Elastic(2e5, 0.3), (Support("held"),), (load,)),))
        )
        for mesh in (copy, copy.moved(copy.points))
    )
    expected = own.displacement("box")
    assert np.abs(shared.displacement("box") - expected).max() < ROUNDING * np.abs(expected).max()


def test_our_weak_form_is_the_one_that_scikit_fem_ships():
    mesh = bent_box((3, 2))
    ours = stiffness_matrix(Continuum(mesh, PlaneStrain(), ((None, Elastic(2e5, 0.3)),)))
    curved = skfem.MeshQuad2(mesh.points.T.copy(), mesh.cells.T.copy())
    basis = skfem.Basis(curved, skfem.ElementVector(skfem.ElementQuad2()), intorder=4)
    theirs = linear_elasticity(*lame_parameters(2e5, 0.3)).assemble(basis)
    # The unknowns are numbered differently, which leaves the eigenvalues alone.
    found, expected = (np.linalg.eigvalsh(matrix.toarray()) for matrix in (ours, theirs))
    assert found == pytest.approx(expected, abs=ROUNDING * expected.max())


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "problem",
    [*PLANE, *(pytest.param(name, marks=pytest.mark.needs("gmsh")) for name in WITH_GMSH)],
)
def test_the_model_scikit_fem_agrees_with_the_reference_on_each_plane_example(problem):
    fast, plain = crossfem.solve(problem), crossfem.solve(problem, "scikit-fem")
    assert [one.status for one in plain.values()] == [one.status for one in fast.values()]
    sure = [name for name, one in fast.items() if one.status == "ok"]
    assert sure
    for name in sure:
        both = fast[name].uncertainty + plain[name].uncertainty
        assert abs(plain[name].value - fast[name].value) <= both, name


STEEL = {"E1": 210e3, "nu1": 0.3, "E2": 210e3, "nu2": 0.3, "load": 500.0, "angle": 0.0}
BALL = {"radius1x": 10, "radius1y": 10, "radius2x": math.inf, "radius2y": math.inf}
TEETH = {"radius1": 20, "radius2": 20, "face_width": 4, "tilt": 0.0, "crowning": 0.0}


@pytest.mark.parametrize(
    ("model", "point"),
    [
        (point_contact, STEEL | BALL | {"E2": math.inf, "nu1": 0.45}),
        (crossed_teeth, STEEL | TEETH),
    ],
)
def test_scikit_fem_equals_the_direct_way_on_one_coarse_mesh_in_3d(model, point):
    whole = MeshedPair(model.pair_of(point))
    fast, plain = (on_level(whole, 0, way).state for way in (False, True))
    forces, moved = fast.contacts[0].forces, fast.displacement("body1")
    assert plain.contacts[0].forces == pytest.approx(forces, abs=1e-8 * forces.max())
    assert plain.displacement("body1") == pytest.approx(moved, abs=1e-8 * np.abs(moved).max())


def test_the_gauged_tooth_is_the_same_in_scikit_fem():
    fast, plain = (plane_stress_per_load(GaugedTooth(1.5, 0, 0.3, 1, way)) for way in (False, True))
    assert plain == pytest.approx(fast, rel=ROUNDING)
