"""The stored drawing of a problem's bodies. docs/results.md explains each key."""

from __future__ import annotations

from typing import Literal, NotRequired, TypedDict

MarkKind = Literal[
    "body1", "body2", "body3", "rigid", "modelled",
    "edge", "thin", "hidden", "centre", "contact",
    "clamped", "sliding", "held",
    "push", "pull", "torque", "moment",
    "length", "radius", "angle", "leader", "dot", "name", "values",
]  # fmt: skip
REGIONS = "body1", "body2", "body3", "rigid", "modelled"
STROKES = "edge", "thin", "hidden", "centre", "contact"


class LabelRecord(TypedDict):
    """One line of a label: a parameter's name with its value and unit, or only words."""

    text: str
    parameter: NotRequired[str]


class MarkRecord(TypedDict):
    """Each of `lines` is x, y, x, y and so on, in mm. `ways` holds directions in the same form."""

    kind: MarkKind
    lines: list[list[float]]
    ways: NotRequired[list[float]]
    label: NotRequired[list[LabelRecord]]
    to_scale: NotRequired[bool]
    outlined: NotRequired[bool]


class ViewRecord(TypedDict):
    """Bodies are cut off at the `window`, which holds two opposite corners.

    A minor view takes only a `share` of the usual room.
    """

    title: str
    marks: list[MarkRecord]
    window: NotRequired[list[float]]
    share: NotRequired[float]


class DrawingRecord(TypedDict):
    """It has no views if the bodies could not be drawn, and a note then says why."""

    views: list[ViewRecord]
    notes: list[str]


def points_of(numbers: list[float]) -> list[complex]:
    return list(map(complex, numbers[::2], numbers[1::2]))
