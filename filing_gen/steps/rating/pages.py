"""The manual pages of a filing that has rating manuals."""

from dataclasses import replace

from filing_gen.document import Page
from filing_gen.filing.pages.letter import manual_edition
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.rating.manual import Manual
from filing_gen.rating.pages.rules import edition_pages


def manual_pages(filing: Filing[FilingSettings], current: Manual, final: Manual) -> list[Page]:
    """The final manual, under its own name and edition, with what it changes in the current one marked."""
    # An edition that the current manual has already is not the revised pages'.
    edition = manual_edition(filing.settings, final.edition if final.edition != current.edition else "")
    name = filing.settings.letter.manual_name or final.name
    return [replace(page, manual=name, edition=edition) for page in edition_pages(current, final)]
