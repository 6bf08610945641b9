"""A candidate formula, and its least-squares fit.

It is a product of powers of blocks, times shapes of dimensionless groups. In logarithms the
product is linear, and sound dimensions are linear conditions on its exponents.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .blocks import BuildingBlock
from .shapes import Shape
from .table import Floats

Flags = NDArray[np.bool_]
COEFFICIENTS = 3  # the most that a shape has
_STEP = 1e-6


@dataclass(frozen=True)
class Sample:
    """The points. Those of no weight are outside the fit, but a formula is judged at them too.

    Attributes:
        logs: The logarithm of each block, by point.
        target: The logarithm of the value to find, whose dimension is `dimension`.
        bars: Relative uncertainties.
    """

    blocks: list[BuildingBlock]
    logs: Floats
    target: Floats
    dimension: Floats
    bars: Floats
    weights: Floats
    tolerance: float

    @cached_property
    def dimensions(self) -> Floats:
        return np.array([block.dimension for block in self.blocks]).T

    @cached_property
    def primary(self) -> Flags:
        return np.array([block.primary for block in self.blocks])

    @cached_property
    def fitted(self) -> Sample:
        """Only the points that weigh."""
        keep = self.weights > 0
        arrays = {name: getattr(self, name)[keep] for name in ("logs", "target", "bars", "weights")}
        return replace(self, **arrays)


@dataclass(frozen=True)
class Form:
    """Row 0 of `values` is the product of powers, and each further row a shape's group.

    A row holds the exponent of each block, then ln k, n and the shape's coefficients. In row 0,
    k is the formula's factor. What is not `free` is pinned, at zero for a block that is absent.
    """

    shapes: tuple[Shape, ...]
    values: Floats
    free: Flags

    @property
    def scale(self) -> int:
        """The column of ln k, which is also the number of blocks. That of n is the next."""
        return self.values.shape[1] - 2 - COEFFICIENTS

    def with_values(self, values: Floats) -> Form:
        return Form(self.shapes, values, self.free)

    def groups(self, logs: Floats) -> Floats:
        """Return the logarithm of each row's product, without its k."""
        return self.values[:, : self.scale] @ logs.T

    def factor(self, row: int, groups: Floats) -> Floats:
        """Return the logarithm of one row's factor."""
        log_k, n, *coefficients = self.values[row, self.scale :]
        if not row:
            return groups[0] + log_k
        shape = self.shapes[row - 1]
        return shape.log(n * (groups[row] + log_k), *coefficients[: len(shape.powers)])

    def predict(self, logs: Floats) -> Floats:
        groups = self.groups(logs)
        total = self.factor(0, groups)
        for row in range(1, len(groups)):
            total = total + self.factor(row, groups)
        return total

    def slopes(self, logs: Floats) -> Floats:
        """Return the derivative of `predict` by each of the values, as (row, column, point)."""
        scale, groups = self.scale, self.groups(logs)
        slopes = np.zeros((*self.values.shape, len(logs)))
        slopes[0, scale] = 1
        for row, shape in enumerate(self.shapes, 1):
            count = len(shape.powers)
            log_k, n = self.values[row, scale : scale + 2]
            own = self.values[row, scale + 2 : scale + 2 + count]
            x = groups[row] + log_k
            # A complex step would be exact, but the shapes branch on their arguments.
            steps = _STEP * np.r_[1, _sizes(shape, own, n * x)]
            nudged = np.vstack([np.zeros(count + 1), np.diag(steps)])
            logs_at = shape.log(n * x + nudged[:, :1], *(own + nudged[:, 1:]).T[:, :, None])
            by = (logs_at[1:] - logs_at[0]) / steps[:, None]
            slopes[row, scale], slopes[row, scale + 1] = n * by[0], x * by[0]
            slopes[row, scale + 2 : scale + 2 + count] = by[1:]
        slopes[:, :scale] = slopes[:, scale, None] * logs.T
        return slopes


def _sizes(shape: Shape, coefficients: Floats, x: Floats) -> Floats:
    """Return the size on which each coefficient acts, which depends on the size of X."""
    if shape.raised and not shape.scaled:
        powers = np.arange(1, len(coefficients) + 1) if len(coefficients) > 2 else np.ones(2)
        return np.abs(coefficients) + np.exp((-powers * x.max()).clip(-200, 200))
    return np.abs(coefficients) + 1e-3


def null_space(matrix: Floats) -> Floats:
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, sizes, rows = np.linalg.svd(matrix)
    return rows[np.count_nonzero(sizes > 1e-9) :].T


def freedoms(form: Form, sample: Sample) -> Floats:
    """Return the ways in which the free values can change and keep the dimensions sound."""
    size = np.count_nonzero(form.free)
    ways, at, count = np.zeros((size, size)), 0, 0
    for free in form.free:
        inner = null_space(sample.dimensions[:, free[: form.scale]])
        others = int(np.count_nonzero(free[form.scale :]))
        for part in (inner, np.eye(others)):
            ways[at : at + len(part), count : count + part.shape[1]] = part
            at, count = at + len(part), count + part.shape[1]
    return ways[:, :count]


@dataclass(frozen=True)
class Fitted:
    """A form at its least sum of squares, `misfit`, with the weighted residuals and its ways."""

    form: Form
    misfit: float
    residuals: Floats
    ways: Floats

    @property
    def constants(self) -> int:
        return self.ways.shape[1]


def fit(form: Form, sample: Sample, most_steps: int = 30, gain: float = 2e-3) -> Fitted:
    """Run Levenberg and Marquardt's method until a step gains less than this share."""
    points, ways = sample.fitted, freedoms(form, sample)

    def tried(trial: Form) -> Fitted:
        residuals = (points.target - trial.predict(points.logs)) * points.weights
        misfit = float(residuals @ residuals)
        return Fitted(trial, misfit if misfit < np.inf else np.inf, residuals, ways)

    best, damping = tried(form), 1e-6
    for _ in range(most_steps if best.misfit < np.inf and ways.size else 0):
        slopes = ways.T @ best.form.slopes(points.logs)[form.free] * points.weights
        if not np.isfinite(slopes).all():
            break
        normal, pull = slopes @ slopes.T, slopes @ best.residuals
        diagonal = np.diag(normal.diagonal() + 1e-30)
        while damping < 1e4:
            values = best.form.values.copy()
            values[form.free] += ways @ np.linalg.solve(normal + damping * diagonal, pull)
            if (trial := tried(form.with_values(values))).misfit < best.misfit:
                break
            damping = max(damping * 10, 1e-7)
        else:
            break
        is_done = trial.misfit > (1 - gain) * best.misfit or trial.misfit < 1e-12
        best, damping = trial, max(damping / 30, 1e-12)
        if is_done:
            break
    return best


def worst_error(form: Form, sample: Sample) -> float:
    """Return the largest relative error plus its bar, at any point."""
    errors = np.abs(np.expm1(form.predict(sample.logs) - sample.target)) + sample.bars
    return float(np.nan_to_num(errors, nan=np.inf).max())
