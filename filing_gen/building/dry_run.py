"""A build without its files, so that `check` refuses whatever `build` would."""

from collections.abc import Sequence
from pathlib import Path

from filing_gen.calculation import Calculation
from filing_gen.checks.confirmations import HOW_TO_CONFIRM, warning_lines
from filing_gen.figures import FilingError, Finding
from filing_gen.figures.errors import disk_errors_explained


@disk_errors_explained()
def try_pages(calculation: Calculation, templates: Sequence[Path] = ()) -> None:
    """Write every page as HTML. A user's templates can also fail in the PDF engine, so with any it is run too."""
    from filing_gen.render.html.pages import PageTrial
    from filing_gen.render.prose.environment import Templates

    outlines, folders = [calculation.outline], calculation.filing.template_folders(templates)
    if calculation.filing.settings.objections:
        from filing_gen.response import response_outline

        outlines += filter(None, [response_outline(calculation)])
    found = Templates(folders)
    if folders:
        from filing_gen.render.pdf import write_pdf

        for outline in outlines:
            write_pdf(outline, found, contents=outline is calculation.outline)
        return
    for outline in outlines:
        for page in outline.pages.values():
            PageTrial(outline, page, found).document()


def refuse_warnings(name: str, warnings: Sequence[Finding]) -> None:
    """What --strict does with a filing's warnings."""
    if warnings:
        count = "1 warning, which is an error" if len(warnings) == 1 else f"{len(warnings)} warnings, which are errors"
        lines = [f"{name} has {count} under --strict:", *warning_lines(warnings), HOW_TO_CONFIRM]
        raise FilingError("\n  ".join(lines), code="warnings-under-strict")
