"""A class's loss development: multistate, with the state's own early link ratios weighted in where they count."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import COUNT, FACTOR, Figure, Scope, total
from filing_gen.inputs import DataTable, Filing
from filing_gen.methods.credibility import CREDIBILITY, bayesian_credibility, credibility_weighted
from filing_gen.methods.development import LinkRatios
from filing_gen.steps.vehicles.development import Developed, accumulate, average_links, develop
from filing_gen.steps.vehicles.settings import short_name

from .settings import AutoSettings

VOLUME_YEARS = 3
_TABLE_NAMES = {"bodily_injury": "bi", "property_damage": "pd"}


@dataclass(frozen=True)
class WeightedLink:
    """An age with no `constant` gives the state's ratio no weight."""

    volume: Figure | None
    constant: Figure | None
    credibility: Figure
    weighted: Figure


@dataclass(frozen=True)
class StateDevelopment:
    links: LinkRatios
    ages: Mapping[int, WeightedLink]


@dataclass(frozen=True)
class ClassDevelopment:
    """`final` is what the indication uses: the multistate development, unless there is a `state`."""

    multistate: Developed
    state: StateDevelopment | None
    final: Developed


def develop_class(filing: Filing[AutoSettings], scope: Scope, key: str, part: str) -> ClassDevelopment:
    settings, scope = filing.settings, scope("development")
    name = f"{key}_{_TABLE_NAMES.get(part) or short_name(part)}"
    group = f"_{settings.liability_law}" if part == "bodily_injury" else ""
    multistate = develop(
        scope("multistate", "multistate"), filing.table(f"{name}{group}_triangle"), settings.development
    )
    constants = development_constants(settings, key, part)
    if not constants:
        return ClassDevelopment(multistate, None, multistate)
    table = filing.table(f"{name}_state_triangle")
    links = average_links(scope("state", "state"), table, settings.development)
    _check_triangles_agree(table, links, multistate.links, constants)
    ages = {
        age: _weigh(scope, links, age, multistate.links.averages[age], constants.get(age)) for age in links.averages
    }
    averages = {**multistate.links.averages, **{age: link.weighted for age, link in ages.items()}}
    final = accumulate(scope, multistate.links, averages, settings.development)
    return ClassDevelopment(multistate, StateDevelopment(links, ages), final)


def development_constants(settings: AutoSettings, key: str, part: str) -> Mapping[int, Figure]:
    if part not in _TABLE_NAMES:
        return {}
    group = settings.liability_law if part == "bodily_injury" else part
    constants: Mapping[int, Figure] = getattr(settings.liability(key).development_constants, group)
    return constants


def _check_triangles_agree(
    table: DataTable, state: LinkRatios, multistate: LinkRatios, constants: Mapping[int, Figure]
) -> None:
    if list(state.ages) != list(multistate.ages[: len(state.ages)]):
        raise table.error(f"found the ages {list(state.ages)}, expected the first of {list(multistate.ages)}")
    for age in constants:
        if age not in state.averages:
            raise table.error(f"there is no link ratio from {age} months, for which a development constant is set")
    own, shared = max(state.triangle), max(multistate.triangle)
    if own != shared:
        raise table.error(f"its latest year ends on {own:%m/%d/%Y}, but the multistate triangle's on {shared:%m/%d/%Y}")


def _weigh(scope: Scope, state: LinkRatios, age: int, multistate: Figure, constant: Figure | None) -> WeightedLink:
    volume = None
    if constant:
        starts = [state.triangle[year][age] for year, ratios in state.ratios.items() if age in ratios]
        volume = scope.put(f"volume.{age}", total(starts[-VOLUME_YEARS:]), f"state's losses at {age} months", COUNT)
        constant = scope.put(f"constant.{age}", constant, f"credibility constant at {age} months", COUNT)
    earned = bayesian_credibility(volume, constant).round(CREDIBILITY.decimals) if volume and constant else 0
    credibility = scope.put(f"credibility.{age}", earned, f"credibility of the link ratio from {age} months", FACTOR)
    blend = credibility_weighted(state.averages[age], multistate, credibility)
    weighted = scope.rounded(f"weighted.{age}", blend, f"credibility-weighted link ratio from {age} months", FACTOR)
    return WeightedLink(volume, constant, credibility, weighted)
