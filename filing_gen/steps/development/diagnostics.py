"""The triangles that show whether claims are paid, closed and reserved as they used to be."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.document import Table, total_row
from filing_gen.figures import ANNUAL_TREND, COUNT, PERCENT, Figure, Format, Scope, average
from filing_gen.methods.development import Triangle, name_triangle, triangle_ages
from filing_gen.methods.trend import exponential_fit

from .exhibits import amounts_table

_FEWEST_FITTED = 3


@dataclass(frozen=True)
class ClaimTriangles:
    """The numbers of claims `reported`, `closed` and still `open`. One that is not known is empty."""

    reported: Triangle
    closed: Triangle
    open: Triangle


@dataclass(frozen=True)
class Diagnostic:
    """A triangle of ratios, with a `summary` of each age: the annual trend of an amount, or else the earlier mean."""

    title: str
    note: str
    triangle: Triangle
    summary: Mapping[int, Figure]
    is_amount: bool

    @property
    def first_age(self) -> int | None:
        """The youngest age that has a summary."""
        return min(self.summary, default=None)

    @property
    def extremes(self) -> list[Figure]:
        """The lowest summary and the highest, or the only one."""
        ranked = sorted(self.summary.values(), key=lambda figure: figure.value)
        return ranked if len(ranked) < 2 else [ranked[0], ranked[-1]]

    def latest(self, age: int) -> Figure:
        """The latest ratio at an age."""
        return list(_column(self.triangle, age).values())[-1]


def claim_triangles(scope: Scope, *, reported: Triangle, closed: Triangle, still_open: Triangle) -> ClaimTriangles:
    """The three triangles, of which any two give the third. Its ids are <kind>.<year>.<age>."""
    if reported and closed and not still_open:
        still_open = name_triangle(scope("open", "open"), _less(reported, closed))
    elif reported and still_open and not closed:
        closed = name_triangle(scope("closed", "closed"), _less(reported, still_open))
    elif closed and still_open and not reported:
        sums = {year: {age: a + b for age, a, b in _pairs(closed, still_open, year)} for year in closed}
        reported = name_triangle(scope("reported", "reported"), sums)
    return ClaimTriangles(reported, closed, still_open)


def diagnose(
    scope: Scope, *, reported: Triangle, paid: Triangle, claims: ClaimTriangles, unit: int
) -> dict[str, Diagnostic]:
    """Each diagnostic that the triangles allow, by the key that starts its ids. The losses' `unit` is in dollars."""
    wanted = {
        "paid_to_reported": ("Paid to reported", "Paid losses over reported losses.", ratios(paid, reported), PERCENT),
        "closure_rate": (
            "Closure rate",
            "Closed claims over reported claims.",
            ratios(claims.closed, claims.reported),
            PERCENT,
        ),
        "average_case": (
            "Average case reserve",
            "Reported losses less paid losses, over open claims, in dollars.",
            ratios(_less(reported, paid), claims.open, unit),
            COUNT,
        ),
        "average_paid": (
            "Average paid",
            "Paid losses over closed claims, in dollars.",
            ratios(paid, claims.closed, unit),
            COUNT,
        ),
    }
    return {
        key: _diagnostic(scope(key, title.lower()), title, note, triangle, format)
        for key, (title, note, triangle, format) in wanted.items()
        if any(triangle.values())
    }


def ratios(top: Triangle, bottom: Triangle, unit: int = 1) -> Triangle:
    """One triangle, times its `unit`, over another, unnamed. A cell that has nothing to divide by is left out."""
    return {
        year: {age: (a if unit == 1 else a * unit) / b for age, a, b in _pairs(top, bottom, year) if b.value}
        for year in top
    }


def _less(whole: Triangle, part: Triangle) -> Triangle:
    return {year: {age: a - b for age, a, b in _pairs(whole, part, year)} for year in whole}


def _pairs(first: Triangle, second: Triangle, year: date) -> Iterator[tuple[int, Figure, Figure]]:
    other = second.get(year, {})
    return ((age, amount, other[age]) for age, amount in first[year].items() if age in other)


def _column(triangle: Triangle, age: int) -> dict[date, Figure]:
    return {year: row[age] for year, row in triangle.items() if age in row}


def _diagnostic(scope: Scope, title: str, note: str, unnamed: Triangle, format: Format) -> Diagnostic:
    triangle, summary, is_amount = name_triangle(scope, unnamed, format), {}, not format.percent
    for age in triangle_ages(triangle):
        column = _column(triangle, age)
        if is_amount and _can_be_fitted(column, list(triangle)):
            trend = exponential_fit(column).annual_change
            summary[age] = scope.put(f"trend.{age}", trend, f"annual trend at {age} months", ANNUAL_TREND)
        elif not is_amount and (earlier := list(column.values())[:-1]):
            summary[age] = scope.put(f"earlier.{age}", average(earlier), f"earlier average at {age} months", format)
    return Diagnostic(title, note, triangle, summary, is_amount)


def _can_be_fitted(column: Mapping[date, Figure], years: list[date]) -> bool:
    """Whether there are enough amounts, all above zero, with no year missing between them."""
    is_unbroken = years.index(max(column)) - years.index(min(column)) == len(column) - 1
    return len(column) >= _FEWEST_FITTED and is_unbroken and all(amount.value > 0 for amount in column.values())


def diagnostic_table(found: Diagnostic) -> Table:
    """The triangle, above the summary of each age."""
    table, notes = amounts_table(found.triangle, found.title), [found.note]
    if not found.summary:
        return Table(table.columns, table.rows, table.title, notes)
    label = "Annual trend" if found.is_amount else "Earlier average"
    notes.append(
        "The trend is that of an exponential fit to the column."
        if found.is_amount
        else "The earlier average is the simple average of the column, without its latest ratio."
    )
    summary = total_row(label, *map(found.summary.get, triangle_ages(found.triangle)))
    return Table(table.columns, [*table.rows, summary], table.title, notes)
