"""The index of a submission. An amendment's also says which earlier files each part replaces, and what differs."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace

from filing_gen.document import Kind, Outline, Page, Prose, Table
from filing_gen.document.csv_text import inert

from .parts import RESPONSE, File, Part

_HEADINGS = ("File", "Part", "Access", "Pages", "Size", "Replaces", "What differs")
_MOST_NAMED = 12


@dataclass(frozen=True)
class Replaced:
    """The submission that an amendment's replaces, by the words for it. It has no `parts` if they cannot be made."""

    name: str
    parts: Sequence[Part] | None


@dataclass(frozen=True)
class _Entry:
    file: str
    part: str
    access: str
    pages: str = ""
    size: str = ""
    replaces: str = ""
    differs: str = ""


def index_outline(filing: Outline, parts: Sequence[Part], replaced: Replaced | None) -> Outline:
    """The index as a document, under the `filing`'s running heads."""
    entries = list(_entries(parts, replaced))
    changes = [[own.file or "Withdrawn", own.replaces, own.differs] for own in entries if own.replaces]
    context = {
        "public": _files([own for own in entries if own.file and own.access == "Public"]),
        "confidential": _files([own for own in entries if own.file and own.access != "Public"]),
        "replaced": replaced,
        "replacements": Table(["File", "Replaces", "What differs"], changes),
    }
    page = Page("index", "Index of the submission", [Prose("submission/index.html", context)], kind=Kind.RECORD)
    return Outline(filing.identity, [replace(page, landscape=replaced is not None)], ())


def index_csv(parts: Sequence[Part], replaced: Replaced | None) -> bytes:
    """The same as one table, with a row for each file and for each part that is withdrawn."""
    text, width = io.StringIO(), len(_HEADINGS) if replaced else _HEADINGS.index("Replaces")
    rows = [_HEADINGS, *map(astuple, _entries(parts, replaced))]
    csv.writer(text, lineterminator="\n").writerows(map(inert, row[:width]) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _files(entries: Sequence[_Entry]) -> Table:
    return Table(["File", "Part", "Pages", "Size"], [[own.file, own.part, own.pages, own.size] for own in entries])


def _entries(parts: Sequence[Part], replaced: Replaced | None) -> Iterator[_Entry]:
    # A response answers only its own objections, so it is never replaced or withdrawn.
    every = (replaced and replaced.parts) or ()
    before = {(part.key, part.is_confidential): part for part in every if part.key != RESPONSE}
    for part in parts:
        replaces, differs = "", ""
        if earlier := before.pop((part.key, part.is_confidential), None):
            replaces = _names(earlier)
        elif replaced:
            replaces = "The same part" if replaced.parts is None and part.key != RESPONSE else "Nothing: it is new"
        if part.key == RESPONSE and any(own.key == RESPONSE for own in every):
            differs = "The earlier response stands"
        for count, file in enumerate(part.files, 1):
            title = f"{part.title}, {count} of {len(part.files)}" if len(part.files) > 1 else part.title
            size = f"{math.ceil(len(file.content) / 1000):,} KB"
            told = _differences(earlier, part, file) if earlier else differs
            yield _Entry(file.name, title, _access(part), file.pages, size, replaces, told)
    for part in before.values():
        yield _Entry("", part.title, _access(part), replaces=_names(part), differs="The part is withdrawn")


def _access(part: Part) -> str:
    return "Confidential" if part.is_confidential else "Public"


def _names(part: Part) -> str:
    return ", ".join(file.name for file in part.files)


def _differences(was: Part, now: Part, file: File) -> str:
    """The pages of one file that differ, running heads apart. A part's first file also tells of those withdrawn."""
    if not now.printed:
        return ""
    held = {key: own for key, own in now.printed.items() if key in file.keys}
    kinds = {
        "Revised": [own[0] for key, own in held.items() if was.printed.get(key, own) != own],
        "New": [own[0] for key, own in held.items() if key not in was.printed],
        "Withdrawn": [own[0] for key, own in was.printed.items() if key not in now.printed and file is now.files[0]],
    }
    told = [f"{kind}: {_listed(names)}" for kind, names in kinds.items() if names]
    return ". ".join(told) or "No figure or wording"


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + f"; and {more:,} more" if more > 1 else "; ".join(names)
