"""Symbols, which are stored as short text: `σ_H`, `E^*`, `p_0`, or a whole word."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from .boxes import NOTHING, Box, box, row, scripts

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))

_SYMBOL = re.compile(r"(Δ?[^\W\d_])(?:_([^_^]+))?(?:\^([^_^]+))?")
_NAME = re.compile(r"([^\W\d_]+)(?:_?(\d[^\W_]*)|_([^\W_]+))?")


def usual_symbol(name: str) -> str:
    """Return the symbol that a name spells: `nu1` is ν_1. Any other name stays a word."""
    match = _NAME.fullmatch(name)
    if not match or match[1] == "pi" or len(letter := GREEK.get(match[1], match[1])) > 1:
        return name
    index = match[2] or match[3]
    if index == "star":
        return f"{letter}^*"
    return f"{letter}_{GREEK.get(index, index)}" if index else letter


def distinct_symbols(names: Iterable[str], preferred: Mapping[str, str]) -> dict[str, str]:
    """Give each name a symbol that no other has. One whose symbol is taken stays as it is typed."""
    symbols = {name: name for name in names}
    taken = set(symbols)
    for name in sorted(symbols, key=lambda name: name in preferred):
        if (wanted := preferred.get(name) or usual_symbol(name)) not in taken:
            symbols[name] = wanted
            taken.add(wanted)
    return symbols


def symbol_box(symbol: str) -> Box:
    if not (match := _SYMBOL.fullmatch(symbol)):
        return box("word", symbol)
    letter, index, power = match.groups()
    base = row(*(box("letter", each) for each in letter))
    if power in ("′", "″"):  # A font has raised a prime already.
        return scripts(row(base, box("mark", power)), _label(index))
    return scripts(base, _label(index), _label(power))


def _label(text: str | None) -> Box:
    if not text:
        return NOTHING
    if text == "*":
        return box("mark", "∗")
    if text.isascii() and text.isdigit():
        return box("number", text)
    return box("letter" if len(text) == 1 else "word", text)


def is_word(symbol: str) -> bool:
    return not _SYMBOL.fullmatch(symbol)
