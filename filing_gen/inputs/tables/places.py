"""Where a table is kept, and what is remembered of a file that many filings read."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from filing_gen.figures import Source, slug
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.settings.layers import file_name

T = TypeVar("T")
_REMEMBERED: dict[Hashable, tuple[object, Any]] = {}
_MOST_REMEMBERED = 200


@dataclass(frozen=True)
class TablePlace:
    """A file, or one sheet of a folder's workbook.

    Where it holds several states or coverages, `rows` has the texts that the table's own rows have, by heading.
    `is_summed` says that the table is added up from the rows there.
    """

    path: Path
    sheet: str = ""
    rows: Mapping[str, tuple[str, ...]] = field(default_factory=dict, compare=False)
    is_summed: bool = field(default=False, compare=False)

    @property
    def name(self) -> str:
        """The name of the file or sheet, as a table's is written."""
        return slug(self.sheet or self.path.stem)

    @property
    def source(self) -> Source:
        return Source(str(self))

    def __str__(self) -> str:
        return file_name(self.path) + (f", sheet {self.sheet}" if self.sheet else "")


def layout_of(spec: TableSpec | None) -> str:
    """Text that is the same for two tables if a file is laid out alike as either."""
    return "triangle" if spec and spec.is_triangle else repr(spec and (spec.about, list(spec.columns)))


def remembered(place: TablePlace, question: Hashable, answer: Callable[[], T]) -> T:
    """What takes a whole file to find out. It is found again only once the file has been written to."""
    try:
        status = place.path.stat()
    except OSError:
        return answer()  # Which says what is wrong with the file.
    stamp = status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
    last_stamp, last = _REMEMBERED.pop((place, question), (None, None))
    found: T = last if stamp == last_stamp else answer()
    _REMEMBERED[place, question] = stamp, found
    if len(_REMEMBERED) > _MOST_REMEMBERED:
        del _REMEMBERED[next(iter(_REMEMBERED))]
    return found
