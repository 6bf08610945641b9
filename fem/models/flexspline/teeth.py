"""How a rim's teeth stiffen it and raise its stress, from half a pitch in bending and in shear.

The factors depend on no load, so one solve serves every deflection and torque.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....meshes.mesh import Floats, Mesh
from ....meshes.shapes.pitch import turned
from ....meshes.shapes.toothed_rim import ToothedRim
from ...assembly import Assembly, Body, Face, Support, Tie, Traction
from ...mechanics.kinematics import Antiplane, PlaneStress
from ...mechanics.materials import Elastic
from ...memo import shared
from ...probes import floors
from ...probes.peaks import summit
from ...probes.reading import Reading
from ...probes.stress import edge_samples, free_edge_stress, nodal_stress
from ...solution import Curve, Picture, Solution
from ...solving import equilibrium
from ...solving.run import gathered
from ...state import State
from ...views.paraview import fields_of, paraview_mesh
from ...views.pictures import field_picture


def solve(
    rim: ToothedRim, material: Elastic, curvature: float, level: int, plain: bool = False
) -> tuple[dict[str, float], Solution]:
    """Give the three factors, bare and as a solution.

    The material and the change of curvature set only the fields.
    """
    bent, moment = _bent(rim, material, level, plain)
    sheared, flow = _sheared(rim, material, level, plain)
    along, bending = _along_root(bent, 6 * moment / rim.thickness**2)
    shear = _along_root(sheared, flow / rim.thickness)[1]
    values = {
        "stiffening": moment / (material.young * rim.thickness**3 / 12),
        "concentration": _peak(along, bending),
        "shear_concentration": _peak(along, shear),
    }
    least = floors.TOOTHED_RIM / 2**level
    axes = "Stress along the root", "from mid-gap [mm]", "over the nominal stress [-]"
    return values, gathered(
        {name: Reading(value, least * value) for name, value in values.items()},
        unknowns=bent.unknowns,
        size=2 * float(np.diff(along).min()),
        mesh=f"{rim.teeth} {rim.shift} {rim.thickness} {rim.tool.tip_radius}",
        pictures=lambda: [
            _teeth_picture(_bent(rim, material, 0, False)[0], rim.teeth, curvature),
            Curve(*axes, along, bending, "bending"),
            Curve(*axes, along, shear, "shear"),
        ],
        fields=lambda: paraview_mesh([fields_of(bent)[0].times(curvature)]),
    )


@shared(megabytes=20)
def _mesh(rim: ToothedRim, level: int) -> Mesh:
    return rim.half_pitch(level)


@shared(megabytes=30)
def _bent(rim: ToothedRim, material: Elastic, level: int, plain: bool) -> tuple[State, float]:
    """Turn the cut for a unit change of curvature, and return the moment that this takes.

    The cut stays plane, but is free to move as a whole, or a hoop force would enter.
    """
    mesh, angle = _mesh(rim, level), math.pi / rim.teeth
    cut = mesh.groups["cut"]
    levers = np.hypot(*mesh.points[cut].T) - rim.radius
    across = np.tile([math.cos(angle), -math.sin(angle)], (len(cut), 1))
    tie = Tie(Face("rim", "cut"), cut, across, rim.radius * angle * levers, np.ones((len(cut), 1)))
    body = Body("rim", mesh, material, (Support("centre", "x"), Support("pin", "y")))
    state = equilibrium.solve(Assembly(PlaneStress(), (body,), (tie,)), plain=plain)
    return state, float(state.contacts[0].forces @ levers)


@shared(megabytes=30)
def _sheared(rim: ToothedRim, material: Elastic, level: int, plain: bool) -> tuple[State, float]:
    """Slide the cut along the axis by a unit, and return the shear flow that this takes."""
    mesh = _mesh(rim, level)
    cut = mesh.groups["cut"]
    tie = Tie(Face("rim", "cut"), cut, np.ones((len(cut), 1)), 1.0)
    body = Body("rim", mesh, material, (Support("centre"),))
    state = equilibrium.solve(Assembly(Antiplane(), (body,), (tie,)), plain=plain)
    return state, float(state.contacts[0].forces.sum())


@lru_cache(maxsize=256)
def twist_factor(rim: ToothedRim, level: int, plain: bool = False) -> float:
    """Return the root's largest shear when the rim is twisted, over that of the ring under it.

    This is Saint-Venant's torsion of a slit tube, as the cut is free to slide. The unknown is the
    warping, under a unit twist and with a unit shear modulus.
    """
    mesh = _mesh(rim, level)
    cut, ones = mesh.groups["cut"], np.ones((len(mesh.groups["cut"]), 1))
    free = Traction("all", lambda places, normals: -_turning(places, normals)[:, None])
    body = Body("rim", mesh, Elastic(2.0, 0.0), (Support("centre"),), (free,))
    tie = Tie(Face("rim", "cut"), cut, ones, 0.0, ones)
    state = equilibrium.solve(Assembly(Antiplane(), (body,), (tie,)), plain=plain)
    places, tangents = edge_samples(mesh, "root")
    turning = _turning(places, tangents / np.linalg.norm(tangents, axis=1, keepdims=True))
    return _peak(*_along_root(state, rim.thickness, turning))


def _turning(places: Floats, directions: Floats) -> Floats:
    """Return how far a unit turn about the axis moves places along directions."""
    return places[:, 0] * directions[:, 1] - places[:, 1] * directions[:, 0]


def _along_root(state: State, nominal: float, added: Floats | float = 0.0) -> tuple[Floats, Floats]:
    """Return lengths along the root from mid-gap, and the size of the stress there over another."""
    mesh = state.assembly.body("rim").mesh
    start = mesh.points[mesh.groups["root"][0]]
    places, stress = free_edge_stress(state, "rim", "root")
    stress = stress + added
    order = np.linalg.norm(places - start, axis=1).argsort()
    steps = np.linalg.norm(np.diff(places[order], axis=0, prepend=start[None]), axis=1)
    return np.cumsum(steps), np.abs(stress[order] / nominal)


def _peak(along: Floats, stress: Floats) -> float:
    """Mid-gap is a plane of symmetry, so a peak may lie on it."""
    return summit(np.append(-along[::-1], along), np.append(stress[::-1], stress))[0]


def _teeth_picture(state: State, teeth: int, curvature: float) -> Picture:
    half, tensors = state.assembly.body("rim").mesh, nodal_stress(state, "rim")
    principal = np.linalg.eigvalsh(tensors[:, :2, :2])
    stress = curvature * np.where(principal.sum(axis=1) > 0, principal[:, 1], principal[:, 0])
    parts = [
        (half.moved(turned(half.points * (side, 1), turn * math.pi / teeth)), stress)
        for turn in (-1, 1)
        for side in (-1, 1)
    ]
    axes = "x [mm]", "y [mm]", "greater principal stress [MPa]"
    return field_picture("Two teeth on the major axis at mid-rim, bent by the wave", axes, parts)
