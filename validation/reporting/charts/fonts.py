"""The fonts of a PDF. They are those that matplotlib brings, so that none has to be installed."""

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from ...wording import printable

REGULAR, BOLD, MONO = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono"


@cache
def font(name: str) -> str:
    """Load one of matplotlib's fonts by the name of its file, and return that name."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf"
    if not path.exists():  # A Linux distribution may keep them elsewhere.
        from matplotlib import font_manager

        known = (Path(entry.fname) for entry in font_manager.fontManager.ttflist)
        path = next((other for other in known if other.stem == name), path)
    pdfmetrics.registerFont(TTFont(name, str(path)))
    return name


def has_letters(text: str, name: str) -> bool:
    known = pdfmetrics.getFont(font(name)).face.charToGlyph
    return all(ord(letter) in known for letter in text)


def legible(text: str, name: str = REGULAR) -> str:
    """Write a letter that the font lacks as its code, such as [U+6B6F], so that it is not lost."""
    if has_letters(text := printable(text), name):
        return text
    return "".join(c if has_letters(c, name) else f"[U+{ord(c):04X}]" for c in text)
