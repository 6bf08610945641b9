"""The gears under load as curves, as pictures for the report, and as fields for ParaView."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ....meshes.mesh import Floats, Mesh
from ...mechanics.kinematics import Solid
from ...solution import Curve, Field, Picture, Trace
from ...views.paraview import NodalFields, fields_from, paraview_mesh
from . import readings as read
from .contact import Loaded, Meshing
from .cycle import Cycle

if TYPE_CHECKING:
    import meshio

_FACE, _PHASE = "y along the face [mm]", "phase of the cycle"
_PATH = "position: 0 at A, 1 at E"
_LOAD = "line load [N/mm]"


def mesh_name(loaded: Loaded) -> str:
    """Name what the solid rings depend on."""
    flanks = loaded.modified.flanks
    drawing, ratios = flanks.drawing, [material.poisson for material in loaded.materials]
    sizes = drawing.tool.tip_radius, drawing.tool.depth, flanks.width, flanks.lead, *flanks.tips
    return repr((drawing.teeth, *map(float, sizes), *map(drawing.held_radius, (0, 1)), ratios))


def line_load(loaded: Loaded, loads: Floats, noise: float) -> Trace:
    """The load falls toward a free end more steeply than the last element can follow."""
    face, at_ends = loaded.face, np.zeros(len(loaded.face.ends))
    at_ends[[0, -1]] = np.abs(loads[[0, -1]] - loads[[2, -3]]) / 2
    y = face.divided(6)
    floor = noise * loads.max() + np.interp(y, face.ends, at_ends)
    return Trace(y, (face.values(y) @ loads).clip(0), floor)


def pressure_profile(found: Meshing) -> Trace:
    """That of pair 0 at mid-face. x runs from the resultant toward the pinion's tip."""
    middle = (found.rows.pairs == 0) & (found.rows.y == 0)
    if not found.forces[middle].any():
        return Trace.missing("this pair of teeth carries no load at mid-face")
    if read.on_corner(found, middle):
        return Trace.missing("the contact runs over a sharp corner")
    row, cell = int(middle.argmax()), found.loaded.cell
    means = np.trim_zeros(found.pressures[row, :: 1 if found.rows.gears[row] else -1])
    x = cell * np.arange(len(means))
    x -= np.average(x, weights=means)
    # The square of the pressure is smooth up to the edges, and the outermost cells are part empty.
    inner = slice(1, -1) if len(means) > 5 else slice(None)
    middles = means - np.pad(np.diff(means, 2), 1) / 24 if len(means) > 2 else means
    squares = np.polynomial.Polynomial.fit(x[inner], middles[inner] ** 2, min(len(means) - 1, 2))
    edges = np.sort(squares.roots().real) if len(means) > 2 else x[[0, -1]] + [-cell / 2, cell / 2]
    places = edges.mean() - np.ptp(edges) / 2 * np.cos(np.linspace(0, np.pi, 61))
    rest = np.interp(places, x[inner], middles[inner] ** 2 - squares(x[inner]))
    values = np.sqrt((squares(places) + rest).clip(0))
    values[[0, -1]] = 0.0
    # The force places the edges best.
    places *= found.line_loads[row] / np.trapezoid(values, places)
    module = found.loaded.modified.flanks.drawing.tool.module
    floor = read.pressure(found, middle).floor
    assert not callable(floor)
    return Trace(places, values, floor, (-module, module))


def _share(found: Meshing, places: Floats) -> Floats:
    flanks = found.loaded.modified.flanks
    return (places - flanks.place("A")) / (flanks.place("E") - flanks.place("A"))


def position_pictures(found: Meshing) -> list[Picture]:
    rows, pictures = found.rows, list[Picture]()
    for pair in np.unique(rows.pairs[found.line_loads > 0]):
        own, label = rows.pairs == pair, f"pair {pair:+d}" if pair else "this pair"
        for title, axis, values in (
            ("Load along each contact line", _LOAD, found.line_loads),
            (
                "Peak pressure along each line",
                "pressure [MPa]",
                np.where(found.corners, np.nan, found.peaks),
            ),
        ):
            pictures.append(Curve(title, _FACE, axis, rows.y[own], values[own], label))
    return pictures


