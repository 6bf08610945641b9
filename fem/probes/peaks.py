"""The top of a curve that is known only at some places."""

from __future__ import annotations

import numpy as np

from ...meshes.mesh import Floats


def summit(places: Floats, values: Floats, reach: int = 1) -> tuple[float, float]:
    """Return the largest value and its place, from a parabola through `reach` more on each side.

    A peak at an end, or beside a value that is not positive, is returned as it stands.

    >>> x = np.arange(5.0)
    >>> [round(part, 6) for part in summit(x, 9 - (x - 1.75) ** 2)]
    [9.0, 1.75]
    """
    top = int(values.argmax())
    near = slice(top - reach, top + reach + 1)
    if not (reach <= top < len(values) - reach and (values[near] > 0).all()):
        return float(values[top]), float(places[top])
    span = np.ptp(places[near])
    offsets = (places[near] - places[top]) / span
    parabola = np.linalg.lstsq(np.vander(offsets, 3), values[near])[0]
    bend, slope, _ = parabola
    at = np.clip(-slope / (2 * bend), offsets.min(), offsets.max()) if bend < 0 else 0.0
    return float(np.polyval(parabola, at)), float(places[top] + at * span)


def summits(places: Floats, values: Floats) -> Floats:
    """Return the top of each curve (..., place), from a parabola through its best three values."""
    top = values.argmax(axis=-1)
    middle = top.clip(1, len(places) - 2)[..., None] + np.arange(-1, 2)
    x, y = (np.moveaxis(v, -1, 0) for v in (places[middle], np.take_along_axis(values, middle, -1)))
    rise, fall = np.diff(y, axis=0) / np.diff(x, axis=0)
    bend = (fall - rise) / (x[2] - x[0])
    slope = rise + bend * (x[1] - x[0])
    inside = (top == middle[..., 1]) & (bend < 0)
    return np.where(inside, y[1] - slope**2 / np.where(inside, 4 * bend, 1), values.max(axis=-1))


def summit_doubt(places: Floats, values: Floats) -> float:
    """Return by how much two parabolas differ on the top: those through the best two values.

    It is large where a curve falls steeply on one side, as a tooth's load does at a free end.

    >>> x = np.arange(5.0)
    >>> round(summit_doubt(x, 9 - (x - 1.75) ** 2), 6)
    0.0
    >>> round(summit_doubt(x, np.array([6.0, 7.0, 8.0, 7.9, 2.0])), 2)
    0.58
    """
    top = int(values.argmax())
    if top in (0, len(values) - 1):
        return 0.0
    other = top + (1 if values[top + 1] > values[top - 1] else -1)
    between = np.linspace(0, places[other] - places[top], 33)
    tops = [float(values[top])] * (other in (0, len(values) - 1))
    for middle in {top, other} - {0, len(values) - 1}:
        near = slice(middle - 1, middle + 2)
        parabola = np.polyfit(places[near] - places[top], values[near], 2)
        tops.append(float(np.polyval(parabola, between).max()))
    return max(tops) - min(tops)
