"""Amount of insurance trend: written, projected and earned factors for exposure and for premium."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import (
    CHANGE,
    COUNT,
    DATE,
    FACTOR,
    Figure,
    Format,
    Scope,
    constant,
    date_figure,
    sum_product,
)
from filing_gen.inputs import DataTable, InputError
from filing_gen.methods.on_level import earning_factors
from filing_gen.methods.trend import months_between, trend_factor
from filing_gen.steps.trend import prospective_date
from filing_gen.steps.yearly import calendar_years

from ..settings import PropertyFiling
from ..terms import BUILDINGS, CONTENTS, COVERAGES, PARTS, TIME_ELEMENT, coverage_scope, part_scope
from .indices import MONTHS


@dataclass(frozen=True)
class AmountTrend:
    """The trend in amounts of insurance: each year's increase, and its written, projected and earned factors.

    `selected` is the rate that projects.
    """

    file: str
    increases: Mapping[int, Figure]
    written: Mapping[int, Figure]
    projected: Mapping[int, Figure]
    earned: Mapping[int, Figure]
    selected: Figure


@dataclass(frozen=True)
class AmountTrends:
    """The exposure and premium trends.

    Time element has no limit of insurance factors, so its premium trend is its exposure trend.
    """

    exposure: Mapping[str, AmountTrend]
    premium: Mapping[str, Mapping[str, AmountTrend]]
    level_date: Figure
    writing_date: Figure
    months: Figure
    earning: Sequence[Figure]


def read_amount_trends(filing: PropertyFiling, root: Scope, year_ending: date) -> AmountTrends:
    """Exposure trend by part, and premium trend by coverage and part."""
    scope, settings = root("exposure", "Exposure trend"), filing.settings
    table = filing.table("exposure_trend")
    latest = max(calendar_years(table))
    level_date = scope.put("level_date", date_figure(date(latest, 7, 1)), "date of the latest level", DATE)
    writing_date = scope.put("writing_date", prospective_date(settings, "writing"), "average date of writing", DATE)
    months = scope.put("months", months_between(level_date, writing_date), "months of projection", MONTHS)
    if settings.policy_term.value > 12:
        raise InputError(
            "premium trend is earned for at most 12 months",
            code="impossible-value",
            source=settings.policy_term.source,
            key="policy_term",
        )
    covered = scope.put("earned_months", settings.trend.earned_months or year_ending.month, "months of year n", COUNT)
    earning = [
        scope.put(f"earning.{back}", share, f"share earned from {back} years before", Format(5))
        for back, share in zip((2, 1, 0), earning_factors(covered, settings.policy_term), strict=True)
    ]
    exposure = {part: _trend(part_scope(scope, part), table, part, months, earning) for part in PARTS}
    premium = {}
    for key in COVERAGES:
        at, table = coverage_scope(root, key)("premium", "premium trend"), filing.table(f"{key}_premium_trend")
        if max(calendar_years(table)) != latest:
            raise table.error(f"expected {latest} as the latest year, as in exposure_trend", code="unlike-year-ends")
        premium[key] = {p: _trend(part_scope(at, p), table, p, months, earning) for p in (BUILDINGS, CONTENTS)}
        premium[key][TIME_ELEMENT] = exposure[TIME_ELEMENT]
    return AmountTrends(exposure, premium, level_date, writing_date, months, earning)


def _trend(scope: Scope, table: DataTable, part: str, months: Figure, earning: Sequence[Figure]) -> AmountTrend:
    increases = {
        year: scope.put(f"increase.{year}", row.rate(PARTS[part]), f"written increase, {year}", CHANGE)
        for year, row in calendar_years(table).items()
    }
    first, last = min(increases), max(increases)
    # The latest increase is projected, unless the actuary selects another.
    selected = scope.rounded("selected", increases[last], "projected annual change", CHANGE)
    growth = scope.put("projection", trend_factor(selected, months / 12), "projection factor", FACTOR)
    written, projected = {}, {}
    level = constant(1)
    # The first years earn policies written before the table starts, for which its first increase is repeated.
    for year in range(last, first - 3, -1):
        written[year] = scope.rounded(f"written.{year}", level, f"written factor, {year}", FACTOR)
        projected[year] = scope.rounded(
            f"projected.{year}", written[year] * growth, f"projected factor, {year}", FACTOR
        )
        level = written[year] * (1 + increases[max(year, first)])
    earned = {}
    for year in increases:
        mean = sum_product((projected[year - back] for back in (2, 1, 0)), earning)
        earned[year] = scope.rounded(f"earned.{year}", mean, f"earned factor, {year}", FACTOR)
    return AmountTrend(table.file, increases, written, projected, earned, selected)
