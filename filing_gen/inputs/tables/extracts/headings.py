"""What each column of an extract is for."""

import re
from collections.abc import Mapping

from filing_gen.inputs.errors import InputError, Problems, quoted
from filing_gen.inputs.files.headings import (
    AGE_HEADING,
    CLAIM_HEADING,
    ORIGIN_HEADING,
    TRANSACTION_HEADING,
    VALUATION_HEADING,
)
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.settings.extracts import ExtractSource, LossSource, PremiumSource
from filing_gen.inputs.tables.rows.segments import segment_of
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.tables.triangles.columns import TriangleColumns

EARNED, EARNED_CURRENT, EXPOSURE = "Earned premium", "Premium at current rates", "Earned exposure"
WRITTEN, WRITTEN_CURRENT, WRITTEN_EXPOSURE = "Written premium", "Written premium at current rates", "Written exposure"
REPORTED, PAID, LOSSES = "Reported losses", "Paid losses", "Losses"
RESERVES, RESERVE_CHANGES = "Case reserves", "Change in case reserves"
CLAIMS, CLOSED = "Claims", "Closed claims"
CATASTROPHES, EXCESS, CATASTROPHE_CLAIMS = "Catastrophe losses", "Excess losses", "Catastrophe claims"
TAKEN_OUT = {CATASTROPHES: "Paid catastrophe losses", EXCESS: "Paid excess losses"}
"""The amounts that are taken out of reported losses, each with the one that is taken out of paid losses."""

_PREMIUM, _CURRENT = "prem(iums?)?", "(atcurrent(rates?)?(level)?|atpresentrates|atcrl|onlevel(l?ed)?)"
_UNITS = "(exposures?|expos|(car|vehicle|house)years)"
PREMIUM_AMOUNTS = {
    EARNED: rf"(direct)?(earned{_PREMIUM}|{_PREMIUM}(earned)?|ep)",
    EARNED_CURRENT: rf"(earned)?{_PREMIUM}{_CURRENT}|{_CURRENT}(earned)?{_PREMIUM}|olep",
    EXPOSURE: rf"(earned)?{_UNITS}|{_UNITS}earned|ee|ecy",
    WRITTEN: rf"(direct)?(written{_PREMIUM}|{_PREMIUM}written|wp)",
    WRITTEN_CURRENT: rf"written{_PREMIUM}{_CURRENT}|{_CURRENT}written{_PREMIUM}",
    WRITTEN_EXPOSURE: rf"written{_UNITS}|{_UNITS}written",
}
_KIND, _LOSS = "(cumulative|cum|incremental|incr)?", "(loss(es)?((and)?(alae|dcc))?)?(amount|amt)?(todate)?"
_COUNT, _CASE = (
    "(claims|claimcounts?|counts?)",
    "(case(loss)?(reserves?|outstanding)|outstanding(loss(es)?)?|reserves?)",
)
LOSS_AMOUNTS = {
    REPORTED: rf"{_KIND}(case)?(reported|incurred){_LOSS}|loss(es)?(incurred|reported)",
    PAID: rf"{_KIND}paid{_LOSS}|loss(es)?paid|payments?",
    LOSSES: rf"{_KIND}(loss(es)?|(loss)?amount)",
    RESERVES: _CASE,
    RESERVE_CHANGES: rf"changein{_CASE}|{_CASE}changes?",
    CLAIMS: rf"{_KIND}(reported|incurred|numberof)?{_COUNT}|claimsreported",
    CLOSED: rf"{_KIND}(closed|paid){_COUNT}|claims(closed|paid)",
    CATASTROPHES: "(reported|incurred)?cat(astrophe)?loss(es)?",
    EXCESS: "(reported|incurred)?excessloss(es)?",
    TAKEN_OUT[CATASTROPHES]: "paidcat(astrophe)?loss(es)?|cat(astrophe)?paid(loss(es)?)?",
    TAKEN_OUT[EXCESS]: "paidexcessloss(es)?|excesspaid(loss(es)?)?",
    CATASTROPHE_CLAIMS: f"cat(astrophe)?{_COUNT}",
}

_LENGTH = "(year|yr|quarter|qtr|month|period)"
_PERIOD = re.compile(
    rf"(calendar|cal|accounting|earned|earning|accident)?{_LENGTH}+(end(ing|ed)?|start(ing)?)?(date)?|c[yq]"
)
_PAYMENT_PERIOD = re.compile(rf"(transaction|payment|paid|accounting|booking){_LENGTH}(end(ing)?)?")
_NOT_OF_ACCIDENTS = re.compile(r"calendar|report|policy|underwriting|uw|py")
_OF_YEARS = re.compile(r"(year|yr)(end(ing|ed)?)?(date)?$|^[ac]y$")
_OF_QUARTERS = re.compile("quarter|qtr")


