"""What the report draws in depth: levels and pictures at a few representative points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import cast

from ..campaign import Campaign
from ..drawings import NOT_DRAWN, drawing_of, point_to_draw
from ..errors import InputError
from ..problem import Inputs, Solver
from ..results.drawing import DrawingRecord
from ..results.schema import Detail, PictureRecord, Row
from ..results.write import as_json_data
from .answers import Evaluation
from .session import Session

MOST_SPREAD = 9
MOST_DRAWN = 4  # A report shows three at most, and pictures cost more than a point's solves.


def spread_points(campaign: Campaign, count: int = MOST_SPREAD) -> list[Inputs]:
    """Points far apart in the sweep: the last, then each time the farthest from those chosen.

    The choice does not depend on any formula, so that a new formula costs no solve.
    """
    points = campaign.points
    if len(points) <= count + 1:
        return list(points)
    axes = []
    for name in campaign.swept:
        given = dict.fromkeys(point.get(name, "") for point in points)
        values = sorted(given, key=lambda v: (True, 0) if isinstance(v, str) else (False, v))
        rank = {value: number / len(values) for number, value in enumerate(values)}
        axes.append([rank[point.get(name, "")] for point in points])
    places = list(zip(*axes, strict=True)) or [(n / len(points),) for n in range(len(points))]
    if campaign.layout == "grid" and campaign.laid_out[-1] in points:
        chosen = [points.index(campaign.laid_out[-1])]  # The report cuts its slices there.
    else:
        chosen = [max(range(len(points)), key=lambda number: sum(places[number]))]
    distances = [float("inf")] * len(points)
    while len(chosen) < count:
        latest = places[chosen[-1]]
        distances = [
            min(distance, sum((a - b) ** 2 for a, b in zip(place, latest, strict=True)))
            for distance, place in zip(distances, places, strict=True)
        ]
        chosen.append(max(range(len(points)), key=distances.__getitem__))
    return [points[number] for number in sorted({*chosen, *_most_printed(campaign)})]


def _most_printed(campaign: Campaign) -> list[int]:
    """Return the index of the point with most printed numbers, preferring one off the baseline."""
    printed = [number.point for number in campaign.printed]

    def interest(point: Inputs) -> tuple[bool, int]:
        return any(point.get(n) != v for n, v in campaign.baseline.items()), printed.count(point)

    return [campaign.points.index(max(reversed(printed), key=interest))] if printed else []


def troubled_points(rows: Sequence[Row], chosen: Sequence[Inputs]) -> list[Inputs]:
    """A point with a singular and one with an unresolved reference, unless `chosen` has them."""
    extra: list[Inputs] = []
    for status in ("singular", "unresolved"):
        found = [
            r.parameters for r in rows if r.reference_status == status and r.verdict != "failed"
        ]
        if found and not any(point in found for point in (*chosen, *extra)):
            extra.append(found[0])
    return extra


def point_details(
    campaign: Campaign, evaluation: Evaluation, point: Inputs, pictured: bool
) -> tuple[Detail, list[str]]:
    """One entry of `Results.details`, and a warning for each model that could not draw it."""
    levels, pictures, warnings = {}, [], []
    for model in (campaign.reference, *campaign.models):
        if isinstance(model, Solver):
            levels[model.name] = {
                name: [asdict(level) for level in answer.estimate.levels]
                for name, answer in evaluation.answers(model, point).items()
                if name in campaign.quantities
            }
        drawn, failure = evaluation.pictures(model, point) if pictured else ([], "")
        pictures += [cast(PictureRecord, picture | {"model": model.name}) for picture in drawn]
        if failure:
            warnings.append(f"{model.name} could not draw its pictures: {failure}")
    stored = as_json_data(levels, keep_infinity=True)
    return {"parameters": dict(point), "levels": stored, "pictures": pictures}, warnings


def stored_drawing(campaign: Campaign, session: Session) -> tuple[DrawingRecord | None, list[str]]:
    """Return the drawing of the bodies, or else a warning. A problem in Python has neither."""
    point, ranges = point_to_draw(campaign)
    try:
        drawing = session.remembered(point, ranges, lambda: drawing_of(campaign))
    except InputError as error:
        return None, [f"the bodies could not be drawn: {error}"]
    if drawing["views"]:
        return drawing, []
    return None, [note for note in drawing["notes"] if note != NOT_DRAWN]
