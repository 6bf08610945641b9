"""Rows: each model's answers set beside the reference's."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any

from ..campaign import Campaign, point_key
from ..errors import InputError
from ..formulas.free import FreeFormula
from ..judging.verdict import Answer, Case, Judgement, judge
from ..problem import Formula, Inputs, Model
from ..results.rows import by_model_and_quantity, is_measured
from ..results.schema import CurveRecord, Estimate, Row, UncertaintyParts
from .answers import Evaluation, Request, solver_of
from .session import Session


def all_requests(campaign: Campaign) -> Iterator[Request]:
    problem = campaign.problem
    for model in (campaign.reference, *campaign.models):
        given = problem.quantities_of(model)
        quantities = [name for name in campaign.quantities if name in given]
        stresses = [name for name in given if problem.quantity(name).von_mises]
        watches_yield = model is campaign.reference and not set(stresses) & set(quantities)
        for point in campaign.points:
            extra = stresses[:1] if watches_yield and "yield_strength" in point else []
            yield Request(model, point, quantities + extra)


def all_rows(
    campaign: Campaign, evaluation: Evaluation, curves: list[CurveRecord] | None = None
) -> list[Row]:
    """Return the campaign's rows. With no model under test, the reference gets rows of its own.

    The arrays of each row that is a curve are added to `curves`.
    """
    known = {point_key(point) for point in campaign.points} if campaign.baseline else set()
    rows: list[Row] = []
    for point in campaign.points:
        parameters, baseline = dict(point), _baseline_point(campaign, point, known)
        for model in campaign.models or [campaign.reference]:
            names = campaign.quantities
            rows.extend(_rows(campaign, evaluation, parameters, baseline, model, names, curves))
    return rows


def rows_so_far(campaign: Campaign, evaluation: Evaluation) -> list[Row]:
    """Return the rows of single numbers while solves go on. They have no ratios.

    A formula is evaluated only once, so one that reads a solve waits until its point is solved.
    """
    models = (campaign.reference, *campaign.models)
    formulas = [model for model in models if isinstance(model, Formula)]
    if any(isinstance(formula.evaluate, FreeFormula) for formula in formulas):
        return []
    curves = {name for name in campaign.quantities if campaign.problem.quantity(name).coordinate}
    numbers = [name for name in campaign.quantities if name not in curves]
    waiting = {f.name for f in formulas if f.needs or f.unlike_reference or curves & {*f.curves}}
    rows: list[Row] = []
    for point in campaign.points:
        held = set() if evaluation.is_solved(point) else waiting
        if campaign.reference.name not in held:
            for model in [m for m in campaign.models if m.name not in held] or models[:1]:
                rows.extend(_rows(campaign, evaluation, dict(point), None, model, numbers))
    return rows


class CheckPoints:
    """Judges cases at points outside the campaign's own, and keeps every row.

    Once the reference is solved at a point, the campaign's other formulas are judged there too.
    """

    def __init__(self, campaign: Campaign, session: Session, own_rows: Sequence[Row]) -> None:
        self.rows: list[Row] = []
        self.curves: list[CurveRecord] = []
        self._campaign, self._session, self._own_rows = campaign, session, own_rows
        self._models = {model.name: model for model in campaign.models}
        self._judged: set[tuple[Hashable, str, str]] = set()

    def judge_cases(self, cases: Sequence[Case]) -> list[Row]:
        """Return the rows that are new."""
        campaign, cases = self._campaign, self._new_cases(cases)
        requests = [
            Request(model, case.point, [case.quantity])
            for case in cases
            for model in (campaign.reference, self._models[case.model])
        ]
        solved = Evaluation(campaign, self._session, requests)
        rows = [
            row
            for point, model, quantity in cases
            for row in _rows(
                campaign, solved, dict(point), None, self._models[model], [quantity], self.curves
            )
        ]
        self.rows += rows
        return rows

    @cached_property
    def _own_points(self) -> set[Hashable]:
        return set(map(point_key, self._campaign.points))

    @cached_property
    def _free_pairs(self) -> list[tuple[str, str]]:
        """The (model, quantity) pairs that need no solve and have a sound error in the sweep."""
        pairs = by_model_and_quantity([row for row in self._own_rows if is_measured(row)])
        return [p for p in pairs if not solver_of(self._campaign.problem, self._models[p[0]])]

    def _new_cases(self, cases: Sequence[Case]) -> list[Case]:
        formulas = Evaluation(self._campaign, self._session, ())

        def is_answered(case: Case) -> bool:
            """Measured data have nothing to say at a new point, so it is not solved for them."""
            return all(
                solver_of(self._campaign.problem, model)
                or case.quantity in formulas.answers(model, case.point)
                for model in (self._campaign.reference, self._models[case.model])
            )

        new = []
        for asked in filter(is_answered, cases):
            key = point_key(asked.point)
            for pair in () if key in self._own_points else (asked[1:], *self._free_pairs):
                if (key, *pair) not in self._judged and is_answered(Case(asked.point, *pair)):
                    self._judged.add((key, *pair))
                    new.append(Case(asked.point, *pair))
        return new


def _baseline_point(campaign: Campaign, point: Inputs, known: set[Any]) -> Inputs | None:
    if not campaign.baseline:
        return None
    try:
        baseline = campaign.vary(point, campaign.baseline)
    except InputError:
        return None
    return baseline if point_key(baseline) in known else None


def _rows(
    campaign: Campaign,
    evaluation: Evaluation,
    point: dict[str, Any],
    baseline: Inputs | None,
    model: Model,
    quantities: Sequence[str],
    curves: list[CurveRecord] | None = None,
) -> Iterator[Row]:
    reference = campaign.reference
    ours, theirs = (evaluation.answers(m, point) for m in (model, reference))
    our_base, their_base = (
        evaluation.answers(m, baseline) if baseline else {} for m in (model, reference)
    )
    for name in (name for name in quantities if name in ours and name in theirs):
        tested, truth, quantity = ours[name], theirs[name], campaign.problem.quantity(name)
        sides, tolerance = (
            ((model.name, tested), (reference.name, truth)),
            campaign.tolerances[name],
        )
        worst_error, worst_at, left_out = None, None, ""
        if quantity.coordinate:
            from ..judging.curve_verdict import judge_curves

            found, tested, truth, worst_error, worst_at, left_out = judge_curves(*sides, tolerance)
        else:
            found = judge(*sides, tolerance, quantity.scale(point) if quantity.scale else None)
        if model is reference and quantity.coordinate:
            found, worst_error, worst_at = Judgement(found.verdict, reason=found.reason), None, None
        if model is reference and found.verdict not in ("failed", "singular"):
            found = Judgement("inconclusive", reason="there is no model to compare with it")
        aside = truth.out_of_range and f"{reference.name}: {truth.out_of_range}"
        notes = found.reason, tested.out_of_range, tested.remark, aside, left_out
        row = Row(
            parameters=point,
            model=model.name,
            quantity=name,
            unit=quantity.unit,
            value=tested.estimate.value,
            uncertainty=_finite(tested.estimate.uncertainty),
            status=tested.estimate.status,
            reference_model=reference.name,
            reference=truth.estimate.value,
            reference_uncertainty=_finite(truth.estimate.uncertainty),
            reference_status=truth.estimate.status,
            error=_finite(found.error),
            error_uncertainty=_finite(found.error_uncertainty),
            tolerance=tolerance,
            ratio=_ratio(tested, our_base.get(name)),
            reference_ratio=_ratio(truth, their_base.get(name)),
            verdict=found.verdict,
            in_range=not tested.out_of_range,
            note="; ".join(filter(None, notes)),
            uncertainty_parts=_finite_parts(tested.estimate),
            reference_uncertainty_parts=_finite_parts(truth.estimate),
            worst_error=worst_error,
            worst_at=worst_at,
        )
        if curves is not None and (tested.curve or truth.curve):
            from .curve_records import curve_record

            curves.append(curve_record(row, tested, truth))
        yield row


def _ratio(answer: Answer, baseline: Answer | None) -> float | None:
    if baseline is None or answer.estimate.value is None or not baseline.estimate.value:
        return None
    return _finite(answer.estimate.value / baseline.estimate.value)


def _finite_parts(found: Estimate) -> UncertaintyParts | None:
    return None if _finite(found.uncertainty) is None else found.uncertainty_parts


def _finite(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None
