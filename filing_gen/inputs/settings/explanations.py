"""Explanations: texts such as a `reason`, which lapse when a value that they explain is overridden.

A value is overridden by an heir, such as a coverage (inheritance.py), or by a later layer, such as an amendment
(lapsed.py).
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from pydantic import BaseModel

from filing_gen.figures import Figure
from filing_gen.inputs.values.numbers import parse_number

from .groups import KeyPath, given_members_of, value_at


@dataclass(frozen=True)
class Explains:
    """Makes a text the explanation of settings beside it: `Annotated[str, Explains(always=("average",))]`.

    It explains those under `always` even where they are blank, and those under `if_given` only where they have a
    value, or where the setting `filled_by` gives them one. `stand_in` takes the place of a text that has lapsed,
    where one is required.
    """

    always: tuple[str, ...] = ()
    if_given: tuple[str, ...] = ()
    filled_by: str = ""
    stand_in: str = ""

    def overridden(self, before: object, after: object) -> list[str]:
        """The explained settings that differ between two states of a group, whether validated or as written."""
        found, is_filled = [], value_at(before, (self.filled_by,)) is not None
        for name in (*self.always, *self.if_given):
            path = tuple(name.split("."))
            old, new = dict(_values(value_at(before, path))), dict(_values(value_at(after, path)))
            is_replaced = any(new.get(key) != value for key, value in old.items())
            if is_replaced or ((name in self.always or is_filled) and new != old):
                found.append(name)
        return found


def explanations_of(group: BaseModel) -> Iterator[tuple[str, Explains]]:
    """The name of each explanation that a group has a text for, and what it explains."""
    for name, info in type(group).model_fields.items():
        for mark in info.metadata:
            if isinstance(mark, Explains) and getattr(group, name):
                yield name, mark


def _values(setting: object, path: KeyPath = ()) -> Iterator[tuple[KeyPath, object]]:
    """Each value in a setting, in a form that does not depend on how it was written."""
    if isinstance(setting, BaseModel | dict):
        for name, member in given_members_of(setting).items():
            yield from _values(member, (*path, name))
    elif setting is not None:
        yield path, [_plain(item) for item in (setting if isinstance(setting, list) else [setting])]


def _plain(value: object) -> object:
    if isinstance(value, Figure):
        return value.value
    if isinstance(value, str):
        with suppress(ValueError):
            return parse_number(value)
    return value
