"""Builds a checked campaign from its tables."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...added_names import added_names
from ...campaign import Campaign, Printed
from ...catalogue import locate_problem, problem_folder
from ...errors import InputError, known_name, located, matching_name, nearest_name
from ...files.given_paths import noting_paths
from ...formulas.combinations import check_combinations, with_combinations
from ...formulas.models import FormulaReader, read_formulas
from ...problem import Formula, Model, Problem
from ...results.schema import CampaignRecord
from ...tables import flag, keyed, listed, table
from ...units.values import read_measure
from . import compare as comparison
from .own_names import review_own_names
from .point_set import PointSet
from .report import KEYS as REPORT_KEYS
from .report import read_report
from .search import split_request, with_search

_SECTIONS = (
    "title", "problem", "parameters", "sweep", "points", "sample", "derived", "compare",
    "formulas", "data", "expect", "printed", "discover", "report",
)  # fmt: skip
_PRINTED_KEYS = ("at", "quantity", "value", "model", "source", "misprint")


def assemble(
    raw: Mapping[str, Any], folder: Path, name: str = "", one_line: bool = False
) -> Campaign:
    """Return the campaign of a document whose files are relative to `folder`.

    For `one_line`, a parameter that has no default may be left out too.
    """
    with noting_paths(folder) as given:
        return replace(_assemble(raw, folder, name, one_line), given_paths=given)


def _assemble(raw: Mapping[str, Any], folder: Path, name: str, one_line: bool) -> Campaign:
    document, problem, source = _document(raw, folder)
    with located("[report]"):
        report = read_report(document.pop("report", {}))
    request = None
    if "discover" in document:
        document, request = split_request(document, problem)
    problem = _without_hidden_models(problem, document)
    problem = with_combinations(problem, _named_quantities(document))
    lenient = bool(request and request.ranges)
    point_set = PointSet(document, problem, folder, problem_folder(source), one_line, lenient)
    check_combinations(problem, point_set.points)
    with located("[compare]"):
        compare = keyed(document.get("compare", {}), comparison.KEYS)
    own = _own_models(document, compare, point_set)
    with point_set.section("[compare]"):
        reference, models, quantities = comparison.choose(
            compare, point_set.problem, own, point_set.points
        )
        tolerances, accuracies = comparison.limits(compare, point_set.problem, quantities)
        point_set.warnings += comparison.limit_warnings(compare)
        validity, fit = (flag(compare.get(key, False), key) for key in ("validity", "fit"))
        baseline = _baseline(compare.get("baseline", {}), point_set)
    with located("[expect]"):
        expect = comparison.expectations(document.get("expect", {}), problem, models, quantities)
    printed = _printed(
        document.get("printed", ()), point_set, own, [*models, reference], quantities
    )
    point_set.warnings += [
        f"'{model.name}' is defined, but not compared with the reference."
        for model in own
        if model not in (*models, reference)
    ]
    tested = {name for model in models for name in point_set.problem.quantities_of(model)}
    point_set.warnings += [
        f"{name} is not compared, as no model under test gives it."
        for name in quantities
        if models and name not in tested
    ]
    campaign = Campaign(
        name=name or re.sub(r"[^\w-]+", "-", problem.name),
        title=str(document.get("title", "")).strip() or problem.title,
        problem=point_set.problem,
        problem_source=source,
        points=point_set.points,
        laid_out=point_set.laid_out,
        layout=point_set.layout,
        swept=point_set.swept,
        varied=point_set.varied,
        vary=point_set.maker.vary,
        reference=reference,
        models=models,
        quantities=quantities,
        tolerances=tolerances,
        accuracies=accuracies,
        baseline=baseline,
        validity=validity,
        fit=fit,
        expect=expect,
        printed=printed,
        filled_in=point_set.filled_in,
        from_data=point_set.from_data,
        stated=point_set.stated,
        read_by_user=point_set.read_by_user,
        warnings=[*point_set.warnings, *point_set.reader.warnings],
        data_files=[measurements.file for measurements in point_set.data],
        report=report,
    )
    if request:
        campaign = with_search(campaign, request, point_set, own)
    derived = {key: rule.calculation.expressions[key].text for key, rule in point_set.rules.items()}
    return with_record(campaign, derived | dict(point_set.maker.twins), own)


def _document(raw: Mapping[str, Any], folder: Path) -> tuple[dict[str, Any], Problem, str]:
    spelling = matching_name("problem", table(raw))
    if spelling is None and "bodies" in raw:
        raise InputError(
            "this is a part, not a campaign. Solve it with `crossfem solve`, or make a campaign "
            "for it with `crossfem new`, each followed by the file's name."
        )
    if spelling is None:
        for key in (key for key in raw if nearest_name(str(key), ["problem"], likeness=0.7)):
            known_name("key", key, _SECTIONS)
        raise InputError(
            'it names no problem. Put a line such as problem = "line-contact" at the top, above '
            "every [heading]; `crossfem list` shows the problems."
        )
    problem, source = locate_problem(raw[spelling], folder)
    _refuse_misplaced(raw, problem)
    return keyed(raw, _SECTIONS), problem, source


def _without_hidden_models(problem: Problem, document: Mapping[str, Any]) -> Problem:
    """A formula or data of the user's may keep a name that a later release gave to a model."""
    tables = document.get("formulas"), document.get("data")
    own = [str(name) for one in tables if isinstance(one, Mapping) for name in one]
    hidden = {name for name in added_names(problem.name) if matching_name(name, own)}
    kept = tuple(model for model in problem.models if model.name not in hidden)
    return problem if len(kept) == len(problem.models) else replace(problem, models=kept)


