"""The versions of the software that makes the outputs: those that we have tested, and a digest for the cache."""

import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from filing_gen.inputs.bundled import outside_sources

from .cache import digest, files_digest
from .text_libraries import shaper_versions

TESTED_WEASYPRINT = ("70.0",)
"""The versions on which pdf/private_weasyprint/ is known to set the same pages as WeasyPrint's public interface."""

_PACKAGE = Path(__file__).resolve().parents[1]
_LIBRARIES = (
    *("weasyprint", "pydyf", "tinycss2", "tinyhtml5", "cssselect2", "pyphen", "pillow", "fonttools", "pikepdf"),
    *("jinja2", "markupsafe", "xlsxwriter", "openpyxl", "pydantic", "ruamel.yaml"),
    *("python-calamine", "duckdb", "python-docx", "pypdfium2"),
)


def weasyprint_is_tested() -> bool:
    """Whether WeasyPrint's private parts may be used. It follows from the version, which is in `software_digest`."""
    return _version("weasyprint") in TESTED_WEASYPRINT


@cache
def software_digest() -> str:
    """A digest that changes with any upgrade. It has our source in place of our version, to hold in a checkout too."""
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
