"""The errors that a user can put right."""

import errno
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from .findings import UNCODED, Finding
from .source import Source

MOST_PER_TABLE = 20
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class FilingError(Exception):
    """Something in a filing, or in how it was asked for, needs the user's attention. `findings` say what.

    Each problem is a Finding, or text that becomes one with the `code`, `source`, `key` and `about` given here.
    """

    def __init__(
        self,
        *problems: str | Finding,
        code: str = UNCODED,
        source: Source | None = None,
        key: str = "",
        about: Source | None = None,
    ) -> None:
        self.findings = tuple(
            problem
            if isinstance(problem, Finding)
            else Finding.problem(str(problem), code=code, source=source, key=key, about=about)
            for problem in problems
        )
        super().__init__(*(finding.message for finding in self.listed))

    @property
    def listed(self) -> list[Finding]:
        """The findings to show: a table's first twenty, and then a count of the rest."""
        if len(self.findings) <= MOST_PER_TABLE:
            return list(self.findings)
        tables = [f.source.file if f.source and f.source.is_table else "" for f in self.findings]
        counts, seen, listed = Counter(tables), Counter[str](), []
        for table, finding in zip(tables, self.findings, strict=True):
            seen[table] += 1
            if not table or seen[table] <= MOST_PER_TABLE:
                listed.append(finding)
            elif seen[table] == MOST_PER_TABLE + 1:
                more = f"and {counts[table] - MOST_PER_TABLE:,} more in this table"
                listed.append(Finding.problem(more, code="more-problems", source=Source(table)))
        return listed

    def __str__(self) -> str:
        return "\n  ".join(finding.message for finding in self.listed)


class CalculationError(FilingError):
    """The inputs are well formed, but a figure cannot be calculated from them."""


@contextmanager
def disk_errors_explained() -> Iterator[None]:
    """A block in which a file that the system refuses, such as a library's temporary one, raises FilingError."""
    try:
        yield
    except BrokenPipeError:
        raise  # The reader of the terminal's output has gone, as `head` does.
    except OSError as error:
        raise FilingError(_disk_problem(error), code="cannot-write") from None


def _disk_problem(error: OSError) -> str:
    cause = error.strerror or str(error)
    advice = "or set TMPDIR to another folder for temporary files, and try again."
    try:
        folder = tempfile.gettempdir()
    except OSError:
        return f"No folder for temporary files can be written to. Free some space, {advice}"
    if error.errno in _NO_ROOM:
        file = error.filename or "a file"
        return f"Cannot write {file}: {cause}. Temporary files go in {folder}. Free some space, {advice}"
    return f"Cannot read or write {error.filename or 'a file'}: {cause}."
