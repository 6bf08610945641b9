"""Where a parameter's words lie among its numbers, as the points A to E of a gear mesh do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..charts.chart import Value
from ..study import Parameters, Study


def places_at(study: Study, name: str, point: Parameters) -> Mapping[str, float]:
    """Return the number of each word of a parameter, in its base unit. Most have none."""
    for entry in study.results.landmarks:
        if entry["parameter"] == name and all(point.get(n) == v for n, v in entry["at"].items()):
            return entry["places"]
    return {}


def shared_places(study: Study, name: str, points: Sequence[Parameters]) -> dict[str, float]:
    """Return the words that lie at the same number at all of these points."""
    if not study.results.landmarks:
        return {}
    distinct = {study.key(point, study.others(name)): point for point in points}
    found = [places_at(study, name, point) for point in distinct.values()]
    return {
        word: place
        for word, place in (found[0] if found else {}).items()
        if all(word in other and abs(other[word] - place) < 1e-3 for other in found)
    }


def in_place(study: Study, name: str) -> list[Value]:
    """Return a swept parameter's values, with each word among the numbers where it lies."""
    places = places_at(study, name, study.focus)

    def place(value: Value) -> float:
        return places.get(value, float("inf")) if isinstance(value, str) else value

    return sorted(study.swept[name], key=place)
