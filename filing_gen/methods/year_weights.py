"""How many years of experience to use, and their weights, from the number of claims."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import (
    COUNT,
    WHOLE_PERCENT,
    CalculationError,
    Figure,
    Operand,
    Scope,
    average,
    choose,
    greater,
    total,
)


@dataclass(frozen=True)
class Schedule:
    """Weights, oldest year first, that apply when those years average more than `threshold` claims."""

    weights: Sequence[Figure]
    threshold: Figure | None = None


@dataclass(frozen=True)
class YearWeights:
    """A year that is not used has a weight of zero. `averages` are the claims tested, by number of years."""

    years_used: Figure
    weights: Mapping[date, Figure]
    claims_used: Figure
    averages: Mapping[int, Figure]


def year_weights(scope: Scope, claims: Mapping[date, Figure], schedules: Sequence[Schedule]) -> YearWeights:
    """The first schedule whose threshold is passed applies; the last has none."""
    counts = list(claims.values())
    averages = {}
    tests = []
    for schedule in schedules[:-1]:
        years = len(schedule.weights)
        assert schedule.threshold is not None
        label = f"average claims, latest {years} years"
        averages[years] = scope.put(f"average_claims.{years}", average(counts[-years:]), label, COUNT)
        tests.append(greater(averages[years], schedule.threshold))

    def pick(options: Sequence[Operand]) -> Figure:
        picked = options[-1]
        for test, option in reversed(list(zip(tests, options, strict=False))):
            picked = choose(test, option, picked)
        assert isinstance(picked, Figure)
        return picked

    used = scope.put("years", pick([len(schedule.weights) for schedule in schedules]), "years used", COUNT)
    if used.calculated:
        if used.value not in [len(schedule.weights) for schedule in schedules]:
            raise CalculationError(f"{used.source}: there are no weights for {used} years.")
        tests = [greater(len(schedule.weights) + 1, used) for schedule in schedules[:-1]]
    if used.value > len(counts):
        raise CalculationError(f"{scope.title}: the claim counts call for {used} years, but {len(counts)} are given.")
    weights = {}
    for back, year in zip(range(len(counts), 0, -1), claims, strict=True):
        weight = pick([s.weights[-back] if back <= len(s.weights) else 0 for s in schedules])
        format = WHOLE_PERCENT.showing_all_of(weight.value)
        weights[year] = scope.put(f"weight.{year.year}", weight, f"weight, {year.year}", format)
    if (weight_total := total(weights.values())).value != 1:
        scope.warn(f"{scope.title}: the year weights add to {WHOLE_PERCENT.text(weight_total.value)}, not 100%.")
    in_use = pick([total(counts[-len(schedule.weights) :]) for schedule in schedules])
    return YearWeights(used, weights, scope.put("claims", in_use, "claims in the years used", COUNT), averages)
