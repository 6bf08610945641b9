"""What a campaign says about each method's error, with and without gauge noise."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...results.rows import is_measured
from ...results.schema import Row
from ...wording import listed
from .lines import on_gear

KERNELS = {"plate": "the thin plate's influence", "solid": "the influence of a 3D FE tooth"}


def findings(rows: Sequence[Row]) -> list[str]:
    rows = list(filter(is_measured, rows))
    sentences = [*_by_helix(rows), *_by_neighbours(rows), *_headline(rows)]
    for kernel, words in KERNELS.items():
        factors = [
            row
            for row in rows
            if row.quantity == "load_factor" and row.parameters["kernel"] == kernel
        ]
        noises = sorted({row.parameters["noise"] for row in factors})
        clauses = [_at_noise(factors, noise) for noise in noises[:2]]
        if clauses:
            sentences.append(f"With {words}, {'; '.join(clauses)}.")
    return sentences


def _by_helix(rows: Sequence[Row]) -> list[str]:
    """Give each influence's worst error in the total load at each helix angle."""
    sentences = []
    for kernel, words in KERNELS.items():
        worst: dict[float, float] = {}
        for row in rows:
            at = row.parameters
            clean = not (at["noise"] or at.get("neighbour_load"))
            if clean and (row.quantity, at["kernel"]) == ("total_load", kernel):
                helix = math.degrees(float(at.get("helix_angle", 0.0)))
                worst[helix] = max(worst.get(helix, 0.0), abs(row.error or 0.0))
        if len(worst) > 1:
            errors = listed(
                f"{100 * worst[helix]:.1f} % at {helix:.3g}°" for helix in sorted(worst)
            )
            sentences.append(
                f"With {words}, clean readings of one loaded tooth give the total load with an "
                f"error of up to {errors} of helix."
            )
    return sentences


def _by_neighbours(rows: Sequence[Row]) -> list[str]:
    """Compare the points that differ only in the load on the other teeth."""

    def key(row: Row) -> tuple[object, ...]:
        return row.model, *{**row.parameters, "neighbour_load": 0.0}.items()

    totals = [row for row in rows if row.quantity == "total_load" and row.value]
    alone = {key(row): row.value for row in totals if row.parameters.get("neighbour_load") == 0}
    changes = [
        (row.value or 0.0) / before - 1
        for row in totals
        if row.parameters.get("neighbour_load") and (before := alone.get(key(row)))
    ]
    if not changes:
        return []
    return [
        "The load on the other teeth in mesh, which no method knows of, changes the total load "
        f"that it finds by up to {100 * max(changes, key=abs):+.1f} %."
    ]


def _headline(rows: Sequence[Row]) -> list[str]:
    worst: dict[tuple[str, str], float] = {}
    for row in rows:
        if row.error is not None:
            key = row.quantity, row.model
            worst[key] = max(worst.get(key, 0.0), 100 * abs(row.error))
    totals = [error for (name, _), error in worst.items() if name == "total_load"]
    factors = sorted((e, model) for (name, model), e in worst.items() if name == "load_factor")
    if not totals or len(factors) < 2:
        return []
    (least, best), (most, poorest) = factors[0], factors[-1]
    return [
        f"The largest error that any method made in the total load is {max(totals):.1f} %. In the "
        f"load factor it is {least:.1f} % for {best}, and {most:.1f} % for {poorest}."
    ]


def _at_noise(rows: Sequence[Row], noise: float) -> str:
    """Give each method's error for clean readings, or its scatter for noisy ones."""
    worst: dict[str, float] = {}
    for row in rows:
        if row.parameters["noise"] == noise and row.reference:
            size = (row.uncertainty or 0.0) / row.reference if noise else abs(row.error or 0.0)
            worst[row.model] = max(worst.get(row.model, 0.0), size)
    sizes = ", ".join(f"{100 * size:.1f} % ({model})" for model, size in worst.items())
    if noise:
        mesh = ", with the mesh's error," * any(on_gear(row.parameters) for row in rows)
        return f"gauge noise of {100 * noise:g} %{mesh} scatters the load factor by up to {sizes}"
    return f"clean readings leave errors in the load factor of up to {sizes}"
