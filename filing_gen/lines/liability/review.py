"""The review of one subline, from its triangles to its indication."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from filing_gen.figures import DATE, Figure, Scope, add_months, date_figure

from .allocated import develop_allocated
from .development import ExposureDevelopment, develop_exposures, develop_indemnity
from .exposure_trend import ExposureTrend, Periods, PriceIndices, exposure_trend, trend_periods
from .indication import Indication, indicate
from .loss_costs import LossCosts, current_loss_costs, loss_cost_rows
from .loss_trend import LossTrend, MultistateMix, NetTrend, frequency_trend, multistate_mix, net_trend, severity_trend
from .losses import Losses, SegmentDevelopment, incurred_losses
from .sublines import LossType, Subline
from .tables import YEAR, LiabilityFiling


@dataclass(frozen=True)
class Review:
    """`mix` is there for a subline with several indices, and `net_trend` for one that uses state experience."""

    subline: Subline
    periods: Periods
    exposure_development: ExposureDevelopment
    exposure_trend: ExposureTrend
    loss_costs: LossCosts
    segments: Sequence[SegmentDevelopment]
    severity: Mapping[LossType, LossTrend]
    frequency: LossTrend
    mix: MultistateMix | None
    net_trend: NetTrend | None
    losses: Losses
    indication: Indication

    @property
    def years(self) -> list[date]:
        return list(self.periods.years)


def review_subline(
    filing: LiabilityFiling,
    root: Scope,
    subline: Subline,
    indices: PriceIndices,
    unallocated: Figure,
    by_policy_type: Mapping[str, Figure],
) -> Review:
    scope, years = root(subline.key, subline.name), _experience_years(filing, subline)
    periods = trend_periods(scope, filing.settings.trend_date_of(subline), years)
    exposures = develop_exposures(filing, scope, subline, years)
    inflation = exposure_trend(scope, subline, indices, periods)
    loss_costs = current_loss_costs(filing, scope, subline, exposures, inflation, periods, by_policy_type)

    segments = []
    for segment in subline.segments:
        indemnity = develop_indemnity(filing, root, subline, segment, years)
        allocated = develop_allocated(filing, root, subline, segment, indemnity, years)
        segments.append(SegmentDevelopment(segment, indemnity, allocated))
    _name_dates(scope, years[-1], segments[0])
    severity = {kind: severity_trend(filing, scope, subline, kind, periods) for kind in subline.developed_types}
    frequency = frequency_trend(filing, scope, subline, periods)
    losses = incurred_losses(filing, scope, subline, segments, severity, frequency, unallocated)

    mix = multistate_mix(filing, scope, subline, inflation) if len(subline.indices) > 1 else None
    net = (
        net_trend(scope, severity, frequency, mix, segments[0].indemnity) if mix and not subline.is_multistate else None
    )
    indication = indicate(filing, scope, subline, loss_costs, losses, net)
    return Review(
        subline, periods, exposures, inflation, loss_costs, segments, severity, frequency, mix, net, losses, indication
    )


def _experience_years(filing: LiabilityFiling, subline: Subline) -> list[date]:
    """The latest years of the loss cost table, one for each weight."""
    table, count = loss_cost_rows(filing, subline).table, len(filing.settings.year_weights)
    years = sorted({row.date(YEAR) for row in table.rows})[-count:]
    if len(years) < count or any(later.year != year.year + 1 for year, later in pairwise(years)):
        raise table.error(f"expected {count} consecutive years, one for each of the year_weights")
    return years


def _name_dates(scope: Scope, latest: date, segment: SegmentDevelopment) -> None:
    end = scope.put("experience_end", date_figure(latest), "end of the experience", DATE)
    age = next(iter(segment.indemnity.multistate.values())).factors.ages[latest]
    scope.put("evaluation_date", add_months(end + 1, age - 12) - 1, "date on which losses are valued", DATE)
