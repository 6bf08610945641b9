"""Finds the field of the form that an InputError is about."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .form import CAMPAIGN, INPUT_FILES, MEASURED, PART, YOURS

_OWN = ("part", "formula", "free", "data", "columns", "tolerance", "accuracy", "base")
_FIELDS = {name: name for name in _OWN} | {
    PART: "part",
    f"[formulas.{YOURS}]": "formula",
    f"[data.{MEASURED}]": "data",
    "[discover]": "sought",
    "[compare]": "compare",
}
_SILENT = {CAMPAIGN, *INPUT_FILES, "[parameters]", "[sweep]", "[sample]"}
# A fix that is told in a campaign's keys, and the same fix in the page's fields.
_IN_THE_PAGE = {
    r'(?:add|with) columns = \{ "(.*?)" = "(.*?)" \}': r"type `\1 = \2` under What columns hold",
    r'add ignore = \["(.*?)"\]': r"type `\1` under Columns to ignore",
    r'as in sheet = "(.*?)"': r"by typing its name under Sheet, as in `\1`",
    r'beside the file, with decimal = "\." or decimal = ","': "under Decimal mark",
    r"a list(?: in brackets|,) under a campaign's \[sweep\]": "a list such as `10; 20; 50`",
}


def placed(message: str, parameters: Sequence[str]) -> dict[str, Any]:
    """Return the message without the names of our files, and the fields to show it at.

    An error starts with its places, from the outermost in. A parameter's field is `values.NAME`.

    >>> placed("campaign.toml: [parameters]: load: it must be positive.", ["load"])
    {'message': 'it must be positive.', 'fields': ['values.load']}
    >>> placed("campaign.toml: bore must be less than radius.", ["radius", "load", "bore"])
    {'message': 'bore must be less than radius.', 'fields': ['values.bore', 'values.radius']}
    """
    for told, fix in _IN_THE_PAGE.items():
        message = re.sub(told, fix, message)
    field = ""
    while True:
        place, colon, rest = message.partition(": ")
        # The headings that follow the part's name are those of its own text.
        if not colon or (field == "part" and place != PART):
            break
        if place in parameters and not field:
            return {"message": rest, "fields": [f"values.{place}"]}
        if place not in _FIELDS and place not in _SILENT:
            break
        field, message = _FIELDS.get(place, field), rest
    if field == "data" and re.search(r"under (What columns|Columns|Sheet|Decimal)", message):
        return {"message": message, "fields": [field], "unfold": "titles"}
    if field:
        return {"message": message, "fields": [field]}
    message = message.partition(" Add a line such as ")[0]
    named = (word for word in re.findall(r"\w+", message) if word in parameters)
    return {"message": message, "fields": [f"values.{name}" for name in dict.fromkeys(named)]}
