"""The last review's ultimate losses beside this one's, and what has emerged since beside what was expected to."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Format, Scope, add_months, constant, is_part, total
from filing_gen.inputs import DataTable, TableSpec, columns
from filing_gen.inputs.schema import AMOUNT, DATE, optional
from filing_gen.inputs.values.periods import month_number
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.development import Triangle
from filing_gen.methods.part_year import factor_between
from filing_gen.methods.ultimates import Emerged

from ..yearly import YearTable

LIMIT = "Large loss limit"
LAST_ULTIMATES = TableSpec(
    "last_ultimates",
    "The last review's ultimate losses, and its losses to date and their factors, as init --roll-forward writes them",
    {
        "Year ending": DATE,
        "Ultimate losses": AMOUNT,
        "Losses": optional(AMOUNT),
        "Development factor": optional(columns.DEVELOPMENT),
        "Evaluation date": optional(DATE),
        LIMIT: optional(AMOUNT),
    },
    when="to show how ultimate losses have moved since",
)
_DIFFERENCE = Format(currency=True, signed=True)
Factors = Mapping[int, Figure]
"""Factors to ultimate by age in months."""


@dataclass(frozen=True)
class Column:
    """An amount for each year, and their total."""

    years: ByYear
    total: Figure


@dataclass(frozen=True)
class Emergence:
    """The `actual` growth of losses between the reviews, against the `expected`.

    The factors to ultimate, at each year's age then and now, are the last review's, except for the years `on_own`.
    """

    before: Column
    after: Column
    factors_then: ByYear
    factors_now: ByYear
    on_own: list[date]
    expected: Column
    actual: Column
    difference: Column


@dataclass(frozen=True)
class LastReview:
    """The ultimate losses of the years that both reviews have. The last review's were `valued` on that day.

    `other_limits` says in words how the two capped their claims, if they did so differently.
    """

    valued: date
    basis: str
    last: Column
    this: Column
    difference: Column
    change: Column
    emergence: Emergence | None
    other_limits: str = ""


def age_on(valued: date, year: date) -> int:
    """A year's age in months. The first of a month is the close of the month before."""
    return month_number(valued + timedelta(days=1)) - month_number(year) + 11


def compare_with_last_review(
    scope: Scope,
    table: DataTable,
    *,
    emerged: Emerged,
    ultimates: ByYear,
    valued: Figure,
    triangle: Triangle,
    pattern: Factors,
    limit: Decimal,
) -> LastReview | None:
    """The comparison, or None with a warning if the reviews have no year in common.

    This review's `triangle` and `pattern` stand in for the losses and factors that the table lacks. Ids are
    change.<year> and change.total, and likewise last, this, difference, expected, actual and unexpected. `limit` is
    this review's cap on a claim, or zero for none.
    """
    given, then = YearTable(table), _valued(table, valued)
    last = given.figures(scope("last", "ultimate losses"), "Ultimate losses", DOLLARS)
    losses = _if_given(scope("before", "losses to date"), given, "Losses", DOLLARS)
    factors = _if_given(scope("factor", "development factor"), given, "Development factor", FACTOR)
    years = [year for year in ultimates if year in last and not is_part(year) and age_on(then, year) >= 12]
    if not any(last[year].value for year in years):
        text = "it has no ultimate losses for a whole year of this review, so nothing is compared."
        scope.warn(text, code="no-year-in-common", source=table.source, values=[list(last)])
        return None
    old = _totaled(scope, "last", {year: last[year] for year in years}, "ultimate losses")
    new = _named(scope, "this", {year: ultimates[year] for year in years}, "this review's ultimate losses")
    difference = _less(scope, "difference", new, old, "change in ultimate losses")
    changes = {year: new.years[year] / last[year] - 1 for year in years if last[year].value}
    change = Column(
        name_years(scope, "change", changes, "change", CHANGE),
        scope.rounded("change.total", new.total / old.total - 1, "change in all", CHANGE),
    )
    if other_limits := _other_limits(scope, table, limit):
        return LastReview(then, emerged.basis, old, new, difference, change, None, other_limits)
    cells = {year: losses.get(year) or triangle.get(year, {}).get(age_on(then, year)) for year in years}
    before = {year: amount for year, amount in cells.items() if amount}
    emergence = None
    if len(before) == len(years) and age_on(then, years[0]) < age_on(valued.day, years[0]):
        patterns = _by_age(factors, then), {**pattern, **_by_age(emerged.factors, valued.day)}
        emergence = _emergence(scope, old, before, emerged, days=(then, valued.day), patterns=patterns)
    return LastReview(then, emerged.basis, old, new, difference, change, emergence)


def _other_limits(scope: Scope, table: DataTable, now: Decimal) -> str:
    """A sentence on the two reviews' caps on a claim, with a warning; empty unless they are known to differ."""
    then = next((row.number(LIMIT).value for row in table.rows if row.has(LIMIT)), now)
    if then == now:
        return ""
    last, this = (f"up to ${limit:,.0f}" if limit else "in full" for limit in (then, now))
    text = f"The last review counted each claim {last}, and this one counts it {this}, so they are not like for like."
    scope.warn(
        f"{text} No emergence is shown. To compare them, restate last_ultimates at this review's limit.",
        code="limit-changed",
        about=table.source,
        values=[then, now],
    )
    return text


def _if_given(scope: Scope, table: YearTable, heading: str, format: Format) -> ByYear:
    return table.figures(scope, heading, format) if table.has(heading) else {}


