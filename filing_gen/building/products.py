"""A filing's output files: their names, and how they are made. A new one needs only an entry in `products`."""

import io
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING
from zipfile import ZipFile, ZipInfo

from filing_gen.calculation import Calculation
from filing_gen.document import Outline
from filing_gen.figures import FilingError, Finding
from filing_gen.figures.errors import disk_errors_explained
from filing_gen.filing.line import find_line
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.many_states import output_name
from filing_gen.inputs.other_filings import manual_keys
from filing_gen.render.cache import Cache
from filing_gen.render.word.own_files import left_out_of_word

from .file_names import SUBMISSION, file_stem

if TYPE_CHECKING:
    from filing_gen.render.pdf import PdfJob, Press
    from filing_gen.render.prose.environment import Templates

USUAL_FORMATS = ("pdf", "xlsx", "json", "manual", "policies")
"""What a build writes unless it is told otherwise."""
FORMATS = (*USUAL_FORMATS, "docx", "html", SUBMISSION)
_EXTRACT_FORMATS = ("pdf", "xlsx")


@dataclass(frozen=True)
class Material:
    """What a product is made from. `keys` are the pages of an extract, and the `press` sets every PDF."""

    calculation: Calculation
    templates: "Templates"
    keys: Collection[str] | None
    press: "Press | None" = None

    @cached_property
    def response(self) -> Outline:
        """The response letter, which calculates the filing again for each objection."""
        from filing_gen.response import response_outline

        letter = response_outline(self.calculation)
        assert letter
        return letter


@dataclass(frozen=True)
class Product:
    """One file, and what --format calls it. It has either `write`, or for a PDF, `start`.

    A file that is not `due` is not written, and is removed if an earlier build left it. One that `is_manual` is
    written only for a filing that has manual pages. One that `is_folder` is made, and cached, as a zip file.
    """

    name: str
    format: str
    write: Callable[[Material], bytes] | None = None
    start: "Callable[[Material, Press], PdfJob] | None" = None
    is_extract: bool = False
    due: bool = True
    is_manual: bool = False
    is_folder: bool = False

    def files(self, content: bytes) -> dict[str, bytes]:
        """What is written for it, by name."""
        if not self.is_folder:
            return {self.name: content}
        with ZipFile(io.BytesIO(content)) as packed:
            return {f"{self.name}/{name}": packed.read(name) for name in packed.namelist()}


def products(filing: Filing[FilingSettings]) -> list[Product]:
    """Every file that a build of the filing might write."""
    stem = file_stem(filing.settings.state, output_name(filing.folder))
    has_book = "book" in filing.files.specs and "book" in filing.files.places
    has_manuals = bool(filing.written.get("rating"))
    has_rates = find_line(filing.settings.line).adopts_loss_costs
    asked = filing.settings.letter.side_by_side
    is_compared = bool(manual_keys(filing.written)) if asked is None else asked
    return [
        Product(f"{stem}.pdf", "pdf", start=_circular),
        Product(f"{stem}-response.pdf", "pdf", start=_response, due=bool(filing.settings.objections)),
        Product(f"{stem}.xlsx", "xlsx", write=_workbook),
        Product(f"{stem}.html", "html", write=_review_page),
        Product("figures.json", "json", write=_figures),
        Product(f"manual/{stem}-manual.pdf", "manual", start=_manual_pages, is_manual=True),
        Product(f"manual/{stem}-manual-redline.pdf", "manual", start=_redlined_pages, due=is_compared, is_manual=True),
        Product(
            f"manual/{stem}-manual-side-by-side.pdf", "manual", start=_paired_pages, due=is_compared, is_manual=True
        ),
        Product(f"manual/{stem}-manual.csv", "manual", write=_manual_csv, is_manual=True),
        Product(
            f"manual/{stem}-manual-redline.csv",
            "manual",
            write=partial(_listing, "rates"),
            due=has_rates,
            is_manual=True,
        ),
        Product("final-manual", "manual", write=_final_manual, due=has_manuals, is_folder=True),
        Product(f"{stem}-policies.csv", "policies", write=partial(_listing, "policies"), due=has_book),
        Product(f"{stem}.docx", "docx", write=_word_circular),
        Product(f"{stem}-response.docx", "docx", write=_word_response, due=bool(filing.settings.objections)),
        Product(f"manual/{stem}-manual.docx", "docx", write=_word_manual, is_manual=True),
        Product(SUBMISSION, SUBMISSION, write=_submission, is_folder=True),
        Product(f"{stem}-extract.pdf", "pdf", start=partial(_circular, subject="extract"), is_extract=True),
        Product(f"{stem}-extract.xlsx", "xlsx", write=_workbook, is_extract=True),
    ]


# Each imports its own writer, so that a build loads only what it uses.
def _circular(material: Material, press: "Press", subject: str = "") -> "PdfJob":
    from filing_gen.render.pdf import PdfJob

    return PdfJob(material.calculation.outline, press, only=material.keys, subject=subject)


def _response(material: Material, press: "Press") -> "PdfJob":
    from filing_gen.render.pdf import PdfJob

    return PdfJob(material.response, press, contents=False, subject="response to objections")


