"""The formula of a numbered column or line, read from the calculation of its figures.

All its figures are followed down their operations side by side, until they meet figures that the exhibit shows. So a
formula is printed only if it is what every row did. A line's "rows" are the table's columns of values.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

from filing_gen.figures import Figure, Format, Operation, Origin, functions, operations
from filing_gen.figures.citations import cite
from filing_gen.figures.operations import ATOM, COMPARISON, POWER, SUM

from . import terms
from .terms import Term
from .unwrapping import LIMITS, ByRow, identity, operands_at, unrounded, unwrapped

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
    functions.GREATER: terms.exceeds,
    functions.CHOOSE: terms.chosen,
}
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

    A figure is called by the exhibit's words for it among the `names`, or else by the first of the `references` that
    fits. `summable` gives, for a row, the columns whose sums it may use.
    """

    references: Sequence[Reference]
    names: Mapping[str, Collection[Figure]]
    summable: Mapping[int, Sequence[Reference]]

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
        """Whether it is an input that no other column shows. A supplied figure that was rescaled is calculated."""
        is_input = figure.origin is not Origin.COMPUTED and unwrapped(figure).operation is None
        return is_input and self._reference({row: figure}) is None

    def _only_rounds(self, term: Term, figures: ByRow) -> bool:
        """Whether the formula is one reference, whose figures differ from these by rounding."""
        source = next((each.figures for each in self.references if each.term is term), {})
        return any(row in source and source[row].value != figure.value for row, figure in figures.items())

    def _across_blanks(self, figures: ByRow) -> Term | None:
        """The formula of all rows. A row may leave out the columns in which it is blank."""
        if term := self._term(figures):
            return term
        by_blanks: dict[frozenset[str], dict[int, Figure]] = {}
        for row, figure in figures.items():
            blanks = frozenset(each.term.text for each in self.references if row not in each.figures)
            by_blanks.setdefault(blanks, {})[row] = figure
        found = {blanks: term for blanks, rows in by_blanks.items() if (term := self._term(rows))}
        if len(found) < len(by_blanks):
            return None
        fullest = max(found.values(), key=lambda term: (term.has_reference, len(term.parts), len(term.text)))
        holds = all(_may_stand_under(term, fullest, blanks, self.references) for blanks, term in found.items())
        return fullest if holds else None

    def _term(self, figures: ByRow, unshown: int = 0) -> Term | None:
        """A reference, else the operation on its operands, else a value that is the same in every row.

        `unshown` counts the named figures that were passed through on the way here.
        """
        if all(figure.is_constant for figure in figures.values()):
            return _value(figures)
        if term := self._name(figures) or self._reference(figures) or self._sum(figures):
            return term
        if not any(figure.id for figure in figures.values()):
            term = self._operation(figures, unshown)
        elif unshown > _MOST_UNSHOWN:
            term = None
        else:
            term = self._operation(figures, unshown + 1)
            # An average that every row shares reads better as its value than as the arithmetic behind it.
            if term and unshown and term.first != terms.NAMED and _is_shared(figures):
                return _value(figures) or term
        return term if term and term.has_reference else _value(figures) or term

    def _reference(self, figures: ByRow) -> Term | None:
        fitting = [
            each
            for each in self.references
            if all(row in each.figures and identity(each.figures[row]) == identity(f) for row, f in figures.items())
        ]
        # Where a figure is shown both before and after rounding, take the one that was used.
        exact = [each for each in fitting if all(each.figures[row].value == f.value for row, f in figures.items())]
        return next((each.term for each in (*exact, *fitting)), None)

    def _name(self, figures: ByRow) -> Term | None:
        for words, named in self.names.items():
            known = set(map(identity, named))
            if all(identity(figure) in known for figure in figures.values()):
                return Term(words, POWER, terms.NAMED)
        return None

    def _operation(self, figures: ByRow, unshown: int) -> Term | None:
        """The operation that gave the figures. A choice is written out only if the rows did not all choose alike."""
        steps = {row: unwrapped(figure) for row, figure in figures.items()}
        is_percent = all(figure.format and figure.format.percent for figure in figures.values())
        if term := self._written(steps, unshown, is_percent=is_percent):
            return term
        choices = {row: unrounded(figure) for row, figure in figures.items()}
        return self._written(choices, unshown, is_percent=is_percent) if choices != steps else None

    def _written(self, steps: ByRow, unshown: int, *, is_percent: bool) -> Term | None:
        shapes = {(step.operation, len(step.operands)) for step in steps.values()}
        operation, count = shapes.pop()
        if shapes or operation not in _WRITERS or count > _MOST_OPERANDS:
            return None
        operands = []
        for at in range(count):
            operand = self._term(operands_at(steps, at), unshown)
            if operand is None:
                return None
            is_whole = is_percent and operation in LIMITS and operand == terms.ONE
            operands.append(Term("100%") if is_whole else operand)
        return _WRITERS[operation](*operands)

    def _sum(self, figures: ByRow) -> Term | None:
        """The sum down a column, or down the product of two."""
        sums = set()
        for row, figure in figures.items():
            sums.add(term := _sum_down(figure, self.summable[row]))
            if term is None or len(sums) > 1:
                return None
        return sums.pop()


