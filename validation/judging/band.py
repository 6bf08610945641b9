"""From a curve on successive levels to its band of uncertainty."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..results.sampled import Floats, Sampled
from .estimate import ROUNDING, SAFETY

CurveLevel = Mapping[str, Any]
"""A curve on one level: lists of `places`, `values` and `floor`, and its `extent` or None."""

_EVEN = 801  # places that are added to the solver's own, as a formula may turn anywhere
_TWIN = 1e-12  # of a curve's length: places so near each other are one


class Band(NamedTuple):
    """The finest level's curve with its band, and whether the levels converge on it."""

    curve: Sampled
    settled: bool


def banded(levels: Sequence[CurveLevel], ratio: float, order: float, share: float) -> Band:
    """Apply `estimate`'s index at each place. `share` is a bias relative to the value there.

    A change passes through zero wherever two levels cross, which is luck and not convergence. So
    each change counts by the outline through its crests.
    """
    last = levels[-1]
    places = _places(np.array(last["places"]), last["extent"])
    *earlier, values = (_values(level, "values", places) for level in levels[-3:])
    if len(earlier) < 2:
        return Band(Sampled(places, values), False)
    floor = _values(last, "floor", places) + ROUNDING * np.abs(values).max()
    changes = earlier[1] - earlier[0], values - earlier[1]
    first, second = (_outline(change) for change in changes)
    slowest, fastest = ratio**-0.5, ratio**-order
    # Changes within the scatter say nothing of the rate of convergence.
    rate = (second - floor).clip(min=0) / (first + floor + 1e-300)
    credited = np.clip(rate, fastest, slowest)
    remaining = np.maximum(second, credited * first) * credited / (1 - credited)
    band = SAFETY * remaining + floor + share * np.abs(values)
    if last["extent"]:
        band = np.maximum(band, _beyond_edges(levels[-3:], places, values, fastest))
    curve = Sampled(places, values, band)
    before, after = map(curve.rms, changes)
    return Band(curve, after <= max(slowest * before, ratio * curve.rms(floor)))


def _beyond_edges(
    levels: Sequence[CurveLevel], places: Floats, values: Floats, shrink: float
) -> Floats:
    """Return how high the curve may yet be beyond its ends, if they go on moving as they did.

    No level shows a change out there while the ends creep outward.
    """
    edges = np.array([_edges(level) for level in levels])
    first, second = np.abs(np.diff(edges, axis=0))
    low, high = SAFETY * np.maximum(second, shrink * first)
    moved = np.where(places < edges[-1, 0], places + low, places - high)
    outside = (places < edges[-1, 0]) | (places > edges[-1, 1])
    return np.abs(np.interp(moved, places, values)) * outside


def _edges(level: CurveLevel) -> Floats:
    """Return the places between which a curve is not zero."""
    places, used = np.array(level["places"]), np.flatnonzero(level["values"])
    return places[(used[[0, -1]] + (-1, 1)).clip(0, len(places) - 1) if len(used) else [0, -1]]


def _places(own: Floats, extent: Sequence[float] | None) -> Floats:
    """Return the solver's places and more, out to where a formula may still be other than zero."""
    width = own[-1] - own[0]
    even = np.linspace(own[0], own[-1], _EVEN)
    # A twin of the solver's place, off by rounding, would weigh a formula's pole as a huge value.
    slack = _TWIN * width
    is_new = np.searchsorted(own, even - slack) == np.searchsorted(own, even + slack, "right")
    parts = [own, even[is_new]]
    if extent and width:
        near, far = np.geomspace(1e-6, 0.02, 50), 1.03 ** np.arange(1, 240)
        away = width * np.concatenate([near, np.linspace(0.02, 1, 400), far])
        low, high = min(extent[0], own[0]), max(extent[1], own[-1])
        parts += [(own[0] - away).clip(min=low), (own[-1] + away).clip(max=high)]
    return np.unique(np.concatenate(parts))


def _values(level: CurveLevel, key: str, places: Floats) -> Floats:
    beyond = 0.0 if level["extent"] else None
    return np.interp(places, level["places"], level[key], beyond, beyond)


def _outline(change: Floats) -> Floats:
    """Return the size of a change, with each dip filled to the lower crest beside it.

    >>> _outline(np.array([0.0, 3.0, 0.5, -1.0, 0.0])).tolist()
    [0.0, 3.0, 1.0, 1.0, 0.0]
    """
    size, signs = np.abs(change), np.sign(change)
    starts = np.flatnonzero(np.diff(signs, prepend=2))
    lobes = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(size)))
    crests = np.flatnonzero(size == np.maximum.reduceat(size, starts)[lobes])
    bridges = np.minimum(size[crests[1:]], size[crests[:-1]]).repeat(np.diff(crests))
    return np.maximum(size, np.pad(bridges, (crests[0], len(size) - crests[-1])))
