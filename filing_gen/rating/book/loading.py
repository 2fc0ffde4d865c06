"""A book from a file. The one reader holds its rows in DuckDB, which numbers the different cells of each column."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from filing_gen.figures import Finding, Source
from filing_gen.inputs import DataTable, TableSpec, columns
from filing_gen.inputs.errors import Problems, quoted
from filing_gen.inputs.schema import NUMBER, heading_key
from filing_gen.inputs.tables.account.profile import DATES, some_of
from filing_gen.inputs.tables.large_table import LargeTable, open_large_table
from filing_gen.inputs.tables.rows.numbers import is_shortened, missing_number_problems, the_rest
from filing_gen.inputs.tables.rows.summed import SummedColumns, load_rows_that_count
from filing_gen.inputs.values.numbers import POINT, is_number
from filing_gen.inputs.values.periods import period_in

from .columns import BookColumn, narrowed
from .rows import POLICY, Book

ANY_BOOK = TableSpec(
    "book",
    "Policies to rate",
    {POLICY: columns.CODE},
    key=0,
    others=("each column that the manual uses", columns.TEXT),
    is_large=True,
    names_other_states=True,
)
"""The layout of a book outside any filing."""
_MOST_NAMED = 5


def open_book(
    table: DataTable, headings: Sequence[str], optional: Sequence[str] = (), amounts: Sequence[str] = ()
) -> Book:
    """A table's rows, with the columns of these `headings` and those of the `optional` ones that it has.

    The columns of `amounts` show whether the file has decimal points or commas.
    """
    problems = Problems()
    for heading in (POLICY, *headings):
        if not table.has(heading):
            problems.add(*table.header.missing(heading).findings)
    problems.raise_any()
    wanted = list({heading_key(own): own for own in (*filter(table.has, optional), *headings)}.values())
    # Of a copy, so that the book does not keep the table alive.
    with open_large_table(_with_amounts(table, amounts)) as large:
        count = load_rows_that_count(large, SummedColumns(POLICY, (), lambda *_: True, (), wanted))
        problems.add(*policy_problems(large))
        problems.raise_any()
        if not count:
            raise table.error("expected at least one policy besides the totals", code="empty-table")
        found = [_with_points(large, read_column(large, heading, large.text(heading))) for heading in wanted]
        warnings = list(several_terms_warnings(large, wanted))
        large.pass_on_warnings()
        return book_of(large, found, [*warnings, *large.head.doubts])


def _with_amounts(table: DataTable, amounts: Sequence[str]) -> DataTable:
    """A copy of the table, whose layout says that these columns hold numbers."""
    notation = table.header.notation
    spec = notation.spec or ANY_BOOK
    further = {heading: NUMBER for heading in amounts if heading_key(heading) not in spec.headings}
    notation = replace(notation, spec=replace(spec, columns={**spec.columns, **further}))
    return table.under(replace(table.header, notation=notation))


def read_column(large: LargeTable, heading: str, text: str) -> BookColumn:
    """A column of the loaded rows, for whose cells `text` is SQL."""
    large.query(f"DROP TYPE IF EXISTS cell; CREATE TYPE cell AS ENUM (SELECT DISTINCT {text} FROM rows ORDER BY 1)")
    ((cells,),) = large.query("SELECT enum_range(NULL::cell)::VARCHAR[]")
    (positions,) = large.arrays(f"SELECT enum_code(({text})::cell) FROM rows")
    return BookColumn(heading, cells, narrowed(positions, len(cells)))


def book_of(large: LargeTable, found: Sequence[BookColumn], warnings: Sequence[Finding]) -> Book:
    """The loaded rows as a book with these columns. It needs the database no longer."""
    policy = large.text(POLICY)
    large.query(f"CREATE TABLE policies AS SELECT {policy}, min(line) AS first FROM rows GROUP BY 1")
    (lines,) = large.arrays("SELECT line::INTEGER FROM rows")
    joined, firsts = large.arrays(f"SELECT line::INTEGER, first::INTEGER FROM rows JOIN policies USING ({policy})")
    numbers, starts = large.arrays(f"SELECT {policy}, first FROM policies ORDER BY first")
    # A join gives its rows in any order, so they are put back by their lines.
    starting_on, policy_on = np.zeros((2, lines.max() + 1), np.int32)
    starting_on[starts] = np.arange(len(starts))
    policy_on[joined] = starting_on[firsts]
    grid, positions = large.header.grid, large.header.positions

    def source(row: int, heading: str) -> Source:
        return grid.source(int(lines[row]), positions.get(heading_key(heading or "?")), heading)

    return Book({heading_key(c.heading): c for c in found}, policy_on[lines], numbers, source, warnings)


def _with_points(large: LargeTable, column: BookColumn) -> BookColumn:
    """The column with its numbers written as a manual's lookup reads them, though the file may have decimal commas."""
    if large.header.notation.decimal_mark == POINT:
        return column
    respelt, problems = {}, Problems()
    for row in large.distinct(column.heading, f"regexp_matches({large.text(column.heading)}, '[.,]')"):
        cell = row.written(column.heading)
        with suppress(ValueError):
            respelt[cell] = large.header.notation.respelt(cell)
        if cell not in respelt and is_number(cell, POINT):
            with problems.gathered():
                row.number(column.heading)
    problems.raise_any()
    return column.changed(lambda text: respelt.get(text, text))


def several_terms_warnings(large: LargeTable, keys: Sequence[str]) -> Iterator[Finding]:
    """A warning of a further column of years or dates by which a policy's row is given again, as for each term."""
    account, policy = large.head.account, large.text(POLICY)
    for profile in account.profiles.values():
        if profile.distinct > 1 and (profile.holds == DATES or all(map(period_in, profile.values))):
            when, row = large.text(profile.heading), ", ".join([policy, *map(large.text, keys)])
            ((count, line),) = large.query(
                "SELECT count(DISTINCT policy), min(line) FROM "
                f"(SELECT {policy} AS policy, min(line) AS line FROM rows GROUP BY {row} "
                f"HAVING count(*) > 1 AND min(hash({when})) < max(hash({when})))"
            )
            if count:
                account.judged.add(heading_key(profile.heading))
                listed = f" ({some_of(profile.values)})" if profile.distinct <= _MOST_NAMED else ""
                text = (
                    f"the policy here{_and_others(count - 1)} given more than once, under different entries of the "
                    f"column {quoted(profile.heading)}{listed}. Every row is rated as if it "
                    "were in force, so keep only each policy's current term."
                )
                values = [large.head.name, profile.heading, count]
                yield Finding.warning(text, code="several-terms", source=large.source(line), values=values)
                return


def _and_others(count: int) -> str:
    return f" and {count:,} more are" if count else " is"


def policy_problems(large: LargeTable) -> list[Finding]:
    """Policy numbers that are missing, or that a spreadsheet has turned into the likes of 1.2E+15."""
    policy = large.text(POLICY)
    mangled = "found a number that a spreadsheet has shortened, so policies would merge: export the column as text"
    return [
        *missing_number_problems(large, "rows", policy, POLICY, "a policy number"),
        *first_problem(large, POLICY, is_shortened(policy), mangled, "shortened-number"),
    ]


def first_problem(large: LargeTable, column: str, test: str, problem: str, code: str) -> list[Finding]:
    """The problem of the rows that pass a test, if any do, at the first of them."""
    ((line, count),) = large.query(f"SELECT min(line), count(*) FROM rows WHERE {test}")
    if not count:
        return []
    return [Finding.problem(problem + the_rest(count - 1), code=code, source=large.source(line, column))]
