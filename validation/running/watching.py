"""What a caller is told while a run is under way."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from ..results.schema import Row


@dataclass(frozen=True)
class Progress:
    """How far a run has come. A `progress` function gets one before and after solves.

    Attributes:
        points: How many the campaign has, or for a search the most that it may solve.
        solved: The meshes solved so far. Those from the cache do not count.
        expected: The meshes known to be needed. It grows as values ask for finer ones.
        rows: Call it, within the `progress` function, for the rows as they stand. A value that
            is not "ok" may still change. A search, and a fit of free constants, have none.

    >>> seen = []
    >>> watch = lambda progress: seen.extend(row.reference_status for row in progress.rows()[:1])
    >>> _ = run("nafems-roller", cache=False, progress=watch)
    >>> seen[0], seen[-1]
    ('unresolved', 'ok')
    """

    points: int
    solved: int
    expected: int
    rows: Callable[[], list[Row]] = field(repr=False)
