"""The circular as an outline of sections and pages."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

from filing_gen.figures import Figure, FilingError, Origin, slug

from .chart import Chart
from .table import STAND_IN_MARK, Table

RECORD = "record"
"""The key of the appendix on the data."""
# The start of the ids of a calculation that is run again: as filed, for a step of a phase-in, or at the prior trends.
RUN_AGAIN = ("filed.", "phase.", "prior.")
# A key may be in any script, with marks on its letters that \w does not match.
KEY = r"[\w.\u0300-\u1dff-]+"
REFERENCE = re.compile(rf"\[\[({KEY})\]\]")
_REFERENCE_LIST = re.compile(rf"\[\[{KEY}\]\](?:,\s+\[\[{KEY}\]\])*(?:\s+and\s+\[\[{KEY}\]\])?")


@dataclass(frozen=True)
class Prose:
    """Words from a template. Tables among the context's values are printed with `{{ table(name) }}`.

    Words that `describe_methods` are closed with any exceptions to them, which are the selected figures.
    """

    template: str
    context: Mapping[str, object] = field(default_factory=dict)
    describe_methods: bool = False


Block = Table | Chart | Prose


class Kind(StrEnum):
    """What a page is. Only exhibits are numbered."""

    LETTER = "letter"
    SUMMARY = "summary"
    MEMORANDUM = "memorandum"
    EXHIBIT = "exhibit"
    MANUAL = "manual"
    RECORD = "record"


@dataclass(frozen=True)
class Attachment:
    """A finished PDF, with the words of each of its sheets."""

    content: bytes = field(repr=False)
    texts: Sequence[str]


@dataclass(frozen=True)
class Page:
    """An exhibit, memorandum or manual page. It may run to several sheets of paper, and a short one may share a sheet.

    `key` is stable between revisions: references and diffs find the page by it.
    """

    key: str
    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    kind: Kind = Kind.EXHIBIT
    landscape: bool = False
    edition: str = ""
    """Of a manual page that takes effect later than the rest of the filing."""
    attachment: Attachment | None = None
    """Stands under the title in place of blocks."""
    replaces: Sequence["Page"] = ()
    """Pages that are not printed, since this one says enough. A reference to one leads here, and a program can still
    read its tables."""
    manual: str = ""
    """The name of the manual that it is a page of, if that is not the filing's usual one."""
    follows_on: bool = False
    """Whether a manual page may share the sheet of the one before it, as a short rule does."""
    step_of: str = ""
    """The key of the manual page that it gives for one step of a phase-in."""
    confidential: bool = False
    """Whether it is stamped so, and is left out of a submission's public parts."""

    def contents(self) -> Iterator[Table | Chart]:
        """The tables and charts, those within prose included."""
        for block in self.blocks:
            if isinstance(block, Prose):
                yield from (value for value in block.context.values() if isinstance(value, Table))
            else:
                yield block

    def tables(self) -> Iterator[Table]:
        """The tables, those within prose included."""
        return (block for block in self.contents() if isinstance(block, Table))


@dataclass(frozen=True)
class Section:
    """A section of the filing. `letter` numbers its exhibits: B1, B2. A supplement takes S, and a manual none."""

    letter: str
    title: str
    pages: Sequence[Page]

    @property
    def name(self) -> str:
        """As the contents and the running heads give it."""
        return self.title if self.letter in ("S", "") else f"Section {self.letter}. {self.title}"


@dataclass(frozen=True)
class Identity:
    """What the running heads and the file's properties say. `edition` stands on every sheet of the manual."""

    filer: str
    state: str
    state_name: str
    line: str
    filing_id: str
    date: str
    status: str
    amended: bool
    sample: bool
    edition: str = ""
    fingerprint: str = ""
    manual: str = ""
    """The manual's name, which heads its pages where they stand alone."""

    @property
    def filing_label(self) -> str:
        """The filing's number, and whether it is amended."""
        return f"{self.filing_id} (Amended)" if self.amended else self.filing_id


