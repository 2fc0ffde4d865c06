"""From a coverage's projected loss ratio or pure premium to the change that its rates need."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import (
    CHANGE,
    COUNT,
    DOLLARS,
    FACTOR,
    PERCENT,
    Figure,
    Format,
    Scope,
    annualized,
    at_least,
    total,
    weighted_average,
    years_between,
)
from filing_gen.inputs import InputError
from filing_gen.inputs.tables.required import not_negative
from filing_gen.inputs.values import measures
from filing_gen.methods.credibility import credibility_weighted
from filing_gen.methods.trend import average_accident_date, trend_factor
from filing_gen.steps.expense.selected import Provisions
from filing_gen.steps.indication import Credibility, PresentRates, present_rates, select_credibility
from filing_gen.steps.indication.settings import Volume
from filing_gen.steps.loads.catastrophes import Catastrophes
from filing_gen.steps.loads.reinsurance import Reinsurance, net_reinsurance
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS, missing_setting
from filing_gen.steps.trend import prospective_date

from .claims import Counts
from .experience import CoverageResults
from .premium import ProjectedPremium
from .reading import Years
from .settings import CompanySettings, CoverageSettings

_INDICATED = measures.Measure("rate", "an indicated change", usual=(-0.5, 1))


@dataclass(frozen=True)
class Cost:
    """A provision in the unit of the method, which is its `amount`. One that came in the other unit has it `given`."""

    label: str
    amount: Figure
    given: Figure | None = None


@dataclass(frozen=True)
class AverageRate:
    """The average premium at current rates: `premium` over `exposures`, or as `given`, times any trend `factor`.

    With `is_latest_year`, the first two are that year's, and are trended already.
    """

    premium: Figure | None
    exposures: Figure | None
    given: Figure | None
    factor: Figure | None
    projected: Figure
    is_latest_year: bool


@dataclass(frozen=True)
class RateIndication:
    """The lines of the indication, of which those that do not apply are None or empty.

    A `complement` of losses gives the `weighted` losses. With the `catastrophes` they are the `losses`, and with the
    `fixed` costs they give the `rate` and the experience's `own` change. A `complement_change` then makes it `change`.
    `volume` is a year's premium at current rates.
    """

    credibility: Credibility | None
    complement: Figure | None
    weighted: Figure | None
    catastrophes: Mapping[str, Cost]
    losses: Figure
    reinsurance: Reinsurance | None
    fixed: Mapping[str, Cost]
    average_rate: AverageRate | None
    rate: Figure | None
    own: Figure
    present_rates: PresentRates | None
    complement_change: Figure | None
    change: Figure
    volume: Figure


@dataclass
class _Units:
    """The unit of the method, which is a ratio to premium or an amount for each exposure.

    A cost that comes in the other unit is converted through the average premium, which is `average_used` from then on.
    """

    scope: Scope
    review: CompanySettings
    settings: CoverageSettings
    premium: ProjectedPremium
    average_used: AverageRate | None = None

    @property
    def noun(self) -> str:
        return "pure premium" if self.per_exposure else "loss ratio"

    @property
    def format(self) -> Format:
        return MONEY if self.per_exposure else PERCENT

    @property
    def per_exposure(self) -> bool:
        return self.settings.method == "pure-premium"

    def cost(
        self, key: str, label: str, *, ratio: Figure | None = None, amount: Figure | None = None
    ) -> dict[str, Cost]:
        own, other = (amount, ratio) if self.per_exposure else (ratio, amount)
        format, other_format = (MONEY, PERCENT) if self.per_exposure else (PERCENT, MONEY)
        if own:
            return {key: Cost(label, self.scope.put(key, own, label.lower(), format))}
        if other is None:
            return {}
        other = self.scope.put(f"{key}_given", other, f"{label.lower()}, as given", other_format)
        average = self.average().projected
        converted = other * average if self.per_exposure else other / average
        return {key: Cost(label, self.scope.rounded(key, converted, label.lower(), format), other)}

    def average(self) -> AverageRate:
        """The average premium, whose figures are named when it is first needed."""
        self.average_used = self.average_used or self._name_average()
        return self.average_used

    def _name_average(self) -> AverageRate:
        at, in_force, found = self.scope, self.settings.in_force, self.premium
        if self.review.amounts != "dollars":
            text = "an amount for each exposure needs premium and losses in dollars"
            raise InputError(text, code="needs-dollars", source=IN_SETTINGS, key="amounts")
        premium = exposures = given = factor = None
        if in_force.average:
            mean = given = at.put("current_average", in_force.average, "current average premium", MONEY)
        elif in_force.premium and in_force.exposures:
            premium = at.put("in_force_premium", in_force.premium, "premium in force", DOLLARS)
            exposures = at.put("in_force_exposures", in_force.exposures, "exposures in force", COUNT)
            mean = premium / exposures
        elif found.projected and found.exposures:
            latest = max(found.current)
            premium, exposures = found.projected.results[latest], found.exposures.results[latest]
            mean = premium / exposures
        else:
            raise missing_setting(
                f"{self.settings.name} needs its average premium at current rates: give in_force.average, "
                "or in_force.premium with in_force.exposures, or both Earned premium and Exposure in the experience"
            )
        is_given = bool(in_force.average or (in_force.premium and in_force.exposures))
        if found.trend and is_given:
            span = years_between(self.review.evaluation_date, prospective_date(self.review, "writing"))
            factor = at.rounded("in_force_trend", trend_factor(found.trend.future_rate, span), "premium trend", FACTOR)
            mean *= factor
        return AverageRate(
            premium,
            exposures,
            given,
            factor,
            at.rounded("average_premium", mean, "average premium at current rates", MONEY),
            is_latest_year=not is_given,
        )


def indicate(
    scope: Scope,
    review: CompanySettings,
    key: str,
    settings: CoverageSettings,
    *,
    years: Years,
    premium: ProjectedPremium,
    results: CoverageResults,
    counts: Counts | None,
    provisions: Provisions,
    has_book: bool,
    countrywide: Figure | None = None,
) -> RateIndication:
    """A coverage's indicated change. Ids are below indication, credibility and reinsurance."""
    at, of_credibility, latest = scope("indication"), scope("credibility", "credibility"), years.days[-1]
    units = _Units(at, review, settings, premium)
    count = partial(_volume_counted, scope, settings, years, premium, results, counts)
    credibility = select_credibility(of_credibility, settings.credibility, count)
    complement, weighted = _weigh_losses(units, results.average, credibility)
    storms = _catastrophe_costs(units, results.catastrophes)
    expected = weighted or results.average
    if storms:
        expected = at.put("losses", _with_costs(expected, storms), f"total {units.noun}", units.format)
    reinsurance, fixed = _fixed_costs(scope("reinsurance", "reinsurance"), units, provisions, latest)
    needed, rate = _with_costs(expected, fixed) / provisions.permissible, None
    if units.per_exposure:
        rate = at.rounded("rate", needed, "indicated average rate", MONEY)
        needed = rate / units.average().projected

    present = complement_change = None
    if credibility and not complement:
        change = own = at.rounded("own_change", needed - 1, "change that the experience indicates", CHANGE)
        if given := countrywide or settings.credibility.change:
            complement_change = at.put("complement", given, "complement of credibility", CHANGE)
        elif credibility.weight.value < 1 or review.last_review_date:
            present = _present_rates(of_credibility, review, key, settings, premium, results)
            complement_change = present.change
        else:
            label = "the experience is fully credible, since there is no complement"
            scope.check(label, at_least(credibility.weight, 1))
        if complement_change:
            change = credibility_weighted(own, complement_change, credibility.weight)
        change = at.rounded("change", change, "indicated change", CHANGE)
    else:
        change = own = at.rounded("change", needed - 1, "indicated change", CHANGE)

    in_force = _premium_in_force(units, latest)
    # With a book, the summary's premium is the book's, and this one only checks it.
    premium_label = "a year's premium at current rates, not the book's" if has_book else "premium at current rates"
    if settings.multiplier.is_of_loss_costs and settings.multiplier.current:
        in_force *= settings.multiplier.current
    if (settings.rates.fee or settings.rates.proposed_fee) and not has_book:
        units.average()  # The base rate is derived from it, where there is a fee and no book.
    return RateIndication(
        credibility=credibility,
        complement=complement,
        weighted=weighted,
        catastrophes=storms,
        losses=expected,
        reinsurance=reinsurance,
        fixed=fixed,
        average_rate=units.average_used,
        rate=rate,
        own=own,
        present_rates=present,
        complement_change=complement_change,
        change=warn_if_unusual(at, change, _INDICATED),
        volume=scope.put("current_premium", in_force, premium_label, DOLLARS),
    )


