"""Warnings where a method of estimating ultimate losses assumes what the data speaks against."""

from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal

from filing_gen.figures import Scope, Source, annualized, is_part, months_in
from filing_gen.methods.by_year import ByYear
from filing_gen.steps.development.mid_year import MidYear

from .claim_methods import ByClaims
from .loss_part import LossPart
from .premium import ProjectedPremium

_SLACK = Decimal("0.01")


def warn_of_high_paid(
    scope: Scope, part: LossPart, paid: ByYear, counted: ByYear, removed: Mapping[str, ByYear]
) -> None:
    """Warn of paid losses above the reported ones that are counted, which are those left after any are `removed`."""
    years = [year for year, amount in counted.items() if paid[year].value > amount.value * (1 + _SLACK)]
    if not years:
        return
    first, advice = years[0], "Are both on the same basis?"
    if taken := [heading.lower() for heading, amounts in removed.items() if amounts[first].value]:
        advice = f"Give Paid losses without the {' and '.join(taken)}, or the paid methods count those again."
    others = f" So are those of {', '.join(str(year.year) for year in years[1:])}." if years[1:] else ""
    scope.warn(
        f"{part.name}: the paid losses of {first.year}, {paid[first]}, are above the reported losses that are counted, "
        f"{counted[first]}.{others} {advice}",
        code="paid-above-reported",
        source=paid[first].source,
        values=[[paid[year], counted[year]] for year in years],
    )


def warn_of_old_reserves(scope: Scope, part: LossPart, found: ByClaims) -> None:
    """Warn where case reserves are restated to an earlier diagonal than that of the losses which are developed."""
    if found.restated_losses and found.restated_losses.mid_year.is_off_cycle:
        valued = part.tables.filing.settings.evaluation_date
        scope.warn(
            f"{part.name}: the losses of {valued} are at other ages than the earlier diagonals, so the "
            "Berquist-Sherman method restates case reserves only to the level of the last of those. It does not "
            "correct for any change in adequacy since. Value every diagonal in the same month.",
            code="restated-to-earlier-level",
            about=Source(key="development.method"),
            values=[valued],
        )


def warn_of_lost_tail(scope: Scope, part: LossPart) -> None:
    """Warn of a tail on the losses that a method leaves out, since it develops them from triangles of its own."""
    settings = part.development
    if not (settings.tail_fit or (settings.tail and settings.tail.value != 1)):
        return
    given = "development.tail_fit" if settings.tail_fit else "development.tail"
    methods = (
        ("Berquist-Sherman", settings.needs_restating, "restated", [settings.restated]),
        ("frequency-severity", settings.needs_severity, "severity", [settings.severity, settings.counts]),
    )
    for method, is_needed, key, groups in methods:
        if is_needed and not any(group.tail or group.tail_fit for group in groups):
            scope.warn(
                f"{part.name}: {given} has no effect on the {method} method, which has no tail. Give "
                f"development.{key}.tail, even if 1.000.",
                code="tail-not-inherited",
                about=Source(key=given),
                values=[method, settings.tail_fit or settings.tail],
            )


def warn_of_growth(
    scope: Scope, part: LossPart, mid_year: MidYear, premium: ProjectedPremium, counted: Collection[date]
) -> None:
    """Warn where a book's growth puts a part year's share of its year out by more than a hundredth of itself."""
    found, volumes = mid_year.part, premium.exposures or premium.projected
    if not (found and volumes) or found.share.calculated or found.year not in counted:
        return
    growth = _annual_growth(volumes.results)
    share = found.share.value / (1 + growth) ** (Decimal(12 - months_in(found.year)) / 24)
    if abs(found.share.value / share - 1) > _SLACK:
        scope.warn(
            f"{part.name}: the volume of business changes by {growth:+.1%} a year, but the part year's share of its "
            f"year, {found.share}, takes business to be even. If that change is steady through the year, select "
            f"{share:.2%} for {found.share.id}, and scale the share of any claims alike.",
            code="part-year-growth",
            values=[found.share, round(growth, 4)],
        )


def _annual_growth(volumes: ByYear) -> Decimal:
    """The growth from the first whole year to the last, or to the part year if there is only one whole year."""
    years = [year for year, volume in volumes.items() if volume.value > 0]
    whole = [year for year in years if not is_part(year)]
    years = whole if whole[1:] else years
    if not years[1:]:
        return Decimal(0)
    first, last = years[0], years[-1]
    span = last.year - first.year - Decimal(12 - months_in(last)) / 24
    return (annualized(volumes[last], last).value / volumes[first].value) ** (1 / span) - 1
