"""What the review page needs besides the filing's calculation."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from filing_gen.amendment.original import read_revision, revision_layers
from filing_gen.amendment.trials import PIN
from filing_gen.calculation import Calculation, calculate
from filing_gen.checks.accounts import table_accounts, unread_tables
from filing_gen.comparison import revised_inputs
from filing_gen.figures import Figure, FilingError
from filing_gen.figures.citations import Citations
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.other_filings import adopted_layers
from filing_gen.render.prose.citations import MarkedFiling
from filing_gen.render.prose.environment import Templates
from filing_gen.render.web import Earlier, ReviewMaterial, write_review_page

from .sources import manual_editions

_AS_FILED = "filed."


def review_page(calculation: Calculation, templates: Templates) -> bytes:
    """The review page as a file."""
    review = ReviewMaterial(
        outline=calculation.outline,
        figures=calculation.figures,
        marked=marked_filing(calculation),
        headline=calculation.headline,
        warnings=calculation.warnings,
        confirmed=len(calculation.all_findings) - len(calculation.findings),
        folders=_folders(calculation, templates),
        earlier=_earlier(calculation),
        accounts=table_accounts(calculation.filing),
        unread_tables=unread_tables(calculation.filing),
    )
    return write_review_page(review, templates)


def public_review_page(calculation: Calculation, templates: Templates, *, is_whole: bool) -> bytes:
    """The review page of a submission, which has no warnings and no account of the tables.

    Unless the calculation `is_whole`, nothing is calculated again for it, since that would bring back its secrets.
    """
    unmarked = MarkedFiling(calculation.outline, calculation.figures, Citations())
    review = ReviewMaterial(
        outline=calculation.outline,
        figures=calculation.figures,
        marked=marked_filing(calculation) if is_whole else unmarked,
        headline=calculation.headline,
        warnings=(),
        folders=_folders(calculation, templates),
        earlier=_earlier(calculation) if is_whole else None,
        is_public=True,
    )
    return write_review_page(review, templates)


def _folders(calculation: Calculation, templates: Templates) -> list[Path]:
    layers = calculation.filing.layers
    folders = [*(layer.folder for layer in (*layers, *adopted_layers(layers))), *templates.folders]
    folders += manual_editions(layers, calculation.filing.written)
    return [Path(folder).absolute() for folder in folders]


def marked_filing(calculation: Calculation) -> MarkedFiling:
    """The filing calculated again, with each printed figure marked so that notes can link to it.

    A line that reads its own printed figures back cannot run so. Its notes then have no links.
    """
    citations, twin = Citations[Figure](), calculation
    with suppress(FilingError), citations.marking():
        twin = calculate(calculation.filing)
    return MarkedFiling(twin.outline, twin.figures, citations)


def _earlier(calculation: Calculation) -> Earlier | None:
    if not calculation.revision.is_amended:
        return None
    filing = calculation.filing
    layers, name = revision_layers(filing), earlier_name(filing)
    figures, territory = calculation.figures, calculation.revision.ranges.territory
    if layers[-1].is_amendment:
        try:
            earlier = calculate(read_revision(filing, layers[-2].folder))
        except FilingError:
            return Earlier(name, None)
        old, was = earlier.filing, earlier.figures
    else:
        # The amendment is written in the filing's own folder, so both have the same inputs but for its terms.
        filed = {key.removeprefix(_AS_FILED): f for key, f in figures.items() if key.startswith(_AS_FILED)}
        terms = ("amendment.", "settings.amendment.", "phase.")
        was = {key: f for key, f in figures.items() if not (key.startswith(terms) or key.endswith(f".{PIN}"))} | filed
        old = without_amendment(filing)
    return Earlier(name, was, revised_inputs(old, filing, was, figures, territory=territory))


def earlier_name(filing: Filing[FilingSettings]) -> str:
    """The words for the revision that an amendment amends."""
    count = len(revision_layers(filing))
    return f"amendment {count - 2}" if count > 2 else "the filing as first made"


def without_amendment(filing: Filing[FilingSettings]) -> Filing[FilingSettings]:
    """The settings without the terms and selections of an amendment that is written among them."""
    chosen = {
        key: one for key, one in filing.settings.selections.items() if not (one.amended or key.endswith(f".{PIN}"))
    }
    return replace(filing, settings=filing.settings.model_copy(update={"amendment": None, "selections": chosen}))
