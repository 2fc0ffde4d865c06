"""Past changes in the loss cost level, with their on-level factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import CHANGE, Figure, Scope, slug
from filing_gen.inputs import DataRow, DataTable
from filing_gen.steps.on_level import Levels, read_levels

from .settings import PropertyFiling
from .terms import COVERAGES


@dataclass(frozen=True)
class DetailedChanges:
    """One revision by group or category. `labels` say what else the row is for, such as its rating basis."""

    day: date
    labels: tuple[str, ...]
    changes: Mapping[str, Figure]


@dataclass(frozen=True)
class LossCostHistory:
    """`time_element` holds further changes to that part alone, and `detail` the changes by group."""

    statewide: Levels
    time_element: Levels
    label_columns: tuple[str, ...]
    detail: list[DetailedChanges]


LABEL_COLUMNS = ("Territory", "Rating basis", "Symbol")


def read_history(filing: PropertyFiling, scope: Scope, key: str) -> LossCostHistory:
    """A coverage's past changes."""
    scope = scope("history", "history")
    statewide = read_levels(scope, filing.table("loss_cost_history"), COVERAGES[key])
    table = filing.optional_table("time_element_history")
    time_element = read_levels(scope("time_element", "time element"), table, COVERAGES[key]) if table else {}
    table = filing.optional_table(f"{key}_history")
    if table is None:
        return LossCostHistory(statewide, time_element, (), [])
    labels = tuple(column for column in LABEL_COLUMNS if table.has(column))
    rows = table.keyed(lambda row: (row.date("Effective date"), *(row.text(column) for column in labels)))
    detail = [_detail(scope, table, row, labels) for row in rows.values()]
    return LossCostHistory(statewide, time_element, labels, sorted(detail, key=lambda revision: revision.day))


def _detail(scope: Scope, table: DataTable, row: DataRow, label_columns: tuple[str, ...]) -> DetailedChanges:
    day, labels = row.date("Effective date"), tuple(row.text(column) for column in label_columns)
    at = scope(".".join((f"{day:%Y_%m_%d}", *map(slug, labels))), ", ".join((f"{day:%m/%d/%Y}", *labels)))
    names = {
        c: c.zfill(2) if c.isdigit() else c for c in table.other_columns("Effective date", *label_columns) if row.has(c)
    }
    changes = {name: at.put(slug(name), row.rate(c), f"change for {name}", CHANGE) for c, name in names.items()}
    return DetailedChanges(day, labels, changes)
