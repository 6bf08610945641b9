"""What was compared and how: inputs, bodies, models, method and versions."""

from __future__ import annotations

from ...wording import DATA_FROM, NO_VALUE, capital, listed
from ..document import Block, Cell, Illustration, Paragraph, Table
from ..drawings.layout import caption_of, views_of
from ..study import Study

_ORIGINS = {"example": "from the example", "default": "default", "file": "from the file"}
_METHOD = (
    "A numerical model is solved on ever finer meshes, and its uncertainty comes from how its "
    "value changes between them. It is an estimate, not a bound. The error is the model's value "
    "over the reference's, less one; a quantity that passes through zero is judged on a stated "
    "scale instead. A model agrees where the error and its whole uncertainty lie within the "
    "tolerance, disagrees where they lie outside it, and is otherwise inconclusive. A model is "
    "out of range where its own assumptions fail, and is judged there all the same."
)


def body_blocks(study: Study) -> list[Block]:
    """Results of the first release, and those of a problem in Python, have only the words."""
    drawing, words = study.results.drawing, study.results.problem["bodies"]
    blocks: list[Block] = []
    if views := views_of(drawing):
        known, caption = study.results.problem["models"], caption_of(drawing)
        kinds = {known[name]["kind"] for name in (*study.models, study.reference)}
        if "Finite elements" in caption and "numerical" not in kinds:
            caption += " No finite elements were solved for this report."
        blocks.append(Illustration(caption, views))
    return [*blocks, Paragraph(words)] if words else blocks


def input_blocks(study: Study) -> list[Block]:
    known = study.results.problem["parameters"]
    rows: list[list[Cell | str]] = [
        [name, _values(study, name), known[name]["description"] if name in known else ""]
        for name in dict.fromkeys([*study.swept, *study.inputs])
    ]
    return [Table(["Parameter", "Value", "Meaning"], "lpp", rows, compact=True)]


def _values(study: Study, name: str) -> Cell:
    values = study.inputs[name]
    unused = "unused" if name in study.campaign.get("unused", ()) else ""
    if len(values) == 1:
        origin = study.campaign["filled_in"].get(name, "")
        return Cell(study.amount(name, values[0], 7), unused or _ORIGINS.get(origin, ""))
    origin = unused or ("swept" if name in study.swept else "follows the sweep")
    if len(values) <= 10:
        return Cell(listed(study.amounts(name, values)), origin)
    first, last = study.amounts(name, [values[0], values[-1]])
    return Cell(f"{len(values):,} values from {first} to {last}", origin)


def method_blocks(study: Study) -> list[Block]:
    known = study.results.problem["models"]
    rows: list[list[Cell | str]] = []
    for name in (*study.models, study.reference):
        model = known[name]
        is_data = model["source"].startswith(DATA_FROM) and " = " not in model["source"]
        role = "reference" if name == study.reference else "data" if is_data else model["kind"]
        texts = model["source"] or NO_VALUE, capital(model["assumptions"] or NO_VALUE)
        rows.append([Cell(name, role), *texts])
    blocks: list[Block] = [
        Table(["Model", "Source", "Assumptions"], "lpp", rows),
        Paragraph(_METHOD),
    ]
    if versions := [f"{name} {version}" for name, version in study.results.versions.items()]:
        blocks.append(Paragraph(f"Computed with {listed(versions)}.", "note"))
    return blocks
