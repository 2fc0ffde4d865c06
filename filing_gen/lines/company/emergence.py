"""What has emerged of each year's losses or claims, and the development that takes it to ultimate."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import DOLLARS, FACTOR, Figure, Format, Scope, Source, is_part, last_day, months_in
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.periods import month_number
from filing_gen.methods.by_year import ByYear
from filing_gen.methods.development import Triangle, age_of
from filing_gen.methods.ultimates import Emerged
from filing_gen.steps.countrywide.weighing import develop_with
from filing_gen.steps.development import Developed, DevelopmentSettings, develop, select_links
from filing_gen.steps.development.given_ratios import no_link_ratios, read_link_ratios
from filing_gen.steps.development.mid_year import MidYear, mid_year_factors
from filing_gen.steps.development.periods import emerged_by_period, has_periods
from filing_gen.steps.settings import IN_SETTINGS

from .loss_part import LossPart
from .reading import Tables, Years
from .settings import CompanySettings


@dataclass(frozen=True)
class ToDate(Emerged):
    """What has emerged, with the working of any factors that a review in mid-year needs."""

    mid_year: MidYear = field(default_factory=MidYear)


def find_pattern(
    at: Scope, tables: Tables, settings: DevelopmentSettings, *, is_paid: bool, has_losses: bool, has_factors: bool
) -> Developed:
    """The development from a triangle, or else from a table of link ratios, or else from selected links alone."""
    name, column = ("paid_triangle", "Paid losses") if is_paid else ("loss_triangle", "Losses")
    triangle, wider = tables.own(name), tables.wider
    if wider and wider.settings.gives_development and (triangle or has_losses):
        return develop_with(at, wider, name, triangle, settings)
    if triangle:
        return develop(at, triangle, settings)
    ratios = tables.own("paid_link_ratios" if is_paid else "link_ratios")
    if not (ratios or settings.links or has_factors):
        tables.needed(name)
    if not has_losses:
        raise InputError(
            f"the column '{column}' is missing, and there is no triangle to give them",
            code="missing-column",
            source=Source(f"{tables.prefix}experience"),
        )
    return select_links(at, read_link_ratios(at, ratios, settings) if ratios else no_link_ratios(settings), settings)


def develop_paid(
    scope: Scope, part: LossPart, years: Years, *, is_whole_diagonal: bool, trend: Figure | None, share: Figure | None
) -> tuple[Developed | None, ToDate]:
    """The development of paid losses, unless their factors are given, and the paid losses.

    `is_whole_diagonal` is said of the losses counted, and `share` is their part year's share of its year.
    """
    tables, settings = part.tables, part.development
    if settings.losses == "paid":
        raise InputError(
            "development.losses is paid, so name the methods without paid- before them",
            code="conflicting-settings",
            source=IN_SETTINGS,
        )
    given, factors = part.column("Paid losses", DOLLARS, DataRow.number), part.column("Paid development factor", FACTOR)
    if not (given or is_whole_diagonal):
        raise years.table.error(
            "a paid method needs the column 'Paid losses', on the same basis as the losses counted",
            code="missing-column",
        )
    if given and factors:
        return None, ToDate("paid", given, factors)
    at, review = scope("paid_development", "paid development"), tables.filing.settings
    own = settings.for_other(settings.paid)
    pattern = find_pattern(at, tables, own, is_paid=True, has_losses=bool(given), has_factors=bool(factors))
    at = scope("paid", "paid losses")
    return pattern, emerged_to_date(
        at, pattern, "paid", years.days, given=given, review=review, factors=factors, trend=trend, share=share
    )


def emerged_to_date(
    at: Scope,
    pattern: Developed,
    basis: str,
    years: list[date],
    *,
    given: ByYear,
    review: CompanySettings,
    factors: ByYear | None = None,
    trend: Figure | None = None,
    share: Figure | None = None,
    format: Format = DOLLARS,
) -> ToDate:
    """Each year's amount to date and its factor to ultimate, where they are not `given` or among the `factors`.

    The age of a given amount follows from the evaluation date. The annual `trend` sets a part year's share of its year,
    unless that `share` is known already.
    """
    if has_periods(pattern):
        added = emerged_by_period(at, pattern, basis, years, given=given, format=format)
        return ToDate(basis, added.amounts, factors) if factors else ToDate(**vars(added))
    amounts, found, triangle = dict(given), dict(factors or {}), pattern.amounts
    if given:
        month = month_number(review.evaluation_date.day + timedelta(days=1))
        ages = {year: month - month_number(year) + 11 for year in years}
    else:
        ages = {year: age_of(triangle, year) for year in years}
        _refuse_later_accidents(triangle, years[-1], ages[years[-1]])
    mid_year = MidYear()
    if review.part_year and not factors:
        mid_year = mid_year_factors(at, pattern, ages, trend=trend, policy_years=review.years == "policy", share=share)
    for year, age in ages.items():
        if not given:
            amounts[year] = at.put(f"latest.{year.year}", triangle[year][age], f"to date, {year.year}", format)
        if year not in found:
            if (factor := mid_year.factors.get(year) or pattern.factor_from(age)) is None:
                raise InputError(
                    f"at evaluation_date the year ending {year} is {age} months old, but development is "
                    f"known only from {', '.join(map(str, pattern.to_ultimate))} months",
                    code="unknown-age",
                    source=IN_SETTINGS,
                )
            found[year] = at.rounded(f"development.{year.year}", factor, f"development factor, {year.year}", FACTOR)
            warn_if_unusual(at, found[year], measures.TO_ULTIMATE)
    return ToDate(basis, amounts, found, mid_year=mid_year)


def _refuse_later_accidents(triangle: Triangle, year: date, age: int) -> None:
    """Refuse to take a part year's amount from a row that runs on after the part has stopped."""
    (row,) = (end for end in triangle if end == year)
    if is_part(year) and age > months_in(year) and last_day(row) != last_day(year):
        raise InputError(
            f"the amount of {year.year} at {age} months takes in more than the {months_in(year)} months of the "
            f"experience. Give the part's own amount there or, if this is it, label its row {last_day(year)}",
            code="years-differ",
            source=triangle[year][age].source,
        )
