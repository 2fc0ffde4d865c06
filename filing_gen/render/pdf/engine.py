"""One HTML document through WeasyPrint."""

import contextlib
import gc
import io
import mimetypes
import os
import threading
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import pikepdf

from filing_gen.figures import FilingError
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.render.text_libraries import register_dll_folders
from filing_gen.render.versions import weasyprint_is_tested

from .public_typesetter import PublicTypesetter
from .typesetting import Extent, Layout, Typesetter

MISSING_PANGO = """PDFs need the Pango library, which was not found. To install it:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0
  macOS:           brew install pango
  Windows, or any system without an administrator: use the environment.yml that comes with filing-gen,
                   as in "micromamba create -f environment.yml"."""

# How full a part's last sheet must be, as a share of its text area, to be left as it is.
_TIGHTEN_BELOW = 0.3
_LOOSEN_BELOW = 0.18
# A longer part ends in a long table, which keeps its last rows together, and costs too much to set twice.
_MOST_SHEETS_TO_TIGHTEN = 3
# Pango's font maps are not safe to share between threads.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Style:
    """The style sheet, and the only folders that rendering may read from. The last holds the bundled fonts.

    `assets` is a digest of the fonts and images in them.
    """

    css: str
    folders: tuple[Path, ...]
    assets: str = ""


@dataclass(frozen=True)
class Part:
    """One HTML document as a PDF. `landscape` is by page, and `extent` is that of the last page."""

    pdf: bytes
    landscape: tuple[bool, ...]
    extent: Extent | None = None


def import_weasyprint() -> Any:
    """The module, or an error that says how to get Pango."""
    register_dll_folders()
    try:
        # It prints advice of its own before it fails.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise FilingError(MISSING_PANGO, code="missing-library") from None
    return weasyprint


def load_engine() -> None:
    """Import WeasyPrint ahead of need."""
    with _ONE_AT_A_TIME, collector_paused():
        import_weasyprint()


def render_part(html: str, style: Style, balance: bool = False) -> Part:
    """The document as a PDF. With `balance`, one whose last sheet is nearly empty is set again."""
    with _ONE_AT_A_TIME, collector_paused():
        weasyprint = import_weasyprint()
        # A font that fontTools subsets is stamped with the time unless this is set.
        os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
        try:
            typesetter = _typesetter(style)
            layout = _balanced(html, typesetter) if balance else typesetter.lay_out(html, tight=False)
            pdf = layout.document.write_pdf(uncompressed_pdf=True)
        except weasyprint.urls.FatalURLFetchingError as error:
            raise FilingError(str(error), code="template-file") from None
        part = Part(_compressed(pdf), tuple(page.width > page.height for page in layout.document.pages), layout.extent)
        # The boxes refer to each other, and are all in the youngest generation.
        del layout
        gc.collect(0)
        return part


def _compressed(pdf: bytes) -> bytes:
    """The PDF, compressed. WeasyPrint would use zlib's slowest level, which takes far longer for little gain."""
    smaller = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf)) as document:
        document.save(smaller, static_id=True)
    return smaller.getvalue()


def _balanced(html: str, typesetter: Typesetter) -> Layout:
    """The usual layout, or else a tighter one that saves a sheet, or a looser one that moves more onto the last."""
    usual = typesetter.lay_out(html, tight=False)
    if usual.sheets == 1 or usual.filled >= _TIGHTEN_BELOW:
        return usual
    if usual.sheets <= _MOST_SHEETS_TO_TIGHTEN or usual.filled < _LOOSEN_BELOW:
        tight = typesetter.lay_out(_with_class(html, "tight"), tight=True)
        if tight.sheets < usual.sheets and (tight.sheets == 1 or tight.filled >= _LOOSEN_BELOW):
            return tight
    if usual.filled < _LOOSEN_BELOW:
        loose = typesetter.lay_out(_with_class(html, "loose"), tight=False)
        if loose.sheets == usual.sheets and loose.filled > usual.filled:
            return loose
    return usual


def _with_class(html: str, name: str) -> str:
    return html.replace('<body class="', f'<body class="{name} ', 1)


@lru_cache(maxsize=4)
def _typesetter(style: Style) -> Typesetter:
    base_url, fetcher = style.folders[-1].as_uri() + "/", _folder_fetcher(style.folders)
    if not weasyprint_is_tested():
        return PublicTypesetter(style.css, base_url, fetcher)
    from .private_weasyprint.typesetter import FastTypesetter

    return FastTypesetter(style.css, base_url, fetcher)


def _folder_fetcher(folders: tuple[Path, ...]) -> Any:
    """What WeasyPrint reads fonts and images with. It refuses any address outside these folders."""
    from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

    class FolderFetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url)
            path = _allowed_file(url, folders)
            if path is None:
                raise FatalURLFetchingError(f"A template asks for {url}, which is not a file in a template folder.")
            kind = mimetypes.guess_type(path)[0] or "application/octet-stream"
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})

    return FolderFetcher(allowed_protocols={"data"})


def _allowed_file(url: str, folders: tuple[Path, ...]) -> Path | None:
    """The file at an address, from the first folder that has it. Addresses are relative to the bundled folder."""
    from urllib.request import url2pathname

    parts = urlsplit(url)
    asked = Path(url2pathname(parts.path))
    if parts.scheme != "file" or parts.netloc or not asked.is_relative_to(folders[-1]):
        return None
    for folder in folders:
        path = (folder / asked.relative_to(folders[-1])).resolve()
        if path.is_relative_to(folder) and path.is_file():
            return path
    return None
