"""Numbers and lists as a report writes them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, Context, Decimal, localcontext
from typing import TypeVar

from .results.schema import LARGEST_ERROR, UncertaintyParts

T = TypeVar("T")

SIGNS = {"agree": "✓", "disagree": "✗", "inconclusive": "?", "singular": "∞", "failed": "!"}
NO_VALUE = "–"
DATA_FROM = "Data from "  # The source of measured values starts so, and then names their file.
_NEGATIVE = re.compile(r"(?<= )-(?=[\d.]+(?:°| (?:%|±|to |and |[µm]m\b|MPa|mrad)))")
_TIED = re.compile(r"(?<=\d) (?=±|%|(?:[nµm]m|[kM]?N|[MG]Pa|mrad)\b)|(?<=±) (?=\d)")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def spoken(name: str) -> str:
    return name.replace("_", " ").replace("von mises", "von Mises").replace("inplane", "in-plane")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    """End it with a full stop. A model's name keeps its small letter, as it is typed that way."""
    text = text.strip()
    text = capital(text) if text.startswith(("the ", "at ", "a ", "an ")) else text
    return text if text.endswith((".", "?", "!")) else text + "."


def listed(items: Iterable[str]) -> str:
    *rest, last = items
    return f"{', '.join(rest)} and {last}" if rest else last


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def number(value: float, digits: int = 4, *, zeros: bool = False) -> str:
    """To `digits` significant figures, but a whole number is not rounded to tens."""
    if value == 0:
        return "0"
    if math.isinf(value):  # A vast value has overflowed in a smaller unit.
        return "over 1e308" if value > 0 else "under −1e308"
    if 1e-5 <= abs(value) < 1e7:
        text = f"{value:.{max(0, digits - 1 - _magnitude(value, digits))}f}"
        text = text.rstrip("0").rstrip(".") if "." in text and not zeros else text
    else:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):.{digits}g}e{int(exponent)}"
    return text.replace("-", "−")


def digits_for(value: float | None, uncertainty: float | None) -> int:
    """Enough figures to end at the same place as the uncertainty's two."""
    if not value or not uncertainty:
        return 4
    return min(max(1, _magnitude(value, 9) - _magnitude(uncertainty, 2) + 2), 8)


def beyond_rounding(uncertainty: float | None, value: float) -> float:
    """Return the uncertainty, or zero if it is only floating-point noise."""
    return uncertainty if uncertainty and uncertainty > 1e-13 * abs(value) else 0.0


def measured(value: float | None, uncertainty: float | None = None, size: float = 1.0) -> str:
    """Such as "688.2 ± 3.1", in a unit of the given size."""
    if value is None:
        return NO_VALUE
    value, uncertainty = value / size, beyond_rounding(uncertainty, value) / size
    text = number(value, digits_for(value, uncertainty), zeros=True)
    return f"{text} ± {number(uncertainty, 2, zeros=True)}" if uncertainty else text


def shown_parts(parts: UncertaintyParts | None, value: float | None, size: float) -> dict[str, str]:
    """Write each part of an uncertainty to two digits, or as 0 if it is under 0.5 % of the sum."""
    if parts is None or value is None or not beyond_rounding(parts.total, value):
        return {}
    return {
        name: number(part / size if part >= 0.005 * parts.total else 0, 2, zeros=True)
        for name, part in vars(parts).items()
    }


def with_unit(text: str, unit: str) -> str:
    return text + unit if unit in ("", "°") else f"{text} {unit}"


def percent(fraction: float, digits: int = 2) -> str:
    if fraction >= LARGEST_ERROR:
        return f"over {number(100 * LARGEST_ERROR)} %"
    return f"{number(100 * fraction, digits)} %"


def percent_bound(fraction: float, digits: int = 2) -> str:
    """Rounded up, so that "within" it stays true."""
    with localcontext(Context(prec=digits, rounding=ROUND_CEILING)):
        return percent(float(+Decimal(f"{fraction:.12g}")), digits)


def signed(fraction: float) -> str:
    """Write a fraction as a signed percentage without "%". Rounding noise becomes 0."""
    if abs(fraction) >= LARGEST_ERROR:
        return f"{'over +' if fraction > 0 else 'under −'}{number(100 * LARGEST_ERROR)}"
    fraction = round(fraction, 10)
    return ("+" if fraction > 0 else "") + number(100 * fraction, 2)


def error_range(errors: Sequence[float], curve: bool = False) -> str:
    """Such as "12 to 32 % low". A curve's error has no sign, and is neither."""
    least, most = min(errors), max(errors)
    if least < 0 < most:
        return f"from {percent(-least)} low to {percent(most)} high"
    near, far = sorted((abs(least), abs(most)))
    start = "" if percent(near) == percent(far) else f"{number(100 * near, 2)} to "
    if curve:
        return f"off by {start}{percent(far)} RMS"
    return f"{start}{percent(far)} {'low' if least < 0 else 'high'}"


def thinned(items: Sequence[T], most: int) -> list[T]:
    """Return at most `most` of the items, evenly spaced, with the first and the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(n * (len(items) - 1) / (most - 1))] for n in range(most)]


def _magnitude(value: float, digits: int) -> int:
    return math.floor(math.log10(min(abs(float(f"{value:.{digits}g}")), 1e308)))


def with_minus_signs(text: str) -> str:
    """Give each negative amount in a sentence its minus sign. An expression keeps its hyphens."""
    return _NEGATIVE.sub("−", text)


def unbroken(text: str) -> str:
    """Tie each number to its unit and to its error bar, so that no line ends between them."""
    return _TIED.sub("\u00a0", text)


def printable(text: str) -> str:
    """One line, without the characters that break XML or steer a terminal."""
    return _UNPRINTABLE.sub(" ", text)
