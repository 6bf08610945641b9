"""Parameters that follow from others, by expression."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ...errors import InputError
from ...formulas.calculation import Calculation, in_order
from ...problem import Inputs, Parameter
from ...units.expressions import WORD
from ...units.values import checked_number, tidy
from .complete import ParameterReader


@dataclass(frozen=True)
class Derivation:
    """Gives one parameter's checked value at a point."""

    parameter: Parameter
    calculation: Calculation

    def __call__(self, point: Inputs) -> float:
        name = self.parameter.name
        value = self.calculation.evaluate(point)[name]
        text = self.calculation.expressions[name].text
        if math.isnan(value):
            raise InputError(f"the derived {name} = {text} is undefined.")
        try:
            return checked_number(tidy(value), self.parameter)
        except InputError as error:
            raise InputError(f"{error} It is derived as {text}.") from None


def names_used(texts: Mapping[str, object]) -> set[str]:
    """Return the words of these expressions, to tell a name of the user's from a misspelling."""
    return {
        word for name, text in texts.items() for word in WORD.findall(str(text)) if word != name
    }


def derivations(
    texts: Mapping[str, object], reader: ParameterReader, given: Collection[str]
) -> dict[str, Derivation]:
    """Return the rules of [derived], each after those that it needs."""
    proper = {reader.parameter(name).name: text for name, text in texts.items()}
    proper = {name: reader.namesakes.respelt(text) for name, text in proper.items()}
    problem, rules = reader.problem, {}
    for name, text in reader.expanded(proper, given).items():
        if reader.known[name].kind in ("choice", "text", "file"):
            raise InputError(f"{name} is not a number, so it cannot be derived.")
        rules[name] = Derivation(reader.known[name], Calculation({name: text}, problem))
        calculation = rules[name].calculation
        if measured := [used for used in calculation.inputs if used in calculation.measures]:
            raise InputError(
                f"{measured[0]} follows from the whole point, so only a formula can use it. "
                f"Write {name} in the parameters alone."
            )
    order = in_order({name: rule.calculation.inputs for name, rule in rules.items()})
    return {name: rules[name] for name in order}


def review(
    rules: Mapping[str, Derivation], points: Sequence[Inputs], own: Collection[Parameter]
) -> list[str]:
    """Refuse what is ambiguous at these points, and return warnings about dimensions."""
    warnings = []
    for name, rule in rules.items():
        rule.calculation.check_inputs(points)
        units = {} if rule.parameter in own else {name: rule.parameter.unit}
        warnings += [f"[derived] {text}" for text in rule.calculation.dimension_warnings(units)]
    return warnings
