"""The formula of a numbered column or line, read from the calculation of its figures.

All its figures are followed down their operations side by side, until they meet figures that the exhibit shows. So a
formula is printed only if it is what every row did. A line's "rows" are the table's columns of values.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

from filing_gen.figures import Figure, Format, Operation, Origin, functions, operations
from filing_gen.figures.citations import cite
from filing_gen.figures.operations import ATOM, COMPARISON, POWER, SUM

from . import terms
from .terms import Term

ByRow = Mapping[int, Figure]

_WRITERS: dict[Operation | None, Callable[..., Term]] = {
    operations.ADD: terms.added,
    operations.SUBTRACT: terms.subtracted,
    operations.MULTIPLY: terms.multiplied,
    operations.DIVIDE: terms.divided,
    operations.RAISE: terms.raised,
    operations.NEGATE: terms.negated,
    functions.SUM_OF: terms.added,
    functions.PRODUCT_OF: terms.multiplied,
    functions.ROOT: terms.root,
    functions.MINIMUM: terms.at_most,
    functions.MAXIMUM: terms.at_least,
}
_LIMITS = (functions.MINIMUM, functions.MAXIMUM)
# A short formula has few terms, and passes through few named figures that the exhibit does not show.
_MOST_OPERANDS = 16
_MOST_UNSHOWN = 2
_LONGEST = 120


@dataclass(frozen=True)
class Reference:
    """Something that a formula can refer to, such as "(3)" or "total (3)", and its figure in each row."""

    term: Term
    figures: ByRow


@dataclass(frozen=True)
class Derivation:
    """What an exhibit shows, from which formulas are derived.

    The first of the `references` that fits is used. `summable` gives, for a row, the columns whose sums it may use.
    """

    references: Sequence[Reference]
    summable: Callable[[int], Sequence[Reference]]

    def formula(self, figures: ByRow) -> str:
        """The formula of these figures, or nothing if no short one gives them all. Selections are marked already."""
        calculated = {row: figure.calculated or figure for row, figure in figures.items()}
        worked = {row: figure for row, figure in calculated.items() if not self._is_given(row, figure)}
        term = self._across_blanks(worked) if worked else None
        if term is None or not term.has_reference or len(term.text) > _LONGEST:
            return ""
        text = term.text.replace("sum of", "Sum of", 1) if term.text.startswith("sum of") else term.text
        if self._only_rounds(term, worked):
            text += ", rounded"
        return text if len(worked) == len(figures) else f"{text}, or as given"

    def _is_given(self, row: int, figure: Figure) -> bool:
        """Whether it is an input, and not merely one that another column shows."""
        return figure.origin is not Origin.COMPUTED and self._reference({row: figure}) is None

    def _only_rounds(self, term: Term, figures: ByRow) -> bool:
        """Whether the formula is one reference, whose figures differ from these by rounding."""
        source = next((each.figures for each in self.references if each.term is term), {})
        return any(row in source and source[row].value != figure.value for row, figure in figures.items())

    def _across_blanks(self, figures: ByRow) -> Term | None:
        """The formula of all rows. A row may leave out of a sum or product the columns in which it is blank."""
        if term := self._term(figures):
            return term
        by_blanks: dict[frozenset[str], dict[int, Figure]] = {}
        for row, figure in figures.items():
            blanks = frozenset(each.term.text for each in self.references if row not in each.figures)
            by_blanks.setdefault(blanks, {})[row] = figure
        found = {blanks: term for blanks, rows in by_blanks.items() if (term := self._term(rows))}
        if len(found) < len(by_blanks):
            return None
        fullest = max(found.values(), key=lambda term: len(term.parts))
        holds = all(_is_without(term, fullest, blanks) for blanks, term in found.items())
        return fullest if holds else None

    def _term(self, figures: ByRow, unshown: int = 0) -> Term | None:
        """A reference, else the operation on its operands, else a value that is the same in every row."""
        if all(figure.is_constant for figure in figures.values()):
            return _value(figures)
        if term := self._reference(figures) or self._sum(figures):
            return term
        unshown += any(figure.id for figure in figures.values())
        term = self._operation(figures, unshown) if unshown <= _MOST_UNSHOWN + 1 else None
        return term if term and term.has_reference else _value(figures) or term

    def _reference(self, figures: ByRow) -> Term | None:
        fitting = [
            each
            for each in self.references
            if all(row in each.figures and _identity(each.figures[row]) == _identity(f) for row, f in figures.items())
        ]
        # Where a figure is shown both before and after rounding, take the one that was used.
        exact = [each for each in fitting if all(each.figures[row].value == f.value for row, f in figures.items())]
        return next((each.term for each in (*exact, *fitting)), None)

    def _operation(self, figures: ByRow, unshown: int) -> Term | None:
        steps = {row: _unwrapped(figure) for row, figure in figures.items()}
        shapes = {(step.operation, len(step.operands)) for step in steps.values()}
        operation, count = shapes.pop()
        if shapes or operation not in _WRITERS or count > _MOST_OPERANDS:
            return None
        operands = []
        for at in range(count):
            operand = self._operand({row: step.operands[at] for row, step in steps.items()}, unshown)
            if operand is None:
                return None
            operands.append(operand)
        if operation in _LIMITS and all(map(_is_percent, figures.values())):
            operands = [Term("100%") if operand == terms.ONE else operand for operand in operands]
        return _WRITERS[operation](*operands)

    def _operand(self, figures: ByRow, unshown: int) -> Term | None:
        """An operand's term, without a limit that no row reaches, such as a guard against dividing by zero."""
        within = {row: inner for row, figure in figures.items() if (inner := _within_limit(figure))}
        return self._term(within if len(within) == len(figures) else figures, unshown)

    def _sum(self, figures: ByRow) -> Term | None:
        """The sum down a column, or down the product of two."""
        sums = set()
        for row, figure in figures.items():
            sums.add(term := _sum_down(figure, self.summable(row)))
            if term is None or len(sums) > 1:
                return None
        return sums.pop()


