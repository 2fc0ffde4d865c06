"""One HTML document through WeasyPrint."""

import contextlib
import gc
import io
import mimetypes
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from filing_gen.figures import FilingError

MISSING_PANGO = """PDFs need the Pango library, which was not found. To install it:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:           brew install pango
  Windows:         install MSYS2, run "pacman -S mingw-w64-x86_64-pango" in its shell,
                   and set WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\mingw64\\bin"""


@dataclass(frozen=True)
class Style:
    """The style sheet, and the only folders that rendering may read from. The last holds the bundled fonts."""

    css: str
    folders: tuple[Path, ...]


@dataclass(frozen=True)
class Part:
    pdf: bytes
    landscape: tuple[bool, ...]
    """For each page."""


def import_weasyprint() -> Any:
    try:
        # It prints advice of its own before it fails.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise FilingError(MISSING_PANGO) from None
    return weasyprint


def render_part(html: str, style: Style) -> Part:
    weasyprint = import_weasyprint()
    sheet, fonts, fetcher = _prepared(style)
    # Fonts are stamped with the time unless this is set.
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    # Layout makes millions of short-lived boxes, and collecting among them takes a third of the time.
    gc.disable()
    try:
        source = weasyprint.HTML(string=html, base_url=_base(style), url_fetcher=fetcher)
        document = source.render(stylesheets=[sheet], font_config=fonts)
        return Part(document.write_pdf(), tuple(page.width > page.height for page in document.pages))
    except weasyprint.urls.FatalURLFetchingError as error:
        raise FilingError(str(error)) from None
    finally:
        gc.enable()


def _base(style: Style) -> str:
    return style.folders[-1].as_uri() + "/"


@cache
def _prepared(style: Style) -> tuple[Any, Any, Any]:
    weasyprint = import_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

    class FolderFetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url)
            path = _allowed_file(url, style.folders)
            if path is None:
                raise FatalURLFetchingError(f"A template asks for {url}, which is not a file in a template folder.")
            kind = mimetypes.guess_type(path)[0] or "application/octet-stream"
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})

    fonts, fetcher = FontConfiguration(), FolderFetcher(allowed_protocols={"data"})
    try:
        sheet = weasyprint.CSS(string=style.css, base_url=_base(style), font_config=fonts, url_fetcher=fetcher)
    except FatalURLFetchingError as error:
        raise FilingError(str(error)) from None
    return sheet, fonts, fetcher


def _allowed_file(url: str, folders: tuple[Path, ...]) -> Path | None:
    """Relative addresses resolve against the bundled folder, and are looked for in each folder in turn."""
    parts = urlsplit(url)
    asked = Path(url2pathname(parts.path))
    if parts.scheme != "file" or parts.netloc or not asked.is_relative_to(folders[-1]):
        return None
    for folder in folders:
        path = (folder / asked.relative_to(folders[-1])).resolve()
        if path.is_relative_to(folder) and path.is_file():
            return path
    return None
