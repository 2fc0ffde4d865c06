"""The tables behind the relativities and class loss costs, read before the indications that need their totals."""

from collections.abc import Container, Mapping
from dataclasses import dataclass

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.steps.rating_variables import POLICY, RatingVariable

from .catalog import Catalog, read_catalog
from .cells import GROUP, STATE, TERRITORY, SublineCells, read_cells, without_states
from .reading import NAMES
from .settings import ClassSettings


@dataclass(frozen=True)
class ClassData:
    """The class tables of a filing. `cells` are those that each subline's minimum bias is solved from.

    Local Products/Completed Operations prints two more sets: all the states together, and the filing's own.
    """

    filing: Filing[FilingSettings]
    settings: ClassSettings
    catalog: Catalog
    cells: Mapping[str, SublineCells]
    local_multistate: SublineCells
    local_state: SublineCells

    def policy_loss_costs(self, subline: str) -> dict[str, Figure]:
        """The latest year's loss costs by type of policy: multistate for Products, and otherwise the state's."""
        return (self.local_state if subline == "local" else self.cells[subline]).weights(POLICY)


def subline_scope(scope: Scope, subline: str) -> Scope:
    """Where a subline's figures are named."""
    return scope(subline, NAMES[subline])


def relativity_scope(scope: Scope, subline: str) -> Scope:
    """Where a subline's relative change analysis is named."""
    return subline_scope(scope, subline)("relativity", "relative change analysis")


def read_classes(filing: Filing[FilingSettings], scope: Scope, settings: ClassSettings) -> ClassData:
    """The catalog, and each subline's experience by cell."""
    catalog = read_catalog(filing)
    cells = {}
    for subline in NAMES:
        table = filing.table(f"{subline}_cells")
        known = _variables(catalog, subline)
        at = relativity_scope(scope, subline)
        if subline == "olt" and len(catalog.territories) > 1:
            known[TERRITORY] = catalog.territories
        if subline == "local" and table.has(STATE.name):
            known[STATE] = None
            at = at("by_state")
        cells[subline] = read_cells(at, table, known)
        if settings.monoline_policy not in cells[subline].levels[POLICY]:
            raise table.error(
                f"expected cells for the monoline type of policy, {settings.monoline_policy}", code="missing-row"
            )

    local, at = cells["local"], relativity_scope(scope, "local")
    own = at("own", filing.settings.state_name)
    if STATE not in local.variables:
        state = read_cells(own, filing.table("local_state_cells"), _variables(catalog, "local"))
        for variable in (POLICY, GROUP):
            if missing := sorted(state.levels[variable].keys() - local.levels[variable].keys()):
                problem = f"found {variable.name.lower()} {missing[0]}, which is not in local_cells"
                raise filing.table("local_state_cells").error(problem, code="missing-row")
        return ClassData(filing, settings, catalog, cells, local, state)
    if filing.settings.state not in local.levels[STATE]:
        raise filing.table("local_cells").error(
            f"expected cells for the state {filing.settings.state}", code="missing-row"
        )
    state = without_states(own, local, only=filing.settings.state)
    return ClassData(filing, settings, catalog, cells, without_states(at, local), state)


def _variables(catalog: Catalog, subline: str) -> dict[RatingVariable, Container[str] | None]:
    return {POLICY: catalog.policies, GROUP: catalog.groups[subline]}
