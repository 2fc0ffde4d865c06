"""A digest of the software that makes the outputs, so that no cache entry outlives an upgrade."""

import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from filing_gen.inputs.bundled import outside_sources

from .cache import digest, files_digest
from .text_libraries import shaper_versions

_PACKAGE = Path(__file__).resolve().parents[1]
_LIBRARIES = (
    *("weasyprint", "pydyf", "tinycss2", "tinyhtml5", "cssselect2", "pyphen", "pillow", "fonttools", "pikepdf"),
    *("jinja2", "markupsafe", "xlsxwriter", "openpyxl", "pydantic", "ruamel.yaml"),
    *("python-calamine", "duckdb", "python-docx", "pypdfium2"),
)


@cache
def software_digest() -> str:
    """Our own source stands in for our version, so that it also holds in a checkout that is being edited."""
    return digest(
        *map(_source_digest, (_PACKAGE, *outside_sources())),
        sys.version,
        *map(_version, _LIBRARIES),
        *shaper_versions(),
    )


def _source_digest(source: Path) -> str:
    return files_digest(source, source.rglob("*.py")) if source.is_dir() else files_digest(source.parent, [source])


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""
