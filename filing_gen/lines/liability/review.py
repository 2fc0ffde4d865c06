"""The review of one subline, from its triangles to its indication."""

from collections.abc import Sequence
from datetime import date

from filing_gen.figures import DATE, Figure, Scope, add_months, date_figure
from filing_gen.inputs import InputError
from filing_gen.methods.development import Triangle, age_of
from filing_gen.steps.conventions import adapt
from filing_gen.steps.expense import ExpenseReview, expense_history, select_expense
from filing_gen.steps.indication import check_review
from filing_gen.steps.trend import trend_periods
from filing_gen.steps.yearly import YearTable

from .classes.data import ClassData
from .development import develop_exposures
from .indication import indicate_subline
from .loss_costs import current_loss_costs, loss_cost_rows
from .losses import SegmentDevelopment, develop_segment, incurred_losses
from .sublines import SUBLINES, Subline
from .tables import LiabilityFiling
from .trend.exposure import PriceIndices, exposure_trend
from .trend.losses import frequency_trend, multistate_mix, net_trend, severity_trend


class SublineReview:
    """A subline's steps, in order. `years` are the accident years of the experience, by their last days.

    `mix` is there for a subline with several indices, and `net_trend` for one that uses state experience.
    """

    def __init__(
        self,
        filing: LiabilityFiling,
        root: Scope,
        subline: Subline,
        *,
        indices: PriceIndices,
        unallocated: Figure,
        classes: ClassData,
    ) -> None:
        scope, settings, table = root(subline.key, subline.name), filing.settings, loss_cost_rows(filing, subline).table
        self.subline = subline
        self.years = YearTable(table).latest(len(settings.year_weights), weights="the year_weights")
        at = adapt(scope("trend"), ids={"end": "future_date"})
        self.periods = trend_periods(at, settings, self.years, trend_date=settings.trend_date_of(subline))
        self.exposure_development = develop_exposures(filing, scope, subline, self.years)
        self.exposure_trend = exposure_trend(scope, subline, indices, self.periods)
        self.loss_costs = current_loss_costs(
            filing,
            scope,
            subline,
            development=self.exposure_development,
            trend=self.exposure_trend,
            periods=self.periods,
            by_policy_type=classes.policy_loss_costs(subline.key),
        )

        self.segments = segments = [develop_segment(filing, root, subline, of, self.years) for of in subline.segments]
        _name_dates(scope, self.years[-1], segments)
        self.severity = severity = {
            k: severity_trend(filing, scope, subline, k, self.periods) for k in subline.developed_types
        }
        self.frequency = frequency = frequency_trend(filing, scope, subline, self.periods)
        self.losses = incurred_losses(
            filing, scope, subline, segments=segments, severity=severity, frequency=frequency, unallocated=unallocated
        )

        self.mix = multistate_mix(filing, scope, subline, self.exposure_trend) if len(subline.indices) > 1 else None
        self.net_trend = None
        if self.mix and not subline.is_multistate:
            self.net_trend = net_trend(scope, severity, frequency, self.mix, segments[0].indemnity)
        self.indication = indicate_subline(
            filing, scope, subline, loss_costs=self.loss_costs, losses=self.losses, net=self.net_trend
        )


def review_sublines(
    filing: LiabilityFiling, root: Scope, *, indices: PriceIndices, unallocated: Figure, classes: ClassData
) -> dict[Subline, SublineReview]:
    """Each subline's review, and the checks that span them. `unallocated` is the expense factor."""
    reviews = {
        s: SublineReview(filing, root, s, indices=indices, unallocated=unallocated, classes=classes) for s in SUBLINES
    }
    years = {loss_cost_rows(filing, subline).table.file: review.years for subline, review in reviews.items()}
    with_complement = [subline.key for subline, review in reviews.items() if review.indication.expectation]
    lengths = [len(filing.settings.year_weights)]
    keys = [subline.key for subline in SUBLINES]
    check_review(root, filing.settings, years, with_complement=with_complement, usual_lengths=lengths, coverages=keys)
    return reviews


def review_unallocated(filing: LiabilityFiling, root: Scope) -> ExpenseReview:
    """Unallocated expense (ULAE), as a load on losses and allocated expense."""
    ids = {f"{key}.#": f"#.{key}" for key in ("losses", "allocated", "unallocated", "base", "ratio")}
    at = adapt(root("ulae", "Unallocated expense"), ids={**ids, "average.#": "mean"})
    return select_expense(
        at, expense_history(at, filing.table("adjustment_expense")), filing.settings.unallocated_ratio
    )


def _name_dates(scope: Scope, latest: date, segments: Sequence[SegmentDevelopment]) -> None:
    """Name the end of the experience and the evaluation date.

    A triangle left over from the last review would give factors for the wrong ages, so all must agree.
    """
    triangles: list[Triangle] = []
    for of in segments:
        triangles += [developed.links.triangle for developed in of.indemnity.multistate.values()]
        triangles += [state.own.links.triangle for state in of.indemnity.state.values()]
        for pattern in (alae.pattern for alae in of.allocated.values()):
            triangles += filter(None, (pattern.state_triangle, pattern.multistate.triangle))
    ages = {age_of(triangle, latest): triangle[latest][max(triangle[latest])].source for triangle in triangles}
    if len(ages) > 1:
        found = " but ".join(f"{age} months in {source.file if source else 'another'}" for age, source in ages.items())
        raise InputError(
            f"The triangles are valued at different dates: the year ending {latest} is at {found}.",
            code="unlike-valuations",
            about=ages[max(ages)],
        )
    end = scope.put("experience_end", date_figure(latest), "end of the experience", DATE)
    scope.put("evaluation_date", add_months(end + 1, min(ages) - 12) - 1, "date on which losses are valued", DATE)
