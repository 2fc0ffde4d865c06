"""The shape of a settings model, for messages, for a commented filing.yaml and for the reference."""

from collections.abc import Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo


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
