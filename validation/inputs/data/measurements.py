"""Measured data, or another program's results, as a model whose rows are points."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from ....fem.solution import Trace
from ...campaign import point_key
from ...errors import InputError, located, quoted
from ...files.text import existing_file, plain
from ...problem import Formula, Inputs, Parameter
from ...tables import keyed, listed, table
from ...units.numerals import DecimalMark, both_readings, decimal_mark, reads_either_way
from ...units.values import read_measure, split_measure
from ...wording import DATA_FROM
from ..points.bare_numbers import doubtful_number
from ..points.complete import ParameterReader
from .columns import Column, HeaderReader
from .number_formats import Formatted, Unreadable
from .spreadsheet import Sheet, read_sheet

_NO_VALUE = {"", "-", "--", "n/a", "#n/a", "na", "n.a.", "nan", "null", "none"}
_KEYS = ("file", "sheet", "ignore", "columns", "decimal")

Filled = list[tuple[int, dict[Column, Any]]]
"""Each row's number, and its cells that are in use and hold a value."""
Measurement = tuple[float, float | None]
"""A value and its uncertainty, if one is given."""
_ByPlace = dict[float | None, list[Measurement]]


@dataclass(frozen=True)
class MeasuredRow:
    """`places` holds the coordinate of each reading that belongs to a curve."""

    values: dict[str, Any]
    readings: dict[str, Measurement]
    places: dict[str, float]


@dataclass(frozen=True)
class Measurements:
    """The rows of one data file."""

    name: str
    file: Path
    rows: Sequence[MeasuredRow]
    notes: Sequence[str]

    def as_model(self, point: Callable[[Mapping[str, Any]], Inputs]) -> tuple[Formula, list[str]]:
        """Return the model that looks the rows up, and any warning. `point` completes a row."""
        found: dict[object, dict[str, _ByPlace]] = {}
        for row in self.rows:
            readings = found.setdefault(point_key(point(row.values)), {})
            for quantity, reading in row.readings.items():
                by_place = readings.setdefault(quantity, {})
                by_place.setdefault(row.places.get(quantity), []).append(reading)
        values = {key: {q: _joined(r) for q, r in at.items()} for key, at in found.items()}
        formula = Formula(
            self.name,
            lambda inputs: values.get(point_key(inputs), {}),
            source=f"{DATA_FROM}{self.file.name}",
            quantities=list(dict.fromkeys(q for row in self.rows for q in row.readings)),
        )
        warnings = [f"{self.file.name}: {note}" for note in self.notes]
        groups = (by_place for at in found.values() for by_place in at.values())
        if any(len(readings) > 1 for by_place in groups for readings in by_place.values()):
            warnings.append(
                f"{self.file.name} has several rows for the same point. Their mean is used, "
                "with an uncertainty that covers them all."
            )
        return formula, warnings


def _joined(by_place: _ByPlace) -> Any:
    """Return a single number, or a curve's readings in the order of their places."""
    places = sorted(place for place in by_place if place is not None)
    if not places:
        return _merged(by_place[None])
    merged = (_merged(by_place[place]) for place in places)
    values, spreads = zip(
        *(one if isinstance(one, tuple) else (one, 0.0) for one in merged), strict=True
    )
    return Trace(places, values, spreads)


def _merged(readings: Sequence[Measurement]) -> float | tuple[float, float]:
    if len(readings) == 1:
        value, uncertainty = readings[0]
        return value if uncertainty is None else (value, uncertainty)
    middle = mean(value for value, _ in readings)
    return middle, max(max(abs(value - middle), spread or 0.0) for value, spread in readings)


def read_data(raw: object, reader: ParameterReader) -> list[Measurements]:
    """Return the files of a [data] table."""
    with located("[data]"):
        specs = table(raw)
        if isinstance(specs.get("file"), str):
            raise InputError("put file = ... under a heading that names it, such as [data.rig].")
    files = []
    for name, entry in specs.items():
        with located(f"[data.{name}]"):
            spec = keyed(entry, _KEYS, required=("file",))
            path = existing_file(spec["file"], reader.folder, inert=True)
            with located("columns"):
                renamed = {key: str(v) for key, v in table(spec.get("columns", {})).items()}
            ignore = [str(text) for text in listed(spec.get("ignore", ()))]
            headers = HeaderReader(reader, ignore, renamed)
            if (mark := spec.get("decimal", "")) not in ("", ".", ","):
                raise InputError(f'decimal must be "." or ",", not {quoted(mark)}.')
            with located(path.name):
                rows = _rows(
                    read_sheet(path, spec.get("sheet"), headers.count_known), headers, mark
                )
        files.append(Measurements(name.strip(), path, rows, headers.notes))
    return files


def _rows(sheet: Sheet, headers: HeaderReader, mark: DecimalMark) -> list[MeasuredRow]:
    columns, body = headers.read(sheet)
    filled: Filled = []
    for number, row in body:
        with located(f"row {number}"):
            filled.append((number, _in_use(row, columns)))
    words = [n for n, p in headers.reader.known.items() if p.kind in ("choice", "text", "file")]
    numeric = [c for c in columns if c.role != "ignored" and c.name not in words]
    mark = mark or _file_mark(filled, numeric, sheet.separator)
    for column in (column for column in numeric if not column.unit):
        _refuse_lone_units(column, filled, mark)
    rows = []
    for number, cells in filled:
        with located(f"row {number}"):
            rows.append(_row(cells, columns, mark, headers))
    if not any(row.readings for row in rows):
        raise InputError("there is no row with a value under the header.")
    headers.notes += sheet.notes
    return [row for row in rows if row.readings]


