"""The one stress recovery, and the measures that are taken of a stress tensor."""

from __future__ import annotations

import math
from functools import cache
from itertools import product

import numpy as np
from scipy import sparse

from ...meshes.cells import corner_count, linear
from ...meshes.elements import interpolation, shapes
from ...meshes.mesh import REFERENCE_NODES, Floats, Ints, Mesh
from ..mechanics.kinematics import Antiplane, PlaneStress
from ..mechanics.loads import faces_of
from ..state import State

BARLOW = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
"""Where along a quadratic element its strain is best (Barlow 1976, IJNME 10, 243)."""
_SHRINK = {"triangle": 1 / 2, "tetra": 1 / math.sqrt(5)}  # Their Gauss points are these corners.
_CUBIC = np.array([powers for powers in product(range(4), repeat=3) if sum(powers) <= 3])
_PATCH_SAMPLES = 120  # six for each term of the cubic
_CANDIDATES = 12  # nodes of a body at which its peak is sought


@cache
def sample_points(kind: str) -> Floats:
    """Return where in a quadratic cell the stress is most accurate: one place near each corner."""
    return _toward_centre(kind, REFERENCE_NODES[linear(kind)], 1)


def _toward_centre(kind: str, local: Floats, power: int) -> Floats:
    centre = REFERENCE_NODES[linear(kind)].mean(axis=0)
    return centre + (local - centre) * _SHRINK.get(linear(kind), 1 / math.sqrt(3)) ** power


def at_own_nodes(kind: str, samples: Floats) -> Floats:
    """Extrapolate values (cell, sample point, ...) to each cell's own nodes."""
    outward = _toward_centre(kind, REFERENCE_NODES[kind], -1)
    by_cell = interpolation(linear(kind), outward) @ samples.reshape(*samples.shape[:2], -1)
    return by_cell.reshape(len(samples), len(outward), *samples.shape[2:])


def recover(mesh: Mesh, cells: Ints, samples: Floats) -> Floats:
    """Extrapolate values (cell, sample point, ...) to the nodes, and average over some cells.

    Nodes outside those cells get NaN.
    """
    by_cell = at_own_nodes(mesh.kind, samples)
    nodes = mesh.cells[cells].ravel()
    counts = np.bincount(nodes, minlength=len(mesh.points))
    means = sparse.csc_array(
        (1 / counts[nodes], nodes, np.arange(len(nodes) + 1)), (len(counts), len(nodes))
    )
    values = means @ by_cell.reshape(len(nodes), -1)
    values[counts == 0] = np.nan
    return values.reshape(len(counts), *samples.shape[2:])


