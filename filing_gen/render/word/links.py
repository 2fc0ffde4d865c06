"""Headings with their bookmarks, and the cross-references and contents that lead to them."""

from collections.abc import Iterable

from filing_gen.document import Kind, Outline, Page, Section
from filing_gen.document.powers import split_powers

from .flow import SECTION_END, Flow
from .markup import PLAIN, TAB, Look, field, field_end, field_start, in_word, run
from .package import Package

# Only a word processor knows where its sheets break, and a guess would be a wrong number until it is updated.
_UNKNOWN_PAGE = "–"
_APART = "\0"


class Links:
    """A document's headings and the links to them. Sections have headings only where the document `has_sections`."""

    def __init__(self, outline: Outline, package: Package, *, has_sections: bool) -> None:
        self._outline, self._package, self._has_sections = outline, package, has_sections
        # Word hides a bookmark whose name starts with an underscore, and allows it few characters.
        self._places = {key: f"{number:05}" for number, key in enumerate(outline.pages, 1)}
        self._entries: list[tuple[int, str, str]] = []

    def page_heading(self, flow: Flow, page: Page, level: int) -> None:
        """Write a page's heading as the contents list it, with a bookmark on each part that a reference quotes."""
        place, number = self._places[page.key], self._outline.numbers.get(page.key)
        runs = self._marked(f"_Ref{place}3", run(page.title))
        if page.subtitle:
            runs += run(f": {page.subtitle}")
        if number:
            exhibit = self._marked(f"_Ref{place}1", run("Exhibit ") + self._marked(f"_Ref{place}2", run(number)))
            runs = exhibit + run(". ") + runs
        self._heading(flow, level, self._outline.name(page), self._marked(f"_Ref{place}0", runs))

    def section_heading(self, flow: Flow, section: Section) -> None:
        """Write a section's heading, which stands above its first page's."""
        short, runs = f"Section {section.letter}", run(section.name)
        if section.letter != "S":
            place = self._places[section.pages[0].key]
            runs = self._marked(f"_Ref{place}4", run(short)) + run(section.name.removeprefix(short))
        self._heading(flow, 1, section.name, runs)

    def start_of(self, page: Page) -> str:
        """The bookmark of a page that has no heading."""
        return self._marked(f"_Ref{self._places[page.key]}0", "")

    def contents(self, flow: Flow) -> None:
        """Write a table of the headings so far.

        LibreOffice keeps the page numbers in a table of contents as they were saved, but updates any others by
        itself. So only Word is told that this is one.
        """
        flow.paragraph("TOCHeading", run("Contents"))
        for at, (level, text, name) in enumerate(self._entries):
            entry = _hyperlink(name, run(text) + TAB + field(rf"PAGEREF {name} \h", _UNKNOWN_PAGE))
            start = in_word(field_start(r'TOC \o "1-2" \h \z')) if at == 0 else ""
            flow.paragraph(f"TOC{level}", start + entry, text)
        # Updating the table replaces its paragraphs, so the section must end in another.
        flow.paragraph("TableEnd", in_word(field_end()))
        flow.add(SECTION_END)
        flow.balance()

    def reference(self, words: str, key: str, look: Look = PLAIN) -> str:
        """A field that repeats the heading's words, or a plain link where no heading has them."""
        page, place = self._outline.pages[key], self._places[key]
        number, quoted = self._outline.numbers.get(key), f"“{page.title}”"
        parts = {f"Exhibit {number}": 1, number: 2, quoted: 3} if page.kind is not Kind.LETTER else {}
        if self._has_sections:
            parts |= {
                f"Section {s.letter}": 4 for s in self._outline.sections if s.pages[0] is page and s.letter != "S"
            }
        if words not in parts:
            return _hyperlink(f"_Ref{place}0", run(words, look))
        code = rf"REF _Ref{place}{parts[words]} \h"
        if words == quoted:
            return run("“", look) + field(code, page.title, look) + run("”", look)
        return field(code, words, look)

    def knows(self, key: str) -> bool:
        """Whether the document has this page."""
        return key in self._places

    def runs(self, text: str, look: Look = PLAIN) -> str:
        """A table's words, with true exponents and with their references."""
        if "^" not in text and "[[" not in text:
            return run(text, look)
        return "".join(
            "".join(self._resolved(part, look._replace(script="superscript") if raised else look))
            for part, raised in split_powers(text)
        )

    def _resolved(self, text: str, look: Look) -> Iterable[str]:
        marked = self._outline.resolve(text.replace(_APART, ""), lambda *link: _APART.join(("", *link, "")))
        first, *rest = marked.split(_APART)
        yield run(first, look)
        for words, key, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            yield self.reference(words, key, look) + run(after, look)

    def _heading(self, flow: Flow, level: int, text: str, runs: str) -> None:
        name = f"_Toc{len(self._entries) + 1:06}"
        self._entries.append((level, text, name))
        flow.paragraph(f"Heading{level}", self._marked(name, runs), text)

    def _marked(self, name: str, runs: str) -> str:
        id = self._package.new_id()
        return f'<w:bookmarkStart w:id="{id}" w:name="{name}"/>{runs}<w:bookmarkEnd w:id="{id}"/>'


def _hyperlink(name: str, runs: str) -> str:
    return f'<w:hyperlink w:anchor="{name}" w:history="1">{runs}</w:hyperlink>'
