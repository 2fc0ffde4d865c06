"""The tables and PDFs behind a user's own pages, and the state's blank forms. None of them is calculated with."""

import io
import os
import threading
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from filing_gen.figures import Finding, Source, keyed, slug
from filing_gen.inputs import size_limits
from filing_gen.inputs.files.yaml_text import source_of

from .draft import Draft
from .errors import InputError, quoted
from .filing import Filing
from .schema import heading_key
from .settings.common import FilingSettings
from .settings.layers import file_name
from .tables.rows.segments import segment_of
from .tables.rows.states import is_state, means_all_states, state_in
from .tables.table import DataTable, table_from
from .tables.table_files import read_table

_MOST_BYTES, _MOST_SHEETS = 50 * size_limits.MEGABYTE, 1_000
# PDFium is not safe to share between threads.
PDFIUM_LOCK = threading.Lock()


@dataclass(frozen=True)
class OwnPdf:
    """A user's PDF. `texts` has the words of each sheet."""

    content: bytes
    texts: tuple[str, ...]
    starts_landscape: bool


def place_of(filing: Filing[FilingSettings], name: str, setting: str) -> Source:
    """Where a page's setting is written."""
    page = filing.written["pages"][name]
    return keyed(source_of(page.get(setting, page["title"])), f"pages.{name}.{setting}")


def table_name(written: str) -> str:
    """The name by which a table is found: without case, spacing or a file's suffix."""
    stem, dot, suffix = written.rpartition(".")
    return slug(stem if dot and suffix.isalpha() else written)


def own_tables(settings: FilingSettings) -> set[str]:
    """The names of the tables that the user's pages print."""
    return {table_name(page.table) for page in settings.pages.values() if page.table}


def read_own_table(filing: Filing[FilingSettings], name: str) -> DataTable:
    """A page's table. It is read without the checks and warnings of data that is calculated with."""
    return _of_own_state(_whole_table(filing, name), filing, name)


def cut_table_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """A warning for each page that prints only some of its table, since it may be meant to compare the states."""
    for name in sorted(own_tables(filing.settings) & filing.files.places.keys()):
        whole = _whole_table(filing, name)
        if len(_of_own_state(whole, filing, name).header.grid.lines) < len(whole.header.grid.lines):
            text = (
                "your page prints this table without the rows of other states, or of their total. "
                f"To print them all, list {name} under the setting all_states."
            )
            yield Finding.warning(text, code="other-states-not-printed", source=whole.source, values=[name])


def _whole_table(filing: Filing[FilingSettings], name: str) -> DataTable:
    if name not in filing.files.places:
        raise filing.files.missing(name)
    place = filing.files.only_place(name)
    return read_table(place.path, file_name(place.path), sheet=place.sheet or None)


def _of_own_state(table: DataTable, filing: Filing[FilingSettings], name: str) -> DataTable:
    """A shared table without the rows of other states, or of their total, if it has some of the filing's."""
    folder = filing.files.only_place(name).path.parent
    is_shared = any(layer.is_shared and layer.folder == folder for layer in filing.layers)
    if not is_shared or name in filing.files.about_all_states:
        return table
    heading = next((column for column in table.columns if segment_of(column) == "states"), "")
    labels = [row.written(heading) for row in table.rows if heading]
    if not any(is_state(text, filing.files.state) for text in labels):
        return table
    grid, at = table.header.grid, table.header.positions[heading_key(heading)]

    def is_anothers(line: int, cells: list[str]) -> bool:
        text = cells[at] if line >= table.rows[0].line and at < len(cells) else ""
        return bool(state_in(text) or means_all_states(text)) and not is_state(text, filing.files.state)

    return table_from(replace(grid, lines=[line for line in grid.lines if not is_anothers(*line)]), table.name)


def read_own_pdf(filing: Filing[FilingSettings], page: str) -> OwnPdf:
    """A page's PDF, from the topmost of the filing's folders that has it."""
    name, where = filing.settings.pages[page].pdf, place_of(filing, page, "pdf")
    # Only files directly in a filing's folders are watched, and are part of the cache's key.
    is_plain = not name.startswith((".", "~$")) and not {"/", "\\", ":"} & set(name)
    paths = [path for folder in filing.files.folders if is_plain and os.path.lexists(path := folder / name)]
    if not paths or paths[-1].resolve().parent != paths[-1].parent:
        raise InputError(
            f"found {quoted(name)}, expected a file directly in the filing's folder", code="missing-file", source=where
        )
    return _opened(size_limits.read_bytes(paths[-1], where, _MOST_BYTES), quoted(name), where)


def _opened(content: bytes, name: str, where: Source) -> OwnPdf:
    import pikepdf
    import pypdfium2

    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            if pdf.is_encrypted:
                raise pikepdf.PasswordError
            if not 0 < len(pdf.pages) <= _MOST_SHEETS:
                raise InputError(
                    f"{name} has {len(pdf.pages):,} pages, expected 1 to {_MOST_SHEETS:,}",
                    code="too-large",
                    source=where,
                )
        with PDFIUM_LOCK, closing(pypdfium2.PdfDocument(content)) as document:
            width, height = document.get_page_size(0)
            texts = tuple(" ".join(page.get_textpage().get_text_range().split()) for page in document)
    except pikepdf.PasswordError:
        raise InputError(
            f"{name} is protected: save a copy without a password or restrictions", code="protected-file", source=where
        ) from None
    except (pikepdf.PdfError, pypdfium2.PdfiumError):
        raise InputError(
            f"{name} is not readable as a PDF: print or save it as PDF again", code="unreadable-file", source=where
        ) from None
    return OwnPdf(content, texts, starts_landscape=width > height)


def form_source(filing: Filing[FilingSettings], form: str) -> Source:
    """Where a form's file is named."""
    return keyed(source_of(filing.written["forms"][form]["file"]), f"forms.{form}")


def find_form(filing: Filing[FilingSettings], name: str) -> Path | None:
    """A form's file, in or below the topmost of the filing's folders that has it."""
    if ":" in name or any(part.startswith((".", "~$", "/")) for part in PurePosixPath(name).parts):
        return None
    for folder in reversed(filing.files.folders):
        if (folder / name).is_file() and (folder / name).resolve().is_relative_to(folder.resolve()):
            return folder / name
    return None


def read_form(filing: Filing[FilingSettings], form: str) -> bytes:
    """A blank form."""
    name, where = filing.settings.forms[form].file_for(filing.settings.state), form_source(filing, form)
    if (path := find_form(filing, name)) is None:
        text = (
            f"found {quoted(name)}, expected a file in or below the filing's folder or its shared one, named from there"
        )
        raise InputError(text, code="missing-file", source=where)
    return size_limits.read_bytes(path, where, _MOST_BYTES)


def copy_own_files(draft: Draft) -> Iterator[tuple[str, bytes]]:
    """Add the pages' tables to a draft, titles and totals included, and give their PDFs and the forms by name."""
    filing = draft.filing
    for name in sorted(own_tables(filing.settings) - draft.tables.keys()):
        lines = [cells for _, cells in read_own_table(filing, name).header.grid.lines]
        width = max(map(len, lines))
        first, *rest = ([*map(str, cells), *[""] * (width - len(cells))] for cells in lines)
        draft.put_table(name, first, rest)
    for name, page in filing.settings.pages.items():
        if page.pdf:
            yield page.pdf, read_own_pdf(filing, name).content
    for name in (form.file_for(draft.settings["state"]) for form in filing.settings.forms.values()):
        if path := find_form(filing, name):
            yield name, size_limits.read_bytes(path, name, _MOST_BYTES)