def _unwrapped(figure: Figure) -> Figure:
    """The figure beneath any renaming and rounding, and in the branch of a choice that was taken."""
    while operation := figure.operation:
        if operation is operations.SAME or operation.rounds_at is not None:
            figure = figure.operands[0]
        elif operation is functions.CHOOSE:
            test, yes, no = figure.operands
            figure = yes if test.value else no
        else:
            break
    return figure


def _within_limit(figure: Figure) -> Figure | None:
    """What an unnamed MIN or MAX holds to a constant, if it does not reach it."""
    if figure.id or figure.operation not in _LIMITS:
        return None
    held = [operand for operand in figure.operands if not operand.is_constant]
    return held[0] if len(held) == 1 and held[0].value == figure.value else None


def _identity(figure: Figure) -> Hashable:
    """What is equal for two figures that are the same step of the calculation, however they are named or rounded."""
    step = _unwrapped(figure)
    return (step.operation, step.operands) if step.operation in _WRITERS else step


def _is_percent(figure: Figure) -> bool:
    return figure.format is not None and figure.format.percent


def _value(figures: ByRow) -> Term | None:
    """The number itself, if it is the same in every row and is a constant or has a format to print it in."""
    figure = next(iter(figures.values()))
    if any(other.value != figure.value for other in figures.values()):
        return None
    if figure.format:
        text = cite(figure, replace(figure.format, signed=False).text(figure.value))
    elif figure.operation is None:
        text = Format(max(0, -int(figure.value.as_tuple().exponent))).text(figure.value)
    else:
        return None
    return Term(text, COMPARISON if figure.value < 0 else ATOM)


def _is_without(term: Term, whole: Term, blanks: frozenset[str]) -> bool:
    """Whether `term` is the sum or product `whole`, less the references that are `blanks`."""
    kept = [part.text for part in whole.parts or [whole] if part.text not in blanks]
    own = term.parts if term.binds == whole.binds and term.parts else [term]
    return [part.text for part in own] == kept


def _sum_down(figure: Figure, columns: Sequence[Reference]) -> Term | None:
    """The figure as "sum of (3)" or "sum of (3) × (4)", if it adds up just those cells. Zeros need not be added."""
    addends = [factors for factors in _addends(_unwrapped(figure)) if all(f.value for f in factors)] if columns else []
    if not addends:
        return None
    used = []
    for factor in map(_identity, addends[0]):
        column = next((each for each in columns if factor in map(_identity, each.figures.values())), None)
        if column is None:
            return None
        used.append(column)
    rows = [row for row in used[0].figures if all(row in each.figures and each.figures[row].value for each in used)]
    cells = {tuple(_identity(each.figures[row]) for each in used) for row in rows}
    if len(addends) != len(rows) or cells != {tuple(map(_identity, factors)) for factors in addends}:
        return None
    summed = terms.multiplied(*(each.term for each in used))
    return Term(f"sum of {summed.text}", POWER if len(used) == 1 else SUM, summed.first)


def _addends(figure: Figure) -> list[tuple[Figure, ...]]:
    """What the figure adds up, each addend as its factors."""
    operands = figure.operands
    if figure.operation is functions.SUM_PRODUCT:
        half = len(operands) // 2
        return list(zip(operands[:half], operands[half:], strict=True))
    if figure.operation in (operations.ADD, functions.SUM_OF):
        return [addend for operand in operands for addend in ([(operand,)] if operand.id else _addends(operand))]
    return [operands] if figure.operation is operations.MULTIPLY else [(figure,)]
