"""A filing and its response, each whole and as the public may see it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from filing_gen.calculation import Calculation
from filing_gen.document import Outline
from filing_gen.figures import Figure, FilingError
from filing_gen.render.prose.citations import MarkedFiling
from filing_gen.render.prose.environment import Templates
from filing_gen.render.prose.pages import PreparedPage
from filing_gen.response import response_outline
from filing_gen.response.effects import Stage, response_effects

from ..review_page import marked_filing
from .public_edition import Censor, PublicOutline, cited_on, cited_pages, find_secrets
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

    def gives_away(self, held: Figure | str) -> bool:
        """Whether a file that holds the figure, or the text, would give a secret away."""
        if self.secrets is None:
            return False
        return self.secrets.is_typed_in(held) if isinstance(held, str) else self.secrets.gives_away(held)


def editions_of(calculation: Calculation, templates: Templates, earlier: Sequence[Editions] = ()) -> Editions:
    """Both editions. A secret's values in the `earlier` revisions, and between two answers, are withheld too."""
    outline, settings = calculation.outline, calculation.filing.setting_figures
    effects = response_effects(calculation)
    response = response_outline(calculation, effects)
    keys = {key for key, page in outline.pages.items() if page.confidential}
    if not keys:
        return Editions(calculation, calculation, (), settings, response, PublicOutline(response) if response else None)
    marked = marked_filing(calculation)
    pages = cited_pages(outline, marked, templates)
    letter, letter_pages = marked, list[PreparedPage]()
    if response:
        twin = response
        with suppress(FilingError), marked.citations.marking():
            twin = response_outline(calculation, effects) or response
        letter = MarkedFiling(twin, {}, marked.citations)
        letter_pages = cited_pages(response, letter, templates)

    secrets = find_secrets(calculation, pages, marked.citations)
    secrets.add_cited(cited_on([*pages, *letter_pages], marked.citations))
    secrets.add_stage(calculation.figures.values())
    stages: list[Calculation | Stage] = [*(own.whole for own in earlier), *(effects.stages if effects else ())]
    for stage in stages:
        secrets.add_stage(stage.figures.values(), _printed_on(stage.outline, keys))
    for own in earlier:
        if own.secrets:
            secrets.add_earlier(own.secrets)

    censor = Censor(secrets, marked.citations)
    shown = censor.outline(outline, pages, marked)
    public = censor.calculation(calculation, shown.outline)
    kept_settings = censor.kept(settings)
    public_response = censor.outline(response, letter_pages, letter) if response else None
    return Editions(calculation, public, shown.withheld_from, kept_settings, response, public_response, secrets)


def _printed_on(outline: Outline, keys: Collection[str]) -> Iterator[Figure]:
    """The figures that those pages print as their own."""
    tables = (table for key, page in outline.pages.items() if key in keys for table in page.tables())
    return (figure for table in tables if not table.only_quotes for figure in table.figures())
