"""How the two lines of action of a Novikov pair share a load, for any solver of one patch.

One turn of the pinion closes both gaps. The patches lie far apart, so each is solved alone.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ...geometry.novikov_flanks import Flanks, flanks
from ...geometry.novikov_lines import Lines, lines, patch_pictures
from ...probes import floors
from ...probes.reading import Reading
from ...solution import OutOfBudget, Picture, Solution

OnePatch = Callable[[Flanks, float, int], Solution]
"""Presses two flanks together with a force, on a level. It gives `PATCH` and `approach`."""

PATCH = ("peak_pressure", "semi_major", "semi_minor")
_GAP_LEVEL = 2  # its error is about 1e-5 of the gap, so one gap serves every mesh
_LEAST_TRIAL = 0.01


@dataclass(frozen=True)
class _Trial:
    """Both patches, solved with the share `tried` of the load on the head."""

    both: Lines
    tried: float
    patches: tuple[Solution, Solution]

    @classmethod
    def of(cls, both: Lines, one: OnePatch, total: float, tried: float, level: int) -> _Trial:
        head, foot = (
            one(both.head, tried * total, level),
            one(both.foot, (1 - tried) * total, level),
        )
        return cls(both, tried, (head, foot))

    @property
    def invalid(self) -> str:
        head, foot = (patch.invalid for patch in self.patches)
        return head or foot.replace("pinion's", "wheel's")

    def share(self, doubt: float = 0.0) -> float:
        """Return the share at which both patches ask for the same turn of the pinion.

        From its trial force, an approach is carried on as a power of the force. A `doubt` of ±1
        moves both approaches by their floors, and by what that power may miss, to one side.
        """
        from scipy.optimize import brentq

        def turn(n: int, ratio: float) -> float:
            patch = self.patches[n]
            floor = _number(patch.floors.get("approach", 0.0)) + patch.biases.get("approach", 0.0)
            approach = _number(patch.values["approach"])
            floor += approach * floors.NOVIKOV_POWER * abs(math.log(ratio or 1.0))
            return (approach + doubt * (2 * n - 1) * floor) * ratio ** (2 / 3) / self.both.levers[n]

        def misfit(share: float) -> float:
            head, foot = turn(0, share / self.tried), turn(1, (1 - share) / (1 - self.tried))
            return head - foot - self.both.lead

        if math.isnan(misfit(0.5)):
            return math.nan
        if misfit(0.0) >= 0 or misfit(1.0) <= 0:
            return float(misfit(1.0) <= 0)
        return brentq(misfit, 0.0, 1.0, xtol=1e-12)

    def spread(self, power: float = 1.0) -> float:
        """Return how far this power of the share may be off, by the approaches' floors."""
        return max(abs(self.share(doubt) ** power - self.share() ** power) for doubt in (-1, 1))

    def pictures(self, inputs: Mapping[str, Any]) -> list[Picture]:
        ratios = self.share() / self.tried, (1 - self.share()) / (1 - self.tried)
        halves = [
            [_number(patch.values[name]) * math.cbrt(ratio) for name in PATCH[:0:-1]]
            for patch, ratio in zip(self.patches, ratios, strict=True)
        ]
        return [*patch_pictures(inputs, self.both, halves)]


def on_flanks(inputs: Mapping[str, Any], level: int, one: OnePatch) -> Solution:
    """Solve the patch on the pinion's head, and add `contact_angle` and `line_share`.

    With no skew that patch carries `load`. With one, it carries its share of twice that.
    """
    skewed = bool(inputs["skew"] and inputs["load"])
    if skewed:
        found = _skewed(inputs, _trial(inputs, level, one), level, one)
    else:
        found = one(flanks(inputs, _GAP_LEVEL), inputs["load"], level)
        share = cache(lambda: _parallel_share(inputs, level, one))
        found = _with(found, "line_share", lambda: share().number, lambda: _number(share().floor))
    exact, drawn = flanks(inputs, level), found.pictures
    found = _with(found, "contact_angle", exact.contact_angle, floors.NOVIKOV_ANGLE)
    return replace(found, pictures=lambda: [*exact.pictures(), *(drawn() if drawn else ())])


def _trial(inputs: Mapping[str, Any], level: int, one: OnePatch) -> _Trial:
    """Solve both patches at the share that a pilot finds. It is rounded, so that it repeats."""
    both, total = lines(inputs, _GAP_LEVEL), 2 * inputs["load"]
    pilot = _Trial.of(both, one, total, 0.5, 0).share()
    tried = np.clip(round(np.nan_to_num(pilot, nan=0.5), 2), _LEAST_TRIAL, 1 - _LEAST_TRIAL)
    return _Trial.of(both, one, total, float(tried), level)


def _parallel_share(inputs: Mapping[str, Any], level: int, one: OnePatch) -> Reading:
    """A fault of the second line takes this value away, and leaves those of the first alone."""
    try:
        trial = _trial(inputs, level, one) if inputs["load"] else None
    except OutOfBudget:
        trial = None
    return (
        Reading(trial.share(), trial.spread()) if trial and not trial.invalid else Reading(math.nan)
    )


def _skewed(inputs: Mapping[str, Any], trial: _Trial, level: int, one: OnePatch) -> Solution:
    share = trial.share()
    if math.isnan(share):
        return Solution(
            dict.fromkeys((*PATCH, "line_share"), math.nan), 0, 0.0, invalid=trial.invalid
        )
    head = one(trial.both.head, 2 * inputs["load"] * share, level)
    # A patch's pressure and size go nearly as the cube root of its force.
    moved = trial.spread(1 / 3) / math.cbrt(trial.tried)
    widened = {
        name: _number(head.floors.get(name, 0.0)) + moved * _number(trial.patches[0].values[name])
        for name in PATCH
    }
    doubts = (patch.unresolved.get("approach") for patch in trial.patches)
    doubt = next(filter(None, doubts), "")
    return replace(
        _with(replace(head, floors=widened), "line_share", share, trial.spread()),
        unknowns=sum(patch.unknowns for patch in trial.patches),
        size=min(patch.size for patch in trial.patches),
        invalid=head.invalid or trial.invalid,
        unresolved=dict.fromkeys((*PATCH, "line_share"), doubt) if doubt else head.unresolved,
        pictures=lambda: [*trial.pictures(inputs), *(head.pictures() if head.pictures else ())],
    )


def _with(
    found: Solution,
    name: str,
    value: float | Callable[[], float],
    floor: float | Callable[[], float],
) -> Solution:
    return replace(
        found, values={**found.values, name: value}, floors={**found.floors, name: floor}
    )


def _number(value: float | Callable[[], float]) -> float:
    return value() if callable(value) else value
