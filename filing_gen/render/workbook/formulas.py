"""Figures as live formulas. What no exhibit shows is given a row on the Inputs or Workings sheet."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from filing_gen.figures import Figure, FormulaWriter, walk
from filing_gen.figures.formula import guard_ties
from filing_gen.figures.operations import NEGATE, SAME

from .placement import INPUTS, TITLE_ROWS, WORKINGS, Address, Placement

VALUE_COLUMN = 1
LONGEST_FORMULA = 200
_LONGEST_INLINE = 110
_LONGEST_REPEATED = 36
_MOST_LISTED = 12
_MOST_PRODUCTS = 5


@dataclass(frozen=True)
class ListedFigure:
    label: str
    figure: Figure | None


class CellFormulas(FormulaWriter):
    def __init__(self, placement: Placement, roots: Iterable[Figure]) -> None:
        self._placement = placement
        self._uses = Counter(operand for figure in walk(roots) for operand in figure.operands if not operand.id)
        self._blocks: dict[tuple[Figure, ...], tuple[Address, Address]] = {}
        self._sheet = self._label = ""
        self.listed: dict[str, list[ListedFigure]] = {INPUTS: [], WORKINGS: []}

    def content(self, figure: Figure, address: Address, label: str = "") -> str | None:
        """The cell's formula, or None where it holds the value itself."""
        home = self._placement.homes[figure]
        if home != address:
            return "=" + home.written_from(address.sheet)
        if _is_value(figure):
            return None
        return "=" + self.expression(figure, address.sheet, figure.label or label)

    def expression(self, figure: Figure, sheet: str, label: str) -> str:
        self._sheet, self._label = sheet, label.removeprefix("A step toward: ")
        return self.formula(figure)

    def list_figure(self, figure: Figure, sheet: str, label: str = "") -> Address:
        address = Address(sheet, TITLE_ROWS + 1 + len(self.listed[sheet]), VALUE_COLUMN)
        self.listed[sheet].append(ListedFigure(label or figure.label or f"A step toward: {self._label}", figure))
        self._placement.add(figure, address)
        return address

    def block(
        self, figures: Sequence[Figure], labels: Sequence[str] = (), blank_labels: Sequence[str] = ()
    ) -> tuple[Address, Address]:
        """The figures in a column of their own, for a function or chart that needs a range, after any blank rows."""
        self.listed[WORKINGS] += [ListedFigure(label, None) for label in blank_labels]
        for figure in figures:
            if figure not in self._placement.homes and figure.operation is None and figure.source:
                self.list_figure(figure, INPUTS)
        cells = [self.list_figure(f, WORKINGS, labels[at] if labels else "") for at, f in enumerate(figures)]
        return cells[0], cells[-1]

    def reference(self, figure: Figure) -> str | None:
        address = self._placement.nearest(figure, self._sheet)
        if address is None:
            if _is_value(figure):
                address = self.list_figure(figure, INPUTS if figure.source else WORKINGS)
            elif figure.operation is SAME or (not figure.id and self._reads_well_inline(figure)):
                return None
            else:
                address = self.list_figure(figure, WORKINGS)
        return address.written_from(self._sheet)

    def _reads_well_inline(self, figure: Figure) -> bool:
        if is_test(figure) or figure.operation is NEGATE:
            return True
        return _length(figure, _LONGEST_INLINE) <= (_LONGEST_REPEATED if self._uses[figure] > 1 else _LONGEST_INLINE)

    def constant(self, figure: Figure) -> str:
        if figure.format and figure.format.is_date:
            return f"DATE({figure.day.year},{figure.day.month},{figure.day.day})"
        return f"{float(figure.value):.15g}".upper()

    def formula(self, figure: Figure) -> str:
        """One that is too long to audit hands its list, or else its longest steps, to the Workings sheet."""
        operation, text = figure.operation, self._in_full(figure)
        if operation is None or len(text) <= LONGEST_FORMULA:
            return text
        if operation.listed:
            return operation.template.format(self.series(figure.operands))
        if not operation.series:
            # On the Workings sheet itself, a link beside the formula also stands in for a long sheet name.
            steps = [
                step
                for step in dict.fromkeys(figure.operands)
                if not step.is_constant and (self._sheet == WORKINGS or step not in self._placement.homes)
            ]
            for step in sorted(steps, key=lambda step: -len(self.term(step))):
                if len(super().formula(figure)) > LONGEST_FORMULA:
                    self.list_figure(step, WORKINGS)
        return super().formula(figure)

    def _in_full(self, figure: Figure) -> str:
        if figure.operation and figure.operation.name == "sum of products":
            half = len(figure.operands) // 2
            left, right = figure.operands[:half], figure.operands[half:]
            if half <= _MOST_PRODUCTS and not (self._column(left) and self._column(right)):
                return "(" + "+".join(self.formula(a * b) for a, b in zip(left, right, strict=True)) + ")"
        return super().formula(figure)

    def listing(self, figures: Sequence[Figure]) -> str:
        if len(figures) > 1 and (run := self._column(figures) or self._placement.run(figures, self._sheet, 0, 1)):
            return self._range(*run)
        return self.series(figures) if len(figures) > _MOST_LISTED else super().listing(figures)

    def series(self, figures: Sequence[Figure]) -> str:
        """Always a column, since ranges in one function must have the same shape."""
        if all(figure.is_constant for figure in figures) and len(figures) <= 2 * _MOST_LISTED:
            return "{" + ";".join(f"{figure.value:f}" for figure in figures) + "}"
        key = tuple(figures)
        if key not in self._blocks:
            self._blocks[key] = self._column(figures) or self.block(figures)
        return self._range(*self._blocks[key])

    def adjust(self, figure: Figure, terms: list[str]) -> list[str]:
        return guard_ties(figure, terms)

    def _column(self, figures: Sequence[Figure]) -> tuple[Address, Address] | None:
        return self._placement.run(figures, self._sheet, 1, 0)

    def _range(self, start: Address, end: Address) -> str:
        return f"{start.written_from(self._sheet)}:{end.written_from(end.sheet)}"


def is_test(figure: Figure) -> bool:
    """Whether a spreadsheet gives it as TRUE or FALSE."""
    return figure.operation is not None and figure.operation.name in ("compare", "and")


def _is_value(figure: Figure) -> bool:
    return figure.operation is None or not figure.operation.template


def _length(figure: Figure, most: int) -> int:
    """About how many characters the formula would take, counted no further than `most`."""
    if figure.id or figure.operation is None:
        return 2 if figure.is_constant else 6
    length = len(figure.operation.template.replace("{0}", "").replace("{1}", ""))
    if figure.operation.series or len(figure.operands) > 3:
        return length + 30
    for operand in figure.operands:
        if length <= most:
            length += _length(operand, most - length)
    return length
