"""Averages of link ratios: how many years, weighted how, and which extremes are dropped."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import TypeVar

from filing_gen.figures import (
    CalculationError,
    Figure,
    Operation,
    all_of,
    apply,
    at_least,
    average,
    choose,
    constant,
    greater,
    maximum,
    minimum,
    product,
    sum_product,
    total,
    walk,
)
from filing_gen.figures.operations import ARITHMETIC

T = TypeVar("T")
BEST = "best-3-of-5"
_NAMES = r"^(best-3-of-5|(volume|simple|geometric|ex-high-low)(-[1-9]\d*)?)$"
_LINK_RATIO = Operation(
    "link ratio", lambda start, end: ARITHMETIC.divide(end, start) if start else Decimal(1), "IF({0}=0,1,{1}/{0})"
)


def link_ratio(start: Figure, end: Figure) -> Figure:
    """end ÷ start. An edit in the workbook that makes `start` zero gives 1, and not an error in every later cell."""
    return apply(_LINK_RATIO, start, end)


@dataclass(frozen=True)
class Average:
    """A way to average link ratios.

    The latest `years` are taken first, then undefined ratios are left out, then the highest and lowest.
    Extremes are dropped only from `drop_from` ratios or more, and never all of them. Fewer are averaged as they are,
    or the latest `fallback_years` of them. In a triangle of another `period`, its rows count as the years.

    >>> Average(years=7, drop_high=1).in_words
    'the simple average of the latest 7 years, without the highest ratio'
    """

    by_volume: bool = False
    years: int | None = None
    drop_high: int = 0
    drop_low: int = 0
    drop_from: int = 0
    fallback_years: int | None = None
    is_geometric: bool = False
    period: str = field(default="year", compare=False)

    @classmethod
    def named(cls, name: str) -> "Average":
        """The average with a name such as volume, simple-5 or best-3-of-5. Raises ValueError for an unknown one."""
        if not (found := re.fullmatch(_NAMES, name)):
            raise ValueError(
                f"found '{name}', expected volume, simple, geometric or ex-high-low, with or without a number of years "
                "as in volume-3, or best-3-of-5"
            )
        if name == BEST:
            return cls(years=5, drop_high=1, drop_low=1, drop_from=5, fallback_years=3)
        kind, years, dropped = found[2], int(found[3][1:]) if found[3] else None, int(found[2] == "ex-high-low")
        return cls(kind == "volume", years, drop_high=dropped, drop_low=dropped, is_geometric=kind == "geometric")

    @property
    def label(self) -> str:
        """A few words for a row of averages."""
        span = f"latest {self.years}" if self.years else f"all {self.period}s"
        dropped = [(count, end) for count, end in ((self.drop_high, "high"), (self.drop_low, "low")) if count]
        has_several = max(self.drop_high, self.drop_low) > 1
        ends = " and ".join(f"{count} {end}" if has_several else end for count, end in dropped)
        label = f"{self._kind.capitalize()}, {span}"
        return f"{label}, less {ends}" if ends else label

    @property
    def dropped(self) -> int:
        """How many ratios are dropped, where there are enough."""
        return self.drop_high + self.drop_low

    @property
    def _kind(self) -> str:
        return "volume-weighted" if self.by_volume else "geometric" if self.is_geometric else "simple"

    @property
    def is_best_three_of_five(self) -> bool:
        """Whether it is the bureaus' customary average, which the Bondy method fills out with estimates."""
        return self.fallback_years is not None

    @property
    def in_words(self) -> str:
        """A phrase for prose."""
        few = {None: f"all {self.period}s", 1: f"the latest {self.period}"}
        span = few.get(self.years, f"the latest {self.years} {self.period}s")
        ends = [(self.drop_high, "highest"), (self.drop_low, "lowest")]
        dropped = " and ".join(f"the {end}" if count == 1 else f"the {count} {end}" for count, end in ends if count)
        ratios = "ratios" if max(self.drop_high, self.drop_low) > 1 else "ratio"
        words = f"the {self._kind} average of {span}"
        return f"{words}, without {dropped} {ratios}" if dropped else words

    @property
    def with_few_ratios(self) -> str:
        """A sentence on the ages that have too few ratios to drop any; empty if none is ever dropped."""
        if not self.drop_high + self.drop_low:
            return ""
        latest = self.fallback_years and self.fallback_years + 1 < self._fewest_to_drop
        then = f"the latest {self.fallback_years} are averaged" if latest else "none is dropped"
        return f"Where there are fewer than {self._fewest_to_drop} ratios, {then}."

    def applied_to(self, count: int) -> "Average":
        """What the average comes to where no age has more than `count` ratios, which may be too few to drop any.

        >>> Average(years=3, drop_high=1, drop_low=1, drop_from=5).applied_to(3).label
        'Simple, latest 3'
        """
        if not self.drop_high + self.drop_low or count >= self._fewest_to_drop:
            return self
        years = self.fallback_years or self.years
        return replace(self, years=years, drop_high=0, drop_low=0, drop_from=self._fewest_to_drop, fallback_years=None)

    def latest(self, years: Sequence[T]) -> Sequence[T]:
        """The years that the average looks at."""
        return years[-self.years :] if self.years else years

    def of(self, pairs: Sequence[tuple[Figure, Figure]], ratios: Sequence[Figure | None]) -> Figure | None:
        """The average of one age's amounts and their ratios, oldest first; None if it is undefined."""
        pairs, ratios = self.latest(pairs), self.latest(ratios)
        defined = [ratio for ratio in ratios if ratio]
        if not self.by_volume:
            return self.of_ratios(defined) if defined else None
        starts, ends = [start for start, _ in pairs], [end for _, end in pairs]
        if self._drops_from(defined):
            flags = iter(self._kept(defined))
            # A year that starts from zero has no ratio of its own to rank, but its losses still count.
            kept = [next(flags) if ratio else 1 for ratio in ratios]
            start, end = sum_product(starts, kept), sum_product(ends, kept)
        else:
            start, end = total(starts), total(ends)
        return link_ratio(start, end) if start.value else None

    def of_ratios(self, ratios: Sequence[Figure]) -> Figure:
        """The simple or geometric average of ratios that are already those of the years wanted."""
        if self.is_geometric:
            if negative := [ratio for ratio in ratios if ratio.value < 0]:
                raise CalculationError(
                    "a link ratio is negative, so there is no geometric average. Choose another development.average.",
                    code="negative-link-ratio",
                    source=next(
                        (amount.source for amount in walk(negative[:1]) if amount.source and amount.value < 0), None
                    ),
                )
            return product(ratios) ** (constant(1) / len(ratios))
        if not self._drops_from(ratios):
            return average(ratios[-self.fallback_years :] if self.fallback_years else ratios)
        count = len(ratios) - self.drop_high - self.drop_low
        if max(self.drop_high, self.drop_low) > 1:
            return sum_product(ratios, self._kept(ratios)) / count
        rest = total(ratios)
        if self.drop_high:
            rest -= maximum(*ratios)
        if self.drop_low:
            rest -= minimum(*ratios)
        return rest / count

    @property
    def _fewest_to_drop(self) -> int:
        return max(self.drop_from, self.drop_high + self.drop_low + 1)

    def _drops_from(self, ratios: Sequence[Figure]) -> bool:
        return self.drop_high + self.drop_low > 0 and len(ratios) >= self._fewest_to_drop

    def _kept(self, ratios: Sequence[Figure]) -> list[Figure]:
        """1 for each ratio that stays and 0 for each that is dropped. Of equal ratios, the older ranks lower."""
        flags = []
        for place, ratio in enumerate(ratios):
            older = [at_least(ratio, other) for other in ratios[:place]]
            below = total(choose(test, 1, 0) for test in [*older, *(greater(ratio, r) for r in ratios[place + 1 :])])
            inside = all_of([at_least(below, self.drop_low), greater(len(ratios) - self.drop_high, below)])
            flags.append(choose(inside, 1, 0))
        return flags


BEST_THREE_OF_FIVE = Average.named(BEST)
