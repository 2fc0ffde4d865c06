"""The parts of a submission: which pages go in each PDF, and the files that are not typeset."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from filing_gen.calculation import Calculation
from filing_gen.document import Kind, Outline, Page
from filing_gen.figures import Figure
from filing_gen.filing.pages.checklist import CHECKLIST
from filing_gen.render.manual import clean_manual, side_by_side_manual
from filing_gen.render.pdf import CONTENTS, PdfJob, Press
from filing_gen.render.pdf.splitting import split_to_fit
from filing_gen.render.prose.environment import Templates

from ..review_page import public_review_page
from .editions import Editions
from .public_edition import PublicOutline
from .rate_information import rate_information_csv

CONFIDENTIAL, RESPONSE = "confidential", "response"
_TITLES = {
    "letter": "Cover letter",
    "memorandum": "Summary and actuarial memorandum",
    "exhibits": "Exhibits",
    "checklist": "Checklist of requirements",
}
_MANUALS: dict[str, tuple[str, Callable[[Outline], Outline]]] = {
    "manual": ("Manual pages", clean_manual),
    "manual-redline": ("Manual pages, redlined", partial(clean_manual, redlined=True)),
    "manual-side-by-side": ("Manual pages, side by side", side_by_side_manual),
}


@dataclass(frozen=True)
class File:
    """One file of a submission, by its path there. `pages` are the numbers that a PDF's sheets bear.

    `keys` are those of the filing's pages that it holds.
    """

    name: str
    content: bytes = field(repr=False)
    pages: str = ""
    keys: Collection[str] = ()


@dataclass(frozen=True)
class Part:
    """What a regulator's system takes as one item. A PDF that is too large has several `files`.

    `key` is the same in every revision. `printed` has the name of each of its pages, and a digest of what that says.
    """

    key: str
    title: str
    files: Sequence[File]
    is_confidential: bool = False
    printed: Mapping[str, tuple[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class PartMaker:
    """The maker of one revision's parts. `stem` starts the names of their files, and `limit` is in bytes."""

    editions: Editions
    press: Press
    stem: str
    limit: int

    def pdfs(self) -> Iterator[Part]:
        """The filing's parts, the three editions of its manual, and any response."""
        editions = self.editions
        whole, public = editions.whole.outline, PublicOutline(editions.public.outline, editions.withheld_from)
        keys: dict[str, list[str]] = {key: [] for key in _TITLES} | {"memorandum": [CONTENTS]}
        for page in whole.pages.values():
            if page.kind is not Kind.MANUAL:
                keys[_part_for(page)].append(page.key)
        yield from self._document(whole, public, {key: (_TITLES[key], own) for key, own in keys.items()}, contents=True)
        for key, (title, edition) in _MANUALS.items():
            manual = edition(whole)
            shown = manual if public.outline is whole else edition(public.outline)
            yield from self._document(manual, replace(public, outline=shown), {key: (title, list(manual.pages))})
        if editions.response and editions.public_response:
            parts = {RESPONSE: ("Response to objections", list(editions.response.pages))}
            yield from self._document(editions.response, editions.public_response, parts)

    def _document(
        self,
        whole: Outline,
        public: PublicOutline,
        parts: Mapping[str, tuple[str, Sequence[str]]],
        *,
        contents: bool = False,
    ) -> Iterator[Part]:
        """The `parts` of one document, each with its title and pages, and then the confidential part of any."""
        if not whole.pages:
            return
        papers = PdfJob(whole, self.press, contents=contents).papers()
        for key, (title, keys) in parts.items():
            if keys:
                yield self._pdf(key, title, PdfJob(public.outline, self.press, only=keys, subject=title, within=papers))
        # The regulator also needs, in full, the pages that the public sees with figures withheld.
        secret = {
            key: replace(page, confidential=True)
            for key, page in whole.pages.items()
            if page.confidential or key in public.withheld_from
        }
        for key, (title, keys) in parts.items():
            if own := secret.keys() & keys:
                job = PdfJob(whole.with_pages(secret), self.press, only=own, subject=title, within=papers)
                yield self._pdf(key, title, job, is_confidential=True)

    def _pdf(self, key: str, title: str, job: PdfJob, *, is_confidential: bool = False) -> Part:
        pieces = self.press.run(partial(split_to_fit, job.binding(), self.limit))
        numbers, papers, files = job.sheet_numbers(), job.papers(), []
        for count, (sheets, content) in enumerate(pieces, 1):
            ending = f"-{count}-of-{len(pieces)}.pdf" if len(pieces) > 1 else ".pdf"
            name = self._name(key, ending, is_confidential=is_confidential)
            keys = {place.key for sheet in sheets for place in papers[sheet].places}
            files.append(File(name, content, _in_runs([numbers[sheet] for sheet in sheets]), keys))
        return Part(key, title, files, is_confidential, job.printed)

    def data(self) -> Iterator[Part]:
        """The state's forms, each under its own name, and the rate information."""
        editions = self.editions
        for name, form in editions.whole.forms.items():
            is_confidential = any(map(editions.gives_away, form.figures)) or any(map(editions.gives_away, form.texts))
            file = File(f"{CONFIDENTIAL}/{name}" if is_confidential else name, form.content())
            yield Part(f"form {name}", "State form", [file], is_confidential)
        key, title, whole = "rate-information", "Rate information", rate_information_csv(editions.whole)
        public = rate_information_csv(editions.whole, editions.gives_away)
        yield Part(key, title, [File(self._name(key, ".csv"), public)])
        if public != whole:
            yield Part(key, title, [File(self._name(key, ".csv", is_confidential=True), whole)], is_confidential=True)

    def workings(self, templates: Templates | None) -> Iterator[Part]:
        """The workbooks and the review page. Without `templates` they are only named, and are left empty."""
        editions = self.editions
        workbook = _workbook(editions.public, editions.settings, editions) if templates else b""
        yield Part("workbook", "Workbook of the exhibits", [File(self._name("workbook", ".xlsx"), workbook)])
        if editions.secrets:
            settings = editions.whole.filing.setting_figures
            workbook = _workbook(editions.whole, settings, editions) if templates else b""
            file = File(self._name("workbook", ".xlsx", is_confidential=True), workbook)
            yield Part("workbook", "Workbook of the exhibits", [file], is_confidential=True)
        page = public_review_page(editions.public, templates, is_whole=not editions.secrets) if templates else b""
        yield Part("review", "Review page", [File(self._name("review", ".html"), page)])

    def _name(self, key: str, ending: str, *, is_confidential: bool = False) -> str:
        if is_confidential:
            return f"{CONFIDENTIAL}/{self.stem}-{CONFIDENTIAL}-{key}{ending}"
        return f"{self.stem}-{key}{ending}"


def _part_for(page: Page) -> str:
    if page.key == CHECKLIST:
        return "checklist"
    if page.kind is Kind.LETTER:
        return "letter"
    return "memorandum" if page.kind in (Kind.SUMMARY, Kind.MEMORANDUM) else "exhibits"


def _workbook(calculation: Calculation, settings: Mapping[str, Figure], editions: Editions) -> bytes:
    from filing_gen.render.workbook import write_workbook

    filing = calculation.filing
    # The rules on a table's cells may hold totals of cells that are withheld.
    tables = filing.tables_read.values() if calculation is editions.whole else ()
    return write_workbook(
        calculation.outline, settings, calculation.checks, measure_of=filing.measure_of, tables=tables
    )


def _in_runs(numbers: Sequence[int]) -> str:
    """Page numbers, with those in a row as a range.

    >>> _in_runs([2, 3, 3, 4, 9])
    '2–4, 9'
    """
    starts = sorted({number for number in numbers if number - 1 not in numbers})
    ends = sorted({number for number in numbers if number + 1 not in numbers})
    return ", ".join(f"{a}–{b}" if b > a else str(a) for a, b in zip(starts, ends, strict=True))
