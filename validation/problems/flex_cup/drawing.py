"""A cup's section with its wall thickened, and the junction with its ring to scale."""

from __future__ import annotations

import math
from dataclasses import replace

from ....meshes.shapes.cup import CupShape
from ...drafting.plane import DOWN, LEFT, RIGHT, UP, Line, arc, spaced, toward
from ...drafting.view import View
from ...problem import Inputs

_SIZES = "radius", "wall", "length", "ring_thickness", "ring_width", "fillet"


def views(inputs: Inputs) -> list[View]:
    shape = CupShape(
        **{name: inputs[name] for name in _SIZES}, diaphragm=inputs["diaphragm"] == "real"
    )
    section, inside = section_view(shape, inputs), 0.3 * shape.length
    section.length(inside, complex(inside, shape.radius), "radius")
    section.values("diaphragm", "mesh_half_angle")
    return [section, junction_view(shape, "ring_thickness")]


def _outline(shape: CupShape) -> Line:
    """Return the upper half of the section, as z + ir."""
    end, outside = shape.length + shape.ring_width, shape.bore + shape.wall
    top, hub = outside + shape.step, 0.5j * shape.radius
    turn = math.degrees(shape.fillet_angle)
    fillet = arc(_fillet_centre(shape), shape.fillet, turn - 90, -90)
    closed = (
        [1j * outside - shape.wall, hub - shape.wall, hub] if shape.diaphragm else [1j * outside]
    )
    ring = [complex(end, shape.bore), complex(end, top), complex(shape.length, top)]
    return [1j * shape.bore, *ring, *fillet, *closed]


def _fillet_centre(shape: CupShape) -> complex:
    return complex(shape.fillet_start, shape.bore + shape.wall + shape.fillet)


def section_view(true: CupShape, inputs: Inputs) -> View:
    """Draw the whole cup with its loads."""
    view, end = View("Section through the axis"), true.length + true.ring_width
    most = min(
        0.05 * max(true.radius, end / 2) / true.wall, 0.3 * true.radius / true.ring_thickness
    )
    times = max(1.0, min(most, 0.5 * true.length / (true.fillet or true.wall)))
    shape = replace(
        true,
        wall=times * true.wall,
        ring_thickness=times * true.ring_thickness,
        fillet=times * true.fillet,
    )
    upper, top = _outline(shape), shape.bore + shape.ring_thickness
    for sign in (1, -1):
        view.body([complex(at.real, sign * at.imag) for at in upper])
        places = [
            complex(z, sign * shape.bore)
            for z in spaced(shape.length + 0.1 * shape.ring_width, end - 0.1 * shape.ring_width, 3)
        ]
        view.forces(places, [sign * UP] * 3, *["deflection"] * (sign > 0))
    for z in (0, end):
        view.line([complex(z, -shape.bore), complex(z, shape.bore)], "thin")
    view.line([-0.1 * end, 1.05 * end], "centre")
    view.line([1j * shape.radius, complex(shape.length, shape.radius)], "centre")
    held = [0.5j * shape.radius - own * shape.wall for own in (2.5, -1.5)]
    if shape.diaphragm:
        view.support(held, "clamped")
        view.support([at.conjugate() for at in held[::-1]], "clamped")
    else:
        view.held([1j * shape.radius, -1j * shape.radius], [RIGHT] * 2)
    if inputs["torque"]:
        view.moment(end, inputs["torque"], "torque")
    joint, far = complex(shape.length, top), complex(end, top)
    view.length(joint, far, "ring_width", side=UP)
    view.length(-1j * shape.bore, joint.conjugate(), "length", side=DOWN)
    view.note("In the whole section, the wall is drawn thicker than it is." * (times > 1))
    return view


def junction_view(shape: CupShape, ring: str) -> View:
    """Draw where shell meets ring. `ring` is the parameter that gives the ring's thickness."""
    reach = 1.5 * max(shape.ring_thickness, shape.length - shape.fillet_start)
    start, stop = max(shape.fillet_start - reach, 0), shape.length + min(reach, shape.ring_width)
    low, outside = complex(start, shape.bore - reach), shape.bore + shape.wall
    view = View("Shell and ring", (low, complex(stop, outside + 2 * reach)), 0.6)
    view.body(_outline(shape))
    view.length(complex(start, shape.bore), complex(start, outside), "wall", side=LEFT)
    bore = complex(stop, shape.bore)
    view.length(bore, bore + 1j * shape.ring_thickness, ring, side=RIGHT)
    if shape.fillet and shape.step:
        centre, way = _fillet_centre(shape), toward(math.degrees(shape.fillet_angle) / 2 - 90)
        view.radius(centre, centre + shape.fillet * way, "fillet")
    return view
