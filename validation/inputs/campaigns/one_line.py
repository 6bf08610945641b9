"""Campaigns that are given on one line: a single point, or one new formula."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...campaign import Campaign
from ...catalogue import locate_problem
from ...errors import InputError, known_name, matching_name, quoted
from ...files.text import plain
from ...formulas.combinations import check_combinations, with_combinations
from ...problem import Formula, Inputs, Parameter, Problem
from ...tables import listed, table
from ..points.complete import BOTH_BODIES, ParameterReader
from ..points.layouts import first_value, is_range
from . import compare as comparison
from .build import assemble, with_record

SOLVE_ACCURACY = 0.01


def split_assignments(words: Iterable[str]) -> dict[str, str]:
    """Read NAME=VALUE words, also where the shell has split `load=40 kN` or `load = 40`."""
    items: list[str] = []
    typed = [word.strip() for word in words]
    for word, following in zip(typed, [*typed[1:], ""], strict=False):
        starts_anew = word.find("=") > 0 or following.startswith("=")
        if items and not starts_anew:
            items[-1] += f" {word}"
        else:
            items.append(word)
    values: dict[str, str] = {}
    for item in items:
        name, _, value = (part.strip() for part in item.partition("="))
        if not name or not value:
            raise InputError(f"write {quoted(item)} as NAME=VALUE, as in load=40kN.")
        if name in values:
            raise InputError(f"'{name}' is given twice.")
        values[name] = value.removesuffix(",")
    return values


def is_sequence(raw: Any, parameter: Parameter) -> bool:
    """Say whether several values are given. A list for a text, such as readings, is one value."""
    if not _has_items(raw) or parameter.kind != "text":
        return _has_items(raw)
    named = [isinstance(item, str) and matching_name(item, parameter.choices) for item in raw]
    return any(map(_has_items, raw)) or (len(named) > 1 and all(named))


def _has_items(raw: object) -> bool:
    """A set has no order in which to give its results."""
    ordered = isinstance(raw, Iterable) and not isinstance(raw, str | bytes | Mapping | Set)
    return ordered and getattr(raw, "ndim", 1) > 0


def _rereadable(parameters: Mapping[str, Any]) -> dict[str, Any]:
    return {n: list(raw) if isinstance(raw, Iterator) else raw for n, raw in parameters.items()}


def point_campaign(
    problem: str | Path | Problem,
    parameters: Mapping[str, Any],
    models: Iterable[str] = (),
    accuracy: str | float | None = None,
    rows: Sequence[Mapping[str, Any]] = (),
    combined: Sequence[str] = (),
    asked: Iterable[str] = (),
) -> Campaign:
    """Return one point, for the named models or else the quick ones and the reference.

    With `rows` of further values, there is a point for each. `combined` are expressions over the
    quantities, to be given beside them. The quantities are those `asked` for, or the usual ones.
    """
    document = {"problem": problem, "parameters": parameters, "points": rows or {}}
    campaign = assemble(document, Path.cwd(), one_line=True)
    found = with_combinations(campaign.problem, combined)
    check_combinations(found, campaign.points)
    campaign = replace(campaign, problem=found, reference=found.model(campaign.reference.name))
    if named := listed(models):
        known = [model.name for model in found.models]
        chosen = [found.model(name) for name in comparison.names(named, "model", known)]
    else:
        quick = (
            m for m in found.models if (not m.on_request if isinstance(m, Formula) else m.quick)
        )
        chosen = [*quick, campaign.reference]
    given = {name for model in chosen for name in found.quantities_of(model)}
    quantities = [q.name for q in found.quantities if q.name in given]
    if wanted := listed(asked):
        quantities = comparison.names(wanted, "quantity", [q.name for q in found.quantities])
        if lacking := [name for name in quantities if name not in given]:
            givers = [m.name for m in found.models if lacking[0] in found.quantities_of(m)]
            raise InputError(f"{lacking[0]} comes only from the models {', '.join(givers)}.")
    else:
        usual = [
            q for q in quantities if q in combined or found.quantity(q).is_usual(campaign.points)
        ]
        quantities = usual or quantities
    if not named:
        chosen = [model for model in chosen if set(quantities) & set(found.quantities_of(model))]
    reference = campaign.reference if campaign.reference in chosen else chosen[-1]
    aim = {"accuracy": SOLVE_ACCURACY if accuracy is None else accuracy}
    tolerances, accuracies = comparison.limits(aim, found, quantities)
    campaign = replace(
        campaign,
        reference=reference,
        models=[model for model in chosen if model is not reference],
        quantities=quantities,
        tolerances=tolerances,
        accuracies=accuracies,
        warnings=[*campaign.warnings, *comparison.limit_warnings(aim)],
    )
    return with_record(campaign, {}, ())


def split_sequences(
    problem: str | Path | Problem, parameters: Mapping[str, Any]
) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Return the single values, and a row for each place in the sequences, if there are any."""
    fixed = _rereadable(parameters)
    if not any(map(_has_items, fixed.values())):
        return fixed, []
    reader = ParameterReader(locate_problem(problem, Path.cwd())[0], Path.cwd())
    columns = {}
    for name, raw in list(fixed.items()):
        if _has_items(raw) and is_sequence(raw, reader.parameter(name, first_value(raw))):
            if getattr(raw, "ndim", 1) > 1:
                raise InputError(f"{name} has several dimensions. Flatten it, as with ravel().")
            columns[name] = listed(fixed.pop(name))
    if empty := [name for name, column in columns.items() if not column]:
        raise InputError(f"{empty[0]}: the list is empty.")
    if len({len(column) for column in columns.values()}) > 1:
        lengths = " and ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(
            f"sequences go together point by point, so they need as many values each, but "
            f"{lengths}. For every combination, use a campaign's [sweep]."
        )
    return fixed, [dict(zip(columns, r, strict=True)) for r in zip(*columns.values(), strict=True)]