def _volume_counted(
    scope: Scope,
    settings: CoverageSettings,
    years: Years,
    premium: ProjectedPremium,
    results: CoverageResults,
    counts: Counts | None,
    volume: Volume,
) -> Figure:
    """The claims, exposure or premium of the years that count, unnamed."""
    given = settings.credibility
    if volume == "claims" and given.claims:
        if settings.leave_out and not given.reason:
            scope.warn(
                "credibility.claims counts in full, although a year is left out. Give a Claims column instead, or say "
                "in credibility.reason that the year's claims are not among them.",
                code="claims-of-year-left-out",
                source=given.claims.source,
                values=[given.claims, sorted(settings.leave_out)],
            )
        return given.claims
    if volume == "claims":
        series = counts.emerged.amounts if counts else years.column("Claims", COUNT, not_negative)
    elif volume == "exposure":
        series = premium.exposures.amounts if premium.exposures else {}
    else:
        series = premium.current
    if not series:
        text = f"credibility is by {volume}, so a column must give the {volume} of each year"
        raise years.table.error(text, code="missing-column")
    return results.experience.counted({year: series[year] for year in results.base})


def _weigh_losses(
    units: _Units, average: Figure, credibility: Credibility | None
) -> tuple[Figure, Figure] | tuple[None, None]:
    """A complement that is given as losses, and the experience's `average` weighted with it."""
    given, at = units.settings.credibility, units.scope
    if not (credibility and (given.loss_ratio or given.pure_premium)):
        return None, None
    name, value = ("pure_premium", given.pure_premium) if units.per_exposure else ("loss_ratio", given.loss_ratio)
    if value is None:
        raise missing_setting(f"credibility: the {units.noun} method needs credibility.{name}")
    complement = at.put("complement", value, "complement of credibility", units.format)
    blend = credibility_weighted(average, complement, credibility.weight)
    return complement, at.rounded("weighted", blend, f"credibility-weighted {units.noun}", units.format)


