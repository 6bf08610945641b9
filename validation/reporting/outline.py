"""The report's sections, in order."""

from __future__ import annotations

from collections.abc import Sequence

from ..results.schema import StoredResults
from ..wording import capital, counted, listed, sentence, spoken, thinned
from .document import Block, Bullets, Document, Figure, Gallery, Paragraph, Section, Table
from .sections import diagnosis
from .sections.changes import change_blocks
from .sections.convergence import convergence_blocks, growth_figure
from .sections.curves import curve_figures, shape_notes, unfitted
from .sections.discoveries import collapse_figures, discovery_blocks, search_findings
from .sections.evidence import MOST_FIGURES, headline_first, is_mostly_singular, key_figures
from .sections.findings import findings
from .sections.formulas import IN_FULL, formula_blocks
from .sections.maps import map_figures
from .sections.pictures import picture_figures
from .sections.printed import printed_blocks
from .sections.provenance import body_blocks, input_blocks, method_blocks
from .sections.sweep_plots import sweep_figures
from .sections.tables import value_tables, verdict_table
from .sections.title_block import remark_blocks, title_block
from .study import Study

MOST_POINTS = 120  # in a table of values
MOST_WARNINGS = 12
MOST_RANGES = 12  # for one model and quantity


def outline(results: StoredResults, against: StoredResults | None = None) -> Document:
    study = Study(results)
    by_quantity, pictures, shown = arranged_figures(study)
    formulas, in_full = formula_blocks(study)
    folded = [
        (IN_FULL, in_full),
        *(
            (capital(spoken(name)), [*_meaning(study, name), Gallery(rest)])
            for name, figures in by_quantity.items()
            if (rest := _without(figures, shown))
        ),
        ("A closer look", _gallery(_without(pictures, shown))),
        ("Mesh convergence", convergence_blocks(study)),
        ("All values", value_tables(study, MOST_POINTS)),
    ]
    sections = [
        Section("Findings", _opening(study)),
        Section("The bodies", body_blocks(study)),
        Section("Formulas under test", formulas),
        Section("Formulas found", discovery_blocks(study)),
        Section("Remarks", remark_blocks(study)),
        Section("Changes", change_blocks(study, Study(against)) if against else []),
        Section("Evidence", [*_verdicts(study), *_gallery(shown), *_caveats(study)]),
        Section("Range of validity", _validity(study)),
        Section("Diagnosis", _diagnosis(study)),
        Section("Printed numbers", printed_blocks(study)),
        Section(
            "Inputs", input_blocks(study.with_checks if "discover" in study.campaign else study)
        ),
        Section("Models and method", method_blocks(study)),
        *(Section(title, blocks, folded=True) for title, blocks in folded),
    ]
    compared = f"{listed(study.models)} against " if study.models else ""
    title = results.campaign["title"] or results.campaign["name"]
    reference = study.given(study.reference) or study.reference
    subtitle = f"{compared}{reference} · {counted(len(study.numbers), 'point')}"
    if study.check_points:
        subtitle += f" and {counted(study.check_points, 'check point')}"
    if results.problem["title"] != title:
        subtitle = f"{capital(results.problem['title'])} · {subtitle}"
    return Document(title, subtitle, [s for s in sections if s.blocks], title_block(study))


def arranged_figures(
    study: Study, most: int = MOST_FIGURES
) -> tuple[dict[str, list[Figure]], list[Figure], list[Figure]]:
    """Return each quantity's figures, the pictures, and those of both that carry the argument."""
    by_quantity = {name: own for name in study.quantities if (own := _figures(study, name))}
    pictures = picture_figures(study)
    room = most - len(collapse_figures(study))
    ranked = {name: by_quantity[name] for name in headline_first(study, list(by_quantity))}
    return by_quantity, pictures, key_figures(study, ranked, pictures, room)


def _without(figures: Sequence[Figure], shown: Sequence[Figure]) -> list[Figure]:
    return [figure for figure in figures if not any(figure is other for other in shown)]


def _gallery(figures: Sequence[Figure]) -> list[Block]:
    return [Gallery(figures)] if figures else []


