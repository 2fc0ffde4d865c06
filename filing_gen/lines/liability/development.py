"""Indemnity and exposure development: multistate patterns, and the state's weighed against them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import FACTOR, Figure, Scope
from filing_gen.inputs import DataTable, read_triangle
from filing_gen.inputs.tables.required import row_for
from filing_gen.methods.bondy import Pattern
from filing_gen.methods.development import LinkRatios, Triangle, link_ratios
from filing_gen.steps.development import Weighing, link_credibility, weigh_links
from filing_gen.steps.development.bondy import BondyDeveloped, YearFactors, develop_by_bondy, year_factors

from .sublines import BASES, FULL, MAIN_TYPES, LossType, Segment, Subline, bases_of
from .tables import LiabilityFiling, triangle_of


@dataclass(frozen=True)
class StateIndemnity:
    """The state's own triangle, its weighing, and the factors that result."""

    own: BondyDeveloped
    weighing: Weighing
    factors: YearFactors


@dataclass(frozen=True)
class Indemnity:
    """A segment's development. Only full coverage bodily injury and property damage have state data."""

    multistate: Mapping[tuple[LossType, str], BondyDeveloped]
    state: Mapping[LossType, StateIndemnity]

    def factor(self, loss_type: LossType, basis: str, year: date) -> Figure:
        """The factor to ultimate that the indication uses."""
        weighted = basis == FULL and loss_type in self.state
        return (self.state[loss_type] if weighted else self.multistate[loss_type, basis]).factors.by_year[year]


@dataclass(frozen=True)
class ExposureDevelopment:
    """`factors` are the state's where it has data, and otherwise the same as `multistate_factors`."""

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
        own = _developed(filing, at, f"{segment.key}_state_{kind.short}_{FULL}", years)
        wider, own_links = multistate[kind, FULL].factors.pattern, own.factors.pattern.links
        at = scope(f"weighted.{kind.key}", f"{kind.name.lower()} development")
        constants = filing.table(f"{segment.key}_constants")
        weighing = _weigh(
            at, own.links.triangle, multistate=wider.links, state=own_links, table=constants, column=kind.name
        )
        pattern = Pattern(weighing.weighted, wider.last_age, wider.tail)
        state[kind] = StateIndemnity(own, weighing, year_factors(at, pattern, own.links.triangle, years))
    return Indemnity(multistate, state)


def develop_exposures(
    filing: LiabilityFiling, scope: Scope, subline: Subline, years: Sequence[date]
) -> ExposureDevelopment:
    """Premium develops as audits come in, until the age at which exposures are taken as final."""
    scope, mature = scope("exposure_development"), filing.settings.exposure_mature_age

    def links(at: Scope, name: str) -> tuple[LinkRatios, dict[int, Figure]]:
        table = filing.table(name)
        ratios = link_ratios(at, read_triangle(table), filing.settings.development.method, round_steps=True)
        if mature not in ratios.ages:
            raise table.error(f"there is no column for {mature} months, the exposure_mature_age")
        return ratios, {age: ratio for age, ratio in ratios.averages.items() if age < mature}

    at = scope("multistate", "multistate premium")
    final = scope.put("tail", 1, f"exposure development beyond {mature} months", FACTOR)
    multistate, wider = links(at, f"{subline.key}_premium")
    factors = year_factors(at, Pattern(wider, mature, final), multistate.triangle, years)
    if not subline.has_state_data:
        return ExposureDevelopment(multistate, factors, None, None, factors)
    state, own = links(scope("state", "state premium"), f"{subline.key}_state_premium")
    at = scope("weighted", "exposure development")
    constants = filing.table("premium_constants")
    weighing = _weigh(at, state.triangle, multistate=wider, state=own, table=constants, column=subline.short)
    weighted = year_factors(at, Pattern(weighing.weighted, mature, final), state.triangle, years)
    return ExposureDevelopment(multistate, factors, state, weighing, weighted)


def _developed(filing: LiabilityFiling, scope: Scope, table: str, years: Sequence[date]) -> BondyDeveloped:
    return develop_by_bondy(scope, triangle_of(filing, scope, table), filing.settings.development, years=years)


def _weigh(
    scope: Scope,
    triangle: Triangle,
    *,
    multistate: Mapping[int, Figure],
    state: Mapping[int, Figure],
    table: DataTable,
    column: str,
) -> Weighing:
    """`column` of `table` holds the credibility constants."""
    rows = table.by_code("From age")
    ages = [age for age in multistate if age in state]
    constants = {age: row_for(table, rows, str(age), f"{age} months").number(column) for age in ages}
    credibility = link_credibility(scope, triangle, constants, places=4)
    return weigh_links(scope, multistate=multistate, state=state, credibility=credibility)
