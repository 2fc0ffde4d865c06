"""The review of one subline, from its triangles to its indication."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from filing_gen.figures import DATE, Figure, Scope, add_months, date_figure
from filing_gen.inputs import InputError
from filing_gen.methods.development import Triangle, age_of

from .allocated import develop_allocated
from .development import ExposureDevelopment, develop_exposures, develop_indemnity
from .indication import Indication, indicate
from .loss_costs import LossCosts, current_loss_costs, loss_cost_rows
from .losses import Losses, SegmentDevelopment, incurred_losses
from .sublines import LossType, Subline
from .tables import YEAR, LiabilityFiling
from .trend.exposure import ExposureTrend, Periods, PriceIndices, exposure_trend, trend_periods
from .trend.losses import LossTrend, MultistateMix, NetTrend, frequency_trend, multistate_mix, net_trend, severity_trend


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
    _name_dates(scope, years[-1], segments)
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


def _name_dates(scope: Scope, latest: date, segments: Sequence[SegmentDevelopment]) -> None:
    """A triangle left over from the last review would give factors for the wrong ages, so all must agree."""
    triangles: list[Triangle] = []
    for of in segments:
        triangles += [developed.links.triangle for developed in of.indemnity.multistate.values()]
        triangles += [state.own.links.triangle for state in of.indemnity.state.values()]
        triangles += [alae.pattern.state_triangle or alae.pattern.multistate.triangle for alae in of.allocated.values()]
        triangles += [alae.pattern.multistate.triangle for alae in of.allocated.values()]
    ages = {age_of(triangle, latest): triangle[latest][max(triangle[latest])].source for triangle in triangles}
    if len(ages) > 1:
        found = " but ".join(f"{age} months in {source.file if source else 'another'}" for age, source in ages.items())
        raise InputError(f"The triangles are valued at different dates: the year ending {latest} is at {found}.")
    end = scope.put("experience_end", date_figure(latest), "end of the experience", DATE)
    scope.put("evaluation_date", add_months(end + 1, min(ages) - 12) - 1, "date on which losses are valued", DATE)
