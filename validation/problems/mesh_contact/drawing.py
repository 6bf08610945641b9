"""Draws the user's two bodies from the assembly on their coarsest mesh."""

from __future__ import annotations

import numpy as np

from ....fem.mechanics.kinematics import Revolved
from ....fem.mechanics.loads import faces_of
from ....fem.models.user.source import first_setup
from ....meshes.cells import surface
from ....meshes.mesh import Mesh
from ...drafting import meshed
from ...drafting.view import View
from ...problem import Inputs
from . import _is_plane, _source, _unread


def views(inputs: Inputs) -> list[View]:
    setup = first_setup(_source(inputs))
    # A solid is turned until its load is upright.
    order = np.roll(np.arange(3), 1 - setup.axis) if setup.dimension == 3 else np.arange(2)
    letters = ["xyz"[axis] for axis in order]
    ways = zip(letters, ("to the right", "up", "to the left"), strict=False)
    kind = "Half a section" if isinstance(setup.kinematics, Revolved) else "As meshed"
    view = View(f"{kind}: " + ", ".join(map(" ".join, ways)))
    meshes = [mesh.moved(mesh.points[:, order]) for mesh in setup.meshes]
    shells = [
        meshed.Shell(f"body {n + 1}", surface(mesh, np.arange(len(mesh.points))), material.rigid)
        for n, (mesh, material) in enumerate(zip(meshes, setup.materials, strict=True))
    ]
    size = meshed.size_of(shells)
    meshed.add_bodies(view, shells)
    for mesh in meshes:
        meshed.add_face(view, _spot(mesh, "contact"), contact=True)
        words = "mirror plane" * (mesh is meshes[1])
        for letter, shown in zip(letters, "xyz", strict=False):
            if len(mesh.groups[f"across_{letter}"]):
                meshed.add_support(view, _spot(mesh, f"across_{letter}"), [shown], size, words)
    meshed.add_support(view, _spot(meshes[1], "support"), list("xyz"), size)
    push = setup.direction * (order == setup.axis)
    meshed.add_load(view, _spot(meshes[0], "support"), lambda *_: push, ["load"], size)
    meshed.add_overall(view, shells)
    meshed.add_names(view, shells)
    unread = _unread(inputs)
    own = (name for name, value in _source(inputs).values if name not in unread)
    view.values("length" * _is_plane(inputs), "friction" * bool(inputs["friction"]), *own)
    return [view]


def _spot(mesh: Mesh, group: str) -> meshed.Spot:
    faces = faces_of(mesh, group)
    return faces if len(faces.cells) else mesh.points[mesh.groups[group]]
