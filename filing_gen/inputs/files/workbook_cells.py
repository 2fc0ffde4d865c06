"""What a workbook's cell means, whichever format holds it and whichever library has read it."""

import re
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from .grid import Stored, StoredMonth, Unreadable
from .text import tidy

NO_VALUE = Unreadable(
    "found a formula with no stored value: open the workbook in Excel and save it, or paste its values"
)
# How Excel stores a control character, such as the carriage return in text that came from a database.
_ESCAPED = re.compile(r"_x00[01][0-9A-F]_")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def cell_text(value: object, number_format: str = "") -> str:
    """A cell's value as text, as far as its number format bears on what it means."""
    if isinstance(value, str):
        return tidy(_ESCAPED.sub(" ", value) if "_x00" in value else value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        kind = Stored if value.day > 1 or "d" in (number_format or "d").lower() else StoredMonth
        return kind((value.date() if isinstance(value, datetime) else value).isoformat())
    if isinstance(value, int | float):
        # Excel itself keeps 15 digits: the rest is the noise of binary fractions.
        number = Decimal(f"{value:.15g}")
        if not number_format:
            return Stored(f"{number:f}")
        scale, suffix, width = shown_as(number_format)
        return Stored(f"{number.scaleb(scale):f}".zfill(width) + suffix)
    return tidy(str(value))


def excel_error(name: object) -> Unreadable:
    """A cell that holds an error such as #N/A."""
    return Unreadable(tidy(f"found the Excel error {name}, expected a value"))


def bears_on_meaning(number_format: str) -> bool:
    """Whether some value would be read otherwise under this format than under none."""
    _, suffix, width = shown_as(number_format)
    is_month = "y" in _LITERAL.sub("", number_format).lower() and "d" not in number_format.lower()
    return bool(suffix) or width > 1 or is_month


@lru_cache(maxsize=256)
def shown_as(number_format: str) -> tuple[int, str, int]:
    """What a format does to a number's meaning: a power of ten, a percent sign, and a code's leading zeros."""
    if "%" in _LITERAL.sub("", number_format):
        return 2, "%", 0
    if "%" in re.sub(r"[_*].", "", number_format):
        return 0, "%", 0
    return 0, "", len(number_format) if set(number_format) == {"0"} else 0
