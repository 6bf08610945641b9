"""Reads the `[report]` table: the user's own words for the title block."""

from __future__ import annotations

from ...errors import InputError, quoted
from ...results.schema import ReportRecord
from ...tables import keyed, listed, table

KEYS = ("author", "revision", "remarks")
LONGEST_FIELD = 200  # characters, as the title block must fit on a page
LONGEST_REMARKS = 20_000


def read_report(raw: object) -> ReportRecord:
    if "title" in table(raw):
        raise InputError("title belongs at the top, above every [heading].")
    given = keyed(raw, KEYS)
    record: ReportRecord = {}
    if author := _text("author", given.get("author", ""), ", ", LONGEST_FIELD):
        record["author"] = author
    if revision := _text("revision", given.get("revision", ""), ", ", LONGEST_FIELD):
        record["revision"] = revision
    if remarks := _text("remarks", given.get("remarks", ""), "\n\n", LONGEST_REMARKS):
        record["remarks"] = remarks
    return record


def _text(key: str, raw: object, between: str, longest: int) -> str:
    """Join a list of texts. A decimal number is refused, since 1.10 would be shown as 1.1."""
    parts = listed(raw)
    for part in parts:
        if not isinstance(part, str) and not (key == "revision" and type(part) is int):
            raise InputError(f'{key} must be text in quotes, such as "B", not {quoted(part)}.')
    text = between.join(filter(None, (str(part).strip() for part in parts)))
    if len(text) > longest:
        raise InputError(f"{key} has {len(text):,} characters. Shorten it to {longest:,}.")
    return text
