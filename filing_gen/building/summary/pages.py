"""The pages of the summary's PDF."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from filing_gen.document import Identity, Kind, Outline, Page, Prose, Section, Table
from filing_gen.document.table import day_label

from .movement import Movement
from .programs import Program
from .tables import change_cell, coverages_table, movement_tables, premium_cell, states_table, totals_table
from .tile_map import tile_map

_MOST_WARNINGS_A_STATE = 5


def summary_outline(
    programs: Sequence[Program], movements: Sequence[Movement], failed: Mapping[str, str], remarks: Sequence[str]
) -> Outline:
    """A few pages for each program, and then the warnings. `failed` has the state of each folder that has no result."""
    pages: list[Page] = []
    for number, program in enumerate(programs, 1):
        movement = next((movement for movement in movements if movement.now is program), None)
        own = _pages_of(program, movement, failed, remarks)
        pages += [replace(page, key=f"{page.key}.{number}", subtitle=program.title) for page in own]
    if (warnings := _warnings_table(programs)).rows:
        pages.append(Page("warnings", "Open warnings", [warnings], kind=Kind.MEMORANDUM))
    every = [filing.results for program in programs for filing in program.filings]
    filers = list(dict.fromkeys(results.filer for results in every))
    identity = Identity(
        filer=filers[0] if len(filers) == 1 else "Several filers",
        state="",
        state_name="All states",
        line=programs[0].title if len(programs) == 1 else "Several programs",
        filing_id="summary",
        date=f"latest filing dated {day_label(max(results.day for results in every))}",
        status="",
        amended=False,
        sample=any(results.is_sample for results in every),
    )
    # Short pages share a sheet only within a section, and this one is printed without a letter.
    return Outline(identity, (), [Section("S", "Summary", pages)])


def _pages_of(
    program: Program, movement: Movement | None, failed: Mapping[str, str], remarks: Sequence[str]
) -> Iterator[Page]:
    by_state = {state: program.changes(state) for state in program.states}
    latest = {state: own.latest for state, own in by_state.items() if own and own.latest is not None}
    names = {filing.results.state: filing.results.state_name for filing in program.filings}
    ranked = [(names[state], change_cell(latest[state])) for state in sorted(latest, key=latest.__getitem__)]
    whole = program.changes()
    context = {
        "program": program,
        "premium": premium_cell(whole),
        "indicated": change_cell(whole.indicated) if whole else None,
        "latest": change_cell(whole.latest) if whole else None,
        "ranked": ranked,
        "approved": sum(filing.results.statewide.approved is not None for filing in program.filings),
        "failed": list(failed),
        "remarks": remarks,
        "map": tile_map(latest, list(failed.values())),
        "totals": totals_table(program),
    }
    yield Page("summary", "Summary of the states", [Prose("summary/overview.html", context)], kind=Kind.MEMORANDUM)
    yield Page("states", "Filings by state", [states_table(program)], kind=Kind.MEMORANDUM, landscape=True)
    yield Page("coverages", "Changes by coverage and state", [coverages_table(program)], kind=Kind.MEMORANDUM)
    if movement:
        yield Page("movement", "Movement since the earlier review", movement_tables(movement), kind=Kind.MEMORANDUM)


def _warnings_table(programs: Sequence[Program]) -> Table:
    rows = []
    for filing in (filing for program in programs for filing in program.filings):
        own, shown = filing.results, filing.warnings[:_MOST_WARNINGS_A_STATE]
        messages = [warning.message for warning in shown]
        if more := len(filing.warnings) - len(shown):
            messages.append(f"The workbook lists {more} more.")
        # A user's text is not searched for references to pages.
        rows += [[own.state, own.filing_id, message.replace("[[", "[ [")] for message in messages]
    return Table(["State", "Filing number", "Warning"], rows, stub=2)
