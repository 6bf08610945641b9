"""Writes a commented campaign for a problem, to start from."""

from __future__ import annotations

import json
import math
import textwrap
from pathlib import Path
from typing import Any

from ...catalogue import is_file, locate_problem, problem_folder
from ...errors import InputError
from ...problem import MATERIALS, Formula, Parameter, Problem
from ...units.values import format_value
from ..points.complete import BOTH_BODIES, PointMaker, stated_value

# A problem's response is usually linear in these, or their points share a mesh.
_CHEAP_TO_SWEEP = ("load", "torque", "deflection", "angle")
_SWEEP_FACTORS = (0.5, 0.8, 0.95, 1.05)
_SMALL_ANGLE = math.radians(1)
_PART = Path(__file__).parents[2] / "parts" / "template.toml"
_COMMENT_COLUMN = 34


def new_campaign(problem_name: str) -> str:
    """Return the text of a campaign that runs as it stands: the example, and one more point.

    For "part", it is that of a part file instead.
    """
    if problem_name == "part":
        return _PART.read_text(encoding="utf-8")
    problem, source = locate_problem(problem_name, Path())
    values = _example(problem, problem_folder(source))
    sweep = _short_sweep(problem, values)
    where = problem_name if is_file(source) else source
    sections = (
        [
            "# Save this as mine.toml, edit it, and start it with: crossfem run mine.toml",
            f"title = {_toml(problem.title)}",
            f"problem = {_toml(where)}",
        ],
        _parameters(problem, values, sweep),
        _sweep(problem, sweep),
        _compare(problem, values),
        _own_models(problem),
        [
            _commented("# [report]", "for a title block to sign"),
            '# author = "Your name"',
            '# revision = "A"',
            '# remarks = "Anything that a reviewer should know."',
        ],
    )
    return "\n\n".join("\n".join(lines) for lines in sections) + "\n"


def _example(problem: Problem, folder: Path) -> dict[str, Any]:
    stated = {
        body: raw for name, raw in problem.example.items() for body in BOTH_BODIES.get(name, ())
    } | dict(problem.example)
    return {
        name: stated_value(raw, parameter, folder)
        for name, parameter in problem.all_parameters.items()
        if (raw := stated.get(name, parameter.default)) is not None
    }


def _short_sweep(problem: Problem, values: dict[str, Any]) -> dict[str, list[float]]:
    """Return a parameter with the example's value and another that the problem accepts."""
    parameters = problem.all_parameters
    maker = PointMaker(problem, parameters, values)
    for name in (*_CHEAP_TO_SWEEP, *parameters):
        value = values.get(name)
        if not isinstance(value, float) or math.isinf(value):
            continue
        from_zero = [_SMALL_ANGLE] if parameters[name].unit == "rad" else []
        for other in [factor * value for factor in _SWEEP_FACTORS] if value else from_zero:
            try:
                maker.make({name: other})
            except InputError:
                continue
            if parameters[name].minimum <= other <= parameters[name].maximum:
                return {name: sorted((value, other))}
    return {}


def _parameters(problem: Problem, values: dict[str, Any], sweep: dict[str, Any]) -> list[str]:
    lines = [
        _commented("[parameters]", "a bare number is in mm, N or MPa; an angle needs its unit")
    ]
    shown = [p for p in problem.parameters if p.name not in sweep]
    usual_materials = all(values.get(p.name) == p.default for p in MATERIALS)
    if problem.elastic and not usual_materials:
        shown += [p for p in MATERIALS if p.name not in sweep]
    unread = problem.unread(values) if problem.unread else {}
    for parameter in shown:
        value = _typed(values[parameter.name], parameter) if parameter.name in values else "..."
        is_needed = parameter.name in problem.example or parameter in MATERIALS
        is_idle = parameter.optional and parameter.name in unread
        start = "" if is_needed and parameter.name in values and not is_idle else "# "
        choices = f" ({', '.join(parameter.choices)})" if parameter.choices else ""
        if parameter.kind == "file" and parameter.name in values:
            lines.append(
                "# The example's own file. Copy it beside this one to edit it, or name yours:"
            )
        lines.append(
            _commented(f"{start}{parameter.name} = {value}", parameter.description + choices)
        )
    if problem.elastic and usual_materials:
        modulus, ratio = MATERIALS[:2]
        lines += [
            _commented(f"# E = {_typed(modulus.default, modulus)}", "or E1 and E2 for each body"),
            _commented(f"# nu = {_typed(ratio.default, ratio)}", "or nu1 and nu2"),
        ]
    return lines


def _sweep(problem: Problem, sweep: dict[str, list[float]]) -> list[str]:
    lines = [_commented("[sweep]", "every combination of these lists or ranges")]
    for name, values in sweep.items():
        parameter = problem.all_parameters[name]
        low, high = (_typed(value, parameter) for value in values)
        spacing = "log" if values[0] > 0 else "linear"
        lines += [
            _commented(f"{name} = [{low}, {high}]", parameter.description),
            f'# or: {name} = {{ from = {low}, to = {high}, points = 8, spacing = "{spacing}" }}',
        ]
    return lines


def _compare(problem: Problem, example: dict[str, Any]) -> list[str]:
    others = [model for model in problem.models if model.name != problem.reference]
    formulas = [model.name for model in others if isinstance(model, Formula)]
    solvers = [model.name for model in others if model.name not in formulas]
    given = problem.quantities_of(problem.model(problem.reference))
    offered = [name for name in given if problem.quantity(name).is_usual([example])]
    further = [name for name in given if name not in offered]
    return [
        "[compare]",
        _commented(
            f"reference = {_toml(problem.reference)}", f"or {', '.join(solvers)}" * bool(solvers)
        ),
        _commented(f"# models = {_toml(formulas or ['mine'])}", "default: the usual formulas"),
        f"# quantities = {_toml(offered)}",
        *([f"# Only if named there: {', '.join(further)}"] if further else []),
        'tolerance = "5%"',
        _commented('# accuracy = "1%"', "of the reference; default: a third of the tolerance"),
        _commented("# validity = true", "find where each model stays within tolerance"),
        _commented("# fit = true", "fit a power-law correction"),
    ]


def _own_models(problem: Problem) -> list[str]:
    quantity = problem.quantities_of(problem.model(problem.reference))[0]
    return [
        _commented("# [formulas.mine]", "your own expressions, in mm, N, MPa and rad"),
        f'# {quantity} = "..."',
        "",
        _commented("# [data.rig]", "measured values; the columns are parameters and quantities"),
        '# file = "measured.csv"',
    ]


def _typed(value: Any, parameter: Parameter) -> str:
    if isinstance(value, str) or (parameter.unit == "1" and math.isfinite(value)):
        return _toml(value)
    text = format_value(value, parameter.unit, digits=12)
    return _toml(text.replace("°", " deg").replace("·", "*").replace("µ", "u"))


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _commented(line: str, comment: str) -> str:
    wrapped = textwrap.wrap(comment, 100 - _COMMENT_COLUMN - 2)
    if not wrapped:
        return line
    return f"{line:{_COMMENT_COLUMN - 2}}  # " + f"\n{'':{_COMMENT_COLUMN}}# ".join(wrapped)
