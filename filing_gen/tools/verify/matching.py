"""Find each line of a source page among the filing's rows, by its values, whatever the two layouts.

The evidence for a row is the numbers and words that it shares with the line, and that it follows the last line's row.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from .numbers import Number, Token, tokens_in, words_in
from .printed import Item, Printed, PrintedRow

# Evidence is counted in matching numbers.
_WORDS_WEIGHT, _ORDER_WEIGHT, _SAME_PAGE_WEIGHT, _DISTINCTIVE_WEIGHT = 1.6, 1.4, 0.2, 0.5
_ENOUGH, _AS_GOOD = 2.3, 0.3
_COMMONPLACE = 150
_NEAR = Decimal("0.05")


@dataclass
class SourceLine:
    """A line of the source, with what has been matched to it.

    Numbers go by position: `open` are those that no row accounts for, and `altered` those that a row contradicts.
    `spare` are the matched rows' other figures, each with the position that it would have in the line.
    """

    position: int
    text: str
    numbers: Sequence[Number]
    words: frozenset[str]
    is_prose: bool
    open: dict[int, Number]
    tokens: Sequence[Token]
    altered: dict[int, Item] = field(default_factory=dict)
    rows: list[PrintedRow] = field(default_factory=list)
    spare: list[tuple[int, Item]] = field(default_factory=list)


def read_lines(text: str) -> list[SourceLine]:
    """A page's lines, without the blank ones."""
    return [_read_line(position, raw) for position, raw in enumerate(text.splitlines(), 1) if raw.strip()]


def match_lines(printed: Printed, lines: Sequence[SourceLine]) -> None:
    """Give each source line the rows that it matches."""
    pages: dict[str, None] = {}
    expected: list[PrintedRow] = []
    for line in lines:
        likely = _match(printed, line, expected, pages)
        pages |= dict.fromkeys(row.page for row in line.rows)
        # A line that matches nothing may be a row that the filing lacks, or one that it gives quite differently.
        following = [row.following for row in likely or expected if row.following]
        expected = following if likely else list(dict.fromkeys([*expected[-2:], *following]))


def _read_line(position: int, text: str) -> SourceLine:
    tokens, words = tokens_in(text), words_in(text)
    numbers = [token for token in tokens if isinstance(token, Number)]
    ends_in_number = bool(numbers) and text.rstrip().endswith(numbers[-1].text)
    is_prose = len(words) > 2 * len(numbers) + 2 and not (ends_in_number and len(words) <= 12)
    return SourceLine(
        position, " ".join(text.split()), numbers, frozenset(words), is_prose, dict(enumerate(numbers)), tokens
    )


def _match(
    printed: Printed, line: SourceLine, expected: Sequence[PrintedRow], pages: dict[str, None]
) -> list[PrintedRow]:
    """Takes the best row, then the best for what is left, since a line may hold several panels' rows.

    Returns those rows and any that were as good, since tables often start alike.
    """
    candidates, next_rows = _candidates(printed, line, expected, pages), set(expected)
    likely = []
    while line.open and candidates:
        evidence = _evidence(line, candidates, next_rows, pages)
        best = max(evidence, key=lambda row: evidence[row], default=None)
        if best is None or evidence[best] < _ENOUGH:
            break
        likely += [row for row, weight in evidence.items() if weight > evidence[best] - _AS_GOOD]
        candidates = [row for row in evidence if row is not best]
        _take(line, best)
    return likely


def _candidates(
    printed: Printed, line: SourceLine, expected: Sequence[PrintedRow], pages: dict[str, None]
) -> list[PrintedRow]:
    """The rows that are due next, those that have one of the line's rarer numbers, and those that have its words."""
    postings = [printed.rows_by_key.get(key, []) for number in line.numbers for key in number.keys]
    found = [row for rows in postings if len(rows) <= _COMMONPLACE for row in rows]
    found = found or min(filter(None, postings), key=len, default=[])
    # A row whose only figure differs can be found by its words alone.
    by_words = [row for page in pages for row in printed.rows_by_page[page] if row.words and row.words <= line.words]
    return list(dict.fromkeys([*expected, *found, *by_words]))


