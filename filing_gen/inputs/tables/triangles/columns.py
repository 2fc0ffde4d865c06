"""What each column of a triangle's table is for."""

import re
from dataclasses import dataclass

from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.headings import (
    AGE_HEADING,
    CLAIM_HEADING,
    ORIGIN_HEADING,
    TRANSACTION_HEADING,
    VALUATION_HEADING,
    age_in,
    valuation_in,
)
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.table import DataRow, DataTable
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number
from filing_gen.inputs.values.scale import scale_in

NOT_YET = {"-", "–", "—", ".", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "x", "xx", "xxx", "xxxx"}
_EXPECTED = "ages across the top (15, 27, ...), or three columns: Year ending, Age and an amount"
_CODE = re.compile(r".*(code|number|naic)|(gr|group|company|policy|line|state|class|row)?(id|no|num)|territory|class")
_NOT_THE_ORIGIN = re.compile(r"calendar.*|report.*|year|yr|yearend")
_NO_AGE = re.compile(r"\d|∞|^[-+]?inf(inity)?$", re.IGNORECASE)
_ANY_YEAR = re.compile(r"year|yr|yearend")


@dataclass(frozen=True)
class TriangleColumns:
    """A triangle's columns. A wide one has its ages or valuations as the `amounts`, and no `development`.

    `segments` are the columns that tell one line, company or state from another.
    """

    origin: str
    development: str
    amounts: tuple[str, ...]
    segments: tuple[str, ...]
    claim: str = ""
    has_transactions: bool = False

    @property
    def has_claim_rows(self) -> bool:
        """Whether each row is of one claim, and not a total."""
        return self.has_transactions or bool(self.claim)


def holds_amount(row: DataRow, column: str) -> bool:
    """Whether a cell has more in it than one of the marks for an age not yet reached."""
    return row.has(column) and not row.says(column, NOT_YET)


def find_columns(table: DataTable) -> TriangleColumns:
    """A triangle's columns, known by their headings unless the table's request names them."""
    source = table.request.source
    for heading in (*source.where, *source.sum_over):
        _named(table, heading)
    origin = _named(table, source.origin) or next(iter(_origins(table)), None)
    dated = _dated(table, origin)
    across = [column for column in table.columns if age_in(column) is not None or valuation_in(column)]
    if across and not source.development and not (len(across) == 1 and dated):
        return _wide(table, origin, across)
    return _long(table, origin, dated)


def dated_columns(table: DataTable) -> list[str]:
    """Every column that gives an origin period, an age or a valuation."""
    return [*_origins(table), *_dated(table, None)]


def _origins(table: DataTable) -> list[str]:
    """The columns that may hold the origin periods, the likeliest first."""
    return sorted(_matching(table, ORIGIN_HEADING), key=lambda c: bool(_NOT_THE_ORIGIN.fullmatch(heading_key(c))))


def _dated(table: DataTable, origin: str | None) -> list[str]:
    """The columns that may hold each amount's date or age, the likeliest first."""
    headings = (TRANSACTION_HEADING, VALUATION_HEADING, AGE_HEADING)
    dated = [column for heading in headings for column in _matching(table, heading) if column != origin]
    return dated or [column for column in _matching(table, _ANY_YEAR) if column != origin]


def _long(table: DataTable, origin: str | None, dated: list[str]) -> TriangleColumns:
    """The columns of a table that has one amount to a row."""
    source = table.request.source
    development = _named(table, source.development) or _development(table, dated)
    if origin is None or development is None:
        raise table.error(
            f"found the headings {_listed(table.columns)}, expected {_EXPECTED}. Name the first two with "
            f"{table.request.option('origin')} and {table.request.option('development')} if they are called otherwise",
            code="unclear-triangle",
        )
    claim = _named(table, source.claim) or next(iter(_matching(table, CLAIM_HEADING)), "")
    others = table.other_columns(origin, development, claim, *dated, *_origins(table))
    chosen = {heading_key(heading) for heading in (*source.where, *source.sum_over)}
    numeric = [c for c in others if heading_key(c) not in chosen and _is_amount(table, c)]
    amount = _named(table, source.amount) or _only_amount(table, numeric)
    segments = tuple(column for column in others if column not in numeric and column != amount)
    return TriangleColumns(
        origin, development, (amount,), segments, claim, _has_transactions(table, origin, development, claim)
    )


def _has_transactions(table: DataTable, origin: str, development: str, claim: str) -> bool:
    if TRANSACTION_HEADING.fullmatch(heading_key(development)):
        return True
    # An accident's own date beside another is a claim's row, whether or not the claim has a number.
    key = heading_key(origin)
    is_accident_date = re.search("date|dt|dol", key) and "end" not in key and not origin.lower().startswith("origin")
    return bool(table.request.source.incremental and (claim or is_accident_date))


