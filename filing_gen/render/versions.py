"""A digest of the software that makes the outputs, so that no cache entry outlives an upgrade."""

import ctypes
import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from filing_gen.inputs.bundled import outside_sources

from .cache import digest, files_digest

_PACKAGE = Path(__file__).resolve().parents[1]
_LIBRARIES = (
    *("weasyprint", "pydyf", "tinycss2", "tinyhtml5", "cssselect2", "pyphen", "pillow", "fonttools", "pikepdf"),
    *("jinja2", "markupsafe", "xlsxwriter", "openpyxl", "pydantic", "ruamel.yaml"),
)
# The libraries that shape the text, by the function that gives each one's version.
_SHAPERS = {
    "pango_version_string": ("libpango-1.0.so.0", "libpango-1.0.dylib", "libpango-1.0-0.dll"),
    "hb_version_string": ("libharfbuzz.so.0", "libharfbuzz.0.dylib", "libharfbuzz-0.dll"),
}


@cache
def software_digest() -> str:
    """Our own source stands in for our version, so that it also holds in a checkout that is being edited."""
    return digest(
        *map(_source_digest, (_PACKAGE, *outside_sources())),
        sys.version,
        *map(_version, _LIBRARIES),
        *(_shaper_version(function, names) for function, names in _SHAPERS.items()),
    )


def _source_digest(source: Path) -> str:
    return files_digest(source, source.rglob("*.py")) if source.is_dir() else files_digest(source.parent, [source])


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""


def _shaper_version(function: str, names: tuple[str, ...]) -> bytes:
    """Asked directly, since importing WeasyPrint takes longer than a whole build from the cache."""
    for name in names:
        try:
            ask = getattr(ctypes.CDLL(name), function)
        except (OSError, AttributeError):
            continue
        ask.restype = ctypes.c_char_p
        return bytes(ask())
    return b""
