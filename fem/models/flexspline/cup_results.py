"""A loaded cup as a Solution, with its pictures and its fields in 3D."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ....meshes.shapes.cup import CupShape, frames, revolved
from ...mechanics.materials import Elastic
from ...probes import floors
from ...probes.reading import Reading
from ...probes.stress import (
    von_mises,
)
from ...solution import Picture, Solution, Trace
from ...solving.run import gathered
from ...views.paraview import NodalFields, paraview_mesh
from ...views.pictures import field_picture
from . import curves
from .cup import LoadedCup
from .cup_response import PHI, TOO_SLENDER, Response, Z

if TYPE_CHECKING:
    import meshio

_FIELD_SLICES = 24
_PEAKS = "fillet_stress", "peak_von_mises", "diaphragm_stress"
_NO_PLATE = {
    False: "an ideal diaphragm has no stress; give diaphragm=real",
    True: "no part of so thick a diaphragm is a wall clear of both its clamp and the shell",
}


def cup_of(inputs: Mapping[str, Any]) -> tuple[CupShape, Elastic]:
    """Return the shape and the material at a point of the problem."""
    names = "radius", "wall", "length", "ring_thickness", "ring_width", "fillet"
    shape = CupShape(
        **{name: inputs[name] for name in names}, diaphragm=inputs["diaphragm"] == "real"
    )
    return shape, Elastic(inputs["E1"], inputs["nu1"])


def loaded_cup(
    inputs: Mapping[str, Any], wave: Response, twist: Callable[[], Response]
) -> LoadedCup:
    """Apply a point's loads to the unit responses."""
    return LoadedCup(wave, twist, inputs["deflection"], inputs["torque"], inputs["mesh_half_angle"])


def cup_solution(cup: LoadedCup, deck: Callable[[], str] | None = None) -> Solution:
    shape, rounding = cup.section.shape, cup.wave.rounding
    values = cup.values()
    # The torque's quantities are solved only on demand, so their sizes are nominal.
    sizes = {name: abs(value) for name, value in values.items() if not callable(value)}
    sizes["torque_shear"] = abs(cup.torque) / (2 * math.pi * shape.radius**2 * shape.wall)
    sizes["peak_von_mises"] = sizes["ring_hoop_bending"] + sizes["torque_shear"]
    sizes["diaphragm_stress"] = sizes["shell_hoop_bending"] + 6 * sizes["torque_shear"]
    readings = {}
    for name, value in values.items():
        least = floors.CUP_PEAK if name in _PEAKS else floors.CUP_LEAST
        noise = 0.0 if name == "torque_shear" else rounding  # Only the wave's solve is that soft.
        swamped = TOO_SLENDER if noise > floors.CUP_SWAMPED else ""
        readings[name] = Reading(value, least * sizes[name], noise * sizes[name], swamped)
    gathering = gathered(
        readings,
        unknowns=cup.wave.unknowns,
        size=float(np.diff(cup.section.stations[::2]).min()),
        mesh=repr(shape),
        curves={"axial_bending_along": lambda: _axial_bending(cup)},
        pictures=lambda: _pictures(cup),
        fields=lambda: _fields(cup),
        deck=deck,
    )
    missing = {} if shape.clear_radii else {"diaphragm_stress": _NO_PLATE[shape.diaphragm]}
    return replace(gathering, unresolved={**gathering.unresolved, **missing})


def _axial_bending(cup: LoadedCup) -> Trace:
    """The wave's, linearised through the wall on the major axis, from end to end of the cup."""
    section, rounding = cup.section, cup.wave.rounding
    stress = np.array([cup.bending(line)[Z, Z] for line in range(0, len(section.lines), 2)])
    doubt = TOO_SLENDER if rounding > floors.CUP_SWAMPED else ""
    floor = (floors.CUP_LEAST + rounding) * np.abs(stress).max()
    return Trace(section.stations[::2], stress, floor, None, doubt)


def _pictures(cup: LoadedCup) -> list[Picture]:
    section = cup.section
    bending = np.array([cup.bending(line) for line in range(0, len(section.lines), 2)])
    peaks = von_mises(cup.stress_at(cup.angles, cup.faces())).max(axis=1)
    return [
        *curves.along_meridian(section.stations[::2], bending[:, Z, Z], bending[:, PHI, PHI]),
        _junction_field(cup),
        curves.von_mises_around(cup.angles, peaks),
    ]


def _junction_field(cup: LoadedCup) -> Picture:
    mesh, shape = cup.section.mesh, cup.section.shape
    z = mesh.points[mesh.cells, 0]
    left = max(shape.fillet_start - 2 * shape.wall, 0.0)
    right = shape.length + min(1.5 * shape.ring_thickness, shape.ring_width)
    near = replace(mesh, cells=mesh.cells[(z.max(axis=1) > left) & (z.min(axis=1) < right)])
    picture = field_picture(
        "Axial stress at the junction, on the major axis",
        ("distance from the diaphragm [mm]", "radius [mm]", "axial stress [MPa]"),
        [(near, cup.stress_at(np.zeros(1))[0, :, Z, Z])],
    )
    return replace(picture, window=(left, right, shape.bore, shape.bore + shape.ring_thickness))


def _fields(cup: LoadedCup) -> meshio.Mesh:
    """The whole cup, with its major axis along x."""
    slices = _FIELD_SLICES * (2 if cup.zone else 1)
    angles = np.arange(2 * slices) * math.pi / slices
    local = frames(angles)[:, None]
    displacement = cup.displacement_at(angles)[:, :, None] @ local
    stress = local.swapaxes(2, 3) @ cup.stress_at(angles) @ local
    pressure = np.zeros(stress.shape[:2])
    pressure[:, cup.section.mesh.groups["ring_bore"]] = cup.pressure * np.cos(2 * angles)[:, None]
    solid = revolved(cup.section.mesh, angles)
    return paraview_mesh(
        [
            NodalFields(
                solid, displacement.reshape(-1, 3), stress.reshape(-1, 3, 3), pressure.ravel()
            )
        ]
    )