def _wide(table: DataTable, origin: str | None, across: list[str]) -> TriangleColumns:
    """The columns of a table that has its ages or valuations across the top."""
    labels = [column for column in table.columns if column not in across]
    if not labels:
        raise table.error("expected a column of years or year-ending dates beside the ages", code="unclear-triangle")
    if origin is None:
        origin = _unheaded_origin(table, labels, across)
    if table.request.source.amount:
        raise table.error(
            f"{table.request.option('amount')} is for a table with one amount to a row, and this has the ages across "
            f"the top. Choose its rows with {table.request.option('where')}",
            code="conflicting-settings",
        )
    _refuse_mistyped_ages(table, [label for label in labels if label != origin], across)
    _refuse_clashing_ages(table, across)
    summed = {heading_key(heading) for heading in table.request.source.sum_over}
    segments = [c for c in labels if c and c != origin and (heading_key(c) in summed or not _is_amount(table, c))]
    return TriangleColumns(origin, "", tuple(across), tuple(segments))


def _unheaded_origin(table: DataTable, labels: list[str], across: list[str]) -> str:
    """The column of origin periods, where no heading says which it is."""
    if any(AGE_HEADING.fullmatch(heading_key(label)) for label in labels) and valuation_in(across[0]):
        raise table.error(
            "found the ages down the side, expected them across the top: transpose the triangle",
            code="transposed-triangle",
        )
    return next((label for label in labels if valuation_in(table.rows[-1].text(label))), labels[0])


def _refuse_mistyped_ages(table: DataTable, labels: list[str], across: list[str]) -> None:
    """Refuse a heading that is no age, but stands among the ages or looks like one."""
    places = {column: table.header.positions.get(heading_key(column), -1) for column in table.columns}
    first_age, last_age = places[across[0]], places[across[-1]]
    for label in labels:
        is_among_ages = bool(label) and first_age < places[label] < last_age and _is_amount(table, label)
        is_slip = is_among_ages or _NO_AGE.search(label) or label.lower() in NOT_YET - {"x"}
        if is_slip and not scale_in(label):
            raise table.error(
                f"found the heading {quoted(label)}, expected an age such as 15 or 15 Months", code="unclear-ages"
            )


def _refuse_clashing_ages(table: DataTable, across: list[str]) -> None:
    if len({age_in(column) is None for column in across}) > 1:
        raise table.error(
            f"found the headings {_listed(across)}, expected either ages or valuations", code="unclear-ages"
        )
    seen: dict[object, str] = {}
    for column in across:
        if (first := seen.setdefault(valuation_in(column) or age_in(column), column)) != column:
            raise table.error(
                f"the columns {quoted(first)} and {quoted(column)} are for the same age", code="repeated-heading"
            )


def _development(table: DataTable, dated: list[str]) -> str | None:
    """The column of development. Given both an age and a valuation, it is the age if that is plainly in months."""
    for column in dated:
        ages = {age_in(row.text(column)) for row in table.rows[:1000]}
        is_in_months = all(age and age % 3 == 0 for age in ages)
        if is_in_months and not TRANSACTION_HEADING.fullmatch(heading_key(dated[0])):
            return column
    return next(iter(dated), None)


def _only_amount(table: DataTable, numeric: list[str]) -> str:
    if not numeric:
        raise table.error(f"found the headings {_listed(table.columns)}, expected {_EXPECTED}", code="unclear-triangle")
    if len(numeric) > 1:
        option = table.request.option("amount", "COLUMN")
        raise table.error(
            f"found several columns of amounts, {_listed(numeric)}: choose one with {option}", code="unclear-triangle"
        )
    return numeric[0]


def _is_amount(table: DataTable, column: str) -> bool:
    if _CODE.fullmatch(heading_key(column)):
        return False
    at = table.header.positions[heading_key(column)]
    cells = [row.cells[at] for row in table.rows[:1000] if holds_amount(row, column)]
    return 2 * sum(is_number(cell, POINT) or is_number(cell, COMMA) for cell in cells) > len(cells)


def _matching(table: DataTable, heading: re.Pattern[str]) -> list[str]:
    return [column for column in table.columns if heading.fullmatch(heading_key(column))]


def _named(table: DataTable, heading: str) -> str:
    if heading and not table.has(heading):
        raise table.header.missing(heading)
    return next((column for column in table.columns if heading and heading_key(column) == heading_key(heading)), "")


def _listed(headings: list[str] | tuple[str, ...]) -> str:
    return ", ".join(quoted(heading) for heading in headings[:20] if heading)
