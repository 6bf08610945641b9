"""The two views of bodies that are pressed together: across their contact, and along it.

Body 1 is on top, and the bodies touch at the origin.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ....meshes.shapes.blocks import HalfCylinder
from ...drafting.plane import DOWN, RIGHT, UP, Line, arc, box, spaced, toward
from ...drafting.view import View
from ...problem import Inputs

if TYPE_CHECKING:
    from ....fem.models.contact.pair import BlockPair

_WHOLE = 2.5  # times the smaller radius: a larger round body is drawn only in part
_RIM = 0.8  # of its radius, out to which the surface of a block is drawn


@dataclass(frozen=True)
class Profile:
    """One body in a section.

    Attributes:
        name: The parameter of its radius, which is negative if it is concave.
        whole: It is a full circle, as a cylinder and a sphere are.
        halved: It is modelled up to its diametral plane, and not as a block.
        depth: The parameter of a block's depth, if that is given.
        end: The parameter of its half-width, if that is given.
    """

    name: str
    radius: float
    whole: bool = True
    halved: bool = False
    depth: str = ""
    end: str = ""


def cylinders(pair: BlockPair, inputs: Inputs) -> list[Profile]:
    """Return `radius1` and `radius2` as a model has them."""
    halved = [isinstance(shape, HalfCylinder) for shape in pair.shapes]
    return [
        Profile(f"radius{n}", inputs[f"radius{n}"], True, own, depth_of(inputs, n) * (not own))
        for n, own in enumerate(halved, 1)
    ]


def depth_of(inputs: Inputs, body: int) -> str:
    return f"depth{body}" * (f"depth{body}" in inputs)


def is_rigid(inputs: Inputs, body: int) -> bool:
    return math.isinf(inputs.get(f"E{body}", 0))


def body_name(inputs: Inputs, body: int) -> list[str]:
    return [f"body {body}", "rigid" * is_rigid(inputs, body)]


def clamp(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)


def across(title: str, inputs: Inputs, profiles: Sequence[Profile], mirrored: bool = True) -> View:
    """Draw a section with both radii, the supports and the load."""
    view = View(title)
    size = min((abs(own.radius) for own in profiles if math.isfinite(own.radius)), default=1.0)
    rounds = [own.whole and not own.depth and 0 < own.radius <= _WHOLE * size for own in profiles]
    tops = [
        (_round if is_round else _block)(view, inputs, own, body, size, mirrored)
        for body, (own, is_round) in enumerate(zip(profiles, rounds, strict=True), 1)
    ]
    view.line([1j * (tops[0] + 0.05 * size), -1j * (tops[1] + 0.2 * size)], "centre")
    view.force(
        1j * (profiles[0].radius if rounds[0] and profiles[0].halved else tops[0]), DOWN, "load"
    )
    return view


def _placer(body: int) -> Callable[[Sequence[complex]], Line]:
    """A body is worked out on top, and body 2 is then turned over. Its loops keep their sense."""
    return lambda line: [at.conjugate() for at in line][::-1] if body == 2 else list(line)


def _round(view: View, inputs: Inputs, own: Profile, body: int, _: float, mirrored: bool) -> float:
    place, radius, way = _placer(body), own.radius, UP if body == 1 else DOWN
    view.body(arc(way * radius, radius), tone=body, rigid=is_rigid(inputs, body))
    view.line([radius * (way - 1.1), radius * (way + 1.1)], "centre")
    reach = 90 if own.halved else 32
    face = arc(1j * radius, radius, -90 - reach * (not mirrored), -90 + reach)
    back = [complex(at.real, radius if own.halved else 0.55 * radius) for at in (face[-1], face[0])]
    view.modelled(place(face + back))
    view.line(place([face[-1], *back, face[0]]), "thin")
    view.support(place(back), "sliding")
    if not own.halved:
        view.note("Each block that is modelled is so large that its size does not matter.")
    view.radius(way * radius, way * radius + radius * place([toward(215)])[0], own.name)
    view.name(radius * (1.42 * way - 0.46), *body_name(inputs, body))
    return 2 * radius


def _block(
    view: View, inputs: Inputs, own: Profile, body: int, size: float, mirrored: bool
) -> float:
    place, bend = _placer(body), 1 / own.radius
    half = min(1.35 * size, _RIM * own.radius) if bend > 0 else 1.35 * size
    half = clamp(inputs[own.end], 0.12 * size, half) if own.end else half
    curved = min(half, _RIM * abs(own.radius))

    def surface(x: float) -> complex:
        within = min(abs(x), curved)
        return complex(x, bend * within**2 / (1 + math.sqrt(1 - (bend * within) ** 2)))

    face = [surface(x) for x in (-half, *spaced(-curved, curved), half)]
    least = max(face[0].imag, 0) + 0.08 * size
    depth = clamp(inputs[own.depth], least, 2 * size) if own.depth else least + 0.62 * size
    back = [complex(half, depth), complex(-half, depth)]
    view.fill([place(face + back)], body, is_rigid(inputs, body))
    held = [back[0], complex(-half * (not mirrored), depth)]
    view.modelled(place([at for at in face if at.real > -1e-9 * size or not mirrored] + held))
    view.line(place(face))
    view.line(place(back), "edge" if own.depth else "thin")
    for side in zip((face[-1], face[0]), back, strict=True):
        view.line(place(side), "edge" if own.end else "thin")
    view.support(place(held), "sliding")
    (at,) = place([surface(-0.82 * curved)])
    if bend:
        view.radius(place([1j * own.radius])[0], at, own.name)
    else:
        view.leader(at, own.name, way=place([toward(-120)])[0])
    if own.depth:
        start, end = place([0, back[0]])
        view.length(start, end, own.depth, side=RIGHT, to_scale=depth == inputs[own.depth])
    elif own.halved:
        view.note(f"Body {body} is drawn in part, and is held on its diametral plane.")
    else:
        view.note("Each block that is modelled is so large that its size does not matter.")
    if own.end:
        start, end = place([1j * depth, back[1]])
        view.length(start, end, own.end, side=place([UP])[0], to_scale=half == inputs[own.end])
    middle = complex(-half / 2, (depth + max(surface(half / 2).imag, 0)) / 2)
    view.name(place([middle])[0], *body_name(inputs, body))
    return depth


@dataclass(frozen=True)
class Lengthwise:
    """A view along a contact. `face` is body 1's, and `height` that of its back."""

    view: View
    face: Line
    height: float

    def at(self, y: float) -> complex:
        return min(self.face, key=lambda point: abs(point.real - y))