def _in_use(row: Sequence[Any], columns: Sequence[Column]) -> dict[Column, Any]:
    if stray := [cell for cell in row[len(columns) :] if cell != ""]:
        raise InputError(
            f"{quoted(stray[0])} stands beyond the last column of the header. "
            "If the numbers have commas, separate the columns by semicolons."
        )
    cells = {
        column: cell
        for column, cell in zip(columns, row, strict=False)
        if column.role != "ignored" and plain(str(cell)).casefold() not in _NO_VALUE
    }
    for cell in cells.values():
        if isinstance(cell, Unreadable):
            raise InputError(cell.cause)
    return cells


def _parts(cell: str) -> list[str]:
    """Split `268 ± 8` into the value and its uncertainty."""
    return [part.strip() for part in plain(cell).replace("+/-", "±").split("±") if part.strip()]


def _file_mark(filled: Filled, numeric: Sequence[Column], separator: str) -> DecimalMark:
    """Return the decimal mark that the numbers prove. Without one, refuse those in doubt."""
    texts: dict[str, int] = {}
    for number, cells in filled:
        for cell in map(cells.get, numeric):
            if isinstance(cell, str) and not isinstance(cell, Formatted):
                for part in _parts(cell):
                    texts.setdefault(part, number)
    marks = set(map(decimal_mark, texts)) - {""}
    if len(marks) == 1:
        return marks.pop()
    # Where the comma is the decimal mark, neither commas nor spaces separate the columns.
    point_is_decimal = separator in (",", " ")
    for text, number in texts.items():
        if reads_either_way(text) and ("," in text or not point_is_decimal):
            raise InputError(
                f"row {number}: {both_readings(text)} "
                'Name the decimal mark beside the file, with decimal = "." or decimal = ",".'
            )
    return ""


def _refuse_lone_units(column: Column, filled: Filled, mark: DecimalMark) -> None:
    """Refuse a bare number that may be meant in the unit of other cells in its column."""
    rows = [(number, cells[column]) for number, cells in filled if column in cells]
    measures = [_value_with_unit(cell, mark) for _, cell in rows]
    if column.role == "uncertainty":
        doubt = _doubtful_uncertainty(measures, mark)
    else:
        doubt = doubtful_number(measures, column.base_unit, mark)
    if doubt:
        title = "uncertainty" if column.role == "uncertainty" else column.name
        raise InputError(
            f"row {rows[doubt[0]][0]}: {title}: {doubt[1]}. "
            "Put the unit in the column's title, or in every cell."
        )


def _doubtful_uncertainty(cells: Sequence[Any], mark: DecimalMark) -> tuple[int, str] | None:
    with located("uncertainty"):
        measures = [split_measure(cell, mark) for cell in cells]
    other = next((unit for _, unit in measures if unit), "")
    for index, (number, unit) in enumerate(measures):
        if other and number and not unit:
            readings = f"{number:g} {other}, like the values beside it, or in its quantity's unit"
            return index, f"{number:g} is ambiguous: it may be {readings}"
    return None


def _value_with_unit(cell: Any, mark: DecimalMark) -> Any:
    """Return a cell without its uncertainty: `1.2 ± 0.1 GPa` gives `1.2 GPa`."""
    if not isinstance(cell, str):
        return cell
    value, *spread = _parts(cell) or [cell]
    if spread and not split_measure(value, mark)[1] and not spread[0].endswith("%"):
        return f"{value} {split_measure(spread[0], mark)[1]}"
    return value


def _row(
    cells: Mapping[Column, Any],
    columns: Sequence[Column],
    mark: DecimalMark,
    headers: HeaderReader,
) -> MeasuredRow:
    reader, values, readings, places = headers.reader, {}, {}, {}
    for column, cell in cells.items():
        if column.role == "parameter":
            parameter = reader.known[column.name]
            values[column.name] = reader.value(column.typed(cell), parameter, mark)
        elif column.role == "coordinate":
            place = Parameter(column.name, column.base_unit, "", kind="number")
            places[column.name] = _finite(reader.value(column.typed(cell), place, mark))
        elif column.role == "quantity":
            with located(column.name):
                readings[column.name] = _reading(column, cells, mark)
    if readings:
        for column in columns:
            if column.role == "parameter" and column.name not in values:
                raise InputError(f"the cell for {column.name} holds no value. Fill it in.")
    along = {name: headers.curves[name].name for name in readings if name in headers.curves}
    if lacking := [name for name in along.values() if name not in places]:
        raise InputError(f"the cell for {lacking[0]} holds no value. Fill it in.")
    return MeasuredRow(values, readings, {name: places[along[name]] for name in along})


def _reading(column: Column, cells: Mapping[Column, Any], mark: DecimalMark) -> Measurement:
    """Read a quantity, with the uncertainty from its own column or after a ± in its cell."""
    cell, spread, source = cells[column], None, column
    if isinstance(cell, str):
        cell, _, spread = cell.replace("+/-", "±").partition("±")
        cell = cell and _value_with_unit(cells[column], mark)
    value = _finite(read_measure(column.typed(cell), column.base_unit, mark))
    for other in cells:
        if other.role == "uncertainty" and other.name in (column.name, ""):
            spread, source = str(cells[other]).removeprefix("+/-").lstrip("± "), other
    if not spread:
        return value, None
    number, unit = split_measure(spread, mark if isinstance(cells[source], str) else ".")
    unit = unit or source.unit or column.unit or split_measure(cell, mark)[1]
    if unit == "%" and column.unit != "%":
        return value, _finite(abs(value * number) / 100)
    return value, _finite(abs(read_measure(f"{number!r} {unit}", column.base_unit)))


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise InputError("it must be a finite number.")
    return value
