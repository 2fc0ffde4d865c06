"""The tables of a new state, drawn from the files that the old state's were drawn from."""

import copy
from collections.abc import Iterator
from typing import Any

from filing_gen.figures import FilingError
from filing_gen.inputs import Draft
from filing_gen.inputs.draft import DraftTable, copy_table
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.table_files import TableFiles


def draw_for_new_state(draft: Draft, names: list[str]) -> list[str]:
    """Put the new state's rows in each of these tables whose file has them, and give the names of those tables."""
    old = draft.filing.files
    files = TableFiles(old.folders, list(old.specs.values()), _for_new_state(draft))
    drawn = dict(_drawn(draft, files, names))
    draft.tables |= drawn
    if drawn:
        state = draft.settings["state_name"]
        draft.to_do(f"These tables were drawn from {state}'s rows of the same files. Review them: {', '.join(drawn)}.")
    return list(drawn)


def _drawn(draft: Draft, files: TableFiles, names: list[str]) -> Iterator[tuple[str, DraftTable]]:
    for name in (name for name in names if name in draft.filing.files.read):
        before = copy_table(draft.filing.files.read[name])
        # Rolling forward has changed the old state's rows, and the new state's would need changes of their own.
        if before.whole or before.rows != draft.tables[name].rows:
            continue
        try:
            table = files.find(name)
            new = table and copy_table(table)
        except FilingError:
            continue  # The file has nothing for that state.
        is_doubted = table and any(doubt.code in ("added-segments", "another-state") for doubt in table.doubts)
        if new and new.rows != before.rows and not is_doubted:
            yield name, new


def _for_new_state(draft: Draft) -> dict[str, Any]:
    """The old settings with the new state in them, and in each choice of rows that was the old state alone."""
    written, settings = copy.deepcopy(draft.filing.written), draft.filing.settings
    code, name = draft.settings["state"], draft.settings["state_name"]
    successors = {heading_key(settings.state): code, heading_key(settings.state_name): name}
    for triangle, source in settings.triangles.items():
        for heading, values in source.where.items():
            if len(values) == 1 and heading_key(values[0]) in successors:
                written["triangles"][triangle]["where"][heading] = successors[heading_key(values[0])]
    return written | {"state": code, "state_name": name}
