"""Reads the header of a data file: what each column holds, and in which unit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from numbers import Real
from pathlib import Path
from typing import Any, Literal

from ...added_names import added_names
from ...errors import InputError, located, matching_name, nearest_name, quoted, unknown_name
from ...files.text import plain
from ...problem import Parameter
from ...units.table import is_unit
from ...units.values import parse_value, split_measure, unit_size
from ..points.bare_numbers import joined_unit
from ..points.complete import ParameterReader
from .number_formats import Unreadable
from .spreadsheet import Cells, Sheet
from .titles import (
    has_no_number,
    mentioned_unit,
    name_and_unit,
    one_unit,
    row_of_units,
    units_above,
)

_COMMENT = re.compile(r"#(?![^a-zа-я ]+$|\d\w*$)")  # but not #DIV/0!, or a label such as #1a
_SUMMARY = re.compile(
    r"(?:(?:grand )?total|sum|mean|average|avg|median|st(?:andar)?d?\.? ?dev(?:iation)?|std|sd"
    r"|итого|всего|сумма|среднее|summe|mittelwert)[.:]?",
    re.I,
)
_MISSPELT = 0.7
_WORD = r"(?:uncertainty|unc|error|err|u|±|\+/-)"
_UNCERTAINTY = re.compile(rf"{_WORD}(?:(?:[ _]+of)?[ _]+|(?<=±)|$)(.*)|(.*?)[ _]+{_WORD}", re.I)


@dataclass(frozen=True, eq=False)
class Column:
    """One column. An uncertainty has its quantity's name, or none if it serves them all."""

    index: int
    role: Literal["parameter", "quantity", "coordinate", "uncertainty", "ignored"]
    name: str = ""
    unit: str = ""
    base_unit: str = ""

    def typed(self, cell: Any) -> Any:
        """Return a cell with the column's unit, unless it is a word or has its own."""
        if not self.unit or isinstance(cell, bool):
            return cell
        if isinstance(cell, Real):
            return f"{float(cell):.17e} {self.unit}"
        try:
            has_unit = bool(split_measure(cell, ".")[1])
        except InputError:
            has_unit = not re.search(r"\d$", str(cell))
        return cell if has_unit else f"{cell} {self.unit}"


