"""Which numbers move when a table of codes is cut into other bands, as ZIP codes are for a new territory."""

import re
from itertools import groupby, pairwise

from ..keys import Band, KeyKind
from ..lookup import NotRatedError
from ..tables import RatingTable

_MOST_LISTED = 12


def redrawn_remark(current: RatingTable, proposed: RatingTable) -> str:
    """The sentence that lists the moves, or nothing where the rows show them or they cannot all be listed."""
    if current.keys != proposed.keys or not all(map(_gives_one_code, (current, proposed))):
        return ""
    (heading,), (code,) = proposed.keys, proposed.rows[0].words
    edges = {*current.edges(heading), *proposed.edges(heading)}
    if _bands(current) == _bands(proposed) or not edges or any(edge % 1 for edge in edges):
        return ""

    def codes(number: int) -> tuple[str, str]:
        return _code_at(current, number), _code_at(proposed, number)

    starts = sorted({int(edge) + past for edge in edges for past in (0, 1)})
    if any(len(set(codes(beyond))) > 1 for beyond in (starts[0] - 1, starts[-1])):
        return ""
    width = max(_digits(current), _digits(proposed))
    moves = []
    for (was, now), run in groupby(pairwise(starts), lambda span: codes(span[0])):
        spans = list(run)
        if was != now:
            ends = dict.fromkeys(f"{end:0{width}}" for end in (spans[0][0], spans[-1][1] - 1))
            moves.append(f"{' to '.join(ends)}, from {was} to {now}")
    if not 0 < len(moves) <= _MOST_LISTED:
        return ""
    return f"{code} changes only for {heading} {'; '.join(moves)}."


def _gives_one_code(table: RatingTable) -> bool:
    """Whether a table gives one code and nothing else, by one key whose own codes are all numbers."""
    return len(table.keys) == 1 and all(
        len(row.words) == 1 and not row.values and (row.keys[0].band or row.keys[0].kind is not KeyKind.CODE)
        for row in table.rows
    )


def _bands(table: RatingTable) -> set[Band | None]:
    return {row.keys[0].band for row in table.rows if row.keys[0].kind is KeyKind.BAND}


def _digits(table: RatingTable) -> int:
    """How many digits a table's numbers are filled to with zeros."""
    return max((len(found[0]) for row in table.rows if (found := re.match(r"0\d+", row.label))), default=1)


def _code_at(table: RatingTable, number: int) -> str:
    try:
        (code,) = table.rows[table.find([str(number)]).row].words.values()
    except NotRatedError:
        return "none"
    return code
