"""Several states' or coverages' tables, one under another in one file."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.inputs import TableSpec
from filing_gen.inputs.draft import DraftTable, copy_table
from filing_gen.inputs.schema import TEXT, ColumnKind, heading_key
from filing_gen.inputs.tables.places import TablePlace
from filing_gen.inputs.tables.rows.segments import segment_of
from filing_gen.inputs.tables.rows.shared import is_for_every_one
from filing_gen.inputs.tables.rows.states import state_in
from filing_gen.inputs.tables.table_files import read_table

STATE, COVERAGE = "State", "Coverage"
_EVERY_COVERAGE = "All"


@dataclass(frozen=True)
class Part:
    """A table that goes into a file of many. `labels` say whose its rows are, by heading."""

    labels: Mapping[str, str]
    table: DraftTable


def can_have_states(name: str, spec: TableSpec | None) -> bool:
    """Whether a State column would choose a table's rows, which it does not in a table about all the states."""
    return bool(spec and not (spec.names_other_states or spec.is_multistate(name) or STATE in spec.columns))


def state_heading(table: DraftTable) -> str:
    """The heading of a table's column of states, or nothing."""
    return next((column for column in table.columns if segment_of(column) == "states"), "")


def stacked(parts: Sequence[Part]) -> DraftTable:
    """One table with the labels' columns first. A column that only some parts have is empty in the others."""
    labels = list(dict.fromkeys(heading for part in parts for heading in part.labels))
    columns: dict[str, tuple[str, ColumnKind | None]] = {heading_key(heading): (heading, TEXT) for heading in labels}
    rows = []
    for part in parts:
        table = part.table
        own = [STATE if STATE in labels and column == state_heading(table) else column for column in table.columns]
        for column, kind in zip(own, table.kinds, strict=True):
            columns.setdefault(heading_key(column), (column, kind))
        for row in table.rows:
            cells = {**dict.fromkeys(labels, _EVERY_COVERAGE), **dict(zip(own, row, strict=True)), **part.labels}
            rows.append({heading_key(heading): cell for heading, cell in cells.items()})
    headings, kinds = zip(*columns.values(), strict=True)
    return DraftTable(list(headings), [[row.get(key, "") for key in columns] for row in rows], list(kinds))


def coverage_heading(place: TablePlace, spec: TableSpec) -> str:
    """The heading under which a file tells its coverages apart, or would."""
    further = read_table(place.path, str(place), spec, place.sheet or None).other_columns(*spec.columns)
    return next((column for column in further if segment_of(column) == "coverages"), COVERAGE)


def parts_of_others(place: TablePlace, spec: TableSpec, known: Collection[str], taken: Collection[str]) -> list[Part]:
    """What a shared file holds for the states that are not `taken`, since a countrywide pool still reads their rows.

    Rows that were for every state are written out for each `known` state that has none of its own.
    """
    whole = copy_table(read_table(place.path, str(place), spec, place.sheet or None))
    heading = state_heading(whole)
    by_state: dict[str, list[list[str]]] = {}
    for row in whole.rows:
        label = row[whole.position(heading)] if heading else ""
        if state_in(label) or label.upper() in known or is_for_every_one(label):
            by_state.setdefault("" if is_for_every_one(label) else state_in(label) or label.upper(), []).append(row)
    others = sorted({*by_state, *known} - {"", *taken})
    tables = {state: by_state.get(state) or by_state.get("") for state in others}
    return [
        Part({STATE: state}, DraftTable(whole.columns, rows, whole.kinds)) for state, rows in tables.items() if rows
    ]
