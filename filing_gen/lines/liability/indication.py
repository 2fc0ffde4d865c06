"""A subline's indicated change for monoline and multiline business together."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import CHANGE, COUNT, FACTOR, Figure, Format, Scope, sum_product, total, years_between
from filing_gen.inputs.reading import row_for
from filing_gen.methods.credibility import CREDIBILITY, credibility_weighted, square_root_credibility

from .loss_costs import LossCosts
from .losses import Losses
from .settings import PremisesSettings
from .sublines import Subline
from .tables import YEAR, LiabilityFiling
from .trend.losses import NetTrend

WEIGHT = Format(2)


@dataclass(frozen=True)
class ExperienceYear:
    loss_costs: Figure
    losses: Figure
    weight: Figure
    ratio: Figure
    occurrences: Figure


@dataclass(frozen=True)
class Complement:
    """The expected ratio that state experience is weighed against, and the experience's credibility."""

    net_trend: Figure
    years: Figure
    expected: Figure
    occurrences: Figure
    standard: Figure
    credibility: Figure


@dataclass(frozen=True)
class Indication:
    """Multistate experience is fully credible: it has no complement, and its `factor` is the weighted ratio."""

    years: Mapping[date, ExperienceYear]
    weighted: Figure
    complement: Complement | None
    factor: Figure
    change: Figure


def indicate(
    filing: LiabilityFiling, scope: Scope, subline: Subline, loss_costs: LossCosts, losses: Losses, net: NetTrend | None
) -> Indication:
    scope, settings = scope("indication"), filing.settings
    table = filing.table(f"{subline.key}_occurrences")
    counts = table.by_date(YEAR)
    years = {}
    for (year, costs), weight in zip(loss_costs.totals.items(), settings.year_weights, strict=True):
        at, incurred = scope(year.year, f"{year.year}"), losses.totals[year].trended
        years[year] = ExperienceYear(
            costs,
            incurred,
            at.put("weight", weight, "weight", WEIGHT),
            at.rounded("ratio", incurred / costs, "experience ratio", FACTOR),
            at.put("occurrences", row_for(table, counts, year).number("Occurrences"), "occurrences", COUNT),
        )
    weighted = sum_product([year.weight for year in years.values()], [year.ratio for year in years.values()])
    factor = weighted = scope.rounded("weighted_ratio", weighted, "weighted experience ratio", FACTOR)
    own, complement = settings.of(subline), None
    if net and isinstance(own, PremisesSettings):
        annual = scope.put("net_trend", 1 + net.annual, "annual net trend factor", FACTOR)
        span = years_between(settings.last_review_date, settings.trend_date)
        span = scope.rounded("years", span, "years since the last review", FACTOR)
        expected = scope.rounded("expected_ratio", annual**span, "expected experience ratio", FACTOR)
        count = scope.put("occurrences", total(year.occurrences for year in years.values()), "occurrences", COUNT)
        z = square_root_credibility(count, own.full_credibility)
        z = scope.rounded("credibility", z, "credibility", CREDIBILITY)
        complement = Complement(annual, span, expected, count, own.full_credibility, z)
        blend = credibility_weighted(weighted, expected, z)
        factor = scope.rounded("credibility_weighted_ratio", blend, "credibility-weighted ratio", FACTOR)
    change = scope.put("change", factor - 1, "indicated monoline and multiline change", CHANGE)
    return Indication(years, weighted, complement, factor, change)
