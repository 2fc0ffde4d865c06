"""Tables with a row for each year of experience: reading them, and how far their ratios vary."""

from collections.abc import Callable, Iterable
from datetime import date, timedelta
from functools import cached_property

from filing_gen.figures import COUNT, DOLLARS, Figure, Format, Scope, last_day, weighted_average
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.tables.required import not_negative, row_for
from filing_gen.inputs.values.periods import month_end, month_number, whole_year_end, year_through
from filing_gen.methods.empirical_bayes import squared_deviations
from filing_gen.methods.trend import points_a_year

YEAR_ENDING = "Year ending"


class YearTable:
    """A table whose rows are dated by Year ending.

    With `part_valued`, the day on which its losses are valued, the last row may be of part of a year.
    """

    def __init__(self, table: DataTable, part_valued: date | None = None) -> None:
        self.table, self.part_valued = table, part_valued

    @cached_property
    def rows(self) -> dict[date, DataRow]:
        """Each year's row, earliest first. A second row for a year is refused."""
        rows = self.table.by_date(YEAR_ENDING)
        if not (self.part_valued and rows):
            return rows
        *earlier, last = rows
        year = _latest_year(rows[last], whole_year_end(rows), self.part_valued)
        if year in earlier:
            raise rows[last].error(YEAR_ENDING, f"found {last}, a second row for its year", code="repeated-row")
        return {**{day: rows[day] for day in earlier}, year: rows[last]}

    @cached_property
    def days(self) -> list[date]:
        """The last day of each year, earliest first, however many rows a year has."""
        if self.part_valued:
            return list(self.rows)
        return sorted({row.date(YEAR_ENDING) for row in self.table.rows})

    def has(self, heading: str) -> bool:
        """Whether any year has something in a column."""
        return any(row.has(heading) for row in self.rows.values())

    def latest(self, count: int, *, weights: str) -> list[date]:
        """The last `count` years, which must follow one another. `weights` names the setting that asks for them."""
        days = self.days[-count:]
        if len(days) < count or (count > 1 and points_a_year(days, self.table.file) != 1):
            expected = f"expected {count} consecutive years, one for each of {weights}"
            raise self.table.error(expected, code="missing-year")
        return days

    def refuse_part_years(self) -> None:
        """Refuse a table that is empty, or whose years do not all end in one month."""
        if not self.rows:
            raise self.table.error("expected a row for each year", code="missing-row")
        *earlier, last = self.days
        if len({day.month for day in earlier}) == 1 and last.month != earlier[0].month:
            problem = f"found {last}, expected a whole year that ends as {earlier[-1]} does"
            advice = "If it is the first part of a year, set part_year: true"
            raise self.rows[last].error(YEAR_ENDING, f"{problem}. {advice}", code="years-differ")
        for day, row in self.rows.items():
            if day.month != last.month:
                problem = f"found {day}, expected whole years that end as {last} does"
                raise row.error(YEAR_ENDING, problem, code="years-differ")

    def figures(
        self, scope: Scope, heading: str, format: Format, cell: Callable[[DataRow, str], Figure | int] = DataRow.number
    ) -> dict[date, Figure]:
        """A column, with each `cell` named by its year."""
        return {d: scope.put(str(d.year), cell(row, heading), str(d.year), format) for d, row in self.rows.items()}


def _latest_year(row: DataRow, year_end: date, valued: date) -> date:
    """The year of a last row that may stop early: on its date or, if that is the whole year's, when it is valued."""
    day = row.date(YEAR_ENDING)
    # The first of a month is the close of the month before.
    closed = valued - timedelta(days=1) if valued.day == 1 else valued
    if day.month == year_end.month and 0 < month_number(day) - month_number(closed) < 12:
        day = closed
    year = year_through(day, year_end)
    if day > valued:
        problem = f"found {day}, expected a date no later than evaluation_date, {valued}"
        raise row.error(YEAR_ENDING, problem, code="impossible-date")
    if day != last_day(year) or (year != day and year_end.day < 28):
        expected = f"a part year of whole months, such as one that ends on {month_end(month_number(day))}"
        raise row.error(YEAR_ENDING, f"the year stops on {day}, expected {expected}", code="years-differ")
    return year


def read_years(scope: Scope, table: DataTable, column: str, format: Format) -> dict[date, Figure]:
    """A column of a table that has a row for each Year ending. Ids end in the year."""
    return YearTable(table).figures(scope, column, format)


def calendar_years(table: DataTable, *, gaps: bool = False) -> dict[int, DataRow]:
    """The rows of a table that is kept by Year and not by date, earliest first. None may be missing, unless `gaps`."""
    rows = dict(sorted(table.keyed(lambda row: row.year("Year")).items()))
    for year in () if gaps else range(min(rows), max(rows)):
        row_for(table, rows, year, str(year))
    return rows


def yearly_deviations(
    scope: Scope,
    years: Iterable[tuple[Scope, DataRow]],
    format: Format,
    *,
    volume: tuple[str, str],
    result: tuple[str, str],
) -> Figure:
    """A class's or cell's squared deviations about its own mean, from each year's Loss costs and Losses.

    `volume` and `result` are the id and label of a year's loss costs and of the sum. `format` is that of the ratios.
    """
    volumes, ratios = [], []
    for at, row in years:
        volumes.append(at.put(volume[0], not_negative(row, "Loss costs"), volume[1], DOLLARS))
        losses = at.put("losses", not_negative(row, "Losses"), "losses", DOLLARS)
        ratios.append(at.put("ratio", losses / volumes[-1], "experience ratio", format))
    mean = scope.put("yearly_mean", weighted_average(ratios, volumes), "average of the years' ratios", format)
    return scope.put(result[0], squared_deviations(volumes, ratios, mean), result[1], COUNT)
