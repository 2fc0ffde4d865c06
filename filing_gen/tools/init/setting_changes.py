"""The differences between two sets of settings, and making them in a shared file without losing its comments."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from ruamel.yaml import YAML, AliasEvent, MappingNode, ScalarNode

from filing_gen.inputs.files.yaml_text import yaml_scalar
from filing_gen.inputs.other_filings import manual_keys
from filing_gen.tools.amend.writing import as_yaml, inline_yaml, place

Key = tuple[str, ...]
Changes = dict[Key, Any]
"""New values by their keys. None removes a setting or a whole group."""


def changes_between(old: Mapping[str, Any], new: Mapping[str, Any], within: Key = ()) -> Changes:
    """What turns the old settings into the new."""
    changes: Changes = {(*within, key): None for key in old if key not in new}
    for key, value in new.items():
        if isinstance(value, dict) and isinstance(old.get(key), dict):
            changes |= changes_between(old[key], value, (*within, key))
        elif value != old.get(key):
            changes[*within, key] = value
    return changes


def with_changes(settings: Mapping[str, Any], changes: Changes) -> dict[str, Any]:
    """A copy of the settings with the changes made."""
    changed = copy.deepcopy(dict(settings))
    for key, value in changes.items():
        if value is not None:
            place(changed, list(key), copy.deepcopy(value))
        elif has_key(changed, key):
            del _group_of(changed, key)[key[-1]]
    return changed


def shareable(key: Key, value: Any, settings: Mapping[str, Any]) -> Any:
    """What a shared file may say of a changed setting. It says nothing of a manual that is in a state's own folder."""
    return None if ".".join(key) in manual_keys(settings) else value


def has_key(settings: Mapping[str, Any], key: Key) -> bool:
    """Whether the settings say anything under the key, if only that it is removed."""
    return key[-1] in _group_of(settings, key)


def value_under(settings: Mapping[str, Any], key: Key) -> Any:
    """A setting's value, or None if it is not given."""
    return _group_of(settings, key).get(key[-1])


def _group_of(settings: Any, key: Key) -> Any:
    for part in key[:-1]:
        settings = settings.get(part) if isinstance(settings, Mapping) else None
    return settings if isinstance(settings, Mapping) else {}


def edited_text(text: str, written: Mapping[str, Any], changes: Changes) -> str:
    """The text of a file that has the settings `written`, with the changes made. Every other line stays as it is."""
    new, document = with_changes(written, changes), YAML(typ="safe", pure=True).compose(text)
    # A value that an alias repeats cannot be changed in one place alone.
    if document.flow_style or any(isinstance(event, AliasEvent) for event in YAML(typ="safe", pure=True).parse(text)):
        return as_yaml(new, "# The settings that the states share.")
    for key, start, end in reversed(list(_entries(document, changes, ()))):
        value = value_under(new, key)
        if value is None:
            # Its comment goes with it.
            text = text[: text.rfind("\n", 0, start) + 1] + text[end:].partition("\n")[2]
        else:
            rest = text[len(text[:end].rstrip()) :]
            text = f"{text[:start]}{yaml_scalar(key[-1])}: {inline_yaml(value)}{rest}"
    return text


def _entries(group: Any, changes: Changes, within: Key) -> Iterator[tuple[Key, int, int]]:
    """Each setting that is changed, or group in braces that holds one, with where its text starts and ends."""
    for name, value in group.value:
        key = (*within, str(name.value))
        if key not in changes and isinstance(value, MappingNode) and not value.flow_style:
            yield from _entries(value, changes, key)
        elif any(changed[: len(key)] == key for changed in changes):
            yield key, name.start_mark.index, _end_of(value)


def _end_of(node: Any) -> int:
    """Where a value's own text ends. An indented block would otherwise run on over the comments after it."""
    if isinstance(node, ScalarNode) or node.flow_style:
        is_block_of_text = getattr(node, "style", None) in ("|", ">")
        return int(node.end_mark.index) - 1 if is_block_of_text else int(node.end_mark.index)
    return _end_of(node.value[-1][1] if isinstance(node, MappingNode) else node.value[-1])
