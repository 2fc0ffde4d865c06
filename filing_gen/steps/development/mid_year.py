"""Each year's factor to ultimate in a review that is made in mid-year.

A whole year's factor at six months allows for accidents that have not happened, so a part year takes only its share of
that. Where the pattern lacks a year's age, the factor is estimated from the average age of the year's accidents.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from filing_gen.document import Table, day_label
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.figures import COUNT, FACTOR, PERCENT, Figure, Format, Scope, constant, is_part, last_day, months_in
from filing_gen.inputs import InputError
from filing_gen.methods.development import Triangle
from filing_gen.methods.part_year import factor_before, factor_between, share_of_year

from ..settings import IN_SETTINGS
from .chain_ladder import Developed

_MONTHS = Format(1)
_STILL_EMERGING = Decimal("1.1")


@dataclass(frozen=True)
class Later:
    """The months from the end of a part year to its valuation: their `share` of the year, and their own `factor`."""

    share: Figure
    factor: Figure
    is_estimate: bool


@dataclass(frozen=True)
class Part:
    """A part year's `factor`: the whole year's factor at its `age`, times the part's `share` of the year.

    If it is valued after it stops, what has emerged of the `later` months is first taken out of the whole year's.
    """

    year: date
    age: int
    whole: Figure
    trend: Figure | None
    share: Figure
    later: Later | None
    factor: Figure


@dataclass(frozen=True)
class Point:
    """A factor to ultimate for accidents that are so many months old, on average."""

    age: Figure
    factor: Figure


@dataclass(frozen=True)
class Estimated:
    """A year's `own` factor at an `age` that the pattern lacks, from the points on either side of it.

    Before the pattern's first age there is no `younger` one.
    """

    age: Figure
    own: Point
    younger: Point | None
    older: Point


@dataclass(frozen=True)
class MidYear:
    """The factors that are not simply the pattern's: that of a `part` year, and those that are `estimated`."""

    part: Part | None = None
    estimated: Mapping[date, Estimated] = field(default_factory=dict)

    @property
    def factors(self) -> dict[date, Figure]:
        """All of them, by year."""
        found = {year: each.own.factor for year, each in self.estimated.items()}
        return found | {self.part.year: self.part.factor} if self.part else found

    @property
    def share(self) -> Figure | None:
        """The part year's share of its year, if its factor rests on that."""
        return self.part.share if self.part else None

    @property
    def is_off_cycle(self) -> bool:
        """Whether whole years are valued in another month than the diagonals that give the link ratios."""
        return any(not is_part(year) for year in self.estimated)

    @property
    def is_extrapolated(self) -> bool:
        """Whether a year is younger than any age of the pattern."""
        return any(each.younger is None for each in self.estimated.values())


def mid_year_factors(
    scope: Scope,
    pattern: Developed,
    ages: Mapping[date, int],
    *,
    trend: Figure | None,
    policy_years: bool,
    share: Figure | None = None,
) -> MidYear:
    """The factors of the years, at their `ages`, that the pattern does not give outright.

    `trend` is the annual change in what is developed. The part's `share` of its year is given where another triangle
    of the same losses has found it. Ids start with part_, later_ and estimated.<year>.
    """
    part, estimated = None, {}
    for year, age in ages.items():
        whole, months = pattern.factor_from(age), months_in(year)
        if whole and is_part(year) and (age <= months or _has_later(pattern, age, months, policy_years=policy_years)):
            part = _part(scope, pattern, year, age, trend=trend, share=share)
        elif (is_part(year) or not whole) and age >= months:
            at = scope(f"estimated.{year.year}", f"year ending {last_day(year):%m/%d/%Y}")
            estimated[year] = _estimate(at, pattern, year, age, trend=trend, policy_years=policy_years)
    return MidYear(part, estimated)


def _has_later(pattern: Developed, age: int, months: int, *, policy_years: bool) -> bool:
    """Whether the pattern can say how much of a year's amount at an age comes from the months after its part."""
    if age > 12 or age not in pattern.to_ultimate:
        return False
    is_emerging = pattern.to_ultimate[age].value * age / 12 > _STILL_EMERGING
    return age - months in pattern.to_ultimate or (is_emerging and not policy_years)


def _part(
    scope: Scope, pattern: Developed, year: date, age: int, *, trend: Figure | None, share: Figure | None
) -> Part:
    whole, months = pattern.to_ultimate[min(age, pattern.last_age)], months_in(year)
    share = share or scope.put("part_share", share_of_year(months, trend), "part year's share of its year", PERCENT)
    factor, later = whole * share, None
    if age > months:
        # The months since the part stopped have emerged as the first months of any year do.
        since, so_far = age - months, share_of_year(age, trend)
        if known := pattern.to_ultimate.get(since):
            own = known * share_of_year(since, trend)
        else:
            own = factor_before(whole * so_far, constant(since) / age)
        later = Later(
            scope.put("later_share", so_far - share, "share of the year from the part's end to the valuation", PERCENT),
            scope.rounded("later_factor", own, "factor to ultimate of the months after the part", FACTOR),
            is_estimate=not known,
        )
        factor = share / (1 / whole - later.share / later.factor)
    factor = scope.rounded("part_factor", factor, "factor to ultimate of the part year", FACTOR)
    return Part(year, age, whole, trend, share, later, factor)


