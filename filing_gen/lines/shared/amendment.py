"""The exhibit that derives an amendment's changes."""

from typing import Any

from filing_gen.document import Cell, Column, Page, Prose, Row, Table, total_row
from filing_gen.inputs import Filing, FilingSettings

from ..revision import Revision


def amendment_exhibit(filing: Filing[FilingSettings], revision: Revision[Any]) -> Page:
    columns = [
        Column("Coverage"),
        Column("Aggregate loss cost", number=1),
        Column("Filed", ("Change applied",), 2),
        Column("Amended", ("Change applied",), 3),
        Column("Filed", ("Resulting state change",), 4),
        Column("Amended", ("Resulting state change",), 5),
    ]
    filed, final = revision.filed, revision.final
    rows: list[Row | list[Cell]] = [
        [
            c.name,
            c.weight,
            c.filed,
            revision.changes[c.key],
            filed.coverage_changes[c.key],
            final.coverage_changes[c.key],
        ]
        for c in revision.coverages
    ]
    rows.append(total_row("Statewide", None, None, None, filed.statewide_change, final.statewide_change))
    prose = Prose("shared/amendment.html", {"changes": Table(columns, rows)})
    return Page("amendment", "Derivation of the amended changes", [prose])
