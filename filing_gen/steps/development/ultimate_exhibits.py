"""The tables of ultimate losses by several methods."""

from filing_gen.comparison.words import in_series
from filing_gen.document import Cell, Table, total_row
from filing_gen.document.columns import Columns
from filing_gen.figures import last_day
from filing_gen.figures.names import capitalized
from filing_gen.methods.ultimates import Estimate

from .expected_ratio import DerivedRatio, Measurement, Relative
from .ultimates import Ultimates

_POOLED = "The losses of both Cape Cod ratios over all that they have used up."


def ultimate_tables(ultimates: Ultimates) -> list[Table]:
    """Each method's working and, if there are several, the selection."""
    tables = [_estimate_table(estimate) for estimate in ultimates.estimates.values()]
    if len(tables) == 1 and not (ultimates.floor or any(figure.calculated for figure in ultimates.selected.values())):
        return tables
    columns = Columns(ultimates.selected)
    for method, estimate in ultimates.estimates.items():
        columns.add(method, capitalized(estimate.name), estimate.ultimates)
    columns.add("floor", "Reported losses", ultimates.floor, note="The floor under the methods' result.")
    bases: dict[object, Cell] = {}
    for year, methods in ultimates.chosen.items():
        numbers = ", ".join(columns.numbers[method] for method in methods)
        basis = f"Average of {numbers}" if len(methods) > 1 else numbers
        if year in ultimates.floored:
            basis = f"{basis}, raised to {columns.numbers['floor']}"
        bases[year] = "Judgment" if ultimates.selected[year].calculated else basis
    columns.add("selected", "Selected ultimate losses", ultimates.selected)
    columns.add("rule", "Basis", bases)
    return [*tables, columns.table("Selected ultimate losses")]


def _estimate_table(estimate: Estimate) -> Table:
    rows = estimate.working[-1].figures
    by_period = estimate.emerged.periods and rows.keys() == estimate.emerged.periods.amounts.keys()
    columns = Columns(rows, "Period ending") if by_period else Columns(estimate.ultimates)
    for step in estimate.working:
        note = step.note.format_map(columns.numbers)
        columns.add(step.key, step.heading, step.figures, formula=step.has_formula, note=note)
    if by_period:
        years = {last_day(year): amount for year, amount in estimate.ultimates.items()}
        columns.add("ultimate", "Ultimate losses of the year", years, note="The sum of the year's periods.")
    else:
        columns.add("ultimate", "Ultimate losses", estimate.ultimates, formula=True)
    return columns.table(capitalized(f"{estimate.name} method"))


def expected_ratio_tables(ultimates: Ultimates) -> list[Table]:
    """How the expected loss ratio is measured, and then moved to each year's level; nothing if it is not derived."""
    if not (derived := ultimates.derived):
        return []
    columns, level = Columns(derived.ratios), derived.relative.year.year
    is_single = len(derived.measurements) == 1
    both = "The average of the two Cape Cod ratios." if derived.settings.average == "simple" else _POOLED
    columns.add("base", f"Ratio at the {level} level", derived.base, note="" if is_single else both)
    if annual := derived.relative.annual:
        columns.add("frequency", "Frequency trend", annual.frequency)
        columns.add("severity", "Severity trend", annual.severity)
        columns.add("annual", "Annual trend", annual.rate, formula=annual.frequency is not None)
        columns.add("span", f"Years from {level}", derived.relative.spans)
    _add_levels(columns, derived.relative, explains=True)
    columns.add("ratio", "Expected ratio", derived.ratios, formula=True)
    measured = [_measurement_table(ultimates, derived, each) for each in derived.measurements]
    return [*measured, columns.table("Expected ratio of each year")]


def _measurement_table(ultimates: Ultimates, derived: DerivedRatio, found: Measurement) -> Table:
    columns, level = Columns(found.losses), derived.relative.year.year
    columns.add("losses", f"{found.basis.capitalize()} losses", found.losses)
    columns.add("base", ultimates.base_heading, ultimates.base)
    columns.add("factor", "Factor to ultimate", found.factors)
    _add_levels(columns, derived.relative, explains=False)
    volume = "Used up" if found.factors else ultimates.base_heading
    columns.add("top", f"Losses, {level} level", found.leveled_losses, formula=True, total=found.total_losses)
    columns.add("bottom", f"{volume}, {level} level", found.leveled_premium, formula=True, total=found.total_premium)
    is_pooled = bool(found.factors) or derived.settings.average == "volume"
    columns.add("ratio", "Ratio", found.ratios, formula=True, total=found.ratio if is_pooled else None)
    blanks = [None] * (len(columns.numbers) - 1)
    below = [] if is_pooled else [total_row("Average", *blanks, found.ratio)]
    title = f"Cape Cod ratio of {found.basis} losses" if found.factors else "Ratio of the chosen years"
    notes = [
        f"{columns.numbers['losses']} For {in_series(map(str, years))}, {words}."
        for words, years in ultimates.years_by_measure.items()
    ]
    return columns.table(title, notes, below=below)


def _add_levels(columns: Columns, relative: Relative, *, explains: bool) -> None:
    """The factors from the base year's level to each year's. Only one table `explains` them."""
    level = relative.year.year
    causes = "other than trend" if relative.annual else "for trend and all else"
    notes = {
        "other": f"The factors {causes} that project the loss ratio of {level}, over the year's own. They leave out "
        "rate changes.",
        "rate": f"The year's average rate level over that of {level}.",
    }
    notes = notes if explains else {}
    columns.add("trend", "Trend factor", relative.trends, formula=explains)
    label = "Other factor" if relative.annual else "Net trend factor"
    columns.add("other", label, relative.others, note=notes.get("other", ""))
    columns.add("rate", "Rate level factor", relative.rates, note=notes.get("rate", ""))
