"""How elastic rollers share a satellite's torque, and what a jam costs them.

The ring and the satellite are rigid and frictionless. So each roller is squeezed along the line
from its seat's centre to the nearest point of the satellite, by its diameter less its room.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ....meshes.mesh import Floats
from ...geometry.roller_gearing import Drive, Points, loosest, machine
from ...mechanics.materials import Elastic
from ...probes import floors
from ...probes.reading import Reading
from ...probes.stress import nodal_stress
from ...solution import Curve, Picture, Solution
from ...solving.run import gathered
from ...views.paraview import fields_of, paraview_mesh
from ...views.pictures import field_picture
from .hollow_roller import RATIO, Response, SeatedRoller

QUANTITIES = "roller_force", "roller_stress", "torque_share"
MOST_SQUEEZE = 0.03  # of the roller's radius. Linear theory drops terms of this order.
_MOST_WRAP = math.radians(80)  # Only the half of a roller that is away from the corner may touch.
_OUTLINE_LEVEL = 2  # A corner is exact on every level.
_roller = lru_cache(maxsize=32)(SeatedRoller)  # Points of one roller share its mesh.


@dataclass(frozen=True)
class Pose:
    """The gear with its satellite turned by `lead`. Arrays are by roller."""

    drive: Drive
    roller: SeatedRoller
    angle: float
    lead: float

    @cached_property
    def _nearest(self) -> tuple[Floats, Points, Points]:
        """The distance from each seat's centre to the satellite, the direction, and the point."""
        seats = self.drive.seats(self.angle)
        distance, way, _ = self.drive.measure(seats, self.drive.turn(self.angle, self.lead))
        return distance, way / np.abs(way), seats + way

    @property
    def squeezes(self) -> Floats:
        return 2 * self.roller.radius - self.drive.seat_radius - self._nearest[0]

    @cached_property
    def forces(self) -> Floats:
        """For a unit of length."""
        return np.array([self.roller.force_at(s) if s > 0 else 0.0 for s in self.squeezes])

    @cached_property
    def responses(self) -> dict[int, Response]:
        """Those of the loaded rollers."""
        return {n: self.roller.response(force) for n, force in enumerate(self.forces) if force}

    @property
    def moments(self) -> Floats:
        """Of each force on the satellite: positive on a driving flank, against the torque."""
        _, direction, point = self._nearest
        return -self.forces * (point.conj() * direction).imag

    def beyond_the_model(self) -> str:
        """Say why a roller cannot be taken as held between one narrow contact and its seat."""
        _, direction, point = self._nearest
        turn, pitch = self.drive.turn(self.angle, self.lead), self.drive.pitch
        pockets = turn + pitch * np.round((np.angle(point) - turn) / pitch)
        inward = self.drive.pocket_centre * np.exp(1j * pockets) - point
        # A bent ring's surface turns by under three times its squeeze over its radius.
        bend = 3 * self.squeezes / self.roller.radius
        if ((bend > 0) & (np.abs(np.angle(-direction / inward)) < bend + 1e-3)).any():
            return "a roller lies against a pocket's arc, and only its corners are modelled"
        outward = self.drive.seats(self.angle) + self.drive.eccentricity
        for number, response in self.responses.items():
            off_radius = abs(np.angle(-direction[number] / outward[number]))
            if response.wrap > min(_seat_end(self.drive) - off_radius, _MOST_WRAP):
                return "a roller wraps past the mouth of its seat, which is modelled as closed"
        return ""


def _seat_end(drive: Drive) -> float:
    """Return the angle from a seat's back to its mouth, if the ring just clears the satellite."""
    bore, circle = drive.rim_radius + drive.eccentricity, drive.seat_circle_radius
    cosine = (bore**2 - circle**2 - drive.seat_radius**2) / (2 * circle * drive.seat_radius)
    return math.acos(min(max(cosine, -1.0), 1.0))


