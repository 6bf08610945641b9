"""The load along a tooth's face, recovered from stresses measured in its fillet.

The direct and the iterative method are those of M. Ya. Aristov, M. A. Birillo, A. M. Bassovsky
and Yu. M. Selivanovsky, "Computational and experimental determination of pressures in the tooth
contact zone of a full-scale gearbox" (Russian conference abstract). It gives no kernel and no rule
of iteration: those, and Tikhonov's method, are added here.

Gauges sit at the middles of equal lengths of the face. The load is constant in each of a number of
equal cells. Lengths are in mm, stresses in MPa and line loads in N/mm.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import nnls

Floats = NDArray[np.float64]
Method = Literal["direct", "iterative", "tikhonov"]

_MOST_STEPS = 200
_CLEAN = 1e-3  # the residual at which the iteration stops when there is no noise
_TRIALS = 400


@dataclass(frozen=True, eq=False)
class RecoveredLoad:
    """The line load in each cell, and in `trials` that repeat the recovery with fresh noise."""

    loads: Floats
    trials: Floats

    @property
    def uncertainty(self) -> Floats:
        """The scatter of each cell's load that covers 95 % of the trials."""
        return scatter(self.trials, self.loads)

    def estimate(
        self, measure: Callable[[Floats], Floats], errors: Floats
    ) -> tuple[Floats, Floats]:
        """Return a measure of the loads and its uncertainty.

        That is its 95 % scatter under noise, plus its change under each row of `errors`.
        """
        value = measure(self.loads[None])[0]
        change = np.abs(measure(self.loads + errors) - value).sum(axis=0)
        return value, scatter(measure(self.trials), value) + change


def scatter(trials: Floats, value: Floats) -> Floats:
    """Return the deviation from `value` that 95 % of the trials stay within."""
    return np.quantile(np.abs(trials - value), 0.95, axis=0)


def root_moment(
    wavenumbers: ArrayLike, tooth_height: float, load_height: float | Floats, poisson: float
) -> Floats:
    """The root moment of a thin cantilever plate under a line load cos kz, for each k > 0.

    This is the problem of T. J. Jaramillo (1950), J. Appl. Mech. 17, 67.
    """
    k, nu = np.asarray(wavenumbers, dtype=float), poisson
    # Past kH = 15 the exact form loses its digits, and the plate's free edge no longer matters.
    t = np.minimum(k * tooth_height, 15.0)
    x, sinh, cosh = t * load_height / tooth_height, np.sinh(t), np.cosh(t)
    a11, a12 = 2 * cosh + (1 - nu) * t * sinh, (1 + nu) * sinh + (1 - nu) * t * cosh
    a21, a22 = (1 + nu) * sinh - (1 - nu) * t * cosh, 2 * cosh - (1 - nu) * t * sinh
    factor = (1 - nu) / (a11 * a22 - a12 * a21)
    a, b = -factor * (sinh * a22 + cosh * a12), factor * (cosh * a11 + sinh * a21)
    exact = (np.sinh(x) * (1 + a * x) + b * (x * np.cosh(x) - np.sinh(x))) / k
    return np.where(t < 15, exact, load_height * np.exp(-k * load_height))


def plate_influence(
    gauges: int,
    cells: int,
    face_width: float,
    tooth_height: float,
    load_height: float | Floats,
    poisson: float = 0.3,
    span: tuple[float, float] = (0.0, 1.0),
) -> Floats:
    """Return the influence matrix (gauge, cell). Over the whole face, each row sums to one.

    An entry is one cell's share of a gauge's stress under a uniform load. The load is mirrored in
    both ends of the face, as in Wellauer and Seireg's moment-image method (1960). That stands for
    guided ends, not free ones, so it is worst at the outer gauges.

    For an inclined line of contact, each cell has its own `load_height`, and the cells cover only
    a `span`, in fractions of the face.
    """
    count = int(10 * face_width / np.min(load_height)) + 1  # to where the terms are below 1e-13
    k = np.pi * np.arange(1, count + 1) / face_width
    weights = root_moment(k[:, None], tooth_height, load_height, poisson) / load_height
    at_gauges = np.cos(np.outer(middles(gauges) * face_width, k))
    over_cells = np.diff(np.sin(np.outer(k, face_width * np.linspace(*span, cells + 1))))
    waves = 2 * at_gauges / (k * face_width) @ (weights * over_cells)
    return (span[1] - span[0]) / cells + waves


def middles(count: int) -> Floats:
    """Return the midpoints of `count` equal lengths of the face, as fractions of its width."""
    return (np.arange(count) + 0.5) / count


