"""A change to one number among a filing's settings, wherever it stands: in a group, a list or a default."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from filing_gen.figures import Figure
from filing_gen.inputs.settings.fields import default_of

_Turn = tuple[str | int, Any]
"""A key or position, and what stands there by default, as it would be written."""


def write_setting(written: dict[str, Any], settings: BaseModel, figure: Figure, text: str) -> None:
    """Puts `text` where `figure` is in `settings`. A default on the way is written out, to keep the rest of it."""
    *way, (last, _) = next(_ways(settings, figure))
    group: Any = written
    for key, default in way:
        key = _as_written(group, key)
        if isinstance(group, dict) and group.get(key) is None:
            group[key] = {} if default is None else default
        group = group[key]
    group[_as_written(group, last)] = text


def _ways(value: object, figure: Figure) -> Iterator[list[_Turn]]:
    parts: list[tuple[str | int, Any, object]] = []
    if value is figure:
        yield []
    elif isinstance(value, BaseModel):
        fields = type(value).model_fields.items()
        parts = [(info.alias or name, info, getattr(value, name)) for name, info in fields]
    elif isinstance(value, dict):
        parts = [(str(key), None, item) for key, item in value.items()]
    elif isinstance(value, list | tuple):
        parts = [(at, None, item) for at, item in enumerate(value)]
    for key, info, item in parts:
        for way in _ways(item, figure):
            yield [(key, info and default_of(info)), *way]


def _as_written(group: object, key: str | int) -> str | int:
    """A key such as 1 may have been written 01."""
    if isinstance(group, dict) and key not in group:
        return next((other for other in group if str(other).lstrip("0") == str(key).lstrip("0")), key)
    return key


def changed_settings(old: Mapping[str, Any], new: Mapping[str, Any], within: str = "") -> dict[str, object]:
    """What `new` adds to `old` or changes, by dotted key. A list is given whole."""
    changed: dict[str, object] = {}
    for key, value in new.items():
        before = old.get(key)
        if value == before:
            continue
        if isinstance(value, dict) and (key == "selections" or not any("." in part for part in value)):
            changed |= changed_settings(before if isinstance(before, dict) else {}, value, f"{within}{key}.")
        else:
            changed[within + key] = value
    return changed