def _named_quantities(document: Mapping[str, Any]) -> Iterator[object]:
    """Yield whatever stands where a quantity's name may. Its section checks it in full."""
    compare, formulas = document.get("compare"), document.get("formulas")
    if isinstance(compare, Mapping):
        yield from listed(compare.get("quantities", ()))
    for spec in formulas.values() if isinstance(formulas, Mapping) else ():
        yield from spec if isinstance(spec, Mapping) else ()


def _refuse_misplaced(raw: Mapping[str, Any], problem: Problem) -> None:
    """Refuse a known key that stands under the wrong TOML heading."""
    homes = dict.fromkeys(("title", "problem"), "at the top, above every [heading]")
    homes |= dict.fromkeys(comparison.KEYS, "under the heading [compare]")
    homes |= dict.fromkeys(REPORT_KEYS, "under the heading [report]")
    parameters = dict.fromkeys([*problem.all_parameters, "E", "nu"], "under [parameters]")
    for key in raw:
        if key not in _SECTIONS and key in homes | parameters:
            raise InputError(f"{key} belongs {(homes | parameters)[key]}.")
    for section in (raw.get("parameters"), raw.get("sweep"), raw.get("derived")):
        for key in section if isinstance(section, Mapping) else ():
            if key in homes and key not in parameters and not problem.own_names:
                raise InputError(f"{key} belongs {homes[key]}.")


def _own_models(
    document: Mapping[str, Any], compare: Mapping[str, Any], point_set: PointSet
) -> list[Formula]:
    problem = point_set.problem
    known = [quantity.name for quantity in problem.quantities]
    wanted = listed(compare.get("quantities", known))
    sole = (matching_name(wanted[0], known) or "") if len(wanted) == 1 else ""
    asked = (matching_name(name, known) for name in listed(compare.get("quantities", ())))
    own_values = (parameter.name for parameter in point_set.reader.own)
    unclaimed = added_names(problem.name).difference(
        asked, point_set.stated, own_values, point_set.reader.namesakes.renamed
    )
    reader = FormulaReader(problem, point_set.points, point_set.reader.folder, sole, unclaimed)
    specs = point_set.reader.namesakes.respelt(document.get("formulas", {}))
    own = read_formulas(specs, reader, headed=not point_set.one_line)
    point_set.warnings += reader.warnings
    point_set.read_by_user |= reader.names_read
    review_own_names(point_set, reader.names_read)
    for measurements in point_set.data:
        formula, warnings = measurements.as_model(point_set.point)
        own.append(formula)
        point_set.warnings += warnings
    taken = [model.name for model in problem.models]
    for model in own:
        if not model.name or matching_name(model.name, taken):
            raise InputError(f"the model name '{model.name}' is not free. Choose another.")
        taken.append(model.name)
    return own


def _baseline(raw: object, point_set: PointSet) -> dict[str, Any]:
    """Return the baseline's values, and add each point's baseline to the points."""
    with located("baseline"):
        baseline = point_set.expanded(point_set.read(raw))
        if baseline:
            point_set.add([point_set.maker.vary(point, baseline) for point in point_set.points])
    return baseline


def _printed(
    raw: object,
    point_set: PointSet,
    own: Sequence[Model],
    compared: Sequence[Model],
    quantities: Sequence[str],
) -> list[Printed]:
    problem, entries = point_set.problem, []
    for number, item in enumerate(listed(raw), 1):
        with located(f"[[printed]] number {number}"):
            spec = keyed(item, _PRINTED_KEYS, required=("quantity", "value", "model"))
            quantity = known_name(
                "quantity", spec["quantity"], (q.name for q in problem.quantities)
            )
            model = known_name("model", spec["model"], (m.name for m in (*problem.models, *own)))
            value = read_measure(spec["value"], problem.quantity(quantity).unit)
            if not math.isfinite(value):
                raise InputError("the value must be a finite number.")
            point = point_set.point(point_set.read(spec.get("at", {})))
        if quantity in quantities and any(other.name == model for other in compared):
            notes = (str(spec.get(key, "")) for key in ("source", "misprint"))
            entries.append(Printed(point, quantity, value, model, *notes))
        else:
            point_set.warnings.append(
                f"[[printed]] number {number} is left out: {model}'s {quantity} is not compared."
            )
    point_set.add(entry.point for entry in entries)
    return entries


def with_record(campaign: Campaign, derived: Mapping[str, str], own: Sequence[Model]) -> Campaign:
    """Return the campaign with its description in plain data. A flat radius is still infinite."""
    first, *rest = campaign.points
    fixed = {
        name: value
        for name, value in first.items()
        if name not in campaign.swept and all(point.get(name) == value for point in rest)
    }
    record: CampaignRecord = {
        "name": campaign.name,
        "title": campaign.title,
        "problem": campaign.problem.name,
        "layout": campaign.layout,
        "parameters": fixed,
        "swept": {name: list(values) for name, values in campaign.swept.items()},
        "derived": dict(derived),
        "reference": campaign.reference.name,
        "models": [model.name for model in campaign.models],
        "formulas": {model.name: model.source for model in own},
        "quantities": list(campaign.quantities),
        "tolerance": dict(campaign.tolerances),
        "accuracy": dict(campaign.accuracies),
        "baseline": dict(campaign.baseline),
        "validity": campaign.validity,
        "fit": campaign.fit,
        "expect": {model: dict(verdicts) for model, verdicts in campaign.expect.items()},
        "filled_in": dict(campaign.filled_in),
        "unused": campaign.unused(),
    }
    if campaign.from_data:
        record["from_data"] = list(campaign.from_data)
    if campaign.report:
        record["report"] = campaign.report
    return replace(campaign, understood=record)
