"""Progress on standard error, if the work lasts: a bar on a terminal, and otherwise lines."""

from __future__ import annotations

import sys
import time
from contextlib import suppress
from typing import Any

DELAY = 0.3  # seconds before the bar appears, and between its redraws
LINE_DELAY = 10.0  # seconds before the first line
LONGEST_SILENCE = 60.0  # The gaps between lines grow up to this, so that a log stays short.


class ProgressBar:
    """Redraws only when told to: a thread of its own would rule out forking."""

    def __init__(self) -> None:
        self._terminal = sys.stderr is not None and sys.stderr.isatty()
        self._started = time.monotonic()
        self._due = self._started + (DELAY if self._terminal else LINE_DELAY)
        self._bar: Any = None

    def show(self, done: int, total: int) -> None:
        if time.monotonic() < self._due:
            return
        if not self._terminal:
            self._print_line(done, total)
            return
        self._due = time.monotonic() + DELAY
        if self._bar is None:
            self._start(total)
        self._bar.update(self._bar.task_ids[0], completed=done, total=total, refresh=True)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

    def _print_line(self, done: int, total: int) -> None:
        now = time.monotonic()
        spent = now - self._started
        self._due = now + min(max(LINE_DELAY, spent / 4), LONGEST_SILENCE)
        if sys.stderr is not None:
            line = f"Solving: {done:,} of about {total:,} meshes after {spent:.0f} s"
            with suppress(OSError, ValueError):  # A closed log is no reason to lose the run.
                print(line, file=sys.stderr, flush=True)

    def _start(self, total: int) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        self._bar = Progress(
            "Solving",
            BarColumn(),
            MofNCompleteColumn(),
            "meshes",
            TimeElapsedColumn(),
            console=Console(file=sys.stderr),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
        )
        self._bar.add_task("", total=total)
        self._bar.start()
        self._bar.console.show_cursor()  # a killed run could not bring it back
