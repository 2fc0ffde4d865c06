"""A summary's plain lists, to sort and filter: the sheets of its workbook, and its DataFrame."""

from collections.abc import Iterator, Sequence

from filing_gen.building.report import BuildResult
from filing_gen.building.results import Changes
from filing_gen.document import Cell, Table
from filing_gen.inputs.many_states import output_name

from .movement import Move, Movement
from .programs import Counted, Program
from .tables import (
    ALL_COVERAGES,
    ALL_STATES,
    Rows,
    change_cells,
    count_cell,
    credibility_cell,
    day_cell,
    move_cells,
    move_columns,
    premium_cell,
)

_CHANGES = ("Premium", *change_cells(None))
_ABOUT = ("Status", "Filing number", "Date", "Effective date", "Warnings")
_MOVES = tuple(f"{column.under[0]}: {column.label}" for column in move_columns("Premium"))


def states_list(programs: Sequence[Program]) -> Table:
    """A row for each filing that is counted."""
    rows: Rows = [
        [filing.results.state, *_changes(filing.results.statewide), *_about(filing), program.title]
        for program in programs
        for filing in program.filings
    ]
    return Table(["State", *_CHANGES, *_ABOUT, "Program"], rows, "By state")


def coverages_list(programs: Sequence[Program], *, totals: bool = False) -> Table:
    """A row for each state and coverage. With `totals`, those of all coverages and of all states follow them."""
    rows: Rows = []
    for program in programs:
        for filing in program.filings:
            own = filing.results
            parts = {**own.coverages, ALL_COVERAGES: own.statewide} if totals else own.coverages
            rows += [
                [own.state, name, *_changes(changes), credibility_cell(changes), *_about(filing), program.title]
                for name, changes in parts.items()
            ]
        blanks: list[Cell] = [None] * (1 + len(_ABOUT))
        for name, whole in _totals(program) if totals else ():
            rows.append([ALL_STATES, name, *_changes(whole), *blanks, program.title])
    return Table(["State", "Coverage", *_CHANGES, "Credibility", *_ABOUT, "Program"], rows, "By coverage", stub=2)


def totals_list(programs: Sequence[Program]) -> Table:
    """A row for each coverage in all the states together, and one for all the coverages."""
    rows: Rows = [[name, *_changes(whole), program.title] for program in programs for name, whole in _totals(program)]
    return Table(["Coverage", *_CHANGES, "Program"], rows, "Totals")


def movement_list(movements: Sequence[Movement]) -> Table:
    """A row for each state and coverage of either review, and for their totals."""
    rows: Rows = [
        [state, coverage or ALL_COVERAGES, *move_cells(move), movement.now.title]
        for movement in movements
        for state, coverage, move in _moves(movement)
        if move.earlier or move.now
    ]
    return Table(["State", "Coverage", *_MOVES, "Program"], rows, "Movement", stub=2)


def filings_list(outcomes: Sequence[BuildResult], *, brief: bool = False) -> Table:
    """A row for each revision that was tried, and how it fared. A `brief` one fits a terminal."""
    rows: list[list[Cell]] = []
    for outcome in outcomes:
        if report := outcome.report:
            count, done = len(report.warnings), "Built" if outcome.folder else "Calculated"
            result = f"{done}, with {count} {'warnings' if count > 1 else 'warning'}" if count else done
            if brief and not outcome.is_latest:
                result += "; not the latest"
            rows.append(
                [report.state, output_name(outcome.source.resolve()), report.line, report.status, report.change, result]
            )
        else:
            rows.append(["", outcome.source.as_posix(), "", "", None, "Failed"])
    labels = "State", "Filing", "Line", "Status", "Statewide change", "Result"
    shown = (0, 1, 4, 5) if brief else range(len(labels))
    return Table([labels[at] for at in shown], [[row[at] for at in shown] for row in rows], "Filings", stub=2)


def headlines_list(outcomes: Sequence[BuildResult]) -> Table:
    """The rows of each revision's own table of changes, the statewide one included."""
    rows: Rows = [
        [report.state, output_name(outcome.source.resolve()), *row.cells[:2], row.cells[-1]]
        for outcome in outcomes
        if (report := outcome.report)
        for row in report.headline.rows
    ]
    return Table(["State", "Filing", "Coverage", "As filed", "With any amendment"], rows, "Coverages", stub=3)


def messages_list(outcomes: Sequence[BuildResult]) -> Table:
    """The failures, and then the warnings."""
    rows: Rows = []
    for outcome in outcomes:
        rows += [["", outcome.source.as_posix(), "Failure", line] for line in outcome.problem.splitlines()]
    for outcome in outcomes:
        if report := outcome.report:
            filing = [report.state, output_name(outcome.source.resolve())]
            rows += [[*filing, "Warning", found.message] for found in report.findings]
    return Table(["State", "Filing", "Kind", "Message"], rows, "Failures and warnings", stub=4)


def confirmations_list(outcomes: Sequence[BuildResult]) -> Table:
    """Each warning with the text that confirms it."""
    rows: Rows = [
        [report.state, output_name(outcome.source.resolve()), found.message, found.confirm]
        for outcome in outcomes
        if (report := outcome.report)
        for found in report.findings
    ]
    return Table(["State", "Filing", "Warning", "To confirm it"], rows, "To confirm", stub=4)


def notes_list(remarks: Sequence[str]) -> Table:
    """What the summary passed over."""
    return Table(["Note"], [[remark] for remark in remarks], "Notes")


def _totals(program: Program) -> Iterator[tuple[str, Changes | None]]:
    for coverage in program.coverages:
        yield coverage, program.changes(coverage=coverage)
    yield ALL_COVERAGES, program.changes()


def _moves(movement: Movement) -> Iterator[tuple[str, str, Move]]:
    coverages = [*movement.coverages, ""]
    for state in movement.states:
        for coverage in coverages:
            yield state, coverage, movement.in_state(state, coverage)
    for coverage in coverages:
        yield ALL_STATES, coverage, movement.overall(coverage)


def _changes(changes: Changes | None) -> list[Cell]:
    return [premium_cell(changes), *change_cells(changes).values()]


def _about(filing: Counted) -> list[Cell]:
    own = filing.results
    return [own.status, own.filing_id, day_cell(own.day), day_cell(own.effective_day), count_cell(len(filing.warnings))]
