"""The kinds of column that a line builds its tables from, each with its meaning and how steady it is over time."""

from dataclasses import replace
from math import inf

from .schema import AMOUNT, ColumnKind, Steady, measured
from .values import measures
from .values.measures import Measure

TEXT, CODE, DATE = ColumnKind("text"), ColumnKind("code"), ColumnKind("date")
PAST_DATE = ColumnKind("date", is_past=True)

VOLUME = replace(AMOUNT, steady=Steady(swing=2.5, floor=10_000))
"""Loss costs, premium or exposure in total."""
LOSSES = replace(measured(measures.LOSSES), steady=Steady(swing=3.5, floor=500_000))
"""Losses or their adjustment expense in total. Under the floor, one claim can explain any swing."""
UNEVEN_LOSSES = replace(LOSSES, steady=Steady(swing=5, floor=1_500_000))
"""Those of a thin segment, or at unlike ages."""
STORM_LOSSES = replace(LOSSES, steady=Steady(swing=6, floor=500_000, may_drop=True))
EXPENSE = replace(AMOUNT, steady=Steady(swing=3.5, floor=10_000))
"""A year's expense of one category."""
CLAIMS = replace(measured(measures.CLAIMS), steady=Steady(swing=2.5, floor=60))
CONSTANT = measured(measures.CONSTANT)
LOSS_COST = measured(measures.LOSS_COST, "number")
AVERAGE_CLAIM = replace(measured(replace(measures.AMOUNT, noun="an average claim"), "number"), steady=Steady(1.3))
AVERAGE_PRICE = replace(measured(replace(measures.AMOUNT, noun="an average price"), "number"), steady=Steady(1.6))
FREQUENCY = replace(measured(Measure("amount", "a claim frequency", possible=(0, inf)), "factor"), steady=Steady(1.3))
INDEX = replace(measured(replace(measures.AMOUNT, noun="an index"), "factor"), steady=Steady(1.15))

FACTOR = measured(measures.FACTOR)
PACKAGE_FACTOR = measured(measures.FACTOR.usually(0.3, 2.5))
RELATIVITY = measured(measures.RELATIVITY)
DEVELOPMENT = measured(measures.TO_ULTIMATE)
LOSS_RATIO = measured(measures.LOSS_RATIO, "factor")
"""Of a cell or a class, which may be anything from nothing up."""
PROPORTION = measured(measures.SHARE, "factor")
"""A share that is written as a decimal, as a credibility is."""

SHARE = measured(measures.SHARE)
TREND = measured(measures.TREND)
CHANGE = measured(measures.CHANGE)
PAST_CHANGE = measured(measures.PAST_CHANGE)


def within(kind: ColumnKind, column: str) -> ColumnKind:
    """A part of the amount in another column of the row, and so no larger."""
    return replace(kind, part_of=column)


def adding_to(kind: ColumnKind, least: float, most: float) -> ColumnKind:
    """One of a row's shares, which together come to this much."""
    return replace(kind, row_total=(least, most))


def same_for(kind: ColumnKind, column: str) -> ColumnKind:
    """One value for a group, given again in each row that has the same entry in another column."""
    return replace(kind, same_for=column)


def near(kind: ColumnKind, column: str) -> ColumnKind:
    """A column that is another version of the number in `column`, and so should be of its size."""
    return replace(kind, near=column)


def weighted_by(kind: ColumnKind, column: str) -> ColumnKind:
    """A ratio to the volume in another column of the row. On little volume it may be anything."""
    return replace(kind, weighted_by=column)
