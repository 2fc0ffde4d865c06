"""The ids, formats and rounding that a line or its user chooses for the figures that a step names."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from filing_gen.figures import Figure, Format, Scope, Selection, Source

from .rounding import Rounding

_NUMBER = re.compile(r"\d+")
_Cells = dict[tuple[Source, Decimal], Figure]


@dataclass(frozen=True)
class _Adapted(Scope):
    """A scope with the arguments of `adapt`. `cells` holds the inputs named so far, if they are shared."""

    rounding: Rounding | None = None
    cells: _Cells | None = None
    ids: Mapping[str, str] = field(default_factory=dict)
    formats: Mapping[str, Format] = field(default_factory=dict)
    unrounded: Container[str] | Literal[True] = ()
    as_printed: Container[str] = ()

    def __call__(self, key: object, label: str = "") -> Scope:
        return self._handed_to(super().__call__(key, label))

    def variant(self, key: str, label: str, selections: Mapping[str, Selection] | None = None) -> Scope:
        return self._handed_to(super().variant(key, label, selections))

    def scratch(self) -> Scope:
        return replace(self, ledger=super().scratch().ledger, cells=None if self.cells is None else {})

    def put(self, key: str, figure: Figure | int, label: str, format: Format) -> Figure:
        prefix, format = self.prefix, self._format(key, format)
        if self.ids and (own := self.ids.get(_pattern(key))):
            key = own.replace("#", "{}").format(*_NUMBER.findall(key))
        if key.startswith("../"):
            key, prefix = key.removeprefix("../"), re.sub(r"[^.]+\.$", "", prefix)
        plain = Scope(self.ledger, self.selections, prefix, self.title)
        if self.cells is None or isinstance(figure, int) or figure.id or not figure.source:
            return plain.put(key, figure, label, format)
        cell = figure.source, figure.value
        named = plain.put(key, self.cells.get(cell, figure), label, format)
        self.cells.setdefault(cell, named)
        return named

    def rounded(self, key: str, figure: Figure, label: str, format: Format, *, kind: str = "") -> Figure:
        if kind == "trend_years" and self.rounding and self.rounding.year_places:
            format = replace(format, places=self.rounding.year_places)
        is_shared_input = self.cells is not None and figure.id and not figure.operation
        if self.rounds(kind) and not self._spares(_pattern(key)) and not is_shared_input:
            figure = figure.round(self._format(key, format).decimals)
        return self.put(key, figure, label, format)

    def rounds(self, kind: str) -> bool:
        if self._spares(kind) or (self.rounding and kind in self.rounding.unrounded):
            return False
        return kind in self.as_printed or self.rounding is None or self.rounding.carry == "printed"

    def _spares(self, name: str) -> bool:
        return self.unrounded is True or name in self.unrounded

    def _format(self, key: str, format: Format) -> Format:
        if self.formats:
            format = self.formats.get(_pattern(key), format)
        return self.rounding.format_for(format) if self.rounding else format

    def _handed_to(self, plain: Scope) -> Scope:
        if self.rounding is None and self.cells is None:
            return plain
        return _Adapted(plain.ledger, plain.selections, plain.prefix, plain.title, self.rounding, self.cells)


def _pattern(key: str) -> str:
    return _NUMBER.sub("#", key)


def adapt(
    scope: Scope,
    *,
    ids: Mapping[str, str] | None = None,
    formats: Mapping[str, Format] | None = None,
    unrounded: Container[str] | Literal[True] = (),
    as_printed: Container[str] = (),
    rounding: Rounding | None = None,
    share_inputs: bool = False,
) -> Scope:
    """A scope that departs from a step's own ids, formats or rounding. Hand it to the step.

    These hold in the scope that is returned, and not in those below it:

    - `ids` and `formats` are keyed by the step's id, with # for a year or an age. An id that starts "../" is one
      level up.
    - `unrounded` lists the ids, or the kinds of figure, that are carried in full. True means all.
    - `as_printed` lists the kinds that are rounded even where the user's `rounding` carries the rest in full.

    These hold in the scopes below it too:

    - `rounding` is the user's setting of that name.
    - With `share_inputs`, a table's cell is one input however many coverages read it, so that an edit in the workbook
      reaches them all, and an input is never rounded.

    >>> from filing_gen.figures import FACTOR, constant
    >>> scope = adapt(Scope()("fire"), ids={"ratio.#": "#.loss_ratio"}, unrounded={"ratio.#"})
    >>> scope.rounded("ratio.2019", constant("0.6125"), "loss ratio", FACTOR)
    <Figure fire.2019.loss_ratio 0.6125>
    """
    inherited, cells = (scope.rounding, scope.cells) if isinstance(scope, _Adapted) else (None, None)
    return _Adapted(
        scope.ledger,
        scope.selections,
        scope.prefix,
        scope.title,
        rounding=rounding or inherited,
        cells={} if share_inputs else cells,
        ids=ids or {},
        formats=formats or {},
        unrounded=unrounded,
        as_printed=as_printed,
    )
