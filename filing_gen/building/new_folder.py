"""A new filing's folder, which appears whole or not at all, even if the process is killed."""

import glob
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filing_gen.figures import FilingError, Finding, Source
from filing_gen.inputs.settings.layers import UNFINISHED_FOLDER, is_unfinished

from .output import cannot_write

_RANDOM_BYTES = 4


@contextmanager
def new_folder(target: Path) -> Iterator[Path]:
    """A hidden path at which to make the folder and try it. It becomes `target` if the block ends without an error.

    It is beside the target, so that the relative paths in its filing.yaml hold in both places.
    """
    if is_unfinished(target):
        yield target  # It is hidden already, by a caller that has more to do to it.
        return
    absolute = Path(os.path.realpath(target))
    # The name is cut, so that the longest one that the disk allows still leaves room for the rest.
    stem = f"{UNFINISHED_FOLDER}{absolute.name[:40]}-"
    trial = absolute.with_name(stem + os.urandom(_RANDOM_BYTES).hex())
    new_parents = [folder for folder in absolute.parents if not os.path.lexists(folder)]
    try:
        absolute.parent.mkdir(parents=True, exist_ok=True)
        yield trial
        trial.rename(absolute)
    except BaseException as error:
        shutil.rmtree(trial, ignore_errors=True)
        for folder in new_parents:
            with suppress(OSError):
                folder.rmdir()
        if isinstance(error, OSError):
            raise FilingError(cannot_write(target, error), code="cannot-write", about=Source(str(target))) from None
        if isinstance(error, FilingError):
            raise type(error)(*(_renamed(found, trial.name, absolute.name) for found in error.findings)) from None
        raise
    for abandoned in absolute.parent.glob(glob.escape(stem) + "[0-9a-f]" * 2 * _RANDOM_BYTES):
        shutil.rmtree(abandoned, ignore_errors=True)


def _renamed(finding: Finding, hidden: str, name: str) -> Finding:
    """A problem in the hidden folder, under the name that the user gave."""
    source = finding.source and replace(finding.source, file=finding.source.file.replace(hidden, name))
    return replace(finding, source=source, text=finding.text.replace(hidden, name))