def _evidence(
    line: SourceLine, candidates: Sequence[PrintedRow], next_rows: set[PrintedRow], pages: dict[str, None]
) -> dict[PrintedRow, float]:
    """The weight of evidence for each row that could account for some of the line's open numbers."""
    keys = Counter(key for number in line.open.values() for key in number.keys)
    distinctive = {number.key for number in line.open.values() if number.is_distinctive or "/" in number.text}
    evidence = {}
    for row in candidates:
        shared = sum(min(count, keys[key]) for key, count in row.keys.items() if key in keys)
        words = _word_share(line, row)
        # What is left over after a row needs more than its place in the order to be another row.
        least_shared = 2 if line.rows and len(row.items) > 2 else 1
        if shared >= least_shared or words == 1:
            order = _ORDER_WEIGHT if row in next_rows else 0.0
            if row.page in pages:
                order += _SAME_PAGE_WEIGHT
            rare = _DISTINCTIVE_WEIGHT if shared > 1 and not distinctive.isdisjoint(row.keys) else 0.0
            evidence[row] = shared + rare + _WORDS_WEIGHT * words + order - len(row.items) / 1000
    return evidence


def _word_share(line: SourceLine, row: PrintedRow) -> float:
    """The share of a row's label that is in the line, or of the line that is in a passage.

    Only a line's first row is known by its words.
    """
    among = row.words if row.is_table else line.words
    if line.rows or not among or (row.is_table and line.is_prose and 2 * len(row.words) < len(line.words)):
        return 0
    return len(row.words & line.words) / len(among)


def _take(line: SourceLine, row: PrintedRow) -> None:
    """Strikes off what the row accounts for: first the numbers that are in the row's own order, then any others."""
    agreeing = [
        (at, own) for at, number in line.open.items() for own, item in enumerate(row.items) if item.agrees(number)
    ]
    shifts = Counter(at - own for at, own in agreeing)
    unlabelled = Counter(at - own for at, own in agreeing if not line.numbers[at].is_label)
    # With no number in common, the row was known by its label, and figures come last.
    shift = max(
        shifts, key=lambda by: (unlabelled[by], shifts[by], -abs(by)), default=len(line.numbers) - len(row.items)
    )
    placed = {own: at for at, own in agreeing if at - own == shift}
    for at in placed.values():
        del line.open[at]
    if (own := _only_exception(line, row, shift, len(placed))) is not None:
        placed[own], line.altered[own + shift] = own + shift, row.items[own]
        del line.open[own + shift]
    for at, own in sorted(agreeing, key=lambda pair: abs(pair[0] - pair[1] - shift)):
        if at in line.open and own not in placed:
            placed[own] = at
            del line.open[at]
    line.rows.append(row)
    line.spare += [(own + shift, item) for own, item in enumerate(row.items) if item.figure and own not in placed]


def _only_exception(line: SourceLine, row: PrintedRow, shift: int, agreeing: int) -> int | None:
    """The one figure in which the line departs from the row, if they otherwise run alike."""
    overlap = [own for own in range(len(row.items)) if own + shift in line.open]
    # A table that is continued repeats its labels, out of step with the rest.
    departing = [own for own in overlap if not line.open[own + shift].is_label and (own + shift or not shift)]
    if len(departing) != 1 or not row.is_table:
        return None
    item, number = row.items[departing[0]], line.open[departing[0] + shift]
    if not item.figure or not number.is_written_like(item.number) or any(map(item.agrees, line.open.values())):
        return None
    return departing[0] if _runs_alike(line, row, number, item, agreeing) else None


def _runs_alike(line: SourceLine, row: PrintedRow, number: Number, item: Item, agreeing: int) -> bool:
    """Whether enough of the row agrees with the line to say that `number` stands in the place of `item`."""
    is_whole = agreeing + 1 == len(row.items) and (agreeing >= 2 or len(row.items) == len(line.numbers))
    is_in_row = any(other.agrees(number) for other in row.items)
    is_near = agreeing >= 2 and number.gap(item.number) < _NEAR
    return is_whole or agreeing >= 5 or (is_near and (agreeing >= 3 or not is_in_row))
