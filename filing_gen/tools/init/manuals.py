"""A filing's rating manuals, copied for a folder that needs no other."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from filing_gen.figures import Figure
from filing_gen.filing.roll_forward import Roll
from filing_gen.inputs import Draft, size_limits
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.fingerprints import given_settings
from filing_gen.inputs.other_filings import MANUAL_FILE
from filing_gen.inputs.settings.layers import file_name
from filing_gen.inputs.tables.table_files import TableFiles
from filing_gen.rating.in_filing import manual_folders
from filing_gen.rating.manual import Manual
from filing_gen.rating.settings import read_editions
from filing_gen.rating.writing import manual_files
from filing_gen.steps.rating.places import FINAL, every_value, with_tables, with_values

MANUALS_FOLDER = "manuals"


def make_final_manual_current(draft: Draft, final: Manual, figures: Mapping[str, Figure]) -> None:
    """Write the manual that was filed into next year's folder, as its current one. Of a phase-in it is step 1."""
    roll = Roll(draft.filing, figures, draft)
    filed = {place: roll.figures[own.id] for place, own in every_value(final).items() if own.id.startswith(FINAL)}
    manual, source = with_values(final, filed), f"Filing {roll.settings.filing_id}"
    manual = with_tables(manual, *(replace(manual.tables[name], source=source) for name, _, _ in filed if name))
    folder = f"manual-{roll.start.day:%Y-%m}"
    draft.new_files |= {f"{folder}/{name}": content for name, content in manual_files(manual).items()}
    draft.set("rating.current", folder)
    draft.set("rating.proposed", None)
    # It is now a step of the manual.
    draft.set("minimum_premium", None)
    draft.to_do(
        f"The manual that was filed is now the current one, in {folder}. To change more than its rates, make a folder "
        "that revises it, and name that under rating.proposed."
    )


def copy_manuals(draft: Draft) -> Iterator[tuple[str, bytes]]:
    """The files of each manual that the draft names, and of the editions that it revises, as they stand."""
    yield from draft.new_files.items()
    filing = draft.filing
    was, now = dict(given_settings(filing.written)), dict(given_settings(draft.settings))
    folders = manual_folders(filing.layers, filing.written)
    kept = {key: own for key, own in folders.items() if key in now and source_of(now[key]) == source_of(was[key])}
    editions = {edition.folder for folder in kept.values() for edition in read_editions(folder)}
    if not editions:
        return
    # They keep their places in relation to one another, so that each `revises` still holds.
    root, copies = Path(os.path.commonpath([folder.parent for folder in editions])), Path(MANUALS_FOLDER)
    if root.is_relative_to(filing.folder):
        root, copies = filing.folder, Path()
    for key, folder in kept.items():
        draft.set(key, (copies / folder.relative_to(root)).as_posix())
    for folder in sorted(editions):
        tables = {place.path for places in TableFiles([folder]).places.values() for place in places}
        for path in (folder / MANUAL_FILE, *sorted(tables)):
            content = size_limits.read_bytes(path, file_name(path), size_limits.LARGE_BYTES)
            yield (copies / path.relative_to(root)).as_posix(), content
