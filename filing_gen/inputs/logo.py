"""The filer's logo. It is embedded in the letterhead, so that rendering needs no access to the filing's folder."""

import base64
import io
import os
import re
from collections.abc import Sequence
from pathlib import Path

from filing_gen.figures import Source, keyed
from filing_gen.inputs import size_limits
from filing_gen.inputs.files.yaml_text import source_of

from .errors import InputError, quoted

_JPEG_END = b"\xff\xd9"
# An SVG that refers to anything outside itself.
_NEEDS_MORE = re.compile(rb"""<!ENTITY|@import|(href\s*=\s*["']|url\(\s*["']?+)(?!#|data:)""")


def find_logo(name: str, folders: Sequence[Path]) -> Path:
    """The logo's file, in the topmost of the filing's folders that has it, and never outside them."""
    for folder in reversed(folders):
        path = Path(os.path.realpath(folder / name))
        if path.is_relative_to(folder) and os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises for a long name)
            return path
    raise InputError(
        f"found {quoted(name)}, expected a file in the filing's folder or its shared data",
        code="missing-file",
        source=_where(name),
    )


def logo_url(name: str, folders: Sequence[Path]) -> str:
    content = size_limits.read_bytes(find_logo(name, folders), _where(name), size_limits.LOGO_BYTES)
    kind = _image_type(content)
    if kind is None:
        raise InputError(
            f"found {quoted(name)}, expected a readable PNG, JPEG or self-contained SVG",
            code="unreadable-file",
            source=_where(name),
        )
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _where(name: str) -> Source:
    return keyed(source_of(name), "filer.logo")


def _image_type(content: bytes) -> str | None:
    """An image's media type, or None if it is damaged, when the PDF engine would leave it out without a word."""
    from xml.etree import ElementTree

    from PIL import Image

    try:
        if b"<svg" in content[:4096]:
            is_svg = not _NEEDS_MORE.search(content) and ElementTree.fromstring(content).tag.endswith("svg")
            return "image/svg+xml" if is_svg else None
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            if image.width * image.height > size_limits.LOGO_PIXELS:
                return None
            image.verify()
            if image.format == "PNG":
                return "image/png"
            return "image/jpeg" if _JPEG_END in content else None
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return None
