"""An amendment's settings as a short filing.yaml, in a new folder that stays only if it calculates."""

import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from filing_gen.building.new_folder import new_folder
from filing_gen.building.output import write_through
from filing_gen.calculation import Calculation, calculate
from filing_gen.figures import Source
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.files.yaml_text import yaml_scalar
from filing_gen.inputs.settings.layers import FILING_FILE

_HEADER = "# An amendment: only what differs from the filing that it amends. A table saved here replaces the filing's."
_PLAIN = re.compile(r"(-?\d|\.\./)[\w./%-]*")
_COMMENTS = {
    "amendment.cap": "on the statewide change, solved again at each build",
    "amendment.spread": "proportional, geometric or ceiling",
    "amendment.phase_in": "yearly steps",
}


def refuse_unfit_target(amended: Filing[FilingSettings], target: Path) -> None:
    """Refuse a folder that exists, or that is inside the filing."""
    if os.path.lexists(target):
        raise InputError(
            f"{target} already exists. Give a new folder for the amendment.",
            code="folder-exists",
            about=Source(str(target)),
        )
    for layer in amended.layers:
        if target.resolve().is_relative_to(layer.folder):
            raise InputError(
                f"{target} is inside {layer.folder.name}, which is left as it is. Put it alongside.",
                code="misplaced-folder",
                about=Source(str(target)),
            )


def relative_path(folder: Path, target: Path) -> str:
    """The way from `target` to `folder`, as filing.yaml gives it."""
    try:
        return Path(os.path.relpath(folder, target.resolve())).as_posix()
    except ValueError:
        # On Windows, no relative path leads to another drive.
        return folder.as_posix()


def place(written: dict[str, Any], path: list[str], value: object) -> None:
    """Set a value among nested settings, making the groups on the way to it."""
    for part in path[:-1]:
        if not isinstance(written.get(part), dict):
            written[part] = {}
        written = written[part]
    written[path[-1]] = value


def as_written(value: object) -> Any:
    """A setting as text, or as lists and groups of text. "[40, 47]" is a list, and None removes the setting."""
    if isinstance(value, str) and value.startswith("[") and value.endswith("]") and value.count("[") == 1:
        value = [item.strip() for item in value[1:-1].split(",") if item.strip()]
    if isinstance(value, list | tuple):
        return [as_written(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): as_written(item) for key, item in value.items()}
    return None if value is None or value == "" else str(value)


def write_amendment(target: Path, written: Mapping[str, Any], tables: Mapping[str, bytes]) -> Calculation:
    """Write an amendment's folder, which takes its name only once it has been found to calculate."""
    with new_folder(target) as trial:
        for name, content in tables.items():
            write_through(trial / f"{name}.csv", content)
        write_through(trial / FILING_FILE, as_yaml(written, _HEADER).encode())
        calculate(trial)
    # Again, since the first calculation's figures name the hidden folder as their source.
    return calculate(target)


def as_yaml(written: Mapping[str, Any], header: str) -> str:
    """Settings as a short filing.yaml, under a line of comment."""
    lines = [header]
    for key, value in sorted(written.items(), key=lambda item: _is_block(item[1])):
        if value != {}:
            if _is_block(value):
                lines.append("")
            lines += _lines({key: value}, "")
    return "\n".join([*lines, ""])


def _is_block(value: object) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, list) and any(isinstance(v, Mapping) for v in value))


def _lines(group: Mapping[str, Any], within: str) -> Iterator[str]:
    for key, value in group.items():
        start, comment = (
            f"{yaml_scalar(key)}:",
            _removed(within + key) if value is None else _COMMENTS.get(within + key),
        )
        if isinstance(value, Mapping) and value:
            yield from [start, *(f"  {line}" for line in _lines(value, f"{within}{key}."))]
        elif isinstance(value, list) and value and all(isinstance(item, Mapping) and item for item in value):
            yield start
            for item in value:
                yield from (("    " if at else "  - ") + line for at, line in enumerate(_lines(item, "-")))
        else:
            yield f"{start} {inline_yaml(value)}  # {comment}" if comment else f"{start} {inline_yaml(value)}"


def _removed(key: str) -> str:
    """The comment on a setting that takes away the one beneath it."""
    return "lifted" if "amendment" in key.split(".") else "removed"


def inline_yaml(value: object, *, is_item: bool = False) -> str:
    """A value as YAML on one line.

    Settings are read as text, so numbers, rates, dates and paths can do without quotes.
    """
    if isinstance(value, list):
        return f"[{', '.join(inline_yaml(item, is_item=True) for item in value)}]"
    if isinstance(value, Mapping):
        items = (f"{inline_yaml(key, is_item=True)}: {inline_yaml(item, is_item=True)}" for key, item in value.items())
        return f"{{{', '.join(items)}}}"
    if value is None:
        return "null"
    text = str(value) if _PLAIN.fullmatch(str(value)) else yaml_scalar(str(value))
    return f'"{text}"' if is_item and "," in text and not text.startswith('"') else text
