"""Makes a form simpler, by dropping a block or pinning a value at a round number."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator

import numpy as np

from .form import COEFFICIENTS, Fitted, Form, Sample, fit, worst_error
from .table import Floats

# Exponents that count as no constant.
_POSITIVE = sorted({*(n / 2 for n in range(1, 9)), 5, 6, 1 / 3, 2 / 3, 4 / 3, 1 / 4, 3 / 4})
FRACTIONS = [*(-power for power in reversed(_POSITIVE)), *_POSITIVE]
WORTH = 0.12  # A constant must lower the logarithm of the error by this much.
_IDLE = 0.01  # of the tolerance: a factor that varies by less does nothing
_ODDNESS = {0: 0.0, 1 / 2: 0.0, 1: 0.0, 2: 0.1, 3 / 2: 0.2, 3: 0.2, 1 / 3: 0.3, 2 / 3: 0.4}
_ODDNESS = {round(p, 6): _ODDNESS.get(p, 0.6) for p in (0, *_POSITIVE)}


def _oddness(power: float) -> float:
    """Return a pinned exponent's clutter. Dimensions may decide one that is no simple fraction."""
    return _ODDNESS.get(round(abs(power), 6), 1.2)


def clutter(fitted: Fitted, sample: Sample) -> float:
    """Return how hard a form is to read, counted in constants."""
    form = fitted.form
    exponents = form.values[:, : form.scale]
    blocks = (exponents != 0) @ np.array([block.clutter for block in sample.blocks])
    odd = sum(map(_oddness, form.values[~form.free & (form.values != 0)].tolist()))
    return fitted.constants + blocks.sum() + odd + sum(shape.clutter for shape in form.shapes)


def noise_floor(sample: Sample) -> float:
    """Return a misfit so small that lowering it further is worth nothing."""
    points = sample.fitted
    return float(np.sum(((points.bars / 3 + sample.tolerance / 20) * points.weights) ** 2))


def covariance(fitted: Fitted, sample: Sample) -> Floats:
    """Return the inverse curvature of the misfit, for the free values."""
    points, form = sample.fitted, fitted.form
    slopes = np.nan_to_num(fitted.ways.T @ form.slopes(points.logs)[form.free]) * points.weights
    normal = slopes @ slopes.T
    sizes = np.sqrt(normal.diagonal()) + 1e-30
    # Where the points cannot tell two blocks apart, this ridge lets either go at no cost.
    inverse = np.linalg.inv(normal / np.outer(sizes, sizes) + 1e-11 * np.eye(len(sizes)))
    return fitted.ways @ (inverse / np.outer(sizes, sizes)) @ fitted.ways.T


def pinned(
    fitted: Fitted, sample: Sample, spread: Floats, index: int, value: float, most_steps: int = 12
) -> Fitted:
    """Pin one of the free values, and refit the others from where the covariance puts them."""
    form, scale = fitted.form, fitted.form.scale
    row, place = np.argwhere(form.free)[index]
    free = form.free.copy()
    free[row, place] = False
    for shift in (spread[:, index], fitted.ways @ fitted.ways[index]):
        values = form.values.copy()
        values[form.free] += shift / shift[index] * (value - values[row, place])
        values[row, place] = value
        trial = _settled(Form(form.shapes, values, free), sample, row if place < scale else None)
        if (found := fit(trial, sample, most_steps, gain=0.01)).misfit < np.inf:
            break
    return found


def _settled(form: Form, sample: Sample, row: int | None) -> Form:
    """Mend rounding in a row's dimensions, and pin the exponents that these now decide."""
    if row is None:
        return form
    exponents, free = form.values[row, : form.scale], form.free[row, : form.scale]
    if free.any():
        inverse = np.linalg.pinv(sample.dimensions[:, free])
        wanted = sample.dimension * (row == 0)
        exponents[free] += inverse @ (wanted - sample.dimensions @ exponents)
        decided = np.flatnonzero(free)[np.diag(inverse @ sample.dimensions[:, free]) > 1 - 1e-9]
        exponents[decided], free[decided] = np.round(exponents[decided], 11), False
    return form


