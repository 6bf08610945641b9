"""Shows a part as it was modelled: its places with their roles, and where each extreme lies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ....meshes.cells import place_name
from ....meshes.mesh import Floats
from ....meshes.part.places import body_faces
from ...assembly import Tie
from ...mechanics.loads import held_by, nodal_forces
from ...probes.stress import nodal_stress, von_mises
from ...solution import Curve, Picture
from ...state import State
from ...views.paraview import fields_of, paraview_mesh
from ...views.pictures import field_picture
from ...views.sketch import on_page, outline, page_axes, place_lines, seen
from .description import Part, PartLoad
from .holding import AXIS
from .loading import numbers

if TYPE_CHECKING:
    import meshio

Places = Mapping[str, Sequence[float]]


def pictures(part: Part, states: Mapping[str, State], extremes: Places) -> list[Picture]:
    drawn: list[Picture] = []
    axes = page_axes(part.geometry.dimension)
    for case, state in states.items():
        remark = f", case {case}" if case else ""
        names = [p.name for p in part.probes if p.case == case and p.name in extremes]
        for label, line in _drawing(part, case, state, {name: extremes[name] for name in names}):
            x, y = on_page(line).T
            drawn.append(Curve(f"The part as modelled{remark}", *axes, x, y, label, True))
        elastic = [body for body in state.assembly.bodies if not body.rigid]
        parts = [(seen(body.mesh), von_mises(nodal_stress(state, body.name))) for body in elastic]
        title = f"Von Mises stress on the coarsest mesh{remark}"
        drawn.append(field_picture(title, (*axes, "von Mises stress [MPa]"), parts))
    return drawn


def _drawing(part: Part, case: str, state: State, extremes: Places) -> Iterator[tuple[str, Floats]]:
    """Yield labelled lines, broken by NaN."""
    meshes = [body.mesh for body in state.assembly.bodies]
    size = float(np.ptp(np.concatenate([mesh.points for mesh in meshes]), axis=0).max())
    bodies = [outline(body_faces(mesh, name)) for mesh in meshes for name in mesh.cell_groups]
    yield ", ".join(name for name, _ in part.geometry.bodies), np.concatenate(bodies)
    for place in (place.name for place in part.geometry.places):
        lines = [place_lines(mesh, place, size) for mesh in meshes if place in mesh.groups]
        roles = ", ".join(_roles(part, case, place))
        yield f"{place}: {roles}" if roles else place, np.concatenate(lines)
    for name, at in extremes.items():
        yield f"{name} at {place_name(np.array(at).round(3))}", np.array([at])


def _roles(part: Part, case: str, place: str) -> Iterator[str]:
    own = [restraint for restraint in part.restraints if restraint.on == place]
    if held := [restraint.direction for restraint in own if not restraint.travel]:
        yield "held along " + " and ".join(held).replace("normal", "its normal")
    yield from (f"moved along {restraint.direction}" for restraint in own if restraint.travel)
    for load in (load for load in part.loads_in(case) if load.on == place):
        yield _load_name(part, load) + " as one" * load.rigid
    for role, pairs in (("contact", part.contacts), ("bonded", part.geometry.bonds)):
        if any(place in pair for pair in pairs):
            yield role


def _load_name(part: Part, load: PartLoad) -> str:
    """A moment on a revolved body is a torque, or bends it."""
    if load.kind != "moment" or part.kind != "axisymmetric":
        return load.kind
    _, torque, bending = numbers(load)
    names = {"torque about y": torque, "bending moment, reversed on the far side": bending}
    return ", ".join(name for name, size in names.items() if size) or load.kind


def marked_fields(part: Part, state: State, extremes: Places) -> meshio.Mesh:
    """Return the first case for ParaView, with its places, supports, loads and extremes."""
    whole, kinematics = paraview_mesh(fields_of(state)), state.assembly.kinematics
    marks: dict[str, list[Floats]] = {}
    for body in state.assembly.bodies:
        own = [s for s in body.supports if s.group != AXIS and not s.group.startswith("pin ")]
        held = held_by(body.mesh, kinematics.components, own).astype(float)
        for tie in state.assembly.contacts:
            if isinstance(tie, Tie) and tie.first.body == body.name and tie.motions is None:
                held[tie.nodes] += tie.directions
        forces = part.thickness * nodal_forces(body.mesh, kinematics, body.loads)
        for name, vectors in (("held", held), ("load", forces)):
            marks.setdefault(name, []).append(np.pad(vectors, ((0, 0), (0, 3 - vectors.shape[1]))))
        for place in part.geometry.places:
            inside = np.isin(np.arange(len(held)), body.mesh.groups.get(place.name, ()))
            marks.setdefault(f"place_{place.name}", []).append(inside.astype(float))
    whole.point_data |= {name: np.concatenate(own) for name, own in marks.items()}
    for name in (probe.name for probe in part.probes if probe.name in extremes):
        distances = np.linalg.norm(whole.points[:, : len(extremes[name])] - extremes[name], axis=1)
        whole.point_data[f"at_{name}"] = (distances == distances.min()).astype(float)
    return whole
