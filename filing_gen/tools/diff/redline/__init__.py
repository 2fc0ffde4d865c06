"""A comparison as files to send: a side-by-side PDF, and a workbook with the changed cells marked."""

from dataclasses import replace
from pathlib import Path

from filing_gen.building.output import write_outputs
from filing_gen.render.pdf import write_pdf
from filing_gen.render.prose.environment import Templates
from filing_gen.tools.diff.comparing.comparison import RevisionComparison

from .outline import redline_outline
from .workbook import redline_workbook


def write_redline(comparison: RevisionComparison, folder: Path) -> tuple[Path, ...]:
    """Write redline.pdf and redline.xlsx, and give their paths."""
    comparison = _with_causes_in_words(comparison)
    pdf = write_pdf(redline_outline(comparison), Templates(), contents=False)
    return write_outputs(folder, {"redline.pdf": pdf, "redline.xlsx": redline_workbook(comparison)})


def _with_causes_in_words(comparison: RevisionComparison) -> RevisionComparison:
    """The terminal names a cause by its key, to be typed. A regulator needs the label that the list of inputs has."""
    labels = {}
    for change in comparison.inputs:
        key = change.id.removeprefix("settings.")
        labels[f"selection {key}" if key == change.id else f"setting {key}"] = change.label

    def in_words(cause: str) -> str:
        return labels.get(cause) or cause.replace("_", " ").replace(".", ", ")

    steps = [replace(step, inputs=list(map(in_words, step.inputs))) for step in comparison.attribution or ()]
    return replace(comparison, attribution=steps) if steps else comparison
