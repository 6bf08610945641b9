"""The virtual test of `fillet_gauges.py` on a whole gear, whose line of contact may be inclined."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ....meshes.generate.graded import grid, with_midpoints
from ....meshes.mesh import Floats
from ....meshes.shapes.gauged_gear import ContactLine
from ....meshes.shapes.rack_tooth import gauge_places
from ...solution import Curve, Picture, Solution
from ...views.paraview import paraview_mesh
from ...views.pictures import field_picture
from .fillet_gauges import ALONG_FACE, CELLS_PER_GAUGE, Inputs, gauge_noise, load_shape
from .gauged_ring import (
    REACH,
    GaugedRing,
    loaded_teeth,
    plane_stresses,
    stresses_per_force,
)

if TYPE_CHECKING:
    import meshio

_SAMPLES = 400  # point forces that stand for one line of contact
_IN_CELL = 20
_PLANE_LEVEL = 5


@dataclass(frozen=True, eq=False)
class _Test:
    """The gauged tooth's line under the given load. Lengths are in modules, and forces in N."""

    inputs: Inputs
    line: ContactLine

    def line_load(self, z: Floats) -> Floats:
        """Return the load for each module of the line's own length, as if it went on all along."""
        half = self.line.gear.face_width / 2
        mean = load_shape(self.inputs, _along(self.line, _SAMPLES) / half).mean()
        return self.inputs["load"] / self.line.length * load_shape(self.inputs, z / half) / mean

    def loads(self) -> dict[int, tuple[ContactLine, Floats, Floats]]:
        """Return each loaded tooth's line, with the places and sizes of its forces."""
        found = {}
        for offset in range(-REACH, REACH + 1):
            line = self.line.on_tooth(offset)
            share = self.inputs.get("neighbour_load", 0.0) if offset else 1.0
            if share and line.length:
                z = _along(line, _SAMPLES)
                found[offset] = line, z, share * self.line_load(z) * line.length / _SAMPLES
        return found

    def stresses(self, ring: GaugedRing, places: Floats) -> Floats:
        """In MPa. A far finer plane mesh takes out the error that the section's mesh makes."""
        each = [
            stresses_per_force(ring, places, line.rolls(z), z, offset) @ forces
            for offset, (line, z, forces) in self.loads().items()
        ]
        correction = self.plane(replace(ring, level=_PLANE_LEVEL)) / self.plane(ring)
        return np.asarray(np.sum(each, axis=0) * correction / self.inputs["module"] ** 2)

    def plane(self, ring: GaugedRing) -> float:
        """Return the stress in plane strain, under a unit line load at `load_height`."""
        height = self.inputs["load_height"] / self.inputs["module"]
        return float(plane_stresses(ring, np.array([height]))[0])


def solve(line: ContactLine, inputs: Inputs, level: int) -> Solution:
    """The outputs are those of the rack's test, for the gauges that lie under the line.

    The cells divide the line. `cell_calibrations` are the plane stresses at their `cell_heights`,
    over that at `load_height`. A user's own readings get the `influence` of this level.
    """
    module, face, test = inputs["module"], line.gear.face_width, _Test(inputs, line)
    ring = GaugedRing(line.gear, inputs["nu1"], level)
    coarse = replace(ring, level=level - 1)
    places = gauge_places(inputs["gauges"], face)
    places = places[line.covers(places)]
    cells = CELLS_PER_GAUGE * len(places)
    heights = line.gear.heights(line.rolls(_along(line, cells)))

    def influence(own: GaugedRing) -> list[float]:
        z = _along(line, cells * _IN_CELL)
        per_force = stresses_per_force(own, places, line.rolls(z), z)
        in_cells = per_force.reshape(len(places), cells, -1).mean(axis=2) * line.length / cells
        return (in_cells / test.plane(own)).ravel().tolist()

    clean = test.stresses(ring, places)
    noise = gauge_noise(inputs, clean)
    fine = replace(ring, level=_PLANE_LEVEL)
    at = np.array([(inputs["position"] - 0.5) * face])
    on_line = line.span[0] <= at[0] <= line.span[1]
    peak = test.line_load(np.linspace(*line.span, 20_001)).max()
    return Solution(
        {
            "total_load": inputs["load"],
            "load_factor": float(peak * line.length / inputs["load"]),
            "line_load": float(test.line_load(at)[0]) / module * on_line,
        },
        unknowns=ring.body.mesh.points.size,
        size=module * float(np.diff(ring.side).min()),
        mesh=repr(ring),
        outputs={
            "gauge_readings": (clean + noise).tolist(),
            "coarse_readings": (test.stresses(coarse, places) + noise).tolist(),
            "plane_calibration": [test.plane(fine) / module],
            "influence": influence(ring if "readings" in inputs else coarse),
            "coarse_influence": influence(coarse),
            "cell_heights": (module * heights).tolist(),
            "cell_calibrations": (plane_stresses(fine, heights) / test.plane(fine)).tolist(),
        },
        pictures=lambda: _pictures(test, ring, places, clean + noise),
        fields=lambda: _fields(test, ring),
    )


