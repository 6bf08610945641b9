"""What the rows say of one model, as sentences that lack only their subject."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ...results.schema import Row
from ...wording import error_range, listed, percent, spoken
from ..study import Key, Study, judged, worst
from .landmarks import in_place

MOST_DETAILED = 2  # quantities that get a sentence each; the verdict table has the rest
MOST_NAMED = 3

Rows = Sequence[Row]
"""One model's rows of one quantity."""


def claims(study: Study, model: str) -> Iterator[str]:
    """A model is judged where its assumptions hold, and then briefly where they do not."""
    groups = [study.groups[model, quantity] for quantity in study.quantities_of(model)]
    outside = [row for group in groups for row in group if not row.in_range]
    inside = [rows for group in groups if (rows := [row for row in group if row.in_range])]
    scope = ""
    if judged(outside) and any(map(judged, inside)):
        groups, scope = inside, " inside its stated range"
    elif judged(outside):
        scope = " outside its stated range"

    for number, claim in enumerate(_verdicts(study, [g for g in groups if judged(g)], scope)):
        yield claim if number == 0 or "the one point" in claim else claim.replace(scope, "")
    if unsure := [g for g in groups if not judged(g) and _count(g, "inconclusive")]:
        notes = Counter(r.note for group in unsure for r in group if r.verdict == "inconclusive")
        reason = notes.most_common(1)[0][0].removeprefix(f"{model}: ")
        yield f"gets no verdict on {_names(unsure)}" + (f": {reason}" if reason else "")
    for verdict in ("agree", "disagree"):
        if zero := [group for group in groups if not judged(group) and _count(group, verdict)]:
            yield f"{verdict}s on {_names(zero)}, for which the reference is zero"
    if groups is inside:
        yield from _beyond_range(study, [row for group in inside for row in group], outside)


def share(study: Study, some: int, total: int) -> str:
    """Such as " at 20 of 24 points"."""
    if some < total:
        return f" at {some:,} of {total:,} points"
    if total >= len(study.numbers):
        return " at every point" if total > 1 else ""
    return {1: " at the one point", 2: " at both points"}.get(total, f" at all {total:,} points")


def _verdicts(study: Study, groups: Sequence[Rows], scope: str) -> Iterator[str]:
    """Describe the campaign's first quantity, and then the others by falling error."""
    right = [group for group in groups if not _count(judged(group), "disagree")]
    wrong = sorted(
        (group for group in groups if _count(judged(group), "disagree")),
        key=lambda g: (g is not groups[0], -abs(worst(judged(g)).error or 0)),
    )
    said = [_disagreement(study, group, scope) for group in wrong[:MOST_DETAILED]]
    if len(said) > 1 and _wrong_points(study, wrong[0]) == _wrong_points(study, wrong[1]):
        said[:2] = [f"{said[0]}, and {_size(study, wrong[1])}"]
    if rest := wrong[MOST_DETAILED:]:
        said.append(f"also disagrees on {_names(rest, 'more ')}")
    partly = [group for group in right if _count(group, "singular")]
    right = [group for group in right if not _count(group, "singular")]
    clear = all(_count(group, "agree") == len(group) for group in right)
    if clear and right and wrong and wrong[0] is not groups[0]:
        limit = f"{study.name(study.reference)} within {_limit(right)}"
        names = f"{len(right)} of {len(groups)} quantities" if right[MOST_NAMED:] else _names(right)
        said[0] = f"agrees with {limit} on {names}{scope}, but {said[0].replace(scope, '')}"
    elif right:
        said.append(_agreement(study, right, "" if wrong else scope))
    yield from said
    for group in partly:
        where = share(study, len(judged(group)), len(group))
        yield f"agrees on {_names([group])} only where that is finite,{where}"


def _disagreement(study: Study, rows: Rows, scope: str) -> str:
    wrong = [row for row in judged(rows) if row.verdict == "disagree"]
    where = share(study, len(wrong), len(rows)) + scope
    if len(wrong) < len(rows) and study.on_grid:
        where += extent(study, rows, wrong)
    elif study.campaign["layout"] == "sample":
        where += f" (worst at {study.place(worst(wrong).parameters)})"
    if at_zero := _count(rows, "disagree") - len(wrong):
        where += f" (and wrong at {at_zero:,} where the reference is zero)"
    if (unsure := _count(rows, "inconclusive")) > len(rows) / 10:
        where += f" (inconclusive at {unsure:,})"
    return f"is {_size(study, rows)}{where}".replace(") (", "; ")


