"""The parallelogram method: each year's average level, and the factor from it to the current level.

`Earning` gives the share of a year that came since each change. The shares are then added up level by level, as an
insurer's exhibit prints them, or change by change, as a bureau's figures name them. The two sums are equal, unless
the levels' shares and indices are carried as printed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.document import day_label
from filing_gen.figures import (
    CHANGE,
    DOLLARS,
    FACTOR,
    Figure,
    Format,
    Operand,
    Scope,
    constant,
    date_figure,
    is_part,
    last_day,
    months_in,
    sum_product,
    years_between,
)
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.on_level import share_since

from .history import Changes, Effective, Levels

_SHARE, _FINE = Format(2, percent=True), Format(6)


class Earning:
    """How premium is earned: by policies of `policy_term` months, written evenly, in calendar or policy years."""

    def __init__(self, policy_term: Operand, *, policy_years: bool = False) -> None:
        self._term, self._policy_years = constant(policy_term) / 12, policy_years

    @staticmethod
    def years_left(day: date, year: date) -> Figure:
        """The time from a change to the end of a year's experience."""
        return years_between(date_figure(day), date_figure(last_day(year)) + 1)

    def share(self, year: date, written: Figure | None, earned: Figure | None = None) -> Figure:
        """The share of a year that was `written` since one change and `earned` since another, by their `years_left`."""
        term = self._term
        if is_part(year):
            # A part year has the same shape as a whole one, once every time is measured in its own length.
            length = constant(months_in(year)) / 12
            written, earned, term = written and written / length, earned and earned / length, term / length
        return share_since(written, earned, term, policy_year=self._policy_years)


@dataclass(frozen=True)
class RateLevel:
    """The level of premium that is `written` since one change and `earned` since one that applied in force.

    Either is None before the first of its kind. `shares` are of each year's premium.
    """

    written: date | None
    earned: date | None
    index: Figure
    shares: ByYear


@dataclass(frozen=True)
class Parallelogram:
    """The rate `levels`, of which the last is the current one, and the `factors` from each year's average to it."""

    changes: Changes
    levels: Sequence[RateLevel]
    averages: ByYear
    factors: ByYear

    @property
    def in_force(self) -> list[date]:
        """The dates of the changes that applied to policies in force."""
        return [when.day for when in self.changes if when.is_in_force]


@dataclass(frozen=True)
class OnLevel:
    """Amounts at the current level: the `amounts` as earned, times the `factors`, are the `current` ones."""

    levels: Levels
    amounts: Mapping[date, Figure]
    factors: Mapping[date, Figure]
    current: Mapping[date, Figure]


def factors_by_level(scope: Scope, given: Changes, years: Sequence[date], earning: Earning) -> Parallelogram:
    """The years' on-level factors, from each level's index and its share of the year.

    Ids are change.<date>, level.<n>.index, level.<n>.share.<year>, level.average.<year> and on_level.<year>. Levels
    are numbered from 0. After a change that applied in force, the number is <n>_<such changes>.
    """
    changes = {when: _name_change(scope, when, change) for when, change in given.items()}
    writings = [None, *(when.day for when in changes if not when.is_in_force)]
    earnings = [None, *(when.day for when in changes if when.is_in_force)]
    since = {year: _shares_since(earning, year, writings, earnings) for year in years}
    levels, indices = list[RateLevel](), dict[tuple[int, int], Figure]()
    for j, earned in enumerate(earnings):
        for i, written in enumerate(writings):
            at = scope(f"level.{i}_{j}" if j else f"level.{i}", f"rate level {len(levels) + 1}")
            if earned:
                index = _name_index(at, indices[i, j - 1], changes[Effective(earned, is_in_force=True)])
            elif written:
                index = _name_index(at, indices[i - 1, j], changes[Effective(written)])
            else:
                index = at.put("index", 1, "index", FACTOR)
            indices[i, j] = index
            shares = {year: _share_at(since[year], i, j) for year in years}
            label, is_rounded = "share of premium", at.rounds("rate_shares")
            shares = name_years(at, "share", shares, label, _SHARE, kind="rate_levels", is_rounded=is_rounded)
            levels.append(RateLevel(written, earned, index, shares))
    means = {y: sum_product([each.shares[y] for each in levels], indices.values()) for y in years}
    averages = name_years(scope("level"), "average", means, "average rate level", FACTOR, kind="rate_levels")
    ratios = {year: levels[-1].index / mean for year, mean in averages.items()}
    return Parallelogram(changes, levels, averages, name_years(scope, "on_level", ratios, "on-level factor", FACTOR))


def _name_change(scope: Scope, when: Effective, change: Figure) -> Figure:
    key = f"change.{when.day:%Y_%m_%d}"
    return scope.put(f"{key}_all" if when.is_in_force else key, change, f"rate change of {day_label(when.day)}", CHANGE)


def _name_index(scope: Scope, before: Figure, change: Figure) -> Figure:
    return scope.rounded("index", before * (1 + change), "index", FACTOR, kind="rate_levels")


def _shares_since(
    earning: Earning, year: date, writings: Sequence[date | None], earnings: Sequence[date | None]
) -> dict[tuple[int, int], Figure]:
    """The share of a year at each level or a later one, by the number of changes of either kind."""
    left = {day: earning.years_left(day, year) if day else None for day in (*writings, *earnings)}
    return {
        (i, j): earning.share(year, left[written], left[earned])
        for i, written in enumerate(writings)
        for j, earned in enumerate(earnings)
    }


def _share_at(since: Mapping[tuple[int, int], Figure], i: int, j: int) -> Figure:
    """The share at one level alone. What is later in both ways is taken off twice, and so is added back."""
    share = since[i, j]
    for later in ((i + 1, j), (i, j + 1)):
        if later in since:
            share -= since[later]
    return share + since[i + 1, j + 1] if (i + 1, j + 1) in since else share


def factor_by_change(scope: Scope, levels: Levels, year: date, earning: Earning) -> Figure:
    """One year's on-level factor, from each change's step in the level and the share of the year that came since.

    Ids are factor, and <date>.years, .share, .step and .level.
    """
    if not levels:
        return scope.put("factor", 1, "earned on-level factor", _FINE)
    level, steps, shares = constant(1), [], []
    for day in sorted(levels):
        at = scope(f"{day:%Y_%m_%d}", f"change of {day:%m/%d/%Y}")
        left = at.put("years", earning.years_left(day, year), "years to the year's end", Format(3))
        shares.append(at.put("share", earning.share(year, left), "share earned at its level or later", _FINE))
        steps.append(at.put("step", level * levels[day].change, "move in the level", _FINE))
        level = at.put("level", level + steps[-1], "level", _FINE)
    return scope.put("factor", level / (1 + sum_product(steps, shares)), "earned on-level factor", _FINE)


def on_level(
    scope: Scope, amounts: Mapping[date, Figure], *, levels: Levels, policy_term: Operand, policy_years: bool = False
) -> OnLevel:
    """Earned amounts at the latest level, by calendar year or by policy year.

    Ids are on_level.<year> and current.<year>.
    """
    earning, factors, current = Earning(policy_term, policy_years=policy_years), {}, {}
    for day, amount in amounts.items():
        factor = factor_by_change(scope(f"level.{day.year}", str(day.year)), levels, day, earning)
        factors[day] = scope.rounded(f"on_level.{day.year}", factor, f"on-level factor, {day.year}", FACTOR)
        label = f"at current level, {day.year}"
        current[day] = scope.rounded(f"current.{day.year}", amount * factors[day], label, DOLLARS)
    return OnLevel(levels, amounts, factors, current)