def _average_age(age: int, months: int) -> Decimal:
    """How old the accidents of a period of so many months are, on average, at an age of the period."""
    return age - Decimal(min(age, months)) / 2


def _estimate(
    at: Scope, pattern: Developed, year: date, age: int, *, trend: Figure | None, policy_years: bool
) -> Estimated:
    def point(key: str, known: int) -> Point:
        factor = pattern.to_ultimate[known]
        factor = factor * share_of_year(known, trend) if known < 12 else factor
        return Point(
            at.put(f"{key}_age", constant(_average_age(known, 12)), f"{key} average age", _MONTHS),
            at.rounded(f"{key}_factor", factor, f"factor at the {key} age", FACTOR),
        )

    own = at.put("average_age", constant(_average_age(age, months_in(year))), "average age of its accidents", _MONTHS)
    before = [known for known in pattern.to_ultimate if _average_age(known, 12) < own.value]
    after = [known for known in pattern.to_ultimate if known not in before]
    younger, older = point("younger", max(before)) if before else None, point("older", min(after or [pattern.last_age]))
    if not after or own.value == older.age.value:
        younger, factor = younger or older, older.factor
    elif younger:
        factor = factor_between(younger.factor, older.factor, (own - younger.age) / (older.age - younger.age))
        if policy_years and is_part(year):
            at.warn(
                f"the factor of the policies written through {last_day(year)} is interpolated between {younger.factor} "
                f"and {older.factor}, which is rough while they are still being earned. Give a quarterly triangle, or "
                "the column Development factor.",
                code="rough-factor",
                key=f"{at.prefix}factor",
                values=[year, age, factor],
            )
    else:
        _judge_extrapolation(at, pattern, year, age, can_estimate=older.factor.value >= 1 and not policy_years)
        factor = factor_before(older.factor, own / older.age)
    factor = at.rounded("factor", factor, "estimated factor to ultimate", FACTOR)
    return Estimated(at.put("age", age, "age in months", COUNT), Point(own, factor), younger, older)


def _judge_extrapolation(at: Scope, pattern: Developed, year: date, age: int, *, can_estimate: bool) -> None:
    first = min(pattern.to_ultimate)
    text = f"the year through {last_day(year)} is {age} months old, but development is known only from {first} months"
    advice = "Value every diagonal in the same month, or give the column Development factor"
    if not can_estimate:
        raise InputError(f"{text}. {advice}", code="unknown-age", source=IN_SETTINGS)
    at.warn(
        f"{text}, so its factor is extrapolated. {advice}.",
        code="extrapolated-factor",
        key=f"{at.prefix}factor",
        values=[year, age, first],
    )


def apart_table(amounts: Triangle, title: str) -> Table:
    """The amounts that give no link ratio, each with its age."""
    rows: Rows = [[day_label(year), str(age), amount] for year, row in amounts.items() for age, amount in row.items()]
    note = "These are at other ages than the triangle's, or are of part of a year, and so give no link ratio."
    return Table(["Year ending", "Age in months", "Amount"], rows, title, [note], stub=2)


def mid_year_tables(found: MidYear) -> list[Table]:
    """The working of the part year's factor, and of those that are estimated."""
    tables = []
    if part := found.part:
        table, months = Columns([part.year]), months_in(part.year)
        table.add("whole", f"Whole year's factor at {part.age} months", part.whole)
        table.add("trend", "Annual trend", part.trend)
        note = f"{months} ÷ 12"
        if part.trend:
            note += f", less {(12 - months) / 2:g} months of trend from the middle of the part to the year's"
        table.add("share", "Part's share of the year", part.share, note="" if part.share.calculated else f"{note}.")
        if later := part.later:
            since = (f"The {part.age - months} months after the part",)
            table.add("later_share", "Share of the year", later.share, under=since)
            how = "extrapolated by the average age of the accidents" if later.is_estimate else "from the pattern"
            note = f"That of the first {part.age - months} months of a year at their end, {how}."
            table.add("later_factor", "Factor to ultimate", later.factor, under=since, note=note)
        table.add("factor", "Factor to ultimate of the part", part.factor, formula=True)
        tables.append(table.table("Development of the part year"))
    return [*tables, _estimated_table(found)] if found.estimated else tables


def _estimated_table(found: MidYear) -> Table:
    table, each = Columns(found.estimated), found.estimated.items()
    table.add("age", "Age in months", {year: own.age for year, own in each})
    table.add("average", "Average age of its accidents", {year: own.own.age for year, own in each})
    sides = {
        "Younger point": {year: own.younger for year, own in each if own.younger},
        "Older point": {year: own.older for year, own in each},
    }
    for side, points in sides.items():
        table.add(f"{side} age", "Average age", {year: point.age for year, point in points.items()}, under=(side,))
        table.add(f"{side} factor", "Factor", {year: point.factor for year, point in points.items()}, under=(side,))
    note = (
        "The share yet to emerge, 1 − 1 ÷ factor, is interpolated between the points: exponentially, or in a straight "
        "line where one of them has none."
    )
    start = " Before the first point it is extrapolated, from 100% at the accident." if found.is_extrapolated else ""
    table.add("factor", "Factor to ultimate", {year: own.own.factor for year, own in each}, note=note + start)
    points_note = (
        "The points are the pattern's. One under 12 months is for only the accidents that have happened by then."
    )
    return table.table("Factors at the ages of the experience", [points_note])
