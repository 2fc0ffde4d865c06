"""The tables of a selected pattern, and of ultimate losses by several methods."""

from itertools import pairwise

from filing_gen.document import Cell, Column, Table, day_label, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows

from .exhibits import UNDEFINED, amounts_table
from .pattern import SelectedPattern
from .ultimates import Estimate, Ultimates


def capitalized(words: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return words[:1].upper() + words[1:]


def pattern_tables(pattern: SelectedPattern, *, title: str) -> list[Table]:
    """The triangle under `title`, if there is one, then the ratios with their averages and the selection."""
    ages, last = pattern.ages[:-1], pattern.last_age
    rows: Rows = [
        [day_label(year), *((ratios[age] or UNDEFINED) if age in ratios else None for age in ages)]
        for year, ratios in pattern.ratios.items()
        if ratios
    ]
    rows += [heading_row("Averages")] if pattern.averages else []
    for average, means in pattern.averages.items():
        rows.append([average.label, *(mean.calculated or mean if (mean := means.get(age)) else None for age in ages)])
    selected = {**pattern.selected, last: pattern.tail}
    rows.append(total_row("Selected", *map(selected.get, pattern.ages)))
    rows.append(total_row("To ultimate", *map(pattern.to_ultimate.get, pattern.ages)))
    pairs = [*(f"{age}–{later}" for age, later in pairwise(pattern.ages)), f"{pattern.ages[-1]}–Ult."]
    columns = ["Year ending" if pattern.ratios else "", *(Column(pair, ("Age in months",)) for pair in pairs)]
    shown = len(columns) - (last != pattern.ages[-1])
    ratios = Table(columns, rows, f"{title}: link ratios", _pattern_notes(pattern))
    if shown < len(columns):
        cut = [type(row)(row.cells[:shown], row.style) for row in ratios.rows]
        ratios = Table(columns[:shown], cut, ratios.title, ratios.notes)
    return [amounts_table(pattern.triangle, title), ratios] if pattern.triangle else [ratios]


def _pattern_notes(pattern: SelectedPattern) -> list[str]:
    average, given = pattern.settings.averaging, ", ".join(map(str, pattern.given))
    notes = ["The link ratios are selected by judgment."]
    if len(pattern.given) < len(pattern.selected):
        but = f", except for the judgment made at {given} months" if given else ""
        notes = [f"The selected ratio is {average.in_words}{but}. {average.with_few_ratios}".strip()]
    notes.append(
        f"The selection at {pattern.last_age} months is the tail, for all later development. A factor to ultimate is "
        "the product of the selections from its age on."
    )
    if any(ratio is None for ratios in pattern.ratios.values() for ratio in ratios.values()):
        notes.append(f"{UNDEFINED}: the earlier amount is zero, so the ratio is undefined.")
    return notes


def ultimate_tables(ultimates: Ultimates, *, base: str, base_note: str = "") -> list[Table]:
    """Each method's working and, if there are several, the selection. `base` heads what losses are expected on."""
    tables = [_estimate_table(each, ultimates, base, base_note) for each in ultimates.estimates.values()]
    if len(tables) == 1 and not any(figure.calculated for figure in ultimates.selected.values()):
        return tables
    columns = Columns(ultimates.selected)
    for method, estimate in ultimates.estimates.items():
        columns.add(method, capitalized(estimate.name), estimate.ultimates)
    numbers = {year: [columns.numbers[method] for method in each] for year, each in ultimates.chosen.items()}
    rules: dict[object, Cell] = {y: "Average of " * (len(n) > 1) + ", ".join(n) for y, n in numbers.items()}
    columns.add("selected", "Selected ultimate losses", ultimates.selected)
    columns.add("rule", "Basis", rules)
    return [*tables, columns.table("Selected ultimate losses")]


def _estimate_table(estimate: Estimate, ultimates: Ultimates, base: str, base_note: str) -> Table:
    columns, emerged = Columns(estimate.ultimates), estimate.emerged
    is_developed = bool(estimate.to_come) or not estimate.ratios
    if is_developed:
        columns.add("losses", f"{emerged.basis.capitalize()} losses", emerged.amounts)
        columns.add("factor", "Factor to ultimate", emerged.factors)
    formula = "{losses} × {factor}"
    if estimate.ratios:
        columns.add("base", base, ultimates.base, note=base_note)
        columns.add("used_up", "Used up", estimate.used_up, "{base} ÷ {factor}")
        note = ""
        if estimate.used_up:
            columns.add("level", "Loss level factor", ultimates.levels)
            losses, used_up = (columns.joined("×", key, "level") for key in ("losses", "used_up"))
            note = f"The sum of {losses} over the sum of {used_up}, for the years that count"
            note += f", with each weighted by {ultimates.decay} for every year between." if ultimates.decay else "."
        columns.add("ratio", "Expected ratio", estimate.ratios, note=note)
        columns.add("expected", "Expected losses", estimate.expected, "{base} × {ratio}")
        columns.add("to_come", "Share yet to emerge", estimate.to_come, "1 − 1 ÷ {factor}")
        formula = "{losses} + {expected} × {to_come}" if is_developed else "{base} × {ratio}"
    columns.add("ultimate", "Ultimate losses", estimate.ultimates, formula)
    return columns.table(capitalized(f"{estimate.name} method"))
