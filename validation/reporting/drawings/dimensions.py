"""Linear, radial and angular dimensions, and notes on leaders."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from operator import itemgetter

from ...drafting.plane import Line, arc, dot, toward
from ...results.drawing import MarkRecord, points_of
from ..charts.shapes import INK, MUTED
from .board import Board, Room
from .labels import Choice, Form, around, best, forms_of, led, parameter_of, write

_SHORT = 24.0  # pixels: the arrows of a shorter dimension stand outside it
_STUB = 14.0  # the length of such an arrow
_COST = itemgetter(0)


def head(tip: complex, way: complex, length: float = 8.0, width: float = 2.1) -> Line:
    """Return an arrowhead that points along a unit vector."""
    return [tip, tip - way * complex(length, width), tip - way * complex(length, -width)]


def unit(vector: complex, otherwise: complex = 1j) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-9 else otherwise


def length(board: Board, mark: MarkRecord, points: Line) -> None:
    """Move the dimension line out until it and its label are clear of all else."""
    (start, end), forms = points, forms_of(mark)
    aside = points_of(mark.get("ways", []))
    side = unit(aside[0]) if aside else 1j * unit(end - start)
    along = 1j * side if dot(end - start, 1j * side) >= 0 else -1j * side
    level = max(dot(start, side), dot(end, side))
    found, limit = None, math.inf
    for offset in range(20, 330, 6) if aside else (0,):
        a, b = (point + side * (level + offset - dot(point, side)) for point in points)
        stub = along * _STUB * (abs(b - a) < _SHORT)
        cost = 0.14 * offset
        if cost >= limit:
            break
        reaches = [[p + 2 * side, q + 4 * side] for p, q in ((start, a), (end, b)) if aside]
        for shift, weight in ((0, 1), (-3, 0.5), (3, 0.5), (-6, 0.3), (-9, 0.2)) if aside else ():
            line = [a - stub + shift * side, b + stub + shift * side]
            cost += weight * board.line_cost(line, 2.5, 0.8) if cost < limit else 0
        cost += sum(board.line_cost(line, 0, 0) for line in reaches if cost < limit)
        if cost >= limit:
            continue
        near = sorted(_beside_line(a, b, along, side, forms, bool(aside)), key=_COST)
        far = () if aside else around((a + b) / 2, forms, 22)
        if choice := best(board, near, far, limit=limit - cost):
            limit = cost + choice.cost
        if choice or not found:
            found = choice, [[a - stub, b + stub], *reaches], a, b, -along if stub else along
    assert found
    choice, lines, a, b, way = found
    board.stroke(lines, parameter=parameter_of(mark))
    board.solid([head(a, -way), head(b, way)], INK, parameter_of(mark))
    if aside and (not choice or board.room_cost(Room(choice.centre, choice.form.half)) > 25):
        choice = best(board, [choice] if choice else [], around((a + b) / 2, forms, 12))
    write(board, choice, mark)


def _beside_line(
    a: complex, b: complex, along: complex, side: complex, forms: list[Form], extended: bool
) -> Iterator[Choice]:
    """Text stands over its line or reads from the right, and else goes on past either end."""
    upright = [forms[0].turned()] if abs(along.real) < 0.01 and len(forms[0].rows) == 1 else []
    for number, form in enumerate([*upright, *forms]):
        fits = Room(0, form.half).reach(along) + 3 < abs(b - a) / 2
        if form.upright and not fits:
            continue
        for way in (side, -side):
            if fits or way == side or not extended:
                usual = way.imag > 0.5 or way.real < -0.5
                cost = 2 * number + 2 * (not usual) + 4 * (not fits)
                for slide in (0, -0.25, 0.25) if fits else (0,):
                    middle = (a + b) / 2 + slide * (b - a - 2 * along * abs(form.half))
                    centre = form.beside(middle, way, 2 if fits else 5)
                    yield Choice(cost + 12 * abs(slide), centre, form)
        for at, way in ((b, along), (a, -along)) if not form.upright else ():
            for reach in (_STUB, 30, 55):
                yield led(at, way, reach, form, 4 + 2 * number + 0.16 * reach)


def radius(board: Board, mark: MarkRecord, points: Line) -> None:
    """The arrow lies along the radius. It starts at the centre, if that is in the view."""
    (centre, at), forms = points, forms_of(mark)
    way, size = unit(at - centre), abs(at - centre)
    whole = 30 < size < 190 and abs(centre.real) < board.width / 2 and board.covers(centre)
    whole = whole and not board.line_cost([centre, at], 0, 0)  # It would cross a label.
    choices = [
        led(at, side * way, reach, form, 0.16 * reach + number + 4 * (side < 0))
        for side in (1, -1)
        for reach in (16, 26, 40, 58, 80, 110)
        for number, form in enumerate(forms)
        if side > 0 or not whole
    ]
    if whole:
        choices += [
            Choice(8 + number, form.beside(centre + share * size * way, side * way, 2), form)
            for share in (0.5, 0.65)
            for side in (1j, -1j)
            for number, form in enumerate(forms)
        ]
        board.stroke([[centre, at]], parameter=parameter_of(mark))
    choice = best(board, sorted(choices, key=_COST), around(at, forms, 40))
    if not whole and choice and choice.leader:
        way = unit(at - choice.leader[1])
    board.solid([head(at, way)], INK, parameter_of(mark))
    write(board, choice, mark)


def angle(board: Board, mark: MarkRecord, points: Line) -> None:
    (vertex, start, end), forms = points, forms_of(mark)
    size, first, last = max(abs(start - vertex), 20), unit(start - vertex), unit(end - vertex)
    begin, turn = (math.degrees(cmath.phase(way)) for way in (first, last / first))
    sense = math.copysign(1, turn)
    short = size * math.radians(abs(turn)) < _SHORT
    stub = sense * math.degrees(_STUB / size) * short
    bow = arc(vertex, size, begin - stub, begin + turn + stub)
    rays = [[vertex, vertex + (size + 5) * way] for way in (first, last)]
    board.stroke([bow, *rays], parameter=parameter_of(mark))
    onward = 1j * sense * (-1 if short else 1)
    heads = [
        head(vertex + size * first, -first * onward),
        head(vertex + size * last, last * onward),
    ]
    board.solid(heads, INK, parameter_of(mark))
    way = toward(begin + turn / 2)
    middle = vertex + size * way
    near = [Choice(n, form.beside(middle, way, 7), form) for n, form in enumerate(forms)]
    write(board, best(board, near, around(middle, forms, 6, way)), mark)


def leader(board: Board, mark: MarkRecord, points: Line) -> None:
    (at,), ways = points, points_of(mark.get("ways", [0.0, 0.0]))
    choice = best(board, around(at, forms_of(mark), 0, ways[0]))
    if choice and choice.leader:
        board.solid([head(at, unit(at - choice.leader[1]))], INK, parameter_of(mark))
    write(board, choice, mark)


def named_point(board: Board, mark: MarkRecord, points: Line) -> None:
    (at,), forms = points, forms_of(mark)
    board.solid([arc(at, 2.4)[::10]], INK)
    near = (Choice(n / 9, forms[0].beside(at, toward(90 + 30 * n), 1), forms[0]) for n in range(12))
    write(board, best(board, near, around(at, forms, 45), on_body=0), mark)


def name(board: Board, mark: MarkRecord, points: Line) -> None:
    """A name stands on its body, or else its leader ends there in a dot."""
    (at,), forms = points, forms_of(mark)
    moves = sorted((complex(x, y) for x in (0, -10, 10) for y in (0, -8, 8, -16, 16)), key=abs)
    near = (Choice(abs(move) / 4, at + move, forms[0]) for move in moves)
    choice = best(board, near, limit=15, on_body=0) or best(board, around(at, forms, 0))
    if choice and choice.leader:
        board.solid([arc(at, 1.8)[::8]], MUTED)
    write(board, choice, mark, MUTED)
