"""One elastic roller, hollow or solid, pressed into a rigid seat by a corner. Plane strain.

Half of it is meshed in rings and rays about its centre. The corner presses on top, evenly over a
narrow strip, since a sharp one would sink in without limit. Angles run from the top. Forces are
for a unit of length.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ....meshes.generate.graded import graded_line, grid, simpson_weights
from ....meshes.generate.surface_grid import SurfaceGrid
from ....meshes.mesh import Floats, Mesh
from ...assembly import Assembly, Body, Face, Forces, GridContact, Push, Support
from ...mechanics.kinematics import PlaneStrain
from ...mechanics.materials import Elastic
from ...probes.stress import free_edge_stress
from ...solving.equilibrium import solve
from ...state import State

RATIO = 1.5
_GROWTH = 0.8  # of the elements with distance from a contact, on level 0
_AT_SEAT = 0.004  # rad, of the least element there on level 0
_LADDER = 0.6  # the logarithm of the ratio of two loads that are solved, on level 0


class Response(NamedTuple):
    """A roller under one force.

    Attributes:
        squeeze: How far the corner has come in since the first touch.
        stress: The largest hoop stress on the bore.
        wrap: The angle from the line of the force to the last point that touches the seat.
    """

    force: float
    squeeze: float
    stress: float
    wrap: float


@dataclass(frozen=True)
class SeatedRoller:
    """The roller on one level. `bore` and `seat` are radii, and `strip` is a full width."""

    radius: float
    bore: float
    seat: float
    strip: float
    material: Elastic
    level: int
    plain: bool = False

    @cached_property
    def _angles(self) -> Floats:
        """Elements stay well under √(radius × wall), beyond which they lock."""
        edge, wall = self.strip / (2 * self.radius), 1 - self.bore / self.radius
        longest = min(0.3 * math.sqrt(wall), 0.15)

        def size(angles: Floats) -> Floats:
            by_corner = min(edge / 2, wall / 3) + _GROWTH * np.abs(angles - edge)
            by_seat = _AT_SEAT + 0.25 * (math.pi - angles)
            return np.minimum(np.minimum(by_corner, by_seat), longest) / RATIO**self.level

        return graded_line([0.0, edge, math.pi], size)

    @cached_property
    def _radii(self) -> Floats:
        wall = self.radius - self.bore

        def size(r: Floats) -> Floats:
            by_face = self.strip / 3 + _GROWTH * (self.radius - r)
            by_bore = r / 3 if self.bore else self.radius
            return np.minimum(np.minimum(by_face, by_bore), wall / 3) / RATIO**self.level

        return graded_line([self.bore, self.radius], size)

    @cached_property
    def mesh(self) -> Mesh:
        """In a solid roller the innermost cells close to a point."""
        polar = grid(self._angles, self._radii)
        angle, r = polar.points.T
        nodes = np.arange(len(r)).reshape(2 * len(self._angles) - 1, -1)
        symmetry = (angle == 0) | (angle == math.pi)
        places = r[:, None] * np.column_stack([np.sin(angle) * ~symmetry, np.cos(angle)])
        return polar.moved(places).with_groups(
            symmetry=symmetry,
            pin=nodes[np.searchsorted(self._angles, math.pi / 2) * 2, nodes.shape[1] // 2],
            bore=nodes[:, 0],
            outside=nodes[:, -1],
            seated=nodes[-self._seated.areas.size :, -1],
        )

    @cached_property
    def _seated(self) -> SurfaceGrid:
        """The part of the outside that may touch the seat, which is the lower half."""
        return SurfaceGrid((self.radius * self._angles[self._angles >= math.pi / 2],), (False,))

    @cached_property
    def _corner(self) -> Forces:
        """Half of a unit force, on half of the strip."""
        shares = simpson_weights(self._angles[self._angles <= self.strip / (2 * self.radius)])
        down = np.outer(shares / shares.sum(), (0, -0.5))
        return Forces(self.mesh.groups["outside"][: len(shares)], down)

    @cached_property
    def _coarser(self) -> SeatedRoller:
        return replace(self, level=self.level - 1)

    def pressed(self, force: float) -> State:
        """Solve under a force on the whole roller."""
        away = math.pi - self._seated.nodes[0] / self.radius
        play = self.seat - self.radius
        offset = play * np.sin(away)
        sag = offset**2 / (self.seat + np.sqrt(self.seat**2 - offset**2))
        normals = np.column_stack([np.sin(away), -np.cos(away)])
        gap = 2 * play * np.sin(away / 2) ** 2 - sag
        body = Body(
            "roller",
            self.mesh,
            self.material,
            (Support("symmetry", "x"), Support("pin", "y")),
            (Forces(self._corner.nodes, self._corner.vectors, force),),
            (Push((0, -1), 0.0),),
        )
        seat = GridContact(Face("roller", "seated"), None, self._seated, gap, normals)
        # A thin ring's contact settles too slowly from a poor guess.
        start = (
            self._coarser.pressed(force) if self.level and self.bore > 0.95 * self.radius else None
        )
        return solve(Assembly(PlaneStrain(), (body,), (seat,)), start, self.plain)

    def response(self, force: float) -> Response:
        state = self.pressed(force)
        squeeze = 2 * np.vdot(
            state.displacement("roller")[self._corner.nodes], self._corner.vectors
        )
        touching = self._seated.nodes[0][state.contacts[0].touching]
        wrap = math.pi - touching.min() / self.radius
        return Response(force, float(squeeze), self._bore_stress(state), float(wrap))

    def _bore_stress(self, state: State) -> float:
        """Its peaks lie on the plane of symmetry, or are so broad that a sample finds them."""
        return float(np.abs(free_edge_stress(state, "roller", "bore")[1]).max()) if self.bore else 0

    def force_at(self, squeeze: float) -> float:
        """Return the force that gives a squeeze, by a cubic through a ladder of loads.

        The rungs are solved once for every roller and torque, and close up with the levels.
        """
        step = _LADDER / RATIO**self.level
        squeeze_ratio = squeeze / self.radius
        if squeeze_ratio < 1e-9:  # Only the ends of a search come here, where the force is nil.
            return self.force_at(2e-9 * self.radius) * squeeze_ratio / 2e-9
        rung = round(math.log(squeeze / _rung(self, 0).squeeze) / step / 2) * 2
        while _rung(self, rung).squeeze > squeeze:
            rung -= 1
        while _rung(self, rung + 1).squeeze <= squeeze:
            rung += 1
        near = [_rung(self, rung + n) for n in (-1, 0, 1, 2)]
        logs = np.log([(one.squeeze / squeeze, one.force) for one in near])
        return math.exp(np.linalg.solve(np.vander(logs[:, 0]), logs[:, 1])[-1])


@lru_cache(maxsize=20_000)
def _rung(roller: SeatedRoller, number: int) -> Response:
    """Rung 0 squeezes any roller by roughly a thousandth of its radius."""
    wall = 1 - roller.bore / roller.radius
    usual = 5e-4 * roller.material.young * roller.radius * wall**3
    return roller.response(usual * math.exp(number * _LADDER / RATIO**roller.level))
