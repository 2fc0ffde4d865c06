"""The exhibit of the loss cost multiplier that the indication supports."""

from filing_gen.document import Table
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import Figure

from ..multiplier import IndicatedMultiplier, ProposedMultiplier


def multiplier_table(found: IndicatedMultiplier, proposed: ProposedMultiplier, change: Figure, prefix: str) -> Table:
    """From the indication to the multiplier, and to the `change` in rates that it makes."""
    sheet, source = Worksheet(), f"From [[{prefix}indication]]."
    sheet.add("current", "Current multiplier", [found.current])
    if found.modification:
        sheet.add("costs", "Indicated change in loss costs", [found.loss_cost_change])
        _add_provisions(sheet, found)
        sheet.add("modification", "Loss cost modification", [found.modification])
        sheet.add("expense", "Expense multiplier", [found.expense_multiplier], formula=True)
        sheet.add("indicated", "Formula multiplier", [found.indicated], formula=True)
        sheet.add("rates", "Indicated rate change", [found.rate_change], formula=True)
    else:
        sheet.add("costs", "Change in loss costs", [found.loss_cost_change])
        sheet.add("rates", "Indicated rate change", [found.rate_change])
        sheet.add("indicated", "Indicated multiplier", [found.indicated], formula=True)
    sheet.add("selected", "Proposed multiplier", [proposed.selected], total=True)
    sheet.add("moved", "Change in the multiplier", [proposed.change], formula=True)
    sheet.add("change", "Rate change", [change], formula=True, total=True)
    if not found.modification:
        _add_provisions(sheet, found)
    if not found.modification or proposed.selected.value != found.indicated.round(3).value:
        sheet.add("implied", "Loss cost modification that it implies", [proposed.modification], formula=True)
    return sheet.table(notes={"costs" if found.modification else "rates": source})


def _add_provisions(sheet: Worksheet, found: IndicatedMultiplier) -> None:
    for name, provision in found.provisions.items():
        sheet.add(f"provision {name}", name, [provision])
    sheet.add("loss_ratio", "Expected loss ratio", [found.loss_ratio], formula=True)