@dataclass(frozen=True)
class Outline:
    """A filing's sections and pages. `shared` is what every template can use besides its own context."""

    identity: Identity
    front: Sequence[Page]
    sections: Sequence[Section]
    back: Sequence[Page] = ()
    shared: Mapping[str, object] = field(default_factory=dict)

    @cached_property
    def pages(self) -> Mapping[str, Page]:
        """The pages by key, in reading order."""
        pages: dict[str, Page] = {}
        for page in (*self.front, *(page for section in self.sections for page in section.pages), *self.back):
            if pages.setdefault(page.key, page) is not page:
                raise ValueError(f"two pages have the key {page.key}")
        return pages

    @cached_property
    def unprinted(self) -> Mapping[str, Page]:
        """The pages that others replace, by key."""
        return {replaced.key: replaced for page in self.pages.values() for replaced in page.replaces}

    @cached_property
    def numbers(self) -> Mapping[str, str]:
        """Each exhibit's number by its key. Numbers follow the order, so an exhibit that drops out leaves no gap."""
        return {
            page.key: f"{section.letter}{number}"
            for section in self.sections
            for number, page in enumerate((page for page in section.pages if page.kind is Kind.EXHIBIT), 1)
        }

    @cached_property
    def selections(self) -> Sequence[Figure]:
        """The filing's selected figures."""
        figures = self.shared.get("figures")
        return [
            figure
            for figure in (figures.values() if isinstance(figures, Mapping) else ())
            if figure.origin is Origin.SELECTED and not figure.id.startswith(RUN_AGAIN)
        ]

    def with_pages(self, pages: Mapping[str, Page]) -> "Outline":
        """The outline with these pages in place of those that have their keys."""

        def swapped(own: Sequence[Page]) -> list[Page]:
            return [pages.get(page.key, page) for page in own]

        sections = [replace(section, pages=swapped(section.pages)) for section in self.sections]
        return replace(self, front=swapped(self.front), sections=sections, back=swapped(self.back))

    def pages_named(self, name: str) -> list[str]:
        """The keys of the pages that a section's letter, an exhibit's number, a page's key or else a title names.

        A title is a page's, or failing that a section's.
        """
        asked = re.sub(r"^(section|exhibit)[ .]", "", name.strip().lower())
        names = [(section.letter, [page.key for page in section.pages]) for section in self.sections]
        names += [(number, [key]) for key, number in self.numbers.items()]
        names += [(key, [key]) for key in self.pages]
        names += [(key.removeprefix("own."), [key]) for key in self.pages]
        titled = [key for key, page in self.pages.items() if slug(name) and slug(page.title) == slug(name)]
        sections = [section for section in self.sections if slug(name) and slug(section.title) == slug(name)]
        titled = titled or [page.key for section in sections for page in section.pages]
        return next((keys for known, keys in names if known.lower() == asked), titled)

    def legend(self, page: Page) -> str:
        """What each sheet of a page says of itself: that it is confidential, and a manual page's edition."""
        edition = (page.edition or self.identity.edition) if page.kind is Kind.MANUAL else ""
        return " · ".join(filter(None, ["Confidential" if page.confidential else "", edition]))

    def reference(self, key: str) -> tuple[str, str]:
        """The words for `[[key]]` and the key of the page that they lead to. `[[section.B]]` names a section."""
        for section in self.sections:
            if key == f"section.{section.letter}":
                return "the supplement" if section.letter == "S" else f"Section {section.letter}", section.pages[0].key
        if key not in self.pages:
            for page in self.pages.values():
                if any(replaced.key == key for replaced in page.replaces):
                    return self.reference(page.key)
            raise FilingError(f"The text refers to [[{key}]], but this filing has no such page.", code="unknown-page")
        return (f"Exhibit {self.numbers[key]}" if key in self.numbers else f"“{self.pages[key].title}”"), key

    def resolve(self, text: str, link: Callable[[str, str], str] = lambda words, _: words) -> str:
        """The text with its references in words, which `link` may wrap. A list reads "Exhibits B1, B2 and B3"."""

        def in_words(run: re.Match[str]) -> str:
            keys = REFERENCE.findall(run[0])
            if len(keys) > 1 and all(key in self.numbers for key in keys):
                return "Exhibits " + REFERENCE.sub(lambda one: link(self.numbers[one[1]], one[1]), run[0])
            return REFERENCE.sub(lambda one: link(*self.reference(one[1])), run[0])

        return _REFERENCE_LIST.sub(in_words, text)

    def stand_in_note(self, page: Page, table: Table, *, marked: bool = True) -> str:
        """The note that leads to the appendix, for a table that holds a stand-in. Any other table has none."""
        if page.key == RECORD or RECORD not in self.pages or not table.has_stand_in:
            return ""
        note = f"On the data in this table, see [[{RECORD}]]."
        return f"{STAND_IN_MARK} {note}" if marked else note

    def name(self, page: Page) -> str:
        """A page as a list of contents gives it."""
        title = f"{page.title}: {page.subtitle}" if page.subtitle else page.title
        return f"Exhibit {self.numbers[page.key]}. {title}" if page.key in self.numbers else title
