"""A state's row of the table states, as a layer of settings."""

from collections.abc import Iterable
from typing import Any

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.files.yaml_text import located

from .layers import Layer
from .renamed import FORMER_NAMES

Given = tuple[str, str | None, Source]
"""A setting's dotted key, its value or None to remove it, and its cell."""


class StatesRow(Layer):
    """The layer that lies between a shared folder's settings.yaml and the filing."""


def layer_of_row(shared: Layer, row: Iterable[Given]) -> StatesRow:
    """The layer that has a row's settings."""
    settings: dict[str, Any] = {}
    # What is removed comes last, so that a coverage stays removed though another column has its trend.
    for key, value, source in sorted(row, key=lambda given: given[1] is None):
        *groups, name = _path(FORMER_NAMES.get(key, key), source)
        group = settings
        for part in groups:
            if not isinstance(group.get(part), dict):
                group[located(part, source)] = {}
            group = group[part]
        group[located(name, source)] = None if value is None else _as_written(value, source)
    return StatesRow(shared.folder, settings, as_written=settings)


def _path(key: str, source: Source) -> list[str]:
    path = key.split(".")
    if path[0] == "selections" and len(path) > 1:
        # Figure ids hold dots of their own.
        field = path.pop() if path[-1] in ("value", "reason") else "value"
        return ["selections", ".".join(path[1:]), field]
    if len(path) > size_limits.NESTING:
        text = f"expected settings nested at most {size_limits.NESTING} deep"
        raise InputError(text, code="too-large", source=source)
    return path


def _as_written(cell: str, source: Source) -> object:
    """A cell's text or, if that is in square brackets, its list."""
    if cell.startswith("[") and cell.endswith("]"):
        return [located(item.strip(), source) for item in cell[1:-1].split(",") if item.strip()]
    return located(cell, source)
