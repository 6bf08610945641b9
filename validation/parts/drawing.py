"""Draws a part from its own description, with a dimension for each length that its outline has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...fem.models.part.description import Part, PartLoad
from ...fem.models.part.loading import numbers, stresses_at
from ...fem.models.part.shells import Shells, edges_of, shells_of
from ...meshes.mesh import Floats, Mesh
from ...meshes.part.shapes import Drawn
from ..drafting import meshed
from ..drafting.meshed import Shell, Spot
from ..drafting.plane import box
from ..drafting.view import View
from ..problem import Inputs
from ..results.drawing import REGIONS, STROKES
from ..units.values import format_value
from .binding import in_users_terms
from .dimensions import Features, Found
from .document import LoadEntry, PartDocument
from .point import part_at

_TITLES = {
    "plane-strain": "Plane strain: x to the right, y up",
    "plane-stress": "Plane stress: x to the right, y up",
    "axisymmetric": "Section through the axis, y",
    "solid": "x to the right, y up, z to the left",
}
_UNITS = {"force": "N", "pressure": "MPa", "traction": "MPa", "moment": "N*mm", "spin": "rad/s"}
_SMALL = 0.04  # of the whole: a smaller dimension is shown in a detail
_TINY = 0.003  # and a smaller length, such as a clearance, is only pointed at


def views(document: PartDocument, inputs: Inputs) -> list[View]:
    """Raises InputError for an outline or a place that makes no sense."""
    with in_users_terms():
        part = part_at(document, inputs)
        found = shells_of(part.geometry)
        shells = [Shell(n, own, part.material_of(n).rigid) for n, own in found.bodies.items()]
        whole, size = View(_TITLES[part.kind]), meshed.size_of(shells)
        possible, features = set(_mirrors(part, found, size)), Features(document, part, inputs)
        lengths = (name for name, own in document.parameters.items() if own.unit == "mm")
        dimensions = [own for name in lengths if (own := features.find(name, possible))]
        mirrors = {axis for own in dimensions for axis in own.mirrors}
        mirrors |= {0} if part.kind == "axisymmetric" else set()
        meshed.add_bodies(whole, shells, mirrors)
        _add_supports(whole, part, found, size, mirrors)
        for load, entry in zip(part.loads, document.loads, strict=True):
            _add_load(whole, load, _label(load, entry, document), found, size)
    drawn = [whole]
    if part.kind != "solid":
        drawn += _dimensioned(whole, dimensions, size * (1 + (1 in mirrors)))
    elif dimensions:
        drawn.append(outline := View("The outline in x and y"))
        shapes = ((name, shape) for name, shape in part.geometry.bodies if isinstance(shape, Drawn))
        meshed.add_bodies(outline, [Shell(name, edges_of(shape).faces) for name, shape in shapes])
        _dimensioned(outline, dimensions, 0.0)
    if not dimensions or part.kind == "solid":
        meshed.add_overall(whole, shells)
    meshed.add_names(whole, shells if len(shells) > 1 else ())
    named = {words for view in drawn for mark in view.marks for words in mark.label}
    whole.values(*(name for name in document.parameters if name not in named))
    return drawn


def _mirrors(part: Part, found: Shells, size: float) -> Iterator[int]:
    """Yield the axes across which the bodies end on a plane that holds them along its normal."""
    if part.kind == "axisymmetric":
        yield 0
    for axis in (0, 1) if part.kind != "solid" else ():
        least = min(own.points[own.cells][..., axis].min() for own in found.bodies.values())
        holds = {
            own.direction
            for own in part.restraints
            for spot in found.places[own.on]
            if isinstance(spot, Mesh)
            and (np.abs(spot.points[spot.cells][..., axis]).max(axis=1) < 1e-7 * size).any()
        }
        if least > -1e-7 * size and holds and holds <= {"normal", "xy"[axis]}:
            yield axis


def _dimensioned(whole: View, dimensions: list[Found], size: float) -> list[View]:
    """Add the dimensions, the shortest first, and return a detail if one is too small to show."""
    dimensions = sorted(dimensions, key=lambda own: own.size)
    tiny = [own for own in dimensions if own.size < _TINY * size and not own.is_radius]
    dimensions, details = [own for own in dimensions if own not in tiny], []
    least = dimensions[0] if dimensions else Found("", 0, size)
    centre = least.end if least.is_radius else (least.start + least.end) / 2
    half = least.size * (2.5 if least.is_radius else 0.9)
    if least.size < _SMALL * size:
        low, high = centre - half * (1 + 1j), centre + half * (1 + 1j)
        shapes = [own for own in whole.marks if own.kind in (*REGIONS, *STROKES)]
        details = [View("Detail", (low, high), 0.6, shapes)]
        frame = box(low.real, low.imag, high.real, high.imag)
        whole.line([*frame, frame[0]], "thin")
    for own in (*dimensions, *tiny):
        within = details and max(abs(own.start - centre), abs(own.end - centre)) < half
        view = details[0] if within else whole
        if own in tiny:
            view.leader(own.start, own.name)
        elif own.is_radius:
            view.radius(own.start, own.end, own.name)
        else:
            view.length(own.start, own.end, own.name, side=own.side)
    return details


def _add_supports(view: View, part: Part, found: Shells, size: float, mirrors: set[int]) -> None:
    """A plane of symmetry has its centre line, and needs no other symbol."""
    for spot in (spot for pair in part.contacts for place in pair for spot in found.places[place]):
        meshed.add_face(view, spot, contact=True)
    held = defaultdict(list)
    for own in part.restraints:
        if not own.travel:
            held[own.on].append(own.direction)
            continue
        label = [f"moved {format_value(abs(own.travel), 'mm')}"]
        for spot in found.places[own.on]:
            meshed.add_load(view, spot, partial(_travel, own.direction, own.travel), label, size)
    for place, directions in held.items():
        for spot in found.places[place]:
            if isinstance(spot, Mesh):
                mirror = (np.abs(spot.points[spot.cells]).max(axis=1) < 1e-7 * size)[:, [*mirrors]]
                spot = Mesh(spot.points, spot.cells[~mirror.any(axis=1)], spot.kind)
            if not isinstance(spot, Mesh) or len(spot.cells):
                meshed.add_support(
                    view, spot, directions, size, f"held along {', '.join(directions)}"
                )


def _travel(direction: str, travel: float, points: Floats, normals: Floats) -> Floats:
    if direction == "normal":
        return travel * normals
    return travel * np.eye(3)["xyz".index(direction), : points.shape[1]]


def _label(load: PartLoad, entry: LoadEntry, document: PartDocument) -> list[str]:
    """Name a load by its parameter if it is just that, and else by its expression or its value."""
    texts = [own.text.strip() for own in entry.components if own.text.strip() not in ("0", "0.0")]
    if len(texts) == 1 and texts[0].removeprefix("-") in document.parameters:
        return [load.case, texts[0].removeprefix("-")]
    if any(own.names for own in load.components):
        return [load.case, f"uneven {load.kind}"]
    if len(texts) == 1 and len(texts[0]) < 15 and any(own.names for own in entry.components):
        return [load.case, f"{load.kind} = {texts[0].removeprefix('-')}"]
    size = format_value(float(np.linalg.norm(numbers(load))), _UNITS[load.kind])
    return [f"{load.case or load.kind}: {size}"]


def _add_load(view: View, load: PartLoad, label: list[str], found: Shells, size: float) -> None:
    def vectors(points: Floats, normals: Floats) -> Floats:
        values = stresses_at(load, points)
        return -values * normals if load.kind == "pressure" else values[:, : points.shape[1]]

    if load.kind == "spin":
        return view.values(f"{load.on} spins", *label)
    spots: list[Spot] = found.places[load.on]
    if load.kind != "moment":
        for number, spot in enumerate(spots):
            meshed.add_load(view, spot, vectors, [] if number else label, size)
        return
    points, normals = meshed.samples(spots[0], 9, 0.0)
    vector, (centre, out) = numbers(load), meshed.flat(np.array([points.mean(0), normals.mean(0)]))
    out = out / abs(out) if abs(out) > 0.1 else 1j
    if view.title == _TITLES["axisymmetric"]:
        centre = 1j * centre.imag
    if points.shape[1] == 2 and vector[2]:
        sense = np.sign(vector[2])
        start = centre + 0.27 * size * out * np.exp(-0.5j * sense)
        view.torque(centre, start, np.degrees(sense), *label)
    else:
        meshed.add_face(view, spots[0])
        (axis,) = meshed.flat(vector[None, : points.shape[1]])
        view.moment(centre, axis, *label)
