"""The complement of credibility: the ratio to expect if there were no new experience."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, FACTOR, CalculationError, Figure, Scope, minimum, slug, years_between
from filing_gen.inputs import Draft

from ..settings import ReviewSettings


@dataclass(frozen=True)
class Expectation:
    """`trended` is the annual `net_trend` factor over the `years`. `ratio` is that with any `shortfall`."""

    net_trend: Figure
    years: Figure
    trended: Figure
    shortfall: Figure | None
    ratio: Figure


def expect(
    scope: Scope,
    settings: ReviewSettings,
    *,
    coverage: str,
    net_trend: Figure,
    most_years: Figure | None = None,
    may_run_backward: bool = False,
    name_trended: Callable[[Figure], Figure] | None = None,
) -> Expectation:
    """Net trend, a factor a year, runs from the last review to this one, but for no more than `most_years`.

    `coverage` is the key of its shortfall. `name_trended` is for a line that may put its own figure in place of the
    compounded trend. Ids are net_trend, expected_years, expected, shortfall and expected_with_shortfall.
    """
    since, span = settings.last_review_date, most_years
    if since:
        if since.value > settings.trend_date.value:
            problem = f"{since.source}: last_review_date, {since}, is after trend_date, {settings.trend_date}"
            if not may_run_backward:
                raise CalculationError(f"{problem}.")
            scope.warn(f"{problem}, so the net trend runs backward.")
        span = years_between(since, settings.trend_date)
        span = minimum(span, most_years) if most_years else span
    if span is None:
        raise CalculationError("filing.yaml: last_review_date is needed, since the net trend runs from it.")
    years = scope.rounded("expected_years", span, "years of net trend", FACTOR)
    annual = scope.rounded("net_trend", net_trend, "annual net trend factor", FACTOR)
    if name_trended:
        ratio = trended = name_trended(annual**years)
    else:
        ratio = trended = scope.rounded("expected", annual**years, "expected experience ratio", FACTOR)
    if shortfall := settings.shortfall_of(coverage):
        shortfall = scope.put("shortfall", shortfall, "shortfall of the last review", CHANGE)
        label = "expected experience ratio, with the shortfall"
        ratio = scope.rounded("expected_with_shortfall", trended * (1 + shortfall), label, FACTOR)
    return Expectation(annual, years, trended, shortfall, ratio)


def carry_shortfall(draft: Draft, changes: Mapping[str, tuple[Figure, Figure]]) -> None:
    """Set next year's `shortfall` from each coverage's indicated and implemented change."""
    draft.set("shortfall", None)
    for coverage, (indicated, implemented) in changes.items():
        left = ((1 + indicated) / (1 + implemented) - 1).round(CHANGE.decimals)
        if left.value:
            draft.set(f"shortfall.{slug(coverage)}", f"{left.value:.1%}")
