"""The shape of a settings model, for messages, for a commented filing.yaml and for the reference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from filing_gen.inputs.values.measures import Measure

from .common import Measured
from .marks import Mark


def required_type(annotation: Any) -> Any:
    """The type without its `| None`."""
    if get_origin(annotation) in (Union, UnionType):
        return next(option for option in get_args(annotation) if option is not NoneType)
    return annotation


def bare_type(annotation: Any) -> Any:
    annotation = required_type(annotation)
    return bare_type(get_args(annotation)[0]) if get_origin(annotation) is Annotated else annotation


def fields_of(annotation: Any) -> dict[str, FieldInfo]:
    """A group's fields by the keys that a user writes; none for any other type."""
    model = bare_type(annotation)
    if get_origin(model) is None and isinstance(model, type) and issubclass(model, BaseModel):
        return {info.alias or name: info for name, info in model.model_fields.items()}
    return {}


def item_type(annotation: Any) -> Any:
    """What a list or a mapping holds; None for any other type."""
    container = bare_type(annotation)
    if get_origin(container) is dict:
        return get_args(container)[1]
    return get_args(container)[0] if get_origin(container) in (list, tuple) else None


def type_at(annotation: Any, path: Sequence[int | str]) -> Any:
    for part in path:
        field = fields_of(annotation).get(str(part))
        annotation = field.annotation if field else item_type(annotation)
    return annotation


def choices_of(annotation: Any) -> list[str]:
    """The words that a setting, or each item of it, may be."""
    kind = bare_type(item_type(annotation) or annotation)
    return [str(choice) for choice in get_args(kind)] if get_origin(kind) is Literal else []


def default_of(info: FieldInfo) -> Any:
    """A setting's default as a user would write it, or None if there is none."""
    return None if info.is_required() else _as_written(info.get_default(call_default_factory=True))


def _as_written(value: object) -> Any:
    if isinstance(value, BaseModel):
        return {}
    if isinstance(value, dict):
        return {str(key): _as_written(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_written(item) for item in value]
    if isinstance(value, bool):
        return str(value).lower()
    return None if value is None else str(value)


@dataclass(frozen=True)
class Meaning:
    """What the schema says of one setting. `marks` include those of the groups that hold it."""

    measure: Measure | None
    marks: frozenset[Mark]
    near: str = ""


def meaning_at(model: Any, path: Sequence[int | str]) -> Meaning:
    """The meaning of the setting at a path of keys, as a user writes them."""
    annotation, notes = model, list[object]()
    for part in path:
        field = fields_of(annotation).get(str(part))
        annotation = field.annotation if field else item_type(annotation)
        notes += [*(field.metadata if field else ()), *_notes(annotation)]
    marks = frozenset(note for note in notes if isinstance(note, Mark))
    measured = [note for note in notes if isinstance(note, Measured)]
    return Meaning(measured[-1].measure, marks, measured[-1].near) if measured else Meaning(None, marks)


def _notes(annotation: Any) -> Iterator[object]:
    annotation = required_type(annotation)
    if get_origin(annotation) is Annotated:
        inner, *notes = get_args(annotation)
        yield from _notes(inner)
        yield from notes
