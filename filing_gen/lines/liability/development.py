"""Indemnity and exposure development: multistate patterns, and the state's weighed against them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import FACTOR, Figure, Scope
from filing_gen.inputs import DataTable
from filing_gen.inputs.tables.required import row_for
from filing_gen.methods.development import LinkRatios, Pattern, Triangle, triangle_ages
from filing_gen.steps.development import (
    BondySettings,
    LinkCredibility,
    Weighing,
    average_links,
    link_credibility,
    weigh_links,
)
from filing_gen.steps.development.bondy import (
    DevelopedYears,
    YearFactors,
    develop_by_bondy,
    develop_years,
    year_factors,
)

from .sublines import BASES, FULL, MAIN_TYPES, LossType, Segment, Subline, bases_of
from .tables import LiabilityFiling, triangle_of


@dataclass(frozen=True)
class StateIndemnity:
    """The state's own triangle, its weighing, and the factors that result."""

    own: DevelopedYears
    weighing: Weighing
    factors: YearFactors


@dataclass(frozen=True)
class Indemnity:
    """A segment's development. Only full coverage bodily injury and property damage have state data."""

    multistate: Mapping[tuple[LossType, str], DevelopedYears]
    state: Mapping[LossType, StateIndemnity]

    def factor(self, loss_type: LossType, basis: str, year: date) -> Figure:
        """The factor to ultimate that the indication uses."""
        weighted = basis == FULL and loss_type in self.state
        return (self.state[loss_type] if weighted else self.multistate[loss_type, basis]).factors.by_year[year]


@dataclass(frozen=True)
class ExposureDevelopment:
    """A subline's exposure development. `factors` are the state's if it has data, or else `multistate_factors`."""

    multistate: LinkRatios
    multistate_factors: YearFactors
    state: LinkRatios | None
    weighing: Weighing | None
    factors: YearFactors


def develop_indemnity(
    filing: LiabilityFiling, scope: Scope, subline: Subline, segment: Segment, years: Sequence[date]
) -> Indemnity:
    """Every multistate triangle of a segment, and the state's where it has them."""
    scope = scope(segment.key, segment.name)("development")
    multistate = {
        (kind, basis): _developed(
            filing,
            scope(f"multistate.{kind.key}.{basis}", f"multistate {kind.name.lower()}, {BASES[basis].lower()}"),
            f"{segment.key}_{kind.short}_{basis}",
            years,
        )
        for kind in subline.developed_types
        for basis in bases_of(kind)
    }
    state = {}
    for kind in MAIN_TYPES if segment.has_state_data else ():
        at = scope(f"state.{kind.key}.{FULL}", f"state {kind.name.lower()}")
        triangle = triangle_of(filing, at, f"{segment.key}_state_{kind.short}_{FULL}")
        own = develop_years(
            at, develop_by_bondy(at, triangle, _for_state(filing.settings.development, triangle)), years
        )
        wider = multistate[kind, FULL].links
        at = scope(f"weighted.{kind.key}", f"{kind.name.lower()} development")
        # Allocated expense takes the same credibility, so it is found even for ages at which the tail has taken over.
        ages = [age for age in wider.ages[:-1] if age in own.links.ages[:-1]]
        credibility = _credibility(at, triangle, ages, filing.table(f"{segment.key}_constants"), kind.name)
        weighing = weigh_links(at, multistate=wider.selected, state=own.links.selected, credibility=credibility)
        pattern = Pattern(weighing.weighted, wider.last_age, wider.tail)
        state[kind] = StateIndemnity(own, weighing, year_factors(at, pattern, own.links.triangle, years))
    return Indemnity(multistate, state)


def develop_exposures(
    filing: LiabilityFiling, scope: Scope, subline: Subline, years: Sequence[date]
) -> ExposureDevelopment:
    """The development of exposures, measured on premium up to the age at which they are taken as final."""
    scope, mature = scope("exposure_development"), filing.settings.exposure_mature_age

    def links(at: Scope, name: str) -> tuple[LinkRatios, dict[int, Figure]]:
        table = filing.table(name)
        ratios = average_links(at, table, filing.settings.development)
        if mature not in ratios.ages:
            raise table.error(f"there is no column for {mature} months, the exposure_mature_age", code="unknown-age")
        return ratios, {age: ratio for age, ratio in ratios.averages.items() if age < mature}

    at = scope("multistate", "multistate premium")
    final = scope.put("tail", 1, f"exposure development beyond {mature} months", FACTOR)
    multistate, wider = links(at, f"{subline.key}_premium")
    factors = year_factors(at, Pattern(wider, mature, final), multistate.triangle, years)
    if not subline.has_state_data:
        return ExposureDevelopment(multistate, factors, None, None, factors)
    state, own = links(scope("state", "state premium"), f"{subline.key}_state_premium")
    at = scope("weighted", "exposure development")
    ages = [age for age in wider if age in own]
    credibility = _credibility(at, state.triangle, ages, filing.table("premium_constants"), subline.short)
    weighing = weigh_links(at, multistate=wider, state=own, credibility=credibility)
    weighted = year_factors(at, Pattern(weighing.weighted, mature, final), state.triangle, years)
    return ExposureDevelopment(multistate, factors, state, weighing, weighted)


def _developed(filing: LiabilityFiling, scope: Scope, table: str, years: Sequence[date]) -> DevelopedYears:
    developed = develop_by_bondy(scope, triangle_of(filing, scope, table), filing.settings.development)
    return develop_years(scope, developed, years)


def _for_state(settings: BondySettings, triangle: Triangle) -> BondySettings:
    """The settings of a state's triangle. Its ratios are weighed as they are, and its tail is only shown.

    That tail is the given one, or else Bondy's from the last age: one state's ratios may be too erratic to fit.
    """
    through = settings.through if settings.tail and settings.through in triangle_ages(triangle) else None
    return settings.model_copy(update={"links": {}, "through": through, "tail_fit": None})


def _credibility(
    scope: Scope, triangle: Triangle, ages: Sequence[int], table: DataTable, column: str
) -> dict[int, LinkCredibility]:
    """The credibility of a state's triangle at each of `ages`. `column` of `table` holds the constants."""
    rows = table.by_code("From age")
    constants = {age: row_for(table, rows, str(age), f"{age} months").number(column) for age in ages}
    return link_credibility(scope, triangle, constants, places=4)
