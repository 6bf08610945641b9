"""The stress on a free surface of 9-node faces, from its own displacements."""

from __future__ import annotations

import numpy as np

from ...meshes.generate.lobatto import Line
from ...meshes.mesh import Floats
from ..mechanics.materials import Elastic
from .stress import BARLOW


def surface_stress(
    along: Floats, face: Floats, points: Floats, moved: Floats, material: Elastic
) -> tuple[Floats, Floats]:
    """Return places along a swept profile, and (3, ..., place, layer): the stresses there.

    They are the one along the profile, the one square to it, and the shear. `along` and `face`
    are the element ends. `points` is (node, layer, axis), and `moved` is (..., node, layer, axis).
    """
    profile, sweep = Line(along), Line(face)
    places = (along[:-1, None] + profile.sizes[:, None] * BARLOW).ravel()
    # Where two elements meet, the slope along the face is the mean of theirs.
    nudge = 1e-9 * sweep.sizes.min()
    across = (sweep.slopes(sweep.nodes - nudge) + sweep.slopes(sweep.nodes + nudge)) / 2

    def slopes(nodal: Floats) -> tuple[Floats, Floats]:
        flat = nodal.reshape(*nodal.shape[:-2], -1)
        shape = (*nodal.shape[:-3], len(places), *nodal.shape[-2:])
        first, values = (of(places) @ flat for of in (profile.slopes, profile.values))
        return first.reshape(shape), across @ values.reshape(shape)

    (first, second), (by_first, by_second) = slopes(points), slopes(moved)
    first, by_first = (v / np.linalg.norm(first, axis=-1, keepdims=True) for v in (first, by_first))
    skew = (first * second).sum(axis=-1, keepdims=True)
    second, by_second = second - skew * first, by_second - skew * by_first
    length = np.linalg.norm(second, axis=-1, keepdims=True)
    second, by_second = second / length, by_second / length
    one, two = (first * by_first).sum(axis=-1), (second * by_second).sum(axis=-1)
    shear = material.shear * (first * by_second + second * by_first).sum(axis=-1)
    nu = material.poisson
    modulus = material.young / (1 - nu**2)
    return places, np.array([modulus * (one + nu * two), modulus * (two + nu * one), shear])


def largest_principal(stresses: Floats) -> Floats:
    """Return it from the three stresses of `surface_stress`."""
    one, two, shear = stresses
    return (one + two) / 2 + np.hypot((one - two) / 2, shear)
