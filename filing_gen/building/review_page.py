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
    layers = calculation.filing.layers
    folders = [*(layer.folder for layer in (*layers, *adopted_layers(layers))), *templates.folders]
    folders += manual_editions(layers, calculation.filing.written)
    review = ReviewMaterial(
        outline=calculation.outline,
        figures=calculation.figures,
        marked=_marked(calculation),
        headline=calculation.headline,
        warnings=calculation.warnings,
        confirmed=len(calculation.all_findings) - len(calculation.findings),
        folders=[Path(folder).absolute() for folder in folders],
        earlier=_earlier(calculation),
        accounts=table_accounts(calculation.filing),
        unread_tables=unread_tables(calculation.filing),
    )
    return write_review_page(review, templates)


def _marked(calculation: Calculation) -> MarkedFiling:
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
    layers = revision_layers(filing)
    name = f"amendment {len(layers) - 2}" if len(layers) > 2 else "the filing as first made"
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
        old = _without_amendment(filing)
    return Earlier(name, was, revised_inputs(old, filing, was, figures, territory=territory))


def _without_amendment(filing: Filing[FilingSettings]) -> Filing[FilingSettings]:
    """The settings without the terms and selections of an amendment that is written among them."""
    chosen = {
        key: one for key, one in filing.settings.selections.items() if not (one.amended or key.endswith(f".{PIN}"))
    }
    return replace(filing, settings=filing.settings.model_copy(update={"amendment": None, "selections": chosen}))
