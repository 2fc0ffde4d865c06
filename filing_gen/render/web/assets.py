"""What the page carries within it, so that it asks for nothing: its script, its fonts and any pictures."""

import hashlib
import mimetypes
import re
from base64 import b64encode
from collections.abc import Sequence
from html import unescape
from itertools import zip_longest
from pathlib import Path
from urllib.parse import unquote

from filing_gen.document import Attachment
from filing_gen.figures import FilingError
from filing_gen.inputs.bundled import TEMPLATES

from ..sheet_pictures import sheet_pictures

_MODULES = ("dom", "figures", "place", "pages", "panel", "search", "keys", "follow", "main")
_MODULE_SYNTAX = re.compile(r"^import [^;]*;\n|^export ", re.MULTILINE)
_IMAGE = re.compile(r"""(<img\b[^>]*?\bsrc\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s>]+))""", re.IGNORECASE)
_STYLE = re.compile(r"(<style\b[^>]*>)(.*?)(</style>)", re.DOTALL | re.IGNORECASE)
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_SHEET_DPI = 110
_MOST_PICTURE_BYTES = 3_000_000


def script() -> str:
    """The page's script: its modules joined, since a page that is opened from disk may not import any."""
    sources = ((TEMPLATES / "web" / f"{name}.js").read_text(encoding="utf-8") for name in _MODULES)
    return "\n".join(_MODULE_SYNTAX.sub("", source) for source in sources)


def script_hash(source: str) -> str:
    """A script's hash, in the form by which a content security policy lets it run."""
    return f"'sha256-{b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def font(face: str) -> str:
    """One face of the circular's font, for which its charts are laid out, as a data: URL."""
    return _data_address((TEMPLATES / "fonts" / f"SourceSans3-{face}.ttf").read_bytes(), "font/ttf")


def with_own_files(markup: str, folders: Sequence[Path]) -> str:
    """A template's words with its pictures in them, its style kept to its own page, and no comments."""

    def embedded(image: re.Match[str]) -> str:
        address = unescape(image[2] or image[3] or image[4] or "")
        if address.startswith("data:"):
            return image[0]
        for folder in folders:
            path = (folder / unquote(address)).resolve()
            if path.is_relative_to(folder) and path.is_file():
                return f'{image[1]}"{_data_address(path.read_bytes(), mimetypes.guess_type(path)[0])}"'
        raise FilingError(
            f"A template asks for {address}, which is not a file in a template folder.", code="template-file"
        )

    return _STYLE.sub(r"\1@scope {\2}\3", _IMAGE.sub(embedded, _COMMENT.sub("", markup)))


def attached_sheets(attachment: Attachment) -> list[tuple[str, str]]:
    """Each sheet's picture and its words. Once the pictures grow too large to send, the rest have words alone."""
    pictures, size = [], 0
    for picture in sheet_pictures(attachment, _SHEET_DPI):
        if (size := size + len(picture)) > _MOST_PICTURE_BYTES:
            break
        pictures.append(_data_address(picture, "image/png"))
    return list(zip_longest(pictures, attachment.texts, fillvalue=""))


def _data_address(content: bytes, kind: str | None) -> str:
    return f"data:{kind or 'application/octet-stream'};base64,{b64encode(content).decode()}"
