"""A comparison as files to send: a side-by-side PDF, and a workbook with the changed cells marked."""

from pathlib import Path

from filing_gen.building.output import write_outputs
from filing_gen.render.html.environment import Templates
from filing_gen.render.pdf import write_pdf

from ..comparing.comparison import RevisionComparison
from .outline import redline_outline
from .workbook import redline_workbook


def write_redline(comparison: RevisionComparison, folder: Path) -> tuple[Path, ...]:
    """Write redline.pdf and redline.xlsx, and give their paths."""
    pdf = write_pdf(redline_outline(comparison), Templates(), contents=False)
    return write_outputs(folder, {"redline.pdf": pdf, "redline.xlsx": redline_workbook(comparison)})
