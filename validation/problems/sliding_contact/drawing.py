"""Two bodies that are pressed together and pulled along."""

from __future__ import annotations

from ..shared.rubbing_drawing import rubbing_views as views

__all__ = ["views"]
