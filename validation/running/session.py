"""Takes refinements to their end, from the cache where it can and by workers where it must."""

from __future__ import annotations

import hashlib
import logging
import queue
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Self, cast

from ..errors import InputError
from ..problem import Inputs, Problem, Solver
from ..results.drawing import DrawingRecord
from ..results.schema import Row
from . import fingerprint
from .backlog import Backlog, Waiting
from .cache import Cache, cache_folder
from .progress import DELAY, ProgressBar
from .refinement import LEAST_LEVELS, Refinement
from .solving import Record
from .watching import Progress
from .workers.processes import LocalPool, can_fork
from .workers.resources import free_memory, worker_count
from .workers.worker import Batch, Pool, Worker, WorkerLost, solve_batch

MOST_LOSSES = 3  # of one job, before it is taken to be what kills its workers
WORTH_FORKING, WORTH_SPAWNING = 1.0, 3.0  # seconds of solving

log = logging.getLogger("crossfem")
_Reply = tuple[Worker, list[Waiting], list[Record] | Exception]


@dataclass(frozen=True)
class Options:
    """How to run. None of it changes a result."""

    jobs: int | None = None
    scheduler: str | None = None
    cache: bool = True
    progress: Callable[[Progress], object] | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and (not isinstance(self.jobs, int) or self.jobs < 1):
            raise InputError(f"jobs must be a whole number of 1 or more, not {self.jobs!r}.")


