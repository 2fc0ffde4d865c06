"""A filing's output files: their names, and how they are made."""

import re
from collections.abc import Collection, Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from filing_gen.calculation import Calculation
from filing_gen.document import Outline
from filing_gen.figures import FilingError
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.render.cache import Cache

if TYPE_CHECKING:
    from filing_gen.render.html.environment import Templates

FORMATS = ("pdf", "xlsx", "json", "manual")
_EXTRACT_FORMATS = ("pdf", "xlsx")


@dataclass(frozen=True)
class Product:
    """One file. `kind` is pdf, xlsx, json or csv, and `format` is what --format calls it."""

    name: str
    kind: str
    format: str
    is_extract: bool = False

    @property
    def subject(self) -> str:
        return "extract" if self.is_extract else "manual pages" if self.format == "manual" else ""


def products(filing: Filing[FilingSettings]) -> list[Product]:
    """Every file that a build of the filing might write."""
    stem = re.sub(r"[^\w.-]+", "-", f"{filing.settings.state}-{filing.folder.name}")
    return [
        *(Product(f"{stem}.{kind}", kind, kind) for kind in ("pdf", "xlsx")),
        Product("figures.json", "json", "json"),
        *(Product(f"manual/{stem}-manual.{kind}", kind, "manual") for kind in ("pdf", "csv")),
        *(Product(f"{stem}-extract.{kind}", kind, kind, is_extract=True) for kind in _EXTRACT_FORMATS),
    ]


def chosen_formats(formats: Collection[str], only: Collection[str]) -> Collection[str]:
    allowed = _EXTRACT_FORMATS if only else FORMATS
    for format in formats:
        if format not in allowed:
            raise FilingError(
                f"Found the format '{format}', expected {' or '.join(allowed)}{' with --only' * bool(only)}."
            )
    return formats or (("pdf",) if only else FORMATS)


def make(
    wanted: Collection[Product],
    calculation: Calculation,
    only: Collection[str],
    templates: "Templates",
    cache: Cache | None,
    executor: Executor | None,
) -> dict[Product, bytes]:
    """The PDFs are started first, so that the executor renders them while this process writes the rest."""
    from filing_gen.render.manual import clean_manual

    outline = calculation.outline
    keys = {key for name in only for key in _pages_named(outline, name)} if only else None
    pdfs, others = [p for p in wanted if p.kind == "pdf"], [p for p in wanted if p.kind != "pdf"]
    if not pdfs:
        return {product: _write(product, calculation, keys, templates) for product in others}

    from filing_gen.render.pdf import PdfJob, Press

    with closing(Press(templates, cache, executor)) as press:
        jobs = {
            product: PdfJob(clean_manual(outline), press, contents=False)
            if product.format == "manual"
            else PdfJob(outline, press, only=keys)
            for product in pdfs
        }
        made = {product: _write(product, calculation, keys, templates) for product in others}
        return made | {product: job.finish(product.subject) for product, job in jobs.items()}


def _write(product: Product, calculation: Calculation, keys: Collection[str] | None, templates: "Templates") -> bytes:
    if product.kind == "json":
        return calculation.figures_json(templates)
    if product.kind == "csv":
        from filing_gen.render.manual import write_manual_csv

        return write_manual_csv(calculation.outline)
    from filing_gen.render.workbook import write_workbook

    return write_workbook(calculation.outline, calculation.filing.setting_figures, calculation.checks, only=keys)


def _pages_named(outline: Outline, name: str) -> list[str]:
    """By a section's letter, an exhibit's number or a page's key."""
    asked = re.sub(r"^(section|exhibit)[ .]", "", name.strip().lower())
    for known, keys in _names(outline):
        if known.lower() == asked:
            return keys
    sections = ", ".join(section.letter for section in outline.sections)
    example = next(iter(outline.numbers.items()), ("summary", "A1"))
    raise FilingError(
        f"--only: found '{name}', expected a section ({sections}), an exhibit's number such as {example[1]}, "
        f"or a page's key such as {example[0]}."
    )


def _names(outline: Outline) -> Iterator[tuple[str, list[str]]]:
    yield from ((section.letter, [page.key for page in section.pages]) for section in outline.sections)
    yield from ((number, [key]) for key, number in outline.numbers.items())
    yield from ((key, [key]) for key in outline.pages)
