"""Pictures of a solved gear coupling, and its fields for ParaView."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ....meshes.mesh import Floats
from ....meshes.shapes.coupling_teeth import CouplingTeeth
from ...geometry.coupling_gap import CouplingGap
from ...mechanics.kinematics import Solid
from ...mechanics.materials import materials_of
from ...solution import Curve, Field, Picture
from ...views.paraview import fields_from, paraview_mesh
from .coupling_contact import Seated, seated
from .coupling_rings import SweptPitch

if TYPE_CHECKING:
    import meshio

AROUND = "Load round the circumference", "from the plane of the tilt [°]", "force over the mean [-]"


def pictures(inputs: Mapping[str, Any], found: Seated) -> list[Picture]:
    factors = np.tile(found.by_tooth / found.by_tooth.mean(), 2)
    angles = np.linspace(0, 360, len(factors) + 1)
    return [
        Curve(*AROUND, angles, np.append(factors, factors[0])),
        _end_view(CouplingGap(inputs).teeth, factors),
        _along(found),
    ]


def _end_view(teeth: CouplingTeeth, factors: Floats) -> Field:
    """Colour each tooth of the hub, with its share of the rim, by its force."""
    tooth = teeth.hub.tooth
    side = tooth.point(np.linspace(0, tooth.length, 6)) @ np.array([1, 1j])
    gap = 1j * np.exp(-1j * math.pi / teeth.teeth)
    side = np.concatenate([gap * np.array([teeth.hub.held_radius, tooth.radius(0)]), side])
    outline = np.concatenate([side, -side[::-1].conj()])
    steps = np.arange(len(side) - 1)
    last = len(outline) - 1
    own = np.vstack(
        [
            np.column_stack([steps, steps + 1, last - steps]),
            np.column_stack([steps + 1, last - steps - 1, last - steps]),
        ]
    )
    numbers = np.arange(teeth.teeth)[:, None]
    points = (outline * np.exp(-2j * math.pi * numbers / teeth.teeth)).ravel()
    return Field(
        "The hub from its end, with the plane of the tilt upright",
        "across [mm]",
        "up [mm]",
        "tooth's force over the mean [-]",
        np.column_stack([points.real, points.imag]),
        (own + len(outline) * numbers[..., None]).reshape(-1, 3),
        np.repeat(factors, len(outline)),
    )


def _along(found: Seated) -> Curve:
    """Show where along the hub's teeth the load's centre lies. A gap is a tooth with no load."""
    offsets = np.array(
        [found.offset(n) if force else np.nan for n, force in enumerate(found.by_tooth)]
    )
    around = np.concatenate([offsets, -offsets, offsets[:1]])
    axes = "Centre of the load on each hub tooth", AROUND[1], "from mid-tooth [mm]"
    return Curve(*axes, np.linspace(0, 360, len(around)), around)


def fields(inputs: Mapping[str, Any], level: int) -> meshio.Mesh:
    """Both whole rings under the solved forces, each against its own clamp and on its own axis."""
    found, teeth = seated(tuple(inputs.items()), level, False), CouplingGap(inputs).teeth
    lengths, points = (inputs["tooth_length"], inputs["sleeve_length"]), found.points
    parts = []
    for n, (material, y) in enumerate(
        zip(materials_of(inputs), (points.hub_y, points.y), strict=True)
    ):
        order = -1 if n else 1  # A sleeve's pitches and heights count the other way.
        own = SweptPitch.of(teeth, bool(n), lengths[::order], level)
        forces = np.zeros((teeth.teeth // 2, len(found.radii), len(own.length.nodes)))
        np.add.at(forces, (points.tooth, points.row), found.forces[:, None] * own.length.values(y))
        forces = np.concatenate([forces, forces[..., ::-1]])[
            order * np.arange(teeth.teeth), ::order
        ]
        body, ring = own.body(material), own.ring(material, teeth.teeth)
        pressures = forces / np.outer(own.height.weights, own.length.weights)
        for pitch, moved in enumerate(ring.displacements(-forces.reshape(teeth.teeth, -1))):
            pressure = np.zeros(len(own.mesh.points))
            pressure[own.mesh.groups["flank"]] = pressures[pitch].ravel()
            angle = n * math.pi * (1 + 1 / teeth.teeth) + order * 2 * math.pi * pitch / teeth.teeth
            parts.append(
                replace(fields_from(body, Solid(), moved), pressure=pressure).turned(angle)
            )
    whole = paraview_mesh(parts)
    whole.cell_data["body"] = [1 + (pitch > teeth.teeth) for pitch in whole.cell_data["body"]]
    return whole
