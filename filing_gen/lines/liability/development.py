"""Indemnity and exposure development: multistate patterns, and the state's weighed against them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import COUNT, FACTOR, Figure, Format, Scope, maximum, total
from filing_gen.inputs import DataTable, read_triangle
from filing_gen.methods.averages import Average
from filing_gen.methods.bondy import YEARS_AVERAGED, YEARS_IN_MEAN, BondyDevelopment, Pattern, develop
from filing_gen.methods.credibility import bayesian_credibility, credibility_weighted
from filing_gen.methods.development import LinkRatios, Triangle, age_of, link_ratios

from .sublines import BASES, FULL, MAIN_TYPES, LossType, Segment, Subline, bases_of
from .tables import LiabilityFiling, triangle_of

STATE_CREDIBILITY = Format(4)


@dataclass(frozen=True)
class Factors:
    """A pattern, with the age and the factor to ultimate of each recent year."""

    pattern: Pattern
    ages: Mapping[date, int]
    by_year: Mapping[date, Figure]


@dataclass(frozen=True)
class Credibility:
    volume: Figure
    constant: Figure
    weight: Figure


@dataclass(frozen=True)
class Weighing:
    """State and multistate ratios by their earlier age, and the two weighted."""

    multistate: Mapping[int, Figure]
    state: Mapping[int, Figure]
    credibility: Mapping[int, Credibility]
    weighted: Mapping[int, Figure]


@dataclass(frozen=True)
class Developed:
    links: BondyDevelopment
    means: Mapping[int, Figure]
    factors: Factors

    def reported(self, year: date) -> Figure:
        return self.links.triangle[year][self.factors.ages[year]]

    def ultimate(self, year: date) -> Figure:
        return self.reported(year) * self.factors.by_year[year]


@dataclass(frozen=True)
class StateDevelopment:
    own: Developed
    weighing: Weighing
    factors: Factors


@dataclass(frozen=True)
class Indemnity:
    """A segment's development. Only full coverage bodily injury and property damage have state data."""

    multistate: Mapping[tuple[LossType, str], Developed]
    state: Mapping[LossType, StateDevelopment]

    def factor(self, loss_type: LossType, basis: str, year: date) -> Figure:
        weighted = basis == FULL and loss_type in self.state
        return (self.state[loss_type] if weighted else self.multistate[loss_type, basis]).factors.by_year[year]


@dataclass(frozen=True)
class ExposureDevelopment:
    """`factors` are the state's where it has data, and otherwise the same as `multistate_factors`."""

    multistate: LinkRatios
    multistate_factors: Factors
    state: LinkRatios | None
    weighing: Weighing | None
    factors: Factors


def develop_indemnity(
    filing: LiabilityFiling, scope: Scope, subline: Subline, segment: Segment, years: Sequence[date]
) -> Indemnity:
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
        ages = [age for age in wider.links if age in own_links]
        credibility = _credibility(at, own.links.triangle, ages, constants, kind.name)
        weighing = weigh(at, wider.links, own_links, credibility)
        pattern = Pattern(weighing.weighted, wider.last_age, wider.tail)
        state[kind] = StateDevelopment(own, weighing, _factors(at, pattern, own.links.triangle, years))
    return Indemnity(multistate, state)


def develop_exposures(
    filing: LiabilityFiling, scope: Scope, subline: Subline, years: Sequence[date]
) -> ExposureDevelopment:
    scope, mature = scope("exposure_development"), filing.settings.exposure_mature_age

    def links(at: Scope, name: str) -> tuple[LinkRatios, dict[int, Figure]]:
        table = filing.table(name)
        ratios = link_ratios(at, read_triangle(table), filing.settings.development_average, round_steps=True)
        if mature not in ratios.ages:
            raise table.error(f"there is no column for {mature} months, the exposure_mature_age")
        return ratios, {age: ratio for age, ratio in ratios.averages.items() if age < mature}

    at = scope("multistate", "multistate premium")
    final = scope.put("tail", 1, f"exposure development beyond {mature} months", FACTOR)
    multistate, wider = links(at, f"{subline.key}_premium")
    factors = _factors(at, Pattern(wider, mature, final), multistate.triangle, years)
    if not subline.has_state_data:
        return ExposureDevelopment(multistate, factors, None, None, factors)
    state, own = links(scope("state", "state premium"), f"{subline.key}_state_premium")
    at = scope("weighted", "exposure development")
    credibility = _credibility(at, state.triangle, list(own), filing.table("premium_constants"), subline.short)
    weighing = weigh(at, wider, own, credibility)
    weighted = _factors(at, Pattern(weighing.weighted, mature, final), state.triangle, years)
    return ExposureDevelopment(multistate, factors, state, weighing, weighted)


def weigh(
    scope: Scope,
    multistate: Mapping[int, Figure],
    state: Mapping[int, Figure],
    credibility: Mapping[int, Credibility],
    format: Format = FACTOR,
    *,
    round_steps: bool = True,
) -> Weighing:
    """Ages that the state's triangle does not reach take the multistate ratio."""
    name, weighted = scope.rounded if round_steps else scope.put, dict(multistate)
    for age in multistate:
        if age in state and age in credibility:
            ratio = credibility_weighted(state[age], multistate[age], credibility[age].weight)
            weighted[age] = name(f"ratio.{age}", ratio, f"weighted ratio from {age} months", format)
    return Weighing(multistate, state, credibility, weighted)


def _developed(filing: LiabilityFiling, scope: Scope, table: str, years: Sequence[date]) -> Developed:
    average = filing.settings.development_average
    links = develop(scope, triangle_of(filing, scope, table), round_steps=True, average=Average.named(average))
    means = {
        age: scope.rounded(f"mean.{age}", mean, f"three-year mean ratio from {age} months", FACTOR)
        for age, mean in links.means.items()
    }
    shown = sorted({*list(links.triangle)[-YEARS_AVERAGED:], *years})
    return Developed(links, means, _factors(scope, links.pattern, links.triangle, shown))


def _factors(scope: Scope, pattern: Pattern, triangle: Triangle, years: Sequence[date]) -> Factors:
    ages = {year: age_of(triangle, year) for year in years}
    by_year = {
        year: scope.rounded(f"factor.{year.year}", pattern.from_age(age), f"factor to ultimate, {year.year}", FACTOR)
        for year, age in ages.items()
    }
    return Factors(pattern, ages, by_year)


def _credibility(
    scope: Scope, triangle: Triangle, ages: Sequence[int], constants: DataTable, column: str
) -> dict[int, Credibility]:
    """The volume at an age is that of the latest three years that have developed beyond it."""
    rows = constants.by_code("From age")
    credibility = {}
    for age in ages:
        if str(age) not in rows:
            raise constants.error(f"the row for {age} months is missing")
        beyond = [amounts[age] for amounts in triangle.values() if max(amounts) > age]
        volume = scope.put(f"volume.{age}", total(beyond[-YEARS_IN_MEAN:]), f"state volume at {age} months", COUNT)
        k = scope.put(f"constant.{age}", rows[str(age)].number(column), f"credibility constant, {age} months", COUNT)
        if k.value <= 0:
            raise rows[str(age)].error(column, f"found {k}, expected a constant above zero")
        label = f"credibility from {age} months"
        weight = scope.rounded(
            f"credibility.{age}", bayesian_credibility(maximum(volume, 0), k), label, STATE_CREDIBILITY
        )
        credibility[age] = Credibility(volume, k, weight)
    return credibility