def _is_shared(figures: ByRow) -> bool:
    """Whether there are several rows, and one figure serves them all."""
    return len(figures) > 1 and len(set(figures.values())) == 1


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


def _may_stand_under(term: Term, whole: Term, blanks: frozenset[str], references: Sequence[Reference]) -> bool:
    """Whether a row that is blank in some columns, and whose formula is `term`, may stand under the formula `whole`.

    It may if it has the same sum or product without those columns. So may a mere value or copy, where the blanks leave
    no way to work `whole`.
    """
    parts = [part.text for part in whole.parts or [whole]]
    own = term.parts if term.binds == whole.binds and term.parts else [term]
    if [part.text for part in own] == [part for part in parts if part not in blanks]:
        return True
    is_unworkable = any(blank in part and blank != part for blank in blanks for part in parts)
    return is_unworkable and (not term.has_reference or any(term == each.term for each in references))


def _sum_down(figure: Figure, columns: Sequence[Reference]) -> Term | None:
    """The figure as "sum of (3)" or "sum of (3) × (4)", if it adds up just those cells. Zeros need not be added."""
    written = _addends(unwrapped(figure)) if columns else []
    addends = _without_zeros(written)
    used = [column for factor in addends[0] if (column := _column_of(factor, columns))] if addends else []
    if not used:
        return None
    rows = set.intersection(*(set(column.figures) for column in used))
    cells = _without_zeros([[column.figures[row] for column in used] for row in rows])
    # One row's product is not a sum merely because the other rows' are zero.
    if Counter(cells) != Counter(addends) or len(written) == 1 < len(rows):
        return None
    summed = terms.multiplied(*(column.term for column in used))
    return Term(f"sum of {summed.text}", POWER if len(used) == 1 else SUM, summed.first)


def _without_zeros(products: Sequence[Sequence[Figure]]) -> list[tuple[Hashable, ...]]:
    """The products that are not zero, each as the identities of its factors."""
    return [tuple(map(identity, factors)) for factors in products if all(factor.value for factor in factors)]


def _column_of(factor: Hashable, columns: Sequence[Reference]) -> Reference | None:
    return next((column for column in columns if factor in map(identity, column.figures.values())), None)


def _addends(figure: Figure) -> list[tuple[Figure, ...]]:
    """What the figure adds up, each addend as its factors."""
    operands = figure.operands
    if figure.operation is functions.SUM_PRODUCT:
        half = len(operands) // 2
        return list(zip(operands[:half], operands[half:], strict=True))
    if figure.operation in (operations.ADD, functions.SUM_OF):
        return [addend for operand in operands for addend in ([(operand,)] if operand.id else _addends(operand))]
    return [operands] if figure.operation is operations.MULTIPLY else [(figure,)]
