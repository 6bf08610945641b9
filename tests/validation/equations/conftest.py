"""Evaluates built-in equations as they are shown, with their integrals, extremes and roots."""

from itertools import pairwise

import numpy as np
import pytest

from crossfem.validation.equations.tree import OVER_WHOLE_NUMBERS, read_tree
from crossfem.validation.units.arithmetic import apply, evaluate
from crossfem.validation.units.expressions import Step, parse

# The tanh-sinh rule on 0 to 1, which bears a singularity at either end.
_STEPS = np.linspace(-3, 3, 241)
_NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_STEPS)))
_WEIGHTS = np.pi * np.cosh(_STEPS) * _NODES * _NODES[::-1] * (_STEPS[1] - _STEPS[0])


class InWords(Exception):
    """A value is defined only in words, and nothing stands in for it."""


class Shown:
    """The values of a formula's equations at a point.

    `stand_ins` give what is defined in words, from this object. `breaks` are expressions for places
    where an integrand is not smooth. `branches` gathers the ways that each conditional has gone.
    """

    def __init__(self, definitions, point, stand_ins, breaks, branches):
        self.definitions, self.point, self.stand_ins = definitions, point, stand_ins
        self.breaks, self.branches = breaks, branches
        self.functions = frozenset(name for name, own in definitions.items() if own.arguments)
        self.trees, self.known = {}, {}

    def __call__(self, name, *arguments):
        key = (name, *map(id, arguments))
        if key not in self.known:
            with np.errstate(
                all="ignore"
            ):  # The arguments are kept, so that their ids stay theirs.
                self.known[key] = self._defined(name, arguments), arguments
        return self.known[key][0]

    def _defined(self, name, arguments):
        own = self.definitions.get(name)
        if own is None and name in self.point:
            return np.float64(self.point[name])
        if own is None or not own.expression:
            if name not in self.stand_ins:
                raise InWords(name)
            return self.stand_ins[name](self, *arguments)
        if name not in self.trees:
            names = {*self.definitions, *self.point, *self.stand_ins, *own.arguments}
            self.trees[name] = read_tree(own.expression, names, self.functions)
        if name[:2] in ("P_", "Q_") and "M" in self.functions:  # as Hamilton's field says in words
            arguments = np.where(abs(arguments[0]) < 2e-3, 2e-3, arguments[0]), arguments[1]
        return self.value(self.trees[name], dict(zip(own.arguments, arguments, strict=True)), name)

    def value(self, node, local, owner):
        kind, parts = node.kind, node.parts
        if kind == "number":
            if node.text not in self.known:
                self.known[node.text] = evaluate(parse(node.text, ()), {})
            return self.known[node.text]
        if kind == "name":
            return local[node.text] if node.text in local else self(node.text)
        if special := getattr(self, f"_{kind}", None):
            return special(node, local, owner)
        if kind in OVER_WHOLE_NUMBERS or kind in ("largest", "least", "place_of_largest"):
            return self._extreme(node, local, owner)
        values = [self.value(part, local, owner) for part in parts]
        if kind == "call":
            return self(node.text, *values)
        if kind == "pow":
            return values[0] ** values[1]
        if not node.signs or kind == "compare":
            return apply(Step(kind, len(values), 0, node.signs), values)
        result = values[0]
        for sign, value in zip(node.signs, values[1:], strict=True):
            result = apply(Step(sign, 2, 0), [result, value])
        return result

    def _if(self, node, local, owner):
        test = self.value(node.parts[0], local, owner) == 1
        ways = set(np.unique(test).tolist())
        self.branches.setdefault((owner, node), set()).update(ways)
        then, otherwise = (
            self.value(part, local, owner) if way in ways else 0.0
            for way, part in zip((True, False), node.parts[1:], strict=True)
        )
        return np.where(test, then, otherwise)

    def _root(self, node, local, owner):
        def excess(unknown):
            left, right = (self.value(p, local | {owner: unknown}, owner) for p in sides)
            return left - right

        sides = node.parts[0].parts
        low, high = (self.value(end, local, owner) for end in node.parts[1:])
        rises = excess(high) > excess(low)
        for _ in range(34):
            middle = (low + high) / 2
            beyond = (excess(middle) > 0) == rises
            low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
        below, above = excess(low), excess(high)
        share = np.nan_to_num(below / (below - above), nan=1).clip(0, 1)
        return low + (high - low) * share

    def _derivative(self, node, local, owner):
        name, step = node.parts[1].text, 2e-3
        after, before = (
            self.value(node.parts[0], local | {name: local[name] + s}, owner) for s in (step, -step)
        )
        return (after - before) / (2 * step)

    def _range(self, node, local, owner):
        """Return the body as a function, the ends, and the shape that makes a new first axis."""
        low, high = (self.value(end, local, owner) for end in node.parts[2:])
        shape = (-1, *[1] * max(map(np.ndim, (low, high, *local.values()))))

        def body(places):
            return (
                self.value(node.parts[0], local | {node.parts[1].text: places}, owner) + 0 * places
            )

        return body, low, high, shape

    def _integral(self, node, local, owner):
        body, low, high, shape = self._range(node, local, owner)
        nodes, weights = _NODES.reshape(shape), _WEIGHTS.reshape(shape)
        if np.all(np.isinf(high)):
            rest = _NODES[::-1].reshape(shape)
            return (body(low + nodes / rest) * weights / rest**2).sum(axis=0)
        breaks = sorted(
            sign * self(name)
            for sign, name in self.breaks
            if name in self.definitions | self.point | self.stand_ins
        )
        ends, total = (
            [low, *(np.clip(place, low, high) for place in breaks), high],
            0 * (high - low),
        )
        for start, end in pairwise(ends):
            if not np.any(end - start):
                continue
            values = np.nan_to_num(body(start + (end - start) * nodes), posinf=0, neginf=0)
            total = total + (end - start) * (values * weights).sum(axis=0)
        return total

    def _extreme(self, node, local, owner):
        body, low, high, shape = self._range(node, local, owner)
        sign, is_whole = -1 if "least" in node.kind else 1, node.kind in OVER_WHOLE_NUMBERS
        for count in (0,) if is_whole else (61, 31, 31, 31):
            shares = np.linspace(0, 1, count).reshape(shape) if count else None
            places = (
                low + (high - low) * shares if count else np.arange(low, high + 1).reshape(shape)
            )
            values = body(places)
            if node.kind == "sum":
                return values.sum(axis=0)
            best = np.where(np.isnan(values), -np.inf, sign * values).argmax(axis=0)[None]
            places = np.broadcast_to(places, values.shape)
            low, place, high = (
                np.take_along_axis(places, np.clip(best + step, 0, len(places) - 1), 0)[0]
                for step in (-1, 0, 1)
            )
        return place if "_of_l" in node.kind else np.take_along_axis(values, best, 0)[0]


@pytest.fixture
def shown():
    return Shown
