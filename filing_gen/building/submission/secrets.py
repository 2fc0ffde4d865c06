"""Which figures only confidential pages print, and text with those figures withheld."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal

from filing_gen.document.outline import RUN_AGAIN
from filing_gen.figures import Figure, round_decimal
from filing_gen.figures.citations import MARK, Citations, unmarked
from filing_gen.figures.operations import SAME
from filing_gen.variations.exhibit import RANKED

WITHHELD = "[confidential]"
_SIGNS = "+−-$"
_SCALES = {"thousand": 3, "million": 6, "billion": 9}
_NUMBER = (
    r"(?<![\w.,/])[+−]?\$?(?P<digits>\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d*\.\d+|\d+)"
    rf"(?:(?P<percent>\s?%|[\s-]*(?i:per\s?cent|pct))|\s+(?P<scale>{'|'.join(_SCALES)}))?(?![\w/])"
)
_TYPED = re.compile(rf"<[a-zA-Z/\x01-\x04][^>]*>|\[\[.*?\]\]|&#\d+;|{_NUMBER}")
_LAST_NUMBER = re.compile(r"[\d.,/]+%?\s*$")
_OTHER_RUNS = (*RUN_AGAIN, "original.selectable.", *RANKED)
_RUN_AGAIN = re.compile(rf"^(?:(?:{'|'.join(map(re.escape, _OTHER_RUNS))})(?:\d+\.)?)+")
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
        self._amounts = _amounts(self.figures) - self._public_amounts
        self._behind = self._unprinted_below(self.figures)
        # Such as the setting that a secret is rounded from.
        self._echoes = {unmarked(own.id) or own for own in self._behind if _amount(own) in self._amounts}
        self._innocent: set[Figure] = set()
        self._bands: list[re.Pattern[str]] = []

    def add_bands(self, names: Iterable[str]) -> None:
        """Leaves the names of a histogram's bands alone. A gap in so regular a scale would point to the secret."""
        self._bands += (re.compile(rf"(?<![\w.,]){re.escape(name)}(?![.,]?\d)", re.IGNORECASE) for name in names)

    def add_earlier(self, earlier: "Secrets") -> None:
        """Keeps an earlier revision's secrets too, since an amendment says what each input was before."""
        self._amounts |= earlier._amounts - self._public_amounts

    def add_stage(self, figures: Iterable[Figure], confidential: Iterable[Figure] = ()) -> None:
        """Keeps the values that the secrets had in another calculation, such as that between two objections.

        `confidential` are what the confidential pages printed then, which may include a row that has since gone.
        """
        gone = [figure for figure in confidential if not (figure.is_constant or self._is_printed(figure))]
        self._amounts |= _amounts([*filter(self._stands_for_secret, figures), *gone]) - self._public_amounts

    def add_cited(self, cited: Iterable[tuple[Figure, str]]) -> None:
        """Keeps the numbers that pages give for a secret, such as its value in a what-if case."""
        for figure, words in cited:
            if self._stands_for_secret(figure):
                typed = {_typed_amount(found) for found in re.finditer(_NUMBER, words)}
                self._amounts |= typed - self._public_amounts

    def _stands_for_secret(self, figure: Figure) -> bool:
        return self.is_secret(figure) or (unmarked(figure.id) or figure) in self._echoes

    def is_secret(self, figure: Figure) -> bool:
        """Whether it is one of the figures, under any name."""
        return _first_run(figure) in self._secret or not self._secret.isdisjoint(_names(figure))

    def gives_away(self, figure: Figure) -> bool:
        """Whether a sentence must not cite it: it is secret, or no table prints it and it comes from a secret."""
        if self._stands_for_secret(figure):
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

    def is_typed_in(self, text: str) -> bool:
        """Whether plain text has a number that reads as a secret."""
        return self._typed(text) != text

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
            amount = _typed_amount(found)
            is_secret = self._is_rounded_secret(amount) if found["scale"] else amount in self._amounts
            return WITHHELD if is_secret and not self._names_a_band(text, found.start()) else found[0]

        return _TYPED.sub(withheld, text)

    def _names_a_band(self, text: str, at: int) -> bool:
        return any(found.start() <= at < found.end() for band in self._bands for found in band.finditer(text))

    def _is_rounded_secret(self, amount: Decimal) -> bool:
        """Whether a secret, and no public figure, rounds to an amount such as $417 thousand."""
        half = Decimal(5).scaleb(int(amount.as_tuple().exponent) - 1)
        is_public = any(abs(own - amount) <= half for own in self._public_amounts)
        return not is_public and any(abs(own - amount) <= half for own in self._amounts)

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


def _typed_amount(found: re.Match[str]) -> Decimal:
    return Decimal(found["digits"].replace(",", "")).scaleb(-2 if found["percent"] else _SCALES.get(found["scale"], 0))


def _amounts(figures: Iterable[Figure]) -> set[Decimal]:
    """Their sizes, as printed and as carried."""
    return {amount for figure in figures for amount in (_amount(figure), abs(figure.value))}


def _amount(figure: Figure) -> Decimal:
    """Its size, as it is printed."""
    return abs(round_decimal(figure.value, figure.format.decimals) if figure.format else figure.value)
