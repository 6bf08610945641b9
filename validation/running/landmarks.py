"""Where the named places of a varied parameter lie, so that a plot can put them on its axis."""

from __future__ import annotations

from ..campaign import Campaign
from ..problems.shared.named_places import NamedPlaces
from ..results.schema import Landmarks


def find_landmarks(campaign: Campaign) -> list[Landmarks]:
    found: dict[object, Landmarks] = {}
    for parameter in campaign.problem.parameters:
        name, words = parameter.name, parameter.choices
        if name not in campaign.varied or not isinstance(words, NamedPlaces):
            continue
        for point in campaign.points:
            at = {other: point.get(other) for other in campaign.varied if other != name}
            if (key := (name, *at.values())) not in found:
                found[key] = {"parameter": name, "at": at, "places": dict(words.at(point))}
    return list(found.values())
