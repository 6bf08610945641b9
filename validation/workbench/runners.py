"""The server's end of a runner: a child process that takes one task at a time."""

from __future__ import annotations

import asyncio
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

Message = dict[str, Any]

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from crossfem.validation.workbench.runner import main; main()"
)
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Runner:
    """Passes each of its messages to `hear` in the event loop, and None when it has gone."""

    def __init__(self, home: Path, hear: Callable[[Runner, Message | None], None]) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-c", _START, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"CROSSFEM_CONFINE": str(home)},
            start_new_session=True,  # Ctrl-C then reaches only the server.
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        loop = asyncio.get_running_loop()
        threading.Thread(target=self._listen, args=(loop, hear), daemon=True).start()

    def send(self, message: Message) -> None:
        """Messages are short, as a task's inputs are in its folder. So this never waits."""
        assert self._child.stdin
        with suppress(OSError, ValueError):  # The listener tells of a runner that has gone.
            self._child.stdin.write(json.dumps(message).encode() + b"\n")
            self._child.stdin.flush()

    def kill(self) -> None:
        """End it at once, with the workers and outside solvers that it has started."""
        if self._child.poll() is not None:
            return
        family = []
        with suppress(psutil.Error):
            family = psutil.Process(self._child.pid).children(recursive=True)
        self._child.kill()
        for process in family:
            with suppress(psutil.Error):
                process.kill()

    def wait(self) -> None:
        self._child.wait()

    def _listen(
        self, loop: asyncio.AbstractEventLoop, hear: Callable[[Runner, Message | None], None]
    ) -> None:
        assert self._child.stdout
        with suppress(RuntimeError):  # The loop has closed.
            with suppress(ValueError, OSError), self._child:  # A kill may cut a line short.
                for line in self._child.stdout:
                    loop.call_soon_threadsafe(hear, self, json.loads(line))
            loop.call_soon_threadsafe(hear, self, None)
