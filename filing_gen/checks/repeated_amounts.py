"""An amount that two tables both give, one perhaps in more detail, held to be the same in each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from filing_gen.figures import Figure, Finding, is_part, months_in, slug
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.schema import Repeats
from filing_gen.inputs.tables.table import DataRow, DataTable
from filing_gen.inputs.tables.triangles.cells import period_end
from filing_gen.inputs.values.codes import plain_code
from filing_gen.inputs.values.periods import month_number, whole_year_end, year_through

from .chronology import YEAR_ENDING

YEAR = "Year"
Key = tuple[str, ...]


@dataclass(frozen=True)
class _Sum:
    """The cells that a table has for one year and one set of labels."""

    cells: list[Figure]

    @property
    def value(self) -> Decimal:
        return sum((cell.value for cell in self.cells), Decimal(0))


def repeat_warnings(tables: Mapping[str, DataTable], name: str, every: Iterable[Repeats]) -> Iterator[Finding]:
    """A warning wherever the table `name` and one that it repeats differ, in any year that they share."""
    told = []
    for repeats in every:
        for amounts, warning in _disagreement(tables, name, repeats):
            # A table that is summed from another differs in just the same way.
            if (repeats.column, amounts) not in told:
                told.append((repeats.column, amounts))
                yield warning


def _disagreement(tables: Mapping[str, DataTable], name: str, repeats: Repeats) -> Iterator[tuple[object, Finding]]:
    """The amounts that differ, if any do, and the warning of them."""
    table, other = tables[name], _other_table(tables, name, repeats.table)
    if other is None:
        return
    is_yearly = _has_years(table) and _has_years(other)
    try:
        ours = _sums(table, repeats.column, repeats.by, is_yearly, repeats.rows_with)
        theirs = _sums(other, repeats.other, repeats.by, is_yearly) if repeats.other else _latest_diagonal(other)
    except InputError:
        return  # A column that the calculation does not use need not be readable.
    shared = sorted(ours.keys() & theirs.keys() - _outrun(table, other))
    apart = [key for key in shared if _differ(ours[key], theirs[key], repeats)]
    # Where most years differ, the other table is a wider body of data, and no version of this one.
    if apart and not (repeats.may_be_other_data and 2 * len(apart) >= len(shared)):
        values = {key: (ours[key].value, theirs[key].value) for key in apart}
        warning = Finding.warning(
            _in_words(repeats, apart, ours[apart[0]], theirs[apart[0]], other),
            code="tables-disagree",
            source=ours[apart[0]].cells[0].source if len(ours[apart[0]].cells) == 1 else table.source,
            values=[table.name, repeats.column, other.name, values],
        )
        yield values, warning


def _other_table(tables: Mapping[str, DataTable], name: str, pattern: str) -> DataTable | None:
    """A leading * stands for as many of the first words of `name` as lead to a table."""
    if not pattern.startswith("*"):
        return tables.get(pattern)
    words = name.split("_")
    names = ("_".join([*words[:count], pattern.removeprefix("*")]) for count in reversed(range(len(words))))
    return next((tables[other] for other in names if other in tables), None)


def _outrun(table: DataTable, triangle: DataTable) -> set[Key]:
    """A part year whose row in a triangle is valued after the part stops, and so has later accidents too."""
    if not (triangle.amounts and triangle.request.part_year and table.has(YEAR_ENDING)):
        return set()
    days = {row.date(YEAR_ENDING) for row in table.rows}
    year = year_through(max(days), whole_year_end(days))
    is_outrun = is_part(year) and max(triangle.amounts.get(year, [0])) > months_in(year)
    return {(str(year.year),)} if is_outrun else set()


def _has_years(table: DataTable) -> bool:
    return bool(table.amounts) or table.has(YEAR) or table.has(YEAR_ENDING)


def _sums(table: DataTable, column: str, by: Key, is_yearly: bool, rows_with: str = "") -> dict[Key, _Sum]:
    """The column's cells by year and label, for those that have no blank."""
    rows: dict[Key, list[DataRow]] = defaultdict(list)
    days = {row.date(YEAR_ENDING) for row in table.rows if row.has(YEAR_ENDING)} if is_yearly else set()
    # A last row that stops early is of the year that it begins.
    latest = {max(days): year_through(max(days), whole_year_end(days))} if len(days) > 1 else {}
    for row in table.rows if table.has(column) else ():
        if not rows_with or row.has(rows_with):
            labels = [plain_code(slug(row.text(label))) for label in by]
            rows[(str(_year(row, latest)), *labels) if is_yearly else tuple(labels)].append(row)
    return {
        key: _Sum([row.number(column) for row in own]) for key, own in rows.items() if all(r.has(column) for r in own)
    }


def _year(row: DataRow, whole_years: Mapping[date, date]) -> int:
    if not row.has(YEAR_ENDING):
        return row.year(YEAR)
    day = row.date(YEAR_ENDING)
    return whole_years.get(day, day).year


def _latest_diagonal(triangle: DataTable) -> dict[Key, _Sum]:
    """The latest amounts by year, of which a triangle by half-year or quarter has several."""
    cells: dict[Key, list[Figure]] = defaultdict(list)
    for end, row in triangle.amounts.items():
        year = end if triangle.request.period == "year" else period_end(month_number(end), 12, triangle.header.year_end)
        cells[str(year.year),].append(row[max(row)])
    return {key: _Sum(amounts) for key, amounts in cells.items()}


def _differ(ours: _Sum, theirs: _Sum, repeats: Repeats) -> bool:
    """Whether they differ by more than the tolerance, and by more than the rounding of their cells."""
    gap, rounding = abs(ours.value - theirs.value), Decimal(len(ours.cells) + len(theirs.cells)) / 2
    return gap > max(rounding, Decimal(str(repeats.tolerance)) * min(abs(ours.value), abs(theirs.value)))


def _in_words(repeats: Repeats, apart: list[Key], ours: _Sum, theirs: _Sum, other: DataTable) -> str:
    found = f"found {ours.value:,f}" if len(ours.cells) == 1 else f"{repeats.column} adds up to {ours.value:,f}"
    where = theirs.cells[0].source if len(theirs.cells) == 1 else f"{other.file}, added up,"
    which = f" for {', '.join(apart[0]).replace('_', ' ')}" if apart[0] else ""
    share = f" That is {ours.value / theirs.value:.1%} of it." if theirs.value else ""
    more = f" They differ in {len(apart):,} places." if len(apart) > 1 else ""
    return f"{found}, but {where} has {theirs.value:,f}{which}.{share}{more}"
