"""Reads [discover]: what to find a formula for, over which ranges, and at what cost."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...campaign import Campaign, Search
from ...errors import InputError, known_name, located, matching_name, quoted, unknown_name
from ...files.text import plain
from ...formulas.calculation import Calculation
from ...formulas.combinations import Combination
from ...formulas.free import FreeFormula
from ...formulas.models import FormulaReader, call_name, standing_alone
from ...problem import Formula, Problem
from ...tables import keyed, listed, table, whole_number
from ...units.dimensions import without_angles
from ...units.table import parse_unit
from ..points import layouts
from ..points.complete import ParameterReader
from .point_set import PointSet

MOST_INPUTS = 12
DEFAULT_TOLERANCE = "2%"
FOUND = "found"
_KEYS = ("quantity", "base", "tolerance", "accuracy", "model", "points", "seed")
_TRIAL_POINTS = 24  # They only show that the problem accepts some of the ranges.


@dataclass(frozen=True)
class Request:
    """The search as it is written. With no `ranges`, it keeps to the campaign's own points."""

    options: dict[str, Any]
    ranges: dict[str, Any]
    expect: dict[str, Any]


def split_request(document: Mapping[str, Any], problem: Problem) -> tuple[dict[str, Any], Request]:
    """Return the document as a plain campaign of a few points, and the search that it asks for."""
    rest = dict(document)
    with located("[discover]"):
        written = table(rest.pop("discover"))
        reader = ParameterReader(problem, Path.cwd(), written)
        ranges = {
            name: raw
            for name, raw in written.items()
            if _is_range(raw) and not matching_name(name, _KEYS)
        }
        given = {name: raw for name, raw in written.items() if name not in ranges}
        if fixed := [name for name in given if name in reader.known and name not in _KEYS]:
            raise InputError(f"{fixed[0]} has no range, so it belongs under [parameters].")
        options = keyed(given, _KEYS, required=("quantity",))
        for key in ("quantity", "base"):
            if not isinstance(options.get(key, ""), str | int | float):
                raise InputError(f"{key} must be one name or one expression, given as text.")
    _take_options(rest, options)
    for key in ("sweep", "sample"):
        own = rest.get(key, {})
        if isinstance(own, Mapping) and all(_is_range(raw, key) for raw in own.values()):
            ranges = _joined(ranges, table(rest.pop(key, {})))
    if ranges and (
        others := [key for key in ("sweep", "sample", "points", "data") if rest.get(key)]
    ):
        raise InputError(
            f"a search takes either ranges or the given points of [{others[0]}], not both."
        )
    if len(ranges) > MOST_INPUTS:
        raise _too_many(len(ranges))
    if ranges:
        rest["sample"] = {
            **{n: _as_table(raw) for n, raw in ranges.items()},
            "points": _TRIAL_POINTS,
        }
    if "model" not in options and len(data := table(rest.get("data", {}))) == 1:
        options["model"] = next(iter(data))
    rest["compare"] = {
        "quantities": [options["quantity"]],
        "tolerance": options.get("tolerance") or DEFAULT_TOLERANCE,
        "accuracy": options.get("accuracy"),
    } | ({"reference": options["model"]} if "model" in options else {})
    with located("[expect]"):
        expect = keyed(rest.pop("expect", {}), [FOUND], kind="model under test")
    return rest, Request(options, ranges, expect)


def _take_options(document: dict[str, Any], options: dict[str, Any]) -> None:
    """Take the search's options from the other tables in which they may stand."""
    with located("[compare]"):
        taken = keyed(document.pop("compare", {}), ("reference", "tolerance", "accuracy"))
    if isinstance(sample := document.get("sample"), Mapping):
        taken |= {key: value for key, value in sample.items() if key in ("points", "seed")}
        ranges = {key: value for key, value in sample.items() if key not in taken}
        if not all(_is_range(raw, "sample") for raw in ranges.values()):
            raise InputError("[sample]: a search needs a range for each parameter, not a list.")
        document["sample"] = ranges
    for key, value in taken.items():
        if (key := key.replace("reference", "model")) in options:
            raise InputError(f"the search's {key} is given twice. Keep that under [discover].")
        options[key] = value
    if document.get("printed"):
        raise InputError("a search shows no [[printed]] numbers. Put them in another campaign.")


def _is_range(raw: object, heading: str = "") -> bool:
    if isinstance(raw, Mapping):
        return "points" not in raw
    is_pair = isinstance(raw, list | tuple) and len(raw) == 2 and heading != "sweep"
    return is_pair or (isinstance(raw, str) and layouts.has_dots(raw))


def _as_table(raw: Any) -> Any:
    return {"from": raw[0], "to": raw[1]} if isinstance(raw, list | tuple) else raw


