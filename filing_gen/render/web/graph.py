"""The figures that the page prints and all that they rest on, numbered, as the page's script reads them."""

from collections.abc import Callable
from html import escape
from typing import Any

from filing_gen.figures import Figure, Origin
from filing_gen.figures.citations import unmarked
from filing_gen.figures.operations import SAME
from filing_gen.figures.readable_formula import (
    NumberWriter,
    carries_more,
    has_formula,
    plain_number,
    spaced,
    stands_alone,
)
from filing_gen.figures.solving import is_iterated

_COLUMNS = (
    *("idStart", "idEnd", "labelStart", "labelEnd", "printed", "plain", "isCarried", "kind", "formula", "operands"),
    *("file", "line", "cell", "note"),
)


class Graph:
    """The numbered figures of one review page.

    `original` gives the figure that stands for another, such as the filing's own for a marked twin.
    """

    def __init__(self, original: Callable[[Figure], Figure]) -> None:
        self._original = original
        self._numbers: dict[Figure, int] = {}
        self.figures: list[Figure] = []
        self.printed: list[str] = []

    def number(self, figure: Figure) -> int:
        """The figure's place in the graph, which it joins if it is new."""
        number = self._numbers.get(figure)
        if number is None:
            if (original := self._original(figure)) is not figure:
                return self.number(original)
            number = self._numbers[figure] = len(self.figures)
            self.figures.append(figure)
            self.printed.append(str(figure))
        return number

    def link(self, figure: Figure, markup: str = "") -> str:
        """The figure as printed, or `markup`. It is plain text until the script makes a link of it."""
        number = self.number(figure)
        return f"<a data-f={number}>{markup or escape(self.printed[number])}</a>"

    def data(self, is_named: Callable[[Figure], bool], public: Callable[[str], str]) -> dict[str, Any]:
        """A list for each of a figure's fields. Text that repeats is a position in `texts`.

        Only a figure that `is_named` keeps its id, since another filing's may have the same one. `public` gives the
        form of a file's name or a note that may be sent.
        """
        texts, formulas, rows = _Texts(unmarked), _Texts(spaced), []
        files, notes = _Texts(public), _Texts(lambda note: public(unmarked(note)))
        # The list grows as operands join it.
        for figure, printed in zip(self.figures, self.printed, strict=True):
            writer, source = _Placeholders(), figure.source
            formula = writer.formula(figure) if has_formula(figure) else ""
            writer.add_rest(figure)
            id, label = figure.id if is_named(figure) else "", figure.label
            in_id, in_label, plain = id.rfind(".") + 1, label.rfind(",") + 1, plain_number(figure)
            rows.append(
                (
                    *(texts[id[:in_id]], texts[id[in_id:]], texts[label[:in_label]], texts[label[in_label:]]),
                    printed,
                    0 if plain == printed else plain,
                    int(carries_more(figure)),
                    texts[_kind(figure)],
                    formulas[formula],
                    [self.number(operand) for operand in writer.operands] or 0,
                    *((files[source.file], source.line, texts[source.cell]) if source else (0, 0, 0)),
                    notes[figure.note],
                )
            )
        columns = dict(zip(_COLUMNS, zip(*rows, strict=True), strict=True))
        return columns | {"texts": texts.all, "formulas": formulas.all, "files": files.all, "notes": notes.all}


def _kind(figure: Figure) -> str:
    if figure.origin is not Origin.COMPUTED:
        return figure.origin.value
    if is_iterated(figure):
        return "solved" if figure.operands else "recalled"
    if figure.operation is None:
        return "fixed"
    return "same" if figure.operation is SAME else "computed"


class _Texts(dict[str, int]):
    """Each text's position in `all`, which holds it as `form` gives it. The empty one is first."""

    def __init__(self, form: Callable[[str], str]) -> None:
        super().__init__({"": 0})
        self._form, self.all = form, [""]

    def __missing__(self, text: str) -> int:
        self.all.append(self._form(text))
        return self.setdefault(text, len(self))


class _Placeholders(NumberWriter):
    """A writer of formulas that puts §0 for the first of `operands`, so that thousands of figures share one formula."""

    def __init__(self) -> None:
        self.operands: dict[Figure, int] = {}
        self._inline: set[Figure] = set()

    def reference(self, figure: Figure) -> str | None:
        return f"§{self.operands.setdefault(figure, len(self.operands))}" if stands_alone(figure) else None

    def add_rest(self, figure: Figure) -> None:
        """Add the operands that no formula shows: those of a solved value, and those cut from a long list."""
        for operand in figure.operands:
            if operand in self.operands or operand in self._inline or operand.is_constant:
                continue
            if stands_alone(operand):
                self.operands[operand] = len(self.operands)
            else:
                self._inline.add(operand)
                self.add_rest(operand)
