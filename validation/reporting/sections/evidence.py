"""Chooses the few figures that carry the argument. The others are folded away."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ...wording import spoken
from ..document import Figure
from ..study import Study, judged

MOST_FIGURES = 8
SLIGHT = 0.1  # of the tolerance; a plot of smaller errors is only a flat line


def headline_first(study: Study, quantities: Sequence[str]) -> list[str]:
    """Keep the campaign's order, unless the problem's own headline speaks of other quantities."""
    own = "" if study.campaign.get("formulas") else "".join(study.results.findings[:1])
    places = {name: own.find(spoken(name)) for name in quantities if spoken(name) in own}
    if not places or quantities[0].rpartition("_")[2] in own:  # "Pressure" may stand for its peak.
        return list(quantities)
    return list(dict.fromkeys([min(places, key=places.__getitem__), *quantities]))


def is_mostly_singular(study: Study, quantity: str) -> bool:
    rows = study.rows(quantity)
    return 2 * sum(row.reference_status == "singular" for row in rows) >= len(rows)


def key_figures(
    study: Study, by_quantity: Mapping[str, Sequence[Figure]], pictures: Sequence[Figure], most: int
) -> list[Figure]:
    """Return the chosen figures: the headline's, the others' from the worst, and then pictures."""
    study, names = study.with_checks, list(by_quantity)
    names[1:] = sorted(names[1:], key=lambda name: _trouble(study, name), reverse=True)
    plots = [figure for name in names for figure in by_quantity[name]]
    # A picture at a further point only repeats the first one of its title.
    titles = [figure.caption.partition(", at ")[0] for figure in pictures]
    views = [pictures[titles.index(title)] for title in dict.fromkeys(titles)]
    wanted = [*_by_need(study, {name: by_quantity[name] for name in names}, views), *views, *plots]
    chosen = list(dict.fromkeys(map(id, wanted)))[:most]
    return [figure for figure in (*plots, *pictures) if id(figure) in chosen]


def _by_need(
    study: Study, by_quantity: Mapping[str, Sequence[Figure]], pictures: Sequence[Figure]
) -> Iterator[Figure]:
    """Yield the headline's figures, then the worst errors and changes of verdict, then the rest."""
    if not by_quantity:
        return
    headline, *others = by_quantity
    troubled = [quantity for quantity in others if _trouble(study, quantity)[0]]

    def first(quantity: str, *kinds: str) -> list[Figure]:
        """Return the quantity's first figure of the first of these kinds that it has."""
        return [f for kind in kinds for f in by_quantity[quantity] if f.kind == kind][:1]

    yield from first(headline, "growth", "curve", "values")
    if not is_mostly_singular(study, headline):
        yield from first(headline, "curve", "values")
    yield from first(headline, "family")
    yield from first(headline, "errors", "difference")
    yield from first(headline, "ratios")
    for quantity in troubled[:2]:
        yield from first(quantity, "growth", "curve", "errors", "values")
    if not first(headline, "family"):
        yield from [f for q in (headline, *troubled) for f in first(q, "changing verdicts")][:1]
    profiles = [figure for figure in pictures if not figure.chart.surfaces]
    yield from sorted(profiles, key=lambda f: (f.chart.to_scale, len(f.chart.series) < 2))[:1]
    yield from [figure for figure in pictures if figure.chart.surfaces][:1]
    for quantity in others:
        errors = ["errors"] * (_trouble(study, quantity)[1] > SLIGHT)
        yield from first(quantity, "growth", "curve", *errors, "ratios", "values", "family")
    yield from first(headline, "difference", "values")
    for quantity in others:
        yield from first(quantity, "difference", "values", "family")


def _trouble(study: Study, quantity: str) -> tuple[int, float]:
    """Rank a quantity by the gravity of its verdicts, and then by its error in tolerances."""
    rows = study.rows(quantity)
    wrong = [row for row in rows if row.verdict == "disagree"]
    grave = any(row.in_range for row in wrong) or any(row.verdict == "singular" for row in rows)
    sure = judged([row for row in rows if row.in_range or not grave])
    size = max((abs(row.error or 0) / (row.tolerance or 1) for row in sure), default=0.0)
    return 2 if grave else int(bool(wrong)), size