def balanced(drive: Drive, roller: SeatedRoller, angle: float, torque: float) -> Pose | None:
    """Turn the satellite until the rollers hold a torque for a unit of their length.

    Return None if they would first be squeezed beyond linear theory.
    """

    def excess(lead: float) -> float:
        return float(Pose(drive, roller, angle, lead).moments.sum()) - torque

    start = loosest(drive, angle)[0]
    most = MOST_SQUEEZE * roller.radius
    if (first := Pose(drive, roller, angle, start)).squeezes.max() > most:
        return None
    if not (lacking := -excess(start)):
        return first
    step = math.copysign(1e-4 * roller.radius / drive.rim_radius, lacking)
    while excess(start + step) * lacking < 0:
        start, step = start + step, math.copysign(min(2 * abs(step), most / drive.rim_radius), step)
        if Pose(drive, roller, angle, start).squeezes.max() > most:
            return None
    found = Pose(drive, roller, angle, brentq(excess, start, start + step, xtol=1e-16, rtol=1e-11))
    return found if found.squeezes.max() <= most else None


def solve(inputs: Mapping[str, Any], level: int, plain: bool = False) -> Solution:
    """The inputs must hold every property of the rollers, and the torque."""
    drive, length = Drive.of(inputs, _OUTLINE_LEVEL), inputs["roller_length"]
    names = "roller_radius", "roller_bore", "seat_radius", "corner_width"
    material = Elastic(inputs["E"], inputs["nu"])
    roller = _roller(*(inputs[name] for name in names), material, level, plain)
    pose = balanced(drive, roller, inputs["angle"] % drive.cycle, inputs["torque"] / length)
    if pose is None:
        cause = f"a roller is squeezed by over {100 * MOST_SQUEEZE:g} % of its radius"
        return Solution({}, 0, 0.0, unresolved=dict.fromkeys(QUANTITIES, cause), invalid=cause)
    force, moments = float(pose.forces.max()), pose.moments
    stress = max((response.stress for response in pose.responses.values()), default=0.0)
    values = {"roller_force": force * length, "roller_stress": stress}
    missing = {}
    if force:
        values["torque_share"] = float(moments.max() / moments[moments > 0].sum())
    else:
        missing["torque_share"] = "no roller is loaded"
    if not roller.bore:
        del values["roller_stress"]
        missing["roller_stress"] = "a solid roller has no bore"
    least = floors.SEATED_ROLLER / RATIO ** (2 * level)
    doubt = pose.beyond_the_model()
    found = gathered(
        {name: Reading(value, least * value, unresolved=doubt) for name, value in values.items()},
        unknowns=2 * len(roller.mesh.points),
        size=roller.strip / 4 / RATIO**level,
        mesh=repr(replace(roller, level=0)),
        invalid=doubt,
        pictures=lambda: _pictures(pose, length),
        fields=(lambda: paraview_mesh(fields_of(roller.pressed(force)))) if force else None,
    )
    return replace(found, unresolved={**found.unresolved, **missing})


def _pictures(pose: Pose, length: float) -> list[Picture]:
    roller, count = pose.roller, len(pose.forces)
    numbers = np.arange(count) - count // 2
    axes = "Force on each roller", "roller, from the deepest; idle ones are negative", "force [N]"
    pictures: list[Picture] = [
        *machine(pose.drive, pose.angle, pose.lead, roller.radius),
        Curve(*axes, numbers, length * pose.forces[numbers]),
    ]
    if roller.bore and pose.forces.any():
        coarse = replace(roller, level=0)
        x, y = coarse.mesh.points.T
        along = np.column_stack([y, -x]) / np.hypot(x, y)[:, None]
        tensors = nodal_stress(coarse.pressed(float(pose.forces.max())), "roller")[:, :2, :2]
        hoop = np.einsum("ni,nij,nj->n", along, tensors, along)
        limit = 1.5 * np.abs(hoop[coarse.mesh.groups["bore"]]).max()
        halves = coarse.mesh, coarse.mesh.moved(coarse.mesh.points * (-1, 1))
        title = "The most loaded roller, with the corner on top; the stress under it is cut off"
        labels = "x [mm]", "y [mm]", "hoop stress [MPa]"
        parts = [(half, hoop.clip(-limit, limit)) for half in halves]
        pictures.append(field_picture(title, labels, parts))
    return pictures
