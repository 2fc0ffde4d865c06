"""A manual as the files of a folder that needs no other, and from which it is read back the same."""

import csv
import io
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from filing_gen.document.csv_text import inert
from filing_gen.figures import Figure, FilingError, slug
from filing_gen.formulas import Formula
from filing_gen.inputs.other_filings import MANUAL_FILE

from .keys import KeyKind, read_key
from .manual import Manual, Step
from .settings import MANUAL_FORMAT, read_editions
from .tables import EVERY_COVERAGE, RatingTable, TableRow

_ROUNDINGS = {ROUND_HALF_UP: "round", ROUND_DOWN: "round_down", ROUND_UP: "round_up"}


def manual_files(manual: Manual) -> dict[str, bytes]:
    """manual.yaml, and a CSV file for each table, by name."""
    settings = {
        "format": int(MANUAL_FORMAT),
        "name": manual.name,
        "edition": manual.edition,
        "coverages": list(manual.coverages),
        "values": {name: own.text if isinstance(own, Formula) else own.name for name, own in manual.values.items()},
        "steps": [_step(step) for step in manual.steps],
        "risk": [_step(step) for step in manual.risk],
        "policy": [_step(step) for step in manual.policy],
        "tables": {name: _table_settings(table) for name, table in manual.tables.items()},
        "rules": {
            rule.number: _given({"title": rule.title, "text": list(rule.paragraphs), "tables": list(rule.tables)})
            for rule in manual.rules
        },
    }
    yaml, text = YAML(), io.StringIO()
    yaml.default_flow_style, yaml.width = None, 116
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(_given(settings), text)
    tables = {f"{name}.csv": _csv(table) for name, table in manual.tables.items()}
    return {MANUAL_FILE: text.getvalue().encode(), **tables}


def files_written(folder: Path) -> list[str]:
    """The names of the files in a folder that `manual_files` gave. Any others there are the user's."""
    try:
        tables = read_editions(folder)[-1].written.get("tables", ())
    except FilingError:
        return []
    return [name for name in (MANUAL_FILE, *(f"{slug(table)}.csv" for table in tables)) if (folder / name).is_file()]


def _given(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that have a value, with their text as plain text."""
    return {str(key): _plain(value) for key, value in settings.items() if value or value == 0}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return _given(value)
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return "".join(value) if isinstance(value, str) else value


def _step(step: Step) -> dict[str, Any]:
    settings: dict[str, Any] = {"name": step.name}
    if step.value is not None:
        settings[step.action] = step.value.text if isinstance(step.value, Formula) else _number(step.value)
    settings[_ROUNDINGS[step.direction]] = step.places
    return _given(settings | {"only": list(step.only), "when": step.when and step.when.text, "rule": step.rule})


def _table_settings(table: RatingTable) -> dict[str, Any]:
    codes = [
        heading
        for at, heading in enumerate(table.keys)
        if any(
            row.keys[at].kind is KeyKind.CODE and read_key(row.keys[at].text).kind is KeyKind.BAND for row in table.rows
        )
    ]
    is_grid = _is_grid(table)
    return {
        "title": table.title,
        "interpolate": table.lookup.interpolate,
        "across": table.across if is_grid else "",
        "down": list(table.keys[:-1]) if is_grid else [],
        "value": _value_heading(table) if EVERY_COVERAGE in table.coverages and not is_grid else "",
        "codes": codes,
        "source": table.source,
    }


def _is_grid(table: RatingTable) -> bool:
    """Whether a table was read as a grid, and still has a row for each cell of one."""
    sides, tops = {row.keys[:-1] for row in table.rows}, {row.keys[-1:] for row in table.rows}
    return bool(table.across) and len(sides) * len(tops) == len(table.rows)


def _value_heading(table: RatingTable) -> str:
    return table.value_heading or "Value"


def _csv(table: RatingTable) -> bytes:
    first = table.rows[0]
    down = table.keys[:-1] if _is_grid(table) else table.keys
    lines: dict[tuple[str, ...], list[TableRow]] = {}
    for row in table.rows:
        lines.setdefault(tuple(key.text for key in row.keys[: len(down)]), []).append(row)
    values = [coverage or _value_heading(table) for coverage in table.coverages]
    if _is_grid(table):
        values = [row.keys[-1].text for row in next(iter(lines.values()))]
    has_descriptions = any(row.description for row in table.rows)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(inert, [*down, *first.words, *(["Description"] if has_descriptions else []), *values]))
    for keys, rows in lines.items():
        words = [*keys, *rows[0].words.values(), *([rows[0].description] if has_descriptions else [])]
        writer.writerow([*map(inert, words), *(_cell(row, column) for row in rows for column in table.coverages)])
    return text.getvalue().encode("utf-8-sig")


def _cell(row: TableRow, coverage: str) -> str:
    return _number(row.values[coverage]) if coverage in row.values else inert(row.unrated.get(coverage, ""))


def _number(figure: Figure) -> str:
    """A value in full, with at least the places that it is printed with."""
    format = figure.format
    is_percent = bool(format and format.percent)
    number = figure.value.scaleb(2 if is_percent else 0).normalize()
    digits = f"{abs(number):.{max(format.places if format else 0, -int(number.as_tuple().exponent))}f}"
    sign = "-" if number < 0 else ""
    return f"{sign}{'$' if format and format.currency else ''}{digits}{'%' if is_percent else ''}"
