"""Reads what a campaign compares, how closely, and what it expects."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from ...errors import InputError, known_name, located
from ...problem import Formula, Inputs, Model, Problem
from ...results.schema import Verdict
from ...tables import keyed, listed
from ...units.values import parse_fraction, split_measure

KEYS = ("reference", "models", "quantities", "tolerance", "accuracy", "baseline", "validity", "fit")
DEFAULT_TOLERANCE = 0.05
_LARGE_FRACTION = 0.1  # A bare number above this is as likely meant in per cent.


def names(raw: object, kind: str, known: Sequence[str]) -> list[str]:
    """Return a list of known names, without repeats."""
    chosen = list(dict.fromkeys(known_name(kind, name, known) for name in listed(raw)))
    if not chosen:
        raise InputError(f"name at least one {kind}, or leave the list out.")
    return chosen


def choose(
    compare: Mapping[str, Any], problem: Problem, own: Sequence[Formula], points: Sequence[Inputs]
) -> tuple[Model, list[Model], list[str]]:
    """Return the reference, the models under test and the quantities."""
    known: dict[str, Model] = {model.name: model for model in (*problem.models, *own)}
    named = compare.get("reference", _usual_reference(compare, problem, own))
    reference = known[known_name("model", named, known)]
    if "models" in compare:
        models = [known[name] for name in names(compare["models"], "model", list(known))]
    else:
        # The user's own come first, as the report leads with the first model.
        models = [*own, *(m for m in problem.models if isinstance(m, Formula) and not m.on_request)]
    models = [model for model in models if model is not reference]
    quantities = _quantities(compare, problem, reference, models, own, points)
    idle = [m for m in models if set(quantities).isdisjoint(problem.quantities_of(m))]
    if idle and "models" in compare:
        raise InputError(
            f"'{idle[0].name}' gives only {', '.join(problem.quantities_of(idle[0]))}, and the "
            f"comparison with '{reference.name}' is on {', '.join(quantities)}. "
            "Leave that model out, or change the quantities."
        )
    return reference, [model for model in models if model not in idle], quantities


def _usual_reference(compare: Mapping[str, Any], problem: Problem, own: Sequence[Formula]) -> str:
    """Return the problem's own, unless only another solver gives what is asked about."""
    asked = listed(compare.get("quantities", [q for model in own for q in model.quantities]))
    solvers = (model for model in problem.models if not isinstance(model, Formula))
    for model in (problem.model(problem.reference), *solvers):
        if any(name in problem.quantities_of(model) for name in asked):
            return model.name
    return problem.reference


def _quantities(
    compare: Mapping[str, Any],
    problem: Problem,
    reference: Model,
    models: Sequence[Model],
    own: Sequence[Model],
    points: Sequence[Inputs],
) -> list[str]:
    offered = problem.quantities_of(reference)
    every = [quantity.name for quantity in problem.quantities]
    if "quantities" not in compare:
        brought = (model for model in (reference, *models) if model in own)
        asked = {name for model in brought for name in model.quantities}
        usual = [
            name for name in offered if name in asked or problem.quantity(name).is_usual(points)
        ]
        tested = {name for model in models for name in problem.quantities_of(model)}
        return [name for name in every if name in usual and name in tested] or usual
    chosen = names(compare["quantities"], "quantity", every)
    if lacking := [name for name in chosen if name not in offered]:
        raise InputError(
            f"the reference '{reference.name}' does not give {lacking[0]}. "
            f"It gives {', '.join(offered)}."
        )
    return chosen


def limits(
    compare: Mapping[str, Any], problem: Problem, quantities: Sequence[str]
) -> tuple[dict[str, float], dict[str, float]]:
    """Return each quantity's tolerance, and the accuracy to aim for."""
    usual = dict.fromkeys(quantities, DEFAULT_TOLERANCE)
    tolerances = _by_quantity(compare, "tolerance", problem, usual)
    thirds = {name: tolerance / 3 for name, tolerance in tolerances.items()}
    return tolerances, _by_quantity(compare, "accuracy", problem, thirds)


def limit_warnings(compare: Mapping[str, Any]) -> list[str]:
    """Say how a bare tolerance or accuracy was read, where it may be meant in per cent."""
    given: dict[str, Any] = {}
    for key in ("tolerance", "accuracy"):
        if isinstance(raw := compare.get(key), Mapping):
            given |= {f"{key}.{name}": value for name, value in raw.items()}
        else:
            given[key] = raw
    measures = {name: split_measure(raw) for name, raw in given.items() if raw is not None}
    return [
        f"{name} = {number:g} is read as {100 * number:g} %. "
        f"Write '{number:g}%' for per cent, or '{100 * number:g}%' to be rid of this warning."
        for name, (number, unit) in measures.items()
        if not unit and number > _LARGE_FRACTION
    ]


def _by_quantity(
    compare: Mapping[str, Any], key: str, problem: Problem, defaults: Mapping[str, float]
) -> dict[str, float]:
    raw = compare.get(key)
    if raw is None:
        return dict(defaults)
    if not isinstance(raw, Mapping):
        return dict.fromkeys(defaults, parse_fraction(raw, key))
    with located(key):
        given = keyed(raw, [*(q.name for q in problem.quantities), "default"], kind="quantity")
        read = {name: parse_fraction(value, name) for name, value in given.items()}
    return {name: read.get(name, read.get("default", usual)) for name, usual in defaults.items()}


def expectations(
    raw: object, problem: Problem, models: Sequence[Model], quantities: Sequence[str]
) -> dict[str, dict[str, str]]:
    """Return the expected verdict by model and quantity; "*" stands for all of a model's rows."""
    by_name = {model.name: model for model in models}
    expected = {}
    for name, spec in keyed(raw, by_name, kind="model under test").items():
        compared = [q for q in quantities if q in problem.quantities_of(by_name[name])]
        with located(name):
            whole = isinstance(spec, str)
            verdicts = {"*": spec} if whole else keyed(spec, compared, kind="compared quantity")
            expected[name] = {
                quantity: known_name("verdict", verdict, get_args(Verdict))
                for quantity, verdict in verdicts.items()
            }
    return expected
