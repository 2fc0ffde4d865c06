"""Inheritance of settings: a coverage, a company or a part of the losses takes from its filing what it does not set.

`Inherited.under` is the one rule, and `in_effect` says what a setting comes to and where that was written. Before
either, layers.py has laid the filing's files over each other, so that each key has one value.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, PrivateAttr, model_validator

from filing_gen.figures import Source
from filing_gen.inputs import Filing, FilingSettings, Settings

Group = TypeVar("Group", bound="Inherited")


class Inherited(Settings):
    """A group of settings that can be inherited, and changed one by one.

    `alternatives` lists each choice that can be made in several ways, and for each way its settings. A group may use
    only one way, and that one replaces whichever it would inherit. `qualifiers` lists the settings that only qualify
    another: a group that gives that other one does not inherit them. Numbers default to None, so that the workbook
    shows no default that an inherited value overrules.
    """

    alternatives: ClassVar[tuple[tuple[tuple[str, ...], ...], ...]] = ()
    qualifiers: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    _lineage: tuple["Inherited", ...] = PrivateAttr(())

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        for ways in self.alternatives:
            given = [names[0] for way in ways if (names := [name for name in way if self.gives(name)])]
            if len(given) > 1:
                raise ValueError(f"found both {given[0]} and {given[1]}, expected only one of them")
        return self

    def gives(self, name: str) -> bool:
        """Whether the setting was written, and not left to its default."""
        return name in self.model_fields_set and getattr(self, name) is not None

    @property
    def lineage(self) -> tuple["Inherited", ...]:
        """The groups that this one was made from, as they were written, the most general first."""
        return self._lineage or (self,)

    def under(self, own: "Inherited") -> Self:
        """These settings, with those that `own` gives in their place."""
        update = {name: getattr(own, name) for name in self._displaced_by(own)}
        for name in own.model_fields_set & type(self).model_fields.keys():
            inherited, given = getattr(self, name), getattr(own, name)
            is_group = isinstance(inherited, Inherited) and given is not None
            update[name] = inherited.under(given) if is_group else given
        merged = self.model_copy(update=update)
        merged._lineage = (*self.lineage, *own.lineage)
        return merged

    def _displaced_by(self, own: "Inherited") -> Iterator[str]:
        for ways in self.alternatives:
            if chosen := next((way for way in ways if any(map(own.gives, way))), None):
                yield from (name for way in ways if way is not chosen for name in way)
        for name, qualifiers in self.qualifiers.items():
            if own.gives(name):
                yield from qualifiers

    def passed_on(self, kind: type[Group], names: Iterable[str]) -> Group:
        """A group of another kind that has only the named settings of this one, for an heir that takes no others."""
        group = kind.model_construct(**{name: getattr(self, name) for name in names})
        group._lineage = self.lineage
        return group

    def heirs(self) -> Mapping[str, "Inherited"]:
        """The groups below this one that inherit from it, with what they inherit, by their dotted keys from here."""
        return {}


@dataclass(frozen=True)
class InEffect:
    """A setting's value, the dotted `key` under which it was written, and that file and line. A default has neither."""

    value: Any
    key: str = ""
    source: Source | None = None


def in_effect(filing: Filing[FilingSettings], key: str) -> InEffect:
    """What a setting such as coverages.collision.trend.loss comes to, whether it is given there or inherited."""
    *path, name = key.split(".")
    group = _group_at(filing.settings, path)
    value = _member(group, name)
    if isinstance(group, Inherited):
        givers = [one for one in group.lineage if one.gives(name) and getattr(one, name) is value]
        keys = [".".join([*at, name]) for at, one in _groups(filing.settings, ()) if givers and one is givers[-1]]
        key = keys[0] if keys else key
    source = _source(filing.written, key)
    return InEffect(value, key, source) if source and value is not None else InEffect(value)


def _group_at(group: object, path: list[str]) -> object:
    """The group at a path of keys, with what it inherits."""
    if not path:
        return group
    heirs = group.heirs() if isinstance(group, Inherited) else {}
    for length in range(len(path), 0, -1):
        if heir := heirs.get(".".join(path[:length])):
            return _group_at(heir, path[length:])
    return _group_at(_member(group, path[0]), path[1:])


def _members(group: object) -> dict[str, Any]:
    if isinstance(group, BaseModel):
        return {info.alias or name: getattr(group, name) for name, info in type(group).model_fields.items()}
    return {str(key): item for key, item in group.items()} if isinstance(group, dict) else {}


def _member(group: object, name: str) -> Any:
    return _members(group).get(name)


def _groups(group: object, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], object]]:
    yield path, group
    for name, member in _members(group).items():
        yield from _groups(member, (*path, name))


def _source(written: object, key: str) -> Source | None:
    for part in key.split("."):
        written = _member(written, part)
    while isinstance(written, list | dict) and written:
        written = next(iter(written))
    return getattr(written, "source", None)
