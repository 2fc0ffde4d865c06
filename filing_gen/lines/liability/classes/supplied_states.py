"""The Local Products/Completed Operations relativities, for a filing that lacks the other states' cells."""

from collections.abc import Mapping

from filing_gen.figures import FACTOR, Figure, Scope, slug, sum_product
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.tables.required import not_negative, positive, row_for
from filing_gen.methods.relativities import Relativity
from filing_gen.steps.rating_variables import POLICY, RatingVariable

from .cells import GROUP, STATE, SublineCells
from .data import ClassData
from .reading import code
from .relativities import OFF_BALANCE, Relativities, balance, credibility, weigh, weigh_and_balance

BASIS = (
    "Solved by minimum bias over every state's cells, which this filing does not hold. The state's own formula "
    "relativity is calculated, from its cells and these."
)
RECONSTRUCTED = (
    "Worked back from the published multistate results, since the other states' aggregate loss costs are not published."
)


def supplied_relativities(scope: Scope, data: ClassData, observed: Mapping[tuple[str, ...], Figure]) -> Relativities:
    """The relativities from supplied formula ones.

    Only the state's own can be calculated, from its `observed` cells and those that are supplied.
    """
    filing, standards, cells, state = data.filing, data.settings.full_credibility, data.cells["local"], data.local_state
    table, adjustments = filing.table("local_relativities"), _balance_adjustments(filing, scope)
    relativities = {}
    for variable in (POLICY, GROUP):
        given = _formulas(scope, table, cells, variable)
        relativities[variable] = weigh_and_balance(
            scope, cells, variable, given, standards.local, adjustments[variable]
        )
    # With no weights for the states, their adjustment is the whole of their off-balance.
    average = adjustments[STATE]
    weights = [cell.latest for cell in state.cells.values()]
    fitted = [
        relativities[POLICY][policy].formula * relativities[GROUP][group].formula for policy, group in state.cells
    ]
    own = STATE.scope(scope, filing.settings.state)
    formula = own.put(
        "formula", sum_product(weights, observed.values()) / sum_product(weights, fitted), "formula relativity", FACTOR
    )
    z = credibility(own, state.total.occurrences, standards.state)
    states = {filing.settings.state: balance(own, formula, z, weigh(own, formula, z), average)}
    return {**relativities, STATE: {**_other_states(filing, scope, average), **states}}


def _balance_adjustments(filing: Filing[FilingSettings], scope: Scope) -> dict[RatingVariable, Figure]:
    """Each variable's adjustment to its off-balance.

    The published relativities were balanced on other weights than the published cells' loss costs.
    """
    table = filing.table("local_balance")
    rows = table.keyed(lambda row: slug(row.text("Variable")))
    adjustments = {}
    for variable in (POLICY, GROUP, STATE):
        row = row_for(table, rows, slug(variable.name), f"the variable '{variable.name}'")
        given = positive(row, "Off-balance adjustment")
        adjustments[variable] = scope(variable.key, variable.name.lower()).reconstructed(
            "adjustment", given, "off-balance adjustment", OFF_BALANCE, basis=RECONSTRUCTED
        )
    return adjustments


def _formulas(scope: Scope, table: DataTable, cells: SublineCells, variable: RatingVariable) -> dict[str, Figure]:
    rows = table.keyed(lambda row: (slug(row.text("Variable")), row.code("Code", 2)))
    formulas = {}
    for level, experience in cells.levels[variable].items():
        what = f"{variable.name.lower()} {level}, which is in local_cells"
        row = row_for(table, rows, (slug(variable.name), level), what)
        at = variable.scope(scope, level)
        then = at.put(
            "ratio_when_solved", not_negative(row, "Experience ratio"), "experience ratio when solved", FACTOR
        )
        assumes = {"an experience ratio of": (then, experience.ratio.round(FACTOR.decimals))}
        given = positive(row, "Formula relativity")
        formulas[level] = at.supplied("formula", given, "formula relativity", FACTOR, basis=BASIS, assumes=assumes)
    return formulas


def _other_states(filing: Filing[FilingSettings], scope: Scope, average: Figure) -> dict[str, Relativity]:
    table = filing.optional_table("local_other_states")
    states = {}
    for name, row in (table.keyed(lambda row: code(row, "State")) if table else {}).items():
        if name != filing.settings.state:
            at = STATE.scope(scope, name)
            formula = at.supplied(
                "formula", positive(row, "Formula relativity"), "formula relativity", FACTOR, basis=BASIS
            )
            z = at.supplied("credibility", not_negative(row, "Credibility"), "credibility", FACTOR, basis=BASIS)
            states[name] = balance(at, formula, z, weigh(at, formula, z), average)
    return states


def supplied_state_mix(filing: Filing[FilingSettings], scope: Scope, multistate: SublineCells) -> dict[str, Figure]:
    """Each class group's average state relativity, which differs from 1 by where the group's business is written."""
    table = filing.table("local_state_mix")
    rows = table.keyed(lambda row: code(row, "Class group"))
    mix = {}
    for group in multistate.levels[GROUP]:
        row = row_for(table, rows, group, f"class group {group}, which is in local_cells")
        at, given = GROUP.scope(scope, group), positive(row, "Average state relativity")
        mix[group] = at.reconstructed(
            "average_state", given, "average state relativity", OFF_BALANCE, basis=RECONSTRUCTED
        )
    return mix
