"""The table `states` in shared data: a row for each state, and a column for any setting that differs among them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from filing_gen.figures import slug

from .bundled import state_names
from .errors import InputError, Problems, quoted
from .files.yaml_text import located, source_of
from .schema import TEXT, TableSpec, heading_key
from .settings.common import FilingSettings
from .settings.layers import FILING_FILE, FOLDER_SETTINGS, Layer, merge_layers
from .settings.states_row import Given, layer_of_row
from .tables.finder import STATES
from .tables.rows.states import is_state, state_in
from .tables.table import DataRow, DataTable
from .tables.table_files import TableFiles
from .values.numbers import COMMA, is_number

_STATE = "State"
_SPEC = TableSpec(STATES, "The settings that differ by state", {_STATE: TEXT}, names_other_states=True, has_totals=True)
_FOR_PEOPLE = re.compile(r"name|(note|comment|remark)s?")
_NONE = "none"
_FILED, _NOT_FILED = ("yes", "y", "true", "x"), ("no", "n", "false", _NONE)


def with_states_settings(layers: Sequence[Layer], overrides: Mapping[str, object], problems: Problems) -> list[Layer]:
    """The layers, with one more above any shared data that has that table: the row of the filing's state."""
    if not any(layer.is_shared for layer in layers):
        return list(layers)
    written = merge_layers(list(layers))
    given = (overrides.get(key) or written.get(key) for key in ("state", "state_name"))
    state = [text for text in given if isinstance(text, str)]
    stacked = []
    for layer in layers:
        stacked.append(layer)
        with problems.gathered():
            if layer.is_shared and (table := _states_table(layer)):
                stacked.append(layer_of_row(layer, _settings_of(table, state)))
    return stacked


def with_state_name(written: dict[str, Any]) -> dict[str, Any]:
    """The settings, with the name that goes with the state's postal code unless they give one."""
    state = written.get("state")
    if "state_name" in written or not isinstance(state, str) or state.upper() not in state_names():
        return written
    return written | {"state_name": located(state_names()[state.upper()], source_of(state))}


def _states_table(layer: Layer) -> DataTable | None:
    """The folder's table of that name, unless none of its headings is a setting's key, as in a list that is printed."""
    files = TableFiles([layer.folder], [_SPEC])
    table = files.find(STATES)
    if not (table and any(_is_key(heading) for heading in _headings(table))):
        return None
    if not table.has(_STATE):
        raise table.header.missing(_STATE)
    return table


def _headings(table: DataTable) -> list[str]:
    """The headings of the settings, exactly as the file has them."""
    headings = table.header.notation.layout.headings.values()
    return [own for own in headings if own and heading_key(own) != "state" and not _FOR_PEOPLE.fullmatch(own.lower())]


def _is_key(heading: str) -> bool:
    return "." in heading or heading == slug(heading) or slug(heading) in FilingSettings.model_fields


def _settings_of(table: DataTable, state: Sequence[str]) -> Iterator[Given]:
    """Each setting in the state's row: its key, its value, and its cell. An empty cell gives none."""
    rows = table.keyed(lambda row: state_in(row.text(_STATE)) or row.code(_STATE))
    row = next((row for row in rows.values() if is_state(row.text(_STATE), state)), None)
    if row is None:
        for other in rows.values():
            if not (state_in(label := other.text(_STATE)) or re.fullmatch("[A-Z]+", label)):
                text = f"found {quoted(label)}, expected a state's postal code or name"
                raise other.error(_STATE, text, code="unknown-state")
        return
    for heading in filter(row.has, _headings(table)):
        key, source = heading if "." in heading else slug(heading), row.source(heading)
        if key.partition(".")[0] in ("format", "line", *FOLDER_SETTINGS):
            raise InputError(f"this setting belongs in {FILING_FILE}", code="misplaced-setting", source=source)
        # A bureau lists each class's coverages, where an insurer only says whether one is filed.
        if not re.fullmatch(r"coverages\.[^.]+", key) or row.text(heading).startswith("["):
            yield key, _value(row, heading, key), source
        elif row.says(heading, _NOT_FILED):
            yield key, None, source
        elif not row.says(heading, _FILED):
            raise row.error(heading, f"found {quoted(row.text(heading))}, expected yes or no", code="unreadable-cell")


def _value(row: DataRow, heading: str, key: str) -> str | None:
    """A cell as filing.yaml would have it. The word none removes a setting."""
    text, notation = row.text(heading), row.header.notation
    if text.lower() == _NONE:
        return None
    if key.endswith("date") and notation.day_first:
        return str(row.date(heading))
    has_decimal_comma = notation.decimal_mark == COMMA and COMMA in text and is_number(text, COMMA)
    return notation.respelt(text) if has_decimal_comma else text
