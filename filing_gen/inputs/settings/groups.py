"""Groups of settings as trees, whether they are validated or still as they were written."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

KeyPath = tuple[str, ...]


def members_of(group: object) -> dict[str, Any]:
    """What a group or a mapping of settings holds, by key."""
    if isinstance(group, BaseModel):
        return {info.alias or name: getattr(group, name) for name, info in type(group).model_fields.items()}
    return {str(key): item for key, item in group.items()} if isinstance(group, dict) else {}


def given_members_of(group: object) -> dict[str, Any]:
    """The same, without what is blank or left to its default."""
    members = members_of(group)
    if isinstance(group, BaseModel):
        members = {name: value for name, value in members.items() if name in group.model_fields_set}
    return {name: value for name, value in members.items() if value is not None}


def groups_of(group: object, path: KeyPath = ()) -> Iterator[tuple[KeyPath, object]]:
    """A group and everything in it, each with its path of keys."""
    yield path, group
    for name, member in members_of(group).items():
        yield from groups_of(member, (*path, name))


def value_at(group: object, path: KeyPath) -> Any:
    """What is at a path of keys, or None."""
    for name in path:
        group = members_of(group).get(name)
    return group
