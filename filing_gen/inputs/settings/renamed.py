"""Settings that have been renamed. The former names are still read, in a file or after --set."""

from collections.abc import Mapping
from typing import Any

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.files.yaml_text import located

FORMER_NAMES = {
    "last_revision_date": "last_review_date",
    "trend.net_trend_from": "last_review_date",
    "development_average": "development.average",
}


def with_current_names(settings: Mapping[str, Any]) -> dict[str, Any]:
    """One file's settings. Renaming comes before merging, so that a later file wins under either name."""
    renamed = dict(settings)
    for former, current in FORMER_NAMES.items():
        group, name = _place(renamed, former, create=False)
        if name not in group:
            continue
        key = next(key for key in group if key == name)
        value, source = group.pop(key), getattr(key, "source", Source("filing.yaml"))
        group, name = _place(renamed, current, create=True)
        if group.get(name, value) != value:
            raise InputError(
                f"{former} is the former name of {current}, which is given too. Keep only one",
                code="conflicting-settings",
                source=source,
            )
        group[located(name, source)] = value
    return renamed


def _place(settings: dict[str, Any], key: str, *, create: bool) -> tuple[dict[str, Any], str]:
    """The group that holds a key, as a copy that is safe to edit, and the key's last part."""
    parent, _, name = key.rpartition(".")
    if not parent:
        return settings, name
    if isinstance(settings.get(parent), dict) or (create and settings.get(parent) is None):
        settings[parent] = dict(settings.get(parent) or {})
        return settings[parent], name
    return {}, name
