"""A formula whose constants are left for crossfem to fit."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, located, quoted
from ..problem import OWN_VALUE, Inputs, Parameter, Problem
from ..units.expressions import KEYWORDS
from ..units.table import parse_unit
from ..units.values import split_measure
from .calculation import Calculation, shorthand

MOST_CONSTANTS = 30

Values = Mapping[str, float | tuple[float, float]]


class FreeFormula:
    """Evaluates a formula with the present values of its free constants.

    The fit sets `values` in place, so that a formula which calls this one sees them too.
    """

    def __init__(
        self,
        evaluate: Callable[[Inputs], Values],
        starts: Mapping[str, float],
        calculation: Calculation | None,
    ) -> None:
        self.inner, self._calculation = evaluate, calculation
        self.starts, self.values, self.is_fitted = dict(starts), dict(starts), False

    def __call__(self, point: Inputs) -> Values:
        return self.inner({**point, **self.values})

    def note(self, _point: Inputs | None = None) -> str:
        values = ", ".join(f"{name} = {value:.6g}" for name, value in self.values.items())
        return f"with the {'fitted' if self.is_fitted else 'unfitted starting values'} {values}"

    def written_out(self, name: str) -> str:
        """Return one expression that stands alone. A Python function has none, and gives ""."""
        return written_out(self._calculation, name, self.values) if self._calculation else ""


def written_out(calculation: Calculation, name: str, values: Mapping[str, float]) -> str:
    """Return one expression with its intermediate values, and these constants, put in place."""
    expressions, spare = calculation.expressions, shorthand(calculation.problem)
    text = expressions[name].text
    used = [step for step in expressions[name].steps if step.operation == "name"]
    for step in sorted(used, key=lambda step: -step.position):
        if (word := step.detail) in values:
            put = f"{values[word]:.6g}" if values[word] >= 0 else None
            put = put or f"({values[word]:.6g})"
        elif word in expressions and expressions[word].text != spare.get(word):
            put = f"({written_out(calculation, word, values)})"
        else:
            continue
        text = text[: step.position] + put + text[step.position + len(word) :]
        if len(text) > 100_000:  # Values that use one another many times over would explode.
            return ""
    return text


def starting_values(
    raw: Mapping[str, Any], problem: Problem, defined: Collection[str]
) -> dict[str, float]:
    """Return each free constant's first guess, in base units."""
    if not 0 < len(raw) <= MOST_CONSTANTS:
        raise InputError(f"give 1 to {MOST_CONSTANTS} constants, as in free = {{ a = 1, n = 2 }}.")
    taken = dict.fromkeys(defined, "defined in the formula")
    taken |= dict.fromkeys((q.name for q in problem.quantities), f"a quantity of {problem.name}")
    parameters = (*problem.all_parameters, *shorthand(problem))
    taken |= dict.fromkeys(parameters, f"a parameter of {problem.name}")
    starts = {}
    for name, value in raw.items():
        if not name.isidentifier() or name in KEYWORDS:
            raise InputError(f"{quoted(name)} cannot be a name. Use letters and digits.")
        if name in taken:
            raise InputError(
                f"{name} is {taken[name]}, so it cannot be free. Rename the constant. "
                "On the command line, give parameters before --free."
            )
        with located(name):
            number, unit = split_measure(value)
            starts[name] = number * parse_unit(unit).size
            if not math.isfinite(starts[name]):
                raise InputError("it needs a finite number to start from.")
    return starts


def with_constants(problem: Problem, names: Collection[str]) -> Problem:
    """Return the problem with the constants as parameters, whose dimensions are left open."""
    constants = (Parameter(name, "1", OWN_VALUE, kind="number") for name in names)
    return replace(problem, parameters=(*problem.parameters, *constants))
