"""Past changes in the loss cost level, with their on-level factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import CHANGE, Figure, Scope, slug
from filing_gen.steps.on_level import Levels, read_levels

from .settings import PropertyFiling
from .terms import COVERAGES


@dataclass(frozen=True)
class LossCostHistory:
    """A coverage's past changes in loss cost level.

    `time_element` holds further changes to that part alone. `detail` holds the changes by group, keyed by a revision's
    date and its entries under `label_columns`, such as its rating basis.
    """

    statewide: Levels
    time_element: Levels
    label_columns: tuple[str, ...]
    detail: Mapping[tuple[date, tuple[str, ...]], Mapping[str, Figure]]


LABEL_COLUMNS = ("Territory", "Rating basis", "Symbol")


def read_history(filing: PropertyFiling, scope: Scope, key: str) -> LossCostHistory:
    """A coverage's past changes."""
    scope = scope("history", "history")
    statewide = read_levels(scope, filing.table("loss_cost_history"), COVERAGES[key])
    table = filing.optional_table("time_element_history")
    time_element = read_levels(scope("time_element", "time element"), table, COVERAGES[key]) if table else {}
    table = filing.optional_table(f"{key}_history")
    if table is None:
        return LossCostHistory(statewide, time_element, (), {})
    labels = tuple(column for column in LABEL_COLUMNS if table.has(column))
    rows = table.keyed(lambda row: (row.date("Effective date"), *(row.text(column) for column in labels)))
    names = {c: c.zfill(2) if c.isdigit() else c for c in table.other_columns("Effective date", *labels)}
    detail = {}
    for row in sorted(rows.values(), key=lambda row: row.date("Effective date")):
        day, own = row.date("Effective date"), tuple(map(row.text, labels))
        at = scope(".".join((f"{day:%Y_%m_%d}", *map(slug, own))), ", ".join((f"{day:%m/%d/%Y}", *own)))
        given = {name: row.rate(column) for column, name in names.items() if row.has(column)}
        detail[day, own] = {n: at.put(slug(n), rate, f"change for {n}", CHANGE) for n, rate in given.items()}
    last = max((day for day, level in statewide.items() if level.change.value), default=None)
    if last and detail and last > (end := max(day for day, _ in detail)):
        scope.warn(
            f"{table.file} ends with the revision of {end:%m/%d/%Y}, but loss_cost_history goes on to {last:%m/%d/%Y}.",
            code="history-ends-early",
            about=table.source,
            values=[table.name, end, last],
        )
    return LossCostHistory(statewide, time_element, labels, detail)
