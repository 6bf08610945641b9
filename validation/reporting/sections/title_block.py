"""The block that identifies a report and takes its signatures, and the author's remarks."""

from __future__ import annotations

import hashlib
import re

from ..document import Block, Paragraph, TitleBlock
from ..study import Study


def title_block(study: Study) -> TitleBlock:
    own = study.campaign.get("report", {})
    version = study.results.versions.get("crossfem", "")
    fields = {
        "Campaign": study.campaign["name"],
        "Revision": own.get("revision", ""),
        "Program": f"crossfem {version}".strip(),
        "Checksum of the rows": _checksum(study),
    }
    return TitleBlock(fields, {"Author": own.get("author", ""), "Checked by": ""}, bool(own))


def _checksum(study: Study) -> str:
    """Tie a signature to each row's inputs, values and verdict, taken to six digits."""
    digest = hashlib.sha256()
    for row in (*study.results.rows, *study.results.check_rows):
        parts = [row.model, row.quantity, row.verdict, row.tolerance, row.value, row.reference]
        parts += [row.parameters[name] for name in sorted(row.parameters)]
        texts = (f"{part:.6g}" if isinstance(part, int | float) else str(part) for part in parts)
        digest.update("\t".join([*texts, "\n"]).encode(errors="replace"))
    return digest.hexdigest()[:12]


def remark_blocks(study: Study) -> list[Block]:
    """A blank line starts a paragraph, and any other break stays a break."""
    text = "\n".join(study.campaign.get("report", {}).get("remarks", "").splitlines())
    return [Paragraph(part.strip(), "lines") for part in re.split(r"\n\s*\n", text) if part.strip()]