def along(
    inputs: Inputs,
    length: float,
    radii: Sequence[float],
    drop: Callable[[float], float] = lambda _: 0.0,
    *,
    tilt: float = 0.0,
    longer: bool = False,
    tallest: float = 0.35,
    marks: Sequence[float] = (),
) -> Lengthwise:
    """Draw the side of both bodies. `drop` and `tilt` are as they are to be drawn.

    Body 2 may be `longer`, and neither is drawn over `tallest` lengths high.
    The face has a point at each of `marks`.
    """
    view, half = View("Along the contact", share=0.8), length / 2
    heights = [
        clamp(2 * r, 0.15 * length, tallest * length) if 0 < r < math.inf else 0.2 * length
        for r in radii
    ]
    if any(0 < r < math.inf and 2 * r != h for r, h in zip(radii, heights, strict=True)):
        view.note("Along the contact, the heights of the bodies are not to scale.")
    places = sorted({*(half * math.sin(math.radians(a)) for a in spaced(-90, 90, 91)), *marks})
    gaps = [drop(y) - tilt * y for y in places]
    face = [complex(y, gap - min(gaps)) for y, gap in zip(places, gaps, strict=True)]
    top, reach = max(heights[0], 2 * max(gaps) - 2 * min(gaps)), half * (1.3 if longer else 1)
    view.body([*face, complex(half, top), complex(-half, top)], rigid=is_rigid(inputs, 1))
    view.body(box(-reach, -heights[1], reach, 0), tone=2, rigid=is_rigid(inputs, 2))
    for radius, level in zip(radii, (top / 2, -heights[1] / 2), strict=True):
        if 0 < radius < math.inf:
            view.line([complex(-1.08 * reach, level), complex(1.08 * reach, level)], "centre")
    view.force(1j * top, DOWN)
    return Lengthwise(view, face, top)


def dimension_length(side: Lengthwise, name: str) -> None:
    start, end = (complex(at.real, side.height) for at in (side.face[0], side.face[-1]))
    side.view.length(start, end, name, side=UP)


def shown_tilt(inputs: Inputs) -> float:
    """Return the slope at which a tilt is drawn."""
    return math.copysign(0.07, inputs["tilt"]) if inputs["tilt"] else 0.0


def dimension_tilt(side: Lengthwise, inputs: Inputs) -> None:
    """The angle opens from the end that the tilt closes."""
    if not (slope := shown_tilt(inputs)):
        return side.view.values("tilt")
    vertex = math.copysign(side.face[-1].real, slope)
    reach = -2.35 * vertex
    end = vertex + reach * complex(1, -slope)
    side.view.angle(vertex, vertex + reach, end, "tilt", to_scale=False)


def cylinder_side(inputs: Inputs, radii: Sequence[float]) -> View:
    """Draw two straight cylinders of the parameter `length`."""
    side = along(inputs, inputs["length"], radii, tallest=1.5)
    side.view.share = 0.62
    dimension_length(side, "length")
    return side.view
