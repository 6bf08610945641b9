"""A problem as plain data, for `crossfem list` and for results.json."""

from __future__ import annotations

import math
import tomllib
from collections.abc import Iterable
from typing import Any

from .catalogue import campaign_files, find_problem, problem_names, subjects, title_of
from .problem import Model, Parameter, Problem, Quantity, Solver
from .results.schema import FORMAT, ModelRecord, ParameterRecord, ProblemRecord, QuantityRecord


def catalogue(in_full: bool = True) -> dict[str, Any]:
    """Every built-in problem and campaign; unless `in_full`, a problem has only its title."""
    campaigns = {}
    for name, file in campaign_files().items():
        table = tomllib.loads(file.read_text(encoding="utf-8"))
        campaigns[name] = {"title": table.get("title", ""), "problem": table["problem"]}
    problems = {
        name: _in_full(find_problem(name)) if in_full else {"title": title_of(name)}
        for name in problem_names()
    }
    return {"format": FORMAT, "problems": problems, "campaigns": campaigns, "subjects": subjects()}


def one_problem(source: str) -> dict[str, Any]:
    return {"format": FORMAT, **_in_full(find_problem(source))}


def describe_problem(problem: Problem, models: Iterable[Model]) -> ProblemRecord:
    return {
        "name": problem.name,
        "title": problem.title,
        "bodies": problem.bodies,
        "caveats": list(problem.caveats),
        "parameters": {name: _parameter(p) for name, p in problem.all_parameters.items()},
        "quantities": {q.name: _quantity(q) for q in problem.quantities},
        "models": {model.name: _model(problem, model) for model in models},
    }


def _quantity(quantity: Quantity) -> QuantityRecord:
    record: QuantityRecord = {"unit": quantity.unit, "description": quantity.description}
    if own := quantity.coordinate:
        record["coordinate"] = {"name": own.name, "unit": own.unit, "description": own.description}
    return record


def _model(problem: Problem, model: Model) -> ModelRecord:
    record: ModelRecord = {
        "kind": "numerical" if isinstance(model, Solver) else "formula",
        "source": model.source,
        "assumptions": model.assumptions,
        "quantities": list(problem.quantities_of(model)),
    }
    if isinstance(model, Solver) and model.given:
        record["given"] = model.given
    return record


def _parameter(parameter: Parameter) -> ParameterRecord:
    return {
        "unit": parameter.unit,
        "description": parameter.description,
        "default": _strict(parameter.default),
        "optional": parameter.optional,
        "choices": list(parameter.choices),
    }


def _in_full(problem: Problem) -> dict[str, Any]:
    example = {name: _strict(value) for name, value in problem.example.items()}
    return {
        **describe_problem(problem, problem.models),
        "reference": problem.reference,
        "example": example,
    }


def _strict(value: Any) -> Any:
    return "inf" if value == math.inf else value
