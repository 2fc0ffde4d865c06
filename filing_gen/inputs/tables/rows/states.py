"""What a cell says in a column that chooses rows: a state, every state, or an error."""

import re
from collections.abc import Iterable
from functools import cache

from filing_gen.inputs.bundled import state_names
from filing_gen.inputs.files.grid import Unreadable
from filing_gen.inputs.files.workbook_cells import excel_error
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.table import DataRow

ERROR = re.compile(
    r"#(N/A|GETTING_DATA|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN)!)|Err:\d{3}"
)
_ALL_STATES = re.compile(
    r"(grand)?total|all(states)?(total|combined)?|combined|cw|usa?"
    r"|(countrywide|multistate|national|nationwide)(total)?"
)


@cache
def _postal_codes() -> dict[str, str]:
    return {heading_key(text): code for code, name in state_names().items() for text in (code, name)}


def state_in(text: str) -> str:
    """The postal code of the state that a cell gives by code or by name, or else nothing."""
    return _postal_codes().get(heading_key(text), "")


def is_state(text: str, names: Iterable[str]) -> bool:
    """Whether a cell gives the state that has these names: its postal code, and the name that the filing prints."""
    keys = set(map(heading_key, names)) - {""}
    return heading_key(text) in keys or state_in(text).lower() in keys


def means_all_states(text: str) -> bool:
    """Whether a cell under State is the label of all of them together, as Countrywide is."""
    return bool(_ALL_STATES.fullmatch(heading_key(text)))


def is_error(text: str) -> bool:
    """Whether a cell has no value: a workbook's error, or the text that it leaves in a CSV file."""
    return isinstance(text, Unreadable) or bool(ERROR.fullmatch(text))


def refuse_errors(rows: Iterable[DataRow], heading: str) -> None:
    """Refuse an error in a column that chooses rows, since its row may be one that is wanted."""
    for row in rows:
        if is_error(text := row.written(heading)):
            problem = text if isinstance(text, Unreadable) else excel_error(text)
            raise row.error(heading, problem, code="unreadable-cell")
