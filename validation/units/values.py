"""From a value as typed to mm, N, MPa and rad, and back to a friendly unit."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from numbers import Real
from pathlib import Path
from typing import Any

from ..errors import InputError, known_name, located, matching_name, quoted
from ..files.text import existing_file, plain
from ..problem import Parameter
from .numerals import DecimalMark, split_number
from .table import Dimension, Unit, dimension_label, parse_unit

_LARGEST = 1e30  # Cubes and products of such values still fit in a float.
_STIFFEST = 2e6  # MPa; diamond has 1.2e6.
_ARC = re.compile(r"""(-?)(\d+) ?° ?([\d.,]+) ?' ?(?:([\d.,]+) ?(?:"|''))?""")  # 17°20'30"
_INFINITE = ("inf", "+inf", "-inf", "infinity", "infinite", "∞")
_WORDS_FOR_INFINITY = {"radius": ("flat", "plane", *_INFINITE), "modulus": ("rigid", "inf", "∞")}

# What each dimension is called, and units to suggest for it.
_DIMENSIONS = {
    parse_unit(units[0]).dimension: (name, units)
    for name, units in {
        "a length": ("mm", "in"),
        "an area": ("mm^2", "in^2"),
        "a force": ("N", "kN", "kgf"),
        "a force per length": ("N/mm",),
        "a stress": ("MPa", "GPa", "psi"),
        "an angle": ("deg", "rad", "mrad"),
        "a torque": ("N*m", "N*mm"),
        "a speed of rotation": ("rpm", "rad/s"),
        "a speed": ("m/s", "mm/s"),
        "a viscosity": ("mPa*s", "Pa*s"),
        "a power": ("W", "kW"),
        "a mass": ("kg",),
        "a plain number": ("1",),
    }.items()
}
_NEED_A_UNIT = {parse_unit(u).dimension for u in ("rad", "N*m", "rpm", "1/s", "m/s", "Pa*s")}

# Units to show values in, smallest first, each with the size from which it is used.
_DISPLAY = {
    "mm": (("nm", 0.0), ("µm", 1e-4), ("mm", 0.01)),
    "N": (("N", 0.0), ("kN", 1e3), ("MN", 1e7)),
    "MPa": (("MPa", 0.0), ("GPa", 2e4)),
    "rad": (("mrad", 0.0), ("°", math.radians(0.5))),
    "N*mm": (("N·mm", 0.0), ("N·m", 1e3), ("kN·m", 1e7)),
    "rad/s": (("rpm", 0.0),),
    "mm/s": (("mm/s", 0.0), ("m/s", 100.0)),
    "MPa*s": (("mPa·s", 0.0), ("Pa·s", 1e-6)),
    "N*mm/s": (("W", 0.0), ("kW", 1e6)),
}


def parse_value(
    raw: object, parameter: Parameter, folder: Path | None = None, mark: DecimalMark = ""
) -> Any:
    """Return a parameter's checked value in base units. A file is relative to `folder`."""
    with located(parameter.name):
        value = _read(raw, parameter, folder or Path.cwd(), mark)
    return value if isinstance(value, str) else checked_number(value, parameter)


def _read(raw: object, parameter: Parameter, folder: Path, mark: DecimalMark) -> float | str:
    if parameter.kind == "text" and isinstance(raw, list | tuple):  # such as a list of readings
        return "; ".join(map(str, raw))
    if isinstance(raw, bool) or not isinstance(raw, str | Real | os.PathLike):
        several = isinstance(raw, Iterable)
        hint = "Lists and ranges belong in [sweep]." if several else "Give a number or a word."
        raise InputError(f"{quoted(raw)} is not a single value. {hint}")
    if parameter.kind == "file":
        return str(existing_file(raw, folder))
    text = plain(str(raw)) if not isinstance(raw, Real) else ""
    if parameter.kind == "choice":
        return known_name("choice", text or raw, parameter.choices)
    if parameter.choices and (word := matching_name(text, parameter.choices)):
        return word
    if parameter.kind == "text":
        return str(raw).strip()
    if text.casefold() in _WORDS_FOR_INFINITY.get(parameter.kind, ()):
        return math.inf
    if text[:1].isalpha() and (
        words := [*parameter.choices, *_WORDS_FOR_INFINITY.get(parameter.kind, ())[:1]]
    ):
        raise InputError(f"{quoted(text)} is neither a number nor one of: {', '.join(words)}.")
    return read_measure(raw, parameter.unit, mark, name=parameter.name)


