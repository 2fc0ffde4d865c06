"""Values that stand out from those beside them, as a slipped digit does."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from math import log
from statistics import median

from filing_gen.inputs.schema import Steady

_NEIGHBORS = 4
_LEAST_POINTS = 3
# A series that swings widely by nature has to swing this much further for a value to stand out.
_MARGIN = 2
# However unsteady the series, this is nearer to a power of ten than to anything that chance gives.
_ALWAYS = log(6)
# Small amounts swing by chance, so one stands out only among enough others that are very steady.
_SMALL_POINTS, _SMALL_MARGIN, _SMALLEST = 4, 4, 20
_SPIKE, _SLOPE = 5, 2
_TWINS_WITHIN, _ODD_BEYOND = 3, 4
_HEAVY_RATIO, _HEAVY_SHARE = 5, 0.3


def are_far_apart(one: Decimal, other: Decimal) -> bool:
    """Whether two versions of one positive number differ by more than a revision would explain."""
    return 0 < _TWINS_WITHIN * min(one, other) < max(one, other)


def odd_one_out(values: Mapping[str, Decimal]) -> str | None:
    """The key of a number that is several times each of the others, or a small part of each. Zeros are passed over."""
    given = {key: value for key, value in values.items() if value > 0}
    for key, value in given.items() if len(given) >= _LEAST_POINTS else ():
        others = [other for name, other in given.items() if name != key]
        if value > _ODD_BEYOND * max(others) or _ODD_BEYOND * value < min(others):
            return key
    return None


def outweighing(ratios: Sequence[float], weights: Sequence[float]) -> tuple[int, float] | None:
    """The position of a ratio that is several times the others' average, on enough weight to sway the whole.

    That average comes with it.
    """
    if len(ratios) < _LEAST_POINTS:
        return None
    amounts = [ratio * weight for ratio, weight in zip(ratios, weights, strict=True)]
    total, total_weight = sum(amounts), sum(weights)
    for at, (amount, weight) in enumerate(zip(amounts, weights, strict=True)):
        if amount > _HEAVY_SHARE * total > 0 and total_weight > weight:
            others = (total - amount) / (total_weight - weight)
            if ratios[at] > _HEAVY_RATIO * others:
                return at, others
    return None


def standing_out(values: Sequence[float], steady: Steady) -> tuple[int, float] | None:
    """The position of the value that stands out most, and the size of its neighbors. `values` are in time order."""
    if len(values) < _LEAST_POINTS or min(values) < 0:
        return None
    at, departure, usual = _farthest(values, steady)
    if departure > max(log(steady.swing), min(_MARGIN * usual, _ALWAYS)):
        return at, _around(values, at)
    if found := _spike(values, steady):
        return found
    if steady.floor and len(values) >= _SMALL_POINTS and median(values) >= _SMALLEST:
        at, departure, usual = _farthest(values, replace(steady, floor=0))
        if values[at] and departure > max(_ALWAYS, _SMALL_MARGIN * usual):
            return at, _around(values, at)
    return None


def _spike(values: Sequence[float], steady: Steady) -> tuple[int, float] | None:
    """A leap above the adjacent values of a series that otherwise slopes, as losses at younger and younger ages do."""
    for at, value in enumerate(values) if len(values) >= _SMALL_POINTS and min(values) > 0 else ():
        beside = [*values[max(at - 1, 0) : at], *values[at + 1 : at + 2]]
        if value > max(steady.floor, max(steady.swing, _SPIKE) * max(beside)):
            steps = (pair for part in (values[:at], values[at + 1 :]) for pair in pairwise(part))
            if all(max(pair) < _SLOPE * min(pair) for pair in steps):
                return at, max(beside)
    return None


def _farthest(values: Sequence[float], steady: Steady) -> tuple[int, float, float]:
    """The position of the value that is farthest from its neighbors, how far, and how far any is without it."""
    departures = _departures(values, steady)
    at = max(range(len(values)), key=departures.__getitem__)
    return at, departures[at], max(_departures([*values[:at], *values[at + 1 :]], steady))


def _departures(values: Sequence[float], steady: Steady) -> list[float]:
    pairs = ((value, _around(values, at)) for at, value in enumerate(values))
    return [
        log(max(pair) / max(min(pair), max(pair) / 1e6))
        if max(pair) > steady.floor and not (steady.may_drop and pair[0] < pair[1])
        else 0
        for pair in pairs
    ]


def _around(values: Sequence[float], at: int) -> float:
    start = max(0, min(at - _NEIGHBORS // 2, len(values) - _NEIGHBORS - 1))
    return median(value for i, value in enumerate(values[start : start + _NEIGHBORS + 1], start) if i != at)