def _catastrophe_costs(units: _Units, found: Catastrophes) -> dict[str, Cost]:
    model = found.settings
    return {
        **units.cost("not_modeled", "Catastrophes, not modeled", ratio=found.loss_ratio, amount=found.pure_premium),
        **units.cost(
            "modeled", "Catastrophes, modeled", ratio=model.modeled_loss_ratio, amount=model.modeled_pure_premium
        ),
    }


def _fixed_costs(
    scope: Scope, units: _Units, provisions: Provisions, latest: date
) -> tuple[Reinsurance | None, dict[str, Cost]]:
    """Any contract of reinsurance, and the costs that do not move with the premium: that one's, and fixed expense."""
    volume = units.premium.exposures if units.per_exposure else units.premium.projected
    assert volume
    reinsurance = net_reinsurance(
        scope,
        units.settings.reinsurance,
        latest=volume.results[latest],
        year=latest,
        years=years_between(average_accident_date(latest), prospective_date(units.review, "writing")),
        per_exposure=units.per_exposure,
    )
    ceded = {"ratio": units.settings.reinsurance.net_ratio}
    if reinsurance:
        ceded = {"amount" if units.per_exposure else "ratio": reinsurance.provision}
    return reinsurance, {
        **units.cost("reinsurance", "Net cost of reinsurance", **ceded),
        **units.cost("fixed", "Fixed expense", ratio=provisions.fixed, amount=provisions.per_exposure),
    }


def _with_costs(amount: Figure, costs: Mapping[str, Cost]) -> Figure:
    return total([amount, *(cost.amount for cost in costs.values())]) if costs else amount


def _premium_in_force(units: _Units, latest: date) -> Figure:
    """A year's premium at current rates: as given, the latest year's, or its exposures at the average premium."""
    if premium := units.settings.in_force.premium:
        return premium
    if units.premium.current:
        return annualized(units.premium.current[latest], latest)
    assert units.premium.exposures
    average = units.average()
    return (average.given or average.projected) * annualized(units.premium.exposures.amounts[latest], latest)


def _present_rates(
    scope: Scope,
    review: CompanySettings,
    key: str,
    settings: CoverageSettings,
    premium: ProjectedPremium,
    results: CoverageResults,
) -> PresentRates:
    """The complement of trended present rates. Where parts of the losses differ in trend, their amounts weight it."""
    losses = results.losses
    rates = [each.trend.future_rate for each in losses if each.trend]
    loss_trend = rates[0] if len(rates) == len(losses) else None
    if loss_trend and rates[1:]:
        mean = weighted_average(rates, [results.experience.counted(each.start) for each in losses])
        loss_trend = scope.rounded("loss_trend", mean, "annual loss trend", CHANGE)
    rising = premium.annual_trend
    rising = rising and scope.rounded("premium_trend", rising, "annual premium trend", CHANGE)
    return present_rates(scope, review, settings.credibility, coverage=key, loss_trend=loss_trend, premium_trend=rising)
