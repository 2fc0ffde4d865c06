"""A filing's rating manuals as they are compared: each of their tables, and their steps and rules as tables too."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from filing_gen.figures import Figure, FilingError
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.rating.in_filing import CURRENT, PROPOSED, manual_folders
from filing_gen.rating.manual import Manual
from filing_gen.rating.pages.words import coverage_list, coverage_name, step_words, table_instructions, value_words
from filing_gen.rating.reading import read_manual
from filing_gen.rating.tables import RatingTable

from .cells import revised_table
from .tables import StatedTable

Tables = dict[str, StatedTable]


def changed_manuals(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> list[str]:
    """The keys of the settings whose manuals differ in what they hold, whatever their folders are called."""
    return [
        key
        for key, (was, now) in stated_manuals(old, new).items()
        if any(revised_table(name, was.get(name), now.get(name)) for name in was | now)
    ]


def manual_title(key: str) -> str:
    """What a setting's manual is called in a sentence."""
    return {CURRENT: "the current manual", PROPOSED: "the proposed manual"}.get(key) or (
        f"the manual of {key.rpartition('.')[2]}"
    )


def stated_manuals(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> dict[str, tuple[Tables, Tables]]:
    """By its setting's key, the two versions of each manual that is in another folder.

    One that cannot be read is left out: its filing says what is wrong when it is calculated.
    """
    found = {}
    with suppress(FilingError):
        was, now = (manual_folders(filing.layers, filing.written) for filing in (old, new))
        if was and now and PROPOSED in was | now:
            # A filing that proposes no other manual proposes the current one.
            was, now = ({**side, PROPOSED: side.get(PROPOSED, side[CURRENT])} for side in (was, now))
        for key in now:
            if key in was and was[key] != now[key]:
                found[key] = _stated(was[key], key), _stated(now[key], key)
    return found


def _stated(folder: Path, key: str) -> Tables:
    manual, whose = read_manual(folder), manual_title(key).replace(" ", "_")
    tables = {f"{name}_in_{whose}": _stated_table(table) for name, table in manual.tables.items()}
    return tables | {f"steps_and_rules_of_{whose}": _of_cells(dict(_steps_and_rules(manual)))}


def _of_cells(cells: Mapping[tuple[str, str], Figure | str]) -> StatedTable:
    sources = {place: str(cell.source) for place, cell in cells.items() if isinstance(cell, Figure)}
    return StatedTable({place: str(cell) for place, cell in cells.items() if cell}, sources)


def _stated_table(table: RatingTable) -> StatedTable:
    cells: dict[tuple[str, str], Figure | str] = {}
    for row in table.rows:
        label = row.label or "all risks"
        entries: dict[str, Figure | str] = {**row.unrated, **row.values}
        for coverage, entry in entries.items():
            cells[label, coverage_name(coverage) or "Value"] = entry or "N/A"
        cells |= {(label, heading): code for heading, code in {**row.words, "Description": row.description}.items()}
    return _of_cells(cells)


def _steps_and_rules(manual: Manual) -> Iterator[tuple[tuple[str, str], Figure | str]]:
    yield ("the manual", "Name"), manual.name
    yield ("the manual", "Edition"), manual.edition
    yield ("the manual", "Coverages"), coverage_list(manual.coverages)
    for heading, value in manual.values.items():
        yield (heading, "Method"), value_words(manual, value)
    names: list[str] = []
    for stage, steps in (("step", manual.steps), ("risk step", manual.risk), ("policy step", manual.policy)):
        for at, step in enumerate(steps):
            names.append(row := f"the {stage} “{step.name}”")
            if names.count(row) > 1:
                row += f" ({names.count(row)})"
            yield (row, "Calculation"), step_words(manual, step)
            yield (row, "Value"), step.value if isinstance(step.value, Figure) else ""
            yield (row, "Coverages"), coverage_list(step.only)
            yield (row, "Rule"), step.rule
            yield (row, "Place"), f"After {steps[at - 1].name}" if at else "First"
    for table in manual.tables.values():
        row = f"the table “{table.title}”"
        yield (row, "Keys"), ", ".join(table.keys)
        yield (row, "Instructions"), " ".join(table_instructions(table))
        yield (row, "Source"), table.source
    for rule in manual.rules:
        yield (f"Rule {rule.number}", "Title"), rule.title
        yield (f"Rule {rule.number}", "Text"), " ".join(rule.paragraphs)
        yield (f"Rule {rule.number}", "Tables"), ", ".join(manual.tables[name].title for name in rule.tables)
