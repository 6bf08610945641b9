"""The coupling from its end, through its shafts, and along one pair of teeth."""

from __future__ import annotations

import cmath
import math

import numpy as np

from ....meshes.shapes.pitch import Pitch
from ...drafting.plane import DOWN, UP, Line, arc, box, clamp, spaced, toward
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import is_rigid
from .checks import teeth_of

_TILT, _SLOPE, _SAG = 0.1, 0.14, 0.1  # as drawn: the tilt, the wedge, and the barrel's drop


def views(inputs: Inputs) -> list[View]:
    return [_end(inputs), _section(inputs), _pair(inputs)]


def _toothed(pitch: Pitch) -> Line:
    tooth = pitch.tooth
    side = tooth.point(np.linspace(0, tooth.length, 10)) @ np.array([1, 1j])
    turns = np.arange(abs(tooth.teeth))[:, None] + 0.5 * (tooth.teeth < 0)
    one = np.append(-side.conj(), side[::-1])
    return (one * np.exp(-2j * math.pi * turns / tooth.teeth)).ravel().tolist()


def _end(inputs: Inputs) -> View:
    view, teeth = View("From the end"), teeth_of(inputs)
    bore, outside = teeth.hub.held_radius, -teeth.sleeve.held_radius
    view.body(arc(0, outside), _toothed(teeth.sleeve), tone=2, rigid=is_rigid(inputs, 2))
    view.body(_toothed(teeth.hub), arc(0, bore), rigid=is_rigid(inputs, 1))
    view.support(arc(0, outside), "clamped")
    view.cross(0, 1.08 * outside)
    view.torque(0, 0.6 * bore * toward(-15), -150, "torque")
    view.leader(teeth.pitch_radius * toward(40), "teeth", way=toward(40))
    view.values("module", "pressure_angle")
    return view


def _section(inputs: Inputs) -> View:
    view, teeth = View("In the plane of the tilt", share=0.7), teeth_of(inputs)
    hub, sleeve = inputs["tooth_length"] / 2, inputs["sleeve_length"] / 2
    (inner, outer), outside = teeth.working_radii, -teeth.sleeve.held_radius
    turn = cmath.exp(-1j * _TILT * bool(inputs["misalignment"]))
    for side in (1, -1):
        ring = [side * at for at in box(-sleeve, inner, sleeve, outside)]
        view.body(ring, tone=2, rigid=is_rigid(inputs, 2))
        view.support(ring[2:], "clamped")
        rim = box(-hub, teeth.hub.held_radius, hub, outer)
        view.body([side * turn * at for at in rim], rigid=is_rigid(inputs, 1))
    reach = max(0.7 * outside, 1.5 * hub)
    for way in {1, turn}:
        view.line([-reach * way, reach * way], "centre")
    if inputs["misalignment"]:
        view.angle(0, 0.9 * reach, reach * turn, "misalignment", to_scale=False)
    view.length(complex(-sleeve, outside), complex(sleeve, outside), "sleeve_length", side=UP)
    return view


def _pair(inputs: Inputs) -> View:
    view = View("Along one pair of teeth", share=0.6)
    hub, sleeve = inputs["tooth_length"] / 2, inputs["sleeve_length"] / 2
    thick, slope = 0.45 * max(hub, sleeve), _SLOPE * bool(inputs["wedge_angle"])
    land = bool(slope and inputs["land_half_width"]) * clamp(
        inputs["land_half_width"], 0.2 * sleeve, 0.7 * sleeve
    )
    sag = _SAG / hub * math.isfinite(inputs["radius"])
    barrel = [complex(y, sag * y**2) for y in spaced(-hub, hub, 41)]
    backs = box(-hub, 0, hub, thick)[2:]
    end = complex(sleeve, -slope * (sleeve - land))
    view.body([*barrel, *backs], rigid=is_rigid(inputs, 1))
    below = [*box(-sleeve, -thick, sleeve, 0)[:2], end, land, -land, -end.conjugate()]
    view.body(below, tone=2, rigid=is_rigid(inputs, 2))
    view.length(backs[1], backs[0], "tooth_length", side=UP)
    if land:
        view.length(0, -land, "land_half_width", side=DOWN, to_scale=False)
    if slope:
        view.angle(land, 1.12 * sleeve, end, "wedge_angle", to_scale=False)
    view.leader(barrel[5], "radius", way=UP)
    view.name(0.55j * thick, "hub")
    view.name(complex(0.4 * sleeve, -0.65 * thick), "sleeve")
    view.note("The tilt, the barrel and the wedge are exaggerated.")
    return view
