"""A filing's settings in layers: shared data, then the filing, then each amendment, then --set."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filing_gen.figures import Source, keyed
from filing_gen.figures.source import SET_OPTION
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError, Problems, quoted
from filing_gen.inputs.files.text import tidy
from filing_gen.inputs.files.yaml_text import located, read_yaml, source_of

from .common import FORMAT_VERSION
from .letter import OF_ONE_CIRCULAR
from .objections import OBJECTIONS, with_objections
from .renamed import FORMER_NAMES, with_current_names

FILING_FILE = "filing.yaml"
SHARED_FILE = "settings.yaml"
TEMPLATES_FOLDER = "templates"
FOLDER_SETTINGS = ("amends", "shared_data", "templates")
UNFINISHED_FOLDER = ".unfinished-"
"""How the name of a filing's folder starts while it is being written."""


@dataclass(frozen=True)
class Layer:
    folder: Path
    settings: dict[str, Any]
    template_folders: tuple[Path, ...] = ()
    as_written: dict[str, Any] = field(default_factory=dict)
    """The settings before what the objections change was written into them."""

    @property
    def is_amendment(self) -> bool:
        return bool(self.settings.get("amends"))

    @property
    def is_shared(self) -> bool:
        return "format" not in self.settings

    def group(self, key: str) -> dict[str, Any]:
        return _group(self.settings, key)


def _group(settings: Mapping[str, Any], key: str) -> dict[str, Any]:
    """A group of settings. It is empty if it was written as anything else, which validation reports."""
    return group if isinstance(group := settings.get(key), dict) else {}


def file_name(path: Path) -> str:
    """A file as outputs name it: by its folder, never by where that folder is kept."""
    return tidy(f"{path.parent.name}/{path.name}")


def is_unfinished(folder: Path) -> bool:
    """Whether a folder is still being written, or was left by a command that was killed. It is no filing."""
    return folder.name.startswith(UNFINISHED_FOLDER)


def read_layers(folder: Path, problems: Problems | None = None, amended_by: tuple[Path, ...] = ()) -> list[Layer]:
    """A filing's layers, from the bottom up. Problems that leave the rest readable go to `problems`, if given."""
    folder = Path(os.path.realpath(folder))
    if folder in amended_by:
        circle = " amends ".join(path.name for path in (*amended_by, folder))
        raise InputError(
            f"The amendments form a circle: {circle}.",
            code="circular-amendments",
            about=Source(file_name(folder / FILING_FILE), key="amends"),
        )
    if len(amended_by) > size_limits.AMENDMENTS:
        raise InputError(
            f"expected at most {size_limits.AMENDMENTS} amendments, one on another",
            code="too-large",
            source=Source(amended_by[0].name),
        )
    path = folder / FILING_FILE
    if not os.path.lexists(path):
        raise InputError(
            f"{folder} is not a filing: it has no {FILING_FILE}.", code="missing-filing", about=Source(str(folder))
        )
    settings = read_yaml(path, file_name(path), problems)
    if (version := settings.get("format")) != str(FORMAT_VERSION):
        found = quoted(str(version)) if version else "nothing"
        raise InputError(
            f"found {found}, expected 'format: 1'",
            code="unknown-format",
            source=source_of(version, file_name(path)),
            key="format",
        )
    amended = named_folders(path, settings, "amends")
    below = read_layers(amended[0], problems, (*amended_by, folder)) if amended else []
    shared = [_shared_layer(found, problems) for found in named_folders(path, settings, "shared_data")]
    return [*below, *shared, _layer(path, settings)]


def _shared_layer(folder: Path, problems: Problems | None) -> Layer:
    path = folder / SHARED_FILE
    settings = read_yaml(path, file_name(path), problems) if os.path.lexists(path) else {}
    for key in settings:
        if key in ("format", "amends", "shared_data"):
            raise InputError(
                f"this setting belongs in {FILING_FILE}",
                code="misplaced-setting",
                source=source_of(key, file_name(path)),
                key=key,
            )
    return _layer(path, settings)