def _joined(ranges: Mapping[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    if twice := ranges.keys() & more.keys():
        raise InputError(f"'{min(twice)}' is given twice.")
    return {**ranges, **more}


def _too_many(count: int) -> InputError:
    return InputError(
        f"{count} inputs are free, which is over the limit of {MOST_INPUTS}. "
        "Give some of them one value each."
    )


def with_search(
    campaign: Campaign, request: Request, point_set: PointSet, own: Sequence[Formula]
) -> Campaign:
    """Return the campaign with its search. Its only model under test is the base, if any."""
    (name,), options = campaign.quantities, request.options
    if campaign.problem.quantity(name).coordinate:
        raise InputError(f"{name} is a curve, but a search needs a single number.")
    if free := [model.name for model in own if isinstance(model.evaluate, FreeFormula)]:
        raise InputError(
            f"[formulas.{free[0]}]: a search does not fit free constants. Give them values."
        )
    # A found formula's error is relative, so it is not judged on the quantity's scale.
    quantities = [
        replace(q, scale=None) if q.name == name else q for q in campaign.problem.quantities
    ]
    problem = replace(campaign.problem, quantities=quantities, findings=None)
    reader = FormulaReader(problem, campaign.points, point_set.reader.folder)
    reader.callable |= {call_name(model.name): model for model in own}
    with point_set.section("[discover]"):
        with located("base"):
            typed = point_set.reader.namesakes.respelt(options.get("base"))
            base, text, unit = _base(typed, name, reader, campaign)
        spans = {
            span.parameter.name: span
            for key, raw in request.ranges.items()
            for span in [layouts.open_range(_as_table(raw), point_set.reader.parameter(key))]
        }
        _refuse_unfit_inputs(campaign, spans)
        budget = _budget(options.get("points"), len(spans), len(campaign.points))
        seed = whole_number(options.get("seed", 0), "seed", least=0)
    with located("[expect]"):
        expect = {k: {"*": known_name("verdict", v, ["agree"])} for k, v in request.expect.items()}
    helpers = {p.name for p in point_set.reader.own if not problem.own_names}
    bounds = {point_set.reader.targets(n, point_set.given)[0]: span for n, span in spans.items()}
    search = Search(
        quantity=name,
        base=text,
        dimension=(without_angles(parse_unit(problem.quantity(name).unit)) / unit).dimension,
        budget=budget,
        seed=seed,
        bounds={n: (min(s.start, s.end), max(s.start, s.end)) for n, s in bounds.items()},
        point_at=lambda shares: point_set.point(
            {n: span.at(share) for (n, span), share in zip(spans.items(), shares, strict=True)}
        ),
        names=[n for n in problem.all_parameters if n not in helpers],
        formula=lambda model, expression: reader.read(model, {name: expression}),
    )
    said = [w for w in campaign.warnings if "not compared" not in w]
    said += [w for w in reader.warnings if "wrong dimension" not in w]
    said += [
        f"'{model.name}' is defined, but is not the search's base, so it is left out."
        for model in own
        if model not in (campaign.reference, base) and f"{call_name(model.name)}(" not in text
    ]
    models = [base] if base else []
    return replace(
        campaign, problem=problem, models=models, search=search, expect=expect, warnings=said
    )


def _base(
    raw: object, name: str, reader: FormulaReader, campaign: Campaign
) -> tuple[Any, str, Any]:
    """Return the formula that the search corrects, its text as a factor, and its dimension."""
    problem, quantity = reader.problem, reader.problem.quantity(name)
    if raw is None:
        return None, "", parse_unit("1")
    unit, text = without_angles(parse_unit(quantity.unit)), plain(str(raw)).strip()
    known = {model.name: model for model in (*problem.models, *reader.callable.values())}
    if key := matching_name(text, known):
        model = known[key]
        parts = quantity.parts if isinstance(quantity, Combination) else [name]
        if not isinstance(model, Formula) or model.needs:
            raise InputError(f"'{key}' is no closed formula, so it cannot be a base.")
        if model is campaign.reference:
            raise InputError(
                f"'{key}' is the model that the search follows, so it cannot be a base too. "
                "Name a closed formula that is to be corrected."
            )
        if not set(parts) <= set(problem.quantities_of(model)):
            offered = ", ".join(problem.quantities_of(model))
            raise InputError(f"'{key}' does not give {name}. It gives {offered}.")
        given = {part: standing_alone(model, part) for part in parts}
        return model, re.sub(r"\w+", lambda word: given.get(word[0], word[0]), name), unit
    is_a_name = re.fullmatch(r"[a-z]+(-[a-z\d]+)*", text)
    if is_a_name and not problem.all_parameters.keys() >= set(text.split("-")):
        raise unknown_name("model", text, known)
    left, sign, right = text.partition("=")
    text = right.strip() if sign and left.strip() == name and not right.startswith("=") else text
    model = reader.read("base", {name: text})
    if model.needs:
        raise InputError(f"{quoted(text)} needs a solve, so it cannot be a base.")
    offered_by = {call: problem.quantities_of(m) for call, m in reader.callable.items()}
    return model, text, Calculation({"_": text}, problem, offered_by).unit_of("_") or unit


def _refuse_unfit_inputs(campaign: Campaign, spans: Mapping[str, Any]) -> None:
    if len(campaign.swept) > MOST_INPUTS:
        raise _too_many(len(campaign.swept))
    if not spans and not campaign.swept:
        raise InputError("give at least one parameter a range, such as load=1kN..50kN.")
    for name, values in campaign.swept.items():
        if any(isinstance(value, str) for value in values):
            raise InputError(
                f"{name} takes words, which a formula cannot use. Search for one "
                f"{name} at a time, such as {listed(values)[0]}."
            )


def _budget(raw: object, inputs: int, given: int) -> int:
    """Return the most points to solve."""
    if not inputs:
        if raw is not None:
            raise InputError("points limits a search over ranges, but these points are given.")
        return given
    if raw is None:
        return 30 + 26 * inputs
    budget = whole_number(raw, "points", least=8 + 2 * inputs)
    if budget > 2000:
        raise InputError(f"points is {budget:,}, which is over the limit of 2,000 for a search.")
    return budget
