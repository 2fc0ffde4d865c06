"""A short mark for a setting's or a table's values, the same however they are written, ordered or saved."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from hashlib import blake2b
from typing import Any

from .draft import DraftTable
from .values.dates import parse_date
from .values.numbers import POINT, is_number, parse_number, plain


def given_settings(written: Mapping[str, Any], within: str = "") -> Iterator[tuple[str, Any]]:
    """Each setting by its dotted key, as text. A list is one setting."""
    for key, value in written.items():
        if isinstance(value, dict):
            yield from given_settings(value, f"{within}{key}.")
        elif value is not None:
            yield f"{within}{key}", value


def setting_fingerprint(key: str, value: Any) -> str:
    """The fingerprint of a setting as `given_settings` gives it."""
    return _digest(key, spelt(value))


def table_fingerprint(name: str, table: DraftTable) -> str:
    """The fingerprint of a table's cells, whatever the order of its rows and columns."""
    return _digest(name, sorted(sorted(spelt(cell) for cell in row if cell) for row in table.rows))


def spelt(value: Any) -> str:
    """A value as it is compared, so that 5.0% and 0.05 are one, and so are two ways of writing a date."""
    if isinstance(value, dict | list):
        return repr([spelt(item) for item in (value.values() if isinstance(value, dict) else value)])
    return _spelt_text(str(value))


@lru_cache(maxsize=20_000)
def _spelt_text(written: str) -> str:
    text = " ".join(written.split())
    if is_number(text, POINT):
        with suppress(ValueError):
            return f"{plain(parse_number(text)):f}"
    with suppress(ValueError):
        return parse_date(text).isoformat()
    return text


def _digest(*parts: object) -> str:
    # Stored in filing.yaml, so this must give the same from release to release.
    return blake2b(repr(parts).encode(), digest_size=4).hexdigest()
