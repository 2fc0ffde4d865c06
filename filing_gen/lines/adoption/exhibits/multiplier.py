"""Section A: each multiplier line by line, and what supports it."""

from collections.abc import Sequence

from filing_gen.document import Page, Table
from filing_gen.document.columns import Columns
from filing_gen.document.pages import memorandum
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import Figure
from filing_gen.figures.names import in_sentence
from filing_gen.steps.expense.profit_exhibits import profit_tables
from filing_gen.steps.expense.provision_exhibits import provision_tables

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
    manual = adoption.manual
    names = [own.group.name.removeprefix(f"{title}, ") if own.group.name != title else "" for own in multipliers]
    sheet = Worksheet([name[:1].upper() + name[1:] or "Value" for name in names])
    kind = "variable multiplier" if manual.constants else "multiplier"
    _add_provisions(sheet, multipliers)
    if manual.constants:
        _add_fixed_parts(sheet, multipliers)
    sheet.add("expense", "Expense multiplier", [own.expense_multiplier for own in multipliers], formula=True)
    sheet.add("formula", f"Formula {kind}", [own.formula for own in multipliers], formula=True)
    if any(own.group.segment in adoption.apart for own in multipliers):
        _add_each_coverage(sheet, adoption, multipliers, kind)
    else:
        _add_selection(sheet, adoption, multipliers, kind)
    if manual.constants:
        _add_constant(sheet, adoption, multipliers)
    sheet.add("was", "Current expense constant", [own.current_constant for own in multipliers])
    return sheet.table(title)


def _add_provisions(sheet: Worksheet, multipliers: Sequence[Multiplier]) -> None:
    sheet.add("modification", "Loss cost modification", [own.modification for own in multipliers])
    for name in dict.fromkeys(name for own in multipliers for name in own.provisions):
        sheet.add(f"provision {name}", name, [own.provisions.get(name) for own in multipliers])
    sheet.add("provided", "Total expense and profit", [own.provided for own in multipliers], formula=True, total=True)
    sheet.add("loss_ratio", "Expected loss ratio", [own.loss_ratio for own in multipliers], formula=True)


def _add_fixed_parts(sheet: Worksheet, multipliers: Sequence[Multiplier]) -> None:
    splits = [own.variable for own in multipliers]
    for name in dict.fromkeys(name for split in splits if split for name in split.fixed):
        parts = [split.fixed.get(name) if split else None for split in splits]
        sheet.add(f"fixed {name}", f"Fixed part of {in_sentence(name)}", parts)
    ratios = [split.loss_ratio if split else None for split in splits]
    sheet.add("variable", "Variable expected loss ratio", ratios, formula=True)


def _add_selection(sheet: Worksheet, adoption: Adoption, multipliers: Sequence[Multiplier], kind: str) -> None:
    final, filed = adoption.final, adoption.revision.filed.detail
    segments = [own.group.segment for own in multipliers]
    chosen = [final.selected[segment] for segment in segments]
    if final.factors:
        before = [filed.selected[segment] for segment in segments]
        _add_selected(sheet, "filed", f"Selected {kind}, before the amendment's terms", before)
        sheet.add("factor", "Factor for the amendment", [final.factors.get(segment) for segment in segments])
        sheet.add("selected", f"Selected {kind}", chosen, formula=True, total=True)
    else:
        _add_selected(sheet, "selected", f"Selected {kind}", chosen, total=True)
    sheet.add("current", "Current multiplier", [own.current for own in multipliers])
    sheet.add("change", "Change in the multiplier", [adoption.changes[segment] for segment in segments], formula=True)


def _add_each_coverage(sheet: Worksheet, adoption: Adoption, multipliers: Sequence[Multiplier], kind: str) -> None:
    """The multipliers that the rate pages use, where an amendment gives coverages their own."""
    final, filed = adoption.final, adoption.revision.filed.detail
    before = [filed.selected[own.group.segment] for own in multipliers]
    _add_selected(sheet, "filed", f"Selected {kind}, before the amendment's terms", before)
    sheet.add("current", "Current multiplier", [own.current for own in multipliers])
    for name in dict.fromkeys(name for own in multipliers for name in own.group.coverages):
        amended: list[Figure | None] = []
        changes: list[Figure | None] = []
        for own in multipliers:
            segment = own.group.segment
            if name not in own.group.coverages:
                amended.append(None)
                changes.append(None)
            elif segment in adoption.apart:
                amended.append(final.multipliers[segment._replace(coverage=name)])
                changes.append(adoption.apart[segment][name])
            else:
                amended.append(final.selected[segment])
                changes.append(adoption.changes[segment])
        sheet.add(f"amended {name}", f"{name}, amended {kind}", amended, words="As on the rate pages", total=True)
        sheet.add(f"change {name}", f"{name}, change in the multiplier", changes, formula=True)


def _add_constant(sheet: Worksheet, adoption: Adoption, multipliers: Sequence[Multiplier]) -> None:
    each = [adoption.manual.constants[own.group.segment] for own in multipliers]
    unit, units = ("policy", "Policies") if adoption.manual.is_per_policy else ("exposure", "Exposures")
    sheet.add("loss_costs", "Revised loss costs on the book, after the modification", [c.loss_costs for c in each])
    sheet.add("units", units, [c.units for c in each])
    label = f"Average loss cost for each {unit}, after the modification"
    sheet.add("average", label, [c.average for c in each], formula=True)
    sheet.add("constant", "Formula expense constant", [c.formula for c in each], formula=True)
    _add_selected(sheet, "charged", "Selected expense constant", [c.selected for c in each], total=True)


def _add_selected(sheet: Worksheet, key: str, label: str, figures: Sequence[Figure], *, total: bool = False) -> None:
    """A line that repeats the one above unless it is selected, and so needs no line for what was calculated."""
    sheet.add(key, label, figures, formula=not any(figure.calculated for figure in figures), total=total)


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
    table.add("ratio", "Experience ratio", ratios, formula=True, total=whole.ratio)
    table.add("claims", "Claims", {y: own.claims for y, own in years.items()}, total=whole.claims)
    sheet = Worksheet(above=[table])
    sheet.add("standard", "Claims for full credibility", [experience.standard])
    sheet.add("z", "Credibility", [experience.credibility], formula=True)
    sheet.add("indicated", "Indicated modification", [experience.indicated], formula=True, total=True)
    return [table.table("Our losses against the loss costs"), sheet.table("Indicated modification")]
