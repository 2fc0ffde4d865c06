"""The manual pages for each step of a phase-in, made from the line's own pages for the last step."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

from filing_gen.amendment.phases import PHASE, Phase
from filing_gen.document import Block, Cell, Kind, Marked, Page, Redline, RedlinedText, Section, Table, redlined_text
from filing_gen.figures import Figure, add_months
from filing_gen.figures.operations import SAME
from filing_gen.inputs import FilingSettings

from .letter import manual_edition


def with_phases(
    sections: Sequence[Section], phases: Sequence[Phase], settings: FilingSettings, figures: Mapping[str, Figure]
) -> list[Section]:
    """The sections with a set of manual pages for every step. The last step's pages keep their keys."""
    if not phases:
        return list(sections)

    def phased(section: Section) -> Section:
        manual = [page for page in section.pages if page.kind is Kind.MANUAL]
        steps = [_Step(phase, len(phases), figures).page(page, settings) for phase in phases for page in manual]
        return replace(section, pages=[*(page for page in section.pages if page.kind is not Kind.MANUAL), *steps])

    return [phased(section) for section in sections]


class _Step:
    """Puts one step's loss costs in place of the last step's, and strikes out those of the step before."""

    def __init__(self, phase: Phase, last: int, figures: Mapping[str, Figure]) -> None:
        self._phase, self._last, self._figures = phase, last, figures

    def page(self, page: Page, settings: FilingSettings) -> Page:
        number, day = self._phase.number, self._phase.effective_date
        step = f"Step {number} of {self._last}"
        if day:
            step += f", from {day}"
        dates = {"effective_date": day, "trend_date": add_months(settings.trend_date, 12 * (number - 1))}
        dates["renewal_date"] = settings.renewal_date and add_months(settings.renewal_date, 12 * (number - 1))
        return replace(
            page,
            edition=manual_edition(settings.model_copy(update=dates)),
            key=page.key if number == self._last else f"{page.key}.step_{number}",
            step_of=page.key,
            subtitle=f"{page.subtitle}. {step}" if page.subtitle else step,
            blocks=[self._block(block) for block in page.blocks],
        )

    def _block(self, block: Block) -> Block:
        if isinstance(block, RedlinedText) and self._phase.number > 1 and block.revised:
            return redlined_text(block.revised, block.revised)  # The words changed at the first step.
        if not isinstance(block, Table):
            return block
        table = copy(block)
        rows = tuple(replace(row, cells=[self._cell(cell) for cell in row.cells]) for row in block.rows)
        vars(table).update(rows=rows)
        return table

    def _cell(self, cell: Cell) -> Cell:
        number = self._phase.number
        if isinstance(cell, Redline):
            before = cell.current if number == 1 else self._entry(cell.revised, number - 1)
            return replace(cell, revised=self._entry(cell.revised, number), current=before)
        return cell and self._entry(cell, number)

    def _entry(self, entry: Figure | Marked | str, number: int) -> Figure | Marked | str:
        if isinstance(entry, str) or number == self._last:
            return entry
        if isinstance(entry, Marked):
            return replace(entry, figure=self._in_step(entry.figure, number))
        return self._in_step(entry, number)

    def _in_step(self, figure: Figure, number: int) -> Figure:
        """A page may print a loss cost under a second name. One that no step revises stays as it is."""
        named = figure
        while (found := self._figures.get(f"{PHASE}.{number}.{named.id}")) is None:
            if named.operation is not SAME:
                return figure
            named = named.operands[0]
        return found