class Session:
    """The cache and the workers of one run.

    A problem without a source was built in memory. Nothing can tell when its code changes, so it
    is not cached, and only a fork can work on it.

    Attributes:
        points, rows_so_far: What the options' `progress` function is told of the campaign.
    """

    def __init__(
        self, problem: Problem, source: str, solvers: Iterable[Solver], options: Options
    ) -> None:
        self._problem, self._source, self._options = problem, source, options
        self._solvers = solvers = list(solvers)
        self.points = 0
        self.rows_so_far: Callable[[], list[Row]] = list
        self.versions = fingerprint.library_versions() | {
            s.program or s.name: s.version() for s in solvers if s.version
        }
        self._memory = max((solver.memory for solver in solvers), default=0.0)
        self._code = fingerprint.code_digest(source) if options.cache and solvers else None
        self._cache = Cache(cache_folder()) if self._code else None
        self._digests: dict[tuple[Path, ...], str] = {}
        self._backlog = Backlog()
        self._progress = ProgressBar()
        self._done = self._expected = 0
        self._seconds = self._last_seconds = 0.0
        self._pool: Pool | None = None
        if options.scheduler is not None:
            from .workers.cluster import DaskPool

            self._pool = DaskPool(options.scheduler, problem, source)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._progress.close()
        if self._pool:
            self._pool.close()
        if self._cache:
            self._cache.trim()

    def refine(self, refinements: Iterable[Refinement]) -> None:
        for refinement in refinements:
            if self._advance(refinement):
                self._expected += max(1, LEAST_LEVELS - refinement.solved)
        if self._options.progress:
            self._show_progress()
        while self._backlog and not self._pool:
            self._pool = self._pool_if_it_pays()
            if not self._pool:
                taken = self._backlog.take(self, workers=1)
                self._accept(taken, solve_batch(self._problem, _batch(taken)), self)
        if self._pool:
            self._share_out(self._pool)

    def remembered(
        self, point: Inputs, ranges: object, draw: Callable[[], DrawingRecord]
    ) -> DrawingRecord:
        """Keep a drawing beside the solves, so that a cached run need not load any model."""
        if not self._cache:
            return draw()
        files = [fingerprint.input_files(self._problem, own, point) for own in self._solvers]
        parts = self._code, sorted(point.items()), ranges, [*map(fingerprint.files_digest, files)]
        key = hashlib.sha256(repr(parts).encode()).hexdigest()
        if (stored := self._cache.get(key)) and stored.pictures:
            return cast(DrawingRecord, stored.pictures[0])
        if (drawing := draw())["views"]:
            self._cache.put(key, Record(pictures=[dict(drawing)]))
        return drawing

    def _advance(self, refinement: Refinement, home: object = None) -> bool:
        """Go as far as the cache allows, and say whether a solve is then needed."""
        while job := refinement.next_job():
            stored = self._cache.get(self._key(refinement, job.level)) if self._cache else None
            if not stored or not stored.answers(job):
                self._backlog.add(Waiting(refinement, job, stored, home))
                return True
            refinement.take(job, stored)
        return False

    def _accept(self, taken: list[Waiting], records: list[Record], by: object = None) -> None:
        for waiting in reversed(taken[len(records) :]):
            self._backlog.add(waiting, first=True)
        for waiting, record in zip(taken, records, strict=False):
            refinement, job = waiting.refinement, waiting.job
            if self._cache and record.repeatable:
                whole = record.joined(waiting.partial) if waiting.partial else record
                self._cache.put(self._key(refinement, job.level), whole)
            refinement.take(job, record)
            if self._done:  # the first solve's time is mostly that of its imports
                self._backlog.note_time(refinement, job.level, record.seconds)
                self._seconds, self._last_seconds = self._seconds + record.seconds, record.seconds
            self._done += 1
            if self._advance(refinement, by) and refinement.solved >= LEAST_LEVELS:
                self._expected += 1
        self._show_progress()

    def _show_progress(self) -> None:
        expected = max(self._expected, self._done + len(self._backlog))
        if self._options.progress:
            self._options.progress(Progress(self.points, self._done, expected, self.rows_so_far))
        else:
            self._progress.show(self._done, expected)

    def _pool_if_it_pays(self) -> Pool | None:
        """Start workers if asked to, or once the work left outweighs the cost of starting them."""
        jobs, forks = self._options.jobs, can_fork()
        if not (forks or self._source):
            return None
        if not self._done and free_memory() < self._memory:
            # If the system kills for memory, it will then take a worker and not the run.
            return LocalPool(self._problem, self._source, 1)
        if jobs == 1 or len(self._backlog) < 2:
            return None
        work = self._seconds + self._last_seconds * (self._expected - self._done)
        if jobs is None and work < (WORTH_FORKING if forks else WORTH_SPAWNING):
            return None
        count = min(worker_count(jobs, self._memory), len(self._backlog))
        return LocalPool(self._problem, self._source, count) if count > 1 else None

    def _share_out(self, pool: Pool) -> None:
        replies: queue.SimpleQueue[_Reply] = queue.SimpleQueue()
        busy: set[Worker] = set()
        known: list[object] = [self]
        while self._backlog or busy:
            workers = list(pool.workers())
            for gone in set(known).difference(workers):
                self._backlog.release(gone)
            known = list(workers)
            for worker in workers:
                if worker not in busy and (taken := self._backlog.take(worker, len(workers))):
                    busy.add(worker)
                    threading.Thread(
                        target=_ask, args=(worker, taken, replies), daemon=True
                    ).start()
            try:
                worker, taken, reply = replies.get(timeout=DELAY)
            except queue.Empty:
                self._show_progress()
                continue
            busy.remove(worker)
            if isinstance(reply, WorkerLost):
                self._retry(taken)
            elif isinstance(reply, Exception):
                raise reply
            else:
                self._accept(taken, reply, worker)
        for gone in known:
            self._backlog.release(gone)

    def _retry(self, taken: list[Waiting]) -> None:
        for waiting in taken:
            waiting.losses += 1
        if taken[0].losses < MOST_LOSSES:
            log.warning("a worker was lost, so its solves are being done again.")
            self._accept(taken, [])
            return
        reason = f"its worker died {MOST_LOSSES} times, from a crash or for lack of memory"
        has_estimate = taken[0].job.level >= LEAST_LEVELS
        self._accept(taken, [Record(stop=("memory" if has_estimate else "failed", reason))])

    def _key(self, refinement: Refinement, level: int) -> str:
        solver, inputs = refinement.solver, refinement.inputs
        files = fingerprint.input_files(self._problem, solver, inputs)
        if files not in self._digests:
            self._digests[files] = fingerprint.files_digest(files)
        program = self.versions[solver.program or solver.name] if solver.version else ""
        parts = (
            self._code,
            solver.name,
            program,
            sorted(inputs.items()),
            self._digests[files],
            level,
        )
        return hashlib.sha256(repr(parts).encode()).hexdigest()


def _batch(taken: list[Waiting]) -> Batch:
    return Batch(taken[0].refinement.solver.name, [waiting.job for waiting in taken])


def _ask(worker: Worker, taken: list[Waiting], replies: queue.SimpleQueue[_Reply]) -> None:
    try:
        replies.put((worker, taken, worker.solve(_batch(taken))))
    except Exception as error:
        replies.put((worker, taken, error))
