"""The causes of the move between two reviews that draw on extracts: old years, premium, new experience and trend.

Between the two stands a review that nobody filed: the old one's years, as the new extracts have them.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from filing_gen.inputs import Filing, FilingFolder, FilingSettings
from filing_gen.inputs.settings.extracts import Extracts
from filing_gen.inputs.settings.triangle_source import has_part_year, triangle_request
from filing_gen.inputs.tables.table_files import TableFiles
from filing_gen.inputs.values.dates import MONTH_NAMES
from filing_gen.inputs.values.periods import closing_month, month_number, whole_year_end
from filing_gen.variations.variation import INCALCULABLE, Change

DEVELOPMENT, PREMIUM, NEW_EXPERIENCE, TREND = "development of old years", "premium", "new experience", "trend"
CAUSES = (DEVELOPMENT, PREMIUM, NEW_EXPERIENCE, TREND)
REFRESH = (
    "The later extracts come first. The old years take their later losses, and then their premium and rate history as "
    "these now stand. New experience moves the years on. Trend is its data, its selections and the trend date."
)
_OF_THE_YEARS = ("extracts", "evaluation_date", "part_year")
"""The settings that say which years are drawn."""
_RATE_HISTORY = "rate_history"


@dataclass(frozen=True, eq=False)
class Refresh(Change):
    """One of the causes: some `tables`, and some settings by their `paths`, as the filing `source` has them."""

    cause: str
    source: Filing[FilingSettings]
    tables: Collection[str]
    paths: Collection[tuple[str, ...]] = ()

    def change_settings(self, folder: FilingFolder) -> FilingFolder:
        written = folder.written
        for path in self.paths:
            written = with_setting(written, self.source.written, path)
        return replace(folder, written=written)

    def change_tables(self, files: TableFiles) -> None:
        for name in self.tables:
            take_table(files, self.source, name)

    def __str__(self) -> str:
        return self.cause


def refresh_changes(
    old: Filing[FilingSettings], new: Filing[FilingSettings], changed: Collection[tuple[str, ...]]
) -> list[Refresh]:
    """The changes that lead from the old review's data to the new one's. None unless the extracts are valued anew.

    `changed` are the paths of the settings that differ, of which those of trend go with its data.
    """
    kinds = _drawn_tables(old, new)
    if not kinds.get("experience") or old.settings.state != new.settings.state or ("evaluation_date",) not in changed:
        return []
    years, triangles = kinds["experience"], kinds.get("triangle", [])
    histories = [name for name, spec in new.files.specs.items() if _RATE_HISTORY in (name, spec.falls_back_on)]
    trend_data = [*kinds.get("loss_trend", []), *kinds.get("premium_trend", [])]
    dates, trends = [(key,) for key in _OF_THE_YEARS], [path for path in changed if _is_of_trend(path)]
    try:
        restated = _with_years_of(new, old, years[0])
        # A part year cannot be valued later and stay the same part, so it is set aside until the new one comes.
        whole = _with_years_of(old, old, years[0]) if has_part_year(old.written) else None
    except INCALCULABLE:
        return []
    return [
        *([Refresh(NEW_EXPERIENCE, whole, [*years, *triangles], dates)] if whole else []),
        Refresh(DEVELOPMENT, restated, triangles, dates),
        Refresh(PREMIUM, restated, [*years, *histories]),
        Refresh(NEW_EXPERIENCE, new, [*years, *triangles], [*dates, *filter(_names_years, changed)]),
        Refresh(TREND, new, trend_data, trends),
    ]


def _drawn_tables(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> dict[str, list[str]]:
    """The tables that the extracts can give, by kind, if both filings draw the same coverages' experience from them."""
    kinds: dict[str, list[str]] = {}
    for name, spec in new.files.specs.items():
        if spec.from_extracts and (name in old.tables_read or name in new.tables_read):
            kinds.setdefault(spec.from_extracts.table, []).append(name)
    is_drawn = all(side.files.is_drawn(name) for side in (old, new) for name in kinds.get("experience", ()))
    return kinds if is_drawn and old.files.specs.keys() == new.files.specs.keys() else {}


def _is_of_trend(path: tuple[str, ...]) -> bool:
    return "trend" in path or path == ("trend_date",)


def _names_years(path: tuple[str, ...]) -> bool:
    """Whether a setting has years for its keys, and so can change only as the years do."""
    return "trend" not in path and not {"leave_out", "by_year"}.isdisjoint(path)


def _with_years_of(filing: Filing[FilingSettings], old: Filing[FilingSettings], table: str) -> Filing[FilingSettings]:
    """A filing whose extracts are drawn on for the whole years of the `old` one's `table`."""
    days = {row.date("Year ending") for row in old.table(table).rows}
    month = whole_year_end(days).month if has_part_year(old.written) else max(days).month
    latest = max(day for day in days if day.month == month)
    valued = triangle_request(filing.written, table).evaluation_date or latest
    extracts = {
        **filing.written["extracts"],
        "years": old.written["extracts"].get("years", str(Extracts().years)),
        "year_end": MONTH_NAMES[month - 1],
        "lag": str(closing_month(valued) - month_number(latest)),
    }
    written = {key: value for key, value in filing.written.items() if key != "part_year"} | {"extracts": extracts}
    redrawn = FilingFolder(filing.folder, filing.layers, written).validate(type(filing.settings))
    redrawn.table(table)
    return redrawn


def take_table(files: TableFiles, filing: Filing[FilingSettings], name: str) -> None:
    """Use a filing's table as it was read, or none if it has none."""
    if table := filing.optional_table(name):
        files.places[name], files.read[name] = filing.files.places[name], table
    else:
        files.places.pop(name, None)
        files.read.pop(name, None)


def with_setting(settings: Mapping[str, Any], source: Mapping[str, Any], path: tuple[str, ...]) -> dict[str, Any]:
    """A copy of `settings` that has what `source` has at `path`."""
    key, *below = path
    value = with_setting(settings.get(key) or {}, source.get(key) or {}, tuple(below)) if below else source.get(key)
    return {name: item for name, item in {**settings, key: value}.items() if item is not None}
