"""Whatever a campaign yields, it gets a report: the rows of a long run must never be lost to it."""

import math
import random
import re
from contextlib import suppress

import pytest

from crossfem.validation.errors import InputError
from crossfem.validation.reporting.formats.html import as_html
from crossfem.validation.reporting.formats.markdown import as_markdown
from crossfem.validation.reporting.formats.pdf import as_pdf
from crossfem.validation.reporting.formats.tex import as_tex
from crossfem.validation.reporting.notebook import notebook_html
from crossfem.validation.reporting.outline import outline
from crossfem.validation.reporting.sections.changes import describe_changes
from crossfem.validation.reporting.summary import summary

SWEEPS = {
    "load": [1e-6, 3.0, 40_000.0],
    "angle": [0.0, 1e-4, 1.0],
    "radius": [-20.0, 10.0, math.inf],
    "shape": [0.25, "A", "round"],
}
NO_ERROR = {"error": None, "error_uncertainty": None, "ratio": None, "reference_ratio": None}
NO_REFERENCE = NO_ERROR | {"reference": None, "reference_uncertainty": None}
TROUBLES = [
    {},
    {"in_range": False, "note": "too wide"},
    {"value": 1e300, "error": 1e297, "verdict": "disagree"},
    {"reference_status": "unresolved", "reference_uncertainty": 1e9, "verdict": "inconclusive"},
    NO_ERROR | {"value": None, "verdict": "inconclusive"},
    NO_ERROR | {"value": None, "status": "singular", "verdict": "singular"},
    NO_ERROR | {"value": 0.0, "reference": 0.0, "reference_uncertainty": 0.0, "verdict": "agree"},
    NO_ERROR | {"reference": 0.0, "verdict": "disagree"},
    NO_REFERENCE | {"reference_status": "singular", "verdict": "singular"},
    NO_REFERENCE | {"reference_status": "unresolved", "verdict": "failed", "note": "no contact"},
]


def spoil(detail, rng):
    curve, _, field = detail["pictures"]
    count = len(field["values"])
    curve |= rng.choice([{}, {"x": [], "y": []}, {"y": [None] * 11}, {"y": [0.0] * 11}])
    field |= rng.choice(
        [
            {"values": [rng.choice([None, -1.0, 2.0]) for _ in range(count)]},
            {"values": [rng.choice([None, 0.0, 7.0])] * count},
            {"points": [[0.0, 1.0]] * count, "to_scale": False},
            {"points": [[None, None], *field["points"][1:]]},
            {"points": [], "values": [], "triangles": [], "edges": []},
            {"window": [5.0, 6.0, 5.0, 6.0]},
        ]
    )
    return detail


@pytest.mark.parametrize("seed", range(60))
def test_any_results_get_a_report(made_up, made_up_detail, seed):
    rng = random.Random(seed)
    swept = {name: SWEEPS[name] for name in rng.sample(sorted(SWEEPS), rng.choice([0, 1, 2, 2, 3]))}
    layout = rng.choice(["grid", "points", "sample"]) if swept else "grid"
    troubles = rng.sample(TROUBLES, rng.choice([1, 2, 4]))
    levels = rng.choice([(), (1.0,), (0.0, 0.0, 0.0), (1.0, None, 3.0, 4.0)])
    last = {name: values[-1] for name, values in swept.items()}
    results = made_up(
        swept,
        {f"model{n}": lambda p: rng.gauss(0, 0.1) for n in range(rng.choice([0, 1, 2, 2]))},
        layout=layout,
        baseline={"angle": 0.0} if "angle" in swept and layout == "grid" else None,
        edit=lambda row: rng.choice(troubles),
        details=[spoil(made_up_detail(last, levels), rng)],
    )
    document = outline(results, results)
    texts = [render(document) for render in (as_html, as_markdown, as_tex)]
    texts += [summary(results), notebook_html(results), describe_changes(results, results)]
    for text in texts:
        assert text and not re.search(r"\b(nan|inf|None)\b", text)
    if seed % 10 == 0:  # These two are slower.
        assert as_pdf(document).startswith(b"%PDF")
        with suppress(InputError):
            assert results.plot(kind=rng.choice(["values", "errors"]))._repr_png_()
