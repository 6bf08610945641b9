"""What `list` and `solve` print."""

from __future__ import annotations

import math
import shutil
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..files.given_paths import map_text
from ..problem import Parameter, Solver
from ..results.schema import FORMAT
from ..units.values import display_unit, format_value
from ..wording import beyond_rounding, shown_parts

if TYPE_CHECKING:
    from ..campaign import Campaign
    from ..judging.verdict import Answer
    from ..results.schema import Estimate
    from ..running.point import PointResults


def catalogue_text(data: Mapping[str, Any]) -> str:
    """Each subject's problems, with their campaigns under them."""
    sections = [
        "Problems, with their campaigns indented. `crossfem list PROBLEM` shows one in full,\n"
        "and `crossfem run CAMPAIGN` runs one."
    ]
    width = 2 + max(map(len, data["campaigns"]))
    for subject, names in data["subjects"].items():
        lines = []
        for name in names:
            lines.append((name.ljust(width), data["problems"][name]["title"]))
            lines += [
                (f"  {own}", entry["title"])
                for own, entry in data["campaigns"].items()
                if entry["problem"] == name
            ]
        sections.append(f"{subject}\n{_table(lines)}")
    return "\n\n".join(sections)


def problem_text(data: Mapping[str, Any]) -> str:
    parameters = [
        (name, _unit(entry), _about_parameter(entry, data["example"].get(name)))
        for name, entry in data["parameters"].items()
    ]
    quantities = [(name, _unit(q), _about_quantity(q)) for name, q in data["quantities"].items()]
    models = [
        (
            name,
            "reference" if name == data["reference"] else entry["kind"],
            _about_model(entry, data),
        )
        for name, entry in data["models"].items()
    ]
    notes = [(note,) for note in (data["bodies"], *data["caveats"]) if note]
    parts: dict[str, Sequence[Sequence[str]]] = {
        "Parameters": parameters,
        "Quantities": quantities,
        "Models": models,
        "Notes": notes,
    }
    sections = [f"{heading}\n{_table(lines)}" for heading, lines in parts.items() if lines]
    return "\n\n".join([f"{data['name']}: {data['title']}", *sections])


def point_data(campaign: Campaign, results: PointResults) -> dict[str, Any]:
    numerical = {m.name for m in (*campaign.models, campaign.reference) if isinstance(m, Solver)}
    data = {
        "format": FORMAT,
        "problem": campaign.problem.name,
        "parameters": dict(campaign.points[0]),
        "filled_in": dict(campaign.filled_in),
        "unused": campaign.understood["unused"],
        "models": {
            model: {name: _answer_data(a, model in numerical) for name, a in answers.items()}
            for model, answers in results.answers.items()
        },
        "warnings": [*campaign.warnings, *results.warnings],
    }
    return map_text(data, campaign.path_speller())


def point_text(campaign: Campaign, results: PointResults) -> str:
    problem = campaign.problem
    marks = {**campaign.filled_in, **dict.fromkeys(campaign.understood["unused"], "unused")}
    point, results = map_text((dict(campaign.points[0]), results), campaign.path_speller())
    values = [
        (
            name,
            format_value(value, problem.all_parameters[name].unit, 7),
            f"({marks[name]})" if name in marks else "",
        )
        for name, value in point.items()
    ]
    lines = [
        line for name in campaign.quantities for line in _quantity_lines(campaign, results, name)
    ]
    sections = [f"{problem.name}: {problem.title}", _table(values), _table(lines)]
    notes = dict.fromkeys(
        (model, note)
        for model, answers in results.answers.items()
        for answer in answers.values()
        for note in (answer.out_of_range and f"out of range: {answer.out_of_range}", answer.remark)
        if note
    )
    if notes:
        sections.append(_table(list(notes)))
    given = problem.quantities_of(campaign.reference)
    further = [
        n for n in given if n not in campaign.quantities and not problem.quantity(n).coordinate
    ]
    if further:
        sections.append(
            _table([(f"Left out unless --quantity names them: {', '.join(further)}.",)])
        )
    return "\n\n".join(sections)


def _quantity_lines(campaign: Campaign, results: PointResults, name: str) -> list[Sequence[str]]:
    """One line for each model, in one unit, with its difference from the reference."""
    answers = {model: found[name] for model, found in results.answers.items() if name in found}
    quantity = campaign.problem.quantity(name)
    unit = display_unit(quantity.unit, [answer.estimate.value for answer in answers.values()])
    # Where the reference does not give this quantity, another solver may.
    solvers = (m.name for m in (campaign.reference, *campaign.models) if isinstance(m, Solver))
    names = (campaign.reference.name, *solvers)
    reference = next((model for model in names if model in answers), "")
    truth = answers.get(reference)
    lines: list[Sequence[str]] = []
    for model, answer in answers.items():
        found, said = answer.estimate, ""
        if found.status != "ok":
            said = f"{'failed' if answer.failure else found.status}: {found.note}"
        elif found.note:
            said = found.note
        elif quantity.coordinate:
            said = _about_curve(quantity.coordinate, answer, truth, reference)
        elif truth and truth is not answer and truth.estimate.value and not truth.invalid:
            base = quantity.scale(campaign.points[0]) if quantity.scale else truth.estimate.value
            error = ((found.value or 0.0) - truth.estimate.value) / base
            said = f"{100 * error:+z.2f} % from {reference}"
            if quantity.scale:
                said += f", on a scale of {format_value(float(f'{base:.3g}'), quantity.unit)}"
            said += ", out of range" * bool(answer.out_of_range)
        said = "; ".join(filter(None, (said, _place(found), _parts(found, unit[1]))))
        lines.append(("" if lines else name, model, _number(found, *unit), said))
    return lines