def points_of_rows(
    campaign: Campaign, fixed: Mapping[str, Any], rows: Sequence[Mapping[str, Any]]
) -> list[Inputs]:
    """Return each row's point, as a campaign keeps only one of any that are alike."""
    reader = ParameterReader(campaign.problem, Path.cwd())
    given = reader.values(fixed)
    changes = (reader.expanded(reader.values(row), given) for row in rows)
    return [campaign.vary(campaign.points[0], change) for change in changes]


def check_campaign(
    problem: str | Path | Problem,
    formula: str | Callable[..., Any] | Mapping[str, Any],
    parameters: Mapping[str, Any],
    tolerance: str | float | None = None,
    free: Mapping[str, Any] | None = None,
) -> Campaign:
    """Return the campaign for one formula. A `LOW..HIGH` or a list of values is swept."""
    found = locate_problem(problem, Path.cwd())[0]
    if isinstance(formula, str):
        _refuse_stray_definitions(formula, parameters, found)
    values = _fixed_and_swept(parameters, found)
    spec = _definitions(formula, found) if isinstance(formula, str) else formula
    if free is not None:
        spec = {**(spec if isinstance(spec, Mapping) else {"python": spec}), "free": table(free)}
    document = {
        "problem": problem,
        **values,
        "formulas": {"formula": spec},
        "compare": {"models": ["formula"], "tolerance": tolerance, "validity": True, "fit": True},
    }
    campaign = assemble(document, Path.cwd(), one_line=True)
    title = f"Your formula against {campaign.reference.name}, on {found.name}"
    understood = {**campaign.understood, "title": title}
    return _named("check", replace(campaign, title=title, understood=understood))


def shown_campaign(
    problem: str | Path | Problem,
    formula: str,
    parameters: Mapping[str, Any],
    free: Mapping[str, Any] | None,
) -> tuple[Campaign, Formula]:
    """Return a formula that is typed or named, and a campaign that has it. Neither is run."""
    found = locate_problem(problem, Path.cwd())[0]
    own = {model.name: model for model in found.models if isinstance(model, Formula)}
    if not (own and isinstance(formula, str) and re.fullmatch(r"\s*[\w-]+\s*", formula)):
        campaign = check_campaign(problem, formula, parameters, None, free)
        return campaign, next(m for m in campaign.models if isinstance(m, Formula))
    model = own[known_name("formula", formula.strip(), own)]
    if free:
        raise InputError(f"{model.name} has no free constants. Leave out free.")
    document = {"problem": problem, **_fixed_and_swept(parameters, found)}
    campaign = assemble(document, Path.cwd(), one_line=True)
    given = map(campaign.problem.quantity, found.quantities_of(model))
    numbers = [q.name for q in given if not q.coordinate]
    return replace(campaign, quantities=numbers or found.quantities_of(model)), model


