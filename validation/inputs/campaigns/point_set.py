"""Gathers the points of a campaign from its parameters, layout, data and derived values."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ...campaign import point_key
from ...errors import InputError, located, nearest_name
from ...problem import Inputs, Problem
from ...tables import table
from ..points import layouts
from ..points.complete import ParameterReader, PointMaker, stated_value
from ..points.derived import Derivation, derivations, names_used, review
from ..points.namesakes import Namesakes
from ..points.stand_ins import needed_stand_ins, stand_in_rules, stood_in_for, without_replaced

if TYPE_CHECKING:
    from ..data.measurements import Measurements

Arrangement = Literal["grid", "points", "sample"]
_LAYOUTS: dict[str, tuple[Arrangement, str, Any]] = {
    "sweep": ("grid", "[sweep]", layouts.grid),
    "points": ("points", "[[points]]", layouts.one_by_one),
    "sample": ("sample", "[sample]", layouts.sample),
}
_MISSPELT = 0.8  # How like a parameter a name of the user's own must be, to bring a warning.


class PointSet:
    """The points of a campaign, each complete and checked.

    Attributes:
        one_line: There is no file, so the example fills gaps and errors name no heading.
        given: The values under [parameters].
        stated: The problem's parameters that are given by name.
        read_by_user: The names that the user's derived values and formulas take.
        laid_out: The points before any baseline or printed point is added.
        filled_in: The parameters that took their default, or the example's or a file's value.
        from_data: The parameters that a column of measured data sets.
    """

    def __init__(
        self,
        document: Mapping[str, Any],
        problem: Problem,
        folder: Path,
        example_folder: Path,
        one_line: bool,
        lenient: bool = False,
    ) -> None:
        self.one_line = one_line
        self.warnings: list[str] = []
        self.filled_in: dict[str, Literal["example", "default", "file"]] = {}
        self._points: dict[frozenset[tuple[str, Any]], Inputs] = {}
        with self.section("[derived]"):
            derived = table(document.get("derived", {}))
        problem = without_replaced(problem, derived)
        namesakes = Namesakes(problem, derived, needed_stand_ins(problem, _names_given(document)))
        self.reader = ParameterReader(problem, folder, names_used(derived), namesakes)
        with self.section("[parameters]"):
            self.given = self.reader.values(document.get("parameters", {}))
        self.layout, rows = self._layout(document)
        self.data = self._data(document)
        rows += [row.values for measurements in self.data for row in measurements.rows]
        layouts.limit_points(len(rows))
        if self.data:
            self.layout = "points"
        typed = {name for row in rows for name in row}
        implied = stand_in_rules(problem, {*self.given, *typed, *derived})
        self.rules = self._rules({**implied, **derived}, typed)
        self.read_by_user = {
            name for rule in self.rules.values() for name in rule.calculation.inputs
        }
        self.stated = {*self.given, *typed, *self.rules} & problem.all_parameters.keys()
        rows = [self.expanded(row) for row in rows]
        varied = list(dict.fromkeys(name for row in rows for name in row))
        measured = (self.expanded(row.values) for own in self.data for row in own.rows)
        self.from_data = list(dict.fromkeys(name for row in measured for name in row))
        self.problem = self.reader.problem
        fixed = self._fixed(varied, example_folder)
        self.maker = PointMaker(
            self.problem,
            self.problem.all_parameters,
            fixed,
            self.rules,
            self._twins(typed),
            {*self.filled_in},
        )
        self.add(self._accepted(rows) if lenient else map(self.maker.make, rows or [{}]))
        for name in self.filled_in:
            if any(point[name] != fixed[name] for point in self.points):
                self.filled_in[name] = "file"
        self.problem = _with_units(self.problem, self.points)
        self.laid_out = self.points
        self.swept = self._swept(varied)
        self._review(problem)

    def section(self, heading: str) -> AbstractContextManager[None]:
        """Name the heading in any error raised inside."""
        return located("" if self.one_line else heading)

    @property
    def points(self) -> list[Inputs]:
        return list(self._points.values())

    @property
    def varied(self) -> list[str]:
        """The parameters that tell the points apart, if only by being left out at some."""
        free = (n for n in self.maker.parameters if n not in (*self.rules, *self.maker.twins))
        differing = (n for n in free if len({p.get(n) for p in self._points.values()}) > 1)
        return list(dict.fromkeys([*self.swept, *differing]))

    def add(self, points: Iterable[Inputs]) -> None:
        for point in points:
            self._points.setdefault(point_key(point), point)

    def leave_out(self, names: Collection[str]) -> None:
        """Take parameters out of these points and any later ones. Points then alike become one."""

        def without(values: Mapping[str, Any]) -> dict[str, Any]:
            return {name: value for name, value in values.items() if name not in names}

        self.rules, self.swept = without(self.rules), without(self.swept)
        self.maker = replace(
            self.maker, parameters=without(self.maker.parameters), derived=self.rules
        )
        points, self._points = self.points, {}
        self.add(map(without, points))
        self.laid_out = self.points

    def expanded(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Write out `E` and `nu` for the bodies that the campaign does not set apart."""
        return self.reader.expanded(values, (*self.given, *self.rules))

    def point(self, values: Mapping[str, Any]) -> Inputs:
        """Return the point that has these values, and the campaign's for the rest."""
        return self.maker.make(self.expanded(values))

    def read(self, raw: object) -> dict[str, Any]:
        """Return values for a further point, which can bring in no new parameter."""
        count = len(self.reader.own)
        values = self.reader.values(raw)
        if new := self.reader.own[count:]:
            raise InputError(f"{new[0].name} needs a value under [parameters] as well.")
        return values

    def _accepted(self, rows: Sequence[Mapping[str, Any]]) -> list[Inputs]:
        """Pass over points that the problem refuses, unless that leaves nothing that varies."""
        points, refusals = [], []
        for row in rows:
            try:
                points.append(self.maker.make(row))
            except InputError as error:
                refusals.append(error)
        if len(points) < 2 and refusals:
            raise refusals[0]
        return points

    def _layout(self, document: Mapping[str, Any]) -> tuple[Arrangement, list[dict[str, Any]]]:
        present = [key for key in _LAYOUTS if document.get(key, {}) != {}]
        if len(present) > 1:
            first, second = (_LAYOUTS[key][1] for key in present[:2])
            raise InputError(f"give either {first} or {second}, not both.")
        if not present:
            return "grid", []
        layout, heading, read = _LAYOUTS[present[0]]
        with self.section(heading):
            rows = read(document[present[0]], self.reader)
        if layout != "points" and not document.get("data"):
            self._warn_of_overriding(heading, rows[0])
        return layout, rows

    def _data(self, document: Mapping[str, Any]) -> list[Measurements]:
        if "data" not in document:
            return []
        from ..data.measurements import read_data

        return read_data(document["data"], self.reader)

    def _warn_of_overriding(self, heading: str, names: Iterable[str]) -> None:
        self.warnings += [
            f"{name} is under both [parameters] and {heading}; the latter is used."
            for name in names
            if name in self.given
        ]

    def _rules(self, texts: Mapping[str, Any], varied: set[str]) -> dict[str, Derivation]:
        with self.section("[derived]"):
            rules = derivations(texts, self.reader, [*self.given, *varied])
            if both := [name for name in rules if name in varied]:
                raise InputError(f"{both[0]} is also varied. Either vary it or derive it.")
        self._warn_of_overriding("[derived]", rules)
        return rules

    def _twins(self, varied: set[str]) -> dict[str, str]:
        apart = {*self.given, *self.rules, *varied}
        return {
            second: first
            for name, (first, second) in self.reader.shorthand.items()
            if name in varied and apart.isdisjoint((first, second))
        }

    def _fixed(self, varied: Sequence[str], example_folder: Path) -> dict[str, Any]:
        fixed = self.reader.expanded(self.given)
        parameters, stated = self.problem.all_parameters, {*fixed, *self.rules, *varied}
        replaced = stood_in_for(self.problem, stated)
        for name, parameter in parameters.items():
            raw = parameter.default
            if raw is None and self.one_line and name not in replaced:
                raw = self.problem.example.get(name)
            if raw is not None and name not in fixed and name not in self.rules:
                fixed[name] = stated_value(raw, parameter, example_folder)
                if name not in varied:
                    self.filled_in[name] = "example" if parameter.default is None else "default"
        return fixed

    def _swept(self, varied: Sequence[str]) -> dict[str, Sequence[Any]]:
        swept: dict[str, Sequence[Any]] = {}
        for name in varied:
            values = list(dict.fromkeys(p[name] for p in self._points.values() if name in p))
            if len(values) > 1 and name not in self.maker.twins:
                swept[name] = values if any(isinstance(v, str) for v in values) else sorted(values)
        return swept

    def _review(self, declared: Problem) -> None:
        with self.section("[derived]"):
            self.warnings += review(self.rules, self.points, self.reader.own)
        renamed = self.reader.namesakes.renamed.values()
        for own in self.reader.own:
            like = nearest_name(own.name, declared.all_parameters, _MISSPELT)
            if like and own.name not in (*self.reader.helpers, *renamed):
                self.warnings.append(
                    f"'{own.name}' is taken as a name of your own. Did you mean '{like}'?"
                )


def _names_given(document: Mapping[str, Any]) -> list[str]:
    """Return the keys of the tables of values. Each table is checked where it is read."""
    points = document.get("points")
    tables = [document.get(key) for key in ("parameters", "sweep", "sample", "derived")]
    tables += points[:1] if isinstance(points, Sequence) else []
    return [str(name) for one in tables if isinstance(one, Mapping) for name in one]


def _with_units(problem: Problem, points: Sequence[Inputs]) -> Problem:
    """Settle the units that depend on the inputs, as a length in 2D is an area in 3D."""
    if not any(quantity.unit_at for quantity in problem.quantities):
        return problem
    quantities = []
    for quantity in problem.quantities:
        units = sorted(set(map(quantity.unit_at, points))) if quantity.unit_at else [quantity.unit]
        if len(units) > 1:
            raise InputError(
                f"{quantity.name} is in {units[0]} at some points and in {units[1]} at others. "
                "Run them as two campaigns."
            )
        quantities.append(replace(quantity, unit=units[0]))
    return replace(problem, quantities=tuple(quantities))
