"""Wind and water: each year's actual losses give way to a provision at their long-term level."""

import statistics
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import (
    COUNT,
    FACTOR,
    Figure,
    Operation,
    Scope,
    apply,
    average,
    constant,
    maximum,
    minimum,
    total,
)

_MEDIAN = Operation("median", lambda *values: statistics.median(values), "MEDIAN({0})", listed=True)


@dataclass(frozen=True)
class WindYear:
    wind: Figure
    losses: Figure
    other: Figure
    ratio: Figure
    variation: Figure
    adjustment: Figure
    adjusted: Figure


@dataclass(frozen=True)
class WindHistory:
    years: Mapping[date, WindYear]
    normal: Figure


@dataclass(frozen=True)
class Share:
    """A territory's part of the state's provision. `other` is its recent losses from other causes."""

    ratio: Figure
    other: Figure
    expected: Figure
    share: Figure


@dataclass(frozen=True)
class TerritoryYear:
    provision: Figure
    other: Figure
    adjusted: Figure
    other_claims: Figure
    claim_cost: Figure
    wind_claims: Figure
    claims: Figure


def normalize(scope: Scope, wind: Mapping[date, Figure], losses: Mapping[date, Figure]) -> WindHistory:
    """Bring each year's ratio of wind and water to other losses to the average of all years."""
    others, ratios = {}, {}
    for day, amount in wind.items():
        year = day.year
        others[day] = scope.put(f"other.{year}", losses[day] - amount, f"other losses, {year}", COUNT)
        ratios[day] = scope.rounded(f"ratio.{year}", amount / others[day], f"ratio to other losses, {year}", FACTOR)
    normal = scope.rounded("normal", average(ratios.values()), "normal ratio", FACTOR)
    years = {}
    for day, ratio in ratios.items():
        year = day.year
        variation = scope.put(f"variation.{year}", normal - ratio, f"variation from normal, {year}", FACTOR)
        adjustment = scope.rounded(f"adjustment.{year}", others[day] * variation, f"adjustment, {year}", COUNT)
        adjusted = scope.put(f"adjusted.{year}", losses[day] + adjustment, f"adjusted losses, {year}", COUNT)
        years[day] = WindYear(wind[day], losses[day], others[day], ratio, variation, adjustment, adjusted)
    return WindHistory(years, normal)


def ratio_cap(history: WindHistory, multiple: Figure, least_median: Figure) -> Figure:
    """A multiple of the median of the state's yearly ratios."""
    return multiple * maximum(apply(_MEDIAN, *(year.ratio for year in history.years.values())), least_median)


def capped_ratio(years: Iterable[tuple[Figure, Figure]], cap: Figure) -> Figure:
    """The average of wind and water ÷ other losses. Wind with no other losses stands at the cap."""
    return average(
        minimum(wind / other, cap) if other.value else cap if wind.value else constant(0) for wind, other in years
    )


def shares(scopes: Mapping[str, Scope], ratios: Mapping[str, Figure], others: Mapping[str, Figure]) -> dict[str, Share]:
    """In proportion to the wind and water losses that each territory's long-term ratio leads one to expect."""
    expected = {
        code: at.rounded("expected", ratios[code] * others[code], "expected wind and water losses", COUNT)
        for code, at in scopes.items()
    }
    everywhere = total(expected.values())
    found = {}
    for code, at in scopes.items():
        share = expected[code] / everywhere if everywhere.value else constant(0)
        found[code] = Share(ratios[code], others[code], expected[code], at.put("share", share, "share", FACTOR))
    return found


def restate(scope: Scope, provision: Figure, other: Figure, other_claims: Figure, claim_cost: Figure) -> TerritoryYear:
    """A territory's year, with its part of the provision in place of its own wind and water losses and claims."""
    provision = scope.rounded("provision", provision, "wind and water provision", COUNT)
    implied = provision / claim_cost if provision.value else constant(0)
    wind_claims = scope.rounded("wind_claims", implied, "claims in the provision", COUNT)
    adjusted = scope.put("adjusted", provision + other, "adjusted losses", COUNT)
    claims = scope.put("claims", other_claims + wind_claims, "adjusted claims", COUNT)
    return TerritoryYear(provision, other, adjusted, other_claims, claim_cost, wind_claims, claims)
