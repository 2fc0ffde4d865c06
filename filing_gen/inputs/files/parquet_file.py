"""A Parquet file's rows, with its numbers, dates and truth values spelt as a workbook's are."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .blocks import ALL_MARKS, BETWEEN, MARKS, Block, Sheet, row_text, tidied
from .database import Database, literal, path_literal, unreadable_table
from .grid import Stored, StoredInstant
from .text import PART_BYTES, tidy
from .workbook_cells import cell_text

PARQUET_MARK = b"PAR1"
_FIRST_ROWS = 2_000
_QUOTE = "\x7f"
"""A control character, which is no part of a tidy cell and so can be removed wherever it stands."""
_BREAKS = literal(f"[{ALL_MARKS}{BETWEEN}\r\n]")
_STORED, _INSTANT = literal(MARKS[Stored]), literal(MARKS[StoredInstant])


def parquet_sheet(path: Path, database: Database) -> Sheet:
    """A file's rows, which are counted from 1 below its headings."""
    return Sheet(database.file, _blocks(path, database))


def _blocks(path: Path, database: Database) -> Iterator[Block]:
    rows = f"read_parquet({path_literal(path)}, hive_partitioning = false)"
    with _reading(database.file):
        columns = database.connection.execute(f"DESCRIBE SELECT * FROM {rows}").fetchall()
        zones = _time_zones(path, database)
    yield Block(0, row_text(tidy(name) for name, *_ in columns) + "\n")
    cells = (_cell(f"#{at}", kind, zones.get(name)) for at, (name, kind, *_) in enumerate(columns, 1))
    first, select = 1, "SELECT " + ", ".join(f"coalesce({cell}, '')" for cell in cells)
    # The first rows come by themselves, since they are often all that is asked for.
    for some in (f"LIMIT {_FIRST_ROWS}", f"OFFSET {_FIRST_ROWS}"):
        for text in _as_text(f"{select} FROM (SELECT * FROM {rows} {some})", database):
            yield Block(first, tidied(text))
            first += text.count("\n")


def _as_text(sql: str, database: Database) -> Iterator[str]:
    """The rows that a statement gives, by way of a file, which DuckDB writes far faster than Python fetches them."""
    path = database.scratch / "rows"
    with _reading(database.file), database.explained():
        database.connection.execute(
            f"COPY ({sql}) TO {literal(str(path))} "
            f"(FORMAT csv, HEADER false, DELIMITER {literal(BETWEEN)}, QUOTE {literal(_QUOTE)}, NULLSTR '\x05')"
        )
    with path.open(encoding="utf-8") as stream:
        while text := stream.read(PART_BYTES) + stream.readline():
            yield text.replace(_QUOTE, "")
    path.unlink()


@contextmanager
def _reading(file: str) -> Iterator[None]:
    import duckdb

    try:
        yield
    except (duckdb.Error, UnicodeError):
        raise unreadable_table(file) from None


def _cell(column: str, kind: str, zone: str | None) -> str:
    """SQL for a column's cells, as a block has them."""
    text = f"CAST({column} AS VARCHAR)"
    if kind == "BOOLEAN":
        return f"CASE {column} WHEN true THEN '{cell_text(value=True)}' WHEN false THEN '{cell_text(value=False)}' END"
    if kind == "TIMESTAMP WITH TIME ZONE":
        return _day_of_moment(column, zone)
    if kind == "DATE" or (kind.startswith("TIMESTAMP") and not kind.endswith("]")):
        return f"{_STORED} || CAST(CAST({column} AS DATE) AS VARCHAR)"
    if kind in ("DOUBLE", "FLOAT"):
        # Beyond 15 digits is the noise of binary fractions. NaN is how pandas and R store an empty cell.
        number = f"printf('%.15g', CAST({text} AS DOUBLE))" if kind == "FLOAT" else f"printf('%.15g', {column})"
        return f"CASE WHEN NOT isnan({column}) THEN {_STORED} || {number} END"
    if kind.endswith(("INT", "INTEGER")) or (kind.startswith("DECIMAL") and kind.endswith(")")):
        return f"{_STORED} || {text}"
    return f"regexp_replace({text}, {_BREAKS}, ' ', 'g')"


def _day_of_moment(column: str, zone: str | None) -> str:
    """SQL for the day of a moment: in the zone that the file names, or else in UTC. Midnight there is a plain date."""
    if zone:
        return f"{_STORED} || CAST(CAST(timezone({literal(zone)}, {column}) AS DATE) AS VARCHAR)"
    moment = f"make_timestamp(epoch_us({column}))"
    mark = f"CASE WHEN epoch_us({column}) % 86400000000 = 0 THEN {_STORED} ELSE {_INSTANT} END"
    return f"{mark} || CAST(CAST({moment} AS DATE) AS VARCHAR)"


def _time_zones(path: Path, database: Database) -> dict[str, str]:
    """The time zone of each column for which pandas has recorded one."""
    notes = f"SELECT value FROM parquet_kv_metadata({path_literal(path)}) WHERE key = 'pandas'::BLOB"
    zones = {}
    for (note,) in database.connection.execute(notes).fetchall():
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            zones = {own["name"]: (own["metadata"] or {}).get("timezone") for own in json.loads(note)["columns"]}
    if not any(zones.values()):
        return {}
    known = {name for (name,) in database.connection.execute("SELECT name FROM pg_timezone_names()").fetchall()}
    return {column: zone for column, zone in zones.items() if isinstance(zone, str) and zone in known}
