"""A pattern of development that an actuary selects: from a triangle, from given link ratios, or outright."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from filing_gen.checks.results import query_unusual
from filing_gen.figures import (
    FACTOR,
    Figure,
    Format,
    Scope,
    all_of,
    at_least,
    exp,
    greater,
    intercept,
    log,
    product,
    slope,
)
from filing_gen.inputs import AnyState, DataTable, InputError, Measured, TailFactor, Yearly, read_triangle
from filing_gen.inputs.schema import Steady, measured, or_empty
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.tables.required import positive
from filing_gen.inputs.values import measures
from filing_gen.methods.averages import ALL_AVERAGE_NAMES, Average
from filing_gen.methods.development import Triangle, factors_to_ultimate, link_ratios

from ..settings import OneOrMore

_LINK = measures.Measure("factor", "a link ratio", "1.250", (0, 1000), (0.5, 20), above_zero=True)
LINK_RATIO = replace(or_empty(measured(_LINK)), steady=Steady(swing=2), settles=True)
"""The kind of a column of given link ratios."""
_FIT = Format(5)


def _known_average(name: str) -> str:
    if not re.match(ALL_AVERAGE_NAMES, name):
        raise ValueError(
            f"found '{name}', expected volume, simple, geometric or ex-high-low, with or without a number of years as "
            "in volume-3, or best-3-of-5"
        )
    return name


_AverageName = Annotated[str, AfterValidator(_known_average)]


class PatternSettings(Inherited):
    """How one triangle's link ratios and tail are selected."""

    alternatives: ClassVar = ((("tail",), ("tail_fit",)),)
    qualifiers: ClassVar = {"average": ("years", "drop_high", "drop_low")}

    average: AnyState[_AverageName] = Field("volume", description="How link ratios are averaged")
    years: AnyState[int | None] = Field(None, ge=1, description="Latest years in the average; blank for all")
    drop_high: AnyState[int] = Field(0, ge=0, description="Highest ratios dropped from a volume or simple average")
    drop_low: AnyState[int] = Field(0, ge=0, description="Lowest ratios dropped from a volume or simple average")
    beside: AnyState[OneOrMore[_AverageName]] = Field(
        ["volume", "volume-3", "simple", "ex-high-low"], description="Averages that are shown beside the selection"
    )
    links: Yearly[dict[int, Annotated[Figure, Measured(_LINK)]]] = Field(
        {}, description="Link ratios that are selected in place of the average, by the earlier age in months"
    )
    through: int | None = Field(None, ge=1, description="Age at which the tail takes over, if before the last")
    tail: TailFactor | None = Field(None, description="Development beyond the last age; none unless it is given")
    tail_fit: AnyState[Literal["exponential", "last-ratio"] | None] = Field(
        None, description="How to estimate the tail instead"
    )
    tail_years: AnyState[int] = Field(25, ge=1, le=100, description="Years for which an exponential tail is extended")

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        named, average = Average.named(self.average), self.averaging
        if named.years and self.years not in (None, named.years):
            raise ValueError(f"found average: {self.average} with years: {self.years}, expected only one of them")
        if average.is_geometric and self.drop_high + self.drop_low:
            raise ValueError("drop_high and drop_low need average: simple or average: volume")
        if average.years and average.drop_high + average.drop_low >= average.years:
            raise ValueError(f"dropping the high and the low leaves nothing of {average.years} years to average")
        return self

    @property
    def averaging(self) -> Average:
        """The average that the settings describe."""
        named = Average.named(self.average)
        high, low = self.drop_high or named.drop_high, self.drop_low or named.drop_low
        return replace(named, years=self.years or named.years, drop_high=high, drop_low=low)

    @property
    def in_words(self) -> str:
        """The average, as a phrase for prose."""
        return self.averaging.in_words


@dataclass(frozen=True)
class SelectedPattern:
    """Ratios and averages are by the earlier age. Of `averages`, the first is the one used, unless a link is `given`.

    There is no `triangle` if the ratios were given, and there are no `ratios` either if all links were selected.
    """

    settings: PatternSettings
    triangle: Triangle
    ages: list[int]
    ratios: Mapping[date, Mapping[int, Figure | None]]
    averages: Mapping[Average, Mapping[int, Figure]]
    given: Mapping[int, Figure]
    selected: Mapping[int, Figure]
    to_ultimate: Mapping[int, Figure]

    @property
    def last_age(self) -> int:
        """The age from which the tail applies."""
        return max(self.to_ultimate)

    @property
    def tail(self) -> Figure:
        """The factor from the last age."""
        return self.to_ultimate[self.last_age]

    def factor_from(self, age: int) -> Figure | None:
        """None for an age that is not among the pattern's. Any later age takes the tail."""
        return self.to_ultimate.get(min(age, self.last_age))


