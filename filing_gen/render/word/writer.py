"""An outline as a Word document: its pages in order, and which of them start a sheet."""

import math
from dataclasses import dataclass

from filing_gen.document import Kind, Outline, Page, Section
from filing_gen.render.prose.environment import Templates

from .flow import Flow, FlowItem
from .links import Links
from .lists import Lists
from .own_files import find_reference
from .package import Package
from .pages import WordPageWriter
from .prose import Tools
from .reference import ReferenceDocument
from .sections import Sections, Sheets
from .tracking import is_redlined

# A manual's pages are replaced one by one, so each has a sheet to itself.
_SHARING = (Kind.EXHIBIT, Kind.MEMORANDUM)
_GAP = 18.0
# A longer exhibit keeps its sheets to itself, so that their heads can say that it is continued.
_MOST_SHEETS_TO_SHARE = 2


@dataclass
class _Run:
    """Pages that follow one another without a break: one of Word's sections."""

    flow: Flow
    sheets: Sheets
    may_share: bool = False


def write_word(outline: Outline, templates: Templates, *, contents: bool = True, subject: str = "") -> bytes:
    """A .docx file. Without `contents` it has no sections' headings either. `subject` ends the file's title."""
    return _Writer(outline, templates, contents).write(subject)


def _fits_under(above: Flow, below: Flow) -> bool:
    filled = above.sheets()
    return filled + _GAP / above.sheet_height + below.sheets() <= math.ceil(filled) <= _MOST_SHEETS_TO_SHARE


class _Writer:
    def __init__(self, outline: Outline, templates: Templates, has_contents: bool) -> None:
        self._outline, self._has_contents = outline, has_contents
        self._reference = reference = ReferenceDocument(find_reference(templates.folders))
        self._package = package = Package(outline.identity, reference.style_ids)
        self._links = Links(outline, package, has_sections=has_contents)
        self._lists = Lists(reference.first_list_id)
        self._sections = Sections(outline.identity, templates, package, reference)
        tools = Tools(package, self._links, self._lists, templates.folders)
        self._pages = WordPageWriter(outline, templates, tools, reference)

    def write(self, subject: str) -> bytes:
        outline, identity = self._outline, self._outline.identity
        front = [self._page(page) for page in outline.front]
        rest = [run for section in outline.sections for run in self._section(section)]
        rest += map(self._page, outline.back)
        if self._has_contents:
            front.append(_Run(self._flow(), Sheets(continued="Contents")))
            self._links.contents(front[-1].flow)
        *runs, last = *front, *rest
        body = [run.flow.closed(self._sections.properties(run.sheets)) for run in runs]
        body += [last.flow.closed(), self._sections.properties(last.sheets)]
        self._reference.furnish(self._package, self._lists.definitions())
        title = f"{identity.state_name} {identity.line}, filing {identity.filing_id}"
        if subject:
            title += f": {subject}"
        return self._package.save("".join(body), title=title, updates_fields=self._has_contents)

    def _section(self, section: Section) -> list[_Run]:
        """A section's pages, in runs.

        A short exhibit shares the sheet of those before it, if it is thought to fit there.
        """
        runs: list[_Run] = []
        for page in section.pages:
            run = self._page(page, section)
            above = runs[-1] if runs and runs[-1].may_share and run.may_share else None
            if above and above.sheets.edition != run.sheets.edition:
                above = None
            if above and above.sheets.landscape == page.landscape and _fits_under(above.flow, run.flow):
                above.flow.follow_with(run.flow, _GAP)
                # Word decides where they break, so it is not known which of them is continued.
                above.sheets = above.sheets._replace(
                    continued="", is_tracked=above.sheets.is_tracked or run.sheets.is_tracked
                )
            else:
                runs.append(run)
        return runs

    def _page(self, page: Page, section: Section | None = None) -> _Run:
        is_letter, is_manual = page.kind is Kind.LETTER, page.kind is Kind.MANUAL
        flow = self._flow(landscape=page.landscape, is_letter=is_letter)
        if section and self._has_contents and page is section.pages[0]:
            self._links.section_heading(flow, section)
        if is_letter:
            flow.add(FlowItem(self._links.start_of(page), 0.0, 0.0))
        else:
            self._links.page_heading(flow, page, 2 if section else 1)
        self._pages.write(flow, page)
        flow.balance()
        number = self._outline.numbers.get(page.key)
        sheets = Sheets(
            label=section.name if section else "",
            continued=f"Exhibit {number}" if number else page.title,
            landscape=page.landscape,
            is_letter=is_letter,
            edition=self._outline.legend(page),
            is_tracked=is_manual and is_redlined(page),
        )
        return _Run(flow, sheets, may_share=page.kind in _SHARING or page.follows_on)

    def _flow(self, *, landscape: bool = False, is_letter: bool = False) -> Flow:
        return Flow(*self._sections.text_area(landscape=landscape, is_letter=is_letter), self._reference.allowance)
