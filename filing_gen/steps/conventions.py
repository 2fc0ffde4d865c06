"""A line's own ids, formats and rounding for the figures that a step names."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import Literal

from filing_gen.figures import Figure, Format, Scope

_NUMBER = re.compile(r"\d+")


@dataclass(frozen=True)
class _Adapted(Scope):
    ids: Mapping[str, str] = field(default_factory=dict)
    formats: Mapping[str, Format] = field(default_factory=dict)
    unrounded: Container[str] | Literal[True] = ()

    def put(self, key: str, figure: Figure | int, label: str, format: Format) -> Figure:
        pattern, prefix = _NUMBER.sub("#", key), self.prefix
        if own := self.ids.get(pattern):
            key = own.replace("#", "{}").format(*_NUMBER.findall(key))
        if key.startswith("../"):
            key, prefix = key.removeprefix("../"), re.sub(r"[^.]+\.$", "", prefix)
        plain = Scope(self.ledger, self.selections, prefix, self.title)
        return plain.put(key, figure, label, self.formats.get(pattern, format))

    def rounded(self, key: str, figure: Figure, label: str, format: Format, *, kind: str = "") -> Figure:
        pattern = _NUMBER.sub("#", key)
        if self.unrounded is not True and pattern not in self.unrounded:
            figure = figure.round(self.formats.get(pattern, format).decimals)
        return self.put(key, figure, label, format)


def adapt(
    scope: Scope,
    *,
    ids: Mapping[str, str] | None = None,
    formats: Mapping[str, Format] | None = None,
    unrounded: Container[str] | Literal[True] = (),
) -> Scope:
    """The scope to hand to a step, where a line departs from the step's own ids, formats or rounding.

    Each argument is keyed by the step's id, with # for a year or an age. An id that starts "../" is one level up.
    Steps carry figures forward as they are printed, apart from those that are `unrounded`, or all if that is True.
    Scopes below the one returned are plain again.

    >>> from filing_gen.figures import FACTOR, constant
    >>> scope = adapt(Scope()("fire"), ids={"ratio.#": "#.loss_ratio"}, unrounded={"ratio.#"})
    >>> scope.rounded("ratio.2019", constant("0.6125"), "loss ratio", FACTOR)
    <Figure fire.2019.loss_ratio 0.6125>
    """
    return _Adapted(scope.ledger, scope.selections, scope.prefix, scope.title, ids or {}, formats or {}, unrounded)
