"""A filing's settings in layers: shared data, then the filing, then each amendment, then --set."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filing_gen.figures import Source

from .errors import InputError
from .settings import FORMAT_VERSION
from .yaml_text import located, read_yaml

FILING_FILE = "filing.yaml"
SHARED_FILE = "settings.yaml"


@dataclass(frozen=True)
class Layer:
    folder: Path
    settings: dict[str, Any]

    @property
    def is_amendment(self) -> bool:
        return "amends" in self.settings


def file_name(path: Path) -> str:
    """A file as outputs name it: by its folder, never by where that folder is kept."""
    return f"{path.parent.name}/{path.name}"


def read_layers(folder: Path, amended_by: tuple[Path, ...] = ()) -> list[Layer]:
    """From the bottom up."""
    folder = folder.resolve()
    if folder in amended_by:
        circle = " amends ".join(path.name for path in (*amended_by, folder))
        raise InputError(f"The amendments form a circle: {circle}.")
    path = folder / FILING_FILE
    if not path.is_file():
        raise InputError(f"{folder} is not a filing: it has no {FILING_FILE}.")
    settings = read_yaml(path, file_name(path))
    if settings.get("format") != str(FORMAT_VERSION):
        raise InputError(f"{file_name(path)}: found format {settings.get('format')}, expected 'format: 1'")
    below = read_layers(folder / str(settings["amends"]), (*amended_by, folder)) if "amends" in settings else []
    shared = [_shared_layer(folder, name) for name in settings.get("shared_data") or []]
    return [*below, *shared, Layer(folder, settings)]


def _shared_layer(filing_folder: Path, name: str) -> Layer:
    folder = (filing_folder / name).resolve()
    if not folder.is_dir():
        raise InputError(f"{getattr(name, 'source', FILING_FILE)}: the shared data folder '{name}' does not exist")
    path = folder / SHARED_FILE
    return Layer(folder, read_yaml(path, file_name(path)) if path.is_file() else {})


def merge_layers(layers: list[Layer]) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for layer in layers:
        if layer.is_amendment:
            merged["status"] = "amended"
            merged.setdefault("amendment", {})
        if "amendment" in layer.settings:
            # A new request replaces the last one, and the changes that were selected to meet it.
            merged["amendment"] = {}
            selections = merged.get("selections") or {}
            merged["selections"] = {k: v for k, v in selections.items() if not k.endswith(".amended_change")}
        merged = _merge(merged, layer.settings)
    return merged


def _merge(below: Mapping[str, Any], above: Mapping[str, Any]) -> dict[str, Any]:
    """Groups merge, anything else replaces, and an empty value removes the setting."""
    merged = dict(below)
    for key, value in above.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict):
            merged[key] = _merge(merged[key] if isinstance(merged.get(key), dict) else {}, value)
        else:
            merged[key] = value
    return merged


def apply_overrides(settings: dict[str, Any], overrides: Mapping[str, object]) -> dict[str, Any]:
    for key, given in overrides.items():
        value: Any = located(str(given), Source(f"--set {key}")) if given not in (None, "") else None
        path = key.split(".")
        if path[0] == "selections" and len(path) > 1:
            # Figure ids hold dots of their own.
            field = path.pop() if path[-1] in ("value", "reason") else "value"
            path = ["selections", ".".join(path[1:])]
            reason = {} if path[1] in settings.get("selections", {}) else {"reason": "Set for this run."}
            value = {**reason, field: value} if value is not None else None
        for part in reversed(path):
            value = {part: value}
        settings = _merge(settings, value)
    return settings
