"""The exhibit and memorandum of amounts at current level."""

from collections.abc import Mapping

from filing_gen.document import Column, Page, Table, day_label, heading_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.document.pages import memorandum

from .levels import Levels, OnLevel


def levels_table(histories: Mapping[str, Levels], title: str = "") -> Table:
    """One or more histories, each under its heading unless that is empty."""
    columns = numbered(
        "Effective date", "Change", "Level index", ("Written on-level factor", "latest (3) ÷ (3)"), "Share of the year"
    )
    rows: Rows = []
    for heading, levels in histories.items():
        rows += [heading_row(heading)] if heading and levels else []
        rows += [[day_label(day), at.change, at.index, at.factor, at.weight] for day, at in levels.items()]
    return Table(columns, rows, title)


def on_level_page(found: OnLevel, *, key: str = "on_level", amount: str = "Earned premium") -> Page:
    """The history, and each year's amount brought to the latest level."""
    columns = [Column("Year ending"), *numbered(amount, "On-level factor", ("At current level", "(1) × (2)"))]
    rows: Rows = [[day_label(y), given, found.factors[y], found.current[y]] for y, given in found.amounts.items()]
    note = "(2) The latest level over the year's average earned level, with policies written evenly through time."
    return Page(
        key, f"{amount} at current level", [levels_table({"": found.levels}), Table(columns, rows, notes=[note])]
    )


def on_level_memorandum(found: OnLevel, *, exhibit: str = "on_level", amount: str = "premium") -> Page:
    """How the amounts were restated, for a line with no wording of its own."""
    return memorandum("steps/on_level", "Current level", {"on_level": found, "exhibit": exhibit, "amount": amount})
