"""From a coverage's projected loss ratio or pure premium to the change that its rates need."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from filing_gen.checks.results import query_unusual
from filing_gen.figures import (
    CHANGE,
    COUNT,
    DOLLARS,
    FACTOR,
    PERCENT,
    Figure,
    Scope,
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
from filing_gen.steps.indication import counted_total
from filing_gen.steps.indication.credibility import Credibility, PresentRates, Volume, credibility_of, present_rates
from filing_gen.steps.loads.reinsurance import Reinsurance, net_reinsurance
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.trend import prospective_date

from .experience import CoverageResults
from .losses import Counts, Losses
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
    """Puts each cost in the unit of the method, through the average premium if it comes in the other."""

    scope: Scope
    review: CompanySettings
    settings: CoverageSettings
    premium: ProjectedPremium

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
        converted = other * self.average.projected if self.per_exposure else other / self.average.projected
        return {key: Cost(label, self.scope.rounded(key, converted, label.lower(), format), other)}

    @cached_property
    def average(self) -> AverageRate:
        at, in_force, found = self.scope, self.settings.in_force, self.premium
        if self.review.amounts != "dollars":
            raise InputError("filing.yaml: amounts: an amount for each exposure needs premium and losses in dollars")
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
            raise InputError(
                f"filing.yaml: {self.settings.name} needs its average premium at current rates: give in_force.average, "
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
) -> RateIndication:
    """The ids are below indication, credibility and reinsurance."""
    average, weights, catastrophes = results.average, results.experience.weights, results.catastrophes
    at, given, latest = scope("indication"), settings.credibility, years.days[-1]
    units = _Units(at, review, settings, premium)
    noun, format = ("pure premium", MONEY) if units.per_exposure else ("loss ratio", PERCENT)

    def count(volume: Volume) -> Figure:
        if volume == "claims" and given.claims:
            if settings.leave_out and not given.reason:
                scope.warn(
                    f"{given.claims.source}: credibility.claims counts in full, although a year is left out. Give a "
                    "Claims column instead, or say in credibility.reason that the year's claims are not among them."
                )
            return given.claims
        exposures = premium.exposures.amounts if premium.exposures else {}
        series = {"exposure": exposures, "premium": premium.current}.get(volume)
        if volume == "claims":
            series = counts.emerged.amounts if counts else years.column("Claims", COUNT, not_negative)
        if not series:
            raise years.table.error(f"credibility is by {volume}, so a column must give the {volume} of each year")
        return (
            counted_total(series, weights)
            if weights
            else total(series[y] for y in series if y.year not in settings.leave_out)
        )

    credibility = credibility_of(scope("credibility", "credibility"), given, count)
    complement = weighted = None
    if credibility and (given.loss_ratio or given.pure_premium):
        if (value := given.pure_premium if units.per_exposure else given.loss_ratio) is None:
            raise InputError(f"filing.yaml: credibility: the {noun} method needs credibility.{noun.replace(' ', '_')}")
        complement = at.put("complement", value, "complement of credibility", format)
        blend = credibility_weighted(average, complement, credibility.weight)
        weighted = at.rounded("weighted", blend, f"credibility-weighted {noun}", format)

    model = catastrophes.settings
    storms = {
        **units.cost(
            "not_modeled", "Catastrophes, not modeled", ratio=catastrophes.loss_ratio, amount=catastrophes.pure_premium
        ),
        **units.cost(
            "modeled", "Catastrophes, modeled", ratio=model.modeled_loss_ratio, amount=model.modeled_pure_premium
        ),
    }
    expected = weighted or average
    if storms:
        expected = at.put(
            "losses", total([expected, *(cost.amount for cost in storms.values())]), f"total {noun}", format
        )

    volume = premium.exposures if units.per_exposure else premium.projected
    assert volume
    reinsurance = net_reinsurance(
        scope("reinsurance", "reinsurance"),
        settings.reinsurance,
        latest=volume.results[latest],
        years=years_between(average_accident_date(latest), prospective_date(review, "writing")),
        per_exposure=units.per_exposure,
    )
    ceded = {"ratio": settings.reinsurance.net_ratio}
    if reinsurance:
        ceded = {"amount" if units.per_exposure else "ratio": reinsurance.provision}
    fixed = {
        **units.cost("reinsurance", "Net cost of reinsurance", **ceded),
        **units.cost("fixed", "Fixed expense", ratio=provisions.fixed, amount=provisions.per_exposure),
    }
    needed = (
        total([expected, *(cost.amount for cost in fixed.values())]) if fixed else expected
    ) / provisions.permissible
    rate = None
    if units.per_exposure:
        rate = at.rounded("rate", needed, "indicated average rate", MONEY)
        needed = rate / units.average.projected

    present = complement_change = None
    if credibility and not complement:
        change = own = at.rounded("own_change", needed - 1, "change that the experience indicates", CHANGE)
        if given.change:
            complement_change = at.put("complement", given.change, "complement of credibility", CHANGE)
        elif credibility.weight.value < 1 or review.last_review_date:
            present = _present_rates(
                scope("credibility", "credibility"), review, key, settings, premium, results.losses
            )
            complement_change = present.change
        else:
            scope.check(
                "the experience is fully credible, since there is no complement", at_least(credibility.weight, 1)
            )
        if complement_change:
            change = credibility_weighted(own, complement_change, credibility.weight)
        change = at.rounded("change", change, "indicated change", CHANGE)
    else:
        change = own = at.rounded("change", needed - 1, "indicated change", CHANGE)

    in_force = settings.in_force.premium or premium.current.get(latest)
    if in_force is None:
        assert premium.exposures
        in_force = (units.average.given or units.average.projected) * premium.exposures.amounts[latest]
    if (settings.rates.fee or settings.rates.proposed_fee) and not has_book:
        _ = units.average
    return RateIndication(
        credibility=credibility,
        complement=complement,
        weighted=weighted,
        catastrophes=storms,
        losses=expected,
        reinsurance=reinsurance,
        fixed=fixed,
        average_rate=vars(units).get("average"),
        rate=rate,
        own=own,
        present_rates=present,
        complement_change=complement_change,
        change=query_unusual(at, change, _INDICATED),
        volume=scope.put("current_premium", in_force, "premium at current rates", DOLLARS),
    )


def _present_rates(
    scope: Scope,
    review: CompanySettings,
    key: str,
    settings: CoverageSettings,
    premium: ProjectedPremium,
    losses: Sequence[Losses],
) -> PresentRates:
    """The parts of the losses may have different trends, which are weighted by their amounts."""
    rates = [each.trend.future_rate for each in losses if each.trend]
    loss_trend = rates[0] if len(rates) == len(losses) else None
    if loss_trend and rates[1:]:
        mean = weighted_average(rates, [total(each.start.values()) for each in losses])
        loss_trend = scope.rounded("loss_trend", mean, "annual loss trend", CHANGE)
    rising = premium.annual_trend
    rising = rising and scope.rounded("premium_trend", rising, "annual premium trend", CHANGE)
    return present_rates(scope, review, settings.credibility, coverage=key, loss_trend=loss_trend, premium_trend=rising)
