"""A table as it is compared: its cells by row and column, however it was saved."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from hashlib import file_digest, sha256
from pathlib import Path

from filing_gen.inputs import DataTable, Filing, FilingSettings, InputError
from filing_gen.inputs.draft import copy_table
from filing_gen.inputs.fingerprints import spelt
from filing_gen.inputs.pooling.states import pooled_folders, uses_pool
from filing_gen.inputs.schema import ColumnKind
from filing_gen.inputs.settings.triangle_source import READ_WITH_TABLES
from filing_gen.inputs.tables.finder import table_files_in

from .words import key_in_words

POOLED_DATA = "countrywide_data"
"""The name under which all the files that a filing pools are compared, as one table with no cells."""
_DAY = "%m/%d/%Y"
_NOTES = ("notes", "readme")


@dataclass(frozen=True)
class StatedTable:
    """A table's `cells` that are not empty, and their `sources`, by row and column.

    A table whose rows have no key, such as a book of policies, has only a `digest`.
    """

    cells: Mapping[tuple[str, str], str] = field(default_factory=dict)
    sources: Mapping[tuple[str, str], str] = field(default_factory=dict)
    digest: str = ""
    is_triangle: bool = False


def table_title(name: str) -> str:
    """A table's name in words."""
    return f"Table of {key_in_words(name)}"


def table_names(filing: Filing[FilingSettings]) -> list[str]:
    """A filing's tables. An extract counts only through the triangles that are drawn from it."""
    places, specs = filing.files.places, filing.files.specs
    read = [found for name, found in places.items() if name in specs]
    return [name for name, found in places.items() if name in specs or not (found in read or name in _NOTES)]


def tables_to_compare(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> list[str]:
    """The tables that can differ, which spares reading again those that two revisions share."""
    is_read_alike = all(old.written.get(key) == new.written.get(key) for key in READ_WITH_TABLES)
    names = [
        name
        for name in dict.fromkeys([*table_names(new), *table_names(old)])
        if not is_read_alike or old.files.places.get(name) != new.files.places.get(name)
    ]
    if _shared_folders(old) != _shared_folders(new) and uses_pool(old.written) and uses_pool(new.written):
        names.append(POOLED_DATA)
    # A coverage's own table is compared with the shared one that it replaces.
    specs = [new.files.specs[name] for name in names if name in new.files.specs]
    return list(dict.fromkeys([*names, *(spec.falls_back_on for spec in specs if spec.falls_back_on)]))


def _shared_folders(filing: Filing[FilingSettings]) -> list[Path]:
    return [layer.folder for layer in filing.layers if layer.is_shared]


def stated_pool(filing: Filing[FilingSettings]) -> StatedTable:
    """The shared tables and the other states' own, known by their content, since their cells must not be listed."""
    shared = {file.name: file for folder in _shared_folders(filing) for file in table_files_in(folder)}
    others = [file for folder in pooled_folders(filing.layers, filing.written) for file in table_files_in(folder)]
    sums = []
    for file in (*shared.values(), *others):
        with suppress(OSError), file.open("rb") as opened:
            sums.append(file_digest(opened, "sha256").hexdigest())
    return StatedTable(digest=_short(sha256(repr(sorted(sums)).encode()).hexdigest()))


def stated_table(filing: Filing[FilingSettings], name: str) -> StatedTable:
    """One of a filing's tables. One that cannot be read is known by its file, and its own checks say what is wrong."""
    with suppress(InputError):
        table = filing.files.find(name) if name in filing.files.specs else None
        if table and (not table.rest or filing.files.specs[name].is_triangle):
            return _by_cell(table, filing.files.specs[name].key, filing.files.specs[name].is_triangle)
    with filing.files.places[name][0].path.open("rb") as file:
        return StatedTable(digest=_short(file_digest(file, "sha256").hexdigest()))


def _by_cell(table: DataTable, key: int, is_triangle: bool) -> StatedTable:
    copy, spec = copy_table(table), table.header.notation.spec
    keys = copy.columns[:1] if is_triangle or not (spec and spec.columns) else list(spec.columns)[:key]
    rows = [dict(zip(copy.columns, map(_as_printed, cells, copy.kinds), strict=True)) for cells in copy.rows]
    labels = [", ".join(filter(None, map(row.get, keys))) for row in rows]
    if not key or len(set(labels)) < len(labels):
        content = sorted(sorted((column, spelt(cell)) for column, cell in row.items() if cell) for row in rows)
        return StatedTable(digest=_short(sha256(repr(content).encode()).hexdigest()))
    cells, sources = {}, {}
    for at, (label, row) in enumerate(zip(labels, rows, strict=True)):
        # A row that is all key, as in a list of codes, is known by that alone.
        for column in [column for column in row if row[column] and column not in keys] or keys[:1]:
            cells[label, column] = row[column]
            sources[label, column] = "" if is_triangle else str(table.rows[at].source(column))
    for year, amounts in table.amounts.items():
        sources |= {(f"{year:{_DAY}}", str(age)): str(amount.source) for age, amount in amounts.items()}
    return StatedTable(cells, sources, is_triangle=is_triangle)


def _as_printed(cell: str, kind: ColumnKind | None) -> str:
    """A date or a whole amount as the exhibits print it."""
    if kind and kind.form == "amount" and cell.isdecimal():
        return f"{int(cell):,}"
    if kind and kind.form == "date":
        with suppress(ValueError):
            return f"{date.fromisoformat(cell):{_DAY}}"
    return cell


def _short(digest: str) -> str:
    """With a word first, so that a spreadsheet never takes it for a number."""
    return f"content {digest[:16]}"
