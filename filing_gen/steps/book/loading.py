"""The book's rows, checked and loaded into DuckDB as the table `book`. No row is dropped: a bad one is a problem."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import isfinite

from filing_gen.figures import Finding, Source
from filing_gen.filing.loss_costs import Key
from filing_gen.inputs import DataRow, InputError, size_limits
from filing_gen.inputs.errors import Problems, quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.account.profile import DATES, some_of
from filing_gen.inputs.tables.large_table import LargeTable
from filing_gen.inputs.tables.rows.numbers import is_shortened, missing_number_problems, the_rest
from filing_gen.inputs.tables.rows.summed import SummedColumns, load_rows_that_count, sum_of_the_rest_warnings
from filing_gen.inputs.values.codes import Codes
from filing_gen.inputs.values.measures import Measure, Span
from filing_gen.inputs.values.periods import period_in

from .keys import COMPANY, KeyFinder, UnknownKeyError
from .settings import BOOK, EXPOSURE, FACTOR, POLICY, PROPOSED_FACTOR, WRITTEN

MOST_PLACES = 12
"""Decimal places of an exposure or a factor. More are a binary number's noise, and their product would not fit."""
_MOST_NAMED = 5


@dataclass
class Loaded:
    """A book that is loaded into DuckDB.

    Its table `book` has line, policy, company, cell, and `was` and `now`, which are exposure × factor.
    `cell` is a position in `keys`, and `company` in `companies`. `exposures` has both totals for each cell. `digits`
    are those before and after the point in the largest rated exposure. `written` is the premium that the file
    itself gives, if it does.
    """

    large: LargeTable
    keys: Sequence[Key]
    companies: Sequence[str]
    exposures: Sequence[tuple[Decimal, Decimal]]
    rows: int
    digits: tuple[int, int]
    written: Decimal | None
    warnings: Sequence[Finding]


def load_rows(large: LargeTable, finder: KeyFinder, levels: Mapping[str, Sequence[str]]) -> Loaded:
    """Check and load the rows. Every problem is raised at once, with its first line and a count of the rows like it."""
    head, problems = large.head, Problems()
    columns = [column for column in finder.columns if head.has(column) or len(levels[column]) > 1]
    numbers = [EXPOSURE, *filter(head.has, (FACTOR, PROPOSED_FACTOR))]
    for column in (POLICY, EXPOSURE, *columns):
        if not head.has(column):
            problems.add(*head.header.missing(column).findings)
    problems.raise_any()

    def has_rate(row: DataRow, column: str) -> bool:
        return row.written(column) in levels[column] or bool(Codes(levels[column]).alike(row.written(column)))

    summed = SummedColumns(POLICY, columns, has_rate, [EXPOSURE, *filter(head.has, [WRITTEN])], numbers)
    count = load_rows_that_count(large, summed)
    warnings: list[Finding] = []
    problems.add(*_policy_problems(large))
    amounts = {}
    for column in numbers:
        with problems.gathered():
            amounts[column] = _number(large, column, problems, warnings)
    written = None
    with problems.gathered():
        if head.has(WRITTEN):
            ((written,),) = large.query(f"SELECT sum({large.number(WRITTEN, empty='0')}) FROM rows")
    found = _find_keys(large, finder, columns, problems)
    problems.raise_any()
    if not count:
        raise head.error("expected at least one policy besides the totals", code="empty-table")
    warnings += sum_of_the_rest_warnings(large, f"SELECT line, {amounts[EXPOSURE]} AS amount FROM rows")
    warnings += _several_terms_warnings(large, columns)
    large.pass_on_warnings()
    warnings += [*head.doubts, *finder.warnings(large.file)]

    keys, companies = _number_cells(large, finder, levels, found)
    _create_book(large, columns, amounts)
    totals = large.query(
        "SELECT sum(was), sum(now), count(*), max(greatest(was, now)) FROM book GROUP BY cell ORDER BY cell"
    )
    assert sum(total[2] for total in totals) == count
    largest = max(total[3] for total in totals)
    digits = max(largest.adjusted() + 1, 1), -largest.as_tuple().exponent
    return Loaded(large, keys, companies, [total[:2] for total in totals], count, digits, written, warnings)


