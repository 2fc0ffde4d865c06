"""Which of a table's rows belong to the triangle."""

import re
from collections.abc import Iterable, Sequence

from filing_gen.figures import Finding
from filing_gen.inputs.errors import InputError, quoted
from filing_gen.inputs.files.headings import valuation_in
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.account.profile import MISSING, profile_of, some_of
from filing_gen.inputs.tables.account.record import BARE
from filing_gen.inputs.tables.rows.segments import query_unknown_states, segment_of
from filing_gen.inputs.tables.rows.states import refuse_errors, state_in
from filing_gen.inputs.tables.rows.totals import A_TOTAL, is_total_label, may_mean_total, says_total
from filing_gen.inputs.tables.table import DataRow, DataTable
from filing_gen.inputs.values.codes import Codes

from .columns import TriangleColumns, holds_amount

_WORKINGS = re.compile(
    r"\b(select(ed|ions?)?|averages?|avg|mean|median|weighted|wtd|simple|factors?|[lc]dfs?|ata|ratios?|age.to.age"
    r"|to.ult(imate)?|tail|totals?|latest|prior|industry|cumulative)\b",
    re.IGNORECASE,
)
_LINK = re.compile(r"\d+ ?(-|–|:|/|to) ?(\d{1,3}|ult\w*)\.?", re.IGNORECASE)
_FACTOR = re.compile(r"\d\d?[.,]\d+|-?\d+([.,]\d+)? ?%")
_PRIOR = re.compile(r"(1\.? )?(all |\d{4} ?(and|&|\+) ?)?prior( years?)?", re.IGNORECASE)


def chosen_rows(table: DataTable, columns: TriangleColumns) -> Sequence[DataRow]:
    """The rows that `where` asks for, without totals, Schedule P's prior years or the factors under a wide triangle."""
    rows: Sequence[DataRow] = table.rows
    wanted: dict[str, set[str]] = {}
    for heading in table.request.source.where:
        wanted[heading] = set(wanted_texts(table, heading, rows))
        rows = [row for row in rows if row.text(heading) in wanted[heading]]
    possible: Sequence[DataRow] = table.rows
    for heading, texts in wanted.items():
        possible = [row for row in possible if (text := row.written(heading)) in texts or text.lower() in MISSING]
    for heading, texts in wanted.items():
        query_blanks(table, heading, (row for row in possible if row.written(heading) not in texts), columns)
    chosen = {row.line for row in rows}
    table.account.leave_out_lines(not_chosen(table), (row.line for row in table.rows if row.line not in chosen))
    return rows_of_amounts(table, rows, columns)


def rows_of_amounts(table: DataTable, rows: Sequence[DataRow], columns: TriangleColumns) -> Sequence[DataRow]:
    """Of the rows that `where` asks for, those that have the triangle's own amounts."""
    if not columns.development:
        rows = _of_wide_triangle(table, rows, columns)
    dated = [columns.origin, *filter(None, [columns.development])]
    bare = {row.line for row in rows if not any(map(row.written, [*dated, *columns.amounts]))}
    table.account.leave_out_lines(BARE, bare)
    totals = {row.line for row in rows if any(_is_of_all_periods(row.written(column)) for column in dated)}
    table.account.leave_out_lines(A_TOTAL, totals)
    rows = [row for row in rows if row.line not in totals and row.line not in bare]
    for column in table.other_columns(*dated, *columns.amounts):
        table.account.profiles[column] = profile_of(column, (row.written(column) for row in rows))
    return rows


def _is_of_all_periods(label: str) -> bool:
    return says_total(label) or (may_mean_total(label) and not re.search(r"\d|prior", label.lower()))


def not_chosen(table: DataTable) -> str:
    """Why the rows are left out that `where` does not ask for."""
    return f"not chosen by {table.request.option('where')}"


def _of_wide_triangle(table: DataTable, rows: Sequence[DataRow], columns: TriangleColumns) -> Sequence[DataRow]:
    if len(rows) > 1 and _PRIOR.fullmatch(rows[0].text(columns.origin)):
        table.account.leave_out_lines("of prior years together", [rows[0].line])
        rows = rows[1:]
    for at, row in enumerate(rows):
        if at and _is_workings(row, rows[0], columns):
            # Link ratios repeat the years above them. A year that is new means that the amounts go on.
            above = {other.text(columns.origin) for other in rows[:at]}
            below = {other.text(columns.origin) for other in rows[at:]}
            if any(valuation_in(label) for label in below - above):
                return rows
            _warn_of_second_triangle(table, rows[at:], columns)
            table.account.leave_out_lines("below the triangle", (row.line for row in rows[at:]))
            return rows[:at]
    return rows


