"""The one refinement loop: which level a point needs next, and when each quantity is done."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..judging.estimate import estimate
from ..judging.verdict import Answer
from ..problem import Inputs, Problem, Solver
from ..results.schema import Estimate, Level
from .solving import Job, Record, Stop

LEAST_LEVELS = 3
LEVELS_FOR_SINGULARITY = 4
_GROWING = 1.05  # from level to level: a doubted value that grows so fast may yet prove singular


class Refinement:
    """One solver at one point. Alternate `next_job` and `take` until there is no job.

    Each quantity stops on its own evidence, so its answer is the same whatever else is asked.
    Outputs and pictures come from the third level for the same reason.
    """

    def __init__(self, problem: Problem, solver: Solver, inputs: Inputs) -> None:
        self.problem, self.solver, self.inputs = problem, solver, inputs
        self.wants_outputs = False
        self.wants_pictures = False
        self.answers: dict[str, Answer] = {}
        self.outputs: dict[str, list[float]] = {}
        self.pictures: list[dict[str, Any]] | None = None
        self.picture_failure = ""
        self.stop: Stop | None = None
        self.solved = 0
        self.mesh = ""
        self.unknowns = 0
        self._curves: dict[str, list[Any]] = {}
        self._open: dict[str, float] = {}
        self._third = min(LEAST_LEVELS, solver.levels) - 1

    @property
    def has_outputs(self) -> bool:
        return self.solved > self._third

    def ask(self, quantity: str, accuracy: float) -> None:
        """Call before the first job. The accuracy is relative."""
        self._open[quantity] = accuracy

    def next_job(self) -> Job | None:
        if not self.stop and (self._open or (self.wants_outputs and not self.has_outputs)):
            pictures = self.wants_pictures and self.solved == self._third
            return Job(self.inputs, self.solved, tuple(self._open), pictures)
        if self.wants_pictures and self.pictures is None and self.solved:
            return Job(self.inputs, min(self._third, self.solved - 1), (), pictures=True)
        return None

    def take(self, job: Job, record: Record) -> None:
        if job.pictures and (job.level < self.solved or not record.stop):
            self.pictures = record.pictures or []
            self.picture_failure = record.stop[1] if record.stop else record.picture_failure
        if job.level < self.solved:
            return
        if record.stop:
            self.stop = record.stop
        else:
            self.solved += 1
            self.mesh, self.unknowns = self.mesh or record.mesh, record.unknowns
            if self.solved <= LEAST_LEVELS:
                self.outputs = record.outputs
        self._open = {q: aim for q, aim in self._open.items() if not self._update(q, record)}

    def _update(self, name: str, record: Record) -> bool:
        """Add a level to a quantity's answer, and say whether that is the last."""
        quantity = self.problem.quantity(name)
        before = self.answers.get(name, Answer(Estimate(None, quantity.unit, None, "unresolved")))
        if stop := record.stop or record.stops.get(name):
            self.answers[name] = _stopped(before, stop)
            return True
        if name not in record.values:
            reason = record.unresolved.get(name, "it gives no such value here")
            self.answers[name] = _unresolved(before, reason)
            return True

        if record.values[name] == math.inf and name in record.unresolved:
            known = Estimate(None, quantity.unit, None, "singular", record.unresolved[name])
            place = tuple(record.places[name]) if name in record.places else None
            self.answers[name] = Answer(replace(known, place=place))
            return True

        levels = (*before.estimate.levels, Level(record.unknowns, record.size, record.values[name]))
        if quantity.coordinate:  # Its peak is followed by size, as a trough may tie with a crest.
            levels = tuple(replace(level, value=abs(level.value)) for level in levels)
        scale = quantity.scale(self.inputs) if quantity.scale else None
        found = estimate(
            levels,
            quantity.unit,
            self.solver.ratio,
            order=record.orders.get(name) or self.solver.orders.get(name, 1.0),
            scale=scale,
            floor=record.floors.get(name, 0.0),
            bias=record.biases.get(name, 0.0) + abs(record.residual * record.values[name]),
        )
        if name in record.places:
            found = replace(found, place=tuple(record.places[name]))
        answer = Answer(found, invalid=record.invalid, out_of_range=record.out_of_range)
        if found.status != "singular" and name in record.unresolved:
            answer = _unresolved(answer, record.unresolved[name])
        elif found.status == "unresolved" and record.invalid:
            answer = _unresolved(answer, record.invalid)
        elif found.status == "ok" and not (found.uncertainty or 0.0) < 1.25 * quantity.step:
            answer = _held_to(answer, self._open[name], scale)
        if quantity.coordinate:
            answer = self._with_band(name, answer, record)
        self.answers[name] = answer
        if found.status == "singular":  # Growth may yet end, so every level gets its say.
            return len(levels) >= self.solver.levels or bool(record.invalid)
        return answer.estimate.status == "ok" or self._is_futile(name, levels, record)

    def _with_band(self, name: str, peak: Answer, record: Record) -> Answer:
        from .curve_levels import FLAT, with_band

        lists = record.curves.get(name) or (None if record.values[name] else FLAT)
        if not lists and math.isfinite(record.values[name]):
            return _stopped(peak, ("failed", f"{name} is a curve, so give it in `curves`"))
        self._curves[name] = [*self._curves.get(name, ())[-2:], lists] if lists else []
        levels, accuracy = self._curves[name], self._open[name]
        return with_band(peak, levels, self.solver, name, record.residual, accuracy)

    def _is_futile(self, name: str, levels: tuple[Level, ...], record: Record) -> bool:
        """Whether there is no further level, or none that could bring a verdict."""
        if len(levels) >= self.solver.levels:
            return True
        if name in record.unresolved:
            sizes = [abs(level.value) for level in levels[-3:]]
            growing = all(after > _GROWING * before for before, after in pairwise(sizes))
            return len(levels) >= LEVELS_FOR_SINGULARITY and not growing
        unmeasured = not any(math.isfinite(level.value) for level in levels)
        return len(levels) >= LEAST_LEVELS and (unmeasured or bool(record.invalid))


def _unresolved(answer: Answer, note: str) -> Answer:
    return replace(answer, estimate=replace(answer.estimate, status="unresolved", note=note))


def _held_to(answer: Answer, accuracy: float, scale: float | None) -> Answer:
    found = answer.estimate
    size = abs(found.value or 0.0) if scale is None else scale
    if (found.uncertainty or 0.0) <= accuracy * size:
        return answer
    return _unresolved(answer, f"its uncertainty is over the {100 * accuracy:.3g} % asked for")


def _stopped(answer: Answer, stop: Stop) -> Answer:
    """Keep the best estimate so far, and say why it goes no further."""
    cause, message = stop
    if cause in ("refused", "failed"):
        return replace(_unresolved(answer, message), failure=message)
    if answer.estimate.status == "singular":
        return answer
    so_far = answer.estimate.note
    return _unresolved(answer, f"{so_far} ({message})" if so_far else message)
