"""An expected loss ratio that is derived from the filing's own experience.

It is measured on chosen years' ultimate losses, or by the Cape Cod method, at the level of the latest year that is
measured. It is then moved to each year's own level of losses and of rates.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from filing_gen.figures import ANNUAL_TREND, DOLLARS, FACTOR, Figure, Scope, average, total, years_between
from filing_gen.inputs import InputError
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.trend import combined_change, trend_factor
from filing_gen.methods.ultimates import Emerged, Experience

from ..settings import IN_SETTINGS, missing_setting
from ..trend.factors import AnnualTrend
from .ultimate_settings import ExpectedFrom

_BASE_RATIOS = "base_loss_ratios"


@dataclass(frozen=True)
class YearLevels:
    """What makes one year's loss ratio differ from another's. `rates` and `others` are empty where nothing does.

    - `dates`: the average dates of accident, between which the ratio's own trend runs.
    - `rates`: the average rate levels.
    - `others`: the factors that take each loss ratio to the level of the new rates, for everything else.
    """

    dates: ByYear
    rates: ByYear
    others: ByYear


@dataclass(frozen=True)
class Relative:
    """Each year's level against the base `year`'s. A factor that does not apply is empty."""

    year: date
    annual: AnnualTrend | None
    spans: ByYear
    trends: ByYear
    others: ByYear
    rates: ByYear

    def losses_at_base(self, losses: Figure, year: date) -> Figure:
        """A year's losses at the base year's level."""
        for factors in filter(None, (self.trends, self.others)):
            losses /= factors[year]
        return losses

    def premium_at_base(self, premium: Figure, year: date) -> Figure:
        """A year's premium at the base year's rates."""
        return premium / self.rates[year] if self.rates else premium

    def ratio_in(self, ratio: Figure, year: date) -> Figure:
        """The base year's loss ratio at another year's level."""
        for factors in filter(None, (self.trends, self.others)):
            ratio *= factors[year]
        return ratio / self.rates[year] if self.rates else ratio


@dataclass(frozen=True)
class Measurement:
    """One measure of the `ratio`, on losses whose `basis` is ultimate, reported or paid.

    Losses that are not ultimate have `factors`, and are set against the part of the premium that they have used up.
    """

    basis: str
    losses: ByYear
    factors: ByYear
    leveled_losses: ByYear
    leveled_premium: ByYear
    total_losses: Figure
    total_premium: Figure
    ratios: ByYear
    ratio: Figure


@dataclass(frozen=True)
class DerivedRatio:
    """The `base` ratio from its `measurements`, and the expected `ratios` that it gives for every year."""

    settings: ExpectedFrom
    relative: Relative
    measurements: Sequence[Measurement]
    base: Figure
    ratios: ByYear

    @property
    def years(self) -> list[int]:
        """The years that are measured."""
        return [year.year for year in self.measurements[0].losses]


def ratio_from_ultimates(
    scope: Scope, settings: ExpectedFrom, experience: Experience, levels: YearLevels, ultimates: ByYear
) -> DerivedRatio:
    """The ratio of the base years' `ultimates`. Ids are base and ratio.<year>, and the steps to them."""
    relative = _relative(scope, settings, levels, max(ultimates))
    found = _measure(scope("ultimate"), experience, relative, Emerged("ultimate", ultimates, {}))
    mean = average(found.ratios.values()) if settings.average == "simple" else found.total_losses / found.total_premium
    base = _name_base(scope, mean, experience, relative)
    return _derived(scope, settings, experience, relative, [replace(found, ratio=base)], base=base)


def ratio_by_cape_cod(
    scope: Scope, settings: ExpectedFrom, experience: Experience, levels: YearLevels, losses: Mapping[str, Emerged]
) -> DerivedRatio:
    """The Cape Cod ratio of each kind of `losses` that the settings name, and their average. Ids are as above."""
    every = list(experience.base)
    years = [year for year in every if year.year in settings.years]
    years = years or [year for year in every if year.year not in experience.leave_out] or every
    relative, found = _relative(scope, settings, levels, years[-1]), []
    for basis in dict.fromkeys(settings.cape_cod):
        if basis not in losses:
            text = f"found {basis}, but development.losses says that the losses are paid"
            raise InputError(
                text, code="conflicting-settings", source=IN_SETTINGS, key="development.expected_from.cape_cod"
            )
        at, emerged = scope(basis, basis), losses[basis]
        own = _measure(at, experience, relative, replace(emerged, amounts={y: emerged.amounts[y] for y in years}))
        ratio = at.rounded("ratio", own.ratio, "Cape Cod ratio", experience.format, kind=_BASE_RATIOS)
        found.append(replace(own, ratio=ratio))
    if len(found) == 1:
        mean = found[0].ratio
    elif settings.average == "simple":
        mean = average(each.ratio for each in found)
    else:
        mean = total(each.total_losses for each in found) / total(each.total_premium for each in found)
    return _derived(scope, settings, experience, relative, found, base=_name_base(scope, mean, experience, relative))


