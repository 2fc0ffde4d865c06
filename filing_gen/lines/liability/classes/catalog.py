"""The state's territories and classes, with their current loss costs and, where the filing has them, exposures."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import slug
from filing_gen.inputs import DataRow, DataTable, Filing, FilingSettings

from .reading import CODE_WIDTHS, ENTIRE_STATE, NAMES, by_group, code

REFER = "(a)"
NOT_APPLICABLE = "–"
PRODUCTS_COLUMN = "Products/completed operations"
DASHES = ("-", "–", "—", "−")


@dataclass(frozen=True)
class ClassTable:
    """A table with a row for each class and a column for each territory.

    `columns` has their headings by territory code.
    """

    table: DataTable
    rows: Mapping[str, DataRow]
    columns: Mapping[str, str]

    def entry(self, class_code: str, territory: str) -> str | None:
        """What the manual prints in place of a loss cost, or None where the class has one."""
        text = self.rows[class_code].text(self.columns[territory]) if class_code in self.rows else ""
        if text in ("", *DASHES):
            return NOT_APPLICABLE
        return REFER if slug(text) == "a" else None


@dataclass(frozen=True)
class Catalog:
    """The state's policies, class groups and territories, as names by code, and its tables of classes.

    `groups` is by subline first.
    """

    policies: Mapping[str, str]
    groups: Mapping[str, Mapping[str, str]]
    territories: Mapping[str, str]
    loss_costs: ClassTable
    exposures: ClassTable | None


def read_catalog(filing: Filing[FilingSettings]) -> Catalog:
    """The territories, types of policy, class groups and classes that the other tables may name."""
    territories = _descriptions(filing.table("territories"), "Territory")
    if ENTIRE_STATE in territories:
        raise filing.table("territories").error(
            f"territory {ENTIRE_STATE} is kept for products/completed operations", code="reserved-code"
        )
    groups = {
        key: {
            group: row.text("Description") for group, row in sorted(by_group(filing.table("class_groups"), key).items())
        }
        for key in NAMES
    }
    loss_costs = _class_table(filing.table("class_loss_costs"), territories)
    exposures = None
    if table := filing.optional_table("class_exposures"):
        exposures = _class_table(table, territories)
        for class_code, row in exposures.rows.items():
            if class_code not in loss_costs.rows:
                raise row.error(
                    "Class", f"found '{class_code}', expected one that is in class_loss_costs", code="unknown-class"
                )
    policies = _descriptions(filing.table("policy_types"), "Type of policy")
    return Catalog(policies, groups, territories, loss_costs, exposures)


def _descriptions(table: DataTable, column: str) -> dict[str, str]:
    return {key: row.text("Description") for key, row in sorted(table.keyed(lambda row: code(row, column)).items())}


def _class_table(table: DataTable, territories: Mapping[str, str]) -> ClassTable:
    columns = {ENTIRE_STATE: PRODUCTS_COLUMN}
    for heading in table.columns:
        if found := re.fullmatch(r"territory\s*(\w+)|(\d+)", heading.strip(), re.IGNORECASE):
            written = found[1] or found[2]
            territory = written.zfill(CODE_WIDTHS["Territory"]) if written.isdigit() else written
            if territory not in territories:
                raise table.error(
                    f"found the column '{heading}', but territories has no territory {territory}", code="unknown-code"
                )
            if columns.setdefault(territory, heading) != heading:
                raise table.error(
                    f"the columns '{columns[territory]}' and '{heading}' are for the same territory",
                    code="repeated-heading",
                )
    if missing := [territory for territory in territories if territory not in columns]:
        raise table.error(f"the column 'Territory {missing[0]}' is missing", code="missing-column")
    return ClassTable(table, dict(sorted(table.keyed(lambda row: code(row, "Class")).items())), columns)
