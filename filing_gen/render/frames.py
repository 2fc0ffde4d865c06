"""An exhibit's tables as pandas DataFrames."""

import difflib
from collections import Counter

import pandas

from filing_gen.document import Cell, Outline, Page, Table, cell_figures, cell_text
from filing_gen.figures import FilingError

from .exhibit_frame import ExhibitFrame
from .former_labels import present_label, renamings_of
from .layout.redlines import open_redlines


def find_page(outline: Outline, exhibit: str) -> Page:
    """The page with this exhibit number or key."""
    keys = {number: key for key, number in outline.numbers.items()}
    key = keys.get(exhibit.upper().removeprefix("EXHIBIT "), exhibit)
    page = outline.pages.get(key) or outline.unprinted.get(key)
    if page is None:
        near = difflib.get_close_matches(exhibit, [*outline.pages, *keys])
        hint = f"Did you mean {' or '.join(near)}?" if near else "`exhibits` lists them."
        raise FilingError(f"The filing has no exhibit '{exhibit}'. {hint}", code="unknown-page")
    return page


def find_table(line: str, page: Page, wanted: int | str) -> Table:
    """The table with this position or title, or that had this title in an earlier release."""
    tables = list(page.tables())
    for position, table in enumerate(tables):
        if wanted in (position, position - len(tables)) or str(wanted).lower() == table.title.lower():
            return table
    titles = [table.title for table in tables]
    if title := present_label(renamings_of(line, page.key), "title", str(wanted), titles):
        return tables[titles.index(title)]
    known = ", ".join(f"{position} '{table.title}'" for position, table in enumerate(tables)) or "none"
    raise FilingError(f"'{page.title}' has no table {wanted!r}. Its tables are: {known}.", code="unknown-table")


def data_frame(line: str, page: Page, given: Table, *, exact: bool) -> pandas.DataFrame:
    """A table as a DataFrame. Rates are fractions. Headings between the rows become a first column, Group."""
    table = open_redlines(given.in_full or given).table
    labels = [": ".join(filter(None, [*column.under, column.label])) for column in table.columns]
    grouped = any(row.style == "heading" for row in table.rows)
    rows, group = [], ""
    for row in table.rows:
        if row.style == "heading":
            group = cell_text(row.cells[0])
        else:
            values = [_value(cell, exact) for cell in row.cells]
            rows.append([group, *values] if grouped else values)
    frame = ExhibitFrame(rows, columns=_distinct(["Group", *labels] if grouped else labels))
    frame.renamings = renamings_of(line, page.key)
    frame.attrs["title"] = table.title
    return frame


def _value(cell: Cell, exact: bool) -> object:
    for figure in cell_figures(cell):
        if figure.format and figure.format.is_date:
            return figure.day
        return figure.value if exact else float(figure.value)
    return cell_text(cell) or None


def _distinct(labels: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for label in labels:
        seen[label] += 1
        distinct.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return distinct