def _by_age(factors: ByYear, valued: date) -> dict[int, Figure]:
    """The factors of the whole years, by their ages."""
    whole = {year: factor for year, factor in factors.items() if not is_part(year)}
    return {age_on(valued, year): factor for year, factor in whole.items() if age_on(valued, year) >= 12}


def _valued(table: DataTable, now: Figure) -> date:
    """The last review's evaluation date, which is a year before this one's unless the table gives it."""
    days = {row.date("Evaluation date") for row in table.rows if row.has("Evaluation date")}
    if len(days) > 1 or max(days, default=now.day) > now.day:
        found = ", ".join(map(str, sorted(days)))
        raise table.error(
            f"found the evaluation date {found}, expected one that is not after this filing's, {now.day}",
            code="dates-out-of-order",
        )
    return days.pop() if days else (add_months(now + 1, -12) - 1).day


def _emergence(
    scope: Scope,
    ultimates: Column,
    losses: ByYear,
    emerged: Emerged,
    *,
    days: tuple[date, date],
    patterns: tuple[Factors, Factors],
) -> Emergence | None:
    """The emergence between two `days`, by the first of the `patterns` that has a year's ages; None if neither has."""
    first, second, on_own = {}, {}, []
    for year in losses:
        ages = [age_on(day, year) for day in days]
        known = [factors for factors in patterns if factors and min(factors) <= ages[0] and ages[1] <= max(factors)]
        if not known:
            return None
        first[year], second[year] = (_factor_at(known[0], age) for age in ages)
        if known[0] is not patterns[0]:
            on_own.append(year)
    # A given factor is printed with all of its places, so the others take as many.
    formats = (FACTOR.showing_all_of(factor.value) for factor in patterns[0].values())
    format = max([FACTOR, *formats], key=lambda each: each.decimals)
    then = name_years(scope, "factor_then", first, "factor at the age then", format)
    now = name_years(scope, "factor_now", second, "factor at the age now", format)
    before = _named(scope, "then", losses, "losses then")
    after = _totaled(scope, "after", {year: emerged.amounts[year] for year in losses}, "losses now")
    amounts = {
        year: (ultimates.years[year] - amount) * (then[year] / now[year] - 1) / (then[year] - 1)
        if then[year].value != 1
        else constant(0)
        for year, amount in losses.items()
    }
    expected = _named(scope, "expected", amounts, "expected emergence")
    actual = _less(scope, "actual", after, before, "actual emergence", DOLLARS)
    difference = _less(scope, "unexpected", actual, expected, "actual less expected emergence")
    return Emergence(before, after, then, now, on_own, expected, actual, difference)


def _factor_at(factors: Factors, age: int) -> Figure:
    if age in factors:
        return factors[age]
    younger, older = max(known for known in factors if known < age), min(known for known in factors if known > age)
    return factor_between(factors[younger], factors[older], constant(age - younger) / (older - younger))


def _totaled(scope: Scope, key: str, amounts: ByYear, label: str, format: Format = DOLLARS) -> Column:
    return Column(amounts, scope.put(f"{key}.total", total(amounts.values()), f"{label}, total", format))


def _named(scope: Scope, key: str, amounts: ByYear, label: str, format: Format = DOLLARS) -> Column:
    return _totaled(scope, key, name_years(scope, key, amounts, label, format), label, format)


def _less(scope: Scope, key: str, first: Column, second: Column, label: str, format: Format = _DIFFERENCE) -> Column:
    return _named(scope, key, {year: first.years[year] - second.years[year] for year in first.years}, label, format)


def last_review_tables(found: LastReview) -> list[Table]:
    """The two reviews' ultimate losses, and then the emergence."""
    table = Columns(found.last.years)
    _add(table, "last", "Last review", found.last, note=f"With losses valued on {found.valued:%m/%d/%Y}.")
    _add(table, "this", "This review", found.this)
    _add(table, "difference", "Difference", found.difference, formula=True)
    _add(table, "change", "Change", found.change, formula=True)
    tables = [table.table("Ultimate losses", [found.other_limits])]
    if not (emergence := found.emergence):
        return tables
    table, losses = Columns(found.last.years, above=table), f"{found.basis.capitalize()} losses"
    own = ", ".join(str(year.year) for year in emergence.on_own)
    whose = f"The last review's factors, but this review's for {own}" if own else "The last review's factors"
    if len(emergence.on_own) == len(found.last.years):
        whose = "This review's factors"
    _add(table, "before", f"{losses} then", emergence.before)
    _add(table, "after", f"{losses} now", emergence.after)
    table.add("then", "Factor at the age then", emergence.factors_then)
    table.add("now", "Factor at the age now", emergence.factors_now)
    _add(table, "actual", "Actual emergence", emergence.actual, formula=True)
    _add(table, "expected", "Expected emergence", emergence.expected)
    _add(table, "unexpected", "Actual less expected", emergence.difference, formula=True)
    before, then, now, expected = (table.numbers[key] for key in ("before", "then", "now", "expected"))
    notes = [
        f"{then} and {now} {whose}. They are interpolated to any age that they lack.",
        f"{expected} = [(1) − {before}] × [{then} ÷ {now} − 1] ÷ [{then} − 1], or nothing where {then} is 1.",
    ]
    return [*tables, table.table("Actual and expected emergence", notes)]


def _add(table: Columns, key: str, label: str, column: Column, *, formula: bool = False, note: str = "") -> None:
    table.add(key, label, column.years, total=column.total, formula=formula, note=note)
