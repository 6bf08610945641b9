"""A close look at a few points, through the curves and fields that the models draw."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...results.schema import Detail, PictureRecord
from ...wording import capital
from ..charts.chart import Axis, Chart, Point, Series, Surface
from ..document import Figure
from ..study import Study, finite

MOST_PICTURED = 3  # points
ENOUGH_PICTURES = 6  # after which no further point is drawn


def picture_figures(study: Study) -> list[Figure]:
    """Draw the models' pictures at a few points, leaving out repeats."""
    figures: list[Figure] = []
    for detail in most_telling(study, [d for d in study.results.details if d["pictures"]]):
        if len(figures) >= ENOUGH_PICTURES:
            break
        by_title = defaultdict(list)
        for picture in detail["pictures"]:
            by_title[picture["title"]].append(picture)
        drawn = [figure.chart for figure in figures]
        for same in by_title.values():
            found = _figures(study, same, study.at(detail["parameters"]))
            figures += [figure for figure in found if figure.chart not in drawn]
    return figures


def most_telling(study: Study, details: Sequence[Detail]) -> list[Detail]:
    """The point nearest the focus, and then each time the one farthest from those chosen."""
    ranks = {name: {v: n / len(vs) for n, v in enumerate(vs)} for name, vs in study.swept.items()}

    def distance(detail: Detail, point: Mapping[str, Any]) -> float:
        pairs = zip(ranks.values(), study.key(detail["parameters"]), study.key(point), strict=True)
        return sum(abs(rank.get(a, 0) - rank.get(b, 0)) for rank, a, b in pairs)

    rest = sorted(details, key=lambda detail: distance(detail, study.focus))
    chosen, rest = rest[:1], rest[1:]
    while rest and len(chosen) < MOST_PICTURED:
        rest.sort(key=lambda detail: min(distance(detail, c["parameters"]) for c in chosen))
        chosen.append(rest.pop())
    return chosen


def _figures(study: Study, pictures: Sequence[PictureRecord], where: str) -> Iterator[Figure]:
    """Curves share a plot. Each model's field needs one of its own, or it would hide another's."""
    series = _curves(study, [picture for picture in pictures if picture["type"] == "curve"])
    authors = {picture["model"] for picture in pictures}
    sole_author = authors.pop() if len(authors) == 1 else ""
    fields = defaultdict(list)
    for picture in pictures:
        if picture["type"] == "field" and _drawable(picture):
            fields[picture["model"]].append(picture)
    for model, own in fields.items() or ([("", [])] if series else []):
        first = (own or pictures)[0]
        surfaces = [_surface(field) for field in own]
        x, y = (Axis(_unit(first[axis]), "linear") for axis in ("x_axis", "y_axis"))
        to_scale = any(picture["to_scale"] for picture in own or pictures)
        remarks = ", ".join(filter(None, (model or sole_author, "to scale" * to_scale)))
        caption = capital(first["title"]) + (f",{where}" if where else "")
        caption += f" ({remarks})." if remarks else "."
        yield Figure(caption, Chart(x, y, series, surfaces=surfaces, to_scale=to_scale), "picture")


def _drawable(field: PictureRecord) -> bool:
    return bool(field["triangles"]) and all(None not in point for point in field["points"])


def _surface(field: PictureRecord) -> Surface:
    mesh = field["points"], field["triangles"], field["values"], field["edges"]
    return Surface(_unit(field["value_axis"]), *mesh, field.get("window"))


def _curves(study: Study, curves: Sequence[PictureRecord]) -> list[Series]:
    """A model keeps its style. Its further curves take styles that no model has.

    A labelled outline that several models draw alike is drawn once.
    """
    styles: dict[str, int] = {}
    series: list[Series] = []
    several = len({curve["model"] for curve in curves}) > 1
    for curve in sorted(curves, key=lambda curve: curve["model"] != study.reference):
        label = ", ".join(filter(None, (curve["model"], curve["label"])))
        label = label if several else curve["label"] or label
        style = study.style(curve["model"])
        if label not in styles:
            spare = max(len(study.models), *styles.values(), 0) + 1
            styles[label] = spare if style in styles.values() else style
        points = [
            Point(x, y) if finite(x) and finite(y) else Point(0, None)
            for x, y in zip(curve["x"], curve["y"], strict=False)
        ]
        repeated = curve["label"] and any(points == other.points for other in series)
        if not repeated and (drawn := sum(point.y is not None for point in points)):
            series.append(Series(label, points, styles[label], markers=drawn == 1))
    return series


def _unit(label: str) -> str:
    return label.replace("[1]", "[–]").replace("[deg]", "[°]")
