"""Additive development of allocated expense: what emerges at each age, as a share of ultimate indemnity."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from filing_gen.figures import COUNT, FACTOR, Figure, Format, Scope, constant, total

from .averages import BEST_THREE_OF_FIVE, link_ratio
from .development import Triangle, triangle_ages

INCREMENT_RATIO = Format(4)


@dataclass(frozen=True)
class Emergence:
    """By year and earlier age. A year without indemnity has increments but no ratios."""

    triangle: Triangle
    ultimates: Mapping[date, Figure]
    increments: Triangle
    ratios: Triangle
    averages: Mapping[int, Figure]


def emergence(scope: Scope, triangle: Triangle, ultimates: Mapping[date, Figure], last_age: int) -> Emergence:
    """The increments of a named triangle up to `last_age`, and the best 3 of 5 of their ratios, all unrounded."""
    increments: dict[date, dict[int, Figure]] = {year: {} for year in triangle}
    ratios: dict[date, dict[int, Figure]] = {year: {} for year in triangle}
    averages = {}
    for age, later in pairwise(age for age in triangle_ages(triangle) if age <= last_age):
        reached = [year for year, amounts in triangle.items() if later in amounts]
        for year in reached:
            key, label = f"{year.year}.{age}", f"{age} to {later} months, {year.year}"
            emerged = triangle[year][later] - triangle[year][age]
            increments[year][age] = emerged = scope.put(f"increment.{key}", emerged, f"increment, {label}", COUNT)
            if ultimates[year].value:
                ratio = link_ratio(ultimates[year], emerged)
                ratios[year][age] = scope.put(f"share.{key}", ratio, f"ratio to indemnity, {label}", INCREMENT_RATIO)
        latest = [ratios[year][age] for year in BEST_THREE_OF_FIVE.latest(reached) if age in ratios[year]]
        best = BEST_THREE_OF_FIVE.of_ratios(latest) if latest else constant(0)
        label = f"best 3 of 5 ratio to indemnity, {age} to {later} months"
        averages[age] = scope.put(f"average_share.{age}", best, label, INCREMENT_RATIO)
    return Emergence(triangle, ultimates, increments, ratios, averages)


def still_to_emerge(scope: Scope, ratios: Mapping[int, Figure], last_age: int) -> dict[int, Figure]:
    """From each age, the sum of the ratios that lie ahead."""
    return {
        age: scope.rounded(
            f"factor.{age}",
            total(ratio for start, ratio in ratios.items() if start >= age),
            f"additive factor from {age} months",
            FACTOR,
        )
        for age in (*ratios, last_age)
    }
