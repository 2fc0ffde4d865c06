"""Inheritance of settings: a coverage, a company or a part of the losses takes from its filing what it does not set.

`Inherited.under` is the one rule, and `in_effect` says what a setting comes to and where that was written. Before
either, layers.py has laid the filing's files over each other, so that each key has one value.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeVar

from pydantic import PrivateAttr, model_validator

from filing_gen.figures import Source
from filing_gen.inputs import Filing, FilingSettings, Settings

from .explanations import explanations_of
from .groups import given_members_of, groups_of, members_of

Group = TypeVar("Group", bound="Inherited")


@dataclass(frozen=True)
class NotInherited:
    """What an `heir` goes without, by giving settings of its own.

    Either its mapping `name` leaves out some inherited `entries`, or it has `changed` what the text `name` explains.
    """

    heir: "Inherited"
    name: str
    entries: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()


class Inherited(Settings):
    """A group of settings that can be inherited, and changed one by one.

    `alternatives` lists each choice that can be made in several ways, and for each way its settings. A group may use
    only one way, and that one replaces whichever it would inherit. `qualifiers` lists the settings that only qualify
    another: a group that gives that other one does not inherit them. `added_to` lists the mappings whose entries join
    the inherited ones. Numbers default to None, so that the workbook shows no default that is overruled.
    """

    alternatives: ClassVar[tuple[tuple[tuple[str, ...], ...], ...]] = ()
    qualifiers: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    added_to: ClassVar[tuple[str, ...]] = ()
    _lineage: tuple["Inherited", ...] = PrivateAttr(())
    _not_inherited: tuple[NotInherited, ...] = PrivateAttr(())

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
        """These settings, with those that `own` gives in their place.

        Most mappings are replaced whole, and an explanation lapses with a value that it explains.
        """
        lost = list(self._not_inherited)
        update = {name: getattr(own, name) for name in self._displaced_by(own)}
        for name in own.model_fields_set & type(self).model_fields.keys():
            inherited, given = getattr(self, name), getattr(own, name)
            if name in self.added_to:
                given = inherited | given
            is_group = isinstance(inherited, Inherited) and given is not None
            update[name] = inherited.under(given) if is_group else given
            if given and not is_group and (entries := tuple(_left_out(inherited, given))):
                lost.append(NotInherited(own, name, entries=entries))
        merged = self.model_copy(update=update)
        for name, explains in explanations_of(self):
            if not own.gives(name) and (changed := explains.overridden(self, merged)):
                merged = merged.model_copy(update={name: ""})
                lost.append(NotInherited(own, name, changed=tuple(changed)))
        merged._not_inherited = tuple(lost)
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

    def overruled(self, has_table: Callable[[str], bool]) -> list[str]:
        """The settings that it inherits, but that one of its own leaves without effect, given its own tables."""
        return []

    def heirs(self) -> Mapping[str, "Inherited"]:
        """The groups below this one that inherit from it, with what they inherit, by their dotted keys from here."""
        return {}


def _left_out(inherited: object, given: object) -> Iterator[str]:
    """The dotted keys of the entries that an inherited mapping has, and the one in its place lacks."""
    own = given_members_of(given)
    for key, entry in given_members_of(inherited).items():
        if key not in own:
            yield key
        else:
            yield from (f"{key}.{below}" for below in _left_out(entry, own[key]))


def not_inherited(settings: Settings) -> list[tuple[str, NotInherited]]:
    """All that the filing's heirs go without, each once, after the heir's dotted key."""
    keys = {id(group): ".".join(path) for path, group in groups_of(settings) if isinstance(group, Inherited)}
    found = {(keys[id(lost.heir)], lost.name): lost for lost in _losses(settings) if id(lost.heir) in keys}
    return [(key, lost) for (key, _), lost in found.items()]


def _losses(group: object) -> Iterator[NotInherited]:
    """What a group and those below it do not inherit."""
    below = members_of(group)
    if isinstance(group, Inherited):
        yield from group._not_inherited
        below |= group.heirs()
    for member in below.values():
        yield from _losses(member)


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
        keys = [".".join([*at, name]) for at, one in groups_of(filing.settings) if givers and one is givers[-1]]
        key = keys[0] if keys else key
    source = source_at(filing.written, key)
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


def _member(group: object, name: str) -> Any:
    return members_of(group).get(name)


def source_at(written: object, key: str) -> Source | None:
    """Where a setting was written or, for a group or a list, where its first entry was."""
    for part in key.split("."):
        written = _member(written, part)
    while isinstance(written, list | dict) and written:
        written = next(iter(written))
    return getattr(written, "source", None)
