"""Any model's answers at any points: solvers are refined by a session, and formulas run here."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ...fem.solution import Trace
from ..campaign import Campaign, point_key
from ..errors import InputError
from ..judging.verdict import Answer
from ..problem import Formula, Inputs, Model, Problem, Solver
from ..results.pictures import plain_pictures
from ..results.schema import Estimate
from .combining import parts_of, with_combined
from .refinement import Refinement
from .session import Options, Session
from .solving import describe_error


class Request(NamedTuple):
    model: Model
    point: Inputs
    quantities: Sequence[str]


def open_session(campaign: Campaign, options: Options) -> Session:
    models = [campaign.reference, *campaign.models]
    models += filter(None, (_guide(campaign, name) for name in campaign.quantities))
    solvers = (solver_of(campaign.problem, model) for model in models)
    session = Session(campaign.problem, campaign.problem_source, filter(None, solvers), options)
    session.points = campaign.search.budget if campaign.search else len(campaign.points)
    return session


def solver_of(problem: Problem, model: Model) -> Solver | None:
    """The solver that a model is, or that feeds it."""
    if isinstance(model, Formula) and model.needs:
        model = problem.model(model.needs)
    return model if isinstance(model, Solver) else None


def _guide(campaign: Campaign, quantity: str) -> Solver | None:
    """Return the solver that says where a curve runs, if the reference is a formula and cannot."""
    problem, reference = campaign.problem, campaign.reference
    if not isinstance(reference, Formula) or quantity not in reference.curves:
        return None
    solvers = (problem.model(problem.reference), *problem.models)
    return next(
        (m for m in solvers if isinstance(m, Solver) and quantity in problem.quantities_of(m)), None
    )


class Evaluation:
    """Solves all that is requested, together, so that the points share workers and meshes."""

    def __init__(
        self,
        campaign: Campaign,
        session: Session,
        requests: Iterable[Request],
        drawn: Iterable[Inputs] = (),
    ) -> None:
        self._campaign, self._problem, self._session = campaign, campaign.problem, session
        self._refinements: dict[tuple[str, Hashable], Refinement] = {}
        self._formulas: dict[tuple[str, Hashable], dict[str, Answer]] = {}
        self.add(requests, drawn)

    def add(self, requests: Iterable[Request], drawn: Iterable[Inputs] = ()) -> None:
        """Solve further points. Nothing more can be asked of one that is solved already."""
        campaign = self._campaign
        for model, point, quantities in requests:
            if solver := solver_of(self._problem, model):
                self._request(solver, point, quantities if solver is model else None)
            for name in quantities if model is campaign.reference else ():
                if guide := _guide(campaign, name):
                    self._request(guide, point, [name])
        self._want_pictures(drawn)
        self._session.refine(self._refinements.values())

    def answers(self, model: Model, point: Inputs) -> dict[str, Answer]:
        """By quantity. A formula may leave out those that it has nothing to say on."""
        return with_combined(self._problem, point, self._own_answers(model, point))

    def _own_answers(self, model: Model, point: Inputs) -> dict[str, Answer]:
        key = model.name, point_key(point)
        if isinstance(model, Solver):
            found = self._refinements[key].answers
            return (
                {q: _as_given(a, model.given) for q, a in found.items()} if model.given else found
            )
        if key not in self._formulas:
            self._formulas[key] = self._evaluate(model, point)
        return self._formulas[key]

    def outputs(self, model: Model, point: Inputs) -> dict[str, list[float]]:
        """A solver's further results at a point. There are none where it was not solved."""
        refinement = self._refinements.get((model.name, point_key(point)))
        return refinement.outputs if refinement else {}

    def levels_solved(self, model: Model, point: Inputs) -> int:
        refinement = self._refinements.get((model.name, point_key(point)))
        return refinement.solved if refinement else 0

    def is_solved(self, point: Inputs) -> bool:
        """Whether no solver has a level left to solve at this point."""
        keys = ((model.name, point_key(point)) for model in self._problem.models)
        return not any(self._refinements[k].next_job() for k in keys if k in self._refinements)

    def draw(self, points: Iterable[Inputs]) -> None:
        """Make the pictures of further points, which may cost a solve each."""
        self._session.refine(self._want_pictures(points))

    def pictures(self, model: Model, point: Inputs) -> tuple[list[dict[str, Any]], str]:
        """The model's pictures of a drawn point, and the error if it could not make them."""
        if isinstance(model, Solver):
            refinement = self._refinements[model.name, point_key(point)]
            return refinement.pictures or [], refinement.picture_failure
        valued = any(a.estimate.value is not None for a in self.answers(model, point).values())
        if not model.pictures or not valued:
            return [], ""
        try:
            return plain_pictures(model.pictures(self._inputs(model, point))), ""
        except Exception as error:
            return [], describe_error(error)

    def raise_if_all_refused(self) -> None:
        """What a solver refuses at every point is bad input, not a failed solve."""
        refused: dict[str, list[str]] = {}
        for (name, _), refinement in self._refinements.items():
            cause, message = refinement.stop or ("", "")
            refused.setdefault(name, []).append(message if cause == "refused" else "")
        for messages in refused.values():
            if all(messages):
                raise InputError(messages[0])

    def _request(self, solver: Solver, point: Inputs, quantities: Collection[str] | None) -> None:
        """Ask a solver for quantities at a point, or with None for its outputs."""
        key = solver.name, point_key(point)
        if key not in self._refinements:
            self._refinements[key] = Refinement(self._problem, solver, point)
        self._refinements[key].wants_outputs |= quantities is None
        accuracies = self._campaign.accuracies
        for name in quantities or ():
            parts = parts_of(self._problem, name)
            for part in parts:
                aim = accuracies.get(name) or max(accuracies.values())
                self._refinements[key].ask(part, min(aim / len(parts), accuracies.get(part, aim)))

    def _want_pictures(self, points: Iterable[Inputs]) -> list[Refinement]:
        keys = {point_key(point) for point in points}
        chosen = [found for (_, key), found in self._refinements.items() if key in keys]
        for refinement in chosen:
            refinement.wants_pictures = True
        return chosen

    def _inputs(self, formula: Formula, point: Inputs) -> Inputs:
        if not formula.needs:
            return dict(point)
        return {**point, **self._refinements[formula.needs, point_key(point)].outputs}

    def _evaluate(self, formula: Formula, point: Inputs) -> dict[str, Answer]:
        given = map(self._problem.quantity, self._problem.quantities_of(formula))
        wanted = self._campaign.quantities
        units = {q.name: q.unit for q in given if not q.coordinate or q.name in wanted}

        def no_value(note: str, failure: str = "") -> dict[str, Answer]:
            return {
                name: Answer(Estimate(None, unit, None, "unresolved", note), failure)
                for name, unit in units.items()
            }

        feed = self._refinements[formula.needs, point_key(point)] if formula.needs else None
        if feed and feed.stop and not feed.has_outputs:
            note = f"{formula.needs} gave it no input: {feed.stop[1]}"
            return no_value(note, note if feed.stop[0] in ("refused", "failed") else "")
        try:
            inputs = self._inputs(formula, point)
            values = formula.evaluate(inputs)
            found = {q: _answer(values[q], unit) for q, unit in units.items() if q in values}
            outside = formula.out_of_range(inputs) if formula.out_of_range else ""
            remark = formula.note(inputs) if formula.note else ""
            state = {**inputs, **self.outputs(self._campaign.reference, point)}
            unlike = formula.unlike_reference(state) if formula.unlike_reference else {}
        except (Exception, SystemExit) as error:
            return no_value(describe_error(error), describe_error(error))
        for name in units.keys() & formula.curves.keys():
            from .curve_formulas import formula_curve

            function = partial(formula.curves[name], inputs)
            places = self._places(formula, point, name)
            found[name] = formula_curve(function, self._problem.quantity(name), places)
        return {
            q: replace(found[q], out_of_range=outside or unlike.get(q, ""), remark=remark)
            for q in units
            if q in found
        }

    def _places(self, formula: Formula, point: Inputs, quantity: str) -> Any:
        """Return those of the reference's curve, on which a formula is evaluated, or None."""
        model = _guide(self._campaign, quantity) or self._campaign.reference
        unsolved = (model.name, point_key(point)) not in self._refinements
        if model is formula or (unsolved and solver_of(self._problem, model)):
            return None
        found = self.answers(model, point).get(quantity)
        return found.curve.places if found and found.curve else None


def _as_given(answer: Answer, name: str) -> Answer:
    """Mark a value as an input of the solve, and drop its levels, which show no convergence."""
    found = answer.estimate
    note = f"{name}, not a result" if found.status == "ok" else found.note
    return replace(answer, estimate=replace(found, note=note, levels=(), uncertainty_parts=None))


def _answer(given: Any, unit: str) -> Answer:
    if isinstance(given, Trace):
        from .curve_formulas import measured_curve

        return measured_curve(given, unit)
    return Answer(_estimate(given, unit))


def _estimate(given: float | tuple[float, float], unit: str) -> Estimate:
    value, spread = given if isinstance(given, tuple) else (given, None)
    value, uncertainty = float(value), None if spread is None else abs(float(spread))
    if math.isinf(value):
        return Estimate(None, unit, None, "singular", "the formula is infinite here")
    if math.isnan(value):
        return Estimate(None, unit, None, "unresolved", "the formula has no value here")
    if uncertainty is not None and not math.isfinite(uncertainty):
        return Estimate(value, unit, None, "unresolved", "its uncertainty is not known")
    return Estimate(value, unit, uncertainty)
