"""The weight of each year of experience: as given, or from a schedule that the number of claims chooses."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import combinations

from filing_gen.checks.results import files_behind
from filing_gen.figures import (
    COUNT,
    PERCENT,
    WHOLE_PERCENT,
    CalculationError,
    Figure,
    Operand,
    Scope,
    Source,
    at_least,
    choose,
    constant,
    equal,
    greater,
    maximum,
    total,
)
from filing_gen.figures.source import DEFAULT

from ..settings import IN_SETTINGS

# Thirds that are written as 33.3% are meant to make a whole.
_TOLERANCE = Decimal("0.001")


@dataclass(frozen=True)
class Schedule:
    """Weights, oldest year first, that apply when those years average more than `threshold` claims."""

    weights: Sequence[Figure]
    threshold: Figure | None = None


@dataclass(frozen=True)
class YearWeights:
    """The years' `weights`, and how they were chosen.

    `years_used` is the length of the schedule that applies, and `years_weighted` is how many of those have any weight.
    `averages` are the claims tested, by that length, and `years_averaged` says how many years are left in each.
    """

    years_used: Figure
    weights: Mapping[date, Figure]
    claims_used: Figure
    averages: Mapping[int, Figure]
    years_weighted: Figure
    years_averaged: Mapping[int, int]

    @property
    def years_counted(self) -> int:
        """How many years have any weight."""
        return sum(weight.value > 0 for weight in self.weights.values())


def given_weights(
    scope: Scope, years: Sequence[date], weights: Sequence[Figure], *, leave_out: Collection[int] = ()
) -> dict[date, Figure]:
    """Name the weights of the latest years, oldest first, as weight.<year>.

    A year that is left out gets none. The rest are scaled to 100%, with a warning if they were not given so.
    """
    _refuse_too_many(weights, years)
    _judge_total(scope, weights)
    padded: list[Operand] = [*(0 for _ in years[len(weights) :]), *weights]
    return _name_weights(scope, dict(zip(years, padded, strict=True)), leave_out)


def scheduled_weights(
    scope: Scope, claims: Mapping[date, Figure], schedules: Sequence[Schedule], *, leave_out: Collection[int] = ()
) -> YearWeights:
    """The weights of the first schedule whose threshold the claims pass, named as in `given_weights`.

    The last schedule has no threshold, so a lone one always applies.
    """
    if len(schedules) == 1:
        _refuse_too_many(schedules[0].weights, claims)
    _refuse_equal_lengths(schedules[:-1])
    options = [_by_year(list(claims), schedule.weights, leave_out) for schedule in schedules]
    lengths = [len(schedule.weights) for schedule in schedules]
    averages, years_averaged, tests = {}, {}, []
    ones = dict.fromkeys(claims, 1)
    for schedule, weights, length in zip(schedules, options, lengths, strict=True):
        _judge_total(scope, schedule.weights)
        if schedule.threshold:
            counted = {year: weights[year] for year in list(claims)[-length:]}
            count = counted_total(ones, counted)
            mean, years_averaged[length] = counted_total(claims, counted) / maximum(count, 1), int(count.value)
            label = f"average claims, latest {length} years"
            averages[length] = scope.put(f"average_claims.{length}", mean, label, COUNT)
            tests.append(greater(averages[length], schedule.threshold))

    def pick(choices: Sequence[Operand]) -> Figure:
        picked = constant(choices[-1])
        for test, choice in reversed(list(zip(tests, choices, strict=False))):
            picked = choose(test, choice, picked)
        return picked

    used = scope.put("years", pick(lengths), "years in the schedule" if leave_out else "years used", COUNT)
    if used.calculated:
        if used.value not in lengths:
            raise CalculationError(
                f"there are no weights for {used} years.", code="no-such-schedule", source=used.source
            )
        tests = [equal(used, length) for length in lengths[:-1]]
    if used.value > len(claims):
        files = list(files_behind(next(iter(claims.values()))))
        where = "".join(f" See {file}." for file in files)
        raise CalculationError(
            f"{scope.title}: the claim counts call for {used} years, but {len(claims)} are given.{where}",
            code="too-few-years",
            about=Source(files[0]) if files else None,
        )
    if len(claims) < max(lengths):
        # An edit in the workbook could call for years that are not there.
        scope.check("the years given are enough for the claims", at_least(len(claims), used))
    named = _name_weights(scope, {year: pick([weights[year] for weights in options]) for year in claims}, leave_out)
    counted_claims = scope.put("claims", counted_total(claims, named), "claims in the years used", COUNT)
    weighted = counted_total(ones, named)
    weighted = used if weighted.value == used.value else scope.put("years_weighted", weighted, "years weighted", COUNT)
    return YearWeights(used, named, counted_claims, averages, weighted, years_averaged)


def counted_total(amounts: Mapping[date, Operand], weights: Mapping[date, Operand]) -> Figure:
    """The amounts of the years that have any weight. Only these earn credibility."""
    return total(choose(greater(weight, 0), amounts[year], 0) for year, weight in weights.items())


def _refuse_too_many(weights: Sequence[Figure], years: Collection[date]) -> None:
    if len(weights) > len(years):
        text = f"there are {len(weights)} year weights for {len(years)} years."
        raise CalculationError(text, code="too-few-years", source=weights[0].source)


def _refuse_equal_lengths(tested: Sequence[Schedule]) -> None:
    """Refuse two schedules with a threshold that are of one length, since each one's test is known by its years."""
    for first, second in combinations(tested, 2):
        if len(first.weights) == len(second.weights):
            sources = [weight.source for weight in (*second.weights, *first.weights)]
            raise CalculationError(
                f"the schedules for the most claims and for fewer both have {len(first.weights)} year weights, "
                "expected a different number of years in each.",
                code="schedules-of-one-length",
                source=next((source for source in sources if source and source != DEFAULT), IN_SETTINGS),
            )


