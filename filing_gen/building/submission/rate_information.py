"""The rate information as a CSV file, with a row for each company."""

import csv
import io
from decimal import Decimal

from filing_gen.calculation import Calculation
from filing_gen.document import Cell, Prose, Table, cell_text
from filing_gen.document.csv_text import inert
from filing_gen.figures import CHANGE, DOLLARS, Figure

from ..results import results_of


def rate_information_csv(calculation: Calculation) -> bytes:
    """The file. Its figures are as they are printed, but without dollar signs or commas."""
    settings, identity = calculation.filing.settings, calculation.outline.identity
    about = {"State": identity.state, "Filing": identity.filing_label, "Program": identity.line}
    dates: dict[str, Cell] = {"Effective date": settings.effective_date or settings.trend_date}
    rows = [about | {"Company": name} | items | dates for name, items in _by_company(calculation).items()]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([list(rows[0]), *(map(_plain, row.values()) for row in rows)])
    return text.getvalue().encode("utf-8-sig")


def _by_company(calculation: Calculation) -> dict[str, dict[str, Cell]]:
    """The summary's table of `information`, where it has one. Otherwise, what every filing can say."""
    filer = calculation.outline.identity.filer
    for block in (block for page in calculation.outline.front for block in page.blocks):
        if isinstance(block, Prose) and isinstance(table := block.context.get("information"), Table):
            names = [column.label for column in table.columns[1:]] if len(table.columns) > 2 else [filer]
            return {
                name: {cell_text(row.cells[0]): row.cells[at] for row in table.rows} for at, name in enumerate(names, 1)
            }
    results = results_of(calculation)
    whole, change = results.statewide, calculation.revision.final.statewide_change
    items: dict[str, Cell] = {}
    if whole.indicated is not None:
        items["Overall indicated change"] = Figure(whole.indicated, format=CHANGE)
    items["Overall rate impact"] = change
    if dollars := calculation.figures.get("statewide.premium_change"):
        unit = Decimal(1000 if calculation.filing.files.in_thousands else 1)
        items["Premium at current rates"] = Figure(whole.premium, format=DOLLARS)
        items["Premium change"] = Figure(dollars.value * unit, format=DOLLARS)
    return {filer: items}


def _plain(cell: Cell) -> str:
    if not isinstance(cell, Figure):
        return inert(cell_text(cell))
    return str(cell).translate(str.maketrans({"−": "-", "+": None, "$": None, ",": None}))
