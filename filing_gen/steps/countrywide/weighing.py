"""A state's link ratios and loss trend, replaced by the countrywide ones or weighted with them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from filing_gen.figures import COUNT, FACTOR, PERCENT, Figure, Scope
from filing_gen.inputs import DataTable, InputError
from filing_gen.methods.credibility import credibility_weighted
from filing_gen.methods.development import LINK_AVERAGES, LinkRatios

from ..development import Developed, DevelopmentSettings, LinkCredibility, average_links, link_credibility, select_links
from ..development.chain_ladder import with_precision
from ..indication.credibility import Credibility, earn_credibility
from ..settings import IN_SETTINGS, ReviewSettings, missing_setting
from ..trend.factors import AnnualTrend
from ..trend.fits import TrendData
from ..trend.selected import Trend, select_trend
from ..trend.settings import TrendRates, TrendSettings
from .settings import CountrywideSettings


@dataclass(frozen=True)
class Wider:
    """What the countrywide experience gives a coverage, or one of the `parts` of its losses.

    `patterns` are by the name of their triangle. `prefix` starts the keys of the countrywide pages.
    """

    settings: CountrywideSettings
    prefix: str
    change: Figure | None = None
    patterns: Mapping[str, Developed] = field(default_factory=dict)
    trend: Trend | None = None
    parts: Mapping[str, "Wider"] = field(default_factory=dict)


@dataclass(frozen=True)
class WiderDevelopment(Developed):
    """A development that rests on the `countrywide` one, whose exhibit is `page`. Its triangle is the state's own.

    Where the two are `weighted`, an age has its `credibility`. Otherwise both of those are empty.
    """

    countrywide: Developed
    page: str
    credibility: Mapping[int, LinkCredibility]
    weighted: Mapping[int, Figure]


@dataclass(frozen=True)
class WiderTrend(Trend):
    """A loss trend that rests on the `countrywide` one, whose exhibit is `page`.

    Where the two are weighted, the `state` has its own, with a `credibility`.
    """

    countrywide: Trend = field(kw_only=True)
    page: str = field(kw_only=True)
    state: Trend | None = field(kw_only=True)
    credibility: Credibility | None = field(kw_only=True)

    @property
    def selections(self) -> dict[str, Mapping[str, Figure]]:
        """The rows that stand under the state's fits, which are its own trends where it has any."""
        if not self.state:
            return super().selections
        return {f"{label}, before weighting": rates for label, rates in self.state.selections.items()}


def develop_with(
    scope: Scope, wider: Wider, name: str, triangle: DataTable | None, settings: DevelopmentSettings
) -> WiderDevelopment:
    """The development of the triangle `name`, from the countrywide ratios and any weight that the state's earn.

    The state's own `links` and tail still apply. Ids are those of `develop`, with credibility.<age> and weighted.<age>.
    """
    if (countrywide := wider.patterns.get(name)) is None:
        raise _nothing_to_take(f"countrywide.development needs the states' {name}, and no development factors")
    is_weighted = wider.settings.development == "weighted" and triangle is not None
    own = LinkRatios({}, countrywide.ages, {}, {}, settings.averaging)
    if triangle:
        # Ratios that get no weight are only shown, so nothing in them is worth a warning.
        own = average_links(scope if is_weighted else without_warnings(scope), triangle, settings)
    ages = [age for age in countrywide.selected if age in own.averages]
    credibility = _link_credibility(scope, wider.settings, own, ages) if is_weighted else {}
    weighted = {}
    for age, earned in credibility.items():
        ratio = credibility_weighted(own.averages[age], countrywide.selected[age], earned.weight)
        label = f"weighted ratio from {age} months"
        at = with_precision(scope, settings)
        weighted[age] = at.rounded(f"weighted.{age}", ratio, label, FACTOR, kind=LINK_AVERAGES)
    ratios = {**countrywide.selected, **weighted}
    links = LinkRatios({}, [*countrywide.selected, countrywide.last_age], {}, ratios, settings.averaging)
    found = replace(select_links(scope, links, settings), links=own, averages={own.applied: own.averages})
    page = wider.prefix + ("paid_development" if name == "paid_triangle" else "development")
    return WiderDevelopment(
        **vars(found), countrywide=countrywide, page=page, credibility=credibility, weighted=weighted
    )