def split_measure(raw: object, mark: DecimalMark = "") -> tuple[float, str]:
    """Return the number of a value and the text of its unit."""
    if isinstance(raw, Real) and not isinstance(raw, bool):
        try:
            return float(raw), ""
        except OverflowError:
            raise InputError("the number is too large.") from None
    text = " ".join(plain(str(raw)).split())
    if not text:
        raise InputError("the value is empty.")
    if ".." in text:
        raise InputError(f"{quoted(text)} is a range, but a single value is needed here.")
    if len(text) > 100:
        raise InputError(f"{quoted(text)} is too long for a value.")
    if arc := _ARC.fullmatch(text):
        parts = (split_number(part or "0")[0] / 60**i for i, part in enumerate(arc.groups()[1:]))
        return (-1 if arc[1] else 1) * sum(parts), "deg"
    number, unit = split_number(text, mark)
    if math.isinf(number):
        raise InputError(f"{quoted(text)} is too large.")
    return number, unit


def read_measure(raw: object, unit: str, mark: DecimalMark = "", name: str = "") -> float:
    """Return a number, with or without a unit, in the base unit `unit`."""
    number, typed = split_measure(raw, mark)
    if typed:
        return tidy(number * unit_size(typed, unit, name))
    if number and math.isfinite(number) and needs_unit(unit):
        options = _DIMENSIONS.get(parse_unit(unit).dimension, ("", ("rpm", "rad/s")))[1]
        examples = " or ".join(f"'{number:g} {option}'" for option in options)
        raise InputError(f"{number:g} needs its unit. Write {examples}.")
    if unit == "MPa" and _STIFFEST < abs(number) < math.inf:
        raise InputError(
            f"a bare number is in MPa, and no material reaches {number:g} MPa. If these are "
            f"pascals, write '{number:g} Pa' or '{format_value(number / 1e6, unit)}'; "
            "any other unit, such as psi, must be written too."
        )
    return number


def needs_unit(unit: str) -> bool:
    """Say whether a bare number would be ambiguous: degrees are as likely as radians."""
    return parse_unit(unit).dimension in _NEED_A_UNIT


@lru_cache(maxsize=512)
def unit_size(typed: str, unit: str, name: str = "") -> float:
    """Return how many of the base unit `unit` make one `typed`; refuse another dimension."""
    given, wanted = parse_unit(typed), parse_unit(unit).dimension
    turning = parse_unit("rad/s").dimension
    if wanted in (turning, parse_unit("1/s").dimension):
        if given == parse_unit("1/min"):  # As on drawings and rating plates: turns per minute.
            return parse_unit("rpm").size
        if given.dimension == turning:
            return given.size
    if given.dimension == wanted:
        return given.size
    if name == "load" and (given * parse_unit("mm")).dimension == wanted:
        raise InputError(
            f"{typed} is a force per length, but load is the total force over the whole "
            "length of the contact. Multiply by that length, and give it in N or kN."
        )
    options = _DIMENSIONS.get(wanted, ("", (unit,)))[1]
    fix = "Leave the unit out." if wanted == Unit().dimension else f"Use {' or '.join(options)}."
    raise InputError(
        f"{quoted(typed)} is {_called(given.dimension)}, but {_called(wanted)} is needed. {fix}"
    )


def _called(dimension: Dimension) -> str:
    if dimension in _DIMENSIONS:
        return _DIMENSIONS[dimension][0]
    return f"a value in {dimension_label(dimension)}"


def tidy(value: float) -> float:
    """Drop the rounding noise of a conversion, so that 7.9 mrad equals 0.0079 rad."""
    short = float(f"{value:.12g}")
    return short if abs(short - value) <= 5e-16 * abs(value) else value


def checked_number(value: float, parameter: Parameter) -> float | int:
    """Return a number in base units if the parameter may take it."""
    if cause := _objection(value, parameter):
        raise InputError(f"{parameter.name}: {cause}")
    if math.isinf(value):
        return math.inf
    return round(value) if parameter.kind == "integer" else float(value) + 0.0


