"""The ring, its rollers and the satellite, with the eccentric upward, and the deepest roller."""

from __future__ import annotations

import cmath
import math

import numpy as np

from ....fem.geometry.roller_gearing import Drive
from ...drafting.plane import Line, arc, toward
from ...drafting.view import View
from ...problem import Inputs


def views(inputs: Inputs) -> list[View]:
    drive, angle = Drive.of(inputs, 1), inputs["angle"]
    ring, seats = -1j * drive.eccentricity, (1j * drive.seats(angle)).tolist()
    half = np.concatenate(drive.half_tooth)
    turns = 1j * np.exp(1j * (drive.turn(angle, 0.0) + drive.pitch * np.arange(drive.pockets)))
    satellite = (np.append(half[::-1].conj(), half) * turns[:, None]).ravel()
    seat = max(seats, key=lambda at: at.imag)
    size, slack = 2.1 * drive.seat_radius, drive.seat_radius - inputs["roller_radius"]
    middle = seat - 0.3j * drive.seat_radius
    whole, detail = (
        View("The drive"),
        View("The deepest roller", (middle - size * (1 + 0.8j), middle + size * (1 + 0.8j)), 0.75),
    )
    outside = arc(ring, drive.seat_circle_radius + 2 * drive.seat_radius)
    bore = inputs.get("roller_bore", 0.0)
    rollers = {at: at + slack * (at - ring) / abs(at - ring) for at in seats}
    for view in (whole, detail):
        view.body(outside, _bore(drive, ring, seats), tone=2)
        view.body(satellite)
        for centre in rollers.values():
            view.body(*(arc(centre, own) for own in (inputs["roller_radius"], bore) if own), tone=3)
        view.line(arc(ring, drive.seat_circle_radius), "centre")
    whole.support(outside, "clamped")
    whole.cross(ring, 0.6 * drive.rim_radius)
    whole.line([-0.6 * drive.rim_radius, 0.6 * drive.rim_radius], "centre")
    whole.length(0, ring, "eccentricity")
    whole.radius(ring, ring + drive.seat_circle_radius * toward(125), "seat_circle_radius")
    whole.line(arc(0, drive.rim_radius, -80, -40), "thin")
    whole.radius(0, drive.rim_radius * toward(-60), "rim_radius")
    if inputs.get("torque"):
        whole.torque(0, 0.5 * drive.rim_radius * toward(-150), 60, "torque")
    whole.values("pockets", "angle")
    out = (seat - ring) / abs(seat - ring)
    pocket = min(turns * drive.pocket_centre, key=lambda at: abs(at - seat))
    detail.radius(seat, seat + drive.seat_radius * out * toward(-40), "seat_radius")
    detail.radius(pocket, pocket - drive.pocket_radius * pocket / abs(pocket), "pocket_radius")
    roller = rollers[seat]
    detail.radius(roller, roller + inputs["roller_radius"] * toward(135), "roller_radius")
    if bore:
        detail.radius(roller, roller + bore * toward(200), "roller_bore")
    return [whole, detail]


def _bore(drive: Drive, centre: complex, seats: Line) -> Line:
    """The model knows only the seats. Between them, the ring just clears the satellite."""
    middle, seat = drive.seat_circle_radius, drive.seat_radius
    radius = min(
        max(middle, drive.rim_radius + drive.eccentricity + 0.1 * seat), middle + 0.6 * seat
    )
    reach = math.degrees(math.acos((radius**2 - middle**2 - seat**2) / (2 * middle * seat)))
    ways = (math.degrees(cmath.phase(at - centre)) for at in seats)
    return [
        point
        for at, way in zip(seats, ways, strict=True)
        for point in arc(at, seat, way - reach, way + reach)
    ]
