"""Notes for selections that no table prints, without which a column would silently depart from its formula."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from filing_gen.document import Kind, Outline, Page, Prose, Table
from filing_gen.document.outline import RECORD
from filing_gen.figures import Figure, Origin

T = TypeVar("T")
_MOST_LISTED = 3


def with_selection_notes(outline: Outline, figures: Iterable[Figure]) -> Outline:
    """Each such selection is told once on a page, under the first table that rests on it. The manual is left alone."""
    selected = {figure for figure in figures if figure.origin is Origin.SELECTED}
    if not selected:
        return outline
    printed = {figure for page in outline.pages.values() for table in page.tables() for figure in table.figures()}
    if selected <= printed:
        return outline

    def noted(item: T, told: set[str]) -> T:
        if isinstance(item, Prose):
            return replace(item, context={name: noted(value, told) for name, value in item.context.items()})
        if isinstance(item, Table) and (behind := list(_selections_behind(item, printed))):
            notes = [note for note in _notes(behind) if note not in told]
            told.update(notes)
            return replace(item, notes=(*item.notes, *notes))
        return item

    def with_notes(page: Page) -> Page:
        told: set[str] = set()
        return page if page.kind is Kind.MANUAL else replace(page, blocks=[noted(one, told) for one in page.blocks])

    sections = [replace(section, pages=[with_notes(page) for page in section.pages]) for section in outline.sections]
    return replace(outline, sections=sections)


def _selections_behind(table: Table, printed: Collection[Figure]) -> Iterator[Figure]:
    """Those that its figures reach without passing through one that a table prints."""
    pending = [operand for figure in table.figures() for operand in figure.operands][::-1]
    seen: set[Figure] = set()
    while pending:
        figure = pending.pop()
        if figure in seen or figure in printed:
            continue
        seen.add(figure)
        if figure.origin is Origin.SELECTED:
            yield figure
        else:
            pending.extend(reversed(figure.operands))


def _notes(selected: list[Figure]) -> list[str]:
    if len(selected) > _MOST_LISTED:
        return [f"This table rests on {len(selected):,} selections that it does not show: see [[{RECORD}]]."]
    return [
        f"This table rests on a selection. {figure.label}: {figure} in place of the calculated {figure.calculated}. "
        f"{figure.note}"
        for figure in selected
    ]
