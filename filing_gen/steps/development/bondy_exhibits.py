"""The tables of development by the modified Bondy method."""

from collections.abc import Mapping, Sequence
from datetime import date

from filing_gen.document import Cell, Marked, Table, day_label, total_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import Figure
from filing_gen.methods.bondy import BondyDevelopment, Pattern

from .bondy import YearFactors
from .exhibits import average_note

BONDY_MARK = "*"
BONDY_NOTE = f"{BONDY_MARK} Estimated by the modified Bondy method, or an average that includes such an estimate."


def step_label(age: int) -> str:
    """The heading of the link ratio from an age."""
    return f"{age + 12}:{age}"


def step_labels(pattern: Pattern) -> list[str]:
    """The headings of a pattern's link ratios and tail."""
    return [*map(step_label, pattern.links), f"Ult:{pattern.last_age}"]


def year_rows(cells: Mapping[date, Mapping[int, Cell]], ages: Sequence[int]) -> Rows:
    """A row for each year that has any cell."""
    return [[day_label(year), *(row.get(age) for age in ages)] for year, row in cells.items() if row]


def bondy_table(links: BondyDevelopment, means: Mapping[int, Figure], title: str, notes: Sequence[str] = ()) -> Table:
    """Link ratios and their averages, with the estimates marked."""
    pattern, ages, is_best = links.pattern, list(links.pattern.links), links.average.is_best_three_of_five
    estimated_ages = {age for _, age in links.estimated}

    def marked(figure: Figure, is_estimate: bool) -> Cell:
        return Marked(figure, BONDY_MARK) if is_estimate else figure

    cells = {
        year: {age: marked(ratio, (year, age) in links.estimated) for age, ratio in ratios.items()}
        for year, ratios in links.ratios.items()
    }
    rows = year_rows(cells, ages)
    if means:
        rows.append(total_row("3-year mean", *(means.get(age) for age in ages)))
    best = [marked(ratio, age in estimated_ages) for age, ratio in pattern.links.items()]
    rows.append(total_row("Best 3 of 5" if is_best else "Average", *best, marked(pattern.tail, links.has_bondy_tail)))
    bondy = BONDY_NOTE + (" The 3-year mean leaves the estimates out." if means else "")
    if any(not amounts[age].value for amounts in links.triangle.values() for age in ages if age in amounts):
        bondy += " A year with nothing at the earlier age has no ratio."
    average = "" if is_best else average_note(links.average)
    tail = "" if links.has_bondy_tail else f"The factor beyond {pattern.last_age} months is selected."
    return Table(["Year ending", *step_labels(pattern)], rows, title, [average, bondy, tail, *notes])


def factors_table(factors: YearFactors, title: str = "Development to ultimate") -> Table:
    """Each year's remaining steps, and their product."""
    steps = factors.pattern.steps
    rows = [
        [day_label(year), *(step if age >= factors.ages[year] else None for age, step in steps.items()), factor]
        for year, factor in factors.by_year.items()
    ]
    return Table(["Year ending", *step_labels(factors.pattern), "Factor"], rows, title)
