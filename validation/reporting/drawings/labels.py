"""Labels, and the choice of a place for each among those that it could take."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from typing import NamedTuple

from ...drafting.plane import Line, toward
from ...results.drawing import MarkRecord
from ..charts.shapes import INK, Text, text_width
from .board import Board, Room

SIZE = 11.5
_PITCH = 14.0  # from one line of text to the next
_LEADERS = 14, 24, 38, 56, 80, 110, 150, 200, 260, 330, 410, 500


class Form(NamedTuple):
    """One way to set a label. Each row is its text and the parameter that it belongs to."""

    rows: Sequence[tuple[str, str]]
    half: complex
    upright: bool = False

    def turned(self) -> Form:
        return Form(self.rows, complex(self.half.imag, self.half.real), True)

    def beside(self, point: complex, way: complex, gap: float) -> complex:
        """Return its centre, if it is to stand clear of a point along a unit vector."""
        return point + way * (Room(0, self.half).reach(way) + gap)


class Choice(NamedTuple):
    """A place for a label, with the line that leads there. `cost` is what it costs at least."""

    cost: float
    centre: complex
    form: Form
    leader: Line | None = None


def form_of(rows: Sequence[tuple[str, str]]) -> Form:
    width = max(text_width(text, SIZE) for text, _ in rows)
    return Form(rows, complex(width / 2 + 2, _PITCH * len(rows) / 2))


def forms_of(mark: MarkRecord) -> list[Form]:
    """Return a label as it is written, and a single parameter also with its name over its value."""
    rows = [(line["text"], line.get("parameter", "")) for line in mark["label"]]
    (text, parameter), forms = rows[0], [form_of(rows)]
    if len(rows) == 1 and len(parameter) > 3:
        forms.append(form_of([(parameter, parameter), (text.partition(" = ")[2], parameter)]))
    return forms


def parameter_of(mark: MarkRecord) -> str:
    return next((line["parameter"] for line in mark.get("label", ()) if "parameter" in line), "")


def led(at: complex, way: complex, length: float, form: Form, cost: float) -> Choice:
    """Put a label at the end of a leader, which ends level unless it is upright."""
    end = at + way * length
    if abs(way.real) < 0.1:
        return Choice(cost, form.beside(end, way, 1), form, [at, end])
    level = math.copysign(1, way.real)
    return Choice(cost, form.beside(end, level, 7), form, [at, end, end + 6 * level])


def around(at: complex, forms: list[Form], cost: float, way: complex = 0) -> Iterator[Choice]:
    """Yield leaders in all directions, the cheapest first. They reach far enough to find room."""

    def along(degrees: int) -> Iterator[Choice]:
        own = toward(degrees)
        turn = 5 * abs(own - way) if way else 0.0
        for length in _LEADERS:
            for number, form in enumerate(forms):
                yield led(at, own, length, form, cost + turn + 0.16 * length + number)

    slants = (degrees + 90 * n for n in range(4) for degrees in (20, 45, 70))
    return merge(*map(along, slants), key=lambda choice: choice.cost)


def best(
    board: Board, *choices: Iterable[Choice], limit: float = math.inf, on_body: float = 0.03
) -> Choice | None:
    """Return the best place that costs under `limit`, with its whole cost.

    Each of `choices` must come cheapest first.
    """
    found = None
    for choice in merge(*choices, key=lambda choice: choice.cost):
        if choice.cost >= limit:
            break
        cost = choice.cost + board.room_cost(Room(choice.centre, choice.form.half), on_body)
        if cost < limit and choice.leader:
            cost += board.line_cost(choice.leader)
        if cost < limit:
            found, limit = choice._replace(cost=cost), cost
    return found


def write(board: Board, choice: Choice | None, mark: MarkRecord, colour: str = INK) -> None:
    """Set a label. One that found no place goes under all else."""
    if choice is None:
        form, bottom = forms_of(mark)[0], min(point.imag for point in board.extent)
        choice = Choice(0, form.beside(1j * bottom, -1j, 4), form)
    _, centre, form, leader = choice
    board.stroke([leader] if leader else [], colour, parameter=parameter_of(mark))
    board.reserve(Room(centre, form.half))
    along = 1j if form.upright else 1
    for number, (text, parameter) in enumerate(form.rows):
        at = centre + 1j * along * _PITCH * ((len(form.rows) - 1) / 2 - number)
        board.shapes.append(
            Text(at.real, -at.imag, text, "middle", SIZE, colour, form.upright, parameter=parameter)
        )
        if not mark.get("to_scale", True) and text != parameter:
            under, half = at - 6.5j * along, along * text_width(text, SIZE) / 2
            board.stroke([[under - half, under + half]], colour, parameter=parameter)
