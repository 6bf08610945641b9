"""Turns named values into complete, checked points."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ...catalogue import problems_with
from ...errors import InputError, located, matching_name, quoted, unknown_name
from ...problem import BOTH_BODIES, OWN_VALUE, Inputs, Parameter, Problem
from ...tables import table
from ...units.numerals import DecimalMark
from ...units.table import dimension_label, parse_unit
from ...units.values import format_value, parse_value, split_measure
from .bare_numbers import doubtful_number, joined_unit
from .namesakes import Namesakes

_METALS_IN_GPA = (40, 700)  # From magnesium to tungsten carbide.


class ParameterReader:
    """Reads `name = value` for one problem, and learns the user's own names as they come.

    Attributes:
        folder: What files are relative to.
        helpers: Names that the user may bring in even where the problem takes none.
        namesakes: The values of the user's own that have a parameter's name.
    """

    def __init__(
        self,
        problem: Problem,
        folder: Path,
        helpers: Collection[str] = (),
        namesakes: Namesakes | None = None,
    ) -> None:
        self.namesakes = namesakes or Namesakes(problem, {})
        self._problem = problem
        self.folder = folder
        self.helpers = helpers
        self.known = problem.all_parameters
        self.shorthand = {
            name: bodies
            for name, bodies in BOTH_BODIES.items()
            if problem.elastic and name not in self.known
        }
        self.known |= {n: replace(self.known[b[0]], name=n) for n, b in self.shorthand.items()}
        self.own: list[Parameter] = []
        self._read: dict[tuple[str, str, DecimalMark], Any] = {}
        self._doubts: dict[str, str] = {}

    @property
    def problem(self) -> Problem:
        """The problem, with the user's own names among its parameters."""
        if not self.own:
            return self._problem
        return replace(self._problem, parameters=(*self._problem.parameters, *self.own))

    def parameter(self, name: str, sample: object = 0) -> Parameter:
        """Return a parameter by name. A new one of the user's takes the unit of `sample`."""
        name = self.namesakes.kept_as(name.strip(), sample)
        if name in self.known:
            return self.known[name]
        is_helper = name in self.helpers or name in self.namesakes.renamed.values()
        is_own = name.isidentifier() and (self._problem.own_names or is_helper)
        # Letter case tells a user's own `r` from `R`, and `e` from the modulus.
        options = [n for n in self.known if not is_own or len(n) > 2 or n == name]
        if match := matching_name(name, options):
            return self.known[match]
        if not is_own:
            if joined := joined_unit(name, {n: p.unit for n, p in self.known.items()}):
                raise InputError(
                    f"unknown parameter {quoted(name)}. Write it as {joined[0]}, and put "
                    f"{joined[1]} after its value."
                )
            others = ", ".join(problems_with(name))
            hint = f"{self._problem.name} does not have it; it belongs to {others}."
            raise unknown_name("parameter", name, self.known, hint if others else "")
        self.known[name] = _own_parameter(name, sample)
        self.own.append(self.known[name])
        return self.known[name]

    def values(self, raw: object) -> dict[str, Any]:
        """Return a table's values in base units, under their proper names."""
        values = {}
        for name, value in table(raw).items():
            parameter = self.parameter(name, value)
            if parameter.name in values:
                raise InputError(f"'{parameter.name}' is given twice.")
            values[parameter.name] = self.value(value, parameter)
        return values

    def value(self, raw: object, parameter: Parameter, mark: DecimalMark = "") -> Any:
        """Return one value. Long lists of points repeat most of theirs, so each is read once."""
        if not isinstance(raw, str):
            return self._parsed(raw, parameter, mark)
        key = (parameter.name, raw, mark)
        if key not in self._read:
            self._read[key] = self._parsed(raw, parameter, mark)
        return self._read[key]

    def _parsed(self, raw: object, parameter: Parameter, mark: DecimalMark) -> Any:
        value = parse_value(raw, parameter, self.folder, mark)
        low, high = _METALS_IN_GPA
        if parameter.kind == "modulus" and low <= value <= high and not split_measure(raw, mark)[1]:
            self._doubts.setdefault(
                parameter.name,
                f"{parameter.name} is taken as {value:g} MPa, a soft plastic's. "
                f"For a metal write {value:g} GPa, and to be rid of this warning {value:g} MPa.",
            )
        return value

    def review_units(self, typed: Iterable[Any], parameter: Parameter) -> None:
        """Warn of a bare number among values of one parameter that have another unit."""
        numeric = parameter.kind not in ("choice", "text", "file")
        if numeric and (doubt := doubtful_number(typed, parameter.unit)):
            self._doubts.setdefault(
                parameter.name, f"{parameter.name}: {doubt[1]}. The latter is used; write its unit."
            )

    @property
    def warnings(self) -> list[str]:
        return [*self.namesakes.warnings, *self._doubts.values()]

    def targets(self, name: str, given: Collection[str]) -> list[str]:
        """Return what a name sets: `E` sets each body whose modulus is not `given` apart."""
        if name not in self.shorthand:
            return [name]
        if bodies := [body for body in self.shorthand[name] if body not in given]:
            return bodies
        both = " and ".join(self.shorthand[name])
        raise InputError(f"{name} would set nothing, as {both} are both given. Leave one out.")

    def expanded(self, values: Mapping[str, Any], given: Collection[str] = ()) -> dict[str, Any]:
        """Return the values with `E` and `nu` written out for each body."""
        if self.shorthand.keys().isdisjoint(values):
            return dict(values)
        apart = {*given, *values}
        return {t: value for name, value in values.items() for t in self.targets(name, apart)}


