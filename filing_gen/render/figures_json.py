"""figures.json: every figure by id, and enough of each page to compare two builds without their inputs."""

import io
import json
from collections.abc import Iterator, Mapping
from typing import Any

from filing_gen.comparison import Inputs
from filing_gen.comparison.stored import as_json
from filing_gen.document import Cell, Chart, Marked, Outline, Page, Redline, Table
from filing_gen.figures import Figure, Origin
from filing_gen.figures.operations import SAME

from .prose.environment import Templates
from .wording import read_page

FILE_NAME = "figures.json"
FORMAT_VERSION = 1
_IDENTITY = ("filer", "state", "state_name", "line", "filing_id", "date", "status", "amended", "sample")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


def describe(
    figures: Mapping[str, Figure],
    headline: Mapping[str, Figure],
    options: Mapping[str, str],
    inputs: Inputs,
    outline: Outline,
    templates: Templates,
) -> dict[str, Any]:
    """The content of figures.json, as plain values. `options` are the settings that are not numbers."""
    sections = {page.key: section.name for section in outline.sections for page in section.pages}
    return {
        "format": FORMAT_VERSION,
        "filing": {name: getattr(outline.identity, name) for name in _IDENTITY},
        "headline": {name: figure.id for name, figure in headline.items()},
        "options": dict(options),
        "inputs": {id: as_json(stated) for id, stated in inputs.settings.items()},
        "figures": {key: _entry(figure) for key, figure in figures.items()},
        "pages": {key: _page(outline, page, sections.get(key, ""), templates) for key, page in outline.pages.items()},
    }


def encode(described: Mapping[str, Any]) -> bytes:
    """The file, with one figure or page a line, so that a plain text comparison of two builds is readable."""
    # Line by line, since as one text the file would be held several times over, at two bytes a character.
    file = io.BytesIO()
    for at, (name, group) in enumerate(described.items()):
        file.write(f'{", " if at else "{"}"{name}": '.encode())
        if not isinstance(group, dict):
            file.write(_encode(group).encode())
            continue
        file.write(b"{\n")
        for line, (key, item) in enumerate(group.items()):
            if line:
                file.write(b",\n")
            file.write(f"{_encode(key)}: {_encode(item)}".encode())
        file.write(b"\n}")
    file.write(b"}\n")
    return file.getvalue()


def _entry(figure: Figure) -> dict[str, str]:
    entry = {"value": f"{figure.value:f}", "origin": figure.origin.value, "label": figure.label, "printed": str(figure)}
    if figure.operation is SAME and figure.origin is not Origin.SELECTED:
        entry["same_as"] = figure.operands[0].id
    elif figure.source:
        entry["source"] = str(figure.source)
    if figure.note:
        entry["note"] = figure.note
    return entry


def _page(outline: Outline, page: Page, section: str, templates: Templates) -> dict[str, Any]:
    wording, tables = read_page(outline, page, templates)
    return {
        "name": outline.name(page),
        "kind": page.kind.value,
        "section": section,
        "wording": wording,
        "tables": [_table(outline, table) for table in tables],
        "also_shows": list(dict.fromkeys(figure.id for figure in _outside_cells(page, tables) if figure.id)),
    }


def _outside_cells(page: Page, tables: list[Table]) -> Iterator[Figure]:
    """The points of charts, and the loss costs that a manual page strikes out."""
    for chart in page.blocks:
        if isinstance(chart, Chart):
            yield from (point for series in chart.series for point in series.points)
    for cell in (cell for table in tables for row in table.rows for cell in row.cells):
        if isinstance(cell, Redline) and isinstance(cell.current, Figure):
            yield cell.current


def _table(outline: Outline, table: Table) -> dict[str, Any]:
    def cell_entry(cell: Cell) -> str | list[str]:
        if isinstance(cell, Redline):
            cell = cell.revised
        if isinstance(cell, Marked):
            return [cell.figure.id, cell.mark] if cell.figure.id else str(cell)
        if isinstance(cell, Figure):
            return [cell.id] if cell.id else str(cell)
        return outline.resolve(cell) if cell else ""

    return {
        "title": table.title,
        "columns": [[*column.under, column.label] for column in table.columns],
        "numbers": ["" if column.number is None else str(column.number) for column in table.columns],
        "formulas": [column.formula for column in table.columns],
        "stub": table.stub,
        "panels": table.panels,
        "rows": [[cell_entry(cell) for cell in row.cells] for row in table.rows],
        "styles": {str(at): row.style for at, row in enumerate(table.rows) if row.style != "body"},
        "notes": [outline.resolve(note) for note in table.all_notes],
    }
