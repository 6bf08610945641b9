"""Turns the [formulas] of a campaign into models."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..added_names import added_names
from ..campaign import Campaign
from ..errors import InputError, located, matching_name, nearest_name, unknown_name
from ..files.text import plain
from ..problem import Formula, Inputs, Problem
from ..tables import keyed, table
from .calculation import Calculation
from .free import FreeFormula, starting_values, with_constants, written_out
from .functions import PythonCode, named_function, names_taken, python_formula

_MISSPELT = 0.75  # How like a quantity an unused name must be, to be taken for a slip.


def call_name(model: str) -> str:
    """Return a model's name as an expression calls it: `hertz-line` is `hertz_line`."""
    return re.sub(r"\W|^(?=\d)", "_", model)


@dataclass(frozen=True)
class Expressions:
    """Evaluates a formula that is given as expressions."""

    calculation: Calculation
    quantities: Sequence[str]
    called: Mapping[str, Formula]

    def __call__(self, point: Inputs) -> dict[str, float]:
        values = self.calculation.evaluate(self._known(point))
        numbers = (q for q in self.quantities if q not in self.calculation.coordinates)
        found = {q: values[call_name(q)] for q in numbers}
        return {q: value if math.isfinite(value) else math.nan for q, value in found.items()}

    def curve(self, quantity: str, point: Inputs, places: Any) -> Any:
        coordinate = self.calculation.coordinates[quantity]
        arrays = {coordinate.name: places}
        for name, model in self.called.items():
            for other, along in model.curves.items():
                own = self.calculation.problem.quantity(other).coordinate
                if f"{name}({other})" in self.calculation.inputs and own == coordinate:
                    values = along(point, places)
                    arrays[f"{name}({other})"] = values[0] if isinstance(values, tuple) else values
        return self.calculation.curve(quantity, self._known(point), arrays)

    def _known(self, point: Inputs) -> dict[str, Any]:
        known = dict(point)
        for name, model in self.called.items():
            for quantity, value in model.evaluate(point).items():
                known[f"{name}({quantity})"] = value[0] if isinstance(value, tuple) else value
        return known


class FormulaReader:
    """Reads formulas one after another. Each may use those before it.

    Attributes:
        sole_quantity: What a bare number from a Python function is, if the campaign settles it.
        names_read: The parameters that the formulas so far may read.
        unclaimed: The problem's added names that the campaign neither gives a value nor asks to
            compare. A formula may use them for its own ends.
    """

    def __init__(
        self,
        problem: Problem,
        points: Sequence[Inputs],
        folder: Path,
        sole_quantity: str = "",
        unclaimed: frozenset[str] = frozenset(),
    ) -> None:
        self.problem, self.points, self.folder = problem, points, folder
        self.sole_quantity, self.unclaimed = sole_quantity, unclaimed
        self.callable = {call_name(m.name): m for m in problem.models if isinstance(m, Formula)}
        self.warnings: list[str] = []
        self.names_read: set[str] = set()

    def read(self, name: str, spec: object) -> Formula:
        if isinstance(spec, Formula):
            formula = replace(spec, name=name, quantities=self.problem.quantities_of(spec))
            self.names_read.update(self.problem.all_parameters)
        elif callable(spec):
            formula = python_formula(
                name, spec, self.problem, self.points, self.sole_quantity, self.unclaimed
            )
            self.names_read |= names_taken(spec, self.problem)
        else:
            formula = self._from_table(name, table(spec))
        self.callable[call_name(name)] = formula
        return formula

    def _from_table(self, name: str, spec: Mapping[str, Any]) -> Formula:
        if (key := matching_name("free", spec)) and isinstance(spec[key], Mapping):
            return self._with_free(name, spec[key], {k: v for k, v in spec.items() if k != key})
        if key := matching_name("python", spec):
            if len(spec) > 1:
                raise InputError("give either python = ... or expressions, not both.")
            return self.read(name, named_function(spec[key], self.folder))
        known = [quantity.name for quantity in self.problem.quantities]
        if any(map(callable, spec.values())):
            return self._from_functions(name, keyed(spec, known, kind="quantity"))
        return self._from_expressions(name, _properly_named(spec, known))

    def _with_free(self, name: str, raw: Mapping[str, Any], spec: Mapping[str, Any]) -> Formula:
        """Read the formula as if its free constants were parameters, and then bind them."""
        with located("free"):
            starts = starting_values(raw, self.problem, spec)
        points = [{**point, **starts} for point in self.points]
        problem = with_constants(self.problem, starts)
        unclaimed = self.unclaimed.difference(starts)
        inner = FormulaReader(problem, points, self.folder, self.sole_quantity, unclaimed)
        inner.callable = dict(self.callable)
        formula = inner.read(name, spec)
        if idle := [constant for constant in starts if constant not in inner.names_read]:
            raise InputError(f"{idle[0]} is free, but the formula does not use it. Leave it out.")
        self.warnings += inner.warnings
        self.names_read |= inner.names_read - starts.keys()
        written = formula.evaluate if isinstance(formula.evaluate, Expressions) else None
        free = FreeFormula(formula.evaluate, starts, written.calculation if written else None)
        curves = {q: partial(_bound, along, free) for q, along in formula.curves.items()}
        return replace(formula, evaluate=free, note=free.note, curves=curves)

    def _from_functions(self, name: str, functions: Mapping[str, Any]) -> Formula:
        if not all(map(callable, functions.values())):
            raise InputError("give either functions or expressions, not both.")
        parts = [
            python_formula(name, function, self.problem, self.points, quantity, self.unclaimed)
            for quantity, function in functions.items()
        ]
        self.names_read.update(*(names_taken(f, self.problem) for f in functions.values()))

        def evaluate(point: Inputs) -> dict[str, Any]:
            return {q: v for part in parts for q, v in part.evaluate(point).items()}

        return Formula(
            name,
            PythonCode(evaluate, tuple(functions.values())),
            source="; ".join(part.source for part in parts),
            quantities=list(functions),
            curves={q: along for part in parts for q, along in part.curves.items()},
        )

    def _from_expressions(self, name: str, texts: Mapping[str, Any]) -> Formula:
        problem = self.problem
        units = {q.name: q.unit for q in problem.quantities if q.name in texts}
        taken = (
            key for key in texts if key in problem.all_parameters and key not in self.unclaimed
        )
        if hidden := [key for key in taken if any(key in point for point in self.points)]:
            raise InputError(
                f"{hidden[0]} is a parameter of {problem.name}, so a formula cannot set it. "
                "Call the intermediate value something else."
            )
        offered = {key: problem.quantities_of(model) for key, model in self.callable.items()}
        # A quantity such as `semi_major/semi_minor` needs a plain name within the calculation.
        keys = {key: call_name(key) if key in units else key for key in texts}
        calculation = Calculation({keys[key]: texts[key] for key in texts}, problem, offered)
        warnings = _unused(calculation, texts, problem)
        for step in _steps(calculation, self.unclaimed.intersection(units), units):
            del units[step]
            warnings.append(
                f"{step} is taken as a step toward another value, and is not compared. To compare "
                "it too, name it under [compare] quantities, or check it alone."
            )
        warnings += calculation.dimension_warnings({keys[q]: unit for q, unit in units.items()})
        calculation.check_inputs(self.points)
        self.names_read.update(calculation.inputs)
        self.warnings += [f"{name}: {warning}" for warning in warnings]
        calls = (key.partition("(")[0] for key in calculation.inputs if "(" in key)
        called = {key: self.callable[key] for key in calls}
        expressions = Expressions(calculation, list(units), called)
        return Formula(
            name,
            expressions,
            curves={q: partial(expressions.curve, q) for q in calculation.coordinates},
            source="; ".join(f"{key} = {calculation.expressions[keys[key]].text}" for key in texts),
            # A step such as line_load = load/face_width does not ask for that curve.
            quantities=[q for q in units if not calculation.is_step(q)],
            needs=next((model.needs for model in called.values() if model.needs), ""),
        )


