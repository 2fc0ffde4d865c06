"""A filing and its response, each whole and as the public may see it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from filing_gen.calculation import Calculation
from filing_gen.document import Outline
from filing_gen.figures import Figure, FilingError
from filing_gen.render.prose.citations import MarkedFiling
from filing_gen.render.prose.environment import Templates
from filing_gen.response import response_outline

from ..review_page import marked_filing
from .public_edition import Censor, PublicOutline, cited_pages, find_secrets
from .secrets import Secrets


@dataclass(frozen=True)
class Editions:
    """A calculation and its `public` copy, which is itself if no page is confidential.

    `settings` are the settings' figures that the public workbook may list.
    """

    whole: Calculation
    public: Calculation
    withheld_from: Sequence[str]
    settings: Mapping[str, Figure]
    response: Outline | None
    public_response: PublicOutline | None
    secrets: Secrets | None = None

    def gives_away(self, figure: Figure) -> bool:
        """Whether a file that holds the figure would give a secret away."""
        return self.secrets is not None and self.secrets.gives_away(figure)


def editions_of(calculation: Calculation, templates: Templates, earlier: Sequence[Editions] = ()) -> Editions:
    """Both editions. What was secret in the `earlier` revisions is withheld from this one's account of its changes."""
    outline, settings = calculation.outline, calculation.filing.setting_figures
    response = response_outline(calculation)
    if not any(page.confidential for page in outline.pages.values()):
        return Editions(calculation, calculation, (), settings, response, PublicOutline(response) if response else None)
    marked = marked_filing(calculation)
    pages = cited_pages(outline, marked, templates)
    secrets = find_secrets(calculation, pages, marked.citations)
    for own in earlier:
        if own.secrets:
            secrets.add_earlier(own.secrets)
    censor = Censor(secrets, marked.citations)
    shown = censor.outline(outline, pages, marked)
    public = censor.calculation(calculation, shown.outline)
    kept_settings, public_response = censor.kept(settings), None
    if response:
        twin = response
        with suppress(FilingError), marked.citations.marking():
            twin = response_outline(calculation) or response
        letter = MarkedFiling(twin, {}, marked.citations)
        public_response = censor.outline(response, cited_pages(response, letter, templates), letter)
    return Editions(calculation, public, shown.withheld_from, kept_settings, response, public_response, secrets)
