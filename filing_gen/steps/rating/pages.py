"""The manual pages of a filing that has rating manuals."""

from dataclasses import replace

from filing_gen.document import Page
from filing_gen.filing.pages.letter import manual_edition
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.rating.manual import Manual
from filing_gen.rating.pages.rules import edition_pages


def as_filed(filing: Filing[FilingSettings], current: Manual, final: Manual) -> Manual:
    """The final manual, under the name and the edition that its pages give it."""
    settings = filing.settings
    # An edition that the current manual has already is not the revised pages'.
    own = final.edition if final.edition != current.edition else ""
    dated = settings.letter.edition_for(settings.effective_date or settings.trend_date)
    return replace(
        final, name=settings.letter.manual_name or final.name, edition=settings.letter.edition or own or dated
    )


def manual_pages(filing: Filing[FilingSettings], current: Manual, final: Manual) -> list[Page]:
    """The final manual, under its own name and edition, with what it changes in the current one marked."""
    filed = as_filed(filing, current, final)
    edition = manual_edition(filing.settings, filed.edition)
    return [replace(page, manual=filed.name, edition=edition) for page in edition_pages(current, final)]
