"""The ripple that quadratic elements leave in a load along a slanted line, and its removal.

The ends of the elements take up to 2 % too much and their middles half that too little, however
fine the mesh is. The pattern carries no force, and nothing in the body is like it.
"""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...meshes.mesh import Flags, Floats

_MOST = 0.015  # of the load at a middle: anything larger is a real feature


def ripple_of(nodes: Floats, loads: Floats, smooth: Flags) -> Floats:
    """Return the pattern's share of the load at each node.

    It is measured by the fourth divided difference, so a cubic has none, wherever five nodes in a
    row are `smooth`. The other nodes take the size that is found nearest to them.

    >>> y = np.arange(9.0)
    >>> loads = 100 + y**2 + np.where(y % 2, -1, 2)
    >>> print((loads * (1 - ripple_of(y, loads, y < 9)))[2:-2].round(9))
    [104. 109. 116. 125. 136.]
    """
    known = sliding_window_view(smooth, 5).all(axis=1)
    if not known.any():
        return np.zeros(len(nodes))
    pattern = np.where(np.arange(len(nodes)) % 2, -1.0, 2.0)
    places = sliding_window_view(nodes, 5)[known]
    weights = 1 / (places[:, :, None] - places[:, None] + np.eye(5)).prod(axis=2)
    found, unit = ((sliding_window_view(v, 5)[known] * weights).sum(1) for v in (loads, pattern))
    sizes = (found / unit / loads[2:-2][known]).clip(-_MOST, _MOST)
    return pattern * np.interp(nodes, places[:, 2], sizes)
