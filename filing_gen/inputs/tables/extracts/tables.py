"""The tables that one filing draws from its extracts."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date, timedelta
from typing import Any

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.schema import FromExtracts, TableSpec, heading_key
from filing_gen.inputs.settings.extracts import Extracts, LossSource, PremiumSource
from filing_gen.inputs.settings.triangle_source import PERIOD_MONTHS, triangle_request
from filing_gen.inputs.tables.account.profile import some_of
from filing_gen.inputs.tables.account.record import Account
from filing_gen.inputs.tables.places import TablePlace, remembered
from filing_gen.inputs.tables.rows.segments import of_other_states
from filing_gen.inputs.tables.rows.shared import of_other_coverages, stray_label_warnings
from filing_gen.inputs.tables.rows.states import is_state
from filing_gen.inputs.tables.rows.totals import is_total_label
from filing_gen.inputs.tables.sums import table_of_sums
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.values.periods import closing_month, month_end, month_number

from . import headings
from .catastrophes import basis_warnings, claim_warnings, trend_note
from .coverage import CoverageSums
from .drawing import Drawing, Points
from .summing import Extract, sum_losses, sum_premium

PREMIUM, LOSSES = "premium", "losses"
_AS_ROWS = TableSpec("extract", "Rows that are summed as a triangle's are", is_triangle=True)


class ExtractTables:
    """The extracts at their `places`, which are by key, as the filing of the `state` with these names reads them."""

    def __init__(
        self,
        settings: Extracts,
        written: Mapping[str, Any],
        state: tuple[str, ...],
        places: Mapping[str, TablePlace],
        open_table: Callable[[TablePlace, TableSpec], DataTable],
    ) -> None:
        self.settings, self.state, self.places, self._open = settings, state, places, open_table
        self._request = triangle_request(written, "")
        self._has_several = len(written.get("coverages") or ()) > 1
        self._sums: dict[tuple[str, tuple[str, ...]], CoverageSums | None] = {}

    def extract(self, key: str) -> Extract:
        """One of the extracts, summed for all states."""
        source: PremiumSource | LossSource = getattr(self.settings, key)

        def summed() -> Extract:
            table = self._open(self.places[key], _AS_ROWS)
            return sum_premium(table, source) if isinstance(source, PremiumSource) else sum_losses(table, source)

        return remembered(self.places[key], source.model_dump_json(), summed)

    def states_with(self, drawn: FromExtracts) -> list[str]:
        """The states that have rows for a table's coverage, as the extract writes them."""
        extract = self.extract(drawn.extract)
        return sorted({state for state, coverage in extract.sums if _is_of(drawn, extract, coverage)})

    def has(self, drawn: FromExtracts) -> bool:
        """Whether the table can be drawn for this state. Extracts that cannot be read say why when it is asked for."""
        try:
            if not (sums := self._sums_of(drawn.extract, drawn)):
                return False
            if drawn.table == "triangle":
                return drawn.is_needed or bool(sums.terms(drawn.amount))
            return drawn.table == "experience" or bool(self._points(drawn, None))
        except InputError:
            return drawn.is_needed

    def table(self, name: str, spec: TableSpec, year_end: date | None) -> DataTable:
        """A table that it `has`. A triangle's years end as `year_end` does, if that is given."""
        assert spec.from_extracts
        drawn, key = spec.from_extracts, spec.from_extracts.extract
        points, sums = self._points(drawn, year_end), self._sums_of(key, drawn)
        assert sums
        rows = {month_end(end): row for end, row in points.items()}
        return table_of_sums(sums.extract.file, name, spec, rows, self._account(sums))

    def first_day(self, drawn: FromExtracts) -> date | None:
        """The day on which a coverage's business began, if that is within the premium extract."""
        opened = self._drawing(drawn).opened
        return month_end(opened) + timedelta(days=1) if opened else None

    def warnings(self, tables: list[FromExtracts], known: set[str]) -> Iterator[Finding]:
        """The doubts of the extracts behind these tables. `known` has the key of every coverage's label."""
        for key in dict.fromkeys(drawn.extract for drawn in tables):
            yield from self.extract(key).warnings
            yield from self._label_warnings(key, known)
        for drawn in tables:
            if drawn.is_needed and (sums := self._sums_of(drawn.extract, drawn)):
                yield from sums.gap_warnings(self._drawing(drawn).year_end)
            if drawn.table == "experience" and drawn.amount and (losses := self._sums_of(LOSSES, drawn)):
                yield from basis_warnings(losses, drawn.amount)
                is_counted = FromExtracts("triangle", headings.CLAIMS, drawn.coverage) in tables
                if is_counted and not self._has_net_claims(drawn):
                    yield from claim_warnings(losses, drawn.amount)

    def trend_note(self, drawn: FromExtracts) -> str:
        """What a coverage's loss trend data has of catastrophes, or nothing if it has had none."""
        losses = self._sums_of(LOSSES, drawn)
        return trend_note(losses, drawn.amount, self.settings.trend_basis) if losses else ""

    def _has_net_claims(self, drawn: FromExtracts) -> bool:
        """Whether the experience gives the claims without catastrophes, in place of the triangle's latest."""
        losses = self._sums_of(LOSSES, drawn)
        if not (losses and drawn.may_give_claims and (self._request.period or "year") == "year"):
            return False
        return bool(losses.terms(headings.CLAIMS)) and losses.has_any(headings.CATASTROPHE_CLAIMS)

    def _label_warnings(self, key: str, known: set[str]) -> Iterator[Finding]:
        extract = self.extract(key)
        states = {state for state, _ in extract.sums if not self._is_own(extract, state)}
        own = {coverage for state, coverage in extract.sums if state not in states}
        unknown = {text for text in own if extract.coverage and known and heading_key(text) not in known}
        yield from stray_label_warnings(extract.file, (extract.state, states), (extract.coverage, unknown))
        if len(own) > 1 and not known:
            text = (
                f"its coverages ({some_of(own)}) are added together: name each under coverages, choose with "
                f"extracts.{key}.where, or confirm their sum with extracts.{key}.sum_over: {extract.coverage}."
            )
            yield Finding.warning(text, code="added-segments", source=Source(extract.file), values=[sorted(own)])

    def _is_own(self, extract: Extract, state: str) -> bool:
        return not extract.state or is_state(state, self.state)

    def _sums_of(self, key: str, drawn: FromExtracts) -> CoverageSums | None:
        if key in self.places and (key, drawn.coverage) not in self._sums:
            extract = self.extract(key)
            if self._has_several and not extract.coverage:
                text = "the column 'Coverage' is missing, which a filing of several coverages needs"
                raise InputError(text, code="missing-column", source=Source(extract.file))
            own = [(s, c) for s, c in extract.sums if _is_of(drawn, extract, c) and self._is_own(extract, s)]
            self._sums[key, drawn.coverage] = CoverageSums(extract, sorted(own)) if own else None
        return self._sums.get((key, drawn.coverage))

    def _drawing(self, drawn: FromExtracts) -> Drawing:
        if (day := self._request.evaluation_date) is None:
            raise InputError("the extracts are drawn on as of this date", code="missing-setting", key="evaluation_date")
        valued = closing_month(day)
        if day.day != 1 and day != month_end(valued):
            text = f"found {day}, expected the end of a month, to which the extracts can be summed"
            raise InputError(text, code="off-cycle-valuation", key="evaluation_date")
        premium, losses = self._sums_of(PREMIUM, drawn), self._sums_of(LOSSES, drawn)
        return Drawing(self.settings, premium, losses, valued, self._request.part_year)

    def _points(self, drawn: FromExtracts, year_end: date | None) -> Points:
        drawing = self._drawing(drawn)
        if drawn.table == "experience":
            return drawing.experience(drawn.amount, with_claims=self._has_net_claims(drawn))
        if drawn.table == "premium_trend":
            return drawing.premium_trend()
        assert drawing.losses
        amount = _losses_in(drawing.losses, drawn)
        if drawn.table == "loss_trend":
            return drawing.loss_trend(amount)
        months = PERIOD_MONTHS[self._request.period or "year"]
        return drawing.triangle(amount, month_number(year_end) if year_end else drawing.year_end, months)

    def _account(self, sums: CoverageSums) -> Account:
        extract = sums.extract
        of_state = sum(rows for (state, _), rows in extract.rows.items() if self._is_own(extract, state))
        every = sum(extract.rows.values())
        account = Account(self.state, every + sum(own.count for own in extract.left_out.values()), {**extract.left_out})
        account.leave_out(of_other_states(extract.state), every - of_state)
        own = sum(extract.rows[segment] for segment in sums.segments)
        account.leave_out(of_other_coverages(extract.coverage), of_state - own)
        return account


def _is_of(drawn: FromExtracts, extract: Extract, coverage: str) -> bool:
    """Whether a label under Coverage is the table's. A filing that names no coverages takes all but their total."""
    if drawn.coverage and extract.coverage:
        return heading_key(coverage) in drawn.coverage
    return not is_total_label(coverage) and (coverage.lower() != "all" or len({c for _, c in extract.sums}) == 1)


def _losses_in(sums: CoverageSums, drawn: FromExtracts) -> str:
    """The amount that a table is drawn from. A column that is only called Losses is whichever kind is developed."""
    if sums.terms(drawn.amount):
        return drawn.amount
    if drawn.amount in (headings.REPORTED, headings.PAID) and sums.terms(headings.LOSSES):
        return headings.LOSSES
    advice = "Name its column under extracts.losses.columns"
    if drawn.amount == headings.REPORTED and sums.terms(headings.PAID):
        advice += ", or develop the paid ones with development.losses: paid"
    text = f"no column has the {drawn.amount.lower()}. {advice}"
    raise InputError(text, code="missing-column", source=Source(sums.extract.file))