def _steps(calculation: Calculation, names: Collection[str], given: Collection[str]) -> list[str]:
    """Return those single numbers among `names` that lead to a quantity of the first release."""
    added = added_names(calculation.problem.name)
    needed = {call_name(name) for name in given if name not in added}
    for name, expression in reversed(calculation.expressions.items()):
        if name in needed:
            needed.update(expression.names)
    return sorted(needed.intersection(names) - calculation.coordinates.keys())


def _bound(along: Callable[..., Any], free: FreeFormula, point: Inputs, places: Any) -> Any:
    return along({**point, **free.values}, places)


def _properly_named(spec: Mapping[str, Any], quantities: Sequence[str]) -> dict[str, Any]:
    texts = {}
    for key, text in spec.items():
        name = matching_name(key, quantities) or plain(key)
        if name in texts:
            raise InputError(f"'{name}' is given twice.")
        texts[name] = text
    return texts


def _unused(calculation: Calculation, texts: Mapping[str, Any], problem: Problem) -> list[str]:
    """Refuse a misspelt quantity, and warn of an intermediate value that nothing uses."""
    known = [quantity.name for quantity in problem.quantities]
    used = {name for expression in calculation.expressions.values() for name in expression.names}
    unused = [name for name in texts if name not in used and name not in known]
    gives_nothing = texts.keys().isdisjoint(known)
    for name in reversed(unused):
        if gives_nothing or nearest_name(name, known, _MISSPELT):
            raise unknown_name("quantity", name, known)
    if gives_nothing:
        raise InputError(f"it is empty. Give an expression for one of: {', '.join(known)}.")
    return [f"{name} is not a quantity, and nothing uses it." for name in unused]


def read_formulas(raw: object, reader: FormulaReader, headed: bool) -> list[Formula]:
    """Return the models of a [formulas] table. Errors name its heading if the user wrote one."""
    formulas = []
    with located("[formulas]"):
        specs = table(raw)
    for name, spec in specs.items():
        if isinstance(spec, str):
            raise InputError(
                f"[formulas]: put {name} = ... under a heading that names the formula, "
                "such as [formulas.mine]."
            )
        with located(f"[formulas.{name}]" if headed else ""):
            formulas.append(reader.read(name.strip(), spec))
    return formulas


def standing_alone(model: Formula, quantity: str) -> str:
    """Return a formula's own expression in brackets, or else a call of the formula."""
    own = model.evaluate if isinstance(model.evaluate, Expressions) else None
    text = written_out(own.calculation, call_name(quantity), {}) if own else ""
    return f"({text})" if text else f"{call_name(model.name)}({quantity})"


def expression_of(campaign: Campaign, model: str, quantity: str) -> str | None:
    """Return text that gives a model's value as a factor in an expression; None for a solver."""
    found = next(m for m in (*campaign.models, campaign.reference) if m.name == model)
    if not isinstance(found, Formula):
        return None
    if isinstance(found.evaluate, Expressions):
        return f"({found.evaluate.calculation.expressions[call_name(quantity)].text})"
    return f"{call_name(model)}({quantity})"
