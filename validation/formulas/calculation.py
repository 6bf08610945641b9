"""Named expressions over a problem's parameters, which may use one another in any order."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from graphlib import CycleError, TopologicalSorter
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError, located, quoted
from ..problem import BOTH_BODIES, OWN_VALUE, Inputs, Parameter, Problem
from ..units.arithmetic import evaluate
from ..units.dimensions import Term, alike, analyse, label, without_angles
from ..units.expressions import KEYWORDS, Expression, parse
from ..units.table import Unit, parse_unit

MAX_EXPRESSIONS = 200

_SHORTHAND = {
    "E": "min(E1, E2)",
    "nu": "nu2 if E1 == rigid else nu1",
    "E_star": "1 / ((1 - nu1^2) / E1 + (1 - nu2^2) / E2)",
}
_WORDS = ("choice", "text", "file")
_LARGE = (1e20, 1e25)  # Stand in for a flat radius or a rigid modulus when taking a limit.


def shorthand(problem: Problem) -> dict[str, str]:
    """Return the names that every expression over this problem may use unannounced."""
    taken = problem.all_parameters
    return {n: text for n, text in _SHORTHAND.items() if problem.elastic and n not in taken}


def in_order(needs: Mapping[str, Iterable[str]]) -> list[str]:
    """Return the names so that each comes after those that it needs."""
    try:
        return [name for name in TopologicalSorter(needs).static_order() if name in needs]
    except CycleError as error:
        circle = " needs ".join(reversed(error.args[1]))
        raise InputError(f"these are defined in a circle: {circle}.") from None


@contextmanager
def nameless(name: str) -> Iterator[None]:
    """Keep the stand-in name of a lone expression out of its errors."""
    try:
        yield
    except InputError as error:
        raise InputError(str(error).removeprefix(f"{name}: ").replace(f", {name}", "")) from None


class Calculation:
    """Expressions by name, with the shorthand that they use, ready to evaluate.

    Attributes:
        expressions: In the order of evaluation.
        inputs: The parameters, and the values of other models, that they read.
        coordinates: That of each curve among them, by the curve's name.
    """

    def __init__(
        self,
        texts: Mapping[str, object],
        problem: Problem,
        models: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        if len(texts) > MAX_EXPRESSIONS:
            raise InputError(f"there are over the limit of {MAX_EXPRESSIONS} expressions.")
        self.problem = problem
        parameters = problem.all_parameters
        spare = {name: text for name, text in shorthand(problem).items() if name not in texts}
        numeric = [name for name, p in parameters.items() if p.kind not in _WORDS]
        curves = {q.name: q.coordinate for q in problem.quantities if q.coordinate}
        self.coordinates = {name: curves[name] for name in curves if name in texts}
        self._along = {own.name: own for own in self.coordinates.values()}
        self.measures = {m.name: m for m in problem.measures if m.name not in parameters}
        names = dict.fromkeys([*numeric, *spare, *self.measures, *self._along, *texts])
        parsed = {name: _parsed(name, text, names, models) for name, text in texts.items()}
        used = {name for expression in parsed.values() for name in expression.names}
        self._shorthand = [name for name in spare if name in used]
        parsed |= {name: parse(spare[name], names) for name in self._shorthand}
        order = in_order({name: expression.names for name, expression in parsed.items()})
        self.expressions = {name: parsed[name] for name in order}
        self.inputs = list(
            dict.fromkeys(n for e in parsed.values() for n in e.names if n not in parsed)
        )
        self._varying = self._along_coordinates(curves)

    def _along_coordinates(self, curves: Mapping[str, Parameter]) -> set[str]:
        """Return the names that vary along a curve. A quantity may vary along its own alone."""
        for curve, own in self.coordinates.items():
            if own.name in self.expressions:
                raise InputError(
                    f"{own.name} is the coordinate of {curve}, so a formula cannot set it. "
                    "Call the intermediate value something else."
                )
        needs = {name: {name} for name in self._along}
        for name in (name for name in self.inputs if _called(name) in curves):
            needs[name] = {curves[_called(name)].name}
        for name, expression in self.expressions.items():
            needs[name] = set().union(*(needs.get(used, ()) for used in expression.names))
        for quantity in (q for q in self.problem.quantities if q.name in self.expressions):
            own_name = quantity.coordinate.name if quantity.coordinate else ""
            if stray := sorted(needs[quantity.name] - {own_name}):
                kind = f"runs along {own_name}" if own_name else "is a single number"
                raise InputError(f"{quantity.name} {kind}, so it cannot depend on {stray[0]}.")
        return {name for name in needs if needs[name]}

    def is_step(self, name: str) -> bool:
        """Whether a curve's name holds a single number, which another expression uses."""
        used = any(name in expression.names for expression in self.expressions.values())
        return used and name in self.coordinates and name not in self._varying

    def curve(self, name: str, point: Inputs, arrays: Mapping[str, Any]) -> Any:
        """Return a curve's values, for arrays of its coordinate and of the curves that it calls."""
        given = self._given(point) | dict(arrays)
        single = {key: v for key, v in self.evaluate(point).items() if key not in self._varying}

        def run(large: float) -> Any:
            values = {
                k: large if k not in arrays and v == math.inf else v for k, v in given.items()
            }
            for key, expression in self.expressions.items():
                # What does not vary along the curve has been taken to its limit already.
                is_single = key in single and large == math.inf
                values[key] = single[key] if is_single else evaluate(expression, values)
            return values[name]

        values = run(math.inf)
        if not np.isnan(values).any():
            return values
        near, far = map(run, _LARGE)
        settled = np.isclose(near, far, rtol=1e-9, atol=0) & np.any(far)
        return np.where(np.isnan(values) & settled, far, values)

    def evaluate(self, point: Inputs) -> dict[str, float]:
        """Return every value. With a flat or rigid body, an undefined one becomes its limit."""
        given = self._given(point)
        values = self._run(given)
        undefined = [name for name in self.expressions if math.isnan(values[name])]
        if undefined and math.inf in given.values():
            near, far = (
                self._run({name: large if v == math.inf else v for name, v in given.items()})
                for large in _LARGE
            )
            for name in undefined:
                # An exact zero is more likely the work of rounding than the limit.
                if far[name] and math.isclose(near[name], far[name], rel_tol=1e-9):
                    values[name] = far[name]
        return values

    def _given(self, point: Inputs) -> dict[str, float]:
        return {
            name: self.measures[name].value(point)
            if name in self.measures
            else _number(point.get(name))
            for name in self.inputs
        }

    def _run(self, given: Mapping[str, float]) -> dict[str, float]:
        values = dict(given)
        for name, expression in self.expressions.items():
            values[name] = float(evaluate(expression, values))
        return values

    def check_inputs(self, points: Sequence[Inputs]) -> None:
        """Refuse a name that means nothing, or two things, at these points."""
        for name in self.inputs:
            if name in self.problem.all_parameters and not any(
                isinstance(point.get(name), Real) for point in points
            ):
                raise InputError(f"it uses {name}, which has no number here. Give it one.")
        for name in (name for name in self._shorthand if name in BOTH_BODIES):
            first, second = BOTH_BODIES[name]
            if any(p[first] != p[second] and math.inf not in (p["E1"], p["E2"]) for p in points):
                raise InputError(
                    f"{name} is ambiguous, as the two bodies differ in it. "
                    f"Write {first} or {second}, or use the contact modulus E_star."
                )

    def dimension_warnings(self, units: Mapping[str, str]) -> list[str]:
        """Say where dimensions clash, and where a result does not have its unit in `units`."""
        terms = {name: self._term(name) for name in self.inputs}
        warnings = []
        for name, expression in self.expressions.items():
            terms[name], clashes = analyse(expression, terms)
            warnings += [f"{name}: {clash}" for clash in clashes[:1]]
            found, constant = terms[name]
            if name in units and found is not None:
                wanted = without_angles(parse_unit(units[name]))
                is_bare_number = constant is not None and alike(found, parse_unit("1"))
                if not alike(found, wanted) and not is_bare_number:
                    warnings.append(
                        f"{name}: wrong dimension. The expression has {label(found)}, but {name} "
                        f"has {label(wanted)}. It is evaluated all the same, with every value "
                        "in mm, N, MPa and rad."
                    )
        return warnings

    def unit_of(self, name: str) -> Unit | None:
        """Return an expression's dimension, or None where that cannot be told."""
        return self.units()[name]

    def units(self) -> dict[str, Unit | None]:
        terms = {key: self._term(key) for key in self.inputs}
        for key, expression in self.expressions.items():
            terms[key] = analyse(expression, terms)[0]
        return {name: term.unit for name, term in terms.items()}

    def _term(self, name: str) -> Term:
        if name.endswith(")"):
            unit = self.problem.quantity(_called(name)).unit
        elif name in self._along:
            unit = self._along[name].unit
        elif name in self.measures:
            unit = self.measures[name].unit
        else:
            parameter = self.problem.all_parameters[name]
            if parameter.description == OWN_VALUE and parameter.unit == "1":
                return Term(None)  # Given bare, it may be a length as well as a ratio.
            unit = parameter.unit
        return Term(without_angles(parse_unit(unit)))


def _called(name: str) -> str:
    """Return the quantity in a call such as `hertz(half_width)`, or "" for any other name."""
    return name.partition("(")[2][:-1]


def _number(value: object) -> float:
    return float(value) if isinstance(value, int | float) else math.nan


def _parsed(
    name: str, text: object, names: Collection[str], models: Mapping[str, Sequence[str]] | None
) -> Expression:
    if not name.isidentifier() or name in KEYWORDS:
        raise InputError(f"{quoted(name)} cannot be a name. Use letters, digits and underscores.")
    with located(name):
        if isinstance(text, bool) or not isinstance(text, str | Real):
            raise InputError(f"an expression in quotes is needed, not {quoted(text)}.")
        return parse(str(text), names, models)