def _fixed_and_swept(parameters: Mapping[str, Any], problem: Problem) -> dict[str, Any]:
    parameters = _rereadable(parameters)
    reader = ParameterReader(problem, Path.cwd())
    sweep = {
        name: value
        for name, value in parameters.items()
        if is_range(value, reader.parameter(name, first_value(value)))
        or (isinstance(value, Iterable) and not isinstance(value, str))
    }
    fixed = {name: value for name, value in parameters.items() if name not in sweep}
    return {"parameters": fixed, "sweep": sweep}


def ranges_among(parameters: Mapping[str, Any], reader: ParameterReader) -> dict[str, Any]:
    """Return those that are given as `LOW..HIGH`, or as a pair of values."""
    ranges = {}
    for name, raw in _rereadable(parameters).items():
        parameter = reader.parameter(name, first_value(raw))
        if is_range(raw, parameter):
            ranges[name] = raw
        elif is_sequence(raw, parameter):
            if len(ends := listed(raw)) != 2:
                raise InputError(f"{name}: give one value, or the two ends of a range.")
            ranges[name] = {"from": ends[0], "to": ends[1]}
    return ranges


def search_campaign(
    problem: str | Path | Problem,
    parameters: Mapping[str, Any],
    options: Mapping[str, Any],
    data: str | Path | None = None,
) -> Campaign:
    """Return a search's campaign. `options` are keys of [discover], or None where not given."""
    found = locate_problem(problem, Path.cwd())[0]
    ranges = ranges_among(parameters, ParameterReader(found, Path.cwd()))
    document = {
        "title": f"A formula for {options['quantity']}, on {found.name}",
        "problem": problem,
        "parameters": {name: raw for name, raw in parameters.items() if name not in ranges},
        "sample": ranges,
        "discover": {key: value for key, value in options.items() if value is not None},
    } | ({} if data is None else {"data": {"data": {"file": str(data)}}})
    return _named("discover", assemble(document, Path.cwd(), one_line=True))


def _named(command: str, campaign: Campaign) -> Campaign:
    name = f"{command}-{campaign.name}"
    return replace(campaign, name=name, understood={**campaign.understood, "name": name})


def _refuse_stray_definitions(formula: str, values: Mapping[str, Any], problem: Problem) -> None:
    """Refuse a formula's constant, or a second quantity, given among the parameters."""
    own = [quantity.name for quantity in problem.quantities]
    own += [] if problem.own_names else re.findall(r"\w+", formula)
    for name, value in values.items():
        if name in own and not matching_name(name, [*problem.all_parameters, *BOTH_BODIES]):
            parameters = ", ".join(problem.all_parameters)
            raise InputError(
                f"{name} is no parameter of {problem.name}, which has {parameters}. "
                f'To define it, put it in the formula: "{name} = {value}; ...". '
                f"To fit it, give it as free: --free {name}={value}."
            )


def _definitions(text: str, problem: Problem) -> dict[str, str]:
    """Read `rho = ...; peak_pressure = ...`."""
    definitions = {}
    for part in filter(None, map(plain, re.split(r"[;\n]", text))):
        match = re.fullmatch(r"([^=<>!]+)=(?!=)(.*)", part.strip("\"'"), re.DOTALL)
        if match is None:
            raise InputError(
                f"say which quantity {quoted(part)} gives, as in "
                f'"{problem.quantities[0].name} = ...". '
                f"Quantities: {', '.join(quantity.name for quantity in problem.quantities)}."
            )
        if match[1].strip() in definitions:
            raise InputError(f"'{match[1].strip()}' is given twice.")
        definitions[match[1].strip()] = match[2]
    return definitions
