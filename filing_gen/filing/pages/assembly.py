"""A line's sections, with the pages that every circular has put around them."""

from dataclasses import replace
from typing import Any

from filing_gen.amendment.exhibit import amendment_exhibit
from filing_gen.amendment.revision import Revision
from filing_gen.document import Cell, Identity, Kind, Outline, Page, Prose, Row, Table, total_row
from filing_gen.figures import Ledger, Scope
from filing_gen.filing.line import Circular, Line
from filing_gen.filing.results import idle_selections
from filing_gen.inputs import Filing, FilingSettings

from .checklist import checklist_pages
from .letter import manual_edition
from .own_pages import with_own_pages
from .phase_pages import with_phases
from .record import fingerprint, record_page
from .unprinted_selections import with_selection_notes


def assemble(
    filing: Filing[FilingSettings], line: Line[Any], circular: Circular, ledger: Ledger, *, has_checklist: bool = True
) -> Outline:
    """The whole circular: the letter, the line's pages and the user's, any amendment's exhibit, and the appendix."""
    settings, revision = filing.settings, circular.revision
    sections = [section for section in circular.sections if section.pages]
    sections = with_own_pages(sections, filing, Scope(ledger, filing.selections))
    if revision.amended:
        sections = with_phases(sections, revision.amended.phases, settings, ledger.figures)
        # Last in its section, so that the other exhibits keep the numbers that they were filed with.
        sections[0] = replace(sections[0], pages=[*sections[0].pages, amendment_exhibit(filing, revision)])
    usual_name = "Loss cost manual" if revision.vocabulary.is_advisory else "Rate manual"
    identity = Identity(
        filer=settings.filer.name,
        state=settings.state,
        state_name=settings.state_name,
        line=circular.title or line.title,
        filing_id=settings.filing_id,
        date=str(settings.date),
        status=settings.status,
        amended=revision.is_amended,
        sample=settings.sample,
        edition=manual_edition(settings),
        fingerprint=fingerprint(filing, ledger.figures),
        manual=settings.letter.manual_name or usual_name,
    )
    letter = circular.letter or Prose("shared/cover_letter.html")
    letter = replace(letter, context={"changes": headline_table(revision), **letter.context})
    outline = Outline(
        identity,
        front=[Page("cover_letter", "Cover letter", [letter], kind=Kind.LETTER), circular.summary],
        sections=sections,
        shared={
            "identity": identity,
            "settings": settings,
            "revision": revision,
            "figures": ledger.figures,
            "logo": filing.logo,
        },
    )
    outline = with_selection_notes(outline, ledger.figures.values())
    record = record_page(filing, ledger, outline, idle_selections(circular, ledger.figures))
    # A circular always has the page, since released templates link to it whether or not it lists anything.
    is_needed = revision.vocabulary.is_advisory or ledger.stale or any(table.rows for table in record.tables())
    checklist = checklist_pages(filing, outline, Scope(ledger)) if has_checklist else []
    return replace(outline, back=[*checklist, record] if is_needed else checklist)


def headline_table(revision: Revision[Any]) -> Table:
    """The state's change for each coverage, and overall."""
    outcomes = revision.history
    rows: list[Row | list[Cell]] = [
        [coverage.name, *(outcome.coverage_changes.get(coverage.key) for outcome in outcomes.values())]
        for coverage in revision.coverages
    ]
    rows.append(total_row("Statewide", *(outcome.statewide_change for outcome in outcomes.values())))
    return Table(["Coverage", *outcomes], rows)
