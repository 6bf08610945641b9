"""Half of a straight rack tooth on its rim, as one structured mesh. Lengths are in modules.

x runs from the tooth's centre line and y from its root. The mesh's first index runs inward; its
second follows the surface from the tip, round the fillet, to the rim's cut side.
"""

from __future__ import annotations

import math

import numpy as np

from ..generate.graded import graded_line, grid
from ..mesh import Floats, Mesh

FLANK_ANGLE = math.radians(20)
HEIGHT = 2.25
FILLET = 0.38
RIM_DEPTH, RIM_HALF_WIDTH = 3.0, 1.5 * math.pi

_TIP = math.pi / 4 - math.tan(FLANK_ANGLE)
_CENTRE = _TIP + (HEIGHT - FILLET) * math.tan(FLANK_ANGLE) + FILLET / math.cos(FLANK_ANGLE)
_FLANK = (HEIGHT - FILLET * (1 - math.sin(FLANK_ANGLE))) / math.cos(FLANK_ANGLE)


def on_fillet(degrees: float) -> float:
    """The distance along the surface to where it makes this angle with the centre line."""
    return _FLANK + FILLET * (math.radians(degrees) - FLANK_ANGLE)


GAUGE = on_fillet(30)
_ROOT = on_fillet(90)
_INNER = {  # where the line of nodes from each place on the surface ends
    0.0: (0.0, HEIGHT),
    _FLANK: (0.0, -0.3),
    GAUGE: (0.0, -0.75),
    on_fillet(65): (0.0, -RIM_DEPTH),
    _ROOT: (_CENTRE, -RIM_DEPTH),
    _ROOT + RIM_HALF_WIDTH - _CENTRE: (RIM_HALF_WIDTH, -RIM_DEPTH),
}


def gauge_places(count: int, face_width: float) -> Floats:
    """Return the middles of so many equal lengths of the face, from mid-face."""
    return ((np.arange(count) + 0.5) / count - 0.5) * face_width


def surface_line(coarseness: float) -> Floats:
    """Return the element boundaries as distances along the surface, closest at the gauge."""
    return graded_line(list(_INNER), lambda s: coarseness * (0.066 + 0.6 * np.abs(s - GAUGE)))


def half_tooth(coarseness: float, *face: Floats) -> Mesh:
    """Mesh half the tooth's section, and extrude it if `face` gives element boundaries along z.

    The groups are `clamped`, and `centre` and `mid_face` on the tooth's planes of symmetry.
    """
    inward = graded_line([0, 1], lambda depth: coarseness * (0.04 + depth))
    mesh = grid(inward, surface_line(coarseness), *face)
    depth, along = mesh.points[:, :1], mesh.points[:, 1]
    places, ends = list(_INNER), np.array(list(_INNER.values()))
    inner = np.column_stack([np.interp(along, places, axis) for axis in ends.T])
    section = (1 - depth) * _surface(along) + depth * inner
    points = np.column_stack([section, mesh.points[:, 2:]])
    x, y = section.T
    clamped = (y < 1e-9 - RIM_DEPTH) | (x > RIM_HALF_WIDTH - 1e-9)
    mid_face = (points[:, 2:] == 0).any(axis=1)
    return mesh.moved(points).with_groups(clamped=clamped, centre=x < 1e-9, mid_face=mid_face)


def _surface(along: Floats) -> Floats:
    turned = FLANK_ANGLE + (np.clip(along, _FLANK, _ROOT) - _FLANK) / FILLET
    before, after = np.maximum(_FLANK - along, 0), np.maximum(along - _ROOT, 0)
    x = _CENTRE - FILLET * np.cos(turned) - before * math.sin(FLANK_ANGLE) + after
    y = FILLET * (1 - np.sin(turned)) + before * math.cos(FLANK_ANGLE)
    return np.column_stack([x, y])
