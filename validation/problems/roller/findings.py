"""What a campaign says about each profile: up to what tilt it keeps the roller's ends safe."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from ...problem import Inputs
from ...results.schema import Row
from ...units.values import format_value
from ..shared.evidence import ReferenceValue, families, mpa, mrad, reference_values

SAFE = 1.25  # times the pressure at mid-length: our own line between a safe end and an edge load
_UNITS = {"design_load": "N", "nu1": "1", "nu2": "1"}
_UNITS |= dict.fromkeys(("E1", "E2", "yield_strength"), "MPa")
_MOST = 8  # sentences: a large sweep is read from its plots


def findings(rows: Sequence[Row]) -> list[str]:
    centres = {_key(p.at): p for p in reference_values(rows, "centre_pressure") if p.value}
    peaks = {_key(p.at): p for p in reference_values(rows, "peak_pressure")}
    singular = {
        _key(row.parameters)
        for row in rows
        if row.quantity == "peak_pressure" and row.reference_status == "singular"
    }
    by_roller: dict[tuple[Any, ...], list[ReferenceValue]] = defaultdict(list)
    for centre in sorted(centres.values(), key=lambda p: abs(p.at["tilt"])):
        if _key(centre.at) in peaks.keys() | singular:
            by_roller[_key({**centre.at, "tilt": 0})].append(centre)
    setting = partial(_setting, [centre.at for centre in centres.values()])
    sentences = [_safety(own, peaks, setting(own[0].at)) for own in by_roller.values()]
    return [*_lowest(rows, setting), *sentences][:_MOST]


def _key(at: Any) -> tuple[Any, ...]:
    return tuple(at.items())


def _setting(points: Sequence[Inputs], at: Inputs) -> str:
    """Name a point's load, and what else tells it from the others but for profile and tilt."""
    words = [f"At {at['load'] / 1000:.4g} kN"]
    for name, value in at.items():
        if name not in ("load", "profile", "tilt") and any(p.get(name) != value for p in points):
            words.append(f"{name} = {format_value(value, _UNITS.get(name, 'mm'), 6)}")
    return " and ".join(words)


def _safety(
    centres: Sequence[ReferenceValue], peaks: dict[Any, ReferenceValue], setting: str
) -> str:
    """Describe one roller, from its pressures at mid-length at rising tilts."""
    start = f"{setting}, the profile '{centres[0].at['profile']}'"
    limit, safe = f"{SAFE:g} times the pressure at mid-length", ""
    for centre in centres:
        peak, tilt = peaks.get(_key(centre.at)), abs(centre.at["tilt"])
        where = f"at {mrad(tilt)} of tilt" if tilt else "with no tilt"
        if peak and centre.exceeds(peak, 1 / SAFE):
            safe = f"keeps its peak under {limit} " + (f"up to {mrad(tilt)}" if tilt else where)
            continue
        if peak is None:
            found = "is singular, as a sharp edge carries load"
        else:
            found = f"is {mpa(peak)}, or {peak.value / centre.value:.2f} times that at mid-length"
        if safe:
            return f"{start} {safe}. {where.capitalize()} the peak {found}."
        return f"{start} has, {where}, a peak that {found}."
    return f"{start} {safe}."


def _lowest(rows: Sequence[Row], setting: Callable[[Inputs], str]) -> list[str]:
    """Name the profile with the lowest peak at each tilt, where the error bars tell it apart."""
    winners: dict[str, list[tuple[float, ReferenceValue | None]]] = defaultdict(list)
    for family in families(rows, "peak_pressure", "profile"):
        best, *others = sorted(family, key=lambda p: p.value)
        is_clear = others and all(other.exceeds(best) for other in others)
        winners[setting(best.at)].append((best.at["tilt"], best if is_clear else None))
    sentences = []
    for start, by_tilt in winners.items():
        # A tilt with no clear winner ends a range, as nothing is known there.
        rising = (best for _, best in sorted(by_tilt, key=lambda own: own[0]))
        runs = groupby(rising, key=lambda best: best and best.at["profile"])
        if said := [_over_tilts(list(filter(None, run))) for profile, run in runs if profile]:
            sentences.append(
                f"{start}, the lowest resolved peak pressure is that of {', and of '.join(said)}."
            )
    return sentences


def _over_tilts(peaks: Sequence[ReferenceValue]) -> str:
    first, last = peaks[0], peaks[-1]
    name, tilt = f"'{first.at['profile']}'", first.at["tilt"]
    if first is last:
        return f"{name} {f'at a tilt of {mrad(tilt)}' if tilt else 'with no tilt'} ({mpa(first)})"
    span = f"{mrad(tilt).removesuffix(' mrad')} to {mrad(last.at['tilt'])}"
    return f"{name} at the tilts from {span} ({mpa(first)} to {mpa(last)})"
