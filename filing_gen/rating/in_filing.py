"""The manuals that a filing's `rating` names: where they are kept, and their numbers as named figures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.other_filings import MANUAL_FILE, manual_keys, named_folder
from filing_gen.inputs.remembered import remembered
from filing_gen.inputs.settings.layers import Layer
from filing_gen.inputs.tables.statement import TableAccount, account_of
from filing_gen.inputs.values.codes import code_ids, level_ids

from .manual import Manual, Step
from .reading import ManualReader
from .tables import RatingTable, TableRow

CURRENT, PROPOSED = "rating.current", "rating.proposed"
_Read = tuple[Manual, Mapping[str, DataTable]]


def manual_folders(layers: Sequence[Layer], written: Mapping[str, Any]) -> dict[str, Path]:
    """The folder of each manual, by the dotted key of the setting that names it."""
    folders = {key: named_folder(layers, written, key, MANUAL_FILE) for key in manual_keys(written)}
    return {key: folder for key, folder in folders.items() if folder}


def manual_accounts(filing: Filing[FilingSettings]) -> list[TableAccount]:
    """What was read of each table of a filing's manuals. One that two editions share is given once."""
    accounts: dict[str, TableAccount] = {}
    for folder in manual_folders(filing.layers, filing.written).values():
        _, opened = _read_once(filing, folder)
        accounts |= {table.file: account_of(name, table) for name, table in opened.items()}
    return list(accounts.values())


def manual_in(filing: Filing[FilingSettings], folder: Path) -> Manual:
    """The manual in a folder that a filing names. It is read once for the filing and all of its variations."""
    return _read_once(filing, folder)[0]


def _read_once(filing: Filing[FilingSettings], folder: Path) -> _Read:
    # A variation has its baseline's layers, and a filing that is loaded again has new ones.
    read = remembered(filing.layers[-1], "manuals", dict[Path, _Read])
    if folder not in read:
        reader = ManualReader(folder)
        read[folder] = reader.read(), reader.opened
    return read[folder]


def read_manuals(filing: Filing[FilingSettings], scope: Scope) -> tuple[Manual, Manual]:
    """The current manual and the proposed one, with every number named. If none is proposed, both are one."""
    folders = manual_folders(filing.layers, filing.written)
    current = named_manual(manual_in(filing, folders[CURRENT]), scope(CURRENT, "Current manual"))
    if folders.get(PROPOSED, folders[CURRENT]) == folders[CURRENT]:
        return current, current
    return current, named_manual(manual_in(filing, folders[PROPOSED]), scope(PROPOSED, "Proposed manual"), current)


def named_manual(manual: Manual, scope: Scope, revised: Manual | None = None) -> Manual:
    """The manual with its numbers named <table>.<row>.<coverage> and step.<step>. Its warnings go to the scope.

    A cell that it shares with the edition that it `revised` is one input, so that the workbook has it once.
    """
    for warning in manual.warnings:
        scope.warn(warning)
    earlier = revised.tables if revised else {}
    tables = {name: _named_table(table, scope, earlier.get(name)) for name, table in manual.tables.items()}
    shared = {(step.source, step.name): step.value for step in (revised.all_steps if revised else ())}

    def named(steps: Sequence[Step]) -> tuple[Step, ...]:
        return tuple(replace(step, value=number(step)) if isinstance(step.value, Figure) else step for step in steps)

    def number(step: Step) -> Figure:
        assert isinstance(step.value, Figure)
        return _put(scope, f"step.{manual.step_ids[step]}", step.value, step.name, shared.get((step.source, step.name)))

    values = {
        heading: tables[value.name] if isinstance(value, RatingTable) else value
        for heading, value in manual.values.items()
    }
    steps, risk, policy = named(manual.steps), named(manual.risk), named(manual.policy)
    return replace(manual, steps=steps, risk=risk, policy=policy, tables=tables, values=values)


def _named_table(table: RatingTable, scope: Scope, earlier: RatingTable | None) -> RatingTable:
    row_ids = level_ids(row.label for row in table.rows) if table.coverages else {}
    coverage_ids = code_ids(table.coverages, slug)
    shared = {figure.source: figure for figure in earlier.figures()} if earlier else {}

    def name(row: TableRow, coverage: str, value: Figure) -> Figure:
        key = ".".join(filter(None, (table.name, row.label and row_ids[row.label], coverage_ids[coverage])))
        label = ", ".join(filter(None, (table.title, row.label, coverage)))
        return _put(scope, key, value, label, shared.get(value.source))

    return table.with_values(name)


def _put(scope: Scope, key: str, value: Figure, label: str, earlier: object) -> Figure:
    # Two folders of one name have the same sources, so the values must agree too.
    if isinstance(earlier, Figure) and (earlier.source, earlier.value) == (value.source, value.value):
        return scope.put(key, earlier, label, value.format or Format())
    return scope.put(key, value, label, value.format or Format())
