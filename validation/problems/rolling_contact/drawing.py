"""One roller that drives another."""

from __future__ import annotations

from functools import partial

from ..shared.rubbing_drawing import rubbing_views

views = partial(rubbing_views, rolls=True)