def _warn_of_second_triangle(table: DataTable, left_out: Sequence[DataRow], columns: TriangleColumns) -> None:
    for row in left_out:
        if valuation_in(row.text(columns.origin)) and not _has_only_factors(row, columns):
            table.doubts.append(
                Finding.warning(
                    "the amounts from here on are left out, and only the triangle "
                    "above them is read. Keep one triangle to a table.",
                    code="second-triangle",
                    source=row.header.grid.source(row.line),
                    values=[row.text(columns.origin), len(left_out)],
                )
            )
            return


def _has_only_factors(row: DataRow, columns: TriangleColumns) -> bool:
    cells = [row.text(column) for column in columns.amounts if holds_amount(row, column)]
    return all(map(_FACTOR.fullmatch, cells))


def wanted_texts(table: DataTable, heading: str, rows: Sequence[DataRow]) -> list[str]:
    """The texts in a column that `where` asks for. A value that no row has is refused, and so is an error."""
    refuse_errors(rows, heading)
    texts = list(dict.fromkeys(row.text(heading) for row in rows))
    codes, wanted = Codes(texts), list[str]()
    for value in table.request.source.where[heading]:
        if not (matching := codes.matching(value) + _same_state(heading, value, texts)):
            raise table.error(
                f"no row has {quoted(value)} under {quoted(heading)}: found {some_of(codes.alike(value) or texts)}",
                code="no-rows-chosen",
            )
        wanted += matching
    if segment_of(heading) == "states" and any(map(state_in, wanted)):
        query_unknown_states(table, heading, (own for own in texts if own not in wanted and own.lower() not in MISSING))
    unpunctuated = set(map(heading_key, wanted)) - {""}
    alike = {text for own in wanted for text in codes.alike(own)}
    if twins := alike.union(text for text in texts if heading_key(text) in unpunctuated) - set(wanted):
        text = (
            f"the rows of {some_of(twins)} under {quoted(heading)} are left out, as another code than "
            f"{some_of(wanted)}. If they are the same, list each spelling in {table.request.option('where')}."
        )
        table.doubts.append(Finding.warning(text, code="look-alike-code", source=table.source, values=[heading, twins]))
    return wanted


def _same_state(heading: str, value: str, texts: Iterable[str]) -> list[str]:
    """The texts that give the state which a value gives, as Ohio does for OH."""
    alike = [text for text in texts if state_in(text) == state_in(value)] if state_in(value) else []
    if segment_of(heading) == "states":
        return alike
    # Under another heading, MA and MA- may be two codes. A state's name beside its code is still plain.
    return [text for text in alike if heading_key(text) != heading_key(value)]


def query_blanks(table: DataTable, heading: str, rows: Iterable[DataRow], columns: TriangleColumns) -> None:
    """Warn of the rows that `where` leaves out only because they have nothing in a column, unless they are totals."""
    origins = (row.written(columns.origin) for row in rows)
    if any(re.search(r"\d\d", origin) and not says_total(origin) for origin in origins):
        text = (
            f"the rows that have nothing under {quoted(heading)}, or only a mark such as NA, are left out by "
            f"{table.request.option('where')}. Fill in any that belong to this triangle."
        )
        table.doubts.append(Finding.warning(text, code="blank-not-chosen", source=table.source, values=[heading]))


def judge_segments(table: DataTable, varying: dict[str, list[str]]) -> None:
    """Refuse to add rows of several lines or companies if no rows were chosen, and warn of it if some were.

    `varying` has the values in which the rows differ.
    """
    request = table.request
    meant = {heading_key(heading) for heading in (*request.source.where, *request.source.sum_over)}
    for column, values in varying.items():
        if meant and any(is_total_label(value) or value.lower() == "all" for value in values):
            raise table.error(
                f"the column {quoted(column)} has a total among its parts, which would count twice",
                code="total-among-parts",
            )
    unmeant = {column: values for column, values in varying.items() if heading_key(column) not in meant}
    if not unmeant:
        return
    found = "; ".join(f"{column} ({some_of(values)})" for column, values in unmeant.items())
    first = next(iter(unmeant))
    where = f"{request.setting}.where" if request.setting else f"--where {first}=VALUE"
    advice = f"choose with {where}, or confirm their sum with {request.option('sum_over', first)}"
    if not meant:
        raise InputError(
            f"found the rows of several triangles, which differ in {found}: {advice}",
            code="several-triangles",
            source=table.source,
        )
    table.doubts.append(
        Finding.warning(
            f"rows that differ in {found} are added together: {advice}.",
            code="added-segments",
            source=table.source,
            values=[unmeant],
        )
    )


def _is_workings(row: DataRow, first: DataRow, columns: TriangleColumns) -> bool:
    if valuation_in(label := row.text(columns.origin)):
        starts_again = label == first.text(columns.origin) and not columns.segments
        return starts_again and _has_only_factors(row, columns) and not _has_only_factors(first, columns)
    cells = [cell for cell in row.cells if cell and cell != label]
    if _WORKINGS.search(label) or (cells and all(map(_LINK.fullmatch, cells))):
        return True
    return bool(cells) and not re.search(r"\d{3}", label) and all(map(_FACTOR.fullmatch, cells))
