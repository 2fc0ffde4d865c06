"""The figures and exhibits that the answer to an objection cites."""

import difflib
import re
from collections.abc import Mapping
from textwrap import shorten

from filing_gen.document import Outline
from filing_gen.document.outline import KEY
from filing_gen.figures import Figure, FilingError, Source
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.settings.objections import Objection

_FIGURE = re.compile(rf"\{{\{{?\s*(?:(before|after)\.)?({KEY})\s*\}}\}}?")
# Reading puts a word joiner between a user's two brackets.
_EXHIBIT = re.compile(rf"\[\u2060?\[({KEY})\]\]")


def cite(
    objection: Objection,
    outline: Outline,
    figures: Mapping[str, Figure],
    before: Mapping[str, Figure],
    after: Mapping[str, Figure],
) -> list[str]:
    """The answer's paragraphs, with their citations filled in.

    {id} is a figure as the amended filing has it, and {before.id} and {after.id} as it stood on either side of this
    answer. [[key]] is a page of the circular.
    """

    def figure(match: re.Match[str]) -> str:
        known = {"before": before, "after": after}.get(match[1], figures)
        if match[2] not in known:
            near = difflib.get_close_matches(match[2], known, n=2)
            hint = f" Did you mean {' or '.join(near)}?" if near else ""
            where = f" {match[1]} this answer." if match[2] in figures else f".{hint}"
            raise FilingError(f"no figure has the id {match[2]}{where}", code="unknown-figure")
        return str(known[match[2]])

    def exhibit(match: re.Match[str]) -> str:
        key = next((key for key, number in outline.numbers.items() if number == match[1]), match[1])
        return outline.reference(key)[0]

    try:
        return [_EXHIBIT.sub(exhibit, _FIGURE.sub(figure, paragraph)) for paragraph in objection.answer]
    except FilingError as error:
        raise InputError(
            f"The answer to {_named(objection)}: {error}", code="unknown-citation", about=Source(key="objections")
        ) from None


def refuse_unknown_citations(filing: Filing[FilingSettings], outline: Outline, figures: Mapping[str, Figure]) -> None:
    """Refuse an answer that cites what the filing lacks, or that claims a table which the amendment does not have."""
    for objection in filing.settings.objections:
        cite(objection, outline, figures, figures, figures)
        for name in objection.table_names:
            if not any(place.path.parent == filing.folder for place in filing.files.places.get(name, ())):
                raise InputError(
                    f"The answer to {_named(objection)}: {filing.folder.name} has no table '{name}'.",
                    code="missing-table",
                    about=Source(key="objections"),
                )


def _named(objection: Objection) -> str:
    return f"'{shorten(objection.asks[0], 50, placeholder='...')}'"
