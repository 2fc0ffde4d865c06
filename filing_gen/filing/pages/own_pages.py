"""The user's own pages, put in their sections. From there on they are pages like any other."""

import re
from collections.abc import Sequence
from dataclasses import replace

from filing_gen.document import Attachment, Block, Kind, Page, Prose, Section
from filing_gen.figures import Scope, keyed
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.errors import Problems, quoted
from filing_gen.inputs.own_files import place_of, read_own_pdf, read_own_table, table_name

from .own_lines import own_lines
from .own_table import own_table

# Starts their keys and their figures' ids, so that no page of a later release can clash with one.
_PREFIX = "own"
_SUPPLEMENT = "S"


def with_own_pages(sections: Sequence[Section], filing: Filing[FilingSettings], scope: Scope) -> list[Section]:
    """Each goes last in its section unless it says otherwise, so that our exhibits keep their numbers."""
    placed, problems = list(sections), Problems()
    for name in filing.settings.pages:
        with problems.gathered():
            at = _section_for(name, filing, placed)
            pages = list(placed[at].pages)
            pages.insert(_position(name, filing, placed[at], sections), _page(name, filing, scope, placed))
            placed[at] = replace(placed[at], pages=pages)
    problems.raise_any()
    return placed


def _page(name: str, filing: Filing[FilingSettings], scope: Scope, sections: Sequence[Section]) -> Page:
    given = filing.settings.pages[name]
    for key, word in {f"pages.{name}": name, **{f"pages.{name}.lines.{line}": line for line in given.lines}}.items():
        if not re.fullmatch(r"[a-z][a-z0-9_]*", word):
            text = "expected a name of small letters, digits and _, such as large_losses"
            raise InputError(text, code="invalid-name", source=keyed(place_of(filing, name, "title"), key))
    page = Page(f"{_PREFIX}.{name}", given.title, (), subtitle=given.subtitle, landscape=given.landscape)
    if given.pdf:
        pdf = read_own_pdf(filing, name)
        return replace(page, attachment=Attachment(pdf.content, pdf.texts), landscape=pdf.starts_landscape)
    blocks: list[Block] = []
    if given.text:
        blocks.append(Prose("layout/own_text.html", {"paragraphs": _with_links(given.text)}))
    if given.memorandum:
        blocks.append(Prose(given.memorandum.replace("\\", "/").removeprefix("templates/")))
    within, tables = scope(page.key, given.title), []
    if given.table:
        table = read_own_table(filing, table_name(given.table))
        tables.append(own_table(table, given, within, where=place_of(filing, name, "places")))
    if given.lines:
        tables += own_lines(filing, name, within, [own for section in sections for own in section.pages])
    if tables:
        tables[0] = replace(tables[0], notes=(*tables[0].notes, *_with_links(given.notes)))
    return replace(page, blocks=[*blocks, *tables], kind=Kind.EXHIBIT if tables else Kind.MEMORANDUM)


def _with_links(texts: Sequence[str]) -> list[str]:
    """Settings are read with [[ made harmless, but here it is meant as a link."""
    return [text.replace("[\u2060[", "[[") for text in texts]


def _section_for(name: str, filing: Filing[FilingSettings], sections: list[Section]) -> int:
    """Its position among the sections. A new one is added, ahead of the supplement."""
    given = filing.settings.pages[name]
    letter, letters = given.section.upper(), [section.letter for section in sections]
    if letter in letters:
        title = sections[letters.index(letter)].title
        if given.section_title not in ("", title):
            where = place_of(filing, name, "section_title")
            raise InputError(
                f"Section {letter} is {quoted(title)} already. Choose another letter",
                code="conflicting-settings",
                source=where,
            )
        return letters.index(letter)
    if not given.section_title:
        raise InputError(
            f"found {quoted(letter)}, expected one of {', '.join(letters)}, or a section_title to start a new section",
            code="unknown-section",
            source=place_of(filing, name, "section"),
        )
    at = letters.index(_SUPPLEMENT) if _SUPPLEMENT in letters else len(letters)
    sections.insert(at, Section(letter, given.section_title, ()))
    return at


def _position(name: str, filing: Filing[FilingSettings], section: Section, ours: Sequence[Section]) -> int:
    """An exhibit's number means the one that it has without the user's pages, which may move it."""
    after = filing.settings.pages[name].after
    if not after:
        return len(section.pages)
    keys = [page.key for page in section.pages]
    exhibits = [page.key for s in ours if s.letter == section.letter for page in s.pages if page.kind is Kind.EXHIBIT]
    numbered = {f"{section.letter}{number}": key for number, key in enumerate(exhibits, 1)}
    for key in (numbered.get(after.upper().removeprefix("EXHIBIT ")), after, f"{_PREFIX}.{after}"):
        if key in keys:
            at = keys.index(key) + 1
            # Pages that follow the same one keep the order that they are written in.
            while at < len(keys) and keys[at].startswith(f"{_PREFIX}.") and not key.startswith(f"{_PREFIX}."):
                at += 1
            return at
    raise InputError(
        f"found {quoted(after)}, expected a page of Section {section.letter}: {', '.join([*numbered, *keys])}",
        code="unknown-page",
        source=place_of(filing, name, "after"),
    )
