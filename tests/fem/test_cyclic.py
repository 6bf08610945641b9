"""One pitch closed into a ring, against the whole ring meshed directly and solved plainly."""

import math

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial import KDTree

from crossfem.fem.assembly import Body, Support
from crossfem.fem.mechanics.kinematics import PlaneStrain, Solid
from crossfem.fem.mechanics.loads import rows_along
from crossfem.fem.mechanics.materials import Elastic
from crossfem.fem.solving.cyclic import close_ring
from crossfem.fem.solving.equilibrium import influence
from crossfem.fem.solving.mirrored import close_mirrored_ring
from crossfem.meshes.elements import gauss_gradients
from crossfem.meshes.generate.graded import with_midpoints
from crossfem.meshes.mesh import Mesh
from crossfem.meshes.shapes.internal_tooth import internal_tooth
from crossfem.meshes.shapes.pitch import Pitch, side_directions, swept, turned
from crossfem.meshes.shapes.rack_tool import RackTool
from crossfem.meshes.shapes.teeth import generate_tooth

STEEL, HELD = Elastic(210_000, 0.3), (Support("held"),)


def pitch_of(teeth, shift=0.0, helix=0.0, rim=1.2, angle=20.0, rounding=0.3):
    slope = math.tan(math.radians(angle))
    tool = RackTool(lambda height: math.pi / 4 - slope * height, 1.0, 1.25, rounding, 0.8, helix)
    tooth = (
        generate_tooth(tool, teeth, shift) if teeth > 0 else internal_tooth(tool, teeth, shift, 0)
    )
    return Pitch(tooth, tooth.radius(0) - rim)


def section_of(pitch, coarseness=3.0, flank=1, rows=1):
    ends = np.linspace(pitch.foot, pitch.tooth.length, flank + 1)
    return pitch.section(pitch.fillet_ends(coarseness), ends, np.linspace(0, 1, rows + 1), rows)


def whole_ring(mesh, teeth):
    """Turn copies of the pitch and merge the nodes that coincide. Also give each copy's nodes."""
    points = np.concatenate([turned(mesh.points, 2 * np.pi * k / teeth) for k in range(abs(teeth))])
    firsts = [min(near) for near in KDTree(points).query_ball_point(points, 1e-8)]
    used, numbers = np.unique(firsts, return_inverse=True)
    copies = numbers.reshape(abs(teeth), -1)
    cells = copies[:, mesh.cells].reshape(-1, mesh.cells.shape[1])
    held = np.unique(copies[:, mesh.groups["held"]])
    return Mesh(points[used], cells, mesh.kind, {"held": held}), copies


@pytest.mark.parametrize(("teeth", "solid"), [(7, True), (8, False), (-50, False)])
def test_a_closed_pitch_is_the_whole_ring(teeth, solid):
    """The two are the same equations, so they agree to rounding."""
    mesh, kinematics = section_of(pitch_of(teeth, 0.3 * (teeth > 0))), PlaneStrain()
    if solid:
        mesh, kinematics = swept(mesh, np.array([-1.0, 1.5]), 0.1), Solid()
    draw = np.random.default_rng(0)
    nodes = np.append(draw.choice(mesh.groups["flank"], 2), mesh.groups["fillet"][2])
    directions = draw.normal(size=(3, mesh.dimension))
    rows = rows_along(mesh, nodes, directions)
    ring = close_ring(Body("pitch", mesh, STEEL, HELD), kinematics, abs(teeth), rows[:2], rows[2:])

    whole, copies = whole_ring(mesh, teeth)
    everywhere = sparse.vstack(
        [
            rows_along(whole, copy[nodes], turned(directions, 2 * np.pi * k / teeth))
            for k, copy in enumerate(copies)
        ],
        format="csr",
    )
    direct = influence(Body("ring", whole, STEEL, HELD), kinematics, everywhere, plain=True)
    direct = direct.reshape(abs(teeth), 3, abs(teeth), 3)[..., :2]
    close = {"abs": 1e-8 * direct.max(), "rel": 0}
    for offset in range(-abs(teeth), abs(teeth)):
        assert ring.between(offset) == pytest.approx(direct[offset, :2, 0], **close)
    forces = draw.normal(size=(abs(teeth), 2))
    moved = np.tensordot(direct, forces, 2)
    assert ring.read(forces) == pytest.approx(moved[:, 2:], **close)
    fields = ring.displacements(forces).reshape(abs(teeth), -1)
    assert fields @ rows.T == pytest.approx(moved, **close)


