"""Link ratios that stand so far from the rest of their column that a mistyped amount is the likely cause."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from statistics import median

from filing_gen.figures import Figure

FEWEST_RATIOS = 3
# A ratio must be this many times the column's typical distance from the median, and this far from it besides.
SPREADS = 15
LEAST_FACTOR = Decimal("1.5")


def outlying(ratios: Mapping[date, Figure]) -> Iterator[tuple[date, Decimal]]:
    """Each outlier's year, with the column's median. Distance is a factor, so a half is as far out as a double."""
    if len(ratios) < FEWEST_RATIOS or (middle := median(ratio.value for ratio in ratios.values())) <= 0:
        return
    factors = {
        year: max(ratio.value / middle, middle / ratio.value) if ratio.value > 0 else Decimal("Infinity")
        for year, ratio in ratios.items()
    }
    # The upper quartile and not the median, since most of a thin column's late ratios are exactly 1.
    typical = sorted(factors.values())[(len(factors) - 1) * 3 // 4] - 1
    for year, factor in factors.items():
        if factor > max(LEAST_FACTOR, 1 + SPREADS * typical):
            yield year, middle
