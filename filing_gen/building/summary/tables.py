"""A summary's tables as the PDF and the terminal print them."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from filing_gen.building.results import Changes
from filing_gen.document import Cell, Column, Row, Table, heading_row, total_row
from filing_gen.figures import CHANGE, COUNT, DATE, DOLLARS, PERCENT, Figure, Format, date_to_serial

from .movement import Move, Movement
from .programs import Program

ALL_STATES, ALL_COVERAGES = "All states", "All coverages"
Rows = list[Row | list[Cell]]
_POINTS = Format(1, signed=True)


def change_cell(change: Decimal | None) -> Figure | None:
    """A change, to the places that its filing prints."""
    return None if change is None else Figure(change, format=CHANGE.showing_all_of(change))


def premium_cell(changes: Changes | None) -> Figure | None:
    """The premium in whole dollars."""
    return Figure(changes.premium, format=DOLLARS) if changes else None


def credibility_cell(changes: Changes) -> Figure | None:
    """The credibility as a percentage."""
    return None if changes.credibility is None else Figure(changes.credibility, format=PERCENT)


def day_cell(day: date | None) -> Figure | None:
    """A date that a workbook can sort by."""
    return Figure(date_to_serial(day), format=DATE) if day else None


def count_cell(count: int) -> Figure:
    """A whole number."""
    return Figure(Decimal(count), format=COUNT)


def points_cell(earlier: Decimal | None, now: Decimal | None) -> Figure | None:
    """The move from one change to another, in points."""
    if earlier is None or now is None:
        return None
    points = (now - earlier).scaleb(2)
    return Figure(points, format=_POINTS.showing_all_of(points))


def change_cells(changes: Changes | None) -> dict[str, Cell]:
    """The changes by their headings."""
    own = changes or Changes(Decimal(0), None, None, None, None)
    values = {"Indicated": own.indicated, "Filed": own.filed, "Latest": own.latest, "Approved": own.approved}
    return {heading: change_cell(value) for heading, value in values.items()}


def headings_of(program: Program) -> list[str]:
    """The headings of the changes that say something of this program."""
    whole = change_cells(program.changes())
    is_amended = any(filing.results.is_amended for filing in program.filings)
    return [heading for heading, cell in whole.items() if cell and (is_amended or heading != "Latest")]


def states_table(program: Program) -> Table:
    """A row for each state's filing, and their total."""
    rows: Rows = []
    for filing in program.filings:
        own = filing.results
        number = f"{own.filing_id} (Amended)" if own.is_amended else own.filing_id
        about: list[Cell] = [number, own.status.capitalize(), day_cell(own.day), day_cell(own.effective_day)]
        rows.append([own.state_name, *about, *_cells(program, own.statewide), count_cell(len(filing.warnings))])
    warnings = count_cell(sum(len(filing.warnings) for filing in program.filings))
    rows.append(total_row(ALL_STATES, None, None, None, None, *_cells(program, program.changes()), warnings))
    columns = map(Column, ["State", "Filing number", "Status", "Date", "Effective"])
    return Table([*columns, *_columns(program), "Open warnings"], rows, notes=_notes(program))


def brief_table(program: Program) -> Table:
    """The states in a terminal's width."""
    rows: Rows = [
        [one.results.state, one.results.status, *_cells(program, one.results.statewide), count_cell(len(one.warnings))]
        for one in program.filings
    ]
    if len(rows) > 1:
        rows.append(total_row("All", None, *_cells(program, program.changes())))
    return Table(["State", "Status", program.premium_name, *headings_of(program), "Warnings"], rows)


def totals_table(program: Program) -> Table:
    """A row for each coverage in all the states together."""
    rows: Rows = []
    for coverage in program.coverages if len(program.coverages) > 1 else ():
        states = sum(program.changes(state, coverage) is not None for state in program.states)
        rows.append([coverage, count_cell(states), *_cells(program, program.changes(coverage=coverage))])
    rows.append(total_row(ALL_COVERAGES, count_cell(len(program.states)), *_cells(program, program.changes())))
    return Table(["Coverage", "States", *_columns(program)], rows, notes=_notes(program))


def coverages_table(program: Program) -> Table:
    """Each coverage, state by state."""
    rows: Rows = []
    for coverage in program.coverages:
        rows.append(heading_row(coverage))
        for own in (filing.results for filing in program.filings):
            if changes := own.coverages.get(coverage):
                rows.append([own.state_name, *_cells(program, changes), credibility_cell(changes)])
        rows.append(total_row(ALL_STATES, *_cells(program, program.changes(coverage=coverage))))
    return Table(["State", *_columns(program), "Credibility"], rows, notes=_notes(program))


def movement_tables(movement: Movement) -> list[Table]:
    """The move in each state, and in each coverage."""
    both = (*movement.earlier.filings, *movement.now.filings)
    names = {filing.results.state: filing.results.state_name for filing in both}
    by_state: Rows = [[names[state], *move_cells(movement.in_state(state))] for state in movement.states]
    by_coverage: Rows = [[coverage, *move_cells(movement.overall(coverage))] for coverage in movement.coverages]
    whole, columns = move_cells(movement.overall()), move_columns(movement.now.premium_name)
    note = "A total has only the states that are in both reviews, and each review's is weighted by its own amounts."
    tables = [Table(["State", *columns], [*by_state, total_row("States in both", *whole)], "By state", [note])]
    if len(by_coverage) > 1:
        tables.append(Table(["Coverage", *columns], [*by_coverage, total_row(ALL_COVERAGES, *whole)], "By coverage"))
    return tables


def move_columns(premium_name: str) -> list[Column]:
    """The headings over `move_cells`."""
    columns = [Column(side, (premium_name,)) for side in ("Earlier", "Now")]
    for change in ("Indicated change", "Latest change"):
        columns += [Column(side, (change,)) for side in ("Earlier", "Now", "Points")]
    return columns


def move_cells(move: Move) -> list[Cell]:
    """The premium and the changes in each review, with the points between them."""
    earlier, now = move.earlier, move.now
    indicated = (earlier.indicated if earlier else None, now.indicated if now else None)
    latest = (earlier.latest if earlier else None, now.latest if now else None)
    cells: list[Cell] = [premium_cell(earlier), premium_cell(now)]
    for was, stands in (indicated, latest):
        cells += [change_cell(was), change_cell(stands), points_cell(was, stands)]
    return cells


def _columns(program: Program) -> list[Column]:
    return [Column(program.premium_name), *(Column(heading, ("Change",)) for heading in headings_of(program))]


def _cells(program: Program, changes: Changes | None) -> list[Cell]:
    cells = change_cells(changes)
    return [premium_cell(changes), *(cells[heading] for heading in headings_of(program))]


def _notes(program: Program) -> Sequence[str]:
    notes, headings = [f"Totals are weighted by {program.premium_name.lower()}."], headings_of(program)
    if any(filing.results.status == "draft" for filing in program.filings):
        notes.append("A draft's filed change is the one that it proposes.")
    if "Latest" in headings:
        notes.append("The latest change is the amended one, or else the one filed.")
        notes.append("An indication has any data or assumptions that an amendment brought.")
    if "Approved" in headings and any(filing.results.statewide.approved is None for filing in program.filings):
        notes.append("An approved total has only the states that have approved.")
    return [" ".join(notes)]
