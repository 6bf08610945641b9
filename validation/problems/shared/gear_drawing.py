"""Two gears in mesh, from the outlines that their models mesh. The pinion is at the origin."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable

import numpy as np

from ....meshes.shapes.gear_pair import GearDrawing
from ...drafting.plane import LEFT, Line, arc, toward
from ...drafting.view import View
from ...problem import Inputs
from ...units.values import format_value
from .contact_drawing import is_rigid

_MOST_TEETH = 110  # A gear with more is drawn as its tip circle.
_ALONG_SIDE = 24  # points


def toothed(drawing: GearDrawing, gear: int, roll: float, pairs: Iterable[int]) -> Line:
    """Return the outline of a gear's teeth of some successive pairs, with their root lands."""
    tooth = drawing.finished[gear]
    side = tooth.point(np.linspace(0, tooth.length, _ALONG_SIDE)) @ np.array([1, 1j])
    land = 1j * tooth.radius(0) * cmath.exp(-1j * math.pi / tooth.teeth)
    side = np.append(land, side)
    one = np.append(-side.conj(), side[::-1])
    numbers = np.sort([*pairs])[:: 1 - 2 * gear] * (1 - 2 * gear)
    points = (one * np.exp(-2j * math.pi * numbers[:, None] / tooth.teeth)).ravel()
    placed = drawing.placed(gear, roll, np.column_stack([points.real, points.imag]))
    return (placed @ np.array([1, 1j])).tolist()


def whole_gears(inputs: Inputs, drawing: GearDrawing, roll: float, bored: bool) -> View:
    """Draw both gears with their torque. If `bored`, each ends where its model is held."""
    view, distance = View("The gears"), drawing.centre_distance
    for gear in (1, 0):
        tooth, centre = drawing.finished[gear], 1j * gear * distance
        tip, count = abs(tooth.radius(tooth.length)), abs(tooth.teeth)
        rim = (
            toothed(drawing, gear, roll, range(count)) if count <= _MOST_TEETH else arc(centre, tip)
        )
        loops = [rim, arc(centre, abs(drawing.held_radius(gear)))][: 1 + bored]
        view.body(
            *loops[:: 1 if tooth.teeth > 0 else -1],
            tone=gear + 1,
            rigid=bored and is_rigid(inputs, gear + 1),
        )
        view.line(arc(centre, abs(drawing.pitch_radius(gear))), "centre")
        view.cross(centre, 1.04 * tip)
        way = toward(40 if gear and tooth.teeth > 0 else -40)
        view.leader(
            centre + tip * way,
            f"teeth{gear + 1}",
            f"shift{gear + 1}" * bool(drawing.shifts[gear]),
            way=way,
        )
    root, bore = drawing.generated[0].radius(0), drawing.held_radius(0) * bored
    arm = (root + bore) / 2 if bore < 0.65 * root else 0.6 * bore  # on the rim, if that has room
    view.torque(0, arm * toward(-25), -130, "torque")
    given = "centre_distance" in inputs and math.isclose(inputs["centre_distance"], abs(distance))
    label = (
        "centre_distance" if given else f"centre_distance = {format_value(abs(distance), 'mm', 5)}"
    )
    view.length(0, 1j * distance, label, side=LEFT)
    return view


def add_sectors(view: View, drawing: GearDrawing, roll: float, pairs: Iterable[int]) -> None:
    """Hatch the teeth of these pairs on their rims, and hold each bore and its two cuts."""
    for gear in (0, 1):
        teeth, centre = toothed(drawing, gear, roll, pairs), 1j * gear * drawing.centre_distance
        start = math.degrees(cmath.phase(teeth[-1] - centre))
        span = 360 * len(teeth) / (2 * _ALONG_SIDE + 2) / drawing.teeth[gear]
        held = [
            teeth[-1],
            *arc(centre, abs(drawing.held_radius(gear)), start, start + span),
            teeth[0],
        ]
        view.modelled(teeth + held)
        view.support(held[::-1], "clamped")


def touching(drawing: GearDrawing, rolls: Iterable[float]) -> Line:
    """Return where a pair touches at each roll: on the wheel's head, and then on the pinion's."""
    heads = []
    for gear, tooth in enumerate(drawing.generated):
        lengths = np.linspace(tooth.length_at(drawing.pitch_radius(gear)), tooth.length, 40)
        heads.append((np.abs(drawing.roll_of(gear, lengths)), lengths))

    def at(roll: float) -> complex:
        gear = int(roll < 0)
        point = drawing.generated[gear].point(np.interp(abs(roll), *heads[gear]))
        return complex(*drawing.placed(gear, roll, point))

    return list(map(at, rolls))


def in_mesh(inputs: Inputs, drawing: GearDrawing, roll: float, bored: bool) -> View:
    """Draw the teeth about the path of contact, with its points A to E."""
    module, pitch_point, rolls = (
        drawing.tool.module,
        1j * drawing.pitch_radius(0),
        drawing.landmarks,
    )
    marks = dict(zip(rolls, touching(drawing, rolls.values()), strict=True))
    wide = max(abs(marks["A"].real), abs(marks["E"].real)) + 2 * module
    half = complex(wide, max(3.2 * module, 0.55 * wide))
    view = View("The path of contact", (pitch_point - half, pitch_point + half))
    for gear in (1, 0):
        count, centre = abs(drawing.teeth[gear]), 1j * gear * drawing.centre_distance
        side = min(math.ceil(wide / module / math.pi) + 3, (count - 1) // 2)
        teeth = toothed(drawing, gear, roll, range(-side, side + 1))
        behind = [
            centre + (at - centre) * (0 if drawing.teeth[gear] > 0 else 3)
            for at in (teeth[-1], teeth[len(teeth) // 2], teeth[0])
        ]
        view.body(teeth + behind, tone=gear + 1, rigid=bored and is_rigid(inputs, gear + 1))
    for gear in (1, 0):
        centre, radius = 1j * gear * drawing.centre_distance, abs(drawing.pitch_radius(gear))
        middle, reach = math.degrees(cmath.phase(pitch_point - centre)), min(90, 90 * wide / radius)
        view.line(arc(centre, radius, middle - reach, middle + reach), "centre")
    view.line([pitch_point - 1j * half.imag, pitch_point + 1j * half.imag], "centre")
    view.line(touching(drawing, np.linspace(rolls["A"], rolls["E"], 21)), "contact")
    for letter, at in marks.items():
        view.dot(at, letter)
    view.values("module", "pressure_angle", "rack" * (inputs.get("rack", "involute") != "involute"))
    return view
