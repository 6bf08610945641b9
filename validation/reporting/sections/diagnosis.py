"""Where each model holds, how it fails, and what would mend it, in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ...judging.expectations import describe_check
from ...results.rows import is_measured
from ...results.schema import Fit, Row, ValidRange
from ...wording import counted, listed, measured, number, percent, percent_bound, sentence, spoken
from ..study import Key, Study, axis_value, finite, in_order, judged, worst

EXPLAINED = 1 / 3  # A fit that leaves more of the largest error than this has not found its cause.


def valid_ranges(study: Study, model: str, quantity: str) -> list[list[ValidRange]]:
    """The intervals on each line of the sweep."""
    lines: dict[tuple[str, Key], list[ValidRange]] = defaultdict(list)
    for entry in study.results.validity:
        if (entry["model"], entry["quantity"]) == (model, quantity):
            at = entry["at"]
            lines[entry["parameter"], study.key(at, at)].append(entry)
    return list(lines.values())


def validity(study: Study, model: str, quantity: str) -> str:
    """Such as "hertz is within 5 % on centre pressure for angle from 0.9° to 5°"."""
    rows = study.with_checks.groups[model, quantity]
    lines = valid_ranges(study, model, quantity)
    claim = f"within {percent(rows[0].tolerance, 3)} on {spoken(quantity)}"
    if not lines:
        asked = study.results.validity or study.campaign.get("validity")
        never = asked and {row.verdict for row in judged(rows)} == {"disagree"}
        where = "solved" if len(judged(rows)) == len(rows) else "that has a verdict"
        return sentence(f"{study.name(model)} is not {claim} at any point {where}") if never else ""

    def merit(line: list[ValidRange]) -> tuple[bool, int, bool]:
        """A line with a limit, along the finest parameter, and through the focus."""
        at = line[0]["at"]
        on_focus = study.key(at, at) == study.key(study.focus, at)
        return has_limit(line), len(study.swept.get(line[0]["parameter"], ())), on_focus

    # Listed points need not fill the box that their ranges span.
    if study.on_grid and all(row.verdict == "agree" for row in rows):
        each = {line[0]["parameter"]: line for line in sorted(lines, key=merit)}
        spans = listed(f"{spoken(name)} {intervals(study, line)}" for name, line in each.items())
        whole = ", the whole sweep" * all(_spans_sweep(study, line) for line in each.values())
        return sentence(f"{study.name(model)} is {claim} for {spans}{whole}")
    line = max(lines, key=merit)
    at = line[0]["at"]
    span = f"{spoken(line[0]['parameter'])} {intervals(study, line)}{study.at(at, at)}"
    if unsure := _unsure_within(study, rows, line):
        span += f", though the error bar passes the tolerance at {counted(unsure, 'point')} there"
    return sentence(f"{study.name(model)} is {claim} for {span}")


def limits(study: Study) -> list[str]:
    """Give the range of validity of each model and quantity whose error passes the tolerance."""
    limited = (pair for pair in study.groups if any(map(has_limit, valid_ranges(study, *pair))))
    return [validity(study, *pair) for pair in limited]


def _unsure_within(study: Study, rows: Sequence[Row], line: Sequence[ValidRange]) -> int:
    """Count the inconclusive points of a line that the uncertainty of no end accounts for."""
    name, at = line[0]["parameter"], line[0]["at"]
    cores = [
        (e["low"] + (e["low_uncertainty"] or 0), e["high"] - (e["high_uncertainty"] or 0))
        for e in line
    ]
    return sum(
        any(low <= row.parameters[name] <= high for low, high in cores)
        for row in rows
        if row.verdict == "inconclusive"
        and finite(row.parameters.get(name))
        and study.key(row.parameters, at) == study.key(at, at)
    )


def _spans_sweep(study: Study, line: Sequence[ValidRange]) -> bool:
    values = in_order(map(axis_value, study.campaign["swept"][line[0]["parameter"]]))
    return [(entry["low"], entry["high"]) for entry in line] == [(values[0], values[-1])]


def has_limit(line: Sequence[ValidRange]) -> bool:
    return any((e["low_uncertainty"], e["high_uncertainty"]) != (None, None) for e in line)


def intervals(study: Study, line: Sequence[ValidRange]) -> str:
    def end(name: str, value: float, bar: float | None) -> str:
        return study.estimate(name, value, bar) if bar else study.amount(name, value)

    def interval(entry: ValidRange) -> str:
        low = end(entry["parameter"], entry["low"], entry["low_uncertainty"])
        high = end(entry["parameter"], entry["high"], entry["high_uncertainty"])
        return f"of {low}" if entry["low"] == entry["high"] else f"from {low} to {high}"

    return listed(map(interval, line))


def needed_fits(study: Study) -> list[Fit]:
    """Return the fits of free constants, and of models whose error is clear of its error bar."""

    def amiss(row: Row) -> bool:
        clear = abs(row.error or 0) > 2 * (row.error_uncertainty or 0)
        return row.verdict == "disagree" or (row.verdict != "agree" and clear)

    fits = study.results.fits
    return [f for f in fits if "constants" in f or any(map(amiss, _fitted_rows(study, f)))]


def _fitted_rows(study: Study, fit: Fit) -> list[Row]:
    pair = fit["model"], fit["quantity"]
    checks = [row for row in study.results.check_rows if (row.model, row.quantity) == pair]
    return list(filter(is_measured, [*study.of_the_sweep(study.groups.get(pair, ())), *checks]))


def diagnosis(study: Study, fit: Fit) -> str:
    """Whether the error is a constant factor or a wrong exponent, or neither."""
    if "constants" in fit:
        return _free_constants(study, fit)
    model, quantity = study.name(fit["model"]), spoken(fit["quantity"])
    left, sure = percent_bound(fit["worst_error"]), fit.get("sure_error", fit["worst_error"])
    largest = worst(_fitted_rows(study, fit))
    if not fit["holds"] and sure <= largest.tolerance and "sure_error" in fit:
        return (
            f"The error bars are too wide to tell whether a power law mends {model} on "
            f"{quantity}: with them, the fit leaves up to {left}."
        )
    if not fit["holds"]:
        return f"No power law mends {model} on {quantity}: the least-squares fit leaves {left}."
    powers = (f"{name}^{number(power, 6)}" for name, power in fit["exponents"].items())
    factor = " × ".join([number(fit["factor"]), *powers])
    if not fit["checked_points"]:
        return (
            f"There are too few points to tell why {model} is off on {quantity}. "
            f"Multiplying it by {factor} fits them, but may fit no other."
        )
    if sure > EXPLAINED * abs(largest.error or 0):
        law = "power law" if fit["exponents"] else "constant factor"
        cause = f"A {law} explains only part of the error of {model} on {quantity}"
    elif fit["exponents"]:
        cause = f"{model} has the wrong exponent for {quantity}{_growth(study, fit)}"
    else:
        cause = f"{model} is off by a constant factor on {quantity}"
    return (
        f"{sentence(cause)} Multiplied by {factor}, it is within {left}"
        f"{_fitted_range(study, fit)}, checked at {counted(fit['checked_points'], 'point')} "
        "left out of the fit."
    )


def _free_constants(study: Study, fit: Fit) -> str:
    values = listed(
        f"{name} = {measured(found['value'], found['uncertainty'])}"
        + " (not settled by the points)" * (found["uncertainty"] is None)
        for name, found in fit["constants"].items()
    )
    start = f"The fit of {study.name(fit['model'])} gives {values}."
    quantity, left = spoken(fit["quantity"]), percent_bound(fit["worst_error"])
    if not fit["checked_points"]:
        return f"{start} No point outside the fit could test it on {quantity}."
    checked = f"checked at {counted(fit['checked_points'], 'point')} left out of the fit"
    if not fit["holds"]:
        return f"{start} Even so it leaves up to {left} on {quantity}, error bars included."
    return f"{start} It is then within {left} on {quantity}{_fitted_range(study, fit)}, {checked}."


def _fitted_range(study: Study, fit: Fit) -> str:
    if not fit.get("covers_range", study.on_grid):
        return " at the points that have a sound error"
    spans = [
        f"{spoken(name)} from {study.amount(name, low)} to {study.amount(name, high)}"
        for name, (low, high) in fit.get("range", {}).items()
    ]
    return f" for {listed(spans)}" if spans else ""


def _growth(study: Study, fit: Fit) -> str:
    found, claimed = fit["reference_exponents"], fit["model_exponents"]
    names = [name for name in fit["exponents"] if name in found or name in claimed]
    if not names:
        return ""

    def law(powers: Mapping[str, float]) -> str:
        return " × ".join(f"{name}^{round(powers.get(name, 0), 2) + 0.0:.2f}" for name in names)

    verb = "grows" if all(found.get(name, 0) > 0 for name in names) else "varies"
    reference, model = study.name(study.reference), study.name(fit["model"])
    return f": {reference} {verb} as {law(found)}, {model} as {law(claimed)}"


def correction(fit: Fit) -> str:
    """The mended formula, ready to paste, or "" where there is none."""
    expression = fit["holds"] and fit["expression"]
    return f"{fit['quantity']} = {expression}" if expression else ""


def expectations(study: Study) -> Iterator[str]:
    entries = study.results.expectations
    for entry in entries:
        if not entry["met"]:
            yield sentence(f"An expectation is not met. {describe_check(entry)}")
    if entries and all(entry["met"] for entry in entries):
        yield "Every expectation is met."