def sampled_stress(state: State, body: str, cells: Ints) -> Floats:
    """Return the tensors (cell, sample point, 3, 3) in some cells."""
    local = sample_points(state.assembly.body(body).mesh.kind)
    batches = np.array_split(cells, len(cells) // 2000 + 1)  # to bound the memory
    return np.concatenate([state.stresses(body, batch, local) for batch in batches])


def nodal_stress(state: State, body: str, cells: Ints | None = None) -> Floats:
    """Return the tensors (node, 3, 3), from all cells or from some. A rigid body's are left at 0.

    Where materials meet, give the cells of one, as the stress along the bond jumps there.
    """
    mesh = state.assembly.body(body).mesh
    if state.assembly.body(body).rigid:
        return np.zeros((len(mesh.points), 3, 3))
    if cells is not None:
        return recover(mesh, cells, sampled_stress(state, body, cells))
    if body not in state.nodal_stresses:
        state.nodal_stresses[body] = nodal_stress(state, body, np.arange(len(mesh.cells)))
    return state.nodal_stresses[body]


def edge_samples(mesh: Mesh, group: str) -> tuple[Floats, Floats]:
    """Return the places at which `free_edge_stress` reads, and the edge's tangents there."""
    nodes = mesh.points[faces_of(mesh, group).cells]
    values, slopes = shapes("line3", BARLOW[:, None])
    return (values @ nodes).reshape(-1, 2), (slopes[:, 0] @ nodes).reshape(-1, 2)


def free_edge_stress(state: State, body: str, group: str) -> tuple[Floats, Floats]:
    """Return places on a plane body's edge, and the stress along it wherever it is unloaded.

    A free edge has no other stress in the plane, so this follows from its own stretch. In
    antiplane shear it is the shear along the edge.
    """
    part = state.assembly.body(body)
    edges = faces_of(part.mesh, group).cells
    stretches = shapes("line3", BARLOW[:, None])[1][:, 0] @ state.deformation(body)[edges]
    places, tangents = edge_samples(part.mesh, group)
    tangents = tangents.reshape(len(edges), -1, 2)
    material = part.material_at(edges.ravel())
    if isinstance(state.assembly.kinematics, Antiplane):
        return places, material.shear * (
            stretches[..., 0] / np.linalg.norm(tangents, axis=2)
        ).ravel()
    strains = ((tangents * stretches).sum(axis=2) / (tangents**2).sum(axis=2)).ravel()
    thin = isinstance(state.assembly.kinematics, PlaneStress)
    modulus = (
        math.nan if material.rigid else material.young / (1 if thin else 1 - material.poisson**2)
    )
    return places, modulus * strains


def von_mises(tensors: Floats) -> Floats:
    """Return the von Mises stress of tensors (..., 3, 3)."""
    mean = np.trace(tensors, axis1=-2, axis2=-1) / 3
    deviator = tensors - mean[..., None, None] * np.eye(3)
    return np.sqrt(1.5 * (deviator**2).sum(axis=(-2, -1)))


def max_von_mises(state: State) -> float:
    """Return the largest at any middle node. Corners scatter twice as much, which lifts a peak."""
    return max(
        float(
            von_mises(nodal_stress(state, body.name))[
                body.mesh.cells[:, corner_count(body.mesh.kind) :]
            ].max()
        )
        for body in state.assembly.bodies
    )


def fitted_von_mises(state: State) -> float:
    """Return the largest in tetrahedra, from a cubic through the samples around each likely node.

    Single nodes scatter, and the largest of them stands too high. A smooth peak is read three
    times as well in this way (Zienkiewicz and Zhu 1992, Int. J. Numer. Methods Eng. 33, 1331).
    """
    peaks, likely = [], 0.95 * max_von_mises(state)
    for body in state.assembly.bodies:
        mesh, nodal = body.mesh, von_mises(nodal_stress(state, body.name))
        middles = np.unique(mesh.cells[:, corner_count(mesh.kind) :])
        highest = middles[np.argsort(-nodal[middles])[:_CANDIDATES]]
        places = interpolation(mesh.kind, sample_points(mesh.kind)) @ mesh.points[mesh.cells]
        for node in highest[nodal[highest] >= likely]:
            offsets = (places - mesh.points[node]).reshape(-1, 3)
            distances = np.linalg.norm(offsets, axis=1)
            near = distances.argsort()[:_PATCH_SAMPLES]
            cells, samples = np.divmod(near, places.shape[1])
            tensors = sampled_stress(state, body.name, cells)[np.arange(len(near)), samples]
            reach = distances[near[-1]]
            weights = 1 - (distances[near, None] / reach) ** 2
            terms = ((offsets[near, None] / reach) ** _CUBIC).prod(axis=2)
            fit = np.linalg.lstsq(terms * weights, tensors.reshape(-1, 9) * weights)[0]
            peaks.append(float(von_mises(fit[0].reshape(3, 3))))
    return max(peaks)


def max_shear(tensors: Floats) -> Floats:
    """Return Tresca's shear stress, which is half the spread of the principal stresses."""
    return np.ptp(np.linalg.eigvalsh(tensors), axis=-1) / 2