def test_harmonics_beyond_the_fading_of_a_load_do_not_matter():
    pitch = pitch_of(120, rim=4.0)
    mesh = section_of(pitch)
    rows = rows_along(mesh, mesh.groups["flank"], np.array([0.94, 0.34]))
    body = Body("pitch", mesh, STEEL, HELD)
    exact, short = (
        close_ring(body, PlaneStrain(), 120, rows, reach=3, fading=fading)
        for fading in (None, pitch.fading)
    )
    assert pitch.fading < 20
    for offset in range(4):
        assert np.abs(short.between(offset) - exact.between(offset)).max() < (
            1e-5 * exact.between(0).max()
        )
    with pytest.raises(ValueError, match="reach of only 3"):
        short.between(5)


@pytest.mark.parametrize("seed", range(12))
def test_a_section_fills_the_outline_of_any_tooth(seed):
    """No cell is inverted, and the area is that of the outline, by Green's theorem."""
    draw = np.random.default_rng(seed)
    teeth = -int(draw.integers(80, 120)) if seed % 4 == 3 else int(9 * 20 ** draw.random())
    helix = draw.uniform(0, 0.6) * (teeth > 0)
    shape = draw.uniform(0.4, 2.5), draw.uniform(15, 24), draw.uniform(0.05, 0.3)
    pitch = pitch_of(teeth, draw.uniform(-0.2, 0.4), helix, *shape)
    tooth, mesh = pitch.tooth, section_of(pitch, 0.7, 5, 3)
    places = np.linspace(0, tooth.length, 400)
    radii, angles = (np.array([*map(at, places)]) for at in (tooth.radius, tooth.half_angle))
    rim = math.pi / teeth * (radii[0] ** 2 - pitch.held_radius**2)
    area = rim + (angles[1:] + angles[:-1]) / 2 @ np.diff(radii**2)
    assert gauss_gradients(mesh, np.arange(len(mesh.cells)))[1].sum() == pytest.approx(area, 1e-3)


def test_a_helical_flank_is_an_involute_helicoid():
    """Its normal leans by the base helix angle, and is square to the mesh's own surface."""
    helix, teeth = math.radians(25), 30
    pitch, twist = pitch_of(teeth, helix=helix), 2 * math.sin(helix) / teeth
    face = np.linspace(-0.01, 0.01, 2)
    mesh = swept(section_of(pitch), face, twist)
    places = with_midpoints(np.array([pitch.foot, pitch.tooth.length]))
    normals = side_directions(pitch.tooth, places, with_midpoints(face), twist)[0][:, 1]
    base_helix = math.asin(math.sin(helix) * math.cos(math.radians(20)))
    assert normals[:, 2] == pytest.approx(-math.sin(base_helix), abs=1e-6)
    points = mesh.points[mesh.groups["flank"]].reshape(3, 3, 3)
    assert ((points[:, 2] - points[:, 0]) * normals).sum(axis=1) == pytest.approx(0, abs=1e-8)


def test_the_two_parities_of_a_half_add_up_to_the_whole_pitch():
    mesh = swept(section_of(pitch_of(20)), np.array([-2.0, -1, 0, 1, 2]))
    body, draw = Body("pitch", mesh, STEEL, HELD), np.random.default_rng(1)
    loads, gauges = (
        rows_along(mesh, mesh.groups[group], np.array(direction))
        for group, direction in (("flank", [0.9, 0.3, 0.0]), ("fillet", [0.5, 0.2, 0.8]))
    )
    whole = close_ring(body, Solid(), 20, loads, gauges, reach=1)
    halves = close_mirrored_ring(body, 20, loads, gauges, reach=1)
    close = {"abs": 1e-9 * whole.between(0).max(), "rel": 0}
    for offset in -1, 0, 1:
        assert halves.between(offset) == pytest.approx(whole.between(offset), **close)
    forces = draw.normal(size=(2, loads.shape[0]))
    assert halves.read(forces) == pytest.approx(whole.read(forces), **close)
    assert halves.displacements(forces) == pytest.approx(whole.displacements(forces), **close)
