"""How large an input may be. Each limit is far above real use, and is tested before the work that it bounds."""

from pathlib import Path
from typing import BinaryIO

from filing_gen.figures import Source

from .errors import InputError

MEGABYTE = 1024 * 1024
TABLE_BYTES = 50 * MEGABYTE
UNZIPPED_BYTES = 200 * MEGABYTE
WORKBOOK_PARTS = 5_000
ROWS = 200_000
COLUMNS = 500
CELLS = 5_000_000
HELD_BYTES, HELD_BOOK_BYTES = 2 * MEGABYTE, 200 * 1024
"""The largest extract, and the largest book, whose rows Python holds. Those of a larger one stay on disk."""
ON_DISK_BYTES = 300 * MEGABYTE
"""The size above which a file's rows are kept in a compressed database on disk."""
LARGE_BYTES = 2_000 * MEGABYTE
LARGE_ROWS = 20_000_000
CELL_CHARACTERS = 10_000
SETTINGS_BYTES = MEGABYTE // 4
NESTING = 20
ALIASES = 100
SETTINGS_VALUES = 50_000
AMENDMENTS = 50
TEMPLATE_BYTES = 5 * MEGABYTE
LOGO_BYTES = 2 * MEGABYTE
LOGO_PIXELS = 25_000_000


def refuse_large_file(path: Path, name: str | Source, limit: int) -> None:
    """Refuse what is not a file, or has more bytes than `limit`. `name` is its own, or the setting that names it."""
    try:
        if not path.is_file():
            raise InputError("expected an ordinary file", code="unreadable-file", source=_source(name))
        size = path.stat().st_size
    except OSError as error:
        raise _unreadable(name, error) from None
    if size > limit:
        raise InputError(
            f"found {size // 1024:,} KB, expected at most {limit // 1024:,} KB", code="too-large", source=_source(name)
        )


def read_bytes(path: Path, name: str | Source, limit: int) -> bytes:
    """The content of a file that passes `refuse_large_file`."""
    refuse_large_file(path, name, limit)
    try:
        return path.read_bytes()
    except OSError as error:
        raise _unreadable(name, error) from None


def open_bytes(path: Path, name: str | Source, limit: int) -> BinaryIO:
    """The same, as a stream."""
    refuse_large_file(path, name, limit)
    try:
        return path.open("rb")
    except OSError as error:
        raise _unreadable(name, error) from None


def _source(name: str | Source) -> Source:
    return name if isinstance(name, Source) else Source(name)


def _unreadable(name: str | Source, error: OSError) -> InputError:
    return InputError(
        f"cannot be read: {error.strerror}. Close it if another program has it open",
        code="unreadable-file",
        source=_source(name),
    )
