"""A campaign's rows, arranged by point, model and quantity."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeGuard

from ..results.rows import by_model_and_quantity, declared_scales
from ..results.schema import CoordinateRecord, Row, StoredResults
from ..units.values import display_unit, format_value, format_values
from ..wording import measured, spoken, with_unit
from .charts.chart import Value

Parameters = Mapping[str, Any]
Key = tuple[Value, ...]
"""A point's values of the swept parameters."""


def finite(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and math.isfinite(value)


def axis_value(value: Any) -> Value:
    """Return a parameter's value as a finite number, or else as a word such as "inf"."""
    if value is None:
        return "not given"
    return value if finite(value) else str(value)


def in_order(values: Iterable[Value]) -> list[Value]:
    """Without repeats: the numbers rising, then the words as they came."""
    return sorted(dict.fromkeys(values), key=lambda v: math.inf if isinstance(v, str) else v)


def judged(rows: Iterable[Row]) -> list[Row]:
    """Keep the rows that have an error and a clear verdict."""
    return [r for r in rows if r.error is not None and r.verdict in ("agree", "disagree")]


def worst(rows: Iterable[Row]) -> Row:
    return max(rows, key=lambda row: abs(row.error or 0))


class Study:
    """Results, with the look-ups and names that every part of a report shares."""

    def __init__(self, results: StoredResults) -> None:
        self.results = results
        self.campaign = results.campaign
        self.reference: str = self.campaign["reference"]
        self.groups = by_model_and_quantity(results.rows)
        tested = {model for model, _ in self.groups} - {self.reference}
        self.models = self._present(self.campaign["models"], tested)
        self.quantities = self._present(self.campaign["quantities"], {q for _, q in self.groups})
        self._units: dict[str, tuple[str, float]] = {}
        self._scales: dict[str, str] = {}

    @staticmethod
    def _present(listed: Sequence[str], found: set[str]) -> list[str]:
        return [name for name in dict.fromkeys([*listed, *sorted(found)]) if name in found]

    def rows(self, quantity: str, model: str | None = None) -> list[Row]:
        """With no model under test, the reference has rows of its own."""
        models = [model] if model else self.models or [self.reference]
        return [row for name in models for row in self.groups.get((name, quantity), ())]

    def models_of(self, quantity: str) -> list[str]:
        return [model for model in self.models if (model, quantity) in self.groups]

    def quantities_of(self, model: str) -> list[str]:
        return [quantity for quantity in self.quantities if (model, quantity) in self.groups]

    @cached_property
    def with_checks(self) -> Study:
        """Every point that was solved: the campaign's own, and after them the check points."""
        if not self.results.check_rows:
            return self
        rows = [*self.results.rows, *self.results.check_rows]
        return Study(replace(self.results, rows=rows, check_rows=[]))

    @property
    def check_points(self) -> int:
        return len(self.with_checks.numbers) - len(self.numbers)

    @cached_property
    def points(self) -> list[Parameters]:
        return list({tuple(r.parameters.items()): r.parameters for r in self.results.rows}.values())

    @cached_property
    def inputs(self) -> dict[str, list[Value]]:
        """The values that each parameter takes."""
        names = dict.fromkeys(name for point in self.points for name in point)
        return {name: in_order(axis_value(p.get(name)) for p in self.points) for name in names}

    @cached_property
    def swept(self) -> dict[str, list[Value]]:
        """The parameters that tell the points apart, leaving out those that only follow them."""
        varying = [name for name, values in self.inputs.items() if len(values) > 1]
        names = [name for name in self.campaign["swept"] if name in varying]

        def distinct(names: Sequence[str]) -> int:
            return len({self.key(point, names) for point in self.points})

        for name in [*self.baseline, *varying]:
            if name in varying and name not in names and distinct([*names, name]) > distinct(names):
                names.append(name)
        return {name: self.inputs[name] for name in names}

    @cached_property
    def axes(self) -> list[str]:
        """The swept parameters, the most finely swept first."""
        return sorted(self.swept, key=lambda name: -len(self.swept[name]))

    @cached_property
    def numbers(self) -> dict[Key, int]:
        keys = dict.fromkeys(map(self.key, self.points))
        return {key: number for number, key in enumerate(keys, 1)}

    @property
    def baseline(self) -> Parameters:
        return self.campaign.get("baseline") or {}

    @property
    def on_grid(self) -> bool:
        """Whether lines can join the points, with one parameter changing along each."""
        return len(self.swept) == 1 or (bool(self.swept) and self.campaign["layout"] == "grid")

    @cached_property
    def in_lines(self) -> bool:
        """Whether listed points are a few sweeps of one parameter, each at a value of another."""
        if self.campaign["layout"] != "points" or len(self.axes) != 2:
            return False
        return min(Counter(self.key(point, self.axes[1:]) for point in self.points).values()) > 2

    @cached_property
    def focus(self) -> Parameters:
        """The point that slices pass through: a paper's, or else the last sound one."""
        printed = Counter(self.key(entry["parameters"]) for entry in self.results.printed)
        baseline = self.key(self.baseline, list(self.baseline))
        sweep = {
            name: set(map(axis_value, values)) for name, values in self.campaign["swept"].items()
        }
        extra = [name for name in self.swept if name not in sweep]
        doubts = Counter(
            self.key(row.parameters)
            for row in self.results.rows
            if not row.in_range or row.verdict == "failed"
        )
        loaded = {self.key(row.parameters) for row in self.results.rows if row.reference != 0}
        usual = Counter(self.key(point, extra) for point in self.points)

        def merit(point: Parameters) -> tuple[int, ...]:
            """Prefer a point on the sweep, as baseline and printed points may lie off its lines."""
            return (
                all(axis_value(point.get(name)) in values for name, values in sweep.items()),
                self.key(point, self.baseline) != baseline,
                usual[self.key(point, extra)],
                printed[self.key(point)],
                self.key(point) in loaded,
                -doubts[self.key(point)],
            )

        return max(reversed(self.points), key=merit, default={})

    def key(self, point: Parameters, names: Iterable[str] | None = None) -> Key:
        return tuple(
            [axis_value(point.get(name)) for name in (self.swept if names is None else names)]
        )

    def others(self, *names: str) -> list[str]:
        return [name for name in self.swept if name not in names]

    def slices(self, rows: Iterable[Row], along: Sequence[str]) -> dict[Key, list[Row]]:
        """Groups of rows that differ only in the parameters `along`."""
        others = self.others(*along)
        groups = defaultdict(list)
        for row in rows:
            groups[self.key(row.parameters, others)].append(row)
        return groups

    def of_the_sweep(self, rows: Iterable[Row]) -> list[Row]:
        """Without the rows at points that only a baseline or a printed number brought in."""
        allowed = {
            name: set(map(axis_value, values)) for name, values in self.campaign["swept"].items()
        }
        if self.baseline or self.results.printed:
            allowed |= {
                name: {axis_value(self.points[0].get(name))} for name in self.others(*allowed)
            }
        return [
            row
            for row in rows
            if all(
                axis_value(row.parameters.get(name)) in values for name, values in allowed.items()
            )
        ]

    def through_focus(self, rows: Iterable[Row], along: Sequence[str]) -> list[Row]:
        return self.slices(rows, along).get(self.key(self.focus, self.others(*along)), [])

    def unit(self, name: str) -> str:
        """The base unit of a parameter or quantity, or "" for a name of the user's own."""
        problem = self.results.problem
        entry = problem["parameters"].get(name) or problem["quantities"].get(name)
        return entry["unit"] if entry else ""

    def coordinate(self, quantity: str) -> CoordinateRecord | None:
        """What a curve runs along. A single number has none."""
        return self.results.problem["quantities"][quantity].get("coordinate")

    def single(self, quantity: str) -> str:
        """What a sentence calls the number in a row, which for a curve is its peak."""
        return "the peak of " * bool(self.coordinate(quantity)) + spoken(quantity)

    def shown_unit(self, name: str) -> tuple[str, float]:
        """The one unit in which plots and tables give a parameter or quantity, and its size."""
        if name not in self._units:
            values: Sequence[Any] = self.inputs.get(name, ())
            if rows := self.rows(name):
                values = [row.reference for row in rows if row.reference is not None]
                values = values or [row.value for row in rows]
            numbers = [value for value in values if isinstance(value, int | float)]
            label, size = display_unit(self.unit(name) or "1", numbers)
            self._units[name] = "" if label == "1" else label, size
        return self._units[name]

    def heading(self, name: str) -> str:
        """A name with its unit, for an axis or a column."""
        if name in self.inputs and all(isinstance(value, str) for value in self.inputs[name]):
            return spoken(name)
        unit = self.shown_unit(name)[0] or ("–" if self.unit(name) else "mm, N, MPa, rad")
        return f"{spoken(name)} [{unit}]"

    def number_heading(self, quantity: str) -> str:
        """A quantity's heading over single numbers, which for a curve are its peaks."""
        return "peak of " * bool(self.coordinate(quantity)) + self.heading(quantity)

    def scaled(self, name: str, value: Any) -> Value:
        value = axis_value(value)
        if isinstance(value, str):
            return self.amount(name, value)
        return value / self.shown_unit(name)[1]

    def amount(self, name: str, value: Any, digits: int = 4) -> str:
        """A value with its unit, for a sentence."""
        value = axis_value(value)
        text = format_value(value, self.unit(name) or "1", digits) if value != 0 else "0"
        return text.replace("-", "−", text.startswith("-"))

    def amounts(self, name: str, values: Sequence[Value]) -> list[str]:
        """The values of a list or a range, with the unit after the last if one suits them all."""
        texts = format_values(values, self.unit(name) or "1")
        return [text.replace("-", "−", text.startswith("-")) for text in texts]

    def estimate(self, name: str, value: float, uncertainty: float | None) -> str:
        """Such as "688.2 ± 3.1 MPa", both parts in one unit."""
        unit, size = display_unit(self.unit(name) or "1", [value])
        return with_unit(measured(value, uncertainty, size), unit)

    def place(self, point: Parameters, names: Iterable[str] | None = None) -> str:
        """Such as "load 40 kN, angle 7.9 mrad"."""
        names = self.swept if names is None else names
        return ", ".join(f"{spoken(name)} {self.amount(name, point.get(name))}" for name in names)

    def at(self, point: Parameters, names: Iterable[str] | None = None) -> str:
        """Such as " at load 40 kN", to end a clause with, or "" where nothing varies."""
        names = list(self.swept if names is None else names)
        if len(names) > 3 and names == list(self.swept) and self.key(point) in self.numbers:
            return f" at point {self.numbers[self.key(point)]}"
        return f" at {self.place(point, names)}" if names else ""

    def scale(self, quantity: str) -> str:
        """Such as "a scale of 2 mm", or "" where errors are shares of the reference."""
        if quantity not in self._scales:
            rows = [] if self.coordinate(quantity) else self.with_checks.rows(quantity)
            sizes = declared_scales(rows)
            ends = dict.fromkeys(self.amount(quantity, size, 3) for size in sizes[:1] + sizes[-1:])
            self._scales[quantity] = f"a scale of {' to '.join(ends)}" if sizes else ""
        return self._scales[quantity]

    def scale_note(self, quantity: str) -> str:
        """A sentence to append, where a quantity's errors are not shares of the reference."""
        scale = self.scale(quantity)
        said = f" Errors in {spoken(quantity)} are shares of {scale}, not of the reference."
        return said if scale else ""

    def name(self, model: str) -> str:
        """What a sentence calls a model."""
        if given := self.given(model):
            return given
        if model == self.reference and [model] == [
            name for name in (model, *self.models) if name.split("-")[0] == "fem"
        ]:
            return "FE"
        return "the formula" if model == "formula" else model

    def given(self, model: str) -> str:
        """What a model's values are, if they are inputs and not results."""
        entry = self.results.problem["models"].get(model)
        return entry.get("given", "") if entry else ""

    def style(self, model: str) -> int:
        return self.models.index(model) + 1 if model in self.models else 0
