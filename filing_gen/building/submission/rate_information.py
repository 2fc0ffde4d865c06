"""The rate information as a CSV file, with a row for each company."""

import csv
import io
from collections.abc import Callable
from dataclasses import replace

from filing_gen.calculation import Calculation
from filing_gen.document import Cell, Prose, Table, cell_text
from filing_gen.document.csv_text import inert
from filing_gen.figures import CHANGE, DOLLARS, Figure

from ..results import statewide_indication
from .secrets import WITHHELD

_PLAIN = str.maketrans({"−": "-", "+": None, "$": None, ",": None})
_PREMIUM = {"Premium at current rates": "statewide.premium", "Premium change": "statewide.premium_change"}


def rate_information_csv(calculation: Calculation, is_withheld: Callable[[Figure], bool] = lambda _: False) -> bytes:
    """The file. Its figures are as they are printed, but without dollar signs or commas."""

    def plain(cell: Cell) -> str:
        if not isinstance(cell, Figure):
            return inert(cell_text(cell))
        return WITHHELD if is_withheld(cell) else str(cell).translate(_PLAIN)

    identity, dates = calculation.outline.identity, _dates(calculation)
    about: dict[str, Cell] = {"State": identity.state, "Filing": identity.filing_id, "Program": identity.line}
    companies = _by_company(calculation)
    steps = _steps(calculation, has_several=len(companies) > 1)
    rows = [{**about, "Company": name, **items, **dates, **steps} for name, items in companies.items()]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([list(rows[0]), *(map(plain, row.values()) for row in rows)])
    return text.getvalue().encode("utf-8-sig")


def _dates(calculation: Calculation) -> dict[str, Cell]:
    settings = calculation.filing.settings
    # An insurer's letter gives the trend date where there is no other. A bureau's only assumes it.
    start = settings.effective_date or (None if calculation.revision.vocabulary.is_advisory else settings.trend_date)
    return {
        "Effective date for new business": start,
        "Effective date for renewals": settings.renewal_date or start,
        "Last change": calculation.figures.get("last_change.change"),
        "Date of the last change": calculation.figures.get("last_change.date"),
    }


def _steps(calculation: Calculation, *, has_several: bool) -> dict[str, Cell]:
    """Each step of any phase-in, since the other columns give the whole change beside the first step's dates."""
    amended = calculation.revision.amended
    if not (amended and amended.phases):
        return {}
    items: dict[str, Cell] = {"Phase-in": f"The changes shown are reached in {len(amended.phases)} steps"}
    for phase in amended.phases:
        items[f"Step {phase.number} effective date"] = phase.effective_date
        items[f"Step {phase.number} change" + (", all companies" if has_several else "")] = phase.change
    return items


def _by_company(calculation: Calculation) -> dict[str, dict[str, Cell]]:
    """The summary's table of `information`, where it has one. Otherwise, what every filing can say."""
    filer = calculation.outline.identity.filer
    for block in (block for page in calculation.outline.front for block in page.blocks):
        if isinstance(block, Prose) and isinstance(table := block.context.get("information"), Table):
            names = [column.label for column in table.columns[1:]] if len(table.columns) > 2 else [filer]
            return {
                name: {cell_text(row.cells[0]): row.cells[at] for row in table.rows} for at, name in enumerate(names, 1)
            }
    items: dict[str, Cell] = {}
    if indicated := statewide_indication(calculation):
        items["Overall indicated change"] = replace(indicated, format=indicated.format or CHANGE)
    items["Overall rate impact"] = calculation.revision.final.statewide_change
    if calculation.figures.keys() >= set(_PREMIUM.values()):
        unit = 1000 if calculation.filing.files.in_thousands else 1
        items |= {name: replace(calculation.figures[key] * unit, format=DOLLARS) for name, key in _PREMIUM.items()}
    return {filer: items}
