"""What a campaign says about the standard, tip relief and turned teeth."""

from __future__ import annotations

from collections.abc import Sequence

from ...results.schema import Row


def findings(rows: Sequence[Row]) -> list[str]:
    return []
