"""Clearances of a rigid eccentric gear with rollers, measured on the satellite's sampled outline.

Points are complex numbers, in a frame that turns with the eccentric and has its origin on the
satellite's axis. `angle` is the input's, and `lead` is how far the satellite is turned beyond
uniform motion. A roller's room is the largest diameter between its seat and the satellite.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from ...meshes.mesh import Floats
from ..probes import floors
from ..solution import Curve, Solution
from .search import lowest

Points = NDArray[np.complex128]

_STUCK = "at no turn of the satellite does just one roller touch its driving flanks"
_WEDGED = "a roller lies between two points of the satellite, so its room is only an upper bound"
_OF_ONE_ROLLER = "overlap", "driving_corner_room", "idle_corner_room"


@dataclass(frozen=True)
class Drive:
    """The ring and the satellite, without the rollers, sampled on one level."""

    rim_radius: float
    seat_circle_radius: float
    eccentricity: float
    seat_radius: float
    pocket_radius: float
    pockets: int
    level: int

    @classmethod
    def of(cls, inputs: Mapping[str, Any], level: int) -> Drive:
        return cls(**{f.name: inputs[f.name] for f in fields(cls)[:-1]}, level=level)

    @property
    def pitch(self) -> float:
        return math.tau / self.pockets

    @property
    def cycle(self) -> float:
        return math.tau / (self.pockets + 1)

    @property
    def pocket_centre(self) -> float:
        """The radius of the pockets' centres, at which the deepest touches its seat's circle."""
        return self.seat_circle_radius - self.eccentricity - self.seat_radius + self.pocket_radius

    @cached_property
    def half_tooth(self) -> tuple[Points, Points]:
        """The outline from the middle of pocket 0 to its corner, and on to the rim's middle."""

        def on_pocket(around: Any) -> Any:
            return self.pocket_centre - self.pocket_radius * np.exp(-1j * around)

        count = 8 * 2**self.level
        edge = brentq(lambda t: abs(on_pocket(t)) - self.rim_radius, 0, math.pi, xtol=1e-15)
        along_rim = np.linspace(np.angle(on_pocket(edge)), self.pitch / 2, count // 2 + 1)
        pocket = on_pocket(np.linspace(0, edge, count + 1))
        return pocket, np.asarray(self.rim_radius * np.exp(1j * along_rim), dtype=complex)

    def turn(self, angle: ArrayLike, lead: ArrayLike) -> Floats:
        """Return the satellite's angle of rotation in the eccentric's frame."""
        return np.asarray(lead) - np.asarray(angle) * (self.pockets + 1) / self.pockets

    def seats(self, angle: ArrayLike) -> Points:
        around = self.cycle * np.arange(self.pockets + 1) - np.asarray(angle)[..., None]
        return self.seat_circle_radius * np.exp(1j * around) - self.eccentricity

    def measure(self, points: Points, turn: ArrayLike) -> tuple[Floats, Points, Floats]:
        """Return each point's distance from the satellite, the vector to it, and the nearest flank.

        The distance is negative inside the satellite. The flank is -1 if driving and 1 if idle.
        """
        own = np.angle(points) - np.asarray(turn)[..., None]
        within = (own + self.pitch / 2) % self.pitch - self.pitch / 2
        side = np.where(within < 0, -1.0, 1.0)
        folded = np.abs(points) * np.exp(1j * np.abs(within))  # the outline is symmetric
        pocket, rim = (_shortest(piece - folded[..., None]) for piece in self.half_tooth)
        way = np.where(np.abs(pocket) < np.abs(rim), pocket, rim)
        in_pocket = np.abs(folded - self.pocket_centre) < self.pocket_radius
        distance = np.where((np.abs(folded) < self.rim_radius) & ~in_pocket, -1, 1) * np.abs(way)
        way = way / folded
        return distance, (way.real + 1j * side * way.imag) * points, side

    def rooms(self, angle: ArrayLike, lead: ArrayLike, flank: int = 0) -> Floats:
        """Return each roller's room: the largest diameter that fits in its place.

        With `flank` (-1 driving, 1 idle), a roller that is nearer the other flank gets infinity.
        """
        distance, _, side = self.measure(self.seats(angle), self.turn(angle, lead))
        return np.where(side == -flank, np.inf, self.seat_radius + distance)

    def corners(self, turn: float, pocket: int) -> tuple[complex, complex]:
        """Return a pocket's driving and idle corners."""
        corner, middle = self.half_tooth[0][-1], np.exp(1j * (turn + pocket * self.pitch))
        return complex(corner.conjugate() * middle), complex(corner * middle)

    def best(self, angle: ArrayLike) -> tuple[Floats, Floats]:
        """Return the lead that leaves the most room for the tightest roller, and that room."""
        angles = np.asarray(angle)[..., None]
        reach = np.full(np.shape(angle), self.pitch / 2)
        lead, value = lowest(lambda x: -self.rooms(angles, x).min(axis=-1), -reach, reach, 17, 16)
        return lead, -value


def _shortest(ways: Points) -> Points:
    """Return the shortest vector to a smooth curve, from those to its samples on the last axis.

    A parabola through the nearest three finds it between samples. Without that, one sample could
    stay the nearest on every level, and its error would pass for convergence.
    """
    nearest = (ways.real**2 + ways.imag**2).argmin(axis=-1, keepdims=True)
    middle = nearest.clip(1, ways.shape[-1] - 2)
    three = np.take_along_axis(ways, middle + np.arange(-1, 2), axis=-1)
    squares = three.real**2 + three.imag**2
    slope, bend = squares @ (-0.5, 0, 0.5), squares @ (1.0, -2, 1)
    place = np.divide(-slope, bend, out=-np.sign(slope), where=bend > 0).clip(-1, 1)
    weights = np.stack([place * (place - 1) / 2, 1 - place**2, place * (place + 1) / 2], axis=-1)
    way = (weights * three).sum(axis=-1)
    return way / np.abs(way) * np.sqrt(np.abs((weights * squares).sum(axis=-1)))


@lru_cache(maxsize=64)
def least_room(drive: Drive) -> float:
    """Return the largest roller diameter that fits throughout a mesh cycle.

    Only the first half of the cycle is searched, as the second mirrors it.
    """
    samples = 4 * 2**drive.level + 1
    return float(lowest(lambda x: drive.best(x)[1], 0, drive.cycle / 2, samples, 7)[1])


@lru_cache(maxsize=64)
def loosest(drive: Drive, angle: float) -> tuple[float, float]:
    """Return `Drive.best` at one angle, which the points of a sweep share."""
    lead, room = drive.best(angle)
    return float(lead), float(room)


def jams(drive: Drive, roller_radius: float) -> list[tuple[float, float]]:
    """Return the ranges of input angle, within one cycle, in which this roller does not fit."""

    def clearance(angle: ArrayLike) -> Floats:
        return drive.best(angle)[1] - 2 * roller_radius

    angles = np.linspace(0, drive.cycle, 8 * 2**drive.level + 1)
    stuck = clearance(angles) < 0
    changes = [
        brentq(clearance, angles[n], angles[n + 1], xtol=1e-8)
        for n in np.flatnonzero(stuck[1:] != stuck[:-1])
    ]
    ends = [0.0] * int(stuck[0]) + changes + [drive.cycle] * int(stuck[-1])
    return list(zip(ends[::2], ends[1::2], strict=True))


def solve(inputs: Mapping[str, Any], level: int) -> Solution:
    drive, radius = Drive.of(inputs, level), inputs["roller_radius"]
    angle = inputs["angle"] % drive.cycle
    lead, room = loosest(drive, angle)
    error = floors.ROLLER_SEARCH * drive.rim_radius
    wedged = _play(drive, angle, lead, radius) < min(room - 2 * radius, 0) - 1e3 * error
    touch = _first_touch(drive, angle, lead, radius)
    driven = _driven(drive, angle, touch)
    own = _at_corners(drive, angle, touch, inputs["roller"]) if "roller" in inputs else {}
    driven |= own
    unresolved = {name: _STUCK for name, value in driven.items() if math.isnan(value)}
    unresolved |= {} if own else dict.fromkeys(_OF_ONE_ROLLER, "give the number of a roller")
    return Solution(
        {
            "clearance": room - 2 * radius,
            "largest_roller": lambda: min(least_room(drive) / 2, drive.seat_radius),
            **driven,
        },
        unknowns=2 * drive.pockets * sum(len(piece) - 1 for piece in drive.half_tooth),
        size=float(np.abs(np.diff(drive.half_tooth[0])).max()),
        floors=dict.fromkeys(("clearance", "largest_roller", "idle_room", *own), error)
        | {"ratio": floors.ROLLER_RATIO * drive.pockets, "pressure_angle": floors.ROLLER_ANGLE},
        unresolved=unresolved | ({"clearance": _WEDGED} if wedged else {}),
        pictures=lambda: [*machine(drive, angle, lead, radius), _over_cycle(drive, radius)],
    )


def _rollers(drive: Drive, angle: float, lead: float, radius: float) -> Points:
    """The rollers' centres, each moved across its seat, away from the satellite."""
    seats = drive.seats(angle)
    distance, way, _ = drive.measure(seats, drive.turn(angle, lead))
    return seats - way / distance * (drive.seat_radius - radius)


def _play(drive: Drive, angle: float, lead: float, radius: float) -> float:
    """The least gap between the satellite and the rollers as placed."""
    centres = _rollers(drive, angle, lead, radius)
    return float(drive.measure(centres, drive.turn(angle, lead))[0].min()) - radius


@lru_cache(maxsize=64)
def _first_touch(drive: Drive, angle: float, start: float, radius: float) -> float:
    """Return the lead at which the driving flanks just touch one roller, or NaN if none does."""

    def gap(lead: ArrayLike) -> Floats:
        return drive.rooms(angle, lead, -1).min(axis=-1) - 2 * radius

    leads = start + math.copysign(drive.pitch / 2, gap(start)) * np.linspace(0, 1, 65)
    crossed = np.flatnonzero(np.diff(gap(leads) < 0))
    if not len(crossed):
        return math.nan
    return brentq(gap, leads[crossed[0]], leads[crossed[0] + 1], xtol=1e-15)


def _at_corners(drive: Drive, angle: float, lead: float, roller: int) -> dict[str, float]:
    """Measure from one seat to its own pocket's corners. The overlap is in uniform motion."""
    seat = drive.seats(angle)[int(roller)]
    uniform = drive.corners(float(drive.turn(angle, 0.0)), roller)[0]
    corners = drive.corners(float(drive.turn(angle, lead)), roller)
    rooms = (drive.seat_radius + abs(corner - seat) for corner in corners)
    return dict(zip(_OF_ONE_ROLLER, (drive.seat_radius - abs(uniform - seat), *rooms), strict=True))


def _driven(drive: Drive, angle: float, lead: float) -> dict[str, float]:
    """Measure at the lead of the first touch."""
    if math.isnan(lead):
        return dict.fromkeys(("ratio", "pressure_angle", "idle_room"), math.nan)
    loaded = drive.rooms(angle, lead, -1).argmin()
    steps = np.array([1, -1]) * 1e-4 * drive.pitch / 2**drive.level
    by_angle = np.diff(drive.rooms(angle + steps, lead)[:, loaded]).item()
    by_lead = np.diff(drive.rooms(angle, lead + steps)[:, loaded]).item()
    seats = drive.seats(angle)
    way = drive.measure(seats, drive.turn(angle, lead))[1][loaded]
    return {
        "ratio": 1 / (1 / drive.pockets + by_angle / by_lead),
        "pressure_angle": float(np.angle(-way / (seats[loaded] + drive.eccentricity))),
        "idle_room": float(drive.rooms(angle, lead, 1).min()),
    }


def machine(drive: Drive, angle: float, lead: float, radius: float) -> list[Curve]:
    """Draw the satellite and the rollers."""

    def drawn(label: str, points: Points) -> Curve:
        title = "Satellite and rollers"
        return Curve(title, "x [mm]", "y [mm]", points.real, points.imag, label, to_scale=True)

    half = np.concatenate([piece[:: 2**drive.level] for piece in drive.half_tooth])
    turns = drive.turn(angle, lead) + drive.pitch * np.arange(drive.pockets)
    outline = np.outer(np.exp(1j * turns), np.append(half[:0:-1].conj(), half)).ravel()
    circle = np.append(radius * np.exp(1j * np.linspace(0, math.tau, 33)), complex("nan+nanj"))
    rollers = (_rollers(drive, angle, lead, radius)[:, None] + circle).ravel()
    return [drawn("satellite", outline), drawn("rollers", rollers)]


def _over_cycle(drive: Drive, radius: float) -> Curve:
    angles = np.linspace(0, drive.cycle, 37)
    clearances = 1e3 * (drive.best(angles)[1] - 2 * radius)
    axes = "Clearance over one mesh cycle", "input angle [°]", "clearance [µm]"
    return Curve(*axes, np.degrees(angles), clearances)