def _own_parameter(name: str, sample: object) -> Parameter:
    with located(f"{name}, {OWN_VALUE}"):
        unit = dimension_label(parse_unit(split_measure(sample)[1]).dimension)
    return Parameter(name, unit, OWN_VALUE, kind="number")


def stated_value(raw: float | str, parameter: Parameter, folder: Path) -> Any:
    """Return a problem's own default or example, in which a bare number is in base units."""
    if isinstance(raw, str) or parameter.kind in ("choice", "text", "file"):
        return parse_value(raw, parameter, folder)
    return round(raw) if parameter.kind == "integer" else float(raw)


def describe(point: Inputs, names: Iterable[str], parameters: Mapping[str, Parameter]) -> str:
    """Write some of a point's values, such as `load = 40 kN, angle = 1°`."""
    return ", ".join(
        f"{name} = {format_value(point[name], parameters[name].unit)}"
        for name in names
        if name in point
    )


@dataclass(frozen=True)
class PointMaker:
    """Completes and checks the points of one campaign.

    Attributes:
        fixed: What every point has unless it says otherwise, defaults included.
        derived: How each derived parameter follows from a point, in the order of evaluation.
        twins: Body 2's parameters that follow body 1's, as `E` or `nu` is varied.
        left_out: The parameters that the user has given no value.
    """

    problem: Problem
    parameters: Mapping[str, Parameter]
    fixed: Mapping[str, Any]
    derived: Mapping[str, Callable[[Inputs], Any]] = field(default_factory=dict)
    twins: Mapping[str, str] = field(default_factory=dict)
    left_out: Collection[str] = ()

    def make(self, values: Mapping[str, Any]) -> Inputs:
        """Return the point that has these values."""
        return self.vary(self.fixed, values)

    def vary(self, point: Inputs, changes: Mapping[str, Any]) -> Inputs:
        """Return a point with some values changed, and the derived ones following."""
        values = {**point, **changes}
        for twin, leader in self.twins.items():
            if leader in changes and twin not in changes:
                values[twin] = values[leader]
        self._require(values)
        try:
            self._derive(values, changes)
            if self.problem.from_file:
                values |= {name: self.fixed[name] for name in self.left_out if name not in changes}
                values |= self.problem.from_file(values, {*self.left_out} - changes.keys())
                self._derive(values, changes)  # A rule may read one of those values.
            ordered = {name: values[name] for name in self.parameters if name in values}
            if self.problem.check:
                self.problem.check(ordered)
        except ValueError as error:
            place = describe(values, changes, self.parameters)
            raise InputError(f"at {place}: {error}" if place else str(error)) from None
        return ordered

    def _derive(self, values: dict[str, Any], changes: Mapping[str, Any]) -> None:
        for name, rule in self.derived.items():
            if name not in changes:
                values[name] = rule(values)

    def _require(self, values: Inputs) -> None:
        missing = [
            parameter
            for name, parameter in self.parameters.items()
            if name not in values and name not in self.derived and not parameter.optional
        ]
        if missing:
            names = "; ".join(f"{p.name} ({p.description})" for p in missing)
            example = self.problem.example.get(missing[0].name, "...")
            line = f'"{example}"' if isinstance(example, str) else example
            raise InputError(
                f"no value is given for {names}. "
                f"Add a line such as {missing[0].name} = {line} under [parameters]."
            )