def _manual_pages(material: Material, press: "Press") -> "PdfJob":
    from filing_gen.render.manual import clean_manual
    from filing_gen.render.pdf import PdfJob

    return PdfJob(clean_manual(material.calculation.outline), press, contents=False, subject="manual pages")


def _redlined_pages(material: Material, press: "Press") -> "PdfJob":
    from filing_gen.render.manual import clean_manual
    from filing_gen.render.pdf import PdfJob

    manual = clean_manual(material.calculation.outline, redlined=True)
    return PdfJob(manual, press, contents=False, subject="manual pages, redlined")


def _paired_pages(material: Material, press: "Press") -> "PdfJob":
    from filing_gen.render.manual import side_by_side_manual
    from filing_gen.render.pdf import PdfJob

    manual = side_by_side_manual(material.calculation.outline)
    return PdfJob(manual, press, contents=False, subject="manual pages, side by side")


def _manual_csv(material: Material) -> bytes:
    from filing_gen.render.manual import write_manual_csv

    return write_manual_csv(material.calculation.outline)


def _final_manual(material: Material) -> bytes:
    from filing_gen.rating.writing import manual_files

    assert material.calculation.final_manual
    return _zipped(manual_files(material.calculation.final_manual))


def _submission(material: Material) -> bytes:
    from .submission import submission_files

    assert material.press
    return _zipped(submission_files(material.calculation, material.press))


def _zipped(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with ZipFile(content, "w") as packed:
        for name, file in files.items():
            packed.writestr(ZipInfo(name), file)
    return content.getvalue()


def _word_circular(material: Material) -> bytes:
    from filing_gen.render.word.writer import write_word

    return write_word(material.calculation.outline, material.templates)


def _word_response(material: Material) -> bytes:
    from filing_gen.render.word.writer import write_word

    return write_word(material.response, material.templates, contents=False, subject="response to objections")


def _word_manual(material: Material) -> bytes:
    from filing_gen.render.manual import clean_manual
    from filing_gen.render.word.writer import write_word

    manual = clean_manual(material.calculation.outline, redlined=True)
    return write_word(manual, material.templates, contents=False, subject="manual pages")


def _listing(name: str, material: Material) -> bytes:
    return material.calculation.listings[name]()


def _workbook(material: Material) -> bytes:
    from filing_gen.render.workbook import write_workbook

    calculation, filing = material.calculation, material.calculation.filing
    return write_workbook(
        calculation.outline,
        filing.setting_figures,
        calculation.checks,
        material.keys,
        measure_of=filing.measure_of,
        tables=filing.tables_read.values(),
    )


def _review_page(material: Material) -> bytes:
    from .review_page import review_page

    return review_page(material.calculation, material.templates)


def _figures(material: Material) -> bytes:
    return material.calculation.figures_json(material.templates)


def chosen_formats(formats: Collection[str], only: Collection[str]) -> Collection[str]:
    """The formats that were asked for, checked, or else the usual ones. "all" stands for every one."""
    allowed = _EXTRACT_FORMATS if only else FORMATS
    for format in formats:
        if format not in (*allowed, "all"):
            raise FilingError(
                f"Found the format '{format}', expected {' or '.join(allowed)}{' with --only' if only else ''}.",
                code="invalid-option",
            )
    if "all" in formats:
        return allowed
    return formats or (("pdf",) if only else USUAL_FORMATS)


def format_warnings(formats: Collection[str], template_folders: Sequence[Path]) -> list[Finding]:
    """What these formats leave out of the user's templates."""
    return left_out_of_word(template_folders) if "docx" in formats else []


@disk_errors_explained()
def make(
    wanted: Collection[Product],
    calculation: Calculation,
    *,
    only: Collection[str],
    templates: "Templates",
    cache: Cache | None,
    executor: Executor | None,
) -> dict[Product, bytes]:
    """The content of each wanted file.

    The PDFs are started first, so that the executor sets and joins them while this process writes the rest.
    """
    keys = {key for name in only for key in _pages_named(calculation.outline, name)} if only else None
    material = Material(calculation, templates, keys)
    finish: dict[Product, Callable[[], bytes]] = {}
    with ExitStack() as stack:
        if any(product.start or product.format == SUBMISSION for product in wanted):
            from filing_gen.render.pdf import Press

            # This thread mostly waits for parts, and orders the contents and the heads once it has them.
            foreman = executor and stack.enter_context(ThreadPoolExecutor(1))
            press = stack.enter_context(closing(Press(templates, cache, executor)))
            material = replace(material, press=press)
            finish = {product: product.start(material, press).finish for product in wanted if product.start}
            if foreman:
                finish = {product: foreman.submit(job).result for product, job in finish.items()}
        # The workbook takes the most memory, so it comes last and reuses what the others have freed.
        in_turn = sorted(wanted, key=lambda product: product.format == "xlsx")
        made = {product: product.write(material) for product in in_turn if product.write}
        return made | {product: job() for product, job in finish.items()}


def _pages_named(outline: Outline, name: str) -> list[str]:
    if keys := outline.pages_named(name):
        return keys
    sections = ", ".join(section.letter for section in outline.sections)
    example = next(iter(outline.numbers.items()), ("summary", "A1"))
    raise FilingError(
        f"--only: found '{name}', expected a section ({sections}), an exhibit's number such as {example[1]}, "
        f"or a page's key such as {example[0]}.",
        code="unknown-page",
    )