def _objection(value: float, parameter: Parameter) -> str:
    kind, unit = parameter.kind, parameter.unit
    if (kind == "radius" and math.isinf(value)) or (kind == "modulus" and value == math.inf):
        return ""
    if not math.isfinite(value):
        return f"it must be a finite number, not {value}."
    if value and not 1 / _LARGEST <= abs(value) <= _LARGEST:
        return f"{value:g} is beyond the limits of {1 / _LARGEST:g} to {_LARGEST:g} in size."
    if kind == "radius" and value == 0:
        return "a radius cannot be zero. For a plane, write flat (or inf)."
    if kind == "integer" and abs(value - round(value)) > 1e-9:
        return f"it must be a whole number, not {value:g}."
    if parameter.name == "load" and value < 0 and (kind != "number" or parameter.minimum >= 0):
        return (
            f"{format_value(value, unit)} is a pull, which a contact cannot carry. "
            "Give the force that presses, as a positive number."
        )
    if kind in ("positive", "modulus") and value <= 0:
        return f"it must be above zero, not {format_value(value, unit)}."
    low = max(parameter.minimum, 0.0) if kind == "non-negative" else parameter.minimum
    if value < low:
        return f"it must be at least {format_value(low, unit)}, not {format_value(value, unit, 6)}."
    if value > parameter.maximum:
        limit = format_value(parameter.maximum, unit)
        cause = f"it must be at most {limit}, not {format_value(value, unit, 6)}."
        if parameter.name in ("nu", "nu1", "nu2") and value <= 0.5:
            cause += f" These elements cannot be fully incompressible: for rubber, use {limit}."
        return cause
    return ""


def parse_fraction(raw: object, name: str) -> float:
    """Return a relative tolerance, given as "5%" or 0.05."""
    with located(name):
        number, unit = split_measure(raw)
        if unit not in ("", "%"):
            raise InputError(f"it is relative, so write it like '5%', not {quoted(raw)}.")
        if not 1e-15 < number < _LARGEST:
            raise InputError(f"it must be above zero and finite, like '5%', not {quoted(raw)}.")
        if not unit and number >= 1:
            raise InputError(
                f"a bare {number:g} is ambiguous: as a fraction it is {100 * number:g}%. "
                f"Write '{number:g}%' or {number / 100:g}."
            )
    return tidy(number / 100) if unit else number


def display_unit(unit: str, values: Iterable[Any]) -> tuple[str, float]:
    """Return a friendly unit for these values, and its size in base units."""
    if unit not in _DISPLAY:
        return ("" if unit == "1" else unit.replace("*", "·")), 1.0
    sizes = [abs(v) for v in values if isinstance(v, int | float) and math.isfinite(v)]
    largest = max(sizes, default=0.0) or 1.0
    label = [label for label, start in _DISPLAY[unit] if largest >= start * (1 - 1e-9)][-1]
    return label, parse_unit(label).size


def format_values(values: Sequence[Any], unit: str, digits: int = 4) -> list[str]:
    """Write the values of a list or a range. The last number carries a unit that suits them all.

    >>> format_values([0, 0.005, 0.015, "flat"], "mm"), format_values([500, 2e7], "N")
    (['0', '5', '15 µm', 'flat'], ['500 N', '20 MN'])
    """
    texts = [format_value(value, unit, digits) for value in values]
    numbers = {
        n: v for n, v in enumerate(values) if not isinstance(v, str | None) and abs(v) < math.inf
    }
    sizes = [abs(value) for value in numbers.values() if value] or [0.0]
    (label, size), (largest, _) = (display_unit(unit, [end(sizes)]) for end in (min, max))
    # An angle in degrees is no round number of milliradians.
    if label != largest and (unit == "rad" or max(sizes) >= 1e4 * size):
        return [text if value != 0 else "0" for text, value in zip(texts, values, strict=True)]
    for n, value in numbers.items() if label else ():
        texts[n] = _labelled(value / size, label * (n == max(numbers) or label == "°"), digits)
    return texts


def format_value(value: Any, unit: str, digits: int = 4) -> str:
    """Write a value for people, in a form that `parse_value` reads back.

    >>> format_value(40000.0, "N"), format_value(0.0079, "rad")
    ('40 kN', '7.9 mrad')
    """
    if value in (math.inf, "inf"):
        return {"mm": "flat", "MPa": "rigid"}.get(unit, "inf")
    if value is None or isinstance(value, str):
        return value or "no value"
    label, size = display_unit(unit, [value])
    if isinstance(value, int) and not label:
        return str(value)
    return _labelled(value / size, label, digits)


def _labelled(value: float, label: str, digits: int) -> str:
    number = f"{float(f'{value:.{digits}g}'):.{max(digits, 6)}g}"
    return f"{number}{label}" if label == "°" else f"{number} {label}".strip()
