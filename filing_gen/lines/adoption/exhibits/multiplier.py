"""Section A: each multiplier line by line, and what supports it."""

from collections.abc import Callable, Sequence

from filing_gen.document import Page, Table
from filing_gen.document.columns import Columns
from filing_gen.document.pages import memorandum
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import Figure
from filing_gen.steps.expense.provision_exhibits import profit_tables, provision_tables

from ..experience import OwnExperience
from ..multiplier import Multiplier
from ..review import Adoption

_MOST_COLUMNS = 4


def multiplier_pages(adoption: Adoption) -> list[Page]:
    """The memorandum, the calculation, and any exhibits of experience and expense."""
    manual, support = adoption.manual, adoption.support
    tables = []
    for company, name in manual.companies.items():
        own = [multiplier for multiplier in manual.multipliers if multiplier.group.segment.company == company]
        if len(manual.multipliers) <= _MOST_COLUMNS:
            tables = [_worksheet(adoption, manual.multipliers, "")]
        else:
            tables += [
                _worksheet(adoption, own[at : at + _MOST_COLUMNS], name) for at in range(0, len(own), _MOST_COLUMNS)
            ]
    pages = [
        memorandum("adoption/multiplier", "How the rates are set", {"adoption": adoption}),
        Page("multiplier", "Calculation of the loss cost multiplier", tables),
    ]
    if adoption.experience:
        pages.append(Page("modification", "Support for the modification", _experience(adoption.experience)))
    provisions = [*(provision_tables(support.study) if support.study else ())]
    provisions += profit_tables(support.profit) if support.profit else ()
    return [*pages, Page("expense", "Provisions for expense and profit", provisions)] if provisions else pages


def _worksheet(adoption: Adoption, multipliers: Sequence[Multiplier], title: str) -> Table:
    final, filed, constants = adoption.final, adoption.revision.filed.detail, adoption.manual.constants
    names = [own.group.name.removeprefix(f"{title}, ") if own.group.name != title else "" for own in multipliers]
    sheet = Worksheet([name[:1].upper() + name[1:] or "Value" for name in names])

    def add(
        key: str, label: str, read: Callable[[Multiplier], Figure | None], formula: str = "", *, total: bool = False
    ) -> None:
        sheet.add(key, label, [read(own) for own in multipliers], formula, total=total)

    add("modification", "Loss cost modification", lambda m: m.modification)
    provisions = list(dict.fromkeys(name for own in multipliers for name in own.provisions))
    for at, name in enumerate(provisions):
        sheet.add(f"provision_{at}", name, [own.provisions.get(name) for own in multipliers])
    added = f"Sum of {{provision_0}} to {{provision_{len(provisions) - 1}}}" if len(provisions) > 1 else "{provision_0}"
    add("provided", "Total expense and profit", lambda m: m.provided, added, total=True)
    add("loss_ratio", "Expected loss ratio", lambda m: m.loss_ratio, "100% − {provided}")
    kind, divisor = "", "{loss_ratio}"
    if constants:
        fixed = list(dict.fromkeys(name for own in multipliers if own.variable for name in own.variable.fixed))
        for at, name in enumerate(fixed):
            parts = [own.variable.fixed.get(name) if own.variable else None for own in multipliers]
            sheet.add(f"fixed_{at}", f"Fixed part of {name.lower()}", parts)
        added = " + ".join(f"{{fixed_{at}}}" for at in range(len(fixed)))
        add(
            "variable",
            "Variable expected loss ratio",
            lambda m: m.variable.loss_ratio if m.variable else None,
            f"{{loss_ratio}} + {added}",
        )
        kind, divisor = "variable ", "{variable}"
    add("expense", "Expense multiplier", lambda m: m.expense_multiplier, f"1 ÷ {divisor}")
    formula = "{modification} × {expense}" if "expense" in sheet.numbers else f"{{modification}} ÷ {divisor}"
    add("formula", f"Formula {kind}multiplier", lambda m: m.formula, formula)
    if final.factors:
        _selected(
            sheet,
            "filed",
            f"Selected {kind}multiplier, before the amendment's terms",
            [filed.selected[m.group.segment] for m in multipliers],
        )
        add("factor", "Factor for the amendment", lambda m: final.factors.get(m.group.segment))
        chosen = [final.selected[own.group.segment] for own in multipliers]
        formula = "{filed} × {factor}" if "factor" in sheet.numbers else "{filed}"
        sheet.add("selected", f"Selected {kind}multiplier", chosen, formula, total=True)
    else:
        chosen = [final.selected[own.group.segment] for own in multipliers]
        _selected(sheet, "selected", f"Selected {kind}multiplier", chosen, total=True)
    add("current", "Current multiplier", lambda m: m.current)
    add("change", "Change in the multiplier", lambda m: adoption.changes[m.group.segment], "{selected} ÷ {current} − 1")
    if constants:
        own = [constants[multiplier.group.segment] for multiplier in multipliers]
        unit, units = ("policy", "Policies") if adoption.manual.is_per_policy else ("exposure", "Exposures")
        sheet.add("loss_costs", "Revised loss costs on the book, after the modification", [c.loss_costs for c in own])
        sheet.add("units", units, [c.units for c in own])
        formula = "{loss_costs} ÷ {units}" if "units" in sheet.numbers else ""
        sheet.add(
            "average", f"Average loss cost for each {unit}, after the modification", [c.average for c in own], formula
        )
        formula = "[1 ÷ {loss_ratio} − 1 ÷ {variable}] × {average}"
        sheet.add("constant", "Formula expense constant", [c.formula for c in own], formula)
        _selected(sheet, "charged", "Selected expense constant", [c.selected for c in own], "{constant}", total=True)
    add("was", "Current expense constant", lambda m: m.current_constant)
    is_split = any(
        final.multipliers[s].value != final.selected[m.group.segment].value for s, m in adoption.manual.segments.items()
    )
    apart = "The amendment sets other multipliers for some coverages, which the rate pages give." * is_split
    return sheet.table(title, {"selected": apart})


def _selected(
    sheet: Worksheet,
    key: str,
    label: str,
    figures: Sequence[Figure],
    formula: str = "{formula}",
    *,
    total: bool = False,
) -> None:
    """The line above is the calculation, so a selection needs no line of its own for that."""
    sheet.add(key, label, figures, "" if any(figure.calculated for figure in figures) else formula, total=total)


def _experience(experience: OwnExperience) -> list[Table]:
    years, whole = experience.years, experience.whole
    table = Columns(years)
    note = "The exposures of the year at the revised loss costs, with no modification."
    table.add(
        "expected", "Expected losses", {y: own.expected for y, own in years.items()}, total=whole.expected, note=note
    )
    note = "With adjustment expense, developed to ultimate and trended to the period of the revised loss costs."
    losses = {y: own.projected for y, own in years.items()}
    table.add("projected", "Projected losses", losses, total=whole.projected, note=note)
    ratios = {y: own.ratio for y, own in years.items()}
    table.add("ratio", "Experience ratio", ratios, "{projected} ÷ {expected}", total=whole.ratio)
    table.add("claims", "Claims", {y: own.claims for y, own in years.items()}, total=whole.claims)
    sheet = Worksheet(columns=list(table.numbers))
    sheet.add("standard", "Claims for full credibility", [experience.standard])
    sheet.add("z", "Credibility", [experience.credibility], "√[{claims} ÷ {standard}], at most 100%")
    sheet.add("indicated", "Indicated modification", [experience.indicated], "{ratio} × {z} + [1 − {z}]", total=True)
    return [table.table("Our losses against the loss costs"), sheet.table("Indicated modification")]
