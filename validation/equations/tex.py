"""Lines as TeX, in the part of it that LaTeX with amsmath and matplotlib's mathtext both take."""

from __future__ import annotations

from ..wording import printable
from .boxes import Box, Line
from .symbols import GREEK

_COMMANDS = {letter: rf"\{name} " for name, letter in GREEK.items()} | {
    "ε": r"\varepsilon ", "φ": r"\varphi ", "µ": r"\mu ", "−": "-", "·": r"\cdot ",
    "×": r"\times ", "≤": r"\leq ", "≥": r"\geq ", "≠": r"\neq ", "∞": r"\infty ", "∗": "*",
    "′": "'", "°": r"{}^{\circ}", "⌊": r"\lfloor ", "⌋": r"\rfloor ", "⌈": r"\lceil ",
    "⌉": r"\rceil ", "_": r"\_", " ": r"\ ", "%": r"\%", "…": r"\ldots ",
    "″": "''",
}  # fmt: skip
_LARGE = {
    "∫": r"\int",
    "∑": r"\sum",
    "max": r"\max",
    "min": r"\min",
    "argmax": r"\arg\max",
    "argmin": r"\arg\min",
}
_HARMLESS = "()[]|+-=<>,.:/*"


def tex_rows(line: Line, width: float = 40.0) -> list[str]:
    """Return a line as rows of maths of at most `width` em, without its words and any dollars."""
    rows: list[str] = []
    used = 0.0
    for piece in line.pieces:
        if rows and used + piece.width <= width:
            rows[-1] += tex(piece)
            used += piece.width
        else:
            rows.append((r"\quad {}" if rows else "") + tex(piece))
            used = piece.width + 1
    return rows


def tex(box: Box, is_small: bool = False) -> str:
    """Return a box's maths. Only a fraction that is in no other, and no index, is full size."""
    kind = box.kind
    if kind in ("gap", "times"):
        return r"\,"
    if not box.parts:
        letters = "".join(map(_letter, printable(box.text)))
        return rf"\mathrm{{{letters}}}" if kind in ("word", "prose") else letters
    if kind in ("scripts", "large"):
        start = _LARGE[box.text] if kind == "large" else tex(box.parts[0], is_small)
        if box.parts[0].kind == "row" and kind == "scripts":
            start = f"{{{start}}}"
        limits = zip("_^", box.parts[-2:], strict=True)
        return start + "".join(f"{mark}{{{tex(part, True)}}}" for mark, part in limits if part)
    parts = [tex(part, is_small or kind == "fraction") for part in box.parts]
    if kind == "fraction":
        return rf"\{'' if is_small else 'd'}frac{{{parts[0]}}}{{{parts[1]}}}"
    if kind == "root":
        return rf"\sqrt{f'[{parts[1]}]' if parts[1:] else ''}{{{parts[0]}}}"
    if kind == "brackets":
        opening, closing = map(_letter, box.text)
        if box.is_tall or box.text != "()":
            return rf"\left{opening}{parts[0]}\right{closing}"
        return f"({parts[0]})"
    return "".join(parts)


def _letter(letter: str) -> str:
    if letter in _COMMANDS:
        return _COMMANDS[letter]
    if letter.isascii():  # A stored symbol is anyone's text, and must not become a command.
        return letter if letter.isalnum() or letter in _HARMLESS else "?"
    return rf"\text{{{letter}}}"
