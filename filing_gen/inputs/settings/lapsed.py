"""The explanations that lapse when a later layer, such as an amendment, changes a value that they explain."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from filing_gen.figures import Source

from .explanations import explanations_of
from .groups import KeyPath, groups_of, value_at
from .layers import Layer, merge_layers


@dataclass(frozen=True)
class Lapsed:
    """An explanation at a `path` of keys, as it was written, and the settings beside it that have since `changed`."""

    path: KeyPath
    text: str
    changed: Sequence[str]
    stand_in: str
    is_by_option: bool
    """Whether only --set changed them, so that the stored filing still has its explanation."""

    @property
    def key(self) -> str:
        return ".".join(self.path)

    @property
    def source(self) -> Source | None:
        return getattr(self.text, "source", None)


def lapsed_explanations(settings: BaseModel, layers: Sequence[Layer], written: Mapping[str, Any]) -> Iterator[Lapsed]:
    """The explanations that one layer gave, of values that a later layer or --set has changed."""
    stages: list[dict[str, Any]] = []
    for path, group in groups_of(settings):
        if not isinstance(group, BaseModel):
            continue
        for name, explains in explanations_of(group):
            stages = stages or [merge_layers(list(layers[:count])) for count in range(1, len(layers) + 1)]
            text = value_at(written, (*path, name))
            # The very same text, and not an equal one: a layer that repeats an explanation stands by it.
            first = next((stage for stage in stages if value_at(stage, (*path, name)) is text), None)
            if first is None:
                continue
            then, stored, now = (_with_defaults(group, value_at(state, path)) for state in (first, stages[-1], written))
            if changed := explains.overridden(then, now):
                yield Lapsed((*path, name), text, changed, explains.stand_in, not explains.overridden(then, stored))


def without_explanation(written: Mapping[str, Any], path: KeyPath, stand_in: str) -> dict[str, Any]:
    """The settings as written, with an explanation left out or its stand-in in its place."""
    key, below = path[0], path[1:]
    if below:
        return {**written, key: without_explanation(written[key], below, stand_in)}
    if stand_in:
        return {**written, key: stand_in}
    return {name: value for name, value in written.items() if name != key}


def _with_defaults(group: BaseModel, written: Mapping[str, Any] | None) -> dict[str, Any]:
    """A group as written, with its plain defaults, so that writing one of them out is no change."""
    fields = type(group).model_fields
    plain = {name: info.default for name, info in fields.items() if isinstance(info.default, str | int | list)}
    return {**plain, **(written or {})}
