"""Lines as plain text, for a terminal or where nothing can be typeset."""

from __future__ import annotations

import re

from ..wording import printable
from .boxes import DOT, NOTHING, TIMES, Box, Line

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def line_text(line: Line) -> str:
    return re.sub(" +", " ", " ".join([*map(text, line.pieces), printable(line.words)])).strip()


def text(box: Box) -> str:
    kind, parts = box.kind, box.parts
    if kind == "row":
        trios = zip((NOTHING, *parts), parts, (*parts[1:], NOTHING), strict=False)
        return "".join(
            _closed(own) if own.kind == "fraction" and {left, right} & {DOT, TIMES} else text(own)
            for left, own, right in trios
        )
    if kind == "fraction":
        return f"{_closed(parts[0], factors=True)}/{_closed(parts[1])}"
    if kind == "root":
        return f"{'∛' if parts[1:] else '√'}({text(parts[0])})"
    if kind == "brackets":
        return text(parts[0]).join(box.text)
    if kind == "scripts":
        return text(parts[0]) + _script(parts[1], "_", _LOWERED) + _script(parts[2], "^", _RAISED)
    if kind == "large":
        return f"{box.text}[{' to '.join(text(part) for part in parts if part)}] "
    if kind == "sign":
        return "·" if box.text == "·" else f" {box.text} "
    spaces = {"gap": " ", "times": "·"}
    return spaces.get(kind) or {",": ", ", "∗": "*"}.get(box.text) or printable(box.text)


def _closed(box: Box, factors: bool = False) -> str:
    """Return it in brackets, unless it is one thing or, with `factors`, a product."""
    is_product = not any(
        p.kind in ("sign", "prose", "large", "gap") and p != DOT for p in box.parts
    )
    is_open = box.kind == "fraction" or (box.kind == "row" and not (factors and is_product))
    return f"({text(box)})" if is_open else text(box)


def _script(box: Box, mark: str, digits: dict[int, int]) -> str:
    if not box or box.kind == "mark":
        return text(box)
    if box.kind == "number" and box.text.isdigit():
        return box.text.translate(digits)
    return f"{mark}({text(box)})" if box.parts else mark + text(box)
