"""Where the filing that an insurer adopts is kept, and which folders it is read from."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from filing_gen.figures import FilingError
from filing_gen.inputs import Draft, InputError
from filing_gen.inputs.bundled import sample_folders
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.layers import FILING_FILE, Layer, merge_layers, read_layers

ADOPTS = "adopts"


def adopted_folder(layers: Sequence[Layer], written: Mapping[str, Any]) -> Path | None:
    """From the folder of the file that names it, or else among the samples. --set may name it from the working one."""
    name = written.get(ADOPTS)
    if not (name and isinstance(name, str)):
        return None
    source = getattr(name, "source", FILING_FILE)
    naming = [layer.folder for layer in layers if getattr(layer.settings.get(ADOPTS), "source", None) == source]
    for start in (*(naming[-1:] or [layers[-1].folder, Path.cwd()]), *sample_folders()):
        folder = Path(os.path.realpath(start / name.replace("\\", "/")))
        if os.path.lexists(folder / FILING_FILE):
            return folder
    raise InputError(f"{source}: {ADOPTS}: found {quoted(name)}, expected a folder that has a {FILING_FILE}")


def adopted_layers(layers: Sequence[Layer], written: Mapping[str, Any] | None = None) -> list[Layer]:
    """Those of each filing that this one, or an earlier revision of it, adopts. One that is unreadable is left out."""
    found: dict[Path, Layer] = {}
    for settings in (*(layer.settings for layer in layers), written or merge_layers(list(layers))):
        with suppress(FilingError):
            if folder := adopted_folder(layers, settings):
                found |= {layer.folder: layer for layer in read_layers(folder)}
    return list(found.values())


def amendments_beside(folder: Path) -> list[str]:
    """The names of the folders next to a filing that amend it."""
    found = []
    for path in sorted(folder.parent.glob(f"*/{FILING_FILE}")):
        with suppress(FilingError, OSError):
            if b"amends" in path.read_bytes() and folder in [layer.folder for layer in read_layers(path.parent)[:-1]]:
                found.append(path.parent.name)
    return found


def keep_adopting(draft: Draft, target: Path) -> None:
    """Name the adopted filing as a copy in `target` must."""
    folder = adopted_folder(draft.filing.layers, draft.filing.written)
    if folder is None or ADOPTS not in draft.settings:
        return
    if samples := [root for root in sample_folders() if folder.is_relative_to(root)]:
        folder = folder.relative_to(samples[0])
    else:
        with suppress(ValueError):  # Another drive has no relative path.
            folder = Path(os.path.relpath(folder, os.path.realpath(target)))
    draft.set(ADOPTS, folder.as_posix())
