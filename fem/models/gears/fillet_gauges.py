"""A virtual test: a known load on a 3D tooth, and what noisy gauges in its fillet would read."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ....meshes.mesh import Floats
from ....meshes.shapes.rack_tooth import GAUGE, gauge_places, surface_line
from ...solution import Curve, Picture, Solution
from ...views.paraview import NodalFields, paraview_mesh
from ...views.pictures import field_picture
from .gauged_tooth import GaugedTooth, gauge_stresses, plane_stress_per_load, whole_tooth

if TYPE_CHECKING:
    import meshio

Inputs = Mapping[str, Any]

CELLS_PER_GAUGE = 3
ALONG_FACE = "along the face [mm]"


def solve(inputs: Inputs, level: int) -> Solution:
    """The values are those of the applied load. What the mesh decides is in the outputs.

    `plane_calibration` is the gauge stress under a unit line load. `coarse_readings` and
    `influence` (relative to the calibration) come from the level before, so a formula that uses
    them does not invert the matrix that made its readings.
    """
    module, load = inputs["module"], inputs["load"]
    tooth = GaugedTooth(
        inputs["load_height"] / module, inputs["face_width"] / module, inputs["nu1"], level
    )
    coarse = replace(tooth, level=level - 1)
    places = gauge_places(inputs["gauges"], tooth.face_width)
    clean = _stresses(inputs, tooth, places)
    noise = gauge_noise(inputs, clean)
    coarse_clean = _stresses(inputs, coarse, places) * _plane(tooth) / _plane(coarse)
    # On one section mesh the errors of the calibration and of the readings cancel. Real readings
    # have no such error, so they get a finer calibration.
    calibrated = replace(tooth, level=level + 3) if "readings" in inputs else tooth
    shape = load_shape(inputs, np.linspace(-1, 1, 20_001))
    return Solution(
        {
            "total_load": load,
            "load_factor": float(shape.max()),
            "line_load": float(_line_load(inputs, np.array(2 * inputs["position"] - 1))),
        },
        unknowns=4 * tooth.mesh.points.size,
        size=module * _size_at_gauge(tooth),
        mesh=repr(tooth),
        outputs={
            "gauge_readings": (clean + noise).tolist(),
            "coarse_readings": (coarse_clean + noise).tolist(),
            "plane_calibration": [_plane(calibrated) / module],
            "influence": _influence(coarse, places).ravel().tolist(),
        },
        pictures=lambda: _pictures(inputs, tooth, places, clean + noise),
        fields=lambda: _fields(inputs, tooth),
    )


def gauge_noise(inputs: Inputs, clean: Floats) -> Floats:
    draws = np.random.default_rng(inputs["seed"]).standard_normal(len(clean))
    return np.asarray(inputs["noise"] * clean.mean() * draws)


def load_shape(inputs: Inputs, across: Floats) -> Floats:
    """The line load over its mean, from one end of the face at −1 to the other at 1."""
    return 1 + inputs["load_slope"] * across + inputs["load_hump"] * np.cos(math.pi * across)


def _line_load(inputs: Inputs, across: Floats) -> Floats:
    return inputs["load"] / inputs["face_width"] * load_shape(inputs, across)


def _plane(tooth: GaugedTooth) -> float:
    return plane_stress_per_load(replace(tooth, face_width=0.0))


def _size_at_gauge(tooth: GaugedTooth) -> float:
    ends = surface_line(tooth.coarseness)
    return float(ends[ends > GAUGE][0] - GAUGE)


def _stresses(inputs: Inputs, tooth: GaugedTooth, places: Floats) -> Floats:
    def loads(z: Floats) -> Floats:
        return _line_load(inputs, 2 * z[:, None] / tooth.face_width) / inputs["module"]

    return gauge_stresses(tooth, places, loads, np.empty(0))[:, 0]


def _influence(tooth: GaugedTooth, places: Floats) -> Floats:
    edges = np.linspace(-0.5, 0.5, CELLS_PER_GAUGE * len(places) + 1) * tooth.face_width

    def loads(z: Floats) -> Floats:
        return ((z[:, None] > edges[:-1]) & (z[:, None] <= edges[1:])).astype(float)

    return gauge_stresses(tooth, places, loads, edges) / _plane(tooth)


def _bodies(inputs: Inputs, tooth: GaugedTooth) -> list[NodalFields]:
    """The solved tooth in mm and MPa. In plane strain it carries the mean load."""
    module = inputs["module"]

    def loads(z: Floats) -> Floats:
        if not tooth.face_width:
            return np.full((1, 1), inputs["load"] / inputs["face_width"] / module)
        return _line_load(inputs, 2 * z[:, None] / tooth.face_width) / module

    return [
        replace(
            part,
            mesh=part.mesh.moved(module * part.mesh.points),
            displacement=part.displacement * module / inputs["E1"],
        )
        for part in whole_tooth(tooth, loads)
    ]


def _fields(inputs: Inputs, tooth: GaugedTooth) -> meshio.Mesh:
    return paraview_mesh(_bodies(inputs, tooth))


def _pictures(
    inputs: Inputs, tooth: GaugedTooth, places: Floats, readings: Floats
) -> list[Picture]:
    if "readings" in inputs:
        return []
    across, width = np.linspace(-1, 1, 81), inputs["face_width"]
    z, at_gauges = (across + 1) * width / 2, inputs["module"] * places + width / 2
    stress_axes = "Stress along the fillet", ALONG_FACE, "stress [MPa]"
    halves = _bodies(inputs, replace(tooth, face_width=0.0))
    return [
        Curve("Load along the face", ALONG_FACE, "line load [N/mm]", z, _line_load(inputs, across)),
        Curve(*stress_axes, z, _stresses(inputs, tooth, across * tooth.face_width / 2), "exact"),
        Curve(*stress_axes, at_gauges, readings, "gauges"),
        field_picture(
            "The tooth's section under the mean load",
            ("x [mm]", "y [mm]", "stress along the tooth's height [MPa]"),
            [(half.mesh, half.stress[:, 1, 1]) for half in halves],
        ),
    ]
