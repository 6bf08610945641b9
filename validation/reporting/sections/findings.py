"""What the rows say, in plain sentences, the most important first."""

from __future__ import annotations

from collections.abc import Iterator

from ...wording import capital, counted, listed, sentence, spoken, with_minus_signs
from ..study import Study
from .claims import claims, extent, share
from .curves import singular_distances
from .trend import baseline_story

HEADLINE = 190  # letters; a longer paragraph gives only its first sentence


def findings(study: Study) -> list[str]:
    """The first stands as the headline.

    A change from the baseline that a model gets wrong comes before all else. The problem's own
    findings answer its own question, so they are next unless the user has brought a formula.
    """
    own, story = list(map(with_minus_signs, study.results.findings)), baseline_story(study)
    users_first = bool(study.campaign.get("formulas"))
    found = [] if users_first else list(own)
    if story:
        found.insert(0 if story.disputed else len(found), story.text)
    for model in study.models:
        said = list(claims(study.with_checks, model))
        whole = bool(found) or sum(map(len, said)) <= HEADLINE
        for part in filter(None, (said,) if whole else (said[:1], said[1:])):
            texts = [f"{study.name(model)} {part[0]}", *(f"It {claim}" for claim in part[1:])]
            found.append(" ".join(map(sentence, texts)))
    found += [] if study.models else _reference_alone(study)
    found += own if users_first else []
    found[1:1] = [*_failures(study.with_checks), *_singular(study.with_checks)]
    return found or ["Nothing was compared: the campaign has no rows."]


def _reference_alone(study: Study) -> Iterator[str]:
    values = [
        f"{study.single(row.quantity)} {study.estimate(row.quantity, row.value, row.uncertainty)}"
        + " (unresolved)" * (row.status != "ok")
        for row in study.results.rows
        if row.parameters == study.focus and row.value is not None
    ]
    if values:
        reference, where = study.name(study.reference), study.at(study.focus)
        said = sentence(f"{reference} gives {listed(values)}{where}")
        yield f"{said} There is no formula to compare it with."


def _singular(study: Study) -> Iterator[str]:
    singular = {
        quantity: {study.key(row.parameters) for row in rows}
        for quantity in study.quantities
        if (rows := [row for row in study.rows(quantity) if row.reference_status == "singular"])
    }
    finite = [
        spoken(quantity)
        for quantity in study.quantities
        if quantity not in singular
        and any(r.reference_status == "ok" for r in study.rows(quantity))
    ]
    for quantity, points in singular.items():
        subject, value = ("its peak", "peak") if study.coordinate(quantity) else ("it", "value")
        where, rows = share(study, len(points), len(study.numbers)), study.rows(quantity)
        if len(points) < len(study.numbers) and study.on_grid:
            where += extent(study, rows, [r for r in rows if study.key(r.parameters) in points])
        text = (
            f"{capital(spoken(quantity))} is singular{where}: {subject} keeps growing as the mesh "
            f"is refined, so no finite {value} is right.{singular_distances(study, quantity)}"
        )
        yield text + (f" Compare {listed(finite)} instead." if finite else "")


def _failures(study: Study) -> list[str]:
    failed = [row for row in study.results.rows if row.verdict == "failed"]
    if not failed:
        return []
    points = len({study.key(row.parameters) for row in failed})
    first = f"{', first' * (points > 1)}{study.at(failed[0].parameters)}"
    total = counted(len(study.numbers), "point")
    return [sentence(f"A solve failed for {points:,} of {total}{first}: {failed[0].note}")]
