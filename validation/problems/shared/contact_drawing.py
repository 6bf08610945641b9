"""A section across the contact of two bodies. Body 1 is on top, and they touch at the origin."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ....meshes.shapes.blocks import HalfCylinder
from ...drafting.plane import DOWN, LEFT, RIGHT, UP, Line, arc, clamp, spaced, toward
from ...drafting.view import View
from ...problem import Inputs

if TYPE_CHECKING:
    from ....fem.models.contact.pair import BlockPair

_WHOLE = 2.5  # times the smaller radius: a larger round body is drawn only in part
_VAST = "Each block that is modelled is so large that its size does not matter."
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
        layer: The parameter of a coating's thickness, if it has one.
    """

    name: str
    radius: float
    whole: bool = True
    halved: bool = False
    depth: str = ""
    end: str = ""
    layer: str = ""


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


def across(
    title: str,
    inputs: Inputs,
    profiles: Sequence[Profile],
    mirrored: bool = True,
    load: str = "load",
) -> View:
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
        1j * (profiles[0].radius if rounds[0] and profiles[0].halved else tops[0]), DOWN, load
    )
    return view


def _placer(body: int) -> Callable[[Sequence[complex]], Line]:
    """A body is worked out on top, and body 2 is then turned over. Its loops keep their sense."""
    return lambda line: [at.conjugate() for at in line][::-1] if body == 2 else list(line)


def _round(view: View, inputs: Inputs, own: Profile, body: int, _: float, mirrored: bool) -> float:
    place, radius, way = _placer(body), own.radius, UP if body == 1 else DOWN
    view.body(arc(way * radius, radius), tone=body, rigid=is_rigid(inputs, body))
    view.line([radius * (way - 1.1), radius * (way + 1.1)], "centre")
    if own.layer:
        thick = clamp(inputs[own.layer], 0.07 * radius, 0.6 * radius)
        view.body(arc(way * radius, radius), arc(way * radius, radius - thick), tone=3)
        inner, outer = (way * radius + own * toward(160) for own in (radius - thick, radius))
        view.length(inner, outer, own.layer, to_scale=thick == inputs[own.layer])
    reach = 90 if own.halved else 32
    face = arc(1j * radius, radius, -90 - reach * (not mirrored), -90 + reach)
    back = [complex(at.real, radius if own.halved else 0.55 * radius) for at in (face[-1], face[0])]
    if not is_rigid(inputs, body):
        view.modelled(place(face + back))
        view.line(place([face[-1], *back, face[0]]), "thin")
        view.support(place(back), "sliding")
        view.notes += [_VAST] * (not own.halved)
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
    if own.layer:
        thick = clamp(inputs[own.layer], 0.1 * size, 0.4 * size)
        bond = [at + 1j * thick for at in face]
        view.fill([place(face + bond[::-1])], 3)
        view.line(place(bond), "thin")
        start, end = place([face[0], bond[0]])
        view.length(start, end, own.layer, side=LEFT, to_scale=thick == inputs[own.layer])
    if not is_rigid(inputs, body):
        view.modelled(place([at for at in face if at.real > -1e-9 * size or not mirrored] + held))
    view.line(place(face))
    view.line(place(back), "edge" if own.depth else "thin")
    for side in zip((face[-1], face[0]), back, strict=True):
        view.line(place(side), "edge" if own.end else "thin")
    view.support(place(held), "sliding")
    (at,) = place([surface(-0.82 * curved if bend else 0.8 * half)])
    if bend:
        view.radius(place([1j * own.radius])[0], at, own.name)
    else:
        view.leader(at, own.name, way=place([toward(-60)])[0])
    if own.depth:
        start, end = place([0, back[0]])
        view.length(start, end, own.depth, side=RIGHT, to_scale=depth == inputs[own.depth])
    elif own.halved:
        view.note(f"Body {body} is drawn in part, and is held on its diametral plane.")
    elif not is_rigid(inputs, body):
        view.note(_VAST)
    if own.end:
        start, end = place([1j * depth, back[1]])
        view.length(start, end, own.end, side=place([UP])[0], to_scale=half == inputs[own.end])
    middle = complex(-half / 2, (depth + max(surface(half / 2).imag, 0)) / 2)
    view.name(place([middle])[0], *body_name(inputs, body))
    return depth
