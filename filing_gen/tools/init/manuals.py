"""A filing's rating manuals, copied for a folder that needs no other."""

import os
from collections.abc import Iterator
from pathlib import Path

from filing_gen.inputs import Draft, size_limits
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.fingerprints import given_settings
from filing_gen.inputs.other_filings import MANUAL_FILE
from filing_gen.inputs.settings.layers import file_name
from filing_gen.inputs.tables.table_files import TableFiles
from filing_gen.rating.in_filing import manual_folders
from filing_gen.rating.settings import read_editions

MANUALS_FOLDER = "manuals"


def copy_manuals(draft: Draft) -> Iterator[tuple[str, bytes]]:
    """The files of each manual that the draft still names, and of the editions that it revises, as they stand."""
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
