"""Turns declared views into the stored drawing: cut, thinned, rounded and labelled."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from ..problem import Inputs, Parameter
from ..results.drawing import REGIONS, STROKES, DrawingRecord, LabelRecord, MarkRecord, ViewRecord
from ..units.values import format_values
from ..wording import listed
from .plane import Line, Window, bounds, lines_within, loop_within, simplified
from .view import Mark, View

_FINEST = 7e-4  # of a view's size, which is about a fifth of a pixel
_ALWAYS = "mm", "rad", "N", "N*mm"  # Parameters in these units are listed if no label has them.
_LONGEST = 26  # letters of a value that is text, in a label
_LONGEST_NOTED = 200  # and in a note

Ranges = Mapping[str, Sequence[Any]]


def record(
    views: Sequence[View],
    parameters: Mapping[str, Parameter],
    point: Inputs,
    ranges: Ranges,
    unread: Collection[str],
) -> DrawingRecord:
    """`ranges` holds the values of each parameter that varies."""
    texts = {
        name: _shown(ranges.get(name, [point[name]]), own) if name in point else ""
        for name, own in parameters.items()
    }
    named = {
        words.partition(" = ")[0] for view in views for mark in view.marks for words in mark.label
    }
    left = [
        n for n, own in parameters.items() if own.unit in _ALWAYS and n not in {*named, *unread}
    ]
    views[-1].values(*(name for name in left if point.get(name) or name in ranges))
    stored = [_view(view, texts) for view in views]
    marks = [mark for view in stored for mark in view["marks"]]
    notes = [note for view in views for note in view.notes]
    if any(mark["kind"] == "modelled" for mark in marks):
        notes.insert(0, "Finite elements model the hatched region.")
    if unscaled := dict.fromkeys(
        line["text"].partition(" = ")[0]
        for mark in marks
        if not mark.get("to_scale", True)
        for line in mark.get("label", ())
    ):
        notes.append(f"Underlined, and not to scale: {listed(unscaled)}.")
    cut = [name for name, text in texts.items() if text.endswith("…")]
    if varied := [name for name in dict.fromkeys([*ranges, *cut]) if name in {*named, *left}]:
        values = (f"{n} = {_shown([point[n]], parameters[n], _LONGEST_NOTED)}" for n in varied)
        notes.append(f"It is drawn at {listed(values)}.")
    return {"views": stored, "notes": list(dict.fromkeys(notes))}


def _shown(values: Sequence[Any], parameter: Parameter, longest: int = _LONGEST) -> str:
    """Write one value, or several, such as "1 to 500 kN". A comma would read as a decimal one."""
    numbers = sorted({v for v in values if not isinstance(v, str) and math.isfinite(v)})
    ends = format_values(sorted({*numbers[:1], *numbers[-1:]}), parameter.unit, 5)
    ends = [end.replace("-", "−").replace("e−", "e-") for end in ends]
    others = [value for value in dict.fromkeys(values) if value not in numbers]
    words = [format_values([value], parameter.unit)[0] for value in others]
    text = listed([*([" to ".join(ends)] if numbers[2:] else ends), *words])
    if len(text) <= longest or not words:
        return text
    count = len(numbers) + len(words)
    return f"{count} values" if count > 1 else f"{text[: longest - 1]}…"


def _view(view: View, texts: Mapping[str, str]) -> ViewRecord:
    outlines = (
        line for mark in view.marks if mark.kind in REGIONS + STROKES for line in mark.lines
    )
    low, high = view.window or bounds(point for line in outlines for point in line)
    finest = _FINEST * max((high - low).real, (high - low).imag)
    digits = -math.floor(math.log10(finest))
    marks = (_mark(mark, texts, view.window, finest, digits) for mark in view.marks)
    stored: ViewRecord = {"title": view.title, "marks": [mark for mark in marks if mark]}
    if view.share != 1:
        stored["share"] = view.share
    if view.window:
        stored["window"] = _numbers(view.window, digits)
    return stored


def _mark(
    mark: Mark, texts: Mapping[str, str], window: Window | None, finest: float, digits: int
) -> MarkRecord | None:
    """A mark is left out if nothing of it shows, or if all its parameters are left out."""
    label = [_label(words, texts) for words in mark.label if texts.get(words, words)]
    lines = mark.lines
    if mark.kind in (*REGIONS, *STROKES, "clamped", "sliding"):
        lines = [simplified(line, finest) for line in _within(mark, window) if len(line) > 1]
    if not (label if mark.label else lines):
        return None
    # A small dimension needs more digits than the outline on which it stands.
    digits += 4 * (mark.kind in ("length", "radius", "angle"))
    stored: MarkRecord = {"kind": mark.kind, "lines": [_numbers(line, digits) for line in lines]}
    if any(mark.ways):
        longest = 1 if mark.kind == "torque" else max(map(abs, mark.ways))
        stored["ways"] = _numbers((way / longest for way in mark.ways), 4)
    if label:
        stored["label"] = label
    if not mark.to_scale:
        stored["to_scale"] = False
    if not mark.outlined:
        stored["outlined"] = False
    return stored


def _label(words: str, texts: Mapping[str, str]) -> LabelRecord:
    """A parameter that was left out may come with the value that it then has, as "name = 5 mm"."""
    if (name := words.partition(" = ")[0]) not in texts:
        return {"text": words}
    return {"text": f"{name} = {texts[name]}" if words == name else words, "parameter": name}


def _within(mark: Mark, window: Window | None) -> list[Line]:
    if window and mark.kind in REGIONS:
        return [loop_within(loop, window) for loop in mark.lines]
    return lines_within(mark.lines, window) if window else mark.lines


def _numbers(points: Iterable[complex], digits: int) -> list[float]:
    return [round(part, digits) + 0.0 for point in points for part in (point.real, point.imag)]
