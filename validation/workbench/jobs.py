"""Jobs, and the lanes of runners in which they wait and run. All of it is in the event loop."""

from __future__ import annotations

import asyncio
import json
import secrets
import shutil
import time
from collections import deque
from contextlib import suppress
from pathlib import Path

from . import limits
from .runners import Message, Runner

# A job gets these seconds to stop by itself, which keeps its runner warm.
_CANCEL_SECONDS, _OVERTAKEN_SECONDS = 1.0, 3.0
_POLL_SECONDS = 1.0  # A browser has six connections to share among all its tabs.
_LOST = (
    "Its worker was ended from outside, by a crash or for lack of memory. "
    "The finished meshes are kept, so running it again goes on from them."
)


class Busy(Exception):
    """Too many jobs are waiting."""


class Job:
    """One task. Its `state` is what the page gets, and grows with the runner's messages."""

    def __init__(self, task: str, folder: Path) -> None:
        self.task, self.folder = task, folder
        self.state: Message = {"id": folder.name, "version": 0, "status": "waiting"}
        self.watched = time.monotonic()
        self.begun, self.lost_runners = False, 0
        self._changed = asyncio.Event()

    @property
    def is_over(self) -> bool:
        return self.state["status"] not in ("waiting", "running")

    def update(self, news: Message) -> None:
        if not self.is_over:
            self.state |= news | {"version": self.state["version"] + 1}
            self._changed.set()
            self._changed = asyncio.Event()

    async def news(self, seen: int) -> Message:
        """Return the state once it is newer than the version seen, or after a while."""
        self.watched = time.monotonic()
        if self.state["version"] <= seen and not self.is_over:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._changed.wait(), _POLL_SECONDS)
        return self.state


class _Lane:
    """Up to `size` runners. It keeps one in hand, which does the task `warm_up` meanwhile."""

    def __init__(self, home: Path, size: int, warm_up: str) -> None:
        self._home, self._size, self._warm_up = home, size, warm_up
        self._runners: dict[Runner, Job | None] = {}
        self._waiting: deque[Job] = deque()
        self._advance()

    def add(self, job: Job) -> None:
        if len(self._waiting) >= limits.WAITING_JOBS:
            raise Busy
        self._waiting.append(job)
        self._advance()

    def cancel(self, job: Job, grace: float = _CANCEL_SECONDS, message: str = "") -> None:
        job.update({"status": "cancelled", "message": message})
        if job in self._waiting:
            self._waiting.remove(job)
        for runner in (runner for runner, own in self._runners.items() if own is job):
            runner.send({"cancel": True})
            asyncio.get_running_loop().call_later(grace, self._kill, runner, job)

    def is_running(self, job: Job) -> bool:
        return job in self._runners.values()

    def close(self) -> None:
        runners, self._runners, self._size = self._runners, {}, 0
        for job in filter(None, (*runners.values(), *self._waiting)):
            job.update({"status": "failed", "message": "The server has been ended."})
        for runner in runners:
            runner.kill()
            runner.wait()

    def _kill(self, runner: Runner, job: Job) -> None:
        if self._runners.get(runner) is job:
            del self._runners[runner]
            runner.kill()
            self._advance()

    def _advance(self) -> None:
        for runner, job in self._runners.items():
            if job is None and self._waiting:
                self._start(runner, self._waiting.popleft())
        spare = any(job is None or job.task == self._warm_up for job in self._runners.values())
        if not spare and len(self._runners) < self._size:
            self._start(Runner(self._home, self._hear), Job(self._warm_up, self._home))

    def _start(self, runner: Runner, job: Job) -> None:
        self._runners[runner] = job
        job.update({"status": "running"})
        runner.send({"task": job.task, "folder": str(job.folder)})

    def _lose_runner(self, job: Job) -> None:
        """Every runner in hand may have gone before the job came, so it outlives that many."""
        job.lost_runners += 1
        if job.begun or job.is_over or job.lost_runners > self._size:
            job.update({"status": "failed", "message": _LOST})
        else:
            self._waiting.appendleft(job)

    def _hear(self, runner: Runner, message: Message | None) -> None:
        if runner not in self._runners:
            return
        job = self._runners[runner]
        if message is None:
            del self._runners[runner]
            # A runner that cannot start costs a waiting job, or it would be started for ever.
            if job and job.task == self._warm_up:
                job = self._waiting.popleft() if self._waiting else None
            if job:
                self._lose_runner(job)
                self._advance()
        elif job:
            job.begun = True
            job.update(message)
            if "status" in message:
                self._runners[runner] = None
                self._advance()


class Jobs:
    """Solves have one lane, and quick tasks another, so that the drawing follows during a run."""

    def __init__(self, home: Path) -> None:
        self._home = home
        self._quick = _Lane(home, 2, "load_problems")
        self._solving = _Lane(home, limits.SOLVING_AT_ONCE, "load_solvers")
        self._kept: dict[str, Job] = {}
        self._dropped: list[Job] = []
        self._tidy()

    def get(self, name: str) -> Job | None:
        return self._kept.get(name)

    def solve(self, form: Message) -> Job:
        job = self._added("solve", form, self._solving)
        self._kept[job.folder.name] = job
        return job

    def cancel(self, job: Job) -> None:
        self._solving.cancel(job)

    def drop(self, job: Job) -> None:
        """Cancel a job and forget it. Its folder goes once no runner writes there."""
        self._solving.cancel(job, _OVERTAKEN_SECONDS)
        self._dropped.append(self._kept.pop(job.folder.name))

    async def ask(self, task: str, form: Message) -> Message:
        """Do a quick task, and return its last state."""
        job = self._added(task, form, self._quick)
        deadline = time.monotonic() + limits.QUICK_SECONDS
        while not job.is_over:
            await job.news(job.state["version"])
            if time.monotonic() > deadline:
                self._quick.cancel(job, 0, f"It took over {limits.QUICK_SECONDS} s, and was ended.")
        self._dropped.append(job)
        return job.state

    def close(self) -> None:
        self._quick.close()
        self._solving.close()

    def _added(self, task: str, form: Message, lane: _Lane) -> Job:
        job = Job(task, self._home / secrets.token_hex(8))
        job.folder.mkdir(parents=True)
        (job.folder / "form.json").write_text(json.dumps(form), encoding="ascii")
        try:
            lane.add(job)
        except Busy:
            self._dropped.append(job)
            raise
        return job

    def _tidy(self) -> None:
        for job in self._kept.values():
            if not job.is_over and time.monotonic() - job.watched > limits.UNWATCHED_SECONDS:
                self.cancel(job)
        over = sorted((job for job in self._kept.values() if job.is_over), key=lambda j: j.watched)
        for job in over[: -limits.KEPT_JOBS]:
            self.drop(job)
        for job in list(self._dropped):
            if not (self._quick.is_running(job) or self._solving.is_running(job)):
                self._dropped.remove(job)
                shutil.rmtree(job.folder, ignore_errors=True)
        asyncio.get_running_loop().call_later(2, self._tidy)