def _opening(study: Study) -> list[Block]:
    lead, *rest = search_findings(study) or findings(study)
    # An agreement means less where constants were fitted to these very points.
    rest[:0] = [diagnosis.diagnosis(study, f) for f in study.results.fits if "constants" in f][:2]
    rest += [*diagnosis.limits(study)[:1], *diagnosis.expectations(study)]
    blocks: list[Block] = [Paragraph(lead, "lead"), *_bullets(rest)]
    warnings = [sentence(warning) for warning in study.results.warnings]
    if len(warnings) > MOST_WARNINGS:
        warnings[MOST_WARNINGS:] = [f"{len(warnings) - MOST_WARNINGS:,} more are in results.json."]
    if warnings:
        blocks += [Paragraph("Warnings", "heading"), Bullets(warnings, warning=True)]
    return blocks


def _verdicts(study: Study) -> list[Block]:
    key = (
        "Points counted by verdict, with the range of the error against "
        f"{study.given(study.reference) or study.reference}. Points outside a model's own "
        "assumptions are counted apart."
    )
    key += "".join(study.scale_note(quantity) for quantity in study.quantities)
    return [verdict_table(study), Paragraph(key, "note")] if study.models else []


def _caveats(study: Study) -> list[Block]:
    caveats = study.results.problem["caveats"]
    return [Paragraph("What this does not show", "heading"), Bullets(caveats)] if caveats else []


def _bullets(items: Sequence[str]) -> list[Block]:
    return [Bullets(items)] if items else []


def _validity(study: Study) -> list[Block]:
    pairs = [(model, quantity) for model in study.models for quantity in study.quantities_of(model)]
    blocks = _bullets([text for pair in pairs if (text := diagnosis.validity(study, *pair))])
    if not blocks:
        return []
    rows = []
    for model, quantity in pairs:
        lines = diagnosis.valid_ranges(study, model, quantity)
        limited = [line for line in lines if diagnosis.has_limit(line)]
        if len(limited) > 1:
            for line in thinned(limited, MOST_RANGES):
                at = line[0]["at"]
                span = f"{spoken(line[0]['parameter'])} {diagnosis.intervals(study, line)}"
                rows.append([model, spoken(quantity), study.place(at, at), span])
    if rows:
        blocks.append(Table(["Model", "Quantity", "At", "Within tolerance for"], "lppp", rows))
    note = (
        "An end with ± is where the error passes the tolerance. At any other end the sweep or "
        "the verdicts stop, and nothing is claimed beyond it. A bump between two solved points is "
        "not seen."
    )
    return [*blocks, Paragraph(note, "note")] if study.results.validity else blocks


def _diagnosis(study: Study) -> list[Block]:
    blocks: list[Block] = []
    for fit in diagnosis.needed_fits(study):
        blocks.append(Paragraph(diagnosis.diagnosis(study, fit)))
        if correction := diagnosis.correction(fit):
            blocks.append(Paragraph(correction, "code"))
    if len(blocks) > len(diagnosis.needed_fits(study)):
        note = "A correction takes mm, N, MPa and rad, and holds only over the range fitted."
        blocks.append(Paragraph(note, "note"))
    return [*blocks, *map(Paragraph, (*shape_notes(study), *unfitted(study)))]


def _figures(study: Study, quantity: str) -> list[Figure]:
    growth, sweeps = (
        [*filter(None, [growth_figure(study, quantity)])],
        sweep_figures(study, quantity),
    )
    return [
        *(curve_figures(study, quantity) if study.coordinate(quantity) else ()),
        *(growth + sweeps if is_mostly_singular(study, quantity) else sweeps + growth),
        *map_figures(study if study.on_grid else study.with_checks, quantity),
    ]


def _meaning(study: Study, quantity: str) -> list[Block]:
    meaning = study.results.problem["quantities"][quantity]["description"]
    if coordinate := study.coordinate(quantity):
        along = ": ".join(filter(None, (coordinate["name"], coordinate["description"])))
        meaning = f"{meaning or spoken(quantity)}, against {along}"
    return [Paragraph(sentence(capital(meaning)))] if meaning else []
