"""Earned premium at current rates by the parallelogram, set out by the share of each year at each rate level."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from filing_gen.document import Column, Table, day_label, total_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import CHANGE, FACTOR, Figure, Format, Scope, constant, date_figure, sum_product, years_between
from filing_gen.inputs import DataTable, TableSpec, columns
from filing_gen.inputs.schema import TEXT, optional
from filing_gen.inputs.tables.required import label_of
from filing_gen.methods.on_level import share_since
from filing_gen.steps.adjusted_amounts import ByYear, name_years

RATE_CHANGES = TableSpec(
    "rate_history",
    "Past rate changes. One that Applies to all policies in force, as a law's may, says so with the word all",
    {"Effective date": columns.PAST_DATE, "Applies to": optional(TEXT), "Change": columns.PAST_CHANGE},
    key=2,
    when="to bring premium to current rates",
)
_SHARE = Format(2, percent=True)
Step = tuple[date, bool]
"""A change's date, and whether it applies to the policies in force."""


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
    """The last of the `levels` is the current one. `factors` divide it by each year's `averages`."""

    changes: Mapping[Step, Figure]
    levels: Sequence[RateLevel]
    averages: ByYear
    factors: ByYear

    @property
    def in_force(self) -> list[date]:
        """The dates of the changes that applied to policies in force."""
        return [day for day, is_in_force in self.changes if is_in_force]


def earn_rate_changes(
    scope: Scope, table: DataTable, years: Sequence[date], *, policy_term: Figure, policy_years: bool = False
) -> Parallelogram:
    """Ids are change.<date>, level.<n>.index, level.<n>.share.<year>, level.average.<year> and on_level.<year>.

    Levels are numbered from 0. After a change that applied in force, the number is <n>_<such changes>.
    """
    rows = table.keyed(
        lambda row: (
            row.date("Effective date"),
            row.has("Applies to") and label_of(row, "Applies to", ("new", "all")) == "all",
        )
    )
    changes = {
        (day, whole): scope.put(
            f"change.{day:%Y_%m_%d}" + "_all" * whole, row.rate("Change"), f"rate change of {day_label(day)}", CHANGE
        )
        for (day, whole), row in sorted(rows.items(), key=lambda item: item[0])
    }
    writings, earnings = ([None, *(day for day, whole in changes if whole == kind)] for kind in (False, True))
    term = policy_term / 12

    @cache
    def since(year: date, written: int, earned: int) -> Figure | None:
        if written == len(writings) or earned == len(earnings):
            return None
        times = [
            1 - years_between(date_figure(day), date_figure(year) + 1) if day else None
            for day in (writings[written], earnings[earned])
        ]
        return share_since(times[0], times[1], term, policy_year=policy_years)

    def share(year: date, i: int, j: int) -> Figure:
        found = since(year, i, j) or constant(1)
        for sign, later in ((-1, since(year, i + 1, j)), (-1, since(year, i, j + 1)), (1, since(year, i + 1, j + 1))):
            found = found if later is None else found + later if sign > 0 else found - later
        return found

    levels, indices = list[RateLevel](), dict[tuple[int, int], Figure]()
    for j, earned in enumerate(earnings):
        for i, written in enumerate(writings):
            at = scope(f"level.{i}" + f"_{j}" * bool(j), f"rate level {len(levels) + 1}")
            index = constant(1)
            if earned:
                index = indices[i, j - 1] * (1 + changes[earned, True])
            elif written:
                index = indices[i - 1, j] * (1 + changes[written, False])
            indices[i, j] = (
                at.rounded("index", index, "index", FACTOR) if i or j else at.put("index", 1, "index", FACTOR)
            )
            shares = name_years(at, "share", {year: share(year, i, j) for year in years}, "share of premium", _SHARE)
            levels.append(RateLevel(written, earned, indices[i, j], shares))
    means = {y: sum_product([each.shares[y] for each in levels], indices.values()) for y in years}
    averages = name_years(scope("level"), "average", means, "average rate level", FACTOR)
    ratios = {year: levels[-1].index / mean for year, mean in averages.items()}
    return Parallelogram(changes, levels, averages, name_years(scope, "on_level", ratios, "on-level factor", FACTOR))


def parallelogram_table(found: Parallelogram) -> Table:
    """Each rate level with its share of each year's premium, then the years' averages and factors."""
    years, has_law = list(found.factors), bool(found.in_force)

    def since(day: date | None, whole: bool) -> str:
        return f"{day_label(day)}, {found.changes[day, whole]}" if day else "Earlier"

    rows: Rows = []
    for level in found.levels:
        cells = [level.index, *level.shares.values()]
        if not has_law:
            change = found.changes[level.written, False] if level.written else None
            rows.append([day_label(level.written) if level.written else "Earlier", change, *cells])
        elif level is found.levels[-1] or any(round(share.value, 9) for share in level.shares.values()):
            rows.append([since(level.written, False), since(level.earned, True), *cells])
    rows.append(total_row("Average level", None, None, *found.averages.values()))
    rows.append(total_row("On-level factor", None, None, *found.factors.values()))
    first = ["Written from", "Earned from"] if has_law else ["Written from", "Rate change"]
    heads: list[Column | str] = [
        *first,
        "Level index",
        *(Column(day_label(y), ("Share of premium, year ending",)) for y in years),
    ]
    note = f"The on-level factor is the current index, {found.levels[-1].index}, over the year's average level."
    law = "A change under Earned from applied at once to all policies in force." * has_law
    return Table(heads, rows, "Rate levels", [note, law], stub=1 + has_law)
