"""Figures that rest on policy and claim records: how they follow the filing's own estimates of them."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from filing_gen.figures import DOLLARS, Figure, Scope, Source
from filing_gen.inputs import DataTable, InputError
from filing_gen.inputs.tables.required import not_negative, row_for
from filing_gen.steps.rescaling import Rescaling
from filing_gen.steps.yearly import YearTable

FROM_RECORDS = "Added up from individual policy and claim records, each adjusted separately."
FROM_CLAIMS = "Added up from individual occurrences, each split into its normal and excess parts."
ESTIMATE = Rescaling(".given", ".basis", "estimate", note="Rescaled with our estimate from yearly totals.")


class Records:
    """A coverage's table of yearly amounts from its records, and what became of each column."""

    def __init__(self, table: DataTable | None, years: Collection[date], coverage: str) -> None:
        self.name = table.file if table else f"{coverage}_records"
        rows = YearTable(table).rows if table else {}
        self.rows = {day: row_for(table, rows, day, f"the year ending {day}") for day in years} if table else {}
        self.moved: dict[str, list[Figure]] = defaultdict(list)
        """For each column that is rescaled, its bases and what they are now."""
        self.estimated: dict[str, None] = {}
        self.unanchored: dict[str, list[Figure]] = defaultdict(list)

    def gives(self, column: str) -> bool:
        """Whether the table has the column. It counts for all years or none, since records and estimates do not mix."""
        return any(row.has(column) for row in self.rows.values())

    def amount(self, scope: Scope, day: date, key: str, column: str, estimate: Figure) -> Figure:
        label = column.lower()
        estimate = scope.rounded(f"{key}_estimate", estimate, f"{label}, estimated from yearly totals", DOLLARS)
        if not self.gives(column):
            self.estimated[key] = None
            return scope.put(key, estimate, label, DOLLARS)
        row, basis = self.rows[day], f"{column} basis"
        then = not_negative(row, basis) if self.gives(basis) else None
        if then is None:
            self.unanchored[basis].append(estimate)
        elif then.value != estimate.value:
            self.moved[key] += [then, estimate]
        return ESTIMATE.follow(
            scope, key, label, DOLLARS, given=not_negative(row, column), then=then, now=estimate, basis=FROM_RECORDS
        )

    def following_trend(self, scope: Scope, day: date, key: str, column: str) -> Figure:
        """An amount that has no estimate of its own, and moves with the year's trended losses."""
        if not self.gives(column):
            raise InputError(
                f"expected the column '{column}', or else the table group_1_claims",
                code="missing-column",
                source=Source(self.name),
            )
        given, then = not_negative(self.rows[day], column), self.rows[day].number("Trended losses")
        return ESTIMATE.follow(
            scope, key, column.lower(), DOLLARS, given=given, then=then, now=scope["trended"], basis=FROM_CLAIMS
        )

    def report(self, scope: Scope) -> None:
        if self.moved:
            names = ", ".join(f"{scope.prefix}experience.*.{key}" for key in self.moved)
            scope.warn(
                f"{names}: supplied under other assumptions, and rescaled to the present ones. "
                "If they are new amounts, clear their basis columns.",
                code="rescaled-figure",
                about=Source(self.name),
                values=[self.moved],
            )
        for column, estimates in self.unanchored.items():
            values = ", ".join(f"{estimate.value:f}" for estimate in estimates)
            scope.warn(
                f"without the column '{column}', the supplied amounts go stale when an assumption "
                f"changes. If they fit the present assumptions, enter {values}.",
                code="no-benchmark",
                source=Source(self.name),
                values=[column, estimates],
            )