def _several_terms_warnings(large: LargeTable, keys: Sequence[str]) -> Iterator[Finding]:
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


def _policy_problems(large: LargeTable) -> list[Finding]:
    """Policy numbers that are missing, or that a spreadsheet has turned into the likes of 1.2E+15."""
    policy = large.text(POLICY)
    mangled = "found a number that a spreadsheet has shortened, so policies would merge: export the column as text"
    return [
        *missing_number_problems(large, "rows", policy, POLICY, "a policy number"),
        *_first(large, POLICY, is_shortened(policy), mangled, "shortened-number"),
    ]


def _number_cells(
    large: LargeTable, finder: KeyFinder, levels: Mapping[str, Sequence[str]], found: Mapping[Key, Key]
) -> tuple[list[Key], list[str]]:
    """The book's keys and companies in order. The table `cells` gives their positions for each key as it is written."""
    order = [{value: at for at, value in enumerate(levels[column])} for column in finder.columns]
    keys = sorted(set(found.values()), key=lambda key: [own.get(v, -1) for own, v in zip(order, key, strict=True)])
    companies, company_of = [""], dict.fromkeys(keys, "")
    if COMPANY in finder.columns:
        company_of = {key: key[finder.columns.index(COMPANY)] for key in keys}
        companies = [company for company in levels[COMPANY] if company in company_of.values()]
    cells = {key: (str(at), str(companies.index(company_of[key]))) for at, key in enumerate(keys)}
    large.put("cells", [(*texts, *cells[key]) for texts, key in found.items()])
    return keys, companies


def _create_book(large: LargeTable, columns: Sequence[str], amounts: Mapping[str, str]) -> None:
    """Replace the table of rows as they were written by the table `book`."""
    policy = large.text(POLICY)
    was, now = _rated_exposures(large, amounts)
    matches = " AND ".join(f"rows.{large.text(c)} = cells.k{at}" for at, c in enumerate(columns)) or "true"
    large.query(
        f"CREATE TABLE book AS SELECT line, {policy} AS policy, k{len(columns) + 1}::SMALLINT AS company, "
        f"k{len(columns)}::INTEGER AS cell, {was} AS was, {now} AS now FROM rows JOIN cells ON {matches}"
    )
    large.query("DROP TABLE rows")


def _first(large: LargeTable, column: str, test: str, problem: str, code: str) -> list[Finding]:
    ((line, count),) = large.query(f"SELECT min(line), count(*) FROM rows WHERE {test}")
    if not count:
        return []
    return [Finding.problem(problem + the_rest(count - 1), code=code, source=large.source(line, column))]


def _number(large: LargeTable, column: str, problems: Problems, warnings: list[Finding]) -> str:
    """SQL for a column's numbers, which are checked against its kind. An empty factor stays empty."""
    text, measure = large.text(column), BOOK.columns[column].measure
    assert measure
    if column == EXPOSURE:
        problems.add(
            *_first(large, column, f"{text} = ''", f"found an empty cell, expected {measure.noun}", "empty-cell")
        )
    if percent := _first(
        large, column, f"contains({text}, '%')", f"found a percentage, expected {measure.noun}", "percent-sign"
    ):
        raise InputError(*percent)
    number = large.number(column, empty="1", most_places=MOST_PLACES)
    impossible, unusual = _outside(large, text, number, measure)
    if impossible:
        line, found, count, _ = impossible
        said = f"{measure.problem(*found)}{the_rest(count - 1)}"
        problems.add(Finding.problem(said, code="impossible-value", source=large.source(line, column)))
    elif unusual:
        line, found, count, total = unusual
        said = f"found {measure.doubt(*found)[:-1]}{the_rest(count - 1)}."
        behind = [large.head.name, column, count, total]
        warnings.append(Finding.warning(said, code="unusual-value", source=large.source(line, column), values=behind))
    if column != EXPOSURE and not impossible:
        return f"CASE WHEN {text} <> '' THEN {number} END"
    return number


