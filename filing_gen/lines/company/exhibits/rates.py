"""The derivation of the base rate, and the redlined rate pages."""

from filing_gen.amendment.revision import Revision
from filing_gen.document import Kind, Page, Redline, Table
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.worksheet import Worksheet
from filing_gen.steps.relativities import Variable

from ..base_rate import BaseRate, HeldVariable
from ..limits import Limited
from ..pricing import Priced
from ..review import CoverageIndication

_HEADINGS = ("Current", "Proposed")


def base_rate_tables(review: CoverageIndication, rate: BaseRate, revision: Revision[Priced]) -> list[Table]:
    """Any cap on the levels' whole changes, then the lines from the change to be made to the base rate."""
    return [
        *(_held(review.variables[key], held) for key, held in rate.held.items()),
        _base_rate(review, rate, revision),
        *(_limited(review, rate.limited) if rate.limited else ()),
    ]


def _held(variable: Variable, held: HeldVariable) -> Table:
    table, cap = Columns(variable.current, variable.name), variable.settings.total_cap
    table.add("current", "Current relativity", variable.current)
    table.add("selected", "Relativity before the cap", variable.selected)
    table.add(
        "before", "Whole change before the cap", held.capped.changes, note="With off-balance and the overall change."
    )
    note = (
        f"What the cap takes from some levels is made up by the others, through a factor of {held.capped.adjustment}."
    )
    table.add("exact", "Relativity under the cap", held.capped.relativities, note=note)
    table.add("final", "Proposed relativity", held.final, formula=True)
    table.add("after", "Whole change", held.changes)
    return table.table(f"{variable.name}: cap of {cap} on the whole change")


def _base_rate(review: CoverageIndication, rate: BaseRate, revision: Revision[Priced]) -> Table:
    sheet, average = Worksheet(), rate.average
    sheet.add("target", "Amended rate change" if revision.is_amended else "Proposed rate change", [rate.target])
    if rate.fees and average:
        sheet.add("average", "Average premium at current rates", [average])
        sheet.add("fee", "Current fee", [rate.fees[0]])
        sheet.add("new_fee", "Proposed fee", [rate.fees[1]])
    label = "Factor that the rates need, apart from the fee" if rate.fees else "Factor that the rates need"
    sheet.add("needed", label, [rate.needed], formula=True)
    for key, move in rate.moves.items():
        sheet.add(f"of_{key}", f"Average change in relativity: {review.variables[key].name}", [move])
    if rate.off_balance:
        sheet.add("moved", "Effect of the relativities", [rate.off_balance], formula=True)
        sheet.add("factor", "Factor on the base rate", [rate.factor], formula=True, total=not rate.current)
    sheet.add("current", "Current base rate", [rate.current])
    sheet.add("proposed", "Proposed base rate", [rate.proposed], formula=True, total=True)
    sheet.add("limited", "Effect of the amendment's limits", [rate.limited.effect if rate.limited else None])
    if rate.current or rate.limited:
        sheet.add("achieved", "Rate change that the rounded rates give", [revision.final.coverage_changes[review.key]])
    note = "" if rate.moves else "Measured on every policy in the book."
    if len(rate.moves) > 1:
        note = "Each variable's effect is measured on its own, as if the variables were independent."
    return sheet.table(notes={"moved": note})


def _limited(review: CoverageIndication, limited: Limited) -> list[Table]:
    return [
        Table(
            [variable.name, "Current", "Selected", "Within the limits"],
            [[v, now, limited.chosen[key][v], within[v]] for v, now in variable.current.items()],
            f"Relativities under the amendment's limits: {variable.name}",
        )
        for key, variable in review.variables.items()
        if (within := limited.relativities[key]) is not limited.chosen[key]
    ]


def rate_pages(review: CoverageIndication, rate: BaseRate) -> list[Page]:
    """The base rate, any fee and each variable's relativities, beside those that they replace."""
    unit = review.settings.rates.unit
    rows: Rows = []
    if rate.current and rate.proposed:
        rows.append(["Base rate", Redline(rate.proposed, rate.current, _HEADINGS)])
    else:
        rows.append(["Factor on the current base rates", rate.factor])
    if rate.fees:
        rows.append(["Expense fee", Redline(rate.fees[1], rate.fees[0], _HEADINGS)])
    times = " times the relativity for each variable" if review.variables else ""
    plus = ", plus the fee" if rate.fees else ""
    notes = [f"The rate is the base rate{times}{plus}."] if times or plus else []
    tables = [Table(["Item", f"Rate {unit}".strip() if rate.current else "Factor"], rows, "Base rate", notes)]
    for key, variable in review.variables.items():
        levels: Rows = [[v, Redline(rate.relativities[key][v], now, _HEADINGS)] for v, now in variable.current.items()]
        tables.append(Table([variable.name, "Relativity"], levels, variable.name, panels=2 if len(levels) > 30 else 1))
    return [Page(f"{review.prefix}manual", "Rates", tables, review.name, kind=Kind.MANUAL)]