def settled(form: Form, sample: Sample) -> Form:
    form = Form(form.shapes, form.values.copy(), form.free.copy())
    for row in range(len(form.values)):
        _settled(form, sample, row)
    return form


def without_idle_shapes(fitted: Fitted, sample: Sample) -> Fitted:
    """Drop each shape that pins have made a constant at every point, such as (1 + P)/(1 + P)."""
    form, groups = fitted.form, fitted.form.groups(sample.logs)
    factors = {row: form.factor(row, groups) for row in range(1, len(groups))}
    idle = [row for row, logs in factors.items() if np.ptp(logs) < _IDLE * sample.tolerance]
    if not idle:
        return fitted
    values, free = np.delete(form.values, idle, axis=0), np.delete(form.free, idle, axis=0)
    if abs(level := sum(factors[row].mean() for row in idle)) > _IDLE * sample.tolerance:
        values[0, form.scale] += level
        free[0, form.scale] = True
    shapes = tuple(shape for row, shape in enumerate(form.shapes, 1) if row not in idle)
    return fit(Form(shapes, values, free), sample)


def simpler_forms(fitted: Fitted, sample: Sample, most_error: float) -> Iterator[Fitted]:
    """Yield ever simpler forms, each by the pin that costs least for what it saves."""
    floor = noise_floor(sample)
    while fitted.constants and fitted.misfit < np.inf:
        yield fitted
        spread, before = covariance(fitted, sample), clutter(fitted, sample)
        pins = sorted(_pins(fitted, sample, spread, floor))
        best, least = None, np.inf
        for expected, index, value in pins[:5]:
            if expected > least - 0.02:
                break
            trial = pinned(fitted, sample, spread, index, value)
            loss = np.log((trial.misfit + floor) / (fitted.misfit + floor)) / 2
            if (cost := loss + WORTH * (clutter(trial, sample) - before)) < least:
                best, least = trial, cost
        if best is None or (least > 0 and worst_error(best.form, sample.fitted) > most_error):
            return
        fitted = without_idle_shapes(best, sample)
    if fitted.misfit < np.inf:
        yield fitted


def _pins(
    fitted: Fitted, sample: Sample, spread: Floats, floor: float
) -> Iterator[tuple[float, int, float]]:
    """Yield each pin with its expected cost, by Wald's test."""
    form, variances = fitted.form, spread.diagonal().clip(1e-300)
    places, now = np.argwhere(form.free).tolist(), form.values[form.free].tolist()
    ties = fitted.ways @ fitted.ways.T
    follows = ties**2 > (1 - 1e-9) * np.outer(ties.diagonal(), ties.diagonal())
    for index, (row, place) in enumerate(places):
        tied = np.flatnonzero(follows[index]).tolist()
        for value in _round_values(form, row, place):
            step, saving = value - now[index], 1.0
            # The dimensions carry some other exponents along.
            for other in tied:
                moved = now[other] + step * ties[other, index] / ties[index, index]
                gone = abs(moved) < 1e-9 and places[other][1] < form.scale
                saving += sample.blocks[places[other][1]].clutter if gone else -_oddness(moved)
            loss = math.log1p(step**2 / variances[index] / (fitted.misfit + floor)) / 2
            yield loss - WORTH * saving, index, value


def _round_values(form: Form, row: int, place: int) -> Iterator[float]:
    """Yield the values at which one may be pinned."""
    now, own = form.values[row, place], place - form.scale - 2
    if place <= form.scale or (own >= 0 and np.count_nonzero(form.values[row, -COEFFICIENTS:]) > 1):
        yield 0.0
    if own >= 0 and not form.shapes[row - 1].powers[own]:
        yield math.copysign(1, now)
    elif place != form.scale:
        above = bisect(FRACTIONS, now)
        yield from FRACTIONS[max(above - 1, 0) : above + 1]
