"""The formulas that a search found: in words, as a list to paste from, and collapsed on a curve."""

from __future__ import annotations

from collections.abc import Iterator

from ...results.rows import is_measured
from ...results.schema import Discovery
from ...wording import counted, error_range, listed, percent, percent_bound, sentence, spoken
from ..charts.chart import Axis, Chart, Point, Series
from ..document import Block, Figure, Gallery, Paragraph
from ..study import Study, finite

_LONGEST_LABEL = 46  # letters that fit along an axis


def chosen(study: Study) -> Discovery | None:
    """The simplest formula that holds, or else the nearest."""
    found = study.results.discoveries
    return next((entry for entry in found if entry["holds"]), found[-1] if found else None)


def search_findings(study: Study) -> list[str]:
    """What a search came to. A campaign with no search has nothing here."""
    if "discover" not in study.campaign:
        return []
    search, best = study.campaign["discover"], chosen(study)
    name = spoken(search["quantity"])
    tolerance = percent(study.campaign["tolerance"][search["quantity"]], 3)
    if best is None:
        cause = search["obstacle"] or "no shape that was tried explains how it varies"
        return [sentence(f"No formula was found for {name}: {cause}"), *_gaps(study)]
    size, error = counted(best["constants"], "constant"), percent_bound(best["worst_error"])
    checked = f"checked at {counted(best['checked_points'], 'point')} outside the fit"
    if best["holds"]:
        lead = f"A formula of {size} gives {name} within {error}, {checked}{_corners(study)}."
    elif best["worst_error"] <= study.campaign["tolerance"][search["quantity"]]:
        lead = f"No formula holds for {name}, as the reference is singular or unsound too often."
    else:
        lead = (
            f"No formula was found that gives {name} within {tolerance}. "
            f"The nearest, of {size}, may be {error} off, {checked}."
        )
    return [lead, *_bars(study, best), _scope(study, best), *_base(study), *_gaps(study)]


def _bars(study: Study, entry: Discovery) -> Iterator[str]:
    """Say so where no formula could have held, however good."""
    rows = study.with_checks.rows(entry["quantity"], entry["model"])
    bars = [row.error_uncertainty or 0.0 for row in rows if is_measured(row)]
    if max(bars, default=0.0) > study.campaign["tolerance"][entry["quantity"]]:
        yield (
            f"The reference's own error bars reach {percent_bound(max(bars))}, and count against "
            "the tolerance. Allow more, or make the reference more exact."
        )


def _corners(study: Study) -> str:
    search = study.campaign["discover"]
    checked, corners = search["corners_checked"], search["corners"]
    if not checked:
        return ""
    if checked == corners:
        return f", with {'both ends' if corners == 2 else f'all {corners} corners'} among them"
    return f", with {checked} of the {corners:,} corners among them"


def _scope(study: Study, entry: Discovery) -> str:
    spans = listed(_span(study, name, *ends) for name, ends in entry["range"].items())
    where = "" if study.campaign["discover"]["corners"] else "the given points, which span "
    if derived := study.campaign.get("derived"):
        spans += f", with {listed(f'{name} = {text}' for name, text in derived.items())}"
    return (
        f"The errors stated are for {where}{spans}. Every other input was held fixed, and a "
        "formula is untested for other values of it, whether it names that input or not."
    )


def _span(study: Study, name: str, low: float, high: float) -> str:
    ends = " to ".join(dict.fromkeys(study.amount(name, end) for end in (low, high)))
    words = (study.amount(name, v) for v in study.campaign["swept"].get(name, ()) if not finite(v))
    return " or ".join([f"{spoken(name)} {'from ' * (low != high)}{ends}", *words])


def _base(study: Study) -> Iterator[str]:
    search = study.campaign["discover"]
    for model in study.models:
        if all(entry["model"] != model for entry in study.results.discoveries):
            rows = study.with_checks.rows(search["quantity"], model)
            errors = [r.error for r in rows if r.error is not None and r.reference_status == "ok"]
            if errors:
                yield sentence(f"On its own, {model} is {error_range(errors)}")


def _gaps(study: Study) -> Iterator[str]:
    """Say where the ranges hold points that no formula was tested at."""
    for unsound in study.campaign["discover"]["passed_over"]:
        yield (
            f"The reference is {unsound['state']} at {counted(unsound['points'], 'point')}, "
            f"as at {unsound['example']}. Nothing is claimed there."
        )
    if study.campaign["discover"]["refused"]:
        yield "The problem refuses some points in these ranges, and nothing is claimed for them."


def _heading(entry: Discovery) -> str:
    verdict = "holds" if entry["holds"] else "does not hold"
    size, error = counted(entry["constants"], "constant"), percent_bound(entry["worst_error"])
    return f"{entry['model']}: {size}, within {error}, {verdict}"


def discovery_lines(study: Study) -> list[str]:
    """For the terminal, with each formula whole on its line."""
    lines = []
    for entry in study.results.discoveries:
        lines += ["", _heading(entry), f"    {entry['quantity']} = {entry['expression']}"]
    return lines


def discovery_blocks(study: Study) -> list[Block]:
    blocks: list[Block] = []
    for entry in study.results.discoveries:
        blocks.append(Paragraph(_heading(entry), "heading"))
        blocks.append(Paragraph(f"{entry['quantity']} = {entry['expression']}", "code"))
    if not blocks:
        return []
    note = (
        "They run from the simplest to the most exact, and take mm, N, MPa and rad. A stated error "
        "is the largest at any solved point plus its error bar, with a margin for the gaps between "
        "points. Exponents that are simple fractions are not counted as constants."
    )
    figures = collapse_figures(study)
    return [*blocks, Paragraph(note, "note"), *([Gallery(figures)] if figures else [])]


def collapse_figures(study: Study) -> list[Figure]:
    """Draw the chosen formula, and the most exact one."""
    if not (best := chosen(study)):
        return []
    last = study.results.discoveries[-1]
    shown = [best] if best is last else [best, last]
    return [_collapse(study, entry) for entry in shown if "collapse" in entry]


def _collapse(study: Study, entry: Discovery) -> Figure:
    data, reference = entry["collapse"], study.name(study.reference)
    keys = (data["x"], data["y"], data["uncertainty"], data["fitted"], data["formula"])
    points = sorted(row for row in zip(*keys, strict=True) if all(map(finite, row)))
    series = [
        Series(
            reference,
            [Point(x, y, bar or None, hollow=not fitted) for x, y, bar, fitted, _ in points],
            line=False,
        ),
        Series(
            entry["model"],
            [Point(x, formula) for x, *_, formula in points],
            study.style(entry["model"]),
            markers=False,
        ),
    ]
    names = {"X": data["x_axis"], "Y": data["y_axis"]}
    x, y = (text if len(text) <= _LONGEST_LABEL else name for name, text in names.items())
    caption = (
        f"The points of {reference} about the one curve of {entry['model']}, as Y = {names['Y']} "
        f"against the group X = {names['X']}."
    )
    return Figure(caption, Chart(Axis(x), Axis(y), series, hollow="outside the fit"))