def _about_curve(
    coordinate: Parameter, answer: Answer, truth: Answer | None, reference: str
) -> str:
    """Say that the number is a curve's peak, and how far the whole is from the reference's."""
    from ..judging.curve_verdict import judge_curves

    if not answer.curve:
        return ""
    place = format_value(float(answer.curve.places[answer.curve.top]), coordinate.unit)
    said = f"the curve's peak, at {coordinate.name} = {place}"
    if truth and truth is not answer:
        error = judge_curves(("", answer), ("", truth), 1.0).judgement.error
        said += "" if error is None else f"; {100 * error:.2f} % RMS from {reference}"
    return said


def _number(found: Estimate, label: str, size: float) -> str:
    """Give the uncertainty two digits, and the value as many places."""
    if found.value is None:
        return "no value"
    value, spread = found.value / size, beyond_rounding(found.uncertainty, found.value) / size
    unit = label if label in ("", "°") else f" {label}"
    if not spread:
        return f"{value:.6g}{unit}"
    places = max(0, 1 - math.floor(math.log10(spread)))
    if places > 7:
        return f"{value:.8g} ± {spread:.1e}{unit}"
    return f"{value:.{places}f} ± {spread:.{places}f}{unit}"


def _place(found: Estimate) -> str:
    if found.place is None:
        return ""
    digits = 4 - math.floor(math.log10(max(*map(abs, found.place), 1e-9)))
    return f"at ({', '.join(f'{round(x, digits):z.5g}' for x in found.place)})"


def _parts(found: Estimate, size: float) -> str:
    """Say what an uncertainty is made of, such as "refinement 1.2 + bias 0.31"."""
    parts = shown_parts(found.uncertainty_parts, found.value, size)
    return " + ".join(f"{name} {text}" for name, text in parts.items() if text != "0")


def _answer_data(answer: Answer, numerical: bool) -> dict[str, Any]:
    data = asdict(answer.estimate)
    if not numerical:
        del data["levels"], data["uncertainty_parts"]
    if data["place"] is None:
        del data["place"]
    if data["curve"] is None:
        del data["curve"]
    notes = dict.fromkeys((data["note"], answer.invalid, answer.out_of_range, answer.remark))
    in_range = not (answer.out_of_range or answer.invalid)
    return data | {"note": "; ".join(filter(None, notes)), "in_range": in_range}


def _unit(entry: Mapping[str, Any]) -> str:
    return "" if entry["unit"] == "1" else entry["unit"]


def _about_parameter(entry: Mapping[str, Any], example: Any) -> str:
    facts = [f"takes {', '.join(entry['choices'])}"] if entry["choices"] else []
    if entry["default"] is not None:
        facts.append(f"default {format_value(entry['default'], entry['unit'], 7)}")
    elif entry["optional"]:
        facts.append("optional")
    if example is not None:
        facts.append(f"example {format_value(example, entry['unit'], 7)}")
    return entry["description"] + (f" ({'; '.join(facts)})" if facts else "")


def _about_quantity(entry: Mapping[str, Any]) -> str:
    if "coordinate" not in entry:
        return str(entry["description"])
    own = entry["coordinate"]
    unit = f" [{own['unit']}]" * (own["unit"] != "1")
    along = ", ".join(filter(None, (f"a curve along {own['name']}{unit}", own["description"])))
    return f"{entry['description']} ({along})".strip()


def _about_model(entry: Mapping[str, Any], problem: Mapping[str, Any]) -> str:
    sentences = [entry["source"], entry["assumptions"] and f"Assumes: {entry['assumptions']}"]
    if len(entry["quantities"]) < len(problem["quantities"]):
        sentences.append(f"Gives {', '.join(entry['quantities'])}")
    return " ".join(f"{sentence.rstrip('.')}." for sentence in sentences if sentence)


def _table(lines: Sequence[Sequence[str]]) -> str:
    """Indented columns, of which the last is wrapped."""
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    room = min(shutil.get_terminal_size((120, 24)).columns, 120)
    text = []
    for *cells, last in lines:
        start = "  " + "".join(f"{cell:{w}}  " for cell, w in zip(cells, widths, strict=False))
        parts = textwrap.wrap(
            last, max(room - len(start), 30), break_on_hyphens=False, break_long_words=False
        )
        text.append((start + f"\n{' ' * len(start)}".join(parts)).rstrip())
    return "\n".join(text)
