"""A class's loss development: multistate, with the state's own early link ratios weighted in where they count."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import DataTable, Filing
from filing_gen.lines.vehicles.settings import short_name
from filing_gen.methods.development import LinkRatios
from filing_gen.steps.conventions import adapt
from filing_gen.steps.development import (
    Developed,
    Weighing,
    average_links,
    develop,
    link_credibility,
    weigh_links,
    with_links,
)

from .settings import AutoSettings

_TABLE_NAMES = {"bodily_injury": "bi", "property_damage": "pd"}


@dataclass(frozen=True)
class StateDevelopment:
    """The state's own triangle, and its ratios weighed against the multistate."""

    links: LinkRatios
    weighing: Weighing

    @property
    def ages(self) -> dict[int, dict[str, Figure | None]]:
        """The weighing by age, for templates."""
        weighted = self.weighing.weighted
        return {
            age: {"volume": z.volume, "constant": z.constant, "credibility": z.weight, "weighted": weighted[age]}
            for age, z in self.weighing.credibility.items()
        }


@dataclass(frozen=True)
class ClassDevelopment:
    """One kind of loss's development. The indication uses `final`, which is `multistate` unless there is a `state`."""

    multistate: Developed
    state: StateDevelopment | None
    final: Developed


def develop_class(filing: Filing[AutoSettings], scope: Scope, key: str, part: str) -> ClassDevelopment:
    """Develop one kind of loss, `part`, of the class `key`."""
    settings, scope = filing.settings, scope("development")
    name = f"{key}_{_TABLE_NAMES.get(part) or short_name(part)}"
    law = settings.liability_law if part == "bodily_injury" else ""
    triangle = filing.table(f"{name}_{law}_triangle" if law else f"{name}_triangle")
    multistate = develop(scope("multistate", "multistate"), triangle, settings.development)
    # The state's own triangle is used only where the class has a K for this kind of loss.
    constants = getattr(settings.liability(key).development_constants, law or part) if part in _TABLE_NAMES else {}
    if not constants or not multistate.selected:
        return ClassDevelopment(multistate, None, multistate)
    table = filing.table(f"{name}_state_triangle")
    links = average_links(scope("state", "state"), table, settings.development)
    _refuse_unlike_triangles(table, links, multistate.links, constants)
    own = {age: ratio for age, ratio in links.averages.items() if age in multistate.selected}
    credibility = link_credibility(scope, links.triangle, {age: constants.get(age) for age in own}, places=2)
    at = adapt(scope, ids={"ratio.#": "weighted.#"})
    weighing = weigh_links(at, multistate=multistate.selected, state=own, credibility=credibility)
    final = with_links(scope, multistate, weighing.weighted)
    return ClassDevelopment(multistate, StateDevelopment(links, weighing), final)


def _refuse_unlike_triangles(
    table: DataTable, state: LinkRatios, multistate: LinkRatios, constants: Mapping[int, Figure]
) -> None:
    if list(state.ages) != list(multistate.ages[: len(state.ages)]):
        raise table.error(
            f"found the ages {list(state.ages)}, expected the first of {list(multistate.ages)}",
            code="triangles-disagree",
        )
    for age in constants:
        if age not in state.averages:
            raise table.error(
                f"there is no link ratio from {age} months, for which a development constant is set", code="unknown-age"
            )
    own, shared = max(state.triangle), max(multistate.triangle)
    if own != shared:
        raise table.error(
            f"its latest year ends on {own:%m/%d/%Y}, but the multistate triangle's on {shared:%m/%d/%Y}",
            code="triangles-disagree",
        )