def _outside(
    large: LargeTable, text: str, number: str, measure: Measure
) -> list[tuple[int, tuple[str, Decimal], int, Decimal] | None]:
    """The impossible cells and then the unusual ones: the first line and cell of each, their count and their sum."""

    def beyond(span: Span) -> str:
        ends = [f"n {sign} {end!r}" for sign, end in zip("<>", span, strict=True) if isfinite(end)]
        return " OR ".join(ends) or "false"

    parts = [
        f"{value} FILTER ({beyond(span)})"
        for span in (measure.possible, measure.usual)
        for value in ("min(line)", "arg_min(t, line)", "arg_min(n, line)", "count(*)", "sum(n)")
    ]
    (row,) = large.query(f"SELECT {', '.join(parts)} FROM (SELECT line, {text} AS t, {number} AS n FROM rows)")
    return [(line, (cell, n), count, total) if count else None for line, cell, n, count, total in (row[:5], row[5:])]


def _find_keys(large: LargeTable, finder: KeyFinder, columns: Sequence[str], problems: Problems) -> dict[Key, Key]:
    """The key for each combination of cells that the book has."""
    cells = "".join(f", {large.text(column)}" for column in columns)
    grouped = large.query(
        f"SELECT min(line), count(*){cells} FROM rows GROUP BY ALL ORDER BY 1 LIMIT {size_limits.ROWS + 1}"
    )
    found: dict[Key, Key] = {}
    unknown: dict[tuple[str, str], list[int]] = {}
    for line, count, *written in grouped:
        try:
            found[tuple(written)] = finder.find(dict(zip(columns, written, strict=True)))
        except UnknownKeyError as error:
            unknown.setdefault((error.column, error.problem), [line, 0])[1] += count
    for (column, problem), (line, count) in list(unknown.items())[:_MOST_NAMED]:
        problems.add(Finding.problem(problem + the_rest(count - 1), code="no-rate", source=large.source(line, column)))
    if rest := sum(count for _, count in list(unknown.values())[_MOST_NAMED:]):
        text = f"{rest:,} more {'rows have' if rest > 1 else 'row has'} no rate"
        problems.add(Finding.problem(text, code="no-rate", source=Source(large.file, cell="further on")))
    if len(grouped) > size_limits.ROWS:
        text = f"expected at most {size_limits.ROWS:,} different combinations of {', '.join(columns)}"
        problems.add(Finding.problem(text, code="too-large", source=Source(large.file)))
    return found


def _rated_exposures(large: LargeTable, amounts: Mapping[str, str]) -> tuple[str, str]:
    """SQL for exposure × factor, current and proposed, in the narrowest type that holds it exactly."""
    factor = f"coalesce({amounts.get(FACTOR, 'NULL')}, 1)"
    factors = factor, f"coalesce({amounts.get(PROPOSED_FACTOR, 'NULL')}, {factor})"
    ((exposure, *largest),) = large.query(
        f"SELECT max({amounts[EXPOSURE]}), max({factors[0]})::DECIMAL(38, {MOST_PLACES}), "
        f"max({factors[1]})::DECIMAL(38, {MOST_PLACES}) FROM rows"
    )
    own = -exposure.as_tuple().exponent
    theirs = max((large.places[column] for column in amounts if column != EXPOSURE), default=0)
    width = 18 if (exposure * max(largest)).adjusted() + 2 + own + theirs <= 18 else 38
    was, now = (f"{amounts[EXPOSURE]}::DECIMAL({width}, {own}) * {f}::DECIMAL({width}, {theirs})" for f in factors)
    return was, now
