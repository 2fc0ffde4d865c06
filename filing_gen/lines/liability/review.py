"""The review of one subline, from its triangles to its indication."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from filing_gen.figures import DATE, Figure, Scope, add_months, date_figure
from filing_gen.inputs import InputError
from filing_gen.methods.development import Triangle, age_of
from filing_gen.steps.conventions import adapt
from filing_gen.steps.expense import ExpenseReview, expense_history, select_expense
from filing_gen.steps.indication import check_review
from filing_gen.steps.trend import Periods, trend_periods

from .allocated import develop_allocated
from .classes.data import ClassData
from .development import ExposureDevelopment, develop_exposures, develop_indemnity
from .indication import SublineIndication, indicate_subline
from .loss_costs import LossCosts, current_loss_costs, loss_cost_rows
from .losses import SegmentDevelopment, SublineLosses, incurred_losses
from .sublines import SUBLINES, LossType, Subline
from .tables import YEAR, LiabilityFiling
from .trend.exposure import ExposureTrend, PriceIndices, exposure_trend
from .trend.losses import (
    MultistateMix,
    NetTrend,
    SelectedTrend,
    frequency_trend,
    multistate_mix,
    net_trend,
    severity_trend,
)


@dataclass(frozen=True)
class SublineReview:
    """`mix` is there for a subline with several indices, and `net_trend` for one that uses state experience."""

    subline: Subline
    periods: Periods
    exposure_development: ExposureDevelopment
    exposure_trend: ExposureTrend
    loss_costs: LossCosts
    segments: Sequence[SegmentDevelopment]
    severity: Mapping[LossType, SelectedTrend]
    frequency: SelectedTrend
    mix: MultistateMix | None
    net_trend: NetTrend | None
    losses: SublineLosses
    indication: SublineIndication

    @property
    def years(self) -> list[date]:
        """The accident years of the experience, by their last days."""
        return list(self.periods.years)


def review_sublines(
    filing: LiabilityFiling, root: Scope, *, indices: PriceIndices, unallocated: Figure, classes: ClassData
) -> dict[Subline, SublineReview]:
    """Each subline's review, and the checks that span them. `unallocated` is the expense factor."""
    reviews = {s: _review(filing, root, s, indices=indices, unallocated=unallocated, classes=classes) for s in SUBLINES}
    years = {loss_cost_rows(filing, subline).table.file: review.years for subline, review in reviews.items()}
    with_complement = [subline.key for subline, review in reviews.items() if review.indication.expectation]
    lengths = [len(filing.settings.year_weights)]
    check_review(root, filing.settings, years, with_complement=with_complement, usual_lengths=lengths)
    return reviews


def _review(
    filing: LiabilityFiling,
    root: Scope,
    subline: Subline,
    *,
    indices: PriceIndices,
    unallocated: Figure,
    classes: ClassData,
) -> SublineReview:
    scope, years = root(subline.key, subline.name), _experience_years(filing, subline)
    settings, at = filing.settings, adapt(scope("trend"), ids={"end": "future_date"})
    periods = trend_periods(at, settings, years, trend_date=settings.trend_date_of(subline))
    exposures = develop_exposures(filing, scope, subline, years)
    inflation = exposure_trend(scope, subline, indices, periods)
    by_policy_type = classes.policy_loss_costs(subline.key)
    loss_costs = current_loss_costs(
        filing, scope, subline, development=exposures, trend=inflation, periods=periods, by_policy_type=by_policy_type
    )

    segments = []
    for segment in subline.segments:
        indemnity = develop_indemnity(filing, root, subline, segment, years)
        allocated = develop_allocated(filing, root, subline, segment, indemnity, years)
        segments.append(SegmentDevelopment(segment, indemnity, allocated))
    _name_dates(scope, years[-1], segments)
    severity = {kind: severity_trend(filing, scope, subline, kind, periods) for kind in subline.developed_types}
    frequency = frequency_trend(filing, scope, subline, periods)
    losses = incurred_losses(
        filing, scope, subline, segments=segments, severity=severity, frequency=frequency, unallocated=unallocated
    )

    mix = multistate_mix(filing, scope, subline, inflation) if len(subline.indices) > 1 else None
    net = (
        net_trend(scope, severity, frequency, mix, segments[0].indemnity) if mix and not subline.is_multistate else None
    )
    return SublineReview(
        subline=subline,
        periods=periods,
        exposure_development=exposures,
        exposure_trend=inflation,
        loss_costs=loss_costs,
        segments=segments,
        severity=severity,
        frequency=frequency,
        mix=mix,
        net_trend=net,
        losses=losses,
        indication=indicate_subline(filing, scope, subline, loss_costs=loss_costs, losses=losses, net=net),
    )


def review_unallocated(filing: LiabilityFiling, root: Scope) -> ExpenseReview:
    """Unallocated expense (ULAE), as a load on losses and allocated expense."""
    ids = {f"{key}.#": f"#.{key}" for key in ("losses", "allocated", "unallocated", "base", "ratio")}
    at = adapt(root("ulae", "Unallocated expense"), ids={**ids, "average.#": "mean"})
    return select_expense(
        at, expense_history(at, filing.table("adjustment_expense")), filing.settings.unallocated_ratio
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
