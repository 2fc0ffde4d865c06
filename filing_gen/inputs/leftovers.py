"""What a bundled sample has left behind in a filing for another state."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from .bundled import SAMPLES
from .draft import copy_table
from .errors import InputError
from .filing import Filing
from .layers import FILING_FILE, FOLDER_SETTINGS, file_name
from .settings import FilingSettings
from .table_files import read_table
from .values import POINT, is_number, parse_number
from .yaml_text import read_yaml

_SENTENCE_WORDS = 6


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
            yield f"These tables still hold the {state} sample's data: {', '.join(sorted(tables))}."
        if keys := list(_same_settings(filing, sample)):
            yield f"These settings still hold the {state} sample's values: {', '.join(sorted(keys))}."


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
    theirs = dict(_leaves(sample))
    name, own_name = sample["state_name"], filing.settings.state_name
    for path, text in _leaves(filing.written):
        # One state's name may be part of another's.
        names_it = re.search(rf"\b{re.escape(name)}\b", text if own_name == name else text.replace(own_name, ""))
        is_same = path in theirs and _value(text) == _value(theirs[path]) and _is_particular(path, text)
        if path[0] not in FOLDER_SETTINGS and (names_it or is_same):
            yield ".".join(path)


def _is_particular(path: tuple[str, ...], text: str) -> bool:
    """Whether two states would not share it by chance: an amount, a sentence, or a number said to be the state's."""
    if not is_number(text, POINT):
        return len(text.split()) >= _SENTENCE_WORDS
    value = parse_number(text)
    is_amount = value > 100 and len(value.normalize().as_tuple().digits) > 2
    return is_amount or (value != 0 and any(key.startswith("state_") for key in path))


def _leaves(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _leaves(item, (*path, str(key)))
    elif value is not None:
        yield path, value
