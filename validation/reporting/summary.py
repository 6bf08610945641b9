"""The findings, briefly, for the terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..results.schema import Row, StoredResults
from ..wording import counted, printable
from .charts.chart import Value
from .sections import diagnosis
from .sections.curves import shape_notes, unfitted
from .sections.discoveries import discovery_lines, search_findings
from .sections.findings import findings
from .study import Study, finite

MOST_REMARKS = 3  # on validity, and on fits
MOST_WORDS = 6  # values of one parameter


def summary(results: StoredResults) -> str:
    """Lines are left whole, so that they can be searched and an expression can be pasted."""
    study = Study(results)
    lines = [results.campaign["title"] or results.campaign["name"], ""]
    lines += [f"- {finding}" for finding in search_findings(study) or findings(study)]
    lines += discovery_lines(study)
    found = (pair for pair in study.groups if diagnosis.valid_ranges(study, *pair))
    ranges = diagnosis.limits(study) or [diagnosis.validity(study, *pair) for pair in found]
    lines += [f"- {text}" for text in ranges[:MOST_REMARKS]]
    fits = diagnosis.needed_fits(study)
    for fit in fits[:MOST_REMARKS]:
        lines.append(f"- {diagnosis.diagnosis(study, fit)}")
        if correction := diagnosis.correction(fit):
            lines.append(f"    {correction}")
    lines += [f"- {text}" for text in (*list(shape_notes(study))[:MOST_REMARKS], *unfitted(study))]
    if max(len(ranges), len(fits)) > MOST_REMARKS:
        lines.append("- The report has further ranges and fits.")
    lines += [f"- {text}" for text in diagnosis.expectations(study)]
    lines += [
        "",
        _inputs(study.with_checks if "discover" in study.campaign else study),
        _tally(study),
    ]
    return "\n".join(map(printable, lines))


def _inputs(study: Study) -> str:
    """Every value, marking those that the user did not give and those that do not count."""
    origins = study.campaign["filled_in"]
    texts = []
    for name, values in study.inputs.items():
        origin = f" ({origins[name]})" if name in origins and len(values) == 1 else ""
        origin = " (unused)" if name in study.campaign.get("unused", ()) else origin
        texts.append(f"{name} = {_span(study, name, values)}{origin}")
    return f"Inputs: {', '.join(texts)}"


def _span(study: Study, name: str, values: Sequence[Value]) -> str:
    """The numbers as a range, and then each word, as words have no order."""
    if len(values) == 1:
        return study.amount(name, values[0], 7)
    numbers = [study.amount(name, value) for value in values if finite(value)]
    words = [study.amount(name, value) for value in values if not finite(value)]
    ends = " to ".join(dict.fromkeys(numbers[:1] + numbers[-1:]))
    if len(words) > MOST_WORDS:
        words = [counted(len(words), "value")]
    return " or ".join(filter(None, [ends, *words]))


def _tally(study: Study) -> str:
    points = counted(len(study.numbers), "point")
    if not study.models:
        return f"{points} solved by {study.reference}."
    reference = study.given(study.reference) or study.reference
    text = f"{points} against {reference}{_verdicts(study.results.rows, len(study.numbers))}"
    if checks := study.check_points:
        text += f" {counted(checks, 'check point')}{_verdicts(study.results.check_rows, checks)}"
    return text


def _verdicts(rows: Sequence[Row], points: int) -> str:
    verdicts = Counter(row.verdict for row in rows).most_common()
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in verdicts)
    comparisons = f", in {len(rows):,} comparisons" if len(rows) > points else ""
    return f"{comparisons}: {counts}."