def _size(study: Study, rows: Rows) -> str:
    errors = [row.error or 0 for row in judged(rows) if row.verdict == "disagree"]
    curve = bool(study.coordinate(rows[0].quantity))
    return f"{error_range(errors, curve)} on {_judged_name(study, rows[0].quantity)}"


def _judged_name(study: Study, quantity: str) -> str:
    scale = study.scale(quantity)
    return spoken(quantity) + (f" (judged on {scale})" if scale else "")


def _wrong_points(study: Study, rows: Rows) -> set[Key]:
    return {study.key(row.parameters) for row in rows if row.verdict == "disagree"}


def extent(study: Study, rows: Rows, wrong: Rows) -> str:
    """Give the range of a parameter that alone tells some rows apart, or else a lone point."""
    for name in study.axes:
        found = {study.key(row.parameters, [name])[0] for row in wrong}
        if sum(study.key(row.parameters, [name])[0] in found for row in rows) > len(wrong):
            continue
        values = in_place(study, name)
        places = [place for place, value in enumerate(values) if value in found]
        if len(places) <= 2:
            return f" ({spoken(name)} {listed(study.amount(name, values[p]) for p in places)})"
        if places[-1] - places[0] < len(places) and not isinstance(values[places[-1]], str):
            first, last = (study.amount(name, values[places[end]]) for end in (0, -1))
            return f" ({spoken(name)} {first} to {last})"
    points = {study.key(row.parameters) for row in wrong}
    is_short = len(points) == 1 and 0 < len(study.swept) <= MOST_NAMED
    return f" ({study.place(wrong[0].parameters)})" if is_short else ""


def _agreement(study: Study, groups: Sequence[Rows], scope: str) -> str:
    rows = [row for group in groups for row in group]
    sure = judged(rows)
    names = _names(groups, f"of {len(study.quantities)} ")
    if groups[MOST_NAMED:] and len(groups) == len(study.quantities):
        names = f"all {len(groups)} quantities"
    agreeing = _count(rows, "agree")  # Where both sides are zero there is no error, yet they agree.
    if agreeing == len(rows) or len(groups) == 1:
        where = share(study, _count(groups[0], "agree"), len(groups[0]))
    else:
        where = f" in {agreeing:,} of {len(rows):,} comparisons"
    largest = worst(sure)
    kind = "RMS error" if study.coordinate(largest.quantity) else "error"
    remark = f"{'largest ' * (len(sure) > 1)}{kind} {percent(abs(largest.error or 0))}"
    if study.campaign["layout"] == "sample":
        remark += f", at {study.place(largest.parameters)}"
    if scaled := [group for group in groups if study.scale(group[0].quantity)]:
        scale = study.scale(scaled[0][0].quantity) if len(scaled) == 1 else "their own scales"
        remark += f"; {_names(scaled) + ' ' if len(groups) > 1 else ''}judged on {scale}"
    if others := sorted({row.verdict for row in rows} - {"agree"}):
        remark += f"; the rest {listed(others)}"
        unsure = [abs(row.error or 0) for row in rows if row.verdict == "inconclusive"]
        if max(unsure, default=0) > max(abs(largest.error or 0), largest.tolerance):
            remark += f", with errors of up to {percent(max(unsure))}"
    limit = f"{study.name(study.reference)} within {_limit(groups)}"
    return f"agrees with {limit} on {names}{where}{scope} ({remark})"


def _beyond_range(study: Study, inside: Sequence[Row], outside: Sequence[Row]) -> Iterator[str]:
    """State the error outside the model's range, if it is larger than inside."""
    largest = worst(judged([*inside, *outside]))
    wrong = [row for row in judged(outside) if row.verdict == "disagree"]
    if wrong and not largest.in_range:
        row = worst(wrong)
        size = f"up to {error_range([row.error or 0])}"
        if study.coordinate(row.quantity):
            size = f"off by up to {percent(row.error or 0)} RMS"
        yield f"is {size} outside its stated range, on {_judged_name(study, row.quantity)}"


def _count(rows: Sequence[Row], verdict: str) -> int:
    return sum(row.verdict == verdict for row in rows)


def _limit(groups: Sequence[Rows]) -> str:
    tolerances = {group[0].tolerance for group in groups}
    return percent(tolerances.pop(), 3) if len(tolerances) == 1 else "tolerance"


def _names(groups: Sequence[Rows], kind: str = "") -> str:
    if len(groups) > MOST_NAMED + 1:
        return f"{len(groups)} {kind}quantities"
    return listed(spoken(group[0].quantity) for group in groups)
