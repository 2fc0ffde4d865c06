"""Names in a script that the bundled font lacks."""

from collections.abc import Iterator
from unicodedata import category

from filing_gen.figures import Finding, Source
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.settings.dotted_keys import flat_settings

from .metrics import lacks_glyph


def missing_letter_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """One warning if the PDF needs another font for a letter in the settings or in a column that is used."""
    found = [(text, source, letters) for text, source in _texts(filing) if (letters := _missing(text))]
    if found:
        text, source, _ = found[0]
        yield Finding.warning(
            f"{quoted(text)} has letters that the PDF's font lacks. They print as boxes unless this computer or a "
            "template folder has a font for them, so look at the pages.",
            code="missing-letters",
            source=source,
            values=[sorted({letter for *_, letters in found for letter in letters})],
        )


def _texts(filing: Filing[FilingSettings]) -> Iterator[tuple[str, Source]]:
    """The texts that are not plain ASCII, each with its place."""
    for key, value in flat_settings(filing.settings).items():
        if isinstance(value, str) and not value.isascii():
            yield value, Source(filing.source.file, key=key)
    for name, account in filing.files.accounts.items():
        spec, table = filing.files.specs.get(name), filing.files.read[name]
        # Policy and claim rows are only summed.
        for row in () if spec and (spec.is_large or spec.is_triangle) else table.rows:
            if not "".join(row.cells).isascii():
                yield from ((row.written(column), row.source(column)) for column in account.used)


def _missing(text: str) -> list[str]:
    return [letter for letter in text if not letter.isascii() and category(letter)[0] == "L" and lacks_glyph(letter)]