def _along(line: ContactLine, count: int) -> Floats:
    """Return z at the middles of so many equal lengths of a line."""
    return with_midpoints(np.linspace(*line.span, count + 1))[1::2]


def _fields(test: _Test, ring: GaugedRing) -> meshio.Mesh:
    module = test.inputs["module"]
    nodal = np.zeros((2 * REACH + 1, ring.pushes.shape[0]))
    for offset, (line, z, forces) in test.loads().items():
        nodal[REACH + offset] = forces @ ring.spread(line.rolls(z), z) / module**2
    return paraview_mesh(
        [
            replace(
                tooth,
                mesh=tooth.mesh.moved(module * tooth.mesh.points),
                displacement=tooth.displacement * module / test.inputs["E1"],
            )
            for tooth in loaded_teeth(ring, nodal)
        ]
    )


def _pictures(test: _Test, ring: GaugedRing, places: Floats, readings: Floats) -> list[Picture]:
    if "readings" in test.inputs:
        return []
    module, half = test.inputs["module"], ring.gear.face_width / 2
    z, loaded = np.linspace(-half, half, 81), np.linspace(*test.line.span, 81)
    load_axes = "Load along the face", ALONG_FACE, "line load [N/mm]"
    stress_axes = "Stress along the fillet", ALONG_FACE, "stress [MPa]"
    return [
        Curve(*load_axes, module * (loaded + half), test.line_load(loaded) / module),
        Curve(*stress_axes, module * (z + half), test.stresses(ring, z), "exact"),
        Curve(*stress_axes, module * (places + half), readings, "gauges"),
        *_flank_picture(test, ring, places),
    ]


def _flank_picture(test: _Test, ring: GaugedRing, places: Floats) -> list[Picture]:
    """Show the line and the gauges on the flank, over what the middle gauge feels of each place."""
    module, gear, line = test.inputs["module"], ring.gear, test.line
    half, tooth = gear.face_width / 2, gear.pitch.tooth
    mesh = grid(np.linspace(-half, half, 25), np.linspace(*gear.path, 7))
    z, rolls = mesh.points.T
    felt = stresses_per_force(ring, places[[len(places) // 2]], rolls, z)[0] * 1000 / module**2
    mesh = mesh.moved(module * np.column_stack([z + half, gear.heights(rolls)]))
    title = "The line of contact on the flank, and what the middle gauge reads under 1 kN"
    axes = ALONG_FACE, "above the root [mm]"
    on_line = np.linspace(*line.span, 21)
    heights = module * gear.heights(line.rolls(on_line))
    reach = 0.4 * half / test.inputs["gauges"]
    marks = module * (places[:, None] + half + reach * np.array([-1, 1, math.nan])).ravel()
    level = module * (tooth.radius(gear.gauge) - tooth.radius(0))
    field = field_picture(title, (*axes, "stress [MPa]"), [(mesh, felt)], to_scale=False)
    return [
        replace(field, edges=()),
        Curve(title, *axes, module * (on_line + half), heights, "line of contact"),
        Curve(title, *axes, marks, 0 * marks + level, "gauges"),
    ]
