"""The support for the profit provision: investment income, and the return on surplus."""

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.document.worksheet import Worksheet

from .investment import Investment, Reserves
from .profit import Income, Profit


def profit_tables(profit: Profit) -> list[Table]:
    """The lines from the reserves to the return on surplus, and any payment pattern. A bare provision has none."""
    support, income, target, sheet = profit.support, profit.income, profit.target, Worksheet()
    if not (support and income):
        return []
    sheet.add("target", "Target return on equity, after tax", [target.on_equity if target else None])
    sheet.add("leverage", "Ratio of premium to surplus", [support.premium_to_surplus])
    sheet.add("needed", "Return needed, as a ratio to premium", [profit.needed], formula=True)
    _add_reserves(sheet, support, income)
    sheet.add("yield", "Investment yield, before tax", [support.investment_yield])
    sheet.add("relief", "Tax rate on investment income", [support.investment_tax_rate or support.tax_rate])
    sheet.add("income", "Investment income after tax, as a ratio to premium", [income.earned], formula=True)
    sheet.add("tax", "Tax rate on underwriting profit", [support.tax_rate])
    sheet.add("before", "Provision that earns the target", [profit.before_risk], formula=True)
    sheet.add("risk", "Load for risk and contingencies", [target.risk_load if target else None])
    sheet.add("profit", "Underwriting profit provision", [profit.provision], formula=bool(target), total=True)
    if filed := profit.at_selected:
        words = "What is left of premium after expense and the selected profit"
        sheet.add("filed_ratio", "Expected loss ratio, at the selected provision", [filed.loss_ratio], words=words)
        sheet.add("filed_losses", "Loss reserves, at the selected provision", [filed.loss_reserves], formula=True)
        sheet.add("filed_reserves", "Invested reserves, at the selected provision", [filed.reserves], formula=True)
        sheet.add("filed_income", "Investment income, at the selected provision", [filed.earned], formula=True)
    sheet.add("return", "Expected return on surplus, after tax", [profit.on_surplus], formula=True)
    notes = {}
    if not support.loss_ratio:
        solved = " The provision and this ratio depend on each other, and are solved together." if target else ""
        notes["loss_ratio"] = f"What is left of premium after expense and the {'calculated ' if target else ''}profit."
        notes["loss_ratio"] += solved
    pattern = [_pattern(support, income.parts)] if income.parts and income.parts.unpaid else []
    return [*pattern, sheet.table("Profit provision", notes)]


def _add_reserves(sheet: Worksheet, support: Investment, income: Income) -> None:
    if parts := income.parts:
        sheet.add("unearned", "Mean unearned premium, as a ratio to premium", [support.unearned_premium])
        sheet.add("prepaid", "Share of it that is already spent on expense", [support.prepaid_expense])
        sheet.add("uncollected", "Premium not yet collected, as a ratio to premium", [support.uncollected_premium])
        if support.prepaid_expense or support.uncollected_premium:
            sheet.add("held", "Invested unearned premium", [parts.unearned], formula=True)
        else:
            sheet.equate("unearned", [parts.unearned])
        words = "From the payment pattern" if parts.unpaid else ""
        sheet.add("to_losses", "Mean loss reserves, as a ratio to a year's losses", [parts.to_losses], words=words)
        sheet.add("loss_ratio", "Expected loss ratio, with adjustment expense", [income.loss_ratio])
        sheet.add("losses", "Loss reserves, as a ratio to premium", [income.loss_reserves], formula=True)
    sheet.add("reserves", "Invested reserves, as a ratio to premium", [income.reserves], formula=bool(parts))


def _pattern(support: Investment, parts: Reserves) -> Table:
    table = Columns(parts.unpaid, "Year")
    label = "Paid by its end" if support.is_cumulative else "Paid in the year"
    table.add("paid", label, dict(enumerate(support.payment_pattern, 1)))
    note = "In a book of steady size, the sum is the ratio of loss reserves to a year's losses."
    table.add("unpaid", "Unpaid at its end", parts.unpaid, total=parts.to_losses, note=note)
    return table.table("Payment of an accident year's losses", total="Sum")
