"""One HTML document through WeasyPrint."""

import contextlib
import gc
import io
import mimetypes
import os
import re
import threading
import zlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from filing_gen.figures import FilingError
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.render.text_libraries import register_dll_folders

from .rows import set_aside_runs
from .truetype import OwnSubsets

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
_POINTS_A_PIXEL = 0.75
_COMPRESSION = 5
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


class Extent(NamedTuple):
    """In points down a sheet: the top of its text area, the end of its content, and the foot of the area."""

    top: float
    end: float
    foot: float
    may_share: bool = True


@dataclass(frozen=True)
class Part:
    """`landscape` is by page, and `extent` is that of the last page."""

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
        raise FilingError(MISSING_PANGO) from None
    return weasyprint


def load_engine() -> None:
    """Import WeasyPrint ahead of need."""
    with _ONE_AT_A_TIME, collector_paused():
        import_weasyprint()


def render_part(html: str, style: Style, balance: bool = False) -> Part:
    """With `balance`, a part whose last sheet is nearly empty is set again."""
    with _ONE_AT_A_TIME, collector_paused():
        weasyprint = import_weasyprint()
        # A font that fontTools subsets is stamped with the time unless this is set.
        os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
        try:
            document = _balanced(html, style) if balance else _lay_out(html, style)
            document.fonts = OwnSubsets()
            landscape = tuple(page.width > page.height for page in document.pages)
            part = Part(document.write_pdf(uncompressed_pdf=True, finisher=_compress), landscape, _extent(document))
        except weasyprint.urls.FatalURLFetchingError as error:
            raise FilingError(str(error)) from None
        # The boxes refer to each other, and are all in the youngest generation.
        del document
        gc.collect(0)
        return part


def _compress(document: Any, pdf: Any) -> None:
    """WeasyPrint would use zlib's slowest level, which on rows of figures takes five times as long and saves little."""
    for item in pdf.objects:
        if hasattr(item, "stream") and "Filter" not in item.extra:
            content = item.data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
            item.stream, item.extra["Filter"] = [zlib.compress(content, _COMPRESSION)], "/FlateDecode"


def _lay_out(html: str, style: Style, setting: str = "") -> Any:
    typesetter, fetcher = _prepared(style)
    if setting:
        html = re.sub(r'(?<=<body class=")', f"{setting} ", html, count=1)
    html, runs = set_aside_runs(html, tight=setting == "tight")
    source = import_weasyprint().HTML(string=html, base_url=_base(style), url_fetcher=fetcher)
    return typesetter.lay_out(html, source, runs)


def _balanced(html: str, style: Style) -> Any:
    document = _lay_out(html, style)
    sheets, filled = len(document.pages), _filled(document)
    if sheets == 1 or filled >= _TIGHTEN_BELOW:
        return document
    if sheets <= _MOST_SHEETS_TO_TIGHTEN or filled < _LOOSEN_BELOW:
        tight = _lay_out(html, style, "tight")
        if len(tight.pages) < sheets and (len(tight.pages) == 1 or _filled(tight) >= _LOOSEN_BELOW):
            return tight
    if filled < _LOOSEN_BELOW:
        loose = _lay_out(html, style, "loose")
        if len(loose.pages) == sheets and _filled(loose) > filled:
            return loose
    return document


def _filled(document: Any) -> float:
    """WeasyPrint has no public measure of this."""
    sheet = document.pages[-1]._page_box
    return float(sum(body.height for body in sheet.children[0].children) / sheet.height)


def _extent(document: Any) -> Extent:
    """A style sheet keeps a page to itself with `body { break-before: page }`."""
    sheet = document.pages[-1]._page_box
    bodies = sheet.children[0].children
    top = sheet.content_box_y()
    # A side heading may hang below its body.
    boxes = (box for body in bodies for box in body.descendants() if box is body or box.is_floated())
    end = max((box.border_box_y() + box.border_height() for box in boxes), default=top)
    top, end, foot = (round(pixels * _POINTS_A_PIXEL, 2) for pixels in (top, end, top + sheet.height))
    return Extent(top, end, foot, may_share=all(body.style["break_before"] == "auto" for body in bodies))


def _base(style: Style) -> str:
    return style.folders[-1].as_uri() + "/"


@lru_cache(maxsize=4)
def _prepared(style: Style) -> tuple[Any, Any]:
    weasyprint = import_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

    from .styles import Typesetter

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
    sheet = weasyprint.CSS(string=style.css, base_url=_base(style), font_config=fonts, url_fetcher=fetcher)
    return Typesetter(style.css, sheet, fonts), fetcher


def _allowed_file(url: str, folders: tuple[Path, ...]) -> Path | None:
    """Relative addresses resolve against the bundled folder, and are looked for in each folder in turn."""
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
