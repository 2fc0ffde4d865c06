"""The checks that every workbook has, for edits that its formulas cannot follow. They come from the graph.

Each is a few rows of the Checks sheet, which set a live measure of some cells beside what it was when built.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from math import isfinite
from typing import NamedTuple

from filing_gen.figures import Figure, Origin
from filing_gen.figures.operations import SAME
from filing_gen.figures.solving import is_iterated, solved_from
from filing_gen.inputs import DataTable
from filing_gen.inputs.values.measures import Measure

from .check_row import CheckRow
from .formulas import is_value
from .placement import CHECKS, TITLE_ROWS, Address, PlacedSheet, column_name
from .sheets import BookSheet, lines_needed
from .table_rules import TableRules

STALE = "STALE: build the filing again"
_TYPED_OVER = "STALE: a formula was typed over"
_OUT = "STALE: correct the input"
CHECK_WIDTHS = (50, 20, 20, 9)
_GOLDEN_RATIO = 0.6180339887


class LiveCheck(NamedTuple):
    """A line of the Contents sheet. `test` is a formula, `holds` its value when built, and `alarm` what it says."""

    label: str
    test: str
    holds: bool = True
    alarm: str = STALE


class CheckWriter:
    """The writer of the Checks sheet. It adds hidden columns to the others, so they must be complete by then."""

    def __init__(
        self, sheets: Mapping[str, BookSheet], homes: Mapping[Figure, Address], ordered: Sequence[Figure]
    ) -> None:
        self._sheets, self._homes, self._ordered = sheets, homes, ordered
        self._checks = sheets[CHECKS]
        self._inputs = {f: home for f, home in homes.items() if _is_input(f) and not f.id.startswith("settings.")}
        self._numbers = {name: _numbers(sheets[name]) for name in {home.sheet for home in self._inputs.values()}}
        self.row = TITLE_ROWS + 1

    def write(
        self, placed: Sequence[PlacedSheet], ranges: Mapping[str, Measure], tables: Iterable[DataTable]
    ) -> list[LiveCheck]:
        """Gives the checks' lines for the Contents sheet. `ranges` are by each setting's Excel name."""
        by_method: dict[tuple[str, str], list[Figure]] = defaultdict(list)
        for figure in filter(is_iterated, self._ordered):
            # By coverage too, so that a red check names the one that was edited.
            by_method[figure.note, figure.id.partition(".")[0]].append(figure)
        checks = []
        for results in by_method.values():
            others = f" and {len(results) - 1:,} like it" if len(results) > 1 else ""
            # A public workbook holds a value without the workings that are withheld, and its note says so.
            is_solved = any(result.operands for result in results)
            how = "solved for the figures shown" if is_solved else f"held as a value. {results[0].note}".rstrip(". ")
            label = f"{results[0].label or 'A solved value'}{others}: {how}"
            checks += self._check(label, self._checksums(solved_from(results, self._ordered)))
        unread = "The inputs that no formula reads are as built. A build may use them to choose a method"
        checks += self._check(unread, self._checksums(self._unread()))
        zeros = "No entry in a table has been added or cleared, or has become or ceased to be zero or less"
        checks += self._check(zeros, self._zeros(placed))
        checks += self._check("Each setting is within the range that a build accepts", _within_ranges(ranges), _OUT)
        rules = TableRules(tables, self._inputs, self._numbers)
        checks += self._check("Each entry in a table is within its column's range", rules.ranges(self._sheets), _OUT)
        checks += self._check("The entries of a table agree with one another", rules.agreements(), _OUT)
        calculated = list(self._calculated())
        errors = (CheckRow(name, f'IF(ISERROR(SUM({cells})),"Error","None")', "None") for name, cells, _ in calculated)
        checks += self._check("No formula gives an error, such as a division by zero", errors, _OUT)
        first, counted = self.row + 1, "IFERROR(SUMPRODUCT(--_xlfn.ISFORMULA({})),0)"
        formulas = (CheckRow(name, counted.format(cells), count, "{now}>={built}") for name, cells, count in calculated)
        for check in self._check("No number has been typed over a formula", formulas):
            # A program that cannot count formulas finds none at all.
            counts = Address(CHECKS, first, 1).range_to(Address(CHECKS, self.row - 1, 1), "")
            checks.append(check._replace(test=f"OR({check.test},SUM({counts})=0)", alarm=_TYPED_OVER))
        return checks

    def _check(self, label: str, measuring: Iterable[CheckRow], alarm: str = STALE) -> list[LiveCheck]:
        """Writes one check's rows, and gives its line for the Contents sheet, unless there is nothing to measure."""
        if not (measured := list(measuring)):
            return []
        sheet, first = self._checks, self.row + 1
        sheet.across(self.row, 0, 3, label, "heading", "wrap")
        sheet.fit_row(self.row, lines_needed(label, sum(CHECK_WIDTHS)))
        for row, one in enumerate(measured, first):
            test = one.test.format(now=f"B{row + 1}", built=f"C{row + 1}")
            sheet.text(row, 0, one.cells, "indented", "wrap")
            sheet.fit_row(row, lines_needed(one.cells, CHECK_WIDTHS[0]))
            sheet.value(row, 1, one.as_built, "right", formula=f"={one.formula}")
            sheet.value(row, 2, one.as_built, "right")
            sheet.value(row, 3, "Same", "right", formula=f'=IF(IFERROR({test},FALSE),"Same","Moved")')
        self.row = first + len(measured)
        verdicts = Address(CHECKS, first, 3).range_to(Address(CHECKS, self.row - 1, 3), "")
        return [LiveCheck(label, f'COUNTIF({verdicts},"Moved")=0', alarm=alarm)]

    def _checksums(self, figures: Iterable[Figure]) -> Iterator[CheckRow]:
        """A weighted sum for each column. The weights are in a hidden column, and so move with their rows."""
        columns: dict[tuple[str, int], dict[int, float]] = defaultdict(dict)
        for figure, home in self._cells(figures):
            columns[home.sheet, home.column][home.row] = float(figure.value)
        order = list(self._sheets)
        for (name, column), values in sorted(columns.items(), key=lambda item: (order.index(item[0][0]), item[0][1])):
            sheet, checksum = self._sheets[name], 0.0
            beside = sheet.add_columns([9], hidden=True)
            for row, value in values.items():
                # All differ, so that edits cannot offset each other, and a factor counts as much as a million dollars.
                weight = float(f"{(1 + row * _GOLDEN_RATIO % 1) / max(abs(value), 1):.5g}")
                sheet.cells.write_number(row, beside, weight)
                checksum += weight * value
            top, bottom = min(values), max(values)
            watched, weights = (
                Address(name, top, at).range_to(Address(name, bottom, at), "") for at in (column, beside)
            )
            cells = f"{name}, column {column_name(column)}"
            yield CheckRow(cells, f"SUMPRODUCT({watched},{weights})", checksum, "ABS({now}-{built})<0.000000001")

    def _cells(self, figures: Iterable[Figure]) -> Iterator[tuple[Figure, Address]]:
        """The cells that hold these figures. For a test, or a figure without a cell, those of its operands."""
        pending = list(figures)
        seen = set(pending)
        for figure in pending:
            if (home := self._homes.get(figure)) and not figure.is_test:
                yield figure, home
            else:
                unseen = [operand for operand in dict.fromkeys(figure.operands) if operand not in seen]
                seen.update(unseen)
                pending += unseen

    def _unread(self) -> list[Figure]:
        read: set[Figure] = set()
        for figure in reversed(self._ordered):
            if figure.operation is not SAME or figure in read:
                read.update(figure.operands)
        return [figure for figure in self._homes if figure not in read and _is_input(figure)]

    def _zeros(self, placed: Sequence[PlacedSheet]) -> Iterator[CheckRow]:
        """A count of each table's zeros and entries.

        A build leaves out what is zero or missing, such as a link ratio from nothing, where a formula cannot.
        """
        tops = {sheet.name: [table.top for table in sheet.tables] for sheet in placed}
        tables: dict[tuple[str, int], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for name, row, column in self._inputs.values():
            tables[name, sum(top <= row for top in tops.get(name, ()))][column].append(row)
        for (name, _), columns in tables.items():
            for _, run in groupby(enumerate(sorted(columns)), key=lambda pair: pair[1] - pair[0]):
                adjoining = [column for _, column in run]
                rows = range(min(min(columns[at]) for at in adjoining), max(max(columns[at]) for at in adjoining) + 1)
                values = [self._numbers[name].get((row, column)) for row in rows for column in adjoining]
                start, end = Address(name, rows[0], adjoining[0]), Address(name, rows[-1], adjoining[-1])
                cells = start.range_to(end, "")
                held = [value for value in values if value is not None]
                # Where the entries already have both signs, a change of sign is nothing new.
                sought, words = ("0", " zero") if min(held) < 0 else ('"<=0"', " zero or less")
                yield CheckRow(
                    f"{name}, {start.range_to(end, name)}",
                    f'COUNTIF({cells},{sought})&"{words} of "&COUNT({cells})',
                    f"{held.count(0)}{words} of {len(held)}",
                )

    def _calculated(self) -> Iterator[tuple[str, str, int]]:
        """Each sheet that has formulas, with a range that holds them all, and their count."""
        for name, sheet in self._sheets.items():
            cells = [cell for cell in sheet.written if len(cell) == 5 and cell[4] and cell[0] >= TITLE_ROWS]
            if cells and name != CHECKS:
                end = Address(name, max(cell[0] for cell in cells), max(cell[1] for cell in cells))
                yield name, Address(name, TITLE_ROWS, 0).range_to(end, ""), len(cells)


def _within_ranges(ranges: Mapping[str, Measure]) -> Iterator[CheckRow]:
    for name, measure in ranges.items():
        tests = [
            f"{name}{sign}{end:.15g}" for sign, end in zip((">=", "<="), measure.possible, strict=True) if isfinite(end)
        ]
        if measure.above_zero:
            tests.append(f"{name}>0")
        if tests:
            formula = f'IF(AND({",".join(tests)}),"In range","Out of range")'
            yield CheckRow(f"{name}, {measure.describe(measure.possible)}", formula, "In range")


def _is_input(figure: Figure) -> bool:
    return is_value(figure) and figure.origin not in (Origin.COMPUTED, Origin.SELECTED)


def _numbers(sheet: BookSheet) -> dict[tuple[int, int], float]:
    return {(cell[0], cell[1]): cell[3] for cell in sheet.written if len(cell) == 5 and type(cell[3]) is float}
