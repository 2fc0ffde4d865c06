"""What a bundled sample has left behind in a filing for another state."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from filing_gen.bundled import SAMPLES

from .draft import copy_table
from .errors import InputError
from .filing import Filing
from .layers import FILING_FILE, file_name
from .settings import FilingSettings
from .table_files import read_table
from .values import POINT, is_number, parse_number
from .yaml_text import read_yaml

_LISTED = 8
# One equal number may be a shared assumption. A whole group of them was measured in the sample's state.
_FEWEST_NUMBERS = 2


def sample_leftovers(filing: Filing[FilingSettings]) -> Iterator[str]:
    if filing.folder.is_relative_to(SAMPLES):
        return
    settings = filing.settings
    for folder, sample in _samples().items():
        if sample.get("line") != settings.line:
            continue
        if not settings.sample and settings.filer.name == sample["filer"]["name"]:
            yield f"filer.name is still the samples' '{settings.filer.name}'."
        if sample["state"] == settings.state.upper():
            continue
        state = sample["state_name"]
        if settings.sample:
            yield f"sample is true, so every page says that the filing reproduces {state}'s published figures."
        if tables := [name for name in filing.tables_read if _same_table(filing, name, folder)]:
            yield f"These tables still hold the {state} sample's data: {_some(tables)}."
        if keys := list(_same_settings(filing, sample)):
            yield f"These settings still hold the {state} sample's values: {_some(keys)}."


def _some(names: list[str]) -> str:
    more = len(names) - _LISTED
    return ", ".join(sorted(names)[:_LISTED]) + (f" and {more} more" if more > 0 else "")


@cache
def _samples() -> Mapping[Path, dict[str, Any]]:
    return {path.parent: read_yaml(path, file_name(path)) for path in sorted(SAMPLES.glob(f"*/*/{FILING_FILE}"))}


def _same_table(filing: Filing[FilingSettings], name: str, sample_folder: Path) -> bool:
    """By value, so that saving it another way does not hide it. Multistate tables are not in the sample's folder."""
    path, table, spec = sample_folder / f"{name}.csv", filing.tables_read[name], filing.files.specs.get(name)
    if not path.is_file() or (spec and spec.any_state):
        return False
    with suppress(InputError):
        ours, theirs = (copy_table(found) for found in (table, read_table(path, name, spec)))
        return len(ours.rows) == len(theirs.rows) and all(
            {_value(cell) for cell in one} == {_value(cell) for cell in other}
            for one, other in zip(ours.rows, theirs.rows, strict=True)
        )
    return False


def _value(text: str) -> object:
    return parse_number(text) if is_number(text, POINT) else text


def _same_settings(filing: Filing[FilingSettings], sample: dict[str, Any]) -> Iterator[str]:
    ours, theirs = dict(_leaves(filing.written)), dict(_leaves(sample))
    named = re.compile(rf"\b{re.escape(sample['state_name'])}\b")
    # West Virginia may name Virginia.
    if not named.search(filing.settings.state_name) or filing.settings.state_name == sample["state_name"]:
        yield from (".".join(path) for path, text in ours.items() if named.search(text) and path[0] != "shared_data")
    for group in sample:
        numbers = {path: text for path, text in theirs.items() if path[0] == group and is_number(text, POINT)}
        if len(numbers) >= _FEWEST_NUMBERS and all(_value(ours.get(p, "")) == _value(t) for p, t in numbers.items()):
            yield group


def _leaves(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _leaves(item, (*path, str(key)))
    elif value is not None:
        yield path, value