def amount_columns(table: DataTable, source: ExtractSource, usual: Mapping[str, str], setting: str) -> dict[str, str]:
    """The heading of each amount that the extract has, by our name for it. The settings may name further amounts."""
    ours = {heading_key(name): name for name in usual}
    found = {ours.get(heading_key(name), name): named(table, heading) for name, heading in source.columns.items()}
    for name, pattern in usual.items():
        matching = [c for c in table.other_columns(*found.values()) if re.fullmatch(pattern, heading_key(c))]
        if name not in found and len(matching) > 1:
            text = f"{' and '.join(map(quoted, matching))} could each be the {name.lower()}: say which under"
            raise table.error(f"{text} {setting}.columns", code="unclear-extract")
        if matching:
            found.setdefault(name, matching[0])
    if not found:
        raise _unclear(table, f"a column such as {next(iter(usual))}", f"{setting}.columns")
    return found


def segment_column(table: DataTable, source: ExtractSource, name: str, what: str) -> str:
    """The column of states or of coverages, or nothing if there is none or the settings choose by it or add over it."""
    decided = [*source.where, *source.sum_over]
    found = [column for column in table.other_columns(*decided) if segment_of(column) == what]
    # Beside Coverage, a column such as Line says only which program the rows are of.
    found = [column for column in found if heading_key(column) == heading_key(name)] or found
    if len(found) > 1:
        text = f"{' and '.join(map(quoted, found))} could each give the {what}: list the other under sum_over"
        raise table.error(text, code="unclear-extract")
    return found[0] if found else ""


def period_column(table: DataTable, source: PremiumSource) -> str:
    """The column of a premium extract's quarters or months."""
    if column := named(table, source.period) or _finest(_matching(table, _PERIOD)):
        return column
    raise _unclear(table, "a column such as Quarter", "extracts.premium.period")


def loss_columns(table: DataTable, source: LossSource) -> TriangleColumns:
    """The columns that date a loss extract's rows."""
    origins = [c for c in _matching(table, ORIGIN_HEADING) if not _NOT_OF_ACCIDENTS.match(heading_key(c))]
    origins = [column for column in origins if not _is_bare(column)] or origins
    problems = Problems()
    if not (origin := named(table, source.origin) or _finest(origins)):
        problems.add(*_unclear(table, "a column such as Accident quarter", "extracts.losses.origin").findings)
    dated = _matching(table, TRANSACTION_HEADING, _PAYMENT_PERIOD, VALUATION_HEADING, AGE_HEADING)
    if not (development := named(table, source.development) or _finest([c for c in dated if c != origin])):
        unclear = _unclear(table, "a column such as Valuation date or Age", "extracts.losses.development")
        problems.add(*unclear.findings)
    problems.raise_any()
    claim = next(iter(_matching(table, CLAIM_HEADING)), "")
    has_transactions = bool(TRANSACTION_HEADING.fullmatch(heading_key(development)) or (claim and source.incremental))
    return TriangleColumns(origin, development, (), (), claim, has_transactions)


def is_of_payments(heading: str) -> bool:
    """Whether a column of periods says that each row has only that period's transactions."""
    return bool(_PAYMENT_PERIOD.fullmatch(heading_key(heading)))


def other_dates(table: DataTable) -> list[str]:
    """Every column that dates the rows, as Accident year does beside Accident quarter."""
    return _matching(table, _PERIOD, ORIGIN_HEADING, _PAYMENT_PERIOD, VALUATION_HEADING, AGE_HEADING)


def year_beside(table: DataTable, quarter: str) -> str:
    """The column of years that goes with one of quarters, as Accident year does with Accident quarter, or nothing."""
    key = heading_key(quarter)
    years = {_OF_QUARTERS.sub(word, key) for word in ("year", "yr")} - {key}
    return next((column for column in table.columns if heading_key(column) in years), "")


def named(table: DataTable, heading: str) -> str:
    """A column that the settings name, as the table spells it."""
    if heading and not table.has(heading):
        raise table.header.missing(heading)
    return next((column for column in table.columns if heading and heading_key(column) == heading_key(heading)), "")


def _is_bare(column: str) -> bool:
    return bool(re.match(_LENGTH, heading_key(column)))


def _matching(table: DataTable, *headings: re.Pattern[str]) -> list[str]:
    return [column for heading in headings for column in table.columns if heading.fullmatch(heading_key(column))]


def _finest(columns: list[str]) -> str:
    """The first that is not of whole years, or else the first."""
    return min(columns, key=lambda column: bool(_OF_YEARS.search(heading_key(column))), default="")


def _unclear(table: DataTable, expected: str, setting: str) -> InputError:
    found = ", ".join(map(quoted, table.columns[:20]))
    text = f"found the headings {found}, expected {expected}. If it is called otherwise, name it with {setting}"
    return table.error(text, code="unclear-extract")
