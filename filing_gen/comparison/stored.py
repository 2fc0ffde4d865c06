"""A filing's inputs as they are kept for a later comparison: in figures.json, or as the rows of a table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import MISSING, fields, replace
from typing import Any

from filing_gen.figures import Figure
from filing_gen.inputs.fingerprints import spelt

from .revised import NONE
from .stated import SETTING, Inputs, Role, Stated
from .tables import StatedTable

_TABLE = "table."
_BETWEEN = " | "


def as_json(stated: Stated) -> dict[str, Any]:
    """A setting or a selection as figures.json holds it, without what is as usual. `numbers` are its exact values."""
    entry: dict[str, Any] = {
        field.name: value
        for field in fields(stated)
        if field.name != "id" and ((value := getattr(stated, field.name)) != field.default or field.default is MISSING)
    }
    entry["values"] = [str(value) for value in stated.values]
    if numbers := [f"{value.value:f}" for value in stated.values if isinstance(value, Figure)]:
        entry["numbers"] = numbers
    return {name: list(value) if isinstance(value, tuple) else value for name, value in entry.items()}


def as_rows(inputs: Inputs) -> Iterator[list[str]]:
    """The id, name and value of each setting, selection and cell. What a coverage just inherits is not repeated."""
    settings = inputs.settings
    for stated in settings.values():
        above = next((settings[id].meaning for id in stated.inherits if id in settings), [])
        if stated.meaning != above or (stated.inherits and stated.is_written):
            figure = inputs.figures.get(stated.id) if stated.kind == "selection" else None
            yield [stated.id, figure.label if figure else stated.label, _text(stated, figure)]
    for name, table in inputs.tables.items():
        if table.digest:
            yield [_TABLE + name, "", table.digest]
        for (row, column), cell in table.cells.items():
            yield [_BETWEEN.join([_TABLE + name, row, column]), "", cell]


def _text(stated: Stated, figure: Figure | None) -> str:
    if figure and figure.format:
        return figure.format.showing_all_of(figure.value).text(figure.value)
    return stated.text or NONE


def from_rows(rows: Iterable[Sequence[str]], like: Inputs) -> Inputs:
    """The inputs that `as_rows` gave. Those of a filing that is `like` them say what each is, and what it inherits."""
    settings: dict[str, Stated] = {}
    cells: dict[str, dict[tuple[str, str], str]] = {}
    digests = {}
    for id, name, value in rows:
        table, _, place = id.removeprefix(_TABLE).partition(_BETWEEN)
        if not id.startswith(_TABLE):
            settings[id] = _setting(id, name, value, like.settings)
        elif place:
            row, _, column = place.rpartition(_BETWEEN)
            cells.setdefault(table, {})[row, column] = value
        else:
            digests[table] = value
    tables = {name: StatedTable(own) for name, own in cells.items()}
    return Inputs(settings, tables | {name: StatedTable(digest=digest) for name, digest in digests.items()})


def _setting(id: str, name: str, text: str, like: Mapping[str, Stated]) -> Stated:
    known = like.get(id) or _unknown(id, name)
    # A spreadsheet may have saved 5.0% as 0.05.
    if spelt(text) == spelt(known.text or NONE) and id in like:
        return known
    known = replace(known, is_default=False)
    return replace(known, text="", values=()) if text == NONE else replace(known, text=text, values=(text,))


def _unknown(id: str, name: str) -> Stated:
    """A setting or a selection that the filing no longer has."""
    if id.startswith(f"{SETTING}selections."):
        selected = id.removeprefix(f"{SETTING}selections.").removesuffix(".reason")
        return Stated(id, name, "", (), Role.EXPLANATION, part_of=selected)
    if not id.startswith(SETTING):
        return Stated(id, name, "", (), kind="selection")
    return Stated(id, name, "", (), kind="leave_out" if id.split(".")[-2] == "leave_out" else "")
