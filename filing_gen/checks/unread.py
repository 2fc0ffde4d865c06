"""Columns that nothing was calculated from, where the actuary may believe that they count."""

from collections.abc import Iterator

from filing_gen.figures import Finding
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.errors import nearest, quoted
from filing_gen.inputs.schema import TableSpec, heading_key
from filing_gen.inputs.tables.account.profile import CATEGORIES, ColumnProfile, some_of
from filing_gen.inputs.tables.statement import account_of
from filing_gen.inputs.tables.triangles.columns import find_columns

_MOST_OFFERED = 8


def unread_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """A warning for each unused column of numbers, dates or a few repeated values. Names and free text pass."""
    files = filing.files
    for name, account in files.accounts.items():
        table, spec = files.read[name], files.specs.get(name)
        unused = [column for column in account.unused if heading_key(column.heading) not in table.account.judged]
        if spec and spec.is_triangle:
            yield from _of_a_triangle(table, [column for column in unused if column.holds])
        else:
            yield from filter(None, (_of_a_column(filing, table, spec or TableSpec(name, ""), c) for c in unused))


def _of_a_column(
    filing: Filing[FilingSettings], table: DataTable, spec: TableSpec, column: ColumnProfile
) -> Finding | None:
    heading = spec.headings.get(heading_key(column.heading), column.heading)
    absent = [own for own in spec.columns if not table.has(own)]
    if heading not in spec.columns and not spec.others and (near := nearest(heading, absent, cutoff=0.8)):
        text = f"the column {quoted(heading)} is not used. Is it '{near}'?"
        return Finding.warning(text, code="misspelt-heading", source=table.source, values=[heading]).told_apart_by(
            table.name
        )
    # Shared data may well have more of the line's columns than one state needs.
    if not column.holds or (heading in spec.columns and _is_shared(filing, table.name)):
        return None
    if heading in spec.columns:
        text = f"the column {quoted(heading)} is not used, given the other inputs."
    else:
        text = f"the column {_described(column)} is not used."
        if 0 < len(offered := [own for own in absent if spec.columns[own].optional]) <= _MOST_OFFERED:
            text += f" Further columns that would be read: {', '.join(offered)}."
    # Stored filings confirm a column of a company's experience by its heading alone.
    is_experience = filing.settings.line == "company" and table.name.endswith("experience")
    values = [heading] if is_experience else [table.name, heading]
    return Finding.warning(text, code="unused-column", source=table.source, values=values)


def unread_kind_warnings(table: DataTable) -> Iterator[Finding]:
    """For claim rows outside any filing, the warning of unused columns that tell one kind of row from another."""
    unused = account_of(table.name, table).unused if find_columns(table).has_claim_rows else ()
    kinds = [column for column in unused if column.holds == CATEGORIES and column.distinct > 1]
    return _of_a_triangle(table, [own for own in kinds if heading_key(own.heading) not in table.account.judged])


def _is_shared(filing: Filing[FilingSettings], name: str) -> bool:
    folders = {place.path.parent for place in filing.files.places.get(name, ())}
    return any(layer.is_shared and layer.folder in folders for layer in filing.layers)


def _of_a_triangle(table: DataTable, columns: list[ColumnProfile]) -> Iterator[Finding]:
    """One warning for them all, since an extract has many. Triangles that are drawn from one file share it."""
    if columns:
        listed = ", ".join(map(_described, columns))
        text = f"the column {listed} is not used." if len(columns) == 1 else f"the columns {listed} are not used."
        if kinds := [column.heading for column in columns if column.holds == CATEGORIES and column.distinct > 1]:
            text += f" Rows count alike, whatever they have under {' or '.join(map(quoted, kinds))}."
        headings = sorted(column.heading for column in columns)
        yield Finding.warning(text, code="unused-column", source=table.source, values=[headings])


def _described(column: ColumnProfile) -> str:
    """A column's heading, with its values if they are few."""
    name = quoted(column.heading) if column.heading else "without a heading"
    is_few = column.holds == CATEGORIES or (column.distinct <= 8 and 2 * column.distinct <= column.filled)
    return f"{name} ({some_of(column.values)})" if is_few else name
