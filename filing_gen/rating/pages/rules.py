"""A manual's pages: the order of calculation, then each rule with its tables, then the tables that no rule governs."""

from collections.abc import Sequence
from dataclasses import replace

from filing_gen.document import Block, Kind, Page, Redline, RedlinedText, Table, redlined_text
from filing_gen.inputs.values.codes import code_ids

from ..manual import Manual, Rule, rule_order
from .editions import in_one_order
from .order import order_blocks
from .redrawn import redrawn_remark
from .tables import printed_tables
from .words import table_instructions


def edition_pages(current: Manual, proposed: Manual) -> list[Page]:
    """The proposed manual, with what it changes in the current one marked."""
    order = Page("manual.order", "Order of calculation", order_blocks(current, proposed), kind=Kind.MANUAL)
    was, now = ({rule.number: rule for rule in manual.rules} for manual in (current, proposed))
    numbers = in_one_order(was, now)
    if list(now) == sorted(now, key=rule_order):
        numbers.sort(key=rule_order)
    names, ids, pages = in_one_order(current.tables, proposed.tables), code_ids(numbers), []
    homes = _rule_of_each_table(current, proposed)
    for number in numbers:
        own = [name for name in homes if homes[name] == number]
        blocks = _table_blocks(current, proposed, own, (now.get(number) or was[number]).title)
        pages.append(_rule_page(f"manual.rule_{ids[number]}", was.get(number), now.get(number), blocks))
    pages += [_table_page(current, proposed, name) for name in names if name not in homes]
    return [order, *(replace(page, follows_on=True) for page in pages)]


def _rule_of_each_table(current: Manual, proposed: Manual) -> dict[str, str]:
    """The number of the rule under which a table is printed: the first that governs it, or else that did."""
    homes: dict[str, str] = {}
    for manual in (proposed, current):
        for rule in manual.rules:
            for name in rule.tables:
                if name in manual.tables and (manual is proposed or name not in proposed.tables):
                    homes.setdefault(name, rule.number)
    return homes


def _table_page(current: Manual, proposed: Manual, name: str) -> Page:
    title = (proposed.tables.get(name) or current.tables[name]).title
    blocks = _table_blocks(current, proposed, [name], title)
    remark = _remark("table", name in current.tables, name in proposed.tables, blocks)
    return Page(f"manual.table_{name}", title, [redlined_text((), (), remark), *blocks], kind=Kind.MANUAL)


def _rule_page(key: str, current: Rule | None, proposed: Rule | None, tables: Sequence[Block]) -> Page:
    rule = proposed or current
    assert rule
    before, after = (own.paragraphs if own else () for own in (current, proposed))
    remark = _remark("rule", bool(current), bool(proposed), [redlined_text(before, after), *tables])
    if current and current.title != rule.title:
        remark = f"The current title of this rule is “{current.title}”."
    blocks = [redlined_text(before, after, remark), *tables]
    return Page(key, f"Rule {rule.number}. {rule.title}", blocks, kind=Kind.MANUAL)


def _table_blocks(current: Manual, proposed: Manual, names: Sequence[str], heading: str) -> list[Block]:
    """Some tables, each with how to read it. One that is alone under a `heading` does not repeat it."""
    blocks: list[Block] = []
    for name in names:
        old, new = current.tables.get(name), proposed.tables.get(name)
        title = (new or current.tables[name]).title
        blocks += printed_tables(old, new, "" if title == heading and len(names) == 1 else title)
        if old and new and (remark := redrawn_remark(old, new)):
            blocks.append(redlined_text((), (), remark))
        before, after = (table_instructions(table) if table else [] for table in (old, new))
        if before or after:
            blocks.append(redlined_text(before, after))
    return blocks


def _remark(noun: str, is_current: bool, is_proposed: bool, blocks: Sequence[Block]) -> str:
    if not is_proposed:
        return f"This {noun} is withdrawn."
    if not is_current:
        return f"This {noun} is new."
    return "" if any(map(_is_changed, blocks)) else "No change."


def _is_changed(block: Block) -> bool:
    if isinstance(block, Table):
        return any(isinstance(cell, Redline) for row in block.rows for cell in row.cells)
    return isinstance(block, RedlinedText) and list(block.current) != list(block.revised)