def cycle_pictures(cycle: Cycle) -> list[Picture]:
    def line(title: str, axis: str, name: str, factor: float = 1.0) -> Curve:
        over = cycle.over(name)
        x, y = np.append(over.phases, 1), factor * np.append(over.values, over.values[0])
        return Curve(title, _PHASE, axis, x, y)

    pictures: list[Picture] = [
        _plane_of_action(cycle),
        line("Transmission error over the cycle", "error [µm]", "transmission_error", 1000),
        line("Mesh stiffness over the cycle", "stiffness [N/(mm·µm)]", "mesh_stiffness", 0.001),
        Curve("Mean load along the face", _FACE, _LOAD, cycle.loaded.face.nodes, cycle.line_load),
    ]
    for name in cycle.peaks:
        title = f"Largest {name.removeprefix('peak_').replace('_', ' ')} over the cycle"
        pictures.append(line(title, f"{name.split('_')[1]} [MPa]", name))
    return pictures


def _plane_of_action(cycle: Cycle) -> Field:
    """Each layer passes through every place once in a cycle, on one pair or another."""
    steps, y = [step.found for step in cycle.steps.values()], cycle.loaded.face.nodes
    places = np.concatenate([_share(step, step.rows.places) for step in steps])
    layers = np.concatenate([step.rows.layers for step in steps])
    loads = np.concatenate([step.line_loads for step in steps])
    path = np.linspace(
        min(places[loads > 0].min(), 0) - 0.03, max(places[loads > 0].max(), 1) + 0.03, 81
    )
    order = places.argsort()
    own = [order[layers[order] == layer] for layer in range(len(y))]
    values = np.array([np.interp(path, places[at], loads[at], 0, 0) for at in own])
    points = np.stack(np.meshgrid(y, path, indexing="ij"), axis=-1).reshape(-1, 2)
    quads = _quads(*values.shape)
    triangles = np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])
    title = "Load over the plane of action"
    return Field(title, _FACE, _PATH, _LOAD, points, triangles, values.ravel(), to_scale=False)


def _quads(rows: int, columns: int) -> np.ndarray:
    first = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].ravel()
    return first[:, None] + [0, columns, columns + 1, 1]


def fields(found: Meshing) -> meshio.Mesh:
    """Give each gear's teeth near the mesh, and then the bands of contact with their pressure.

    The pinion is centred on the origin, and the wheel on the y axis. Displacements are those from
    each gear's own bore.
    """
    flanks, first = found.loaded.modified.flanks, int(found.rows.pairs[0])
    drawing, bodies = flanks.drawing, []
    roll = (found.place - flanks.place("C")) / flanks.bases[0]
    for solid in found.loaded.solids:
        gear, way = solid.gear.number, (-1) ** solid.gear.number
        moved = solid.ring.displacements(-found.nodal[gear][::way])[::way]
        for pair, unit in enumerate(moved, first):
            origin, up = drawing.placed(gear, roll + pair * drawing.pitch, np.eye(2) * [0, 1])
            part = fields_from(solid.body, Solid(), unit).turned(float(np.arctan2(*up - origin)))
            mesh = part.mesh.moved(part.mesh.points + np.append(origin, 0))
            motion = part.displacement / found.loaded.materials[gear].young
            bodies.append(replace(part, mesh=mesh, displacement=motion))
    teeth = paraview_mesh([*bodies, *_bands(found)])
    # The teeth of one gear are one body, and the bands are a third.
    numbers = [solid.gear.number + 1 for solid in found.loaded.solids]
    for block, body in enumerate(teeth.cell_data["body"]):
        body[:] = numbers[block * len(numbers) // len(bodies)] if block < len(bodies) else 3
    return teeth


def _bands(found: Meshing) -> list[NodalFields]:
    flanks, rows, bands = found.loaded.modified.flanks, found.rows, []
    points = np.empty((*found.depths.shape, 3))
    for row, gear in enumerate(rows.gears):
        tooth = flanks.drawing.generated[gear]
        own = (rows.places[row] - flanks.place("C")) / flanks.bases[0]
        on_flank = tooth.point(tooth.length - found.depths[row])
        points[row, :, :2], points[row, :, 2] = (
            flanks.drawing.placed(gear, own, on_flank),
            rows.y[row],
        )
    # Every row is to run toward the pinion's tip.
    pressures, backward = found.pressures.copy(), rows.gears == 0
    points[backward], pressures[backward] = points[backward, ::-1], pressures[backward, ::-1]
    for pair in np.unique(rows.pairs[found.line_loads > 0]):
        own = rows.pairs == pair
        if own.sum() > 1:
            mesh = Mesh(points[own].reshape(-1, 3), _quads(*pressures[own].shape), "quad")
            still = np.zeros((len(mesh.points), 3, 3))
            bands.append(NodalFields(mesh, still[:, 0], still, pressures[own].ravel()))
    return bands
