"""Values that stand out from those beside them, as a slipped digit does."""

from collections.abc import Sequence
from decimal import Decimal
from math import log
from statistics import median

from .schema import Steady

_NEIGHBORS = 4
_LEAST_POINTS = 3
# A series that swings widely by nature has to swing this much further for a value to stand out.
_MARGIN = 2
# However unsteady the series, this is nearer to a power of ten than to anything that chance gives.
_ALWAYS = log(6)
_TWINS_WITHIN = 3
_HEAVY_RATIO, _HEAVY_SHARE = 5, 0.3


def are_far_apart(one: Decimal, other: Decimal) -> bool:
    """Whether two versions of one positive number differ by more than a revision would explain."""
    return 0 < _TWINS_WITHIN * min(one, other) < max(one, other)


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
    departures = _departures(values, steady)
    at = max(range(len(values)), key=departures.__getitem__)
    usual = max(_departures([*values[:at], *values[at + 1 :]], steady))
    if departures[at] > max(log(steady.swing), min(_MARGIN * usual, _ALWAYS)):
        return at, _around(values, at)
    return None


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
