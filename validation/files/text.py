"""Text as people save and type it: any common encoding, and typographic characters."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from ..errors import InputError
from .given_paths import note_path

MAX_FILE_BYTES = 50_000_000
MAX_LINES = 1_100_000  # A spreadsheet may save all its 1,048,576 rows, though they are empty.

_PROBLEMS = Path(__file__).parents[1] / "problems"
_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u3000\t", " ")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("×·⋅∙•∗", "*")
    | dict.fromkeys("“”„″«»", '"')
    | dict.fromkeys("‘’‚′", "'")
    | {"÷": "/", "⁄": "/", "º": "°", "˚": "°", "μ": "µ", "≤": "<=", "≥": ">=", "≠": "!="}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")


def plain(text: str) -> str:
    """Replace typographic signs, spaces and superscripts by those of a keyboard."""
    if text.isascii():
        return text.replace("\t", " ").strip()
    raised = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text)
    return raised.translate(_PLAIN).strip()


def existing_file(name: object, folder: Path, *, inert: bool = False) -> Path:
    """Return the absolute path of a file that the user names, relative to `folder`.

    An `inert` file is read only as TOML or as a table of numbers, so it can run nothing.
    """
    text = str(name).strip()
    _refuse_if_confined(text, folder, inert)
    try:
        for spelling in (text, text.replace("\\", "/")):
            path = (folder / Path(spelling).expanduser()).resolve()
            if path.is_file():
                note_path(path, text)
                return path
        cause = "is a folder, not a file" if path.is_dir() else "does not exist"
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"{text[:200]!r} cannot be the name of a file.") from None
    raise InputError(f"the file {text!r} {cause} (looked for {path}).")


def _refuse_if_confined(text: str, folder: Path, inert: bool) -> None:
    """Every file that an input names passes here. The refusal does not tell whether it exists."""
    if not (home := os.environ.get("CROSSFEM_CONFINE")):
        return
    path = Path(os.path.abspath(folder / text.replace("\\", "/")))
    is_example = folder.is_relative_to(_PROBLEMS) and path.parent == folder
    is_inside = not text.startswith("~") and path.is_relative_to(os.path.abspath(home))
    if not (is_example or (inert and is_inside)):
        raise InputError(
            f"the file {text[:200]!r} is not read, as this run is confined: it takes no Python, no "
            "script, no mesh and no file from elsewhere. Use the command line for those."
        )


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"the file is over the limit of {MAX_FILE_BYTES // 10**6} MB.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}.") from None


def decode(content: bytes) -> str:
    """Return a text file's content, with Unix line ends, whatever editor saved it."""
    if max(content.count(b"\n"), content.count(b"\r")) > MAX_LINES:
        raise InputError(f"the file is over the limit of {MAX_LINES:,} lines.")
    try:
        encoding = _encoding(content)
        if encoding.startswith(("utf-16", "utf-32")):
            content, encoding = content.decode(encoding).encode(), "utf-8"
        if encoding.startswith("utf-8"):
            content = content.replace("\ufeff".encode(), b"")
        # The bytes are edited, as each copy of the decoded text may be four times their size.
        for line_end in (b"\r\r\n", b"\r\n", b"\r"):
            content = content.replace(line_end, b"\n")
        content = content.rstrip(b"\x1a")
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError("this is not a text file. Save it as plain text, best in UTF-8.")
    if re.match(r"\s*```", text):  # copied from a web page with its fence
        text = re.sub(r"(?m)^```.*$", "", text)
    return text


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if content.count(0) > len(content) // 5:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        # Cyrillic letters make whole words, while accented ones stand among Latin letters.
        sample = content[max(error.start - 100, 0) : error.start + 1_000_000]
        words = re.findall(rb"[A-Za-z\xc0-\xff]+", sample)
        marked = [word for word in words if not word.isascii() and word != b"\xd7"]  # but "×"
        cyrillic = sum(min(word) >= 0xC0 for word in marked)
        return "cp1251" if 2 * cyrillic > len(marked) else "cp1252"
    return "utf-8"
