"""Slipped digits where a triangle has too few link ratios to compare: in its latest periods, and its oldest ages."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf
from statistics import median

from filing_gen.figures import Finding
from filing_gen.inputs.schema import Steady
from filing_gen.inputs.tables.outliers import standing_out

from .cells import Cells

# A triangle may be of dollars, thousands or claims, so only its own steadiness can show what stands out.
_OF_ANY_SIZE = Steady(swing=5, floor=inf)
_RECENT_ORIGINS = 8
_ENOUGH_RATIOS = 3
_FAR = 3


def slipped_starts(cells: Cells) -> Iterator[Finding]:
    """A first amount that is far from the other periods'. The youngest has no link ratio to give it away."""
    first = cells.ages[0]
    starts = [(origin, value) for origin, age, value in cells.held() if age == first][-_RECENT_ORIGINS:]
    if found := standing_out([float(value) for _, value in starts], _OF_ANY_SIZE):
        origin, value = starts[found[0]]
        yield (
            Finding.warning(
                f"the amount for {origin} at {first} months, {value:,f}, stands out "
                f"from the periods around it, which are near {found[1]:,.0f}.",
                code="outlying-amount",
                source=cells.rows[origin][first].source,
                values=[origin, first, starts],
            )
        )


def slipped_ends(cells: Cells) -> Iterator[Finding]:
    """A leap in one of the last columns, after the development before it had settled."""
    values, settled = cells.values(), None
    for age, later in pairwise(cells.ages):
        pairs = {origin: (row.get(age, 0), row.get(later, 0)) for origin, row in values.items()}
        ratios = {origin: float(end / start) for origin, (start, end) in pairs.items() if start > 0 and end > 0}
        if sum(later in row for row in values.values()) >= _ENOUGH_RATIOS:
            settled = median(ratios.values()) if ratios else None
            continue
        for origin, ratio in ratios.items():
            if settled and not min(settled, 1) / _FAR < ratio < max(settled, 1) * _FAR:
                yield (
                    Finding.warning(
                        f"the link ratio {later}:{age} of {origin} is {ratio:.3f}, "
                        f"though development had slowed to {settled:.3f} before that age.",
                        code="late-leap",
                        source=cells.rows[origin][later].source,
                        values=[origin, age, pairs[origin], settled],
                    )
                )
                return
