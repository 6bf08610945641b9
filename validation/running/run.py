"""From a campaign to its results."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..campaign import Campaign, Printed, point_key
from ..describe import describe_problem
from ..equations.records import campaign_equations
from ..files.given_paths import map_text
from ..judging.expectations import check_expectations, held_to_account, worst_points
from ..judging.fit import check_cases, fit_corrections
from ..judging.validity import find_validity
from ..problem import Problem
from ..results.schema import CurveRecord, Fit, PrintedRecord, Row, StoredResults, ValidRange
from ..results.write import as_json_data
from .answers import Evaluation, open_session
from .cautions import point_warnings
from .details import MOST_DRAWN, point_details, spread_points, stored_drawing, troubled_points
from .free_constants import ConstantsFit, fit_free_constants, with_free_fits
from .landmarks import find_landmarks
from .rows import CheckPoints, all_requests, all_rows, rows_so_far
from .session import Options, Session


def run_campaign(campaign: Campaign, options: Options) -> StoredResults:
    with open_session(campaign, options) as session:
        evaluation = Evaluation(campaign, session, ())
        session.rows_so_far = partial(rows_so_far, campaign, evaluation)
        evaluation.add(all_requests(campaign), spread_points(campaign, MOST_DRAWN))
        evaluation.raise_if_all_refused()
        campaign, constants = fit_free_constants(campaign, evaluation)
        curves: list[CurveRecord] = []
        rows = all_rows(campaign, evaluation, curves)
        checks = CheckPoints(campaign, session, rows)
        validity, fits = _ranges_and_fits(campaign, rows, checks, constants)
        results = gather(campaign, evaluation, session, rows, checks.rows)
    curves += checks.curves
    return finished(campaign, replace(results, validity=validity, fits=fits, curves=curves))


def gather(
    campaign: Campaign,
    evaluation: Evaluation,
    session: Session,
    rows: list[Row],
    check_rows: list[Row],
) -> StoredResults:
    """Return the rows with their details and warnings. Pictures may take further solves."""
    drawn = spread_points(campaign, MOST_DRAWN)
    troubled = troubled_points(rows, drawn)
    evaluation.draw([*drawn, *troubled])
    shown = {point_key(point): point for point in (*spread_points(campaign), *troubled)}
    pictured = set(map(point_key, (*drawn, *troubled)))
    details = [
        point_details(campaign, evaluation, at, key in pictured) for key, at in shown.items()
    ]
    warnings = [*campaign.warnings, *point_warnings(campaign, evaluation)]
    warnings += [warning for _, failures in details for warning in failures]
    if campaign.baseline and all(row.ratio is row.reference_ratio is None for row in rows):
        warnings.append("there are no ratios, as each value at the baseline is zero or missing.")
    drawing, failures = stored_drawing(campaign, session)
    return StoredResults(
        drawing=drawing,
        campaign=as_json_data(campaign.understood, keep_infinity=True),
        problem=describe_problem(campaign.problem, (campaign.reference, *campaign.models)),
        versions=session.versions,
        rows=rows,
        check_rows=check_rows,
        details=[entry for entry, _ in details],
        worst=worst_points(rows),
        printed=[_printed(campaign, evaluation, number) for number in campaign.printed],
        expectations=check_expectations(campaign.expect, held_to_account(rows, check_rows)),
        warnings=list(dict.fromkeys([*warnings, *failures])),
        equations=campaign_equations(campaign),
        landmarks=find_landmarks(campaign),
    )


def finished(campaign: Campaign, results: StoredResults) -> StoredResults:
    """Add the problem's own findings, and write each path as the user gave it."""
    return _with_given_paths(_with_findings(campaign.problem, results), campaign)


def _ranges_and_fits(
    campaign: Campaign, rows: list[Row], checks: CheckPoints, constants: Mapping[str, ConstantsFit]
) -> tuple[list[ValidRange], list[Fit]]:
    """Find ranges of validity and fits on the sweep, and test them on all other solved points."""
    if not campaign.models or not (campaign.validity or campaign.fit or constants):
        return [], []
    keys = set(map(point_key, campaign.laid_out))
    sweep: list[Row] = []
    aside: list[Row] = []
    for row in rows:
        (sweep if point_key(row.parameters) in keys else aside).append(row)
    fitted = [row for row in sweep if campaign.fit or row.model in constants]
    checks.judge_cases(check_cases(campaign, fitted, constants))
    validity = []
    if campaign.validity:
        validity = find_validity(campaign, sweep, [*aside, *checks.rows], checks.judge_cases)
    further = [*aside, *checks.rows]
    fits = fit_corrections(campaign, fitted, further) if fitted else []
    return validity, with_free_fits(campaign, fits, constants, sweep, checks.rows)


def _with_findings(problem: Problem, results: StoredResults) -> StoredResults:
    rows = [*results.rows, *results.check_rows]
    try:
        findings = list(problem.findings(rows)) if problem.findings else []
    except Exception as error:  # a sentence is not worth a campaign's rows
        warning = f"the problem's own findings are left out: {type(error).__name__}: {error}"
        return replace(results, warnings=[*results.warnings, warning])
    return replace(results, findings=findings)


def _printed(campaign: Campaign, evaluation: Evaluation, number: Printed) -> PrintedRecord:
    """A paper's number, beside what its formula and the reference give."""
    model = next(m for m in (campaign.reference, *campaign.models) if m.name == number.model)
    own = evaluation.answers(model, number.point).get(number.quantity)
    truth = evaluation.answers(campaign.reference, number.point).get(number.quantity)
    return {
        "parameters": dict(number.point),
        "quantity": number.quantity,
        "unit": campaign.problem.quantity(number.quantity).unit,
        "printed": number.value,
        "model": number.model,
        "value": own.estimate.value if own else None,
        "reference": truth.estimate.value if truth else None,
        "reference_uncertainty": truth.estimate.uncertainty if truth else None,
        "reference_status": truth.estimate.status if truth else "unresolved",
        "source": number.source,
        "misprint": number.misprint,
    }


def _with_given_paths(results: StoredResults, campaign: Campaign) -> StoredResults:
    change = campaign.path_speller()
    has_files = any(p.kind == "file" for p in campaign.problem.parameters)
    # Rows are many, and most hold no path.
    rows = [map_text(row, change) if has_files or row.note else row for row in results.rows]
    return replace(map_text(replace(results, rows=[]), change), rows=rows)
