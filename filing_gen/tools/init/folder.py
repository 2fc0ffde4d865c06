"""A draft, written as a folder that needs no other."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from filing_gen.building.new_folder import new_folder
from filing_gen.building.output import cannot_write, is_staging, staging_folder, write_through
from filing_gen.figures import FilingError, Source
from filing_gen.inputs import Draft, InputError, size_limits
from filing_gen.inputs.logo import find_logo
from filing_gen.inputs.own_files import copy_own_files
from filing_gen.inputs.settings.layers import FILING_FILE, SHARED_FILE, TEMPLATES_FOLDER, UNFINISHED_FOLDER, file_name
from filing_gen.inputs.tables.finder import WORKBOOK

from .manuals import copy_manuals
from .settings_file import settings_text
from .table_writing import csv_bytes, workbook_bytes

SHARED_FOLDER = "multistate"


def refuse_occupied(target: Path) -> None:
    try:
        if os.path.lexists(target) and (not target.is_dir() or not all(map(is_staging, target.iterdir()))):
            raise InputError(
                f"{target} already exists, and is not an empty folder. Choose a new name.",
                code="folder-exists",
                about=Source(str(target)),
            )
    except OSError as error:
        raise FilingError(cannot_write(target, error), code="cannot-write", about=Source(str(target))) from None


def write_folder(draft: Draft, target: Path, *, workbook: bool) -> None:
    """Write a new filing's folder, whole or not at all."""
    files = dict(_files(draft, workbook))
    if os.path.lexists(target):
        _fill_empty_folder(target, files)
        return
    with new_folder(target) as trial:
        for name, content in files.items():
            write_through(trial / name, content)


@contextmanager
def new_folder_of_states(target: Path) -> Iterator[Path]:
    """A hidden path beside `target` at which to write it. A folder that the user made is kept, and is filled."""
    if not os.path.lexists(target):
        with new_folder(target) as trial:
            yield trial
        return
    real = target.resolve()
    trial = real.with_name(f"{UNFINISHED_FOLDER}{os.urandom(4).hex()}")
    try:
        yield trial
        for path in list(trial.iterdir()):
            path.rename(real / path.name)
    finally:
        shutil.rmtree(trial, ignore_errors=True)


def _fill_empty_folder(target: Path, files: Mapping[str, bytes]) -> None:
    """A folder that the user made is kept, since a terminal may be open in it. filing.yaml arrives last."""
    try:
        for abandoned in filter(is_staging, target.iterdir()):
            shutil.rmtree(abandoned)
        with staging_folder(target) as staging:
            for name, content in files.items():
                write_through(staging / name, content)
            for path in sorted(staging.iterdir(), key=lambda path: path.name == FILING_FILE):
                path.rename(target / path.name)
    except OSError as error:
        raise FilingError(cannot_write(target, error), code="cannot-write", about=Source(str(target))) from None


def _files(draft: Draft, workbook: bool) -> Iterator[tuple[str, bytes]]:
    filing = draft.filing
    yield from copy_own_files(draft)
    yield from copy_manuals(draft)
    for name, table in draft.tables.items():
        if table.whole:
            yield (
                name + table.whole.suffix,
                size_limits.read_bytes(table.whole, table.whole.name, size_limits.LARGE_BYTES),
            )
    tables = {name: table for name, table in draft.tables.items() if not table.whole}
    if workbook and tables:
        yield WORKBOOK, workbook_bytes(tables)
    else:
        for name, table in tables.items():
            yield f"{SHARED_FOLDER}/{name}.csv" if table.is_shared else f"{name}.csv", csv_bytes(table)
        if any(table.is_shared for table in tables.values()):
            draft.settings["shared_data"] = [SHARED_FOLDER]
    # Those searched first come last, and so replace the others.
    for folder in reversed(filing.template_folders()):
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder).as_posix()
            if path.is_file() and path.resolve().is_relative_to(folder.resolve()) and "/." not in f"/{name}":
                yield f"{TEMPLATES_FOLDER}/{name}", size_limits.read_bytes(path, name, size_limits.TABLE_BYTES)
    if filing.settings.filer.logo:
        path = find_logo(filing.settings.filer.logo, filing.files.folders)
        draft.set("filer.logo", path.name)
        yield path.name, size_limits.read_bytes(path, path.name, size_limits.LOGO_BYTES)
    shared = {file_name(layer.folder / SHARED_FILE) for layer in filing.layers if layer.is_shared}
    yield FILING_FILE, settings_text(type(filing.settings), draft.settings, shared, draft.dropped_selections).encode()