def _by_year(years: Sequence[date], weights: Sequence[Figure], leave_out: Collection[int]) -> dict[date, Operand]:
    latest = dict(zip(reversed(years), reversed(weights), strict=False))
    return {year: 0 if year.year in leave_out else latest.get(year, 0) for year in years}


def _judge_total(scope: Scope, weights: Collection[Figure]) -> None:
    """Refuse a weight below zero, and warn of weights that miss 100%, which keep their proportions."""
    source = next((weight.source for weight in weights if weight.source), None)
    lead = "" if source else f"{scope.title}: "
    if any(weight.value < 0 for weight in weights):
        raise CalculationError(f"{lead}a year weight is below zero.", code="negative-weight", source=source)
    if abs((whole := total(weights).value) - 1) > _TOLERANCE:
        found = WHOLE_PERCENT.showing_all_of(whole).text(whole)
        text = f"{lead}the year weights add to {found}, not 100%, so they are scaled to 100%."
        scope.warn(text, code="weights-miss-whole", source=source, values=weights)


def _name_weights(scope: Scope, given: Mapping[date, Operand], leave_out: Collection[int]) -> dict[date, Figure]:
    named = _scaled(scope, {year: 0 if year.year in leave_out else weight for year, weight in given.items()}, "weight")
    if any(weight.calculated for weight in named.values()) and total(named.values()).round(10).value != 1:
        _judge_total(scope, sorted(named.values(), key=lambda weight: not weight.calculated))
        return _scaled(scope, named, "scaled_weight")
    return named


def _scaled(scope: Scope, weights: Mapping[date, Operand], key: str) -> dict[date, Figure]:
    whole = total(weights.values())
    if not whole.value:
        raise CalculationError(
            f"{scope.title}: no year has any weight. See the year weights and leave_out.",
            code="no-year-left",
            about=IN_SETTINGS,
        )
    shares = {year: weight / whole for year, weight in weights.items()}
    finest = max((WHOLE_PERCENT.showing_all_of(share.value) for share in shares.values()), key=lambda f: f.places)
    format = PERCENT if finest.places > 2 else finest
    label = key.replace("_", " ")
    return {y: scope.put(f"{key}.{y.year}", share, f"{label}, {y.year}", format) for y, share in shares.items()}
