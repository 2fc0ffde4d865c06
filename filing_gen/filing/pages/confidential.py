"""The pages that a filing marks as confidential."""

from dataclasses import replace

from filing_gen.document import Outline
from filing_gen.figures import keyed, slug
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.errors import nearest, quoted
from filing_gen.inputs.files.yaml_text import source_of


def with_confidential(outline: Outline, filing: Filing[FilingSettings]) -> Outline:
    """The outline with those pages marked. A name that finds none is refused, since a slip would publish a page."""
    settings = filing.settings
    keys = {f"own.{name}" for name, page in settings.pages.items() if page.confidential}
    for at, name in enumerate(settings.confidential):
        if not (named := outline.pages_named(name)):
            written = filing.written["confidential"]
            raise InputError(
                f"found {quoted(name)}, expected a page's key or title, an exhibit's number or a section. "
                + _advice(name, outline),
                code="unknown-page",
                source=keyed(source_of(written[at] if isinstance(written, list) else written), "confidential"),
            )
        keys.update(named)
    # A phase-in repeats a manual page for each step.
    marked = {key: page for key, page in outline.pages.items() if key in keys or page.step_of in keys}
    return outline.with_pages({key: replace(page, confidential=True) for key, page in marked.items()})


def _advice(name: str, outline: Outline) -> str:
    """The name that is nearest, or else the titles to choose from."""
    titles = list(dict.fromkeys(page.title for page in outline.pages.values()))
    known = {slug(own): own for own in (*(section.title for section in outline.sections), *titles, *outline.pages)}
    if near := nearest(slug(name), known):
        return f"Did you mean {known[near]}?"
    return f"The pages' titles are: {'; '.join(titles)}"
