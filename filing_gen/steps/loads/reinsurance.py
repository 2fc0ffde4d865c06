"""The net cost of reinsurance: what it costs, less what it is expected to pay."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated, ClassVar

from pydantic import Field

from filing_gen.document import Table
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Scope, annualized, is_part
from filing_gen.inputs import Amount, Count, Measured, Yearly
from filing_gen.inputs.settings.common import GrowthRate
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values import measures
from filing_gen.methods.trend import trend_factor

from ..rounding import MONEY
from ..settings import missing_setting

_EXPLAINED = Explains(if_given=("cost", "recoveries", "growth", "net_ratio"))


class ReinsuranceSettings(Inherited):
    """A year's contract, or its net cost as a ratio. The experience is then gross of it."""

    alternatives: ClassVar = ((("cost", "recoveries", "growth"), ("net_ratio",)),)

    cost: Yearly[Amount | None] = Field(None, description="Premium for a year of reinsurance under the new rates")
    recoveries: Yearly[Count | None] = Field(
        None, title="Expected reinsurance recoveries", description="Recoveries that are expected in that year"
    )
    growth: Yearly[GrowthRate | None] = Field(None, description="Annual growth in the number of exposures")
    net_ratio: Yearly[Annotated[Figure, Measured(measures.EXPENSE_RATIO.usually(0, 0.4))] | None] = Field(
        None, description="Net cost as a ratio to projected premium"
    )
    reason: Annotated[str, _EXPLAINED] = Field(
        "",
        title="Description of the reinsurance",
        description="What the reinsurance is, and how its recoveries are estimated",
    )


@dataclass(frozen=True)
class Reinsurance:
    """The `net` cost, spread over the `latest` year's exposure or premium as it will have `grown` in some `years`."""

    settings: ReinsuranceSettings
    is_per_exposure: bool
    cost: Figure
    recoveries: Figure
    net: Figure
    latest: Figure
    years: Figure | None
    grown: Figure
    provision: Figure
    is_annualized: bool = False


def net_reinsurance(
    scope: Scope, settings: ReinsuranceSettings, *, latest: Figure, year: date, years: Figure, per_exposure: bool
) -> Reinsurance | None:
    """The net cost of a contract, or None if none is given. `years` run from the `latest` volume to the contract.

    That volume is of `year`, which may be a part. Ids are net and provision.
    """
    if not (settings.cost or settings.recoveries):
        return None
    if not (settings.cost and settings.recoveries):
        raise missing_setting("reinsurance needs both cost and recoveries, even if those are 0")
    cost = scope.put("cost", settings.cost, "cost", DOLLARS)
    recoveries = scope.put("recoveries", settings.recoveries, "expected recoveries", DOLLARS)
    net = scope.put("net", cost - recoveries, "net cost", DOLLARS)
    if net.value < 0:
        scope.warn(
            "reinsurance.recoveries are above the cost, which lowers the rates.",
            code="recoveries-above-cost",
            source=settings.recoveries.source,
            values=[cost, recoveries],
        )
    if is_part(year):
        label = "latest volume, at an annual rate"
        latest = scope.put("latest", annualized(latest, year), label, COUNT if per_exposure else DOLLARS)
    span, grown = None, latest
    if settings.growth:
        span = scope.rounded("years", years, "years of growth", FACTOR)
        grown = latest * trend_factor(settings.growth, span)
        grown = scope.rounded("volume", grown, "projected volume", COUNT if per_exposure else DOLLARS)
    provision = scope.rounded("provision", net / grown, "provision", MONEY if per_exposure else PERCENT)
    return Reinsurance(settings, per_exposure, cost, recoveries, net, latest, span, grown, provision, is_part(year))


def reinsurance_table(found: Reinsurance) -> Table:
    """The worksheet that goes from the reinsurance contract to the provision."""
    sheet, settings, volume = Worksheet(), found.settings, "Exposure" if found.is_per_exposure else "Projected premium"
    sheet.add("cost", "Cost of reinsurance", [found.cost])
    sheet.add("recoveries", "Expected recoveries", [found.recoveries])
    sheet.add("net", "Net cost", [found.net], formula=True)
    when = "part year at an annual rate" if found.is_annualized else "latest year"
    sheet.add("volume", f"{volume}, {when}", [found.latest])
    if found.years:
        sheet.add("growth", "Annual growth in exposures", [settings.growth])
        sheet.add("years", "Years of growth", [found.years])
        sheet.add("grown", f"{volume} under the contract", [found.grown], formula=True)
    label = "Net cost per exposure" if found.is_per_exposure else "Net cost, as a ratio to premium"
    sheet.add("provision", label, [found.provision], formula=True, total=True)
    return sheet.table()