class HeaderReader:
    """Matches a header's cells to a problem's parameters and quantities.

    Attributes:
        renamed: The title that the campaign gives a column, by its title in the file.
        notes: What is skipped, such as remarks and totals, and what is read in doubt.
    """

    def __init__(
        self, reader: ParameterReader, ignore: Sequence[str], renamed: Mapping[str, str]
    ) -> None:
        self.reader, self.ignore, self.renamed = reader, ignore, renamed
        self.notes: list[str] = []
        # A name such as line_load is the user's own, if a derived parameter reads it.
        self._added = added_names(reader.problem.name)
        known = [
            q
            for q in reader.problem.quantities
            if not ((q.on_request or q.name in self._added) and q.name in reader.helpers)
        ]
        self.units = {quantity.name: quantity.unit for quantity in known}
        self.curves = {q.name: q.coordinate for q in known if q.coordinate}
        self._coordinates: dict[str, str] = {}

    def count_known(self, row: Sequence[Any]) -> int:
        """Return how many cells name a parameter or a quantity."""
        return len(self._named(row))

    def _named(self, row: Sequence[Any]) -> list[int]:
        known = [*self.units, *self.reader.known]
        return [
            index
            for index, cell in enumerate(row[:100])
            if self._key(cell)
            or (not str(cell)[:1].isdigit() and matching_name(name_and_unit(cell)[0], known))
        ]

    def _key(self, title: object) -> str | None:
        """Return the key of `renamed` that spells a title, with or without its unit."""
        if not self.renamed:
            return None
        whole = matching_name(str(title)[:200], self.renamed)
        return whole or matching_name(name_and_unit(title)[0], self.renamed)

    def read(self, sheet: Sheet) -> tuple[list[Column], Cells]:
        """Return the columns, and the rows of values under them."""
        number, header = sheet.header
        body = [(n, r) for n, r in sheet.body if r != header and not _COMMENT.match(str(r[0]))]
        if unused := [key for key in self.renamed if key not in set(map(self._key, header))]:
            with located("columns"):
                raise unknown_name("title", unused[0], filter(None, map(str, header)))
        named = self._named(header)
        titles = (self.renamed.get(self._key(title) or "", title) for title in header)
        curves = filter(None, (matching_name(name_and_unit(t)[0], self.curves) for t in titles))
        # Only beside its curve is a name such as x a coordinate. Elsewhere it may be the user's.
        self._coordinates = {self.curves[name].name: self.curves[name].unit for name in curves}
        unit_rows = [units_above(row, named) for _, row in sheet.above[-3:]]
        if body and has_no_number(body[0][1]) and not _is_uncalculated(body[0][1]):
            unit_rows.append(row_of_units(body.pop(0)[1]))
        body = self._without_summary(body)
        columns = []
        with located(f"row {number}"):
            for index, title in enumerate(header):
                units = [row[index] for row in unit_rows if index < len(row)]
                cells = [row[index] for _, row in body if index < len(row) and row[index] != ""]
                columns.append(self._titled(index, title, units, cells))
                self._review_unit(columns[-1], title, sheet.above, cells)
            self._check_no_units_beside(columns, header, body)
            return self._checked(columns), body

    def _check_no_units_beside(
        self, columns: list[Column], header: Sequence[Any], body: Cells
    ) -> None:
        """Refuse bare numbers whose unit stands in the next column, as that one is skipped."""
        for column, beside in pairwise(columns):
            title = name_and_unit(header[beside.index])[0]
            if column.unit or not column.base_unit or beside.role != "ignored":
                continue
            if matching_name(title, [name_and_unit(text)[0] for text in self.ignore]):
                continue
            words = {str(row[beside.index]) for _, row in body[:1000] if beside.index < len(row)}
            if other := mentioned_unit(sorted(filter(is_unit, words)), column.base_unit):
                raise InputError(
                    f"{column.name} is ambiguous: it may be in {other}, as the next column says, "
                    f"or {column.base_unit}. Put the unit in its title, or in every cell."
                )

    def _titled(self, index: int, title: object, units: list[str], cells: list[Any]) -> Column:
        name, unit = name_and_unit(title)
        if key := self._key(title):
            units = [unit, *units] if is_unit(unit) else units  # `F (mean)` names no unit.
            name, unit = name_and_unit(self.renamed[key])
        if not name and cells and index > 0:  # A first column with no title numbers the rows.
            raise InputError(f"column {index + 1} has values but no title.")
        if not name or matching_name(name, [name_and_unit(text)[0] for text in self.ignore]):
            return Column(index, "ignored")
        return self._column(index, name, one_unit(name, [unit, *units]), cells, bool(key))

    def _review_unit(self, column: Column, title: object, above: Cells, cells: list[Any]) -> None:
        """Question a column of bare numbers if the file mentions another unit than is assumed."""
        if column.unit or not column.base_unit:
            return
        in_title = mentioned_unit([title] if self._key(title) else [], column.base_unit)
        other = in_title or mentioned_unit((c for _, row in above for c in row), column.base_unit)
        if not other or "" not in map(_unit_of, cells):
            return
        if in_title:
            raise InputError(
                f"{quoted(title)} is ambiguous: it may be in {other} or {column.base_unit}. "
                f'Say which under columns, as in "{column.name} [{other}]".'
            )
        self.notes.append(
            f"{column.name} has no unit and is read in {column.base_unit}, though the text above "
            f"the header mentions {other}. Put the unit in the column's title."
        )

    def _without_summary(self, body: Cells) -> Cells:
        """Leave out a spreadsheet's closing rows of totals and means, which are no points."""
        plain_rows = [n for n, (_, row) in enumerate(body, 1) if not _summary_label(row)]
        end = plain_rows[-1] if plain_rows else len(body)
        self.notes += [f"row {n}, {quoted(_summary_label(r))}, is skipped." for n, r in body[end:]]
        return body[:end]

    def _column(self, index: int, name: str, unit: str, cells: list[Any], wanted: bool) -> Column:
        if not (wanted or unit) and self._is_remark(name, cells):
            return self._skipped(index, name)
        if quantity := matching_name(name, self.units):
            column = Column(index, "quantity", quantity, unit, self.units[quantity])
        elif coordinate := matching_name(name, self._coordinates):
            column = Column(index, "coordinate", coordinate, unit, self._coordinates[coordinate])
        elif (subject := self._uncertainty_of(name)) is not None:
            return Column(index, "uncertainty", subject, unit)
        else:
            sample = f"1 {unit}" if unit or not cells else cells[0]
            try:
                parameter = self.reader.parameter(name, sample)
            except InputError:
                known = (
                    self.units
                    | self._coordinates
                    | {n: p.unit for n, p in self.reader.known.items()}
                )
                if joined := joined_unit(name, known):
                    title = f"{joined[0]} [{joined[1]}]"
                    raise InputError(
                        f"unknown column {quoted(name)}. Did you mean '{title}'? Title it so, or "
                        f'add columns = {{ "{name[:60]}" = "{title}" }}.'
                    ) from None
                if not (wanted or _holds_numbers(cells) or nearest_name(name, known, _MISSPELT)):
                    return self._skipped(index, name)
                error = unknown_name("column", name, known)
                fixes = (
                    f' To say what it holds, add columns = {{ "{name[:60]}" = "NAME [UNIT]" }}.'
                    f' To skip it, add ignore = ["{name[:60]}"].'
                )
                raise InputError(f"{error}{'' if wanted else fixes}") from None
            column = Column(index, "parameter", parameter.name, unit, parameter.unit)
        if unit == "1":
            return replace(column, unit="")
        if unit:
            with located(column.name):
                unit_size(unit, column.base_unit, column.name)
        return column

    def _is_remark(self, name: str, cells: list[Any]) -> bool:
        """A column of words may have a title that a later release gave to something else."""
        added = matching_name(name, self._added)
        if not (added and cells and all(isinstance(cell, str) for cell in cells)):
            return False
        if _is_uncalculated(cells) or _holds_numbers(cells):
            return False
        parameter = self.reader.known.get(added)
        return not (parameter and any(_is_value(cell, parameter) for cell in set(cells[:1000])))

    def _skipped(self, index: int, name: str) -> Column:
        self.notes.append(f"the column {quoted(name)} is skipped.")
        return Column(index, "ignored")

    def _uncertainty_of(self, name: str) -> str | None:
        match = _UNCERTAINTY.fullmatch(name)
        if match is None or matching_name(name, self.reader.known):
            return None
        subject = match[1] or match[2]
        return matching_name(subject, self.units) if subject else ""

    def _checked(self, columns: list[Column]) -> list[Column]:
        quantities = [column for column in columns if column.role == "quantity"]
        if not quantities:
            raise InputError(
                f"no column is a quantity. Title one as: {', '.join(self.units)}. "
                'Or say which it is, with columns = { "TITLE" = "NAME [UNIT]" }.'
            )
        given = {column.name for column in columns if column.role == "coordinate"}
        for column in (column for column in quantities if column.name in self.curves):
            if (own := self.curves[column.name]).name not in given:
                raise InputError(
                    f"{column.name} is a curve, so it needs a column for its coordinate. "
                    f"Title one '{own.name} [{own.unit}]': {own.description}."
                )
        # A bare `uncertainty` belongs to the quantity on its left, unless it is a lone percentage.
        bare = [column for column in columns if column.role == "uncertainty" and not column.name]
        for column in bare:
            if len(bare) > 1 or column.unit != "%":
                left = [other for other in quantities if other.index < column.index]
                if len(quantities) > 1 and (not left or left[-1].index != column.index - 1):
                    raise InputError(
                        "say what the uncertainty belongs to, as in "
                        f"{quantities[0].name}_uncertainty."
                    )
                columns[column.index] = replace(column, name=(left or quantities)[-1].name)
        seen = set()
        for column in (column for column in columns if column.role != "ignored"):
            if (column.role, column.name) in seen:
                raise InputError(f"there are two {column.role} columns for {quoted(column.name)}.")
            seen.add((column.role, column.name))
        return columns


def _summary_label(row: Sequence[Any]) -> str:
    words = (plain(cell) for cell in row[:100] if isinstance(cell, str))
    return next(filter(_SUMMARY.fullmatch, words), "")


def _unit_of(cell: Any) -> str | None:
    """Return the unit after a cell's number, or None for a label such as `2B` or a date."""
    try:
        unit = split_measure(str(cell).replace("+/-", "±").partition("±")[0], ".")[1]
    except InputError:
        return None
    return unit if not unit or is_unit(unit) else None


def _holds_numbers(cells: Sequence[Any]) -> bool:
    """Say whether a column is more than labels, some of which may look like `1N` by chance."""
    units = [_unit_of(cell) for cell in cells[:1000]]
    return "" in units or 2 * units.count(None) < len(units)


def _is_value(cell: str, parameter: Parameter) -> bool:
    try:
        parse_value(cell, parameter, Path())
    except InputError:
        return False
    return True


def _is_uncalculated(row: Sequence[Any]) -> bool:
    return any(isinstance(cell, Unreadable) for cell in row)