def _name_base(scope: Scope, ratio: Figure, experience: Experience, relative: Relative) -> Figure:
    label = f"ratio at the level of {relative.year.year}"
    return scope.rounded("base", ratio, label, experience.format, kind=_BASE_RATIOS)


def _derived(
    scope: Scope,
    settings: ExpectedFrom,
    experience: Experience,
    relative: Relative,
    measurements: Sequence[Measurement],
    *,
    base: Figure,
) -> DerivedRatio:
    moved = {year: relative.ratio_in(base, year) for year in experience.base}
    ratios = name_years(scope, "ratio", moved, "ratio", experience.format, kind="loss_ratios")
    return DerivedRatio(settings, relative, measurements, base, ratios)


def _relative(scope: Scope, settings: ExpectedFrom, levels: YearLevels, base: date) -> Relative:
    annual, against = _own_trend(scope, settings), f"against {base.year}"
    spans: ByYear = {}
    trends: ByYear = {}
    if annual:
        spans = {year: years_between(levels.dates[base], day) for year, day in levels.dates.items()}
        spans = name_years(scope, "years", spans, f"years from {base.year}", FACTOR, kind="trend_years")
        trends = {year: trend_factor(annual.rate, span) for year, span in spans.items()}
        trends = name_years(scope, "trend", trends, f"trend factor {against}", FACTOR)
    others = {year: levels.others[base] / factor for year, factor in levels.others.items()}
    others = name_years(scope, "level", others, f"loss ratio level {against}", FACTOR)
    rates = {year: level / levels.rates[base] for year, level in levels.rates.items()}
    rates = name_years(scope, "rate_level", rates, f"rate level {against}", FACTOR)
    return Relative(base, annual, spans, trends, others, rates)


def _own_trend(scope: Scope, settings: ExpectedFrom) -> AnnualTrend | None:
    if settings.trend:
        return AnnualTrend(scope.put("trend_rate", settings.trend, "annual trend", ANNUAL_TREND))
    if not settings.has_trend:
        return None
    if not (settings.frequency and settings.severity):
        missing = "severity" if settings.frequency else "frequency"
        raise missing_setting(f"development.expected_from.{missing} is missing: give it, even if 0%")
    frequency = scope.put("frequency_rate", settings.frequency, "annual trend of frequency", ANNUAL_TREND)
    severity = scope.put("severity_rate", settings.severity, "annual trend of severity", ANNUAL_TREND)
    both = combined_change(frequency, severity)
    rate = scope.rounded("trend_rate", both, "annual trend", ANNUAL_TREND, kind="trend_rates")
    return AnnualTrend(rate, frequency, severity)


def _measure(scope: Scope, experience: Experience, relative: Relative, emerged: Emerged) -> Measurement:
    """The losses and the premium at the base year's level. The ratio of their totals is left unnamed."""
    factors = {year: emerged.factors[year] for year in emerged.amounts if emerged.factors}
    losses = {year: relative.losses_at_base(amount, year) for year, amount in emerged.amounts.items()}
    premium = {year: relative.premium_at_base(experience.base[year], year) for year in losses}
    premium |= {year: premium[year] / factor for year, factor in factors.items()}
    level, format = f"at the level of {relative.year.year}", experience.base[relative.year].format or DOLLARS
    losses = name_years(scope, "losses", losses, f"losses {level}", DOLLARS)
    premium = name_years(scope, "volume", premium, f"{'used up' if factors else 'volume'} {level}", format)
    ratios = {year: amount / premium[year] for year, amount in losses.items()}
    ratios = name_years(scope, "ratio", ratios, f"ratio {level}", experience.format, kind=_BASE_RATIOS)
    all_losses = scope.put("total_losses", total(losses.values()), f"total losses {level}", DOLLARS)
    all_premium = scope.put("total_volume", total(premium.values()), f"total volume {level}", format)
    return Measurement(
        basis=emerged.basis,
        losses=emerged.amounts,
        factors=factors,
        leveled_losses=losses,
        leveled_premium=premium,
        total_losses=all_losses,
        total_premium=all_premium,
        ratios=ratios,
        ratio=all_losses / all_premium,
    )
