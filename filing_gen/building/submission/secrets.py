"""Which figures only confidential pages print, and text with those figures withheld."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal

from filing_gen.document.outline import RUN_AGAIN
from filing_gen.figures import Figure, round_decimal
from filing_gen.figures.citations import MARK, Citations, unmarked
from filing_gen.figures.operations import SAME

WITHHELD = "[confidential]"
_SIGNS = "+−-$"
_NUMBER = r"(?<![\w.,/])[+−]?\$?(?P<digits>\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d*\.\d+|\d+)(?P<percent>%)?(?![\w/])"
_TYPED = re.compile(rf"<[a-zA-Z/\x01-\x04][^>]*>|\[\[.*?\]\]|&#\d+;|{_NUMBER}")
_LAST_NUMBER = re.compile(r"[\d.,/]+%?\s*$")
_RUN_AGAIN = re.compile(rf"^(?:(?:{'|'.join(map(re.escape, RUN_AGAIN))}|original\.selectable\.)(?:\d+\.)?)+")
_YEARS = range(1900, 2100)


class Secrets:
    """The figures that `confidential` pages print and no `published` table or chart does.

    A figure is known by its ids and by the cell that it was read from, so that it is also found under another name,
    in a calculation that is run again, and in an earlier revision. The `quoted` figures are those that public pages
    only repeat, as the checklist does: they publish nothing, but are printed unless they are secret themselves.
    """

    def __init__(self, confidential: Iterable[Figure], published: Iterable[Figure], quoted: Iterable[Figure]) -> None:
        confidential = [figure for figure in dict.fromkeys(confidential) if not figure.is_constant]
        ids = {unmarked(figure.id) for figure in confidential}
        published = list(dict.fromkeys(published))
        public = {name for figure in published if _first_run(figure) not in ids for name in _names(figure)}
        self.figures = [figure for figure in confidential if public.isdisjoint(_names(figure))]
        self._secret = {name for figure in self.figures for name in _names(figure)}
        printed = [figure for figure in (*published, *quoted) if not self.is_secret(figure)]
        self._printed = {name for figure in printed for name in _names(figure)}
        self._public_amounts = {_amount(figure) for figure in printed} | {Decimal(0), Decimal(1)}
        self._amounts = {_amount(figure) for figure in self.figures} - self._public_amounts
        self._behind = self._unprinted_below(self.figures)
        self._innocent: set[Figure] = set()

    def add_earlier(self, earlier: "Secrets") -> None:
        """Keeps an earlier revision's secrets too, since an amendment says what each input was before."""
        self._amounts |= earlier._amounts - self._public_amounts

    def is_secret(self, figure: Figure) -> bool:
        """Whether it is one of the figures, under any name."""
        return _first_run(figure) in self._secret or not self._secret.isdisjoint(_names(figure))

    def gives_away(self, figure: Figure) -> bool:
        """Whether a sentence must not cite it: it is secret, or no table prints it and it comes from a secret."""
        if figure in self._behind and _amount(figure) in self._amounts:
            return True
        pending, seen = [figure], {figure}
        while pending:
            if self.is_secret(step := pending.pop()):
                return True
            if step not in self._innocent and not self._is_printed(step):
                pending += (operand for operand in step.operands if operand not in seen)
                seen.update(step.operands)
        self._innocent |= seen
        return False

    def is_private(self, figure: Figure) -> bool:
        """Whether a workbook must not hold it. That is also true of the unprinted steps that lead to a secret."""
        if self.is_secret(figure):
            return True
        if figure.is_constant or self._is_printed(figure):
            return False
        return figure in self._behind or _amount(figure) in self._amounts

    def in_sentence(self, marked: str, citations: Citations[Figure]) -> str:
        """Text with its secrets withheld: those that its marks name, and any typed number that reads as one."""
        return "".join(self._typed(text) + cited for text, cited in self._pieces(marked, citations))

    def in_label(self, marked: str, citations: Citations[Figure]) -> str:
        """The same for a heading or a row's label, where only a percentage is not likely to be a code or a limit."""
        pieces = self._pieces(marked, citations)
        return "".join(self._typed(text, only_percentages=True) + cited for text, cited in pieces)

    def _pieces(self, marked: str, citations: Citations[Figure]) -> Iterator[tuple[str, str]]:
        """Each run of plain text, with the words of the figure that ends it."""
        done = 0
        for mark in MARK.finditer(marked):
            figure, words = citations[mark[0]]
            before, digits, done = marked[done : mark.start()], words.lstrip(_SIGNS), mark.end()
            # A sentence may drop the sign, add a dollar sign, or alter the words.
            is_as_printed = before.lower().endswith(digits.lower())
            text = before[: len(before) - len(digits)] if is_as_printed else _LAST_NUMBER.sub("", before)
            text = text.rstrip(_SIGNS)
            yield text, WITHHELD if self.gives_away(figure) else before[len(text) :]
        yield marked[done:], ""

    def _typed(self, text: str, *, only_percentages: bool = False) -> str:
        def withheld(found: re.Match[str]) -> str:
            if not found["digits"] or (only_percentages and not found["percent"]):
                return found[0]
            if found[0].isdecimal() and (int(found[0]) < 100 or int(found[0]) in _YEARS):
                return found[0]
            amount = Decimal(found["digits"].replace(",", "")) / (100 if found["percent"] else 1)
            return WITHHELD if amount in self._amounts else found[0]

        return _TYPED.sub(withheld, text)

    def _is_printed(self, figure: Figure) -> bool:
        return not self._printed.isdisjoint(_names(figure))

    def _unprinted_below(self, figures: Iterable[Figure]) -> set[Figure]:
        found: set[Figure] = set()
        pending = [operand for figure in figures for operand in figure.operands]
        while pending:
            figure = pending.pop()
            if not (figure in found or figure.is_constant or self._is_printed(figure)):
                found.add(figure)
                pending += figure.operands
        return found


def _names(figure: Figure) -> list[object]:
    """Its id, those of the figures that it only repeats, and the cell that the first of them was read from."""
    names: list[object] = [unmarked(figure.id) or figure]
    while figure.operation is SAME:
        figure = figure.operands[0]
        names.append(unmarked(figure.id) or figure)
    if figure.source and figure.source.is_cell and not figure.operands:
        names.append((figure.source.file, figure.source.line, figure.source.cell, figure.value))
    return names


def _first_run(figure: Figure) -> str | None:
    """The id that a figure of a calculation that is run again has in the filing itself."""
    id, count = _RUN_AGAIN.subn("", figure.id)
    return unmarked(id) if count else None


def _amount(figure: Figure) -> Decimal:
    """Its size, as it is printed."""
    return abs(round_decimal(figure.value, figure.format.decimals) if figure.format else figure.value)
