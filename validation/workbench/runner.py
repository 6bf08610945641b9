"""A runner's own end: it reads tasks and writes replies, each as one line of JSON."""

from __future__ import annotations

import gc
import json
import logging
import os
import queue
import sys
import threading
import traceback
import warnings
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NoReturn

import crossfem

from .mistakes import placed
from .tasks import TASKS, Task


class _Cancelled(BaseException):
    """No handler of a solver's errors may catch it."""


def main() -> NoReturn:
    # The standard streams are put out of reach of a solver that reads or prints.
    requests, replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    warnings.simplefilter("ignore")  # A run's doubts are in its results, which the page shows.
    logging.basicConfig(format="warning: %(message)s")
    gc.set_threshold(20_000)  # Python's 700 would walk the modules again and again.
    orders: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
    cancelled = threading.Event()
    threading.Thread(target=_listen, args=(requests, orders, cancelled), daemon=True).start()

    def tell(news: dict[str, Any]) -> None:
        if cancelled.is_set() and "status" not in news:
            raise _Cancelled
        replies.write(json.dumps(news, allow_nan=False).encode() + b"\n")
        replies.flush()

    while True:
        order = orders.get()
        tell(_outcome(order["task"], Task(Path(order["folder"]), tell)))


def _listen(
    requests: IO[bytes], orders: queue.SimpleQueue[dict[str, Any]], cancelled: threading.Event
) -> None:
    """Take orders until the server goes, however it goes. Workers follow us by the same rule."""
    with suppress(OSError, ValueError):
        for order in map(json.loads, requests):
            if order.get("cancel"):
                cancelled.set()
            else:
                cancelled.clear()
                orders.put(order)
    os._exit(0)


def _outcome(name: str, task: Task) -> dict[str, Any]:
    try:
        return {"status": "done", **TASKS[name](task)}
    except _Cancelled:
        return {"status": "cancelled"}
    except crossfem.InputError as error:
        return {"status": "mistake", **placed(str(error), task.fields)}
    except Exception as error:
        if os.environ.get("CROSSFEM_DEBUG"):
            traceback.print_exc()
        return {"status": "failed", "message": f"It failed: {type(error).__name__}: {error}"}