def recover_load(
    readings: ArrayLike,
    influence: Floats,
    method: Method = "tikhonov",
    noise: float = 0.0,
    doubt: float = 0.0,
) -> RecoveredLoad:
    """Invert `readings = influence @ loads`.

    `influence` is `plate_influence` times the gauge stress under a unit uniform load, with a whole
    number of cells for each gauge. `noise` is each gauge's standard deviation over the mean
    reading. `doubt` is a further one in MPa, which only widens the trials. The loads are NaN where
    the iteration fails.
    """
    measured = np.asarray(readings, dtype=float)
    deviation = np.hypot(noise * measured.mean(), doubt)
    draws = np.random.default_rng(0).standard_normal((_TRIALS if deviation else 1, len(measured)))
    trials = measured + deviation * draws
    loads, settled = _solve(measured[None], influence, method, noise)
    return RecoveredLoad(
        np.where(settled, loads[0], np.nan), _solve(trials, influence, method, noise)[0]
    )


def invert(readings: Floats, influence: Floats, method: Method, noise: float) -> Floats:
    """Return the line loads as `recover_load` does, but without the trials of noise.

    An iteration that does not converge gives its last step.
    """
    return _solve(readings[None], influence, method, noise)[0][0]


def method_errors(
    readings: Floats, solid: Floats, method: Method, noise: float, loads: Floats
) -> Floats:
    """Estimate the errors of recovered `loads` where the true load is unknown, one in each row.

    The kernel's error is the change when `solid`, the influence of a solid tooth, takes its place.
    The smoothing has two: the change when the recovered load is recovered once more, and the change
    to a method that smooths otherwise. Both are doubled, as they compare loads that are already
    smooth and so covered only 87 % of the true errors.
    """
    best = invert(readings, solid, method, noise)
    again = invert(solid @ best.repeat(solid.shape[1] // len(best)), solid, method, noise)
    other = invert(readings, solid, "iterative" if method == "tikhonov" else "tikhonov", noise)
    other = other.reshape(len(best), -1).mean(axis=1)
    return np.array([best - loads, 2 * (again - best), 2 * (other - best)])


def unseen_peak(loads: Floats) -> float:
    """Return the factor by which the peak rises, if the outer cells' slopes go on to the ends.

    A cell has the mean of its load, and so hides a peak at an end of the line.
    """
    at_ends = 1.5 * loads[[0, -1]] - 0.5 * loads[[1, -2]]
    return float(max(at_ends.max() / loads.max(), 1.0))


def _solve(
    readings: Floats, influence: Floats, method: Method, noise: float
) -> tuple[Floats, bool]:
    """Return the loads for each row of readings, and whether the method ended properly."""
    if method == "iterative":
        return _iterative(readings, influence, max(noise, _CLEAN))
    return {"direct": _direct, "tikhonov": _tikhonov}[method](readings, influence), True


def _direct(readings: Floats, influence: Floats) -> Floats:
    """Solve for as many loads as there are gauges."""
    gauges = len(influence)
    return np.linalg.solve(influence.reshape(gauges, gauges, -1).sum(axis=2), readings.T).T


def _iterative(readings: Floats, influence: Floats, residual: float) -> tuple[Floats, bool]:
    """Multiply the load by measured over computed stress until they agree within the noise."""
    gauges, cells = influence.shape
    spread = np.array([np.interp(middles(cells), middles(gauges), row) for row in np.eye(gauges)])
    mean = readings.mean(axis=1, keepdims=True)
    loads = np.tile(mean / influence.sum(axis=1).mean(), cells)
    least = 1e-6 * np.abs(mean)  # ratios need positive stresses
    for _ in range(_MOST_STEPS + 1):
        computed = loads @ influence.T
        going = np.sqrt(((computed - readings) ** 2).mean(axis=1)) > residual * mean[:, 0]
        if not going.any():
            return loads, bool((readings > 0).all())
        loads[going] *= (np.maximum(readings, least) / np.maximum(computed, least))[going] @ spread
    return loads, False


def _tikhonov(readings: Floats, influence: Floats) -> Floats:
    """Minimise |G q − σ|² + (λ S)² |second differences of q|², with no negative load.

    λ is 1 for 7 gauges and 21 cells, and is scaled so as to smooth alike for other counts.
    """
    gauges, cells = influence.shape
    weight = (cells / 21) ** 1.5 * (gauges / 7) ** 0.5 * influence.sum(axis=1).mean()
    system = np.vstack([influence, weight * np.diff(np.eye(cells), 2, axis=0)])
    targets = np.pad(readings, ((0, 0), (0, cells - 2)))
    loads = targets @ np.linalg.pinv(system).T
    for row in np.flatnonzero(loads.min(axis=1) < 0):
        loads[row] = nnls(system, targets[row], maxiter=100 * cells)[0]
    return loads