def _layer(path: Path, settings: dict[str, Any]) -> Layer:
    own, settings = path.parent / TEMPLATES_FOLDER, with_current_names(settings)
    templates = (*([own] if own.is_dir() else []), *named_folders(path, settings, "templates"))
    return Layer(path.parent, with_objections(settings), templates, settings)


def named_folders(path: Path, settings: Mapping[str, Any], key: str) -> list[Path]:
    """The folders that a setting names, each from the folder of the file that names it."""
    given = settings.get(key) or []
    folders = []
    for name in given if isinstance(given, list) else [given]:
        where = keyed(source_of(name, file_name(path)), key)
        if not isinstance(name, str):
            raise InputError("expected the path of a folder", code="missing-folder", source=where)
        folder = os.path.realpath(path.parent / name.replace("\\", "/"))
        if not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises for a long name)
            raise InputError(f"the folder {quoted(name)} does not exist", code="missing-folder", source=where)
        folders.append(Path(folder))
    return folders


def merge_layers(layers: list[Layer]) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for layer in layers:
        if layer.is_amendment:
            if merged.get("status", "draft") != "draft":
                merged["status"] = "amended"
            merged.setdefault("amendment", {})
            merged.pop(OBJECTIONS, None)
            merged = (
                merge_settings(merged, {"letter": dict.fromkeys(OF_ONE_CIRCULAR)}) if "letter" in merged else merged
            )
        if request := layer.group("amendment"):
            # Earlier terms stand unless they are restated; who asked, and why, belong to each request.
            terms = _group(merged, "amendment")
            merged["amendment"] = {key: term for key, term in terms.items() if key not in ("requested_by", "reason")}
            if {"cap", "spread", "limits"} & request.keys():
                # The changes that were selected to meet the earlier terms lapse with them.
                selections = _group(merged, "selections")
                merged["selections"] = {k: v for k, v in selections.items() if not k.endswith(".amended_change")}
        merged = merge_settings(merged, layer.settings)
    return merged


def merge_settings(below: Mapping[str, Any], above: Mapping[str, Any]) -> dict[str, Any]:
    """Two layers as one. Groups merge, anything else replaces, and an empty value removes the setting."""
    merged = dict(below)
    for key, value in above.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict):
            merged[key] = merge_settings(_group(merged, key), value)
        else:
            merged[key] = value
    return merged


def apply_overrides(settings: dict[str, Any], overrides: Mapping[str, object]) -> dict[str, Any]:
    for key, given in overrides.items():
        source = Source(SET_OPTION + tidy(key))
        path, value = FORMER_NAMES.get(key, key).split("."), _as_written(given, source)
        if path[0] in FOLDER_SETTINGS:
            raise InputError(f"a folder can be named only in {FILING_FILE}", code="misplaced-setting", source=source)
        if path[0] == "selections" and len(path) > 1:
            # Figure ids hold dots of their own.
            field = path.pop() if path[-1] in ("value", "reason") else "value"
            path = ["selections", ".".join(path[1:])]
            reason = {} if path[1] in _group(settings, "selections") else {"reason": "Set for this run."}
            value = {**reason, field: value} if value is not None else None
        elif len(path) > size_limits.NESTING:
            raise InputError(
                f"expected settings nested at most {size_limits.NESTING} deep", code="too-large", source=source
            )
        for part in reversed(path):
            value = {located(part, source): value}
        settings = merge_settings(settings, value)
    return settings


def _as_written(given: object, source: Source) -> Any:
    """A value as it would have come from a file. Text in square brackets is a list."""
    if isinstance(given, str) and given.startswith("[") and given.endswith("]") and given.count("[") == 1:
        given = [item.strip() for item in given[1:-1].split(",") if item.strip()]
    if isinstance(given, list | tuple):
        return [_as_written(item, source) for item in given]
    if isinstance(given, Mapping):
        return {located(str(key), source): _as_written(item, source) for key, item in given.items()}
    return None if given in (None, "") else located(tidy(str(given)), source)