def without_warnings(scope: Scope) -> Scope:
    """A scope that names figures as this one does, but keeps its warnings in a ledger of its own."""
    return replace(scope, ledger=replace(scope.ledger, findings={}))


def _link_credibility(
    scope: Scope, settings: CountrywideSettings, own: LinkRatios, ages: Sequence[int]
) -> dict[int, LinkCredibility]:
    if given := settings.development_credibility:
        weight = scope.put("credibility", given, "credibility of the state's link ratios", PERCENT)
        return dict.fromkeys(ages, LinkCredibility(None, None, weight))
    if not settings.development_constant:
        raise missing_setting(
            "countrywide.development is weighted, which needs countrywide.development_credibility or "
            "countrywide.development_constant"
        )
    return link_credibility(scope, own.triangle, dict.fromkeys(ages, settings.development_constant), places=3)


def trend_with(
    scope: Scope, review: ReviewSettings, wider: Wider, state: Trend | None, years: Sequence[date], *, is_policy: bool
) -> WiderTrend:
    """The countrywide loss trend or, given the `state`'s own, the two weighted. Ids are those of `select_trend`."""
    if (countrywide := wider.trend) is None:
        raise _nothing_to_take("countrywide.trend needs a countrywide trend.loss or trend.fit, and no trend factors")
    credibility = _trend_credibility(scope, wider.settings, state.data) if state else None
    weight = credibility.weight if credibility else None
    rates = _rates(state.annual if state else None, countrywide.annual, weight)
    later = [trend.second for trend in (state, countrywide) if trend and trend.second]
    settings = TrendSettings.model_construct(None, **rates)
    if later:
        rates = _rates(last_step(state) if state else None, last_step(countrywide), weight)
        projected = TrendRates.model_construct(None, **rates)
        settings = settings.model_copy(update={"projected": projected, "step_date": later[0].start})
    found = select_trend(scope, review, settings, years, subject="loss", policy_years=is_policy)
    assert found
    page = wider.prefix + ("loss_trend" if countrywide.data else "losses")
    found = replace(found, data=state.data if state else None)
    return WiderTrend(**vars(found), countrywide=countrywide, page=page, state=state, credibility=credibility)


def last_step(trend: Trend) -> AnnualTrend:
    """The annual trend at the prospective date."""
    return trend.second.annual if trend.second else trend.annual


def _rates(own: AnnualTrend | None, countrywide: AnnualTrend, weight: Figure | None) -> dict[str, Figure]:
    """A step's rates as settings. Frequency and severity are weighted apart where both trends have them."""
    wider = {"frequency": countrywide.frequency, "severity": countrywide.severity}
    if not (own and weight):
        return {name: rate for name, rate in wider.items() if rate} or {"loss": countrywide.rate}
    pairs = {"frequency": (own.frequency, wider["frequency"]), "severity": (own.severity, wider["severity"])}
    parts = {name: credibility_weighted(ours, all, weight) for name, (ours, all) in pairs.items() if ours and all}
    return parts or {"loss": credibility_weighted(own.rate, countrywide.rate, weight)}


def _trend_credibility(scope: Scope, settings: CountrywideSettings, data: TrendData | None) -> Credibility:
    if given := settings.trend_credibility:
        return Credibility(scope.put("credibility", given, "credibility of the state's trend", PERCENT))
    if not settings.trend_standard:
        raise missing_setting(
            "countrywide.trend is weighted, which needs countrywide.trend_credibility or countrywide.trend_standard"
        )
    if not (data and "Claims" in data.amounts):
        raise missing_setting("countrywide.trend_standard needs Claims in loss_trend: give those, or trend_credibility")
    claims = data.amounts["Claims"][data.days[-1]]
    standard = scope.put("standard", settings.trend_standard, "claims for full credibility", COUNT)
    return earn_credibility(scope, claims, standard=standard, label="credibility of the state's trend", format=PERCENT)


def _nothing_to_take(text: str) -> InputError:
    return InputError(text, code="conflicting-settings", source=IN_SETTINGS)
