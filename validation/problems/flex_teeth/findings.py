"""What a flex-teeth campaign says about the teeth's effect, and about the place that governs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from ...results.schema import Row
from ...wording import counted, listed, measured, number
from ..shared.evidence import ReferenceValue, families, reference_values

_PLACES = {
    "fatigue_margin": "the tooth root",
    "junction_margin": "the junction",
    "diaphragm_margin": "the diaphragm",
}
_MOST_FAMILIES = 4  # to say a sentence about each
_Margins = dict[str, ReferenceValue]


def findings(rows: Sequence[Row]) -> list[str]:
    return [*_governing([row for row in rows if "length" in row.parameters]), *_teeth(rows)]


def _teeth(rows: Sequence[Row]) -> list[str]:
    """Give the least and the greatest product of the two factors that act on the root's stress."""
    products = {
        (a.value * b.value, a.uncertainty * b.value + b.uncertainty * a.value)
        for a in reference_values(rows, "stiffening")
        for b in reference_values([r for r in rows if r.parameters == a.at], "concentration")
    }
    if not products:
        return []
    span = " to ".join(dict.fromkeys(measured(*end) for end in (min(products), max(products))))
    return [
        f"The teeth multiply a smooth ring's bending stress by {span}. The generator imposes a "
        "curvature, so that is their stiffening times their concentration."
    ]


def _governing(rows: Sequence[Row]) -> list[str]:
    """Say which place has the least margin, where all three are resolved."""
    by_point = {
        place: {tuple(value.at.items()): value for value in reference_values(rows, quantity)}
        for quantity, place in _PLACES.items()
    }
    cups: list[list[_Margins]] = []
    for family in families(rows, "fatigue_margin", "length"):
        keys = [tuple(root.at.items()) for root in family]
        whole = [key for key in keys if all(key in values for values in by_point.values())]
        cups += [[{place: by_point[place][key] for place in by_point} for key in whole]] * bool(
            whole
        )
    every = [margins for family in cups for margins in family]
    if not every:
        return []
    winners = [_least(margins) for margins in every]
    counts = listed(f"{place} in {winners.count(place) or 'none'}" for place in _PLACES.values())
    close = f" In {winners.count('')} more it is too close to call." if "" in winners else ""
    said = [f"Of {counted(len(every), 'wheel')}, the least fatigue margin is at {counts}.{close}"]
    if len(cups) <= _MOST_FAMILIES:
        points = [_weakest(family[0]).at for family in cups]
        varied = {n for n in points[0] if len({at.get(n) for at in points}) > 1} - {"length"}
        said += [_over_lengths(family) for family in cups if varied <= {"torque"}]
    return said


def _weakest(margins: _Margins) -> ReferenceValue:
    return min(margins.values(), key=lambda margin: margin.value)


def _least(margins: _Margins) -> str:
    """Return the place whose margin is under both others by more than their error bars, or ""."""
    clear = (
        place
        for place, own in margins.items()
        if all(other.exceeds(own) for other in margins.values() if other is not own)
    )
    return next(clear, "")


def _over_lengths(family: Sequence[_Margins]) -> str:
    parts = []
    for place, run in groupby(family, _least):
        least = [_weakest(margins) for margins in run]
        ends = least[:1] + least[1:][-1:]
        lengths = " to ".join(f"{end.at['length']:g}" for end in ends)
        values = " to ".join(measured(end.value, end.uncertainty) for end in ends)
        parts.append(
            f"{place + ' governs' if place else 'two places tie'} at a length of {lengths} mm "
            f"(margin {values})"
        )
    return f"Under {number(_weakest(family[0]).at['torque'] / 1e3)} N·m, {listed(parts)}."
