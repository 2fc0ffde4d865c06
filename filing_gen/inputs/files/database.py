"""DuckDB, set up so that nothing depends on the machine. It is imported only when it is needed."""

import errno
import glob
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# Beyond this DuckDB works on disk.
_MEMORY = "500MB"


@dataclass(frozen=True)
class Database:
    """A connection with a folder for its temporary files. `file` is the user's file, which its problems name."""

    connection: "DuckDBPyConnection"
    scratch: Path
    file: str

    def query(self, sql: str) -> list[tuple[Any, ...]]:
        """The rows that a statement gives."""
        with self.explained():
            return self.connection.execute(sql).fetchall()

    def arrays(self, sql: str) -> list[Any]:
        """The columns that a statement gives, as numpy arrays."""
        with self.explained():
            return list(self.connection.execute(sql).fetchnumpy().values())

    @contextmanager
    def explained(self) -> Iterator[None]:
        """A block in which DuckDB's failures are put in the user's terms."""
        import duckdb

        source = Source(self.file)
        try:
            yield
        except duckdb.OutOfMemoryException:
            text = f"too large to sum in {_MEMORY}: split it, or leave out columns"
            raise InputError(text, code="too-large", source=source) from None
        except duckdb.OutOfRangeException:
            text = "its amounts have too many digits to be multiplied and summed exactly"
            raise InputError(text, code="too-many-digits", source=source) from None
        except duckdb.IOException:
            # SQL reads and writes only the temporary files.
            raise OSError(errno.ENOSPC, "there is no room for it") from None
        except (duckdb.InvalidInputException, duckdb.ConversionException):
            raise unreadable_table(self.file) from None


def unreadable_table(file: str) -> InputError:
    """The problem that DuckDB can make nothing of a file."""
    text = "not readable as a table: export it again as CSV or Parquet"
    return InputError(text, code="unreadable-file", source=Source(file))


@contextmanager
def open_database(file: str, *, on_disk: bool = False) -> Iterator[Database]:
    """A database for one file. One that is `on_disk` compresses its tables, which pays once they outgrow the memory."""
    import duckdb

    with tempfile.TemporaryDirectory(prefix="filing-gen-") as scratch:
        config: dict[str, Any] = {
            "memory_limit": _MEMORY,
            "threads": 2,
            "temp_directory": scratch,
            "autoinstall_known_extensions": False,
        }
        with duckdb.connect(Path(scratch, "rows.duckdb") if on_disk else ":memory:", config=config) as connection:
            connection.execute("SET enable_progress_bar = false; SET TimeZone = 'UTC'; SET Calendar = 'gregorian'")
            yield Database(connection, Path(scratch), file)


def literal(text: str) -> str:
    """SQL for some text."""
    return "'" + text.replace("'", "''") + "'"


def among(sql: str, texts: Iterable[str]) -> str:
    """SQL for whether a value is one of some texts."""
    listed = ", ".join(map(literal, texts))
    return f"{sql} IN ({listed})" if listed else "false"


def path_literal(path: Path) -> str:
    """SQL for a file to read, in whose name no character is a wildcard."""
    return literal(glob.escape(str(path.resolve())))
