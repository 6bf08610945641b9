"""The gears through one mesh cycle: equal steps, and more where a peak or a kink may hide."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....meshes.mesh import Floats
from ...probes import floors
from ...probes.periodic import Periodic
from ...probes.reading import Reading
from ...solution import Trace
from . import readings as read
from .contact import Loaded, Meshing, meshing

_ROUNDS = 4  # of further steps on level 0, with two more on each level
_AIM = 0.002  # Steps are added until they may miss no more than this share of a value.
_NEAREST = 1e-3  # Two phases are never closer.


class Step(NamedTuple):
    found: Meshing
    values: dict[str, float]


@dataclass(frozen=True, eq=False)
class Cycle:
    """The steps by rising phase. Phase 0 has a pair at A at mid-face.

    A cycle of equal steps stands for those alone. An `adaptive` one stands for every phase.
    """

    loaded: Loaded
    steps: dict[float, Step]
    adaptive: bool = False

    @classmethod
    def of(cls, loaded: Loaded, steps: int) -> Cycle:
        return cls(loaded, {})._with([*np.arange(steps) / steps])

    def searched(self) -> Cycle:
        """Return the adaptive cycle that starts from these steps."""
        flanks = self.loaded.modified.flanks
        corners = (
            np.array(read.corner_places(self.loaded)) - flanks.place("A")
        ) / flanks.base_pitch
        cycle = replace(self, adaptive=True)._with([*corners % 1])
        for _ in range(_ROUNDS + 2 * self.loaded.level):
            cycle = cycle._with(cycle._wanted())
        return cycle

    def _with(self, phases: Sequence[float]) -> Cycle:
        flanks, found = self.loaded.modified.flanks, dict[float, Meshing]()
        for phase in map(float, phases):
            others = np.array([*self.steps, *found, *[1.0] * bool(phase)])
            if np.abs(others - phase).min(initial=1) > _NEAREST:
                found[phase] = meshing(self.loaded, flanks.place("A") + phase * flanks.base_pitch)
        if not found:
            return self
        steps = {phase: Step(one, _values(one)) for phase, one in found.items()}
        if not self.loaded.materials[0].rigid:
            for step, roots in zip(
                steps.values(), read.root_stresses([*found.values()]), strict=True
            ):
                step.values["root_stress"] = float(roots.max())
        return replace(self, steps=dict(sorted((self.steps | steps).items())))

    def _wanted(self) -> list[float]:
        """Coarse levels need not find a peak better than they can read it."""
        aim = max(_AIM, read.scatter(self.loaded, "pressure"))
        error, stiffness = self.over("transmission_error"), self.over("mesh_stiffness")
        doubts = [(self.over(name).overshoot, self.over(name).top) for name in self.peaks]
        doubts += [
            (error.overshoot, self.deflection / 2),
            (self.over("transmission_error", -1).overshoot, self.deflection / 2),
            (error.mean_doubt, 2 * self.deflection),
            (stiffness.mean_doubt, 2 * stiffness.mean),
        ]
        return [phase for (doubt, phase), size in doubts if doubt > aim * size]

    @cached_property
    def on_corner(self) -> bool:
        return any(read.on_corner(step.found) for step in self.steps.values())

    @property
    def peaks(self) -> list[str]:
        """The quantities that have a largest value."""
        names = ["peak_pressure"] * (not self.on_corner)
        return names + ["root_stress"] * (not self.loaded.materials[0].rigid)

    @cached_property
    def deflection(self) -> float:
        width = self.loaded.modified.flanks.width
        return self.loaded.force / width / self.over("mesh_stiffness").mean

    def over(self, name: str, sign: int = 1) -> Periodic:
        values = [step.values[name] for step in self.steps.values()]
        return Periodic(np.array([*self.steps]), sign * np.array(values))

    def worst(self, name: str) -> Meshing:
        return max(self.steps.values(), key=lambda step: step.values[name]).found

    @cached_property
    def line_load(self) -> Floats:
        """The mean at each layer."""
        lengths = self.over("mesh_stiffness").steps
        loads = [read.line_load(step.found) for step in self.steps.values()]
        return (lengths + np.roll(lengths, 1)) / 2 @ np.array(loads)

    def halving(self, name: str) -> float:
        """Return the share of a largest value that is lost without every other step."""
        values = self.over(name).values
        return float(1 - values[::2].max() / values.max()) if values.any() else 0.0

    def readings(self) -> dict[str, Reading]:
        """What an adaptive cycle may still miss between its steps is a bias."""
        error, low = (self.over("transmission_error", sign) for sign in (1, -1))
        stiffness, noise = self.over("mesh_stiffness"), read.scatter(self.loaded, "error")
        floor, missed = noise * self.deflection, error.overshoot[0] + low.overshoot[0]
        mean = stiffness.mean
        found = {
            "peak_pressure": read.pressure(self.worst("peak_pressure")),
            "transmission_error": Reading(error.mean, floor, error.mean_doubt[0] * self.adaptive),
            "transmission_error_range": Reading(
                error.top + low.top, self._range_floor, missed * self.adaptive
            ),
            "mesh_stiffness": Reading(mean, noise * mean, stiffness.mean_doubt[0] * self.adaptive),
        }
        if "root_stress" in self.peaks:
            found["root_stress"] = read.root_stress(self.worst("root_stress"))
        for name in self.peaks * self.adaptive:
            found[name] = found[name]._replace(bias=found[name].bias + self.over(name).overshoot[0])
        return found

    @property
    def _range_floor(self) -> float:
        share = read.scatter(self.loaded, "error")
        if self.loaded.modified.flanks.lead and self.on_corner:
            share *= floors.GEAR_LINE_ENDS / floors.GEAR_SCATTER["error"]
        return share * self.deflection

    def trace(self, name: str) -> Trace:
        over = self.over(name)
        floor = read.scatter(self.loaded, "error") * over.mean
        if name == "transmission_error":
            floor = max(self._range_floor / 2, read.scatter(self.loaded, "error") * self.deflection)
        places = np.append(np.column_stack([over.phases, over.phases + over.steps / 2]), 1.0)
        between = np.append(np.column_stack([0 * over.gaps, over.gaps]), 0.0)
        return Trace(places, over.at(places), between + floor)


def _values(found: Meshing) -> dict[str, float]:
    return {
        "peak_pressure": read.pressure(found).number,
        "transmission_error": found.advance,
        "mesh_stiffness": read.stiffness(found),
    }
