"""The exhibit and memorandum of amounts at current level."""

from collections.abc import Mapping
from datetime import date

from filing_gen.document import Column, Page, Table, day_label, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import memorandum

from .history import Effective, Levels
from .parallelogram import OnLevel, Parallelogram


def levels_table(histories: Mapping[str, Levels], title: str = "") -> Table:
    """One or more histories, each under its heading unless that is empty."""
    rows: Rows = []
    for heading, levels in histories.items():
        rows += [heading_row(heading)] if heading and levels else []
        rows += [[day_label(day), at.change, at.index, at.factor, at.weight] for day, at in levels.items()]
    table = Columns.from_rows([], rows)
    table.head_each({"date": "Effective date", "change": "Change", "index": "Level index"})
    latest = [levels[max(levels)].index for levels in histories.values() if levels]
    table.name(f"latest {table.numbers['index']}", *latest)
    table.head("factor", "Written on-level factor", formula=True)
    table.head("share", "Share of the year")
    return table.table(title)


def parallelogram_table(found: Parallelogram) -> Table:
    """Each rate level with its share of each year's premium, then the years' averages and factors."""
    years, has_law = list(found.factors), bool(found.in_force)

    def since(day: date | None, is_in_force: bool) -> str:
        return f"{day_label(day)}, {found.changes[Effective(day, is_in_force)]}" if day else "Earlier"

    rows: Rows = []
    for level in found.levels:
        cells = [level.index, *level.shares.values()]
        if not has_law:
            change = found.changes[Effective(level.written)] if level.written else None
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
    law = "A change under Earned from applied at once to all policies in force." if has_law else ""
    return Table(heads, rows, "Rate levels", [note, law], stub=2 if has_law else 1)


def on_level_page(found: OnLevel, *, key: str = "on_level", amount: str = "Earned premium") -> Page:
    """The history, and each year's amount brought to the latest level."""
    table = Columns(found.amounts)
    table.add("amount", amount, found.amounts)
    note = "The latest level over the year's average earned level, with policies written evenly through time."
    table.add("factor", "On-level factor", found.factors, note=note)
    table.add("current", "At current level", found.current, formula=True)
    return Page(key, f"{amount} at current level", [levels_table({"": found.levels}), table.table()])


def on_level_memorandum(found: OnLevel, *, exhibit: str = "on_level", amount: str = "premium") -> Page:
    """How the amounts were restated, for a line with no wording of its own."""
    return memorandum("steps/on_level", "Current level", {"on_level": found, "exhibit": exhibit, "amount": amount})