def select_pattern(
    scope: Scope, settings: PatternSettings, *, triangle: DataTable | None = None, ratios: DataTable | None = None
) -> SelectedPattern:
    """From a `triangle`, or else a table of `ratios`, or else `settings.links` alone.

    Ids are those of `develop`, with selected.<age> for a given link and <average>.<age> for the other averages.
    """
    amounts: Triangle = {}
    found: Mapping[date, Mapping[int, Figure | None]] = {}
    used, main = settings.averaging, dict[int, Figure]()
    if triangle:
        links = link_ratios(scope, read_triangle(triangle), used, round_steps=True)
        amounts, ages, found, main = links.triangle, list(links.ages), links.ratios, dict(links.averages)
    elif ratios:
        if used.by_volume:
            raise ratios.error("link ratios have no volume to weight them: set development.average, as to simple")
        ages, found = _read_ratios(scope, ratios)
        main = _average(scope, "average", used, ages, {}, found)
    else:
        ages = _with_last_age(sorted(settings.links), "filing.yaml: development.links")
    averages = {used: main} if main else {}
    for name in settings.beside if found else ():
        other = Average.named(name)
        if other not in averages and (amounts or not other.by_volume):
            averages[other] = _average(scope, name.replace("-", "_"), other, ages, amounts, found, only_whole=True)

    last = settings.through or ages[-1]
    if last not in ages:
        raise InputError(f"filing.yaml: development.through: found {last}, expected one of the ages {_listed(ages)}")
    wanted, given = ages[: ages.index(last)], {}
    for age, link in sorted(settings.links.items()):
        if age not in wanted:
            raise InputError(f"{link.source}: development.links: found {age}, expected one of {_listed(wanted)}")
        given[age] = scope.put(f"selected.{age}", link, f"selected link ratio from {age} months", FACTOR)
    selected = {age: given.get(age) or main[age] for age in wanted}
    factors = factors_to_ultimate(scope, selected, last, _tail(scope, settings, selected), round_steps=True)
    return SelectedPattern(
        settings, amounts, ages, found, {k: v for k, v in averages.items() if v}, given, selected, factors
    )


def _listed(ages: list[int]) -> str:
    return ", ".join(map(str, ages))


def _with_last_age(earlier: list[int], where: str) -> list[int]:
    steps = {later - age for age, later in pairwise(earlier)} or {12}
    if len(steps) > 1 or min(steps) > 12:
        raise InputError(f"{where}: found the ages {_listed(earlier)}, expected even steps of at most 12 months")
    return [*earlier, earlier[-1] + min(steps)]


def _read_ratios(scope: Scope, table: DataTable) -> tuple[list[int], dict[date, dict[int, Figure | None]]]:
    headings: dict[int, str] = {}
    for heading in table.other_columns("Year ending"):
        numbers = [int(number) for number in re.findall(r"\d+", heading)]
        if not 0 < len(numbers) < 3 or "ult" in heading.lower() or min(numbers) in headings:
            raise table.error(f"found the heading '{heading}', expected ages such as 12-24. A tail is a setting")
        if not any(row.has(heading) for row in table.rows):
            raise table.error(f"the column '{heading}' has no link ratio")
        headings[min(numbers)] = heading
    if not headings:
        raise table.error("expected a column for each pair of ages, such as 12-24")
    ages = _with_last_age(sorted(headings), table.file)
    return ages, {
        year: {
            age: scope.put(
                f"ratio.{year.year}.{age}",
                positive(row, headings[age]),
                f"link ratio {later}:{age}, year ending {year:%m/%d/%Y}",
                FACTOR,
            )
            for age, later in pairwise(ages)
            if row.has(headings[age])
        }
        for year, row in table.by_date("Year ending").items()
    }


def _average(
    scope: Scope,
    key: str,
    average: Average,
    ages: list[int],
    amounts: Triangle,
    ratios: Mapping[date, Mapping[int, Figure | None]],
    *,
    only_whole: bool = False,
) -> dict[int, Figure]:
    """With `only_whole`, an age that has too few ratios for what the average's name says is left blank."""
    means = {}
    for age, later in pairwise(ages):
        column = {year: row[age] for year, row in ratios.items() if age in row}
        if only_whole and len(column) < max(average.years or 0, average.drop_high + average.drop_low + 1):
            continue
        if average.is_geometric and any(ratio and ratio.value <= 0 for ratio in column.values()):
            continue
        pairs = [(amounts[year][age], amounts[year][later]) for year in column if amounts]
        if mean := average.of(pairs, list(column.values())):
            label = f"link ratio {later}:{age}, {average.label.lower()}"
            means[age] = scope.rounded(f"{key}.{age}", mean, label, FACTOR)
    return means


def _tail(scope: Scope, settings: PatternSettings, selected: Mapping[int, Figure]) -> Figure | int:
    if not settings.tail_fit:
        return settings.tail or 1
    links = list(selected.values())
    rising = {at: link for at, link in enumerate(links, 1) if link.value > 1}
    if len(rising) < (2 if settings.tail_fit == "exponential" else 1):
        raise InputError("filing.yaml: development.tail_fit: too few link ratios are above 1 to estimate a tail from")
    tail = links[-1]
    if settings.tail_fit == "exponential":
        tests = [greater(link, 1) if at in rising else at_least(1, link) for at, link in enumerate(links, 1)]
        scope.check("the link ratios that the tail is fitted to are still those above 1", all_of(tests))
        logs = [log(link - 1) for link in rising.values()]
        decay = scope.put("tail_slope", slope(logs, list(rising)), "slope of the tail's curve", _FIT)
        level = scope.put("tail_intercept", intercept(logs, list(rising)), "intercept of the tail's curve", _FIT)
        if decay.value >= 0:
            raise InputError("filing.yaml: development.tail_fit: the link ratios do not fall with age, so give a tail")
        tail = product(1 + exp(level + decay * (len(links) + n)) for n in range(1, settings.tail_years + 1))
    return query_unusual(scope, scope.rounded("tail", tail, "estimated tail factor", FACTOR), measures.TAIL)
