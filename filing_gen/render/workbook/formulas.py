"""Figures as live formulas. A step that no exhibit shows is listed beside the first exhibit that needs it."""

from collections import Counter, deque
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from filing_gen.figures import Figure, FormulaWriter
from filing_gen.figures.formula import guard_ties
from filing_gen.figures.functions import SUM_PRODUCT
from filing_gen.figures.operations import NEGATE, SAME

from .names import cell_name
from .placement import INPUTS, TITLE_ROWS, WORKINGS, Address, PlacedSheet, Placement

FAILED_CHECKS = "failed_checks"
"""The name of the cell that counts them."""
LONGEST_FORMULA = 200
_LONGEST_INLINE = 110
_LONGEST_REPEATED = 36
_MOST_LISTED = 12
_MOST_PRODUCTS = 5
_STEP = "A step toward: "


class ListedFigure(NamedTuple):
    """A row of the inputs or workings. One without a figure pads a chart's short series."""

    label: str
    figure: Figure | None
    address: Address


class CellFormulas(FormulaWriter):
    """The formula of every cell. `ordered` has the figures that the workbook needs, in order of calculation."""

    def __init__(self, placement: Placement, sheets: Sequence[PlacedSheet], ordered: Sequence[Figure]) -> None:
        self._placement, self._homes, self._ordered = placement, placement.homes, ordered
        self._uses = Counter([operand for figure in ordered for operand in figure.operands if not operand.id])
        self._lengths = _inline_lengths(ordered)
        self._tops = {sheet.name: sheet.first_working for sheet in sheets}
        self._tops |= {name: Address(name, TITLE_ROWS + 1, 1) for name in (INPUTS, WORKINGS)}
        self._blocks: dict[tuple[Figure, ...], tuple[Address, Address]] = {}
        self._formulas: dict[Figure, str] = {}
        self._readings: dict[tuple[str, int, str], Figure] = {}
        self._waiting: deque[tuple[Figure, str]] = deque()
        self._sheet, self._row, self._label = "", -1, ""
        self.listed: dict[str, list[ListedFigure]] = {name: [] for name in self._tops}
        self.names: dict[Figure, str] = {}

    def name_assumptions(self, settings: Mapping[str, Figure]) -> None:
        """Gives settings and selections their Excel names. Every setting is edited on the Inputs sheet."""
        taken = {FAILED_CHECKS}
        for key, figure in settings.items():
            # The date of the filing moves nothing.
            if key != "settings.date":
                self._homes[figure] = self._list(figure, INPUTS)
                self.names[figure] = cell_name(key.removeprefix("settings."), taken)
        for figure in self._ordered:
            if figure.calculated is not None:
                self._find_home(figure, INPUTS)
                self.names[figure] = cell_name(f"selected.{figure.id}", taken)

    def work_out(self) -> None:
        """Writes the formulas of all that is shown, earliest first, so that a step stands where it is first used."""
        for figure in self._ordered:
            if figure in self._homes and figure not in self._formulas:
                self._waiting.append((figure, figure.label))
                self._finish()
        for figure in list(self._placement.shown):
            self._find_home(figure, WORKINGS)
            self._finish()

    def content(self, figure: Figure, address: Address) -> str:
        """The cell's formula, or nothing where it holds the value itself."""
        home = self._homes[figure]
        if home != address:
            return "=" + (self.names.get(figure) or home.written_from(address.sheet))
        return self._formulas.get(figure, "")

    def test(self, figure: Figure, sheet: str, label: str) -> str:
        """The formula of a check that stands on `sheet`."""
        self._sheet, self._row, self._label = sheet, -1, label
        text = self.formula(figure)
        self._finish()
        return text

    def chart_series(self, sheet: str, points: Sequence[Figure], labels: Sequence[str]) -> tuple[Address, Address]:
        """The ends of a column that holds the points, beside their labels. A short series starts with empty rows."""
        skipped = len(labels) - len(points)
        for label in labels[:skipped]:
            self.listed[sheet].append(ListedFigure(label, None, self._next(sheet)))
        ends = self._block(points, sheet, labels[skipped:])
        self._finish()
        return ends

    def _finish(self) -> None:
        """Writes the formulas that are waiting, and those of any steps that they list in turn."""
        while self._waiting:
            figure, label = self._waiting.popleft()
            (self._sheet, self._row, _), self._label = self._homes[figure], label.removeprefix(_STEP)
            if not is_value(figure):
                self._formulas[figure] = "=" + self.formula(figure)
            elif (first := self._first_reading(figure)) is not figure:
                self._formulas[figure] = "=" + self._homes[first].written_from(self._sheet)
            else:
                self._formulas[figure] = ""

    def _first_reading(self, figure: Figure) -> Figure:
        """The first figure read from the same cell of a table, so that the cell is edited in one place."""
        source = figure.source
        if source is None or not source.is_cell:
            return figure
        first = self._readings.setdefault((source.file, source.line, source.cell), figure)
        return first if first.value == figure.value else figure

    def _next(self, sheet: str) -> Address:
        top = self._tops[sheet]
        return Address(sheet, top.row + len(self.listed[sheet]), top.column)

    def _list(self, figure: Figure, sheet: str, label: str = "") -> Address:
        sheet = sheet if sheet in self._tops else WORKINGS
        address, label = self._next(sheet), label or figure.label or _STEP + self._label
        self.listed[sheet].append(ListedFigure(label, figure, address))
        if figure not in self._homes:
            self._waiting.append((figure, figure.label or label))
        self._placement.add(figure, address)
        return address

    def _find_home(self, figure: Figure, sheet: str) -> Address:
        return self._homes.get(figure) or self._list(figure, INPUTS if is_value(figure) and figure.source else sheet)

    def _block(self, figures: Sequence[Figure], sheet: str, labels: Sequence[str] = ()) -> tuple[Address, Address]:
        """The figures in a column of their own, for a function or chart that needs a range."""
        for figure in figures:
            if is_value(figure) and figure.source:
                self._find_home(figure, INPUTS)
        cells = [self._list(figure, sheet, labels[at] if labels else "") for at, figure in enumerate(figures)]
        return cells[0], cells[-1]

    def reference(self, figure: Figure) -> str | None:
        """The figure's name or nearest cell. One that has neither, and is too long to write in place, is listed."""
        if name := self.names.get(figure):
            return name
        address = self._placement.nearest(figure, self._sheet, self._row)
        if address is None:
            if not is_value(figure) and (figure.operation is SAME or self._reads_well_inline(figure)):
                return None
            address = self._find_home(figure, self._sheet)
        return address.written_from(self._sheet)

    def _reads_well_inline(self, figure: Figure) -> bool:
        if figure.id:
            return False
        if figure.is_test or figure.operation is NEGATE:
            return True
        length = self._lengths.get(figure, 0)
        return length <= (_LONGEST_REPEATED if self._uses[figure] > 1 else _LONGEST_INLINE)

    def constant(self, figure: Figure) -> str:
        """A number as a formula has it, to the 15 digits that a spreadsheet keeps."""
        if figure.format and figure.format.is_date:
            return f"DATE({figure.day.year},{figure.day.month},{figure.day.day})"
        return f"{float(figure.value):.15g}".upper()

    def formula(self, figure: Figure) -> str:
        """A figure's formula. One that is too long to audit moves its list, or its longest steps, to the workings."""
        operation, text = figure.operation, self._in_full(figure)
        if operation is None or len(text) <= LONGEST_FORMULA:
            return text
        if operation.listed:
            return operation.template.format(self.series(figure.operands))
        if not operation.series:
            # A link among the workings also stands in for another sheet's long name.
            steps = [step for step in dict.fromkeys(figure.operands) if self._is_worth_listing(step)]
            for step in sorted(steps, key=lambda step: -len(self.term(step))):
                if len(super().formula(figure)) > LONGEST_FORMULA and self._is_worth_listing(step):
                    self._list(step, self._sheet)
        return super().formula(figure)

    def _is_worth_listing(self, step: Figure) -> bool:
        nearest = self._placement.nearest(step, self._sheet)
        return not (step.is_constant or step in self.names or (nearest and nearest.sheet == self._sheet))

    def _in_full(self, figure: Figure) -> str:
        if figure.operation is SUM_PRODUCT:
            half = len(figure.operands) // 2
            left, right = figure.operands[:half], figure.operands[half:]
            if half <= _MOST_PRODUCTS and not (self._column(left) and self._column(right)):
                return "(" + "+".join(self.formula(a * b) for a, b in zip(left, right, strict=True)) + ")"
        return super().formula(figure)

    def listing(self, figures: Sequence[Figure]) -> str:
        """A range where the figures stand together, and otherwise each of them."""
        if len(figures) > 1 and (run := self._column(figures) or self._placement.run(figures, self._sheet, 0, 1)):
            return run[0].range_to(run[1], self._sheet)
        return self.series(figures) if len(figures) > _MOST_LISTED else super().listing(figures)

    def series(self, figures: Sequence[Figure]) -> str:
        """A range of the figures. It is always a column, since ranges in one function must have the same shape."""
        if len(figures) <= 2 * _MOST_LISTED and all(figure.is_constant for figure in figures):
            return "{" + ";".join(f"{figure.value:f}" for figure in figures) + "}"
        key = tuple(figures)
        if key not in self._blocks:
            self._blocks[key] = self._column(figures) or self._block(figures, self._sheet)
        start, end = self._blocks[key]
        return start.range_to(end, self._sheet)

    def adjust(self, figure: Figure, terms: list[str]) -> list[str]:
        """Every rounding passes through here."""
        return guard_ties(figure, terms)

    def _column(self, figures: Sequence[Figure]) -> tuple[Address, Address] | None:
        return self._placement.run(figures, self._sheet, 1, 0)


def is_value(figure: Figure) -> bool:
    """Whether its cell holds a number, and no formula."""
    return figure.operation is None or not figure.operation.template


def _inline_lengths(ordered: Sequence[Figure]) -> dict[Figure, int]:
    """About how many characters each unnamed step would take if it were written out in a formula."""
    lengths: dict[Figure, int] = {}
    for figure in ordered:
        if figure.id:
            continue
        if (operation := figure.operation) is None:
            lengths[figure] = 2
        elif operation.series or len(figure.operands) > 3:
            lengths[figure] = len(operation.template) + 27
        else:
            length = len(operation.template)
            if operation.rounds_at is not None:
                length += len("ROUND(,0)")
            for operand in figure.operands:
                length += lengths.get(operand, 6) - 3
            lengths[figure] = min(length, LONGEST_FORMULA)
    return lengths
