"""The classical slice model of a long contact, in mm, N and MPa.

Each thin slice is a spring that does not feel its neighbours, and carries its own load as a
Hertzian line contact. Source: T. A. Harris and M. N. Kotzalas, Rolling Bearing Analysis, 5th
edition (2007), volume 2, chapter 1, where the slices are called laminae.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_PLACES = np.linspace(0, 1, 801)  # the sums are then good to about 1e-6
_SHARES = np.r_[0.5, np.ones(len(_PLACES) - 2), 0.5] / (len(_PLACES) - 1)


@dataclass(frozen=True)
class SliceLaw:
    """A slice's load per length, in N/mm, is stiffness × compression^exponent."""

    stiffness: float
    exponent: float = 1.0


@dataclass(frozen=True, eq=False)
class SlicedContact:
    """The load per length at places y, which cover the stretch in contact from `start` to `end`."""

    y: Floats
    line_load: Floats
    start: float
    end: float
    load_centre: float

    def pressures(self, radius: float, modulus: float) -> Floats:
        """Return each slice's peak pressure, for the relative radius across it and E*."""
        return np.sqrt(self.line_load * modulus / (math.pi * radius))


def palmgren_law(length: float, modulus: float) -> SliceLaw:
    """Return Palmgren's law of line contact: approach = 3.81 (F/(π E*))^0.9 / length^0.8.

    Source: A. Palmgren, Ball and Roller Bearing Engineering, 3rd edition (1959). For steel it is
    the familiar 3.84e-5 F^0.9 / length^0.8.
    """
    return SliceLaw(math.pi * modulus / (3.81 ** (10 / 9) * length ** (1 / 9)), 10 / 9)


def hertz_law(load: float, long_radius: float, semi_major: float) -> SliceLaw:
    """Return the linear springs that give Hertz's load per length under a parabolic relief."""
    return SliceLaw(1.5 * load * long_radius / semi_major**3)


def relief_gap(
    relief: float, power: float, flat: float, end: float, tilt: float
) -> Callable[[Floats], Floats]:
    """Return a tilted gap that is straight up to ±flat, and then rises to `relief` at ±end."""
    return lambda y: relief * ((abs(y) - flat).clip(0) / (end - flat)) ** power - tilt * y


def sliced_contact(
    load: float, half_length: float, gap: Callable[[Floats], Floats], law: SliceLaw
) -> SlicedContact:
    """Share a load among the slices at |y| ≤ half_length, over a gap that has one valley."""
    if not load > 0:
        raise ValueError("slices need a load above zero")
    low, high = -half_length, half_length
    for _ in range(12):  # close in on a short contact, so that it is always finely sliced
        y = low + (high - low) * _PLACES
        gaps = gap(y)
        compression = _compression(gaps - gaps.min(), load / (high - low), law)
        first, last = np.flatnonzero(compression > 0)[[0, -1]]
        before, after = max(first - 1, 0), min(last + 1, len(y) - 1)
        if 2 * (after - before) > len(y):
            break
        low, high = y[before], y[after]
    line_load = law.stiffness * np.maximum(compression, 0) ** law.exponent
    approach = compression.max() + gaps.min()
    start, end = (_edge(gap, approach, *y[[*pair]]) for pair in ((before, first), (after, last)))
    centre = (_SHARES @ (line_load * y)) / (_SHARES @ line_load)
    return SlicedContact(y, line_load, start, end, float(centre))


def _edge(gap: Callable[[Floats], Floats], approach: float, clear: float, loaded: float) -> float:
    """Find where the gap closes between two slices, as a logarithmic one is not straight."""
    y = clear + (loaded - clear) * _PLACES
    return float(np.interp(0, approach - gap(y), y))


def _compression(gaps: Floats, mean_load: float, law: SliceLaw) -> Floats:
    """Find the approach by Newton's method from above, where the load is convex in it."""
    target = mean_load / law.stiffness
    approach = (target / _SHARES[0]) ** (1 / law.exponent)  # one slice alone would carry it all
    while True:
        closed = np.maximum(approach - gaps, 0)
        secants = _SHARES * (closed > 0) * closed ** (law.exponent - 1)
        step = (secants @ closed - target) / (law.exponent * secants.sum())
        if not step > 1e-12 * approach:
            return approach - gaps
        approach -= step
