"""Where the other folders that a filing reads are kept: the filing that it adopts, the one before it, its manuals."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

from filing_gen.figures import FilingError
from filing_gen.inputs import Draft, InputError
from filing_gen.inputs.bundled import sample_folders
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.yaml_text import source_of

from .fingerprints import given_settings
from .settings.layers import FILING_FILE, Layer, apply_overrides, is_unfinished, read_layers

ADOPTS = "adopts"
OTHER_FILINGS = (ADOPTS, "prior_filing")
"""The settings that name a filing's folder, which the cache, --watch and init then follow."""
RATING, MANUAL_FILE = "rating", "manual.yaml"
_MANUALS = ("current", "proposed", "others")


def adopted_folder(layers: Sequence[Layer], written: Mapping[str, Any], key: str = ADOPTS) -> Path | None:
    """The folder of the filing that a setting names."""
    return named_folder(layers, written, key, FILING_FILE)


def named_folder(layers: Sequence[Layer], written: Mapping[str, Any], key: str, file: str) -> Path | None:
    """The folder with `file` that a setting names, from its own folder (the working one, with --set) or the samples."""
    name = _settings_by_key(written, key).get(key)
    if not (name and isinstance(name, str)):
        return None
    source = source_of(name)
    naming = [own.folder for own in layers if source_of(_settings_by_key(own.settings, key).get(key), "") == source]
    for start in (*(naming[-1:] or [layers[-1].folder, Path.cwd()]), *sample_folders()):
        folder = Path(os.path.realpath(start / name.replace("\\", "/")))
        if os.path.lexists(folder / file):
            return folder
    code = "missing-manual" if file == MANUAL_FILE else "missing-filing"
    raise InputError(f"found {quoted(name)}, expected a folder that has a {file}", code=code, source=source, key=key)


def manual_keys(written: Mapping[str, Any]) -> list[str]:
    """The dotted keys of the settings that name a rating manual's folder."""
    keys = _settings_by_key(written, RATING)
    return [key for key in keys if f"{key}.".startswith(tuple(f"{RATING}.{name}." for name in _MANUALS))]


def _settings_by_key(written: Mapping[str, Any], key: str) -> dict[str, Any]:
    """The settings of the group that a dotted key starts with."""
    group = key.partition(".")[0]
    return dict(given_settings({group: written.get(group)}))


def adopted_layers(layers: Sequence[Layer], written: Mapping[str, Any] | None = None) -> list[Layer]:
    """The layers of each readable filing that this one, or an earlier revision of it, reads."""
    found: dict[Path, Layer] = {}
    for settings, key in product((*(layer.settings for layer in layers), written or {}), OTHER_FILINGS):
        with suppress(FilingError):
            if folder := adopted_folder(layers, settings, key):
                found |= {layer.folder: layer for layer in read_layers(folder)}
    return list(found.values())


def amendments_beside(folder: Path) -> list[str]:
    """The names of the folders next to a filing that amend it."""
    found = []
    for path in sorted(folder.parent.glob(f"*/{FILING_FILE}")):
        if is_unfinished(path.parent):
            continue
        with suppress(FilingError, OSError):
            if b"amends" in path.read_bytes() and folder in [layer.folder for layer in read_layers(path.parent)[:-1]]:
                found.append(path.parent.name)
    return found


def keep_adopting(draft: Draft, target: Path) -> None:
    """Name the other filings as a copy in `target` must."""
    for key in OTHER_FILINGS:
        if folder := adopted_folder(draft.filing.layers, draft.filing.written, key):
            draft.set(key, _name_from(target, folder))


def with_manuals_named_from(
    target: Path, layers: Sequence[Layer], overrides: Mapping[str, object]
) -> dict[str, object]:
    """Overrides in which a manual, named from the filing's folder or the working one, is named as `target` must."""
    names = dict(overrides)
    written = apply_overrides({}, {key: value for key, value in names.items() if key.startswith(f"{RATING}.")})
    for key in manual_keys(written):
        with suppress(InputError):
            if folder := named_folder(layers, written, key, MANUAL_FILE):
                names[key] = _name_from(target, folder)
    return names


def _name_from(target: Path, folder: Path) -> str:
    if samples := [root for root in sample_folders() if folder.is_relative_to(root)]:
        return folder.relative_to(samples[0]).as_posix()
    try:
        return Path(os.path.relpath(folder, os.path.realpath(target))).as_posix()
    except ValueError:  # Another drive has no relative path.
        return folder.as_posix()
